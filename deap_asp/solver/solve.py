"""The one entry point."""

import random
from collections.abc import Callable

from ..model import InputError, Problem
from ..model.checks import require_count
from ..model.problem import Steps
from .result import Milestone, Result
from .run import Run
from .searches import compile_kernels, search
from .settings import Settings


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. ``result`` holds the best plan so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return self.result.verdict


def solve(
    problem: Problem,
    algorithm: str = "auto",
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    start_from: Steps | None = None,
    population: int | None = None,
    cxpb: float | None = None,
    mutpb: float | None = None,
    nbest: int | None = None,
    threshold: float | None = None,
    memory_limit: float | None = None,
    callback: Callable[[Milestone], object] | None = None,
) -> Result:
    """Find a good sequence, and say how good it is.

    With no limit given, ``auto`` stops at a proof or after 10 s, ``exact`` at a proof or at its
    memory limit, and the paper's three after 1,500 generations. A setting that the algorithm
    would ignore is an error.

    Parameters
    ----------
    problem
        The product.
    algorithm
        ``"auto"``, ``"exact"``, or the paper's ``"immune"``, ``"guided-ga"`` and ``"memetic"``.
    time_limit
        Seconds of search. Compiling does not count.
    generations
        With a seed, this limit fixes the result. For ``exact``, a generation is a pass of the beam.
    seed
        Drawn from `random` if not given. If it is, the caller's random state is left as it was.
    start_from
        A feasible sequence. The result is never worse.
    population, cxpb, mutpb
        For the paper's three: the population's size (51), and the probabilities of crossover
        (0.7) and of mutation (0.3).
    nbest, threshold
        For ``immune``: how many of the best are cloned (15), and the affinity threshold (0.85).
    memory_limit
        For ``auto`` and ``exact``: the megabytes that the beam may use (512).
    callback
        Called with a `Milestone`, up to ten times a second.

    Raises
    ------
    Interrupted
        On Ctrl-C. It is a `KeyboardInterrupt` that carries the best plan so far.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, such as deap_asp.load gives, not {problem!r}")
    settings = Settings.of(
        algorithm,
        time_limit=time_limit,
        generations=generations,
        population=population,
        cxpb=cxpb,
        mutpb=mutpb,
        nbest=nbest,
        threshold=threshold,
        memory_limit=memory_limit,
    )
    seed = random.getrandbits(31) if seed is None else require_count("seed", seed)
    start = None if start_from is None else problem.genes(start_from)
    if start is not None and (broken := problem.violations(start)):
        raise InputError(
            "the sequence to start from is infeasible: {} must come before {}".format(*broken[0])
        )

    compile_kernels(problem, algorithm)
    run = Run(problem, settings.time_limit, callback)
    with run.catching_interrupt():
        if start is not None:
            run.evaluate(start)
        search(run, settings, seed)
    end = run.milestone()
    result = Result(
        problem=problem,
        algorithm=algorithm,
        seed=seed,
        sequence=problem.labels(run.best),
        optimal=run.lower_bound == run.cost,
        stopped_by=str(run.stopped_by),
        history=[*run.history, end],
        **end._asdict(),
    )
    if result.stopped_by == "interrupt":
        raise Interrupted(result)
    return result
