"""The command Body on link, which gives a link a PartDesign body so that the user can add features to its plate."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ...objects.common import children, partdesign_body
from .. import macro
from ..qt import translate
from ..shell.task_panel import make_room, tell


def start(document: FreeCAD.Document) -> None:
    """Give each selected link a body, and make the last the active one, ready for features."""
    plates = [obj for obj in FreeCADGui.Selection.getSelection(document.Name) if partdesign_body.is_plate(obj)]
    if not plates:
        tell(translate("KinSyn", "Select a link of a linkage first, in the 3D view or in the tree."))
        return
    if not make_room():
        return
    FreeCADGui.Selection.clearSelection()
    lines = [f"ks.make_body({macro.object_source(plate)})" for plate in plates if children.body_on(plate) is None]
    if lines:
        macro.run(document, translate("KinSyn", "Body on link"), lines)
    body = children.body_on(plates[-1])
    for view in FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor"):
        view.setActiveObject("pdbody", body)
    text = translate("KinSyn", "'{}' is the active body. Add features to it in the Part Design workbench.")
    tell(text.format(body.Label), warning=False)
