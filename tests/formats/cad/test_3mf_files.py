import zipfile

import numpy as np
import pytest

from deap_asp.formats.cad import limits, read_parts

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
RELATIONS = (
    '<Relationships><Relationship Target="/3D/Main.model" '
    'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>'
)


def mesh(number, shape, more=""):
    vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in shape.vertices)
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in shape.faces)
    content = f"<mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh>"
    return f'<object id="{number}" {more}>{content}</object>'


def use(number, y=0, tag="component", more=""):
    return f'<{tag} objectid="{number}" transform="1 0 0 0 1 0 0 0 1 0 {y} 0" {more}/>'


def group(number, name, *uses):
    return f'<object id="{number}" name="{name}"><components>{"".join(uses)}</components></object>'


def model(resources, *placed):
    items = "".join(use(number, 10 * k, "item") for k, number in enumerate(placed))
    return f'<model unit="inch"><resources>{resources}</resources><build>{items}</build></model>'


@pytest.fixture
def package(tmp_path):
    def package(main, **others):
        with zipfile.ZipFile(tmp_path / "a.3mf", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, text in {"_rels/.rels": RELATIONS, "3D/main.model": main, **others}.items():
                archive.writestr(name, text)
        return tmp_path / "a.3mf"

    return package


def test_units_colours_bodies_and_sub_assemblies(package, block, placed):
    resources = (
        '<basematerials id="9"><base displaycolor="#000000"/>'
        '<base displaycolor="#FF0033FF"/></basematerials>'
        + mesh(1, block(), 'name="body1" pid="9" pindex="1"')
        + mesh(2, block((1, 0, 0)), 'name="body2"')
        + group(3, "fork(Default)Display State 1", use(1), use(2))
        + group(4, "销", use(1, more='p:path="/pin.model"'))
        + group(5, "arm", use(3), use(4, 3))
    )
    parts = read_parts(package(model(resources, 5, 5), **{"pin.model": model(mesh(1, block()))}))
    assert [(part.id, *part.within) for part in parts] == [
        ("fork:1", "arm:1"),
        ("销:1", "arm:1"),
        ("fork:2", "arm:2"),
        ("销:2", "arm:2"),
    ]
    assert placed(parts[2]).bounds / 25.4 == pytest.approx(np.array([[0, 10, 0], [2, 12, 3]]))
    assert placed(parts[2]).is_volume
    assert [part.colour for part in parts[:2]] == [(1, 0, 0.2), None]


def test_an_object_outside_the_build_is_pointed_out(package, block):
    with pytest.warns(UserWarning, match="left out.*: spare"):
        read_parts(package(model(mesh(1, block()) + mesh(2, block(), 'name="spare"'), 1, 1)))


def test_refusals(package, block, refusal, write):
    whole = model(mesh(1, block()), 1, 1)
    assert "cut short" in refusal(write(package(whole).read_bytes()[:-30], "cut.3mf"))
    assert "cut short" in refusal(package(whole[:-30]))
    assert "object 2, which it lacks" in refusal(package(model(mesh(1, block()), 1, 2)))
    assert "vertex that is not there" in refusal(package(whole.replace('v1="1"', 'v1="8"')))
    assert "loop contains itself" in refusal(package(model(group(1, "loop", use(1)), 1)))
    assert "document type" in refusal(package('<!DOCTYPE model [<!ENTITY a "b">]>' + whole))


def test_the_unpacked_size_is_limited(package, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    assert "bytes (unpacked) are more than the limit" in refusal(package(" " * 100_000))


def test_too_many_parts_are_refused_before_any_mesh_is_parsed(package, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PARTS", 2)
    unsound = '<object id="1"><mesh><vertices><vertex x="?"/></vertices></mesh></object>'
    assert "3 parts are more" in refusal(package(model(unsound, 1, 1, 1)))
    assert "4 parts are more" in refusal(
        package(model(unsound + group(2, "", *[use(1)] * 2), 2, 2))
    )


def test_supports_are_no_parts(package, block):
    resources = mesh(1, block()) + mesh(2, block(), 'name="raft" type="support"')
    with pytest.warns(UserWarning, match="no part of the product: raft"):
        assert len(read_parts(package(model(resources, 1, 1, 2)))) == 2


def test_a_shape_of_an_extension_is_refused_even_if_that_is_not_required(package, block, refusal):
    beams = (
        '<beamlattice xmlns="http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02"/>'
    )
    mast = mesh(1, block(), 'name="mast"').replace("</mesh>", f"{beams}</mesh>")
    assert "mast is shaped by a beamlattice" in refusal(package(model(mast, 1, 1)))


def test_an_object_with_a_blocker_is_one_part_under_its_own_name(package, block):
    volumes = "".join(
        f'<volume firstid="{first}" lastid="{first + 11}"><metadata key="name" value="{role}"/>'
        f'<metadata key="volume_type" value="{role}"/></volume>'
        for first, role in [(0, "ModelPart"), (12, "SupportBlocker")]
    )
    name = '<metadata type="object" key="name" value="lid.stl"/>'
    settings = {
        "Metadata/Slic3r_PE_model.config": f'<c><object id="1">{name}{volumes}</object></c>'
    }
    with pytest.warns(UserWarning, match="SupportBlocker:1, SupportBlocker:2"):
        parts = read_parts(package(model(mesh(1, block() + block((5, 0, 0))), 1, 1), **settings))
    assert [(part.id, len(part.mesh.triangles), part.within) for part in parts] == [
        ("lid:1", 12, ()),
        ("lid:2", 12, ()),
    ]
