"""A problem as read, before the user's weights, pairs and changeovers are added to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ..model import Connector, CycleError, InputError, Problem
from ..model.costs import Changeovers
from ..model.errors import some_of
from .tables.cells import folded
from .tables.headers import PRODUCT


@dataclass
class Draft:
    """``places`` has each id's row. With a matrix, ``gene_pairs`` may add to ``pairs``."""

    source: str
    connectors: list[Connector]
    pairs: list[tuple[str, str]]
    weights: dict[str, float] = field(default_factory=dict)
    changeovers: Changeovers = field(default_factory=dict)
    matrix: ArrayLike | None = None
    gene_pairs: ArrayLike = ()
    name: str | None = None
    places: Mapping[str, object] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> "Draft":
        """A product, open to amendment."""
        connectors, pairs = list(problem.connectors), problem.precedence
        return cls(problem.name, connectors, pairs, problem.weights, problem.changeovers)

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

    def weigh(self, weights: Mapping[str, float]) -> None:
        """Set weights. A column that was only carried along becomes an attribute."""
        for name, weight in weights.items():
            if not self.attribute(name) and all(name in each.details for each in self.connectors):
                self.connectors = [_promoted(each, name) for each in self.connectors]
            self.weights[self.attribute(name) or name] = weight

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
            options = {"weights": self.weights, "changeovers": self.changeovers, "name": name}
            return Problem(self.connectors, self.pairs, **options)  # type: ignore[arg-type]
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
