"""The drop-down list for a task's `mechanism`, and the titles of its choices.

A choice is a family such as "six-bar", one inversion such as "watt-1", or "any", which compares the families.
"""

from __future__ import annotations

from typing import Sequence

from ...core.linkage.fourbar import SliderCrank
from ...core.linkage.model import Linkage
from ...core.structure.inversions import named
from ...core.tasks.base import FAMILIES, SIX_BARS
from ..qt import QtCore, QtWidgets, translate

EVERY_MECHANISM = ("four-bar", "slider-crank", "six-bar", *SIX_BARS, "eight-bar", "any")


def mechanism_title(name: str) -> str:
    """Return what the user sees for a family or an inversion."""
    titles = {
        "four-bar": translate("KinSyn", "Four-bar"),
        "slider-crank": translate("KinSyn", "Slider-crank"),
        "six-bar": translate("KinSyn", "Six-bar"),
        "eight-bar": translate("KinSyn", "Eight-bar"),
        "cam": translate("KinSyn", "Cam"),
        "any": translate("KinSyn", "Any mechanism"),
    }
    inversion = None if name in titles else named(name)
    return inversion.title if inversion else titles.get(name, name)


def family_of(linkage: Linkage) -> str:
    """Return "four-bar", "slider-crank", "six-bar" or "eight-bar", as the linkage's links and joints show."""
    small = "slider-crank" if SliderCrank.of(linkage) else "four-bar"
    return next((name for name, links in FAMILIES.items() if links == len(linkage.links)), small)


class MechanismBox(QtWidgets.QComboBox):
    """Offers the mechanisms `names`. The eight-bar inversions are too many to list, so one is added when chosen."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.setObjectName("mechanism")
        tip = translate("KinSyn", "The kind of mechanism to look for. More links fit better, and take longer.")
        self.setToolTip(tip)
        self.setMaxVisibleItems(16)
        self.setMinimumWidth(90)  # it gives way to a long heading in a narrow dock
        for name in names:
            self._offer(self.count(), name)

    def choose(self, name: str) -> None:
        if self.findData(name) < 0:
            self._offer(self.findData("eight-bar") + 1 or self.count(), name)
        self.setCurrentIndex(self.findData(name))

    def _offer(self, row: int, name: str) -> None:
        tips = {
            "six-bar": translate("KinSyn", "Search all five six-bars, for several seconds."),
            "eight-bar": translate("KinSyn", "Search the eight-bars, for up to a minute. The atlas offers each alone."),
            "any": translate("KinSyn", "Try every family briefly, and compare them."),
        }
        self.insertItem(row, mechanism_title(name), name)
        self.setItemData(row, tips.get(name), QtCore.Qt.ItemDataRole.ToolTipRole)
