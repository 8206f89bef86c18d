"""Uses the FreeCAD window as a person does: it clicks and types only on what is visible and enabled."""

import os
import re
import subprocess
import threading
import time
from pathlib import Path

import FreeCAD
import FreeCADGui
from pivy import coin
from PySide import QtCore, QtGui

from kinsyn_wb.gui.view3d.framing import view_widgets
from kinsyn_wb.gui.widgets.basic import finish_layout

try:
    from PySide2 import QtWidgets
    from PySide2.QtTest import QTest
except ImportError:
    from PySide6 import QtWidgets
    from PySide6.QtTest import QTest

Qt = QtCore.Qt
LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
DOCK_WIDTH = 360  # pixels: every panel has to fit this


class Window:
    """The `window` fixture."""

    def __init__(self, guard, test_name):
        self.main = FreeCADGui.getMainWindow()
        self._guard = guard
        self._test_name = test_name

    # Waiting

    def settle(self):
        """Handle the events that are waiting, deferred deletions among them."""
        for _ in range(3):
            QtWidgets.QApplication.processEvents()
            QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.Type.DeferredDelete)

    def wait(self, seconds):
        """Let the program run until every timer that is due within `seconds` has fired. Prefer `wait_until`."""
        end = time.monotonic() + seconds
        self.wait_until(lambda: time.monotonic() >= end, timeout=seconds + 60)
        self.settle()  # on a busy machine the time may have passed with no event handled

    def redraw(self):
        """Finish the layout and paint everything, the 3D view included, however slow the machine is."""
        self.wait(0.05)  # a panel fits its lists to the dock from a timer
        finish_layout()
        coin.SoDB.getSensorManager().processDelayQueue(True)
        self.main.repaint()
        self.settle()

    def wait_until(self, condition, timeout=30, what=None):
        """Let the program run until `condition()` is true, and return its value."""
        end = time.monotonic() + timeout
        while True:
            self.settle()
            value = condition()
            if value:
                return value
            assert time.monotonic() < end, f"Waited {timeout} s in vain for {what or condition}"
            time.sleep(0.005)  # unlike QTest.qWait, this lets Python's other threads run

    def shrink(self):
        """For a test that looks at nothing, since drawing in software is slow. The toolbars no longer fit."""
        self.main.resize(640, 480)

    # Finding

    def find(self, kind=QtWidgets.QWidget, name=None, *, text=None, within=None):
        """The visible widget of a class, by object name or by text, once there is one."""

        def visible():
            return [
                widget
                for widget in (within or self.main).findChildren(kind)
                if widget.isVisible()
                and name in (None, widget.objectName())
                and (text is None or (hasattr(widget, "text") and widget.text().replace("&", "") == text))
            ]

        return self.wait_until(visible, what=f"a visible {kind.__name__} with name {name!r} and text {text!r}")[0]

    # Mouse and keys

    def click(self, widget, position=None, modifier=PLAIN):
        """Click a widget, in its middle unless `position` (a QPoint) says where."""
        QTest.mouseClick(widget, LEFT, modifier, self._reach(widget, position))
        self.settle()

    def double_click(self, widget, position=None):
        position = self._reach(widget, position)
        QTest.mouseClick(widget, LEFT, PLAIN, position)
        QTest.mouseDClick(widget, LEFT, PLAIN, position)
        self.settle()

    def click_item(self, view, index, double=False):
        """Click the item with this model index in a list, table or tree."""
        view.scrollTo(index)
        self.settle()
        box = view.visualRect(index).intersected(view.viewport().rect())
        place = box.center()
        if view.inherits("Gui::TreeWidget"):
            place.setX(box.right() - 6)  # from FreeCAD 1.1 the middle of a short entry is the icon that hides it
        (self.double_click if double else self.click)(view.viewport(), place)

    def click_in_tree(self, obj, double=False):
        """Click a document object in the model tree."""

        def items():
            flags = Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive
            trees = [tree for tree in self.main.findChildren(QtWidgets.QTreeView) if tree.inherits("Gui::TreeWidget")]
            return [
                (tree, index)
                for tree in trees
                if tree.isVisible()
                for index in tree.model().match(
                    tree.model().index(0, 0), Qt.ItemDataRole.DisplayRole, obj.Label, 1, flags
                )
            ]

        self.click_item(*self.wait_until(items, what=f"{obj.Label} in the tree")[0], double=double)

    def click_button(self, text, within=None):
        """Click the button that reads `text`, such as a task panel's "OK"."""
        self.click(self.find(QtWidgets.QAbstractButton, text=text, within=within))

    def key(self, widget, key, modifier=PLAIN):
        self._reach(widget)
        widget.setFocus()
        QTest.keyClick(widget, key, modifier)
        self.settle()

    def type(self, widget, text, replace=True):
        """Type ASCII text into a widget, over what it holds unless `replace` is false."""
        self._reach(widget)
        widget.setFocus()
        if replace:
            QTest.keyClick(widget, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
            QTest.keyClick(widget, Qt.Key.Key_Delete)
        for number, line in enumerate(text.split("\n")):
            if number:
                QTest.keyClick(widget, Qt.Key.Key_Return)
            QTest.keyClicks(widget, line)
        self.settle()

    def xdotool(self, *arguments):
        """Send input through the X server, for what Qt cannot imitate: picking in the 3D view, or shortcuts.

        The input may arrive after this returns, so wait for its effect.
        """
        self.redraw()  # a pick reaches only as deep as the last picture did
        process = subprocess.Popen(["xdotool", *map(str, arguments)])
        self.wait_until(lambda: process.poll() is not None, what="xdotool")
        assert process.returncode == 0
        self.wait(0.1)

    def _reach(self, widget, position=None):
        """Scroll a widget into view, check that a person could use it, and say where to click."""
        self.settle()
        assert widget.isVisible(), f"{widget} is not visible"
        assert widget.isEnabled(), f"{widget} is disabled"
        if position is None:
            position = widget.rect().center()
            if isinstance(widget, (QtWidgets.QCheckBox, QtWidgets.QRadioButton)):
                position.setX(8)  # the empty space beside the label takes no clicks
        for area in self.main.findChildren(QtWidgets.QScrollArea):
            if area.isVisible() and area.widget() is not None and area.widget().isAncestorOf(widget):
                place = widget.mapTo(area.widget(), position)
                area.ensureVisible(place.x(), place.y())
        return position

    # Commands

    def activate_workbench(self, name="KinSynWorkbench"):
        FreeCADGui.activateWorkbench(name)
        self.settle()

    def click_toolbar(self, command):
        """Click the toolbar button of a command, such as "KinSyn_PathSynthesis"."""

        def buttons():
            FreeCADGui.updateGui()
            return [
                button
                for button in self.main.findChildren(QtWidgets.QToolButton)
                if button.isVisible()
                and button.isEnabled()
                and any(action.objectName() == command for action in button.actions())
            ]

        self.click(self.wait_until(buttons, what=f"an enabled toolbar button for {command}")[0])

    def click_menu(self, command):
        """Open the menus that lead to a command, and click it."""
        menu = self.main.menuBar()
        route = _route(menu, command)
        assert route, f"No menu holds {command}"
        for action, submenu in route:
            self.wait_until(action.isEnabled, what=f"the menu entry {action.text()!r} to be enabled")
            self.click(menu, menu.actionGeometry(action).center())
            if submenu is not None:
                self.wait_until(submenu.isVisible, what=f"the menu {action.text()!r} to open")
                menu = submenu

    # Dialogs and errors

    def on_dialog(self, answer):
        """Call `answer(dialog)` on the next modal dialog. Say so before the click that opens it."""
        self._guard.answers.append(answer)

    def on_file_dialog(self, path):
        """Choose `path` in the next file dialog."""

        def answer(dialog):
            # Not typed: the dialog reads folders on a thread, and its completions arrive in the middle of the keys.
            self.find(QtWidgets.QLineEdit, "fileNameEdit", within=dialog).setText(str(path))
            dialog.accept()

        self.on_dialog(answer)

    def report(self):
        """The text of the report view."""
        self.settle()
        return self._guard.report_view.toPlainText()

    def take_errors(self):
        """The tracebacks and stray dialogs so far. Those taken no longer fail the test."""
        self.settle()
        return self._guard.take_problems()

    def screenshot(self, name=None):
        """The whole screen, 3D view included, as a QImage; saved as NAME.png if KINSYN_SCREENSHOTS names a folder."""
        self.redraw()
        picture = QtGui.QGuiApplication.primaryScreen().grabWindow(0).toImage()
        if os.environ.get("KINSYN_SCREENSHOTS"):
            folder = Path(os.environ["KINSYN_SCREENSHOTS"])
            folder.mkdir(parents=True, exist_ok=True)
            assert picture.save(str(folder / (re.sub(r"[^\w.-]+", "_", name or self._test_name) + ".png")))
        return picture

    # Between tests

    def prepare(self):
        # Native file dialogs cannot be driven, and camera animations make pictures depend on timing.
        QtWidgets.QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences")
        preferences.GetGroup("View").SetBool("UseAutoRotation", False)
        preferences.GetGroup("View").SetBool("UseNavigationAnimations", False)
        # The bubble that announces an earlier test's warning swallows the next click if the pointer lies over it.
        preferences.GetGroup("NotificationArea").SetBool("NonIntrusiveNotificationsEnabled", False)
        # With no window manager, nothing else sizes the window or gives it the keyboard.
        screen = QtGui.QGuiApplication.primaryScreen().geometry()
        if self.main.geometry() != screen:
            self.main.showNormal()
            self.main.setGeometry(screen)
        self.main.activateWindow()
        # From FreeCAD 1.0 a click anywhere resizes an overlaid dock if an earlier test left the pointer on its edge.
        QtGui.QCursor.setPos(screen.bottomLeft())
        for dock in self.main.findChildren(QtWidgets.QDockWidget):
            if dock.objectName() == "Report view":
                dock.hide()  # an earlier test's error opens it
            elif dock.objectName() in ("Combo View", "Model"):
                self.main.resizeDocks([dock], [DOCK_WIDTH], Qt.Orientation.Horizontal)
        self.settle()

    def reset(self):
        """Close menus, the task panel and every document, in the order in which a person would."""
        _close_popups()
        if FreeCADGui.Control.activeDialog():
            for box in self.main.findChildren(QtWidgets.QDialogButtonBox):
                if box.isVisible():
                    box.rejected.emit()
                    break
            self.settle()
        for name in FreeCAD.listDocuments():
            FreeCADGui.getDocument(name).resetEdit()
        FreeCADGui.Control.closeDialog()
        FreeCADGui.Selection.clearSelection()
        self.settle()
        for name in list(FreeCAD.listDocuments()):
            FreeCAD.closeDocument(name)
        self.wait_until(lambda: not searching(), 90, "the abandoned searches to end")


def on_screen(document, points):
    """Where global points are drawn, as global QPoints, by Coin's own projection."""
    view, widgets = FreeCADGui.getDocument(document.Name).ActiveView, view_widgets(document)
    canvas = widgets[-1]
    aspect = canvas.width() / canvas.height()
    volume = view.getCameraNode().getViewVolume(aspect)
    if aspect < 1:
        volume.scale(1 / aspect)  # as Coin does when it draws
    shares = [volume.projectToScreen(coin.SbVec3f(*point)).getValue() for point in points]
    return [
        canvas.mapToGlobal(QtCore.QPoint(int(x * canvas.width()), int((1 - y) * canvas.height()))) for x, y, _ in shares
    ]


def searching():
    return any(thread.name == "KinSyn search" for thread in threading.enumerate())


def _close_popups():
    while QtWidgets.QApplication.activePopupWidget() is not None:
        QtWidgets.QApplication.activePopupWidget().hide()


def _route(menu, command):
    """The (action, submenu) pairs that lead from a menu to a command; empty if it is not there."""
    # QAction.menu() would hand the submenu to Python, which deletes it along with its wrapper.
    submenus = {child.menuAction(): child for child in menu.findChildren(QtWidgets.QMenu)}
    for action in menu.actions():
        if action in submenus:
            rest = _route(submenus[action], command)
            if rest:
                return [(action, submenus[action]), *rest]
        elif action.objectName() == command and action.isVisible():
            return [(action, None)]
    return []
