"""The scene as the page's script reads it. It holds numbers only: all text is in the page."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...kernels.arrays import Array, Floats
from .camera import HOME, View
from .colours import IN_HAND, IN_THE_WAY, quiet_colours
from .sides import Sight
from .stage import Body, diagonal, extremes, middle
from .storyboard import Shot, Storyboard
from .surfaces import Surface

_STEPS = 2**15 - 1


def packed(board: Storyboard, sights: Mapping[Shot, list[Sight]]) -> dict[str, Any]:
    """Lengths are in diagonals of the product, from its middle, which suits 32-bit floats."""
    stage = board.stage
    points = extremes(stage.bodies.values())
    origin, size = middle(points), diagonal(points)
    shapes = {surface: index for index, surface in enumerate(stage.surfaces)}
    radii = {surface: np.abs(surface.vertices).max() or 1.0 for surface in shapes}

    def place(point: Floats) -> list:
        return _listed((point - origin) / size)

    def view(seen: View) -> dict[str, Any]:
        angles = {"yaw": seen.side.yaw, "pitch": seen.side.pitch}
        return angles | {"centre": place(seen.centre), "span": _listed(seen.span / size)}

    def step(shot: Shot, section: int) -> dict[str, Any]:
        seen = sights[shot][0].view
        travels = [
            {
                "parts": _indices(travel.bodies),
                "offset": _listed(travel.offset / size),
                "arrow": place(travel.arrow(seen.side)),
            }
            for travel in shot.travels
        ]
        return {
            "section": section,
            "travels": travels,
            "around": _indices(shot.around),
            "inTheWay": _indices(shot.in_the_way),
            "view": view(seen),
        }

    parts = [
        {
            "shape": shapes[body.surface],
            "turn": _listed(body.turn.T.ravel() * radii[body.surface] / size),
            "centre": place(body.centre),
            "colour": colour.round(3).tolist(),
        }
        for body, colour in zip(stage.bodies.values(), quiet_colours(stage), strict=True)
    ]
    content = b"".join(_shape_bytes(surface, radii[surface]) for surface in shapes)
    return {
        "reverse": board.reverse,
        "axes": stage.upright.T.tolist(),
        "colours": {"inHand": IN_HAND, "inTheWay": IN_THE_WAY},
        "parts": parts,
        "whole": {
            "section": board.sections.index(board.product),
            "travels": [],
            "around": _indices(board.product.bodies),
            "inTheWay": [],
            "view": view(View.of(extremes(board.product.bodies), HOME, margin=1.2)),
        },
        "steps": [step(x, at) for at, section in enumerate(board.sections) for x in section.shots],
        "shapes": [[len(surface.vertices), len(surface.triangles)] for surface in shapes],
        "bytes": base64.b64encode(zlib.compress(content)).decode(),
    }


def _shape_bytes(surface: Surface, radius: float) -> bytes:
    columns = [
        *((column, 2) for column in np.rint(surface.vertices.T / radius * _STEPS)),
        *((column, 1) for column in np.rint(surface.normals.T * 127)),
        (surface.triangles.ravel(), 4),
    ]
    return b"".join(_differences(column, width) for column, width in columns)


def _differences(values: Array, width: int) -> bytes:
    """Each value less the one before, all low bytes first. That deflates to a third."""
    steps = np.diff(values.astype(np.int64), prepend=0).astype(f"<i{width}")
    return steps.view(np.uint8).reshape(-1, width).T.tobytes()


def _indices(bodies: Sequence[Body]) -> list[int]:
    return [body.index for body in bodies]


def _listed(values: Floats) -> list:
    return values.round(7).tolist()
