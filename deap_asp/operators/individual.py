"""A sequence with a fitness."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from copy import deepcopy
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
        The fitness weights: ``(1.0,)`` maximises one value, ``(-1.0,)`` minimises it.
    """

    fitness: Fitness

    def __new__(cls, genes: Iterable[int] = (), weights: Sequence[float] = (1.0,)) -> Individual:
        return cast(Individual, super().__new__(cls, "i", gene_array(genes).tobytes()))

    def __init__(self, genes: Iterable[int] = (), weights: Sequence[float] = (1.0,)) -> None:
        self.fitness = Fitness(weights)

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


pickled_within(Individual, "Fitness")(Fitness)
