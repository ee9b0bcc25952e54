"""When the class rules may be used.

The rules say: take every ready connector of the class in hand; never pass by a ready class that
lies on the way to another; and drop a state if one with the same connectors placed could switch
to its class for no more. Each moves a connector forward, which is safe only if leaving it out
later never costs more.
"""

import numpy as np

from ..kernels.arrays import Floats
from ..preparation.search_tables import SearchTables

# The check takes cubic time. Beyond this many values, a changeover table is not trusted.
_MOST_VALUES_CHECKED = 300


def allows_class_rules(tables: SearchTables) -> bool:
    """Whether nothing is paid within a class, and no detour is cheaper than the direct change."""
    return all(_is_metric(term.table) for term in tables.terms)


def units_without_detours(tables: SearchTables) -> Floats:
    """The classes' costs, each lowered to that of its cheapest detour."""
    if allows_class_rules(tables):
        return tables.units
    units = np.zeros_like(tables.units)
    for table, codes in tables.terms:
        units[:-1, :-1] += _shortest_paths(table)[np.ix_(codes, codes)]
    return units


def _shortest_paths(table: Floats) -> Floats:
    """Or, for too many values, the least that any change costs."""
    if _is_metric(table):
        return table
    is_change = ~np.eye(len(table), dtype=bool)
    if len(table) > _MOST_VALUES_CHECKED:
        return is_change * table[is_change].min()
    table = is_change * table
    for via in range(len(table)):
        table = np.minimum(table, table[:, [via]] + table[via])
    return table


def _is_metric(table: Floats) -> bool:
    if table.diagonal().any():
        return False
    changes = table[~np.eye(len(table), dtype=bool)]
    if not changes.size or changes.max() <= 2 * changes.min():
        return True
    return len(table) <= _MOST_VALUES_CHECKED and all(
        (table <= table[:, [via]] + table[via]).all() for via in range(len(table))
    )
