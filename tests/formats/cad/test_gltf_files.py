import base64
import json
import struct

import DracoPy
import numpy as np
import pytest

from deap_asp.formats.cad import limits, read_drawing, read_parts, source_files

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
PAIR = [{"mesh": 0}, {"mesh": 0, "translation": [5, 0, 0]}]


@pytest.fixture
def gltf(write, block):
    """A file whose one mesh is a block in two materials."""

    def gltf(nodes=PAIR, tops=None, name="a.glb", uri=None, **more):
        data = block().triangles.astype("<f4").tobytes()
        floats = {"bufferView": 0, "componentType": 5126, "type": "VEC3"}
        header = {
            "asset": {"version": "2.0"},
            "buffers": [{"byteLength": len(data)}],
            "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
            "accessors": [floats | {"count": 6}, floats | {"count": 30, "byteOffset": 72}],
            "materials": [{}, {"pbrMetallicRoughness": {"baseColorFactor": [1, 0.214, 0, 1]}}],
            "meshes": [
                {
                    "name": "block",
                    "primitives": [{"attributes": {"POSITION": k}, "material": k} for k in (0, 1)],
                }
            ],
            "nodes": nodes,
            "scenes": [{"nodes": tops or list(range(len(nodes)))}],
        } | more
        if name.endswith(".gltf"):
            write(data, "the data.bin")
            header["buffers"][0]["uri"] = uri or f"data:;base64,{base64.b64encode(data).decode()}"
            return write(json.dumps(header), name)
        text = json.dumps(header).encode()
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(data), b"BIN\0") + data
        return write(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks, name)

    return gltf


@pytest.mark.parametrize(
    "form", [{}, {"name": "a.gltf"}, {"name": "a.gltf", "uri": "the%20data.bin"}]
)
def test_a_part_of_two_materials_is_one_closed_part_in_millimetres(gltf, placed, form):
    path = gltf(**form)
    first, second = read_parts(path)
    assert (first.id, second.id) == ("block:1", "block:2")
    assert first.mesh is second.mesh
    assert placed(second).is_volume
    assert placed(second).bounds == pytest.approx(np.array([[5, 0, 0], [6, 2, 3]]) * 1000)
    assert first.colour == pytest.approx((1, 0.5, 0), abs=1e-3)
    assert len(source_files(path)) == 1 + ("uri" in form)


def test_mirrored_and_stretched_parts_face_outwards(gltf, placed):
    turned = {"rotation": [0, 0, 0.5**0.5, 0.5**0.5], "translation": [0, 0, 9]}
    mirrored = {"mesh": 0, "scale": [-2, 1, 1]}
    parts = read_parts(gltf([PAIR[1], mirrored, mirrored | turned]))
    assert [placed(part).volume for part in parts] == pytest.approx([6e9, 12e9, 12e9])
    assert placed(parts[2]).bounds / 1000 == pytest.approx(np.array([[-2, -2, 9], [0, 0, 12]]))
    assert parts[0].mesh is not parts[1].mesh is parts[2].mesh


def test_ids_are_distinct_however_they_are_typed(gltf):
    names = ["Pin", "pin ", "pin:1", "a\n b", "arm"]
    nodes = [{"mesh": 0, "name": name, "translation": [k, 9, 0]} for k, name in enumerate(names)]
    parts = read_parts(gltf([*nodes, {"name": "arm", "children": [0, 1]}], tops=[5, 2, 3, 4]))
    assert [part.id for part in parts] == ["Pin:2", "pin:3", "pin:1", "a b", "arm"]
    assert [part.within for part in parts] == [("arm:1",), ("arm:1",), (), (), ()]


def test_draco_is_unpacked(write, block, placed):
    data = DracoPy.encode(np.array(block().vertices), np.array(block().faces))
    extension = "KHR_draco_mesh_compression"
    packed = {extension: {"bufferView": 0, "attributes": {"POSITION": 0}}}
    header = {
        "asset": {"version": "2.0"},
        "extensionsUsed": [extension],
        "extensionsRequired": [extension],
        "buffers": [{"byteLength": len(data), "uri": write(data, "a.bin").name}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [
            {"componentType": 5126, "type": "VEC3", "count": 8},
            {"componentType": 5125, "type": "SCALAR", "count": 36},
        ],
        "meshes": [
            {"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "extensions": packed}]}
        ],
        "nodes": PAIR,
    }
    parts = read_parts(write(json.dumps(header), "a.gltf"))
    assert placed(parts[1]).volume == pytest.approx(6e9, rel=1e-3)


def test_a_part_outside_the_scene_is_pointed_out(gltf):
    with pytest.warns(UserWarning, match="left out.*: spare"):
        assert len(read_parts(gltf([*PAIR, {"mesh": 0, "name": "spare"}], tops=[0, 1]))) == 2


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ({"nodes": PAIR[:1]}, "a single part"),
        ({"nodes": [{}]}, "no solid part"),
        ({"nodes": [{"mesh": 0}] * 3}, "inside one another at the origin"),
        ({"nodes": [*PAIR, {"mesh": 7}]}, "damaged"),
        ({"nodes": [*PAIR, {"mesh": 0, "scale": [1e999, 1, 1]}]}, "block:3: its placement"),
        ({"nodes": [{"name": "loop", "children": [0]}]}, "loop contains itself"),
        ({"nodes": [{"children": [k + 1] * 2} for k in range(40)] + PAIR}, "parts are more than"),
        ({"nodes": [{"children": [k + 1] * 2} for k in range(40)] + [{}]}, "entries in the"),
        ({"nodes": [{"children": [k + 1]} for k in range(2000)] + PAIR}, "levels of sub-"),
        ({"accessors": [{"count": 10**12}] * 2}, "triangles are more than"),
        ({"extensionsRequired": ["EXT_meshopt_compression"]}, "needs EXT_meshopt_compression"),
        ({"name": "a.gltf", "uri": "lost.bin"}, "'lost.bin', which is missing"),
        ({"name": "a.gltf", "uri": "%2E%2E/other.bin"}, "outside the assembly's folder"),
    ],
)
def test_refusals(gltf, refusal, form, message):
    assert message in refusal(gltf(**form))


def test_a_file_cut_anywhere_is_refused(gltf, write, refusal):
    whole = gltf().read_bytes()
    for end in range(4, len(whole), 61):
        assert "cut short" in refusal(write(whole[:end], "cut.glb"))


def test_repeated_triangles_count_each_time(gltf, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TRIANGLES", 20)
    assert "24 triangles are more than the limit of 20" in refusal(gltf())


def test_hidden_nodes_are_left_out_with_all_below_them(gltf):
    unseen = {"extensions": {"KHR_node_visibility": {"visible": False}}}
    path = gltf([{"mesh": 0}, *PAIR, {"name": "zone", "children": [0]} | unseen], tops=[3, 1, 2])
    with pytest.warns(UserWarning, match="hidden.*: block:1"):
        assert [part.id for part in read_parts(path)] == ["block:2", "block:3"]


def test_a_shape_without_a_name_takes_that_of_its_wrapper(gltf):
    nodes = [each | {"name": "SOLID"} for each in PAIR]
    nodes += [{"name": "R_0805", "children": [0]}, {"name": "LED", "children": [1]}]
    drawing = read_drawing(gltf([nodes[0] | {"translation": [0, 9, 0]}, *nodes[1:]], tops=[2, 3]))
    assert [part.id for part in drawing.parts] == ["R_0805", "LED"]


def test_bodies_are_listed_through_sharing_and_mirroring(gltf):
    bodies = [{"mesh": 0, "name": f"Body{k}"} for k in (1, 2)]
    forks = [{"name": "fork", "children": [0, 1], "translation": [9 * k, 0, 0]} for k in (1, 2, 3)]
    parts = read_parts(gltf([*bodies, *forks[:2], forks[2] | {"scale": [-2, 1, 1]}], [2, 3, 4]))
    assert {part.mesh.bodies for part in parts} == {(("Body1", 12), ("Body2", 12))}
    assert parts[0].mesh is parts[1].mesh is not parts[2].mesh


def test_strips_fans_sparse_and_strided_data_and_instances(write, placed):
    corners = np.array([(0, 0, 0, 7), (1, 0, 0, 7), (0, 1, 0, 7), (9, 9, 9, 7)], "<f4")
    arrays = [corners, np.array([0, 2, 1, 3, 0, 0, 1, 3, 2, 0], "<u2"), np.array([3, 0], "<u2")]
    arrays.append(np.array([(0, 0, 1), (5, 0, 0)], "<f4"))
    points, numbers = {"componentType": 5126, "type": "VEC3"}, {"componentType": 5123}
    sparse = {"count": 1, "indices": numbers | {"bufferView": 2}, "values": {"bufferView": 3}}
    indices = numbers | {"type": "SCALAR", "bufferView": 1, "count": 4}
    header = {
        "asset": {"version": "2.0"},
        "buffers": [
            {"byteLength": each.nbytes, "uri": write(each.tobytes(), f"{k}.bin").name}
            for k, each in enumerate(arrays)
        ],
        "bufferViews": [
            {"buffer": k, "byteLength": each.nbytes} | ({} if k else {"byteStride": 16})
            for k, each in enumerate(arrays)
        ],
        "accessors": [
            points | {"bufferView": 0, "count": 4, "sparse": sparse},
            indices,
            indices | {"byteOffset": 10},
            points | {"bufferView": 3, "count": 2},
        ],
        "meshes": [
            {
                "primitives": [
                    {"attributes": {"POSITION": 0}, "indices": k, "mode": 4 + k} for k in (1, 2)
                ]
            }
        ],
        "nodes": [
            {
                "mesh": 0,
                "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 3}}},
            }
        ],
    }
    first, second = map(placed, read_parts(write(json.dumps(header), "a.gltf")))
    assert first.is_volume
    assert first.volume == pytest.approx(1e9 / 6)
    assert second.bounds / 1000 == pytest.approx(np.array([[5, 0, 0], [6, 1, 1]]))
