"""From the example's STEP file to both outputs, by the command."""

from pathlib import Path

import pytest
from click.testing import CliRunner

import deap_asp as asp
from deap_asp.cli import main

EXAMPLE = Path(__file__).parents[3] / "examples" / "pulley_bracket.step"


def test_a_step_file_gives_a_page_and_an_animation(tmp_path, visit, validate):
    pytest.importorskip("OCP")
    path, animation = tmp_path / "plan.html", tmp_path / "plan.glb"
    words = ["solve", EXAMPLE, "--report", path, "--output", animation]
    assert CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False).exit_code == 0
    assert validate(animation.read_bytes())["issues"]["messages"] == []

    page = visit(path, viewport={"width": 640, "height": 640})
    page.wait_for_selector(".viewer:not([hidden])")
    page.keyboard.press("End")
    parts = len(asp.load(EXAMPLE).assembly.parts)
    assert page.locator(".caption .number").inner_text().endswith(str(parts))
    lines = page.locator(".items strong").all_inner_texts()
    assert sum(int(line.split()[0]) for line in lines) == parts > len(lines)


def test_no_animation_is_made_without_geometry(tmp_path, stapler):
    with pytest.raises(asp.InputError, match="stapler has no geometry"):
        asp.save_plan(asp.solve(stapler), tmp_path / "plan.GLB")
    assert not list(tmp_path.iterdir())
