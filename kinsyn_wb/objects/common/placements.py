"""Placements: where an object stands, through all the Parts and bodies that hold it.

An object's own `Placement` is measured from its container. A global placement is measured from the document's origin.
Points of a mechanism's plane are complex numbers, x + iy in mm.
"""

from __future__ import annotations

import cmath
import math
from typing import Any

import FreeCAD

_Z = FreeCAD.Vector(0, 0, 1)


def vector(point: complex, z: float = 0.0) -> Any:
    return FreeCAD.Vector(point.real, point.imag, z)


def flat(origin: complex, turn: complex) -> Any:
    """The Placement in the XY plane whose x axis lies along `turn`."""
    return FreeCAD.Placement(vector(origin), FreeCAD.Rotation(_Z, math.degrees(cmath.phase(turn))))


def same_placement(first: Any, second: Any) -> bool:
    return all(abs(p - q) <= 1e-11 * (1 + abs(p)) for p, q in zip(first.toMatrix().A, second.toMatrix().A))


def global_placement(obj: Any) -> Any:
    """Where `obj` stands, through all the parts and bodies that hold it."""
    return container_placement(obj).multiply(getattr(obj, "Placement", FreeCAD.Placement()))


def container_placement(obj: Any) -> Any:
    """The global placement of the Part, body or coordinate system that holds `obj`."""
    container = coordinate_system_of(obj) or obj.getParentGeoFeatureGroup()
    return global_placement(container) if container is not None else FreeCAD.Placement()


def local_placement(obj: Any, plane: Any) -> Any:
    """The Placement that lays `obj` on a global plane."""
    return container_placement(obj).inverse().multiply(plane)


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
