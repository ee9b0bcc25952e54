"""Keeping what is slow to work out, in a folder of the user's own."""

import hashlib
import io
import os
import pickle
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from ..model import AspError
from .cad.limits import MAX_BYTES
from .faults import collected_warnings, warn
from .files import as_path, write_atomically

Value = TypeVar("Value")

_MOST_BYTES = 2**30


def fingerprint(source: Path, files: Iterable[Path], *settings: object) -> str:
    """A digest of the files, their names, the settings and this package's own code.

    A folder among the files counts by its name alone.
    """
    digest = hashlib.sha256(repr([_code(), source.resolve().name, *settings]).encode())
    room = MAX_BYTES
    for path in files:
        digest.update(os.fsencode(_relative(str(path), source)) + b"\0")
        with suppress(OSError):
            status = path.stat()
            room -= status.st_size
            # What is too large to be read is left for the reader to refuse, and at once.
            if room < 0:
                digest.update(repr(status).encode())
            elif path.is_file():
                digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:32]


@cache
def _code() -> str:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


def remembered(
    key: str, make: Callable[[], Value], source: Path, shared: Sequence[object] = ()
) -> Value:
    """What ``make`` gives, with its warnings, from the cache if it is there.

    The warnings name files as seen from ``source``, wherever that lay when they were stored.
    Objects in ``shared`` are not stored: the same key must always come with the same ones.
    """
    folder = _folder()
    path = folder and folder / f"{key}.pickle"
    try:
        value, cautions = _unpickled(path.read_bytes() if path else b"", shared)
    except Exception:  # It is missing or damaged, which may show in any way.
        with collected_warnings() as collected:
            value = make()
        cautions = [(_relative(file, source), message) for file, message in collected]
        if path:
            _store(path, _pickled((value, cautions), shared))
    for file, message in cautions:
        warn(os.path.normpath(source / file) if file != "." else str(source), message)
    return value


def _relative(file: str, source: Path) -> str:
    """The way from the source to a file that lies in it, or beside it."""
    if Path(file).is_relative_to(source):
        return str(Path(file).relative_to(source))
    return (
        str(".." / Path(file).relative_to(source.parent))
        if Path(file).is_relative_to(source.parent)
        else file
    )


def _pickled(value: object, shared: Sequence[object]) -> bytes:
    indices = {id(each): index for index, each in enumerate(shared)}

    class Pickler(pickle.Pickler):
        def persistent_id(self, obj: object) -> int | None:
            return indices.get(id(obj))

    Pickler(content := io.BytesIO()).dump(value)
    return content.getvalue()


def _unpickled(content: bytes, shared: Sequence[object]) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, pid: int) -> object:
            return shared[pid]

    return Unpickler(io.BytesIO(content)).load()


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
