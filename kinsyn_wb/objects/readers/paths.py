"""Reading a target path from a document: a sketch, some edges or vertices, or any shape that is one curve.

Edges are joined into one curve and sampled (`curves.py`). Loose points are taken as they come. Either way, the result
is points (x, y) in mm, and the plane in which they lie (`planes.py`).
"""

from __future__ import annotations

import dataclasses
from typing import Any, List, Sequence, Tuple

import FreeCAD
import numpy as np

from ...core.errors import TaskError
from ...core.numerics.tours import looks_closed
from ..common.references import Reference, as_references, is_sketch, located, name_of
from . import curves
from .edges import edges_and_points
from .planes import coordinates_in, plane_for
from .sketch_geometry import SAME_POINT
from .spreadsheet import is_spreadsheet

Points = List[Tuple[float, float]]

# The types of task that take a fixed number of precision points, and that number.
_EXACT_COUNTS = {"nine-point": 9}
# A curve is reordered only if that cuts its squared misfit to this share, so that an ordinary edit never reverses it.
_REORDER_BELOW = 0.25


@dataclasses.dataclass(frozen=True)
class PathTarget:
    """A path as it was read from `references`. Its `points` (x, y) lie in `plane`, a global placement.

    `loose` is true if they were drawn as separate points, and false if they are samples of a curve.
    """

    points: Points
    closed: bool
    plane: FreeCAD.Placement
    references: list[Reference]
    loose: bool = False

    def retarget(self, task: Any) -> Any:
        """Return the path `task` with this target's points, so that a linkage can follow an edited drawing.

        A curve is made to start and run as the task's did, even if its first edge was drawn again. Loose points stay
        open or closed as the user chose. Timing and weights are kept unless the number of points has changed.
        """
        points = self.points if self.loose else _aligned(self.points, self.closed, task.points)
        if task.type in _EXACT_COUNTS:
            return dataclasses.replace(task, points=self.precision_points(points, _EXACT_COUNTS[task.type]))
        changes = {"points": points, "closed": task.closed if self.loose else self.closed}
        if len(points) != len(task.points):
            changes.update(input_angles=None, weights=None)
        return dataclasses.replace(task, **changes)

    def precision_points(self, points: Sequence[Any], count: int = 9) -> Sequence[Any]:
        """Return `count` evenly spread samples of a curve as precision points. Loose points are all kept."""
        if self.loose or len(points) == count:
            return points
        rows = np.linspace(0, len(points) - (0 if self.closed else 1), count, endpoint=not self.closed)
        return [points[round(row)] for row in rows.tolist()]


def read_path(references: Any, plane: FreeCAD.Placement | None = None) -> PathTarget:
    """Return the path that `references`, or one object, describe. Raises TaskError unless it is planar.

    The selection must be one curve, or loose points. The points are given in `plane` if they lie in it. Otherwise the
    plane is a sketch's own global placement. For other shapes it is the plane that holds them, with its axes as near to
    the object's as they can be.
    """
    references = as_references(references)
    if not references:
        raise TaskError("Nothing is selected. Select a sketch, some edges or some points.")
    name = name_of(references)
    if is_spreadsheet(references[0][0]):
        raise TaskError(f"{name} is a spreadsheet, not a drawing. Read it with read_table, or with Load in a panel.")
    # A sketch is read in its own frame, so that messages give the coordinates that its author sees.
    first, names = references[0]
    source, own_frame = located(first, names[0] if names else "")
    frame = own_frame if is_sketch(source) else FreeCAD.Placement()
    edges, points = edges_and_points(references, frame)
    if edges and points:
        raise TaskError("The selection holds both curves and points. Select the one or the other.")

    if edges:
        # Flatness comes first: a solid also branches, but that is not what is wrong with it.
        probes = [point for edge in edges for point in edge.discretize(Number=max(3, 64 // len(edges)))]
        plane_for([frame.multVec(point) for point in probes], own_frame, f"The path in {name}")
        curve = curves.join_all(edges, name, "path", only_one=True)[0]
        points, closed = curves.sample(curve), curve.closed
    else:
        points, closed = _loose_path(points, name)

    points = [frame.multVec(point) for point in points]
    plane = plane_for(points, own_frame, f"The path in {name}", plane)
    flat = np.round(coordinates_in(points, plane)[:, :2], 9) + 0.0
    return PathTarget([(x, y) for x, y in flat.tolist()], closed, FreeCAD.Placement(plane), references, not edges)


def _loose_path(points: list[FreeCAD.Vector], name: str) -> tuple[list[FreeCAD.Vector], bool]:
    """Return the points without any repeat of the first, and whether they form a loop."""
    if len(points) < 2:
        raise TaskError(f"A path needs at least 2 points, and {name} gives {len(points)}. Add more points.")
    if all(point.distanceToPoint(points[0]) < SAME_POINT for point in points):
        raise TaskError(f"All the points of {name} are in the same place. Move them apart.")
    closed = looks_closed([tuple(point) for point in points])
    return (points[:-1] if closed and points[-1].distanceToPoint(points[0]) < SAME_POINT else points), closed


def _aligned(points: Points, closed: bool, earlier: Sequence[Sequence[float]]) -> Points:
    """Return `points` with the start and direction that best match `earlier`, if that is far better than their own."""
    new, old = np.array(points), np.array(earlier, dtype=float)
    old = old[np.linspace(0, len(old) - 1, len(new)).round().astype(int)]
    new, old = new - new.mean(axis=0), old - old.mean(axis=0)
    order = np.arange(len(new))
    orders = [np.roll(way, -shift) for way in (order, order[::-1]) for shift in (order if closed else [0])]
    misfits = [float(((new[candidate] - old) ** 2).sum()) for candidate in orders]
    best = int(np.argmin(misfits))
    return [points[i] for i in orders[best]] if misfits[best] < _REORDER_BELOW * misfits[0] else points
