"""What is asked for: assembly or disassembly, from the first step or from those done."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..model import InputError, Problem
from ..model.checks import require_kind
from ..model.derived import beginning_with, disassembly, only
from ..model.errors import some_of
from ..model.problem import Steps
from ..plans.plan import Plan


@dataclass(frozen=True)
class Job:
    """Plans are for ``problem``; ``searched`` has the same genes, and the steps done as pairs."""

    product: Problem
    problem: Problem
    searched: Problem
    done: list[str]
    target: list[str]

    @classmethod
    def of(
        cls,
        product: Problem,
        done: Steps | None = None,
        reverse: bool = False,
        target: Steps | None = None,
    ) -> "Job":
        """Check the request. Genes are the product's, though a disassembly may have fewer."""
        require_kind("problem", product, Problem, "a Problem, such as deap_asp.load gives")
        done_ids = _ids(product, done, "the steps done")
        target_ids = list(dict.fromkeys(_ids(product, target, "the target")))
        if target is not None and not reverse:
            raise InputError("a target is for disassembly; ask for reverse too")
        if target is not None and not target_ids:
            raise InputError("the target names no connector")
        problem = product
        if reverse:
            # What is off already belongs to the plan, whether or not it was in the way.
            problem = disassembly(product)
            if target_ids:
                problem = only(
                    problem, problem.encoding.graph.needed_for(problem.genes(target_ids + done_ids))
                )
        searched = beginning_with(problem, problem.genes(done_ids))
        return cls(product, problem, searched, done_ids, target_ids)

    def own_ids(self, sequence: Steps) -> list[str]:
        """A sequence's ids, all of which must be part of this job."""
        ids, own = self.product.labels(sequence), set(self.problem.ids)
        if needless := [label for label in ids if label not in own]:
            raise InputError(f"{some_of(needless)} need not come off to reach the target")
        return ids

    def carrying_on(self, sequence: Steps) -> Plan:
        """The steps done, and then the others in the order that ``sequence`` has them."""
        done = set(self.done)
        with _naming("the sequence to start from"):
            rest = [label for label in self.own_ids(sequence) if label not in done]
            return Plan(self.problem, self.done + rest)


def _ids(product: Problem, steps: Steps | None, argument: str) -> list[str]:
    if isinstance(steps, list | tuple):
        product.encoding.numbering.point_out_genes(steps)
    with _naming(argument):
        return [] if steps is None else product.labels(steps)


@contextmanager
def _naming(argument: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"in {argument}: {error}") from None
