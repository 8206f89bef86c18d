"""OpenCASCADE's verdict on the parts of a linkage object. It knows nothing of levels or outlines."""

import itertools

import numpy as np
import Part

from kinsyn_wb.objects.common.children import parts_of
from kinsyn_wb.objects.planar import build, model


def solids(obj):
    return [(role, solid) for role, part in parts_of(obj).items() if role != "rider" for solid in part.Shape.Solids]


def invalid(obj):
    """The parts with a bad solid, and the plates that have come apart."""
    bad = [role for role, solid in solids(obj) if not (solid.isValid() and solid.Volume > 0)]
    return bad + [role for role, part in parts_of(obj).items() if "link:" in role and len(part.Shape.Solids) != 1]


def stacked_angles(obj, count):
    return np.linspace(
        *build.last_build(obj).input_range, count, endpoint=not model.planar_model(obj).motion.turns_fully
    )


def is_round(solid):
    """Whether it is a solid of revolution about its own z axis."""
    axis = solid.Placement.Base
    edges = [edge for edge in solid.Edges if not edge.Degenerated]
    circles = [edge.Curve for edge in edges if edge.isClosed() and isinstance(edge.Curve, Part.Circle)]
    coaxial = all(np.hypot(*tuple(circle.Location - axis)[:2]) < 1e-7 for circle in circles)
    # Each curved face has one seam, and there may be no other open edge.
    curved = [face for face in solid.Faces if not isinstance(face.Surface, Part.Plane)]
    return coaxial and len(edges) == len(circles) + len(curved)


def overlaps(obj, angles):
    """(role, role, angle, volume) for the solids that share a volume. The linkage has to lie in the XY plane."""
    found, seen, least = [], set(), 1e-6 * obj.PlateThickness.Value
    turned = [is_round(solid) for _, solid in solids(obj)]
    for angle in angles:
        obj.InputAngle = float(angle)
        placed = [(index, role, solid, solid.BoundBox) for index, (role, solid) in enumerate(solids(obj))]
        for (i, role, one, box), (j, other_role, other, other_box) in itertools.combinations(placed, 2):
            if not box.intersect(other_box) or box.intersected(other_box).ZLength < least:
                continue
            # Two solids that lie as they did at an earlier angle need no second test, however a round one has spun.
            first, second = (other, one) if turned[i] else (one, other)
            relative = first.Placement.inverse().multiply(second.Placement)
            lie = tuple(relative.Base) if turned[i] or turned[j] else relative.toMatrix().A
            key = (i, j, *np.round(lie, 7) + 0.0)
            if key not in seen:
                seen.add(key)
                volume = one.common(other).Volume
                if volume > least * obj.PlateWidth.Value**2:
                    found.append((role, other_role, float(angle), volume))
    return found
