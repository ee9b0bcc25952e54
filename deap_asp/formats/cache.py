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
from .cad.limits import MAX_BYTES
from .files import as_path, write_atomically

Value = TypeVar("Value")

_MOST_BYTES = 2**30


def fingerprint(source: Path, files: Iterable[Path], *settings: object) -> str:
    """A digest of the files, their names, the settings and this package's own code."""
    digest = hashlib.sha256(repr([_code(), source.resolve().name, *settings]).encode())
    room = MAX_BYTES
    for path in files:
        digest.update(os.fsencode(path.name))
        with suppress(OSError):
            status = path.stat()
            room -= status.st_size
            # What is too large to be read is left for the reader to refuse, and at once.
            is_read = room >= 0 and path.is_file()
            digest.update(path.read_bytes() if is_read else repr(status).encode())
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
