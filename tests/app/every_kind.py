"""The saved file that holds every kind of object, for the tests that knock each of them about."""

import shutil
import tempfile
from functools import lru_cache
from pathlib import Path

import FreeCAD
import numpy as np
from linkages import placed

SAVED = Path(__file__).parents[1] / "saved" / "every-kind.FCStd"
MORE = SAVED.with_name("more-kinds.FCStd")
# By the name of each object: the class that the file names, and a property with a value that changes its shape.
KINDS = {
    "Planar": ("linkage.LinkageObject", "CrankLength", 18),
    "Guided": ("linkage.LinkageObject", "PlateThickness", 2),
    "Drawn": ("linkage.LinkageObject", "CouplerLength", 58),
    "Spatial": ("spatial.mechanism.SpatialObject", "RodDiameter", 3),
    "Contact": ("contact.mechanism.ContactObject", "throw", 4),
    "DiscCam": ("contact.generated.GeneratedObject", "BaseRadius", 40),
    "Geneva": ("contact.generated.GeneratedObject", "Slots", 3),
    "Compliant": ("compliant.mechanism.CompliantObject", "Depth", 7),
    "Converted": ("compliant.mechanism.CompliantObject", "Depth", 7),
}
FOLLOWERS = [name for name in KINDS if name not in ("DiscCam", "Geneva", "Compliant")]


def open_all(folder):
    return _open(shutil.copy(SAVED, folder))


def open_alone(name):
    """The object of that name with its target, in a document that is much quicker to open than the whole."""
    return _open(Path(_pieces().name, f"{name}.FCStd")).getObject(name)


def _open(path, hidden=False):
    document = FreeCAD.openDocument(str(path), hidden)
    document.UndoMode = 1
    return document


@lru_cache(maxsize=None)
def _pieces():
    folder = tempfile.TemporaryDirectory()
    whole = _open(SAVED, hidden=True)
    for name in KINDS:
        piece = FreeCAD.newDocument(name, hidden=True)
        piece.copyObject(whole.getObject(name), True)
        piece.recompute()
        piece.saveAs(str(Path(folder.name, f"{name}.FCStd")))
        FreeCAD.closeDocument(piece.Name)
    FreeCAD.closeDocument(whole.Name)
    return folder


def targets(obj):
    return [source for source, _ in obj.Target]


def edit(obj, kind=None):
    _, name, value = KINDS[kind or obj.Name]
    setattr(obj, name, value)


def drive(obj):
    """Turn the input, or move the whole if it is one piece."""
    if hasattr(obj, "InputAngle"):
        obj.InputAngle = 25
    else:
        obj.Placement = obj.Placement * FreeCAD.Placement(FreeCAD.Vector(0, 0, 9), FreeCAD.Rotation())


def figure(obj, seen_from=None):
    """By role, the middle of the corners of each part's shape: in global coordinates, or `seen_from` a placement."""
    found = {}
    for part in obj.Parts:
        if part.KinSynPart != "skeleton":
            home = (seen_from or FreeCAD.Placement()).inverse() * placed(part) * part.Placement.inverse()
            middle = np.mean([tuple(vertex.Point) for vertex in part.Shape.Vertexes], axis=0)
            found[part.KinSynPart] = home.multVec(FreeCAD.Vector(*middle))
    return found


def alike(one, other):
    return one.keys() == other.keys() and all(one[role].distanceToPoint(other[role]) < 1e-4 for role in one)
