"""A task as bytes. SCOOP hangs or dies on what it cannot unpickle, so it is handed only these."""

import io
import pickle
import traceback
from functools import cache
from typing import Any, NamedTuple

from ...model import InputError
from ..custom import Custom
from ..task import Outcome, Task, run_task
from ..trial import Key
from .nesting import maps_kept_within
from .program import MAIN_NAMES, Main


class PickledTask(NamedTuple):
    """A task as bytes, with the user's ``script`` if the worker has yet to import it."""

    key: Key
    content: bytes
    script: Main | None


def packed(task: Task, *, with_script: bool) -> PickledTask:
    """Pickle a task, or say why that cannot be done."""
    try:
        content = pickle.dumps(task)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(
            f"{task.key.algorithm} cannot be sent to a worker ({error}); make it a function at the "
            "top level of a module or script"
        ) from None
    script = Main.here() if with_script else None
    is_typed_in = isinstance(task.algorithm, Custom) and task.algorithm.module == "__main__"
    if with_script and is_typed_in and not script:
        raise InputError(
            f"{task.key.algorithm} was typed at a prompt or in a notebook, where no worker can "
            "find it; put it in a file, and import it"
        )
    return PickledTask(task.key, content, script)


def run_pickled(pickled: PickledTask) -> Outcome:
    """What a worker runs."""
    try:
        task = _Unpickler(pickled).load()
    except (Exception, SystemExit):
        return Outcome(pickled.key, error=traceback.format_exc())
    with maps_kept_within() as doubts:
        outcome = run_task(task)
    return outcome._replace(doubts=(*outcome.doubts, *doubts))


class _Unpickler(pickle.Unpickler):
    """Imports the user's script, as multiprocessing does, but only if a task refers to it."""

    def __init__(self, pickled: PickledTask) -> None:
        super().__init__(io.BytesIO(pickled.content))
        self._script = pickled.script

    def find_class(self, module: str, name: str) -> Any:
        if module in MAIN_NAMES and self._script:
            _import_script(self._script)
        return super().find_class(module, name)


_import_script = cache(Main.run)
