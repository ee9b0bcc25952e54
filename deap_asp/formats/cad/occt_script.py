"""Reads and meshes STEP files with Open CASCADE. `step.py` runs it on a scratch folder.

It takes job.json, and leaves answer.json and an STL file for each solid. To start quickly, it
imports nothing of the package.
"""

import json
import os
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.gp import gp_Trsf, gp_Vec
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.STEPConstruct import STEPConstruct_ExternRefs
from OCP.StlAPI import StlAPI_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_ChildIterator, TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_ColorGen, XCAFDoc_ColorSurf, XCAFDoc_DocumentTool
from OCP.XCAFDoc import XCAFDoc_ColorTool as Colours
from OCP.XCAFDoc import XCAFDoc_ShapeTool as Shapes

Entry = dict[str, Any]

# Chord error as a share of a part's diagonal: a fifth of the clearance between two of its size.
CHORD = 4e-4
# Radians between facets, which keeps small holes in large parts round.
ANGLE = 0.5


def main() -> None:
    """Do the job of the folder that is named."""
    os.chdir(sys.argv[1])
    job = json.loads(Path("job.json").read_text())
    answer: Entry = {"missing": [], "damage": []}
    # A referenced file is parsed here only to be checked. The main file's reader opens it again.
    for name in reversed(job["files"]):
        reader = parsed(name, job["files"], answer)
    if not answer["missing"] and not any(is_fatal for *_, is_fatal in answer["damage"]):
        document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
        reader.Transfer(document)
        answer |= Products(job).of(document)
    Path("answer.json").write_text(json.dumps(answer))
    os._exit(0)  # Freeing the model would take a while.


def parsed(name: str, files: list[str], answer: Entry) -> Any:
    """A reader that has parsed the file. What is wrong with it goes into the answer."""
    reader = STEPCAFControl_Reader()
    Interface_Static.SetIVal_s("read.stepcaf.subshapes.name", 1)
    for unused in ("GDT", "Layer", "Mat", "Props", "View"):
        getattr(reader, f"Set{unused}Mode")(False)
    if reader.ReadFile(name) != IFSelect_RetDone:
        answer["damage"].append((name, "beyond reading", True))
        return reader
    session = reader.Reader().WS()
    if found := damage(session.Model()):
        answer["damage"].append((name, *found))
        if found[1]:
            return reader
    references = STEPConstruct_ExternRefs(session)
    references.LoadExternRefs()
    wanted = [references.FileName(index + 1) for index in range(references.NbExternRefs())]
    answer["missing"] += [each for each in wanted if each and each not in files]
    return reader


def damage(model: Any) -> tuple[str, bool] | None:
    """Where the syntax is broken or an entity is missing, and whether more than looks suffer."""
    check = model.GlobalCheck(True)
    fails = "\n".join(check.CFail(index + 1) for index in range(check.NbFails()))
    if line := re.search(r"Line (\d+): Incorrect syntax", fails):
        return f"near line {int(line[1]) - 1}", True  # Its parser counts one ahead.
    if not (missing := re.findall(r"Unresolved Reference.*\(Id\.(#-?\d+)\)", fails)):
        return None
    broken = filter(model.IsErrorEntity, range(1, model.NbEntities() + 1))
    kinds = [model.Value(number).DynamicType().Name() for number in broken]
    harmless = sum(map(is_remark, kinds))
    is_fatal = harmless < len(kinds) or not kinds
    return f"at {missing[0]}, which is used but absent", is_fatal


def is_remark(kind: str) -> bool:
    """Whether entities of this class say nothing of shape or placement."""
    return bool(
        re.match(
            r"StepVisual_(?!.*Tessel)|StepAP2|StepDimTol|StepBasic_(Person|Organi|Date|Approv|Secur)",
            kind,
        )
    )


class Products:
    """A document's products, children first, with their solids written out."""

    def __init__(self, job: Entry) -> None:
        self._job, self._triangles, self._files = job, 0, 0
        self._products: list[Entry] = []
        self._indices: dict[int, int] = {}

    def of(self, document: Any) -> Entry:
        """The answer's share. The last product is a root for all."""
        labels = children(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()))
        tops = [label for label in labels if Shapes.IsShape_s(label) and Shapes.IsFree_s(label)]
        self._add("", None, [(label, label, TopLoc_Location()) for label in tops], [])
        return {"products": self._products, "triangles": self._triangles}

    def _index(self, label: Any) -> int:
        if label.Tag() not in self._indices:
            uses: list[Any] = []
            pieces: list[Any] = []
            self._gather(label, TopLoc_Location(), uses, pieces)
            self._add(
                name_of(label).removeprefix(self._job["mark"]), colour_of(label), uses, pieces
            )
            self._indices[label.Tag()] = len(self._products) - 1
        return self._indices[label.Tag()]

    def _gather(self, label: Any, location: Any, uses: list[Any], pieces: list[Any]) -> None:
        """Sort what lies below a product into other products and pieces of its own shape."""
        if not Shapes.IsAssembly_s(label):
            pieces.append((label, location))
        for component in filter(Shapes.IsComponent_s, children(label)):
            child = TDF_Label()
            Shapes.GetReferredShape_s(component, child)
            place = location.Multiplied(Shapes.GetLocation_s(component))
            if name_of(child).startswith(self._job["mark"]):
                uses.append((component, child, place))
            else:
                self._gather(child, place, uses, pieces)

    def _add(self, name: str, colour: Any, uses: list[Any], pieces: list[Any]) -> None:
        product = {"name": name, "colour": colour, "has_holes": False, "bodies": []}
        product["children"] = [
            {
                "product": self._index(child),
                "placement": matrix(place.Transformation()),
                "colour": colour_of(use) if Shapes.IsComponent_s(use) else None,
            }
            for use, child, place in uses
        ]
        shapes = [Shapes.GetShape_s(label) for label, _ in pieces]
        has_solids = any(TopExp_Explorer(shape, TopAbs_SOLID).More() for shape in shapes)
        product["has_spare_surfaces"] = has_solids and any(
            TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More() for shape in shapes
        )
        for shape, (label, place) in zip(shapes, pieces, strict=True):
            bodies = each(shape, TopAbs_SOLID) if has_solids else surfaces(shape)
            for body, looks in described(bodies, label):
                if self._triangles <= self._job["most_triangles"]:
                    self._mesh(body.Moved(place), product, looks)
        self._products.append(product)

    def _mesh(self, shape: Any, product: Entry, body: Entry) -> None:
        box = Bnd_Box()
        BRepBndLib.Add_s(shape, box, True)
        if box.IsVoid() or not box.SquareExtent():
            product["has_holes"] = True
            return
        chord = CHORD * box.SquareExtent() ** 0.5
        BRepMesh_IncrementalMesh(shape, chord, False, ANGLE, True)
        counts = triangle_counts(shape)
        product["has_holes"] |= not all(counts)
        self._triangles += sum(counts)
        self._files += 1

        # STL is the quick way out of Open CASCADE. Its single precision suffices near the origin.
        shift = gp_Trsf()
        shift.SetTranslation(gp_Vec(box.CornerMin().XYZ()))
        body |= {"file": f"{self._files}.stl", "placement": matrix(shift)}
        writer = StlAPI_Writer()
        writer.ASCIIMode = False
        if any(counts):
            if not writer.Write(shape.Moved(TopLoc_Location(shift.Inverted())), body["file"]):
                raise OSError("a scratch file could not be written")
            product["bodies"].append(body)


def surfaces(shape: Any) -> list[Any]:
    """The bodies of a shape that has no solid: its shells if they are closed, or else the whole."""
    shells = list(each(shape, TopAbs_SHELL))
    has_loose_faces = TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SHELL).More()
    return [shape] if has_loose_faces or not all(map(BRep_Tool.IsClosed_s, shells)) else shells


def described(bodies: Iterable[Any], label: Any) -> Iterator[tuple[Any, Entry]]:
    """Each of a label's bodies, with its name and the colour of most of its faces."""
    subs = {hash(Shapes.GetShape_s(sub)): sub for sub in filter(Shapes.IsShape_s, children(label))}
    paints = {key: colour for key, sub in subs.items() if (colour := colour_of(sub))}
    for body in bodies:
        plain = paints.get(hash(body)) or colour_of(label)
        colours = Counter(paints.get(hash(face), plain) for face in each(body, TopAbs_FACE))
        name = name_of(subs[hash(body)]) if hash(body) in subs else ""
        yield body, {"name": name, "colour": max(colours, key=colours.__getitem__, default=None)}


def triangle_counts(shape: Any) -> list[int]:
    """For each face."""
    as_face = getattr(TopoDS, "Face_s", None) or TopoDS.Face
    meshes = (
        BRep_Tool.Triangulation_s(as_face(face), TopLoc_Location())
        for face in each(shape, TopAbs_FACE)
    )
    return [mesh.NbTriangles() if mesh else 0 for mesh in meshes]


def each(shape: Any, kind: Any) -> Iterator[Any]:
    """The sub-shapes of a kind."""
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def children(label: Any) -> Iterator[Any]:
    """The labels right below."""
    iterator = TDF_ChildIterator(label)
    while iterator.More():
        yield iterator.Value()
        iterator.Next()


def name_of(label: Any) -> str:
    """The label's name, if any."""
    name, kind = TDataStd_Name(), TDataStd_Name.GetID_s()
    is_named = label.IsAttribute(kind) and label.FindAttribute(kind, name)
    return name.Get().ToExtString() if is_named else ""


def colour_of(label: Any) -> Any:
    """The label's sRGB colour, if any."""
    colour = Quantity_Color()
    if any(
        Colours.GetColor_s(label, kind, colour) for kind in (XCAFDoc_ColorSurf, XCAFDoc_ColorGen)
    ):
        return tuple(round(level, 6) for level in colour.Values(Quantity_TOC_sRGB))
    return None


def matrix(move: Any) -> list[list[float]]:
    """A transformation's four rows."""
    return [
        *([move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)),
        [0, 0, 0, 1],
    ]


if __name__ == "__main__":
    main()
