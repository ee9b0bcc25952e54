"""What the terminal and the sheets say of a CAD assembly."""

from collections.abc import Iterator

from ..model import Connector
from ..model.assembly import FORCED, Assembly
from ..model.errors import some_of
from ..plans import Plan
from .wording import counted


def nested_plans(plan: Plan) -> Iterator[Plan]:
    """The plan and its sub-assemblies', in the order that they are carried out."""
    inner = [each for own in plan.subassemblies.values() for each in nested_plans(own)]
    yield from [plan, *inner] if plan.problem.backwards else [*inner, plan]


def step_remark(plan: Plan, step: Connector) -> str:
    """That a step is a group of parts, or is forced."""
    assembly, remarks = plan.problem.assembly, []
    if assembly and (count := len(assembly.steps[step.id])) > 1:
        kind = "sub-assembly" if step.id in assembly.subassemblies else "kept whole"
        remarks.append(f"{kind}, {counted(count, 'part')}")
    # A problem that was saved has no geometry, but still says what is forced.
    if plan.problem.encoding.rules.interference and (text := step.details.get(FORCED)):
        remarks.append(f"{FORCED} {text}")
    return "; ".join(remarks)


def part_rows(assembly: Assembly) -> list[list[str]]:
    """A header, and for each name how many parts have it, their size and their triangles."""
    by_name: dict[str, list[str]] = {}
    for part in assembly.parts.values():
        by_name.setdefault(part.name, []).append(part.id)
    rows = [["part", "count", "size", "triangles", "within"]]
    for name, ids in by_name.items():
        part = assembly.parts[ids[0]]
        size = " × ".join(f"{high - low:.4g}" for low, high in zip(*part.box, strict=True))
        triangles = f"{len(part.mesh.triangles):,}"
        places = dict.fromkeys(" / ".join(assembly.parts[each].within) for each in ids)
        rows.append([name, str(len(ids)), size, triangles, some_of(filter(None, places), most=1)])
    return rows


def finding_lines(assembly: Assembly) -> list[str]:
    """Overlaps at rest, open meshes and loose parts."""
    overlaps, open_meshes, loose = assembly.findings
    lists = {
        "Overlaps at rest": [
            f"{one} and {other}, {depth:.2g} deep" for one, other, depth in overlaps
        ],
        "Open meshes": list(open_meshes),
        "Loose parts": [f"{part}, nearest to {other}" for part, other in loose],
    }
    return [
        line
        for heading, items in lists.items()
        for line in [f"{heading}: {len(items) or 'none'}", *(f"  {item}" for item in items)]
    ]
