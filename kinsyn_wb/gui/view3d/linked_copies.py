"""Draw the App::Links that FreeCAD's Make link command makes to a mechanism.

A mechanism draws nothing itself: its parts do. FreeCAD shows the members of a linked group only if that is one of its
own plain groups, so a link to a mechanism is told here which objects to show. Importing this module starts an observer
that keeps those links up to date.
"""

from __future__ import annotations

from typing import Any

import FreeCAD
from pivy import coin

from ...objects.common import children, properties
from ..qt import QtCore

_MEMBERS = -1  # FreeCAD's code for a link that shows the named members of its source, each at its own placement
_SEEN = ("LinkedObject", "LinkTransform", "Group", "Placement", "Visibility")  # the properties that change the picture


def redraw_soon() -> None:
    """Bring every link to a mechanism up to date, once FreeCAD has finished what it is doing."""
    _timer.start()


def _redraw() -> None:
    for document in FreeCAD.listDocuments().values():
        for link in document.Objects:
            source: FreeCAD.DocumentObject = getattr(link, "LinkedObject", None)
            if properties.is_mechanism(source) and hasattr(link.ViewObject, "LinkView"):
                members = [part for part in source.Group if (children.body_on(part) or part).Visibility]
                link.ViewObject.LinkView.setLink(source, [part.Name + "." for part in members])
                link.ViewObject.LinkView.setType(_MEMBERS)
                _share_transforms(link.ViewObject.LinkView, source.Document)


def _share_transforms(view: Any, document: FreeCAD.Document) -> None:
    """Let the link draw each part where the part itself is drawn.

    Animate moves the parts' transforms in the scene graph and not their placements, so the link has to share those
    nodes.
    """
    members = view.RootNode.getChild(view.RootNode.getNumChildren() - 1)
    for name, node in zip(view.SubNames or (), members.getChildren() or ()):
        transform = document.getObject(name.rstrip(".")).ViewObject.RootNode.getChild(0)
        if all(isinstance(candidate, coin.SoTransform) for candidate in (transform, node.getChild(0))):
            node.replaceChild(0, transform)


class _RedrawObserver:
    """Redraws the links after any change of a document that could affect them."""

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name in _SEEN:
            redraw_soon()

    def slotRecomputedDocument(self, _: object) -> None:
        redraw_soon()

    slotCreatedObject = slotRecomputedDocument


_timer = QtCore.QTimer()
_timer.setSingleShot(True)
_timer.timeout.connect(_redraw)
FreeCAD.addDocumentObserver(_RedrawObserver())
