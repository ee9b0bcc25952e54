"""A workbench plan's moves: their legs, the side that is up, and what must be held."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..model import Connector, Problem
from ..model.assembly import Assembly, Leg, Move
from ..model.fittings import Fitting
from ..model.mode_costs import UP
from ..model.picks import Held


def at_workbench(
    problem: Problem,
    moves: Sequence[Move],
    steps: Sequence[Connector],
    modes: Mapping[str, str],
    held: Sequence[Held],
) -> Iterator[Move]:
    """The moves with all that a fitter has to know, from each step's values and its mode."""
    assembly, backwards = problem.assembly or Assembly({}), problem.backwards
    moved: set[str] = set()
    joints = _joints([move.id for move in moves][:: -1 if backwards else 1], assembly.fittings)
    for move, step, (hold, hold_in_turn) in zip(moves, steps, held, strict=True):
        fitting, side = assembly.fittings[move.id], step.attributes[UP]
        legs, tightens, obstacles = fitting.approaches[modes[move.id]]
        in_place = [
            tuple(part for part in own if (part in moved) != backwards) for own in obstacles
        ]
        yield replace(
            move,
            legs=_outwards(legs) if backwards else legs,
            up=assembly.vectors[side],
            hold=(*hold, *fitting.loose.get(side, ())),
            hold_in_turn=hold_in_turn,
            joint=joints[move.id],
            tightens=tightens,
            cramped_by=min(in_place, key=len, default=()),
            flexes=fitting.flexes if move.forced else None,
            stands_alone=fitting.stands_alone,
        )
        moved.update(move.parts)


def _joints(order: Sequence[str], fittings: Mapping[str, Fitting]) -> dict[str, str]:
    """Each step's joint. A bonded part that goes in before its seats is bonded with the first."""
    joints = {step: fittings[step].joint for step in order}
    places = {step: place for place, step in enumerate(order)}
    for step in order:
        first = min((places[seat] for seat in fittings[step].seats if seat in places), default=0)
        if first > places[step]:
            joints[order[first]] = fittings[step].joint
    return joints


def _outwards(legs: Sequence[Leg]) -> tuple[Leg, ...]:
    return tuple(Leg((0.0 - x, 0.0 - y, 0.0 - z), length) for (x, y, z), length in legs[::-1])
