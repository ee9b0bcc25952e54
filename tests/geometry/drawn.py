"""Small assemblies whose answers are known, as shapes by id. What is free comes out along +z."""

import numpy as np
from manifold3d import CrossSection, Manifold

from deap_asp import geometry
from deap_asp.model.assembly import Mesh
from examples.benchmarks.drawing import box, mesh_of, parts_of, rod, tube

BLOCK = box((-20, -20, -20), (20, 20, 0))
SLANT = (25, 15, 0)  # Degrees about x, y and z.


def problem_from(shapes, clearance=None, **corrections):
    """From shapes by id, or from parts."""
    parts = parts_of(shapes) if isinstance(shapes, dict) else shapes
    survey = geometry.Survey(parts, clearance)
    return geometry.problem_of(parts, survey, geometry.Corrections(**corrections), "drawn")


def workbench_from(shapes, weights=None, **corrections):
    parts = parts_of(shapes) if isinstance(shapes, dict) else shapes
    survey, given = geometry.Survey(parts), geometry.Corrections(**corrections)
    labelled = survey.hardware.labelled(parts)
    return geometry.workbench_problem_of(labelled, survey, given, "drawn", weights or {})


def peg_in_blind_hole():
    return {"block": BLOCK - rod(4, -12, 1), "peg": rod(4, -12, 6)}


def screw_in_tapped_hole():
    """The screw has its full diameter, and the hole that of the drill."""
    return {
        "block": BLOCK - rod(2.5, -14, 1),
        "cover": box((-15, -15, 0), (15, 15, 3)) - rod(3.2, -1, 4),
        "screw": rod(3, -10, 3) + rod(5, 3, 8),
    }


def washer_on_bolt():
    """The washer is thinner than the clearance."""
    return {
        "block": BLOCK - rod(3, -14, 1),
        "washer": tube(3.2, 7, 0, 0.02),
        "bolt": rod(3, -10, 0.02) + rod(5, 0.02, 4),
    }


def thin_lip():
    """A tab of foil, 1 wide and 0.02 thick, is all that holds the puck in its pocket."""
    tab = box((7, -0.5, -0.02), (11, 0.5, 0))
    return {"block": BLOCK - rod(10, -8, 1) + tab, "puck": rod(10, -8, -1)}


def slanted_pin():
    pin = rod(2, -12, 8).rotate(SLANT)
    return {"block": BLOCK - pin, "pin": pin}


def ring_in_groove():
    """The groove is 1 deep."""
    return {"shaft": rod(10, -30, 10) - tube(9, 11, 0, 3), "ring": tube(9, 12, 0, 3)}


def caged_ball():
    """The ball is 2 wider than the windows."""
    window = rod(5, -20, 20)
    cage = box((-10, -10, -10), (10, 10, 10)) - Manifold.sphere(6, 48)
    cage -= window + window.rotate((90, 0, 0)) + window.rotate((0, 90, 0))
    return {"cage": cage, "ball": Manifold.sphere(6, 48)}


def pair_in_pocket():
    """A key lies across a slider, and the pocket's walls keep it from sliding out."""
    key, slider = box((-8, -2, -8), (8, 2, -4)), box((-8, -8, -12), (8, 8, 4))
    return {"block": BLOCK - slider, "slider": slider - key, "key": key}


def open_mesh():
    """The block has no underside, and the peg no top."""
    block, peg = map(mesh_of, peg_in_blind_hole().values())
    return {"block": _without_face(block, -20), "peg": _without_face(peg, 6)}


def inside_out():
    meshes = {label: mesh_of(solid) for label, solid in screw_in_tapped_hole().items()}
    return {k: Mesh(mesh.vertices, mesh.triangles[:, ::-1].copy()) for k, mesh in meshes.items()}


def stacked_sheets():
    """Three sheets in a pocket, together thinner than the clearance."""
    sheets = {f"sheet:{n + 1}": rod(10, -5 + n / 100, -4.99 + n / 100) for n in range(3)}
    return {"block": BLOCK - rod(10, -5, 1)} | sheets


def needle_under_sheet():
    """The needle has to go in before the sheet, which it would pierce."""
    needle, sheet = rod(0.05, -10, -1, at=(3, 2)), box((-15, -15, 0), (15, 15, 0.02))
    return {"block": BLOCK - rod(0.05, -10, 1, at=(3, 2)), "needle": needle, "sheet": sheet}


def modelled_thread():
    """A round thread of pitch 2, which is 1 from root to crest."""
    section = CrossSection.circle(3.5, 12).translate((0.5, 0))
    thread = Manifold.extrude(section, 6, 35, 3 * 360).translate((0, 0, -6))
    return {"block": BLOCK - thread, "screw": thread + rod(6, 0, 4)}


def _without_face(mesh, height):
    is_on_face = np.isclose(mesh.vertices[mesh.triangles, 2], height).all(axis=1)
    return Mesh(mesh.vertices, mesh.triangles[~is_on_face])
