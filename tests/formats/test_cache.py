import shutil
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from deap_asp.formats.cache import fingerprint, remembered
from deap_asp.formats.cad import source_files
from deap_asp.formats.faults import collected_warnings, warn


@pytest.fixture(autouse=True)
def kept(tmp_path, monkeypatch):
    monkeypatch.setenv("DEAP_ASP_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "assemblies"


def test_threads_keep_their_own_warnings_and_silence_no_other(tmp_path):
    meeting = threading.Barrier(3, timeout=30)

    def load(name):
        def make():
            meeting.wait()
            warn(str(tmp_path / name), f"about {name}")
            meeting.wait()

        with collected_warnings() as collected:
            remembered(name, make, tmp_path / name)
        return collected

    with ThreadPoolExecutor(2) as pool, pytest.warns(UserWarning, match="the program's own"):  # noqa: PT031
        both = pool.map(load, "ab")
        meeting.wait()
        warnings.warn("the program's own", stacklevel=1)
        meeting.wait()
    expected = [[(str(tmp_path / name), f"about {name}")] for name in "ab"]
    assert list(both) == list(map(load, "ab")) == expected


def test_a_cached_warning_names_the_present_path(tmp_path):
    def told(folder):
        files = [folder / "top.zip", folder / "top.zip" / "a.stp", folder / "more" / "b.stp"]
        with collected_warnings() as collected:
            remembered("key", lambda: [warn(str(file), "?") for file in files], files[0])
        return [file for file, _ in collected] == list(map(str, files))

    assert told(tmp_path / "first")
    assert told(tmp_path / "copy")


def test_a_new_folder_of_meshes_is_noticed_but_a_move_is_not(tmp_path):
    def key(folder):
        return fingerprint(folder, source_files(folder))

    (job := tmp_path / "job").mkdir()
    (job / "a.stl").write_text("?")
    assert key(shutil.copytree(job, tmp_path / "moved" / "job")) == (first := key(job))
    (job / "more").mkdir()
    (job / "more" / "b.stl").write_text("?")
    assert key(job) != first


def test_shared_objects_are_not_stored(tmp_path, kept):
    first, second = np.zeros(10_000), np.zeros(10_000)
    remembered("key", lambda: {"mesh": first}, tmp_path, [first])
    assert remembered("key", None, tmp_path, [second])["mesh"] is second
    assert (kept / "key.pickle").stat().st_size < 1000
