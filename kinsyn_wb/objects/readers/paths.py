"""Reading a target path out of a document: a sketch, some edges or vertices, or any shape that is one curve."""

from __future__ import annotations

import dataclasses
from typing import Any, Sequence

import FreeCAD
import numpy as np

from ...core.errors import TaskError
from ...core.numerics.tours import looks_closed
from ..common.references import Reference, as_references, is_sketch, located, name_of
from . import curves
from .edges import SAME_POINT, edges_and_points
from .planes import coordinates_in, plane_for

# The types of task that take a fixed number of precision points, and that number.
_EXACT_COUNTS = {"nine-point": 9}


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
        if task.type in _EXACT_COUNTS:
            return dataclasses.replace(task, points=self.nine_of(points, _EXACT_COUNTS[task.type]))
        changes = {"points": points, "closed": task.closed if self.loose else self.closed}
        if len(points) != len(task.points):
            changes.update(input_angles=None, weights=None)
        return dataclasses.replace(task, **changes)

    def nine_of(self, points: Sequence[Any], count: int = 9) -> Sequence[Any]:
        """Return `count` of a curve's samples, evenly spread. Loose points are all meant, however many they are."""
        if self.loose or len(points) == count:
            return points
        rows = np.linspace(0, len(points) - (0 if self.closed else 1), count, endpoint=not self.closed)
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
    flat = np.round(coordinates_in(points, plane)[:, :2], 9) + 0.0
    return PathTarget([(x, y) for x, y in flat.tolist()], closed, FreeCAD.Placement(plane), references, not edges)


def _loose_path(points: list[Any], name: str) -> tuple[list[Any], bool]:
    """The points without a repeat of the first, and whether they form a loop."""
    if len(points) < 2:
        raise TaskError(f"A path needs at least 2 points, and {name} gives {len(points)}. Add more points.")
    if all(point.distanceToPoint(points[0]) < SAME_POINT for point in points):
        raise TaskError(f"All the points of {name} are in the same place. Move them apart.")
    closed = looks_closed([tuple(point) for point in points])
    return (points[:-1] if closed and points[-1].distanceToPoint(points[0]) < SAME_POINT else points), closed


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
