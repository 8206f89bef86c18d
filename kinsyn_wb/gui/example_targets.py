"""Put the target of an example into a document, as a user would have drawn or placed it.

The table of tasks names one of these functions for each kind whose target is geometry. Each takes the document, the
example's task and the example's name. It returns the objects that the mechanism is to follow, and the task to solve.
The table is read when the commands are listed, so Part and the readers are imported only when they are needed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable, Sequence, Tuple

import FreeCAD

from ..objects.common import style
from .qt import translate

if TYPE_CHECKING:
    import Part

    from ..core.tasks import MotionTask, PathTask, PlatformTask, RssrTask, Task

    TargetAndTask = Tuple[object, Task]  # the target's object or objects, and the task
    DrawTarget = Callable[[FreeCAD.Document, Any, str], TargetAndTask]

# The outline of the part that each motion example carries, in mm about the part's middle.
_OUTLINES = {
    "lid": [(-80, -8), (-72, -8), (-72, -4), (72, -4), (72, -8), (80, -8), (80, 4), (76, 8), (-76, 8), (-80, 4)],
    "scoop": [(-24, 12), (-18, -12), (12, -12), (24, 4), (21, 6), (10, -8), (-15, -8), (-20, 12)],
    "bracket": [(-20, -12), (20, -12), (20, -5), (6, 3), (-8, 3), (-13, 12), (-20, 12)],
}


def draw_points(document: FreeCAD.Document, task: PathTask, name: str) -> TargetAndTask:
    """Draw the task's precision points in a sketch, with no curve through them."""
    return draw_path(document, task, name, as_points=True)


def draw_path(document: FreeCAD.Document, task: PathTask, name: str, as_points: bool = False) -> TargetAndTask:
    """Draw the path in a sketch, and return the sketch and the task as it reads from there.

    Timed or weighted points stay points. Other points become a line if they are collinear, or else a spline.
    """
    import Part

    from ..objects.readers.paths import read_path

    sketch = document.addObject("Sketcher::SketchObject", "Target")
    sketch.Label = translate("KinSyn", "Target")
    points = [FreeCAD.Vector(x, y, 0) for x, y in task.points]
    if as_points or task.input_angles is not None or task.weights is not None:
        for point in points:
            sketch.setConstruction(sketch.addGeometry(Part.Point(point)), False)
    elif Part.makePolygon(points).Length < (1 + 1e-9) * points[0].distanceToPoint(points[-1]):
        sketch.addGeometry(Part.LineSegment(points[0], points[-1]))
    else:
        spline = Part.BSplineCurve()
        spline.interpolate(points, PeriodicFlag=task.closed)
        sketch.addGeometry(spline)
    sketch.ViewObject.LineColor = sketch.ViewObject.PointColor = style.TARGET_COLOUR
    sketch.ViewObject.LineWidth, sketch.ViewObject.PointSize = 2, 7
    document.recompute()
    return sketch, read_path(sketch).retarget(task)


def place_body(document: FreeCAD.Document, task: MotionTask, name: str) -> TargetAndTask:
    """Place a copy of the example's part at each pose, and return the copies and the task as it reads from them."""
    import Part

    from ..objects.readers.poses import placement_of, read_poses

    corners = [FreeCAD.Vector(x, y, 0) for x, y in _OUTLINES[name]]
    shape = Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(FreeCAD.Vector(0, 0, 30))
    copies = _place_copies(document, name.title(), shape, [placement_of(pose) for pose in task.poses])
    return copies, read_poses(copies).retarget(task)


def place_wheels(document: FreeCAD.Document, task: PlatformTask, name: str) -> TargetAndTask:
    """Place a car's wheel at each spatial pose. The wheels overlap, so only the first and the last are shown."""
    import Part

    axle = FreeCAD.Vector(0, 1, 0)
    tyre, hub = Part.makeTorus(250, 45, axle * 70, axle), Part.makeCylinder(30, 90, axle * 5, axle)
    directions = [FreeCAD.Rotation(axle, angle).multVec(FreeCAD.Vector(0, 0, 1)) for angle in range(0, 360, 72)]
    spokes = [Part.makeCylinder(12, 225, axle * 70, direction) for direction in directions]
    placements = [FreeCAD.Placement(FreeCAD.Vector(*pose[:3]), FreeCAD.Rotation(*pose[3:])) for pose in task.poses]
    copies = _place_copies(document, "Wheel", Part.Compound([tyre, hub, *spokes]), placements)
    for copy in copies[1:-1]:
        copy.Visibility = False
    return copies, task


def draw_shafts(document: FreeCAD.Document, task: RssrTask, name: str) -> TargetAndTask:
    """Draw a line along the input shaft and one along the output shaft."""
    lines = []
    for shaft, label in zip(task.shafts, (translate("KinSyn", "Input axis"), translate("KinSyn", "Output axis"))):
        line = document.addObject("Part::Line", "Axis")
        line.Label, line.Z1, line.Z2 = label, -60, 60
        turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), FreeCAD.Vector(*shaft[3:]))
        line.Placement = FreeCAD.Placement(FreeCAD.Vector(*shaft[:3]), turn)
        line.ViewObject.LineColor = style.TARGET_COLOUR
        lines.append(line)
    document.recompute()
    return lines, task


def _place_copies(
    document: FreeCAD.Document, name: str, shape: Part.Shape, placements: Sequence[FreeCAD.Placement]
) -> list[FreeCAD.DocumentObject]:
    """Add a hidden part of this shape, and return see-through links to it, one at each placement."""
    part = document.addObject("Part::Feature", name)
    part.Shape = shape
    part.ViewObject.ShapeColor = (0.85, 0.80, 0.70)
    part.Visibility = False
    copies = []
    for number, placement in enumerate(placements, 1):
        copy = document.addObject("App::Link", f"Pose{number}")
        copy.Label = translate("KinSyn", "Pose {number}").format(number=number)
        copy.LinkedObject, copy.Placement = part, placement
        material = FreeCAD.Material(DiffuseColor=style.TARGET_COLOUR, Transparency=0.75)
        view = copy.ViewObject
        view.OverrideMaterial = True
        if hasattr(view, "ShapeAppearance"):  # which replaces ShapeMaterial in FreeCAD 26.3
            view.ShapeAppearance = (material,)
        else:
            view.ShapeMaterial = material
        copies.append(copy)
    document.recompute()
    return copies
