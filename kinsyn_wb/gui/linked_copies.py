"""Drawing the links that FreeCAD's Make link makes to a mechanism.

A mechanism draws nothing itself: its parts do. FreeCAD shows the members of a linked group only if that is one of its
own plain groups, so a link to a mechanism is told here which objects to show.
"""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..objects import parts, record
from .qt import QtCore

_AS_THEY_ARE = 2  # how a link shows a child: with that child's own placement and visibility


def redraw_soon() -> None:
    """Bring every link to a mechanism up to date, once FreeCAD has finished what it is doing."""
    _timer.start()


def _redraw() -> None:
    for document in FreeCAD.listDocuments().values():
        for link in document.Objects:
            source: Any = getattr(link, "LinkedObject", None)
            if record.is_mechanism(source) and hasattr(link.ViewObject, "LinkView"):
                shown = [parts.body_on(part) or part for part in source.Parts]
                if list(link.ViewObject.LinkView.getChildren() or ()) != [each.ViewObject for each in shown]:
                    link.ViewObject.LinkView.setChildren(shown, [], _AS_THEY_ARE)


class _Observer:
    def slotCreatedObject(self, obj: Any) -> None:
        redraw_soon()

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in ("LinkedObject", "Parts", "BaseFeature"):
            redraw_soon()

    def slotRecomputedDocument(self, document: Any) -> None:
        redraw_soon()


_timer = QtCore.QTimer()
_timer.setSingleShot(True)
_timer.timeout.connect(_redraw)
FreeCAD.addDocumentObserver(_Observer())
