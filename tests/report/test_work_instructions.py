"""A workbench plan in the terminal and in sheets, and what is said of the drawing."""

import csv

import openpyxl
import pytest
from click import unstyle

import deap_asp as asp
from deap_asp.report.terminal import assembly_lines, result_lines
from tests.report.scene.made_up_bench import planned


@pytest.fixture(scope="module")
def result():
    return planned()


@pytest.mark.parametrize("columns", [50, 120])
def test_the_terminal_wraps_the_instructions_to_its_width(result, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    lines = list(map(unstyle, result_lines(result)))
    steps = lines[lines.index("Main assembly") : lines.index("", lines.index("Main assembly"))]
    assert columns - 20 < max(map(len, steps)) <= columns
    text = " ".join(" ".join(lines).split())
    assert "Tools: 2.5 mm hex key, 8 mm spanner Fasteners: 2 × M3×20 screw, 2 × M3 nut" in text
    assert "turn Turn the work over" in text
    assert "[Teil 1, Teil 2]" in text


def test_sheets_have_a_row_a_step_and_still_read_back(result, tmp_path):
    for path in (tmp_path / "plan.csv", tmp_path / "plan.xlsx"):
        asp.save_plan(result, path)
        assert asp.load_sequence(path, result.problem) == result.sequence
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert rows[1]["joint"] == "bonded"
    assert rows[6]["instruction"].startswith("Turn the work over")
    assert rows[7]["instruction"].startswith("Fit one M3 nut from above")
    assert rows[8]["built from"].endswith("Press-fit one tyre from above.")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [row[1] for row in book["Instructions"].values][1:4] == ["A1", "A2", "1"]
    assert (2, "M3×20 screw") in [row[:2] for row in book["Parts list"].values]


def test_a_plain_plan_names_overlaps_and_guesses_but_no_threads():
    lines = result_lines(planned(at_a_bench=False))
    assert "Parts overlap in the drawing: can and deck, 2.5 deep." in lines
    (line,) = (line for line in lines if "bought in: motor" in line)
    assert all(flag in line for flag in ("--keep", "--split", "--workbench"))


def test_check_lists_each_guess_with_how_to_overrule_it(result):
    line = "  motor looks like a bought-in <motor>; to overrule: --split motor"
    assert line in assembly_lines(result.problem)
