"""Naming the items of a scheme, and giving each its tool and its directions."""

from collections.abc import Sequence

from ..model import Connector, Mode
from ..model.assembly import FORCED, PARTS, TOOL, Part
from ..model.directions import DIRECTION
from .corrections import Corrections
from .planning.items import Item
from .planning.scheme import Scheme
from .recognition import HAND, groups_of
from .sets import members, set_of


class Steps:
    """Gives each item its id, and makes a connector of it with the values of the user's table.

    ``tools`` has each part's tool, which holds unless the table gives another.
    """

    def __init__(self, parts: Sequence[Part], tools: Sequence[str], given: Corrections) -> None:
        self.parts, self._tools, self.given = parts, tools, given
        self.numbers = {part.id: number for number, part in enumerate(parts)}
        self._rows = {label.casefold(): row for label, row in given.rows.items()}
        self._taken = {
            text.casefold() for text in (*(p.id for p in parts), *(g.name for g in given.groups))
        }
        self.columns = dict.fromkeys(name for row in given.rows.values() for name in row.attributes)
        self._drawn = {set_of(own): label for label, own in groups_of(parts).items()}
        self._ids: dict[int, str] = {}

    def id(self, item: Item, scheme: Scheme) -> str:
        """A part's own; a group's as the user or the file names it, or else after its base."""
        if item.name or not item.inner:
            return item.name or self.parts[item.part or 0].id
        if item.parts not in self._ids:
            inner = scheme.inner[item]
            label = self._drawn.get(item.parts) or self.id(inner.items[0], inner)
            while label.casefold() in self._taken:
                label += "-group"
            self._taken.add(label.casefold())
            self._ids[item.parts] = label
        return self._ids[item.parts]

    def connector(
        self,
        item: Item,
        label: str,
        forced: str,
        directions: Sequence[str] = (),
        modes: Sequence[Mode] = (),
    ) -> Connector:
        """The step of an item. Its details keep, in words, what a saved problem would lose."""
        values: dict[str, Sequence[str]] = {n: ["none"] for n in (DIRECTION, TOOL, *self.columns)}
        row = self._rows.get(label.casefold(), Connector(label))
        values[TOOL] = [HAND if item.part is None else self._tools[item.part]]
        values |= {name: row.values(name) for name in row.attributes}
        details = dict(row.details)
        details |= {PARTS: "; ".join(self.part_ids(item.parts))} if item.part is None else {}
        details |= {FORCED: forced} if forced else {}
        values[DIRECTION] = directions or values[DIRECTION]
        return Connector(label, details=details, candidates=values, modes=modes)

    def part_ids(self, parts: int) -> tuple[str, ...]:
        return tuple(self.parts[part].id for part in members(parts))
