"""The choice of a classical graphical construction, which is drawn over the selected design in the 3D view.

The constructions are the poles of a body's displacements, the relative poles of the output seen from the input, and the
overlay of positions whose perpendicular bisectors meet at a pivot. core/analysis/constructions.py computes them.
"""

from __future__ import annotations

from typing import Sequence

from ...core.analysis import constructions
from ...core.results import Design
from ..qt import QtWidgets, named, translate
from ..view3d.preview import LinkagePreview
from ..view3d.scene import Layer, ink
from ..widgets.basic import Message
from .layouts import tight_grid

COLOUR = (0.95, 0.35, 0.90)  # magenta, to stand out from the links and the target
FARTHEST_POLE = 4  # in sizes of the design; bringing a farther pole into view would shrink the linkage to a speck
CONSTRUCTIONS = {
    "overlay": constructions.overlay,
    "poles": constructions.poles,
    "relative_poles": constructions.relative_poles,
}


class ConstructionBox(QtWidgets.QWidget):
    """Offers the CONSTRUCTIONS that are in `names`, and explains the chosen one in a sentence.

    The overlay shows another thing for each kind of task, so the form gives its `overlay_meaning`. `construction` is
    what is drawn now.
    """

    def __init__(self, names: Sequence[str], overlay_meaning: str) -> None:
        super().__init__()
        poles = translate(
            "KinSyn", "The body turns from pose 1 to pose 2 about P12, and P12, P13 and P23 form the pole triangle."
        )
        relative = translate("KinSyn", "Seen from the input link, the output turns from position 1 to 2 about R12.")
        self._meanings = {"overlay": overlay_meaning, "poles": poles, "relative_poles": relative}
        self.construction = constructions.Construction()
        self._shown: tuple[Design, LinkagePreview, Layer] | None = None
        titles = {
            "overlay": translate("KinSyn", "Overlay"),
            "poles": translate("KinSyn", "Poles"),
            "relative_poles": translate("KinSyn", "Relative poles"),
        }
        tip = translate("KinSyn", "Draw the classical construction that explains the design.")
        self._choice = named(QtWidgets.QComboBox(), "construction", tip)
        self._choice.addItem(translate("KinSyn", "None"), "")
        for name in names:
            self._choice.addItem(titles[name], name)
        self._choice.currentIndexChanged.connect(lambda *_: self._chosen())
        self._meaning = Message("construction_meaning")
        layout = tight_grid(self, spacing=-1)
        layout.setVerticalSpacing(2)
        layout.addWidget(QtWidgets.QLabel(translate("KinSyn", "Construction")), 0, 0)
        layout.addWidget(self._choice, 0, 1)
        layout.addWidget(self._meaning, 1, 0, 1, 2)
        layout.setColumnStretch(1, 1)

    def show_design(self, design: Design | None, preview: LinkagePreview) -> None:
        """Draw the chosen construction for `design`, in place of the last one."""
        if self._shown is not None:
            self._shown[2].clear()
        self._shown = None if design is None else (design, preview, preview.extras.layer())
        self._draw()

    def _chosen(self) -> None:
        """Draw the construction that the user chose, and bring it into view with the linkage."""
        self._draw()
        if self._shown is not None and self.construction.points:
            design, preview, _ = self._shown
            joints = map(design.linkage.point, design.linkage.joints)
            centre = design.linkage.point(design.linkage.input_pivot)
            points = self.construction.points.values()
            near = [point for point in points if abs(point - centre) < FARTHEST_POLE * design.size]
            # Every tenth point of the linkage's sweep is enough to frame it.
            swept = () if preview.drawing is None else preview.drawing.extent()[::10]
            preview.overlay.bring_into_view([*joints, *near, *swept])

    def _draw(self) -> None:
        self.construction, name = constructions.Construction(), self._choice.currentData()
        self._meaning.say()
        if self._shown is None:
            return
        design, _, layer = self._shown
        layer.clear()
        if not name:
            return
        self.construction = CONSTRUCTIONS[name](design)
        for guide in self.construction.guides:
            layer.polyline(guide, ink(), 1, dashed=True)
        for line in self.construction.lines:
            layer.polyline(line, COLOUR, 2)
        layer.markers(self.construction.points.values(), COLOUR, 9)
        for text, point in self.construction.points.items():
            layer.label(point, text)
        self._meaning.say(self._meanings[name] if self.construction.points else _why_empty(name, design))


def _why_empty(name: str, design: Design) -> str:
    if name != "poles" and len(design.linkage.links) > 4:
        return translate("KinSyn", "Nothing is drawn: this construction is for four-bars and slider-cranks.")
    if name != "poles" and {"circuit", "branch"} & set(design.defects):
        return translate("KinSyn", "Nothing is drawn, as this design cannot be driven through its positions.")
    return translate("KinSyn", "Nothing is drawn: the moves are translations, or nearly, so their poles are far away.")
