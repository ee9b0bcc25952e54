"""Keeping what is slow to work out, in a folder of the user's own."""

import hashlib
import os
import pickle
import sys
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from ..model import AspError
from .files import as_path, write_atomically

Value = TypeVar("Value")

_MOST_BYTES = 2**30


def fingerprint(source: Path, files: Iterable[Path], *settings: object) -> str:
    """A digest of the files, their names, the settings and this package's own code."""
    digest = hashlib.sha256(repr([_code(), source.resolve().name, *settings]).encode())
    for path in files:
        digest.update(os.fsencode(path.name))
        with suppress(OSError), path.open("rb") as file:
            # Anything larger is refused by its reader, so it is never kept.
            while (block := file.read(2**20)) and file.tell() < 2 * _MOST_BYTES:
                digest.update(block)
    return digest.hexdigest()[:32]


@cache
def _code() -> str:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


def remembered(key: str, make: Callable[[], Value]) -> Value:
    """What ``make`` gives, with its warnings, from the cache if it is there."""
    folder = _folder()
    path = folder and folder / f"{key}.pickle"
    try:
        value, cautions = pickle.loads(path.read_bytes() if path else b"")
    except Exception:  # It is missing or damaged, which may show in any way.
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            value = make()
        cautions = [str(each.message) for each in caught if each.category is UserWarning]
        if path:
            _store(path, pickle.dumps((value, cautions)))
    for message in cautions:
        warnings.warn(message, stacklevel=2)
    return value


def _folder() -> Path | None:
    """None if the cache is off, cannot be made, or others could put a pickle in it."""
    place = os.environ.get("DEAP_ASP_CACHE", _usual_place())
    with suppress(OSError):
        if place:
            folder = Path(place) / "assemblies"
            folder.mkdir(0o700, parents=True, exist_ok=True)
            status = folder.stat()
            if os.name != "posix" or (status.st_uid == os.getuid() and not status.st_mode & 0o022):
                return folder
    return None


def _usual_place() -> str:
    own = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    shared = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    return str(as_path(shared or own) / "deap-asp")


def _store(path: Path, content: bytes) -> None:
    """The oldest entries make room. A cache that cannot be written is no fault."""
    with suppress(OSError, AspError):
        write_atomically(path, content)
        total = 0
        for entry in sorted(path.parent.glob("*.pickle"), key=lambda p: -p.stat().st_mtime):
            if (total := total + entry.stat().st_size) > _MOST_BYTES:
                entry.unlink()
