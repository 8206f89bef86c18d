"""An object is marked with the lowest format that can hold it, so that an older KinSyn opens all that it can."""

import dataclasses

import FreeCAD
import pytest
from linkages import exact_design

import kinsyn_wb as ks
from kinsyn_wb.core import validation


@pytest.fixture
def later_release(monkeypatch):
    """Play a release in which the weights of a path are new in format 2."""
    monkeypatch.setattr(validation, "NEWEST_FORMAT", 2)
    monkeypatch.setattr(ks.PathTask, "lowest_format", property(lambda task: 2 if task.weights else 1))
    return monkeypatch


def with_weights(design):
    return dataclasses.replace(design, task=dataclasses.replace(design.task, weights=[2] * len(design.task.points)))


def test_the_mark_rises_and_falls_with_what_the_object_holds(document, later_release):
    obj = ks.make_linkage(exact_design())
    assert obj.KinSynFormat == 1
    ks.set_design(obj, with_weights(exact_design()))
    ks.store_loads(obj, {"speed": 10})
    assert obj.KinSynFormat == 2 and ks.Result(with_weights(exact_design()).task, ()).to_dict()["format"] == 2
    ks.set_design(obj, exact_design())
    assert obj.KinSynFormat == 1


def test_this_release_moves_the_objects_of_a_later_one_that_use_nothing_new(document, later_release, tmp_path):
    ks.make_linkage(exact_design(), name="Plain")
    ks.make_linkage(with_weights(exact_design()), name="Weighted")
    document.saveAs(str(tmp_path / "later.FCStd"))
    FreeCAD.closeDocument(document.Name)
    later_release.undo()
    opened = FreeCAD.openDocument(str(tmp_path / "later.FCStd"))
    before = opened.Plain_Crank.Placement.Rotation
    opened.Plain.InputAngle = opened.Weighted.InputAngle = 40
    opened.recompute()
    assert (opened.Plain_Crank.Placement.Rotation * before.inverted()).toEuler()[0] == pytest.approx(40)
    assert opened.Weighted_Crank.Placement.Rotation.isSame(before, 1e-9) and "Invalid" in opened.Weighted.State
