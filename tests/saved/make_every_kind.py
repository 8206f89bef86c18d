"""Makes every-kind.FCStd. Run it as a macro in the oldest FreeCAD that KinSyn supports, with KinSyn installed.

The file stands for the documents that users have saved. Do not make it again to get a test to pass: if it no longer
opens, neither do theirs. For a new kind of object or a new format, add another file.
"""

import sys
from pathlib import Path

import FreeCAD
import FreeCADGui
from FreeCAD import Placement, Rotation, Vector

import kinsyn_wb as ks
from kinsyn_wb.core.sketch.joints_and_bars import SketchLine
from kinsyn_wb.objects.readers.sketch_bars import draw_bars

HERE = Path(__file__).resolve().parent
sys.path += [str(HERE.parent / "app"), str(HERE.parent / "core")]

from linkages import draw_points, exact_design, traced  # noqa: E402
from sketched_parts import cam_in_yoke  # noqa: E402

document = FreeCAD.newDocument("EveryKind")


def place(column, row):
    return Placement(Vector(250 * column, 250 * row, 0), Rotation())


def add(kind, name, placement, **properties):
    obj = document.addObject(kind, name)
    obj.Placement = placement
    for key, value in properties.items():
        setattr(obj, key, value)
    document.recompute()
    return obj


def best(task):
    return ks.solve(task).designs[0]


path = add("Sketcher::SketchObject", "Path", place(0, 1))
draw_points(path, traced())
ks.make_linkage(exact_design(), target=path, name="Planar")

stands = [Placement(Vector(x, y, 0), Rotation(turn, 0, 0)) for x, y, turn in ((0, 0, 0), (33, 72, -22), (109, 78, -81))]
poses = [add("Part::Box", f"Pose{n}", place(1, 1) * stand, Length=20) for n, stand in enumerate(stands, 1)]
ks.make_linkage(best(ks.MotionTask(ks.read_poses(poses).poses)), target=poses, name="Guided")

bars = add("Sketcher::SketchObject", "Bars", place(2, 1))
draw_bars(bars, [SketchLine(start, end, 0) for start, end in ((0j, 20j), (20j, 50 + 45j), (50 + 45j, 60 + 0j))])
document.recompute()
ks.linkage_from_sketch(bars, name="Drawn", ground=[(0, 0), (60, 0)])

shafts = [(0, 0, 0, 0, 0, 1), (80, 0, 50, 0, 1, 0)]
axes = [
    add("Part::Line", f"Axis{n}", Placement(Vector(*s[:3]), Rotation(Vector(0, 0, 1), Vector(*s[3:]))), Z1=-60, Z2=60)
    for n, s in enumerate(shafts, 1)
]
law = ks.RssrTask(shafts, expression="x", range=(0, 1), input_sweep=90, output_sweep=60)
ks.make_linkage(best(law), target=axes, name="Spatial")

parts = cam_in_yoke(document, place(1, 0), gap=41)
ks.make_linkage(ks.read_parts(parts, tolerance=0.02, samples=50), target=parts, name="Contact")

programme = [["rise", 120, 20], ["dwell", 60], ["return", 180]]
ks.make_linkage(ks.CamTask(programme, accuracy=0.1), placement=place(2, 0), name="DiscCam")
ks.make_linkage(ks.GenevaTask(4), placement=place(0, -1), name="Geneva")
ks.make_linkage(ks.CompliantTask(5, mechanism="lever"), placement=place(1, -1), name="Compliant")
ks.make_linkage(ks.CompliantTask(linkage=document.Drawn, input_range=(-6, 6)), target=document.Drawn, name="Converted")
document.Drawn.Visibility = True

document.recompute()
FreeCADGui.ActiveDocument.ActiveView.fitAll()
document.saveCopy(str(HERE / "every-kind.FCStd"))
