"""Loading a CAD assembly: corrections, the cache, and saving."""

import pickle
import shutil
from pathlib import Path

import pytest

import deap_asp as asp
from deap_asp.formats import assemblies
from deap_asp.formats.parts_table import save_parts_table
from examples.benchmarks.drawing import box, parts_of, save_as_stl
from tests.geometry import drawn

EXAMPLE = Path(__file__).parents[2] / "examples" / "pulley_bracket.step"


@pytest.fixture
def folder(tmp_path):
    shapes = drawn.ring_in_groove() | {"stand": box((-40, -40, -40), (40, 40, -30))}
    return save_as_stl(parts_of(shapes), tmp_path / "post")


@pytest.fixture
def table(tmp_path):
    def written(text):
        (tmp_path / "parts.csv").write_text(text, encoding="utf-8")
        return tmp_path / "parts.csv"

    return written


def essence(problem):
    return {k: v for k, v in problem.arguments().items() if k != "assembly"}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_table_as_written_corrects_nothing(tmp_path, suffix):
    problem = asp.load(EXAMPLE)
    save_parts_table(problem, tmp_path / f"parts{suffix}")
    assert essence(asp.load(EXAMPLE, table=tmp_path / f"parts{suffix}")) == essence(problem)


def test_a_table_gives_tools_predecessors_directions_and_groups(table):
    rows = [
        "Part;Tool;Direction;Predecessors;Group",
        "nut M10;spanner or socket;;cap screw M6:1;",
        "bearing block:1;;-z;;left",
        "bush:1;press;;;Left",
    ]
    result = asp.solve(asp.load(EXAMPLE, table=table("\n".join(rows))), seed=1)
    moves = {each.id: each for move in result.moves for each in move.with_inner()}
    assert moves["left"].parts == ("bearing block:1", "bush:1")
    assert (moves["bush:1"].tool, moves["bearing block:1"].direction) == ("press", "-z")
    assert moves["nut M10"].tool in ("spanner", "socket")
    assert ("cap screw M6:1", "nut M10") in result.problem.precedence


def test_another_column_of_the_table_counts_with_a_weight(table):
    path = table("id,station\nshaft,A\npulley,A\n")
    problem = asp.load(EXAMPLE, table=path, weights={"station": 5, "tool": 2})
    assert problem.weights == {"direction": 1, "tool": 2, "station": 5}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,tool\nshaf,x", "row 2: 'shaf' is not among the ids .did you mean shaft"),
        ("id,tool\nshaft,x\nshaft,y", "row 3: duplicate id"),
        ("id,direction\nshaft,up", "row 2: 'up' is no direction"),
        ("id,group\nshaft,alone", "row 2: the group 'alone' has no other part"),
        ("id,predecessors\nshaft,pulley\npulley,shaft", "cycle"),
        ("", "empty"),
    ],
)
def test_a_faulty_table_is_refused(table, text, message):
    with pytest.raises(asp.InputError, match=message):
        asp.load(EXAMPLE, table=table(text))


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (EXAMPLE, {"base": "shaf"}, "the base 'shaf' is not among the ids"),
        (EXAMPLE, {"keep": "motor"}, "no sub-assembly 'motor'"),
        (EXAMPLE, {"clearance": -1}, "0 mm or more"),
        (EXAMPLE, {"clearance": "1"}, "a length in millimetres"),
        (EXAMPLE, {"contacts": [("a", "b")]}, "has its own geometry"),
        ("stapler", {"base": "C1"}, "not a CAD assembly"),
    ],
)
def test_a_faulty_argument_is_refused(source, options, message):
    with pytest.raises(asp.InputError, match=message):
        asp.load(source, **options)


def test_every_instance_of_a_sub_assembly_is_kept(data):
    problem = asp.load(data / "cad/as1-oc-214/as1-oc-214.stp", keep="nut-bolt-assembly")
    moves = [each for move in asp.solve(problem).moves for each in move.with_inner()]
    assert sum(move.id.startswith("nut-bolt") and not move.moves for move in moves) == 6


def test_a_wide_clearance_frees_a_shallow_snap(folder):
    assert "forced" in asp.solve(asp.load(folder)).verdict
    assert "forced" not in asp.solve(asp.load(folder, clearance=1.5)).verdict


def test_a_second_load_neither_reads_nor_measures_until_a_file_changes(folder, monkeypatch):
    first = asp.load(folder)
    with monkeypatch.context() as patch:
        patch.setattr(assemblies, "read_drawing", None)
        patch.setattr(assemblies, "Survey", None)
        assert essence(asp.load(folder)) == essence(first)
        assert asp.load(folder, base="shaft").assembly.order[0] == "shaft"
    (folder / "ring.stl").unlink()
    assert asp.load(folder).ids == ("shaft", "stand")


@pytest.mark.parametrize("harm", ["off", "damaged", "shared", "a file"])
def test_the_problem_is_the_same_without_a_usable_cache(folder, tmp_path, monkeypatch, harm):
    monkeypatch.setenv("DEAP_ASP_CACHE", str(tmp_path / "cache"))
    first, kept = asp.load(folder), tmp_path / "cache" / "assemblies"
    for entry in kept.iterdir():
        entry.write_bytes(b"cut sh" if harm == "damaged" else pickle.dumps((None, [])))
    if harm == "off":
        monkeypatch.setenv("DEAP_ASP_CACHE", "")
    elif harm == "shared":
        kept.chmod(0o777)
    elif harm == "a file":
        shutil.rmtree(kept)
        kept.touch()
    assert essence(asp.load(folder)) == essence(first)


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_a_saved_problem_has_the_matrices_and_still_declares_force(folder, tmp_path, suffix):
    problem = asp.load(folder)
    asp.save(problem, tmp_path / f"saved{suffix}")
    again = asp.load(tmp_path / f"saved{suffix}")
    result = asp.solve(again)
    assert again.interference.keys() == problem.interference.keys()
    assert (result.cost, result.moves) == (asp.solve(problem).cost, None)
    assert "1 forced step" in result.verdict


def test_a_pickled_result_keeps_its_moves_under_public_names(folder):
    result = asp.solve(asp.load(folder))
    content = pickle.dumps(result)
    assert pickle.loads(content).moves == result.moves
    assert b"deap_asp." not in content


def test_a_sub_assemblys_row_gives_its_tool_and_time(folder, table):
    rows = "id,tool,group,time\nstand,,,1\nshaft,,Spindle,2\nring,,Spindle,3\nspindle,hoist,,40"
    result = asp.solve(asp.load(folder, table=table(rows), times="time"))
    assert {move.id: move.tool for move in result.moves} == {"stand": "hand", "Spindle": "hoist"}
    assert result.cost == 1 + 40 + 1


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("spindle,,-z,,", "whose direction cannot be set"),
        ("spindle,,,stand,", "go in its parts' rows"),
        ("stand-group,hoist,,,", "no step for stand-group"),
    ],
)
def test_what_a_sub_assemblys_row_cannot_say_is_refused(folder, table, row, cause):
    rows = f"id,tool,direction,predecessors,group\nshaft,,,,spindle\nring,,,,spindle\n{row}"
    with pytest.raises(asp.InputError, match=cause):
        asp.load(folder, table=table(rows))


def test_the_workbenchs_table_as_written_corrects_nothing(tmp_path):
    problem = asp.load(EXAMPLE, workbench=True)
    save_parts_table(problem, tmp_path / "parts.csv")
    corrected = asp.load(EXAMPLE, workbench=True, table=tmp_path / "parts.csv")
    assert corrected.cost(problem.assembly.order) == problem.cost(problem.assembly.order)


def test_the_table_says_what_holds_a_part(folder, table):
    fittings = asp.load(
        folder, workbench=True, table=table("id,joint\nstand,Loose\n")
    ).assembly.fittings
    assert fittings["stand"].joint == "loose"
    with pytest.raises(asp.InputError, match=r"row 2: the joint .glued. is none of loose"):
        asp.load(folder, workbench=True, table=table("id,joint\nshaft,glued\n"))


def test_a_kept_group_can_be_the_base_at_the_workbench(table):
    path = table("id,group\nbearing block:1,left\nbush:1,left\n")
    problem = asp.load(EXAMPLE, table=path, keep=["left"], base="left", workbench=True)
    assert problem.assembly.order[0] == "left"
    assert not problem.assembly.subassemblies.get("left")


def test_every_term_of_the_workbench_can_be_weighed(folder):
    weights = dict.fromkeys(asp.load(folder, workbench=True).weights, 7)
    assert {"step", "side", "below", "leg", "tool", "turn", "subassembly", "hold"} < weights.keys()
    assert asp.load(folder, workbench=True, weights=weights).weights == weights


def test_the_examples_stepped_shaft_is_no_screw():
    problem = asp.load(EXAMPLE)
    assert problem.connectors[problem.genes(["shaft"])[0]].attributes["tool"] == "hand"
