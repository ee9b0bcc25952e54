"""The trials folder.

::

    experiment.json                       the seed, the problems' digests, the settings, the count
    problems/PROBLEM.json                 each problem, as `save` writes it
    trials/PROBLEM/ALGORITHM/0001.json    each finished trial
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from filelock import FileLock, Timeout

from ..formats.documents import document_bytes, read_document
from ..formats.faults import warn
from ..formats.files import read_bytes, write_atomically
from ..formats.problem_documents import problem_document, read_problem_document
from ..model import AspError, InputError, Problem
from .manifest import Manifest, digest
from .trial import Key, Record, Trial, trial_of

TABLES = ("trials", "summary", "comparisons")
_MANIFEST, _LOCK = "experiment.json", ".lock"
# Windows reserves these, whatever their case and extension.
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Store:
    """A trials folder. Reading needs no lock, because every file appears whole."""

    folder: Path

    @contextmanager
    def claimed(self, manifest: Manifest, problems: Mapping[str, Problem]) -> Iterator[None]:
        """Keep other runs out, and make sure that the folder is this experiment's."""
        lock = FileLock(self.folder / _LOCK, timeout=0)
        try:
            self._require_ours()
            self.folder.mkdir(parents=True, exist_ok=True)
            lock.acquire()
        except Timeout:
            raise InputError(f"{self.folder} is in use by another run; wait for that") from None
        except OSError as error:
            raise InputError(f"{self.folder} cannot be written: {error.strerror}") from None
        try:
            if (self.folder / _MANIFEST).exists():
                manifest.require_continues(self._binding_manifest(), str(self.folder))
            for leftover in self.folder.rglob(".*.partial"):
                leftover.unlink(missing_ok=True)
            _write(self.folder / _MANIFEST, document_bytes(manifest.document()))
            for name, problem in problems.items():
                _write(self._problem_path(name), document_bytes(problem_document(problem)))
            yield
        finally:
            lock.release()

    def _binding_manifest(self) -> Manifest:
        """An algorithm with no finished trial, such as a function that only raised, may change."""
        stored = self.manifest()
        algorithms = {
            label: described
            for label, described in stored.algorithms.items()
            if any(self.numbers(name, label) for name in stored.problems)
        }
        return replace(stored, algorithms=algorithms)

    def _require_ours(self) -> None:
        if self.folder.exists() and not (self.folder / _MANIFEST).exists():
            for path in self.folder.iterdir():
                if path.name in ("problems", "trials", *(f"{table}.csv" for table in TABLES)):
                    raise InputError(
                        f"{self.folder} has no {_MANIFEST}, and its {path.name} could be "
                        "overwritten; choose another folder"
                    )

    def manifest(self) -> Manifest:
        """What the folder was made from."""
        path = self.folder / _MANIFEST
        if not path.is_file():
            raise InputError(f"{self.folder} is not a trials folder: it has no {_MANIFEST}")
        return Manifest.from_document(read_document(read_bytes(path), str(path)), str(path))

    def problem(self, name: str) -> Problem:
        """A stored problem."""
        path = self._problem_path(name)
        document = read_document(read_bytes(path), str(path))
        return read_problem_document(document, str(path)).problem(name)

    def numbers(self, problem: str, algorithm: str) -> list[int]:
        """The numbers of the trials that have a file."""
        paths = self._trial_path(Key(problem, algorithm, 0)).parent.glob("*.json")
        return sorted(int(path.stem) for path in paths if re.fullmatch("[0-9]{4,}", path.stem))

    def trial(self, key: Key, problem: Problem, *, clear: bool = False) -> Trial | None:
        """The stored trial, unless it is missing or damaged. ``clear`` sets a damaged one aside."""
        path = self._trial_path(key)
        if not path.exists():
            return None
        try:
            record = read_document(read_bytes(path), "it")
            if record.pop("checksum", None) != digest(record) or _key(record) != key:
                raise InputError("it is not what was written")
            return trial_of(record, problem)
        except InputError as error:
            if clear:
                path.replace(path.with_suffix(".damaged"))
            warn(
                str(path), f"damaged ({error}); the trial is {'run again' if clear else 'left out'}"
            )
            return None

    def keep(self, record: Record) -> None:
        """Store a trial, unless it has stored itself."""
        if not (path := self._trial_path(_key(record))).exists():
            _write(path, document_bytes(record | {"checksum": digest(record)}))

    def keep_tables(self, tables: Mapping[str, bytes]) -> None:
        """Store the CSV files, by name."""
        for name, content in tables.items():
            _write(self.folder / f"{name}.csv", content)

    def has_tables(self) -> bool:
        """Whether the CSV files are there, which a run writes at its end."""
        return all((self.folder / f"{name}.csv").exists() for name in TABLES)

    def drop(self) -> "Drop":
        """What a trial needs to store itself."""
        return Drop(Store(self.folder.resolve()), (self.folder / _MANIFEST).read_bytes())

    def _problem_path(self, name: str) -> Path:
        return _entry(self.folder / "problems", name, ".json")

    def _trial_path(self, key: Key) -> Path:
        folder = _entry(_entry(self.folder / "trials", key.problem), key.algorithm)
        return folder / f"{key.trial:04}.json"


@dataclass(frozen=True)
class Drop:
    """Lets a trial store itself: some ``map`` functions return nothing until all are done."""

    store: Store
    manifest: bytes

    def leave(self, record: Record) -> None:
        """Store the record, if this process sees the same folder."""
        if (self.store.folder / _MANIFEST).read_bytes() == self.manifest:
            self.store.keep(record)


def _key(record: Record) -> Key:
    return Key(*(record[name] for name in Key._fields))


def _entry(folder: Path, name: str, suffix: str = "") -> Path:
    """Any name as a path that is safe, and distinct, on every file system."""
    plain = _file_name(name) + suffix
    # The first release used such names as they are. On Windows, `exists` would find the device.
    if not _DEVICE.match(plain) or any(each.name == plain for each in folder.glob("*")):
        return folder / plain
    return folder / f"+{plain}"


def _file_name(name: str) -> str:
    if re.fullmatch(r"[a-z0-9][a-z0-9_.-]{0,60}[a-z0-9]", name):
        return name
    return f"{re.sub(r'[^A-Za-z0-9.-]+', '_', name)[:60].lstrip('.-')}+{digest(name)[:8]}"


def _write(path: Path, content: bytes) -> None:
    try:
        if path.exists() and path.read_bytes() == content:
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)
    except (AspError, OSError) as error:
        cause = error if isinstance(error, AspError) else f"{path}: {error.strerror}"
        raise AspError(f"{cause}. The trials stored so far are safe; run again to go on") from None
