"""The benchmark's own reading and scoring, which share no code with deap-asp."""

import csv
import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

ATTRIBUTES = ("combination", "direction", "tool")


@dataclass(frozen=True)
class Instance:
    ids: list[str]
    costs: list[list[int]]
    predecessors: list[list[int]]

    def cost(self, order: list[int]) -> int:
        return sum(self.costs[a][b] for a, b in pairwise(order))

    def checked_cost(self, sequence: list[str]) -> int:
        """The cost of a sequence of ids, which must be complete and feasible."""
        if sorted(sequence) != sorted(self.ids):
            raise ValueError("the sequence does not hold each id once")
        index = {label: node for node, label in enumerate(self.ids)}
        order = [index[label] for label in sequence]
        place = {node: at for at, node in enumerate(order)}
        if any(place[other] > place[node] for node in order for other in self.predecessors[node]):
            raise ValueError("the sequence breaks the precedence")
        return self.cost(order)


def read(path: Path) -> Instance:
    return _read_product(path) if path.suffix == ".csv" else _read_sop(path)


def _read_product(path: Path) -> Instance:
    rows = list(csv.DictReader(path.read_text().splitlines()))
    index = {row["id"]: node for node, row in enumerate(rows)}
    values = np.array([[row[name] for name in ATTRIBUTES] for row in rows])
    costs = (values[:, None] != values).sum(axis=2)
    predecessors = [[index[label] for label in row["predecessors"].split()] for row in rows]
    return Instance(list(index), costs.tolist(), predecessors)


def _read_sop(path: Path) -> Instance:
    numbers = path.read_text().split("EDGE_WEIGHT_SECTION")[-1]
    size, *entries = map(int, re.findall(r"-?\d+", numbers))
    matrix = np.reshape(entries, (size, size))
    predecessors = [np.flatnonzero(row == -1).tolist() for row in matrix]
    return Instance([str(node + 1) for node in range(size)], matrix.tolist(), predecessors)
