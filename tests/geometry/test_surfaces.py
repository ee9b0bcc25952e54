"""Meshes that are spoilt at random are the solids that they were, and plan as those do."""

import numpy as np
import pytest

from deap_asp.formats.cad import read_parts
from deap_asp.geometry.surfaces import surface_of
from deap_asp.model.assembly import Mesh
from examples.benchmarks.drawing import box, mesh_of, rod, tube
from tests.geometry import drawn, spoiling

SOLIDS = {
    "cube": box((0, 0, 0), (4, 4, 4)),
    "tube": tube(3, 4, 0, 20),
    "with a cavity": drawn.BLOCK - rod(4, -12, -4),
    "with a core in its cavity": drawn.BLOCK - rod(6, -14, -2) + rod(2, -10, -6),
    "two bodies": rod(2, 0, 5) + rod(2, 0, 5, at=(9, 0)),
    "foil": box((0, 0, 0), (100, 100, 0.02)),
}


def volume_of(mesh):
    triangles, closed = surface_of(mesh)
    assert closed
    return np.linalg.det(mesh.vertices[triangles]).sum() / 6


@pytest.mark.parametrize("solid", SOLIDS.values(), ids=SOLIDS)
def test_a_spoilt_mesh_encloses_what_the_sound_one_does(solid):
    random, mesh = np.random.default_rng(0), mesh_of(solid.rotate(drawn.SLANT))
    meshes = [spoil(mesh, random) for spoil in spoiling.LOSSLESS]
    meshes += [spoiling.spoilt(mesh, random, spoiling.LOSSLESS) for _ in range(12)]
    meshes += [mesh, spoiling.backed_along_other_diagonals(mesh, random)]
    assert [volume_of(each) for each in meshes] == pytest.approx([solid.volume()] * len(meshes))


@pytest.mark.parametrize("spoil", spoiling.LOSSLESS)
def test_the_face_between_two_bodies_is_no_part_of_the_surface(spoil):
    low, high = (mesh_of(box((0, 0, z), (4, 4, z + 4))) for z in (0, 4))
    both = Mesh(
        np.vstack([low.vertices, high.vertices]), np.vstack([low.triangles, high.triangles + 8])
    )
    assert volume_of(spoil(both, np.random.default_rng(0))) == pytest.approx(128)


def test_a_two_sided_sheet_is_one_open_face():
    sheet = Mesh(np.eye(3), np.array([[0, 1, 2], [2, 1, 0]], np.int32))
    triangles, closed = surface_of(sheet)
    assert (len(triangles), closed) == (1, False)


def core_in_shell():
    return {"shell": drawn.BLOCK - rod(6, -14, -4), "core": rod(6, -14, -4)}


@pytest.mark.parametrize(
    "draw", [drawn.screw_in_tapped_hole, drawn.ring_in_groove, drawn.pair_in_pocket, core_in_shell]
)
def test_spoilt_meshes_plan_as_sound_ones(draw):
    def outline(meshes):
        problem = drawn.problem_from(meshes, base=next(iter(meshes)))
        steps = {each.id: set(each.values("direction")) for each in problem.connectors}
        forced = problem.assembly.forced
        return {k: "forced" if k in forced else ways for k, ways in steps.items()}

    random, meshes = np.random.default_rng(0), {k: mesh_of(s) for k, s in draw().items()}
    spoilers, expected = (*spoiling.LOSSLESS, spoiling.holed), outline(meshes)
    for _ in range(8):
        spoilt = {k: spoiling.spoilt(mesh, random, spoilers) for k, mesh in meshes.items()}
        assert outline(spoilt) == expected


@pytest.mark.filterwarnings("ignore:.*colours are not read")
@pytest.mark.parametrize("name", ["bench-tjusig", "chair-jokkmokk", "table-lack", "table-vadholma"])
def test_two_sided_and_open_furniture_needs_no_force(data, name):
    assert not drawn.problem_from(read_parts(data / "furniture" / name)).assembly.forced
