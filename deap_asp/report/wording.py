"""The sentences that the terminal, the sheets and the pages share."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ..model import Problem
from ..model.errors import some_of
from ..model.mode import MODE
from ..model.mode_costs import TURN
from ..model.surcharges import TRAVEL
from ..plans import Front, Plan, Result
from ..plans.plan import number_text, step_labels
from ..trials import Experiment

_STOPS = {
    "proof": "proved in",
    "time": "stopped by the time limit after",
    "generations": "stopped by the generation limit after",
    "memory": "stopped by the memory limit after",
    "interrupt": "interrupted after",
    "function": "returned after",
}
NO_BREAK = "\N{NO-BREAK SPACE}"
_UNBROKEN = re.compile(r"(?<=\d) (?=×|mm\b)|(?<=×) (?=M\d)|(?<=[+-][xyz]) (?=up)")
SUMMARY_HEADER = (
    *("problem", "algorithm", "trials", "mean", "best", "worst", "std"),
    *("at best", "seconds", "evaluations"),
)


def printable(text: str) -> str:
    """Users' text with line breaks and control codes turned into spaces."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(sign) in ("Cc", "Cs") else sign for sign in text)


def unbroken(text: str) -> str:
    """The text with no-break spaces in ``4 ×``, ``2 mm`` and ``-z up``."""
    return _UNBROKEN.sub(NO_BREAK, text)


def counted(count: int, noun: str) -> str:
    """``1 pair``, ``2 pairs``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: list[str]) -> str:
    """``a, b and c``."""
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def size_text(problem: Problem) -> str:
    """``9 connectors, 9 precedence pairs``, and any further rules."""
    rules, travel = problem.encoding.rules, problem.encoding.costs.surcharges.travel
    pairs = len(problem.encoding.graph.pairs)
    if problem.assembly and problem.gravity is not None:
        return f"{counted(len(problem.assembly.parts), 'part')}, planned for a workbench"
    if problem.assembly:
        axes = f"{len(rules.interference)} {'axes' if len(rules.interference) > 1 else 'axis'}"
        return f"{counted(len(problem.assembly.parts), 'part')}, tried along {axes}"
    parts = [counted(len(problem), "connector")]
    if modes := sum(len(each.modes) for each in problem.connectors):
        parts.append(counted(modes, "mode"))
    if pairs or not rules:
        parts.append(counted(pairs, "precedence pair"))
    if rules.either_or:
        parts.append(counted(len(rules.either_or), "either-or group"))
    if rules.contacts is not None:
        parts.append(counted(len(rules.contacts), "contact"))
    if travel is not None and (forbidden := int(np.isinf(travel).sum())):
        parts.append(counted(forbidden, "forbidden move"))
    if rules.interference:
        parts.append(f"interference along {some_of(rules.interference, 6)}")
    return ", ".join(parts)


def costs_text(problem: Problem) -> str:
    """What the cost counts."""
    costs = problem.encoding.costs
    if costs.matrix is not None:
        return "Costs come from a matrix"
    if problem.assembly and problem.gravity is not None:
        weights = (f"{name} {_weight_text(x)}" for name, x in problem.weights.items() if x)
        return f"Counting seconds, with the weights {', '.join(weights)}"
    changes = [
        f"{name} ({'changeover table, else' if name in costs.changeovers else 'weight'} "
        f"{_weight_text(weight)})"
        for name, weight in costs.weights.items()
    ]
    parts = [f"changes of {', '.join(changes)}"] * bool(changes)
    if costs.surcharges.travel is not None:
        parts.append(f"travel (weight {_weight_text(costs.surcharges.travel_weight)})")
    if has_times(problem):
        parts.append("each step's own time")
    parts += [
        f"{name} (weight {_weight_text(weight)})"
        for name, weight in problem.weights.items()
        if name not in (*costs.weights, TRAVEL, TURN)
    ]
    return f"Counting {', plus '.join(parts)}"


def has_times(problem: Problem) -> bool:
    """Whether steps, or their modes, have times of their own that the cost counts."""
    in_modes = any(mode.time for each in problem.connectors for mode in each.modes)
    return in_modes or problem.encoding.costs.surcharges.times is not None


def _weight_text(weight: float) -> str:
    """``1/12`` rather than its decimals."""
    fraction = Fraction(weight).limit_denominator(10_000)
    is_recurring = float(number_text(weight)) != weight == float(fraction)
    return str(fraction) if is_recurring else number_text(weight)


def job_sentences(found: Result | Front) -> list[str]:
    """What was asked for, unless it is a whole assembly."""
    reach = f" to reach {some_of(found.target)}" if found.target else ""
    done = f"Replanned after {counted(len(found.done), 'step')} already done"
    if isinstance(found, Result) and found.start:
        done += "; the current order is counted with those first"
    how = "" if found.problem.assembly else ": precedence reversed, axis directions flipped"
    return [
        *[f"Disassembly{reach}{how}"] * found.reverse,
        *[f"Only the steps needed{reach}"] * bool(reach and not found.reverse),
        *[done] * bool(found.done),
    ]


def picks_text(plan: Plan) -> str:
    """``tool at 3 steps, direction at 1 step``; empty if nothing was picked."""
    # The values of a mode come with it, and are not picked one by one.
    picks = ([MODE] if MODE in values else values for values in plan.chosen.values())
    counts = Counter(name for names in picks for name in names)
    names = filter(counts.get, dict.fromkeys([MODE, *plan.problem.attributes]))
    return ", ".join(f"{name} at {counted(counts[name], 'step')}" for name in names)


def mode_names(plan: Plan) -> list[str]:
    """The mode picked at each step; empty if there are none, or only a workbench's own."""
    names = ["".join(mode.name for mode in step.connector.modes) for step in plan.steps]
    return names if any(names) and not plan.problem.assembly else []


def changes_text(changes: Mapping[str, int]) -> str:
    """``1 of combination, 5 of direction``."""
    return ", ".join(f"{count} of {name}" for name, count in changes.items())


def effort_text(found: Result | Front) -> str:
    """``auto, seed 1, proved in 0.01 s``."""
    algorithm = found.algorithm
    return f"{algorithm}, seed {found.seed}, {_STOPS[found.stopped_by]} {rounded(found.seconds)} s"


def savings_rows(result: Result, start: Plan) -> list[list[str]]:
    """A header, a row for each attribute's changes, and one for the cost."""
    before = [*(start.changes or {}).values(), start.cost]
    after = [*(result.changes or {}).values(), result.cost]
    names = [*(f"{name} changes" for name in result.problem.attributes), "cost"]
    return [
        ["", "current order", "this plan", "saved"],
        *(
            [name, *map(number_text, (old, new, old - new))]
            for name, old, new in zip(names, before, after, strict=True)
        ),
    ]


def plan_rows(plans: list[Plan] | Front) -> list[list[str]]:
    """A header, and for each plan its number, scores and sequence, with the values picked."""
    counts = plans.counts if isinstance(plans, Front) else [plan.changes or {} for plan in plans]
    sequences = list(map(step_labels, plans))
    separator = ", " if any(" " in label for labels in sequences for label in labels) else " "
    return [
        ["plan", "cost", *counts[0], "sequence"],
        *(
            [
                str(number),
                number_text(plan.cost),
                *map(str, counts[number - 1].values()),
                separator.join(labels),
            ]
            for number, (plan, labels) in enumerate(zip(plans, sequences, strict=True), 1)
        ),
    ]


def summary_rows(experiment: Experiment) -> list[list[str]]:
    """A header, and a row for each problem and algorithm."""
    return [
        list(SUMMARY_HEADER),
        *(
            [
                row["problem"],
                row["algorithm"],
                str(row["trials"]),
                rounded(row["mean"]),
                number_text(row["best"]),
                number_text(row["worst"]),
                "" if row["std"] is None else rounded(row["std"]),
                str(row["reached_best"]),
                f"{row['mean_seconds']:.3f}",
                f"{row['mean_evaluations']:,.0f}",
            ]
            for row in experiment.summary
        ),
    ]


def rounded(value: float) -> str:
    """A mean or a time, to two decimals, or to two digits if it is small."""
    return f"{value:.2f}" if value >= 0.1 or not value else f"{value:.2g}"


def comparison_text(row: Mapping[str, Any]) -> str:
    """One rank test's outcome."""
    first, second, better = row["first"], row["second"], row["better"]
    outcome = f"no clear difference between {first} and {second}"
    if better:
        outcome = f"{better} beats {second if better == first else first}"
    return f"{outcome} (p = {row['p_holm']:.2g})"
