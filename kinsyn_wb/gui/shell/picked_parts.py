"""Which parts the user means by clicks in the 3D view, which select a face of something deep inside them."""

from __future__ import annotations

from typing import Any, Sequence

import FreeCADGui

from ...core.errors import TaskError
from ...objects.readers.path import Reference, is_sketch
from ...objects.readers.poses import stands_of


def whole_parts(document: Any, selection: Sequence[Reference]) -> list[Reference]:
    """The links, bodies or App::Parts that were clicked. Lines of sketches stay as `selection` has them."""
    if all(is_sketch(obj) for obj, _ in selection):
        return list(selection)
    clicked = []
    # Resolved, a click on a link to a body would name the original.
    for item in FreeCADGui.Selection.getCompleteSelection(0):
        if item.Object.Document == document:
            for name in item.SubElementNames or ("",):
                route = item.Object.getSubObjectList(name)
                whole = (obj for obj in route if obj.getLinkedObject(True) != obj or _is_body(obj))
                clicked.append(next(whole, route[-1]))
    clicked = list(dict.fromkeys(clicked))
    if len(clicked) < 2 and all(name.startswith("Edge") for _, names in selection for name in names or ("",)):
        return list(selection)
    homes = [obj.getParentGeoFeatureGroup() for obj in clicked]
    if None not in homes and len(set(homes)) == len(homes) > 1:
        try:
            stands_of(homes)
            return [(home, ()) for home in homes]
        except TaskError:
            pass  # the containers are no copies of each other, so it is their contents that are meant
    return [(obj, ()) for obj in clicked]


def _is_body(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("PartDesign::Body"))
