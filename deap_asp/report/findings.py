"""What is said of a CAD assembly's drawing: its parts, what may be amiss, and what was guessed."""

from ..model.assembly import Assembly, Guess
from ..model.errors import some_of
from ..plans import Front, Result
from .steps.outline import is_at_bench

_MOST_NAMED = 3
_LOOKS = {"bought-in": "bought in", "split": "fused from several pieces"}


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


def overlap_sentence(assembly: Assembly) -> str:
    """The deepest overlaps at rest; empty if there is none.

    Fasteners are left out, since a screw is usually drawn at full width in its tapped hole.
    """
    overlaps = [
        f"{one} and {other}, {float(f'{depth:.2g}'):g} deep"
        for one, other, depth in assembly.findings.overlaps
        if not (assembly.parts[one].fastener or assembly.parts[other].fastener)
    ]
    more = [f"and {len(overlaps) - _MOST_NAMED:,} more"] * (len(overlaps) > _MOST_NAMED)
    named = "; ".join(overlaps[:_MOST_NAMED] + more)
    return f"Parts overlap in the drawing: {named}." if overlaps else ""


def guess_lines(guesses: tuple[Guess, ...]) -> list[str]:
    """Every guess, each with how to overrule it."""
    lines = [f"  {guess.text}; to overrule: {guess.overrule}" for guess in guesses]
    return [f"Guesses: {len(guesses) or 'none'}", *lines]


def guess_sentence(assembly: Assembly, at_bench: bool) -> str:
    """The guesses in one line; empty if there is none. Only a plan for a bench acts on them."""
    by_kind: dict[str, list[str]] = {}
    for guess in assembly.guesses:
        by_kind.setdefault(guess.kind, []).extend(guess.ids)
    named = "; ".join(
        f"{_LOOKS.get(kind, kind)}: {some_of(ids, _MOST_NAMED)}" for kind, ids in by_kind.items()
    )
    advice = (
        "'deap-asp check' with --workbench says how to overrule each."
        if at_bench
        else "--keep NAME makes one step of a unit, --split NAME parts fused bodies, "
        "and --workbench does both for you."
    )
    return f"Guessed to be {named}. {advice}" if named else ""


def remarks(found: Result | Front, guesses: bool = True) -> list[str]:
    """What a plan's reader should know about the drawing, and about rules that had to give."""
    if (assembly := found.problem.assembly) is None:
        return []
    at_bench = is_at_bench(found.plans[0] if isinstance(found, Front) else found)
    sentences = [overlap_sentence(assembly), guess_sentence(assembly, at_bench) * guesses]
    return [*assembly.all_notes, *filter(None, sentences)]
