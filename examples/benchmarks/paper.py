"""The paper's experiment, beside its published results."""

import runpy
from pathlib import Path

EXAMPLE = Path(__file__).parents[1] / "paper_experiment.py"
ALGORITHMS = ("guided-ga", "memetic", "immune")
# Tables 4 to 6: the mean and the best similarity, and the mean seconds.
PUBLISHED = {
    "stapler, 9": ((5.495, 5.667, 1.6), (5.667, 5.667, 2.5), (5.667, 5.667, 2.5)),
    "fan, 25": ((16.133, 16.667, 2.8), (18.285, 18.333, 4.0), (18.365, 18.667, 3.0)),
    "printer, 91": ((75.595, 76.67, 18.5), (79.096, 80, 26.0), (81.432, 82.33, 19.1)),
}
_CELL = "{:g} / {:g} ({:.1f} s)"


def paper(data, scratch):
    small, large = (data / "connectors" / f"{n}-mixed.csv" for n in ("roszieg-25", "mukherjee-94"))
    experiments = runpy.run_path(str(EXAMPLE))["experiments"](small, large, generations=1500)
    rows = [["Product", "Guided GA", "Memetic", "Immune"]]
    for experiment, (title, published) in zip(experiments, PUBLISHED.items(), strict=True):
        ours = {
            row["algorithm"]: _CELL.format(
                round(row["mean_similarity"], 3),
                round(row["best_similarity"], 3),
                row["mean_seconds"],
            )
            for row in experiment.summary
        }
        rows.append([f"*The paper's {title}*", *(f"*{_CELL.format(*c)}*" for c in published)])
        rows.append([experiment.trials[0].problem.name, *map(ours.get, ALGORITHMS)])
    return rows
