"""What a newcomer meets: the toolbar, tooltips, empty lists, the preferences and the translation template."""

import runpy
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD
import FreeCADGui
import pytest
from panel_driver import ARCH, finish, open_panel, paste, rows
from window_driver import QtWidgets

from kinsyn_wb.gui import preferences, task_table
from kinsyn_wb.gui.open_example import open_example
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.view3d import preview
from kinsyn_wb.gui.widgets import themes

CONTROLS = (
    QtWidgets.QAbstractButton,
    QtWidgets.QAbstractItemView,
    QtWidgets.QAbstractSpinBox,
    QtWidgets.QComboBox,
    QtWidgets.QLineEdit,
    QtWidgets.QSlider,
)


def without_tooltip(parent):
    """The controls under `parent`, folded or not. The parts of a control, and OK and Cancel, need none."""
    bare = []
    for widget in parent.children():
        if isinstance(widget, CONTROLS):
            bare += [] if widget.toolTip() else [f"{type(widget).__name__} {widget.objectName()!r}"]
        elif not isinstance(widget, (QtWidgets.QTabBar, QtWidgets.QDialogButtonBox)):
            bare += without_tooltip(widget)
    return bare


@pytest.fixture
def settings():
    group = FreeCAD.ParamGet(preferences.GROUP)
    yield group
    group.RemBool("SearchAtOnce")
    group.RemBool("MovePreviews")
    group.RemFloat("CycleSeconds")


def test_every_control_of_every_panel_has_a_tooltip(window, settings):
    settings.SetBool("SearchAtOnce", False)
    window.activate_workbench()
    open_example("hoeken")
    bare = {"Preferences": without_tooltip((page := preferences.PreferencesPage()).form)}
    assert page.form.findChildren(QtWidgets.QCheckBox)
    window.on_dialog(lambda dialog: (bare.update(Wizard=without_tooltip(dialog)), dialog.reject()))
    window.click_toolbar("KinSyn_Wizard")
    tasks = [kind.command for kind in task_table.all_kinds()]
    for command in ("Animate", "Analyse", "Check", "Improve", "Parts", "Export", "Atlas", *tasks):
        FreeCADGui.runCommand("KinSyn_" + command)
        panel = task_panel.open_panel()
        bare[command] = without_tooltip(panel.form)
        panel.reject()
    assert "Wizard" in bare and {name: controls for name, controls in bare.items() if controls} == {}


def test_the_toolbar_begins_with_the_labelled_wizard_and_the_menus_are_short(window):
    window.activate_workbench()
    bar = window.find(QtWidgets.QToolBar, "KinSyn")
    first = window.find(QtWidgets.QToolButton, text="Start", within=bar)
    assert first.defaultAction() == bar.actions()[0] and first.sizeHint().width() > 1.5 * first.sizeHint().height()
    menu_bar = window.main.menuBar()  # FreeCAD keeps the menus that it has taken out of the bar
    shown = [each for each in menu_bar.findChildren(QtWidgets.QMenu) if each.menuAction() in menu_bar.actions()]
    (menu,) = [each for each in shown if each.title() == "KinSyn"]
    menus = [menu, *menu.findChildren(QtWidgets.QMenu)]
    listed = {action.objectName() for each in menus for action in each.actions()}
    assert {name for name in FreeCADGui.listCommands() if name.startswith("KinSyn_")} <= listed
    assert max(sum(not action.isSeparator() for action in each.actions()) for each in menus) <= 16


def test_the_preferences_take_effect_and_an_empty_list_says_why(window, document, settings):
    # Not through FreeCAD's dialog, which would save every other page too, under the tests that follow.
    page = preferences.PreferencesPage()
    page.loadSettings()
    for box in page.form.findChildren(QtWidgets.QCheckBox):
        box.toggle()
    page.form.findChild(QtWidgets.QDoubleSpinBox).setValue(9)
    page.saveSettings()
    assert preferences.cycle_seconds() == 9

    panel = open_panel(window)
    assert "once there is a target" in window.find(name="hint").text()
    paste(window, rows(ARCH))
    assert not panel.busy and "after a search" in window.find(name="hint").text()
    window.click_button("Limits")
    window.click(window.find(name="learned"))
    window.click_button("Search")
    assert finish(window, panel)[0].task.starts == "learned"
    assert not panel.form.findChild(QtWidgets.QLabel, "hint").isVisible()

    shares = []
    panel.preview.pose = shares.append
    window.wait(2 * preview.PICTURE)
    assert not shares
    settings.SetBool("MovePreviews", True)
    window.wait_until(lambda: any(shares))

    window.click_button("Target")
    assert not panel.input.isVisible()
    window.click_button("OK")
    window.click_toolbar("KinSyn_Animate")
    assert "9 seconds" in window.find(name="speed").toolTip()


def test_a_theme_hides_no_row_of_a_table(window, document, monkeypatch):
    monkeypatch.setattr(themes, "is_themed", lambda: True)
    window.main.setStyleSheet(
        "QScrollArea QTableView { margin: 6px; min-height: 40px } QScrollArea QHeaderView::section { padding: 6px }"
    )
    try:
        open_panel(window, command="KinSyn_SkewShafts")
        window.redraw()
        grid = window.find(QtWidgets.QTableView, "shafts")
        assert grid.rowViewportPosition(1) + 0.75 * grid.rowHeight(1) < grid.viewport().height()
    finally:
        window.main.setStyleSheet("")


def test_every_text_can_be_put_into_the_translation_template():
    script = runpy.run_path(str(Path(__file__).resolve().parents[2] / "scripts" / "update_translations.py"))
    titles = {kind.title for kind in task_table.kinds().values()} | {"Trans.\nangle", "Compare…"}
    for template in (script["template"]().encode(), script["TEMPLATE"].read_bytes()):
        assert titles <= {source.text for source in ElementTree.fromstring(template).iter("source")}
