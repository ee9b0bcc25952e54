"""A scheme in the terms of a problem: its steps' ids, its directions' names and its geometry."""

from collections.abc import Iterable, Mapping

from ..model import Problem
from ..model.assembly import FORCED, Assembly, Collision, forced_text
from ..model.errors import some_of
from .measuring.compass import Way
from .planning.constraints import Constraints, Pair
from .planning.items import Item
from .planning.planner import Planner
from .planning.scheme import Scheme
from .reasons import reasons_for
from .sets import members
from .steps import Steps


class Statement:
    """What every problem made from one scheme says alike, whichever cost it has.

    ``inner`` has the problems of the scheme's sub-assemblies, and ``names`` its ways' names.
    """

    def __init__(
        self,
        scheme: Scheme,
        planner: Planner,
        steps: Steps,
        names: Mapping[Way, str],
        inner: Mapping[Item, Problem],
    ) -> None:
        self.scheme, self.steps, self.names, self._inner = scheme, steps, names, inner
        self.rules, self._compass = Constraints(scheme, planner), planner.survey.compass
        self.ids = {item: steps.id(item, scheme) for item in scheme.items}
        #: The items in the order of their genes, which is that of the file.
        self.genes = sorted(scheme.items, key=lambda item: item.parts & -item.parts)
        self.forced = {
            self.ids[item]: tuple(
                Collision(steps.parts[part].id, depth)
                for part, depth in self.rules.collisions(item)
            )
            for item in scheme.items
            if item.passes
        }

    def labelled(self, pairs: Iterable[Pair]) -> list[tuple[str, str]]:
        """Pairs of items as distinct pairs of ids."""
        return list(dict.fromkeys((self.ids[one], self.ids[other]) for one, other in pairs))

    def given_precedence(self) -> list[Pair]:
        """The user's pairs."""
        pairs = self.steps.given.precedence
        return list(self.rules.items.between((self._part(a), self._part(b)) for a, b in pairs))

    def given_either_or(self) -> list[tuple[list[str], str]]:
        """The user's either-or groups."""
        given = self.steps.given.either_or
        groups = [(list(map(self._part, group)), self._part(label)) for group, label in given]
        return [
            ([self.ids[item] for item in group], self.ids[owner])
            for group, owner in self.rules.either_or(groups)
        ]

    def _part(self, label: str) -> int:
        return self.steps.numbers[label]

    def force_text(self, item: Item) -> str:
        """What a step is forced through, and which steps of its own plan are."""
        inner = self._inner[item].connectors if item in self._inner else ()
        within = [each.id for each in inner if FORCED in each.details]
        own = forced_text(self.forced.get(self.ids[item], ()))
        return ", and ".join(filter(None, [own, f"within, at {some_of(within, 2)}" * bool(within)]))

    def assembly(self, notes: Iterable[str], reasons: Iterable[str]) -> Assembly:
        """The geometry, with the scheme's order. ``reasons`` come before the scheme's own."""
        parts, ids, vector = self.steps.parts, self.ids, self._compass.vector
        return Assembly(
            {parts[part].id: parts[part] for part in members(self.rules.items.parts)},
            steps={ids[item]: self.steps.part_ids(item.parts) for item in self.scheme.items},
            order=tuple(ids.values()),
            vectors={name: tuple(vector(way).tolist()) for way, name in self.names.items()},
            forced=self.forced,
            subassemblies={ids[item]: problem for item, problem in self._inner.items()},
            notes=tuple(notes),
            reasons=(*reasons, *reasons_for(self.scheme, self.name, self.forced)),
        )

    def name(self, item: Item) -> str:
        """The id of any item that the scheme knows of."""
        return self.steps.id(item, self.scheme)
