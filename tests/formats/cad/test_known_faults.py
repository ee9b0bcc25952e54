"""Small files that were once misread, each with its right answer."""

from pathlib import Path

import numpy as np
import pytest

import deap_asp as asp
from deap_asp.formats.cad import read_drawing, read_parts

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
FAULTS = Path(__file__).with_name("faults")


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("prusa_parts.3mf", ["plate", "block", "M3 nut"]),
        ("slices.3mf", ["plate", "block"]),
        ("nopos.gltf", ["base", "lid"]),
        ("starcomment.step", ["plate", "block"]),
        ("comment2.obj", ["plate", "b", "c"]),
    ],
)
def test_a_valid_file_is_read_quietly(placed, name, ids):
    parts = read_parts(FAULTS / name)
    assert [part.id for part in parts] == ids
    assert all(placed(part).is_watertight and len(part.mesh.triangles) == 12 for part in parts)


@pytest.mark.parametrize(
    ("name", "ids", "warning", "former_ids"),
    [
        (
            "bambu.3mf",
            ["plate", "M3 screw"],
            "no part of the product: infill modifier",
            {"part:1": ("plate",), "part:2": ("M3 screw",), "part:3": ()},
        ),
        ("hidden.step", ["plate", "block"], "hidden.*: envelope", {"envelope": ()}),
        ("zero_scale.gltf", ["base", "lid"], "hidden.*: hidden", {"hidden": ()}),
        ("freeform.obj", ["plate", "b"], "left out: shell", {}),
    ],
)
def test_what_is_left_out_is_named(name, ids, warning, former_ids):
    with pytest.warns(UserWarning, match=warning):
        drawing = read_drawing(FAULTS / name)
    assert ([part.id for part in drawing.parts], drawing.former_ids) == (ids, former_ids)


@pytest.mark.parametrize(
    ("name", "message"),
    [("beams.3mf", "needs the 3MF extension beamlattice"), ("mirror.step", "#723 mirrors a part")],
)
def test_what_is_not_modelled_is_refused(refusal, name, message):
    assert message in refusal(FAULTS / name)


def test_shared_positions_count_once():
    parts = read_parts(FAULTS / "shared_positions.gltf.gz")
    assert (len(parts), sum(len(part.mesh.triangles) for part in parts)) == (1000, 12_000)


def test_a_morph_target_is_applied():
    assert np.array(read_parts(FAULTS / "morph.gltf")[1].box)[:, 1] == pytest.approx([60, 70])


def test_draco_is_not_needed_where_there_is_a_fallback(monkeypatch):
    monkeypatch.setattr("deap_asp.model.extras.find_spec", lambda _: None)
    assert len(read_parts(FAULTS / "draco_fallback.gltf")) == 2


def test_facets_beyond_the_stated_count_are_read():
    with pytest.warns(UserWarning, match="b.stl: it states 12 facets but holds 24"):
        assert len(read_parts(FAULTS / "undercount")[1].mesh.triangles) == 24


@pytest.mark.parametrize(("name", "forced"), [("mixed-winding", 1), ("partly-two-sided", 0)])
def test_winding_changes_no_plan(name, forced):
    moves = asp.solve(asp.load(FAULTS / name)).moves
    assert sum(bool(each.forced) for move in moves for each in move.with_inner()) == forced
