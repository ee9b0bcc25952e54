"""An assembly's files: which may be read, and how their faults are told."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from pathlib import Path, PureWindowsPath
from typing import IO

from ...model import AspError, InputError
from ..faults import quoted, warn
from ..tables.text import decode, decode_numbers
from .limits import limit_bytes


def _placed(message: str) -> InputError:
    """An error whose message names its file already."""
    error = InputError(message)
    vars(error)["is_placed"] = True
    return error


class Source:
    """The file or folder that was asked for, and what has been read on its behalf."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path, self.encoding, self._bytes = path, encoding, 0
        #: The material libraries that were named but not found. One warning tells of them all.
        self.unread_colours: list[str] = []
        self.folder = (path if path.is_dir() else path.parent).resolve()

    def anew(self) -> "Source":
        """The same source, with nothing counted as read yet."""
        fresh = copy(self)
        fresh._bytes = 0
        return fresh

    def head(self, file: Path) -> bytes:
        """The file's first bytes, which tell its format. A pipe is left unread."""
        if not self.is_file(file):
            return b""
        with self._open(file) as stream:
            return stream.read(200)

    def read(self, file: Path) -> bytes:
        """The whole file, if it is within what is left of the limit."""
        self.spend(self.size(file))
        if not self.is_file(file):
            raise InputError("it is not a file")
        with self._open(file) as stream:
            content = stream.read(self.size(file) + 1)
        if not content:
            raise InputError("the file is empty")
        return content

    def size(self, file: Path) -> int:
        """The file's size in bytes."""
        return file.stat().st_size

    def is_file(self, file: Path) -> bool:
        """Whether there is an ordinary file at the path."""
        return file.is_file()

    def listing(self, folder: Path) -> list[Path]:
        """The files and folders right within a folder; none if it cannot be listed."""
        return sorted(folder.glob("*"))

    def located(self, file: Path) -> Path:
        """The path by which a file that another names is read."""
        return file

    def _open(self, file: Path) -> IO[bytes]:
        return file.open("rb")

    def spend(self, size: int) -> None:
        """Count bytes that are about to be read."""
        self._bytes += size
        limit_bytes(self._bytes)

    def text(self, content: bytes, file: Path, names: re.Pattern[str]) -> str:
        """The file's text. Its code page matters only if one of the ``names`` is not Unicode."""
        text = _with_newlines(decode_numbers(content).rstrip("\0"))
        if "\0" in text:
            raise InputError("the file is damaged: there are zero bytes in its text")
        if "\ufffd" not in text or all("\ufffd" not in name[0] for name in names.finditer(text)):
            return text
        if not self.encoding and _looks_chinese(content):
            warn(str(file), "not UTF-8, so read as GBK; if names look wrong, state the encoding")
            return _with_newlines(content.decode("gb18030", "replace"))
        try:
            return _with_newlines(decode(content, str(file), self.encoding, "state its encoding"))
        except InputError as error:
            raise _placed(str(error)) from None

    def holds(self, file: Path) -> bool:
        """Whether the file lies in or below the assembly's folder, once links are followed."""
        return Path(os.path.realpath(file)).is_relative_to(self.folder)

    def referenced(self, name: str, by: Path) -> Path:
        """The file that another names.

        Exporters leave the paths and the case of the machine that they ran on, so a file of
        that name beside the one that names it will do.
        """
        written = PureWindowsPath(name)
        stated = self.located(by.parent / written.as_posix())
        is_inside = not written.drive and self.holds(stated)
        if is_inside and self.is_file(stated):
            return stated
        for file in self.listing(by.parent):
            if file.name.casefold() == written.name.casefold() and self.holds(file):
                return file
        cause = "is missing" if is_inside else "lies outside the assembly's folder"
        shown = quoted(name if len(name) < 60 else f"…{name[-58:]}")
        raise _placed(f"{by}: it refers to {shown}, which {cause}; put that file beside it")

    def report(self, what: str, share: float) -> None:
        """Tell whoever watches what is being done, and the share of it that is finished."""
        from ...geometry import report_progress  # Telling a file's format must not wait for Numba.

        report_progress(what, share)

    def warn(self, message: str) -> None:
        """Point out something about the assembly as a whole."""
        warn(str(self.path), message)


def _with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _looks_chinese(content: bytes) -> bool:
    """Whether it is nearly all GBK's common characters. A few names are too few for chardet."""
    signs = set(re.findall(rb"[\x80-\xff][\x00-\xff]", content))
    common = [sign for sign in signs if 0xB0 <= sign[0] <= 0xD7 and sign[1] > 0xA0]
    # Korean syllables take the first part of the same range.
    is_korean = len(common) > 3 and max(common)[0] <= 0xC8
    is_paired = all(sign[1] >= 0x40 for sign in signs)
    return is_paired and not is_korean and len(common) > 0.6 * len(signs)


@contextmanager
def blaming(file: Path) -> Iterator[None]:
    """Put the file's name to whatever goes wrong in reading it."""
    try:
        yield
    except InputError as error:
        if hasattr(error, "is_placed"):
            raise
        raise _placed(f"{file}: {error}") from None
    except (AspError, Warning, MemoryError):
        raise
    except Exception as error:  # Damage comes out of parsers in any guise.
        if isinstance(error, OSError) and error.strerror:
            raise _placed(f"{file}: {error.strerror}") from None
        detail = f"{error} is missing" if isinstance(error, KeyError) else str(error)[:100]
        cause = f"the file is damaged or cut short{f' ({detail})' * bool(detail)}"
        raise _placed(f"{file}: {cause}; export it again") from error
