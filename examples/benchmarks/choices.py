"""Measure deap-asp on products with choices, and write the tables of docs/benchmarks-choices.md.

    pip install ".[bench]"
    python examples/benchmarks/choices.py DATA

It takes about four minutes with two jobs. Run nothing else meanwhile.
"""

import csv
import json
import multiprocessing
import os
from pathlib import Path
from typing import NamedTuple

import choices_instances
import click
from choices_rivals import RIVALS
from click.testing import CliRunner
from run import PAGE, publish

import deap_asp as asp
from deap_asp import cli

CHOICES_PAGE = PAGE.with_name("benchmarks-choices.md")
CASES = Path(__file__).with_name("choices_cases.csv")
GRAPHS = ("P47", "P60", "P73", "P133")
SEEDS = (1, 2, 3)


class Outcome(NamedTuple):
    cost: int | None
    is_proved: bool
    bound: float = 0

    def __str__(self) -> str:
        return "none" if self.cost is None else f"{self.cost}{', proved' * self.is_proved}"


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--jobs", default=1, help="Searches at a time; at most one for each idle core.")
@click.option("--seconds", default=10.0, help="Each search's time limit.")
def main(data: Path, jobs: int, seconds: float) -> None:
    """DATA holds choices/."""
    folder = data.resolve() / "choices"
    publish("published", published(folder), CHOICES_PAGE)
    publish("contest", contest(folder, jobs, seconds), CHOICES_PAGE)


def published(folder: Path) -> list[list]:
    """Each real case must be proved at its known optimum."""
    rows = [["Folder", "`deap-asp solve`", "Optimum", "Seconds to the proof"]]
    for case in csv.DictReader(CASES.read_text().splitlines()):
        os.chdir(folder / case["folder"])
        results = []
        for seed in SEEDS:
            words = ["solve", *case["arguments"].split(), "--json", f"--seed={seed}"]
            results.append(found := json.loads(CliRunner().invoke(cli.main, words).stdout))
            if not found["optimal"] or abs(found["cost"] - float(case["optimum"])) > 1e-6:
                raise ValueError(f"{case} is not proved at its optimum: {found}")
        longest = max(result["seconds"] for result in results)
        rows.append([case["folder"], f"`{case['arguments']}`", case["optimum"], f"{longest:.3f}"])
    return rows


def contest(folder: Path, jobs: int, seconds: float) -> list[list]:
    paths = [*folder.glob("loosened/*.csv"), *(folder / f"either-or/{name}.csv" for name in GRAPHS)]
    sizes = {path: len(choices_instances.read(path).ids) for path in paths}
    outcomes = {}
    # CP-SAT uses every core, so nothing runs beside it.
    for solvers, processes in ((["auto", "DIDPPy"], jobs), (["CP-SAT"], 1)):
        runs = [(solver, path, seconds) for solver in solvers for path in paths]
        with multiprocessing.get_context("spawn").Pool(processes) as pool:
            outcomes |= zip(runs, pool.starmap(_outcome, runs, chunksize=1), strict=True)

    rows = [["Product", "Steps", "auto's bound", f"auto, {seconds:g} s", *RIVALS]]
    for path in sorted(paths, key=lambda path: (path.match("either-or/*"), sizes[path])):
        own = [outcomes[solver, path, seconds] for solver in ["auto", *RIVALS]]
        if max(each.bound for each in own) > min(e.cost for e in own if e.cost is not None):
            raise ValueError(f"{path.stem}: a lower bound exceeds a known cost: {own}")
        rows.append([path.stem, f"{sizes[path]:,}", f"{own[0].bound:g}", *own])
    return rows


def _outcome(solver: str, path: Path, seconds: float) -> Outcome:
    instance = choices_instances.read(path)
    if solver in RIVALS:
        steps, is_proved = RIVALS[solver](instance, seconds)
        cost = steps and instance.checked_cost(steps)
        return Outcome(cost, is_proved, cost if is_proved else 0)
    result = asp.solve(asp.load(path), time_limit=seconds, seed=SEEDS[0])
    cost = instance.checked_cost(instance.steps(result.sequence, result.chosen))
    if cost != result.cost:
        raise ValueError(f"{path.stem}: auto claims {result.cost}, but its plan costs {cost}")
    return Outcome(cost, result.optimal, result.lower_bound)


if __name__ == "__main__":
    main()
