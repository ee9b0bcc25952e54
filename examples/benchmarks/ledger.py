"""``runs.csv``: the latest outcome of each run, so that some solvers can be rerun alone."""

import csv
from pathlib import Path

FILE = Path(__file__).with_name("runs.csv")
_KEY = ("solver", "instance", "seed")
_NUMBERS = ("cost", "lower_bound", "optimal", "seconds")


def read() -> list[dict]:
    return [
        row | {name: float(row[name]) if row[name] else None for name in _NUMBERS}
        for row in _rows()
    ]


def enter(run: dict) -> None:
    """Add a run, in place of any earlier one of its solver, instance and seed."""
    row = {name: str(run[name]) for name in (*_KEY, "date")}
    row |= {
        name: "" if run.get(name) is None else f"{round(run[name], 2):.12g}" for name in _NUMBERS
    }
    rows = {tuple(each[name] for name in _KEY): each for each in [*_rows(), row]}
    with FILE.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, row, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows[key] for key in sorted(rows))


def _rows() -> list[dict]:
    return list(csv.DictReader(FILE.read_text("utf-8").splitlines())) if FILE.exists() else []
