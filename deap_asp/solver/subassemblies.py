"""The plans of a CAD assembly's sub-assemblies."""

from collections.abc import Callable, Sequence

from ..kernels.compiling.clock import clock
from ..model import Problem
from ..model.assembly import Assembly
from ..plans import Plan, Result

_LEAST_SECONDS = 0.02

#: From a problem, its time limit and its targets.
Solver = Callable[[Problem, float | None, list[str] | None], Result]


def plan_subassemblies(
    plan: Plan, target: Sequence[str], seconds: float | None, solve: Solver
) -> dict[str, Plan]:
    """Each at the product's own costs. Taking apart to a target opens only those that hold one."""
    assembly, plans = plan.problem.assembly or Assembly({}), dict(plan.subassemblies)
    deadline = None if seconds is None else clock.now() + seconds
    reverse = plan.problem.backwards
    for left, step in zip(range(len(plans), 0, -1), list(plans), strict=True):
        within = [label for label in target if label != step == assembly.step_of(label)]
        if reverse and target and not within:
            del plans[step]
            continue
        limit = deadline and max(_LEAST_SECONDS, (deadline - clock.now()) / left)
        problem = _priced_like(plan.problem, assembly.subassemblies[step])
        wanted = within if reverse and within else None
        plans[step] = found = solve(problem, limit, wanted)
        if found.stopped_by == "interrupt":
            break
    return plans


def _priced_like(product: Problem, inner: Problem) -> Problem:
    weights = {name: w for name, w in product.weights.items() if name in inner.weights}
    changeovers = {}
    for name, listed in product.changeovers.items():
        if name in inner.attributes:
            used = {value for connector in inner.connectors for value in connector.values(name)}
            changeovers[name] = {pair: c for pair, c in listed.items() if used.issuperset(pair)}
    return inner.replace(weights=weights, changeovers=changeovers)
