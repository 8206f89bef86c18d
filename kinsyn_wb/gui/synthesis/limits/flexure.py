"""The controls for a compliant mechanism's material, and for the limits on its flexures.

Choosing a material fills in its modulus, strength, Poisson's ratio and thinnest wall. Editing one of the first three
makes the material the user's own.
"""

from __future__ import annotations

from typing import Any, Callable

from ....core.compliant.materials import MATERIALS, OWN, PRINTED
from ....core.tasks.compliant import LAYOUTS, CompliantTask
from ...qt import QtWidgets, plain_label, translate
from ...widgets.basic import choices
from ...widgets.units import QuantityBox


class FlexureLimitsBox(QtWidgets.QWidget):
    """The material's values and the limits. `edited` is called for every change by the user.

    The drop-down list `material` is not laid out here: the form puts it where it shows while this box is folded.
    """

    def __init__(self, edited: Callable[[], object]) -> None:
        super().__init__()
        self._edited = edited
        titles = {
            "pla": "PLA",
            "petg": "PETG",
            "polypropylene": translate("KinSyn", "Polypropylene"),
            "nylon": translate("KinSyn", "Nylon"),
            "spring-steel": translate("KinSyn", "Spring steel"),
            "titanium": translate("KinSyn", "Titanium"),
            "": translate("KinSyn", "My own values"),
        }
        tip = translate("KinSyn", "What it is made of. Unfold Material for its values, their source, and the limits.")
        self.material = choices("material", tip, titles, self._material_chosen)
        kinds = {
            "any": translate("KinSyn", "Every kind"),
            "pivot": translate("KinSyn", "Small-length pivots"),
            "cantilever": translate("KinSyn", "Cantilevers"),
            "fixed-guided": translate("KinSyn", "Fixed-guided leaves"),
        }
        self._flexure = choices("flexure", translate("KinSyn", "The kind of flexure to use"), kinds, edited)
        self._source, self._boxes, self.field_titles = plain_label(), {}, {}
        self._source.setObjectName("source")
        rows = QtWidgets.QFormLayout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setSpacing(4)
        rows.addRow(self._source)
        for name, title, tip in (
            ("modulus", translate("KinSyn", "Modulus, MPa"), translate("KinSyn", "Young's modulus")),
            ("strength", translate("KinSyn", "Strength, MPa"), translate("KinSyn", "The stress at which it yields")),
            ("poisson", translate("KinSyn", "Poisson's ratio"), translate("KinSyn", "It stiffens a deep flexure")),
            ("safety_factor", translate("KinSyn", "Safety factor"), translate("KinSyn", "Strength over peak stress")),
            ("min_wall", translate("KinSyn", "Thinnest wall"), translate("KinSyn", "What your process can make")),
            ("depth", translate("KinSyn", "Depth"), translate("KinSyn", "Of the sheet, or the height of the print")),
            ("max_size", translate("KinSyn", "Largest size"), translate("KinSyn", "The most in width and in height")),
        ):
            kind = "number" if name in (*OWN, "safety_factor") else "length"
            box = self._boxes[name] = QuantityBox(name, kind, tip, 0)
            box.setKeyboardTracking(False)
            box.setSingleStep({"poisson": 0.01, "safety_factor": 0.1, "min_wall": 0.1}.get(name, box.singleStep()))
            box.setSizePolicy(QtWidgets.QSizePolicy.Policy.Expanding, QtWidgets.QSizePolicy.Policy.Fixed)
            box.setMinimumWidth(60)
            box.valueChanged.connect(self._use_own_values if name in OWN else lambda *_: edited())
            rows.addRow(title, box)
            if "_" in name:  # any other name could also be an ordinary word of a message
                self.field_titles[name] = title
        self._flexure.setSizePolicy(box.sizePolicy())
        rows.addRow(translate("KinSyn", "Flexures"), self._flexure)
        self.set(CompliantTask(1))

    def get(self) -> dict[str, Any]:
        """Return keywords for CompliantTask. The thinnest wall is left out if it is the material's default."""
        values = {name: box.value() for name, box in self._boxes.items()}
        own, name = {key: values.pop(key) for key in OWN}, self.material.currentData()
        if values["min_wall"] == (MATERIALS[name].wall if name else PRINTED):
            del values["min_wall"]
        return {**values, "material": name or own, "flexure": self._flexure.currentData()}

    def set(self, task: CompliantTask) -> None:
        self.material.setCurrentIndex(self.material.findData(task.material if isinstance(task.material, str) else ""))
        self._flexure.setCurrentIndex(self._flexure.findData(task.flexure))
        self._fill({**vars(task), **task.material_properties._asdict(), "min_wall": task.wall})

    def offer_choices_for(self, mechanism: str) -> None:
        """Enable only the kinds of flexure and the limits that this mechanism has."""
        for index in range(1, self._flexure.count()):
            offered = self._flexure.itemData(index) in LAYOUTS[mechanism].flexures
            self._flexure.model().item(index).setEnabled(offered)
            if not offered and index == self._flexure.currentIndex():
                self._flexure.setCurrentIndex(0)
        self._boxes["max_size"].setEnabled(mechanism != "linkage")

    def _material_chosen(self) -> None:
        chosen = MATERIALS.get(self.material.currentData())
        values = {**chosen._asdict(), "min_wall": chosen.wall} if chosen else {}
        # A wall that the user typed belongs to their process, and stays.
        if self._boxes["min_wall"].value() not in [material.wall for material in MATERIALS.values()]:
            values.pop("min_wall", None)
        self._fill(values)
        self._edited()

    def _use_own_values(self, *_: object) -> None:
        self.material.setCurrentIndex(self.material.findData(""))
        self._material_chosen()

    def _fill(self, values: dict[str, Any]) -> None:
        for name in set(values) & set(self._boxes):
            self._boxes[name].blockSignals(True)
            self._boxes[name].setValue(values[name])
            self._boxes[name].blockSignals(False)
        chosen = MATERIALS.get(self.material.currentData())
        self._source.setText(translate("KinSyn", "Source: {}").format(chosen.source) if chosen else "")
        self._source.setVisible(chosen is not None)
