"""The cache of compiled kernels: a file for each kernel and set of argument types.

It stands in for Numba's own, which overlooks a change to a function in another file, trusts a
damaged file, reads no folder that it cannot write, and lets many processes compile the same thing.
"""

import hashlib
import os
import pickle
import re
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys
from numba.misc.appdirs import user_cache_dir

_HERE = Path(__file__).parent
_RELATIVE_IMPORT = re.compile(rb"^from (\.+)(?!jit )(\w[\w.]*) import", re.MULTILINE)
_CHECKSUM_BYTES = 32
# Seconds after which a process that holds a lock is taken to be stopped.
_PATIENCE = 120


def folders() -> list[Path]:
    """Where compiled kernels are looked for. They are written to the first that takes them."""
    if numba.config.CACHE_DIR:
        return [Path(numba.config.CACHE_DIR, "deap_asp")]
    return [_HERE.parent / "__pycache__", Path(user_cache_dir("numba", False), "deap_asp")]


def writable_folder() -> Path | None:
    """The first of the `folders` that can be written, if any."""
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


def taken_lock(name: str, patience: float) -> Any:
    """A lock among the processes that share the cache, or None if it is not had in that time."""
    from filelock import FileLock

    if folder := writable_folder():
        with suppress(OSError, NotImplementedError):
            lock = FileLock(folder / f".{name}.lock", patience, thread_local=False)
            lock.acquire()
            return lock
    return None


def digest(*things: object) -> str:
    """A short name for these things as compiled by these libraries, for this processor."""
    processor = cpu_target.target_context.codegen().magic_tuple()
    versions = sys.implementation.cache_tag, numba.__version__, np.__version__
    ours = [source_digest(_HERE / name) for name in ("pipeline.py", "references.py")]
    described = repr([things, processor, versions, ours])
    return hashlib.sha256(described.encode()).hexdigest()[:16]


@cache
def source_digest(path: Path) -> str:
    """A digest of a module's source, and of all that it imports from this package."""
    if not path.is_file():
        return ""
    source = path.read_bytes()
    hashed = hashlib.sha256(source)
    for dots, name in _RELATIVE_IMPORT.findall(source):
        imported = path.parents[len(dots) - 1].joinpath(*name.decode().split("."))
        hashed.update(source_digest(imported.with_suffix(".py")).encode())
    return hashed.hexdigest()


class KernelCache(NullCache):
    """One kernel's files. Numba calls `load_overload` and `save_overload`."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        # Read now: the file may be edited while the program runs.
        self._source = source_digest(Path(function.__code__.co_filename))

    @cached_property
    def _stem(self) -> str:
        return f"{self._function.__name__}-{digest(self._function.__module__, self._source)}"

    def _name(self, types: tuple) -> str:
        return f"{self._stem}-{hashlib.sha256(str(types).encode()).hexdigest()[:8]}.kernel"

    @cached_property
    def was_empty(self) -> bool:
        """Whether there was no file for any argument types, when this was first asked."""
        with suppress(OSError):
            return not any(any(folder.glob(f"{self._stem}-*")) for folder in folders())
        return True

    def has(self, types: tuple) -> bool:
        """Whether there is a file for these argument types. It may yet prove damaged."""
        return any(os.access(folder / self._name(types), os.R_OK) for folder in folders())

    def load_overload(self, types: tuple, context: Any) -> CompileResult | None:
        """The compiled kernel, unless its file is missing or damaged."""
        for folder in folders():
            with suppress(OSError):
                content = (folder / self._name(types)).read_bytes()
                checksum, body = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if hashlib.sha256(body).digest() == checksum:
                    stored_types, compiled = pickle.loads(body)
                    if stored_types == types:
                        # Of Numba's slow set-up, running a kernel needs only this.
                        rtsys.initialize(context)
                        return CompileResult._rebuild(context, *compiled)
        return None

    def save_overload(self, types: tuple, compiled: CompileResult) -> None:
        """Keep the compiled kernel if that can be done. Its file appears whole or not at all."""
        # Dynamic globals are addresses, which hold in this process only.
        if compiled.library.has_dynamic_globals or not (folder := writable_folder()):
            return
        body = serialize.dumps((types, compiled._reduce()))
        scratch = folder / f".{secrets.token_hex(6)}.partial"
        with suppress(OSError):
            try:
                scratch.write_bytes(hashlib.sha256(body).digest() + body)
                scratch.replace(folder / self._name(types))
            finally:
                scratch.unlink(missing_ok=True)

    @contextmanager
    def sole_compiler(self, types: tuple) -> Iterator[None]:
        """Wait for any other process that is compiling the same, and make others wait."""
        # Without the lock, the worst outcome is work done twice.
        lock = taken_lock(self._name(types), _PATIENCE)
        try:
            yield
        finally:
            if lock:
                lock.release()
