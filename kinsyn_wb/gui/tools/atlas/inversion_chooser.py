"""The controls that turn a kinematic chain into one mechanism, beside a picture of it.

The user chooses the inversion (which link is the ground), the ground pin that is driven, and the variant (which pins
are replaced by sliders). The menu "Size to a task" hands that choice to the synthesis panel.
"""

from __future__ import annotations

from dataclasses import fields
from functools import partial
from typing import Callable, Sequence, Tuple

from ....core.structure.chains import ChainDesign
from ....core.structure.inversions import Inversion
from ....core.tasks import TYPES, LinkageTask
from ....core.tasks.base import FAMILIES
from ...qt import QtCore, QtWidgets, icon, named, translate
from ...widgets.basic import button
from ..controls import choice_box, fill_box
from .page import CountBox
from .pictures import inversion_picture

PICTURE = QtCore.QSize(150, 140)
MOST_SLIDERS = 4  # More would make the list of variants too long. A macro has no such limit.

# The entries of the menu "Size to a task": a type of task, the name of its icon, and the entry's text.
TaskMenu = Sequence[Tuple[str, str, str]]
# Opens the synthesis panel for a type of task, with the named mechanism chosen.
SizeToTask = Callable[[str, str], object]


class InversionChooser(QtWidgets.QWidget):
    """Emits `changed` after each new choice, and `synthesis_requested` with a type of task and a mechanism's name."""

    changed = QtCore.Signal()
    synthesis_requested = QtCore.Signal(str, str)

    def __init__(self, task_menu: TaskMenu) -> None:
        super().__init__()
        self._task_menu = task_menu
        self._chain: ChainDesign | None = None
        tip = translate("KinSyn", "The ground is grey, the input orange, and a slider yellow.")
        self._picture = named(QtWidgets.QLabel(), "picture", tip)
        self._picture.setFixedSize(PICTURE)
        self._inversions = choice_box("inversion", translate("KinSyn", "The inversion: which link is the ground."))
        self._inputs = choice_box("input", translate("KinSyn", "The ground pin at which it is driven."))
        tip = translate("KinSyn", "How many pins to replace by sliders.")
        self._count = CountBox("sliders", tip, 0, MOST_SLIDERS)
        self._variants = choice_box("variant", translate("KinSyn", "Each distinct choice of the joints that slide."))
        tip = translate("KinSyn", "Choose a chain first.")
        self._size = named(button(translate("KinSyn", "Size to a task"), tip), "size")
        self._size.setPopupMode(QtWidgets.QToolButton.ToolButtonPopupMode.InstantPopup)
        self._size.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self.menu = QtWidgets.QMenu(self)
        self._size.setMenu(self.menu)
        self._inversions.currentIndexChanged.connect(self._list_inputs)
        self._inputs.currentIndexChanged.connect(self._list_variants)
        self._count.valueChanged.connect(self._list_variants)
        self._variants.currentIndexChanged.connect(self._show)
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        grid.addWidget(self._picture, 0, 0, 5, 1)
        for line, widget in ((0, self._inversions), (1, self._inputs), (3, self._variants), (4, self._size)):
            grid.addWidget(widget, line, 1, 1, 2)
        grid.addWidget(QtWidgets.QLabel(translate("KinSyn", "Sliders")), 2, 1)
        grid.addWidget(self._count, 2, 2)
        grid.setColumnStretch(2, 1)
        self.hide()

    @property
    def inversion(self) -> Inversion | None:
        return self._chain.inversions[self._inversions.currentIndex()] if self._chain else None

    @property
    def input(self) -> str:
        """The letters of the driven joints, or "" if there are none."""
        return str(self._inputs.currentData() or "")

    @property
    def sliders(self) -> str | None:
        """The letters of the joints that slide, or None if no variant has as many sliders as were asked for."""
        return self._variants.currentData()

    def show_chain(self, chain: ChainDesign | None, wanted: str = "") -> None:
        """List a chain's inversions, and select the first whose title contains `wanted`. None hides the controls."""
        titles = [inversion.title for inversion in chain.inversions] if chain else []
        first = next((index for index, title in enumerate(titles) if wanted in title.lower()), 0)
        if chain is not None and chain is self._chain and first == self._inversions.currentIndex():
            return
        self._chain = chain
        self.setVisible(chain is not None)
        if chain is None:
            self.changed.emit()
            return
        _fill(self._inversions, list(enumerate(titles)), first)
        self._list_inputs()

    def _list_inputs(self, *_: object) -> None:
        assert self.inversion is not None
        text = translate("KinSyn", "Input at {joints}")
        items = [(joints, text.format(joints=", ".join(joints))) for joints in self.inversion.inputs]
        _fill(self._inputs, items or [(None, translate("KinSyn", "No input on the ground"))])
        self._list_variants()

    def _list_variants(self, *_: object) -> None:
        assert self.inversion is not None
        count = self._count.value()
        variants = self.inversion.variants(count, self.input or None) if count <= len(self.inversion.pins) else ()
        text = translate("KinSyn", "Sliding at {joints}") if count else translate("KinSyn", "All pins")
        items = [(joints, text.format(joints=", ".join(joints))) for joints in variants]
        _fill(self._variants, items or [(None, translate("KinSyn", "No such variant"))])
        self._show()

    def _show(self, *_: object) -> None:
        """Draw the present choice, and fill the menu with the tasks to which it can be sized."""
        assert self.inversion is not None and self._chain is not None
        pins, scale = self.inversion.pins, self.devicePixelRatioF()
        self._picture.setPixmap(inversion_picture(pins, self.input, self.sliders or "", PICTURE, scale))
        mechanism = self._mechanism(self.inversion, self._chain.links)
        self.menu.clear()
        for task_type, icon_name, text in self._task_menu if mechanism else ():
            if _can_size(task_type, self._chain.links):
                action = self.menu.addAction(icon(icon_name), text)
                action.triggered.connect(partial(self._request_synthesis, task_type, mechanism))
        self._size.setEnabled(bool(mechanism))
        purpose = translate("KinSyn", "Find the dimensions, and the input, with which this inversion does a task.")
        refusal = translate("KinSyn", "Only the slider-crank, and four, six or eight links on pins, can be sized.")
        self._size.setToolTip(purpose if mechanism else refusal)
        self.changed.emit()

    def _request_synthesis(self, task_type: str, mechanism: str, *_: object) -> None:
        self.synthesis_requested.emit(task_type, mechanism)

    def _mechanism(self, inversion: Inversion, links: int) -> str:
        """Return the name that a task's `mechanism` has for the present choice, or "" if no solver can size it."""
        if inversion.mobility != 1 or links not in (4, *FAMILIES.values()) or self.sliders is None:
            return ""
        if not self.sliders:
            return inversion.name
        on_ground = links == 4 and all(inversion.joints[joint][0] == 0 for joint in self.sliders)
        return "slider-crank" if on_ground else ""


def _can_size(task_type: str, links: int) -> bool:
    """Return whether a type of task can be solved for a chosen inversion with this number of links."""
    task_class = TYPES.get(task_type)
    if task_class is None or not issubclass(task_class, LinkageTask):
        return False
    has_choice = "mechanism" in [field.name for field in fields(task_class)]
    if links > 4:
        return has_choice
    # Four links need a task whose default mechanism has one loop. A task about the output link is offered even if it
    # has no `mechanism` field, since its output may be either a rocker or a slider.
    return task_class.mechanism not in FAMILIES and (has_choice or task_class.prescribes_output)


def _fill(box: QtWidgets.QComboBox, items: Sequence[tuple[object, str]], chosen: object = None) -> None:
    """Replace the items of a drop-down list, which is enabled only if there is more than one."""
    fill_box(box, items, chosen)
    box.setEnabled(len(items) > 1)
