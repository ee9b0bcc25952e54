"""From a problem's public arguments to its encoding, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .assembly import Assembly
from .checks import checked_pair, require_kind
from .connector import Connector
from .costs import AttributeCosts, MatrixCosts
from .encoding import Encoding
from .errors import InputError
from .graph import PrecedenceGraph
from .gravity import Gravity
from .mode_costs import ModeCosts
from .mode_table import ModeTable
from .numbering import Numbering
from .rules import Rules, by_direction, directed, direction_attribute
from .surcharges import TRAVEL, Surcharges

_PICKLE_FORMAT = 3


def encoded(
    connectors: Iterable[Connector],
    precedence: Iterable[Any] = (),
    *,
    name: str,
    weights: Mapping[str, float] | None = None,
    changeovers: Any = None,
    either_or: Any = (),
    interference: Any = None,
    contacts: Any = None,
    travel: Any = None,
    times: Any = None,
    backwards: bool = False,
    assembly: Assembly | None = None,
    gravity: Gravity | None = None,
) -> Encoding:
    """Validate a product."""
    numbering = Numbering(tuple(connectors), name)
    if interference := by_direction({} if interference is None else interference):
        numbering = Numbering(tuple(directed(numbering.connectors, interference)), name)
    graph = PrecedenceGraph(len(numbering.ids), numbering.pairs(precedence))
    require_kind("gravity", gravity, Gravity | None, "that of a problem loaded for a workbench")
    if gravity is not None and travel is not None:
        raise InputError("a problem for a workbench cannot have a travel matrix")
    modes = None
    if gravity is not None or any(each.modes for each in numbering.connectors):
        direction = direction_attribute(numbering.connectors[0]) if interference else None
        modes = ModeTable.of(numbering, direction, has_travel=travel is not None)
    rules = Rules.of(numbering, either_or or (), interference, contacts, backwards, modes)

    require_kind("assembly", assembly, Assembly | None, "the geometry that load gives")
    weights = dict(weights or {})
    if travel is not None and TRAVEL in numbering.connectors[0].attributes:
        raise InputError(f"there is a {TRAVEL} matrix and an attribute of that name; rename it")
    travel_weight = 1 if travel is None else weights.pop(TRAVEL, 1)
    surcharges = Surcharges.of(numbering, travel, travel_weight, times)
    costs = (
        ModeCosts(modes, weights, changeovers, surcharges, gravity)
        if modes
        else AttributeCosts(numbering.connectors, weights, changeovers, surcharges)
    )
    return Encoding(numbering, graph, costs, rules, assembly)


def encoded_matrix(matrix: Any, precedence: Any, ids: Iterable[Any] | None, name: str) -> Encoding:
    """Validate a sequential ordering problem."""
    costs = MatrixCosts(matrix)
    size = len(costs.classes)
    labels = list(map(str, range(size)) if ids is None else ids)
    if len(labels) != size:
        raise InputError(f"there are {len(labels)} ids for {size} matrix rows")
    numbering = Numbering(tuple(map(Connector, labels)), name)
    if isinstance(precedence, np.ndarray) and precedence.shape[1:] == (2,):
        steps = precedence.ravel()
    else:
        steps = [step for pair in precedence for step in checked_pair(pair)]  # type: ignore[assignment]
    if not isinstance(labels[0], str):
        numbering.point_out_genes(steps)
    return Encoding(numbering, PrecedenceGraph(size, numbering.some(steps)), costs)


def arguments_of(encoding: Encoding) -> dict[str, Any]:
    """The reverse of `encoded` or `encoded_matrix`. Rules that are not used are left out."""
    numbering, costs, rules = encoding.numbering, encoding.costs, encoding.rules
    if costs.matrix is not None:
        given = {"matrix": costs.matrix.copy(), "precedence": encoding.graph.pairs.copy()}
        return given | {"ids": numbering.ids, "name": numbering.name}
    travel, times = costs.surcharges.travel, costs.surcharges.times
    optional = {
        "either_or": rules.labelled(numbering, "either_or") or None,
        "interference": rules.labelled(numbering, "interference") or None,
        "contacts": rules.labelled(numbering, "contacts"),
        "travel": None if travel is None else travel.copy(),
        "times": None if times is None else dict(zip(numbering.ids, times.tolist(), strict=True)),
        "backwards": rules.backwards or None,
        "assembly": encoding.assembly,
        "gravity": encoding.gravity,
    }
    return {
        "connectors": numbering.connectors,
        "precedence": numbering.labelled(encoding.graph.pairs),
        "weights": costs.all_weights,
        "changeovers": {name: dict(listed) for name, listed in costs.changeovers.items()},
        "name": numbering.name,
        **{name: value for name, value in optional.items() if value is not None},
    }


def state_of(encoding: Encoding) -> dict[str, Any]:
    """What a pickle holds."""
    return {"format": _PICKLE_FORMAT, **arguments_of(encoding)}


def restored(state: dict[str, Any]) -> Encoding:
    """The reverse of `state_of`."""
    if "format" not in state:
        return _from_format_1(state)
    if state["format"] > _PICKLE_FORMAT:
        raise InputError("this problem was pickled by a later deap-asp; upgrade to open it")
    given = {name: value for name, value in state.items() if name != "format"}
    return encoded_matrix(**given) if "matrix" in given else encoded(**given)


def _from_format_1(state: dict[str, Any]) -> Encoding:
    """The first release pickled a problem's internals."""
    costs, pairs, name = vars(state["_costs"]), state["_graph"].pairs, state["name"]
    if "weights" not in costs:
        return encoded_matrix(costs["terms"][0], pairs, state["ids"], name)
    given = {key: costs[key] for key in ("weights", "changeovers")}
    graph = PrecedenceGraph(len(state["ids"]), pairs)
    return replace(encoded(state["connectors"], name=name, **given), graph=graph)
