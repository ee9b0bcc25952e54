"""Running the solvers on the reference instances, and checking what each returns."""

import csv
import datetime
import json
import multiprocessing
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import instances
import ledger
from rich.progress import track
from rivals import RIVALS

import deap_asp as asp

SECONDS, SEEDS = 10, (1, 2, 3)
THREADED = "auto, 2 threads"
OURS = {
    "auto": {"time_limit": SECONDS},
    THREADED: {"time_limit": SECONDS, "threads": 2},
    "auto, 1 s": {"time_limit": 1},
    "beam alone": {"algorithm": "exact", "time_limit": SECONDS},
    "clones alone": {"time_limit": SECONDS},
    "the paper's immune": {"algorithm": "immune"},
}
SOLVERS = [*OURS, *RIVALS]
ON_EVERY_SET = ("auto", THREADED, "beam alone", "clones alone")
#: Nothing runs beside these, for they use both cores.
ALONE = (THREADED, "CP-SAT")
QUOTED = {"LKH-3": "lkh3", "EACS": "eacs"}
RECORDS = Path(__file__).with_name("records")


class Run(NamedTuple):
    solver: str
    path: Path
    seed: int
    folder: Path
    optimum: float | None  # If an earlier run has proved it.

    @property
    def file(self) -> Path:
        return self.folder / self.solver / f"{self.path.stem}-{self.seed}.json"


@dataclass
class Entry:
    """An instance, and the runs on it by solver. A run's cost is None if it gave no answer."""

    path: Path
    best_known: int
    runs: dict[str, list[dict]]

    @property
    def is_product(self) -> bool:
        return self.path.suffix == ".csv"

    @property
    def own_runs(self) -> list[dict]:
        return [run for solver in OURS for run in self.runs.get(solver, [])]

    @property
    def least_cost(self) -> float:
        """Of the best known one, the kept sequence's and those of all the runs."""
        costs = [run["cost"] for runs in self.runs.values() for run in runs]
        return min(cost for cost in [self.best_known, self.record, *costs] if cost is not None)

    @property
    def record(self) -> int | None:
        """The cost of the kept sequence."""
        file = RECORDS / f"{self.path.stem}.txt"
        sequence = file.read_text().split() if file.exists() else None
        return sequence and instances.read(self.path).checked_cost(sequence)


def entries_of(data: Path) -> list[Entry]:
    """Every instance, with the runs in the ledger. No bound may exceed a known cost."""
    entries = {}
    for row in csv.DictReader((data / "reference.csv").read_text().splitlines()):
        suffix = "csv" if row["set"] == "connectors" else "sop"
        path = data / row["set"] / f"{row['instance']}.{suffix}"
        quoted = {name: [{"cost": float(row[key] or 0) or None}] for name, key in QUOTED.items()}
        entries[path.stem] = Entry(path, int(row["best_known"]), quoted)
    for run in ledger.read():
        entries[run["instance"]].runs.setdefault(run["solver"], []).append(run)
    for name, entry in entries.items():
        least = entry.least_cost
        if any((run["lower_bound"] or 0) > least for run in entry.own_runs):
            raise ValueError(f"{name}: a lower bound exceeds the known cost {least}")
    return list(entries.values())


def hold(entries: list[Entry], solvers: Sequence[str], folder: Path, jobs: int) -> None:
    """Make these solvers' runs, unless ``folder`` has them, and enter each in the ledger."""
    by_path = {entry.path: entry for entry in entries}
    for solver in solvers:
        runs = [run for entry in entries for run in _runs(solver, entry, folder)]
        with multiprocessing.get_context("spawn").Pool(1 if solver in ALONE else jobs) as pool:
            for run in track(pool.imap_unordered(_made, runs), solver, len(runs)):
                outcome = json.loads(run.file.read_text())
                ledger.enter(outcome | {"solver": solver, "instance": run.path.stem})
                _keep_record(by_path[run.path], outcome)


def _runs(solver: str, entry: Entry, folder: Path) -> list[Run]:
    if not (entry.is_product or solver in ON_EVERY_SET):
        return []
    is_repeated = solver == "auto" or (solver.startswith("auto") and entry.is_product)
    optimum = next((run["cost"] for run in entry.own_runs if run["optimal"]), None)
    seeds = SEEDS if is_repeated else SEEDS[:1]
    return [Run(solver, entry.path, seed, folder, optimum) for seed in seeds]


def _made(run: Run) -> Run:
    if run.file.exists():
        return run
    instance = instances.read(run.path)
    if run.solver in RIVALS:
        order, is_proved = RIVALS[run.solver](instance, SECONDS, run.seed)
        outcome = {"sequence": order and [instance.ids[at] for at in order], "optimal": is_proved}
    else:
        outcome = _solved(run)
    cost = outcome["sequence"] and instance.checked_cost(outcome["sequence"])
    if outcome.setdefault("cost", cost) != cost:
        raise ValueError(f"{run.file} claims {outcome['cost']}, but costs {cost}")
    run.file.parent.mkdir(parents=True, exist_ok=True)
    run.file.write_text(
        json.dumps(outcome | {"seed": run.seed, "date": f"{datetime.date.today()}"})
    )
    return run


def _solved(run: Run) -> dict:
    options = {"seed": run.seed, "threads": 1} | OURS[run.solver]
    if run.solver != "clones alone":
        return asp.solve(asp.load(run.path), **options).to_dict()

    def accept_nothing(portfolio, *_):
        # Going on from the optimum would change nothing.
        portfolio._run.raise_bound(run.optimum or 0)

    with ExitStack() as stack:
        stack.enter_context(patch("deap_asp.solver.portfolio.Portfolio.accept", accept_nothing))
        stack.enter_context(patch("deap_asp.solver.portfolio.SearchTask.step", _skip))
        result = asp.solve(asp.load(run.path), **options)
    return result.to_dict() | {"lower_bound": None, "optimal": False}


def _skip(task) -> None:
    task.work_left = 0


def _keep_record(entry: Entry, outcome: dict) -> None:
    """Save a sequence that beats both the best known cost and the one saved before."""
    cost = outcome["cost"]
    if cost is not None and cost < entry.best_known and cost < (entry.record or entry.best_known):
        RECORDS.mkdir(exist_ok=True)
        (RECORDS / f"{entry.path.stem}.txt").write_text(" ".join(outcome["sequence"]) + "\n")
