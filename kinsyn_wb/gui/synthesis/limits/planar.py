"""The controls for the limits of a planar linkage, and the interface that every box of limits gives the panel.

Each limit is a check box with its numbers. The controls only collect values: core/tasks/limits.py validates them, and
core/judge holds the designs to them.
"""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any, Sequence

import FreeCAD

from ....core.tasks import Limits
from ....objects.common.references import Reference
from ...qt import QtCore, QtWidgets, named, translate
from ...view3d.linkage_drawing import TargetMark
from ...view3d.preview import LinkagePreview
from ...widgets.basic import OptionalSetting, button, expander, lay_rows
from ...widgets.units import QuantityBox
from .regions import RegionsBox
from .speed_and_torque import SpeedAndTorqueBox

if TYPE_CHECKING:
    from ..form import Form


class BaseLimitsBox(QtWidgets.QWidget):
    """The controls for a task's `limits`. It emits `changed` for the user's edits only.

    One that reads limits from the document emits `picking` when it starts to take the selection.
    """

    changed = QtCore.Signal()
    picking = QtCore.Signal()
    _filling = False  # true while the program sets the controls, which is no edit

    @property
    def field_titles(self) -> dict[str, str]:
        """The title of each limit's control, which replaces the field's name in messages."""
        raise NotImplementedError

    def get(self) -> Any:
        """Return the limits. Raise TaskError if they contradict each other, or cannot be read."""
        raise NotImplementedError

    def set(self, limits: Any) -> None:
        """Show these limits, without emitting `changed`."""
        raise NotImplementedError

    def count_changed(self) -> int:
        """Return how many limits are not at their defaults."""
        raise NotImplementedError

    def show_on(self, preview: Any, form: Any, marks: Sequence[TargetMark]) -> None:
        """Draw the limits beside the form's target, and prefill those that are off to suit its `marks`."""

    def take_selection(self, selection: Sequence[Reference]) -> bool:
        """Give the selection to a limit that is being picked. Return whether there is one."""
        return False

    def stop_picking(self) -> None:
        """Stop taking the selection, which is now for the target."""

    def forget(self, deleted: FreeCAD.DocumentObject) -> None:
        """Stop following the object `deleted`, which is about to go."""

    def reread(self, plane: FreeCAD.Placement) -> bool:
        """Read picked limits again after a recompute, into `plane`. Return whether one has changed."""
        return False

    def prefill(self, rows: Sequence[OptionalSetting], starts: Sequence[Sequence[float]]) -> None:
        """Put `starts` into those of the `rows` that are off, so that ticking one gives a fair first value."""
        self._filling = True
        for limit, values in zip(rows, starts):
            if not limit.box.isChecked():
                for field, value in zip(limit.fields, values):
                    field.setValue(value)
        self._filling = False

    def add_reset(self, grid: QtWidgets.QGridLayout, defaults: Any) -> None:
        """Add the button that restores `defaults`, at the bottom right of `grid`."""

        def reset() -> None:
            self.set(defaults)
            self.changed.emit()

        tip = translate("KinSyn", "Go back to the limits that give a buildable mechanism.")
        restore = button(translate("KinSyn", "Defaults"), tip, reset)
        grid.addWidget(restore, grid.rowCount(), grid.columnCount() - 1, QtCore.Qt.AlignmentFlag.AlignRight)

    def _edited(self, *_: object) -> None:
        if not self._filling:
            self.changed.emit()


def common_limits() -> list[OptionalSetting]:
    """Return new controls for the transmission angle, the link ratio and the link length, in that order."""
    angle = QuantityBox("angle", "angle", translate("KinSyn", "The least transmission angle"), 0, 89.9)
    ratio = QuantityBox("ratio", "number", translate("KinSyn", "The greatest ratio of lengths"), 1, 10_000)
    shortest = QuantityBox("shortest", "length", translate("KinSyn", "The shortest bar"), 0)
    longest = QuantityBox("longest", "length", translate("KinSyn", "The longest bar"), 0)
    angle_tip = translate("KinSyn", "A linkage runs best near 90° and jams near 0°. Designs below this are left out.")
    ratio_tip = translate("KinSyn", "The longest bar or tracer arm over the shortest bar, the ground included.")
    length_tip = translate("KinSyn", "The shortest and the longest that any bar may be, the ground included.")
    return [
        OptionalSetting("min_transmission_angle", translate("KinSyn", "Min. transmission angle"), angle_tip, [angle]),
        OptionalSetting("max_link_ratio", translate("KinSyn", "Max. link ratio"), ratio_tip, [ratio]),
        OptionalSetting("link_length", translate("KinSyn", "Link length"), length_tip, [shortest, longest]),
    ]


def pivot_setting(name: str, title: str, tooltip: str, axis_tips: Sequence[str]) -> OptionalSetting:
    """Return the controls that prescribe a pivot: a check box, and x and y with the tooltips `axis_tips`."""
    fields = [QuantityBox(f"{name}_{axis}", "length", tip) for axis, tip in zip("xy", axis_tips)]
    return OptionalSetting(name, title, tooltip, fields)


class PlanarLimitsBox(BaseLimitsBox):
    """The controls for `Limits`. The regions, and the bounds on speed and torque, fold away under headings."""

    def __init__(self) -> None:
        super().__init__()
        self._given = Limits()
        tip = translate("KinSyn", "Whether a motor can drive the input round and round.")
        self._crank = named(QtWidgets.QComboBox(), "crank", tip)
        self._crank.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self._crank.addItem(translate("KinSyn", "If the target is closed"))
        self._crank.addItems([translate("KinSyn", "Always"), translate("KinSyn", "Not needed")])
        self._angle, self._ratio, self._length = common_limits()
        axis_tips = translate("KinSyn", "x in the target's plane"), translate("KinSyn", "y in the target's plane")
        first = translate("KinSyn", "Fix where the input turns.")
        second = translate("KinSyn", "Fix the second ground pivot too. The input pivot must be fixed first.")
        self._pivots = [
            pivot_setting("input_pivot", translate("KinSyn", "Input pivot"), first, axis_tips),
            pivot_setting("other_pivot", translate("KinSyn", "Other pivot"), second, axis_tips),
        ]
        self._optional = [self._angle, self._ratio, self._length, *self._pivots]
        self.regions = RegionsBox()
        self._speed_and_torque = speed_and_torque = SpeedAndTorqueBox()
        regions_tip = translate("KinSyn", "Show or hide where the links and the pivots may be.")
        speed_tip = translate("KinSyn", "Show or hide the ceilings on speed, acceleration and torque.")
        self._folds: list[tuple[QtWidgets.QToolButton, str, RegionsBox | SpeedAndTorqueBox]] = [
            (expander("", regions_tip, self.regions), translate("KinSyn", "Regions"), self.regions),
            (expander("", speed_tip, speed_and_torque), translate("KinSyn", "Speed and torque"), speed_and_torque),
        ]
        self._lay_out()
        self._prefill_for([0j, 50 + 0j])  # until there is a target, assume one 50 mm wide
        self.set(self._given)
        self._crank.currentIndexChanged.connect(self._edited)
        self.regions.changed.connect(self._edited)
        self.regions.picking.connect(self.picking)
        self._speed_and_torque.changed.connect(self._edited)
        for limit in self._optional:
            limit.connect(self._edited)

    @property
    def field_titles(self) -> dict[str, str]:
        titles = {limit.box.objectName(): limit.box.text() for limit in (self._angle, self._ratio, self._length)}
        titles["fixed_pivots"] = translate("KinSyn", "Pivots")
        titles.update({**self.regions.field_titles, **self._speed_and_torque.field_titles})
        qualified = {f"limits.{name}": title for name, title in titles.items()}
        return {"limits.crank": self._crank_label.text(), **titles, **qualified}

    def get(self) -> Limits:
        self.regions.check()
        return dataclasses.replace(self._given, **self._values())

    def set(self, limits: Limits) -> None:
        self._filling, self._given = True, limits
        self._crank.setCurrentIndex(0 if limits.crank == "auto" else 1 if limits.crank else 2)
        for limit, value in ((self._angle, limits.min_transmission_angle), (self._ratio, limits.max_link_ratio)):
            limit.set(None if value is None else [value])
        self._length.set(limits.link_length)
        for limit, place in zip(self._pivots, [*(limits.fixed_pivots or ()), None, None]):
            limit.set(place)
        self._pivots[1].box.setEnabled(self._pivots[0].box.isChecked())
        self.regions.set(limits)
        self._speed_and_torque.set(limits)
        self._filling = False

    def count_changed(self) -> int:
        """Return how many limits are changed, and show in each inner heading how many of them it holds."""
        for heading, title, box in self._folds:
            count = _count_changed(box.values())
            heading.setText(f"{title} ({count})" if count else title)
        return _count_changed(self._values())

    def show_on(self, preview: LinkagePreview, form: Form, marks: Sequence[TargetMark]) -> None:
        preview.show_pivots([complex(*place) for place in self._values()["fixed_pivots"] or ()])
        self.regions.read(form.plane)
        preview.show_regions(self.regions.values())
        if marks:
            self._prefill_for([point for mark in marks for point in mark.points])

    def take_selection(self, selection: Sequence[Reference]) -> bool:
        return self.regions.take_selection(selection)

    def stop_picking(self) -> None:
        self.regions.stop_picking()

    def forget(self, deleted: FreeCAD.DocumentObject) -> None:
        self.regions.forget(deleted)

    def reread(self, plane: FreeCAD.Placement) -> bool:
        return self.regions.read(plane)

    def _prefill_for(self, points: Sequence[complex]) -> None:
        """Prefill the limits that are off with round values that suit the size and place of the target `points`."""
        xs, ys = [point.real for point in points], [point.imag for point in points]
        size = float(f"{max(max(xs) - min(xs), max(ys) - min(ys)) or 1:.1g}")
        left, below = (round(value / size * 10) * size / 10 for value in (min(xs), min(ys) - size))
        # In the order of the controls: the transmission angle, the link ratio, the link length and the two pivots.
        starts: list[list[float]] = [[30], [10], [size / 5, 4 * size], [left, below], [left + size, below]]
        self.prefill(self._optional, starts)

    def _values(self) -> dict[str, Any]:
        angle, ratio = self._angle.get(), self._ratio.get()
        # "Not needed" is None or False. A saved task keeps the one that it has, so that it stays equal to itself.
        no_crank = False if self._given.crank is False else None
        return {
            "crank": ("auto", True, no_crank)[self._crank.currentIndex()],
            "min_transmission_angle": angle and angle[0],
            "max_link_ratio": ratio and ratio[0],
            "link_length": self._length.get(),
            "fixed_pivots": tuple(filter(None, (limit.get() for limit in self._pivots))) or None,
            **self.regions.values(),
            **self._speed_and_torque.values(),
        }

    def _lay_out(self) -> None:
        grid = lay_rows(self, self._optional)
        self._crank_label = QtWidgets.QLabel(translate("KinSyn", "Full turn"))
        grid.addWidget(self._crank_label, 0, 0)
        grid.addWidget(self._crank, 0, 1, 1, 2)
        for heading, _, box in self._folds:
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2, QtCore.Qt.AlignmentFlag.AlignLeft)
            grid.addWidget(box, grid.rowCount(), 0, 1, 3)
        self.add_reset(grid, Limits())

    def _edited(self, *_: object) -> None:
        """Report a user's edit. The second ground pivot can be fixed only together with the first."""
        if self._filling:
            return
        first, second = (limit.box for limit in self._pivots)
        second.setEnabled(first.isChecked())
        second.setChecked(first.isChecked() and second.isChecked())
        self.changed.emit()


def _count_changed(values: dict[str, Any]) -> int:
    defaults = Limits()
    return sum(value != getattr(defaults, name) for name, value in values.items())
