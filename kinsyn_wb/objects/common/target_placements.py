"""Where the objects of a `Target` stood when they were last read, as "stands" in `Memory`.

Moving a Part or a body touches nothing inside it, so a mechanism has to look for itself.
"""

from __future__ import annotations

from typing import Any

import FreeCAD
import numpy as np

from . import properties
from .placements import global_placement, local_placement, same_placement


def present(obj: Any) -> list[list[float]]:
    """For each object, the top three rows of its placement's matrix, seen from what holds `obj`."""
    return [list(local_placement(obj, global_placement(source)).toMatrix().A[:12]) for source, _ in obj.Target]


def have_moved(obj: Any) -> bool:
    then, now = _remembered(obj), present(obj)
    return len(then) == len(now) and not np.allclose(then, now, rtol=0, atol=1e-8)


def common_move(obj: Any) -> Any:
    """The Placement by which they have all moved as one; None if they have not."""
    if not have_moved(obj):
        return None
    first, *others = (
        _placement(now).multiply(_placement(then).inverse()) for then, now in zip(_remembered(obj), present(obj))
    )
    return first if all(same_placement(first, other) for other in others) else None


def _remembered(obj: Any) -> Any:
    return properties.read_json(obj.Memory, "Memory").get("stands", ()) if obj.Memory else ()


def _placement(rows: list[float]) -> Any:
    return FreeCAD.Placement(FreeCAD.Matrix(*rows))
