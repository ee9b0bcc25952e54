"""Every command on products with choices."""

import csv
import json
import math
from pathlib import Path

import openpyxl
import pytest

import deap_asp as asp
from tests.naive_choices import case

CLAMP = """id,tool,direction,predecessors
base,Hand,-z,
left,Hand or Press,+x or -z,base
right,Press,-x,base
pin,Press or Driver,-x,left or right
"""
#: Pulling along +z: the lid is in the way of the ball, and both are in the way of the cup.
STACK = ",cup,ball,lid\ncup,0,1,1\nball,0,0,1\nlid,0,0,0\n"


@pytest.fixture
def run(run):
    Path("clamp.csv").write_text(CLAMP)
    Path("stack.csv").write_text("id,direction\ncup,-z\nball,-z\nlid,-z\n")
    Path("up.csv").write_text(STACK)
    return run


def words(text):
    return " ".join(text.replace("*", "").split())


def test_the_terminal_and_the_sheet_show_the_values_picked(run):
    shown = run("solve", "clamp.csv", "--done", "base,left", "--output", "plan.csv").stdout
    assert "pin -x Press" in words(shown)
    assert "Picked from candidates: direction at 1 step, tool at 2 steps" in shown
    rows = {
        row["id"]: row
        for row in csv.DictReader(Path("plan.csv").read_text("utf-8-sig").splitlines())
    }
    assert [rows["pin"][name] for name in ("tool", "picked", "predecessors")] == [
        *("Press", "tool", "(left or right)")
    ]


def test_alternatives_and_trade_offs_show_their_own_picks(run):
    shown = run("solve", "clamp.csv", "--alternatives", 1, "--output", "plan.xlsx").stdout
    assert "pin (Press)" in shown.partition("Alternatives:")[2]
    column = openpyxl.load_workbook("plan.xlsx")["Alternatives"]["B"]
    assert "pin (Press)" in [cell.value for cell in column]
    assert "pin (Press)" in run("pareto", "clamp.csv", "--generations", 1).stdout


def test_check_describes_the_rules_and_counts_each_candidate(run):
    shown = run("check", "clamp.csv").stdout
    assert "4 connectors, 2 precedence pairs, 1 either-or group" in shown
    assert "tool: Driver (1), Hand (2), Press (3); a choice at 2 connectors" in shown
    assert "A plan exists" in shown
    assert "interference along +z" in run("check", "stack.csv", "--interference", "z=up.csv").stdout


@pytest.mark.parametrize("command", ["check", "solve", "pareto", "trials --out runs"])
def test_a_lock_is_named_with_exit_code_2(run, command):
    Path("up.csv").write_text(STACK.replace("lid,0,0,0", "lid,0,1,0"))
    outcome = run(*command.split(), "stack.csv", "--interference", "z=up.csv")
    assert (outcome.exit_code, "ball, lid lock each other" in outcome.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        ("clamp.csv --sequence base,pin,left,right", "left or right must come before pin"),
        ("clamp.csv --sequence left,right,pin,base --reverse", "left or right must come after pin"),
        ("clamp.csv --sequence base,pin --target pin", "left or right must come before pin"),
        ("clamp.csv --sequence base,left --target pin", "must hold each target"),
        (
            "stack.csv --interference z=up.csv --sequence cup,lid,ball",
            "ball cannot go in: it is blocked along -z by lid",
        ),
        (
            "stack.csv --interference z=up.csv --sequence ball --reverse --target ball",
            "ball cannot come out: it is blocked along +z by lid",
        ),
        ("stack.csv --interference z=up.csv --sequence ball --target ball", "dead end"),
    ],
)
def test_check_says_which_rule_an_order_breaks(run, arguments, fault):
    outcome = run("check", *arguments.split())
    assert (outcome.exit_code, fault in outcome.stdout) == (1, True)


def test_check_scores_a_way_to_a_target_and_no_more(run):
    shown = run("check", "clamp.csv", "--target", "pin", "--sequence", "base,right,pin,left").stdout
    assert "Step 3 reaches the target" in shown
    assert "feasible. Cost 2." in shown


def test_a_target_alone_is_said_to_be_a_part_of_the_assembly(run):
    assert (
        "Only the steps needed to reach pin" in run("solve", "clamp.csv", "--target", "pin").stdout
    )


@pytest.mark.parametrize("kind", ["travel", "matrix"])
def test_costs_without_attributes_are_shown(run, kind):
    costs = [[0, 1, math.inf], [5, 0, 1], [5, 5, 0]]
    product = asp.Problem(map(asp.Connector, "012"), travel=costs, weights={"travel": 1 / 12})
    asp.save(product if kind == "travel" else asp.Problem.from_matrix(costs), "bare.json")
    shown = run("solve", "bare.json", "--output", "a.xlsx", "--report", "a.html").stdout
    assert "1 forbidden move" in shown
    assert ("Counting travel (weight 1/12)" in shown) == (kind == "travel")
    assert (
        "2 must not come right after 0" in run("check", "bare.json", "--sequence", "0,2,1").stdout
    )


@pytest.mark.parametrize("seed", range(24))
def test_a_saved_plan_of_any_mix_of_rules_checks_at_its_cost(run, seed):
    made, job = case(seed, size=5), ["--reverse"] * (seed % 2) + ["--target", "1"] * (seed % 3 == 0)
    asp.save(made.problem(), "mix.json")
    plan = ["plan.csv", "plan.xlsx", "plan.json", "plan.csv"][seed % 4]
    page = ["--report", "plan.html"] * (seed % 8 == 3)
    solved = run("solve", "mix.json", *job, *page, "--alternatives", 2, "--output", plan, "--json")
    if made.best("--reverse" in job)[0] == math.inf:
        assert solved.exit_code == run("check", "mix.json", *job).exit_code == 2
        return
    result = json.loads(solved.stdout)
    checked = run("check", "mix.json", *job, "--sequence", plan)
    assert f"feasible. Cost {result['cost']:.12g}." in checked.stdout
    again = json.loads(run("solve", "mix.json", *job, "--start-from", plan, "--json").stdout)
    assert again["start"]["cost"] == pytest.approx(result["cost"])


def test_an_alternative_way_to_a_target_is_more_than_a_needless_step(run):
    found = json.loads(
        run(*["solve", "clamp.csv", "--target", "pin", "--alternatives", "5", "--json"]).stdout
    )
    ways = sorted(plan["sequence"] for plan in [found, *found["alternatives"]])
    assert ways == [["base", "left", "pin"], ["base", "right", "pin"]]


def test_steps_done_may_be_a_dead_end(run):
    outcome = run("solve", "stack.csv", "--interference", "z=up.csv", "--done", "lid")
    assert (outcome.exit_code, "stack: after the steps done, no plan" in outcome.stderr) == (
        2,
        True,
    )


@pytest.mark.parametrize("name", ["ways.csv", "ways.xlsx"])
def test_a_new_table_of_modes_is_solved(run, name):
    assert run("new", name, "--modes").exit_code == 0
    found = json.loads(run("solve", name, "--times", "time", "--angle", "90=2", "--json").stdout)
    assert (found["format"], found["cost"], found["chosen"]["bush"]["mode"]) == (3, 25, "press")
