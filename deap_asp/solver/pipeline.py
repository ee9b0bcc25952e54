"""The stages of one `solve`: the search, then the alternatives, then the sub-assemblies."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..exact.equal_parts import with_equal_parts_together
from ..kernels.rng import seeded
from ..model import Problem
from ..operators import mutDescent, mutInsert
from ..plans import Milestone, Plan, Result
from .alternatives import find_alternatives
from .job import Job, Start
from .run import Run
from .searches import kernels_for, search
from .settings import Settings
from .subassemblies import plan_subassemblies
from .warmup import warm_up

# The shares of a time limit that are kept for sub-assemblies, and of the rest for alternatives.
_SUBASSEMBLY_SHARE, _ALTERNATIVES_SHARE = 0.2, 0.15


@dataclass(frozen=True)
class Pipeline:
    """What `solve` was asked for, checked. ``start`` is the plan to improve on."""

    job: Job
    settings: Settings
    seed: int
    threads: int
    start: Start | None = None
    alternatives: int = 0
    callback: Callable[[Milestone], object] | None = None

    def result(self) -> Result:
        """After Ctrl-C too, which shows in ``stopped_by``."""
        job, limit = self.job, self.settings.time_limit
        if _has_open_subassemblies(job.product):
            limit = limit and limit * (1 - _SUBASSEMBLY_SHARE)
        run = self._searched(limit and limit * (1 - _ALTERNATIVES_SHARE * bool(self.alternatives)))
        others = self._alternatives(run, limit)
        plan, end = job.plan(run.best), job.in_true_costs(run.milestone())
        if job.product.assembly and list(run.best) != (self.start and self.start.genes):
            found, plan = plan, job.plan(with_equal_parts_together(job.searched, list(run.best)))
            others = [found if other.sequence == plan.sequence else other for other in others]
        is_optimal = end.lower_bound == end.cost
        end = end._replace(cost=plan.cost, lower_bound=plan.cost if is_optimal else end.lower_bound)
        subassemblies = self._subassemblies(plan, run)
        return Result(
            problem=plan.problem,
            algorithm=self.settings.algorithm,
            seed=self.seed,
            sequence=plan.sequence,
            chosen=plan.chosen,
            subassemblies=subassemblies,
            lower_bound=end.lower_bound,
            optimal=is_optimal,
            stopped_by=str(run.stopped_by),
            generations=end.generations,
            evaluations=end.evaluations,
            seconds=end.seconds,
            history=[*map(job.in_true_costs, run.history), end],
            start=None if self.start is None else self.start.plan,
            alternatives=others,
            done=job.done,
            reverse=job.reverse,
            target=job.target,
        )

    def _searched(self, limit: float | None) -> Run:
        job, callback = self.job, self.callback
        watch = callback and (lambda now: callback(job.in_true_costs(now)))
        with kernels_for(job.searched, self.settings.algorithm):
            run = Run(job.searched, limit, watch, self.threads)
            job.require_plan(limit)
            with run.catching_interrupt():
                if self.start is not None:
                    run.evaluate(self.start.genes)
                search(run, self.settings, self.seed)
        return run

    def _alternatives(self, run: Run, limit: float | None) -> list[Plan]:
        """They get what is left of the time, and a run of their own, for that one is over."""
        others: list[Plan] = []
        if self.alternatives and run.stopped_by != "interrupt":
            warm_up(run.problem, mutInsert, mutDescent)
            sequel = Run(run.problem, limit and limit - run.milestone().seconds)
            with seeded(self.seed), sequel.catching_interrupt():
                sequel.evaluate(run.best)
                others = list(map(self.job.plan, find_alternatives(sequel, self.alternatives)))
            run.evaluate(sequel.best)
            _pass_on_interrupt(sequel.stopped_by, run)
        return others

    def _subassemblies(self, plan: Plan, run: Run) -> dict[str, Plan]:
        def solved(problem: Problem, seconds: float | None, target: list[str] | None) -> Result:
            job = Job.of(problem, reverse=self.job.reverse, target=target)
            settings = replace(self.settings, time_limit=seconds)
            inner = Pipeline(job, settings, self.seed, self.threads).result()
            _pass_on_interrupt(inner.stopped_by, run)
            return inner

        if not _has_open_subassemblies(plan.problem) or run.stopped_by == "interrupt":
            return plan.subassemblies
        limit = self.settings.time_limit
        left = limit and limit - run.milestone().seconds
        return plan_subassemblies(plan, self.job.target, left, solved)


def _has_open_subassemblies(problem: Problem) -> bool:
    """At a workbench their plans are settled already, as they are part of the product's cost."""
    return bool(problem.assembly and problem.assembly.subassemblies) and problem.gravity is None


def _pass_on_interrupt(stopped_by: str | None, run: Run) -> None:
    if stopped_by == "interrupt":
        run.stopped_by = "interrupt"
