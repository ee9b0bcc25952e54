"""The trade-offs, against enumeration."""

import math
from itertools import pairwise, permutations, product
from pathlib import Path

import pytest

import deap_asp as asp
from deap_asp.solver.tradeoffs import enumeration
from tests import naive, naive_choices, naive_modes

FAULT = Path(__file__).parents[2] / "formats/faults/tables/pareto"


@pytest.fixture
def searching(monkeypatch):
    """No product is small enough to enumerate."""
    monkeypatch.setattr(enumeration, "_MOST_STEPS", 0)


def unbeaten(counts):
    counts = set(counts)
    return sorted(
        ours
        for ours in counts
        if not any(o != ours and all(a <= b for a, b in zip(o, ours, strict=True)) for o in counts)
    )


def counts_of(front):
    return sorted(tuple(each.values()) for each in front.counts)


def changes(values):
    return sum(a != b for a, b in pairwise(values))


@pytest.mark.parametrize("seed", range(3))
def test_the_search_finds_the_enumerated_front(seed, request):
    problem = naive.product(7, seed, density=0.15)
    true = unbeaten(tuple(problem.changes(genes).values()) for genes in naive.sequences(problem))
    front = asp.pareto(problem)
    assert (counts_of(front), front.exact, front.stopped_by) == (true, True, "proof")
    request.getfixturevalue("searching")
    front = asp.pareto(problem, generations=10, seed=seed)
    assert (counts_of(front), front.exact) == (true, False)
    assert "not proved" in front.verdict


@pytest.mark.parametrize("seed", range(40))
def test_a_front_with_choices_is_that_of_brute_force(seed):
    case, reverse, target = naive_choices.case(seed, size=5), seed % 3 == 0, seed % 4 == 0
    found = []
    for order in permutations(range(5)):
        if (free := case.free_directions(order, reverse)) and case.surcharges(order) < math.inf:
            made = order[: order.index(2) + 1] if target else order
            own = [product(*(values[gene] for gene in made)) for values in (case.tools, free)]
            found.append(tuple(min(map(changes, each)) for each in own))
    if not found:
        with pytest.raises(asp.NoPlanError):
            asp.pareto(case.problem(), reverse=reverse)
        return
    front = asp.pareto(case.problem(), reverse=reverse, target=["2"] if target else None)
    assert sorted(tuple(plan.changes.values()) for plan in front) == unbeaten(found)
    assert all(plan.cost == pytest.approx(case.rescored(plan, reverse)) for plan in front)


@pytest.mark.parametrize("seed", range(12))
def test_a_workbench_trades_turns_holds_and_tools(seed):
    case, reverse, cheapest = naive_modes.case(seed, size=4, gravity=True), seed % 3 == 0, {}
    for order in permutations(range(4)):
        modes = case.open_modes(order, reverse)
        for picked in product(*(modes[gene] for gene in order)) if modes else ():
            ups, tools = ([mode.attributes[name] for mode in picked] for name in ("up", "tool"))
            held = cost = 0
            for step, (last, mode) in enumerate(pairwise([None, *picked])):
                cost += case.step_cost(order, step, reverse, last, mode)
                for steps in [step + 1, *[step] * (not step or ups[step - 1] != ups[step])]:
                    held += len(case.held_after(order, steps, reverse, mode))
            key = changes(ups), held, changes(tools) + sum(m.charges["tool"] for m in picked)
            cheapest[key] = min(cost, cheapest.get(key, math.inf))
    if not cheapest:
        with pytest.raises(asp.NoPlanError):
            asp.pareto(case.problem(), reverse=reverse)
        return
    front = asp.pareto(case.problem(), reverse=reverse)
    assert (front.terms, counts_of(front)) == (("turn", "hold", "tool"), unbeaten(cheapest))
    for plan, counts in zip(front, front.counts, strict=True):
        assert plan.cost == pytest.approx(cheapest[tuple(counts.values())])


@pytest.mark.parametrize("seed", range(3))
def test_the_search_lists_no_beaten_plan_whatever_the_weights(searching, seed):
    case = naive_modes.case(seed, size=8)
    front = asp.pareto(case.problem(), generations=2, seed=seed, trade=["tool", "grip", "leg"])
    assert counts_of(front) == unbeaten(counts_of(front))
    assert all(plan.cost == pytest.approx(case.rescored(plan)) for plan in front)


@pytest.mark.parametrize("is_searched", [False, True])
def test_a_trade_off_behind_dead_ends_is_found(is_searched, request):
    if is_searched:
        request.getfixturevalue("searching")
    matrices = {axis: FAULT / f"{axis}.csv" for axis in "xz"}
    problem = asp.load(FAULT / "parts.csv", interference=matrices, contacts=FAULT / "contacts.csv")
    assert counts_of(asp.pareto(problem, generations=3, seed=1)) == [(3, 2), (4, 1)]


def test_what_cannot_be_traded_is_refused(stapler):
    with pytest.raises(asp.InputError, match="no attributes"):
        asp.pareto(naive.SHAPES["matrix"])
    with pytest.raises(asp.InputError, match=r"tol cannot be traded \(did you mean tool"):
        asp.pareto(stapler, trade=["direction", "tol"])
