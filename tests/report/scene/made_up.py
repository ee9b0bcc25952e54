"""A product of blocks and pins, with moves written by hand."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

import deap_asp as asp
from deap_asp.model.assembly import Assembly, Collision, Leg, Mesh, Move, Part
from deap_asp.report.scene.storyboard import Storyboard
from deap_asp.report.steps.outline import Outline

MARKUP = '</script><img src=x onerror="console.error(1)">{{ 7 * 7 }}'
DOWN = (0, 0, -1)


def prism(outline, height):
    count = len(outline)
    vertices = [(x, y, z) for z in (0, height) for x, y in outline]
    triangles = [(0, i + 1, i) for i in range(1, count - 1)]
    triangles += [(count, count + i, count + i + 1) for i in range(1, count - 1)]
    for i, j in zip(range(count), np.roll(range(count), -1), strict=True):
        triangles += [(i, j, count + j), (i, count + j, count + i)]
    return Mesh(np.array(vertices, float), np.array(triangles, np.int32))


def block(x, y, z):
    return prism([(-x / 2, -y / 2), (x / 2, -y / 2), (x / 2, y / 2), (-x / 2, y / 2)], z)


def pin(radius, height):
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    return prism(radius * np.c_[np.cos(angles), np.sin(angles)], height)


def part(label, mesh, *place):
    placement = np.eye(4)
    placement[:3, 3] = place
    return Part(label, label.split(":")[0], mesh, placement)


def direction_name(vector):
    axis = np.argmax(np.abs(vector))
    return "+-"[int(vector[axis] < 0)] + "xyz"[axis]


def move(label, vector=DOWN, tool="hand", forced=(), moves=()):
    parts = tuple(each for inner in moves for each in inner.parts) or (label,)
    return Move(label, parts, vector, tool, direction_name(vector), forced, list(moves))


def backwards(moves):
    def undone(old):
        vector = tuple(-x for x in old.vector)
        inner = backwards(old.moves)
        legs = tuple(Leg(tuple(-x for x in leg.vector), leg.length) for leg in old.legs[::-1])
        return replace(old, vector=vector, direction=direction_name(vector), moves=inner, legs=legs)

    return [undone(each) for each in reversed(moves)]


def storyboard(*plan, **job):
    return Storyboard(Outline(*plan, **job))


def by_id(*parts):
    return {each.id: each for each in parts}


SCREW = pin(3, 14)
CORNERS = [(-50, -32), (50, -32), (50, 22), (-50, 22)]
PARTS = by_id(
    part("plate", block(120, 80, 10), 0, 0, 0),
    part("wall", block(120, 6, 70), 0, 37, 10),
    *(part(f"M6 screw:{n}", SCREW, x, y, 0.5) for n, (x, y) in enumerate(CORNERS, 1)),
    part("badge", block(14, 3, 10), 0, 41.5, 30),
    part("foot", pin(5, 4), 0, 0, -4),
    part("上盖", block(40, 40, 12), 0, 0, 10),
    part("shaft", pin(5, 30), 0, 0, 22),
    part("gear", pin(16, 6), 0, 0, 30),
    part(MARKUP, pin(8, 2), 0, 0, 40),
)
MOVES = [
    move("plate"),
    move("wall"),
    *(move(f"M6 screw:{n}", tool="screwdriver") for n in range(1, 5)),
    move("badge", (0, -1, 0)),
    move("foot", (0, 0, 1)),
    move("drive", moves=[move("上盖"), move("rotor", moves=[move("shaft"), move("gear")])]),
    move(MARKUP, forced=(Collision("shaft", 1.25),)),
]


def problem_of(moves, name="jig", parts=PARTS, **facts):
    """The problem whose only plan is these moves."""
    assembly = Assembly(
        parts={label: parts[label] for each in moves for label in each.parts},
        steps={each.id: each.parts for each in moves},
        order=tuple(each.id for each in moves),
        vectors={each.direction: each.vector for each in moves + backwards(moves)},
        forced={each.id: each.forced for each in moves},
        subassemblies={x.id: problem_of(x.moves, x.id, parts) for x in moves if x.moves},
        notes=("The <foot> floats.",) if name == "jig" else (),
        **facts,
    )
    steps = [asp.Connector(x.id, {"tool": x.tool, "direction": x.direction}) for x in moves]
    return asp.Problem(steps, pairwise(assembly.order), name=name, assembly=assembly)


def planned(**job):
    return asp.solve(problem_of(MOVES), **job)
