"""The contest's tables. Each function returns a header and rows."""

from statistics import fmean

from contest import OURS, QUOTED, SOLVERS, THREADED, Entry
from rivals import RIVALS

SETS = {
    "Products": lambda path: path.parent.name == "connectors",
    "TSPLIB": lambda path: path.parent.name == "tsplib",
    "SOPLIB, 15 to 60% precedence": lambda path: path.match("R.*.[136][05].sop"),
    "SOPLIB R.\\*.1000.1": lambda path: path.match("R.*.1000.1.sop"),
    "SOPLIB R.\\*.100.1": lambda path: path.match("R.*.100.1.sop"),
}
_HARD = ("arcus2-111-mixed", "bartholdi-148-mixed", "mukherjee-94-mixed", "scholl-297-")
HARD_PRODUCTS = {
    "The hardest products of up to 297 connectors": lambda path: path.stem.startswith(_HARD),
    "The products of 1,000 connectors": lambda path: path.match("*-1000-*.csv"),
}


def overview(entries: list[Entry]) -> list[list]:
    rows = [["Set", "Solver", "At best known", "Mean gap", "Proved", "No answer"]]
    for title, belongs in SETS.items():
        members = [entry for entry in entries if belongs(entry.path)]
        title = f"**{title}** ({len(members)})"
        for solver in [*OURS, *QUOTED, *RIVALS]:
            if all(solver in entry.runs for entry in members):
                rows.append([title, solver, *_scores(members, solver)])
                title = ""
    return rows


def headline(entries: list[Entry]) -> list[list]:
    """The README's table: each set beside the rival whose mean gap on it is least."""
    rows = [["Instances", "At best known", "Proved", "Mean gap", "Best rival", "Its mean gap"]]
    for title, belongs in SETS.items():
        members = [entry for entry in entries if belongs(entry.path)]
        rivals = [name for name in [*QUOTED, *RIVALS] if all(name in e.runs for e in members)]
        rival = min(rivals, key=lambda name: float(_scores(members, name)[1].rstrip("%")))
        at_best, gap, proved, _ = _scores(members, "auto")
        _, its_gap, _, unanswered = _scores(members, rival)
        its_gap += f" (no answer on {unanswered})" * bool(unanswered)
        rows.append([f"{title} ({len(members)})", at_best, proved or 0, gap, rival, its_gap])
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
    shown = ["auto", "beam alone", "clones alone", *QUOTED, *RIVALS]
    solvers = [solver for solver in shown if any(solver in entry.runs for entry in entries)]
    rows = [["Product", "Best known", *solvers]]
    for entry in entries:
        if SETS["Products"](entry.path):
            costs = [_short(_mean_cost(entry, solver)) for solver in solvers]
            rows.append([entry.path.stem, entry.best_known, *costs])
    return rows


def losses(entries: list[Entry]) -> list[list]:
    rows = [["Instance", "Best known", "auto, by seed", "Best rival", "Its cost"]]
    for entry in entries:
        costs = [(_mean_cost(entry, name), name) for name in [*QUOTED, *RIVALS]]
        cost, rival = min(pair for pair in costs if pair[0] is not None)
        if cost < _mean_cost(entry, "auto"):
            ours = ", ".join(_short(run["cost"]) for run in entry.runs["auto"])
            rows.append([entry.path.stem, entry.best_known, ours, rival, _short(cost)])
    return rows if rows[1:] else [*rows, [f"None of the {len(entries)}", "", "", "", ""]]


def records(entries: list[Entry]) -> list[list]:
    rows = [["Instance", "Best known", "Kept sequence"]]
    for entry in entries:
        if cost := entry.record:
            rows.append([entry.path.stem, entry.best_known, cost])
    return rows


def overruns(entries: list[Entry]) -> list[list]:
    rows = [["Solver", "Time limit", "Runs", "Longest"]]
    for solver in ("auto", THREADED, "auto, 1 s"):
        seconds = [run["seconds"] for entry in entries for run in entry.runs.get(solver, [])]
        limit = OURS[solver]["time_limit"]
        if seconds:
            rows.append([solver, f"{limit} s", len(seconds), f"{max(seconds):.2f} s"])
    return rows


def gaps(entries: list[Entry]) -> list[list]:
    rows = [["Set", "Proved, 1 thread", "Reported gap", "Proved, 2 threads", "Reported gap"]]
    for title, belongs in (SETS | HARD_PRODUCTS).items():
        members = [entry for entry in entries if belongs(entry.path)]
        rows.append([f"{title} ({len(members)})"])
        for solver in ("auto", THREADED):
            runs = [run for entry in members for run in entry.runs[solver]]
            rows[-1] += [_short(fmean(run["optimal"] for run in runs) * len(members)), _gap(runs)]
    return rows


def unproved(entries: list[Entry]) -> list[list]:
    rows = [["Instance", "Least known cost", "Cost", "Bound", "Reported gap"]]
    for entry in entries:
        runs = entry.runs[THREADED]
        if not all(run["optimal"] for run in runs):
            means = [_short(fmean(run[name] for run in runs)) for name in ("cost", "lower_bound")]
            rows.append([entry.path.stem, _short(entry.least_cost), *means, _gap(runs)])
    return rows


def measured(entries: list[Entry]) -> list[list]:
    rows = [["Solver", "Runs", "Measured on", "Bounds", "Of those, above a known cost"]]
    least = [entry.least_cost for entry in entries]
    for solver in SOLVERS:
        by_entry = [entry.runs.get(solver, []) for entry in entries]
        dates = [run["date"] for runs in by_entry for run in runs]
        excesses = [
            run["lower_bound"] > cost
            for runs, cost in zip(by_entry, least, strict=True)
            for run in runs
            if run["lower_bound"] is not None
        ]
        checks = [len(excesses), sum(excesses)] if excesses else ["", ""]
        rows.append([solver, len(dates), ", ".join(sorted(set(dates))), *checks])
    return rows


def _gap(runs: list[dict]) -> str:
    return f"{fmean(1 - run['lower_bound'] / run['cost'] for run in runs):.1%}"


def _mean_cost(entry: Entry, solver: str) -> float | None:
    costs = [run["cost"] for run in entry.runs.get(solver, [])]
    return None if not costs or None in costs else fmean(costs)


def _short(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f}".removesuffix(".0")


TABLES = (overview, products, losses, records, overruns, gaps, unproved, measured)
