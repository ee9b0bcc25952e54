"""The nested plans of a CAD assembly, and what tables of steps remark on each step."""

from collections.abc import Iterator

from ..model import Connector
from ..model.assembly import FORCED
from ..plans import Plan
from .wording import counted


def nested_plans(plan: Plan) -> Iterator[Plan]:
    """The plan and its sub-assemblies', in the order that they are carried out."""
    inner = [each for own in plan.subassemblies.values() for each in nested_plans(own)]
    yield from [plan, *inner] if plan.problem.backwards else [*inner, plan]


def step_remark(plan: Plan, step: Connector) -> str:
    """A few words on a step that is a group of parts, or is forced; empty for any other."""
    assembly, remarks = plan.problem.assembly, []
    if assembly and (count := len(assembly.steps[step.id])) > 1:
        kind = "sub-assembly" if step.id in assembly.subassemblies else "kept whole"
        remarks.append(f"{kind}, {counted(count, 'part')}")
    # A problem that was saved has no geometry, but still says what is forced.
    if plan.problem.encoding.rules.interference and (text := step.details.get(FORCED)):
        remarks.append(f"{FORCED} {text}")
    return "; ".join(remarks)
