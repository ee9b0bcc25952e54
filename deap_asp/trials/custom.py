"""The user's own function as a trial."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any

import numpy as np
from deap import tools

from ..model import InputError, Problem
from ..model.problem import Steps
from ..operators import mutGuided, mutInsert
from ..solver import Plan, Result
from ..solver.rehearsal import crossing, maturing, rehearse, repairing
from ..solver.run import Run
from ..solver.seeding import seeded
from .manifest import digest


class _Watched(Problem):
    """The same problem, but whatever it scores goes into a run's history."""

    _run: Run

    def cost(self, sequence: Steps) -> float:
        return self._run.evaluate(self._gene_array(sequence))[0]  # type: ignore[arg-type]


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

    def described(self) -> dict[str, Any]:
        """What must stay the same for trials to belong together, as far as it can be seen."""
        described = {"function": self.name}
        try:
            source = inspect.getsource(self._core)
            described["source"] = digest(source)
        except (OSError, TypeError):
            pass  # It was typed at a prompt, or is an object.
        if isinstance(self.function, partial):
            bound = {f"argument {n}": v for n, v in enumerate(self.function.args)}
            bound |= self.function.keywords
            described |= {n: re.sub(r" at 0x\w+", "", repr(v)) for n, v in bound.items()}
        return described

    def prepare(self, problem: Problem) -> None:
        """Compile the operators' kernels, so that the first trial's time is like the others'."""
        rehearse(problem, crossing, mutGuided, mutInsert, repairing, maturing)

    def run(self, problem: Problem, seed: int) -> Result:
        """One trial, with `random` and NumPy's global generator seeded."""
        self.prepare(problem)
        run, watched = Run(problem), object.__new__(_Watched)
        vars(watched).update(vars(problem), _run=run)
        numpy_state = np.random.get_state()
        np.random.seed(seed)
        try:
            with seeded(seed):
                answer = self.function(watched, seed)
        finally:
            np.random.set_state(numpy_state)
        return _result(answer, run, seed)


def _result(answer: Any, run: Run, seed: int) -> Result:
    if isinstance(answer, Result):
        if answer.problem.ids != run.problem.ids or answer.cost != run.problem.cost(
            answer.sequence
        ):
            raise InputError("the trial returned a result for another problem than it was given")
        return answer
    end = run.milestone()
    if isinstance(answer, tuple) and len(answer) == 2 and isinstance(answer[1], tools.Logbook):
        answer, log = answer
        evaluations = sum(int(row.get("nevals", row.get("evals", 0))) for row in log)
        end = end._replace(
            generations=max(0, len(log) - 1), evaluations=evaluations or end.evaluations
        )
    best = min((Plan(run.problem, each) for each in _sequences(answer)), key=lambda plan: plan.cost)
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
        history=[*(m for m in run.history if m.cost >= best.cost), end._replace(cost=best.cost)],
    )


def _sequences(answer: Any) -> list[Any]:
    if isinstance(answer, Plan):
        return [answer.sequence]
    if isinstance(answer, str) or not hasattr(answer, "__len__") or not len(answer):
        raise InputError(
            "a trial's function must return a sequence, a population, (population, logbook) or a "
            f"Result, not {answer!r}"
        )
    items = list(answer)
    return [items] if isinstance(items[0], Integral | str) else items
