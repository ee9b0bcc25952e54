"""Drawn joints whose moves are known: bent ways in, modelled threads, and tight corners."""

from manifold3d import CrossSection, Manifold

from examples.benchmarks.drawing import box, rod, tube
from tests.geometry.drawn import BLOCK


def hexagon(flats, bottom, top):
    """Two of its flats face along y."""
    return rod(flats / 3**0.5, bottom, top, facets=6)


def cap_screw(tip, under_head):
    """An M6 with a hex socket."""
    top = under_head + 6
    return rod(3, tip, under_head) + rod(5, under_head, top) - hexagon(5, top - 3, top + 1)


def nut(bottom):
    """An M6."""
    return hexagon(10, bottom, bottom + 5) - rod(3, bottom - 1, bottom + 6)


def helix(crest, bottom, top, pitch=2.0):
    """A round thread, half its pitch from root to crest. All are in step at height 0."""
    section = CrossSection.circle(crest - pitch / 4, 14).translate((pitch / 4, 0))
    turns = (top - bottom) / pitch
    twisted = Manifold.extrude(section, top - bottom, round(14 * turns) - 1, 360 * turns)
    return twisted.rotate((0, 0, 360 * bottom / pitch)).translate((0, 0, bottom))


def screw_under_overhang(roof=45):
    """The screw, 19 long, stands 9 above the frame. The roof is open towards +x."""
    frame = BLOCK + box((-20, -20, 0), (-16, 20, roof)) + box((-20, -20, roof), (20, 20, roof + 4))
    return {
        "frame": frame - rod(3, -14, 1),
        "cover": box((-15, -15, 0), (15, 15, 3)) - rod(3.2, -1, 4),
        "screw": cap_screw(-10, 3),
    }


def nut_in_slot():
    """The slot is open towards +x, and fits the nut's flats."""
    slot = box((-5.9, -5.1, -12), (21, 5.1, -6.9))
    return {
        "block": BLOCK - rod(3.2, -18, 1) - slot,
        "nut": nut(-12),
        "cover": box((-15, -15, 0), (15, 15, 3)) - rod(3.2, -1, 4),
        "screw": cap_screw(-15, 3),
    }


def slider_in_keyhole(shelf=False):
    """The slider goes 12 along +x to a shaft, and up it. A shelf turns it again, towards +x."""
    block = BLOCK - box((-10, -4, -12), (10, 4, -6)) - box((2, -4, -12), (10, 4, 1))
    if shelf:
        block += box((-20, -20, 0), (2, 20, 10)) + box((-20, -20, 7), (20, 20, 10))
    return {"block": block, "slider": box((-10, -4, -12), (-2, 4, -6))}


def stem_in_gland():
    """Neither is a fastener. The stem's knob is above the gland, and so is its way out."""
    stem = helix(6, -16, 0) + box((-12, -12, 0), (12, 12, 4)) + box((-30, -2, 1), (30, 2, 3))
    return {"body": BLOCK - helix(6, -22, 2), "stem": stem}


def stem_with_a_foot():
    """The foot is wider than the thread, so the stem is captive."""
    shapes = stem_in_gland()
    return shapes | {"stem": shapes["stem"] + helix(6, -22, -14) + rod(9, -24, -21)}


def grooved_plug():
    """Its ridges are rings and not a helix, so turning does not free it."""
    plug = sum((rod(6, z, z + 1) for z in range(-16, -2, 2)), rod(5, -17, 0))
    plug += box((-19, -19, 0), (19, 19, 2))
    return {"body": BLOCK - plug, "plug": plug}


def spring_in_cage():
    """A spring is a helix too, but does not pass through the ends of its cage."""
    wire = CrossSection.circle(1, 12).translate((6, 0))
    spring = Manifold.extrude(wire, 12, 95, 4 * 360).translate((0, 0, -16))
    return {"cage": BLOCK - rod(6.8, -16, -4) - rod(4, -21, 1), "spring": spring}


def screw_without_hole():
    """The block was not drilled for the screw."""
    return {
        "block": BLOCK,
        "cover": box((-15, -15, 0), (15, 15, 3)) - rod(3.2, -1, 4),
        "screw": cap_screw(-10, 3),
    }


def nut_in_well(well):
    """The nut lies at the bottom of a round well of this radius. Its corners have radius 5.8."""
    return {
        "block": BLOCK - rod(3.2, -21, 1) - rod(well, -21, -8),
        "cover": box((-15, -15, 0), (15, 15, 3)) - rod(3.2, -1, 4),
        "screw": cap_screw(-15, 3),
        "nut": nut(-13),
    }


def nut_under_hood():
    """The hood leaves the nut room to turn, but none for a spanner."""
    shapes = nut_in_well(16)
    return shapes | {"hood": tube(6.1, 15.9, -17, -8) + rod(15.9, -19, -17)}


def clip_in_panel(sunk):
    """The clip is drawn this deep in the face of a panel, under a lid that is open at one end."""
    lid = box((-20, -20, 0), (20, 20, 8)) - box((-5, -3, -1), (21, 3, 5 - sunk))
    return {"panel": BLOCK, "lid": lid, "clip": box((-5, -3, -sunk), (5, 3, 5 - sunk))}
