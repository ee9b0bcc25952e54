"""After ``deap-asp compile``, no kernel is left to compile."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
# It runs in a process of its own, where every kernel in use was got ready by the command.
PROGRAM = """
import sys
from importlib import import_module
from pathlib import Path
import deap_asp as asp
from deap_asp.cli import main
from deap_asp.kernels.compiling.dispatch import Kernel
from tests import naive, naive_modes
from tests.geometry import drawn

main(["compile"], standalone_mode=False)

files = [path for path in Path("deap_asp").rglob("*.py") if "kernels" not in path.parts]
callers = [".".join(p.with_suffix("").parts) for p in files if b".kernels." in p.read_bytes()]
values = [value for name in callers for value in vars(import_module(name)).values()]
missed = {each.__name__ for each in values if isinstance(each, Kernel) and not each.signatures}

usual = Kernel._compile_for_args
def noting(kernel, *arguments):
    missed.add(kernel.__name__)
    return usual(kernel, *arguments)
Kernel._compile_for_args = noting

matrices = {axis: f"examples/caster/{axis}.csv" for axis in "xz"}
caster = asp.load("examples/caster/parts.csv", interference=matrices)
product = asp.random_product(90, seed=3, density=0.7, clustering=0)
choices = product.replace(either_or=[(["C0", "C1"], "C59")])
travel = caster.replace(travel=naive.matrix_problem(8, density=0).cost_matrix())
bench = drawn.workbench_from(drawn.screw_in_tapped_hole())
for problem in product, naive.matrix_problem(60, density=0.03), choices:
    asp.solve(problem, generations=2, seed=1, threads=1)
for problem in asp.load("stapler"), caster, travel, naive_modes.case(1, 6).problem(), bench:
    for algorithm in "auto", "immune", "memetic":
        asp.solve(problem, algorithm, generations=1, seed=1)
    asp.solve(problem, reverse=True)
    asp.repair(problem)(list.copy)(list(range(len(problem)))[::-1])
asp.solve(caster, alternatives=1, generations=1)
asp.solve(caster, reverse=True, target=["wheel"])
asp.pareto(caster, generations=1)
drawn.problem_from(drawn.open_mesh())
asp.save_report(asp.solve(bench), sys.argv[1])
print("Missed:", *sorted(missed))
"""


def test_nothing_is_compiled_after_it(tmp_path):
    line = [sys.executable, "-c", PROGRAM, tmp_path / "plan.html"]
    done = subprocess.run(line, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    said, missed = done.stdout.splitlines()
    assert said.startswith("The compiled kernels are in")
    assert missed == "Missed:"


def test_it_says_so_if_there_is_nowhere_to_write(tmp_path):
    (blocked := tmp_path / "file").touch()
    line = [sys.executable, "-m", "deap_asp", "compile"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(blocked)}
    done = subprocess.run(line, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert f"{blocked / 'deap_asp'} cannot be written" in done.stderr
