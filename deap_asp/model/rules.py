"""The rules beyond plain precedence: either-or, interference, contacts, and those of modes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..kernels.arrays import Array, Indices
from ..kernels.model.rule_lists import BLOCKERS, NEEDS, WORD, Lists, RuleLists
from .checks import require_kind
from .connector import Connector
from .directions import DIRECTION, opposite, standard_direction
from .errors import InputError, some_of
from .graph import grouped
from .mode_table import ModeTable
from .numbering import Numbering

#: Pairs of a group and an id: at least one of the group comes before that id.
EitherOr = Iterable[tuple[Iterable[str], str]]


@dataclass(frozen=True, eq=False)
class Rules:
    """The rules on genes, as stated for assembly.

    ``interference`` has, for each direction given, rows of a gene and one in the way of pulling it
    out. ``contacts`` has each touching pair once.
    """

    either_or: list[tuple[list[int], int]] = field(default_factory=list)
    interference: dict[str, Array] = field(default_factory=dict)
    contacts: Array | None = None
    backwards: bool = False
    modes: ModeTable | None = None

    @staticmethod
    def of(
        numbering: Numbering,
        either_or: EitherOr,
        interference: Mapping[str, Any],
        contacts: Any,
        backwards: bool,
        modes: ModeTable | None,
    ) -> Rules:
        """Check the rules as `Problem` takes them. The directions are standard already."""
        require_kind("backwards", backwards, bool | np.bool_, "True or False")
        is_list = isinstance(either_or, Iterable) and not isinstance(either_or, str | Mapping)
        groups = [_group(entry, numbering) for entry in (either_or if is_list else [either_or])]
        if contacts is not None:
            contacts = np.unique(np.sort(numbering.relation(contacts, "contacts")), axis=0)
        return Rules(
            sorted(groups, key=lambda entry: entry[1]),
            {d: numbering.relation(m, f"interference along {d}") for d, m in interference.items()},
            contacts,
            bool(backwards),
            modes,
        )

    def __bool__(self) -> bool:
        if self.either_or or self.interference or self.contacts is not None:
            return True
        return self.modes is not None and self.modes.has_conditions

    def labelled(self, numbering: Numbering, rule: str) -> Any:
        """One of the rules as `Problem` takes it, with ids."""
        if rule == "either_or":
            ids = numbering.ids
            return [([ids[each] for each in group], ids[gene]) for group, gene in self.either_or]
        if rule == "interference":
            return {name: numbering.labelled(pairs) for name, pairs in self.interference.items()}
        return None if self.contacts is None else numbering.labelled(self.contacts)

    def in_the_way(self, direction: str) -> Array:
        """Rows of a gene and one that blocks it, when its step has this direction."""
        out = direction if self.backwards else opposite(direction)
        given = self.interference
        return given[out] if out in given else given[opposite(out)][:, ::-1]

    def lists(self, connectors: tuple[Connector, ...]) -> RuleLists:
        """The rules for kernels. A gene that nothing restricts has one condition, which holds."""
        size = len(connectors)
        owners = np.array([gene for _, gene in self.either_or], int)
        genes, directions = self._conditions(connectors)
        blocked, needed = self._interfering(genes, directions), np.zeros((0, 2), int)
        if self.modes:
            needed = _numbered_rows([each.needs for each in self.modes.conditions])
            own = _numbered_rows([each.blockers for each in self.modes.conditions])
            blocked = np.vstack([blocked, own])
        touching = np.zeros((0, 2), int) if self.contacts is None else self.contacts
        return RuleLists(
            grouped(owners, owners, size)[0],
            lists_of([members for members, _ in self.either_or]),
            grouped(genes, genes, size)[0],
            *_masks(blocked, needed, len(genes)),
            lists_from(np.vstack([touching, touching[:, ::-1]]), size),
            self.contacts is not None,
            self.backwards,
        )

    def _conditions(self, connectors: tuple[Connector, ...]) -> tuple[Array, list[Any]]:
        """Each condition's gene, and its direction where interference applies."""
        if self.modes:
            conditions = self.modes.conditions
            return np.array([c.gene for c in conditions]), [c.direction for c in conditions]
        if not self.interference:
            return np.arange(len(connectors)), []
        own = [each.values(direction_attribute(each)) for each in connectors]
        return np.repeat(np.arange(len(own)), list(map(len, own))), [d for o in own for d in o]

    def _interfering(self, genes: Array, directions: list[Any]) -> Array:
        """Rows of a condition and a gene that an interference matrix puts in its way."""
        blockers = {}
        for direction in set(directions) if self.interference else ():
            start, items = lists_from(self.in_the_way(direction), genes[-1] + 1)
            blockers[direction] = np.split(items, start[1:-1])
        pairs = zip(directions, genes.tolist(), strict=True) if blockers else ()
        return _numbered_rows([blockers[direction][gene] for direction, gene in pairs])


def _numbered_rows(lists: list[Array]) -> Array:
    """Rows of an array's place in the list, and one of its items."""
    owners = np.repeat(np.arange(len(lists)), np.array(list(map(len, lists)), int))
    return np.column_stack([owners, np.concatenate([np.zeros(0, int), *lists])])


def _masks(blocked: Array, needed: Array, count: int) -> tuple[Indices, Array]:
    """Pack rows of a condition and a gene into masks; return where each condition's start too."""
    conditions, genes = np.vstack([blocked, needed]).T
    word_count = genes.max(initial=0) // 64 + 1
    used, rows = np.unique(conditions * word_count + genes // 64, return_inverse=True)
    masks = np.zeros((len(used), 3), np.uint64)
    start, masks[:, WORD] = grouped(*np.divmod(used, word_count), count)
    columns = np.repeat([BLOCKERS, NEEDS], [len(blocked), len(needed)])
    np.bitwise_or.at(masks, (rows, columns), np.uint64(1) << (genes % 64).astype(np.uint64))
    return start, masks


def condition_lists(rules: RuleLists, column: int) -> Lists:
    """Each condition's `BLOCKERS`, or its `NEEDS`."""
    as_bytes = rules.masks[:, column].astype("<u8").view(np.uint8)
    rows, bits = np.divmod(np.flatnonzero(np.unpackbits(as_bytes, bitorder="little")), 64)
    genes = 64 * rules.masks[rows, WORD].astype(int) + bits
    return Lists(np.searchsorted(rows, rules.mask_start).astype(np.uint32), genes.astype(np.uint32))


def without_conditions(rules: RuleLists, column: int) -> RuleLists:
    """The rules with no `BLOCKERS`, or with no `NEEDS`."""
    masks = rules.masks.copy()
    masks[:, column] = 0
    return rules._replace(masks=masks)


def lists_of(lists: Sequence[Sequence[int]]) -> Lists:
    """Python's lists as the kernels'."""
    start = np.cumsum([0, *map(len, lists)], dtype=np.uint32)
    return Lists(start, np.array([item for each in lists for item in each], np.uint32))


def lists_from(rows: Array, count: int) -> Lists:
    """The reverse of `rows_of`, for that many lists."""
    return Lists(*grouped(rows[:, 0], rows[:, 1], count))


def rows_of(lists: Lists) -> Array:
    """Rows of a list's number and one of its items."""
    owners = np.repeat(np.arange(len(lists.start) - 1), np.diff(lists.start))
    return np.column_stack([owners, lists.items])


def _group(entry: Any, numbering: Numbering) -> tuple[list[int], int]:
    is_pair = isinstance(entry, list | tuple) and len(entry) == 2
    if not is_pair or isinstance(entry[0], str) or not isinstance(entry[0], Iterable):
        raise InputError(f'either_or must be pairs like (["B", "C"], "A"), not {entry!r}')
    gene = numbering.gene(str(entry[1]), "either_or")
    members = sorted({numbering.gene(str(label), "either_or") for label in entry[0]} - {gene})
    if not members:
        raise InputError(f"an either-or group of {entry[1]} names no other connector")
    return members, gene


def direction_attribute(connector: Connector) -> str:
    """The name under which a connector has, or would have, its direction."""
    return next((name for name in connector.attributes if name.casefold() == DIRECTION), DIRECTION)


def by_direction(interference: Any) -> dict[str, Any]:
    """The interference matrices under their directions' standard spellings."""
    if not isinstance(interference, Mapping):
        raise InputError('interference must map directions to matrices, like {"+x": matrix}')
    matrices = {}
    for text, matrix in interference.items():
        direction = _known(str(text), "interference")
        if direction in matrices:
            raise InputError(f"the interference along {direction} is given twice")
        matrices[direction] = matrix
    return matrices


def directed(connectors: Iterable[Connector], given: Iterable[str]) -> list[Connector]:
    """Each connector with the directions given and their opposites, or those of them it names."""
    known = list(dict.fromkeys(each for text in given for each in (text, opposite(text))))
    connectors = list(connectors)
    name = max(map(direction_attribute, connectors), key=lambda name: name != DIRECTION)
    for gene, each in enumerate(connectors):
        own = known
        if name in each.attributes:
            named = [_known(text, f"connector {each.id}") for text in each.values(name)]
            if not (own := [direction for direction in named if direction in known]):
                raise InputError(
                    f"connector {each.id}: there is no interference matrix for its direction "
                    f"{each.attributes[name]}, only for {some_of(known)}"
                )
        modes = [
            replace(mode, attributes={**mode.attributes, name: direction})
            for mode in each.modes
            if name in mode.attributes
            and (direction := _known(mode.attributes[name], f"connector {each.id}")) in own
        ]
        candidates = {**each.candidates, name: own}
        connectors[gene] = replace(each, candidates=candidates, modes=modes or each.modes)
    return connectors


def _known(text: str, place: str) -> str:
    if direction := standard_direction(text):
        return direction
    raise InputError(
        f"{place}: {text!r} is not a direction; write an axis like +x, or a vector like (1, 0, -1)"
    )
