"""Other solvers, given the same choices. Each returns a plan or None, and whether it is proved."""

from collections import defaultdict
from itertools import pairwise, permutations

from choices_instances import Instance, Step, changes
from rivals import MOST_FOR_CP_SAT

Answer = tuple[list[Step] | None, bool]


def didp(instance: Instance, seconds: float) -> Answer:
    """DIDPPy's complete anytime beam search over (steps left, the last step's values).

    A step that is ready and changes nothing is forced. The dual bound counts the values that some
    step left cannot do without.
    """
    import didppy

    nodes = range(len(instance.ids))
    steps = [(node, values) for node in nodes for values in instance.options(node)]
    kinds = list(dict.fromkeys(values for _, values in steps))
    model, start = didppy.Model(), len(kinds)
    node_type = model.add_object_type(number=len(nodes))
    left = model.add_set_var(object_type=node_type, target=list(nodes))
    last = model.add_element_var(object_type=model.add_object_type(number=start + 1), target=start)
    costs = model.add_int_table([*([changes(a, b) for b in kinds] for a in kinds), [0] * start])

    def among(members):
        return model.create_set_const(object_type=node_type, value=members)

    for number, (node, values) in enumerate(steps):
        kind, groups = kinds.index(values), instance.groups[node]
        ready = [left.contains(node), left.isdisjoint(among([g[0] for g in groups if not g[1:]]))]
        ready += [~among(group).issubset(left) for group in groups if group[1:]]
        for is_forced in (True, False):
            step = didppy.Transition(
                name=str(number),
                cost=costs[last, kind] + didppy.IntExpr.state_cost(),
                preconditions=[last == kind] * is_forced + ready,
                effects=[(left, left.remove(node)), (last, kind)],
            )
            model.add_transition(step, forced=is_forced)
    model.add_base_case([left.is_empty()])

    needing = defaultdict(list)
    for node in nodes:
        for at, candidates in enumerate(instance.candidates[node]):
            if len(candidates) == 1:
                needing[at, candidates[0]].append(node)
    bound = didppy.IntExpr(0)
    for (at, value), members in needing.items():
        differs = model.add_int_table([*(int(kind[at] != value) for kind in kinds), 0])
        bound += left.isdisjoint(among(members)).if_then_else(0, differs[last])
    model.add_dual_bound(bound)
    solution = didppy.CABS(model, time_limit=seconds, quiet=True).search()
    return [steps[int(step.name)] for step in solution.transitions] or None, solution.is_optimal


def cp_sat(instance: Instance, seconds: float) -> Answer:
    """A circuit with a rank and picked values for each step, hinted with a greedy plan."""
    from ortools.sat.python import cp_model

    size = len(instance.ids)
    if size > MOST_FOR_CP_SAT:
        return None, False
    model, greedy = cp_model.CpModel(), _greedy(instance)

    def flag(hint):
        model.add_hint(variable := model.new_bool_var(""), hint)
        return variable

    order = [node for node, _ in greedy]
    ranks = {node: model.new_int_var(0, size - 1, "") for node in order}
    picks, paid = {}, {}
    for rank, (node, values) in enumerate(greedy):
        model.add_hint(ranks[node], rank)
        for at, candidates in enumerate(instance.candidates[node]):
            picks[node, at] = {value: flag(value == values[at]) for value in candidates}
            model.add_exactly_one(picks[node, at].values())
            paid[node, at] = flag(rank > 0 and values[at] != greedy[rank - 1][1][at])
        for group in instance.groups[node]:
            firsts = [flag(other in order[:rank]) for other in group]
            model.add_bool_or(firsts)
            for other, is_first in zip(group, firsts, strict=True):
                model.add(ranks[other] < ranks[node]).only_enforce_if(is_first)

    taken = set(pairwise([size, *order, size]))
    links = {pair: flag(pair in taken) for pair in _possible_links(instance, order)}
    ends = [(*pair, flag(pair in taken)) for n in order for pair in ((size, n), (n, size))]
    model.add_circuit([*ends, *((a, b, link) for (a, b), link in links.items())])
    sure_changes = defaultdict(list)
    for (a, b), link in links.items():
        model.add(ranks[b] == ranks[a] + 1).only_enforce_if(link)
        for at in range(len(instance.attributes)):
            old, new = picks[a, at], picks[b, at]
            if old.keys().isdisjoint(new):
                sure_changes[b, at].append(link)
            elif len(old) + len(new) > 2:
                for value, pick in old.items():
                    model.add_bool_or([~link, ~pick, new.get(value, False), paid[b, at]])
    for key, entries in sure_changes.items():
        model.add(paid[key] >= sum(entries))
    model.minimize(sum(paid.values()))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 8
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return greedy, False

    def values_of(node):
        own = (picks[node, at] for at in range(len(instance.attributes)))
        return tuple(value for each in own for value in each if solver.value(each[value]))

    found = sorted(order, key=lambda node: solver.value(ranks[node]))
    return [(node, values_of(node)) for node in found], status == cp_model.OPTIMAL


def _greedy(instance: Instance) -> list[Step]:
    """Always the cheapest step that is ready."""
    steps, placed = [], set()
    while len(steps) < len(instance.ids):
        waiting = (node for node in range(len(instance.ids)) if node not in placed)
        ready = [
            (n, v) for n in waiting if instance.is_ready(n, placed) for v in instance.options(n)
        ]
        steps.append(min(ready, key=lambda step: changes(steps[-1][1], step[1]) if steps else 0))
        placed.add(steps[-1][0])
    return steps


def _possible_links(instance: Instance, order: list[int]) -> list[tuple[int, int]]:
    """The pairs that plain precedence lets be neighbours. ``order`` is feasible."""
    earlier, distant = {}, {}
    for node in order:
        needed = [group[0] for group in instance.groups[node] if len(group) == 1]
        distant[node] = set().union(*(earlier[other] for other in needed))
        earlier[node] = distant[node].union(needed)
    return [
        (a, b) for a, b in permutations(order, 2) if b not in earlier[a] and a not in distant[b]
    ]


RIVALS = {"DIDPPy": didp, "CP-SAT": cp_sat}
