"""Signs of life during work that has to hold up the window, such as building solids."""

from __future__ import annotations

from contextlib import contextmanager
from typing import Callable, Iterator

import FreeCADGui

from ..qt import QtCore, QtWidgets


@contextmanager
def wait_cursor() -> Iterator[None]:
    QtWidgets.QApplication.setOverrideCursor(QtCore.Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QtWidgets.QApplication.restoreOverrideCursor()


@contextmanager
def progress_bar(text: str) -> Iterator[Callable[..., None]]:
    """A bar in the middle of the window, and the `progress` that fills it.

    It paints itself and handles no events, so nothing can close the document under the work.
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
        # Each change repaints the window, so small ones are passed over.
        if 100 * fraction >= bar.value() + 5:
            bar.setValue(round(100 * fraction))

    try:
        with wait_cursor():
            yield progress
    finally:
        bar.hide()
        bar.deleteLater()
