"""Work out which whole parts the user means by clicks in the 3D view.

A click selects a face of some feature deep inside a part. A task that reads poses needs the part itself, because its
placement is the pose.
"""

from __future__ import annotations

from typing import Sequence

import FreeCAD
import FreeCADGui

from ...core.errors import TaskError
from ...objects.common.references import Reference, is_sketch
from ...objects.readers.poses import copy_placements

_BODY = "PartDesign::Body"


def whole_parts(document: FreeCAD.Document, selection: Sequence[Reference]) -> list[Reference]:
    """Return the App::Links, bodies or App::Parts that were clicked, in the order of the clicks.

    Sketches, and edges of a single object, are returned as `selection` has them. If each click lies in a different
    container and the containers are copies of each other, the containers are returned.
    """
    if all(is_sketch(obj) for obj, _ in selection):
        return list(selection)
    clicked = []
    # 0 asks for the unresolved selection. Resolved, a click on a link to a body would name the original.
    for item in FreeCADGui.Selection.getCompleteSelection(0):
        if item.Object.Document == document:
            for name in item.SubElementNames or ("",):
                route = item.Object.getSubObjectList(name)
                whole = (obj for obj in route if obj.getLinkedObject(True) != obj or obj.isDerivedFrom(_BODY))
                clicked.append(next(whole, route[-1]))
    clicked = list(dict.fromkeys(clicked))
    if len(clicked) < 2 and all(name.startswith("Edge") for _, names in selection for name in names or ("",)):
        return list(selection)
    containers = [obj.getParentGeoFeatureGroup() for obj in clicked]
    if None not in containers and len(set(containers)) == len(containers) > 1:
        try:
            copy_placements(containers)
            return [(container, ()) for container in containers]
        except TaskError:
            pass  # the containers are not copies of each other, so it is their contents that are meant
    return [(obj, ()) for obj in clicked]
