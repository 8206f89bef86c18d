"""Explaining a missing numpy before a command fails for want of it. What needs scipy explains that itself."""

from __future__ import annotations

import importlib.util

import FreeCADGui

from ...core.optional_scipy import advice
from ..qt import QtWidgets


def met() -> bool:
    """Whether numpy is there, without loading it. If not, the user is told how to get it."""
    found = importlib.util.find_spec("numpy") is not None
    if not found:
        QtWidgets.QMessageBox.warning(FreeCADGui.getMainWindow(), "KinSyn", advice("KinSyn", "numpy"))
    return found
