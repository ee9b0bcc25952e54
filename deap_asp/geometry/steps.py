"""Naming the units of a scheme, and giving each its tool and its directions."""

from collections import defaultdict
from collections.abc import Sequence

from ..model import Connector
from ..model.assembly import FORCED, PARTS, TOOL, Part
from ..model.directions import DIRECTION
from .corrections import Corrections
from .names import HAND
from .planning.scheme import Scheme
from .planning.units import Unit
from .sets import members


class Steps:
    """``kinds`` has each part's tool, unless the user gives another."""

    def __init__(self, parts: Sequence[Part], kinds: Sequence[str], given: Corrections) -> None:
        self._parts, self._kinds, self._rows = parts, kinds, given.rows
        self._taken = {
            text.casefold() for text in (*(p.id for p in parts), *(g.name for g in given.groups))
        }
        self._columns = dict.fromkeys(
            name for row in given.rows.values() for name in row.attributes
        )
        within: dict[tuple[str, ...], int] = defaultdict(int)
        for number, part in enumerate(parts):
            for depth in range(len(part.within)):
                within[part.within[: depth + 1]] |= 1 << number
        self._drawn = {group: path[-1] for path, group in within.items()}
        self._ids: dict[int, str] = {}

    def id(self, unit: Unit, scheme: Scheme) -> str:
        """A part's own; a group's as the user or the file names it, or else after its base."""
        if unit.name or not unit.inner:
            return unit.name or self._parts[unit.part or 0].id
        if unit.parts not in self._ids:
            inner = scheme.inner[unit]
            label = self._drawn.get(unit.parts) or self.id(inner.units[0], inner)
            while label.casefold() in self._taken:
                label += "-group"
            self._taken.add(label.casefold())
            self._ids[unit.parts] = label
        return self._ids[unit.parts]

    def connector(self, unit: Unit, label: str, directions: list[str], forced: str) -> Connector:
        """The step of a unit. Its details keep, in words, what a saved problem would lose."""
        values: dict[str, Sequence[str]] = {n: ["none"] for n in (DIRECTION, TOOL, *self._columns)}
        if unit.part is None:
            values[TOOL], details = [HAND], {PARTS: "; ".join(self.part_ids(unit.parts))}
        else:
            row = self._rows.get(self._parts[unit.part].id, Connector(label))
            values[TOOL], details = [self._kinds[unit.part]], dict(row.details)
            values |= {name: row.values(name) for name in row.attributes}
        details |= {FORCED: forced} if forced else {}
        return Connector(label, details=details, candidates=values | {DIRECTION: directions})

    def part_ids(self, parts: int) -> tuple[str, ...]:
        return tuple(self._parts[part].id for part in members(parts))
