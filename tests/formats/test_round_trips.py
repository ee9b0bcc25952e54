"""What is saved reads back the same or is refused; what is damaged gives our own error."""

import random
import warnings
from contextlib import suppress

import networkx
import numpy as np
import pandas
import pytest

import deap_asp as asp
from tests import naive

ODD = ["a b", "A", "a", "=1+1", "-y", "'-y", "1", "1.0", "01", "x,y", 'q"', "none", "螺钉", "a;b"]


def assert_same(first, second):
    assert (first.ids, first.precedence) == (second.ids, second.precedence)
    assert np.array_equal(first.cost_matrix(), second.cost_matrix())


@pytest.mark.parametrize("make", naive.KINDS.values(), ids=naive.KINDS)
def test_json_holds_any_problem(tmp_path, make):
    asp.save(problem := make(9, 1, 0.3), tmp_path / "x.json")
    again = asp.load(tmp_path / "x.json")
    assert_same(problem, again)
    assert (again.name, again.connectors) == (problem.name, problem.connectors)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_a_table_of_odd_text_reads_back_the_same_or_is_not_written(tmp_path, suffix):
    warnings.simplefilter("ignore")
    rng, written = random.Random(1), 0
    for number in range(60):
        ids = rng.sample(ODD, 3)
        rows = [asp.Connector(i, {"tool": rng.choice(ODD)}, {"name": rng.choice(ODD)}) for i in ids]
        problem = asp.Problem(rows, [(ids[0], ids[2]), (ids[1], ids[2])])
        with suppress(asp.InputError):
            asp.save(problem, tmp_path / f"{number}{suffix}")
        if (tmp_path / f"{number}{suffix}").exists():
            again, written = asp.load(tmp_path / f"{number}{suffix}"), written + 1
            assert_same(problem, again)
            assert [c.details for c in again.connectors] == [c.details for c in rows]
    assert written > 30


def test_an_sop_file_gains_a_start_and_an_end_once(tmp_path, stapler):
    asp.save(stapler, tmp_path / "a.sop")
    first = asp.load(tmp_path / "a.sop")
    asp.save(first, tmp_path / "b.sop")
    assert_same(first, asp.load(tmp_path / "b.sop"))
    assert (len(first), naive.optimum(first)) == (11, 7)
    assert len(naive.sequences(first)) == 13_440


@pytest.mark.parametrize(
    ("options", "name", "cause"),
    [
        ({"weights": {"tool": 2}}, "x.csv", "cannot hold the weight of tool"),
        ({"changeovers": {"tool": {("T1", "T3"): 2}}}, "x.tsv", "cannot hold changeovers"),
        ({"weights": {"tool": 0.5}}, "x.sop", "only whole costs"),
        ({}, "x.doc", "must end in"),
        ({}, "nowhere/x.csv", "folder does not exist"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(tmp_path, options, name, cause):
    with pytest.raises(asp.InputError, match=cause):
        asp.save(asp.load("stapler", **options), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_format_1_stays_readable(write, refusal):
    stored = """{"format": 1, "name": "lid", "precedence": [["A", "B"]], "weights": {"tool": 2.0},
    "connectors": [{"id": "A", "attributes": {"tool": "T1"}, "details": {"name": "Pin"}},
                   {"id": "B", "attributes": {"tool": "T2"}, "details": {}}],
    "changeovers": [{"attribute": "tool", "from": "T1", "to": "T2", "cost": 7.5}]}"""
    assert asp.load(write(stored, "x.json")).cost(["A", "B"]) == 7.5
    assert "upgrade" in refusal(write(stored.replace('"format": 1', '"format": 4'), "x.json"))
    assert "did you mean precedence" in refusal(write(stored.replace("ence", "ance"), "x.json"))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json", ".sop", ".alb"])
def test_a_damaged_file_gives_a_problem_or_our_own_error(tmp_path, stapler, suffix):
    warnings.simplefilter("ignore")
    path, rng, refused = tmp_path / f"x{suffix}", random.Random(2), 0
    if suffix == ".alb":
        tags = "<number of tasks>\n3\n<precedence relations>\n1,3\n<setup times forward>\n1,2:4"
        path.write_text(f"{tags}\n<end>")
    else:
        asp.save(stapler, path)
    whole = path.read_bytes()
    for _ in range(300):
        at, length = rng.randrange(len(whole)), rng.choice([0, 1, 1, 5, 2000])
        scrap = rng.choice([b"", b'"', b",", b"\n", b"-", b"9" * 30, b"[", b"\0", rng.randbytes(2)])
        path.write_bytes(whole[:at] + scrap + whole[at + length :])
        try:
            problem = asp.load(path)
        except asp.InputError:
            refused += 1
        else:
            assert problem.is_feasible(asp.initRandom(list, problem))
    assert refused > 50


def test_a_dataframe_is_read_as_a_table(tmp_path, stapler):
    asp.save(stapler, tmp_path / "x.csv")
    frame = pandas.read_csv(tmp_path / "x.csv")
    for variant in (frame, frame.set_index("id"), frame.set_index("id").rename_axis(None)):
        assert_same(asp.from_dataframe(variant), stapler)
    columns = {"id": [1, 2, 3], "tool": list("ABA"), "predecessors": [None, 1.0, [1, 2]]}
    assert len(asp.from_dataframe(pandas.DataFrame(columns)).precedence) == 3
    with pytest.raises(asp.InputError, match="row 1: the tool is empty"):
        asp.from_dataframe(pandas.DataFrame(columns | {"tool": ["A", np.nan, "A"]}))


def test_a_graph_is_read_with_its_nodes_data(stapler):
    graph = networkx.DiGraph()
    graph.add_nodes_from((each.id, dict(each.attributes)) for each in stapler.connectors)
    graph.add_edges_from(stapler.precedence)
    assert_same(asp.from_networkx(graph), stapler)
    with pytest.raises(asp.InputError, match="directed"):
        asp.from_networkx(graph.to_undirected())
