"""The page's table of what each step of a plan had to choose from and to obey."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from ..model.errors import some_of
from ..model.mode import MODE
from ..model.rules import direction_attribute
from ..plans import Plan
from ..plans.plan import number_text

_MOST_NAMED = 5

#: A column's text, by the step's id.
Column = dict[str, str]


def rule_rows(plan: Plan) -> list[list[str]]:
    """A header and a row for each step, with the rules that are in use; empty if none is."""
    problem = plan.problem
    columns = {
        "picked from": _candidates(plan),
        "needs one in place": _either_or(plan),
        "rests on": _supports(plan),
        "would be in its way": _blockers(plan),
        "travel": _travel(plan),
        "time": {label: number_text(time) for label, time in (problem.times or {}).items()},
    }
    used = {name: column for name, column in columns.items() if any(column.values())}
    rows = [
        [str(number), label, *(column.get(label, "") for column in used.values())]
        for number, label in enumerate(plan.sequence, 1)
    ]
    return [["step", "id", *used], *rows] if used else []


def _candidates(plan: Plan) -> Column:
    column = {}
    for each in plan.problem.connectors:
        choices = dict(each.candidates)
        if each.modes and not plan.problem.assembly:
            beside = {
                n: values for n, values in choices.items() if n not in each.modes[0].attributes
            }
            choices = {MODE: tuple(mode.name for mode in each.modes), **beside}
        column[each.id] = "; ".join(f"{n} {some_of(values, 6)}" for n, values in choices.items())
    return column


def _either_or(plan: Plan) -> Column:
    return _joined_by_step(
        (label, f"({' or '.join(group)})") for group, label in plan.problem.either_or
    )


def _supports(plan: Plan) -> Column:
    """What a step touches, of all that is in place at the time."""
    order = plan.sequence[:: -1 if plan.problem.backwards else 1]
    rank = {label: index for index, label in enumerate(order)}
    pairs = (sorted(pair, key=rank.__getitem__) for pair in plan.problem.contacts or ())
    return _joined_by_step((later, earlier) for earlier, later in pairs)


def _blockers(plan: Plan) -> Column:
    rules, ids = plan.problem.encoding.rules, plan.problem.ids
    if not rules.interference:
        return {}
    column = {}
    for gene, step in zip(plan.problem.genes(plan.sequence), plan.steps, strict=True):
        pairs = rules.in_the_way(step.connector.attributes[direction_attribute(step.connector)])
        column[ids[gene]] = some_of([ids[x] for x in pairs[pairs[:, 0] == gene, 1]], _MOST_NAMED)
    return column


def _travel(plan: Plan) -> Column:
    problem = plan.problem
    if (travel := problem.travel) is None:
        return {}
    moves = pairwise(problem.genes(plan.sequence))
    return {problem.ids[second]: number_text(travel[first, second]) for first, second in moves}


def _joined_by_step(pairs: Iterable[tuple[str, str]]) -> Column:
    lists = defaultdict(list)
    for label, text in pairs:
        lists[label].append(text)
    return {label: some_of(texts, _MOST_NAMED) for label, texts in lists.items()}
