"""The ways to make each step of a small problem, with their rules as bit sets of one word."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...kernels.arrays import Array, Floats
from ...kernels.model.rule_lists import BLOCKERS, NEEDS, Lists
from ...model import Problem
from ...model.mode import MODE
from ...model.mode_costs import ModeCosts
from ...model.rules import direction_attribute


class Option(NamedTuple):
    """One mode of a step, or one combination of its candidates."""

    gene: int
    #: Its value of each attribute, by number, and those of them that `Plan.chosen` shows.
    codes: Array
    chosen: dict[str, str]
    #: What it adds to each traded term besides its changes, and what it costs besides them.
    charges: Floats
    own_cost: float
    #: The steps that must be in place for it, and those that must not.
    needs: np.uint64
    blockers: np.uint64


def bits_of(genes: Sequence[int] | Array) -> np.uint64:
    """Some of at most 64 genes as a bit set."""
    return np.uint64(sum(1 << int(gene) for gene in set(genes)))


def list_bits(lists: Lists, index: int) -> np.uint64:
    """One of the kernels' lists as a bit set."""
    return bits_of(lists.items[lists.start[index] : lists.start[index + 1]])


def options_of(problem: Problem, terms: Sequence[str]) -> list[Option]:
    """Every option of every step."""
    costs, choices = problem.encoding.costs, problem.encoding.choices
    genes = np.repeat(np.arange(len(problem)), np.diff(costs.options.start))
    table = costs.table if isinstance(costs, ModeCosts) else None
    all_codes = table.codes if table else costs.codes[costs.options.items]
    own_costs = costs.own_costs(False) if isinstance(costs, ModeCosts) else np.zeros(len(genes))
    charged = [table.charges.get(name) if table else None for name in terms]
    options = []
    for row, (gene, codes) in enumerate(zip(genes.tolist(), all_codes, strict=True)):
        step = problem.connectors[gene]
        values = {name: costs.values[at][codes[at]] for at, name in enumerate(problem.attributes)}
        chosen = {name: value for name, value in values.items() if name in step.candidates}
        if table and step.modes:
            chosen[MODE] = step.modes[table.modes[row]].name
        needs = blockers = np.uint64(0)
        if choices:
            condition = table.condition_of[row] if table else choices.rules.condition_start[gene]
            if problem.encoding.rules.interference and not table:
                name = direction_attribute(step)
                condition += step.values(name).index(values[name])
            masks = choices.rules.masks[slice(*choices.rules.mask_start[condition : condition + 2])]
            needs, blockers = masks[:, [NEEDS, BLOCKERS]].sum(axis=0)  # It has one row or none.
        charges = np.array([0.0 if each is None else each[row] for each in charged])
        options.append(Option(gene, codes, chosen, charges, own_costs[row], needs, blockers))
    return options
