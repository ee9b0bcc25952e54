"""The CAD benchmark's measures, on a small generated assembly."""

import importlib
from pathlib import Path

import pytest


@pytest.fixture
def cad(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "examples/benchmarks")
    return importlib.import_module("cad")


def test_only_the_ring_is_forced_however_the_stations_are_turned_scaled_or_saved(cad):
    planned = cad.Planned.of(cad.bearing_stations(27))
    moves = planned.solved()[0].moves
    forced = [step for move in moves for step in move.with_inner() if step.forced]
    assert [{step.id, step.forced[0].against} for step in forced] == [{"ring:1", "shaft:1"}]
    assert cad.replayed(planned.parts, moves) == "clear"
    assert cad.variants(planned.parts) == [planned.counts] * 4


def test_the_rival_mostly_agrees(cad):
    planned = cad.Planned.of(cad.bearing_stations(15))
    assert cad.stepped(planned.parts, planned.survey, with_depth=True).agreement > 0.6
