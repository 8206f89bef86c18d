"""The Animate panel, worked by clicks and keys. What it shows is read from the 3D view's own scene."""

import FreeCADGui
import mechanisms
import numpy as np
import pytest
from animate_driver import enter, near, shown, shown_tip
from FreeCAD import Vector
from linkages import (
    CRANK_ROCKER,
    ROCKER,
    TILTED,
    Changes,
    add_body,
    attach,
    exact_design,
    expected_tip,
    follower,
    part,
    stretch,
    tip,
)
from PIL import Image
from pivy import coin
from window_driver import Qt, QtCore, QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.tools import animate as animation


def trace(document):
    """The points of the trace in the 3D view; None if there is none."""
    search = coin.SoSearchAction()
    search.setName("KinSynTrace")
    search.apply(FreeCADGui.getDocument(document.Name).ActiveView.getSceneGraph())
    path = search.getPath()
    return None if path is None else [Vector(*point.getValue()) for point in path.getTail().point.getValues()]


def animate(window, obj, play=False):
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    panel = animation.open_panel(obj, play)
    window.find(name="play")
    return panel


def test_playing_draws_the_curve_and_leaves_the_document_as_it_was(window, document, tmp_path):
    obj, _ = follower(document, TILTED)
    handle = attach(document, part(obj, "link:rocker"))
    document.recompute()
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    document.saveAs(str(tmp_path / "still.FCStd"))
    FreeCADGui.runCommand("Std_Save")
    window.activate_workbench()
    with Changes() as seen:
        window.click_toolbar("KinSyn_Animate")
        panel = window.wait_until(task_panel.open_panel)
        window.wait_until(lambda: len(trace(document)) > 200)
        window.click_button("Pause")
        angle = panel.playhead.value
        window.screenshot()
        assert near(shown_tip(obj), expected_tip(angle, plane=TILTED))
        assert near(trace(document)[0], tip(obj)) and trace(document)[-1].distanceToPoint(shown_tip(obj)) < 0.2
        assert near(shown(handle).Base, shown(part(obj, "link:rocker")).Base)
        assert shown(handle).Rotation.Q == pytest.approx(shown(part(obj, "link:rocker")).Rotation.Q, abs=1e-5)
        window.click_button("Close")
    assert not seen and not document.UndoCount and not FreeCADGui.ActiveDocument.Modified
    assert trace(document) is None and near(shown_tip(obj), tip(obj))
    assert shown(handle).Rotation.Q == pytest.approx(handle.Placement.Rotation.Q, abs=1e-5)


def test_a_body_built_on_a_link_rides_with_it(window, document):
    obj = ks.make_linkage(CRANK_ROCKER)
    coupler, body = part(obj, "link:coupler"), add_body(document)
    body.Placement, body.BaseFeature = coupler.Placement, coupler
    body.setExpression("Placement", "<<Coupler>>.Placement")
    document.recompute()
    animate(window, obj)
    enter(window, "input", "120")
    assert near(shown(body).Base, Vector(-20, 0, coupler.Placement.Base.z)) and near(shown(body.Tip).Base, Vector())
    assert shown(body).Rotation.Q == pytest.approx(shown(coupler).Rotation.Q, abs=1e-5)


def test_stepping_scrubbing_typing_and_keeping_a_position(window, document):
    obj = ks.make_linkage(CRANK_ROCKER)
    holder = document.addObject("App::Part", "Holder")
    holder.addObject(obj)
    holder.Placement = TILTED
    document.recompute()
    panel = animate(window, obj)
    for name, angle in (("back", -5), ("forward", 0), ("forward", 5)):
        window.click(window.find(name=name))
        assert near(shown_tip(obj), expected_tip(angle, plane=TILTED))
    window.key(panel.slider, Qt.Key.Key_PageUp)
    assert near(shown_tip(obj), expected_tip(35, plane=TILTED))
    assert near(trace(document)[0], expected_tip(-5, plane=TILTED)) and near(trace(document)[-1], shown_tip(obj))
    window.click_button("Play")
    enter(window, "input", "120")
    assert not panel.closed and not panel.playing and near(shown_tip(obj), expected_tip(120, plane=TILTED))
    window.click_button("Keep position")
    window.click_button("Close")
    assert obj.InputAngle.Value == pytest.approx(120) and document.UndoCount == 1 and near(shown_tip(obj), tip(obj))


def test_without_loop_it_stops_after_one_turn_of_any_joint(window, document):
    obj = ks.make_linkage(mechanisms.jansen())
    panel = animate(window, obj)
    window.key(panel.trace, Qt.Key.Key_M)
    window.click(window.find(name="loop"))
    enter(window, "speed", "10")
    window.click_button("Play")
    window.wait_until(lambda: not panel.playing)
    circle = trace(document)
    assert near(circle[0], circle[-1]) and near(shown_tip(obj), tip(obj)) and len(circle) > 1000
    assert [point.Length for point in circle] == pytest.approx([15] * len(circle), abs=1e-3)
    window.key(panel.trace, Qt.Key.Key_End)
    assert trace(document) is None


def test_a_rocker_swings_between_its_limits_or_over_its_working_range(window, document):
    obj = ks.make_linkage(exact_design(ROCKER, -np.arange(7) * 15.0, closed=False))
    panel = animate(window, obj)
    for low, high in ((-150, 30), (-90, 0)):
        angles = []
        for _ in range(200):
            panel.advance(0.01)
            angles.append(panel.playhead.value)
        assert low - 1e-6 <= min(angles) < low + 0.1 and high - 0.1 < max(angles) <= high + 1e-6
        assert np.abs(np.diff(angles)).max() < 6 and near(shown_tip(obj), expected_tip(angles[-1], ROCKER))
        window.click(window.find(name="working"))


def test_it_follows_edits_and_closes_with_its_object(window, document):
    obj, sketch = follower(document)
    handle = attach(document, part(obj, "link:crank"))
    document.recompute()
    panel = animate(window, obj, play=True)
    document.removeObject(handle.Name)
    stretch(sketch)
    document.recompute()
    window.wait(0.1)
    window.click_button("Pause")
    place = shown_tip(obj)
    obj.InputAngle = panel.playhead.value
    assert near(place, tip(obj))
    obj.InputAngle = 200
    window.wait_until(lambda: panel.input.value() == 200)
    obj.CouplerLength = 500
    document.recompute()
    window.click_button("Play")
    window.wait_until(lambda: panel.input.value() != 200)
    document.removeObject(obj.Name)
    window.wait(0.1)
    assert panel.closed and not FreeCADGui.Control.activeDialog() and trace(document) is None


def test_a_gif_holds_one_cycle(window, document, tmp_path):
    panel = animate(window, ks.make_linkage(CRANK_ROCKER))
    enter(window, "speed", "10")
    window.on_file_dialog(tmp_path / "turn")
    window.click_button("Save GIF…")
    window.wait_until(lambda: "Saved" in panel.message.text(), timeout=120)
    assert [path.name for path in tmp_path.iterdir()] == ["turn.gif"]
    with Image.open(tmp_path / "turn.gif") as gif:
        assert gif.n_frames * gif.info["duration"] == 400 and gif.info["loop"] == 0
        reds = []
        for frame in (1, gif.n_frames - 1):
            gif.seek(frame)
            pixels = np.asarray(gif.convert("RGB"), int)
            reds.append(((pixels[..., 0] > 190) & (pixels[..., 1] < 60)).sum())
    assert reds[1] > reds[0] + 100
    assert panel.playhead.value == 0 and panel.controls.isEnabled()


@pytest.mark.parametrize("mishap", ["no folder", "name taken", "stop", "edit", "close"])
def test_a_gif_that_is_not_finished_leaves_nothing(window, document, tmp_path, mishap):
    obj = ks.make_linkage(CRANK_ROCKER)
    panel = animate(window, obj)
    (tmp_path / "taken.gif").mkdir()
    (tmp_path / "old.gif").write_text("earlier")
    panel.speed.setValue(10 if mishap == "name taken" else 0.1)
    panel.save_gif(str(tmp_path / {"no folder": "gone/new.gif", "name taken": "taken.gif"}.get(mishap, "old.gif")))
    if mishap == "edit":
        obj.InputAngle = 10
    elif mishap in ("stop", "close"):
        window.click_button(mishap.capitalize())
    window.wait_until(lambda: panel.closed or panel.controls.isEnabled(), timeout=120)
    assert mishap in ("stop", "close") or "not" in panel.message.text()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["old.gif", "taken.gif"]
    assert (tmp_path / "old.gif").read_text() == "earlier"


def test_the_panel_is_narrow_explains_itself_and_shows_labels_as_text(window, document):
    panel = animate(window, ks.make_linkage(CRANK_ROCKER, name="<b>" + "long " * 40))
    assert panel.form.minimumSizeHint().width() < 330 and panel.title.textFormat() == QtCore.Qt.TextFormat.PlainText
    for kind in (QtWidgets.QAbstractButton, QtWidgets.QAbstractSpinBox, QtWidgets.QSlider, QtWidgets.QComboBox):
        assert all(widget.toolTip() for widget in panel.form.findChildren(kind))
