"""The user's own function as a trial."""

import dis
import inspect
import random
import re
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from numbers import Integral, Real
from typing import Any

import numpy as np
from deap import tools

from ..model import InputError, Problem
from ..model.problem import Steps
from ..operators import mutGuided, mutInsert
from ..plans import Milestone, Plan, Result
from ..solver.run import Run
from ..solver.warmup import compile_parts, crossing, maturing, repairing
from .manifest import digest

_STORES = ("STORE_GLOBAL", "STORE_DEREF")


class _Watched(Problem):
    """The same problem, but whatever it scores goes into a run's history."""

    _run: Run

    def __init__(self, run: Run) -> None:
        vars(self).update(vars(run.problem), _run=run)

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem.__new__, (Problem,), self.__getstate__()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The first release pickled this class itself, which now opens as a plain problem."""
        super().__setstate__(state)
        object.__setattr__(self, "__class__", Problem)

    def cost(self, sequence: Steps) -> float:
        return self._run.evaluate(self.encoding.numbering.array(sequence))[0]  # type: ignore[arg-type]


@dataclass(frozen=True)
class Custom:
    """A function of a problem and a seed."""

    function: Callable[[Problem, int], Any]

    @property
    def _core(self) -> Any:
        return self.function.func if isinstance(self.function, partial) else self.function

    @property
    def name(self) -> str:
        """The function's own."""
        return getattr(self._core, "__name__", type(self._core).__name__)

    @property
    def module(self) -> str | None:
        """Where the function is defined."""
        return getattr(self._core, "__module__", None)

    def described(self) -> dict[str, Any]:
        """What must stay the same for trials to belong together, as far as it can be seen."""
        described = _numbers_in(self._core) | {"function": self.name}
        with suppress(OSError, TypeError):  # It was typed at a prompt, or is an object.
            described["source"] = digest(inspect.getsource(self._core))
        if isinstance(self.function, partial):
            bound = {f"argument {n}": v for n, v in enumerate(self.function.args)}
            bound |= self.function.keywords
            described |= {n: re.sub(r" at 0x\w+", "", repr(v)) for n, v in bound.items()}
        return described

    def prepare(self, problem: Problem) -> None:
        """Compile the operators' kernels, so that the first trial's time is like the others'."""
        compile_parts(problem, crossing, mutGuided, mutInsert, repairing, maturing)

    def run(self, problem: Problem, seed: int) -> Result:
        """One trial, with `random` and NumPy's global generator seeded."""
        self.prepare(problem)
        run = Run(problem)
        state, numpy_state = random.getstate(), np.random.get_state()
        random.seed(seed)
        np.random.seed(seed)
        try:
            answer = self.function(_Watched(run), seed)
        finally:
            random.setstate(state)
            np.random.set_state(numpy_state)
        return _result(answer, run, seed)


def _numbers_in(function: Any) -> dict[str, str]:
    """The numbers that a function takes from its defaults, its closure and UPPER_CASE globals."""
    try:
        seen = inspect.getclosurevars(function)
    except (TypeError, ValueError):  # It is an object, or its closure is not filled in yet.
        return {}
    values = {name: value for name, value in seen.globals.items() if name.isupper()}
    values |= seen.nonlocals
    values |= {name: each.default for name, each in inspect.signature(function).parameters.items()}
    # What it assigns to is a counter, not a setting.
    assigned = {step.argval for step in dis.get_instructions(function) if step.opname in _STORES}
    return {
        name: str(value)
        for name, value in values.items()
        if isinstance(value, Real) and not isinstance(value, bool) and name not in assigned
    }


def _result(answer: Any, run: Run, seed: int) -> Result:
    if isinstance(answer, Result):
        if answer.problem.ids != run.problem.ids or answer.cost != run.problem.cost(
            answer.sequence
        ):
            raise InputError("the trial returned a result for another problem than it was given")
        return answer
    end = run.milestone()
    history, parts = run.history, [answer]
    if isinstance(answer, tuple) and (logs := [p for p in answer if isinstance(p, tools.Logbook)]):
        parts = [part for part in answer if not isinstance(part, tools.Logbook)]
        history, end = _dated(history, end, logs[0])
    plans = (Plan(run.problem, each) for part in parts for each in _sequences(part))
    best = min(plans, key=lambda plan: plan.cost)
    return Result(
        problem=run.problem,
        sequence=best.sequence,
        algorithm="custom",
        seed=seed,
        lower_bound=None,
        optimal=False,
        stopped_by="function",
        generations=end.generations,
        evaluations=end.evaluations,
        seconds=end.seconds,
        # A better sequence that the function met, but did not keep, does not count.
        history=[
            *(m._replace(cost=max(m.cost, best.cost)) for m in history),
            end._replace(cost=best.cost),
        ],
    )


def _dated(
    history: list[Milestone], end: Milestone, log: tools.Logbook
) -> tuple[list[Milestone], Milestone]:
    """Give the milestones their generations, from the evaluations that the logbook counts."""
    totals = list(accumulate(int(row.get("nevals", row.get("evals", 0))) for row in log)) or [0]
    pace, last = totals[-1] / max(1, end.evaluations), len(totals) - 1
    dated = [
        each._replace(generations=min(last, bisect_left(totals, each.evaluations * pace)))
        for each in history
    ]
    return dated, end._replace(generations=last, evaluations=totals[-1] or end.evaluations)


def _sequences(answer: Any) -> list[Any]:
    if isinstance(answer, Plan):
        return [answer.sequence]
    if isinstance(answer, str) or not hasattr(answer, "__len__") or not len(answer):
        raise InputError(
            "a trial's function must return a sequence, a population, a HallOfFame, "
            f"(population, logbook) or a Result, not {answer!r}"
        )
    items = list(answer)
    return [items] if isinstance(items[0], Integral | str) else items
