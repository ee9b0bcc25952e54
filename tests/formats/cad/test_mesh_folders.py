import numpy as np
import pytest
import trimesh

from deap_asp.formats.cad import is_cad, limits, read_parts, source_files

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def folder(tmp_path, block):
    (tmp_path / "job").mkdir()
    block((10, 0, 0)).export(tmp_path / "job" / "base.stl")
    block((11, 0, 0), (2, 2, 2)).export(tmp_path / "job" / "lid.stl")
    return tmp_path / "job"


def prism(name, y=0):
    """An L, whose ends cannot be fanned from their first corners."""
    outline = [(2, 0), (2, 1), (1, 1), (1, 2), (0, 2), (0, 0)]
    lines = [name, *(f"v {a} {b + y} {z}" for z in (0, 1) for a, b in outline)]
    lines += ["f -12 -7 -8 -9 -10 -11", "f -6/1 -5/1 -4/1 -3/1 -2/1 -1/1 # top"]
    lines += [f"f {k - 12} {(k + 1) % 6 - 12} {(k + 1) % 6 - 6} {k - 6}" for k in range(6)]
    return "\n".join(lines) + "\n"


def test_each_file_is_a_part_and_copies_share_a_mesh(tmp_path, placed):
    cone = trimesh.creation.cone(
        2, 5, transform=trimesh.transformations.scale_and_translate([1, 2, 3], [9, 0, 0])
    )
    turned = cone.copy().apply_transform(trimesh.transformations.rotation_matrix(2, [1, 2, 3]))
    cone.export(tmp_path / "part 2.STL")
    turned.export(tmp_path / "part 10.stl", "stl_ascii")
    (tmp_path / "part 11.obj").write_text(prism("", 30))
    (tmp_path / "._part 2.stl").write_text("not a part")
    parts = read_parts(tmp_path)
    assert [part.id for part in parts] == ["part 2", "part 10", "part 11"]
    assert parts[0].mesh is parts[1].mesh
    assert placed(parts[1]).triangles == pytest.approx(turned.triangles, abs=1e-4)
    assert all(placed(part).is_volume for part in parts)
    assert [file.stem for file in source_files(tmp_path)] == [part.id for part in parts]


def test_a_mirror_image_is_no_copy(tmp_path, placed):
    corners = np.array([(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 3)]) + 5
    faces = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]
    for name, sign in [("left", -1), ("right", 1)]:
        trimesh.Trimesh(corners * [sign, 1, 1], faces).export(tmp_path / f"{name}.stl")
    left, right = read_parts(tmp_path)
    assert left.mesh is not right.mesh
    assert placed(left).bounds[0] == pytest.approx([-6, 5, 5])


def test_cracks_from_rounding_are_closed(folder, block, placed):
    cracked = block((20, 0, 0))
    cracked.unmerge_vertices()
    cracked.vertices += np.random.default_rng(0).uniform(-2e-5, 2e-5, (36, 3))
    cracked.export(folder / "rough.stl")
    assert placed(read_parts(folder)[-1]).is_volume


@pytest.mark.parametrize(("key", "ending"), [("o", "\r"), ("g", "\r\n")])
def test_one_obj_file_with_named_objects_and_colours(write, placed, key, ending):
    library = write("newmtl red\nKd 1 0 0.5\n", "my colours.mtl")
    text = f"mtllib my colours.mtl\n{prism(f'{key} left arm')}usemtl red\n{prism(f'{key} 右', 5)}"
    path = write(text.replace("\n", ending), "a.obj")
    parts = read_parts(path)
    assert [(part.id, part.colour) for part in parts] == [("left arm", None), ("右", (1, 0, 0.5))]
    assert (placed(parts[1]).volume, placed(parts[1]).area) == pytest.approx((3, 14))
    assert source_files(path) == [path, library]


def test_one_stl_file_with_named_solids(write, block, refusal):
    text = block().export(file_type="stl_ascii").split("\n", 1)[1]
    other = block((5, 5, 5)).export(file_type="stl_ascii").split("\n", 1)[1]
    both = f"solid Base\n{text}\nsolid Lid\n{other}"
    assert [part.id for part in read_parts(write(both, "a.stl"))] == ["Base", "Lid"]
    assert "cut short" in refusal(write(both[:-200], "a.stl"))
    assert "a single part, a" in refusal(write(f"solid\n{text}", "a.stl"))


def test_nothing_outside_the_folder_is_read(folder, write, block, refusal):
    write("newmtl red\nKd 1 0 0\n", "far.mtl")
    (folder / "z.obj").write_text(prism("mtllib ../far.mtl\nusemtl red"))
    with pytest.warns(UserWarning, match="colours are not read"):
        assert read_parts(folder)[-1].colour is None
    assert len(source_files(folder)) == 3
    (folder / "link.stl").symlink_to(write(block().export(file_type="stl"), "far.stl"))
    assert "links lead outside the folder; copy these in: link.stl" in refusal(folder)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("void.stl", bytes(84), "no triangles: void.stl"),
        ("lid.obj", prism("").encode(), "same name: lid.stl"),
        ("more/pin.stl", b"", "not read: more"),
    ],
)
def test_what_is_left_out_is_named(folder, name, content, message):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(content)
    with pytest.warns(UserWarning, match=message):
        assert len(read_parts(folder)) == 2


def test_a_damaged_file_is_named(folder, block, refusal):
    whole = block().export(file_type="stl")
    for name, content, message in [
        ("z.stl", b"", "the file is empty"),
        ("z.stl", b"solid" + whole[5:-20], "the file is cut short"),
        ("z.stl", whole[:96] + b"\xff" * 4 + whole[100:], "the file is damaged: a coordinate"),
        ("z.obj", b"v 0 0 0\nv 1 0", "line 2 is damaged or cut short: 'v 1 0'"),
        ("z.obj", b"v 0 0 0\n", "the file has vertices but no faces"),
        ("z.obj", b"v 0 0 0\nf 1 2 3", "the file is damaged: a face names a vertex"),
    ]:
        (folder / name).write_bytes(content)
        assert refusal(folder).startswith(f"{folder / name}: {message}")
        (folder / name).unlink()


def test_a_pile_at_the_origin_is_refused_but_rings_around_it_are_not(tmp_path, refusal):
    for k in (1, 2, 3):
        trimesh.creation.annulus(k, k + 1.1, 2).export(tmp_path / f"{k}.stl")
    assert len(read_parts(tmp_path)) == 3
    for k in (1, 2, 3):
        trimesh.creation.cylinder(k, 5 - k).export(tmp_path / f"{k}.stl")
    assert "inside one another at the origin" in refusal(tmp_path)
    (tmp_path / "3.stl").unlink()
    with pytest.warns(UserWarning, match="its two parts lie inside one another"):
        read_parts(tmp_path)


@pytest.mark.parametrize("limit", ["MAX_PARTS", "MAX_TRIANGLES", "MAX_BYTES"])
def test_limits(folder, refusal, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert refusal(folder).endswith("are more than the limit of 1")


@pytest.mark.parametrize(
    ("name", "piece"), [("a.obj", "\no pin\nf 1 2 ?"), ("a.stl", "solid\nfacet ?\nendsolid\n")]
)
def test_too_many_parts_are_refused_before_any_is_parsed(write, refusal, name, piece):
    assert "6,000 parts are more than the limit" in refusal(write(piece * 6000, name))


def test_an_obj_statement_may_go_on_in_the_next_line(write, placed):
    text = (prism("o left") + prism("o right", 5)).replace("f -12 -7 ", "f -12 \\\n -7 \\\n")
    assert [placed(part).volume for part in read_parts(write(text, "a.obj"))] == pytest.approx(
        [3, 3]
    )


def test_what_counts_as_cad(folder, write, tmp_path, refusal):
    assert is_cad(folder)
    assert not any(
        map(is_cad, [tmp_path, write("id\n1\n"), tmp_path / "lost", tmp_path / ("x" * 999)])
    )
    assert "export the assembly as STEP" in refusal(write("?", "gearbox.SLDASM"))
    assert "No such file" in refusal(tmp_path / "lost.step")
