"""Checking the attributes' names, weights and changeovers."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..kernels.arrays import Floats
from .checks import require_number
from .connector import Connector
from .errors import InputError, did_you_mean
from .limits import MAX_COST

Changeovers = Mapping[str, Mapping[tuple[str, str], float]]


def attribute_names(connectors: Sequence[Connector]) -> list[str]:
    names = list(dict.fromkeys(name for each in connectors for name in each.attributes))
    for connector in connectors:
        for name in names:
            if name not in connector.attributes:
                raise InputError(f"connector {connector.id} has no {name}, though others do")
    return names


def _require_attribute(name: str, names: list[str], what: str) -> None:
    if name not in names:
        raise InputError(
            f"{what} for {name}, which is not an attribute{did_you_mean(str(name), names)}; "
            f"the attributes are {', '.join(names)}"
        )


def checked_weights(names: list[str], weights: Mapping[str, float]) -> dict[str, float]:
    for name in weights:
        _require_attribute(name, names, "there is a weight")
    return {
        name: require_number(f"the weight of {name}", weights.get(name, 1), most=MAX_COST)
        for name in names
    }


def change_table(
    values: list[str], weight: float, listed: Mapping[tuple[str, str], float]
) -> Floats:
    """What a change from the row's value to the column's costs: its changeover, or the weight."""
    table, code_of = weight * (1 - np.eye(len(values))), {v: c for c, v in enumerate(values)}
    for (source, target), cost in listed.items():
        if source in code_of and target in code_of:
            table[code_of[source], code_of[target]] = cost
    return table


def checked_change(attribute: str, change: object) -> tuple[str, str]:
    """A changeover's key, as text."""
    if not isinstance(change, tuple) or len(change) != 2:
        raise InputError(f"a {attribute} changeover must be keyed (from, to), not {change!r}")
    return str(change[0]), str(change[1])


def checked_changeovers(
    names: list[str], changeovers: Changeovers
) -> dict[str, dict[tuple[str, str], float]]:
    checked: dict[str, dict[tuple[str, str], float]] = {}
    for name, listed in changeovers.items():
        _require_attribute(name, names, "there are changeovers")
        for change, cost in listed.items():
            source, target = checked_change(name, change)
            label = f"the {name} changeover from {source} to {target}"
            checked.setdefault(name, {})[source, target] = require_number(label, cost, 0, MAX_COST)
    return checked
