"""Drawn fasteners and units. An M6 screw points down along z, with its head on the plane z = 0."""

from math import cos, radians, sin

import numpy as np
from manifold3d import CrossSection, Manifold

from deap_asp.model.assembly import Mesh, Part
from examples.benchmarks.drawing import box, mesh_of, rod, tube


def hexagon(across, bottom, top, at=(0, 0)):
    return rod(across / 3**0.5, bottom, top, at, facets=6)


def cone(low, high, bottom, top):
    return Manifold.cylinder(top - bottom, low, high, 48).translate((0, 0, bottom))


def thread(radius, pitch, bottom, top):
    turns = (top - bottom) / pitch
    section = CrossSection.circle(radius - 0.3 * pitch, 16).translate((0.3 * pitch, 0))
    twisted = Manifold.extrude(section, top - bottom, int(8 * turns), 360 * turns)
    return twisted.translate((0, 0, bottom))


def knurled(radius, bottom, top, teeth=20):
    angles = np.arange(2 * teeth) * np.pi / teeth
    radii = radius * np.resize([1, 0.9], 2 * teeth)
    star = CrossSection([np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])])
    return Manifold.extrude(star, top - bottom).translate((0, 0, bottom))


def around(count, radius):
    return [
        (radius * cos(a), radius * sin(a)) for a in map(radians, np.arange(count) * 360 / count)
    ]


def plate(bottom, top, bore=3.3):
    solid = box((-25, -20, bottom), (35, 20, top))
    return solid - rod(bore, bottom - 1, top + 1) if bore else solid


def nut(top, at=(0, 0)):
    return hexagon(10, top - 5, top, at) - rod(2.5, top - 6, top + 1, at)


def washer(top):
    return tube(3.2, 6, top - 1.6, top)


SHANK, SLOT = rod(3, -20, 0), box((-9, -0.6, 2), (9, 0.6, 9))
CROSS = box((-3, -0.5, 1.5), (3, 0.5, 9)) + box((-0.5, -3, 1.5), (0.5, 3, 9))
DOME = Manifold.sphere(5.5, 48).scale((1, 1, 0.7)) ^ rod(9, 0, 3.3)
CAP_SCREW = SHANK + rod(5, 0, 6) - hexagon(5, 2.5, 7)
HEX_BOLT = SHANK + hexagon(10, 0, 4)


def screwed(screw, hole=2.5):
    """A cover with a clearance hole, on a block with a tapped one."""
    return {"block": plate(-30, -4, hole), "cover": plate(-4, 0), "it": screw}


def fused(name, solids):
    """One component with a body for each solid."""
    meshes = [mesh_of(solid) for solid in solids]
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
    triangles = [mesh.triangles + start for mesh, start in zip(meshes, starts, strict=False)]
    bodies = tuple(("", len(each)) for each in triangles)
    vertices = np.vstack([mesh.vertices for mesh in meshes])
    mesh = Mesh(vertices, np.vstack(triangles).astype(np.int32), bodies)
    return Part(name, name, mesh, np.eye(4))


def stepper(tied=True):
    """Two end caps and a stator, 42 square, with a shaft and perhaps four long screws."""
    corners = [(x, y) for x in (-15.5, 15.5) for y in (-15.5, 15.5)]
    shaft = rod(2.5, 4, 62)
    screws = [rod(1.5, 2.5, 35, at) + rod(2.7, 0, 2.5, at) for at in corners] if tied else []
    holes = sum(screws, shaft)
    slices = [box((-21, -21, low), (21, 21, high)) for low, high in ((0, 9), (9, 31), (31, 40))]
    driven = [screw - hexagon(2.5, -1, 1.5, at) for screw, at in zip(screws, corners, strict=False)]
    return [*(each - holes for each in slices), shaft, *driven]


def board(chips=14):
    """A board with chips, and a large connector whose two pins go through it."""
    small = [box((3 + 4 * n, 3, 1.6), (5 + 4 * n, 4.2, 2.2)) for n in range(chips)]
    pins = [box((x, 20, -1.5), (x + 0.6, 20.6, 3)) for x in (12, 44)]
    return [box((0, 0, 0), (62, 30, 1.6)), *small, *pins, box((10, 16, 1.6), (48, 26, 9))]


def bearing():
    balls = [Manifold.sphere(2, 24).translate((*at, 3.5)) for at in around(7, 7.5)]
    race = tube(5.6, 9.4, 2, 5)
    return [tube(9, 11, 0, 7) - race, tube(4, 6, 0, 7) - race, *balls]


def fan(twist=40):
    blade = CrossSection.square((19, 1.5)).translate((0, -0.75))
    blades = sum((blade.rotate(360 * n / 7) for n in range(7)), CrossSection.circle(10, 48))
    rotor = Manifold.extrude(blades, 8, 6, twist).translate((0, 0, 1))
    return [box((-20, -20, 0), (20, 20, 10)) - rod(19.5, -1, 11), rotor]


def product(solids, folder=None, names=()):
    """Some solids, perhaps in a sub-assembly, on a large bed."""
    bed = Part("bed", "bed", mesh_of(box((-150, -100, -12), (150, 100, -2))), np.eye(4))
    names = [*names, *["Teil"] * len(solids)]
    within = (folder,) if folder else ()
    return [bed] + [
        Part(f"{name}:{number}", name, mesh_of(solid), np.eye(4), within)
        for number, (name, solid) in enumerate(zip(names, solids, strict=False), 1)
    ]
