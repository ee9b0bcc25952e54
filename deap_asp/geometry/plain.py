"""From a scheme to a problem with the paper's cost: changes of direction and of tool.

That cost knows nothing of gravity, so the rules of a sensible order are stated as precedence.
"""

from collections.abc import Mapping
from dataclasses import replace

from ..model import Connector, Problem
from ..model.assembly import Findings
from .measuring.compass import Way
from .planning.items import Item
from .planning.planner import Planner
from .planning.scheme import Scheme
from .reasons import why_base
from .statement import Statement
from .steps import Steps


def plain_problem(
    scheme: Scheme, planner: Planner, steps: Steps, name: str, findings: Findings
) -> Problem:
    """The problem, of which the scheme's order is one plan."""
    names = planner.survey.compass.names([way.axis for way in _all_ways(scheme)])
    return _problem(scheme, planner, steps, names, name, findings)


def _problem(
    scheme: Scheme,
    planner: Planner,
    steps: Steps,
    names: Mapping[Way, str],
    name: str,
    findings: Findings,
) -> Problem:
    inner = {
        item: _problem(own, planner, steps, names, steps.id(item, scheme), Findings())
        for item, own in scheme.inner.items()
    }
    stated = Statement(scheme, planner, steps, names, inner)
    rules, ids, ways = stated.rules, stated.ids, stated.rules.ways()

    def step(item: Item) -> Connector:
        directions = [names[way.opposite] for way in ways[item]]
        return steps.connector(item, ids[item], stated.force_text(item), directions)

    axes = [Way(axis, 1) for axis in sorted({way.axis for way in _own_ways(scheme)})]
    return Problem(
        map(step, stated.genes),
        stated.labelled(rules.precedence(stated.given_precedence())),
        name=name,
        either_or=stated.given_either_or(),
        interference={names[way]: stated.labelled(rules.interference(way)) for way in axes},
        contacts=stated.labelled(rules.contacts()),
        assembly=replace(
            stated.assembly(rules.notes(ids.__getitem__), [why_base(scheme, stated.name)]),
            findings=findings,
        ),
    )


def _own_ways(scheme: Scheme) -> list[Way]:
    return [way for item in scheme.items for way in item.exits]


def _all_ways(scheme: Scheme) -> list[Way]:
    return _own_ways(scheme) + [way for inner in scheme.inner.values() for way in _all_ways(inner)]
