"""Cells that name several values, and cells that only seem to."""

import pandas
import pytest

import deap_asp as asp

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def table(write):
    def table(column, cell, other="+x"):
        cell = cell.replace('"', '""')
        return write(f'id,{column},predecessors\nA,"{cell}",\nB,{other},A')

    return table


@pytest.mark.parametrize(
    ("column", "cell", "values"),
    [
        ("tool", "T1 or T2", ["T1", "T2"]),
        ("tool", "T1|T2 | t1", ["T1", "T2"]),
        ("tool", "(Hex key OR Torx key)", ["Hex key", "Torx key"]),
        ("tool", "Key (M6) or Key (M8)", ["Key (M6)", "Key (M8)"]),
        ("tool", "Driver (flat or cross)", ["Driver (flat or cross)"]),
        ("tool", "Motor driver", ["Motor driver"]),
        ("tool", "Driver, large", ["Driver, large"]),
        ("tool", "1) Press", ["1) Press"]),
        ("tool", '"T1 or T2"', ["T1 or T2"]),
        ("tool", '"T1"', ['"T1"']),
        ("direction", "+x, -z", ["+x", "-z"]),
        ("direction", "X+/z-", ["+x", "-z"]),
        ("direction", "+x -z", ["+x", "-z"]),
        ("direction", "±y", ["+y", "-y"]),
        ("direction", "+/-x; z", ["+x", "-x", "+z"]),
        ("direction", "-a, +z", ["-a", "+z"]),
        ("direction", "radial or y", ["radial", "+y"]),
        ("direction", "down, then turn", ["down, then turn"]),
        ("direction", "(0.71, 0, -0.71)", ["(0.71, 0, -0.71)"]),
        ("direction", "(0.71,0,-0.710), (0, 0, 1)", ["(0.71, 0, -0.71)", "+z"]),
        ("direction", "±(1, 1, 0)", ["(1, 1, 0)", "(-1, -1, 0)"]),
    ],
)
def test_a_cell_gives_its_candidates(table, column, cell, values):
    assert list(asp.load(table(column, cell)).connectors[0].values(column)) == values


@pytest.mark.parametrize("cell", ["t6, t7", "t6;t7", "t6 t7", "t6/t7", "['t6', 't7']"])
def test_a_list_is_candidates_only_in_a_column_of_choices(table, cell):
    path = table("Tool", cell, "t7")
    assert asp.load(path, choice="TOOL").cost(["A", "B"]) == 0
    with pytest.warns(UserWarning, match="row 2: .* is read as one tool; .* --choice tool"):
        assert asp.load(path).cost(["A", "B"]) == 1


def test_a_column_of_choices_counts_and_keeps_its_spaces(table):
    problem = asp.load(table("Machine", "Small lathe, Mill", "mill"), choice=["machine"])
    assert problem.connectors[0].values("machine") == ("Small lathe", "Mill")
    assert problem.chosen(["A", "B"]) == {"A": {"machine": "Mill"}}


def test_a_phrase_with_or_is_pointed_out(table):
    with pytest.warns(UserWarning, match="row 2: 'Nut or bolt driver' is read as candidates"):
        asp.load(table("tool", "Nut or bolt driver"))


@pytest.mark.parametrize(
    ("column", "cell", "options", "cause"),
    [
        ("tool", "(T1 or T2", {}, "row 2: the tool '(T1 or T2' has an unbalanced bracket"),
        ("direction", "(1, 0, 1", {}, "row 2: the direction '(1, 0, 1' has an unbalanced"),
        ("tool", "T1|", {}, "row 2: the tool 'T1|' lacks a candidate"),
        ("tool", "T1 or", {}, "row 2: the tool 'T1 or' lacks a candidate"),
        ("tool", "T1", {"choice": "tol"}, "a choice for tol, but no such column (did you mean"),
        ("tool", "T1", {"choice": "predecessors"}, "holds the predecessors"),
    ],
)
def test_a_bad_cell_or_column_is_named(table, refusal, column, cell, options, cause):
    assert cause in refusal(table(column, cell), **options)


def test_changeovers_match_candidates(table):
    path = table("tool", "Key or Press", "Hand")
    cheap = asp.load(path, weights={"tool": 9}, changeovers={"tool": {("press", "HAND"): 2}})
    assert (cheap.cost(["A", "B"]), cheap.chosen(["A", "B"])) == (2, {"A": {"tool": "Press"}})
    whole = asp.load(path, changeovers={"tool": {("Key or Press", "Hand"): 7}})
    assert whole.cost(["A", "B"]) == 7


def test_a_frames_lists_are_choices():
    frame = pandas.DataFrame({"id": [1, 2], "tool": [["Key", "Hand"], "Hand"], "pred": [None, 1]})
    assert asp.from_dataframe(frame, choice="tool").chosen([0, 1]) == {"1": {"tool": "Hand"}}
