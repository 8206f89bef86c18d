"""The harness sees what it claims to see: otherwise every other GUI test could pass for nothing."""

import FreeCAD
import FreeCADGui
import pytest
from samples import blocks, is_gui_test
from window_driver import QtCore, QtWidgets


def test_toolbar_and_menu_clicks_run_commands(window):
    window.activate_workbench("PartWorkbench")
    window.click_toolbar("Std_New")
    window.click_menu("Part_Box")
    assert [obj.TypeId for obj in FreeCAD.ActiveDocument.Objects] == ["Part::Box"]


def test_a_click_in_the_tree_selects(window, document):
    box = document.addObject("Part::Box", "Box")
    window.click_in_tree(box)
    assert FreeCADGui.Selection.getSelection() == [box]


def test_a_screenshot_shows_the_3d_view_and_a_real_click_picks_in_it(window, document):
    box = document.addObject("Part::Box", "Box")
    box.ViewObject.ShapeColor = (1.0, 0.0, 0.0)
    document.recompute()
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    window.settle()
    area = window.find(QtWidgets.QMdiArea)
    place = area.mapToGlobal(area.rect().center()) + QtCore.QPoint(40, 40)
    colour = window.screenshot().pixelColor(place)
    assert colour.red() > colour.green() + 50
    window.xdotool("mousemove", place.x(), place.y(), "click", 1)
    assert window.wait_until(FreeCADGui.Selection.getSelection) == [box]


def test_an_exception_in_a_slot_is_noticed(window):
    QtCore.QTimer.singleShot(0, lambda: 1 / 0)
    try:
        noticed = window.wait_until(window.take_errors)[0]
    except ZeroDivisionError as error:  # the PySide of FreeCAD 1.0.0 raises it in the test, which fails it just as well
        noticed = repr(error)
    assert "ZeroDivisionError" in noticed


def test_a_traceback_in_the_report_view_is_noticed(window, document):
    class Broken:
        def execute(self, obj):
            raise KeyError("on purpose")

    document.addObject("App::FeaturePython", "Broken").Proxy = Broken()
    document.recompute()
    assert "on purpose" in window.wait_until(window.take_errors)[0]


def test_a_stray_dialog_is_dismissed_and_reported(window):
    QtWidgets.QMessageBox.information(window.main, "Stray", "Nobody expected this.")
    assert "Nobody expected this." in window.take_errors()[0]


def test_a_file_dialog_can_be_answered(window, tmp_path):
    window.on_file_dialog(tmp_path / "out.gif")
    assert QtWidgets.QFileDialog.getSaveFileName(window.main)[0] == str(tmp_path / "out.gif")


def test_a_hidden_widget_cannot_be_clicked(window):
    with pytest.raises(AssertionError, match="not visible"):
        window.click(QtWidgets.QPushButton("Hidden"))


def test_the_manuals_sample_of_a_test_passes(window, document):
    (sample,) = filter(is_gui_test, blocks("python"))
    names = {}
    exec(sample, {"FreeCADGui": FreeCADGui}, names)  # noqa: S102 - our own manual
    (test,) = names.values()
    test(window, document)
