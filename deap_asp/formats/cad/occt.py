"""Reading and meshing STEP with Open CASCADE."""

import tempfile
from pathlib import Path

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.collections import Sequence_TDF_Label
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.StlAPI import StlAPI_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.XCAFDoc import (
    XCAFDoc_ColorSurf,
    XCAFDoc_ColorTool,
    XCAFDoc_DocumentTool,
    XCAFDoc_ShapeTool,
)

from .meshes import joined, welded
from .tree import Node

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def read(path):
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    reader = STEPCAFControl_Reader()
    reader.ReadFile(str(path))
    reader.Transfer(document)
    labels = Sequence_TDF_Label()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(labels)
    root, nodes = Node(""), {}
    for label in labels:
        root.add(_node(label, nodes))
    return root


def _node(label, nodes):
    if label.Tag() in nodes:
        return nodes[label.Tag()]
    name, colour = TDataStd_Name(), Quantity_Color()
    node = nodes[label.Tag()] = Node("")
    if label.IsAttribute(TDataStd_Name.GetID_s()) and label.FindAttribute(
        TDataStd_Name.GetID_s(), name
    ):
        node.name = name.Get().ToExtString()
    if XCAFDoc_ColorTool.GetColor_s(label, XCAFDoc_ColorSurf, colour):
        node.colour = colour.Values(Quantity_TOC_sRGB)
    components = Sequence_TDF_Label()
    if XCAFDoc_ShapeTool.GetComponents_s(label, components):
        for component in components:
            child = TDF_Label()
            XCAFDoc_ShapeTool.GetReferredShape_s(component, child)
            move, matrix = XCAFDoc_ShapeTool.GetLocation_s(component).Transformation(), np.eye(4)
            matrix[:3] = [[move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]
            node.add(_node(child, nodes), matrix)
        return node
    shape = XCAFDoc_ShapeTool.GetShape_s(label)
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape, box, False, False)
    if not box.IsVoid():
        BRepMesh_IncrementalMesh(shape, 4e-4 * box.SquareExtent() ** 0.5, False, 0.5, True)
        bodies = [_mesh(body) for body in list(_each(shape, TopAbs_SOLID)) or [shape]]
        if bodies := [body for body in bodies if body]:
            node.mesh = joined(bodies)
    return node


def _mesh(shape):
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    with tempfile.TemporaryDirectory() as folder:
        if not writer.Write(shape, f"{folder}/body.stl"):
            return None
        corners = np.fromfile(Path(folder, "body.stl"), _FACET, offset=84)["corners"].reshape(-1, 3)
    return welded(corners, np.arange(len(corners)).reshape(-1, 3))


def _each(shape, kind):
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()
