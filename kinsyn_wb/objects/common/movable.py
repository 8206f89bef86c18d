"""What Animate asks of a mechanism of any family, and how to find the user's objects that move with its parts.

A family's `movable(obj)` returns a `Movable`. That is a snapshot, so ask again after the object has changed. A
mechanism that bends moves no parts. Its `Movable` has instead a mesh, `skin`, which is drawn in the global placement
`plane` while the objects in `bent` are hidden.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple, Sequence

import FreeCAD
import numpy as np
import Part

from ...core.arrays import RealArray
from ...core.errors import TaskError
from .placements import container_placement, global_placement

_POSES = 25  # positions at which the room that a mechanism sweeps is measured: one for every 15° of a crank
# Features that combine shapes, and features that work on one. Each moves rigidly when all that it is made from does.
_COMBINING = ("Part::Boolean", "Part::MultiFuse", "Part::MultiCommon", "Part::Compound")
_MODIFYING = ("Part::FilletBase", "Part::Extrusion", "PartDesign::ProfileBased", "PartDesign::DressUp")


class Travel(NamedTuple):
    """The input runs from `first` to `last`. Then it goes on round if the travel is `cyclic`, or else swings back."""

    first: float
    last: float
    cyclic: bool
    unit: str = "°"


class Movable:
    """The motion of one mechanism along its input. Each family has a subclass."""

    travel: Travel
    value: float  # the input as the document shows it
    input_property = ""  # the property that holds the input; empty if no position can be kept
    working: Travel | None = None  # the part of the travel that the task uses, if that is not all of it
    starts_working = False  # whether Animate keeps to `working` until told otherwise
    points: Sequence[str] = ()  # what can be traced, the most telling first

    def pose(self, value: float) -> list[tuple[FreeCAD.DocumentObject, FreeCAD.Placement]]:
        """Return each moving object with the Placement that it has at this input. The document is not changed."""
        return []

    def trace(self, point: str, values: RealArray) -> RealArray:
        """Return where `point` is at each of the inputs `values`, in global coordinates shaped (values, 3)."""
        raise NotImplementedError

    def drawn_trace(self, point: str) -> FreeCAD.DocumentObject | None:
        """Return the document object that shows the whole path of `point`, or None."""
        return None


def can_move(obj: Any) -> bool:
    """Return whether `obj` is a mechanism that still has its proxy."""
    return hasattr(getattr(obj, "Proxy", None), "movable")


def movable(obj: FreeCAD.DocumentObject) -> Movable:
    """Return the motion of `obj`. Raises TaskError if it has none to show."""
    found: Movable = obj.Proxy.movable(obj)
    return found


def swept_points(obj: FreeCAD.DocumentObject) -> RealArray:
    """Return points that bound a mechanism over its travel, with the visible objects of its target.

    They are the corners of each part's bounding box, in mm in the mechanism's own frame, shaped (points, 3).
    """
    still = [*obj.Parts, *(source for source, _ in obj.Target if source.Visibility and source.Document == obj.Document)]
    boxes = {shown: _box_corners(shown) for shown in still}
    placed = [(shown, global_placement(shown)) for shown in boxes]
    try:
        mechanism = movable(obj)
    except TaskError:
        pass  # it cannot move, so it stays as the document has it
    else:
        travel = mechanism.working if mechanism.working and mechanism.starts_working else mechanism.travel
        for value in np.linspace(travel.first, travel.last, _POSES).tolist():
            placed += [(part, container_placement(obj).multiply(pose)) for part, pose in mechanism.pose(value)]
    into_own = global_placement(obj).inverse()
    return np.concatenate([transformed(into_own.multiply(placement), boxes[part]) for part, placement in placed])


def transformed(placement: FreeCAD.Placement, points: RealArray) -> RealArray:
    """Return `points`, shaped (points, 3), after they have been moved by `placement`."""
    matrix = np.reshape(placement.toMatrix().A, (4, 4))
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def _box_corners(obj: FreeCAD.DocumentObject) -> RealArray:
    """Return the corners of an object's bounding box in its own frame. A datum has no bounds, and so none."""
    shape = Part.getShape(obj, transform=False)
    corners = [] if shape.isNull() or not shape.Vertexes else [shape.BoundBox.getPoint(index) for index in range(8)]
    return np.reshape([tuple(corner) for corner in corners], (-1, 3))


class Attachment(NamedTuple):
    """A user's object that moves with a part: `obj` is at `before * p * after` when the part's Placement is `p`."""

    obj: FreeCAD.DocumentObject
    before: FreeCAD.Placement
    after: FreeCAD.Placement


def attachments(part: FreeCAD.DocumentObject) -> list[Attachment]:
    """Return the objects that a recompute would move rigidly with `part`, so that Animate can move them without one."""
    carried = [part]
    for carrier in carried:
        carried += [obj for obj in dict.fromkeys(carrier.InList) if obj not in carried and _is_attached(obj, carried)]
    found = []
    for obj in carried[1:]:
        # What is inside a carried body moves with that already.
        if obj.getParentGeoFeatureGroup() not in carried:
            before = container_placement(obj).inverse().multiply(container_placement(part))
            found.append(Attachment(obj, before, global_placement(part).inverse().multiply(global_placement(obj))))
    return found


def _is_attached(obj: FreeCAD.DocumentObject, carried: list[FreeCAD.DocumentObject]) -> bool:
    """Return whether `obj` moves with the `carried` objects: by an expression, an attachment, or a derived shape."""
    if not hasattr(obj, "Placement") or obj.Document != carried[0].Document:
        return False
    for path, expression in obj.ExpressionEngine:
        if path.lstrip(".") == "Placement":
            names = "|".join(re.escape(name) for one in carried for name in (one.Name, f"<<{one.Label}>>"))
            return re.match(rf"({names})\.Placement( \*|$)", expression) is not None
    if getattr(obj, "MapMode", "Deactivated") != "Deactivated":
        supports = obj.AttachmentSupport if hasattr(obj, "AttachmentSupport") else obj.Support
        sources = [support for support, _ in supports]
    elif any(obj.isDerivedFrom(kind) for kind in (*_COMBINING, *_MODIFYING)):
        sources = [source for source in obj.OutList if source.isDerivedFrom("Part::Feature")]
    else:
        return False
    return bool(sources) and all(source in carried for source in sources)
