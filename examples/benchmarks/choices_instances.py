"""Reading and scoring products with candidates and either-or rules, with no code of deap-asp."""

import csv
import re
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path

from instances import ATTRIBUTES

#: A step's node, and its value of each attribute.
Step = tuple[int, tuple[str, ...]]


@dataclass(frozen=True)
class Instance:
    """By node: the candidates of each attribute, and groups of which one must come first."""

    ids: list[str]
    attributes: list[str]
    candidates: list[list[list[str]]]
    groups: list[list[list[int]]]

    def options(self, node: int) -> list[tuple[str, ...]]:
        return list(product(*self.candidates[node]))

    def is_ready(self, node: int, placed: set[int]) -> bool:
        return not any(placed.isdisjoint(group) for group in self.groups[node])

    def steps(self, sequence: list[str], chosen: dict[str, dict[str, str]]) -> list[Step]:
        """A plan as deap-asp prints it in JSON."""
        steps = []
        for label in sequence:
            node, picked = self.ids.index(label), chosen.get(label, {})
            written = zip(self.attributes, map(" or ".join, self.candidates[node]), strict=True)
            steps.append((node, tuple(picked.get(name, text) for name, text in written)))
        return steps

    def checked_cost(self, steps: list[Step]) -> int:
        """The cost of a plan, which must be complete and feasible."""
        if sorted(node for node, _ in steps) != list(range(len(self.ids))):
            raise ValueError("the plan does not hold each step once")
        placed = set()
        for node, values in steps:
            if not self.is_ready(node, placed):
                raise ValueError(f"{self.ids[node]} comes too early")
            if values not in self.options(node):
                raise ValueError(f"{self.ids[node]} has a value that is no candidate")
            placed.add(node)
        return sum(changes(old, new) for (_, old), (_, new) in pairwise(steps))


def changes(old: tuple[str, ...], new: tuple[str, ...]) -> int:
    return sum(a != b for a, b in zip(old, new, strict=True))


def read(path: Path) -> Instance:
    """The first column has the ids. Groups are written ``A (B or C)``, or have an OR column."""
    header, *lines = csv.reader(path.read_text().splitlines())
    rows = [dict(zip(map(str.lower, header), line, strict=True)) for line in lines]
    index = {line[0]: node for node, line in enumerate(lines)}
    names = [name for name in ATTRIBUTES if name in rows[0]]

    def groups(row: dict[str, str]) -> list[list[int]]:
        text = row.get("predecessors") or row.get("and predecessors", "")
        listed = [item.strip("()").split(" or ") for item in re.findall(r"\(.*?\)|\S+", text)]
        listed.append(row.get("or predecessors", "").split())
        return [[index[label] for label in group] for group in listed if group]

    candidates = [[row[name].split(" or ") for name in names] for row in rows]
    return Instance(list(index), names, candidates, list(map(groups, rows)))
