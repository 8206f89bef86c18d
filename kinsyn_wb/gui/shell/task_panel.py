"""The life of a task panel: however it ends, one teardown stops everything that it started.

A panel ends by OK or Cancel, when its object is deleted, when its document closes (FreeCAD 0.20 would leave it
open), or when something else closes the task dialog without asking it.
"""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any, Callable

import FreeCAD
import FreeCADGui

from ..qt import QtCore, QtGui, QtWidgets, translate
from ..widgets.themes import compact

_LAYOUT_CHECK = 100  # ms between looks at the panels that lie over the 3D view; FreeCAD moves them from a timer
_open: TaskPanel | None = None


def open_panel() -> TaskPanel | None:
    """The KinSyn panel that is showing, if any."""
    return _open


def tell(text: str, warning: bool = True) -> None:
    """Say something in the status bar and the report view, for when there is no panel to say it in."""
    (FreeCAD.Console.PrintWarning if warning else FreeCAD.Console.PrintMessage)(text + "\n")
    FreeCADGui.getMainWindow().statusBar().showMessage(text, 8000)


def make_room() -> bool:
    """Free the task view: close a KinSyn panel, and leave a sketch that is being edited, keeping its changes.

    Another tool's dialog may hold unsaved input, so it stays, the user is told, and the answer is False.
    """
    if _open is not None:
        _open.close()
    document = FreeCADGui.ActiveDocument
    edited = document.getInEdit() if document else None
    if edited is not None and edited.Object.isDerivedFrom("Sketcher::SketchObject"):
        document.resetEdit()
        document.Document.recompute()
    if FreeCADGui.Control.activeDialog():
        tell(translate("KinSyn", "Another task is open. Finish it with OK or Cancel, then try again."))
        FreeCADGui.Control.showTaskView()
        return False
    return True


class TaskPanel:
    """Base of every task panel. Subclasses fill `form`, and pass whatever must stop to `on_close`.

    The panel closes with `document`, and with `subject` if one is given. That is a mechanism, which is brought into
    view. Call `make_room` before building a panel.
    """

    def __init__(self, document: Any, subject: Any = None) -> None:
        from ..view3d.framing import Framing  # it needs numpy, which the workbench does not load at its start

        self.framing = Framing(document)
        self.document = document
        self.subject = subject
        self.closed = False
        self.form = _Form()
        self._teardown = ExitStack()

    def show(self) -> bool:
        """Put the panel in the task view. If another tool holds that, tear down and answer False."""
        global _open
        if not make_room():
            self._end()
            return False
        self._observe(FreeCAD, _Observer(self))
        self._observe(FreeCADGui, _ClosingObserver(self))
        self.form.destroyed.connect(lambda *_: self._end())
        _open, type(self.framing).of_panel = self, self.framing
        compact(self.form)
        _control(FreeCADGui.Control.showDialog, self.document, self)
        if self.subject is not None:
            self.framing.fit_mechanism(self.subject)
        self.timer(_LAYOUT_CHECK, self.framing.follow_layout).start()
        return True

    def on_close(self, stop: Callable[[], object]) -> None:
        """Call `stop` once when the panel ends, the latest first. The widgets may be gone by then."""
        self._teardown.callback(stop)

    def timer(self, interval: int, tick: Callable[[], object], single_shot: bool = False) -> Any:
        """A timer of `interval` ms, not yet started, that stops with the panel."""
        timer = QtCore.QTimer()
        timer.setInterval(interval)
        timer.setSingleShot(single_shot)
        timer.timeout.connect(lambda: None if self.closed else tick())
        self.on_close(timer.stop)
        return timer

    def close(self) -> None:
        """Tear down and leave the task view. Calling it again does nothing."""
        showing = _open is self
        self._end()
        if showing:
            _control(FreeCADGui.Control.closeDialog, self.document)

    def drop_scratch(self, scratch: bool) -> None:
        """Close a `scratch` document, which was made only for this panel, unless it has been put to use."""
        if scratch and not (self.document.Objects or self.document.FileName):
            FreeCAD.closeDocument(self.document.Name)

    def object_changed(self, obj: Any, name: str) -> None:
        """Property `name` of an object in the panel's document has changed."""

    def object_deleted(self, obj: Any) -> None:
        """An object of the panel's document, other than its subject, is about to go."""

    def document_recomputed(self) -> None:
        """The panel's document has been recomputed."""

    def document_undone(self) -> None:
        """A step of the panel's document has been undone. If that removes a property, nothing else reports it."""

    def accept(self) -> bool:
        self.close()
        return True

    def reject(self) -> bool:
        self.close()
        return True

    def getStandardButtons(self) -> Any:
        buttons = QtWidgets.QDialogButtonBox.StandardButton
        return buttons.Ok | buttons.Cancel

    def isAllowedAlterDocument(self) -> bool:
        return True

    def isAllowedAlterSelection(self) -> bool:
        return True

    def isAllowedAlterView(self) -> bool:
        return True

    def _observe(self, module: Any, observer: object) -> None:
        module.addDocumentObserver(observer)
        # Removing an observer destroys it, and FreeCAD may be inside one of its slots when the panel ends.
        self.on_close(lambda: QtCore.QTimer.singleShot(0, lambda: module.removeDocumentObserver(observer)))

    def _end(self) -> None:
        global _open
        if self.closed:
            return
        self.closed = True
        if _open is self:
            _open = type(self.framing).of_panel = None
        self._teardown.close()


def _control(call: Callable[..., object], document: Any, *arguments: Any) -> None:
    """Show or close a task dialog. From FreeCAD 26.3 each document has its own, and the call has to name it."""
    try:
        call(*arguments, FreeCADGui.getDocument(document.Name))
    except TypeError:
        call(*arguments)


class _Form(QtWidgets.QWidget):
    """Keeps the keys that delete in the panel. FreeCAD would delete what is selected, which is usually the target."""

    def event(self, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Type.ShortcutOverride and _deletes(event):
            event.accept()
            return True
        return bool(super().event(event))


def _deletes(event: Any) -> bool:
    """Whether a key is Delete, or whatever else runs FreeCAD's Delete command, as Backspace does on macOS."""
    if event.matches(QtGui.QKeySequence.StandardKey.Delete):
        return True
    modifiers = event.modifiers() & ~QtCore.Qt.KeyboardModifier.KeypadModifier
    pressed = QtGui.QKeySequence(event.key() | int(getattr(modifiers, "value", modifiers)))
    return any(pressed in action.shortcuts() for action in FreeCADGui.Command.get("Std_Delete").getAction())


class _ClosingObserver:
    """Closes a panel with its document. Only the window's side tells of that while the dialog can still be closed."""

    def __init__(self, panel: TaskPanel) -> None:
        self._panel = panel

    def slotDeletedDocument(self, closing: Any) -> None:
        if not self._panel.closed and closing.Document == self._panel.document:
            self._panel.close()


class _Observer:
    """Passes the events of one document on to its panel."""

    def __init__(self, panel: TaskPanel) -> None:
        self._panel = panel

    def _concerns(self, document: Any) -> bool:
        return not self._panel.closed and document == self._panel.document

    def slotDeletedObject(self, obj: Any) -> None:
        if not self._concerns(obj.Document):
            return
        if obj == self._panel.subject:
            self._panel.close()
        else:
            self._panel.object_deleted(obj)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if self._concerns(obj.Document):
            self._panel.object_changed(obj, name)

    def slotUndoDocument(self, document: Any) -> None:
        if self._concerns(document):
            self._panel.document_undone()

    def slotRecomputedDocument(self, document: Any) -> None:
        if self._concerns(document):
            self._panel.document_recomputed()
