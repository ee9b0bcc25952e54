"""A plain plan, scored by the workbench's model: its own order and moves, at the best sides."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

import deap_asp as asp
from deap_asp.geometry.planning.items import Item
from deap_asp.geometry.sets import members, set_of
from deap_asp.geometry.tolerances import UPRIGHT
from deap_asp.geometry.workbench import SECONDS, Bench


@dataclass
class Score:
    """A plan's estimated seconds, and how many pieces are held after each of its steps."""

    seconds: float
    held: list[int]


def scored(moves: Sequence[asp.Move], bench: Bench) -> Score:
    """What the plan forces in counts as pressed, as it does at the workbench."""
    numbers = {part.id: number for number, part in enumerate(bench.parts)}
    bench.count_as_held(
        Item(set_of(map(numbers.get, move.parts)), 0.0, passes=1 << numbers[collision.against])
        for top in moves
        for move in top.with_inner()
        for collision in move.forced
    )
    return _scored(moves, bench, numbers)


def _scored(moves: Sequence[asp.Move], bench: Bench, numbers: dict[str, int]) -> Score:
    """Sub-assemblies are included. What falls off one on its way in is not held against it."""
    steps = [set_of(numbers[label] for label in move.parts) for move in moves]
    sizes = bench.survey.arrangement.sizes
    items = [Item(step, sizes[list(members(step))].max()) for step in steps]
    largest = bench.bases(items)[0]
    unsteadiness, has_larger_base = bench.unsteadiness(largest, sum(steps)), largest is not items[0]
    connectors = []
    for index, move in enumerate(moves):
        forced = bool(move.forced) + _is_cramped(steps[index], sum(steps[:index]), bench)
        modes = []
        for side, up in bench.sides.items():
            # The base is simply put down.
            rise = np.dot(move.vector, up) if index else -1
            terms = {"step": 1, "forced": forced, "unsteady": unsteadiness[side]}
            terms |= {"base": not index and has_larger_base}
            terms |= {"side": abs(rise) <= UPRIGHT, "below": rise > UPRIGHT}
            seconds = sum(SECONDS[term] * float(count) for term, count in terms.items())
            modes.append(asp.Mode(side, {"up": side}, seconds))
        fastener = len(move.parts) == 1 and bench.parts[numbers[move.parts[0]]].fastener
        tool = (fastener and fastener.tool) or "hand"
        connectors.append(asp.Connector(move.id, {"tool": tool}, modes=modes))
    gravity = bench.statics.gravity(steps, bench.sides)
    problem = asp.Problem(connectors, weights={"tool": SECONDS["tool"]}, gravity=gravity)
    score = Score(
        problem.cost(problem.ids), [len(each.after) for each in problem.held(problem.ids)]
    )
    for inner in (_scored(move.moves, bench, numbers) for move in moves if move.moves):
        score.seconds += SECONDS["subassembly"] + inner.seconds
        score.held += inner.held
    return score


def _is_cramped(step: int, earlier: int, bench: Bench) -> bool:
    """Whether the step tightens a screw for which the parts in place leave its tools no room."""
    for joint in bench.survey.hardware.joints:
        ends = [] if joint.anchor is None else [joint.screw, joint.anchor]
        is_tightened = step & set_of(ends) and not set_of(ends) & ~(earlier | step)
        rooms = (bench.rooms.get(end, [0]) for end in ends)
        if (
            is_tightened
            and step.bit_count() == 1
            and any(all(r & earlier for r in own) for own in rooms)
        ):
            return True
    return False
