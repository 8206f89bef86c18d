"""Putting a PartDesign body on the plate of a link, so that the user can add pads and pockets that move with it."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ...core import validation
from ...core.errors import TaskError
from . import children


def make_body(plate: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return a PartDesign body that has a linkage's plate as its base, and moves with it.

    The plate is hidden, since the body shows it. A plate that has a body already gets no second one.
    """
    if not is_plate(plate):
        name = validation.show(getattr(plate, "Label", plate))
        raise TaskError(f"{name} is not a link of a KinSyn linkage. Give one of the plates under a linkage.")
    body = children.body_on(plate)
    if body is not None:
        return body
    body = plate.Document.addObject("PartDesign::Body", plate.Name + "Body")
    body.Label = f"{plate.Label} body"
    home = plate.getParentGeoFeatureGroup()
    if home is not None:
        home.addObject(body)
    # FreeCAD 26.3 gives the base feature the plate's placement as the body sees it, so the body goes there first.
    body.Placement = plate.Placement
    body.BaseFeature = plate
    body.setExpression("Placement", f"{plate.Name}.Placement")
    plate.Visibility = False
    plate.Document.recompute()
    if body.ViewObject is not None:
        for view in (body.ViewObject, *(feature.ViewObject for feature in body.Group)):
            copy_look(plate.ViewObject, view)
            view.Visibility = True
    return body


def is_plate(obj: Any) -> bool:
    """Return whether `obj` is the solid of a link of some mechanism."""
    return str(getattr(obj, children.ROLE, "")).startswith("link:") and obj.isDerivedFrom("Part::Feature")


def copy_look(source: FreeCAD.DocumentObject, view: Any) -> None:
    """Copy the colours and line widths of one view provider to another."""
    for name in ("ShapeColor", "ShapeAppearance", "LineColor", "LineWidth", "PointSize", "AngularDeflection"):
        if hasattr(source, name):
            setattr(view, name, getattr(source, name))
