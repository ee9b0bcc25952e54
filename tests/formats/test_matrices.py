"""SOP files, and line-balancing files with set-up times."""

import pytest

import deap_asp as asp
from deap_asp.formats.balancing import read_graph
from deap_asp.formats.tables.text import decode_numbers

MATRIX = "0 1 2 9\n-1 0 -1 3\n-1 4 0 5\n-1 -1 -1 0\n"
HEADER = "NAME: x\nDIMENSION : 4\nTYPE: SOP\nEDGE_WEIGHT_SECTION\n"
SETUPS = """<number of tasks>\n3\n<precedence relations>\n1,3\n<setup times forward>\n1,2:4\n2,3:1
<setup times backward>\n2,1:9\n<end>\n<rand seed>\n5"""


@pytest.mark.parametrize("name", ["x.sop", "x.txt"])
@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}4\n{MATRIX}EOF",
        HEADER + MATRIX.replace("\n", " "),
        "4\n" + MATRIX.replace(" ", "\t"),
        MATRIX.replace("\n", "\r\n"),
    ],
)
def test_each_sop_layout_is_read(write, name, content):
    result = asp.solve(asp.load(write(content, name)))
    assert (result.sequence, result.cost) == (["1", "3", "2", "4"], 9)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"{HEADER}4\n{MATRIX[:-3]}", "16 entries, not 15"),
        (MATRIX.replace("5", "five"), "line 3: 'five' is not a number"),
        (MATRIX.replace("5", "-2"), "line 3: -2 is neither"),
        (MATRIX.replace("4", "-1"), "cycle"),
        (HEADER.replace("SOP", "ATSP") + MATRIX, "TYPE must be SOP"),
        ("999999999\n0", "limit of 5,000"),
        ("", "no matrix"),
    ],
)
def test_a_bad_sop_file_is_refused(write, refusal, content, cause):
    assert cause in refusal(write(content, "x.sop"))


def test_a_matrix_takes_pairs_but_no_weights(write, refusal):
    path = write(MATRIX.replace("0 -1 3", "0 7 3"), "x.sop")
    assert asp.solve(asp.load(path, precedence=[(2, 3)])).cost == 13
    assert "takes no weights" in refusal(path, weights={"tool": 2})


def test_set_up_times_make_a_problem_and_a_bare_graph_does_not(write, refusal):
    problem = asp.load(write(SETUPS, "x.alb"))
    assert (problem.cost(["1", "2", "3"]), problem.cost(["2", "1", "3"])) == (5, 0)
    assert "precedence but no costs" in refusal(write("2\n1\n1\n1,2\n-1,-1", "x.in2"))


@pytest.mark.parametrize("folder", ["connectors", "tsplib", "soplib", "compilers", "dialects"])
def test_every_public_instance_loads(data, folder):
    for path in (data / folder).rglob("*.[cs][so][vp]"):
        problem = asp.load(path)
        assert problem.is_feasible(asp.initGreedy(list, problem))


def test_every_public_line_balancing_file_loads(data):
    for path in (data / "salbp").rglob("*"):
        if path.is_file() and "LICENSE" not in path.name:
            graph = read_graph(decode_numbers(path.read_bytes()), path.name)
            assert graph.pairs
            assert graph.setups is None or len(asp.load(path)) == graph.size


@pytest.mark.parametrize("name", ["x.sop", "x.txt"])
def test_inf_forbids_a_move(write, name):
    problem = asp.load(write("0 1 inf 9\n-1 0 7 3\n-1 4 0 5\n-1 -1 -1 0", name))
    assert [problem.is_feasible(list(order)) for order in ("1234", "1324")] == [True, False]


def test_a_matrix_with_no_sign_of_being_sop_is_read_so_aloud(write):
    with pytest.warns(UserWarning, match="read as an SOP cost matrix"):
        assert len(asp.load(write("0 1 0\n0 0 1\n0 0 0", "x.txt"))) == 3
