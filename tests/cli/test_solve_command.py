import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import deap_asp as asp


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, check=True, **options
    )


def test_the_plan_marks_each_change(run):
    outcome = run("solve", "stapler", "--seed", 1)
    lines = [" ".join(line.split()) for line in outcome.stdout.splitlines()]
    assert outcome.exit_code == 0
    assert "2 C2 Spring MD * -x T1 1" in lines
    assert "Changes (*): 1 of combination, 5 of direction, 1 of tool" in lines


def test_json_is_one_object_with_the_promised_fields(run):
    plan = json.loads(
        run(
            "solve", "stapler", "--algorithm", "immune", "--generations", 50, "--seed", 1, "--json"
        ).stdout
    )
    assert plan.pop("sequence")[:5] == ["C6", "C2", "C4", "C3", "C5"]
    assert plan.pop("seconds") >= 0
    assert (
        plan.items()
        >= {
            "format": 1,
            "problem": "stapler",
            "algorithm": "immune",
            "seed": 1,
            "cost": 7,
            "similarity": 17 / 3,
            "changes": {"combination": 1, "direction": 5, "tool": 1},
            "lower_bound": None,
            "optimal": False,
            "stopped_by": "generations",
            "generations": 50,
            "alternatives": [],
        }.items()
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["no-such-file.csv"], "no-such-file.csv"),
        (["stapler", "--threshold", "0.5"], "no use for threshold"),
        (["stapler", "--weight", "tool=-1"], "tool"),
        (["stapler", "--time-limit", "soon"], "--time-limit"),
    ],
)
def test_a_mistake_gets_a_message_and_exit_code_2(run, arguments, cause):
    outcome = run("solve", *arguments, "--json")
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert cause in outcome.stderr


def test_ctrl_c_prints_the_best_plan_and_exits_with_130(run, monkeypatch):
    monkeypatch.setattr(
        "deap_asp.solver.run.Run.stop", lambda run, _: setattr(run, "stopped_by", "interrupt")
    )
    outcome = run("solve", "stapler", "--algorithm", "immune", "--time-limit", 0, "--json")
    assert (outcome.exit_code, len(json.loads(outcome.stdout)["sequence"])) == (130, 9)


def test_check_scores_a_sequence_or_lists_what_it_breaks(run):
    assert "9 connectors, 9 precedence pairs" in run("check", "stapler").stdout
    good = run("check", "stapler", "--sequence", "C6,C2,C4,C3,C5,C0,C1,C7,C8")
    assert (good.exit_code, "Cost 7" in good.stdout) == (0, True)
    bad = run("check", "stapler", "--sequence", "C3,C2,C0,C1,C4,C8,C5,C6,C7")
    assert (bad.exit_code, bad.stdout.count("must come before")) == (1, 4)


def test_help_imports_nothing_heavy():
    imported = python("-X", "importtime", "-m", "deap_asp", "solve", "--help").stderr
    assert not {"numpy", "numba", "rich"} & {line.split()[-1] for line in imported.splitlines()}


def test_kernels_work_where_no_cache_can_be_written(tmp_path):
    package = shutil.copytree(
        Path(asp.__file__).parent,
        tmp_path / "deap_asp",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    # A file in a folder's place stops even root from writing there.
    for module in list(package.rglob("__init__.py")):
        blocked = module.with_name("__pycache__")
        blocked.touch()
    environment = {
        **os.environ,
        "HOME": str(blocked),
        "XDG_CACHE_HOME": str(blocked),
        "NUMBA_CACHE_DIR": "",
    }
    outcome = python(
        "-m",
        "deap_asp",
        "solve",
        "stapler",
        "--algorithm",
        "immune",
        "--generations",
        "300",
        cwd=tmp_path,
        env=environment,
    )
    assert "Compiling" in outcome.stderr
    assert "Cost" in outcome.stdout
    assert not list(tmp_path.rglob("*.kernel"))
