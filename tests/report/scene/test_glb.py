import json
import struct
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from deap_asp.model.assembly import Mesh
from deap_asp.report.scene.glb import glb_bytes
from tests.report.scene.made_up import (
    MARKUP,
    MOVES,
    PARTS,
    backwards,
    by_id,
    move,
    part,
    storyboard,
)

TURNED = np.eye(4)
TURNED[:3] = np.c_[Rotation.from_rotvec([1, 2, 3]).as_matrix() * [1, -1, 1], [5, 6, 7]]
# Mirrored, open, and with triangles that have no area, or next to none.
CORNERS = np.array([[0, 0, 0], [9, 0, 0], [0, 4, 0], [9, 1e-9, 0]])
SHEET = Mesh(CORNERS, np.array([[0, 1, 2], [0, 1, 1], [1, 3, 2]]))
ODD = by_id(replace(part("sheet", SHEET, 0, 0, 0), placement=TURNED, colour=(1, 0, 0.5)))
PLANS = {
    "assembly": (PARTS, MOVES),
    "disassembly": (PARTS, backwards(MOVES), True),
    "target": (PARTS, MOVES[:3]),
    "odd": (ODD, [move("sheet")]),
}


class Glb:
    def __init__(self, plan):
        content = glb_bytes(storyboard(*plan), "jig")
        (length,) = struct.unpack_from("<I", content, 12)
        self.document, self.buffer = json.loads(content[20 : 20 + length]), content[28 + length :]
        self.nodes = {node["name"]: node for node in self.document["nodes"]}

    def floats(self, index):
        accessor = self.document["accessors"][index]
        view = self.document["bufferViews"][accessor["bufferView"]]
        values = np.frombuffer(self.buffer, "<f4", view["byteLength"] // 4, view["byteOffset"])
        return values.reshape(accessor["count"], -1)

    def keys(self, name, path):
        (animation,) = self.document["animations"]
        target = {"node": list(self.nodes).index(name), "path": path}
        (channel,) = (each for each in animation["channels"] if each["target"] == target)
        sampler = animation["samplers"][channel["sampler"]]
        return self.floats(sampler["input"]).ravel(), self.floats(sampler["output"])

    def seen_moves(self, name):
        """When the part starts to move while in sight, and which way."""
        (times, places), (switches, scales) = (self.keys(name, x) for x in ("translation", "scale"))
        is_shown = scales.any(axis=1)[np.searchsorted(switches, times, "right") - 1]
        ways = zip(times, np.diff(places, axis=0), is_shown, strict=False)
        return [(t, way / np.linalg.norm(way)) for t, way, shown in ways if shown and way.any()]


@pytest.mark.parametrize("plan", PLANS)
def test_the_khronos_validator_finds_nothing(validate, plan):
    report = validate(glb_bytes(storyboard(*PLANS[plan]), MARKUP))
    assert report["issues"]["messages"] == []
    assert report["info"]["animationCount"] == 1


@pytest.mark.parametrize("plan", ["assembly", "odd"])
def test_parts_keep_their_names_and_places_in_metres(plan):
    glb = Glb(PLANS[plan])
    for label, each in PLANS[plan][0].items():
        node = glb.nodes[label]
        (primitive,) = glb.document["meshes"][node["mesh"]]["primitives"]
        points = glb.floats(primitive["attributes"]["POSITION"]) * node["scale"]
        points = Rotation.from_quat(node["rotation"]).apply(points) + node["translation"]
        true = each.mesh.vertices @ each.placement[:3, :3].T + each.placement[:3, 3]
        for end in (np.min, np.max):
            assert end(points, axis=0) == pytest.approx(end(true, axis=0) / 1000, abs=1e-6)


@pytest.mark.parametrize("reverse", [False, True])
def test_parts_travel_in_the_plans_order_and_directions(reverse):
    glb, moves = Glb(PLANS["disassembly" if reverse else "assembly"]), MOVES
    moves = backwards(moves) if reverse else moves
    made = [glb.seen_moves(each.parts[0])[0 if reverse else -1] for each in moves]
    assert (np.diff([time for time, _ in made]) > 0).all()
    assert np.allclose([way for _, way in made], [each.vector for each in moves])
    assert len(glb.seen_moves("gear")) == 3  # Alone, with the rotor, and with the drive.
    assert len({glb.nodes[f"M6 screw:{n}"]["mesh"] for n in range(1, 5)}) == 1
