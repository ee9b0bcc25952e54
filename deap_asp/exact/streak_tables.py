"""Setting up the streak bounds, and the guide that is made of them."""

from collections.abc import Sequence

import numpy as np

from ..kernels.arrays import Array, Floats, Indices, with_own_scratch
from ..kernels.beam.streaks import BY_CLASSES, BY_VALUES, GUIDE, Streaks, count_streaks
from ..kernels.rng import chance
from ..model.graph import PrecedenceGraph
from ..model.rules import lists_from
from ..preparation.search_tables import SearchTables, Term

_MOST_COLUMNS = 512
_VECTOR = 32
# Each round follows the chains through one more either-or group.
_MOST_ROUNDS = 30


def streaks_of(
    tables: SearchTables,
    graph: PrecedenceGraph,
    step: int,
    options: Array,
    forks: Sequence[tuple[int, Array]] = (),
) -> tuple[Streaks, Floats]:
    """The table of streaks along ``graph``, and what placing each gene takes off the guide.

    ``options`` has rows of a gene and a class that it may take. Genes with none are optional.
    ``forks`` has genes, each with a group of which at least one must follow it.
    """
    size, classes = graph.size, options[:, 1]
    terms = [Term(oriented(table, step), codes) for table, codes in tables.terms]
    columns, prices = _priced_columns(terms, oriented(tables.units, step)[:-1, :-1], classes)
    entries = np.zeros((size, len(prices)), np.int16)
    top, second, owner, row, next_owned = np.zeros((5, len(prices)), np.int16)
    lists, beyond = lists_from(options, size), np.zeros_like(entries) if forks else entries
    for _ in range(_MOST_ROUNDS):
        count_streaks(graph.lists, graph.order, lists, columns, beyond, entries, row)
        known = beyond.sum()
        for gene, group in forks:
            beyond[gene] = np.maximum(beyond[gene], entries[group].min(axis=0))
        if beyond.sum() == known:
            break
    first_owned = np.zeros(size, np.int16)
    streaks = Streaks(entries, columns, prices, top, second, owner, row, first_owned, next_owned)

    # Placing a gene earns more the more must follow it, in units of a typical change.
    depth = ((entries + 1) >> 1) @ prices[:, BY_VALUES]
    typical = prices[columns[classes, -1], BY_CLASSES].mean()
    return streaks, typical * np.sqrt(depth / max(1, depth.max()))


def random_guide(streaks: Streaks, credits: Floats) -> tuple[Streaks, Floats]:
    """Each pass gets its own guide: no one mix of the bounds suits every product."""
    prices = streaks.prices.copy()
    prices[:, GUIDE] = chance().uniform(0.4, 0.7) * prices[:, BY_VALUES]
    prices[:, GUIDE] += chance().uniform(0.6, 0.9) * prices[:, BY_CLASSES]
    streaks = with_own_scratch(
        streaks, "top", "second", "owner", "row", "first_owned", "next_owned"
    )
    return streaks._replace(prices=prices), chance().uniform(0.1, 0.4) * credits


def oriented(table: Floats, step: int) -> Floats:
    """The costs for a pass forwards (1) or backwards (-1)."""
    return table if step == 1 else np.ascontiguousarray(table.T)


def _priced_columns(terms: list[Term], units: Floats, classes: Indices) -> tuple[Indices, Floats]:
    """Each class's columns, one a term and one for itself, and what a streak of each column costs.

    If there are too many, the rarest share a last column that costs nothing: a weaker bound.
    """
    tables = [*(term.table for term in terms), units]
    starts = np.cumsum([0, *map(len, tables)])
    columns = (
        np.column_stack([*(term.codes for term in terms), np.arange(len(units))]) + starts[:-1]
    )
    entry_costs = np.concatenate([_cheapest_entries(table) for table in tables])

    kept = np.argsort(-np.bincount(columns[classes].ravel()), kind="stable")[: _MOST_COLUMNS - 1]
    renumbered = np.full(starts[-1], len(kept), np.uint32)
    renumbered[kept] = np.arange(len(kept))
    prices = np.zeros(((len(kept) // _VECTOR + 1) * _VECTOR, 3))
    prices[renumbered[kept], np.where(kept < starts[-2], BY_VALUES, BY_CLASSES)] = entry_costs[kept]
    return np.ascontiguousarray(renumbered[columns]), prices


def _cheapest_entries(table: Floats) -> Floats:
    """The least that changing to each value from another one costs."""
    return table.min(axis=0, where=~np.eye(len(table), dtype=bool), initial=table.max())
