"""A CAD plan that release 0.2 saved is mended, and one that a person made is judged."""

import csv
from pathlib import Path

import pytest

import deap_asp as asp

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests/stored/format-2"


@pytest.fixture(scope="module")
def latch():
    return asp.load(STORED / "latch.obj")


@pytest.fixture
def saved(tmp_path):
    """The stored plan with some cells changed, as 0.2 might have written it or a person might."""

    def saved(changes, source=STORED / "plan.csv"):
        with source.open(encoding="utf-8-sig") as file:
            rows = [row | changes.get(row["id"], {}) for row in csv.DictReader(file)]
        with (tmp_path / "changed.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        return tmp_path / "changed.csv"

    return saved


SIDEWAYS = {"cover": {"direction": "+z", "changes": "direction"}, "screw": {"changes": "direction"}}
SWAPPED = {
    "cover": {"id": "screw", "tool": "hand", "predecessors": ""},
    "screw": {"id": "cover", "tool": "hand", "predecessors": ""},
}


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"screw": {"tool": "hand"}}, "another tool for screw"),
        (SIDEWAYS, "another direction for cover"),
        (SWAPPED, "another place in the order for"),
        ({"slider-group": {"id": "key-group"}}, "other ids or groups for key-group"),
    ],
)
def test_what_a_correction_changed_is_a_warning(latch, saved, changes, warning):
    for done in (False, True):
        with pytest.warns(UserWarning, match=f"release 0.2 saved this plan.* {warning}"):
            steps = asp.load_sequence(saved(changes), latch, done=done)
        assert asp.Plan(latch, steps).sequence[-2:] == ["cover", "screw"]


@pytest.mark.parametrize(
    "changes",
    [
        {"cover": {"direction": "+z"}},
        {"screw": {"direction": "+z", "changes": "direction, tool"}},
        {"screw": {"tool": "Chainsaw"}},
        {"cover": {"step": "5"}, "screw": {"step": "4"}},
    ],
)
@pytest.mark.filterwarnings("ignore:.*going by the steps")
def test_what_a_person_changed_is_judged(latch, saved, changes):
    with pytest.raises(asp.InfeasibleError):
        asp.Plan(latch, asp.load_sequence(saved(changes), latch))


@pytest.mark.filterwarnings("error")
def test_a_plan_of_today_is_never_mended(latch, saved, tmp_path):
    asp.save_plan(
        asp.Plan(latch, asp.load_sequence(STORED / "plan.xlsx", latch)), tmp_path / "a.csv"
    )
    with pytest.raises(asp.InfeasibleError, match="cover cannot"):
        asp.Plan(latch, asp.load_sequence(saved(SIDEWAYS, tmp_path / "a.csv"), latch))


@pytest.mark.filterwarnings("ignore:.*release 0.2")
def test_screws_cannot_go_in_head_first():
    bracket = asp.load(ROOT / "examples/pulley_bracket.step")
    steps = asp.load_sequence(ROOT / "tests/formats/faults/tables/picks/bracket-up.csv", bracket)
    with pytest.raises(asp.InfeasibleError, match=r"cap screw M6:2 cannot have the direction \+z"):
        asp.Plan(bracket, steps)
