"""Small products with modes, with and without gravity, and brute force from the cost's wording."""

import math
import random
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations

import deap_asp as asp
from tests import naive_choices, naive_gravity


@dataclass
class Case:
    """The arguments of a problem, with ids that are their own genes as text."""

    modes: list
    given: dict

    def __post_init__(self):
        self.size, self.gravity = len(self.modes), self.given.get("gravity")
        self.held = cache(
            lambda placed, base, up: naive_gravity.held(self.gravity, placed, base, up)
        )

    def problem(self):
        connectors = [asp.Connector(str(gene), modes=own) for gene, own in enumerate(self.modes)]
        return asp.Problem(connectors, **self.given)

    def open_modes(self, order, reverse=False):
        """By gene, the modes that it may have in the plan; None if the order breaks a rule."""
        found, contacts, placed = {}, self.given.get("contacts"), set()
        for gene in order[::-1] if reverse else order:
            label = str(gene)
            groups = [[a] for a, b in self.given["precedence"] if b == label]
            groups += [group for group, b in self.given["either_or"] if b == label]
            if contacts is not None and placed:
                groups.append([each for pair in contacts if label in pair for each in pair])
            found[gene] = [
                mode
                for mode in self.modes[gene]
                if placed.issuperset(mode.predecessors) and placed.isdisjoint(mode.blockers)
            ]
            if not (found[gene] and all(placed.intersection(group) for group in groups)):
                return None
            placed.add(label)
        return found

    def held_after(self, order, steps, reverse, mode):
        placed = frozenset(order[steps:] if reverse else order[:steps])
        return self.held(placed, order[-1 if reverse else 0], mode.attributes["up"])

    def step_cost(self, order, step, reverse, last, mode):
        weights, values = self.given["weights"], mode.attributes
        cost = mode.time + sum(weights[name] * count for name, count in mode.charges.items())
        changed = [name for name in values if last and last.attributes[name] != values[name]]
        for name in changed:
            listed = self.given["changeovers"].get(name, {})
            weight = weights["turn" if name == "up" else name]
            cost += listed.get((last.attributes[name], values[name]), weight)
        if self.gravity is not None:
            for steps in [step + 1, *[step] * (not last or "up" in changed)]:
                count = len(self.held_after(order, steps, reverse, mode))
                cost += weights["hold"] * count + weights["hands"] * max(0, count - 2)
        return cost

    def cost(self, order, reverse=False, steps=None):
        """The least cost of the first steps of a whole order; infinite if it is infeasible."""
        if (modes := self.open_modes(order, reverse)) is None:
            return math.inf
        ends = [(0, None)]
        for step, gene in enumerate(order[:steps]):
            ends = [
                (
                    min(c + self.step_cost(order, step, reverse, last, mode) for c, last in ends),
                    mode,
                )
                for mode in modes[gene]
            ]
        return min(cost for cost, _ in ends)

    best = naive_choices.Case.best

    def rescored(self, plan, reverse=False):
        """A plan's cost in the modes that it names, which must be open."""
        made = [int(label) for label in plan.sequence]
        order = [*made, *sorted(set(range(self.size)) - set(made))]
        total, last = 0, None
        for step, gene in enumerate(made):
            [mode] = [m for m in self.modes[gene] if m.name == plan.chosen[str(gene)]["mode"]]
            in_place = set(map(str, order[step + 1 :] if reverse else order[:step]))
            assert in_place.issuperset(mode.predecessors)
            assert in_place.isdisjoint(mode.blockers)
            total, last = total + self.step_cost(order, step, reverse, last, mode), mode
        return total


def case(seed, size=None, gravity=False):
    rng = random.Random(seed)
    size = size or rng.choice([4, 5] if gravity else [1, 2, 3, 4, 5, 5, 5])
    ids, sparse = [str(gene) for gene in range(size)], min(1, 5 / size)
    pairs = list(combinations(rng.sample(ids, size), 2))
    hinders = rng.choice([0, 0.15, 0.3]) * sparse, rng.choice([0, 0, 0.15]) * sparse

    def mode(label, number):
        blockers = [i for i in ids if i != label and rng.random() < hinders[0]]
        needs = [i for i in ids if i not in (label, *blockers) and rng.random() < hinders[1]]
        values = {"tool": rng.choice("ABC"), "grip": rng.choice("PQ")}
        values |= {"up": rng.choice(list(naive_gravity.SIDES))} if gravity else {}
        charges = {"leg": rng.choice([0, 0, 1, 2]), "tool": rng.choice([0, 0, 0, 1])}
        return asp.Mode(f"m{number}", values, rng.choice([0, 0, 1, 2.5]), needs, blockers, charges)

    density = rng.choice([0, 0.1, 0.3]) * sparse
    given = {
        "precedence": [pair for pair in pairs if rng.random() < density],
        "either_or": [],
        "weights": {"tool": rng.choice([1, 4, 2**0.5]), "grip": rng.choice([0, 1]), "leg": 0.5},
        "changeovers": {},
    }
    if size > 2 and rng.random() < 0.3:
        given["either_or"] = [(triple[:2], triple[2]) for triple in [rng.sample(ids, 3)]]
    if rng.random() < 0.4:
        given["contacts"] = [pair for pair in pairs if rng.random() < 0.6]
    if rng.random() < 0.2:
        given["changeovers"]["tool"] = {pair: rng.choice([0, 9]) for pair in permutations("ABC", 2)}
    if gravity:
        given["gravity"] = naive_gravity.random_gravity(seed, size)
        given["weights"] |= {"turn": rng.choice([0, 2, 6]), "hold": rng.choice([1, 5]), "hands": 30}
    counts = [rng.choice([2, 4, 5] if gravity else [1, 2, 3]) for _ in ids]
    return Case(
        [[mode(i, n) for n in range(count)] for i, count in zip(ids, counts, strict=True)], given
    )
