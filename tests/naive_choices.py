"""Small products with random mixes of all the rules, and brute force from their wording."""

import math
import random
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations, product

import deap_asp as asp

FLIPPED = {"+x": "-x", "-x": "+x", "+y": "-y", "-y": "+y"}


@dataclass
class Case:
    """The arguments of a problem, with ids that are their own genes as text."""

    size: int
    tools: list
    directions: list
    given: dict

    def problem(self):
        connectors = [
            asp.Connector(str(gene), candidates={"tool": tools, "direction": directions})
            for gene, (tools, directions) in enumerate(
                zip(self.tools, self.directions, strict=True)
            )
        ]
        return asp.Problem(connectors, **self.given)

    def is_blocked(self, gene, direction, other):
        matrices = self.given.get("interference")
        if not matrices:
            return False
        out = FLIPPED[direction]
        return matrices[out][gene][other] if out in matrices else matrices[direction][other][gene]

    def free_directions(self, order, reverse=False):
        """By gene, the directions that it may have in the plan; None if it breaks a rule."""
        free, contacts, placed = {}, self.given.get("contacts"), set()
        for gene in order[::-1] if reverse else order:
            groups = [[a] for a, b in self.given["precedence"] if int(b) == gene]
            groups += [group for group, b in self.given.get("either_or", []) if int(b) == gene]
            if contacts is not None and placed:
                groups.append(
                    [a if int(b) == gene else b for a, b in contacts if str(gene) in (a, b)]
                )
            free[gene] = [
                FLIPPED[direction] if reverse else direction
                for direction in self.directions[gene]
                if not any(self.is_blocked(gene, direction, other) for other in placed)
            ]
            if not (free[gene] and all(placed & set(map(int, group)) for group in groups)):
                return None
            placed.add(gene)
        return free

    def changes_cost(self, name, values):
        listed, weight = self.given["changeovers"].get(name, {}), self.given["weights"][name]
        return sum(listed.get((a, b), weight * (a != b)) for a, b in pairwise(values))

    def surcharges(self, steps):
        travel, times = self.given.get("travel"), self.given.get("times")
        moves = [travel[a][b] for a, b in pairwise(steps)] if travel else []
        if math.inf in moves:
            return math.inf
        own = sum(times[gene] for gene in steps) if times else 0
        return own + sum(moves) * self.given["weights"].get("travel", 1)

    def cost(self, order, reverse=False, steps=None):
        """The least cost of the first steps of a whole order; infinite if it is infeasible."""
        free, made = self.free_directions(order, reverse), order[:steps]
        if free is None:
            return math.inf
        return self.surcharges(made) + sum(
            min(self.changes_cost(name, values) for values in product(*(own[g] for g in made)))
            for name, own in (("tool", self.tools), ("direction", free))
        )

    def best(self, reverse=False, targets=None, done=()):
        """The least cost, and the fewest steps with it."""
        found = []
        for order in permutations(range(self.size)):
            if list(order[: len(done)]) == list(done):
                steps = 1 + max(map(order.index, [*targets, *done])) if targets else self.size
                found.append((round(self.cost(order, reverse, steps), 9), steps))
        return min(found)

    def rescored(self, plan, reverse=False):
        """A plan's cost with the values that it shows, which some whole order must allow."""
        made = [int(label) for label in plan.sequence]
        tools, directions = (
            [step.connector.attributes[name] for step in plan.steps]
            for name in ("tool", "direction")
        )
        assert all(tool in self.tools[gene] for gene, tool in zip(made, tools, strict=True))
        rests = permutations(set(range(self.size)) - set(made))
        frees = (self.free_directions([*made, *rest], reverse) for rest in rests)
        free = next(filter(None, frees))
        assert all(way in free[gene] for gene, way in zip(made, directions, strict=True))
        changes = self.changes_cost("tool", tools) + self.changes_cost("direction", directions)
        return changes + self.surcharges(made)


def case(seed, size=None):
    rng = random.Random(seed)
    size = size or rng.choice([1, 2, 3, 4, 5, 5, 6, 6, 6])
    ids, sparse = [str(gene) for gene in range(size)], min(1, 6 / size)

    def square(draw):
        return [[draw() if a != b else 0 for b in ids] for a in ids]

    def some(values):
        return rng.sample(values, rng.choice([1, 1, 2]))

    pairs = list(combinations(rng.sample(ids, size), 2))
    density = rng.choice([0, 0.1, 0.3]) * sparse
    given = {
        "precedence": [pair for pair in pairs if rng.random() < density],
        "weights": {"tool": rng.choice([1, 1, 2.5, 2**0.5]), "direction": rng.choice([1, 1, 1, 0])},
        "changeovers": {},
    }
    directions = [some(list(FLIPPED)) for _ in ids]
    if size > 2 and rng.random() < 0.5:
        triples = [rng.sample(ids, 3) for _ in range(rng.randint(1, size))]
        given["either_or"] = [([a, b], c) for a, b, c in triples]
    if rng.random() < 0.5:
        chance = rng.choice([0.1, 0.25, 0.4]) * sparse
        axes = rng.choice([["+x", "+y"], ["+x", "-x", "-y"]])
        given["interference"] = {axis: square(lambda: rng.random() < chance) for axis in axes}
        directions = [rng.sample(list(FLIPPED), rng.choice([1, 2, 3])) for _ in ids]
    if rng.random() < 0.4:
        given["contacts"] = [pair for pair in pairs if rng.random() < 0.55]
    if rng.random() < 0.25:
        given["travel"] = square(lambda: rng.choice([0, 1, 2.5, 7, math.inf]))
        given["weights"]["travel"] = rng.choice([1, 1 / 12, 0])
    if rng.random() < 0.2:
        given["times"] = [rng.choice([0, 1, 0.3]) for _ in ids]
    if rng.random() < 0.25:
        given["changeovers"]["tool"] = {
            pair: rng.choice([0, 1, 5]) for pair in product("ABC", "AB")
        }
    return Case(size, [some(list("ABC")) for _ in ids], directions, given)
