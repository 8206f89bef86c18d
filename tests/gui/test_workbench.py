"""The workbench's commands and examples."""

import importlib.util
import subprocess
import sys

import FreeCAD
import FreeCADGui
import pytest
from panel_driver import ARCH, distance_from_curve, linkages
from window_driver import QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui import example_index, open_example
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.families import family_of


def test_starting_and_listing_the_commands_loads_no_numpy():
    code = "import sys, FreeCAD, kinsyn_wb.gui.commands as c; "
    code += "print(len(c.example_index.examples()), 'numpy' in sys.modules)"
    shim = f"import sys; sys.path.append({str(sys.modules['PySide'].__path__[0]) + '/..'!r}); "
    done = subprocess.run([sys.executable, "-c", shim + code], capture_output=True, text=True, check=False)
    assert done.stdout.split()[-2:] == [str(len(example_index.examples())), "False"], done.stderr


def one_of_each_type():
    """The last, since the first is what the panels' own tests try."""
    return list({example.task().type: example for example in example_index.examples()}.values())


def test_every_example_draws_its_target_and_one_that_is_refused_leaves_no_document(window, monkeypatch):
    """The core's tests solve them all, so here the search finds nothing, and at once."""
    asked = []
    monkeypatch.setattr(
        open_example, "solve", lambda task, *_: asked.append(task) or ks.Result(task, (), ("Not today.",))
    )
    window.activate_workbench()
    for example in example_index.examples():
        task = example.task()
        if task.type != "robust":
            FreeCADGui.runCommand("KinSyn_Example_" + example.name)
            assert asked.pop().type == task.type and not FreeCAD.listDocuments()
    assert "Not today." in window.report()


@pytest.mark.parametrize("example", one_of_each_type(), ids=lambda example: example.name)
def test_an_example_opens_solved_and_moving(window, example, monkeypatch):
    def first_sound(task, progress=None):
        sound = []
        return ks.solve(task, progress, lambda: sound, lambda so_far: sound.extend(d for d in so_far if d.sound))

    if example.task().type == "dwell":
        monkeypatch.setattr(open_example, "solve", first_sound)
    window.activate_workbench()
    window.shrink()
    window.click_menu("KinSyn_Example_" + example.name)
    (linkage,) = linkages()
    task = example.task()
    assert task_panel.open_panel().playing and linkage.isValid() and factory.design_of(linkage).sound
    assert linkage.FollowTarget == (task.type in ("path", "nine-point", "motion", "platform", "rssr"))
    if task.type != "path":
        assert family_of(linkage).synthesis_task(linkage) == task
        return
    assert factory.task_of(linkage).input_angles == task.input_angles
    points = [FreeCAD.Vector(*point) for point in task.points]
    assert distance_from_curve(linkage, points) < 0.06 * max(p.distanceToPoint(points[0]) for p in points)


def test_animate_says_what_it_needs_and_takes_the_linkage_of_a_selected_part(window, document):
    window.activate_workbench()
    window.click_toolbar("KinSyn_Animate")
    assert "no linkage" in window.report()
    _, second = (ks.make_linkage(design) for design in ks.solve(ks.PathTask(ARCH)).designs[:2])
    window.click_toolbar("KinSyn_Animate")
    assert "several linkages" in window.report()
    FreeCADGui.Selection.addSelection(second.Group[1])
    window.click_toolbar("KinSyn_Animate")
    assert task_panel.open_panel().subject == second


def test_repair_restores_a_linkage_that_has_lost_its_class(window, document):
    linkage = ks.create_synthesized_linkage("path_generation", {"precision_points": ARCH})
    linkage.Proxy = None
    window.activate_workbench()
    window.click_menu("KinSyn_Repair")
    assert hasattr(linkage.Proxy, "execute") and "repaired: 1" in window.report()


def test_missing_numpy_is_explained(window, monkeypatch):
    real, said = importlib.util.find_spec, []
    monkeypatch.setattr(importlib.util, "find_spec", lambda name, *rest: None if name == "numpy" else real(name, *rest))
    window.activate_workbench()
    window.on_dialog(lambda box: (said.append(box.text()), window.click(box.findChild(QtWidgets.QPushButton))))
    window.click_toolbar("KinSyn_PathSynthesis")
    assert "pip install numpy" in said[0] and not FreeCAD.listDocuments()
