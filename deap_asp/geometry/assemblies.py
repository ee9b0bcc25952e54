"""From parts and their survey to a problem."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..model import NoPlanError, Problem
from ..model.assembly import Findings, Part
from ..model.directions import DIRECTION, direction_vector
from ..model.errors import some_of
from .corrections import Corrections
from .measuring.survey import Survey
from .planning.fasteners import ways_of_fastener
from .planning.items import Item, joined
from .planning.planner import Planner
from .planning.remedies import Deadlock
from .planning.scheme import Scheme
from .problems import Statement
from .sets import members


def problem_of(parts: Sequence[Part], survey: Survey, given: Corrections, name: str) -> Problem:
    """A step for each part or group, with the rules that keep a plan free of collisions."""
    ids, planner = [part.id for part in parts], Planner(survey)
    base = ids.index(given.base) if given.base else None
    scheme = planner.scheme(_items(parts, survey, Corrections(groups=given.groups)), base)
    if _restricts(given):
        # Of each either-or group, the scheme keeps the branch that geometry favours.
        place = {ids[part]: index for index, part in enumerate(scheme.parts)}
        branches = [(min(group, key=place.__getitem__), label) for group, label in given.either_or]
        items = _items(parts, survey, replace(given, precedence=[*given.precedence, *branches]))
        free, planner = scheme, Planner(survey)
        try:
            scheme = planner.scheme(items, base)
        except Deadlock as deadlock:
            raise _no_plan(parts, deadlock.parts, "cannot go in after the base") from None
        _refuse_more_force(parts, scheme, free)
    return Statement(scheme, planner, parts, given).problem(scheme, name, _findings(parts, planner))


def _items(parts: Sequence[Part], survey: Survey, given: Corrections) -> list[Item]:
    numbers = {part.id: number for number, part in enumerate(parts)}
    waits = [0] * len(parts)
    for before, after in given.precedence:
        waits[numbers[before]] |= 1 << numbers[after]
    items = {}
    for number, part in enumerate(parts):
        row, allowed = given.rows.get(part.id), None
        if row and DIRECTION in row.attributes:
            vectors = map(direction_vector, row.values(DIRECTION))
            allowed = [survey.compass.way(-np.array(vector)) for vector in vectors]
        size = float(survey.arrangement.sizes[number])
        axial = ways_of_fastener(number, survey)
        items[part.id] = Item(1 << number, size, waits[number], allowed=allowed, axial=axial)
    for group in given.groups:
        item = joined([items.pop(label) for label in group.parts], group.name, group.reason)
        items[group.parts[0]] = replace(item, inner=()) if group.kept else item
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
