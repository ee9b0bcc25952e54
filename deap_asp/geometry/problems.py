"""From a scheme to an ordinary problem with choices."""

from collections.abc import Iterator, Sequence

from ..model import Problem
from ..model.assembly import Assembly, Collision, Part, forced_text
from .compass import Way
from .corrections import Corrections
from .planner import Planner, Scheme
from .rules import Pair, SchemeRules
from .sets import members
from .steps import Steps
from .units import parts_of


def stated(
    scheme: Scheme, planner: Planner, parts: Sequence[Part], given: Corrections, name: str
) -> Problem:
    """The problem, of which the scheme's order is one plan."""
    steps = Steps(parts, planner.survey.kinds, given)
    directions = planner.survey.compass.names([way.axis for way in _all_ways(scheme)])
    numbers = {part.id: number for number, part in enumerate(parts)}

    def level(scheme: Scheme, name: str) -> Problem:
        rules = SchemeRules(scheme, planner)
        ids = {unit: steps.id(unit, scheme) for unit in scheme.units}

        def labelled(pairs: Iterator[Pair]) -> list[tuple[str, str]]:
            return list(dict.fromkeys((ids[one], ids[other]) for one, other in pairs))

        forced = {
            unit: tuple(Collision(parts[part].id, depth) for part, depth in rules.collisions(unit))
            for unit in scheme.units
            if unit.passes
        }
        connectors = [
            steps.connector(
                unit,
                scheme,
                [directions[way.opposite] for way in rules.ways[unit]],
                forced_text(forced.get(unit, ())),
            )
            for unit in sorted(scheme.units, key=lambda unit: unit.parts & -unit.parts)
        ]
        ways = [Way(axis, 1) for axis in sorted({way.axis for way in _own_ways(scheme)})]
        vectors = {text: planner.survey.compass.vector(way) for way, text in directions.items()}
        assembly = Assembly(
            {parts[part].id: parts[part] for part in members(parts_of(scheme.units))},
            steps={ids[unit]: steps.part_ids(unit.parts) for unit in scheme.units},
            order=tuple(ids.values()),
            vectors={text: tuple(vector.tolist()) for text, vector in vectors.items()},
            forced={ids[unit]: collisions for unit, collisions in forced.items()},
            subassemblies={ids[unit]: level(own, ids[unit]) for unit, own in scheme.inner.items()},
            notes=tuple(rules.notes(ids.__getitem__)),
        )
        groups = [([numbers[e] for e in group], numbers[label]) for group, label in given.either_or]
        return Problem(
            connectors,
            labelled(rules.precedence()),
            name=name,
            either_or=[([ids[e] for e in group], ids[u]) for group, u in rules.either_or(groups)],
            interference={directions[way]: labelled(rules.interference(way)) for way in ways},
            contacts=labelled(rules.contacts()),
            assembly=assembly,
        )

    return level(scheme, name)


def _own_ways(scheme: Scheme) -> list[Way]:
    return [way for unit in scheme.units for way in unit.exits]


def _all_ways(scheme: Scheme) -> list[Way]:
    return _own_ways(scheme) + [way for inner in scheme.inner.values() for way in _all_ways(inner)]
