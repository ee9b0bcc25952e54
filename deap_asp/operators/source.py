"""The link from ``toolbox.population`` to ``toolbox.individual``."""

import io
import pickle
from copy import deepcopy
from types import SimpleNamespace
from typing import Any

from deap import base


class Source:
    """Calls whatever a toolbox's ``individual`` is, and pickles even if the toolbox does not."""

    def __init__(self, toolbox: base.Toolbox) -> None:
        self._toolbox = toolbox

    def individual(self) -> Any:
        return self._toolbox.individual()

    def __getstate__(self) -> dict[str, Any]:
        try:
            _Probe(io.BytesIO()).dump(self._toolbox)
        except Exception:  # A pool's map, a lambda and a lock each raise something else.
            return {"_toolbox": SimpleNamespace(individual=self._toolbox.individual)}
        return vars(self)

    def __deepcopy__(self, memo: dict) -> "Source":
        twin = memo[id(self)] = Source(None)
        twin._toolbox = deepcopy(self._toolbox, memo)
        return twin


class _Probe(pickle.Pickler):
    """Tries a toolbox without coming round to its `Source` again."""

    def persistent_id(self, value: object) -> int | None:
        return 0 if isinstance(value, Source) else None
