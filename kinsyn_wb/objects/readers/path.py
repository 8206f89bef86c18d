"""Reading a target path out of a document: a sketch, some edges or vertices, or any shape that is one curve.

References are [(object, (subelement name, ...))], as a PropertyLinkSubList holds them. No names means the whole
object.
"""

from __future__ import annotations

import dataclasses
import math
from typing import Any, Sequence, Tuple

import FreeCAD
import numpy as np
import Part

from ...core.errors import TaskError
from ...core.numerics.tours import looks_closed
from ...core.tasks import NinePointTask
from . import curves
from .sketch_geometry import curves_of, elements_of

Reference = Tuple[Any, Tuple[str, ...]]

_FLAT = 1e-4  # of the target's size
_SAME = 1e-7  # mm
_THE_OBJECT, _THE_PLACEMENT = 1, 3  # what FreeCAD's getSubObject is to return
_FRONT = (0.01, -0.1, 1.0)  # planes face up, or else to the front, or else to the right


@dataclasses.dataclass(frozen=True)
class PathTarget:
    """`points` lie in `plane`, a global placement. They are samples of a curve, or else `loose` points."""

    points: list[tuple[float, float]]
    closed: bool
    plane: Any
    references: list[Reference]
    loose: bool = False

    def retarget(self, task: Any) -> Any:
        """The path `task` with this target's points, for following an edited drawing.

        A curve is made to start and run as the task's did, even if its first edge was drawn again. Loose points
        stay open or closed as the user chose. Timing and weights last as long as the number of points does.
        """
        points = self.points if self.loose else _aligned(self.points, self.closed, task.points)
        if isinstance(task, NinePointTask):
            return dataclasses.replace(task, points=self.nine_of(points))
        changes = {"points": points, "closed": task.closed if self.loose else self.closed}
        if len(points) != len(task.points):
            changes.update(input_angles=None, weights=None)
        return dataclasses.replace(task, **changes)

    def nine_of(self, points: Sequence[Any]) -> Sequence[Any]:
        """Nine of a curve's samples, evenly spread. Loose points are all meant, however many they are."""
        if self.loose or len(points) == 9:
            return points
        rows = np.linspace(0, len(points) - (not self.closed), 9, endpoint=not self.closed)
        return [points[round(row)] for row in rows.tolist()]


def read_path(references: Any, plane: Any = None) -> PathTarget:
    """The path that `references` (or one object) describe; TaskError if they are not one planar curve or points.

    The points are given in `plane` if they lie in it. Otherwise the plane is a sketch's own global placement, or
    for other shapes the plane that holds them, with its axes as near to the object's as they can be.
    """
    references = as_references(references)
    if not references:
        raise TaskError("Nothing is selected. Select a sketch, some edges or some points.")
    name = name_of(references)
    if references[0][0].isDerivedFrom("Spreadsheet::Sheet"):
        raise TaskError(f"{name} is a spreadsheet, not a drawing. Read it with read_table, or with Load in a panel.")
    # A sketch is read in its own frame, so that messages give the coordinates that its author sees.
    first, names = references[0]
    source, home = located(first, names[0] if names else "")
    frame = home if is_sketch(source) else FreeCAD.Placement()
    edges, points = edges_and_points(references, frame)
    if edges and points:
        raise TaskError("The selection holds both curves and points. Select the one or the other.")

    if edges:
        # Flatness comes first: a solid also branches, but that is not what is wrong with it.
        spread = [point for edge in edges for point in edge.discretize(Number=max(3, 64 // len(edges)))]
        plane_for([frame.multVec(point) for point in spread], home, f"The path in {name}")
        curve = curves.join(edges, name)
        points, closed = curves.sample(curve), curve.closed
    else:
        points, closed = _loose_path(points, name)

    points = [frame.multVec(point) for point in points]
    plane = plane_for(points, home, f"The path in {name}", plane)
    flat = np.round(_local(points, plane)[:, :2], 9) + 0.0
    return PathTarget([(x, y) for x, y in flat.tolist()], closed, FreeCAD.Placement(plane), references, not edges)


def as_references(target: Any) -> list[Reference]:
    """References in their plain form, from an object, an (object, names) pair, or a list of either."""
    if target is None:
        return []
    if _is_object(target) or _is_pair(target):
        target = [target]
    if not isinstance(target, (list, tuple)) or not all(_is_object(item) or _is_pair(item) for item in target):
        raise TaskError("A target is a document object, or a list of (object, subelement names).")
    references = []
    for item in target:
        obj, names = (item, ()) if _is_object(item) else item
        references.append((obj, tuple(name for name in ([names] if isinstance(names, str) else names) if name)))
    return references


def name_of(references: Sequence[Reference]) -> str:
    """What to call the references in a message."""
    labels = {obj.Label for obj, _ in references}
    return f"'{labels.pop()}'" if len(labels) == 1 else "the selection"


def global_placement(obj: Any) -> Any:
    """Where `obj` stands, through all the parts and bodies that hold it."""
    return container_placement(obj).multiply(getattr(obj, "Placement", FreeCAD.Placement()))


def container_placement(obj: Any) -> Any:
    """The global placement of the Part, body or coordinate system that holds `obj`."""
    container = coordinate_system_of(obj) or obj.getParentGeoFeatureGroup()
    return global_placement(container) if container is not None else FreeCAD.Placement()


def is_coordinate_system(obj: Any) -> bool:
    return any(map(obj.isDerivedFrom, ("PartDesign::CoordinateSystem", "Part::LocalCoordinateSystem")))


def coordinate_system_of(obj: Any) -> Any:
    """The local coordinate system of which `obj` is an axis, a plane or the origin; None for any other object.

    FreeCAD does not count such a system as a group. The fixed origin of a Part or a body is not one.
    """
    if not hasattr(obj, "Role"):
        return None
    systems = (each for each in obj.InList if not each.isDerivedFrom("App::Origin"))
    return next((system for system in systems if obj in getattr(system, "OriginFeatures", ())), None)


def located(obj: Any, name: str) -> tuple[Any, Any]:
    """The object that a reference ends at, through any links, and the global placement at which it is shown there."""
    path = name[: name.rfind(".") + 1]
    inner = obj.getSubObject(path, _THE_OBJECT) if path else obj
    if inner is None:
        raise TaskError(f"'{obj.Label}' no longer has {path[:-1]}. Select it again.")
    if not path:
        return inner.getLinkedObject(True), global_placement(obj)
    return inner.getLinkedObject(True), container_placement(obj).multiply(obj.getSubObject(path, _THE_PLACEMENT))


def _is_object(item: Any) -> bool:
    return hasattr(item, "isDerivedFrom") and hasattr(item, "InList")


def _is_pair(item: Any) -> bool:
    if not (isinstance(item, (list, tuple)) and len(item) == 2 and _is_object(item[0])):
        return False
    return isinstance(item[1], (str, list, tuple)) and all(isinstance(name, str) for name in item[1])


def is_sketch(obj: Any) -> bool:
    return bool(obj.getLinkedObject(True).isDerivedFrom("Sketcher::SketchObject"))


def edges_and_points(references: list[Reference], frame: Any, outlines: bool = False) -> tuple[list[Any], list[Any]]:
    """The edges and the loose points that are referred to, in `frame`.

    With `outlines`, a whole sketch gives every closed outline that was projected into it, beside those drawn there.
    """
    edges: list[Any] = []
    points: list[Any] = []
    for obj, name in dict.fromkeys((obj, name) for obj, names in references for name in names or ("",)):
        source, placement = located(obj, name)
        if is_sketch(source) and not name.rpartition(".")[2]:
            shapes = _drawn(source, outlines)
        else:
            shapes, placement = [element(obj, name)], container_placement(obj)
        for shape in shapes:
            shape.Placement = frame.inverse().multiply(placement).multiply(shape.Placement)
            found = shape.OuterWire.Edges if name and shape.ShapeType == "Face" else shape.Edges
            edges += [edge for edge in found if edge.Length > _SAME]
            points += [] if found else [vertex.Point for vertex in shape.Vertexes]
    return edges, points


def element(obj: Any, name: str) -> Any:
    try:
        shape = Part.getShape(obj, name, needSubElement=True)
    except (RuntimeError, ValueError, IndexError, Part.OCCError):
        shape = Part.Shape()
    if shape.isNull() or not shape.Vertexes:
        if name:
            raise TaskError(f"'{obj.Label}' no longer has {name.lstrip('?')}. Select the path again.")
        raise TaskError(f"'{obj.Label}' has no curve or points. Select a sketch, some edges or some points.")
    return shape


def _drawn(sketch: Any, outlines: bool) -> list[Any]:
    """A sketch's curves in drawing order, or its points if it has none. Its Shape would lose order and points."""
    handles = {constraint.First for constraint in sketch.Constraints if constraint.Type == "InternalAlignment"}
    everything = elements_of(sketch)
    elements = [each for each in everything if each.geometry_id not in handles]
    points = [each for each in elements if isinstance(each.geometry, Part.Point)]
    defining_points = [each for each in points if not each.construction]
    # Older Sketchers mark every new point as construction geometry, whatever the user meant.
    construction_points = [each for each in points if not each.projected]
    drawn = curves_of(elements, outlines=outlines) or defining_points or construction_points
    if not drawn:
        what = "holds only construction geometry" if everything else "is empty"
        raise TaskError(f"'{sketch.Label}' {what}. Draw the path in it: a spline, lines, arcs or a few points.")
    try:
        return [each.geometry.toShape() for each in drawn]
    except (RuntimeError, Part.OCCError) as error:
        raise TaskError(f"'{sketch.Label}' holds a curve of no length. Delete it, or pull its ends apart.") from error


def _loose_path(points: list[Any], name: str) -> tuple[list[Any], bool]:
    """The points without a repeat of the first, and whether they form a loop."""
    if len(points) < 2:
        raise TaskError(f"A path needs at least 2 points, and {name} gives {len(points)}. Add more points.")
    if all(point.distanceToPoint(points[0]) < _SAME for point in points):
        raise TaskError(f"All the points of {name} are in the same place. Move them apart.")
    closed = looks_closed([tuple(point) for point in points])
    return (points[:-1] if closed and points[-1].distanceToPoint(points[0]) < _SAME else points), closed


def _local(points: list[Any], plane: Any) -> Any:
    inverse = plane.inverse()
    return np.array([tuple(inverse.multVec(point)) for point in points])


def _tolerance(points: Any) -> float:
    return max(_FLAT * float(np.linalg.norm(np.ptp(points, axis=0))), _SAME)


def _lies_in(points: list[Any], plane: Any) -> bool:
    local = _local(points, plane)
    return bool(np.abs(local[:, 2]).max() <= _tolerance(local))


def plane_for(points: list[Any], home: Any, what: str, wanted: Any = None) -> Any:
    """The plane through `points`: `wanted`, or `home`'s XY, XZ or YZ plane moved along its normal, or the best fit."""
    for plane in (wanted, home):
        if plane is not None and _lies_in(points, plane):
            return FreeCAD.Placement(plane)
    local = _local(points, home)
    centre = local.mean(axis=0)
    axes = np.linalg.eigh((local - centre).T @ (local - centre))[1].T
    fitted = axes[0] * np.sign(axes[0] @ _FRONT or 1)
    # A straight line lies in many planes; the one nearest to XY is the least surprising.
    level = np.array([0.0, 0.0, 1.0]) - axes[2] * axes[2][2]
    level = level / np.linalg.norm(level) if np.linalg.norm(level) > 1e-6 else fitted
    for normal in np.array([(0.0, 0.0, 1.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0), level, fitted]):
        depth = float(np.abs((local - centre) @ normal).max())
        if depth <= _tolerance(local):
            return _turned(FreeCAD.Vector(*normal), home, float(centre @ normal))
    raise TaskError(
        f"{what} is not planar: it strays {depth:.3g} mm from the nearest plane. "
        "Draw it in one plane, or project it into a sketch."
    )


def plane_facing(normal: Any, home: Any) -> Any:
    """The plane through `home`'s origin that is square to a unit vector of `home`, seen from its usual side."""
    return _turned(normal * math.copysign(1, normal.dot(FreeCAD.Vector(*_FRONT))), home, 0.0)


def _turned(z: Any, home: Any, height: float) -> Any:
    x = FreeCAD.Vector(1, 0, 0) if abs(z.x) < 0.9 else FreeCAD.Vector(0, 1, 0)
    return home.multiply(FreeCAD.Placement(z * height, FreeCAD.Rotation(x, z.cross(x), z, "ZXY")))


def _aligned(points: list[tuple[float, float]], closed: bool, earlier: Any) -> list[tuple[float, float]]:
    """`points` restarted and reversed to match `earlier`, if that matches far better than they do as they come."""
    new, old = np.array(points), np.array(earlier, dtype=float)
    old = old[np.linspace(0, len(old) - 1, len(new)).round().astype(int)]
    new, old = new - new.mean(axis=0), old - old.mean(axis=0)
    order = np.arange(len(new))
    orders = [np.roll(way, -shift) for way in (order, order[::-1]) for shift in (order if closed else [0])]
    misfits = [float(((new[candidate] - old) ** 2).sum()) for candidate in orders]
    best = int(np.argmin(misfits))
    return [points[i] for i in orders[best]] if misfits[best] < 0.25 * misfits[0] else points
