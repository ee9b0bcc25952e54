"""Kernels are compiled once, and no stale or damaged file of the cache is ever run."""

import importlib
import sys
from typing import NamedTuple

import numba
import numpy as np
import pytest

from deap_asp.kernels import jit
from deap_asp.kernels.compiling import cache
from deap_asp.kernels.compiling.references import Reference

HELPER = "from deap_asp.kernels.jit import helper\n@helper\ndef {}():\n    return {}\n"
TOP = """from deap_asp.kernels.jit import kernel
from .near import near
@kernel
def top():
    return near()
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache" / "deap_asp"


def larger(first, second):
    return max(first, second)


def outcome(kernel, *arguments):
    """What it returns, and whether it came from the cache."""
    return kernel(*arguments), bool(kernel.stats.cache_hits)


def test_a_change_to_a_helper_in_another_file_takes_effect(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (package := tmp_path / "trial_kernels").mkdir()
    (package / "near.py").write_text("from .far import far\n" + HELPER.format("near", "far()"))
    (package / "top.py").write_text(TOP)

    def answer(value):
        (package / "far.py").write_text(HELPER.format("far", value))
        cache.source_digest.cache_clear()
        for name in ("top", "near", "far"):
            sys.modules.pop(f"trial_kernels.{name}", None)
        return outcome(importlib.import_module("trial_kernels.top").top)

    assert [answer(1), answer(1), answer(2)] == [(1, False), (1, True), (2, False)]


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content[:1000] + bytes(200) + content[1200:],
    ],
    ids=["empty", "cut short", "overwritten"],
)
def test_a_damaged_file_is_compiled_again(folder, damage):
    assert outcome(jit.kernel(larger), 1, 2) == (2, False)
    (file,) = folder.glob("*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    assert outcome(jit.kernel(larger), 1, 2) == (2, False)
    assert outcome(jit.kernel(larger), 1, 2) == (2, True)


def test_a_cache_that_cannot_be_written_is_still_read(monkeypatch):
    jit.kernel(larger)(1, 2)
    monkeypatch.setattr(cache, "writable_folder", lambda: None)
    assert outcome(jit.kernel(larger), 1, 2) == (2, True)
    assert outcome(jit.kernel(larger), 1.5, 0.5) == (1.5, False)


def test_the_users_own_numba_functions_are_left_alone():
    jit.kernel(larger)(np.int8(1), np.int8(2))
    assert numba.njit(larger)(np.int8(1), np.int8(2)) == 2


class Inner(NamedTuple):
    a: np.ndarray
    b: np.ndarray
    c: np.ndarray
    d: np.ndarray
    e: np.ndarray


class Outer(NamedTuple):
    scale: float
    inner: Inner
    total: np.ndarray


def accumulate(outer):
    for index in range(len(outer.inner.e)):
        outer.total[0] += outer.scale * outer.inner.e[index]
    return outer.total[0]


@pytest.mark.parametrize("make", [jit.kernel, jit.allocating_kernel])
def test_a_large_tuple_is_passed_as_a_pointer_and_nothing_leaks(make):
    numbers, kernel = np.arange(4.0), make(accumulate)
    outer = Outer(2.0, Inner(*[numbers] * 5), np.zeros(1))
    references = sys.getrefcount(numbers)
    assert [kernel(outer), kernel(outer._replace(scale=1.0))] == [12, 18]
    assert isinstance(kernel.signatures[0][0], Reference)
    assert sys.getrefcount(numbers) == references
