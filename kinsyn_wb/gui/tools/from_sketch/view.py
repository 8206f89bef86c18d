"""Draw a marked sketch in the 3D view, and find the joint or line that the user clicks there.

Points are complex numbers in the sketch's plane, in mm. Symbols are sized as shares of the sketch's own size, so they
look the same on a sketch of any scale.
"""

from __future__ import annotations

import cmath
import math
from typing import Callable

import FreeCAD
import numpy as np

from ....core.linkage.model import GROUND
from ....core.linkage.motion import Motion
from ....core.results import Design
from ....core.sketch.diagnosis import Diagnosis
from ....core.sketch.joints_and_bars import NEAR, BarSketch, FaultSite, distance_to
from ....core.sketch.marks import Marks
from ....objects.common import style
from ...qt import QtCore
from ...view3d.dragger import REACH, Dragger
from ...view3d.linkage_drawing import HOLE, LinkageDrawing, darker
from ...view3d.scene import Layer, ink

FAULT_COLOUR = (1.0, 0.1, 0.75)
_PIVOT_SYMBOL = np.array([0, -0.7 - 1.2j, 0.7 - 1.2j])
_SLIDER_SYMBOL = np.array([-1 - 0.6j, 1 - 0.6j, 1 + 0.6j, -1 + 0.6j])


def moving_drawing(motion: Motion, share: float = 1.0) -> LinkageDrawing:
    """Return a preview of a linkage that has no task, over its cycle or over this `share` of a rocker's travel."""
    travel = (0.0, motion.period) if motion.turns_fully else (share * motion.lower, share * motion.upper)
    return LinkageDrawing(Design(motion.linkage, travel, {}, (), math.nan, motion.size, ""))


def draw_marks(
    layer: Layer, sketch: BarSketch, marks: Marks, diagnosis: Diagnosis, faint: bool, pending: str | None
) -> None:
    """Draw the bars in the colours of their roles, with the pivots, sliders, joint names and any fault.

    With `faint`, the bars are thin and the symbols are left out, so that the moving preview can be seen. `pending` is
    the first of a tool's two clicks, and is highlighted.
    """
    unit, owners = 0.03 * sketch.size, diagnosis.bodies.owners
    input_link = owners.get(marks.input or "")
    for name, line in sketch.lines.items():
        link = owners.get(name)
        colour = style.GROUND_COLOUR if link == GROUND else style.INPUT_COLOUR if link and link == input_link else ink()
        width = 1 if faint or line.construction else 4
        layer.polyline(line[:2], ink() if faint else colour, width, dashed=line.construction)
    if not faint:
        for joint in marks.ground:
            layer.plate((sketch.joints[joint] + unit * _PIVOT_SYMBOL).tolist(), style.GROUND_COLOUR, ink())
        for slider in diagnosis.bodies.chain.sliders:
            block = sketch.joints[slider.joint] + cmath.rect(unit, math.radians(slider.direction)) * _SLIDER_SYMBOL
            layer.plate(block.tolist(), HOLE, darker(HOLE), 0.3)
    if diagnosis.fault is not None and (marks.ground or diagnosis.fault.culprit.places):
        draw_fault(layer, sketch, diagnosis.fault.culprit)
    if pending in sketch.lines:
        layer.polyline(sketch.lines[str(pending)][:2], style.TARGET_COLOUR, 6)
    for joint in sketch.pins:
        colour = style.TARGET_COLOUR if joint == pending else style.TRACE_COLOUR if joint == marks.tracer else HOLE
        layer.markers([sketch.joints[joint]], darker(HOLE), 9)
        layer.markers([sketch.joints[joint]], colour, 7)
    for joint, place in sketch.joints.items():
        layer.label(place + unit * (1.1 * _label_direction(sketch, marks, joint) - 0.25j), joint, centred=True, size=18)


def _label_direction(sketch: BarSketch, marks: Marks, joint: str) -> complex:
    """Return the unit vector from a joint in which its name is best written.

    Of 16 directions, it is the one furthest from the joint's lines, its pivot symbol and any joint close by.
    """
    place = sketch.joints[joint]
    others = [end for name, ends in sketch.ends.items() if joint in (*ends, *sketch.inside[name]) for end in ends]
    others += [other for other, there in sketch.joints.items() if abs(there - place) < NEAR * sketch.size]
    taken = [sketch.joints[other] - place for other in others if other != joint]
    if joint in marks.ground:
        taken.append(-1j)
    directions = np.exp(2j * np.pi * np.arange(16) / 16)
    return complex(directions[np.abs(np.angle(directions[:, None] / np.array(taken))).min(axis=1).argmax()])


def bounding_points(sketch: BarSketch) -> list[complex]:
    """Return points that enclose the sketch together with its joint names and pivot symbols."""
    return [place + 0.08 * sketch.size * 1j**quarter for place in sketch.joints.values() for quarter in range(4)]


def draw_fault(layer: Layer, sketch: BarSketch | None, culprit: FaultSite) -> None:
    """Highlight the lines and ring the places that cause a fault."""
    for line in sketch.lines.values() if sketch else ():
        if line.number in culprit.lines:
            layer.polyline(line[:2], FAULT_COLOUR, 6)
    for place in culprit.places:
        layer.markers([place], FAULT_COLOUR, 9)
        if sketch:
            layer.polyline(place + 0.04 * sketch.size * np.exp(2j * np.pi * np.arange(33) / 32), FAULT_COLOUR, 3)


class SketchPicker(Dragger):
    """Calls `picked` with the name of the joint or line that is clicked, among those that are `wanted`.

    It is a `Dragger` whose handles never move. Where both are in reach, a joint is preferred to a line.
    """

    def __init__(
        self, document: FreeCAD.Document, wanted: Callable[[str], bool], picked: Callable[[str], object]
    ) -> None:
        super().__init__(document, lambda *_: None, lambda: picked(self._found))
        self._wanted, self._found = wanted, ""
        self._sketch: BarSketch | None = None

    def set_sketch(self, sketch: BarSketch | None, plane: FreeCAD.Placement) -> None:
        """Set the joints and lines that can be clicked, and the global placement of their plane."""
        self._sketch, self.plane = sketch, plane
        middles = {name: (line.start + line.end) / 2 for name, line in sketch.lines.items()} if sketch else {}
        self.handles = {**middles, **(sketch.joints if sketch else {})}

    def _handle_at(self, place: QtCore.QPointF) -> str | None:
        """Return the nearest wanted joint within reach of a pixel, or else the nearest wanted line, or else None."""
        sketch, point = self._sketch, self._point_under(place)
        beside = self._point_under(place + QtCore.QPointF(REACH, REACH))
        if sketch is None or point is None or beside is None:
            return None
        joints = {name: abs(there - point) for name, there in sketch.joints.items()}
        lines = {name: distance_to(line, point) for name, line in sketch.lines.items()}
        reach = abs(beside - point)
        for distances in (joints, lines):
            near = [name for name, distance in distances.items() if distance <= reach and self._wanted(name)]
            if near:
                self._found = min(near, key=distances.__getitem__)
                return self._found
        return None
