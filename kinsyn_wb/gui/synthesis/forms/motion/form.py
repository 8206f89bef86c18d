"""The form for motion generation, in which a linkage carries a rigid body through given poses.

A pose is the x and y of the body's origin in mm, and its angle in degrees. Poses are picked as copies of a part, as
coordinate systems or as lines of a sketch, or they are typed. Each may have a weight and a tolerance zone. The user may
also prescribe the moving pivots, which are the pins on the body, or a 3R chain to carry it.
"""

from __future__ import annotations

import cmath
import math
from typing import Any, Mapping, Sequence

import FreeCAD

from .....core.errors import TaskError
from .....core.files.tables import Table
from .....core.judge.goals.path_and_motion import body_of
from .....core.results import Design
from .....core.tasks import MotionTask
from .....objects.common.placements import is_coordinate_system, same_placement
from .....objects.common.references import Reference, name_of
from .....objects.common.shapes import own_shape
from .....objects.planar.follow_target import first_pose
from .....objects.readers.poses import PoseTarget, read_poses
from ....qt import QtWidgets, named, translate
from ....shell import picked_parts
from ....shell.task_panel import TaskPanel
from ....view3d.linkage_drawing import TargetMark
from ....view3d.preview import LinkagePreview
from ....view3d.scene import Layer
from ....widgets.basic import expander, row
from ....widgets.number_table import NumberColumn, NumberTable, Values
from ....widgets.units import length_text, length_unit, number_text
from ...design_list import DesignColumn, standard_columns
from ...layouts import tight_grid
from ...limits.planar import pivot_setting
from ...mechanism_box import EVERY_MECHANISM
from ...target_form import PosesForm, SourceHints, weight_column
from . import view
from .chain_3r import Chain3RBox
from .pivot_dragging import PivotExplorer

# Smaller errors are the solver's rounding, and are shown as 0.
ROUNDING, ANGLE_ROUNDING = 1e-7, 1e-5  # as a share of a design's size, and in degrees
POSE = ("x", "y", "angle")
ZONE = ("tolerance", "angle_tolerance")


class MotionForm(PosesForm):
    """Builds a MotionTask. Picked poses are in the table too, so they can take weights and still be followed."""

    task_type = "motion"
    icon = "MotionSynthesis"
    mechanisms = EVERY_MECHANISM
    has_objectives = True

    def __init__(self, document: FreeCAD.Document) -> None:
        hints = SourceHints(
            translate("KinSyn", "Select copies of a part in their order, or a sketch with a line for each pose."),
            translate("KinSyn", "Select the poses in the 3D view or the tree. Hold Ctrl for several."),
            translate("KinSyn", "Edit the poses in a table, with weights and tolerances if you wish."),
            translate("KinSyn", "Take rows of x, y and angle from the clipboard, such as cells of a spreadsheet."),
            translate("KinSyn", "Read a CSV file of x, y and angle, and any weight, tolerance and angle tolerance."),
        )
        super().__init__(document, NumberTable(_fields(), _read_poses), hints)
        self._picked: list[Any] = []  # the poses that the references gave the table
        self._part: Layer | None = None  # drawn in the body's frame, once for all designs
        self.details = self._explorer = PivotExplorer(self)
        axis_tips = translate("KinSyn", "x at the first pose"), translate("KinSyn", "y at the first pose")
        first = translate("KinSyn", "Fix where the input holds it.")
        second = translate("KinSyn", "Fix the body's second pin too.")
        self._moving_pivots = [
            pivot_setting("input_pin", translate("KinSyn", "Input's pin"), first, axis_tips),
            pivot_setting("other_pin", translate("KinSyn", "Other pin"), second, axis_tips),
        ]
        box = QtWidgets.QWidget()
        grid = tight_grid(box, spacing=-1)
        for line, pin in enumerate(self._moving_pivots):
            pin.box.clicked.connect(self._pins_edited)
            for column, widget in enumerate((pin.box, *pin.fields)):
                grid.addWidget(widget, line, column)
                grid.setColumnStretch(column, min(column, 1))
            for field in pin.fields:
                field.valueChanged.connect(lambda _, pin=pin: self._pins_edited() if pin.box.isChecked() else None)
        tip = translate("KinSyn", "Prescribe the pins on the body. Fixed pivots are among the limits.")
        self._pins_expander = named(expander(translate("KinSyn", "Moving pivots"), tip, box), "moving_pivots")
        self.chain = Chain3RBox(self, lambda: _rows(self._table.values(finished_only=True, names=POSE), POSE))
        self.picking.connect(lambda: self.chain.stop_picking() if self._pick.isChecked() else None)
        self.layout().addLayout(row(self._pins_expander, None, self.chain.switch, self.chain.adjust_button))
        self.layout().addWidget(box)
        self.layout().addWidget(self.chain)
        self._set_pins(())
        self._refresh()

    def task(self, **common: Any) -> MotionTask | None:
        if self._problem:
            raise TaskError(self._problem)
        values = self._table.values()
        if not values["x"]:
            return None
        pins = [place for place in (pin.get() for pin in self._moving_pivots) if place] or None
        zones = _rows(values, ZONE) or None
        return MotionTask(_rows(values, POSE), values["weight"], zones, pins, chain=self.chain.chain(), **common)

    def set_task(self, task: MotionTask, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        zones = task.tolerances and [zone or (0, 0) for zone in task.tolerances]
        self._fill(task.poses, {"weight": task.weights, **dict(zip(ZONE, zip(*zones or ())))})
        self.plane = plane or FreeCAD.Placement()
        self._use_table()
        if references:
            self._picked = [tuple(pose) for pose in task.poses]
            self._read(references, plane)
            self._table.setVisible(bool(task.weights or zones))
        self._set_pins(task.moving_pivots or ())
        self.chain.set_chain(task.chain)
        self._refresh()

    def marks(self) -> list[TargetMark]:
        values = self._table.values(finished_only=True)
        marks = [] if self._problem else view.pose_marks(_rows(values, POSE), _rows(values, ZONE))
        if self._target is not None and self._target.corners:
            marks.append(TargetMark(self._target.corners, "room"))
        joints = [joint for joint in self.chain.places().ravel().tolist() if cmath.isfinite(joint)]
        return [*marks, TargetMark(joints, "room")] if joints else marks

    def attach(self, panel: TaskPanel, preview: LinkagePreview) -> None:
        self._explorer.attach(panel, preview)
        self._explorer.show_design(None)
        self.chain.attach(panel, preview)

    def task_changed(self, task: MotionTask | None) -> None:
        self._explorer.set_task(task)
        self.chain.draw()

    def show_result(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> None:
        self.chain.show_nearby(summary.get("nearby_chain"))

    def stop_picking(self) -> None:
        self.chain.stop_picking()
        super().stop_picking()

    def begin(self, selection: Sequence[Reference]) -> None:
        super().begin(picked_parts.whole_parts(self.document, selection))

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        if not self.chain.take_selection(selection):
            super().selection_changed(picked_parts.whole_parts(self.document, selection))

    def macro_fields(self, task: MotionTask, target: str) -> Mapping[str, str]:
        reread = read_poses(self.references) if self.references else None
        if reread and tuple(reread.poses) == task.poses and same_placement(reread.plane, self.plane):
            return {"poses": f"ks.read_poses({target}).poses"}
        return {}

    def field_titles(self) -> Mapping[str, str]:
        return {"moving_pivots": self._pins_expander.text()}

    def columns(self) -> list[DesignColumn]:
        return [
            DesignColumn(
                translate("KinSyn", "Error") + "\n" + length_unit()[0],
                translate("KinSyn", "The greatest distance of the body's origin from a pose. Click to sort."),
                lambda design: length_text(_errors(design)[0]),
                lambda design: _errors(design)[0],
            ),
            DesignColumn(
                translate("KinSyn", "Angle\nerror"),
                translate("KinSyn", "The greatest error in the body's angle. Click to sort."),
                lambda design: number_text(_errors(design)[1], 2) + "°",
                lambda design: _errors(design)[1],
            ),
            standard_columns()[1],  # a narrow dock has no room for the size, so `describe` gives it
        ]

    def describe(self, design: Design) -> str:
        place, angle = _errors(design)
        lengths = {"error": length_text(place), "size": length_text(design.size), "unit": length_unit()[0]}
        if place or angle:
            text = translate("KinSyn", "Size {size} {unit}; at worst {error} {unit} and {angle}° from a pose.")
        elif design.sound:
            text = translate("KinSyn", "Size {size} {unit}; it meets the poses exactly.")
        else:
            text = translate("KinSyn", "Size {size} {unit}.")
        return text.format(angle=number_text(angle), **lengths)

    def show_design(self, design: Design | None, preview: LinkagePreview) -> None:
        """Draw the picked part and the body's frame on the moving link, and prefill the moving pivots from it."""
        self._explorer.show_design(design)
        if design is None or not isinstance(design.task, MotionTask):
            return
        poses, carried = design.task.poses, preview.links[body_of(design.linkage)]
        x, y, angle = start = first_pose(design, poses)
        if self._target is not None and self._target.part is not None:
            if self._part is None:
                self._part, shape = Layer(), own_shape(self._target.part)
                shape.Placement = self._target.seat(poses[0])
                self._part.solid(shape, view.PART_COLOUR)
            carried.layer(self._part).move(complex(x, y), cmath.rect(1, math.radians(angle)))
        carried.polyline(view.arrow(poses, start), view.PART_COLOUR, 3)
        # Ticking a moving pivot then keeps it where the user sees it.
        held = [joint for joint in design.linkage.links[body_of(design.linkage)] if joint in design.linkage.pins]
        for pin, joint in zip(self._moving_pivots, held):
            if not pin.box.isChecked():
                for field, value in zip(pin.fields, design.linkage.joints[joint]):
                    field.setValue(value)

    def _read_target(self, references: Sequence[Reference], plane: FreeCAD.Placement) -> PoseTarget:
        """Read the picked poses into the table. Weights and tolerances stay if the number of poses does."""
        target = read_poses(references, plane)
        values = self._table.values(finished_only=True)
        self._picked = target.poses_like(self._picked) if plane is not None else target.poses
        self._part = None
        if _rows(values, POSE) != self._picked or plane is None:
            self._fill(self._picked, values if len(values["x"] or ()) == len(self._picked) else {})
        return target

    def _target_in_words(self) -> str:
        if is_coordinate_system(self._target.references[0][0]):
            return translate("KinSyn", "{count} poses from coordinate systems").format(count=len(self._picked))
        if self._target.part is None:
            text, name = translate("KinSyn", "{count} poses from the lines of {name}"), name_of(self.references)
        else:
            text, name = translate("KinSyn", "{count} poses from copies of {name}"), f"'{self._target.part.Label}'"
        return text.format(count=len(self._picked), name=name)

    def _table_edited(self) -> None:
        """Stop following the picked geometry if a pose was edited, but not for a weight or a tolerance."""
        values = self._table.values(finished_only=True, names=POSE)
        if self.references and _rows(values, POSE) != self._picked:
            self._leave_document()
        self._edited()

    def _refresh(self) -> None:
        super()._refresh()
        self._planes.setVisible(not self.references)
        # One more click would move the camera from under the next.
        self.holds_camera |= self._pick.isChecked() and len(self.references) > 1

    def _fill(self, poses: Sequence[Sequence[float]], extras: Mapping[str, Any]) -> None:
        self._table.set_values({**extras, **dict(zip(POSE, zip(*poses)))})

    def _set_pins(self, places: Sequence[Sequence[float]]) -> None:
        self.blockSignals(True)
        for pin, place in zip(self._moving_pivots, [*places, None, None]):
            pin.set(place)
        self._pins_edited()
        self.blockSignals(False)
        if places:
            self._pins_expander.setChecked(True)

    def _pins_edited(self, *_: object) -> None:
        """Report an edit of the moving pivots. The second can be fixed only together with the first."""
        first, second = (pin.box for pin in self._moving_pivots)
        second.setEnabled(first.isChecked())
        if not self.signalsBlocked():
            second.setChecked(first.isChecked() and second.isChecked())
        self.changed.emit()


def _errors(design: Design) -> tuple[float, float]:
    """Return the greatest error in position (mm) and in angle (degrees), with 0 in place of mere rounding."""
    place, angle = design.error["max"], design.error["angle_max"]
    return 0.0 if place <= ROUNDING * design.size else place, 0.0 if angle <= ANGLE_ROUNDING else angle


def _rows(values: Values, names: Sequence[str]) -> list[tuple[float, ...]]:
    """Turn the named columns of a table into rows. There are none if a column is absent."""
    return list(zip(*(values[name] or () for name in names)))


def _fields() -> list[NumberColumn]:
    units = translate("KinSyn", "The body's origin, in mm unless you type a unit, as in: 2 in")
    angle = translate("KinSyn", "In degrees, counter-clockwise")
    zone = translate("KinSyn", "Let the body miss each pose by up to a distance and an angle. 0 is exact.")
    switch = translate("KinSyn", "Tolerances")
    return [
        NumberColumn("x", "x (mm)", "length", units),
        NumberColumn("y", "y (mm)", "length", units),
        NumberColumn("angle", translate("KinSyn", "Angle"), "angle", angle),
        weight_column(translate("KinSyn", "Say how much each pose matters to a fit.")),
        NumberColumn(ZONE[0], "± mm", "length", zone, switch, lambda *_: 0),
        NumberColumn(ZONE[1], "± °", "angle", zone, switch, lambda *_: 0),
    ]


def _read_poses(table: Table) -> tuple[Values, Sequence[str]]:
    selection = table.poses()
    return dict(selection.values), selection.notes
