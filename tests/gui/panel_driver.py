"""Shared by the tests of the synthesis panel: drawing targets, and working the panel by clicks and keys."""

import time

import FreeCAD
import FreeCADGui
import numpy as np
import Part
from FreeCAD import Placement, Rotation, Vector
from pivy import coin
from sketches import add_sketch, spline_through
from window_driver import DOCK_WIDTH, Qt, QtWidgets

from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.shell.worker import Job
from kinsyn_wb.objects.common import children, properties

TILTED = Placement(Vector(10, -20, 30), Rotation(20, 15, 35))
BEAN = [(0, 0), (38, -7), (74, 6), (62, 30), (20, 27)]
ARCH = [(0, 0), (20, 12), (45, 15), (70, 4)]


def spline(points, closed=True):
    return spline_through(points, closed)


def draw(document, *geometry, placement=TILTED):
    return add_sketch(document, geometry, placement)


def open_panel(window, *selected, command="KinSyn_PathSynthesis"):
    """Select objects, or (object, subelement) pairs, and click the command."""
    window.activate_workbench()
    for item in selected:
        FreeCADGui.Selection.addSelection(*item if isinstance(item, tuple) else [item])
    window.click_toolbar(command)
    return window.wait_until(task_panel.open_panel)


def narrow_dock(window, panel):
    """Shrink the window to a small laptop's, and return the dock."""
    window.main.setGeometry(0, 0, 1366, 768)
    dock = next(d for d in window.main.findChildren(QtWidgets.QDockWidget) if d.isAncestorOf(panel.form))
    if dock.parent() is window.main:
        window.main.resizeDocks([dock], [DOCK_WIDTH], Qt.Orientation.Horizontal)
    else:  # from FreeCAD 1.1 it lies over the 3D view, at the width that a setting gives
        FreeCAD.ParamGet("User parameter:BaseApp/MainWindow/DockWindows/OverlayRight").SetInt("Width", DOCK_WIDTH)
        window.wait_until(lambda: dock.isVisible() and dock.width() <= DOCK_WIDTH, what="the dock to narrow")
    return dock


def finish(window, panel):
    """Wait for the search, and return the designs that are listed."""
    window.wait_until(lambda: not panel.busy, timeout=90, what="the search to end")
    return panel.designs.designs


def hold_searches(monkeypatch):
    """From now on a search waits at its first report of progress until it is stopped, so it cannot end too soon."""

    def report(job, *_):
        while not job.stopped:
            time.sleep(0.01)

    monkeypatch.setattr(Job, "_report", report)


def choose(window, panel, row):
    window.click_item(panel.designs, panel.designs.model().index(row, 1))
    return panel.designs.selected


def paste(window, text):
    QtWidgets.QApplication.clipboard().setText(text)
    window.click_button("Paste", within=task_panel.open_panel().form)


def rows(points):
    return "\n".join("\t".join(map(str, point)) for point in points)


def type_cells(window, *cells):
    """Type into the table from its cursor, with Enter after each cell."""
    grid = window.find(QtWidgets.QTableView, "table")
    for text in cells:
        window.type(grid, text[0], replace=False)
        editor = window.find(QtWidgets.QLineEdit, within=grid)
        window.type(editor, text[1:], replace=False)
        window.key(editor, Qt.Key.Key_Return)


def set_limit(window, name, text):
    box = window.find(QtWidgets.QAbstractSpinBox, name)
    window.type(box, text)
    window.key(box, Qt.Key.Key_Return)


def step_to(window, name, start):
    """Choose with the arrow keys the entry of a combo box whose text starts so."""
    box = window.find(QtWidgets.QComboBox, name)
    wanted = box.findText(start, Qt.MatchFlag.MatchStartsWith)
    for key in [Qt.Key.Key_Down] * (wanted - box.currentIndex()) + [Qt.Key.Key_Up] * (box.currentIndex() - wanted):
        window.key(box, key)
    assert box.currentIndex() == wanted >= 0


def problem(panel):
    return panel.form.findChild(QtWidgets.QLabel, "problem").text()


def remarks(panel):
    return panel.form.findChild(QtWidgets.QLabel, "remarks").text()


def overlays():
    scene = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    groups = [scene, *(node for node in scene.getChildren() if node.getChildren())]
    return [node for group in groups for node in group.getChildren() if node.getName() == coin.SbName("KinSynOverlay")]


def linkages():
    return [obj for obj in FreeCAD.ActiveDocument.Objects if properties.is_mechanism(obj)]


def state(document):
    return [obj.Name for obj in document.Objects], document.UndoCount


def distance_from_curve(linkage, points):
    """How far the furthest of some global points is from the linkage's coupler curve, by OpenCASCADE."""
    curve = children.parts_of(linkage)[children.CURVE]
    return max(curve.Shape.distToShape(Part.Vertex(point))[0] for point in points)


def pixels_of(window, colour):
    """How many pixels of the 3D view have this colour."""
    area = window.find(QtWidgets.QMdiArea)
    picture = window.screenshot("scratch").copy(area.rect().translated(area.mapToGlobal(area.rect().topLeft())))
    picture = picture.convertToFormat(picture.Format.Format_RGBA8888)
    pixels = np.frombuffer(picture.constBits(), np.uint8).reshape(-1, 4)[:, :3].astype(int)
    return int((np.abs(pixels - np.multiply(colour, 255)).max(axis=1) < 4).sum())
