"""Which lanes bound which problem."""

from ..model import Problem
from ..model.derived import without_contacts
from .beam import Proofs, Widening
from .cores import Cores
from .cuts import Cuts
from .lane import Lane
from .spaces import spaces_of


def bounders_of(problem: Problem, memory: float) -> list[Lane]:
    """Cores for a product and cuts for a matrix, if they fit into ``memory`` bytes."""
    tables, has_contacts = problem.encoding.tables, problem.encoding.rules.contacts is not None
    memory /= 1 + has_contacts
    lane = (Cores if tables.terms else Cuts).of(tables, memory)
    eased = [Eased(problem, without_contacts(problem), memory)] if has_contacts else []
    return [*eased, *filter(None, [lane])]


class Eased(Lane):
    """Solves a problem with fewer rules, whose optimum is a bound.

    Under contacts a step may strand another, so few steps are safe to take along with their class.
    """

    def __init__(self, problem: Problem, eased: Problem, memory: float) -> None:
        super().__init__()
        self._tables, self._eased = problem.encoding.tables, eased.encoding.tables
        spaces = spaces_of(self._eased)
        self._lanes = [Widening(spaces[0], 1, memory / 3), Proofs(spaces, 2 * memory / 3)]
        self._best = float("inf")

    def advance(self, ceiling: float) -> list[int] | None:
        lane = min((lane for lane in self._lanes if not lane.is_finished), key=lambda it: it.work)
        sequence = lane.advance(min(ceiling, self._best))
        if sequence:
            self._best = min(self._best, self._eased.cost(sequence))
        self.work, self.bound = sum(it.work for it in self._lanes), max(self.bound, lane.bound)
        self.is_finished = self.bound >= self._best or all(it.is_finished for it in self._lanes)
        if self.is_finished:
            self._lanes.clear()
        return sequence if sequence and self._tables.cost(sequence) >= 0 else None
