"""Giving mechanisms their behaviour back after their file was saved on a computer without KinSyn.

Such a file keeps its shapes and properties, but its objects lose their proxies: the Python objects that recompute and
move them. All state is in the properties, so a new proxy of the right family is all that an object needs.
"""

from __future__ import annotations

from contextlib import suppress

import FreeCAD

from ..core.errors import TaskError
from .common import properties
from .common.base import MechanismObject
from .families import family_of


def damaged(document: FreeCAD.Document) -> list[FreeCAD.DocumentObject]:
    """Return the mechanisms of `document` that have lost their proxy."""
    mechanisms = filter(properties.is_mechanism, document.Objects)
    return [obj for obj in mechanisms if not isinstance(obj.Proxy, MechanismObject)]


def repair(document: FreeCAD.Document) -> list[FreeCAD.DocumentObject]:
    """Give each damaged mechanism a new proxy, and return those. One of a newer format is left, with a warning."""
    repaired = []
    for obj in damaged(document):
        try:
            properties.check_format(obj)
        except TaskError as error:
            FreeCAD.Console.PrintWarning(f"{error}\n")
            continue
        with properties.writing(obj):
            obj.Proxy = type(family_of(obj))()
        obj.Proxy.onDocumentRestored(obj)
        with suppress(TaskError):  # the recompute marks the object with the reason
            obj.Proxy.keep_edits(obj)
        obj.touch()
        repaired.append(obj)
    if repaired:
        document.recompute()
    return repaired
