"""The scene as the page's script reads it. It holds numbers only: all text is in the page."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...kernels.arrays import Array, Floats
from ..steps.outline import Section
from .camera import HOME, View
from .colours import BENCH, HELD, IN_HAND, IN_THE_WAY, quiet_colours
from .sides import Sight
from .stage import Body, diagonal, extremes
from .storyboard import Shot, Storyboard
from .surfaces import Surface

_STEPS = 2**15 - 1


def packed(board: Storyboard, sights: Mapping[Shot, list[Sight]]) -> dict[str, Any]:
    """The ``Scene`` of templates/viewer/scene.js.

    Lengths are in diagonals of the product, from its middle, which suits 32-bit floats.
    """
    stage, outline = board.stage, board.outline
    size = diagonal(extremes(stage.bodies.values()))
    bodies = [*stage.bodies.values(), *(shot.bench for shot in board.shots if shot.bench)]
    radii = {body.surface: np.abs(body.surface.vertices).max() or 1.0 for body in bodies}
    shapes = {surface: index for index, surface in enumerate(radii)}

    def lengths(values: Floats) -> list:
        return _listed(values / size)

    def part(body: Body, colour: Floats, upright: Floats) -> dict[str, Any]:
        return {
            "shape": shapes[body.surface],
            "turn": lengths(body.turn.T @ upright * radii[body.surface]),
            "centre": lengths(body.centre @ upright),
            "colour": colour.round(3).tolist(),
        }

    def step(shot: Shot, section: Section, view: View) -> dict[str, Any]:
        travels = [
            {
                "parts": _indices(travel.bodies),
                "path": lengths(travel.path),
                "arrow": lengths(travel.arrow(view.side)),
            }
            for travel in shot.travels
        ]
        angles, turn = {"yaw": view.side.yaw, "pitch": view.side.pitch}, shot.turn
        return {
            "section": outline.sections.index(section),
            "upright": _listed(shot.stage.upright.T),
            "pivot": lengths(shot.stage.pivot - stage.pivot),
            "bench": shot.bench and part(shot.bench, np.array(BENCH), np.eye(3)),
            "turn": turn
            and {"axis": _listed(turn.axis), "angle": turn.angle, "rises": lengths(turn.rises)},
            "travels": travels,
            "around": _indices(shot.around),
            "inTheWay": _indices(shot.in_the_way),
            "held": _indices(shot.held),
            "view": angles | {"centre": lengths(view.centre), "span": lengths(view.span)},
        }

    colours, whole = quiet_colours(stage), board.whole
    content = b"".join(_shape_bytes(surface, radius) for surface, radius in radii.items())
    return {
        "reverse": board.reverse,
        "colours": {"inHand": IN_HAND, "inTheWay": IN_THE_WAY, "held": HELD},
        "parts": [part(x, colours[x.index], stage.upright) for x in stage.bodies.values()],
        "whole": step(whole, outline.product, View.of(extremes(whole.around), HOME, margin=1.2)),
        "steps": [
            step(shot, section, sights[shot][0].view)
            for section, shots in board.sections.items()
            for shot in shots
        ],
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
