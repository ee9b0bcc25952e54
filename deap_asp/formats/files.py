"""Reading a file within the size limit, and writing one whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Collection, Iterable
from pathlib import Path

from ..model import AspError, InputError
from ..model.limits import MAX_FILE_BYTES, require_within

FilePath = str | os.PathLike[str]


def as_path(path: FilePath) -> Path:
    """The path, with ``~`` expanded."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a file must be given by its path, not as {type(path).__name__}")
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path's own raises for an unknown user.


def is_file(path: FilePath) -> bool:
    """Whether there is something to read at the path. Text too long to be a path is not one."""
    return os.path.exists(as_path(path)) and not as_path(path).is_dir()  # noqa: PTH110


def read_bytes(path: Path) -> bytes:
    """The whole file."""
    try:
        require_within(path.stat().st_size, MAX_FILE_BYTES, "bytes")
        with path.open("rb") as file:
            # A pipe has no size to go by.
            content = file.read() if path.is_file() else file.read(MAX_FILE_BYTES + 1)
        require_within(len(content), MAX_FILE_BYTES, "bytes")
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: {getattr(error, 'strerror', None) or error}") from None
    return content


def writable_path(
    path: FilePath, suffixes: Collection[str], inputs: Iterable[FilePath] = ()
) -> Path:
    """Refuse, before any work is done, an output that could not or must not be written."""
    path = as_path(path)
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}")
    try:
        if path.exists():
            if not path.is_file():
                raise InputError(f"{path} cannot be written: it is not a file")
            if any(is_file(each) and path.samefile(as_path(each)) for each in inputs):
                raise InputError(f"{path} is an input, and would be lost; choose another name")
            path.open("ab").close()
        probe = _scratch_beside(path.resolve())
        probe.touch()
        probe.unlink()
    except OSError as error:
        is_lost = isinstance(error, FileNotFoundError)
        cause = "its folder does not exist" if is_lost else error.strerror
        raise InputError(f"{path} cannot be written: {cause}") from None
    return path


def write_atomically(path: Path, content: bytes) -> None:
    """Replace the file in one step. After a failure, or a crash, the old one is still there."""
    target = path.resolve()
    scratch = _scratch_beside(target)
    try:
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise AspError(f"{path} could not be written: {error.strerror}") from None
    finally:
        if scratch.exists():
            scratch.unlink()


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".{secrets.token_hex(6)}.partial")
