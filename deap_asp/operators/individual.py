"""A sequence with a fitness."""

from __future__ import annotations

import copyreg
from array import array
from collections.abc import Iterable, Sequence
from copy import deepcopy
from functools import cache
from typing import Any, cast

from deap import base

from ..model.genes import gene_array
from ..pickling import pickled_within, public


class Fitness(base.Fitness):
    """DEAP's fitness with the weights on the instance, so that no class is made at run time."""

    def __init__(self, weights: Sequence[float]) -> None:
        self.weights = tuple(weights)

    def __deepcopy__(self, memo: dict) -> Fitness:
        twin = object.__new__(type(self))
        twin.weights = self.weights
        twin.wvalues = self.wvalues
        return twin


@public
class Individual(array):
    """A sequence of genes with a ``fitness``: an ordinary class that pickles and clones quickly.

    It is an ``array("i")``, which kernels use without a copy, but it compares, slices and adds
    like a list. Attributes that you set on it are copied with it.

    Parameters
    ----------
    genes
        The connectors' genes, in order.
    weights
        The fitness weights: ``(1.0,)`` maximises one value, ``(-1.0,)`` minimises it. Other
        weights than ``(1.0,)`` give a subclass that has them as its default, so that
        ``type(individual)(genes)`` keeps them, as it does with DEAP's ``creator`` classes.
    """

    fitness: Fitness
    _weights: tuple[float, ...] = (1.0,)

    def __new__(
        cls, genes: Iterable[int] = (), weights: Sequence[float] | None = None
    ) -> Individual:
        return cast(Individual, super().__new__(cls, "i", gene_array(genes).tobytes()))

    def __init__(self, genes: Iterable[int] = (), weights: Sequence[float] | None = None) -> None:
        if weights is not None or "fitness" not in self.__dict__:  # `creator` sets its own first.
            self.fitness = Fitness(self._weights if weights is None else weights)
        self._join_class_of_weights()

    def _join_class_of_weights(self) -> None:
        weights = tuple(getattr(self.fitness, "weights", self._weights))
        if weights != self._weights and type(self) == Individual:  # noqa: E721 - see `_Weighted`.
            self.__class__ = _weighted(weights)

    def __copy__(self) -> Individual:
        twin: Any = array.__new__(type(self), "i", self)
        twin.__dict__.update(self.__dict__)
        return twin

    def __deepcopy__(self, memo: dict) -> Individual:
        twin: Any = array.__new__(type(self), "i", self)
        attributes = self.__dict__
        if len(attributes) == 1:
            twin.fitness = self.fitness.__deepcopy__(memo)
        else:
            memo[id(self)] = twin
            twin.__dict__.update(deepcopy(attributes, memo))
        return twin

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return type(self), (self.tolist(),), self.__dict__

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._join_class_of_weights()

    def __getitem__(self, index: Any) -> Any:
        item = array.__getitem__(self, index)
        return item.tolist() if isinstance(index, slice) else item

    def __setitem__(self, index: Any, value: Any) -> None:
        array.__setitem__(
            self, index, array("i", list(value)) if isinstance(index, slice) else value
        )

    def __eq__(self, other: object) -> bool:
        return self.tolist() == other if isinstance(other, list) else array.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return self.tolist() != other if isinstance(other, list) else array.__ne__(self, other)

    def __add__(self, other: Iterable[int]) -> list[int]:  # type: ignore[override]
        return [*self, *other]

    def __radd__(self, other: Iterable[int]) -> list[int]:
        return [*other, *self]

    def __repr__(self) -> str:
        return repr(self.tolist())

    def copy(self) -> list[int]:
        """The genes as a new list."""
        return self.tolist()

    def sort(self, **options: Any) -> None:
        """Sort the genes in place, as `list.sort` does."""
        self[:] = sorted(self, **options)


class _Weighted(type):
    """The type of `_weighted` classes, which equal `Individual`: only a default sets them apart."""

    def __eq__(cls, other: object) -> bool:
        return other is cls or other is Individual

    def __hash__(cls) -> int:
        return hash(Individual)


@pickled_within(Individual, "_weighted")
@cache
def _weighted(weights: tuple[float, ...]) -> Any:
    if weights == Individual._weights:
        return Individual
    namespace = {"_weights": weights, "__module__": Individual.__module__}
    return _Weighted(Individual.__name__, (Individual,), namespace)


copyreg.pickle(_Weighted, lambda cls: (_weighted, (cls._weights,)))  # type: ignore[attr-defined]
pickled_within(Individual, "Fitness")(Fitness)
