"""Plans of a CAD assembly that release 0.2 saved, for a product that is now read differently.

Since then a screw may have been recognised, a part named or hidden, or a group formed otherwise.
The same goes for a plain plan that is given for a workbench.

Such a plan is mended, with a warning. One that a person has changed is judged as it stands. Its
own columns tell which: 0.2 numbered the steps, kept to its predecessors, listed each change, and
knew which way a screw goes in.
"""

from collections import Counter
from difflib import SequenceMatcher
from itertools import pairwise, takewhile

from ...kernels.rng import seeded
from ...model import InputError, Problem
from ...model.assembly import PARTS, TOOL, Assembly
from ...model.derived import disassembly
from ...model.directions import DIRECTION, opposite
from ...model.errors import some_of
from ...model.genes import gene_array
from ...model.given import GivenSteps, narrowed, offered, unmet
from ...model.mode_costs import UP
from ..documents import FORMAT_WITH_MODES
from ..faults import warn
from ..tables.cells import value_key
from ..tables.ids import Ids
from .records import Record, Records
from .values import FASTENER_TOOLS

#: The tools that 0.2 told from a part's name. Any other came from the user.
_GUESSED_TOOLS = ("hand", *FASTENER_TOOLS)
_SCREWS = ("screw", "bolt")


def is_of_another_reading(saved: Records, problem: Problem) -> bool:
    """Whether we saved the plan for a CAD assembly that was then read by other rules."""
    if problem.assembly is None or saved.format is None:
        return False
    is_plain = not any(UP in step.cells for step in saved.steps)
    return saved.format < FORMAT_WITH_MODES or (is_plain and problem.gravity is not None)


def listed_ids(text: str, problem: Problem, ids: Ids) -> list[str]:
    """The ids in a list. One that 0.2 gave to a part that is now named or hidden gets a warning."""
    assembly, found = problem.assembly or Assembly({}), []
    for item in ids.split(text):
        if not ids.find(item) and (step := assembly.step_of(item)):
            raise InputError(f"{item} goes in with the sub-assembly {step}; list only that")
        if ids.find(item) or item not in assembly.former_ids:
            found.append(ids.one(item))
        else:
            found += map(ids.one, assembly.former_ids[item])
            ids.doubt(item, "is an id of release 0.2, and is read as that part's present one")
    return found


def present_steps(step: Record, assembly: Assembly, ids: Ids) -> list[str]:
    """The steps that now hold the parts of one that 0.2 saved."""
    former, parts = assembly.former_ids, list[str]()
    for old in (step.cells.get(PARTS) or step.label).split("; "):
        if old in former or assembly.step_of(old):
            parts += former.get(old, [old])
        else:
            bodies = [part.id for part in assembly.parts.values() if old in part.within]
            parts += bodies or [ids.one(old)]
    return list(dict.fromkeys(filter(None, map(assembly.step_of, parts))))


def brought_up_to_date(
    given: GivenSteps, saved: Records, product: Problem, done: bool
) -> GivenSteps:
    """The nearest plan that keeps today's rules, with a warning of what had to change."""
    # A step that now holds several of the old ones comes when the last of them did.
    order = list(dict.fromkeys(given[::-1]))[::-1]
    problem = disassembly(product) if _is_disassembly(order, product) else product
    counts = Counter(given)
    chosen = {label: dict(own) for label, own in given.chosen.items() if counts[label] == 1}
    was = [step.label for step in saved.steps if step.is_done or not done]
    changes = {
        "other ids or groups": [label for label in was if label not in order],
        "another tool": _drop_guessed_tools(problem, chosen),
    }
    if not _was_edited(saved, problem):
        mended = _feasible_order(problem, order, done)
        changes["another place in the order"] = _moved(order, mended)
        changes["another direction"] = _drop_blocked_directions(problem, mended, chosen)
        order = mended
    elif len(set(was)) < len(was):
        order = list(given)
    listed = [f"{what} for {some_of(labels, 5)}" for what, labels in changes.items() if labels]
    if listed:
        is_old = saved.format != FORMAT_WITH_MODES
        origin = "release 0.2 saved this plan" if is_old else "this plan was not for a workbench"
        cause = f"{origin}, and {product.name} is now read differently"
        warn(saved.source, f"{cause}; the plan is taken with {'; '.join(listed)}")
    return GivenSteps(order, chosen, given.places)


def _is_disassembly(order: list[str], product: Problem) -> bool:
    """A table does not say so, but a disassembly goes against most of the precedence."""
    position = {label: at for at, label in enumerate(order)}
    last = len(order)
    kept = sum(
        (position.get(before, last) < position.get(after, last))
        - (position.get(before, last) > position.get(after, last))
        for before, after in product.precedence
    )
    return kept < 0


def _drop_guessed_tools(problem: Problem, chosen: dict[str, dict]) -> list[str]:
    stale = [
        label
        for label, own in chosen.items()
        if own.get(TOOL) in _GUESSED_TOOLS and unmet(problem, {label: {TOOL: own[TOOL]}})
    ]
    for label in stale:
        del chosen[label][TOOL]
    return stale


def _was_edited(saved: Records, problem: Problem) -> bool:
    """Whether the file says anything that 0.2 would not have written."""
    steps = saved.steps
    earlier, ids = set[str](), Ids([step.label for step in steps])
    for number, step in enumerate(steps, 1):
        text = step.cells.get("predecessors", "")
        needed = set() if " or " in text else set(filter(ids.find, ids.split(text)))
        if step.cells.get("step", str(number)) != str(number) or not needed <= earlier:
            return True
        earlier.add(step.label)
    for last, step in pairwise(steps):
        old, new = (value_key(DIRECTION, each.cells.get(DIRECTION, "")) for each in (last, step))
        if "changes" in step.cells and (old != new) != (DIRECTION in step.cells["changes"]):
            return True
    return len(earlier) < len(steps) or any(_is_head_first(s, problem) for s in steps)


def _is_head_first(step: Record, problem: Problem) -> bool:
    """Whether a screw that had no choice of direction goes against the only one that it has."""
    if step.cells.get(TOOL) not in _SCREWS or step.label not in problem.ids:
        return False
    ways = offered(problem.connectors[problem.genes([step.label])[0]], DIRECTION)
    is_against = list(ways) == [opposite(step.cells.get(DIRECTION, ""))]
    return is_against and DIRECTION not in step.cells.get("picked", "")


def _feasible_order(problem: Problem, order: list[str], done: bool) -> list[str]:
    """Part of a plan gains the steps that it now needs; steps done that need others are undone."""
    from ...operators.orders import make_feasible  # DEAP takes a while to import.

    if not problem.encoding.faults(problem.genes(order)):
        return order
    listed = set(order)
    genes = gene_array(problem.genes([*order, *(i for i in problem.ids if i not in listed)]))
    with seeded(0):
        make_feasible(problem, genes)
    whole = problem.labels(genes)
    if done:
        return list(takewhile(listed.__contains__, whole))
    return whole[: max(map(whole.index, order)) + 1]


def _moved(old: list[str], new: list[str]) -> list[str]:
    """The steps outside the longest runs that both orders share."""
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    kept = {label for start, _, size in blocks for label in old[start : start + size]}
    return [label for label in dict.fromkeys([*old, *new]) if label not in kept]


def _drop_blocked_directions(
    problem: Problem, order: list[str], chosen: dict[str, dict]
) -> list[str]:
    ways = {i: {DIRECTION: chosen[i][DIRECTION]} for i in order if DIRECTION in chosen.get(i, ())}
    stale = [label for label, way in ways.items() if unmet(problem, {label: way})]
    held = narrowed(problem, {label: way for label, way in ways.items() if label not in stale})
    faults = held.encoding.faults(problem.genes(order))
    stale += [label for label in ways if any(fault.startswith(f"{label} ") for fault in faults)]
    for label in dict.fromkeys(stale):
        del chosen[label][DIRECTION]
    return stale
