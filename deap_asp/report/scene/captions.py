"""What is said of a step, beside its picture."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...model import Connector
from ..wording import listed
from .storyboard import Shot

# The picture and its heading say these already.
_SHOWN_OTHERWISE = {"name", "parts"}


class Caption(NamedTuple):
    """``facts`` are names and values, such as the tool; ``forced`` is what is passed through."""

    facts: list[tuple[str, str]]
    forced: str


def caption_of(shot: Shot, connectors: Mapping[str, Connector]) -> Caption:
    """``connectors`` are the plan's steps by id, with the values that it picked."""
    values: dict[str, list[str]] = {}
    for move in shot.moves:
        connector = connectors.get(move.id)
        columns = {**connector.attributes, **connector.details} if connector else {}
        own = {"tool": move.tool, "direction": move.direction}
        for name, value in (own | columns | own).items():
            if value and name not in _SHOWN_OTHERWISE:
                values.setdefault(name, []).append(value)
    facts = [(name, ", ".join(dict.fromkeys(each))) for name, each in values.items()]
    return Caption(facts, _forced_text(each for move in shot.moves for each in move.forced))


def _forced_text(collisions: Iterable[tuple[str, float]]) -> str:
    deepest: dict[str, float] = {}
    for against, depth in collisions:
        deepest[against] = max(depth, deepest.get(against, 0))
    texts = [f"{against} ({depth:.3g} mm deep)" for against, depth in deepest.items()]
    return listed(texts) if texts else ""
