"""Statistics over trials."""

import math
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, combinations
from typing import Any

from ..plans.plan import force_sentence, plain_number
from .trial import Trial

SIGNIFICANCE = 0.05
# One step's cost is a sum too, of its changes, travel and time.
_SPARE_TERMS = 16

#: One problem's trials, by algorithm.
Groups = dict[str, list[Trial]]


def grouped(trials: Iterable[Trial]) -> dict[str, Groups]:
    """The trials by problem and algorithm."""
    groups: dict[str, Groups] = defaultdict(lambda: defaultdict(list))
    for trial in trials:
        groups[trial.problem.name][trial.algorithm].append(trial)
    return {problem: dict(by_algorithm) for problem, by_algorithm in groups.items()}


def summary_rows(trials: Iterable[Trial]) -> list[dict[str, Any]]:
    """A row for each problem and algorithm."""
    rows = []
    for by_algorithm in grouped(trials).values():
        costs = _costs(by_algorithm)
        best = min(map(min, costs.values()))
        rows += [_summary(group, costs[label], best) for label, group in by_algorithm.items()]
    return rows


def best_trial(by_algorithm: Groups) -> Trial:
    """One of the cheapest on a problem; a proved one, if there is one."""
    pairs = zip(chain(*_costs(by_algorithm).values()), chain(*by_algorithm.values()), strict=True)
    return min(pairs, key=lambda pair: (pair[0], not pair[1].optimal))[1]


def force_sentences(trials: Iterable[Trial]) -> list[str]:
    """For each problem that has forced steps, those of its best trial."""
    forced = {name: force_sentence(best_trial(each)) for name, each in grouped(trials).items()}
    return [f"The best plan for {name} has {text}" for name, text in forced.items() if text]


def leaders(by_algorithm: Groups) -> tuple[list[str], float]:
    """The algorithms with the least mean cost on a problem, and that mean."""
    means = {label: statistics.fmean(costs) for label, costs in _costs(by_algorithm).items()}
    least, steps = min(means.values()), _steps(by_algorithm)
    return [label for label, mean in means.items() if _are_tied(mean, least, steps)], least


def _costs(by_algorithm: Groups) -> dict[str, list[float]]:
    """One problem's costs. Of those that differ only by rounding, the least stands for all."""
    ordered = sorted({trial.cost for trial in chain(*by_algorithm.values())})
    standing, least, steps = {}, ordered[0], _steps(by_algorithm)
    for cost in ordered:
        least = standing[cost] = least if _are_tied(cost, least, steps) else cost
    return {label: [standing[t.cost] for t in group] for label, group in by_algorithm.items()}


def _steps(by_algorithm: Groups) -> int:
    return len(next(iter(by_algorithm.values()))[0].sequence)


def _are_tied(first: float, second: float, steps: int) -> bool:
    """Each term of a sum may move its last bit. Sums of whole numbers are exact."""
    if all(isinstance(plain_number(cost), int) for cost in (first, second)):
        return first == second
    return math.isclose(first, second, rel_tol=(steps + _SPARE_TERMS) * sys.float_info.epsilon)


def _summary(trials: list[Trial], costs: list[float], best_of_all: float) -> dict[str, Any]:
    similarities = [value for trial in trials if (value := trial.similarity) is not None]
    return {
        "problem": trials[0].problem.name,
        "algorithm": trials[0].algorithm,
        "trials": len(trials),
        "mean": float(statistics.mean(costs)),
        "best": plain_number(min(costs)),
        "worst": plain_number(max(costs)),
        "std": statistics.stdev(costs) if len(costs) > 1 else None,
        "mean_similarity": statistics.fmean(similarities) if similarities else None,
        "best_similarity": max(similarities, default=None),
        "mean_seconds": statistics.fmean(trial.seconds for trial in trials),
        "mean_evaluations": statistics.fmean(trial.evaluations for trial in trials),
        "reached_best": costs.count(best_of_all),
        "proved": sum(trial.optimal for trial in trials),
    }


def comparison_rows(trials: Iterable[Trial]) -> list[dict[str, Any]]:
    """A two-sided Mann-Whitney U test for each pair of algorithms on each problem."""
    rows: list[dict[str, Any]] = [
        {"problem": problem, "first": first, "second": second} | _rank_test(firsts, seconds)
        for problem, by_algorithm in grouped(trials).items()
        for (first, firsts), (second, seconds) in combinations(_costs(by_algorithm).items(), 2)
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
