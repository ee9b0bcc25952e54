"""Workers take on the user's program as multiprocessing's spawn does."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SCRIPT = """
import argparse, os, sys
import deap_asp as asp
{imports}

parser = argparse.ArgumentParser()
parser.add_argument("word")
parser.add_argument("size", type=int)
GIVEN = parser.parse_args()

def mine(problem, seed):
    seen = GIVEN.word, GIVEN.size, helper.VALUE, os.path.basename(os.getcwd()), sys.flags.optimize
    if (*seen, problem.name) != ("a b;$c", 9, 7, "here", 1, "renamed"):
        raise ValueError(seen)
    return range(GIVEN.size)

if __name__ == "__main__":
    print(len(asp.run_trials({{"renamed": "stapler"}}, mine, trials=2, workers=1)))
"""
STRAY = "raise SystemExit('a stray module was run')"


def run(folder, *words, path=()):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [ROOT, *path]))}
    command = [sys.executable, "-O", *words, "a b;$c", "9"]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert (done.stdout, done.returncode) == ("2\n", 0), done.stderr


@pytest.fixture
def package(tmp_path):
    for name in ("here", "study"):
        (tmp_path / name).mkdir()
    (tmp_path / "study" / "helper.py").write_text("VALUE = 7")
    return tmp_path / "study"


def test_a_script_has_its_arguments_and_neighbours_but_no_stray_modules(package, tmp_path):
    (package / "run.py").write_text(SCRIPT.format(imports="import helper"))
    for name in ("random", "statistics", "json", "scoop", "helper"):
        (tmp_path / "here" / f"{name}.py").write_text(STRAY)
    run(tmp_path / "here", "../study/run.py")


@pytest.mark.parametrize(("file", "module"), [("run.py", "study.run"), ("__main__.py", "study")])
def test_a_module_has_its_relative_imports(package, tmp_path, file, module):
    (package / file).write_text(SCRIPT.format(imports="from . import helper"))
    run(tmp_path / "here", "-m", module, path=[tmp_path])
