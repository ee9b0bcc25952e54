"""From parts and their survey to a problem."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ..model import NoPlanError, Problem
from ..model.assembly import Findings, Part
from ..model.directions import DIRECTION, direction_vector
from ..model.errors import some_of
from .corrections import Corrections
from .measuring.compass import Way
from .measuring.paths import PathFinder
from .measuring.survey import Survey
from .plain import plain_problem
from .planning.fasteners import ways_of_fastener
from .planning.items import Item, joined
from .planning.planner import Planner
from .planning.remedies import Deadlock
from .planning.scheme import Scheme
from .sets import members
from .steps import Steps
from .workbench import Bench, Chooser, with_products_apart


def problem_of(parts: Sequence[Part], survey: Survey, given: Corrections, name: str) -> Problem:
    """A step for each part or group, with the rules that keep a plan free of collisions."""
    items, planner = _restricted(parts, survey, given, lambda: Planner(survey))
    scheme = planner.scheme(items, _base(parts, given))
    steps = Steps(parts, survey.kinds, given)
    return plain_problem(scheme, planner, steps, name, _findings(parts, planner))


def workbench_problem_of(
    parts: Sequence[Part],
    survey: Survey,
    given: Corrections,
    name: str,
    weights: Mapping[str, float],
) -> Problem:
    """The same for a person at a workbench. The weights decide its sub-assemblies."""
    bench, finder = Bench(parts, survey, given), PathFinder(survey)
    near = bench.statics.neighbours
    items, planner = _restricted(parts, survey, given, lambda: Planner(survey, finder, near))
    items = with_products_apart(items, bench, _base(parts, given))
    with _explaining_deadlock(parts):
        return Chooser(planner, bench, given, weights).problem(
            items, name, _findings(parts, planner)
        )


def _base(parts: Sequence[Part], given: Corrections) -> int | None:
    return [part.id for part in parts].index(given.base) if given.base else None


def _restricted(
    parts: Sequence[Part], survey: Survey, given: Corrections, new_planner: Callable[[], Planner]
) -> tuple[list[Item], Planner]:
    """The items with the user's order and directions, which are checked, and a planner for them."""
    items, base = _items(parts, survey, Corrections(groups=given.groups)), _base(parts, given)
    if not _restricts(given):
        return items, new_planner()
    # Of each either-or group, the scheme keeps the branch that geometry favours.
    free, planner = new_planner().scheme(items, base), new_planner()
    place = {parts[part].id: index for index, part in enumerate(free.parts)}
    branches = [(min(group, key=place.__getitem__), label) for group, label in given.either_or]
    items = _items(parts, survey, replace(given, precedence=[*given.precedence, *branches]))
    with _explaining_deadlock(parts):
        _refuse_more_force(parts, planner.scheme(items, base), free)
    return items, planner


@contextmanager
def _explaining_deadlock(parts: Sequence[Part]) -> Iterator[None]:
    try:
        yield
    except Deadlock as deadlock:
        raise _no_plan(parts, deadlock.parts, "cannot go in after the base") from None


def _items(parts: Sequence[Part], survey: Survey, given: Corrections) -> list[Item]:
    def allowed(label: str) -> list[Way] | None:
        if not (row := given.rows.get(label)) or DIRECTION not in row.attributes:
            return None
        vectors = map(direction_vector, row.values(DIRECTION))
        return [survey.compass.way(-np.array(vector)) for vector in vectors]

    numbers = {part.id: number for number, part in enumerate(parts)}
    waits = [0] * len(parts)
    for before, after in given.precedence:
        waits[numbers[before]] |= 1 << numbers[after]
    items = {}
    for number, part in enumerate(parts):
        size, axial = float(survey.arrangement.sizes[number]), ways_of_fastener(number, survey)
        items[part.id] = Item(
            1 << number, size, waits[number], allowed=allowed(part.id), axial=axial
        )
    # A unit that is kept whole may lie within a group, and is then known by its first part.
    for group in sorted(given.groups, key=lambda group: not group.kept):
        own = [items.pop(label) for label in group.parts if label in items]
        item = joined(own, group.name, group.reason)
        items[group.parts[0]] = (
            replace(item, inner=(), allowed=allowed(group.name)) if group.kept else item
        )
    return list(items.values())


def _restricts(given: Corrections) -> bool:
    has_directions = any(DIRECTION in row.attributes for row in given.rows.values())
    return bool(has_directions or given.precedence or given.either_or)


def _refuse_more_force(parts: Sequence[Part], scheme: Scheme, free: Scheme) -> None:
    """Force is for what geometry needs. Where only the user's rules need it, they are wrong."""
    needed = {item.parts | item.passes for item in free.forced}
    for item in scheme.forced:
        if not any(each & item.parts and each & item.passes for each in needed):
            others = some_of(parts[part].id for part in members(item.passes))
            raise _no_plan(parts, item.parts, f"would have to pass through {others}")


def _no_plan(parts: Sequence[Part], stuck: int, cause: str) -> NoPlanError:
    ids = tuple(parts[part].id for part in members(stuck))
    error = NoPlanError(
        f"no plan was found with the predecessors and directions given: {some_of(ids)} {cause}"
    )
    error.members, error.proved = ids, False
    return error


def _findings(parts: Sequence[Part], planner: Planner) -> Findings:
    survey, arrangement = planner.survey, planner.survey.arrangement
    pairs = np.array(list(survey.overlaps), int).reshape(-1, 2)
    depths = np.array(list(survey.overlaps.values()))
    order = np.argsort(-depths, kind="stable")
    deep = order[(depths > survey.clearances(pairs))[order]]
    is_open = [not arrangement.shapes[shape].closed for shape in arrangement.shape_of]
    return Findings(
        tuple((parts[pairs[r, 0]].id, parts[pairs[r, 1]].id, float(depths[r])) for r in deep),
        tuple(part.id for part, open_ in zip(parts, is_open, strict=True) if open_),
        tuple((parts[one].id, parts[other].id) for one, other in planner.loose),
    )
