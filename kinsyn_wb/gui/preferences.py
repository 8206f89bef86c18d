"""The user's settings, and their page under Edit > Preferences.

Each is read from FreeCAD's parameters whenever it is needed, so a change takes effect at once.
"""

from __future__ import annotations

import FreeCAD

from .qt import QtWidgets, translate

GROUP = "User parameter:BaseApp/Preferences/Mod/KinSyn"
SHORTEST_CYCLE, USUAL_CYCLE, LONGEST_CYCLE = 0.5, 4.0, 60.0  # seconds


def cycle_seconds() -> float:
    """Return the seconds that an animation takes for one turn, or for one swing there and back."""
    seconds = float(FreeCAD.ParamGet(GROUP).GetFloat("CycleSeconds", USUAL_CYCLE))
    return seconds if SHORTEST_CYCLE <= seconds <= LONGEST_CYCLE else USUAL_CYCLE


def moves_previews() -> bool:
    """Return whether a previewed design moves. Otherwise it stands at its first position."""
    return bool(FreeCAD.ParamGet(GROUP).GetBool("MovePreviews", True))


def searches_at_once() -> bool:
    """Return whether a quick search starts as soon as its input changes. Otherwise it waits for a click on Search."""
    return bool(FreeCAD.ParamGet(GROUP).GetBool("SearchAtOnce", True))


class PreferencesPage:
    """The page of preferences. FreeCAD makes one each time its dialog opens, and calls the load and save methods."""

    def __init__(self, parent: QtWidgets.QWidget | None = None) -> None:
        self.form = QtWidgets.QWidget()
        self.form.setObjectName("KinSynPreferences")
        self.form.setWindowTitle(translate("KinSyn", "General"))
        self._search = QtWidgets.QCheckBox(translate("KinSyn", "Search again whenever the input changes"))
        self._search.setToolTip(translate("KinSyn", "Otherwise a list of designs waits for a click on Search."))
        self._move = QtWidgets.QCheckBox(translate("KinSyn", "Show the selected design moving"))
        self._move.setToolTip(translate("KinSyn", "Otherwise it stands at its first position, which spares a battery."))
        self._cycle = QtWidgets.QDoubleSpinBox()
        self._cycle.setToolTip(translate("KinSyn", "For a turn, or a swing there and back: in previews and in Animate"))
        self._cycle.setRange(SHORTEST_CYCLE, LONGEST_CYCLE)
        self._cycle.setDecimals(1)
        self._cycle.setSuffix(" s")

        rows = QtWidgets.QFormLayout(self.form)
        rows.setFieldGrowthPolicy(QtWidgets.QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        rows.addRow(self._search)
        rows.addRow(self._move)
        rows.addRow(translate("KinSyn", "Time for one cycle"), self._cycle)

    def loadSettings(self) -> None:
        self._search.setChecked(searches_at_once())
        self._move.setChecked(moves_previews())
        self._cycle.setValue(cycle_seconds())

    def saveSettings(self) -> None:
        group = FreeCAD.ParamGet(GROUP)
        group.SetBool("SearchAtOnce", self._search.isChecked())
        group.SetBool("MovePreviews", self._move.isChecked())
        group.SetFloat("CycleSeconds", self._cycle.value())
