"""Sheets, plots and pages. Users' text stays text in all of them."""

import base64
import csv
import json
import re
from xml.etree import ElementTree

import openpyxl
import pytest
from matplotlib.figure import Figure

import deap_asp as asp
from deap_asp.report.terminal import result_lines
from tests import naive

HOSTILE = ["=1+1", "<script>alert(1)</script>", r"$\frac$", "[bold]_上盖\x1b[2J", "{{ 7 * 7 }}"]


@pytest.fixture(scope="module")
def hostile():
    connectors = [
        asp.Connector(text, {"direction": "-y", r"$\x$": text}, {"name": text, "step": "@A"})
        for text in HOSTILE
    ]
    problem = asp.Problem(connectors, [HOSTILE[:2]], name=HOSTILE[1])
    return asp.solve(problem, alternatives=2, start_from=HOSTILE, done=HOSTILE[:1], seed=1)


def drawn(plot, subject):
    figure = Figure((9, 6), layout="constrained")
    ax = figure.subplots()
    assert plot(subject, ax) is ax
    figure.draw_without_rendering()
    return ax


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx", ".json"])
def test_a_saved_plan_reads_back(tmp_path, stapler, suffix):
    result = asp.solve(stapler, alternatives=2)
    asp.save_plan(result, path := tmp_path / f"plan{suffix}")
    assert asp.load_sequence(path, stapler) == result.sequence
    if suffix == ".json":
        assert json.loads(path.read_text())["steps"][0]["parts"] == "6 5 4"
    else:
        again = asp.load(path)
        assert (again.cost(again.ids), again.connectors[0].attributes["direction"]) == (7, "-y")


def test_a_resorted_plan_keeps_its_steps_and_a_bare_list_its_order(tmp_path, stapler):
    (tmp_path / "a.csv").write_text("step,id\n10,C1\n9,C2\n")
    (tmp_path / "b.txt").write_text("C2, c1\nC0\n")
    with pytest.warns(UserWarning, match="going by the steps"):
        assert asp.load_sequence(tmp_path / "a.csv", stapler) == ["C2", "C1"]
    assert asp.load_sequence(tmp_path / "b.txt", stapler) == ["C2", "C1", "C0"]


def test_no_cell_opens_as_a_formula(tmp_path, hostile):
    asp.save_plan(hostile, tmp_path / "plan.csv")
    asp.save_plan(hostile, tmp_path / "plan.xlsx")
    rows = list(csv.reader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert "step (input)" in rows[0]
    assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert (book["Plan"]["B2"].value, book["Plan"]["D2"].value) == ("=1+1", "-y")
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}


def test_a_failed_write_leaves_the_old_file(tmp_path, hostile, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "plan.csv").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(asp.AspError, match="No space left"):
        asp.save_plan(hostile, path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_the_terminal_gets_no_control_codes_and_a_notebook_no_markup(hostile):
    assert "\x1b[2J" not in "".join(result_lines(hostile))
    assert "[bold]" in "".join(result_lines(hostile))
    assert "&lt;script&gt;" in hostile._repr_html_()
    assert "<script>" not in hostile._repr_html_()


def test_a_page_is_self_contained_and_shows_text_as_text(tmp_path, hostile):
    asp.save_report(hostile, tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "<script" not in page
    assert "{{ 7 * 7 }}" in page
    assert page.index(hostile.verdict) < page.index("Steps for") < page.index("<img")
    assert all(link.startswith("data:") for link in re.findall(r'(?:src|href)="(.*?)"', page))
    pictures = [base64.b64decode(data) for data in re.findall(r'base64,(.*?)"', page)]
    assert len(pictures) == 4
    assert r"$\frac$" in set(ElementTree.fromstring(pictures[0]).itertext())


def test_trials_and_trade_offs_have_pages_too(tmp_path, stapler):
    algorithms = {"<b>": "immune", "_$\\x$": "auto"}
    asp.save_report(asp.run_trials(stapler, algorithms, generations=2), tmp_path / "a.html")
    asp.save_report(asp.pareto(stapler, generations=2), tmp_path / "b.html")
    assert "&lt;b&gt;" in (tmp_path / "a.html").read_text("utf-8")
    assert "Trade-offs for stapler" in (tmp_path / "b.html").read_text("utf-8")


@pytest.mark.parametrize("shape", ["one", "two free", "chain", "no precedence", "matrix"])
def test_every_shape_can_be_drawn(shape):
    result = asp.solve(naive.SHAPES[shape], generations=1)
    for plot in (asp.plot_plan, asp.plot_precedence, asp.plot_similarity, asp.plot_convergence):
        assert drawn(plot, result).has_data()


def test_the_graph_bears_the_step_numbers_and_a_large_one_is_simpler(stapler):
    texts = {each.get_text() for each in drawn(asp.plot_precedence, asp.solve(stapler)).texts}
    assert texts >= {*stapler.ids, *map(str, range(1, 10))}
    assert not drawn(asp.plot_precedence, asp.random_product(1000)).texts


def test_the_matrix_drawn_is_the_papers(stapler):
    image = drawn(asp.plot_similarity, stapler).images[0].get_array()
    assert image.data == pytest.approx(stapler.similarity_matrix())


def test_a_missing_extra_is_one_line(monkeypatch, hostile, tmp_path):
    monkeypatch.setattr("deap_asp.model.extras.find_spec", lambda _: None)
    with pytest.raises(asp.AspError, match=r"^[^\n]*pip install jinja2 matplotlib$"):
        asp.save_report(hostile, tmp_path / "plan.html")


def test_pictures_and_notebooks_show_the_values_picked_and_the_branch_taken():
    connectors = [
        asp.Connector("A", {"tool": "Hand"}),
        asp.Connector("B", {"tool": "Press"}),
        asp.Connector("C", candidates={"tool": ["Saw", "Press"]}),
    ]
    plan = asp.Plan(asp.Problem(connectors, either_or=[(["A", "B"], "C")]), ["B", "C", "A"])
    assert "B C (Press) A" in str(plan)
    assert "Saw" not in plan._repr_html_()
    lanes = [label.get_text() for label in drawn(asp.plot_plan, plan).get_yticklabels()]
    assert lanes == ["Press", "Hand"]
    assert drawn(asp.plot_similarity, plan).images[0].get_array()[1].tolist() == [1, 1, 0]
    arrows = [each for each in drawn(asp.plot_precedence, plan).texts if not each.get_text()]
    assert [arrow.arrow_patch.get_linestyle() != "-" for arrow in arrows] == [True]
