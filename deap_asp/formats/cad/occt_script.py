"""Reads and meshes STEP files with Open CASCADE. `step.py` runs it on a scratch folder.

It takes job.json, prints its progress, and leaves answer.json and an STL file for each solid. To
start quickly, it imports nothing of the package.
"""

import ctypes
import json
import os
import re
import signal
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.Geom2d import Geom2d_TrimmedCurve
from OCP.GeomAbs import GeomAbs_Cone
from OCP.gp import gp_Trsf, gp_Vec
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.STEPConstruct import STEPConstruct_ExternRefs
from OCP.StepShape import StepShape_AdvancedBrepShapeRepresentation as Solids
from OCP.StlAPI import StlAPI_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_ChildIterator, TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_FORWARD, TopAbs_SHELL, TopAbs_SOLID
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
# A model that is smaller than this many millimetres is read with its file's own precision,
# however fine.
TINY = 3.0

_PR_SET_PDEATHSIG = 1
# Their names differ between versions.
as_face = getattr(TopoDS, "Face_s", None) or TopoDS.Face
as_edge = getattr(TopoDS, "Edge_s", None) or TopoDS.Edge


def main() -> None:
    """Do the job of the folder that is named."""
    if (
        sys.platform == "linux"
    ):  # Elsewhere, the next report ends a script that has lost its parent.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    os.chdir(sys.argv[1])
    job = json.loads(Path("job.json").read_text())
    STEPCAFControl_Reader()  # The first one declares the settings.
    Interface_Static.SetIVal_s("read.stepcaf.subshapes.name", 1)
    if job["precision"]:
        Interface_Static.SetIVal_s("read.precision.mode", 1)
        Interface_Static.SetRVal_s("read.precision.val", job["precision"])
    answer: Entry = {"missing": [], "damage": {}}
    # A referenced file is parsed here only to be checked. The main file's reader opens it again.
    for done, name in enumerate(reversed(job["files"])):
        report("Reading", done / len(job["files"]))
        reader = parsed(name, job, answer)
    if not answer["missing"] and not answer["damage"]:
        document = transferred(reader)
        if job["precision"] and is_tiny(document):
            Interface_Static.SetIVal_s("read.precision.mode", 0)
            document = transferred(parsed(job["files"][0], job, answer))
        answer |= Products(job, document).listed()
    Path("answer.json").write_text(json.dumps(answer))
    os._exit(0)  # Freeing the model would take a while.


def report(what: str, share: float) -> None:
    """Tell `step.py` how far the work has come."""
    sys.stdout.write(f"progress: {what} {share:.3f}\n")
    sys.stdout.flush()


def parsed(name: str, job: Entry, answer: Entry) -> Any:
    """A reader that has parsed the file.

    What is wrong goes into the answer: for a damaged file, where its syntax breaks, if it does.
    """
    reader = STEPCAFControl_Reader()
    for unused in ("GDT", "Layer", "Mat", "Props", "View"):
        getattr(reader, f"Set{unused}Mode")(False)
    if reader.ReadFile(name) != IFSelect_RetDone:
        answer["damage"][name] = "beyond reading"
        return reader
    session = reader.Reader().WS()
    check = session.Model().GlobalCheck(True)
    fails = "\n".join(check.CFail(index + 1) for index in range(check.NbFails()))
    if line := re.search(r"Line (\d+): Incorrect syntax", fails):
        answer["damage"][name] = f"near line {int(line[1]) - 1}"  # Its parser counts one ahead.
    elif re.search("Unresolved Reference|SEVERAL TIMES", fails) and name not in job["mended"]:
        answer["damage"][name] = None
    else:
        references = STEPConstruct_ExternRefs(session)
        references.LoadExternRefs()
        wanted = [references.FileName(index + 1) for index in range(references.NbExternRefs())]
        answer["missing"] += [each for each in wanted if each and each not in job["files"]]
    return reader


def transferred(reader: Any) -> Any:
    """A document with the shapes that the parsed file describes."""
    # The document takes the solids that are built already, so building them first shows progress.
    model = reader.Reader().StepModel()
    numbers = range(1, model.NbEntities() + 1) if model else range(0)
    solids = [number for number in numbers if isinstance(model.Value(number), Solids)]
    for done, number in enumerate(solids):
        report("Building solids", done / len(solids))
        reader.ChangeReader().TransferOne(number)
    if not solids:
        report("Building solids", 0)
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    reader.Transfer(document)
    return document


def top_labels(document: Any) -> list[Any]:
    """The labels of the document's shapes, each product's once."""
    labels = children(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main()))
    return [label for label in labels if Shapes.IsShape_s(label)]


def is_tiny(document: Any) -> bool:
    """Whether all of its shapes are too small for a coarser precision than their own."""
    boxes = (box_of(Shapes.GetShape_s(label)) for label in reversed(top_labels(document)))
    return all(box.SquareExtent() < TINY**2 for box in boxes)


def box_of(shape: Any) -> Any:
    """The box around a shape."""
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box, True)
    return box


class Products:
    """A document's products, children first, with their solids written out."""

    def __init__(self, job: Entry, document: Any) -> None:
        self._job, self._triangles, self._files = job, 0, 0
        self._labels = top_labels(document)
        self._products: list[Entry] = []
        self._indices: dict[int, int] = {}
        leaves = [Shapes.GetShape_s(each) for each in self._labels if not Shapes.IsAssembly_s(each)]
        self._faces, self._meshed = sum(1 for leaf in leaves for _ in each(leaf, TopAbs_FACE)), 0

    def listed(self) -> Entry:
        """The products and the number of their triangles. The last product is a root for all."""
        tops = filter(Shapes.IsFree_s, self._labels)
        self._add({"name": "", **looks_of()}, [(top, top, TopLoc_Location()) for top in tops], [])
        return {"products": self._products, "triangles": self._triangles}

    def _index(self, label: Any) -> int:
        if label.Tag() not in self._indices:
            uses: list[Any] = []
            pieces: list[Any] = []
            self._gather(label, TopLoc_Location(), uses, pieces)
            name = name_of(label).removeprefix(self._job["mark"])
            self._add({"name": name, **looks_of(label)}, uses, pieces)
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

    def _add(self, product: Entry, uses: list[Any], pieces: list[Any]) -> None:
        product |= {"has_holes": False, "bodies": []}
        product["children"] = [
            {
                "product": self._index(child),
                "placement": matrix(place.Transformation()),
                **(looks_of(use) if Shapes.IsComponent_s(use) else looks_of()),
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
        box = box_of(shape)
        if box.IsVoid() or not box.SquareExtent():
            product["has_holes"] = True
            return
        chord = CHORD * box.SquareExtent() ** 0.5
        trim_seams(shape)
        BRepMesh_IncrementalMesh(shape, chord, False, ANGLE, True)
        counts = triangle_counts(shape)
        product["has_holes"] |= not all(counts)
        self._triangles += sum(counts)
        self._files += 1
        self._meshed += len(counts)
        report("Meshing", min(1, self._meshed / max(1, self._faces)))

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


def trim_seams(shape: Any) -> None:
    """Cut the lines of the cones' seams to the length of their edges.

    The mesher tells a seam's two sides apart by where their lines begin. For endless lines it
    mixes them up, and then leaves the face out, or labours over it for many seconds.
    """
    for face in each(shape, TopAbs_FACE):
        cone = as_face(face.Oriented(TopAbs_FORWARD))
        if not BRep_Tool.IsGeometric_s(cone):
            continue
        if BRepAdaptor_Surface(cone, False).GetType() != GeomAbs_Cone:
            continue
        for edge in map(as_edge, each(cone, TopAbs_EDGE)):
            if edge.Orientation() == TopAbs_FORWARD and BRep_Tool.IsClosed_s(edge, cone):
                ends = BRep_Tool.Range_s(edge, cone)
                sides = edge, as_edge(edge.Reversed())
                lines = [BRep_Tool.CurveOnSurface_s(side, cone, *ends) for side in sides]
                with suppress(Exception):  # A curve that cannot be trimmed is not endless.
                    trimmed = [Geom2d_TrimmedCurve(line, *ends) for line in lines]
                    BRep_Builder().UpdateEdge(edge, *trimmed, cone, BRep_Tool.Tolerance_s(edge))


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
        own = subs.get(hash(body))
        yield (
            body,
            {
                "name": name_of(own) if own else "",
                "colour": max(colours, key=colours.__getitem__, default=None),
                "is_hidden": not all(map(Colours.IsVisible_s, [label, own] if own else [label])),
            },
        )


def triangle_counts(shape: Any) -> list[int]:
    """How many triangles each face has."""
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


def looks_of(label: Any = None) -> Entry:
    """The label's colour, and whether it is hidden."""
    if label is None:
        return {"colour": None, "is_hidden": False}
    return {"colour": colour_of(label), "is_hidden": not Colours.IsVisible_s(label)}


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
