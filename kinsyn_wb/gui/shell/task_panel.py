"""The base class of every panel in FreeCAD's task view. ("Task" here is FreeCAD's word, and not a synthesis task.)

A panel ends by OK or Cancel, when its object is deleted, when its document closes (FreeCAD 0.20 would leave it open),
or when something else closes the task dialog without asking it. However it ends, one teardown stops all the timers,
previews and searches that it started. At most one KinSyn panel is open at a time.
"""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any, Callable

import FreeCAD
import FreeCADGui

from ..qt import QtCore, QtGui, QtWidgets, translate
from ..widgets.themes import compact

_LAYOUT_CHECK = 100  # ms between looks at the panels that lie over the 3D view; FreeCAD moves them from a timer
_STATUS_TIME = 8000  # ms for which a message stays in the status bar
_open: TaskPanel | None = None


def open_panel() -> TaskPanel | None:
    """Return the KinSyn panel that is showing, if any."""
    return _open


def tell(text: str, warning: bool = True) -> None:
    """Say something in the status bar and the report view, for when there is no panel to say it in."""
    (FreeCAD.Console.PrintWarning if warning else FreeCAD.Console.PrintMessage)(text + "\n")
    FreeCADGui.getMainWindow().statusBar().showMessage(text, _STATUS_TIME)


def make_room() -> bool:
    """Free the task view for a new panel, and return whether that worked.

    An open KinSyn panel is closed, and a sketch that is being edited is left with its changes kept. Another workbench's
    dialog may hold unsaved input, so it stays open and the user is told to finish it.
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
    """Base of every panel. A subclass fills the widget `form`, and passes whatever must be stopped to `on_close`.

    `subject` is the mechanism that the panel works on, if there is one, and it is brought into view. The panel closes
    when `document` closes or `subject` is deleted. Call `make_room` before building a panel.
    """

    def __init__(self, document: FreeCAD.Document, subject: FreeCAD.DocumentObject | None = None) -> None:
        from ..view3d.framing import CameraFitter  # it needs numpy, which the workbench does not load at its start

        self.camera_fitter = CameraFitter(document)
        self.document = document
        self.subject: FreeCAD.DocumentObject = subject
        self.closed = False
        self.form = _PanelWidget()
        self._teardown = ExitStack()

    def show(self) -> bool:
        """Put the panel in the task view and return True. If another tool holds it, tear down and return False."""
        global _open
        if not make_room():
            self._end()
            return False
        self._observe(FreeCAD, _DocumentObserver(self))
        self._observe(FreeCADGui, _ClosingObserver(self))
        self.form.destroyed.connect(lambda *_: self._end())
        _open = self
        self.camera_fitter.raise_view()
        self.camera_fitter.share(True)
        compact(self.form)
        _control(FreeCADGui.Control.showDialog, self.document, self)
        if self.subject is not None:
            self.camera_fitter.fit_mechanism(self.subject)
        self.timer(_LAYOUT_CHECK, self.camera_fitter.follow_layout).start()
        return True

    def on_close(self, stop: Callable[[], object]) -> None:
        """Have `stop` called once when the panel ends, the last registered first. The widgets may be gone by then."""
        self._teardown.callback(stop)

    def timer(self, interval: int, tick: Callable[[], object], single_shot: bool = False) -> QtCore.QTimer:
        """Return a timer, not yet started, that calls `tick` after each `interval` ms and stops with the panel."""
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
        """Close the document if it is a `scratch` one, made only for this panel, and is still empty and unsaved."""
        if scratch and not (self.document.Objects or self.document.FileName):
            FreeCAD.closeDocument(self.document.Name)

    def object_changed(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Called when the property `name` of an object in the panel's document has changed."""

    def object_deleted(self, obj: FreeCAD.DocumentObject) -> None:
        """Called just before an object of the panel's document, other than its subject, is deleted."""

    def document_recomputed(self) -> None:
        """Called when the panel's document has been recomputed."""

    def document_undone(self) -> None:
        """Called after Undo in the panel's document. If the undo removes a property, nothing else reports that."""

    def accept(self) -> bool:
        self.close()
        return True

    reject = accept  # a panel that changes nothing has only to close, on OK and on Cancel alike

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButtons:
        buttons = QtWidgets.QDialogButtonBox.StandardButton
        return buttons.Ok | buttons.Cancel

    def isAllowedAlterDocument(self) -> bool:
        return True

    isAllowedAlterSelection = isAllowedAlterView = isAllowedAlterDocument

    def _observe(self, module: Any, observer: object) -> None:
        module.addDocumentObserver(observer)
        # Removing an observer destroys it, and FreeCAD may be inside one of its slots when the panel ends.
        self.on_close(lambda: QtCore.QTimer.singleShot(0, lambda: module.removeDocumentObserver(observer)))

    def _end(self) -> None:
        """Run the teardown, once, without touching the task view."""
        global _open
        if self.closed:
            return
        self.closed = True
        if _open is self:
            _open = None
            self.camera_fitter.share(False)
        self._teardown.close()


def _control(call: Callable[..., object], document: FreeCAD.Document, *arguments: object) -> None:
    """Show or close a task dialog. From FreeCAD 26.3 each document has its own, and the call has to name it."""
    try:
        call(*arguments, FreeCADGui.getDocument(document.Name))
    except TypeError:
        call(*arguments)


class _PanelWidget(QtWidgets.QWidget):
    """A panel's outermost widget, which keeps the Delete key for itself.

    FreeCAD would otherwise delete what is selected, which is usually the target.
    """

    def event(self, event: QtCore.QEvent) -> bool:
        if event.type() == QtCore.QEvent.Type.ShortcutOverride and _deletes(event):
            event.accept()
            return True
        return bool(super().event(event))


def _deletes(event: QtCore.QEvent) -> bool:
    """Return whether a key is Delete, or another that runs FreeCAD's Delete command, as Backspace does on macOS."""
    if event.matches(QtGui.QKeySequence.StandardKey.Delete):
        return True
    modifiers = event.modifiers() & ~QtCore.Qt.KeyboardModifier.KeypadModifier
    pressed = QtGui.QKeySequence(event.key() | int(getattr(modifiers, "value", modifiers)))
    return any(pressed in action.shortcuts() for action in FreeCADGui.Command.get("Std_Delete").getAction())


class _PanelObserver:
    """Base of the observers that FreeCAD tells of the events in all its documents, on behalf of one panel."""

    def __init__(self, panel: TaskPanel) -> None:
        self._panel = panel

    def _concerns(self, document: FreeCAD.Document) -> bool:
        return not self._panel.closed and document == self._panel.document


class _ClosingObserver(_PanelObserver):
    """Closes a panel with its document. Only FreeCADGui reports that early enough for the dialog to be closed."""

    def slotDeletedDocument(self, closing: FreeCADGui.Document) -> None:
        if self._concerns(closing.Document):
            self._panel.close()


class _DocumentObserver(_PanelObserver):
    """Passes the events of one document on to its panel."""

    def slotDeletedObject(self, obj: FreeCAD.DocumentObject) -> None:
        if not self._concerns(obj.Document):
            return
        if obj == self._panel.subject:
            self._panel.close()
        else:
            self._panel.object_deleted(obj)

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if self._concerns(obj.Document):
            self._panel.object_changed(obj, name)

    def slotUndoDocument(self, document: FreeCAD.Document) -> None:
        if self._concerns(document):
            self._panel.document_undone()

    def slotRecomputedDocument(self, document: FreeCAD.Document) -> None:
        if self._concerns(document):
            self._panel.document_recomputed()
