"""What is said of a step beside its picture, in a plan that is not for a workbench."""

from collections.abc import Mapping
from typing import NamedTuple

from ...model import Connector
from ...model.assembly import FORCED, Collision, forced_text
from .storyboard import Shot

# The picture and its heading say these already.
_SHOWN_OTHERWISE = {"name", "parts", FORCED}


class Caption(NamedTuple):
    """A step's caption. ``facts`` are names and values, such as the tool's; ``forced`` says what
    is passed through."""

    facts: list[tuple[str, str]]
    forced: str


def caption_of(shot: Shot, connectors: Mapping[str, Connector]) -> Caption:
    """``connectors`` are the plan's steps by id, with the values that it picked."""
    values: dict[str, list[str]] = {}
    for move in shot.entry.moves:
        connector = connectors.get(move.id)
        columns = {**connector.attributes, **connector.details} if connector else {}
        own = {"tool": move.tool, "direction": move.direction}
        for name, value in (own | columns | own).items():
            if value and name not in _SHOWN_OTHERWISE:
                values.setdefault(name, []).append(value)
    facts = [(name, ", ".join(dict.fromkeys(each))) for name, each in values.items()]
    return Caption(facts, forced_text(_collisions(shot)))


def _collisions(shot: Shot) -> list[Collision]:
    """The deepest for each name of the parts that are passed through."""
    names = {body.part.id: body.part.name for body in shot.in_the_way}
    by_name: dict[str, dict[str, float]] = {}
    for against, depth in (each for move in shot.entry.moves for each in move.forced):
        depths = by_name.setdefault(names.get(against, against), {})
        depths[against] = max(depth, depths.get(against, 0))
    return [
        Collision(f"{len(depths)} × " * (len(depths) > 1) + name, max(depths.values()))
        for name, depths in by_name.items()
    ]
