"""Opening an example as a user would have made it: a target, and a moving linkage that follows it."""

from __future__ import annotations

from typing import Any

import FreeCAD
import Part

from ..core import validation
from ..core.errors import TaskError
from ..core.sketch.to_lines import lines_of
from ..core.solve import solve
from ..objects import factory
from ..objects.common import properties, style
from ..objects.contact.generated import is_generated
from ..objects.readers.path import read_path
from ..objects.readers.poses import placement_of, read_poses
from ..objects.readers.sketch_bars import draw_bars
from . import example_index
from .qt import translate
from .shell.busy import progress_bar
from .shell.task_panel import make_room, tell
from .tools import animate, robust
from .view3d.framing import ISOMETRIC, view_of


def open_example(name: str) -> Any:
    """Make a new document with the example solved and moving. Returns the linkage, or None with the reason told."""
    known = {example.name: example for example in (*example_index.examples(), *example_index.linkages())}
    example = known[validation.choice(name, known, "The example")]
    if not make_room():
        return None
    document = FreeCAD.newDocument(name.replace("-", "_"))
    document.Label = example.title
    try:
        with progress_bar(translate("KinSyn", "Working out the example…")) as progress:
            linkage = _draw_linkage(document, example) if example.folder else _synthesize(document, example, progress)
            document.recompute()
    except TaskError as error:
        FreeCAD.closeDocument(document.Name)
        tell(str(error))
        return None
    if properties.is_spatial(linkage):
        view_of(document).getCameraNode().orientation.setValue(*ISOMETRIC.Q)
    if properties.is_contact(linkage) and not is_generated(linkage):
        # Revising takes some seconds, and what fails at first is the point of the example.
        robust.edit(linkage).introduce(example)
    else:
        animate.open_panel(linkage, play=True)
    return linkage


def _synthesize(document: Any, example: example_index.Example, progress: Any) -> Any:
    """The linkage for an example's task."""
    task = example.task()
    if task.type == "robust":
        return factory.make_linkage(task, document=document, name="Mechanism")
    target, task = _TARGETS[task.type](document, task, example.name) if task.type in _TARGETS else (None, task)
    result = solve(task, progress)
    if not result.designs:
        raise TaskError(" ".join(result.notes))
    return factory.make_linkage(result.designs[0], target=target, document=document)


def _draw_linkage(document: Any, example: example_index.Example) -> Any:
    """A classic linkage, made from a hidden sketch of its bars."""
    model = example.linkage()
    lines, marks = lines_of(model)
    sketch = document.addObject("Sketcher::SketchObject", "Bars")
    sketch.Label = translate("KinSyn", "Bars")
    draw_bars(sketch, lines, [model.point(model.tracer)])
    sketch.Visibility = False
    document.recompute()
    return factory.linkage_from_sketch(sketch, **marks)


def _draw_path(document: Any, task: Any, name: str) -> tuple[Any, Any]:
    """A sketch of the path, and the task as that sketch gives it. Timed points stay points; others become a curve."""
    sketch = document.addObject("Sketcher::SketchObject", "Target")
    sketch.Label = translate("KinSyn", "Target")
    points = [FreeCAD.Vector(x, y, 0) for x, y in task.points]
    if task.type == "nine-point" or task.input_angles is not None or task.weights is not None:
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


def _place_copies(document: Any, task: Any, name: str) -> tuple[Any, Any]:
    """A hidden part, a see-through link to it at each pose, and the task as those give it."""
    corners = [FreeCAD.Vector(x, y, 0) for x, y in _OUTLINES[name]]
    shape = Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(FreeCAD.Vector(0, 0, 30))
    copies = _ghosts(document, name.title(), shape, [placement_of(pose) for pose in task.poses])
    return copies, read_poses(copies).retarget(task)


def _place_wheels(document: Any, task: Any, name: str) -> tuple[Any, Any]:
    """A wheel at each pose. They overlap, so only the first and the last are shown."""
    along = FreeCAD.Vector(0, 1, 0)
    spokes = [
        Part.makeCylinder(12, 225, along * 70, FreeCAD.Rotation(along, 72 * n).multVec(FreeCAD.Vector(0, 0, 1)))
        for n in range(5)
    ]
    shape = Part.Compound(
        [Part.makeTorus(250, 45, along * 70, along), Part.makeCylinder(30, 90, along * 5, along), *spokes]
    )
    placements = [FreeCAD.Placement(FreeCAD.Vector(*pose[:3]), FreeCAD.Rotation(*pose[3:])) for pose in task.poses]
    copies = _ghosts(document, "Wheel", shape, placements)
    for copy in copies[1:-1]:
        copy.Visibility = False
    return copies, task


def _draw_shafts(document: Any, task: Any, name: str) -> tuple[Any, Any]:
    """A line along each shaft, for the drive to follow."""
    lines = []
    for shaft, label in zip(task.shafts, (translate("KinSyn", "Input axis"), translate("KinSyn", "Output axis"))):
        line = document.addObject("Part::Line", "Axis")
        line.Label, line.Z1, line.Z2 = label, -60, 60
        turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), FreeCAD.Vector(*shaft[3:]))
        line.Placement, line.ViewObject.LineColor = (
            FreeCAD.Placement(FreeCAD.Vector(*shaft[:3]), turn),
            style.TARGET_COLOUR,
        )
        lines.append(line)
    document.recompute()
    return lines, task


def _ghosts(document: Any, name: str, shape: Any, placements: Any) -> list[Any]:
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
        if hasattr(view, "ShapeAppearance"):  # which takes the other's place in FreeCAD 26.3
            view.ShapeAppearance = (material,)
        else:
            view.ShapeMaterial = material
        copies.append(copy)
    document.recompute()
    return copies


# The parts that the motion examples carry, each about its middle.
_OUTLINES = {
    "lid": [(-80, -8), (-72, -8), (-72, -4), (72, -4), (72, -8), (80, -8), (80, 4), (76, 8), (-76, 8), (-80, 4)],
    "scoop": [(-24, 12), (-18, -12), (12, -12), (24, 4), (21, 6), (10, -8), (-15, -8), (-20, 12)],
    "bracket": [(-20, -12), (20, -12), (20, -5), (6, 3), (-8, 3), (-13, 12), (-20, 12)],
}
# For each type of task, how its target is put into a document.
_TARGETS = {
    "path": _draw_path,
    "nine-point": _draw_path,
    "motion": _place_copies,
    "platform": _place_wheels,
    "rssr": _draw_shafts,
}
