"""Finding the plane that a target lies in, and the side from which it is seen.

A plane is a global placement whose XY plane holds the target. `own_frame` is the global placement of the object that
the target was read from. A new plane takes its axes from it as nearly as it can, so that coordinates look familiar.
"""

from __future__ import annotations

import math

import FreeCAD
import numpy as np

from ...core.arrays import RealArray
from ...core.errors import TaskError
from .sketch_geometry import SAME_POINT

_FLAT = 1e-4  # of the target's size: how far a point may lie off the plane
# A normal points to the same side as this vector, so planes face up, or else to the front, or else to the right.
_FRONT = (0.01, -0.1, 1.0)


def plane_for(
    points: list[FreeCAD.Vector], own_frame: FreeCAD.Placement, what: str, wanted: FreeCAD.Placement | None = None
) -> FreeCAD.Placement:
    """Return a plane through the global `points`. Raises TaskError, which calls them `what`, if they are not planar.

    The first of these that holds the points is taken: `wanted`; `own_frame` itself; its XY, XZ or YZ plane, moved along
    the normal; the plane through a straight line that is nearest to XY; the least-squares plane.
    """
    for plane in (wanted, own_frame):
        if plane is not None and _lies_in(points, plane):
            return FreeCAD.Placement(plane)
    local = coordinates_in(points, own_frame)
    centre = local.mean(axis=0)
    axes = np.linalg.eigh((local - centre).T @ (local - centre))[1].T
    fitted = axes[0] * np.sign(axes[0] @ _FRONT or 1)
    # A straight line lies in many planes; the one nearest to XY is the least surprising.
    level = np.array([0.0, 0.0, 1.0]) - axes[2] * axes[2][2]
    level = level / np.linalg.norm(level) if np.linalg.norm(level) > 1e-6 else fitted
    for normal in np.array([(0.0, 0.0, 1.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0), level, fitted]):
        depth = float(np.abs((local - centre) @ normal).max())
        if depth <= _tolerance(local):
            return _plane_with_normal(FreeCAD.Vector(*normal), own_frame, float(centre @ normal))
    raise TaskError(
        f"{what} is not planar: it strays {depth:.3g} mm from the nearest plane. "
        "Draw it in one plane, or project it into a sketch."
    )


def plane_facing(normal: FreeCAD.Vector, own_frame: FreeCAD.Placement) -> FreeCAD.Placement:
    """Return the plane through the origin of `own_frame` that is square to `normal`, a unit vector in that frame."""
    return _plane_with_normal(normal * math.copysign(1, normal.dot(FreeCAD.Vector(*_FRONT))), own_frame, 0.0)


def coordinates_in(points: list[FreeCAD.Vector], plane: FreeCAD.Placement) -> RealArray:
    """Return global `points` in the coordinates of `plane`, shaped (points, 3)."""
    inverse = plane.inverse()
    return np.array([tuple(inverse.multVec(point)) for point in points])


def _tolerance(points: RealArray) -> float:
    return max(_FLAT * float(np.linalg.norm(np.ptp(points, axis=0))), SAME_POINT)


def _lies_in(points: list[FreeCAD.Vector], plane: FreeCAD.Placement) -> bool:
    local = coordinates_in(points, plane)
    return bool(np.abs(local[:, 2]).max() <= _tolerance(local))


def _plane_with_normal(z: FreeCAD.Vector, own_frame: FreeCAD.Placement, height: float) -> FreeCAD.Placement:
    """Return the plane with the normal `z`, at `height` along it. Both are measured in `own_frame`."""
    x = FreeCAD.Vector(1, 0, 0) if abs(z.x) < 0.9 else FreeCAD.Vector(0, 1, 0)
    return own_frame.multiply(FreeCAD.Placement(z * height, FreeCAD.Rotation(x, z.cross(x), z, "ZXY")))
