"""Saving and reopening linkages, with and without KinSyn."""

import FreeCAD
import pytest
from linkages import Changes, expected_tip, follower, run_freecad, stretch, tip, unsettled


def saved(document, folder):
    path = str(folder / "linkage.FCStd")
    document.saveAs(path)
    FreeCAD.closeDocument(document.Name)
    return path


def test_a_reopened_linkage_solves_nothing_and_still_works(document, tmp_path):
    obj, sketch = follower(document)
    stretch(sketch)
    obj.InputAngle = 450
    document.recompute()
    place, error = tip(obj), obj.MaxError.Value
    document = FreeCAD.openDocument(saved(document, tmp_path))
    obj = document.Linkage
    assert not unsettled(document) and obj.InputAngle == FreeCAD.Units.Quantity("450 deg")
    with Changes() as seen:
        obj.touch()
        document.recompute()
    assert not {name for _, name in seen} - {"_GroupTouched"}
    assert obj.FollowTarget and tip(obj).distanceToPoint(place) < 1e-7 and obj.MaxError.Value == pytest.approx(error)
    assert obj.getEditorMode("Status") == ["ReadOnly"] and "Hidden" in obj.getEditorMode("Design")
    first = FreeCAD.Vector(*stretch(document.Path, 1.2)[0], 0)
    obj.InputAngle = 0
    before = tip(obj).distanceToPoint(first)
    document.recompute()
    assert tip(obj).distanceToPoint(first) < 0.2 * before


def test_a_new_process_turns_it_without_loading_the_solver(document, tmp_path):
    follower(document)
    path = saved(document, tmp_path)
    run_freecad(
        tmp_path,
        f"import FreeCAD, sys\ndocument = FreeCAD.openDocument({path!r})\n"
        "document.Linkage.InputAngle = '90 deg'\ndocument.recompute()\ndocument.save()\n"
        "assert 'kinsyn_wb.core.solve' not in sys.modules",
    )
    assert tip(FreeCAD.openDocument(path).Linkage).distanceToPoint(expected_tip(90)) < 1e-7


def test_a_file_saved_with_a_bad_dimension_can_be_mended(document, tmp_path):
    obj, _ = follower(document)
    obj.CouplerLength = 500
    document.recompute()
    document = FreeCAD.openDocument(saved(document, tmp_path))
    assert document.Linkage.CouplerLength.Value == 500 and "CouplerLength" in document.Linkage.Status
    document.Linkage.CouplerLength = 55
    document.recompute()
    assert document.Linkage.isValid() and document.Linkage.MaxError.Value < 1e-6
