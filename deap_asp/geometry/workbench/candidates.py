"""Sets of items that may be worth building apart."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import groupby
from operator import and_

from ..planning.fasteners import is_fastener
from ..planning.items import Item, Items, joined, parts_of, with_usual_ways
from ..sets import members, pieces, union
from ..tolerances import LEAST_OF_FOLDER
from .bench import Bench

DRAWN = "the file has them as a sub-assembly, and they hold together and go in as one"
AWKWARD = "they hold together, and would otherwise have to be held in place"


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
    waiting = [replace(item, waits_for=item.waits_for | parts_of(alone)) for item in main]
    return waiting + [
        replace(item, stands_alone=True, waits_for=parts_of(alone[index + 1 :]))
        for index, item in enumerate(alone)
    ]


def drawn_subassemblies(items: Sequence[Item], base: Item, bench: Bench) -> list[list[int]]:
    """The parts of the file's sub-assemblies, the largest first, and those that repeat together.

    Each is cut down to what holds together. A mere folder, such as one of screws, has none of that.
    """
    found, drawn = Items(items), defaultdict(int)
    for part in members(found.parts):
        for depth in range(len(within := bench.parts[part].within)):
            drawn[within[: depth + 1]] |= 1 << part
    sound = []
    for parts in dict.fromkeys(drawn.values()):
        own = [item for item in found.holding(parts) if not item.parts & ~parts]
        if not parts & base.parts and len(own) > 1:
            whole = holding_together(own, bench)
            if len(whole) > LEAST_OF_FOLDER * len(own):
                sound.append(whole)
    return alike_together(sound, found.parts, bench)


def awkward_groups(
    order: Sequence[Item], held: Sequence[Sequence[Item]], bench: Bench
) -> list[list[int]]:
    """Groups of what a plan has to hold, and of what it fits meanwhile, in the same form.

    ``held`` has the items that are held after each step of the ``order``.
    """
    found, near, groups = Items(order), bench.statics.neighbours, []
    links = {part: near[part] | item.parts for part, item in found.of.items()}
    for is_holding, run in groupby(range(len(order)), key=lambda step: bool(held[step])):
        if not is_holding:
            continue
        steps = list(run)
        in_hand = parts_of(item for step in steps for item in held[step])
        # The step after the run is the one that secures what was held.
        meanwhile = parts_of(order[steps[0] : steps[-1] + 2])
        for parts in dict.fromkeys([in_hand, in_hand | meanwhile]):
            for piece in pieces(parts & ~order[0].parts, links):
                resting = pieces(found.parts & ~piece, links)
                piece |= union(each for each in resting if not each & order[0].parts)
                groups.append(holding_together(found.holding(piece), bench))
    return alike_together(groups, found.parts, bench)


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


def alike_together(groups: Sequence[Sequence[Item]], present: int, bench: Bench) -> list[list[int]]:
    """The parts of those groups that could go in as one, in a list for each set of shapes."""
    survey, alike = bench.survey, defaultdict(list)
    for group in groups:
        if len(group) > 1 and not all(is_fastener(item, survey) for item in group):
            (whole,) = with_usual_ways([joined(group)], survey)
            if not reduce(and_, whole.exits.values(), present):
                shapes = sorted(survey.arrangement.shape_of[list(members(whole.parts))].tolist())
                alike[tuple(shapes)].append(whole.parts)
    distinct = [list(dict.fromkeys(each)) for each in alike.values()]
    return sorted(distinct, key=lambda each: -each[0].bit_count())


def _links(items: Items, bench: Bench) -> dict[int, int]:
    touching, near = bench.survey.touching, bench.statics.neighbours
    return {part: touching[part] | near[part] | item.parts for part, item in items.of.items()}
