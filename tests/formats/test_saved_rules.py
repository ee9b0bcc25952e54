"""Every rule is saved, and reads back the same."""

import json
import math
import random
import warnings

import openpyxl
import pytest

import deap_asp as asp
from deap_asp.trials.manifest import Manifest

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*no precedence at all")

IDS = ["Bolt (M6)", "7", "Lock pin", "x", "-y", "C or D", "螺钉"]
PLAIN = asp.Problem(
    [asp.Connector(label, {"tool": f"T{1 + at % 2}"}) for at, label in enumerate(IDS)]
)


def rules(rng):
    def pairs():
        return [tuple(rng.sample(IDS, 2)) for _ in range(rng.randrange(8))]

    def costs():
        return [rng.choice([0, 3, 1.125, rng.random(), 1e-9, 1e20]) for _ in IDS]

    tools = [rng.sample(["T1", "T2", "Hex key"], rng.randint(1, 2)) for _ in IDS[1:]]
    tools = zip(IDS, [["T1", "T2"], *tools], strict=True)
    return {
        "connectors": [asp.Connector(label, candidates={"tool": each}) for label, each in tools],
        "either_or": [(IDS[:2], IDS[2]), (rng.sample(IDS[:6], 3), IDS[6])],
        "interference": {"-z": pairs(), "(0.577351, -0.577351, -0.577351)": pairs()},
        "contacts": pairs(),
        "travel": [[*costs()[1:], math.inf] for _ in IDS],
        "times": costs(),
        "backwards": True,
        "weights": {"tool": 1 / 12},
        "changeovers": {"tool": {("T1", "T2"): rng.random(), ("T2", "T1"): 1.125}},
    }


def essence(problem):
    given = problem.arguments() | {"name": None}
    given["connectors"] = [
        (each.id, each.attributes, each.candidates) for each in problem.connectors
    ]
    return given | {"travel": None if problem.travel is None else problem.travel.tolist()}


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_any_mix_of_rules_reads_back(tmp_path, suffix):
    rng, path = random.Random(3), tmp_path / f"x.{suffix}"
    for _ in range(25):
        problem = PLAIN.replace(
            **{name: rule for name, rule in rules(rng).items() if rng.random() < 0.5}
        )
        asp.save(problem, path)
        assert essence(asp.load(path)) == essence(problem)


@pytest.mark.parametrize("rule", rules(random.Random(1)))
def test_a_text_table_holds_what_it_can_and_refuses_the_rest(tmp_path, rule):
    problem, path = PLAIN.replace(**{rule: rules(random.Random(1))[rule]}), tmp_path / "x.csv"
    if rule in ("connectors", "either_or"):
        asp.save(problem, path)
        assert essence(asp.load(path)) == essence(problem)
    else:
        with pytest.raises(asp.InputError, match="save it as xlsx or JSON"):
            asp.save(problem, path)


@pytest.mark.parametrize("rule", rules(random.Random(1)))
def test_only_a_new_rule_needs_format_2_and_trials_notice_each(tmp_path, rule):
    problem = PLAIN.replace(**{rule: rules(random.Random(1))[rule]})
    asp.save(problem, tmp_path / "x.json")
    stored = json.loads((tmp_path / "x.json").read_text(), parse_constant=pytest.fail)
    assert stored["format"] == (1 if rule in ("weights", "changeovers") else 2)
    old, new = (Manifest.of(0, {"p": each}, {}, 1) for each in (PLAIN, problem))
    with pytest.raises(asp.InputError, match=rule):
        new.require_continues(old, "folder")


@pytest.mark.parametrize("suffix", ["json", "sop"])
def test_a_forbidden_move_reads_back(tmp_path, suffix):
    matrix = [[0, 1, math.inf], [0, 0, 2], [0, 0, 0]]
    asp.save(asp.Problem.from_matrix(matrix, [(0, 1), (1, 2)]), path := tmp_path / f"x.{suffix}")
    assert asp.load(path).cost_matrix().tolist() == matrix
    assert "Infinity" not in path.read_text()


def test_an_sop_file_refuses_choices(tmp_path):
    with pytest.raises(asp.InputError, match="only costs and plain precedence"):
        asp.save(PLAIN.replace(either_or=[(IDS[:2], IDS[2])]), tmp_path / "x.sop")


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_one_value_with_or_in_it_stays_one(tmp_path, suffix):
    problem = asp.Problem(
        [asp.Connector("A", {"tool": "T1 or T2"}), asp.Connector("B", {"tool": "T1"})]
    )
    asp.save(problem, path := tmp_path / f"x.{suffix}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", ".*is read as one value")
        assert asp.load(path).cost(["A", "B"]) == 1
    assert len(caught) == (suffix == "json")


def test_sparse_interference_takes_little_room(tmp_path):
    connectors = [asp.Connector(f"P{number}") for number in range(1000)]
    problem = asp.Problem(connectors, interference={"x": [("P1", "P2")]})
    for suffix in ("json", "xlsx"):
        asp.save(problem, path := tmp_path / f"x.{suffix}")
        assert path.stat().st_size < 100_000


def test_the_users_weights_win_over_a_saved_workbooks(tmp_path):
    asp.save(PLAIN.replace(weights={"tool": 3}), tmp_path / "x.xlsx")
    assert asp.load(tmp_path / "x.xlsx", weights={"Tool": 5}).weights == {"tool": 5}


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_plan_with_picked_values_gives_back_its_sequence(tmp_path, suffix):
    given = rules(random.Random(1))
    problem = PLAIN.replace(connectors=given["connectors"], either_or=given["either_or"])
    asp.save_plan(asp.Plan(problem, IDS), path := tmp_path / f"plan.{suffix}")
    assert asp.load_sequence(path, problem) == IDS


@pytest.mark.parametrize("title", ["Product", "Gearbox"])
def test_a_saved_workbook_may_be_given_notes_and_a_new_title(tmp_path, title):
    asp.save(PLAIN.replace(weights={"tool": 3}), path := tmp_path / "saved.xlsx")
    book = openpyxl.load_workbook(path)
    book["Product"].title = title
    book.create_sheet("Read me", 0).append(["Checked in May"])
    book.save(path)
    assert (asp.load(path).ids, asp.load(path).weights) == (PLAIN.ids, {"tool": 3})
