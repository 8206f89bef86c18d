"""Show a spatial design moving over its target in the 3D view, before there is any document object for it.

Points here are (x, y, z) in mm. A pose is a row of seven numbers: its origin, and then its quaternion.
"""

from __future__ import annotations

import math
from typing import Any, Sequence

import FreeCAD
import numpy as np
from pivy import coin

from ...core.arrays import RealArray
from ...core.numerics.polylines import even_selection
from ...core.spatial.poses import Poses, frame_along
from ...objects.common import style
from ...objects.spatial.model import BALL, WALL, Ball, Cylinder, Primitive, SpatialModel
from .framing import ISOMETRIC, view_of
from .linkage_drawing import TargetMark
from .preview import BasePreview
from .scene import Overlay

STEPS = 121  # positions over the working range
MOST_FRAMES = 12  # poses that get axes and a number; more would hide each other
AXES = {"x": (0.90, 0.25, 0.20), "y": style.TARGET_COLOUR, "z": (0.25, 0.40, 0.95)}  # their colours


def pose_marks(rows: Sequence[Sequence[float]]) -> list[TargetMark]:
    """Return the marks of a list of poses: a line through their origins, and numbered axes at some of them."""
    if not rows:
        return []
    poses = Poses.of(rows)
    reach = 0.1 * poses.size or 10.0  # mm: the length of an axis, also if all the origins coincide
    # A long list is thinned to at most 400 origins for the line.
    marks = [TargetMark(poses.origins[:: 1 + len(rows) // 400].tolist(), "thin")]
    for index in even_selection(len(rows), MOST_FRAMES):
        origin = poses.origins[index]
        tips = origin + reach * poses.turns[index].T
        marks += [TargetMark([origin.tolist(), tip.tolist()], axis) for axis, tip in zip(AXES, tips)]
        marks.append(TargetMark([origin.tolist()], "dots", str(index + 1)))
    return marks


def shaft_marks(shafts: Sequence[Sequence[float]], labels: Sequence[str]) -> list[TargetMark]:
    """Return the marks of some shafts: a line along each, and an arrow round it in the sense of a positive turn.

    A shaft is a row of six numbers: a point on its axis, and then the axis's direction.
    """
    marks = []
    for shaft, label in zip(shafts, labels):
        if any(shaft[3:]):
            reach = 0.5 * math.dist(shafts[0][:3], shafts[-1][:3]) or 20.0  # mm, also if the two points coincide
            # The arrow is an arc of 5 rad with a barbed head, in units of `reach`.
            angles = np.linspace(0, 5, 25)
            ring = [*(0.2 * np.exp(1j * angles)), *(np.exp(4.5j) * np.array([0.26, 0.14])), 0.2 * np.exp(5j)]
            arrow = [(point.real, point.imag, 1) for point in ring]
            for points, kind, text in (([(0, 0, 1.2), (0, 0, -1)], "thin", label), (arrow, "line", "")):
                placed = shaft[:3] + reach * np.array(points) @ frame_along(shaft[3:]).T
                marks.append(TargetMark(placed.tolist(), kind, text))
    return marks


class SpatialPreview(BasePreview):
    """The preview of a ball-jointed mechanism. `links` has a layer that moves with each member.

    Unlike a planar linkage's preview, its members are shaded solids, and are hidden by what stands in front of them.
    """

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self._solid = Overlay(document, on_top=False, lit=True)
        self._target, self._boxes, self._trace = (self.overlay.layer() for _ in range(3))
        self._frames: dict[str, RealArray] = {}
        view = view_of(document)
        if view is not None and not document.Objects:
            view.getCameraNode().orientation.setValue(*ISOMETRIC.Q)

    def show_target(self, plane: FreeCAD.Placement, marks: Sequence[TargetMark]) -> None:
        super().show_target(plane, marks)
        self._solid.place(plane)
        self._target.clear()
        for mark in marks:
            colour = AXES.get(mark.kind, style.TARGET_COLOUR)
            if mark.kind == "dots":
                self._target.markers((), colour).set_spatial(mark.points)
            else:
                self._target.polyline((), colour, 2, dashed=mark.kind == "thin").set_spatial(mark.points)
            if mark.label:
                self._target.label(mark.points[0], mark.label, size=16)

    def show_boxes(self, boxes: Sequence[tuple[Any, Any, style.Colour]]) -> None:
        """Draw the edges of some boxes.

        Each is given as its two opposite corners, the pose that carries it, and a colour.
        """
        self._boxes.clear()
        # One line that runs along all twelve edges. Bit k of a corner's number chooses the box's end on axis k.
        route = [0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4]
        for box, pose, colour in boxes:
            corners = np.array([[box[corner >> axis & 1][axis] for axis in range(3)] for corner in route])
            self._boxes.polyline((), colour, 1).set_spatial(Poses.of(pose).carry(corners))

    def show_design(self, drawing: SpatialModel | None) -> None:
        self._solid.clear()
        self._trace.clear()
        self.drawing, self.links = drawing, {}
        if drawing is None:
            return
        frames = drawing.frames(np.linspace(*drawing.working, STEPS))
        self._frames = {name: frame.rows() for name, frame in frames.items()}
        for name, member in drawing.members.items():
            self.links[name] = self._solid.layer()
            for shape, centre, turn in map(_primitive, member.forms):
                self.links[name].primitive(shape, member.colour).stand(centre, turn)
        self._trace.polyline((), style.TRACE_COLOUR, 2).set_spatial(drawing.curve)
        self._start()

    def pose(self, fraction: float) -> None:
        for name, layer in self.links.items():
            row = self._frames[name][round(fraction * (STEPS - 1))].tolist()
            if math.isfinite(sum(row)):
                layer.stand(row[:3], row[3:])

    def bring_into_view(self) -> None:
        parts = [mark.points for mark in self._marks] + ([self.drawing.extent()] if self.drawing else [])
        if parts:
            self.overlay.bring_into_view(np.concatenate(parts))

    def remove(self) -> None:
        super().remove()
        self._solid.remove()


def _primitive(form: Primitive) -> tuple[coin.SoShape, Sequence[float], Sequence[float]]:
    """Return the Coin shape of a bar, a ball or a socket, with its centre and its quaternion.

    A socket is drawn as a larger ball that is set back, so that its own ball stands out from it.
    """
    if isinstance(form, Cylinder):
        shape, along = coin.SoCylinder(), FreeCAD.Vector(*form.end) - FreeCAD.Vector(*form.start)
        shape.radius, shape.height = form.radius, along.Length
        return shape, tuple(FreeCAD.Vector(*form.start) + along / 2), FreeCAD.Rotation(FreeCAD.Vector(0, 1, 0), along).Q
    shape = coin.SoSphere()
    if isinstance(form, Ball):
        shape.radius = form.radius
        return shape, form.centre, (0, 0, 0, 1)
    shape.radius = 0.85 * form.radius * WALL / BALL
    return shape, (form.centre + 0.35 * form.radius * np.array(form.back)).tolist(), (0, 0, 0, 1)
