"""How a linkage and its parts look and behave in the tree and the 3D view. Saved files name these classes."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from ..core.errors import TaskError
from ..objects.common import children, properties, style
from ..objects.common.movable import can_move
from ..objects.contact.build import stored_task
from ..objects.contact.figure import colours_of
from ..objects.contact.generated import is_generated
from ..objects.contact.solids import PART, SHAFTS
from ..objects.linkage import Stateless
from ..objects.planar import sketch_marks
from ..objects.planar.pieces import FRONT_FRAME, TRACER
from ..objects.spatial.build import LINK, figure_of
from . import launch
from .qt import QtCore, icon, icon_path, translate
from .shell.task_panel import open_panel
from .view3d import linked_copies
from .view3d.framing import ISOMETRIC, Framing, view_of

# FreeCAD's own icons, by the kind of role.
_SHAPES = {
    "pin": "Cylinder",
    "pillar": "Cylinder",
    "fittings": "Torus",
    "hub": "Torus",
    "handle": "Cylinder",
    TRACER: "Cone",
    SHAFTS: "Cylinder",
}
_ICONS = {properties.SPATIAL: "SpatialMotion", properties.CONTACT: "Robust", properties.COMPLIANT: "Compliant"}


class _View(Stateless):
    def attach(self, view: Any) -> None:
        self.view = view

    def doubleClicked(self, view: Any) -> bool:
        # FreeCAD 26.3 opens an undo step for the double click, which would stay behind when the panel is cancelled.
        view.Object.Document.commitTransaction()
        for obj in _linkages(view.Object):
            _edit(obj)
        return True

    def setupContextMenu(self, view: Any, menu: Any) -> None:
        for obj in _linkages(view.Object):
            marks, task = translate("KinSyn", "Edit marks"), translate("KinSyn", "Edit synthesis")
            action = menu.addAction(icon("Linkage"), marks if sketch_marks.is_drawn(obj) else task)
            action.triggered.connect(lambda *_, obj=obj: _edit(obj))
            action = menu.addAction(icon("Animate"), translate("KinSyn", "Animate"))
            action.triggered.connect(lambda *_, obj=obj: launch.animate(obj))
            if properties.is_linkage(obj):
                action = menu.addAction(icon("Parts"), translate("KinSyn", "Parts"))
                action.triggered.connect(lambda *_, obj=obj: launch.size_parts(obj))


class LinkageView(_View):
    def attach(self, view: Any) -> None:
        super().attach(view)
        # The parts draw themselves, but an object with no display mode is greyed out in the tree.
        view.addDisplayMode(coin.SoGroup(), "Parts")

    def getDisplayModes(self, view: Any) -> list[str]:
        return ["Parts"]

    def getDefaultDisplayMode(self) -> str:
        return "Parts"

    def getIcon(self) -> str:
        if is_generated(self.view.Object):
            return icon_path("Geneva" if '"geneva"' in self.view.Object.Generated else "Cam")
        return icon_path(_ICONS.get(getattr(self.view.Object, "KinSynType", ""), "Linkage"))

    def claimChildren(self) -> list[Any]:
        return list(getattr(self.view.Object, "Group", ()))


class PartView(_View):
    def getIcon(self) -> str:
        role = getattr(self.view.Object, children.ROLE, "")
        shape = _SHAPES.get(role.partition(":")[0])
        built_in = f":/icons/parametric/Part_{shape}_Parametric.svg"
        if shape and QtCore.QFile.exists(built_in):
            return built_in
        return icon_path(
            {"link:ground": "Ground", FRONT_FRAME: "Ground", children.CURVE: "CouplerCurve"}.get(role, "Link")
        )

    def updateData(self, obj: Any, name: str) -> None:
        if name == "Shape" and getattr(obj, children.ROLE, "") == TRACER:
            _size_points(obj.ViewObject)

    def onDelete(self, view: Any, subelements: Any) -> bool:
        owners = children.owners(view.Object)
        if owners and owners[0] not in FreeCADGui.Selection.getSelection():
            text = translate("KinSyn", "'{}' is part of '{}'. Hide it, or delete the whole linkage.")
            FreeCAD.Console.PrintWarning(text.format(view.Object.Label, owners[0].Label) + "\n")
        return not owners


def dress(obj: Any) -> None:
    """Give view providers to a linkage and those of its parts that have none. Colours that the user chose stay."""
    if obj.ViewObject is None:
        return
    try:
        colours = _colours(obj)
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
        _frame_soon(obj.Document.Name, obj.Name)
    linked_copies.redraw_soon()


def _install(view: Any, proxy: _View) -> None:
    view.Proxy = proxy
    # FreeCAD attaches only the first proxy that a view provider is given.
    if not hasattr(proxy, "view"):
        proxy.attach(view)
        view.signalChangeIcon()


def _paint_like(view: Any, target: Any) -> None:
    """The rider takes the colour of the part itself, and not that of a ghosted link to it."""
    for source, _ in target[:1]:
        view.ShapeColor = getattr(source.getLinkedObject(True).ViewObject, "ShapeColor", view.ShapeColor)


def _colours(obj: Any) -> dict[str, style.Colour]:
    """By role, for the parts that are not bare metal."""
    if properties.is_compliant(obj):
        return dict.fromkeys(children.parts_of(obj), style.BODY_COLOUR)
    if properties.is_spatial(obj):
        return {LINK + name: member.colour for name, member in figure_of(obj).members.items()}
    if properties.is_contact(obj):
        return {PART + name: colour for name, colour in colours_of(stored_task(obj)).items()}
    linkage, metal = properties.built(obj).linkage, ("pin", "pillar", "fittings")
    painted = {
        role: link for role, link in children.carriers(obj).items() if link and role.partition(":")[0] not in metal
    }
    return {**{role: style.link_colour(linkage, link) for role, link in painted.items()}, TRACER: style.TRACE_COLOUR}


def _paint(view: Any, role: str, colour: style.Colour) -> None:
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


def _size_points(view: Any) -> None:
    """A tracer that has no room for a pen is a lone point."""
    view.PointSize = 1 if view.Object.Shape.Edges else 6


def _frame_soon(document_name: str, name: str) -> None:
    """Fit a view that has never been aimed at anything, once the parts are in place."""

    def frame() -> None:
        document = FreeCAD.listDocuments().get(document_name)
        obj = document and document.getObject(name)
        # A panel that has opened meanwhile aims the camera itself.
        if can_move(obj) and view_of(document) and open_panel() is None:
            if properties.is_spatial(obj):
                view_of(document).getCameraNode().orientation.setValue(*ISOMETRIC.Q)
            Framing(document).fit_mechanism(obj)

    QtCore.QTimer.singleShot(0, frame)


def _linkages(obj: Any) -> list[Any]:
    return [obj] if properties.is_mechanism(obj) else children.owners(obj)


def _edit(obj: Any) -> None:
    try:
        properties.check_format(obj)
    except TaskError as error:
        FreeCAD.Console.PrintWarning(f"{error}\n")
    else:
        by_ranges = properties.is_contact(obj) and not is_generated(obj)
        (launch.edit_tolerances if by_ranges else launch.edit_marks if sketch_marks.is_drawn(obj) else launch.edit)(obj)
