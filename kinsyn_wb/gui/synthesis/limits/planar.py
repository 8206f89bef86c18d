"""The controls for a task's Limits."""

from __future__ import annotations

import dataclasses
from typing import Any, Sequence

from ....core.tasks import Limits
from ....objects.readers.path import Reference
from ...qt import QtCore, QtWidgets, translate
from ...view3d.linkage_drawing import Mark
from ...widgets.basic import Switched, button, fold, lay_rows
from ...widgets.units import QuantityBox
from .regions import RegionsBox
from .speed_and_torque import CeilingsBox


class BaseLimitsBox(QtWidgets.QWidget):
    """Every limit of a task, each with a switch. Emits `changed` for the user's edits only.

    One that reads limits from the document emits `picking` when it starts to take the selection.
    """

    changed = QtCore.Signal()
    picking = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self._setting = False

    @property
    def words(self) -> dict[str, str]:
        """What the controls call the fields that messages name."""
        raise NotImplementedError

    def get(self) -> Any:
        """TaskError if the limits contradict each other, or cannot be read."""
        raise NotImplementedError

    def set(self, limits: Any) -> None:
        raise NotImplementedError

    def count_changed(self) -> int:
        """How many limits are not at their defaults."""
        raise NotImplementedError

    def show_on(self, preview: Any, form: Any, marks: Sequence[Mark]) -> None:
        """Draw the limits with the form's target, and suit those that are off to its `marks`."""

    def take(self, selection: Sequence[Reference]) -> bool:
        """Whether the selection was for a limit."""
        return False

    def stop_picking(self) -> None:
        """The selection is now for the target."""

    def forget(self, deleted: Any) -> None:
        """This object is about to go."""

    def reread(self, plane: Any) -> bool:
        """Whether a recompute has changed a limit."""
        return False

    def offer(self, rows: Sequence[Switched], starts: Sequence[Sequence[float]]) -> None:
        """Fill the limits that are off, so that ticking one is a fair start."""
        self._setting = True
        for limit, values in zip(rows, starts):
            if not limit.box.isChecked():
                for field, value in zip(limit.fields, values):
                    field.setValue(value)
        self._setting = False

    def add_reset(self, grid: Any, defaults: Any) -> None:
        def reset() -> None:
            self.set(defaults)
            self.changed.emit()

        tip = translate("KinSyn", "Go back to the limits that give a buildable mechanism.")
        made = button(translate("KinSyn", "Defaults"), tip, reset)
        grid.addWidget(made, grid.rowCount(), grid.columnCount() - 1, QtCore.Qt.AlignmentFlag.AlignRight)

    def _edited(self, *_: Any) -> None:
        if not self._setting:
            self.changed.emit()


def common_limits() -> list[Switched]:
    """The transmission angle, the link ratio and the link length."""
    return [
        Switched(
            "min_transmission_angle",
            translate("KinSyn", "Min. transmission angle"),
            translate("KinSyn", "A linkage runs best near 90° and jams near 0°. Designs below this are left out."),
            [QuantityBox("angle", "angle", translate("KinSyn", "The least transmission angle"), 0, 89.9)],
        ),
        Switched(
            "max_link_ratio",
            translate("KinSyn", "Max. link ratio"),
            translate("KinSyn", "The longest bar or tracer arm over the shortest bar, the ground included."),
            [QuantityBox("ratio", "number", translate("KinSyn", "The greatest ratio of lengths"), 1, 10_000)],
        ),
        Switched(
            "link_length",
            translate("KinSyn", "Link length"),
            translate("KinSyn", "The shortest and the longest that any bar may be, the ground included."),
            [
                QuantityBox("shortest", "length", translate("KinSyn", "The shortest bar"), 0),
                QuantityBox("longest", "length", translate("KinSyn", "The longest bar"), 0),
            ],
        ),
    ]


class LimitsBox(BaseLimitsBox):
    """Those of planar linkages."""

    def __init__(self) -> None:
        super().__init__()
        self._given = Limits()
        self._crank = QtWidgets.QComboBox()
        self._crank.setObjectName("crank")
        self._crank.setToolTip(translate("KinSyn", "Whether a motor can drive the input round and round."))
        self._crank.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self._crank.addItems(
            [
                translate("KinSyn", "If the target is closed"),
                translate("KinSyn", "Always"),
                translate("KinSyn", "Not needed"),
            ]
        )
        self._angle, self._ratio, self._length = common_limits()
        x, y = translate("KinSyn", "x in the target's plane"), translate("KinSyn", "y in the target's plane")
        self._pivots = [
            Switched(
                name, text, tooltip, [QuantityBox(name + "_x", "length", x), QuantityBox(name + "_y", "length", y)]
            )
            for name, text, tooltip in (
                ("input_pivot", translate("KinSyn", "Input pivot"), translate("KinSyn", "Fix where the input turns.")),
                (
                    "other_pivot",
                    translate("KinSyn", "Other pivot"),
                    translate("KinSyn", "Fix the second ground pivot too. The input pivot must be fixed first."),
                ),
            )
        ]
        self._switched = [self._angle, self._ratio, self._length, *self._pivots]
        self.regions, self._ceilings = RegionsBox(), CeilingsBox()
        self._folds = [
            (fold("", tooltip, box), title, box)
            for box, title, tooltip in (
                (
                    self.regions,
                    translate("KinSyn", "Regions"),
                    translate("KinSyn", "Show or hide where the links and the pivots may be."),
                ),
                (
                    self._ceilings,
                    translate("KinSyn", "Speed and torque"),
                    translate("KinSyn", "Show or hide the ceilings on speed, acceleration and torque."),
                ),
            )
        ]
        self._lay_out()
        self.suggest([0j, 50 + 0j])
        self.set(self._given)
        self._crank.currentIndexChanged.connect(self._edited)
        self.regions.changed.connect(self._edited)
        self.regions.picking.connect(self.picking)
        self._ceilings.changed.connect(self._edited)
        for limit in self._switched:
            limit.box.toggled.connect(self._edited)
            for field in limit.fields:
                field.valueChanged.connect(self._edited)

    @property
    def words(self) -> dict[str, str]:
        words = {limit.box.objectName(): limit.box.text() for limit in (self._angle, self._ratio, self._length)}
        words["fixed_pivots"] = translate("KinSyn", "Pivots")
        words.update({**self.regions.words, **self._ceilings.words})
        return {"limits.crank": self._crank_label.text(), **words, **{"limits." + k: v for k, v in words.items()}}

    def get(self) -> Limits:
        self.regions.check()
        return dataclasses.replace(self._given, **self._values())

    def set(self, limits: Limits) -> None:
        self._setting, self._given = True, limits
        self._crank.setCurrentIndex(0 if limits.crank == "auto" else 1 if limits.crank else 2)
        for limit, value in ((self._angle, limits.min_transmission_angle), (self._ratio, limits.max_link_ratio)):
            limit.set(None if value is None else [value])
        self._length.set(limits.link_length)
        for limit, place in zip(self._pivots, [*(limits.fixed_pivots or ()), None, None]):
            limit.set(place)
        self._pivots[1].box.setEnabled(self._pivots[0].box.isChecked())
        self.regions.set(limits)
        self._ceilings.set(limits)
        self._setting = False

    def count_changed(self) -> int:
        """Each inner heading shows its share, which it may be hiding."""
        for heading, title, box in self._folds:
            count = _count_changed(box.values())
            heading.setText(f"{title} ({count})" if count else title)
        return _count_changed(self._values())

    def show_on(self, preview: Any, form: Any, marks: Sequence[Mark]) -> None:
        preview.show_pivots(self.pivots())
        self.regions.read(form.plane)
        preview.show_regions(self.regions.values())
        if marks:
            self.suggest([point for mark in marks for point in mark.points])

    def take(self, selection: Sequence[Reference]) -> bool:
        return self.regions.take(selection)

    def stop_picking(self) -> None:
        self.regions.stop_picking()

    def forget(self, deleted: Any) -> None:
        self.regions.forget(deleted)

    def reread(self, plane: Any) -> bool:
        return self.regions.read(plane)

    def pivots(self) -> list[complex]:
        return [complex(*place) for place in self._values()["fixed_pivots"] or ()]

    def suggest(self, points: Sequence[complex]) -> None:
        """Fill the limits that are off with values to suit a target, so that ticking one is a fair start."""
        xs, ys = [point.real for point in points], [point.imag for point in points]
        size = float(f"{max(max(xs) - min(xs), max(ys) - min(ys)) or 1:.1g}")
        left, below = (round(value / size * 10) * size / 10 for value in (min(xs), min(ys) - size))
        starts: list[list[float]] = [[30], [10], [size / 5, 4 * size], [left, below], [left + size, below]]
        self.offer(self._switched, starts)

    def _values(self) -> dict[str, Any]:
        angle, ratio = self._angle.get(), self._ratio.get()
        return {
            "crank": ("auto", True, self._given.crank if not self._given.crank else None)[self._crank.currentIndex()],
            "min_transmission_angle": angle and angle[0],
            "max_link_ratio": ratio and ratio[0],
            "link_length": self._length.get(),
            "fixed_pivots": tuple(filter(None, (limit.get() for limit in self._pivots))) or None,
            **self.regions.values(),
            **self._ceilings.values(),
        }

    def _lay_out(self) -> None:
        grid = lay_rows(self, self._switched)
        self._crank_label = QtWidgets.QLabel(translate("KinSyn", "Full turn"))
        grid.addWidget(self._crank_label, 0, 0)
        grid.addWidget(self._crank, 0, 1, 1, 2)
        for heading, _, box in self._folds:
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2, QtCore.Qt.AlignmentFlag.AlignLeft)
            grid.addWidget(box, grid.rowCount(), 0, 1, 3)
        self.add_reset(grid, Limits())

    def _edited(self, *_: Any) -> None:
        if self._setting:
            return
        first, second = (limit.box for limit in self._pivots)
        second.setEnabled(first.isChecked())
        second.setChecked(first.isChecked() and second.isChecked())
        self.changed.emit()


def _count_changed(values: dict[str, Any]) -> int:
    defaults = Limits()
    return sum(value != getattr(defaults, name) for name, value in values.items())
