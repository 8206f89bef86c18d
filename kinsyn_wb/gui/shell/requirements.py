"""Tell the user that numpy is missing, before a command fails for want of it.

scipy is not checked here. The few solvers that need it explain that themselves.
"""

from __future__ import annotations

import importlib.util

import FreeCADGui

from ...core.optional_scipy import advice
from ..qt import QtWidgets


def check_numpy() -> bool:
    """Return whether numpy is installed, without loading it. If it is not, show how to get it."""
    found = importlib.util.find_spec("numpy") is not None
    if not found:
        QtWidgets.QMessageBox.warning(FreeCADGui.getMainWindow(), "KinSyn", advice("KinSyn", "numpy"))
    return found
