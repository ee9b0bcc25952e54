"""The one entry point."""

from collections.abc import Callable
from typing import Any

from ..model import Problem
from ..model.checks import require_count
from ..model.problem import Steps
from ..operators import mutDescent, mutInsert
from ..pickling import public
from ..plans.plan import Plan
from ..plans.result import Milestone, Result
from .alternatives import find_alternatives
from .job import Job
from .run import Run
from .searches import compile_kernels, search
from .seeding import chosen_seed, seeded
from .settings import Settings
from .warmup import warm_up

# The share of a time limit that is kept for alternatives.
_ALTERNATIVES_SHARE = 0.15


@public
class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. ``result`` holds the `Result`, or the `Front`, so far."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return self.result.verdict


@public
def solve(
    problem: Problem,
    algorithm: str = "auto",
    *,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int | None = None,
    start_from: Steps | Plan | None = None,
    done: Steps | None = None,
    alternatives: int = 0,
    reverse: bool = False,
    target: Steps | None = None,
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
        A feasible sequence, or a plan. The result is never worse, and says what it saves. Steps
        that are ``done`` move to its front.
    done
        The steps already made, in order. The plan begins with them, and its cost, bound and
        proof are for whole sequences that do.
    alternatives
        How many further plans to look for, in the last 15% of the time limit. They differ in more
        than the order of connectors with the same attributes, unless no such plan is found.
        Should one beat the algorithm's own plan, it takes that plan's place.
    reverse
        Plan the disassembly: precedence is reversed, and axis directions are flipped.
    target
        With ``reverse``: remove only these connectors and those in their way.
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
    job = Job.of(problem, done, reverse, target)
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
    seed, alternatives = chosen_seed(seed), require_count("alternatives", alternatives)
    if isinstance(start_from, Plan):
        start_from = start_from.sequence
    start = None if start_from is None else job.carrying_on(start_from)

    compile_kernels(problem, algorithm)
    limit = settings.time_limit
    if alternatives:
        warm_up(problem, mutInsert, mutDescent)
        limit = limit and limit * (1 - _ALTERNATIVES_SHARE)
    run = Run(job.searched, limit, callback)
    with run.catching_interrupt():
        if start is not None:
            run.evaluate(job.problem.genes(start.sequence))
        search(run, settings, seed)
    others = []
    if alternatives and run.stopped_by != "interrupt":
        with seeded(seed):
            others = _alternatives(run, job.problem, alternatives, settings.time_limit)
    end = run.milestone()
    result = Result(
        problem=job.problem,
        algorithm=algorithm,
        seed=seed,
        sequence=job.problem.labels(run.best),
        lower_bound=end.lower_bound,
        optimal=run.lower_bound == run.cost,
        stopped_by=str(run.stopped_by),
        generations=end.generations,
        evaluations=end.evaluations,
        seconds=end.seconds,
        history=[*run.history, end],
        start=start,
        alternatives=others,
        done=job.done,
        reverse=bool(reverse),
        target=job.target,
    )
    if result.stopped_by == "interrupt":
        raise Interrupted(result)
    return result


def _alternatives(run: Run, problem: Problem, count: int, time_limit: float | None) -> list[Plan]:
    """Spend what is left of the time on further plans. The run is over, so they get their own."""
    sequel = Run(run.problem, time_limit and time_limit - run.milestone().seconds)
    with sequel.catching_interrupt():
        sequel.evaluate(run.best)
        others = [Plan(problem, problem.labels(g)) for g in find_alternatives(sequel, count)]
    run.evaluate(sequel.best)
    if sequel.stopped_by == "interrupt":
        run.stopped_by = "interrupt"
    return others
