"""Modes and gravity against brute force."""

import math
import os
import pickle
import random
from itertools import permutations

import pytest

import deap_asp as asp
from deap_asp.exact import best_within
from tests.naive_modes import Case, case
from tests.solver.test_choices import solved

SEEDS = range(int(os.environ.get("DEAP_ASP_CASES", 30)))
both = pytest.mark.parametrize("gravity", [False, True])


def feasible_cases(gravity, size):
    for seed in SEEDS[:12]:
        made = case(seed, size, gravity)
        try:
            asp.initRandom(list, problem := made.problem())
        except asp.NoPlanError:
            continue
        yield made, problem


@both
def test_every_order_is_judged_and_scored_as_the_rules_say(gravity):
    for seed in SEEDS:
        made = case(seed, 4, gravity)
        problem = pickle.loads(pickle.dumps(made.problem()))
        for order in permutations(range(4)):
            cost = made.cost(order)
            assert problem.is_feasible(order) == (cost < math.inf)
            if cost < math.inf:
                assert problem.cost(order) == pytest.approx(cost)
            else:
                with pytest.raises(asp.InfeasibleError):
                    problem.cost(order)


def test_conditions_hold_across_the_words_of_a_bit_set():
    random.seed(1)
    ids, verdicts = list(map(str, range(140))), set()
    modes = [
        [
            asp.Mode(
                name, {"tool": name}, 0, *(random.sample(own, min(1, len(own))) for own in sides)
            )
            for name, sides in zip("AB", [(ids[:gene], ids[gene + 1 :])] * 2, strict=True)
        ]
        for gene in range(len(ids))
    ]
    given = {"precedence": [], "either_or": [], "weights": {"tool": 1}, "changeovers": {}}
    made = Case(modes, given)
    problem, order = made.problem(), list(range(len(ids)))
    for _ in range(8):
        asp.mutInsert(order, problem, 30)
        assert problem.cost(order) == made.cost(order)
        moved = order.copy()
        moved.insert(random.randrange(len(ids)), moved.pop(random.randrange(len(ids))))
        assert problem.is_feasible(moved) == (made.cost(moved) < math.inf)
        verdicts.add(problem.is_feasible(moved))
    assert verdicts == {True, False}


@both
def test_proofs_are_of_the_optimum_and_no_plan_means_none(gravity):
    for seed in SEEDS:
        made, reverse = case(seed, gravity=gravity), seed % 2 == 0
        done = [0] * (seed % 5 == 0)
        job = {"algorithm": "exact" if seed % 3 else "auto", "done": list(map(str, done))}
        solved(made, made.best(reverse, done=done), reverse=reverse, **job)


def test_a_target_gets_the_cheapest_modes_and_then_the_fewest_steps():
    for seed in SEEDS:
        made, reverse = case(seed), seed % 2 == 0
        target = random.Random(seed).randrange(made.size)
        solved(made, made.best(reverse, [target]), reverse=reverse, target=[str(target)])


@both
def test_the_counts_of_the_terms_make_up_the_cost(gravity):
    for made, problem in feasible_cases(gravity, 8):
        order, plain = asp.initRandom(list, problem), problem.replace(changeovers={})
        picked = plain.chosen(order)
        times = [
            m.time for i, c in enumerate(made.modes) for m in c if m.name == picked[str(i)]["mode"]
        ]
        counts = plain.counts(order)
        weighted = sum(plain.weights[name] * count for name, count in counts.items())
        assert weighted + sum(times) == pytest.approx(plain.cost(order))


@pytest.mark.parametrize("reverse", [False, True])
def test_the_pieces_held_are_named_at_each_step_and_turn(reverse):
    turns = 0
    for made, problem in feasible_cases(True, 7):
        plan = asp.solve(problem, "immune", generations=0, population=1, reverse=reverse)
        order, last = list(map(int, plan.sequence)), None
        for step, (gene, held) in enumerate(zip(order, plan.problem.held(order), strict=True)):
            [mode] = [m for m in made.modes[gene] if m.name == plan.chosen[str(gene)]["mode"]]
            after, before = (made.held_after(order, step + n, reverse, mode) for n in (1, 0))
            in_turn = before if mode.attributes["up"] != last else ()
            assert held == (tuple(map(str, after)), tuple(map(str, in_turn)))
            turns, last = turns + bool(in_turn), mode.attributes["up"]
    assert turns


@both
def test_operators_keep_the_rules_and_local_search_never_worsens(gravity):
    random.seed(1)
    gains = 0
    for made, problem in feasible_cases(gravity, 12):
        a, b = asp.initGreedy(list, problem), asp.initBeam(list, problem, width=2)
        asp.cxGuided(a, b, problem)
        asp.mutGuided(a, problem)
        asp.mutInsert(b, problem, 3)
        (shuffled,) = asp.repair(problem)(lambda genes: (random.sample(genes, len(genes)),))(a)
        assert made.cost(shuffled) < math.inf
        for genes, improve in ((a, asp.mutDescent), (b, asp.mutAnneal)):
            before = made.cost(genes)
            improve(genes, problem)
            assert made.cost(genes) <= before + 1e-9 < math.inf
            gains += made.cost(genes) < before
    assert gains > 5


def test_a_budgeted_search_is_repeatable_and_leaves_the_random_state_alone():
    for made, problem in feasible_cases(True, 5):
        state, found = random.getstate(), best_within(problem, 2e7)
        assert found.cost == pytest.approx(made.best()[0])
        assert found.is_optimal == problem.encoding.costs.exact
        assert (found, state) == (best_within(problem, 2e7), random.getstate())
