"""Finding the plane that a target lies in, and the side from which it is seen."""

from __future__ import annotations

import math
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import TaskError
from .edges import SAME_POINT

_FLAT = 1e-4  # of the target's size
_FRONT = (0.01, -0.1, 1.0)  # planes face up, or else to the front, or else to the right


def plane_for(points: list[Any], home: Any, what: str, wanted: Any = None) -> Any:
    """The plane through `points`: `wanted`, or `home`'s XY, XZ or YZ plane moved along its normal, or the best fit."""
    for plane in (wanted, home):
        if plane is not None and _lies_in(points, plane):
            return FreeCAD.Placement(plane)
    local = coordinates_in(points, home)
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


def coordinates_in(points: list[Any], plane: Any) -> Any:
    inverse = plane.inverse()
    return np.array([tuple(inverse.multVec(point)) for point in points])


def _tolerance(points: Any) -> float:
    return max(_FLAT * float(np.linalg.norm(np.ptp(points, axis=0))), SAME_POINT)


def _lies_in(points: list[Any], plane: Any) -> bool:
    local = coordinates_in(points, plane)
    return bool(np.abs(local[:, 2]).max() <= _tolerance(local))


def _turned(z: Any, home: Any, height: float) -> Any:
    x = FreeCAD.Vector(1, 0, 0) if abs(z.x) < 0.9 else FreeCAD.Vector(0, 1, 0)
    return home.multiply(FreeCAD.Placement(z * height, FreeCAD.Rotation(x, z.cross(x), z, "ZXY")))
