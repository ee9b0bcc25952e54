"""The signs of circuit boards and of components with leads, which are known by their size."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...kernels.arrays import Array, Floats
from .evidence import Evidence
from .fixings import PIN
from .forms import Form
from .outlines import SLEEVE
from .places import Box

# Millimetres: a board's thickness, its least width, and the gap to a part that sits on it.
_BOARD, _NARROWEST, _SOLDER = (0.35, 2.6), 9.0, 0.4
# Millimetres: a chip's diagonal and its thickness, at most.
_CHIP = (9.0, 2.2)
# Millimetres: a lead's thickness, width and length, and its package's diagonal, at most.
_LEAD, _PACKAGE = (0.9, 1.7, 12.0), 32.0
_LEAST_CHIPS = 12


def boards(evidence: Evidence, parts: Sequence[int]) -> Iterator[list[int]]:
    """A thin plate with a dozen or more tiny parts on it, and the larger ones that they carry."""
    places, numbers = evidence.places, _unfastened(evidence, parts)
    extents, diagonals = np.sort(2 * places.halves[numbers], axis=1), places.diagonals[numbers]
    is_tiny = (diagonals < _CHIP[0]) & (extents[:, 0] < _CHIP[1])
    # Small magnets, dowels and feet are turned, and chips are not.
    is_turned = np.array([_is_turned(places.forms[part]) for part in numbers], bool)
    is_tiny &= ~is_turned | (extents[:, 1] < _LEAD[1])
    if is_tiny.sum() < _LEAST_CHIPS:
        return
    found = []
    for board in numbers[_are_plates(extents)].tolist():
        box = places.box([board])
        across = box.extents > box.extents.min()
        is_above = places.shares_in(box.widened(np.where(across, 1, 20)), numbers) > 0.5
        is_above &= (diagonals < 1.02 * box.diagonal) & (numbers != board)
        is_on = is_above & (places.gaps(box, numbers) < _SOLDER)
        if (count := int((is_on & is_tiny).sum())) < _LEAST_CHIPS:
            continue
        # A large part is soldered if it has leads in the board; else it may be a bracket.
        leads = numbers[is_on & is_tiny]
        taken = is_on & (diagonals < 0.45 * box.diagonal)
        for place in np.flatnonzero(is_above & ~taken & ~is_tiny):
            own = places.box([numbers[place]])
            is_lead = (places.gaps(own, leads) < 0.1) & (places.shares_in(own, leads) < 0.95)
            taken[place] = is_lead.sum() > 1
        for place in np.flatnonzero(taken & ~is_tiny):
            own = places.box([numbers[place]]).widened(0.1)
            taken |= is_above & (places.shares_in(own, numbers) > 0.5)
        found.append((count, [board, *numbers[taken | (is_above & is_tiny)].tolist()]))
    yield from (members for _, members in sorted(found, key=lambda each: -each[0]))


def packages(evidence: Evidence, parts: Sequence[int]) -> Iterator[list[int]]:
    """A small body with two or more leads, the cover on it, and what lies within the two."""
    places, numbers = evidence.places, _unfastened(evidence, parts)
    numbers = numbers[places.diagonals[numbers] < _PACKAGE]
    extents = np.sort(2 * places.halves[numbers], axis=1)
    is_lead = (extents < _LEAD).all(axis=1)
    if is_lead.sum() < 2:
        return
    # Chips on a small board are no leads, so a board is no body.
    leads, bodies = numbers[is_lead], numbers[~is_lead & ~_are_plates(extents)]
    for body in sorted(bodies.tolist(), key=lambda part: -round(places.sizes[part], 3)):
        box = places.box([body])
        own = leads[(places.gaps(box, leads) < 0.1) & (places.shares_in(box, leads) < 0.9)]
        if len(own) < 2 or box.extents.min() < 0.8:
            continue
        is_cover = (places.gaps(box, bodies) < 0.1) & (places.shares_in(_column(box), bodies) > 0.8)
        is_cover &= np.abs(np.log(places.diagonals[bodies] / box.diagonal)) < 0.25
        case = places.box(sorted({body, *bodies[is_cover].tolist()}))
        inner = numbers[places.shares_in(case, numbers) > 0.5]
        yield sorted({body, *own.tolist(), *bodies[is_cover].tolist(), *inner.tolist()})


def _are_plates(extents: Floats) -> Array:
    """For rows of extents in rising order, whether they are those of a board."""
    return (extents[:, 0] > _BOARD[0]) & (extents[:, 0] < _BOARD[1]) & (extents[:, 1] > _NARROWEST)


def _is_turned(form: Form) -> bool:
    """Whether it is alike all round an axis, and fills its box no better than a cylinder does."""
    return bool(form.ovality < 0.01 and form.volume < 0.8 * form.extents.prod())


def _column(box: Box) -> Box:
    """A box drawn out both ways along the axis that it is least wide in."""
    return box.widened(np.where(box.extents == box.extents.min(), box.extents.max(), 0.1))


def _unfastened(evidence: Evidence, parts: Sequence[int]) -> Array:
    """The parts that are neither hardware nor spacers. A lead may look like a pin."""

    def is_hardware(part: int) -> bool:
        outline = evidence.outlines.get(part)
        is_spacer = outline and outline.family == SLEEVE and outline.radius > 0.9
        return evidence.kinds.get(part, PIN) != PIN or bool(is_spacer and evidence.shanks_in[part])

    return np.array([part for part in parts if not is_hardware(part)], int)
