"""The owner's program, which a worker takes on as under multiprocessing's spawn."""

import os
import runpy
import sys
from contextlib import suppress
from multiprocessing import process
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

_ALIAS = "__mp_main__"
MAIN_NAMES = ("__main__", _ALIAS)


class Main(NamedTuple):
    """The user's script: its path, and its module's name if ``python -m`` started it."""

    path: str
    name: str | None

    @classmethod
    def here(cls) -> "Main | None":
        """This process's; None at a prompt or in a notebook."""
        main = sys.modules["__main__"]
        file = getattr(main, "__file__", None)
        name = getattr(getattr(main, "__spec__", None), "name", None)
        name = None if name == "__main__" else name
        path = file and Path(_first_folder(), file)
        return cls(str(path), name) if path and (name or path.is_file()) else None

    def run(self) -> None:
        """Make it this process's ``__main__``, without running what its guard keeps."""
        main = ModuleType(_ALIAS)
        if self.name:
            vars(main).update(runpy.run_module(self.name, run_name=_ALIAS, alter_sys=True))
        else:
            vars(main).update(runpy.run_path(self.path, run_name=_ALIAS))
        sys.modules.update(dict.fromkeys(MAIN_NAMES, main))


def import_path() -> list[str]:
    """`sys.path` for another process. The current folder is in it only if it is in this one."""
    entries = [entry for entry in sys.path if isinstance(entry, str)]
    path = [str(Path(entry or _first_folder()).absolute()) for entry in entries]
    return path + [str(Path.cwd())] * ("" in entries)


def enter(arguments: list[str], folder: str) -> None:
    """Take on the owner's arguments, and its folder if this host has that."""
    sys.argv = arguments
    with suppress(OSError):
        os.chdir(folder)


def _first_folder() -> str:
    return getattr(process, "ORIGINAL_DIR", None) or ""
