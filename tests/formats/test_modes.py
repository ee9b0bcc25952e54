"""Modes in tables and JSON, support matrices, and the cost of an angle."""

import json
from dataclasses import replace

import pytest

import deap_asp as asp
from tests import naive_modes

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*no precedence at all")

BUSH = """id,mode,tool,direction,time,predecessors
base,,Hand,-z,1,
bush,press,Press,-z,5,base jig
jig,,Hand,-z,9,base
bush,mallet,Mallet,+x,12,base
"""


@pytest.fixture
def bush(write):
    return asp.load(write(BUSH), times="time")


def test_rows_that_repeat_an_id_are_its_modes(bush):
    assert (bush.ids, bush.predecessors("bush")) == (("base", "bush", "jig"), ["base"])
    assert bush.cost(["base", "bush", "jig"]) == 1 + 12 + 9 + 4
    result = asp.solve(bush)
    assert (result.cost, result.optimal) == (1 + 9 + 5 + 1, True)
    assert result.chosen == {"bush": {"tool": "Press", "direction": "-z", "mode": "press"}}


def test_times_that_do_not_count_are_pointed_out(write):
    with pytest.warns(UserWarning, match="modes differ in time, .* give --times time"):
        assert asp.load(write(BUSH)).cost(["base", "jig", "bush"]) == 1


def test_a_misspelt_repeat_is_pointed_out(write):
    with pytest.warns(UserWarning, match="row 5: 'Bush' is another step than bush"):
        asp.load(write(BUSH.replace("bush,mallet", "Bush,mallet")), times="time")


def test_a_mode_column_is_ordinary_unless_an_id_repeats(write):
    path = write("id,mode,tool\nA,manual,T\nB,robot,T")
    assert asp.load(path).connectors[0] == asp.Connector("A", {"tool": "T"}, {"mode": "manual"})
    assert asp.load(path, weights={"mode": 3}).cost(["A", "B"]) == 3


def test_a_row_may_have_candidates_either_or_and_successors(write):
    path = write(
        "id,Mode,tool,direction,predecessors,successors\nA,,T,+x,,\nB,,T,+x,,\n"
        "C,quick,T or U,any,A or B,\nC,early,V,-x,,A"
    )
    problem = asp.load(path, interference={"x": [("B", "A")]})
    assert problem.cost(["A", "C", "B"]) == 0
    assert problem.chosen(["C", "A", "B"])["C"]["mode"] == "early"
    given = asp.load_sequence(write("id,mode\nC,Quick\nA,\nB,", "today.csv"), problem)
    with pytest.raises(asp.InfeasibleError, match=r"C cannot go in: mode quick .* needs A"):
        asp.Plan(problem, given)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("mallet,", "PRESS,", "row 5: duplicate id: bush has the mode PRESS in row 3 too"),
        ("mallet,", ",", "row 5: bush has several rows, so each must name its mode"),
        ("id,mode", "id,way", "row 5: duplicate id: bush is in row 3 already; for another way"),
        ("12", "long", "row 5: the time of bush must be a number"),
        ("base jig", "base jog", "row 3: bush's predecessor 'jog' is not among the ids"),
        ("Mallet", "", "row 5: the tool is empty"),
    ],
)
def test_a_bad_row_is_named(write, refusal, old, new, cause):
    assert cause in refusal(write(BUSH.replace(old, new)), times="time")


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_plan_keeps_its_modes(bush, tmp_path, suffix):
    slow = asp.Plan(bush, ["base", "jig", "bush"], chosen={"bush": {"mode": "mallet"}})
    asp.save_plan(slow, path := tmp_path / f"plan.{suffix}")
    again = asp.Plan(bush, asp.load_sequence(path, bush))
    assert (again.cost, again.chosen) == (24, slow.chosen)


@pytest.mark.parametrize("seed", range(4))
def test_json_holds_modes_and_gravity(tmp_path, seed):
    problem, path = naive_modes.case(seed, gravity=seed % 2).problem(), tmp_path / "x.json"
    asp.save(problem, path)
    again = asp.load(path)
    assert (json.loads(path.read_text())["format"], again.connectors) == (3, problem.connectors)
    assert asp.solve(again).cost == asp.solve(problem).cost


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 6])
def test_a_workbook_holds_modes_without_charges(tmp_path, seed):
    case = naive_modes.case(seed, size=4)
    with pytest.raises(asp.InputError, match="cannot hold the charges of modes; save it as JSON"):
        asp.save(case.problem(), tmp_path / "x.xlsx")
    case.modes = [[replace(mode, charges={}) for mode in own] for own in case.modes]
    del case.given["weights"]["leg"]
    asp.save(case.problem(), tmp_path / "x.xlsx")
    assert asp.solve(asp.load(tmp_path / "x.xlsx")).cost == pytest.approx(case.best()[0])


def test_what_a_format_cannot_hold_is_refused(bush, tmp_path):
    bench = naive_modes.case(0, gravity=True).problem()
    for problem, name, cause in [
        (bush, "x.csv", "cannot hold times"),
        (bush, "x.sop", "holds only costs and plain precedence"),
        (bench, "x.xlsx", "cannot hold a workbench's gravity"),
    ]:
        with pytest.raises(asp.InputError, match=cause):
            asp.save(problem, tmp_path / name)


PARTS = 'id,tool,direction\nA,T,+x\nB,T,-x\nC,T,+y\nD,T,"(1, 1, 0)"'


@pytest.mark.parametrize(
    "text", [",A,B,C,D\nA,,,,\nB,x,,,\nC,,,,\nD,,Y,Y,", "id,supported by\nB,A\nD,B C"]
)
def test_support_is_either_or(write, text):
    problem = asp.load(write(PARTS), support=write(text, "support.csv"))
    assert (problem.precedence, problem.either_or) == ([("A", "B")], [(["B", "C"], "D")])


def test_support_needs_a_base(write, refusal):
    ring = [("A", "B"), ("B", "C"), ("C", "D"), ("D", "A")]
    assert "none can be the first" in refusal(write(PARTS), support=ring)


@pytest.mark.parametrize(
    ("options", "costs"),
    [
        ({"angles": {90: 1}}, [0, 2, 1, 0.5]),
        ({"angles": {90: 2, 180: 3}}, [0, 3, 2, 1]),
        ({"angles": {90: 1}, "changeovers": {"direction": {("x", "-x"): 7}}}, [0, 7, 1, 0.5]),
    ],
)
def test_a_change_of_direction_costs_by_its_angle(write, options, costs):
    assert asp.load(write(PARTS), **options).step_costs(list("ABCD")) == costs


def test_angles_hold_for_a_disassembly_too(write):
    problem = asp.load(write("id,direction,pred\nA,+x,\nB,+y,A"), angles={90: 4})
    assert asp.solve(problem, reverse=True).cost == 4


@pytest.mark.parametrize("angles", [{}, {200: 1}, {0: 1}, {90: -1}, [90, 1]])
def test_bad_angles_are_refused(write, refusal, angles):
    assert "angle" in refusal(write(PARTS), angles=angles).replace("°", " angle")
