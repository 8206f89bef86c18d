"""The view providers, which say how a mechanism and its parts look and behave in the tree and the 3D view.

They serve every family of mechanism, and ask the family for whatever differs, such as the icon and the colours. Saved
documents name `LinkageView` and `PartView`, so those must stay defined in this module.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Sequence

import FreeCAD
import FreeCADGui
from pivy import coin

from ..core.errors import TaskError
from ..objects.common import children, properties, style
from ..objects.common.base import Stateless
from ..objects.common.movable import can_move
from ..objects.contact.solids import SHAFTS
from ..objects.families import family_of, supports
from ..objects.planar.pieces import FRONT_FRAME, TRACER
from . import launch
from .qt import QtCore, QtWidgets, icon, icon_path, translate
from .shell.task_panel import open_panel
from .view3d import linked_copies
from .view3d.framing import ISOMETRIC, CameraFitter, view_of

if TYPE_CHECKING:
    from FreeCADGui import ViewProviderDocumentObject as ViewProvider

    from ..objects.common.references import Reference

# Some parts borrow the icon of one of FreeCAD's primitives. The key is their role, up to any colon.
_PRIMITIVE_ICONS = {
    **dict.fromkeys(("pin", "pillar", "handle", SHAFTS), "Cylinder"),
    **dict.fromkeys(("fittings", "hub"), "Torus"),
    TRACER: "Cone",
}
_OWN_ICONS = {"link:ground": "Ground", FRONT_FRAME: "Ground", children.CURVE: "CouplerCurve"}


class _View(Stateless):
    """What a mechanism and its parts share: a double click reopens its panel, and its context menu offers the tools."""

    def attach(self, view: ViewProvider) -> None:
        self.view = view

    def doubleClicked(self, view: ViewProvider) -> bool:
        # FreeCAD 26.3 opens an undo step for the double click, which would stay behind when the panel is cancelled.
        view.Object.Document.commitTransaction()
        for obj in _mechanisms_of(view.Object):
            launch.reopen(obj)
        return True

    def setupContextMenu(self, view: ViewProvider, menu: QtWidgets.QMenu) -> None:
        for obj in _mechanisms_of(view.Object):
            marks, task = translate("KinSyn", "Edit marks"), translate("KinSyn", "Edit synthesis")
            action = menu.addAction(icon("Linkage"), marks if family_of(obj).editor(obj) == "from_sketch" else task)
            action.triggered.connect(lambda *_, obj=obj: launch.reopen(obj))
            action = menu.addAction(icon("Animate"), translate("KinSyn", "Animate"))
            action.triggered.connect(lambda *_, obj=obj: launch.animate(obj))
            if supports(obj, "parts"):
                action = menu.addAction(icon("Parts"), translate("KinSyn", "Parts"))
                action.triggered.connect(lambda *_, obj=obj: launch.size_parts(obj))


class LinkageView(_View):
    """The view provider of a mechanism of any family. It draws nothing, and holds the parts in the tree."""

    def attach(self, view: ViewProvider) -> None:
        super().attach(view)
        # The parts draw themselves, but an object with no display mode is greyed out in the tree.
        view.addDisplayMode(coin.SoGroup(), "Parts")

    def getDisplayModes(self, view: ViewProvider) -> list[str]:
        return ["Parts"]

    def getDefaultDisplayMode(self) -> str:
        return "Parts"

    def getIcon(self) -> str:
        return icon_path(family_of(self.view.Object).icon(self.view.Object))

    def claimChildren(self) -> list[FreeCAD.DocumentObject]:
        return list(getattr(self.view.Object, "Group", ()))


class PartView(_View):
    """The view provider of one part of a mechanism, such as a link, a pin or the coupler curve."""

    def getIcon(self) -> str:
        role = getattr(self.view.Object, children.ROLE, "")
        shape = _PRIMITIVE_ICONS.get(role.partition(":")[0])
        built_in = f":/icons/parametric/Part_{shape}_Parametric.svg"
        if shape and QtCore.QFile.exists(built_in):
            return built_in
        return icon_path(_OWN_ICONS.get(role, "Link"))

    def updateData(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "Shape" and getattr(obj, children.ROLE, "") == TRACER:
            _size_points(obj.ViewObject)

    def onDelete(self, view: ViewProvider, subelements: Sequence[str]) -> bool:
        """Refuse to delete a part that belongs to a mechanism, which removes its own parts when it is deleted."""
        owners = children.owners(view.Object)
        if owners and owners[0] not in FreeCADGui.Selection.getSelection():
            text = translate("KinSyn", "'{}' is part of '{}'. Hide it, or delete the whole linkage.")
            FreeCAD.Console.PrintWarning(text.format(view.Object.Label, owners[0].Label) + "\n")
        return not owners


def dress(obj: FreeCAD.DocumentObject) -> None:
    """Give view providers and colours to a mechanism and to those of its parts that have none.

    The document objects call this through `objects.hooks`. Colours that the user chose are kept. If a mechanism has
    never been shown, and is alone in its document or is being opened from a file, the camera is aimed at it.
    """
    if obj.ViewObject is None:
        return
    try:
        colours = family_of(obj).colours(obj)
    except TaskError:
        return
    never_seen = obj.ViewObject.Proxy is None
    if not isinstance(obj.ViewObject.Proxy, LinkageView):
        _install(obj.ViewObject, LinkageView())
        obj.ViewObject.DisplayMode = ["Parts"]  # a repaired one was attached with no modes to choose from
        obj.ViewObject.DisplayMode = "Parts"
    views = {role: part.ViewObject for role, part in children.parts_of(obj).items() if role != children.SKELETON}
    # A file saved without the GUI has lost its colours. One saved without KinSyn has lost only its proxies.
    colourless = len({view.ShapeColor for view in views.values()}) == 1
    for role, view in views.items():
        if not isinstance(view.Proxy, PartView):
            new = view.Proxy is None
            _install(view, PartView())
            if role == children.RIDER:
                _paint_like(view, obj.Target)
            elif new or colourless:
                _paint(view, role, colours.get(role, style.PIN_COLOUR))
    if never_seen and obj.Document.Restoring:
        for shown in (obj, *(source for source, _ in obj.Target)):
            shown.ViewObject.Visibility = True
        children.show(obj, True)
    if never_seen and (obj.Document.Restoring or len(obj.Document.Objects) == 1 + len(obj.Parts)):
        _fit_camera_soon(obj.Document.Name, obj.Name)
    linked_copies.redraw_soon()


def _install(view: ViewProvider, proxy: _View) -> None:
    view.Proxy = proxy
    # FreeCAD attaches only the first proxy that a view provider is given.
    if not hasattr(proxy, "view"):
        proxy.attach(view)
        view.signalChangeIcon()


def _paint_like(view: ViewProvider, target: Sequence[Reference]) -> None:
    """Colour the copy of the carried part like the part itself, and not like a see-through link to it."""
    for source, _ in target[:1]:
        view.ShapeColor = getattr(source.getLinkedObject(True).ViewObject, "ShapeColor", view.ShapeColor)


def _paint(view: ViewProvider, role: str, colour: style.Colour) -> None:
    """Set the colours, the line widths and the fineness of the mesh for a part with this role."""
    # These set how finely FreeCAD meshes the shape. The coupler curve needs more than the solids do.
    view.Deviation, view.AngularDeflection = (0.01, 4) if role == children.CURVE else (0.2, 12)
    _size_points(view)
    if role == children.CURVE:
        view.LineColor = view.PointColor = style.TRACE_COLOUR
        view.LineWidth = 2
        return
    view.ShapeColor = colour
    if hasattr(view, "ShapeAppearance"):
        # The default gloss turns every plate nearly white when it is seen from the front.
        material = view.ShapeAppearance[0]
        material.SpecularColor = (0.05, 0.05, 0.05)
        view.ShapeAppearance = (material,)
    view.LineColor = view.PointColor = tuple(0.4 * channel for channel in colour)
    view.LineWidth = 1
    if role == FRONT_FRAME:
        view.Transparency = 50  # it covers the links


def _size_points(view: ViewProvider) -> None:
    """Draw the vertices large if the shape has no edges. A tracer that has no room for a pen is such a lone point."""
    view.PointSize = 1 if view.Object.Shape.Edges else 6


def _fit_camera_soon(document_name: str, name: str) -> None:
    """Aim the camera at the named mechanism, once FreeCAD has finished its present work and the parts are in place."""

    def fit() -> None:
        document = FreeCAD.listDocuments().get(document_name)
        obj = document and document.getObject(name)
        # A panel that has opened meanwhile aims the camera itself.
        if can_move(obj) and view_of(document) and open_panel() is None:
            if not family_of(obj).is_flat:
                view_of(document).getCameraNode().orientation.setValue(*ISOMETRIC.Q)
            CameraFitter(document).fit_mechanism(obj)

    QtCore.QTimer.singleShot(0, fit)


def _mechanisms_of(obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return `obj` itself if it is a mechanism, or else the mechanisms of which it is a part."""
    return [obj] if properties.is_mechanism(obj) else children.owners(obj)
