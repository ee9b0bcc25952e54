"""Either-or predecessors, in cells and in columns of their own."""

import pytest

import deap_asp as asp

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def table(write):
    def table(cell, header="predecessors", ids="ABCD"):
        rows = "".join(f'"{label}",T,\n' for label in ids)
        return write(f'id,tool,"{header}"\nZ,T,"{cell}"\n{rows}')

    return table


def needs(problem):
    return problem.predecessors("Z"), [group for group, _ in problem.either_or]


@pytest.mark.parametrize(
    ("cell", "pairs", "groups"),
    [
        ("A (B or C)", "A", ["BC"]),
        ("a, [b OR c]", "A", ["BC"]),
        ("A B|C", "A", ["BC"]),
        ("A; B or C", "A", ["BC"]),
        ("A and (B | C)", "A", ["BC"]),
        ("B or C or D", "", ["BCD"]),
        ("(A or B)(C or D)", "", ["AB", "CD"]),
        ("A or B, C or D", "", ["AB", "CD"]),
        ("A or (B or (C))", "", ["ABC"]),
        ("(A B) or C", "", ["AC", "BC"]),
        ("D ((A & B) or C)", "D", ["AC", "BC"]),
        ("A or A", "A", []),
        ("(A B)", "AB", []),
    ],
)
def test_an_expression_gives_its_groups(table, cell, pairs, groups):
    assert needs(asp.load(table(cell))) == (list(pairs), list(map(list, groups)))


@pytest.mark.parametrize(
    "header",
    [
        "OR predecessors",
        "Predecessors (OR)",
        "Predecessor(s) [any of]",
        "or_pred",
        "Depends on any",
        "Predecessors (at least one)",
        "Vorgänger (oder)",
    ],
)
def test_an_or_column_is_one_group(table, header):
    assert needs(asp.load(table("B, C", header))) == ([], [["B", "C"]])


@pytest.mark.parametrize(
    "header", ["AND predecessors", "Predecessors (all)", "Predecessors (if any)", "AND/OR pred"]
)
def test_other_remarks_leave_a_plain_list(table, header):
    assert needs(asp.load(table("B C", header))) == (["B", "C"], [])


def test_an_or_column_may_hold_one_id_or_several_groups(table):
    assert needs(asp.load(table("B", "OR predecessors"))) == (["B"], [])
    assert needs(asp.load(table("(A B) (C|D)", "OR predecessors")))[1] == [["A", "B"], ["C", "D"]]


@pytest.mark.parametrize(
    ("cell", "header", "cause"),
    [
        ("A (B or C", "pred", "row 2: 'A (B or C' has an unbalanced bracket: a ) is missing"),
        ("A B or C)", "pred", "row 2: 'A B or C)' has an unbalanced bracket"),
        ("(B or C]", "pred", "unbalanced bracket"),
        ("A B or C", "pred", "row 2: 'A B or C' could be read in two ways"),
        ("A, B or C", "pred", "two ways"),
        ("A and B or C", "pred", "two ways"),
        ("B or", "pred", "an id on each side"),
        ("B or E", "pred", "row 2: Z's predecessor 'E' is not among the ids"),
        ("B or Z", "pred", "its own predecessor"),
        ("(" * 30 + "A or B" + ")" * 30, "pred", "more than 20 deep"),
        (" or ".join(["(A B)"] * 40), "pred", "more than 256 either-or groups"),
        ("A B; C D", "OR predecessors", "two ways"),
        ("A (B C)", "OR predecessors", "two ways"),
        ("B or C", "successors", "row 2: 'B or C': either-or successors are not read"),
        ("B C", "OR successors", "row 1: 'OR successors': either-or successors"),
        ("B C", "Successors (any of)", "either-or successors"),
        ("B C", "Predecessors (XOR)", "is unclear"),
        ("B C", "Predecessors (any of these will do)", "is unclear"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(table, refusal, cell, header, cause):
    assert cause in refusal(table(cell, header))


def test_a_group_spread_over_columns_is_not_taken_for_all(write, refusal):
    path = write("id,tool,OR pred 1,OR pred 2\nA,T,,\nB,T,,\nZ,T,A,B")
    assert "row 4: each OR column is a group by itself" in refusal(path)


ODD = ["Bolt (M6)", "Nut or pin", "a|b", "Cap", "Left & right"]


@pytest.mark.parametrize(
    ("cell", "pairs", "groups"),
    [
        ("Bolt (M6); Nut or pin, a|b; Left & right", [*ODD[:3], ODD[4]], []),
        ("(bolt (m6) or Nut or pin); Cap", ["Cap"], [ODD[:2]]),
        ("a|b or Cap", [], [["a|b", "Cap"]]),
    ],
)
def test_ids_that_hold_signs_stay_ids(table, cell, pairs, groups):
    assert needs(asp.load(table(cell, ids=ODD))) == (pairs, groups)


@pytest.mark.parametrize(
    ("cell", "header", "ids", "warning", "count"),
    [
        ("B|C", "predecessors", "BC", "is read as either-or", 0),
        ("B|C", "successors", "BC", "all of them follow", 2),
        ("B or C", "predecessors", ["B", "C", "OR"], "with the id OR", 3),
        ("B C", "Predecessors (id or name)", "BC", "all of them come first", 2),
        ("Cover Pin", "pred", ["Cover", "Pin", "Lock Pin"], "row 2: 'Cover Pin' .* several", 2),
    ],
)
def test_a_doubtful_reading_is_pointed_out(table, cell, header, ids, warning, count):
    with pytest.warns(UserWarning, match=warning):
        assert len(asp.load(table(cell, header, ids)).precedence) == count


@pytest.mark.parametrize(
    "text",
    [
        "Part,AND predecessors,OR predecessors\nZ,A,B C",
        "id;Predecessors (OR)\nZ;B C\nZ;A",
        "before,after\nA (B or C),Z",
        "A -> Z\nB or C -> Z",
    ],
)
def test_a_precedence_file_has_them_too(table, write, text):
    problem = asp.load(table(""), precedence=write(text, "order.csv"))
    assert needs(problem) == (["A"], [["B", "C"]])
