"""The modes of all a problem's steps, as arrays."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Array, Floats, Indices
from .connector import Connector
from .errors import InputError
from .limits import MAX_MATRIX_ROWS, MAX_OPTIONS, MAX_OPTIONS_WITH_TRAVEL, require_within
from .mode import MODE, Mode
from .numbering import Numbering
from .weights import attribute_names

_ONLY_MODE = Mode("only")


class Condition(NamedTuple):
    """What must be in place, and what must not, for some options of one gene to be open."""

    gene: int
    needs: Array
    blockers: Array
    #: The options' direction, if interference matrices block that too.
    direction: str | None
    #: Their modes, by place among the connector's. It has none if the connector has none.
    modes: list[int]


@dataclass(frozen=True, eq=False)
class ModeTable:
    """A row for each *option*: one mode of a gene, with one value of each candidate beside it.

    A connector without modes counts as having one, which is free and always open.
    """

    genes: Array
    #: The place of each option's mode among its connector's.
    modes: Array
    #: Each option's value of each attribute, as a place in that attribute's ``values``.
    codes: Indices
    values: dict[str, list[str]]
    times: Floats
    #: For each name that any mode charges, how often each option pays it.
    charges: dict[str, Floats]
    #: Options that are open at the same times share a condition, which is then tested once.
    conditions: list[Condition]
    condition_of: Indices

    @staticmethod
    def of(numbering: Numbering, direction: str | None, has_travel: bool) -> ModeTable:
        """Check the modes. ``direction`` names the attribute that interference bears on, if any."""
        connectors, names = numbering.connectors, attribute_names(numbering.connectors)
        if MODE in names and any(each.modes for each in connectors):
            raise InputError(f"there are modes and an attribute called {MODE}; rename it")
        require_within(len(connectors), MAX_MATRIX_ROWS, "connectors with modes or gravity")
        limit = MAX_OPTIONS_WITH_TRAVEL if has_travel else MAX_OPTIONS
        require_within(sum(map(_option_count, connectors)), limit, "modes, over all connectors,")

        conditions, options, rows = _Conditions(numbering), [], []
        for gene, connector in enumerate(connectors):
            beside = _candidates_beside_modes(connector)
            combinations = itertools.product(*beside.values())
            shared = [dict(zip(beside, values, strict=True)) for values in combinations]
            for place, mode in enumerate(connector.modes or [_ONLY_MODE]):
                for values in ({**each, **mode.attributes} for each in shared):
                    condition = conditions.number(gene, place, mode, values.get(direction or ""))
                    options.append((gene, place, condition))
                    rows.append((mode, values))

        genes, places, condition_of = np.array(options).T
        codes, listed = np.zeros((len(rows), len(names) or 1), np.uint32), {}
        for column, name in enumerate(names):
            code_of: dict[str, int] = {}
            codes[:, column] = [code_of.setdefault(own[name], len(code_of)) for _, own in rows]
            listed[name] = list(code_of)
        modes = [mode for mode, _ in rows]
        charged = dict.fromkeys(name for mode in modes for name in mode.charges)
        return ModeTable(
            genes,
            places,
            codes,
            listed,
            np.array([mode.time for mode in modes]),
            {name: np.array([mode.charges.get(name, 0.0) for mode in modes]) for name in charged},
            conditions.found,
            condition_of.astype(np.uint32),
        )

    @property
    def has_conditions(self) -> bool:
        """Whether any mode has predecessors or blockers."""
        return any(len(each.needs) or len(each.blockers) for each in self.conditions)


def _candidates_beside_modes(connector: Connector) -> dict[str, list[str]]:
    given = connector.modes[0].attributes if connector.modes else {}
    return {n: list(connector.values(n)) for n in connector.attributes if n not in given}


def _option_count(connector: Connector) -> int:
    combinations = math.prod(map(len, _candidates_beside_modes(connector).values()))
    return combinations * (len(connector.modes) or 1)


class _Conditions:
    """Numbers the distinct conditions of each gene, reading each tuple of ids only once."""

    def __init__(self, numbering: Numbering) -> None:
        self._numbering, self.found = numbering, list[Condition]()
        self._genes: dict[int, bytes] = {}
        self._numbers: dict[tuple[int, bytes, bytes, str | None], int] = {}

    def number(self, gene: int, place: int, mode: Mode, direction: str | None) -> int:
        lists = self._read(gene, mode, "predecessors"), self._read(gene, mode, "blockers")
        number = self._numbers.setdefault((gene, *lists, direction), len(self.found))
        if number == len(self.found):
            needs, blockers = (np.frombuffer(genes, np.uint32) for genes in lists)
            self._check(gene, mode, needs, blockers)
            self.found.append(Condition(gene, needs, blockers, direction, []))
        if mode is not _ONLY_MODE and place not in self.found[number].modes[-1:]:
            self.found[number].modes.append(place)
        return number

    def _read(self, gene: int, mode: Mode, kind: str) -> bytes:
        ids = getattr(mode, kind)
        if id(ids) not in self._genes:
            place = f"the {kind} of {self._numbering.ids[gene]}'s mode {mode.name}"
            genes = sorted({self._numbering.gene(label, place) for label in ids})
            self._genes[id(ids)] = np.array(genes, np.uint32).tobytes()
        return self._genes[id(ids)]

    def _check(self, gene: int, mode: Mode, needs: Array, blockers: Array) -> None:
        ids = self._numbering.ids
        place = f"connector {ids[gene]}: its mode {mode.name}"
        if gene in needs or gene in blockers:
            raise InputError(f"{place} names {ids[gene]} itself as a predecessor or a blocker")
        for both in np.intersect1d(needs, blockers)[:1] if len(needs) else ():
            raise InputError(f"{place} has {ids[both]} as a predecessor and as a blocker")
