"""Draw pulley_bracket.step, a made-up assembly of 14 parts. It needs the cad extra.

python examples/draw_pulley_bracket.py [FILE.step]
"""

import math
import sys
from functools import reduce

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon
from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder, BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.gp import gp, gp_Ax2, gp_Ax3, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

RIGHT, LEFT, FRONT, UP = (1, 0, 0), (-1, 0, 0), (0, -1, 0), (0, 0, 1)
SLATE, BLUE, ORANGE, BRONZE, STEEL, BLACK = (
    "66727f",
    "3b7dbf",
    "e8833a",
    "c9a04e",
    "c4cad1",
    "383c42",
)
AXLE = 46  # Above the base's top face, in millimetres like everything else.
SCREWS = [(x, y) for x in (-27, 27) for y in (-29, 29)]


def outline(points):
    polygon = BRepBuilderAPI_MakePolygon()
    for point in points:
        polygon.Add(gp_Pnt(*point))
    polygon.Close()
    return BRepBuilderAPI_MakeFace(polygon.Wire()).Face()


def extruded(points, by):
    return BRepPrimAPI_MakePrism(outline(points), gp_Vec(*by)).Shape()


def turned(*profile):
    """A solid about the z axis, from its (radius, height) corners."""
    return BRepPrimAPI_MakeRevol(outline((r, 0, z) for r, z in profile), gp.OZ_s()).Shape()


def rod(start, along, radius, length):
    return BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(*start), gp_Dir(*along)), radius, length).Shape()


def hexagon(across_flats, bottom, top):
    radius, angles = across_flats / math.sqrt(3), [k * math.pi / 3 for k in range(6)]
    corners = [(radius * math.cos(a), radius * math.sin(a), bottom) for a in angles]
    return extruded(corners, (0, 0, top - bottom))


def fused(*solids):
    whole = ShapeUpgrade_UnifySameDomain(
        reduce(lambda a, b: BRepAlgoAPI_Fuse(a, b).Shape(), solids)
    )
    whole.Build()
    return whole.Shape()


def cut(solid, *holes):
    return reduce(lambda a, b: BRepAlgoAPI_Cut(a, b).Shape(), holes, solid)


def base_plate():
    corners = [(48, -48), (58, -38), (58, 38), (48, 48)]
    corners += [(-x, -y) for x, y in corners]
    plate = extruded([(x, y, -12) for x, y in corners], (0, 0, 12))
    tapped = [rod((x, y, -12), UP, 3, 12) for x, y in SCREWS]
    mounting = [rod((x, y, -12), UP, 4.5, 12) for x in (-47, 47) for y in (-33, 33)]
    return cut(plate, *tapped, *mounting)


def bearing_block():
    half = [(37, 0), (37, 10), (20, 10), (15, AXLE)]
    corners = half + [(-y, z) for y, z in reversed(half)]
    upright = extruded([(-8, y, z) for y, z in corners], (16, 0, 0))
    block = fused(upright, rod((-8, 0, AXLE), RIGHT, 15, 16))
    holes = [rod((0, y, 0), UP, 3.3, 10) for y in (-29, 29)]
    return cut(block, rod((-8, 0, AXLE), RIGHT, 9, 16), *holes)


def pulley():
    rim = [(36, -16), (36, -13), (27, -9), (27, -3), (36, 1), (36, 4)]
    front = [(23, 4), (21, -2), (15, -2), (13, 4), (13, 16), (6, 16)]
    back = [(6, -16), (13, -16), (15, -10), (21, -10), (23, -16)]
    return cut(turned(*rim, *front, *back), rod((0, 0, 10), FRONT, 2.5, 14))


def parts():
    """Each part's name, colour and solid, and where each copy's origin and z axis go."""
    bush = turned((6, -3), (12, -3), (12, 0), (9, 0), (9, 16), (6, 16))
    head = [(0, -5), (11, -5), (12, -4), (12, 0)]
    shaft = turned(*head, (6, 0), (6, 70), (5, 70), (5, 83), (4, 84), (0, 84))
    washer = turned((5.25, 0), (12, 0), (12, 2), (5.25, 2))
    nut = cut(hexagon(16, 0, 8), rod((0, 0, 0), UP, 5, 8))
    screw = turned((0, -20), (2.4, -20), (3, -19.4), (3, 0), (5, 0), (5, 5.4), (4.4, 6), (0, 6))
    cap_screw = cut(screw, hexagon(5, 2.5, 6))
    set_screw = cut(turned((0, 0), (1.7, 0), (2.5, 0.8), (2.5, 10), (0, 10)), hexagon(2.5, 7, 10))
    return [
        ("base plate", SLATE, base_plate(), [((0, 0, 0), UP)]),
        ("bearing block", BLUE, bearing_block(), [((-27, 0, 0), UP), ((27, 0, 0), UP)]),
        ("bush", BRONZE, bush, [((-19, 0, AXLE), LEFT), ((19, 0, AXLE), RIGHT)]),
        ("pulley", ORANGE, pulley(), [((0, 0, AXLE), RIGHT)]),
        ("shaft", STEEL, shaft, [((-35, 0, AXLE), RIGHT)]),
        ("washer M10", STEEL, washer, [((35, 0, AXLE), RIGHT)]),
        ("nut M10", BLACK, nut, [((37, 0, AXLE), RIGHT)]),
        ("cap screw M6", BLACK, cap_screw, [((x, y, 10), UP) for x, y in SCREWS]),
        ("set screw M5", BLACK, set_screw, [((10, -6, AXLE), FRONT)]),
    ]


def location(origin, axis):
    """The turn about the axis keeps y pointing along y where it can."""
    across = (1, 0, 0) if axis[0] == 0 else (0, 0, -axis[0])
    move = gp_Trsf()
    move.SetDisplacement(gp_Ax3(), gp_Ax3(gp_Pnt(*origin), gp_Dir(*axis), gp_Dir(*across)))
    return TopLoc_Location(move)


def write(path):
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    colours = XCAFDoc_DocumentTool.ColorTool_s(document.Main())
    assembly = shapes.NewShape()
    TDataStd_Name.Set_s(assembly, TCollection_ExtendedString("pulley bracket"))
    for name, colour, solid, places in parts():
        label = shapes.AddShape(solid, False)
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(name))
        rgb = [level / 255 for level in bytes.fromhex(colour)]
        colours.SetColor(label, Quantity_Color(*rgb, Quantity_TOC_sRGB), XCAFDoc_ColorSurf)
        for place in places:
            shapes.AddComponent(assembly, label, location(*place))
    shapes.UpdateAssemblies()

    Message.DefaultMessenger_s().ChangePrinters().Clear()
    writer = STEPCAFControl_Writer()
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)  # Halves the file.
    if not writer.Transfer(document) or writer.Write(path) != IFSelect_RetDone:
        sys.exit(f"{path} could not be written")
    print(f"Wrote {path}")


if __name__ == "__main__":
    write(sys.argv[1] if sys.argv[1:] else "pulley_bracket.step")
