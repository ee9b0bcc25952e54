import gzip
import re
import signal
import subprocess
import sys
import zipfile

import numpy as np
import psutil
import pytest
from OCP.BRep import BRep_Builder
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox
from OCP.gp import gp_Pnt, gp_Trsf, gp_Vec
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_AsIs
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Compound
from OCP.XCAFDoc import XCAFDoc_DocumentTool

import deap_asp as asp
from deap_asp.formats.cad import is_cad, limits, read_drawing, read_parts, source_files, step
from deap_asp.geometry import watched_by

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
# Stands in for a mesher that is busy when the user's Ctrl-C reaches the command.
INTERRUPTED = """
import os, pathlib, signal, time
pathlib.Path(__file__).with_name("pid").write_text(str(os.getpid()))
time.sleep(0.2)
os.kill(os.getppid(), signal.SIGINT)
time.sleep(60)
"""


def cubes(*places):
    whole, builder = TopoDS_Compound(), BRep_Builder()
    builder.MakeCompound(whole)
    solids = [BRepPrimAPI_MakeBox(gp_Pnt(x, 0, 0), 1, 1, 1).Solid() for x in places]
    for solid in solids:
        builder.Add(whole, solid)
    return whole if len(solids) > 1 else solids[0]


def draw(path, products, split=False):
    """Each product is a shape, or a list of earlier ones with their shifts along y."""
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    shapes, labels = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()), {}
    for name, content in products.items():
        is_assembly = isinstance(content, list)
        labels[name] = shapes.NewShape() if is_assembly else shapes.AddShape(content, False)
        TDataStd_Name.Set_s(labels[name], TCollection_ExtendedString(name))
        for child, y in content if is_assembly else []:
            shift = gp_Trsf()
            shift.SetTranslation(gp_Vec(0, y, 0))
            shapes.AddComponent(labels[name], labels[child], TopLoc_Location(shift))
    shapes.UpdateAssemblies()
    writer = STEPCAFControl_Writer()
    writer.Transfer(document, STEPControl_AsIs, *[""] * split)
    path.parent.mkdir(exist_ok=True)
    writer.Write(str(path))
    return path


def without(text, entity, which=3):
    found = list(re.finditer(rf"#\d+ = {entity}[^;]*;", text))[which]
    return text[: found.start()] + text[found.end() :]


@pytest.fixture
def linked(tmp_path):
    products = {"pin": cubes(0), "cap": cubes(5), "top": [("pin", 2), ("cap", 4)]}
    return draw(tmp_path / "job" / "top.stp", products, split=True)


def test_the_example_is_read_quietly_whatever_its_name(write, bracket_text, placed, capfd):
    path = write(bracket_text, "支架.txt")
    assert is_cad(path)
    parts = {part.id: part for part in read_parts(path)}
    assert capfd.readouterr() == ("", "")
    assert len(parts) == 14
    assert parts["bush:1"].mesh is parts["bush:2"].mesh
    assert parts["pulley"].colour == pytest.approx(np.array([0xE8, 0x83, 0x3A]) / 255, abs=1e-4)
    assert all(placed(part).is_volume and not part.within for part in parts.values())

    washer = placed(parts["washer M10"])
    assert washer.bounds == pytest.approx(np.array([[35, -12, 34], [37, 12, 58]]), abs=0.02)
    radii = np.linalg.norm(washer.vertices[washer.edges].mean(axis=1)[:, 1:] - [0, 46], axis=1)
    assert 0 < 12 - radii[radii > 11.5].min() < 0.0005 * washer.scale


def test_sub_assemblies_bodies_and_units(tmp_path, placed):
    products = {
        "pin": cubes(0),
        "fork": cubes(2, 3),
        "arm": [("pin", 0), ("fork", 0)],
        "top": [("arm", 10), ("arm", 20), ("pin", 30)],
    }
    path = draw(tmp_path / "top.step", products)
    path.write_text(path.read_text().replace(".MILLI.", ".CENTI."))
    parts = read_parts(path)
    assert [(part.id, *part.within) for part in parts] == [
        ("pin:1", "arm:1"),
        ("fork:1", "arm:1"),
        ("pin:2", "arm:2"),
        ("fork:2", "arm:2"),
        ("pin:3",),
    ]
    fork = placed(parts[3])
    assert fork.bounds == pytest.approx(np.array([[20, 200, 0], [40, 210, 10]]))
    assert fork.is_volume


def test_one_product_of_several_solids_is_read_as_parts(tmp_path, placed):
    with pytest.warns(UserWarning, match="each of its 3 solids is read as a part"):
        parts = read_parts(draw(tmp_path / "a.step", {"stack": cubes(0, 1, 2)}))
    assert [part.id for part in parts] == ["stack:1", "stack:2", "stack:3"]
    assert [placed(part).bounds[0, 0] for part in parts] == pytest.approx([0, 1, 2])


def test_a_single_part_is_refused(tmp_path, refusal):
    assert "a single part, pin" in refusal(draw(tmp_path / "a.step", {"pin": cubes(0)}))


def test_escaped_and_utf8_names(write, bracket_text):
    text = bracket_text.replace("'bush'", r"'\X2\886C5957\X0\'").replace("'shaft'", "'轴 ''A'''")
    text = text.replace("'Author'", "'O'Brien'")
    assert {"衬套:2", "轴 'A'"} < {part.id for part in read_parts(write(text, "a.step"))}


def test_gbk_names(write, bracket_text):
    text = bracket_text.replace("'bush'", "'衬套'").replace("'shaft'", "'轴'")
    with pytest.warns(UserWarning, match="read as GBK"):
        parts = read_parts(write(text.encode("gbk"), "a.step"))
    assert {"衬套:2", "轴"} < {part.id for part in parts}


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: "", "the file is empty"),
        (lambda text: "id,tool\n", "not a STEP file"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text[:5000] + "\0" * 512 + text[5512:], "zero bytes"),
        (lambda text: text.replace("#24 = CARTESIAN_POINT", "#24 = %("), "damaged near line 36"),
        (lambda text: without(text, "MANIFOLD_SOLID_BREP"), "which is used but absent"),
    ],
)
def test_a_damaged_file_is_refused(write, bracket_text, refusal, damage, message):
    path = write(damage(bracket_text), "a.step")
    assert re.match(f"{re.escape(str(path))}: [^/]*{message}", refusal(path))


@pytest.mark.parametrize(
    ("entity", "count", "message"),
    [("COLOUR_RGB", 14, "no part seems to need"), ("CONTEXT_DEPENDENT", 13, "1 of its components")],
)
def test_lesser_damage_is_pointed_out(write, bracket_text, entity, count, message):
    with pytest.warns(UserWarning, match=message):
        assert len(read_parts(write(without(bracket_text, entity), "a.step"))) == count


def test_references_are_followed_from_the_paths_of_another_machine(linked, placed):
    assert [file.name for file in source_files(linked)] == ["top.stp", "pin.stp", "cap.stp"]
    (linked.parent / "below").mkdir()
    linked.with_name("pin.stp").rename(linked.parent / "below" / "销.stp")
    text = linked.read_text().replace("'pin.stp'", r"'below\\\X2\9500\X0\.stp'")
    linked.write_text(text.replace("'cap.stp'", r"'C:\\Work\\CAP.STP'"))
    pin, cap = read_parts(linked)
    assert (pin.id, cap.id) == ("pin", "cap")
    assert placed(cap).bounds[0] == pytest.approx([5, 4, 0])


def test_a_referenced_file_must_be_there_and_whole(linked, refusal):
    cap = linked.with_name("cap.stp")
    cap.write_text(cap.read_text()[:2000])
    assert refusal(linked).startswith(f"{cap}: the file is cut short")
    cap.unlink()
    assert "refers to 'cap.stp', which is missing" in refusal(linked)
    cap.write_text(linked.read_text().replace("'cap.stp'", "'top.stp'"))
    assert "top.stp contains itself" in refusal(linked)


@pytest.mark.parametrize("way", ["up", "absolute", "link"])
def test_references_stay_within_the_folder(linked, tmp_path, refusal, way):
    outside = linked.with_name("cap.stp").rename(tmp_path / "cap.stp")
    if way == "link":
        linked.with_name("cap.stp").symlink_to(outside)
    name = {"up": "../cap.stp", "absolute": outside, "link": "cap.stp"}[way]
    linked.write_text(linked.read_text().replace("'cap.stp'", f"'{name}'"))
    assert "lies outside the assembly's folder" in refusal(linked)
    assert [file.name for file in source_files(linked)] == ["top.stp", "pin.stp"]


def test_nesting_that_multiplies_is_refused_before_open_cascade_starts(write, refusal, monkeypatch):
    monkeypatch.delattr(step, "_run_script")
    uses = "".join(
        f"#{100 + k}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{k // 2 + 1},#{k // 2 + 2},$);\n"
        for k in range(60)
    )
    text = f"ISO-10303-21;HEADER;ENDSEC;DATA;{uses}ENDSEC;END-ISO-10303-21;"
    assert "1,073,741,824 parts are more than the limit" in refusal(write(text, "a.step"))


def test_meshing_stops_at_the_limit(write, bracket_text, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TRIANGLES", 100)
    count = re.search(r"([\d,]+) triangles are more", refusal(write(bracket_text, "a.step")))[1]
    assert int(count.replace(",", "")) < 2000


def test_a_crash_of_open_cascade_is_a_message(write, bracket_text, refusal, monkeypatch):
    monkeypatch.setattr(step, "_SCRIPT", write("import os; os._exit(139)", "crash.py"))
    assert "Open CASCADE stopped" in refusal(write(bracket_text, "a.step"))


def test_ctrl_c_ends_the_reading_and_leaves_nothing(write, bracket_text, tmp_path, monkeypatch):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    script = write(INTERRUPTED, "stuck.py")
    program = (
        "import signal, sys, pathlib; from deap_asp.formats.cad import read_parts, step;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "step._SCRIPT = sys.argv[1]; read_parts(pathlib.Path(sys.argv[2]))"
    )
    command = sys.executable, "-c", program, script, write(bracket_text, "a.step")
    assert subprocess.run(command, capture_output=True, timeout=60).returncode == -signal.SIGINT
    assert not list(scratch.iterdir())
    pid = int((tmp_path / "pid").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_missing_extra_gets_one_line(write, bracket_text, monkeypatch):
    monkeypatch.setattr("deap_asp.model.extras.find_spec", lambda _: None)
    with pytest.raises(asp.AspError, match=r"^[^\n]*\[cad\]: pip install cadquery-ocp-novtk"):
        read_parts(write(bracket_text, "a.step"))


def test_wrappers_name_their_shapes_and_hidden_layers_and_bodies_are_left_out(tmp_path):
    products = {"SOLID": cubes(0), "R1": [("SOLID", 0)], "zone": cubes(2), "fork": cubes(4, 6, 8)}
    path = draw(tmp_path / "a.step", products | {"top": [("R1", 5), ("zone", 5), ("fork", 5)]})
    text = path.read_text()
    solids = re.findall(r"(#\d+) = MANIFOLD_SOLID_BREP", text)
    hiding = (
        f"#9000=PRESENTATION_LAYER_ASSIGNMENT('','',({solids[1]},{solids[4]}));"
        "#9001=INVISIBILITY((#9000));ENDSEC;END-ISO"
    )
    path.write_text(re.sub(r"ENDSEC;\s*END-ISO", hiding, text))
    with pytest.warns(UserWarning, match="hidden") as told:
        drawing = read_drawing(path)
    assert [str(each.message).rpartition(": ")[2] for each in told] == ["zone", "fork"]
    assert [(part.id, len(part.mesh.bodies)) for part in drawing.parts] == [("R1", 0), ("fork", 2)]
    assert drawing.former_ids == {"SOLID": ("R1",), "zone": ()}


def test_references_are_followed_within_a_zip_and_progress_is_told(linked, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("job/top.stp", linked.read_text().replace("'pin.stp'", "'../pin.stpZ'"))
        archive.writestr("pin.stpZ", gzip.compress(linked.with_name("pin.stp").read_bytes()))
        archive.write(linked.with_name("cap.stp"), "job/cap.stp")
    told = []
    with watched_by(lambda *progress: told.append(progress)):
        assert [part.id for part in read_parts(tmp_path / "a.zip")] == ["pin", "cap"]
    assert told[-2:] == [("Meshing", 0.5), ("Meshing", 1)]


def test_broken_author_records_and_odd_quotes_cost_no_part(write, bracket_text):
    text = bracket_text.replace("#24 = ", "#90000=PERSON('a,$);\n#90001=APPROVAL(#-1);\n#24 = ")
    text = text.replace("'bush'", "'1/2'', bush'").replace("'shaft'", "'Bob's shaft'")
    text = re.sub(r"#\d+ = PRODUCT_(DEFINITION_)?CONTEXT[^;]*;", "", text)
    with pytest.warns(UserWarning, match="near line .*no part seems to need"):
        ids = [part.id for part in read_parts(write(text, "a.step"))]
    assert len(ids) == 14
    assert {"1/2', bush:2", "Bob's shaft"} < set(ids)
