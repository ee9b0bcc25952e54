"""Sets of items that may be worth building apart."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import and_

from ..planning.fasteners import is_fastener
from ..planning.items import Item, Items, joined, parts_of, with_usual_ways
from ..recognition import groups_of
from ..sets import members, pieces, set_of
from ..tolerances import LEAST_OF_FOLDER
from .bench import Bench

DRAWN = "the file has them as a sub-assembly, and they hold together and go in as one"


def with_products_apart(items: Sequence[Item], bench: Bench, base: int | None) -> list[Item]:
    """The items of the main product, and then one for each product that only lies beside it.

    The main one has the user's ``base``, or else the most items.
    """
    found = Items(items)
    # A group of the user's may have parts of several, which makes them one product.
    product_of = {part: parts for parts in bench.statics.products for part in members(parts)}
    links = {part: product_of[part] | item.parts for part, item in found.of.items()}
    products = [found.holding(parts) for parts in pieces(found.parts, links)]
    wanted = 0 if base is None else 1 << base
    products.sort(
        key=lambda own: (not parts_of(own) & wanted, -len(own), parts_of(own) & -parts_of(own))
    )
    main, *others = products
    is_ordered = any(item.waits_for & ~parts_of(own) for own in products for item in own)
    if not others or is_ordered:
        return list(items)
    reason = "they are a product of their own, which only lies beside the others"
    alone = [own[0] if len(own) == 1 else joined(own, reason=reason) for own in others]
    waiting = [item.waiting_for(parts_of(alone)) for item in main]
    return waiting + [
        replace(item, stands_alone=True, waits_for=parts_of(alone[index + 1 :]))
        for index, item in enumerate(alone)
    ]


def drawn_subassemblies(items: Sequence[Item], base: Item, bench: Bench) -> list[list[Item]]:
    """The file's sub-assemblies, the largest first, and those that repeat together.

    Each is cut down to what holds together. A mere folder, such as one of screws, has none of that.
    """
    found, sound = Items(items), []
    for parts in dict.fromkeys(
        set_of(own) & found.parts for own in groups_of(bench.parts).values()
    ):
        own = [item for item in found.holding(parts) if not item.parts & ~parts]
        if not parts & base.parts and len(own) > 1:
            whole = holding_together(own, bench)
            if len(whole) > LEAST_OF_FOLDER * len(own):
                sound.append(joined(whole, reason=DRAWN))
    return alike_together(sound, found.parts, bench)


def holding_together(items: Sequence[Item], bench: Bench) -> list[Item]:
    """Those of the items that stay on the most substantial one, whichever side is up."""
    base, items = bench.bases(items)[0], list(items)
    while len(items) > 1:
        gravity = bench.statics.gravity([item.parts for item in items], bench.sides)
        held = gravity.held(range(len(items)), items.index(base), *bench.sides)
        if not held:
            break
        items = [item for step, item in enumerate(items) if step not in held]
    return items


def alike_together(groups: Sequence[Item], present: int, bench: Bench) -> list[list[Item]]:
    """Those of the groups that could go in as one, in a list for each set of shapes."""
    survey, alike = bench.survey, defaultdict(list)
    for group in {group.parts: group for group in groups}.values():
        if len(group.inner) > 1 and not all(is_fastener(item, survey) for item in group.inner):
            exits = with_usual_ways([group], survey)[0].exits
            if group.cheeks or not reduce(and_, exits.values(), present):
                shapes = survey.arrangement.shape_of[list(members(group.parts))]
                alike[tuple(sorted(shapes.tolist()))].append(group)
    return sorted(alike.values(), key=lambda each: -each[0].parts.bit_count())
