"""From a scheme to an ordinary problem with choices."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..model import Connector, Problem
from ..model.assembly import FORCED, Assembly, Collision, Findings, Part, forced_text
from ..model.errors import some_of
from .corrections import Corrections
from .measuring.compass import Way
from .planning.constraints import Constraints, Pair
from .planning.items import Item, parts_of
from .planning.planner import Planner
from .planning.scheme import Scheme
from .reasons import reasons_for
from .sets import members
from .steps import Steps

_NOTHING = Findings()


class Statement:
    """Turns a scheme, and those of its sub-assemblies, into problems."""

    def __init__(
        self, scheme: Scheme, planner: Planner, parts: Sequence[Part], given: Corrections
    ) -> None:
        self._planner, self._parts, compass = planner, parts, planner.survey.compass
        self._steps = Steps(parts, planner.survey.kinds, given)
        self._names = compass.names([way.axis for way in _all_ways(scheme)])
        self._vectors = {n: tuple(compass.vector(way).tolist()) for way, n in self._names.items()}
        number = {part.id: index for index, part in enumerate(parts)}
        self._pairs = [(number[before], number[after]) for before, after in given.precedence]
        self._groups = [([number[e] for e in group], number[i]) for group, i in given.either_or]

    def problem(self, scheme: Scheme, name: str, findings: Findings = _NOTHING) -> Problem:
        """The problem, of which the scheme's order is one plan."""
        rules = Constraints(scheme, self._planner)
        ids = {item: self._steps.id(item, scheme) for item in scheme.items}
        assembly = replace(self._assembly(scheme, rules, ids), findings=findings)

        def labelled(pairs: Iterator[Pair]) -> list[tuple[str, str]]:
            return list(dict.fromkeys((ids[one], ids[other]) for one, other in pairs))

        def step(item: Item) -> Connector:
            directions = [self._names[way.opposite] for way in rules.ways[item]]
            return self._steps.connector(item, ids[item], directions, _force(assembly, ids[item]))

        ways = [Way(axis, 1) for axis in sorted({way.axis for way in _own_ways(scheme)})]
        return Problem(
            map(step, sorted(scheme.items, key=lambda item: item.parts & -item.parts)),
            labelled(rules.precedence(self._pairs)),
            name=name,
            either_or=[([ids[e] for e in g], ids[u]) for g, u in rules.either_or(self._groups)],
            interference={self._names[way]: labelled(rules.interference(way)) for way in ways},
            contacts=labelled(rules.contacts()),
            assembly=assembly,
        )

    def _assembly(self, scheme: Scheme, rules: Constraints, ids: dict[Item, str]) -> Assembly:
        parts = self._parts
        forced = {
            ids[item]: tuple(Collision(parts[p].id, depth) for p, depth in rules.collisions(item))
            for item in scheme.items
            if item.passes
        }
        return Assembly(
            {parts[part].id: parts[part] for part in members(parts_of(scheme.items))},
            steps={ids[item]: self._steps.part_ids(item.parts) for item in scheme.items},
            order=tuple(ids.values()),
            vectors=self._vectors,
            forced=forced,
            subassemblies={ids[u]: self.problem(own, ids[u]) for u, own in scheme.inner.items()},
            notes=tuple(rules.notes(ids.__getitem__)),
            reasons=tuple(reasons_for(scheme, lambda item: self._steps.id(item, scheme), forced)),
        )


def _force(assembly: Assembly, step: str) -> str:
    """What a step is forced through, and which steps of its own plan are."""
    inner = assembly.subassemblies[step].connectors if step in assembly.subassemblies else ()
    within = [each.id for each in inner if FORCED in each.details]
    own = forced_text(assembly.forced.get(step, ()))
    return ", and ".join(filter(None, [own, f"within, at {some_of(within, 2)}" * bool(within)]))


def _own_ways(scheme: Scheme) -> list[Way]:
    return [way for item in scheme.items for way in item.exits]


def _all_ways(scheme: Scheme) -> list[Way]:
    return _own_ways(scheme) + [way for inner in scheme.inner.values() for way in _all_ways(inner)]
