"""The entry points: run what an experiment still lacks, or load what it has."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import Any

from ..exact.feasibility import first_plan
from ..formats import load
from ..formats.faults import warn
from ..formats.files import FilePath, as_path
from ..model import AspError, InputError, NoPlanError, Problem
from ..model.checks import require_count
from ..model.derived import disassembly
from ..pickling import public
from .algorithms import Algorithm, BuiltIn, Choices, algorithms_of
from .experiment import Experiment, Failure
from .manifest import Manifest
from .pool.engines import Map, choose_engine
from .store import TABLES, Store
from .task import Outcome, Task
from .trial import Key, Record, Trial, trial_of

Source = Problem | FilePath


@public
class TrialError(AspError):
    """Some trials failed, and the others have finished. ``experiment`` has both."""

    experiment: Experiment


@public
def run_trials(
    problems: Source | Iterable[Source] | Mapping[str, Source],
    algorithms: Choices = "auto",
    *,
    trials: int = 10,
    seed: int = 0,
    reverse: bool = False,
    out: FilePath | None = None,
    workers: int | None = None,
    hostfile: FilePath | None = None,
    map: Map | None = None,
    callback: Callable[[int, int], object] | None = None,
    **settings: Any,
) -> Experiment:
    """Run each algorithm on each problem, several times.

    The trials run over SCOOP if the script was started with ``python -m scoop``, and one after
    another if not, unless ``workers``, ``hostfile`` or ``map`` is given. With a generation limit,
    the results are the same whichever way they run.

    Parameters
    ----------
    problems
        Problems, paths or bundled names; as a mapping, under names of your own.
    algorithms
        Each is a name, such as ``"immune"`` or ``"immune:nbest=5"``; settings, such as
        ``{"algorithm": "immune", "nbest": 5}``; or a function.
        As a mapping, they have labels of your own.

        A function is called as ``function(problem, seed)``, with `random` seeded already. It
        returns a sequence, a population, DEAP's ``(population, logbook)`` or a `Result`. The
        cheapest sequence returned is the trial's.
    trials
        How many for each problem and algorithm.
    seed
        The master seed. A trial's own depends on this, on its problem's name, its algorithm's label
        and its number.
    reverse
        Try each product's disassembly, as `solve` would.
    out
        A folder that receives each trial as it finishes. Trials that it holds are not run again.
    workers
        Start a SCOOP pool of this many processes on this machine.
    hostfile
        Start a SCOOP pool on the hosts that this file lists.
    map
        Any other parallel ``map``, such as that of a `multiprocessing.Pool` or a Dask client.
    callback
        Called with the numbers of trials finished and in all: at the start, and after each.
    **settings
        `solve`'s limits and parameters. Each goes to the algorithms that take it.

    Raises
    ------
    NoPlanError
        Before any trial, if a problem is proved to have no plan.
    TrialError
        After all the others have finished, if any trial raised or kept killing its worker. Its
        ``experiment`` has the finished trials.
    """
    named, compared = _named(problems), algorithms_of(algorithms, settings)
    if reverse:
        named = {name: disassembly(problem) for name, problem in named.items()}
    numbers = range(1, require_count("trials", trials, least=1) + 1)
    keys = sorted(Key(p, a, number) for p in named for a in compared for number in numbers)
    seed, engine = require_count("seed", seed), choose_engine(workers, hostfile, map)
    for problem in named.values():
        _refuse_impossible(problem)
    store = None if out is None else Store(as_path(out))
    finished: dict[Key, Trial] = {}
    failures: list[Failure] = []
    notify = callback or (lambda *_: None)

    with ExitStack() as stack:
        if store:
            described = {label: each.described() for label, each in compared.items()}
            manifest = Manifest.of(seed, named, described, len(numbers))
            stack.enter_context(store.claimed(manifest, named))
            stored = ((key, store.trial(key, named[key.problem], clear=True)) for key in keys)
            finished = {key: trial for key, trial in stored if trial}
        # In order of number, so that a run cut short has compared everything a little.
        missing = sorted(set(keys).difference(finished), key=lambda key: (key.trial, key))
        given = {}
        for name, label in dict.fromkeys(key[:2] for key in missing):
            compared[label].prepare(named[name])
            given[name, label] = _as_given(compared[label], named[name])
        drop = store.drop() if store and engine.is_slow_to_report else None
        tasks = [Task(k, seed, given[k[:2]], compared[k.algorithm], drop, reverse) for k in missing]

        notify(len(finished), len(keys))
        outcomes = stack.enter_context(closing(engine.run(tasks))) if tasks else ()
        for key, record, error in _with_doubts_voiced(outcomes):
            if record is None:
                failures.append(Failure(*key, error))
            else:
                if store:
                    store.keep(record)
                finished[key] = trial_of(record, named[key.problem])
            notify(len(finished) + len(failures), len(keys))
        results = [finished[key] for key in sorted(finished)]
        experiment = Experiment(results, seed, sorted(failures), len(failures), not failures)
        if store:
            store.keep_tables({table: experiment._csv(table) for table in TABLES})
    if failures:
        raise _error(experiment)
    return experiment


@public
def load_trials(folder: FilePath) -> Experiment:
    """Read a trials folder, finished or not. A damaged trial is left out, with a warning."""
    store = Store(as_path(folder))
    manifest, trials = store.manifest(), []
    for name in sorted(manifest.problems):
        problem = store.problem(name)
        for label in sorted(manifest.algorithms):
            keys = (Key(name, label, number) for number in store.numbers(name, label))
            trials += [trial for key in keys if (trial := store.trial(key, problem))]
    asked = manifest.trials or max((trial.trial for trial in trials), default=1)
    pairs = len(manifest.problems) * len(manifest.algorithms)
    missing = asked * pairs - sum(trial.trial <= asked for trial in trials)
    # Without the number asked for, only the tables show that a run reached its end.
    finished = not missing and (manifest.trials is not None or store.has_tables())
    return Experiment(trials, manifest.seed, missing=missing, finished=finished)


def _refuse_impossible(problem: Problem) -> None:
    """A plan that a short search misses may still be found by a trial."""
    try:
        first_plan(problem, seconds=1)
    except NoPlanError as error:
        if error.proved:
            raise


def _as_given(algorithm: Algorithm, problem: Problem) -> Problem:
    """Our own algorithms get no meshes, but keep the assembly's feasible order to start from."""
    if problem.assembly is None or not isinstance(algorithm, BuiltIn):
        return problem
    return problem.replace(assembly=replace(problem.assembly, parts={}, subassemblies={}))


def _with_doubts_voiced(outcomes: Iterable[Outcome]) -> Iterator[tuple[Key, Record | None, str]]:
    voiced: set[tuple[str, str]] = set()
    for key, record, error, doubts in outcomes:
        yield key, record, error
        for doubt in doubts:
            if (key.algorithm, doubt) not in voiced:
                voiced.add((key.algorithm, doubt))
                warn(str(key), f"{doubt}, so the same seed may not give the same result")


def _named(problems: Any) -> dict[str, Problem]:
    if isinstance(problems, Problem | str | os.PathLike):
        problems = [problems]
    given = problems.items() if isinstance(problems, Mapping) else ((None, p) for p in problems)
    named: dict[str, Problem] = {}
    for name, source in given:
        problem = source if isinstance(source, Problem) else load(source)
        if name is not None and str(name) != problem.name:
            problem = problem.replace(name=str(name))
        if problem.name in named:
            raise InputError(f"two problems are called {problem.name}; give each its own name")
        named[problem.name] = problem
    if not named:
        raise InputError("there is no problem to try")
    return named


def _error(experiment: Experiment) -> TrialError:
    """Each distinct traceback is shown once, under the first trial that it ended."""
    failures = experiment.failures
    firsts = {failure.error: failure for failure in reversed(failures)}
    count = f"{len(failures):,} of {len(failures) + len(experiment):,} trials failed."
    error = TrialError(
        "\n".join([count, *(str(each).rstrip() for each in sorted(firsts.values()))])
    )
    error.experiment = experiment
    return error
