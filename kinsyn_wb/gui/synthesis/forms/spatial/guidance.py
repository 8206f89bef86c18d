"""The form for guiding a body in space: by a platform on five rods, by one rod, or by a chain from another body."""

from __future__ import annotations

from functools import partial
from typing import Any, Mapping, Sequence

import FreeCAD
import numpy as np

from .....core.errors import TaskError
from .....core.judge.spatial import PLATFORM_ANGLE
from .....core.spatial.model import XYZ
from .....core.tasks import PlatformTask, SpatialChainTask, SpatialDyadTask
from .....objects.common.children import same_placement
from .....objects.readers.path import Reference
from .....objects.readers.poses import own_shape
from .....objects.spatial.figure import BODY
from .....objects.spatial.targets import bodies_of, read_placements
from ....qt import QtWidgets, translate
from ....shell import picked_parts
from ....view3d.linkage_drawing import Mark
from ....view3d.scene import Layer
from ....view3d.spatial_preview import pose_marks
from ....widgets.basic import Switched, choices, fold, lay_rows, row
from ....widgets.chart import Chart
from ....widgets.units import QuantityBox, length_text, length_unit, number_text
from ...design_list import Column, standard_columns
from ...layouts import stack
from ...limits.spatial import SpatialLimitsBox
from ..motion.view import PART_COLOUR
from .base import SpatialForm
from .pose_source import PoseSource

CHAIN, DYAD, PLATFORM = SpatialChainTask.type, SpatialDyadTask.type, PlatformTask.type
ROUNDING = 1e-8  # of a design's size
_PRESCRIBED = {CHAIN: ("fixed", "arm", "moving", "length"), DYAD: ("fixed", "moving", "length"), PLATFORM: ("strut",)}
_LIMITS = {
    CHAIN: ("link_length", "fixed_box", "arm_box", "moving_box"),
    DYAD: ("link_length", "fixed_box", "moving_box"),
    PLATFORM: ("min_transmission_angle", "max_link_ratio", "link_length", "fixed_box", "moving_box"),
}
# The one point that each modification prescribes. A point on a body is put at the body's origin.
_PRESETS = ((), ("fixed",), ("moving",), ("arm",))


class BodiesForm(SpatialForm):
    task_type = PLATFORM
    icon = "SpatialMotion"

    def __init__(self, document: Any) -> None:
        super().__init__(document)
        self._carried: list[Reference] = []  # a saved mechanism's lone part, which rides but gives no poses
        self._tolerance = SpatialChainTask.tolerance
        self._part: tuple[Any, Any] = None, None  # a picked part, drawn once for all designs
        self.kind = choices(
            "kind",
            translate("KinSyn", "A platform guides the body by itself. A dyad or a chain is one link of a mechanism."),
            {
                PLATFORM: translate("KinSyn", "Platform: five rods and a strut"),
                DYAD: translate("KinSyn", "Dyad: one rod to the ground"),
                CHAIN: translate("KinSyn", "Chain: one rod to a turning body"),
            },
            self._edited,
        )
        self.guided, self.first = self._sources = PoseSource(document, True), PoseSource(document, False)
        self._tabs = QtWidgets.QTabBar()
        self._tabs.setObjectName("bodies")
        self._tabs.setToolTip(
            translate("KinSyn", "The first body turns about A. The rod joins its B to the second's C.")
        )
        self._tabs.addTab(translate("KinSyn", "Second body's poses"))
        self._tabs.addTab(translate("KinSyn", "First body's turns"))
        self._tabs.currentChanged.connect(self._turn_page)
        for source in self._sources:
            source.changed.connect(self._edited)
            source.refused.connect(self.refused)
        self._build_prescribed(stack(self, self.kind, self._tabs, *self._sources))
        self._misses = Chart("error_chart", translate("KinSyn", "The error at each position"), 7)
        self._history = Chart(
            "history_chart",
            translate("KinSyn", "The sum S after each sweep of the alternation. The dot is after the polish."),
            7,
        )
        self._charts = QtWidgets.QWidget()
        self._charts.setLayout(row(self._misses, self._history))
        self._charts.layout().setContentsMargins(0, 0, 0, 0)

    def task(self, **common: Any) -> Any:
        kind, poses = self.kind.currentData(), self.guided.rows()
        if not poses:
            return None
        given: dict[str, Any] = {name: self._points[name].get() for name in _PRESCRIBED[kind]}
        if kind == PLATFORM:
            return PlatformTask(poses, given["strut"] and (given["strut"][:3], given["strut"][3:]), **common)
        given["length"] = given["length"] and given["length"][0]
        if kind == DYAD:
            return SpatialDyadTask(poses, **given, **common)
        turns, method = self.first.rows(), self._method.currentData()
        if not turns:
            raise TaskError(translate("KinSyn", "Give the first body's turns too, on the second tab."))
        return SpatialChainTask(turns, poses, **given, method=method, tolerance=self._tolerance, **common)

    def set_task(self, task: Any, references: Sequence[Reference] = (), plane: Any = None) -> None:
        self.plane = self.first.plane = plane or FreeCAD.Placement()
        self._carried = list(references) if len(references) == 1 else []
        guided, first = bodies_of(task, () if self._carried else references)
        self.blockSignals(True)
        self.kind.setCurrentIndex(self.kind.findData(task.type))
        self.guided.set_rows(task.poses, guided, self.plane)
        if task.type == CHAIN:
            self.first.set_rows(task.orientations, first, self.plane)
            self._method.setCurrentIndex(self._method.findData(task.method))
            self._tolerance = task.tolerance
        for name, point in self._points.items():
            value = getattr(task, name, None)
            point.set(None if value is None else np.ravel(value).tolist())
        self._edited()
        self.blockSignals(False)

    def marks(self) -> list[Mark]:
        return pose_marks(self.guided.rows(finished_only=True))

    def limits_box(self) -> SpatialLimitsBox:
        titles = translate("KinSyn", "Ball B"), translate("KinSyn", "Body's balls")
        tip = translate("KinSyn", "A box in the body's own frame. The rows are two opposite corners.")
        self.limits = SpatialLimitsBox(PLATFORM_ANGLE, titles, tip, in_body_frame=True)
        self.limits.use_only(_LIMITS[self.task_type])
        return self.limits

    def box_poses(self) -> Mapping[str, Sequence[float]]:
        centre = self._points["fixed"].get() or (0, 0, 0)
        turns = [(*centre, *turn) for turn in self.first.rows(finished_only=True)[:1]]
        poses = {"arm_box": turns, "moving_box": self.guided.rows(finished_only=True)}
        return {name: rows[0] for name, rows in poses.items() if rows}

    def begin(self, selection: Sequence[Reference]) -> None:
        self.guided.begin(picked_parts.whole_parts(self.document, selection))
        self._refresh()

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        self._sources[self._tabs.currentIndex()].selection_changed(picked_parts.whole_parts(self.document, selection))

    def document_changed(self, deleted: Any = None) -> None:
        self._carried, self._part = [each for each in self._carried if each[0] != deleted], (None, None)
        for source in self._sources:
            source.document_changed(deleted)
        self._refresh()

    def macro_fields(self, task: Any, target: str) -> Mapping[str, str]:
        plain = self.references and self.references == self.guided.references
        if plain and same_placement(self.plane, FreeCAD.Placement()):
            if tuple(read_placements(self.references).poses) == task.poses:
                return {"poses": f"ks.read_poses({target}, spatial=True).poses"}
        return {}

    def words(self) -> Mapping[str, str]:
        return {"orientations": self._tabs.tabText(1)}

    def columns(self) -> list[Column]:
        error, angle, size = standard_columns()
        return [
            error._replace(
                tooltip=translate(
                    "KinSyn", "The rms miss of the body's origin, or of a lone rod's length. Click to sort."
                ),
                text=lambda design: length_text(_clean(design, design.error["rms"])),
                key=lambda design: _clean(design, design.error["rms"]),
            ),
            angle._replace(
                text=lambda design: "–" if design.transmission_angle is None else angle.text(design),
                key=lambda design: -(design.transmission_angle or 0),
            ),
            size._replace(tooltip=translate("KinSyn", "The longest rod or arm. Click to sort.")),
        ]

    def details(self) -> Any:
        return self._charts

    def describe(self, design: Any) -> str:
        shape, unit, worst = design.mechanism, length_unit()[0], _clean(design, design.error["max"])
        if design.task.type == PLATFORM:
            text = translate("KinSyn", "Stroke {stroke} {unit}; at worst {error} {unit} and {angle}° from a pose.")
            angle = number_text(design.error["angle_max"] if worst else 0)
            return text.format(
                stroke=length_text(np.ptp(design.inputs)), error=length_text(worst), angle=angle, unit=unit
            )
        letters = {"A": "fixed", "B": "arm", "C": "moving"}
        points = [
            f"{letter} ({'; '.join(length_text(_clean(design, value)) for value in getattr(shape, name))})"
            for letter, name in letters.items()
            if hasattr(shape, name)
        ]
        text = translate("KinSyn", "{points}, R {length} {unit}; at worst {error} {unit} off.")
        return text.format(
            points=", ".join(points), length=length_text(shape.length), error=length_text(worst), unit=unit
        )

    def show_design(self, design: Any, preview: Any) -> None:
        self._misses.plot(design and partial(_plot_misses, design))
        self._history.plot(partial(_plot_history, design) if design and len(design.history) > 1 else None)
        if design is None:
            return
        if self.guided.part is not None and BODY in preview.links:
            if self._part[0] != self.guided.part:
                self._part = self.guided.part, Layer()
                self._part[1].solid(own_shape(self.guided.part), PART_COLOUR)
            preview.links[BODY].layer(self._part[1])
        # Ticking a point then keeps it where the user sees it.
        for name in _PRESCRIBED[design.task.type]:
            value, point = getattr(design.mechanism, name), self._points[name]
            if not point.box.isChecked():
                for field, number in zip(
                    point.fields, value.fixed + value.moving if name == "strut" else np.ravel(value)
                ):
                    field.setValue(round(float(number), 9))

    def _build_prescribed(self, layout: Any) -> None:
        rows = (
            ("fixed", translate("KinSyn", "A, fixed"), translate("KinSyn", "Prescribe the fixed ball."), XYZ),
            (
                "arm",
                translate("KinSyn", "B, first"),
                translate("KinSyn", "Prescribe the first body's ball, in its frame."),
                XYZ,
            ),
            (
                "moving",
                translate("KinSyn", "C, guided"),
                translate("KinSyn", "Prescribe the guided body's ball, in its frame."),
                XYZ,
            ),
            (
                "length",
                translate("KinSyn", "R, the rod's length"),
                translate("KinSyn", "Prescribe the rod's length."),
                ("R",),
            ),
            (
                "strut",
                translate("KinSyn", "Strut"),
                translate("KinSyn", "Its fixed end, and below that its end in the body's frame."),
                XYZ * 2,
            ),
        )
        self._points = {
            name: Switched(
                name, text, tip, [QuantityBox(f"{name}_{n}", "length", axis) for n, axis in enumerate(axes, 1)]
            )
            for name, text, tip, axes in rows
        }
        for point in self._points.values():
            point.connect(self._edited)
        presets = (
            translate("KinSyn", "All free"),
            translate("KinSyn", "1: A given"),
            translate("KinSyn", "2: C at the origin"),
            translate("KinSyn", "3: B at the origin"),
        )
        tip = translate("KinSyn", "The method's three modifications. Any other points may be ticked as well.")
        self._preset = choices("preset", tip, dict(enumerate(presets)), self._use_preset)
        tip = translate(
            "KinSyn", "Polish many starts on the true error, or run the plain alternating sphere fits once."
        )
        methods = {"polished": translate("KinSyn", "Polished"), "alternation": translate("KinSyn", "Alternation only")}
        self._method = choices("method", tip, methods, self._edited)
        box = QtWidgets.QWidget()
        grid = lay_rows(box, list(self._points.values()), 3)
        grid.addWidget(self._preset, 0, 0, 1, 2)
        grid.addWidget(self._method, 0, 2, 1, 2)
        self._fold = fold("", translate("KinSyn", "Prescribe a part of the answer."), box)
        self._fold.setObjectName("prescribed")
        layout.addLayout(row(self._fold, None))
        layout.addWidget(box)

    def _use_preset(self) -> None:
        wanted = _PRESETS[self._preset.currentIndex()]
        self.blockSignals(True)
        for name in _PRESCRIBED[CHAIN]:
            self._points[name].set((() if name == "fixed" else (0, 0, 0)) if name in wanted else None)
        self.blockSignals(False)
        self._edited()

    def _turn_page(self, page: int) -> None:
        """What is selected was picked for the other body."""
        self._sources[1 - page].stop_picking()
        self._refresh()

    def _edited(self) -> None:
        self._refresh()
        self.changed.emit()

    def _refresh(self) -> None:
        kind = self.kind.currentData()
        if kind != CHAIN:
            self._tabs.setCurrentIndex(0)
        for widget in (self._tabs, self._preset, self._method):
            widget.setVisible(kind == CHAIN)
        for page, source in enumerate(self._sources):
            source.setVisible(page == self._tabs.currentIndex())
        for name, point in self._points.items():
            point.show(name in _PRESCRIBED[kind])
        ticked = tuple(name for name in _PRESCRIBED[kind] if self._points[name].box.isChecked())
        moved = any(any(self._points[name].get() or ()) for name in ("arm", "moving"))
        self._preset.setCurrentIndex(_PRESETS.index(ticked) if ticked in _PRESETS and not moved else -1)
        self._fold.setText(translate("KinSyn", "Prescribed") + f" ({len(ticked)})" * bool(ticked))
        self.limits.use_only(_LIMITS[kind])
        first = self.first.references if kind == CHAIN and self.guided.references else []
        self.references = [*self.guided.references, *first] or self._carried
        self.notes = [*self.guided.notes, *(self.first.notes if kind == CHAIN else ())]
        self.holds_view = any(source.holds_view for source in self._sources)


def _clean(design: Any, length: Any) -> Any:
    """With rounding as none."""
    return length * (abs(length) > ROUNDING * design.size)


def _plot_misses(design: Any, axes: Any) -> None:
    unit, factor = length_unit()
    misses = _clean(design, np.array(design.misses)) / factor
    axes.plot(np.arange(len(misses)) + 1, misses, ":o" if len(misses) <= 40 else "-", markersize=4)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set_xlabel(translate("KinSyn", "Position"))
    axes.set_ylabel(translate("KinSyn", "Error ({unit})").format(unit=unit))


def _plot_history(design: Any, axes: Any) -> None:
    """The polish is one more step, unless the alternation was all."""
    history, last = design.history, len(design.history) - 1
    floor = 1e-32 * max(history) or 1e-300
    axes.xaxis.get_major_locator().set_params(integer=True, nbins=3)
    axes.semilogy(np.maximum(history, floor))
    if getattr(design.task, "method", "") != "alternation":
        axes.semilogy([last, last + 1], np.maximum([history[-1], design.error["S"]], floor), ":o", markevery=[1], ms=4)
    axes.set_xlabel(translate("KinSyn", "Iteration"))
    axes.set_ylabel("S (mm⁴)")
