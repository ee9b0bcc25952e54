import gzip
import zipfile

import pytest

from deap_asp.formats.cad import is_cad, limits, read_drawing, read_parts, source_files

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
ASSEMBLY = (
    "ISO-10303-21;HEADER;ENDSEC;DATA;#3=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#1,#2,$);"
    "ENDSEC;END-ISO-10303-21;"
)


@pytest.fixture
def zipped(tmp_path):
    def zipped(members, name="a.zip"):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, content in members.items():
                archive.writestr(member, content)
        return tmp_path / name

    return zipped


def test_a_zipped_folder_of_meshes(zipped, block):
    members = {f"job/{k}.stl": block((9 + k, 0, 0)).export(file_type="stl") for k in (1, 2)}
    path = zipped(members | {"__MACOSX/job/._1.stl": "?", "job/notes.txt": "?"})
    drawing = read_drawing(path)
    assert ([part.id for part in drawing.parts], drawing.has_units) == (["1", "2"], False)
    assert source_files(path) == [path]


@pytest.mark.parametrize("name", ["a.stpZ", "a.step.gz", "a.gz", "a.step"])
def test_gzipped_step_is_unpacked_whatever_its_name(write, refusal, name):
    path = write(gzip.compress(ASSEMBLY[:-9].encode()), name)
    assert "it lacks END-ISO-10303-21" in refusal(path)


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"a.csv": "id"}, "it holds no STEP"),
        ({"a.step": ASSEMBLY, "b/c.stp": ASSEMBLY}, "several assemblies (a.step, b/c.stp)"),
        ({"a.step": "ISO-10303-21;", "b.step": "ISO-10303-21;"}, "none of their assembly"),
        ({"a.SLDASM": "?", "b.SLDPRT": "?"}, "export the assembly as STEP"),
        ({"robot.urdf": "<robot/>", "a.stl": "?", "b.stl": "?"}, "URDF"),
        ({"../up.step": ASSEMBLY[:-9]}, "up.step: the file is cut short"),
    ],
)
def test_refusals(zipped, refusal, members, message):
    assert message in refusal(zipped(members))


def test_a_damaged_archive_is_refused(zipped, write, refusal):
    for name, whole in [
        ("cut.zip", zipped({"a.step": ASSEMBLY}).read_bytes()),
        ("cut.stpZ", gzip.compress(ASSEMBLY.encode())),
    ]:
        assert "damaged or cut short" in refusal(write(whole[:-30], name))


def test_the_unpacked_size_is_limited(zipped, write, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    text = ASSEMBLY + " " * 100_000
    for path in zipped({"a.step": text}), write(gzip.compress(text.encode()), "a.stpZ"):
        assert "more than the limit of 10,000" in refusal(path)


def test_packed_tables_are_no_cad(zipped, write):
    assert not is_cad(zipped({"xl/workbook.xml": "?"}))
    assert not is_cad(write(gzip.compress(b"id,tool"), "a.csv.gz"))


@pytest.mark.parametrize("name", ["arm.urdf", "arm.xml"])
def test_a_robot_description_is_told_what_to_export(write, name):
    with pytest.raises(ValueError, match=r"URDF robot description.*as STEP"):
        read_parts(write('<?xml version="1.0"?>\n<robot name="arm"/>', name))
