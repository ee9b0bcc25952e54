"""The one entry point."""

from collections.abc import Callable
from typing import Any

from ..model import Problem
from ..model.checks import require_count
from ..model.problem import Steps
from ..pickling import public
from ..plans import Milestone, Result
from .job import Given, Job
from .pipeline import Pipeline
from .rounds import chosen_threads
from .seeding import chosen_seed
from .settings import Settings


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
    start_from: Given | None = None,
    done: Given | None = None,
    alternatives: int = 0,
    reverse: bool = False,
    target: Steps | None = None,
    population: int | None = None,
    cxpb: float | None = None,
    mutpb: float | None = None,
    nbest: int | None = None,
    threshold: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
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
        that are ``done`` move to its front. It is scored with any values that come with it, as
        for ``done``, but the search may pick others.
    done
        The steps already made, in order. The plan begins with them, and its cost, bound and
        proof are for whole sequences that do. Their tools and other values hold if they are given:
        by `load_sequence`, as a plan's first ``steps``, or as in ``{"A": {"tool": "Press"}}``.
    alternatives
        How many further plans to look for, in the last 15% of the time limit. They differ in more
        than the order of connectors with the same attributes, unless no such plan is found.
        Should one beat the algorithm's own plan, it takes that plan's place.
    reverse
        Plan the disassembly: precedence is reversed, and axis directions are flipped.
    target
        Make only these steps and those that they need; with ``reverse``, those in their way. With
        choices, that is the cheapest way there, and the fewest steps among equals.
    population, cxpb, mutpb
        For the paper's three: the population's size (51), and the probabilities of crossover
        (0.7) and of mutation (0.3).
    nbest, threshold
        For ``immune``: how many of the best are cloned (15), and the affinity threshold (0.85).
    memory_limit
        For ``auto`` and ``exact``: the megabytes that the beam and the bounds may use (512).
    threads
        The most threads to use; by default one for each core, up to four. They make ``auto`` and
        ``exact`` faster, and do not change what a seed and ``generations`` give.
    callback
        Called with a `Milestone`, up to ten times a second.

    Raises
    ------
    NoPlanError
        If no sequence keeps all the rules, or none was found.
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
    threads = chosen_threads(threads)
    start = None if start_from is None else job.carrying_on(start_from)
    result = Pipeline(job, settings, seed, threads, start, alternatives, callback).result()
    if result.stopped_by == "interrupt":
        raise Interrupted(result)
    return result
