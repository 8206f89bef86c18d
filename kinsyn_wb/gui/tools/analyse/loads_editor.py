"""The editor of a linkage's loads: density, gravity, and a row for each force, torque, spring or mass.

It turns a `Loads` into widgets and back. Forces are in N, torques in N·mm, masses in kg and the speed in rpm.
"""

from __future__ import annotations

import cmath
import math
from functools import partial
from typing import Any, NamedTuple, Sequence

from ....core.analysis.loads import STANDARD_GRAVITY, Loads
from ....core.analysis.velocities import usual_output
from ....core.errors import TaskError
from ....core.linkage.model import GROUND, Linkage
from ...qt import QtCore, QtWidgets, named, translate
from ...widgets.basic import button
from ...widgets.units import FAR, QuantityBox
from ..controls import choice_box, fill_box, number_box, side_by_side, signals_blocked


class LoadField(NamedTuple):
    """One value in the row of a load. `kind` is "joint" or "link" for a choice, and otherwise a QuantityBox's kind."""

    caption: str
    tooltip: str
    kind: str = "number"
    least: float = -FAR


def _fields() -> dict[str, list[LoadField]]:
    """Return the fields of each kind of load, in the order of its row."""
    end = translate("KinSyn", "A joint that holds one end of the spring")
    free = translate("KinSyn", "The spring's length with no force")
    centre = translate("KinSyn", "The centre of mass, from the link's first joint, with x towards its second")
    return {
        "force": [
            LoadField(translate("KinSyn", "Force at"), translate("KinSyn", "The joint that is pushed"), "joint"),
            LoadField("x, N", translate("KinSyn", "The force along the x axis of the linkage's plane")),
            LoadField("y, N", translate("KinSyn", "The force along the y axis of the linkage's plane")),
        ],
        "torque": [
            LoadField(translate("KinSyn", "Torque on"), translate("KinSyn", "The link that is twisted"), "link"),
            LoadField("N·mm", translate("KinSyn", "The torque, counter-clockwise")),
        ],
        "spring": [
            LoadField(translate("KinSyn", "Spring"), end, "joint"),
            LoadField(translate("KinSyn", "to"), end, "joint"),
            LoadField("N/mm", translate("KinSyn", "The spring's stiffness"), least=0),
            LoadField(translate("KinSyn", "Free"), free, "length", 0),
        ],
        "mass": [
            LoadField(translate("KinSyn", "Mass of"), translate("KinSyn", "This replaces its solid's mass"), "link"),
            LoadField("kg", translate("KinSyn", "The link's whole mass"), least=0),
            LoadField("x, mm", centre),
            LoadField("y, mm", centre),
            LoadField("kg·mm²", translate("KinSyn", "The moment of inertia about the centre of mass"), least=0),
        ],
    }


class LoadRow(QtWidgets.QWidget):
    """The row of one load, with a caption over each of its values and a button that removes it."""

    def __init__(self, editor: LoadsEditor, kind: str, values: Sequence[str | float]) -> None:
        super().__init__()
        self.kind, self._fields, self._boxes = kind, _fields()[kind], []
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(3)
        for column, (field, value) in enumerate(zip(self._fields, values)):
            if isinstance(value, str):
                box = choice_box(f"{kind}{column}", field.tooltip)
                box.addItem(value)
                box.currentIndexChanged.connect(editor.report_change)
            else:
                box = number_box(f"{kind}{column}", field.kind, field.tooltip, field.least)
                box.setButtonSymbols(QtWidgets.QAbstractSpinBox.ButtonSymbols.NoButtons)
                box.setValue(value)
                box.valueChanged.connect(editor.report_change)
            grid.addWidget(QtWidgets.QLabel(field.caption), 0, column)
            grid.addWidget(box, 1, column)
            grid.setColumnStretch(column, 3 if field.kind == "link" else 2)
            self._boxes.append(box)
        remove = button("×", translate("KinSyn", "Remove this load"), partial(editor.remove, self))
        grid.addWidget(named(remove, f"remove_{kind}"), 1, len(values))

    def values(self) -> list[Any]:
        return [box.value() if isinstance(box, QuantityBox) else box.currentText() for box in self._boxes]

    def list_names(self, linkage: Linkage) -> None:
        """List the linkage's joints or links in the row's choices.

        A name that the linkage no longer has stays chosen, so that the load does not move elsewhere unnoticed.
        """
        names = {"joint": list(linkage.joints), "link": [link for link in linkage.links if link != GROUND]}
        for field, box, value in zip(self._fields, self._boxes, self.values()):
            if field.kind in names:
                listed = dict.fromkeys([*names[field.kind], value])
                fill_box(box, zip(listed, listed), value)


class LoadsEditor(QtWidgets.QWidget):
    """Edits all the loads of a linkage, and emits `changed` after each edit.

    The box `speed` is not in its layout, because the panel shows that box even while the loads are folded away.
    """

    changed = QtCore.Signal()

    def __init__(self, linkage: Linkage) -> None:
        super().__init__()
        self._linkage = linkage
        self._rows: list[LoadRow] = []
        self._gravity_magnitude = STANDARD_GRAVITY
        self.solids: Any = {}  # the masses that a new row starts from
        tip = translate("KinSyn", "The input's steady speed in rpm, counter-clockwise. 0 gives the static forces.")
        self.speed = number_box("rpm", "number", tip)
        tip = translate(
            "KinSyn", "Of the solids, in kg/m³: steel 7850, aluminium 2700, PLA 1240. 0 makes them weightless."
        )
        self._density = number_box("density", "number", tip, 0)
        tip = translate("KinSyn", "Let the links' weight act in the linkage's plane")
        self._gravity = named(QtWidgets.QCheckBox(translate("KinSyn", "Gravity towards")), "gravity", tip)
        self._down = number_box("down", "angle", translate("KinSyn", "Which way is down, from the plane's x axis"))
        self._gravity.toggled.connect(self.report_change)
        for box in (self.speed, self._density, self._down):
            box.valueChanged.connect(self.report_change)

        adders = {
            "force": (translate("KinSyn", "+ Force"), translate("KinSyn", "Add a steady force at a joint")),
            "torque": (translate("KinSyn", "+ Torque"), translate("KinSyn", "Add a steady torque on a link")),
            "spring": (translate("KinSyn", "+ Spring"), translate("KinSyn", "Add a spring between two joints")),
            "mass": (translate("KinSyn", "+ Mass"), translate("KinSyn", "Give a link another mass than its solid's")),
        }
        self._list = QtWidgets.QVBoxLayout()
        buttons = side_by_side(*(button(*words, partial(self._add_new, kind)) for kind, words in adders.items()))
        buttons.addStretch()
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(QtWidgets.QLabel(translate("KinSyn", "Density, kg/m³")), 0, 0)
        grid.addWidget(self._density, 0, 1)
        grid.addWidget(self._gravity, 1, 0)
        grid.addWidget(self._down, 1, 1)
        grid.addLayout(self._list, 2, 0, 1, 2)
        grid.addLayout(buttons, 3, 0, 1, 2)
        grid.setColumnStretch(1, 1)

    def report_change(self, *_: object) -> None:
        self._down.setEnabled(self._gravity.isChecked())
        self.changed.emit()

    def set_linkage(self, linkage: Linkage) -> None:
        if (linkage.links, list(linkage.joints)) != (self._linkage.links, list(self._linkage.joints)):
            for row in self._rows:
                row.list_names(linkage)
        self._linkage = linkage

    def set_loads(self, loads: Loads) -> None:
        """Replace all the rows and values by those of `loads`, without emitting `changed`."""
        gravity = complex(*loads.gravity)
        self._gravity_magnitude = abs(gravity) or STANDARD_GRAVITY
        with signals_blocked(self):
            for row in list(self._rows):
                self.remove(row)
            self.speed.setValue(loads.speed)
            self._density.setValue(loads.density)
            self._gravity.setChecked(bool(gravity))
            self._down.setValue(math.degrees(cmath.phase(gravity or -1j)))
            for joint, force in loads.forces.items():
                self._add("force", [joint, *force])
            for torque in loads.torques.items():
                self._add("torque", torque)
            for spring in loads.springs:
                self._add("spring", spring)
            for link, (mass, centre, inertia) in loads.masses.items():
                self._add("mass", [link, mass, *centre, inertia])

    def loads(self) -> Loads:
        """Return the loads that the editor shows. Forces at one joint add up, as do torques on one link.

        Raises TaskError for a spring with both ends at one joint, or for a link with two masses.
        """
        forces: dict[str, Any] = {}
        torques: dict[str, float] = {}
        masses: dict[str, Any] = {}
        springs: Any = []
        for row in self._rows:
            name, *rest = row.values()
            if row.kind == "force":
                forces[name] = [old + new for old, new in zip(forces.get(name, (0, 0)), rest)]
            elif row.kind == "torque":
                torques[name] = torques.get(name, 0) + rest[0]
            elif row.kind == "spring":
                if name == rest[0]:
                    raise TaskError(translate("KinSyn", "A spring has both ends at {}. Move one.").format(name))
                springs.append([name, *rest])
            elif name in masses:
                raise TaskError(translate("KinSyn", "Link {} has two masses. Remove one.").format(name))
            else:
                masses[name] = (rest[0], rest[1:3], rest[3])
        magnitude = self._gravity_magnitude if self._gravity.isChecked() else 0.0
        pull = cmath.rect(magnitude, math.radians(self._down.value()))
        # Adding 0 turns a -0.0 into 0.0, which reads better in the macro.
        gravity = (round(pull.real, 9) + 0, round(pull.imag, 9) + 0)
        return Loads(forces, torques, springs, gravity, self.speed.value(), masses, self._density.value())

    def remove(self, row: LoadRow) -> None:
        self._rows.remove(row)
        row.hide()
        row.deleteLater()
        self.report_change()

    def _add(self, kind: str, values: Sequence[str | float]) -> None:
        row = LoadRow(self, kind, values)
        row.list_names(self._linkage)
        self._rows.append(row)
        self._list.addWidget(row)
        self.report_change()

    def _add_new(self, kind: str) -> None:
        """Add a load with starting values. It goes on the tracer or the output, where a load is most often wanted."""
        linkage, output = self._linkage, usual_output(self._linkage)
        link = output if output in linkage.links else linkage.holders(output)[-1]
        fixed = linkage.links[GROUND]
        joints = [linkage.tracer, *linkage.links[link], *linkage.joints]
        joint = next((name for name in joints if name is not None and name not in fixed), fixed[0])
        weighed = [row.values()[0] for row in self._rows if row.kind == "mass"]
        unweighed = next((name for name in (link, *linkage.links) if name not in (GROUND, *weighed)), link)
        mass, centre, inertia = self.solids.get(unweighed, (0.0, (0.0, 0.0), 0.0))
        # The starting force is 10 N downwards, the torque 100 N·mm, and the spring 0.1 N/mm and now at its free length.
        defaults: dict[str, list[str | float]] = {
            "force": [joint, 0.0, -10.0],
            "torque": [link, 100.0],
            "spring": [joint, fixed[0], 0.1, round(abs(linkage.point(joint) - linkage.point(fixed[0])), 1)],
            "mass": [unweighed, *(float(f"{round(value, 9) + 0:.3g}") for value in (mass, *centre, inertia))],
        }
        self._add(kind, defaults[kind])
