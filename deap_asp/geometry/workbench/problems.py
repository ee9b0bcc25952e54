"""From a scheme to a problem whose cost is estimated seconds.

Only what geometry and the joints demand is a rule here. The base, the order, the moves and the side
up are left to the search.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ...model import Problem
from ...model.assembly import Assembly
from ...model.fittings import Approach, Fitting
from ...model.gravity import Fastening, Gravity
from ...model.mode_costs import HOLD
from ..measuring.compass import FRAME
from ..planning.constraints import Pair
from ..planning.items import Item, parts_of
from ..planning.planner import Planner
from ..planning.scheme import Scheme
from ..statement import Statement
from ..steps import Steps
from .bench import Bench
from .modes import Charges, Modes
from .seconds import CHARGES, SUBASSEMBLY, UNSTEADY
from .tightening import Occasion, Tightening


@dataclass(frozen=True, eq=False)
class Planned:
    """A workbench problem, and the best order that was found for it."""

    problem: Problem
    order: tuple[str, ...]
    cost: float

    @cached_property
    def loose(self) -> dict[str, tuple[str, ...]]:
        """By side up, the steps that fall off the finished work."""
        problem, genes = self.problem, self.problem.genes(self.order)
        assert problem.gravity
        held = {side: problem.gravity.held(genes, genes[0], side) for side in problem.gravity.sides}
        return {side: tuple(problem.labels(each)) for side, each in held.items()}


class WorkbenchStatement:
    """One scheme as a problem. Each sub-assembly's step pays for its ``inner`` plan.

    ``bases`` are the items that may come first.
    """

    def __init__(
        self,
        scheme: Scheme,
        bases: list[Item],
        inner: Mapping[Item, Planned],
        planner: Planner,
        steps: Steps,
        bench: Bench,
    ) -> None:
        self._bases, self._inner, self._bench = bases, inner, bench
        ways = [way for item in scheme.items for way in item.exits]
        ways += [way for item in scheme.items for path in item.paths for way in path.ways]
        names = bench.survey.compass.names([*FRAME, *(way.axis for way in ways)])
        problems = {item: planned.problem for item, planned in inner.items()}
        self._stated = Statement(scheme, planner, steps, names, problems)
        self._alone = [item for item in scheme.items if item.stands_alone]
        own = sum(item.parts for item in scheme.items if not item.stands_alone)
        self._unsteadiness = bench.unsteadiness(bases[0], own)

    def problem(
        self,
        name: str,
        weights: Mapping[str, float],
        order: Sequence[Item],
        comparisons: Sequence[str] = (),
        **of_product: Any,
    ) -> Problem:
        """The problem, of which ``order`` is one plan. ``of_product`` goes into its assembly."""
        stated, ids = self._stated, self._stated.ids
        tightening, modes = Tightening(stated.rules, self._bench), Modes(stated, self._bench)
        connectors, fittings = [], {}
        for item in stated.genes:
            by_side = self._charges_by_side(item)
            listed = list(
                modes.of(item, self._occasions(item, tightening), by_side, not item.stands_alone)
            )
            fittings[ids[item]] = self._fitting(item, {m.name: approach for m, approach in listed})
            own, force = [mode for mode, _ in listed], stated.force_text(item)
            connectors.append(stated.steps.connector(item, ids[item], force, modes=own))

        firsts = [ids[item] for item in self._bases]
        later = [item for item in stated.genes if item not in self._bases]
        pairs = [*stated.given_precedence(), *tightening.precedence, *self._one_after_another()]
        pairs += [(end, g) for g in stated.genes for end in stated.rules.items.holding(g.cheeks)]
        if len(firsts) == 1:
            pairs, later = [*pairs, *((self._bases[0], item) for item in later)], []
        notes = stated.rules.notes_on_gaps(ids.__getitem__)
        return Problem(
            connectors,
            stated.labelled(pairs),
            name=name,
            weights=weights,
            either_or=[*stated.given_either_or(), *((firsts, ids[item]) for item in later)],
            contacts=stated.labelled(stated.rules.contacts()),
            gravity=self._gravity(),
            assembly=replace(
                stated.assembly(notes, [self._why_base(order[0]), *comparisons]),
                order=tuple(ids[item] for item in order),
                fittings=fittings,
                **of_product,
            ),
        )

    def _occasions(self, item: Item, tightening: Tightening) -> list[Occasion]:
        """The largest part pays for being lowered onto a smaller base."""
        occasions, largest = tightening.occasions(item), max(self._bases, key=lambda b: b.size)
        if item is not largest or len(self._bases) == 1:
            return occasions
        first = Occasion(absent=parts_of(self._bases) & ~item.parts)
        later = [occasion._replace(displaces_base=True) for occasion in occasions]
        return [first, *later] if occasions == [Occasion()] else occasions

    def _why_base(self, first: Item) -> str:
        ids = self._stated.ids
        if len(self._bases) == 1:
            return f"The base is {ids[first]}, as no other may be or is substantial enough."
        bases = ", ".join(ids[item] for item in self._bases)
        return f"The search takes its base from {bases}; so far {ids[first]} costs least."

    def _charges_by_side(self, item: Item) -> dict[str, Charges]:
        """A sub-assembly goes in only on the sides on which it holds together best."""
        # One step names every term, so that each can be weighed.
        own = Counter(dict.fromkeys(CHARGES, 0.0) if item is self._bases[0] else {})
        loose = dict.fromkeys(self._bench.sides, 0)
        if planned := self._inner.get(item):
            counts = planned.problem.counts(planned.order)
            own.update({SUBASSEMBLY: 1})
            own.update({term: count for term, count in counts.items() if count})
            if not item.stands_alone:
                loose = {side: len(held) for side, held in planned.loose.items()}
        least = min(loose.values())
        own.update({HOLD: least} if least else {})
        return {
            side: {
                **own,
                UNSTEADY: own[UNSTEADY] + self._unsteadiness[side] * (not item.stands_alone),
            }
            for side, count in loose.items()
            if count == least
        }

    def _fitting(self, item: Item, approaches: dict[str, Approach]) -> Fitting:
        stated, planned = self._stated, self._inner.get(item)
        collisions = stated.forced.get(stated.ids[item])
        return Fitting(
            approaches,
            self._bench.statics.joint(item.parts, stated.rules.items.parts),
            tuple(stated.ids[seat] for seat in stated.rules.items.holding(self._bench.seats(item))),
            self._bench.flexing(item, collisions[0].depth) if collisions else None,
            item.stands_alone,
            planned.loose if planned and not item.stands_alone else {},
        )

    def _one_after_another(self) -> Iterator[Pair]:
        """Products that lie beside the main one follow it."""
        earlier = [item for item in self._stated.genes if not item.stands_alone]
        for item in self._alone:
            yield from ((each, item) for each in earlier)
            earlier = [item]

    def _gravity(self) -> Gravity:
        genes = self._stated.genes
        gravity = self._bench.statics.gravity([item.parts for item in genes], self._bench.sides)
        # What stands alone has a bench of its own, so it stays as the base does.
        pairs = [(genes.index(self._bases[0]), genes.index(item)) for item in self._alone]
        fixed = tuple(Fastening(pair, pair) for pair in pairs)
        return replace(gravity, fastenings=gravity.fastenings + fixed) if fixed else gravity


def assembly_of(problem: Problem) -> Assembly:
    """The geometry, which every problem made here has."""
    assert problem.assembly
    return problem.assembly
