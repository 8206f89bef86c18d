"""A wait cursor and a progress bar, for work that cannot leave the GUI thread, such as building solids."""

from __future__ import annotations

from contextlib import contextmanager
from typing import Callable, Iterator

import FreeCADGui

from ..qt import QtCore, QtWidgets

_LEAST_STEP = 5  # per cent; each change of the bar repaints the window, so smaller ones are skipped


@contextmanager
def wait_cursor() -> Iterator[None]:
    QtWidgets.QApplication.setOverrideCursor(QtCore.Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QtWidgets.QApplication.restoreOverrideCursor()


@contextmanager
def progress_bar(text: str) -> Iterator[Callable[..., None]]:
    """Show a bar in the middle of the window during the block, and yield the `progress(fraction)` that fills it.

    The bar paints itself and handles no events, so the user cannot close the document in the middle of the work.
    """
    window = FreeCADGui.getMainWindow()
    bar = QtWidgets.QProgressBar(window)
    bar.setObjectName("KinSynWaiting")
    bar.setAutoFillBackground(True)
    bar.setAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
    bar.setFormat(text)
    bar.resize(bar.fontMetrics().horizontalAdvance(text) + 120, 2 * bar.fontMetrics().height())
    bar.move(window.rect().center() - bar.rect().center())
    bar.setValue(0)
    bar.show()
    bar.repaint()

    def progress(fraction: float, _: str = "") -> None:
        if 100 * fraction >= bar.value() + _LEAST_STEP:
            bar.setValue(round(100 * fraction))

    try:
        with wait_cursor():
            yield progress
    finally:
        bar.hide()
        bar.deleteLater()
