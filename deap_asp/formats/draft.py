"""A problem as read, before the user's weights, pairs and changeovers are added to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..model import Connector, CycleError, InputError, Problem
from ..model.assembly import Assembly
from ..model.errors import some_of
from ..model.gravity import Gravity
from ..model.surcharges import TRAVEL
from ..model.weights import Changeovers
from .modes import ModeRow, with_modes
from .tables.cells import folded
from .tables.headers import PRODUCT

#: The arguments of `Problem` that only a product has, and a cost matrix has not.
_RULES = (
    *("either_or", "interference", "contacts", "travel", "times"),
    *("backwards", "assembly", "gravity"),
)


@dataclass
class Draft:
    """The arguments of a `Problem` as a reader found them, open to amendment and not yet checked.

    ``places`` has each id's row, for messages. A cost matrix may have ``gene_pairs``, which are
    precedence by genes, besides the ``pairs`` of ids.
    """

    source: str
    connectors: list[Connector]
    pairs: list[tuple[str, str]]
    weights: dict[str, float] = field(default_factory=dict)
    changeovers: Changeovers = field(default_factory=dict)
    matrix: ArrayLike | None = None
    gene_pairs: ArrayLike = ()
    name: str | None = None
    places: Mapping[str, object] = field(default_factory=dict)
    either_or: list[tuple[list[str], str]] = field(default_factory=list)
    interference: dict[str, Any] = field(default_factory=dict)
    contacts: list[tuple[str, str]] | None = None
    travel: Any = None
    times: Any = None
    backwards: bool = False
    assembly: Assembly | None = None
    gravity: Gravity | None = None
    #: The rows of each step that a table gives modes. They become its modes once all else is read.
    mode_rows: dict[str, list[ModeRow]] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> "Draft":
        """A product, open to amendment."""
        rules = {name: getattr(problem, name) for name in ("weights", "changeovers", *_RULES)}
        return cls(problem.name, list(problem.connectors), problem.precedence, **rules)

    @classmethod
    def numbered(cls, source: str, matrix: np.ndarray, gene_pairs: ArrayLike) -> "Draft":
        """A cost matrix whose ids are 1 to n."""
        connectors = [Connector(str(number + 1)) for number in range(len(matrix))]
        return cls(source, connectors, [], matrix=matrix, gene_pairs=gene_pairs)

    @property
    def ids(self) -> list[str]:
        return [connector.id for connector in self.connectors]

    def attribute(self, name: str) -> str | None:
        """The attribute that a user means by this name."""
        names = list(self.connectors[0].attributes) if self.connectors else []
        matches = [each for each in names if folded(each) in (folded(name), PRODUCT.role(name))]
        return name if name in names else next(iter(matches), None)

    def values(self, attribute: str) -> list[str]:
        """Every value and candidate that an attribute has."""
        having = [each for each in self.connectors if attribute in each.attributes]
        return list(dict.fromkeys(value for each in having for value in each.values(attribute)))

    def weigh(self, weights: Mapping[str, float]) -> None:
        """Set weights. A column that was only carried along becomes an attribute."""
        given: dict[str, str] = {}
        for name, weight in weights.items():
            is_travel = folded(name) == TRAVEL and self.travel is not None
            is_carried = all(name in each.details for each in self.connectors)
            if is_carried and not (is_travel or self.attribute(name)):
                self.connectors = [_promoted(each, name) for each in self.connectors]
            key = TRAVEL if is_travel else self.attribute(name) or name
            if weights[given.setdefault(key, name)] not in (weight,):
                raise InputError(f"{key} has two weights, as {given[key]} and as {name}")
            self.weights[key] = weight

    def problem(self, name: str) -> Problem:
        """Validate it all. Errors name the source."""
        try:
            return self._built(self.name or name)
        except InputError as error:
            rows = [self.places.get(label) for label in getattr(error, "members", ())]
            is_placed = isinstance(error, CycleError) and None not in rows
            error.args = (f"{self.source}: {f'rows {some_of(rows)}: ' * is_placed}{error}",)
            raise

    def _built(self, name: str) -> Problem:
        if self.matrix is None:
            rules = {key: getattr(self, key) for key in ("weights", "changeovers", *_RULES)}
            connectors = [
                with_modes(each, rows, bool(self.interference))
                if (rows := self.mode_rows.get(each.id))
                else each
                for each in self.connectors
            ]
            return Problem(connectors, self.pairs, name=name, **rules)
        listed = [key for key in _RULES if getattr(self, key) not in (None, False, [], {})]
        if listed:
            raise InputError(
                f"a cost matrix takes only plain precedence, and no {listed[0].replace('_', '-')}"
            )
        if not np.size(self.gene_pairs):
            return Problem.from_matrix(self.matrix, self.pairs, ids=self.ids, name=name)
        gene_of = {label: gene for gene, label in enumerate(self.ids)}
        added = np.array([[gene_of[label] for label in pair] for pair in self.pairs], np.int32)
        pairs = np.vstack([self.gene_pairs, added.reshape(-1, 2)])
        return Problem.from_matrix(self.matrix, pairs, ids=self.ids, name=name)


def _promoted(connector: Connector, name: str) -> Connector:
    details = dict(connector.details)
    attributes = {**connector.attributes, name: details.pop(name)}
    return replace(connector, attributes=attributes, details=details)
