"""Placements: where an object stands, through all the Parts and bodies that hold it.

An object's own `Placement` is measured from its container. A global placement is measured from the document's origin.
Points of a mechanism's plane are complex numbers, x + iy in mm.
"""

from __future__ import annotations

import cmath
import math

import FreeCAD

Z_AXIS = FreeCAD.Vector(0, 0, 1)


def vector(point: complex, z: float = 0.0) -> FreeCAD.Vector:
    """Return the point x + iy of the plane as a vector at height `z`."""
    return FreeCAD.Vector(point.real, point.imag, z)


def flat(origin: complex, turn: complex) -> FreeCAD.Placement:
    """Return the Placement at `origin` in the XY plane whose x axis lies along the direction `turn`."""
    return FreeCAD.Placement(vector(origin), FreeCAD.Rotation(Z_AXIS, math.degrees(cmath.phase(turn))))


def same_placement(first: FreeCAD.Placement, second: FreeCAD.Placement) -> bool:
    """Return whether two placements differ only by rounding."""
    return all(abs(p - q) <= 1e-11 * (1 + abs(p)) for p, q in zip(first.toMatrix().A, second.toMatrix().A))


def global_placement(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return where `obj` stands, through all the Parts and bodies that hold it."""
    return container_placement(obj).multiply(getattr(obj, "Placement", FreeCAD.Placement()))


def container_placement(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return the global placement of the Part, body or coordinate system that holds `obj`."""
    container = coordinate_system_of(obj) or obj.getParentGeoFeatureGroup()
    return global_placement(container) if container is not None else FreeCAD.Placement()


def local_placement(obj: FreeCAD.DocumentObject, plane: FreeCAD.Placement) -> FreeCAD.Placement:
    """Return the Placement that `obj` needs to lie at the global placement `plane`."""
    return container_placement(obj).inverse().multiply(plane)


def lies_on(obj: FreeCAD.DocumentObject, plane: FreeCAD.Placement) -> bool:
    """Return whether `obj` stands at the global placement `plane`."""
    return same_placement(obj.Placement, local_placement(obj, plane))


def lay_on(obj: FreeCAD.DocumentObject, plane: FreeCAD.Placement) -> None:
    """Move `obj` to the global placement `plane`, unless it is there already."""
    if not lies_on(obj, plane):
        obj.Placement = local_placement(obj, plane)


def containers(obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return the bodies and Parts that hold `obj`, the outermost first."""
    container = obj.getParentGeoFeatureGroup()
    return [] if container is None else [*containers(container), container]


def common_part(objects: list[FreeCAD.DocumentObject]) -> FreeCAD.DocumentObject | None:
    """Return the innermost App::Part that holds all of the `objects`, or None. A PartDesign body does not count."""
    parts = (container for container in reversed(containers(objects[0])) if container.isDerivedFrom("App::Part"))
    return next((part for part in parts if all(part in containers(obj) for obj in objects)), None)


def is_coordinate_system(obj: FreeCAD.DocumentObject) -> bool:
    return any(map(obj.isDerivedFrom, ("PartDesign::CoordinateSystem", "Part::LocalCoordinateSystem")))


def coordinate_system_of(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return the local coordinate system of which `obj` is an axis, a plane or the origin, or else None.

    FreeCAD does not count such a system as a group. The fixed origin of a Part or a body is not one.
    """
    if not hasattr(obj, "Role"):
        return None
    systems = (user for user in obj.InList if not user.isDerivedFrom("App::Origin"))
    return next((system for system in systems if obj in getattr(system, "OriginFeatures", ())), None)
