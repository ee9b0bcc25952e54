"""The public assemblies' forced and overfull steps. A change may only lower these ceilings."""

import csv

import pytest

import deap_asp as asp
from deap_asp.plans.plan import forced_moves, plan_as_found

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# Any other assembly has none.
PLAIN = {
    "ball-bearing": 1,
    "es-rotjoint-stl": 3,
    "khronos-2cylinder-engine": 5,
    "leeds-lock": 1,
    "sw-blower": 4,
    "sw-radial-engine": 20,
}
AT_WORKBENCH = {
    "ball-bearing": 1,
    "sw-blower": 0,
    "pp-cooling-press": 0,
    "tophat": 0,
    "koch-arm": 2,
    "sw-mecanum-wheel": 0,
    "pushdevice": 0,
}
BEYOND_TWO_HANDS = {"pp-cooling-press": 1}


def paths_in(folder):
    rows = csv.DictReader((folder / "index.csv").read_text().splitlines())
    return {row["open"].split("/")[0]: folder / row["open"] for row in rows}


def forced_in(path):
    return len(forced_moves(plan_as_found(asp.load(path))))


@pytest.mark.parametrize("third", range(3))
def test_plain_plans(data, third):
    counts = {
        name: forced_in(path) for name, path in list(paths_in(data / "cad").items())[third::3]
    }
    assert not {name: count for name, count in counts.items() if count > PLAIN.get(name, 0)}


@pytest.mark.parametrize(("name", "ceiling"), AT_WORKBENCH.items())
def test_workbench_plans(data, name, ceiling):
    paths = paths_in(data / "cad") | paths_in(data / "products")
    plan = plan_as_found(asp.load(paths[name], workbench=True))
    assert len(forced_moves(plan)) <= ceiling
    overfull = [each for move in plan.moves for each in move.with_inner() if len(each.hold) > 2]
    assert len(overfull) <= BEYOND_TWO_HANDS.get(name, 0)
