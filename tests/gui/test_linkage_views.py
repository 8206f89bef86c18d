"""A linkage in the tree, the property editor and the 3D view."""

from pathlib import Path

import FreeCAD
import FreeCADGui
import mechanisms
import pytest
from linkages import CRANK_ROCKER, erase_proxies, expected_tip, follower, part, run_freecad, tip, unsettled
from window_driver import Qt, QtGui, QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui import views
from kinsyn_wb.objects.common import style
from kinsyn_wb.objects.repair import repair


def pixels_of(window, colour):
    """How many of a grid of the screen's pixels have the hue of `colour`, strongly."""
    picture, wanted = window.screenshot(), QtGui.QColor.fromRgbF(*colour)
    grid = (picture.pixelColor(x, y) for x in range(500, 1400, 6) for y in range(200, 900, 6))
    return sum(abs(pixel.hue() - wanted.hue()) < 5 and pixel.saturation() > 150 for pixel in grid)


def is_dressed(obj):
    shown = [piece.ViewObject for piece in obj.Parts if piece != part(obj, "skeleton")]
    return (
        isinstance(obj.ViewObject.Proxy, views.LinkageView)
        and obj.ViewObject.isVisible()
        and obj.ViewObject.claimChildren() == obj.Parts
        and all(isinstance(view.Proxy, views.PartView) and view.isVisible() for view in shown)
        and not part(obj, "skeleton").ViewObject.isVisible()
    )


def type_property(window, label, text):
    window.wait(0.3)  # FreeCAD refills the editor from timers, which would take the row away under the click
    editor = next(
        view
        for view in window.main.findChildren(QtWidgets.QTreeView)
        if view.inherits("Gui::PropertyEditor::PropertyEditor") and view.isVisible()
    )
    flags = Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive
    model = editor.model()
    (row,) = window.wait_until(lambda: model.match(model.index(0, 0), Qt.ItemDataRole.DisplayRole, label, 1, flags))
    window.click_item(editor, row.sibling(row.row(), 1))
    field = window.find(QtWidgets.QAbstractSpinBox, within=editor)
    window.type(field, text)
    window.key(field, Qt.Key.Key_Return)


def test_typing_in_the_property_editor_turns_and_resizes_it(window, document):
    obj, _ = follower(document)
    window.click_in_tree(obj)
    type_property(window, "Input Angle", "450")
    window.wait_until(lambda: tip(obj).distanceToPoint(expected_tip(90)) < 1e-7)
    assert obj.FollowTarget
    type_property(window, "Crank Length", "18 mm")
    window.wait_until(lambda: obj.MaxError.Value > 1 and not unsettled(document))
    assert not obj.FollowTarget and "no longer follows" in window.report()
    window.screenshot()


def test_a_bad_dimension_is_reported_in_a_sentence(window, document):
    obj = ks.make_linkage(CRANK_ROCKER)
    obj.CouplerLength = 500
    document.recompute()
    assert "cannot be joined" in window.report() and "Traceback" not in window.report() and not obj.isValid()


def test_it_is_hidden_deleted_and_brought_back_as_one(window, document):
    obj, sketch = follower(document)
    name, count = obj.Name, len(document.Objects)
    assert is_dressed(obj)
    FreeCADGui.Selection.addSelection(part(obj, "link:rocker"))
    FreeCADGui.runCommand("Std_Delete")
    assert len(document.Objects) == count and "is part of" in window.report()
    window.click_in_tree(obj)
    window.click_menu("Std_ToggleVisibility")
    assert not any(piece.ViewObject.isVisible() for piece in obj.Parts)
    window.click_menu("Std_ToggleVisibility")
    assert is_dressed(obj)
    FreeCADGui.Selection.addSelection(part(obj, "link:crank"))
    window.click_menu("Std_Delete")
    assert document.Objects == [sketch]
    window.click_menu("Std_Undo")
    obj = document.getObject(name)
    obj.InputAngle = 90
    assert len(document.Objects) == count and is_dressed(obj) and tip(obj).distanceToPoint(expected_tip(90)) < 1e-7


@pytest.mark.parametrize("with_parts", [True, False])
def test_a_copy_looks_like_the_original(window, document, with_parts):
    copy = document.copyObject(ks.make_linkage(CRANK_ROCKER), with_parts)
    document.recompute()
    assert is_dressed(copy) and part(copy, "link:crank").ViewObject.ShapeColor[:3] == pytest.approx(
        style.INPUT_COLOUR, abs=0.01
    )


def test_a_file_saved_with_no_window_opens_coloured_and_in_view(window, tmp_path):
    path, tests = str(tmp_path / "headless.FCStd"), Path(__file__).parents[1]
    run_freecad(
        tmp_path,
        f"import sys, FreeCAD\nsys.path += [{str(tests / 'app')!r}, {str(tests / 'core')!r}]\nimport linkages\n"
        f"document = FreeCAD.newDocument()\nlinkages.follower(document, linkages.TILTED)\ndocument.saveAs({path!r})",
    )
    document = FreeCAD.openDocument(path)
    window.wait_until(lambda: pixels_of(window, style.INPUT_COLOUR) > 30)
    assert is_dressed(document.Linkage) and document.Path.ViewObject.isVisible() and not unsettled(document)


@pytest.mark.parametrize("without_kinsyn", [False, True])
def test_the_users_colours_survive_saving_and_repair(window, document, tmp_path, without_kinsyn):
    obj, _ = follower(document)
    part(obj, "link:crank").ViewObject.ShapeColor = (1.0, 0.0, 1.0)
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    path = str(tmp_path / "coloured.FCStd")
    document.saveAs(path)
    FreeCAD.closeDocument(document.Name)
    if without_kinsyn:
        erase_proxies(path)
    document = FreeCAD.openDocument(path)
    assert repair(document) == [document.Linkage] * without_kinsyn
    document.Linkage.InputAngle = 30
    assert is_dressed(document.Linkage) and pixels_of(window, (1, 0, 1)) > 10
    assert tip(document.Linkage).distanceToPoint(expected_tip(30)) < 1e-7


def test_a_dimension_changed_in_the_open_skeleton_reaches_the_solids(window, document):
    obj, _ = follower(document)
    sketch = part(obj, "skeleton")
    FreeCADGui.ActiveDocument.setEdit(sketch.Name)
    window.settle()
    sketch.setDatum("RockerLength", FreeCAD.Units.Quantity("52 mm"))
    document.recompute()
    window.click(window.find(QtWidgets.QDialogButtonBox).buttons()[0])  # Close, or from FreeCAD 26.3 OK
    window.wait_until(lambda: not FreeCADGui.Control.activeDialog())
    assert obj.RockerLength.Value == 52 and not obj.FollowTarget and sketch.FullyConstrained
    assert tip(obj).distanceToPoint(expected_tip(0, mechanisms.four_bar(60, 20, 55, 52))) < 1e-7
    assert part(obj, "link:rocker").ViewObject.isVisible() and not unsettled(document)
