"""What a step pays besides its changes: the travel to it, and its own time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..kernels.arrays import Floats
from .checks import require_number
from .errors import InputError, some_of
from .limits import MAX_COST
from .numbering import Numbering, only_counts
from .units import Weighted

TRAVEL = "travel"


@dataclass(frozen=True, eq=False)
class Surcharges:
    """The costs of a step other than its changes: travel, its own time, and a price for any step.

    ``travel`` is unweighted, and infinite where a move is forbidden.
    """

    travel: Floats | None = None
    travel_weight: float = 1.0
    times: Floats | None = None
    step_price: float = 0.0

    @staticmethod
    def of(numbering: Numbering, travel: Any, weight: Any, times: Any) -> Surcharges:
        """Check them as `Problem` takes them."""
        return Surcharges(
            None if travel is None else numbering.square(travel, TRAVEL),
            require_number(f"the weight of {TRAVEL}", weight, most=MAX_COST),
            None if times is None else _checked_times(times, numbering),
        )

    def __bool__(self) -> bool:
        return self.travel is not None or self.times is not None or self.step_price > 0

    @property
    def forbids(self) -> bool:
        """Whether some step may not come right after another."""
        return self.travel is not None and bool(np.isinf(self.travel).any())

    def parts(self) -> list[Weighted]:
        """The finite costs, of which a step pays one from each part."""
        parts = [(np.array([self.step_price]), 1.0)]
        if self.travel is not None:
            parts.append((self.travel[np.isfinite(self.travel)], self.travel_weight))
        return parts if self.times is None else [*parts, (self.times, 1.0)]

    def weighted_travel(self) -> Floats:
        """An empty table if there is none. A forbidden move stays so at any weight."""
        if self.travel is None:
            return np.zeros((0, 0))
        allowed = np.isfinite(self.travel)
        return np.multiply(self.travel, self.travel_weight, out=self.travel.copy(), where=allowed)


def _checked_times(times: Any, numbering: Numbering) -> Floats:
    ids = numbering.ids
    if isinstance(times, Mapping) or (hasattr(times, "iloc") and not only_counts(times.index)):
        by_gene = {numbering.gene(str(label), "times"): time for label, time in times.items()}
        if missing := [label for gene, label in enumerate(ids) if gene not in by_gene]:
            raise InputError(f"there is no time for {some_of(missing)}")
        times = [by_gene[gene] for gene in range(len(ids))]
    elif isinstance(times, str) or not isinstance(times, Iterable):
        raise InputError(f"times must map ids to numbers, or list one for each, not {times!r}")
    if len(times := list(times)) != len(ids):
        raise InputError(f"there are {len(times)} times for {len(ids)} connectors")
    return np.array(
        [
            require_number(f"the time of {i}", t, most=MAX_COST)
            for i, t in zip(ids, times, strict=True)
        ]
    )
