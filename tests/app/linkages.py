"""Linkage objects for tests, and ways to read them back from their solids alone."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import FreeCAD
import mechanisms
import numpy as np
import Part
from FreeCAD import Vector

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.objects.common.children import parts_of

CRANK_ROCKER = mechanisms.four_bar(60, 20, 55, 50)
# Its input stops 30 degrees on and 150 back, where coupler and rocker lie in line.
ROCKER = mechanisms.four_bar(60, 45, 40, 35)
ANGLES = np.arange(12) * 30.0
TILTED = FreeCAD.Placement(Vector(10, -20, 30), FreeCAD.Rotation(Vector(1, 2, 3), 50))


def part(obj, role):
    return parts_of(obj)[role]


def traced(linkage=CRANK_ROCKER, angles=ANGLES):
    return mechanisms.rows(mechanisms.drive(linkage, angles)[0])


def exact_design(linkage=CRANK_ROCKER, angles=ANGLES, closed=True, **fields):
    """A design for points of the linkage's own curve, with no search."""
    return Judge(ks.PathTask(traced(linkage, angles), closed=closed, **fields))(linkage, angles)


def draw_points(sketch, points):
    sketch.Geometry = [Part.Point(Vector(x, y, 0)) for x, y in points]


def follower(document, placement=None):
    """A crank-rocker that follows a sketch of twelve points, and that sketch."""
    sketch = document.addObject("Sketcher::SketchObject", "Path")
    sketch.Placement = placement or FreeCAD.Placement()
    draw_points(sketch, traced())
    return ks.make_linkage(exact_design(), target=sketch), sketch


def stretch(sketch, factor=1.08):
    """Widen the target, and return its new points."""
    points = [(point.X * factor, point.Y) for point in sketch.Geometry]
    draw_points(sketch, points)
    return points


def placed(obj):
    """An object's global placement, by FreeCAD's own walk down from the outermost Part that holds it."""
    top, path = obj, ""
    while top.getParentGeoFeatureGroup() is not None:
        top, path = top.getParentGeoFeatureGroup(), f"{top.Name}.{path}"
    return top.getSubObject(path, retType=3) if path else obj.Placement


def tip(obj):
    """Where the point of the tracer's pen is, in global coordinates."""
    pen = part(obj, "tracer")
    own = max((pen.Placement.inverse().multVec(vertex.Point) for vertex in pen.Shape.Vertexes), key=lambda p: p.z)
    return placed(pen).multVec(own)


def expected_tip(angle, linkage=CRANK_ROCKER, plane=None):
    return (plane or FreeCAD.Placement()).multVec(Vector(*traced(linkage, [angle])[0], 0))


def add_body(document):
    # Debian keeps the workbenches where only the FreeCAD program itself looks.
    modules = str(Path(FreeCAD.getResourceDir(), "Mod"))
    if modules not in sys.path:
        sys.path.append(modules)
    return document.addObject("PartDesign::Body", "Body")


def attach(document, link):
    box = document.addObject("Part::Box", "Handle")
    setattr(box, "AttachmentSupport" if hasattr(box, "AttachmentSupport") else "Support", [(link, "")])
    box.MapMode = "ObjectXY"
    return box


def run_freecad(folder, script, with_kinsyn=True):
    """Run a script in a new FreeCAD with no window, in the same profile or an empty one."""
    bare = {"XDG_DATA_HOME": str(folder), "FREECAD_USER_HOME": str(folder)}
    # FreeCAD 26.3 restores no object whose module it finds by PYTHONPATH before it does among its add-ons.
    place = {"cwd": folder, "env": {**os.environ, "PYTHONPATH": "", **({} if with_kinsyn else bare)}}
    (folder / "job.py").write_text(script + "\nprint('finished', flush=True)\n")
    places = os.pathsep.join([str(Path(FreeCAD.getHomePath(), "bin")), os.environ["PATH"]])
    program = shutil.which("freecadcmd", path=places) or shutil.which("FreeCADCmd", path=places)
    done = subprocess.run(
        [program, str(folder / "job.py")], capture_output=True, text=True, stdin=subprocess.DEVNULL, **place
    )
    assert "finished" in done.stdout, done.stdout + done.stderr


def erase_proxies(path):
    """Leave a file as FreeCAD does when it saves proxies whose module it could not import."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            blank = b'<Python value="bnVsbA==" encoded="yes" json="yes"/>'
            archive.writestr(name, re.sub(rb'<Python [^>]*module="kinsyn_wb[^>]*/>', blank, content))


def unsettled(document):
    return {obj.Name: obj.State for obj in document.Objects if {"Touched", "Invalid"} & set(obj.State)}


def step(document, change):
    """Make a change and recompute, as one undo step."""
    document.openTransaction("Change")
    result = change()
    document.recompute()
    document.commitTransaction()
    return result


def shapes(obj):
    return {piece.Name: piece.Shape for piece in obj.Parts}


def rebuilt(obj, before):
    """The parts whose shape is another one than in `before`, and not just that one moved."""
    return [name for name, shape in shapes(obj).items() if not shape.isPartner(before[name])]


class Changes:
    """Records (object name, property) of every change while it is entered."""

    def __enter__(self):
        self.seen = []
        FreeCAD.addDocumentObserver(self)
        return self.seen

    def __exit__(self, *_):
        FreeCAD.removeDocumentObserver(self)

    def slotChangedObject(self, obj, name):
        self.seen.append((obj.Name, name))
