import pytest

from deap_asp.formats.cad import read_parts, source_files

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize(
    ("name", "count", "shapes", "files", "label"),
    [
        ("3mf-counterxp/counterXP.3MF", 6, 2, 1, "counterX"),
        ("as1-pe-203/as1_pe_203.stp", 18, 5, 1, "NUT:8"),
        ("caxif-s1-external/s1-c5-214.stp", 11, 8, 13, "TAIL_TURBINE:2"),
        ("es-rotjoint-stl", 9, 5, 9, "Ensamblaje1 - Pieza4-2"),
        ("fabrica-plumbers-block", 5, 5, 5, "4"),
        ("inventor-aperture/Assembly.stp", 34, 6, 1, "Pin:20"),
    ],
)
def test_closed_parts(data, placed, name, count, shapes, files, label):
    parts = read_parts(data / "cad" / name)
    assert (len(parts), len({part.mesh for part in parts})) == (count, shapes)
    assert label in [part.id for part in parts]
    assert all(placed(part).is_volume for part in parts)
    assert len(source_files(data / "cad" / name)) == files


def test_the_engine_has_parts_rather_than_pieces(data):
    assert len(read_parts(data / "cad/khronos-2cylinder-engine/2CylinderEngine.glb")) == 67


def test_countersinks_leave_no_holes(data, placed):
    parts = read_parts(data / "products/cycloidal-v3/V3.stp")
    assert all(placed(part).is_watertight for part in parts)
    assert sum(len(part.mesh.bodies) or 1 for part in parts) == 52
