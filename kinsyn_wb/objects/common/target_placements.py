"""Noticing that the objects of a mechanism's target have moved.

Moving a Part or a body marks nothing inside it as changed, so FreeCAD asks for no recompute. A mechanism therefore
keeps the placements of its target, under "stands" in its `Memory`, and compares them with the present ones.
"""

from __future__ import annotations

from typing import Any

import FreeCAD
import numpy as np

from . import properties
from .placements import global_placement, local_placement, same_placement


def present(obj: FreeCAD.DocumentObject) -> list[list[float]]:
    """Return the top three rows of each target object's placement matrix, in the frame of what holds `obj`."""
    return [list(local_placement(obj, global_placement(source)).toMatrix().A[:12]) for source, _ in obj.Target]


def have_moved(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether any object of the target has moved since `Memory` was written."""
    then, now = _remembered(obj), present(obj)
    return len(then) == len(now) and not np.allclose(then, now, rtol=0, atol=1e-8)


def common_move(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement | None:
    """Return the Placement by which all objects of the target have moved as one, or None if they have not."""
    if not have_moved(obj):
        return None
    pairs = zip(_remembered(obj), present(obj))
    first, *others = (_placement(now).multiply(_placement(then).inverse()) for then, now in pairs)
    return first if all(same_placement(first, other) for other in others) else None


def _remembered(obj: FreeCAD.DocumentObject) -> Any:
    return properties.read_json(obj.Memory, "Memory").get("stands", ()) if obj.Memory else ()


def _placement(rows: list[float]) -> FreeCAD.Placement:
    return FreeCAD.Placement(FreeCAD.Matrix(*rows))
