"""Read the user's selection as references, and watch it for changes.

A reference is a pair: an object, and the names of its selected edges, faces or vertices. No names means the whole
object.
"""

from __future__ import annotations

from typing import Callable

import FreeCAD
import FreeCADGui
import Part

from ..qt import QtCore

_UNRESOLVED = 0  # asks FreeCAD for the whole path to what is selected, from the top of the tree


def selected(document: FreeCAD.Document) -> list[tuple[FreeCAD.DocumentObject, tuple[str, ...]]]:
    """Return what is selected in `document`, in the order of the clicks. A sketch in edit mode counts as selected."""
    edited = FreeCADGui.getDocument(document.Name).getInEdit()
    if edited is not None and edited.Object.isDerivedFrom("Sketcher::SketchObject"):
        return [(edited.Object, ())]
    references: list[tuple[FreeCAD.DocumentObject, tuple[str, ...]]] = []
    # getSelectionEx would group the clicks by object, and lose the order of points picked on several.
    for item in FreeCADGui.Selection.getCompleteSelection(_UNRESOLVED):
        if item.Object.Document != document:
            continue
        for path in item.SubElementNames or ("",):
            obj, name = _reference(item.Object, path)
            if name and references and references[-1][0] == obj and references[-1][1]:
                references[-1] = obj, (*references[-1][1], name)
            else:
                references.append((obj, (name,) if name else ()))
    return [(obj, () if _is_all_of(obj, names) else names) for obj, names in references]


def _reference(top: FreeCAD.DocumentObject, path: str) -> tuple[FreeCAD.DocumentObject, str]:
    """Return the object that was clicked, and the name of its edge, face or vertex. `path` leads there from `top`.

    An object seen through an App::Link, as a part in an assembly is, stands where the link does and not where its
    original does. So the reference starts at the first link, and its name leads on from there.
    """
    route, (objects, _, element) = top.getSubObjectList(path) or [top], Part.splitSubname(path)
    depth = next((index for index, obj in enumerate(route) if obj.getLinkedObject(True) != obj), len(route) - 1)
    return route[depth], objects.split(".", depth)[-1] + element


def _is_all_of(obj: FreeCAD.DocumentObject, names: tuple[str, ...]) -> bool:
    """Return whether `names` are all the edges of a sketch or another 2D object.

    A click on a lone spline selects "Edge1". The sketch itself is then the better target, because the name of an edge
    may not survive when the sketch is redrawn.
    """
    if not obj.isDerivedFrom("Part::Part2DObject") or not all(name.startswith("Edge") for name in names):
        return False
    return len(set(names)) == len(obj.Shape.Edges)


class SelectionWatcher:
    """Calls `changed` whenever something is selected, or taken out of the selection, until `stop` is called."""

    def __init__(self, changed: Callable[[], object]) -> None:
        self._changed: Callable[[], object] | None = changed
        FreeCADGui.Selection.addObserver(self)

    def stop(self) -> None:
        self._changed = None
        # Removing an observer destroys it, and FreeCAD may be calling it just now.
        QtCore.QTimer.singleShot(0, lambda: FreeCADGui.Selection.removeObserver(self))

    def addSelection(self, *_: object) -> None:
        if self._changed is not None:
            self._changed()

    removeSelection = setSelection = addSelection
