"""Generating four-bars in a real window."""

import pytest
from panel_driver import choose, finish, linkages, narrow_dock, open_panel, overlays, problem, remarks, set_limit
from strokes import measured
from window_driver import Qt, QtWidgets

from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects import factory


def test_a_curve_is_chosen_from_the_gallery_made_and_reopened(window, document):
    panel = open_panel(window, command="KinSyn_Generate")
    narrow_dock(window, panel)
    set_limit(window, "min_force_ratio", "1.4")
    assert "“Force ratio” is 1.4" in problem(panel) and "0.4 to 1.05" in problem(panel)
    window.screenshot("generate-out-of-range")
    for name, text in (("count", "40"), ("stroke", "65"), ("min_force_ratio", "0.7")):
        set_limit(window, name, text)
    designs = finish(window, panel)
    gallery = window.find(QtWidgets.QListView, "gallery")
    assert len(designs) == gallery.model().rowCount() == 40 and not problem(panel)

    assert choose(window, panel, 1) is designs[gallery.currentIndex().row()] is designs[1]
    window.click_item(gallery, gallery.model().index(7))
    assert panel.designs.selected is designs[7] and "65.0 mm" in remarks(panel)
    window.key(gallery, Qt.Key.Key_Right)
    assert panel.designs.selected is designs[8]
    window.redraw()
    window.screenshot("generate-panel")
    pages = window.find(QtWidgets.QTabWidget, "pages")
    window.key(pages.tabBar(), Qt.Key.Key_Right)
    window.wait_until(lambda: pages.currentWidget().isVisible() and not gallery.isVisible())
    window.redraw()
    window.screenshot("generate-force")
    window.click_button("OK")
    (linkage,) = window.wait_until(linkages)
    assert not overlays() and factory.design_of(linkage).linkage.point("P") == designs[8].linkage.point("P")
    assert measured(factory.design_of(linkage).linkage)[:2] == pytest.approx((65, linkage.ForceRatio), rel=3e-3)

    linkage.ViewObject.Proxy.doubleClicked(linkage.ViewObject)
    panel = window.wait_until(task_panel.open_panel)
    assert len(finish(window, panel)) == 40 and panel.designs.selected is panel.designs.present
    window.click_button("Cancel")
    window.wait_until(lambda: not task_panel.open_panel())

    linkage.CrankLength = 0.97 * linkage.CrankLength.Value
    document.recompute()
    stroke, ratio, _ = measured(factory.design_of(linkage).linkage)
    assert linkage.ForceRatio == pytest.approx(ratio, rel=3e-3)
    assert linkage.MaxError.Value == pytest.approx(abs(stroke - 65), abs=0.05)
