"""Running every solver on the reference instances, and checking what each returns."""

import csv
import json
import multiprocessing
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import instances
from rich.progress import track
from rivals import RIVALS

import deap_asp as asp

SECONDS, SEEDS = 10, (1, 2, 3)
OURS = {
    "auto": {"time_limit": SECONDS},
    "auto, 1 s": {"time_limit": 1},
    "beam alone": {"algorithm": "exact", "time_limit": SECONDS},
    "clones alone": {"time_limit": SECONDS},
    "the paper's immune": {"algorithm": "immune"},
}
ON_EVERY_SET = ("auto", "beam alone", "clones alone")
QUOTED = {"LKH-3": "lkh3", "EACS": "eacs"}
RECORDS = Path(__file__).with_name("records")


class Run(NamedTuple):
    solver: str
    path: Path
    seed: int
    folder: Path

    @property
    def file(self) -> Path:
        return self.folder / self.solver / f"{self.path.stem}-{self.seed}.json"


@dataclass
class Entry:
    """An instance, and the runs on it by solver. A run's cost is None if it gave no answer."""

    path: Path
    best_known: int
    runs: dict[str, list[dict]]


def hold(data: Path, folder: Path, jobs: int) -> list[Entry]:
    """Make the runs that ``folder`` lacks, and return them all."""
    entries, runs = {}, []
    for row in csv.DictReader((data / "reference.csv").read_text().splitlines()):
        is_product = row["set"] == "connectors"
        path = data / row["set"] / f"{row['instance']}.{'csv' if is_product else 'sop'}"
        quoted = {name: [{"cost": float(row[key] or 0) or None}] for name, key in QUOTED.items()}
        entries[path] = Entry(path, int(row["best_known"]), quoted)
        for solver in [*OURS, *RIVALS] if is_product else ON_EVERY_SET:
            seeds = SEEDS if solver.startswith("auto") else SEEDS[:1]
            runs += [Run(solver, path, seed, folder) for seed in seeds]

    missing = sorted(run for run in runs if not run.file.exists())
    # CP-SAT uses every core, so nothing runs beside it.
    for is_alone in (False, True):
        batch = [run for run in missing if (run.solver == "CP-SAT") == is_alone]
        with multiprocessing.get_context("spawn").Pool(1 if is_alone else jobs) as pool:
            list(track(pool.imap_unordered(_make, batch), "Searching", len(batch)))

    for run in runs:
        entries[run.path].runs.setdefault(run.solver, []).append(json.loads(run.file.read_text()))
    for entry in entries.values():
        _check_bounds(entry)
        _keep_record(entry)
    return list(entries.values())


def _make(run: Run) -> None:
    instance = instances.read(run.path)
    if run.solver in RIVALS:
        order, is_proved = RIVALS[run.solver](instance, SECONDS, run.seed)
        outcome = {"sequence": order and [instance.ids[at] for at in order], "optimal": is_proved}
    else:
        outcome = _solved(run).to_dict()
    cost = outcome["sequence"] and instance.checked_cost(outcome["sequence"])
    if outcome.setdefault("cost", cost) != cost:
        raise ValueError(f"{run.file} claims {outcome['cost']}, but costs {cost}")
    run.file.parent.mkdir(parents=True, exist_ok=True)
    run.file.write_text(json.dumps(outcome))


def _solved(run: Run) -> asp.Result:
    with ExitStack() as stack:
        if run.solver == "clones alone":
            stack.enter_context(patch("deap_asp.solver.lanes.Lanes.accept"))
            stack.enter_context(patch("deap_asp.solver.lanes.Turn.step", _skip))
        return asp.solve(asp.load(run.path), seed=run.seed, threads=1, **OURS[run.solver])


def _skip(turn: object) -> None:
    turn.work_left = 0


def _check_bounds(entry: Entry) -> None:
    runs = [run for group in entry.runs.values() for run in group if run["cost"] is not None]
    least = min(entry.best_known, *(run["cost"] for run in runs))
    if any((run.get("lower_bound") or 0) > least for run in runs):
        raise ValueError(f"{entry.path.stem}: a lower bound exceeds the known cost {least}")


def _keep_record(entry: Entry) -> None:
    """Save a sequence that beats both the best known cost and the one saved before."""
    best = min((run for name in OURS for run in entry.runs.get(name, [])), key=lambda r: r["cost"])
    file, to_beat = RECORDS / f"{entry.path.stem}.txt", entry.best_known
    if file.exists():
        to_beat = instances.read(entry.path).checked_cost(file.read_text().split())
    if best["cost"] < to_beat:
        RECORDS.mkdir(exist_ok=True)
        file.write_text(" ".join(best["sequence"]) + "\n")
