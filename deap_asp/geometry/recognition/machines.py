"""The signs of motors, fans and rolling bearings, which are the same at any scale."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ...kernels.arrays import Array
from ..surfaces import surface_of
from ..tolerances import MOST_OVALITY, MOTOR_FILL
from .evidence import Evidence
from .fixings import INSERT, NUT, SCREW
from .outlines import ROD, SLEEVE, outline_of
from .places import Places
from .sections import Section

# Diameters. The screws that tie a motor's case together are at least this long.
_TIE = 8
# Millimetres across. Anything larger that is drawn in pieces is likelier to be built than bought.
_LARGEST_MOTOR = 200
_LEAST_BALLS = _LEAST_BLADES = 5


def is_motor(evidence: Evidence, parts: Sequence[int], has_units: bool) -> bool:
    """Whether parts make a solid, closed case with a shaft or horn, from pieces of its own."""
    places, kinds = evidence.places, evidence.kinds
    if len(parts) < 4 or any(kinds.get(part) in (NUT, INSERT) for part in parts):
        return False
    screws = [part for part in parts if kinds.get(part) == SCREW]
    others = [part for part in parts if part not in screws]
    turned = [part for part in others if (o := evidence.outlines.get(part)) and o.is_round]
    case = [part for part in others if not ((o := evidence.outlines.get(part)) and o.family == ROD)]
    if not (turned and case):
        return False
    box, whole = places.box(case), places.box(parts)
    fill = sum(places.forms[part].volume for part in parts) / (box.extents.prod() + 1e-300)
    if fill < MOTOR_FILL or box.extents.max() > 3.5 * box.extents.min():
        return False
    if whole.diagonal > 1.7 * box.diagonal or (has_units and box.diagonal > _LARGEST_MOTOR):
        return False
    if screws:
        # A screw that stands out of the case is the fitter's.
        is_sunk = places.shares_in(box, screws).min() > 0.75
        ties = [screw for screw in screws if _is_tie(evidence, screw)]
        is_tied = len(ties) > 1 or (len(ties) == 1 and len(screws) > 4)
        return bool(is_sunk and is_tied) and not _are_used_elsewhere(evidence, ties)
    return any(_is_shaft_of_stack(evidence, shaft, case) for shaft in turned if shaft not in case)


def tied_cases(evidence: Evidence, parts: Sequence[int]) -> Iterator[list[int]]:
    """The parts that three or more long screws tie together, with all that lies within them."""
    places, ties = evidence.places, defaultdict(list)
    for screw in parts:
        if evidence.kinds.get(screw) == SCREW and _is_tie(evidence, screw):
            ties[frozenset(each.part for each in evidence.passages[screw])].append(screw)
    for case, screws in ties.items():
        if len(screws) > 2 and len(case) > 1 and case.issubset(parts):
            shares = places.shares_in(places.box(sorted(case)), parts)
            inner = {part for part, share in zip(parts, shares, strict=True) if share > 0.35}
            yield [
                part
                for part in sorted(inner)
                if evidence.kinds.get(part) != SCREW
                or all(each.part in inner for each in evidence.passages.get(part, ()))
            ]


def fans(evidence: Evidence, parts: Sequence[int]) -> Iterator[list[int]]:
    """A flat rotor with blades, the frame that it just fills, and all else in its hub."""
    places, numbers = evidence.places, np.array(parts)
    widths, heights = places.halves[numbers, :2].max(axis=1), places.halves[numbers, 2]
    is_disc = (heights < 0.6 * widths) & _are_round(places, parts)
    for rotor, width, height in zip(
        numbers[is_disc], widths[is_disc], heights[is_disc], strict=True
    ):
        is_frame = (widths > width) & (widths < 1.3 * width) & (heights >= 0.99 * height)
        frames = numbers[is_disc & is_frame & _are_coaxial(places, rotor, parts, 0.08 * width)]
        frames = [f for f in frames if places.shares_in(places.box([f]), [rotor])[0] > 0.5]
        if frames and _has_blades(places, rotor):
            is_inner = places.shares_in(places.box([rotor]), parts) > 0.8
            is_inner &= _are_coaxial(places, rotor, parts, 0.3 * width)
            yield sorted({int(frames[0]), int(rotor), *numbers[is_inner].tolist()})


def bearings(evidence: Evidence, parts: Sequence[int]) -> Iterator[list[int]]:
    """An outer ring, an inner one, a circle of equal balls between them, and cages and seals."""
    places, numbers = evidence.places, np.array(parts)
    rings = [
        p for p in parts if (o := evidence.outlines.get(p)) and o.family == SLEEVE and o.is_round
    ]
    if len(parts) < 2 + _LEAST_BALLS:
        return
    for ring in rings:
        outline = evidence.outlines.get(ring)
        if not outline or outline.flare > 1.7 or outline.length > 1.6 * outline.outer_radius:
            continue
        offsets = (places.centres[numbers] - places.centres[ring]) @ places.axes[ring].T
        radii = np.hypot(offsets[:, 0], offsets[:, 1])
        is_within = (radii < outline.radius) & (np.abs(offsets[:, 2]) < 0.55 * outline.length)
        is_coaxial = is_within & (radii < 0.03 * outline.radius)
        is_ball = is_within & (radii > 0.5 * outline.radius)
        is_ball &= radii + places.diagonals[numbers] / 2 > 0.97 * outline.radius
        balls = [p for p in numbers[is_ball].tolist() if evidence.kinds.get(p) not in (SCREW, NUT)]
        is_flush = places.halves[numbers, 2] < 0.65 * outline.length
        is_flush &= places.diagonals[numbers] <= places.diagonals[ring]
        inner = numbers[is_coaxial & is_flush].tolist()
        if len(balls) < _LEAST_BALLS or len(set(inner) & set(rings)) < 2:
            continue
        rolling = [ball for ball in balls if places.sizes[ball] > 0.98 * places.sizes[balls].max()]
        if len(rolling) >= _LEAST_BALLS and all(_rolls(evidence, ball) for ball in rolling):
            # What sits in the inner ring's bore is the fitter's.
            least = min(radii[is_ball]) - places.diagonals[rolling[0]]
            yield sorted({*balls, *(p for p in inner if places.halves[p, 0] > least)})


def is_sealed_bearing(evidence: Evidence, parts: Sequence[int]) -> bool:
    """Whether parts are a bearing drawn without balls: two thin rings, flush, and seals between."""
    places = evidence.places
    rings = [own for part in parts if (own := outline_of(places.parts[part].mesh))]
    if len(rings) < max(len(parts), 3) or not all(r.family == SLEEVE and r.is_round for r in rings):
        return False
    inner, *_, outer = sorted(rings, key=lambda ring: ring.radius)
    is_flush = np.allclose([inner.length, places.box(parts).extents[2]], outer.length, rtol=0.03)
    is_thin = outer.flare < 1.4 and inner.outer_radius < 0.95 * outer.radius
    is_coaxial = _are_coaxial(places, parts[0], parts, 0.02 * outer.radius).all()
    return bool(is_flush and is_thin and is_coaxial and outer.length < 1.3 * outer.outer_radius)


def _rolls(evidence: Evidence, part: int) -> bool:
    """Whether a part is a ball or a plain roller, unlike a planet gear or a bush on a pin."""
    form, outline = evidence.places.forms[part], evidence.outlines.get(part)
    is_ball = 36 * np.pi * form.volume**2 > 0.85 * form.area**3
    return is_ball or bool(outline and outline.family == ROD and not outline.is_ribbed)


def _is_tie(evidence: Evidence, screw: int) -> bool:
    outline = evidence.outlines.get(screw)
    return bool(outline and outline.slenderness >= _TIE and evidence.passages.get(screw))


def _are_used_elsewhere(evidence: Evidence, screws: Sequence[int]) -> bool:
    """Whether copies of these screws also join other shapes, and so are the fitter's own."""
    parts, sizes = evidence.places.parts, evidence.places.sizes

    def joined(screw: int) -> float:
        return max((sizes[each.part] for each in evidence.passages.get(screw, ())), default=0)

    meshes, own = {parts[screw].mesh for screw in screws}, np.array([*map(joined, screws)])
    copies = [number for number, part in enumerate(parts) if part.mesh in meshes]
    return not all(np.isclose(own, joined(copy), rtol=0.01).any() for copy in copies)


def _is_shaft_of_stack(evidence: Evidence, shaft: int, case: Sequence[int]) -> bool:
    """Whether a shaft stands out of three or more slices of one outline, as a stepper's does."""
    places = evidence.places
    box = places.box(case)
    slices = np.array(case)[_are_coaxial(places, shaft, case, 0.02 * box.diagonal)]
    widths = places.halves[slices, :2].max(axis=1)
    is_wide = widths > 0.9 * widths.max(initial=0)
    stands_out = 0.25 < places.shares_in(box, [shaft])[0] < 0.85
    return bool(is_wide.sum() >= 3 and stands_out and places.halves[shaft, 0] < 0.25 * widths.max())


def _are_round(places: Places, parts: Sequence[int]) -> Array:
    return np.array([places.forms[part].ovality < MOST_OVALITY for part in parts])


def _are_coaxial(places: Places, own: int, parts: Sequence[int], reach: float) -> Array:
    offsets = (places.hubs[list(parts)] - places.hubs[own]) @ places.axes[own, :2].T
    is_parallel = np.abs(places.axes[list(parts), 2] @ places.axes[own, 2]) > 0.99
    return is_parallel & (np.linalg.norm(offsets, axis=1) < reach)


def _has_blades(places: Places, part: int) -> bool:
    """Whether slanted blades stand far out from a hub. A gear's teeth are short and upright."""
    form, mesh = places.forms[part], places.parts[part].mesh
    heights = form.low[2] + form.extents[2] * np.linspace(0.03, 0.97, 32)
    outer = Section.of(form.points(mesh), surface_of(mesh)[0], 64).at(heights).outer
    is_blade = outer > 0.8 * outer.max()
    blades = (is_blade & ~np.roll(is_blade, 1, axis=1)).sum(axis=1)
    is_covered = is_blade[blades >= _LEAST_BLADES]
    return len(is_covered) > 3 and is_covered.any(axis=0).mean() > 1.3 * is_covered.mean()
