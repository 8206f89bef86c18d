"""Marking an object as failed, with a sentence in the report view and no traceback.

Raising from `execute` is the only way to get FreeCAD's red mark, and FreeCAD prints the traceback and class of
whatever is raised. A length that does not assemble is no bug, so both are left out. Tracebacks are switched off
only until FreeCAD has finished the recompute.
"""

from __future__ import annotations

import sys
from typing import Any

import FreeCAD

_earlier: list[int | None] = []  # the traceback limit to restore, while tracebacks are off


class _Named(type):
    """Makes the exception's class print as "KinSyn" in FreeCAD's report view."""

    def __str__(cls) -> str:
        return "KinSyn"


class Failure(Exception, metaclass=_Named):
    """The reason why an object cannot be recomputed."""


def failure(obj: FreeCAD.DocumentObject, message: str) -> Failure:
    """Return the exception that `execute` should raise to mark `obj` with `message`."""
    if "Recompute" in obj.State and not _earlier:
        _earlier.append(getattr(sys, "tracebacklimit", None))
        sys.tracebacklimit = 0
    return Failure(message)


class _Restorer:
    """Switches tracebacks on again when the recompute has ended."""

    def slotRecomputedObject(self, _: Any) -> None:
        if not _earlier:
            return
        limit = _earlier.pop()
        if limit is None:
            vars(sys).pop("tracebacklimit", None)
        else:
            sys.tracebacklimit = limit

    slotRecomputedDocument = slotRecomputedObject


FreeCAD.addDocumentObserver(_Restorer())
