"""Statistics over trials."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import Any

from ..plans.plan import plain_number
from .trial import Trial

SIGNIFICANCE = 0.05


def grouped(trials: Iterable[Trial]) -> dict[str, dict[str, list[Trial]]]:
    """The trials by problem and algorithm."""
    groups: dict[str, dict[str, list[Trial]]] = defaultdict(lambda: defaultdict(list))
    for trial in trials:
        groups[trial.problem.name][trial.algorithm].append(trial)
    return {problem: dict(by_algorithm) for problem, by_algorithm in groups.items()}


def summary_rows(trials: Iterable[Trial]) -> list[dict[str, Any]]:
    """A row for each problem and algorithm."""
    rows = []
    for by_algorithm in grouped(trials).values():
        best = min(trial.cost for group in by_algorithm.values() for trial in group)
        rows += [_summary(group, best) for group in by_algorithm.values()]
    return rows


def _summary(trials: list[Trial], best_of_all: float) -> dict[str, Any]:
    costs = [trial.cost for trial in trials]
    similarities = [value for trial in trials if (value := trial.similarity) is not None]
    return {
        "problem": trials[0].problem.name,
        "algorithm": trials[0].algorithm,
        "trials": len(trials),
        "mean": statistics.fmean(costs),
        "best": plain_number(min(costs)),
        "worst": plain_number(max(costs)),
        "std": statistics.stdev(costs) if len(costs) > 1 else None,
        "mean_similarity": statistics.fmean(similarities) if similarities else None,
        "best_similarity": max(similarities, default=None),
        "mean_seconds": statistics.fmean(trial.seconds for trial in trials),
        "mean_evaluations": statistics.fmean(trial.evaluations for trial in trials),
        "reached_best": sum(math.isclose(cost, best_of_all, rel_tol=1e-12) for cost in costs),
        "proved": sum(trial.optimal for trial in trials),
    }


def comparison_rows(trials: Iterable[Trial]) -> list[dict[str, Any]]:
    """A two-sided Mann-Whitney U test for each pair of algorithms on each problem."""
    rows: list[dict[str, Any]] = [
        {"problem": problem, "first": first, "second": second}
        | _rank_test(*([trial.cost for trial in by_algorithm[name]] for name in (first, second)))
        for problem, by_algorithm in grouped(trials).items()
        for first, second in combinations(by_algorithm, 2)
    ]
    # Holm's correction, over all the tests of the experiment.
    adjusted = 0.0
    for rank, row in enumerate(sorted(rows, key=lambda row: row["p_value"])):
        adjusted = row["p_holm"] = min(1.0, max(adjusted, (len(rows) - rank) * row["p_value"]))
        winner = row["first" if row["first_wins"] > 0.5 else "second"]
        row["better"] = winner if adjusted < SIGNIFICANCE else None
    return rows


def _rank_test(first: list[float], second: list[float]) -> dict[str, Any]:
    if len({*first, *second}) == 1:
        return {"first_wins": 0.5, "p_value": 1.0}
    from scipy.stats import mannwhitneyu  # It takes most of a second to import.

    test = mannwhitneyu(second, first)
    wins = float(test.statistic) / (len(first) * len(second))
    return {"first_wins": wins, "p_value": float(test.pvalue)}
