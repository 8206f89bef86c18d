"""The form for guiding a body through poses in space with ball-jointed rods. It serves three types of task.

A platform holds the body on five rods, and a strut of changing length drives it. A dyad is one rod of length R, from
the fixed ball A to the ball C on the guided body. In a chain, a first body turns about A through given orientations,
and the rod joins its ball B to C. The user may prescribe A, B, C, R or the strut.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import FreeCAD
import numpy as np

from .....core.errors import TaskError
from .....core.judge.spatial import PLATFORM_ANGLE
from .....core.spatial.designs import SpatialDesign
from .....core.spatial.model import XYZ
from .....core.tasks import PlatformTask, SpatialChainTask, SpatialDyadTask
from .....objects.common.placements import same_placement
from .....objects.common.references import Reference
from .....objects.common.shapes import own_shape
from .....objects.spatial.model import BODY
from .....objects.spatial.targets import bodies_of, read_placements
from ....qt import QtWidgets, named, translate
from ....shell import picked_parts
from ....view3d.linkage_drawing import TargetMark
from ....view3d.scene import Layer
from ....view3d.spatial_preview import SpatialPreview, pose_marks
from ....widgets.basic import OptionalSetting, choices, expander, lay_rows, row
from ....widgets.chart import Chart
from ....widgets.units import QuantityBox, length_text, length_unit, number_text
from ...design_list import DesignColumn, standard_columns
from ...layouts import stack
from ...limits.spatial import SpatialLimitsBox
from ..motion.view import PART_COLOUR
from .base import SpatialForm
from .pose_source import PoseSource

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CHAIN, DYAD, PLATFORM = SpatialChainTask.type, SpatialDyadTask.type, PlatformTask.type
ROUNDING = 1e-8  # of a design's size; a smaller length is the solver's rounding, and is shown as 0
# By type of task, the dimensions that the user may prescribe.
_PRESCRIBED = {CHAIN: ("fixed", "arm", "moving", "length"), DYAD: ("fixed", "moving", "length"), PLATFORM: ("strut",)}
_LIMITS = {  # by type of task, the limits that apply
    CHAIN: ("link_length", "fixed_box", "arm_box", "moving_box"),
    DYAD: ("link_length", "fixed_box", "moving_box"),
    PLATFORM: ("min_transmission_angle", "max_link_ratio", "link_length", "fixed_box", "moving_box"),
}
# The point that each entry of the box of presets prescribes. A point on a body is put at the body's origin.
_PRESETS = ((), ("fixed",), ("moving",), ("arm",))


class SpatialGuidanceForm(SpatialForm):
    """Builds a PlatformTask, a SpatialDyadTask or a SpatialChainTask, as the drop-down list `kind` says.

    `guided` supplies the guided body's poses, and `first` the orientations of a chain's first body.
    """

    task_type = PLATFORM
    icon = "SpatialMotion"

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self._carried: list[Reference] = []  # a saved mechanism's one part, which it carries but reads no poses from
        self._tolerance = SpatialChainTask.tolerance
        self._part: tuple[Any, Any] = None, None  # a picked part, drawn once for all designs
        kinds = {
            PLATFORM: translate("KinSyn", "Platform: five rods and a strut"),
            DYAD: translate("KinSyn", "Dyad: one rod to the ground"),
            CHAIN: translate("KinSyn", "Chain: one rod to a turning body"),
        }
        tip = translate("KinSyn", "A platform guides the body by itself. A dyad or a chain is one link of a mechanism.")
        self.kind = choices("kind", tip, kinds, self._edited)
        self.guided, self.first = self._sources = PoseSource(document, True), PoseSource(document, False)
        tip = translate("KinSyn", "The first body turns about A. The rod joins its B to the second's C.")
        self._tabs = named(QtWidgets.QTabBar(), "bodies", tip)
        self._tabs.addTab(translate("KinSyn", "Second body's poses"))
        self._tabs.addTab(translate("KinSyn", "First body's turns"))
        self._tabs.currentChanged.connect(self._tab_changed)
        for source in self._sources:
            source.changed.connect(self._edited)
            source.refused.connect(self.refused)
        self._build_prescribed(stack(self, self.kind, self._tabs, *self._sources))
        self._error_chart = Chart("error_chart", translate("KinSyn", "The error at each position"), 7)
        tip = translate("KinSyn", "The sum S after each sweep of the alternation. The dot is after the polish.")
        self._history_chart = Chart("history_chart", tip, 7)
        self.details = self._charts = QtWidgets.QWidget()
        self._charts.setLayout(row(self._error_chart, self._history_chart))
        self._charts.layout().setContentsMargins(0, 0, 0, 0)

    def task(self, **common: Any) -> PlatformTask | SpatialDyadTask | SpatialChainTask | None:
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

    def set_task(self, task: Any, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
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

    def marks(self) -> list[TargetMark]:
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

    def document_changed(self, deleted: FreeCAD.DocumentObject | None = None) -> None:
        self._carried, self._part = [pick for pick in self._carried if pick[0] != deleted], (None, None)
        for source in self._sources:
            source.document_changed(deleted)
        self._refresh()

    def macro_fields(self, task: Any, target: str) -> Mapping[str, str]:
        plain = self.references and self.references == self.guided.references
        if plain and same_placement(self.plane, FreeCAD.Placement()):
            if tuple(read_placements(self.references).poses) == task.poses:
                return {"poses": f"ks.read_poses({target}, spatial=True).poses"}
        return {}

    def field_titles(self) -> Mapping[str, str]:
        return {"orientations": self._tabs.tabText(1)}

    def columns(self) -> list[DesignColumn]:
        error, angle, size = standard_columns()
        tip = translate("KinSyn", "The rms miss of the body's origin, or of a lone rod's length. Click to sort.")
        return [
            error._replace(
                tooltip=tip,
                text=lambda design: length_text(_zero_if_rounding(design, design.error["rms"])),
                key=lambda design: _zero_if_rounding(design, design.error["rms"]),
            ),
            angle._replace(
                text=lambda design: "–" if design.transmission_angle is None else angle.text(design),
                key=lambda design: -(design.transmission_angle or 0),
            ),
            size._replace(tooltip=translate("KinSyn", "The longest rod or arm. Click to sort.")),
        ]

    def describe(self, design: Any) -> str:
        shape, worst = design.mechanism, _zero_if_rounding(design, design.error["max"])
        lengths = {"error": length_text(worst), "unit": length_unit()[0]}
        if design.task.type == PLATFORM:
            text = translate("KinSyn", "Stroke {stroke} {unit}; at worst {error} {unit} and {angle}° from a pose.")
            angle = number_text(design.error["angle_max"] if worst else 0)
            return text.format(stroke=length_text(np.ptp(design.inputs)), angle=angle, **lengths)
        letters = {"A": "fixed", "B": "arm", "C": "moving"}
        points = [
            f"{letter} ({'; '.join(length_text(_zero_if_rounding(design, value)) for value in getattr(shape, name))})"
            for letter, name in letters.items()
            if hasattr(shape, name)
        ]
        text = translate("KinSyn", "{points}, R {length} {unit}; at worst {error} {unit} off.")
        return text.format(points=", ".join(points), length=length_text(shape.length), **lengths)

    def show_design(self, design: SpatialDesign | None, preview: SpatialPreview) -> None:
        self._error_chart.plot(partial(_plot_errors, design) if design else None)
        self._history_chart.plot(partial(_plot_history, design) if design and len(design.history) > 1 else None)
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
                numbers = value.fixed + value.moving if name == "strut" else np.ravel(value)
                for field, number in zip(point.fields, numbers):
                    field.setValue(round(float(number), 9))

    def _build_prescribed(self, layout: QtWidgets.QVBoxLayout) -> None:
        """Add the folded box in which points are prescribed, with a chain's presets and its choice of method."""
        arm = translate("KinSyn", "Prescribe the first body's ball, in its frame.")
        moving = translate("KinSyn", "Prescribe the guided body's ball, in its frame.")
        length = translate("KinSyn", "Prescribe the rod's length.")
        strut = translate("KinSyn", "Its fixed end, and below that its end in the body's frame.")
        self._points: dict[str, OptionalSetting] = {}
        for name, title, tip, axes in (
            ("fixed", translate("KinSyn", "A, fixed"), translate("KinSyn", "Prescribe the fixed ball."), XYZ),
            ("arm", translate("KinSyn", "B, first"), arm, XYZ),
            ("moving", translate("KinSyn", "C, guided"), moving, XYZ),
            ("length", translate("KinSyn", "R, the rod's length"), length, ("R",)),
            ("strut", translate("KinSyn", "Strut"), strut, (*XYZ, *XYZ)),
        ):
            boxes = [QuantityBox(f"{name}_{number}", "length", axis) for number, axis in enumerate(axes, 1)]
            self._points[name] = OptionalSetting(name, title, tip, boxes)
            self._points[name].connect(self._edited)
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
        self._expander = named(expander("", translate("KinSyn", "Prescribe a part of the answer."), box), "prescribed")
        layout.addLayout(row(self._expander, None))
        layout.addWidget(box)

    def _use_preset(self) -> None:
        wanted = _PRESETS[self._preset.currentIndex()]
        self.blockSignals(True)
        for name in _PRESCRIBED[CHAIN]:
            self._points[name].set((() if name == "fixed" else (0, 0, 0)) if name in wanted else None)
        self.blockSignals(False)
        self._edited()

    def _tab_changed(self, page: int) -> None:
        """Stop picking for the body whose tab was left, since what is selected was picked for it."""
        self._sources[1 - page].stop_picking()
        self._refresh()

    def _edited(self) -> None:
        self._refresh()
        self.changed.emit()

    def _refresh(self) -> None:
        """Show the controls that this type of task has, and gather the references and notes of both bodies."""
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
        self._expander.setText(translate("KinSyn", "Prescribed") + (f" ({len(ticked)})" if ticked else ""))
        self.limits.use_only(_LIMITS[kind])
        first = self.first.references if kind == CHAIN and self.guided.references else []
        self.references = [*self.guided.references, *first] or self._carried
        self.notes = [*self.guided.notes, *(self.first.notes if kind == CHAIN else ())]
        self.holds_camera = any(source.holds_camera for source in self._sources)


def _zero_if_rounding(design: SpatialDesign, length: float) -> float:
    """Return a length in mm, or 0 if it is only the solver's rounding."""
    return 0.0 if abs(length) <= ROUNDING * design.size else length


def _plot_errors(design: SpatialDesign, axes: Axes) -> None:
    """Plot the design's error at each pose."""
    unit, factor = length_unit()
    misses = [_zero_if_rounding(design, miss) / factor for miss in design.misses]
    # Many dots would run together, so they give way to a line.
    axes.plot(np.arange(len(misses)) + 1, misses, ":o" if len(misses) <= 40 else "-", markersize=4)
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.set_xlabel(translate("KinSyn", "Position"))
    axes.set_ylabel(translate("KinSyn", "Error ({unit})").format(unit=unit))


def _plot_history(design: SpatialDesign, axes: Axes) -> None:
    """Plot the sum of squares S after each sweep of the alternating sphere fits, and after any final polish."""
    history, last = design.history, len(design.history) - 1
    floor = 1e-32 * max(history) or 1e-300  # the square of a float's precision; a logarithmic axis cannot show 0
    axes.xaxis.get_major_locator().set_params(integer=True, nbins=3)
    axes.semilogy(np.maximum(history, floor))
    if getattr(design.task, "method", "") != "alternation":
        axes.semilogy([last, last + 1], np.maximum([history[-1], design.error["S"]], floor), ":o", markevery=[1], ms=4)
    axes.set_xlabel(translate("KinSyn", "Iteration"))
    axes.set_ylabel("S (mm⁴)")
