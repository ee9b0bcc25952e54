"""More ways in for what a plan has to hold, in case those let it go in when it would stay."""

from collections.abc import Iterable
from dataclasses import replace

from ..planning.interlock import Interlock
from ..planning.items import Item
from ..planning.planner import Planner
from ..planning.scheme import Scheme
from ..tolerances import MOST_WIDENED, WIDENED_WAYS


def widened(scheme: Scheme, awkward: Iterable[Item], planner: Planner) -> Scheme | None:
    """The scheme with further exits for these items; None if none is of any use."""
    survey = planner.survey
    interlock = Interlock(scheme.items, scheme.items[0], planner.support, survey)
    able = [item for item in dict.fromkeys(awkward) if not (item.own_ways or item.passes)]
    wanted = {item: interlock.spare_ways(item)[:WIDENED_WAYS] for item in able[:MOST_WIDENED]}
    survey.look_along((way.axis, item.parts) for item, ways in wanted.items() for way in ways)
    new = {item: item for item in scheme.items}
    for item, ways in wanted.items():
        for way in ways:
            blockers = item.blockers(way, survey)
            if all(known & interlock.present & ~blockers for known in new[item].exits.values()):
                new[item] = new[item].with_ways([way], survey)
    if all(item is other for item, other in new.items()):
        return None
    return replace(
        scheme,
        items=list(new.values()),
        floating=[new[item] for item in scheme.floating],
        inner={new[item]: own for item, own in scheme.inner.items()},
    )
