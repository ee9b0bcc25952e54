"""The contest's tables. Each function returns a header and rows."""

from statistics import fmean

import instances
from contest import ON_EVERY_SET, OURS, QUOTED, RECORDS, Entry
from rivals import RIVALS

SETS = {
    "Products": lambda path: path.parent.name == "connectors",
    "TSPLIB": lambda path: path.parent.name == "tsplib",
    "SOPLIB, 15 to 60% precedence": lambda path: path.match("R.*.[136][05].sop"),
    "SOPLIB R.\\*.1000.1": lambda path: path.match("R.*.1000.1.sop"),
    "SOPLIB R.\\*.100.1": lambda path: path.match("R.*.100.1.sop"),
}


def overview(entries: list[Entry]) -> list[list]:
    rows = [["Set", "Solver", "At best known", "Mean gap", "Proved", "No answer"]]
    for title, belongs in SETS.items():
        members = [entry for entry in entries if belongs(entry.path)]
        title = f"**{title}** ({len(members)})"
        for solver in [*OURS, *QUOTED, *RIVALS]:
            if solver in members[0].runs:
                rows.append([title, solver, *_scores(members, solver)])
                title = ""
    return rows


def _scores(entries: list[Entry], solver: str) -> list[str]:
    """Counts are means over the seeds."""
    runs = [(run, entry.best_known) for entry in entries for run in entry.runs[solver]]
    seeds = len(runs) / len(entries)
    gaps = [run["cost"] / best - 1 for run, best in runs if run["cost"] is not None]
    proved = sum(run.get("optimal", False) for run, _ in runs)
    return [
        _short(sum(gap <= 0 for gap in gaps) / seeds),
        f"{fmean(gaps):.2%}",
        _short(proved / seeds) if proved else "",
        _short((len(runs) - len(gaps)) / seeds) if len(gaps) < len(runs) else "",
    ]


def products(entries: list[Entry]) -> list[list]:
    solvers = [*ON_EVERY_SET, *QUOTED, *RIVALS]
    rows = [["Product", "Best known", "auto's bound", *solvers]]
    for entry in entries:
        if SETS["Products"](entry.path):
            bound = fmean(run["lower_bound"] for run in entry.runs["auto"])
            costs = [_short(_mean_cost(entry, solver)) for solver in solvers]
            rows.append([entry.path.stem, entry.best_known, _short(bound), *costs])
    return rows


def losses(entries: list[Entry]) -> list[list]:
    rows = [["Instance", "Best known", "auto, by seed", "Best rival", "Its cost"]]
    for entry in entries:
        costs = [(_mean_cost(entry, name), name) for name in [*QUOTED, *RIVALS]]
        cost, rival = min(pair for pair in costs if pair[0] is not None)
        if cost < _mean_cost(entry, "auto"):
            ours = ", ".join(_short(run["cost"]) for run in entry.runs["auto"])
            rows.append([entry.path.stem, entry.best_known, ours, rival, _short(cost)])
    return rows


def records(entries: list[Entry]) -> list[list]:
    rows = [["Instance", "Best known", "Kept sequence"]]
    for entry in entries:
        if (file := RECORDS / f"{entry.path.stem}.txt").exists():
            cost = instances.read(entry.path).checked_cost(file.read_text().split())
            rows.append([entry.path.stem, entry.best_known, cost])
    return rows


def overruns(entries: list[Entry]) -> list[list]:
    rows = [["Time limit", "Runs", "Longest"]]
    for solver in ("auto", "auto, 1 s"):
        seconds = [run["seconds"] for entry in entries for run in entry.runs.get(solver, [])]
        rows.append([f"{OURS[solver]['time_limit']} s", len(seconds), f"{max(seconds):.2f} s"])
    return rows


def _mean_cost(entry: Entry, solver: str) -> float | None:
    costs = [run["cost"] for run in entry.runs.get(solver, [])]
    return None if not costs or None in costs else fmean(costs)


def _short(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f}".removesuffix(".0")


TABLES = (overview, products, losses, records, overruns)
