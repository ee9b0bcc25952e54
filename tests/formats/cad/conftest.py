from pathlib import Path

import numpy as np
import pytest
import trimesh

import deap_asp as asp
from deap_asp.formats.cad import read_parts


@pytest.fixture(scope="session")
def bracket_text():
    return (Path(__file__).parents[3] / "examples" / "pulley_bracket.step").read_text()


@pytest.fixture
def block():
    def block(at=(0, 0, 0), size=(1, 2, 3)):
        return trimesh.creation.box(bounds=[at, np.add(at, size)])

    return block


@pytest.fixture
def placed():
    def placed(part):
        rotation = part.placement[:3, :3]
        assert rotation.T @ rotation == pytest.approx(np.eye(3), abs=1e-9)
        assert np.linalg.det(rotation) > 0
        assert (part.mesh.vertices.dtype, part.mesh.triangles.dtype) == (np.float64, np.int32)
        vertices = part.mesh.vertices @ rotation.T + part.placement[:3, 3]
        return trimesh.Trimesh(vertices, part.mesh.triangles, process=False)

    return placed


@pytest.fixture
def refusal():
    def refusal(path):
        with pytest.raises(asp.InputError) as error:
            read_parts(path)
        assert "\n" not in str(error.value)
        return str(error.value)

    return refusal
