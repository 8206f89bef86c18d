"""The preview draws any linkage, and the frame serves a form that has nothing to do with the path form."""

import FreeCAD
import FreeCADGui
import mechanisms
import numpy as np
import pytest
from panel_driver import ARCH, finish, linkages, pixels_of
from pivy import coin
from window_driver import QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui.synthesis.form import Form
from kinsyn_wb.gui.synthesis.panel import SynthesisPanel
from kinsyn_wb.gui.view3d.framing import CameraFitter
from kinsyn_wb.gui.view3d.linkage_drawing import LinkageDrawing, TargetMark
from kinsyn_wb.gui.view3d.preview import LinkagePreview
from kinsyn_wb.objects.common import style


@pytest.mark.parametrize("make", [mechanisms.jansen, mechanisms.quick_return, mechanisms.scotch_yoke])
def test_every_link_is_seen_and_the_pins_stay_together(window, document, make):
    linkage = make()
    drawing = LinkageDrawing(ks.Design(linkage, (0, 360), {"max": 0, "rms": 0}, (), 0, 0, ""))
    for pin in linkage.pins:
        first, *others = (
            drawing.poses[link][0] + drawing.poses[link][1] * linkage.point(pin) for link in linkage.holders(pin)
        )
        assert np.allclose(others, first)
    preview = LinkagePreview(document)
    preview.show_design(drawing)
    preview.pose(0.3)
    preview.bring_into_view()
    bars = [link for link, joints in linkage.links.items() if len(joints) < 3]
    assert all(pixels_of(window, style.link_colour(linkage, link)) > 10 for link in bars)
    preview.remove()
    assert pixels_of(window, style.INPUT_COLOUR) == 0


@pytest.mark.parametrize("camera", ["Orthographic", "Perspective"])
def test_framed_points_are_in_view_before_the_next_redraw(window, document, camera):
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setCameraType(camera)
    plane = FreeCAD.Placement(FreeCAD.Vector(900, 40, -700), FreeCAD.Rotation(0, 0, 90))
    CameraFitter(document).fit(plane, [complex(*point) for point in ARCH])
    volume = view.getCameraNode().getViewVolume(np.divide(*view.getSize()))
    assert all(volume.intersect(coin.SbVec3f(*plane.multVec(FreeCAD.Vector(*point)))) for point in ARCH)


class FixedForm(Form):
    task_type, icon, has_limits, is_quick = "fixed", "Linkage", False, False

    def __init__(self, document):
        super().__init__(document)
        self.details = self.note = QtWidgets.QLabel()

    def task(self):
        return ks.PathTask(ARCH)

    def marks(self):
        return [TargetMark([complex(*point) for point in ARCH], "dots")]

    def show_design(self, design, preview):
        self.note.setText(design.kind)
        preview.links["coupler"].face(design.linkage.point("P") + np.array([0, 20, 20j]), (1, 0, 1))


def test_a_slow_form_waits_for_search_and_adds_its_own_widget_and_overlay(window, document):
    panel = SynthesisPanel(FixedForm, FreeCAD.ActiveDocument, title="Fixed")
    assert panel.start() and not panel.busy
    window.click_button("Search")
    design = finish(window, panel)[0]
    assert window.find(QtWidgets.QLabel, text=design.kind) and pixels_of(window, (1, 0, 1)) > 100
    window.click_button("OK")
    assert len(linkages()) == 1
