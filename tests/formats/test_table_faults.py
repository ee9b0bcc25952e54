"""Ordinary tables that were once misread, each with others of its kind."""

from pathlib import Path

import pytest

import deap_asp as asp

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*no precedence at all")

FAULTS = Path(__file__).with_name("faults") / "tables"
PARTS = FAULTS / "marks/parts.csv"
CHAIN = [("A", "B"), ("B", "C"), ("C", "D")]
READERS = {
    "precedence": lambda path: (
        asp.load(PARTS, precedence=path, orientation="row-before-column").precedence
    ),
    "interference": lambda path: asp.load(PARTS, interference={"x": path}).interference["+x"],
    "contacts": lambda path: asp.load(PARTS, contacts=path).contacts,
}
any_reader = pytest.mark.parametrize("read", READERS.values(), ids=READERS)


def chain_matrix(yes, no, edges=True):
    rows = [[yes if (a, b) in CHAIN else no for b in "ABCD"] for a in "ABCD"]
    if edges:
        rows = [["", *"ABCD"], *([a, *row] for a, row in zip("ABCD", rows, strict=True))]
    return "\n".join(map(",".join, rows))


@pytest.mark.parametrize("name", ["yn.csv", "typed.csv"])
def test_contacts_in_words_or_with_types(name):
    problem = asp.load(PARTS, contacts=FAULTS / "marks" / name)
    assert (problem.contacts, asp.solve(problem).cost) == (CHAIN, 2)


@any_reader
@pytest.mark.parametrize("marks", ["Y N", "t f", "Ja Nein", "oui non", "是 否", "✔ ☐", "X ."])
def test_every_matrix_takes_the_same_marks(write, read, marks):
    assert read(write(chain_matrix(*marks.split()))) == CHAIN
    with pytest.warns(UserWarning, match="in order"):
        assert read(write(chain_matrix(*marks.split(), edges=False))) == CHAIN


@any_reader
@pytest.mark.parametrize("marks", [("touch", "apart"), ("maybe", "0"), ("1", "no contact")])
def test_every_matrix_refuses_other_marks(write, read, marks):
    with pytest.raises(asp.InputError, match=r"row 2: an? \w+ matrix holds 0 and 1.*, not '"):
        read(write(chain_matrix(*marks)))


@any_reader
@pytest.mark.parametrize("column", [1, 5])
def test_a_matrix_may_have_a_column_of_remarks(write, read, column):
    rows = [line.split(",") for line in chain_matrix("1", "0").splitlines()]
    for row, text in zip(rows, ["Remark", "the base", "", "2", "check it"], strict=True):
        row.insert(column, text)
    assert read(write("\n".join(map(",".join, rows)))) == CHAIN


@any_reader
def test_the_ids_of_its_rows_may_stand_last(write, read):
    rows = [line.split(",")[::-1] for line in chain_matrix("Y", "N").splitlines()]
    assert read(write("\n".join(map(",".join, rows)))) == CHAIN


@pytest.mark.parametrize(
    ("rule", "header"),
    [("precedence", "before,after"), ("contacts", "Part A,Part B"), ("contacts", "id,touches")],
)
def test_so_may_pairs(write, rule, header):
    rows = "A,B,bolt,tight\nB,C,weld,\nC,D,clip,see the drawing"
    assert getattr(asp.load(PARTS, **{rule: write(f"{header},type,note\n{rows}")}), rule) == CHAIN
    with pytest.warns(UserWarning, match="row 1: 'bolt' .* is passed over as a remark"):
        assert getattr(asp.load(PARTS, **{rule: write(rows)}), rule) == CHAIN


def test_a_further_column_that_matters_is_not_passed_over(write, refusal):
    said = write("from,to,contact\nA,B,Y\nA,C,N\nB,C,Y\nC,D,Y")
    assert asp.load(PARTS, contacts=said).contacts == CHAIN
    assert "row 2: a further column" in refusal(PARTS, contacts=write("id,with 1,with 2\nB,A,C"))
    assert "more cells than a pair" in refusal(PARTS, contacts=write("B,A,C\nC,D"))


@pytest.mark.parametrize(("name", "cell"), [("slash.csv", "Press/Mallet"), ("any.csv", "any")])
def test_a_cell_that_may_offer_a_choice_is_named_with_its_cure(name, cell):
    with pytest.warns(UserWarning, match=f"row 3: '{cell}' is read as .* give --choice tool"):
        asp.load(FAULTS / "lists" / name)
    assert asp.solve(asp.load(FAULTS / "lists" / name, choice="tool")).cost == 1


@pytest.mark.parametrize("cell", ["Torx / hex", "Prensa o mazo", "beliebig", "*", "Key\\Driver"])
def test_so_are_others(write, cell):
    with pytest.warns(UserWarning, match="row 2: .* give --choice tool"):
        asp.load(write(f"id,tool\nA,{cell}\nB,Hand"))


@pytest.mark.parametrize("cell", ["1/4 in drive", "Key 3/8", "Driver w/o bit", "Tube of glue"])
def test_a_slash_within_one_name_is_no_doubt(write, cell):
    assert not asp.load(write(f"id,tool\nA,{cell}\nB,Hand"), choice="tool").has_choices


@pytest.mark.parametrize("word", [" oder ", " OU ", " или ", " 或 "])
def test_or_in_other_languages(write, word):
    problem = asp.load(write(f"id,tool,pred\nA,T,\nB,U,\nC,T{word}U,A{word}B"))
    assert (problem.connectors[2].values("tool"), problem.either_or) == (
        ("T", "U"),
        [(["A", "B"], "C")],
    )


def test_relations_are_no_table_of_steps(refusal):
    message = refusal(FAULTS / "lists/relations.csv")
    assert "row 1: it is not a table of steps" in message
    assert "'Component_1'" in message
