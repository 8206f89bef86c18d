"""A file that is saved without KinSyn keeps its shapes and properties, but its objects forget their classes."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import FreeCAD

from ..core.errors import TaskError
from .common import properties
from .common.base import MechanismObject
from .families import family_of


def damaged(document: Any) -> list[Any]:
    """The KinSyn objects of `document` that have lost their class."""
    return [
        obj for obj in document.Objects if properties.is_mechanism(obj) and not isinstance(obj.Proxy, MechanismObject)
    ]


def repair(document: Any) -> list[Any]:
    """Bring the damaged objects back to life, and return them. One of a newer format is left, with a warning."""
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
