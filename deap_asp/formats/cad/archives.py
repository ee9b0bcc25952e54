"""Assemblies that come packed: in a zip archive, or as one gzipped file.

Nothing is unpacked onto the disk. A member goes by a path below the archive's own, such as
``robot.zip/parts/arm.step``, which is also how messages name it.
"""

import gzip
import io
import posixpath
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import IO, Any

from ...model import InputError
from . import limits
from .source import Source

_ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
_CHUNK = 2**24


class Archive(Source):
    """A packed file, whose members are read as if it were a folder."""

    def __init__(self, source: Source, path: Path) -> None:
        super().__init__(path, source.encoding)
        self.unread_colours = source.unread_colours
        content = source.read(path)
        self._members: dict[Path, tuple[int, Callable[[], Any]]] = {}
        if content.startswith(_GZIP):
            inner = path.stem if path.suffix.lower() == ".gz" else f"{path.stem}.stp"
            opened = partial(_gunzipped, content)
            self._members[path / inner] = _gzipped_size(opened()), opened
            return
        archive = zipfile.ZipFile(io.BytesIO(content))
        for entry in archive.infolist():
            if name := _member_name(entry):
                self._members[path / name] = entry.file_size, partial(_opened, archive, entry)

    @property
    def files(self) -> list[Path]:
        """All members, in the order of their names."""
        return sorted(self._members)

    def size(self, file: Path) -> int:
        """The member's size, unpacked."""
        return self._members[file][0]

    def is_file(self, file: Path) -> bool:
        """Whether there is such a member."""
        return file in self._members

    def listing(self, folder: Path) -> list[Path]:
        """The members and the folders right within a folder."""
        return sorted(self._folders.get(folder, ()))

    @cached_property
    def _folders(self) -> dict[Path, set[Path]]:
        folders: dict[Path, set[Path]] = {}
        for file in self._members:
            for each in [file, *file.parents][: len(file.parts) - len(self.path.parts)]:
                folders.setdefault(each.parent, set()).add(each)
        return folders

    def holds(self, file: Path) -> bool:
        """Whether the path stays within the archive."""
        return (
            file.is_relative_to(self.path)
            and ".." not in self.located(file).parts[len(self.path.parts) :]
        )

    def located(self, file: Path) -> Path:
        """The path without its steps upwards, as far as they stay within the archive."""
        if not file.is_relative_to(self.path):
            return file
        return self.path / posixpath.normpath(file.relative_to(self.path).as_posix())

    def _open(self, file: Path) -> IO[bytes]:
        return self._members[file][1]()


def is_packed(head: bytes) -> bool:
    """Whether a file with these first bytes is a zip archive or gzipped."""
    return head.startswith((_ZIP, _GZIP))


def gzipped_head(path: Path) -> bytes:
    """The first bytes within a gzipped file."""
    with gzip.open(path) as stream:
        return stream.read(200)


def _gunzipped(content: bytes) -> gzip.GzipFile:
    return gzip.GzipFile(fileobj=io.BytesIO(content))


def _gzipped_size(stream: gzip.GzipFile) -> int:
    """The size is counted, since the one that gzip states wraps round, and may be of one piece."""
    size = 0
    while chunk := stream.read(_CHUNK):
        if (size := size + len(chunk)) > limits.MAX_BYTES:
            raise InputError(f"unpacked, it has more than the limit of {limits.MAX_BYTES:,} bytes")
    return size


def _member_name(entry: zipfile.ZipInfo) -> str | None:
    """Its path within the archive, or None for a folder and for what macOS adds."""
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:  # Many packers write UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    steps = posixpath.normpath("/" + name.replace("\\", "/")).strip("/").split("/")
    is_clutter = steps[0] == "__MACOSX" or steps[-1].startswith("._")
    return None if is_clutter or name.endswith(("/", "\\")) else "/".join(steps)


def _opened(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    if entry.flag_bits & _ENCRYPTED:
        raise InputError("it is protected by a password; unpack it first")
    try:
        return archive.open(entry)
    except NotImplementedError:
        raise InputError("it is packed by a method that is not read; unpack it first") from None
