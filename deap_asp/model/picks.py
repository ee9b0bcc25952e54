"""What a feasible sequence picks and pays for: values, modes, terms, and the pieces held."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Genes
from ..pickling import pickled_within
from .assembly import Assembly
from .encoding import Encoding
from .mode import MODE
from .mode_choices import ModeChoices
from .mode_costs import HANDS, HOLD, UP, beyond_hands
from .surcharges import TRAVEL


@pickled_within(Assembly, "Held")
class Held(NamedTuple):
    """What must be held at one step. Each piece is named by its heaviest step."""

    #: Once the step is made.
    after: tuple[str, ...]
    #: Once the work is turned to the step's side, before it is made; empty if there is no turn.
    in_turn: tuple[str, ...]


def chosen_values(encoding: Encoding, genes: Genes) -> dict[str, dict[str, str]]:
    """For each step with a choice: the value picked from each list of candidates, and its mode."""
    connectors, choices = encoding.numbering.connectors, encoding.choices
    names, values, chosen = list(encoding.costs.weights), encoding.costs.values, {}
    if isinstance(choices, ModeChoices):
        modes = choices.costs.table.modes[choices.options(choices.pick(genes).places)]
    for gene, codes in zip(genes.tolist(), encoding.codes(genes).tolist(), strict=False):
        step = connectors[gene]
        own = {n: values[t][codes[t]] for t, n in enumerate(names) if n in step.candidates}
        if step.modes:
            own[MODE] = step.modes[modes[gene]].name
        if own:
            chosen[step.id] = own
    return chosen


def term_counts(encoding: Encoding, genes: Genes) -> dict[str, float]:
    """How often each weighted term is paid."""
    costs, choices, codes = encoding.costs, encoding.choices, encoding.codes(genes)
    made, counts = genes[: len(codes)], dict.fromkeys(costs.all_weights, 0.0)
    names = choices.costs.term_of.values() if isinstance(choices, ModeChoices) else costs.weights
    counts.update(zip(names, (codes[1:] != codes[:-1]).sum(axis=0).tolist(), strict=False))
    if costs.surcharges.travel is not None and not encoding.is_matrix:
        counts[TRAVEL] = costs.surcharges.travel[made[:-1], made[1:]].sum()
    if isinstance(choices, ModeChoices):
        options = choices.options(choices.pick(genes).places)[made]
        for name, charged in choices.costs.table.charges.items():
            counts[name] += charged[options].sum()
        if encoding.gravity is not None:
            held = choices.held_by_step(genes)[: len(made)]
            counts[HOLD] += held.sum()
            counts[HANDS] += beyond_hands(held).sum()
    return {name: int(n) if float(n).is_integer() else float(n) for name, n in counts.items()}


def held_pieces(encoding: Encoding, genes: Genes) -> list[Held]:
    """What must be held at each step; nothing without gravity."""
    gravity, choices, codes = encoding.gravity, encoding.choices, encoding.codes(genes)
    if gravity is None or not isinstance(choices, ModeChoices):
        return [Held((), ())] * len(codes)
    ids, backwards, order = encoding.numbering.ids, encoding.rules.backwards, genes.tolist()
    term = list(encoding.costs.weights).index(UP)
    sides = np.array(encoding.costs.values[term])[codes[:, term]].tolist()

    def named(steps_made: int, side: str, count: int) -> tuple[str, ...]:
        placed = order[steps_made:] if backwards else order[:steps_made]
        held = gravity.held(placed, order[-1 if backwards else 0], side) if count else ()
        return tuple(ids[gene] for gene in held)

    steps = enumerate(zip(sides, choices.held_by_step(genes).tolist(), strict=False))
    return [
        Held(named(step + 1, side, after), named(step, side, in_turn))
        for step, (side, (in_turn, after)) in steps
    ]
