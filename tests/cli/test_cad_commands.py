import json
from pathlib import Path

import pytest

from examples.benchmarks.drawing import box, parts_of, rod, save_as_stl
from tests.geometry import drawn

EXAMPLE = Path(__file__).parents[2] / "examples" / "pulley_bracket.step"


@pytest.fixture
def piston(tmp_path):
    cylinder = box((-40, -40, -60), (40, 40, 20)) - rod(12, -30, 30)
    return save_as_stl(parts_of(drawn.ring_in_groove() | {"cylinder": cylinder}), tmp_path / "in")


def test_the_json_has_boxes_and_moves(run):
    found = json.loads(run("solve", EXAMPLE, "--json").stdout)
    assert [move["id"] for move in found["moves"]] == found["sequence"]
    assert found["parts"].keys() == set(found["sequence"])
    assert found["parts"]["bush:1"]["name"] == "bush"
    screw = next(move for move in found["moves"] if move["id"] == "cap screw M6:1")
    assert (screw["vector"], screw["parts"], screw["forced"]) == ([0, 0, -1], [screw["id"]], [])
    plate = found["parts"]["base plate"]["box"]
    assert plate[1][2] < found["parts"]["pulley"]["box"][0][2]


@pytest.mark.parametrize("sheet", ["plan.csv", "plan.json"])
def test_a_forced_step_shows_at_the_step_in_the_verdict_and_in_the_file(run, piston, sheet):
    *lines, verdict = run("solve", piston, "--output", sheet).stdout.splitlines()
    assert "Sub-assembly shaft-group" in lines
    assert any("ring" in line and "forced 1 deep through shaft" in line for line in lines)
    assert "ring, 1 deep through shaft" in verdict
    assert "1 deep through shaft" in Path(sheet).read_text(encoding="utf-8")


def test_a_target_may_be_a_part_of_a_sub_assembly(run, piston):
    found = json.loads(run("solve", piston, "--reverse", "--target", "Ring", "--json").stdout)
    assert [move["id"] for move in found["moves"][0]["moves"]] == ["ring"]


def test_a_new_table_goes_back_in(run):
    assert run("new", "parts.csv", "--from", EXAMPLE).exit_code == 0
    table = Path("parts.csv")
    table.write_bytes(table.read_bytes().replace(b"pulley,hand", b"pulley,press"))
    assert "press" in run("solve", EXAMPLE, "--table", table).stdout
    assert "is an input" in run("solve", EXAMPLE, "--table", table, "--output", table).stderr
    assert "this with --table" in run("solve", table).stderr
    assert run("new", "other.csv", "--from", "stapler").exit_code == 2


def test_check_lists_parts_overlaps_open_meshes_and_loose_parts(run, tmp_path):
    shapes = drawn.screw_in_tapped_hole() | {"tag": box((30, 0, 0), (34, 4, 1))}
    shapes["peg"] = drawn.open_mesh()["peg"]
    shapes["peg"].vertices[:] += (0, 0, 20)
    lines = run("check", save_as_stl(parts_of(shapes), tmp_path / "in")).stdout.splitlines()
    assert "  block and screw, 0.5 deep" in lines
    assert lines[lines.index("Open meshes: 1") + 1] == "  peg"
    assert lines[lines.index("Loose parts: 1") + 1] == "  tag, nearest to block"
    assert any(line.split()[:2] == ["cover", "1"] for line in lines)


def test_trials_and_trade_offs_declare_forced_steps(run, piston):
    algorithms = ["--algorithm", "auto", "--algorithm", "immune", "--generations", 2]
    trials = run("trials", piston, *algorithms, "--trials", 2, "--out", "runs")
    assert trials.exit_code == 0
    assert "has 1 forced step: ring, 1 deep through shaft" in trials.stdout
    run("report", "runs", "--output", "runs.html")
    assert "has 1 forced step" in Path("runs.html").read_text(encoding="utf-8")
    assert "has 1 forced step: ring" in run("pareto", piston, "--generations", 2).stdout


def test_a_part_that_the_steps_done_shut_out_is_named(run, tmp_path):
    shapes = {
        "cup": box((0, 0, 0), (20, 20, 20)) - box((5, 5, 5), (15, 15, 21)),
        "die": box((5, 5, 5), (15, 15, 15)),
        "lid": box((0, 0, 20), (20, 20, 22)),
    }
    refused = run("solve", save_as_stl(parts_of(shapes), tmp_path / "in"), "--done", "cup,lid")
    assert refused.exit_code == 2
    assert "die can no longer go in, with " in refused.stderr


def test_a_step_done_within_a_sub_assembly_points_to_it(run, piston):
    refused = run("solve", piston, "--done", "cylinder,ring")
    assert "--done: ring goes in with the sub-assembly shaft-group" in refused.stderr


def test_a_row_of_the_table_without_an_id_is_named(run, piston):
    Path("parts.csv").write_text("id,tool\nring,pliers\n,press\n")
    assert "row 3: the id is empty" in run("solve", piston, "--table", "parts.csv").stderr


def test_a_part_drawn_twice_gets_a_warning_on_every_run(run, piston):
    (piston / "ring copy.stl").write_bytes((piston / "ring.stl").read_bytes())
    for _ in range(2):
        assert "equal parts lie in the same place" in run("check", piston).stderr


def test_a_checked_sequence_declares_its_forced_steps(run, piston):
    verdict = run("check", piston, "--sequence", "cylinder,shaft-group").stdout.splitlines()[-1]
    assert "feasible" in verdict
    assert "1 forced step: ring" in verdict
