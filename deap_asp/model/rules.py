"""The rules beyond plain precedence: either-or, interference and contacts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..kernels.arrays import Array
from ..kernels.model.rule_lists import Lists, RuleLists
from .checks import require_kind
from .connector import Connector
from .directions import DIRECTION, opposite, standard_direction
from .errors import InputError, some_of
from .graph import grouped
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

    @staticmethod
    def of(
        numbering: Numbering,
        either_or: EitherOr,
        interference: Mapping[str, Any],
        contacts: Any,
        backwards: bool,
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
        )

    def __bool__(self) -> bool:
        return bool(self.either_or or self.interference) or self.contacts is not None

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
        """The rules for kernels. Without interference, each gene has one mode, which is open."""
        size = len(connectors)
        owners = np.array([gene for _, gene in self.either_or], int)
        counts, blocked = np.ones(size, int), np.zeros((0, 2), int)
        if self.interference:
            counts, blocked = self._modes(connectors)
        touching = np.zeros((0, 2), int) if self.contacts is None else self.contacts
        return RuleLists(
            grouped(owners, owners, size)[0],
            lists_of([members for members, _ in self.either_or]),
            np.cumsum([0, *counts], dtype=np.uint32),
            lists_from(blocked, counts.sum()),
            lists_from(np.vstack([touching, touching[:, ::-1]]), size),
            self.contacts is not None,
            self.backwards,
        )

    def _modes(self, connectors: tuple[Connector, ...]) -> tuple[Array, Array]:
        """How many modes each gene has, and rows of a mode and a gene that blocks it."""
        modes = [each.values(direction_attribute(each)) for each in connectors]
        by_direction: dict[str, Array] = {}
        for mode, (gene, direction) in enumerate(
            (g, d) for g, own in enumerate(modes) for d in own
        ):
            if direction not in by_direction:
                by_direction[direction] = np.full(len(modes), -1)
            by_direction[direction][gene] = mode
        blocked = []
        for direction, mode_of in by_direction.items():
            genes, blockers = self.in_the_way(direction).T
            blocked.append(np.column_stack([mode_of[genes], blockers])[mode_of[genes] >= 0])
        return np.array([len(own) for own in modes]), np.vstack(blocked)


def lists_of(lists: list[list[int]]) -> Lists:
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
        connectors[gene] = replace(each, candidates={**each.candidates, name: own})
    return connectors


def _known(text: str, place: str) -> str:
    if direction := standard_direction(text):
        return direction
    raise InputError(
        f"{place}: {text!r} is not a direction; write an axis like +x, or a vector like (1, 0, -1)"
    )
