"""Making any permutation operator respect the rules."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any

from ..model import Problem
from ..model.checks import require_kind
from ..model.genes import gene_array
from ..pickling import pickled_within, public
from .containers import store
from .orders import make_feasible

Operator = Callable[..., Any]


@public
def repair(problem: Problem) -> Callable[[Operator], Operator]:
    """A decorator, for ``toolbox.decorate``, that makes an operator's children feasible.

    A child is read as a list of priorities: at each step its earliest ready connector is taken.
    A feasible child therefore stays as it is. Where that leads into a dead end, the child follows
    the either-or branches and directions of a known plan. The decorated operator can be pickled.

    Examples
    --------
    >>> toolbox.register("mate", tools.cxOrdered)
    >>> toolbox.decorate("mate", repair(problem))
    """
    require_kind("repair's argument", problem, Problem, "the problem, as in repair(problem)")
    return partial(_Repaired, problem)


@pickled_within(repair, "Repaired")
@dataclass(frozen=True)
class _Repaired:
    """An operator whose children are made feasible. It is a class so that it can be pickled."""

    problem: Problem
    operator: Operator

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if len(self.problem) == 1 and (parents := tuple(filter(_is_individual, args))):
            return parents  # There is one sequence, and DEAP's operators fail on its length.
        result = self.operator(*args, **kwargs)
        for child in [result] if _is_individual(result) else result:
            genes = gene_array(child)
            make_feasible(self.problem, genes)
            store(child, genes)
        return result


def _is_individual(value: Any) -> bool:
    if isinstance(value, type) or not hasattr(value, "__setitem__"):
        return False
    return isinstance(next(iter(value), None), Integral)
