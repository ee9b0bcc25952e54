import deap_asp as asp
from deap_asp.report.rule_table import rule_rows
from deap_asp.report.terminal import result_lines

IDS = ["base", "shaft", "lid"]
PROBLEM = asp.Problem(
    [
        asp.Connector("base", {"tool": "hand"}),
        asp.Connector("shaft", candidates={"tool": ["<press>", "hand"]}),
        asp.Connector("lid", {"tool": "key"}),
    ],
    either_or=[(["base", "shaft"], "lid")],
    interference={"+z": [("base", "shaft"), ("base", "lid"), ("shaft", "lid")]},
    contacts=[("base", "shaft"), ("lid", "base")],
    travel=[[0, 2, 9], [9, 0, 3], [9, 9, 0]],
    times=[5, 6, 7.5],
)


def columns(plan):
    return {name: list(cells) for name, *cells in zip(*rule_rows(plan), strict=True)}


def test_each_step_has_its_rules():
    table = columns(asp.Plan(PROBLEM, IDS))
    assert table["picked from"][1].startswith("tool <press>, hand; direction")
    assert table["needs one in place"] == ["", "", "(base or shaft)"]
    assert table["rests on"] == ["", "base", "base"]
    assert table["would be in its way"] == ["shaft, lid", "lid", ""]
    assert (table["travel"], table["time"]) == (["", "2", "3"], ["5", "6", "7.5"])


def test_a_disassembly_has_the_same_rules_from_its_end():
    result = asp.solve(PROBLEM.replace(precedence=[IDS[:2], IDS[1:]]), reverse=True)
    table = columns(result)
    assert table["rests on"] == ["base", "base", ""]
    assert table["would be in its way"] == ["", "lid", "shaft, lid"]


def test_a_plain_product_has_none(stapler):
    assert rule_rows(asp.solve(stapler)) == []


def test_the_page_has_the_picked_values_and_the_rules(tmp_path):
    asp.save_report(asp.solve(PROBLEM), tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert "<u>hand</u>" in page
    assert "tool &lt;press&gt;, hand" in page


def test_every_output_names_the_mode_picked(tmp_path):
    modes = [asp.Mode("slowly", {"tool": "mallet"}, 12), asp.Mode("at once", {"tool": "press"}, 5)]
    steps = [asp.Connector("base", {"tool": "hand"}), asp.Connector("pin", modes=modes)]
    result = asp.solve(asp.Problem(steps, [("base", "pin")]))
    assert columns(result)["picked from"] == ["", "mode slowly, at once"]
    assert "Picked from candidates: mode at 1 step" in result_lines(result)
    assert any(line.split()[:4] == ["2", "pin", "at", "once"] for line in result_lines(result))
    asp.save_report(result, tmp_path / "plan.html")
    assert ">at once</td>" in (tmp_path / "plan.html").read_text("utf-8")
