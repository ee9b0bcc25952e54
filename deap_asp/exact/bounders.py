"""Which exact searches bound which problem."""

from ..model import Problem
from ..model.derived import without_contacts
from ..preparation import tables_of
from .beam import Proofs, Widening
from .cores import Cores
from .cuts import Cuts
from .searches import ExactSearch
from .spaces import spaces_of


def bounders_of(problem: Problem, memory: float) -> list[ExactSearch]:
    """Cores for a product and cuts for a matrix, if they fit into ``memory`` bytes."""
    if problem.gravity is not None:  # They see no holding, and add nothing to the beam's bound.
        return []
    tables, has_contacts = tables_of(problem), problem.encoding.rules.contacts is not None
    memory /= 1 + has_contacts
    search = (Cuts if tables.is_plain_matrix else Cores).of(tables, memory)
    eased = [Eased(problem, without_contacts(problem), memory)] if has_contacts else []
    return [*eased, *filter(None, [search])]


class Eased(ExactSearch):
    """Solves a problem with fewer rules, whose optimum is a bound.

    Under contacts a step may strand another, so few steps are safe to take along with their class.
    """

    def __init__(self, problem: Problem, eased: Problem, memory: float) -> None:
        super().__init__()
        self._tables, self._eased = tables_of(problem), tables_of(eased)
        spaces = spaces_of(self._eased)
        self._searches = [Widening(spaces[0], 1, memory / 3), Proofs(spaces, 2 * memory / 3)]
        self._best = float("inf")

    def advance(self, ceiling: float) -> list[int] | None:
        search = min(
            (search for search in self._searches if not search.is_finished), key=lambda it: it.work
        )
        sequence = search.advance(min(ceiling, self._best))
        if sequence:
            self._best = min(self._best, self._eased.cost(sequence))
        self.work, self.bound = sum(it.work for it in self._searches), max(self.bound, search.bound)
        self.is_finished = self.bound >= self._best or all(it.is_finished for it in self._searches)
        if self.is_finished:
            self._searches.clear()
        return sequence if sequence and self._tables.cost(sequence) >= 0 else None
