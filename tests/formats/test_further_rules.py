"""Interference, contacts, travel and times: their arguments, sheets and conflicts."""

import pandas
import pytest

import deap_asp as asp

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*no precedence at all")

TABLE = [["Part", "Tool"], [1, "T"], [2, "U"], [3, "T"]]
TEXT = "Part,Tool\n1,T\n2,U\n3,T"
BLOCKED = [[0, 1, 0], [0, 0, 1], [0, 0, 0]]
FREE = [[1, 0, 1], [1, 1, 0], [1, 1, 1]]
PAIRS = [("1", "2"), ("2", "3")]


@pytest.mark.parametrize(
    ("name", "direction"),
    [
        ("+x", "+x"),
        ("X", "+x"),
        ("MW_y", "+y"),
        ("z-", "-z"),
        ("Interference -y", "-y"),
        ("minus x", "-x"),
        ("(1, 0, -1)", "(1, 0, -1)"),
    ],
)
def test_a_workbook_of_matrices_is_a_product(workbook, name, direction):
    problem = asp.load(workbook({name: BLOCKED}))
    assert (problem.ids, problem.interference) == (("1", "2", "3"), {direction: PAIRS})


@pytest.mark.parametrize("corner", [None, "Part"])
def test_its_labels_are_its_ids(workbook, corner):
    ids = ["lid", "pin", "base"]
    rows = [
        ["Pump"],
        [corner, *ids],
        *([label, *row] for label, row in zip(ids, BLOCKED, strict=True)),
    ]
    assert asp.load(workbook({"z": rows})).interference == {"+z": [("lid", "pin"), ("pin", "base")]}


def test_a_products_workbook_may_hold_every_matrix(workbook):
    sheets = {"-z": BLOCKED, "Parts": TABLE, "Liaison matrix": BLOCKED, "Travel": FREE}
    path = workbook(sheets)
    problem = asp.load(path, weights={"Travel": 3, "direction": 2}, contacts=path, travel=path)
    assert (problem.interference, problem.contacts) == ({"-z": PAIRS}, PAIRS)
    assert problem.weights == {"tool": 1, "direction": 2, "travel": 3}
    assert problem.step_costs(["3", "2", "1"]) == [0, 4, 4]


def test_a_sheet_that_only_has_such_a_name_is_passed_over_aloud(workbook):
    path = workbook({"Parts": TABLE, "Contacts": [["Name", "Phone"], ["Stores", 4711]]})
    with pytest.warns(UserWarning, match="sheet Contacts is named like contacts"):
        assert not asp.load(path).has_choices


def test_a_workbook_beside_the_table_gives_all_its_sheets_or_one(write, workbook, refusal):
    product, path = write(TEXT), workbook({"x": BLOCKED, "y": BLOCKED[::-1]})
    assert list(asp.load(product, interference=path).interference) == ["+x", "+y"]
    assert asp.load(product, interference={"y": path}).interference == {
        "+y": [("2", "3"), ("3", "2")]
    }
    assert "no sheet for -z, only x, y" in refusal(product, interference={"-z": path})


def test_a_diagonal_of_ones_is_asked_about(workbook, refusal):
    path = workbook({"x": FREE})
    assert "sheet x: the diagonal is all ones" in refusal(path)
    assert asp.load(path, ones_mean="free").interference == {"+x": PAIRS}
    assert len(asp.load(path, ones_mean="blocked").interference["+x"]) == 4


def test_a_direction_column_narrows_and_an_empty_cell_does_not(write):
    product = write("id,direction\n1,-X\n2,\n3,any")
    problem = asp.load(product, interference={"x": BLOCKED}, changeovers={"dir": {("x", "x-"): 5}})
    assert [each.attributes["direction"] for each in problem.connectors] == [
        "-x",
        *["+x or -x"] * 2,
    ]
    assert problem.changeovers == {"direction": {("+x", "-x"): 5}}


def test_a_saved_product_takes_a_further_direction(tmp_path, workbook):
    asp.save(asp.load(workbook({"x": BLOCKED})), tmp_path / "x.json")
    problem = asp.load(tmp_path / "x.json", interference={"y": []})
    assert problem.connectors[0].values("direction") == ("+x", "-x", "+y", "-y")


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (TEXT, {"interference": {"up": BLOCKED}}, "'up' is not a direction"),
        (TEXT, {"interference": BLOCKED}, "map directions to matrices"),
        (TEXT, {"interference": [{"x": BLOCKED}, {"+x": []}]}, "along +x is given twice"),
        (TEXT, {"interference": {"x": [("1", "7")]}}, "pair 1: '7' is not among the ids"),
        ("id,dir\n1,x\n2,y\n3,x", {"interference": {"x": BLOCKED}}, "row 3: connector 2: there"),
        ("id,dir\n1,x\n2,x\n3,up", {"interference": {"x": BLOCKED}}, "row 4: connector 3: 'up'"),
        (TEXT, {"ones_mean": "free"}, "has no interference matrix: it takes no ones-mean"),
        (TEXT, {"ones_mean": "open"}, "blocked or free"),
        (TEXT, {"weights": {"travel": 2}}, "its matrix is given with --travel"),
        (TEXT, {"times": "time"}, "has no column time for the times"),
        (TEXT, {"times": {1: 2}}, "no time for 2, 3"),
        (
            "id,tool,time\n1,T,2\n2,T,NaN",
            {"times": "time"},
            "row 3: the time of 2 must be a number",
        ),
        ("id,tool,time\n1,T,\n2,T,1", {"times": "time"}, "row 2: the time of 1 is empty"),
    ],
)
def test_a_bad_argument_is_named(write, refusal, table, options, cause):
    assert cause in refusal(write(table), **options)


def test_a_sheet_and_a_file_must_agree(workbook, refusal):
    path = workbook({"Parts": TABLE, "Travel": FREE})
    assert "the travel is given twice" in refusal(path, travel=BLOCKED)


@pytest.mark.parametrize(
    "text",
    [
        "1,2\n3,2",
        "Part A;Part B\n2;1\n2;3",
        "id,touches\n2,1 3\n3,",
        "1 2\n2 3\n2 1",
        "0,weld,0\n0,0,2.5\n0,0,0",
        "1\n1,1\n0,1,1",
    ],
)
def test_contacts_are_pairs_or_anything_but_zero(write, text):
    assert asp.load(write(TEXT), contacts=write(text, "c.csv")).contacts == PAIRS


def test_files_of_contacts_add_up(write):
    files = [write("1,2", "a.csv"), write("2,3", "b.csv")]
    assert asp.load(write(TEXT), contacts=files).contacts == PAIRS


@pytest.mark.parametrize(
    "times",
    [
        "time",
        "Time (s)",
        {"a": 1.5, "B": 2.125},
        [1.5, 2.125],
        pandas.Series([1.5, 2.125]),
        pandas.Series({"B": 2.125, "A": 1.5}),
    ],
)
def test_times_come_from_a_column_or_from_memory(write, times):
    problem = asp.load(write("id;tool;Time (s)\nA;T;1,5\nB;T;2,125"), times=times)
    assert problem.times == {"A": 1.5, "B": 2.125}


def test_a_frame_takes_the_same_arguments():
    frame = pandas.DataFrame({"Part": [1, 2, 3], "time": [1, 2, 3]})
    problem = asp.from_dataframe(
        frame, interference={"x": FREE}, ones_mean="free", contacts=PAIRS, travel=FREE, times="time"
    )
    assert problem.cost(["3", "2", "1"]) == 8


def test_a_column_may_still_be_called_travel(write):
    assert asp.load(write("id,travel\nA,far\nB,near"), weights={"travel": 2}).cost([0, 1]) == 2


@pytest.mark.parametrize("text", ["1\u00a0200,5", "1\u202f200.5", "１２００．５"])
def test_numbers_may_have_spaced_thousands_or_full_width_digits(write, text):
    table = write(f"id;tool;time\nA;T;{text}\nB;T;2")
    problem = asp.load(table, times="time", travel=write(f";A;B\nA;0;{text}\nB;1;0", "far.csv"))
    assert problem.times["A"] == problem.travel[0, 1] == 1200.5
