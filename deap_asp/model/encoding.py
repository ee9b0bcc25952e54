"""A problem as genes and arrays: the one view through which the other parts read it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from ..kernels.arrays import Array, Floats, Genes
from ..kernels.model.rule_lists import RuleLists
from ..kernels.model.scoring import REFUSED, checked_cost
from .assembly import Assembly
from .breaches import broken_pairs, broken_rules, forbidden_moves
from .choices import Choices
from .costs import Costs
from .errors import InfeasibleError
from .graph import PrecedenceGraph
from .gravity import Gravity
from .mode_choices import ModeChoices
from .mode_costs import ModeCosts
from .numbering import Numbering
from .rules import Rules, direction_attribute


@dataclass(frozen=True, eq=False)
class Encoding:
    """What a `Problem` has validated. It is for the package alone, and is never pickled.

    With ``targets``, a sequence still holds every gene, but pays only up to its last target.
    """

    numbering: Numbering
    graph: PrecedenceGraph
    costs: Costs
    rules: Rules = field(default_factory=Rules)
    assembly: Assembly | None = None
    targets: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        self.graph.require_acyclic(self.numbering.ids)

    @cached_property
    def is_restricted(self) -> bool:
        """Whether an order can keep the precedence pairs and yet be infeasible."""
        return bool(self.rules) or self.costs.surcharges.forbids

    @cached_property
    def choices(self) -> Choices | None:
        """None for a plain problem. Its prices over ``costs.divisor`` are the true costs."""
        costs, rules = self.costs, self.rules
        if rules or rules.modes or self.targets or costs.surcharges or costs.has_candidates:
            return self._priced(in_units=costs.exact)
        return None

    @cached_property
    def choices_in_units(self) -> Choices | None:
        """The choices priced in whole units, as the search needs them."""
        return self.choices if self.costs.exact else self.choices and self._priced(in_units=True)

    @property
    def is_matrix(self) -> bool:
        """Whether the costs were given as a matrix, and not as a product's attributes."""
        return self.costs.matrix is not None

    @property
    def gravity(self) -> Gravity | None:
        """What decides which pieces must be held, if holding is paid for."""
        return self.costs.gravity if isinstance(self.costs, ModeCosts) else None

    @cached_property
    def detail_names(self) -> list[str]:
        """The columns that are only carried along."""
        connectors = self.numbering.connectors
        return list(dict.fromkeys(name for each in connectors for name in each.details))

    @cached_property
    def _rule_lists(self) -> RuleLists:
        return self.rules.lists(self.numbering.connectors)

    def _priced(self, in_units: bool) -> Choices:
        direction_term = -1
        if self.rules.interference:
            direction_term = list(self.costs.weights).index(
                direction_attribute(self.numbering.connectors[0])
            )
        is_target = np.full(self.graph.size, not self.targets)
        is_target[list(self.targets)] = True
        prices = self.costs.prices(direction_term, is_target, in_units)
        if isinstance(costs := self.costs, ModeCosts):
            return ModeChoices(
                self.graph.pairs, self._rule_lists, prices, costs, costs.menu(in_units)
            )
        return Choices(self.graph.pairs, self._rule_lists, prices)

    def cost(self, genes: Genes) -> float:
        """A feasible sequence's true cost."""
        costs = self.costs
        if self.choices:
            total = self.choices.pick(genes).total
        else:
            total = checked_cost(genes, self.graph.pairs, costs.classes, costs.scoring[0])
        if total == REFUSED:
            self.refuse(genes)
        return total / costs.divisor

    def codes(self, genes: Genes) -> Array:
        """The values that a feasible sequence takes, by step and term."""
        if not self.choices:
            return self.costs.codes[self.costs.classes[genes]]
        made = genes[: self.choices.steps_made(genes)]
        return self.choices.codes(self.choices.pick(genes).places)[made]

    def step_costs(self, genes: Genes) -> Floats:
        """What each step of a feasible sequence costs."""
        codes, choices = self.codes(genes), self.choices
        own = choices.own_by_step(genes)[: len(codes)] if isinstance(choices, ModeChoices) else 0.0
        return self.costs.by_step(genes, codes, own)

    def faults(self, genes: Sequence[int]) -> list[str]:
        """A sentence for each rule that a sequence, or the beginning of one, breaks."""
        numbering, travel = self.numbering, self.costs.surcharges.travel
        pairs = numbering.labelled(broken_pairs(self.graph, genes))
        faults = [f"{before} must come before {after}" for before, after in pairs]
        if self.rules:
            faults += broken_rules(numbering.connectors, self._rule_lists, genes, self._modes_with)
        return (
            faults if travel is None else [*faults, *forbidden_moves(numbering.ids, travel, genes)]
        )

    def _modes_with(self, condition: int) -> str:
        """The modes that have a condition, for a message. At a workbench, their direction."""
        assert self.rules.modes
        gene, _, _, direction, places = self.rules.modes.conditions[condition]
        connector = self.numbering.connectors[gene]
        first = connector.modes[places[0]]
        moved = first.attributes.get(direction_attribute(connector))
        if moved and self.gravity is not None:
            return f"its move along {moved}"
        names = " or ".join(connector.modes[place].name for place in places[:3])
        return f"mode {names}" + f" along {direction}" * bool(direction and not moved)

    def refuse(self, genes: Any) -> NoReturn:
        """Say why a kernel turned these genes down."""
        fault = self.faults(self.numbering.permutation(genes).tolist())[0]
        raise InfeasibleError(
            f"the sequence is infeasible: {fault}. If an operator made it, decorate that operator "
            "with deap_asp.repair(problem)"
        )
