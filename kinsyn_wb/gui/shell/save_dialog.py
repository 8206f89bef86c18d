"""Ask where to save a file, in a way that is safe if the panel closes while the dialog is open."""

from __future__ import annotations

import os
from typing import Any, Callable

import FreeCADGui

from ..qt import QtCore, QtWidgets, translate


def ask_for_file(panel: Any, title: str, files: str, suffix: str, save: Callable[[str], None]) -> None:
    """Open a save dialog and return at once. Call `save` with the chosen path, unless `panel` has closed by then.

    `files` is Qt's name filter, and `suffix` includes its dot. `panel` is a TaskPanel with a `subject`, which gives the
    file its default name, and a `message` widget.
    """

    def chosen(path: str) -> None:
        """Add the suffix if it is missing, and save, unless that would replace a file unasked."""
        if panel.closed:
            return
        # Qt 5 leaves the suffix off if a folder's name has a dot, and then has not asked about overwriting either.
        whole = path if path.lower().endswith(suffix.lower()) else path + suffix
        if whole != path and os.path.exists(whole):
            text = translate("KinSyn", "{} exists. Choose it by its full name to replace it.")
            panel.message.say(text.format(whole), problem=True)
        else:
            save(whole)

    # The dialog belongs to the main window, since the panel may close while it is up.
    dialog = QtWidgets.QFileDialog(FreeCADGui.getMainWindow(), title)
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilter(files)
    dialog.setDefaultSuffix(suffix[1:])
    dialog.setDirectory(os.path.dirname(panel.document.FileName) or os.path.expanduser("~"))
    dialog.selectFile(panel.subject.Name + suffix)
    # Saving handles events, so it waits for the dialog to end: a second click could delete it while it is in use.
    dialog.fileSelected.connect(lambda path: QtCore.QTimer.singleShot(0, lambda: chosen(path)))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
