import random
from dataclasses import replace
from itertools import combinations, groupby

import numpy as np
import pytest

import deap_asp as asp
from deap_asp.exact.equal_parts import with_equal_parts_together
from deap_asp.model.assembly import Assembly, Mesh, Part
from deap_asp.solver.job import Job
from tests.naive_gravity import random_gravity

MESHES = {kind: Mesh(np.eye(3), np.array([[0, 1, 2]])) for kind in "abc"}


def product(ids, tools="", **rules):
    """An id's letter is its shape."""
    parts = {x: Part(x, x[0], MESHES[x[0]], np.eye(4)) for x in ids}
    tools = tools or "h" * len(ids)
    steps = [asp.Connector(x, {"tool": tool}) for x, tool in zip(ids, tools, strict=True)]
    return asp.Problem(steps, assembly=Assembly(parts, {x: (x,) for x in ids}), **rules)


def shapes(problem):
    return "".join(
        x[0] for x in problem.labels(with_equal_parts_together(problem, range(len(problem))))
    )


def test_equal_parts_come_in_a_row_within_a_streak():
    ids = ["a1", "b1", "a2", "b2", "a3", "b3"]
    assert shapes(product(ids)) == "aaabbb"
    assert shapes(product(ids, "hhhhkk")) == "aabbab"
    assert shapes(product(ids, precedence=[("b2", "a3")])) == "bbbaaa"
    assert shapes(product(ids, precedence=[("a1", "b1"), ("b2", "a3")])) == "aabbba"


def test_at_a_workbench_rows_run_from_part_to_nearest_and_cost_no_more():
    ids = ["c", "a1", "b1", "a2", "b2", "a3"]
    plain = product(ids, precedence=[("c", label) for label in ids[1:]])
    steps = [replace(each, attributes={"up": "+z"}) for each in plain.connectors]
    centres = [(x, 0, 0) for x in (0, 3, 9, 1, 4, 2)]
    free = plain.replace(
        connectors=steps,
        gravity=replace(random_gravity(0, 6), centres=centres),
        weights={"hold": 0, "hands": 0},
    )
    assert free.labels(with_equal_parts_together(free, range(6))) == [
        "c",
        "a2",
        "a3",
        "a1",
        "b2",
        "b1",
    ]
    for seed in range(10):
        problem = free.replace(gravity=random_gravity(seed, 6), weights={})
        assert problem.cost(with_equal_parts_together(problem, range(6))) == problem.cost(ids)


def test_solve_gathers_but_leaves_a_best_start_and_offers_no_plan_twice():
    ids = ["a1", "b1", "a2"]
    problem = product(ids, precedence=[("a1", "b1"), ("a1", "a2")])
    assert asp.solve(problem, start_from=ids).sequence == ids
    result = asp.solve(problem, alternatives=1)
    assert result.alternatives[0].sequence != result.sequence
    result = asp.solve(product([f"{shape}{n}" for n in range(4) for shape in "abc"]), seed=1)
    assert len(list(groupby(x[0] for x in result.sequence))) == 3


@pytest.mark.parametrize("reverse", [False, True])
def test_rules_cost_and_steps_done_are_kept(reverse):
    saved = 0
    for _ in range(30):
        ids = [f"{random.choice('abc')}{n}" for n in range(9)]
        pairs = list(combinations(ids, 2))
        problem = product(
            ids,
            random.choices("hk", [5, 1], k=9),
            interference={"+z": random.sample(pairs, 6)},
            contacts=[(random.choice(ids[:n]), ids[n]) for n in range(1, 9)],
        )
        ids = ids[:: -1 if reverse else 1]
        searched = Job.of(problem, ids[:2], reverse).searched
        tidy = searched.labels(with_equal_parts_together(searched, searched.genes(ids)))
        assert (searched.cost(tidy), tidy[:2]) == (searched.cost(ids), ids[:2])
        before, after = (len(list(groupby(x[0] for x in order))) for order in (ids, tidy))
        saved += before - after
    assert saved > 10
