"""One matrix, however its author saved it."""

import math

import numpy as np
import pandas
import pytest

import deap_asp as asp

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*no precedence at all")

PRODUCT = "id,tool\nP1,T\nP2,T\nP3,T\nP4,T"
IDS = ["P1", "P2", "P3", "P4"]
MARKS = [[0, 1, 0, 0], [0, 0, 1, 1], [0, 0, 0, 1], [0, 0, 0, 0]]
PAIRS = [("P1", "P2"), ("P2", "P3"), ("P2", "P4"), ("P3", "P4")]
BARE = "0,1,0,0\n0,0,1,1\n0,0,0,1\n0,0,0,0\n"
EDGED = ",P1,P2,P3,P4\nP1,0,1,0,0\nP2,0,0,1,1\nP3,0,0,0,1\nP4,0,0,0,0\n"
LAYOUTS = {
    "bare": BARE,
    "semicolons": BARE.replace(",", ";"),
    "spaces": BARE.replace(",", "  "),
    "tabs in UTF-16": BARE.replace(",", "\t").encode("utf-16"),
    "NumPy's": BARE.replace("0", "0.00e+00").replace("1", "1.00e+00").replace(",", " "),
    "decimal commas": BARE.replace(",", ";").replace("0", "0,0").replace("1", "1,0"),
    "words": BARE.replace("0", "FALSE").replace("1", "TRUE"),
    "a title and a note": f"Pump, revision B\n\n{BARE}\nDrawn in May",
    "a title and spaces": "The matrix of the pump\n" + BARE.replace(",", " "),
    "a margin": "".join(f",,{line},\n" for line in BARE.split()),
    "a diagonal of dashes": "-,1,0,0\n0,-,1,1\n0,0,-,1\n0,0,0,-",
    "edges": EDGED,
    "a corner": "Part" + EDGED.lower(),
    "no corner": EDGED[1:],
    "no corner, spaces": EDGED.replace(",", " "),
    "edges, title, margin": "Pump\n" + "".join(f",{line}\n" for line in EDGED.split()),
    "a header": "P1,P2,P3,P4\n" + BARE,
    "row labels": EDGED.partition("\n")[2],
    "crosses, shuffled": ",P4,P2,P1,P3\nP3,x,,,\nP1,,X,,\nP4,,,,\nP2,x,,,x",
}
READERS = {
    "precedence": lambda product, path: (
        asp.load(product, precedence=path, orientation="row-before-column").precedence
    ),
    "interference": lambda product, path: asp.load(product, interference={"x": path}).interference[
        "+x"
    ],
    "contacts": lambda product, path: asp.load(product, contacts=path).contacts,
}


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
@pytest.mark.parametrize("content", LAYOUTS.values(), ids=LAYOUTS)
def test_each_layout_is_the_same_matrix(write, read, content):
    assert read(write(PRODUCT), write(content, "matrix.csv")) == PAIRS


@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_a_workbook_may_hold_it_anywhere(write, workbook, read):
    body = (
        [None, label, *(mark or None for mark in row)]
        for label, row in zip(IDS, MARKS, strict=True)
    )
    path = workbook({"Notes": [["Read me"]], "Data": [["Title"], [], [None, None, *IDS], *body]})
    assert read(write(PRODUCT), path) == PAIRS


@pytest.mark.parametrize(
    "given",
    [
        MARKS,
        np.array(MARKS, bool),
        PAIRS,
        pandas.DataFrame(MARKS),
        pandas.DataFrame(MARKS, columns=IDS),
        pandas.DataFrame(MARKS, IDS, IDS).iloc[::-1, [2, 0, 3, 1]],
    ],
)
def test_it_may_be_in_memory(write, given):
    problem = asp.load(write(PRODUCT), interference={"-y": given}, contacts=given)
    assert (problem.interference, problem.contacts) == ({"-y": PAIRS}, PAIRS)


def test_edges_that_only_count_go_by_order_aloud(write):
    path = write(pandas.DataFrame(MARKS).to_csv(), "matrix.csv")
    with pytest.warns(UserWarning, match="count from 0, which is taken for P1"):
        assert asp.load(write(PRODUCT), contacts=path).contacts == PAIRS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (BARE[8:], "4 connectors needs as many rows, not 3"),
        ("0,0,1,0,0\n" * 5, "4 connectors needs as many rows, not 5"),
        (BARE.replace("1,1", "1,1,1"), "row 2: there must be 4 entries, not 5"),
        (BARE.replace("1,1", "1"), "row 2: there must be 4 entries, not 3"),
        (BARE.replace("1,1", "1,2"), "row 2: an interference matrix holds 0 and 1, not '2'"),
        (BARE.replace("1,1", "NaN,1"), "not 'NaN' (in the column of P3)"),
        (EDGED.replace("P3,P4", "P3,P9"), "row 1: 'P9' is not among the ids"),
        (EDGED.replace("\nP3", "\nP2"), "row 4: the matrix lists P2 twice"),
        (EDGED.replace("\nP3", "\n"), "row 4: a label is empty"),
        (EDGED.replace("P", "Q"), "row 1: 'Q1' is not among the ids"),
        (",P1,P2,P3\nP1,0,1,0\nP2,0,0,1\nP3,0,0,0", "must list all 4 ids, but lacks P4"),
        (EDGED.rpartition("P4,")[0], "lacks P4"),
        ("", "is empty"),
    ],
)
def test_a_bad_matrix_gets_its_place_and_cause(write, refusal, content, cause):
    message = refusal(write(PRODUCT), interference={"x": write(content, "matrix.csv")})
    assert cause in message
    assert "matrix.csv" in message


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (np.zeros((3, 4)), "cannot have the shape (3, 4)"),
        (np.where(MARKS, np.nan, 0), "row P1: a travel matrix holds numbers"),
        (pandas.DataFrame(np.where(MARKS, np.nan, 0), IDS, IDS), "not 'nan' (in the column of P2)"),
        ({"P1": 3}, "neither a file nor a square table"),
    ],
)
def test_so_does_one_in_memory(write, refusal, given, cause):
    assert cause in refusal(write(PRODUCT), travel=given)


NUMBERED = "id,tool\n1,T\n2,T\n3,T"
TRAVEL = [[0, 1.5, math.inf], [2.125, 0, 3], [1, 2, 0]]


@pytest.mark.parametrize(
    "content",
    [
        "0,1.5,inf\n2.125,0,3\n1,2,0",
        "0;1,5;∞\n2,125;0;3\n1;2;0",
        "Inf 1.5 Inf\n2.125 Inf 3\n1 2 Inf",
        ",1.5,inf\n2.125,,3\n1,2",
        ",3,2,1\n1,inf,1.5,-\n2,3,-,2.125\n3,-,2,1",
        "1,2,3\n0,1.5,inf\n2.125,0,3\n1,2,0",
    ],
)
def test_travel_is_numbers_and_its_diagonal_anything(write, content):
    assert asp.load(write(NUMBERED), travel=write(content, "t.csv")).travel.tolist() == TRAVEL


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0,1,\n2,0,3\n1,2,0", "row 1: a travel matrix holds numbers of at least 0, or inf"),
        ("0,1,-1\n2,0,3\n1,2,0", "not '-1' (in the column of 3)"),
        ("0;1,200;5\n2;0;3\n1;2;0", "row 1: the mark in 1,200 could be for decimals or thousands"),
        (",1,2\n1,0,7\n2,7,0", "lacks 3"),
        ("from/to,1,2\n1,0,7\n2,7,0", "lacks 3"),
        ("0,9,8,7\n" * 4, "needs as many rows, not 4"),
    ],
)
def test_bad_travel_is_refused(write, refusal, content, cause):
    assert cause in refusal(write(NUMBERED), travel=write(content, "t.csv"))


@pytest.mark.parametrize("content", ["0,1\n0,0", ",P1,P2\nP1,0,1\nP2,0,0", "P1,P2\n0,1\n0,0"])
@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_two_connectors_make_a_matrix_too(write, read, content):
    assert read(write(PRODUCT[:17]), write(content, "matrix.csv")) == PAIRS[:1]
