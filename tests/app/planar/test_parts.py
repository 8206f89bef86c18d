"""The sizes of a linkage's parts, the bill of them, and bodies built on them."""

import math
import re

import mechanisms as m
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from linkages import CRANK_ROCKER, TILTED, add_body, part, rebuilt, shapes, step, unsettled
from solid_checks import invalid, overlaps, solids, stacked_angles

import kinsyn_wb as ks
from kinsyn_wb.objects.planar import parts_list


@pytest.mark.parametrize(
    "seed, preset, drive", [(1, "3D printing", "Handle"), (2, "Laser-cut sheet", "Hub"), (3, "M3", "Hub")]
)
def test_random_designs_are_valid_and_apart_and_the_bill_has_every_solid(document, seed, preset, drive):
    obj = ks.make_linkage(m.random_linkage(np.random.default_rng(seed), 360, slider=seed == 2))
    obj.Preset, obj.Drive = preset, drive
    document.recompute()
    assert not unsettled(document) and not invalid(obj) and not overlaps(obj, stacked_angles(obj, 3))
    items = parts_list.items(obj)
    billed = sorted(item.shape.Volume for item in items for _ in range(item.count))
    assert billed == pytest.approx(sorted(solid.Volume for _, solid in solids(obj)))
    assert ("screw" in {item.kind for item in items}) == (preset == "M3")
    for plate in (item for item in items if item.kind == "plate"):
        assert plate.shape.Volume == pytest.approx(plate.thickness * max(face.Area for face in plate.shape.Faces))
        assert {round(vertex.Z, 9) for vertex in plate.shape.Vertexes} == {0, round(-plate.thickness, 9)}


@pytest.mark.parametrize("tracer", [1, 0.07])
def test_a_pen_on_or_beside_a_pin_clears_its_head(document, tracer):
    obj = ks.make_linkage(m.four_bar(60, 20, 55, 50, tracer=tracer))
    assert part(obj, "tracer").Shape.Solids and not overlaps(obj, [0])


def test_sizes_scale_until_they_are_set_and_a_preset_resets_them(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    width, pin = obj.PlateWidth.Value, obj.PinDiameter.Value
    step(document, lambda: setattr(obj, "PlateThickness", 5))
    step(document, lambda: ks.set_design(obj, m.four_bar(600, 200, 550, 500)))
    assert (obj.PlateWidth.Value, obj.PinDiameter.Value) == pytest.approx((10 * width, 10 * pin))
    box = part(obj, "link:crank").Shape.BoundBox
    assert obj.PlateThickness.Value == 5 == pytest.approx(box.ZLength)
    step(document, lambda: setattr(obj, "Preset", "M8"))
    assert (
        obj.PlateThickness.Value == 8 == obj.PinDiameter.Value and "pins of 8 mm" in ks.check(obj)["manufacture"].text
    )
    document.undo()
    document.recompute()
    assert obj.PlateThickness.Value == 5 == pytest.approx(part(obj, "link:crank").Shape.BoundBox.ZLength)


def test_a_changed_length_rebuilds_only_its_link(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    before = shapes(obj)
    step(document, lambda: setattr(obj, "RockerLength", 51))
    assert set(rebuilt(obj, before)) == {part(obj, role).Name for role in ("link:rocker", "curve", "skeleton")}


@pytest.mark.parametrize("width, pin, words", [(8, 9, "too wide"), (40, 25, "overlap")])
def test_holes_that_do_not_fit_are_refused_with_a_size_that_does(document, width, pin, words):
    obj = ks.make_linkage(CRANK_ROCKER)
    before = shapes(obj)
    obj.PlateWidth, obj.PinDiameter, obj.InputAngle = width, pin, 30
    document.recompute()
    assert not obj.isValid() and words in obj.Status and not rebuilt(obj, before) and obj.PinDiameter.Value == pin
    obj.PinDiameter = float(re.search(r"fits is ([\d.]+) mm", obj.Status)[1])
    document.recompute()
    assert obj.isValid() and not invalid(obj)


def test_the_users_features_survive_new_sizes_and_move_with_the_link(document):
    document.removeObject(add_body(document).Name)
    obj = ks.make_linkage(CRANK_ROCKER, placement=TILTED)
    rocker = part(obj, "link:rocker")
    body = ks.make_body(rocker)
    sketch = body.newObject("Sketcher::SketchObject", "Stud")
    sketch.addGeometry(Part.Circle(Vector(25, 0, 0), Vector(0, 0, 1), 2))
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = sketch, 6
    document.recompute()
    obj.RockerLength, obj.Preset, obj.InputAngle = 52, "M3", 70
    document.recompute()
    assert not unsettled(document) and ks.make_body(rocker) == body and not rocker.Visibility
    assert body.Shape.Volume == pytest.approx(rocker.Shape.Volume + math.pi * 4 * 6)
    pivot, end = CRANK_ROCKER.point("D"), complex(m.pins(m.four_bar(60, 20, 55, 52), 70)[1])
    place = pivot + 25 * (end - pivot) / 52
    stud = TILTED.inverse().multiply(Placement(body.Shape.cut(rocker.Shape).Solids[0].CenterOfMass, Rotation())).Base
    assert complex(stud.x, stud.y) == pytest.approx(place)
    with pytest.raises(ks.TaskError, match="not a link"):
        ks.make_body(part(obj, "pin:B"))


def test_a_part_that_was_dropped_can_come_back_by_choice_or_by_undo(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    broken = document.addObject("Part::Cut", "Broken")
    for drive in ("Hub", "Handle", "Hub", "None", "Hub", "Handle", None):
        if drive == "None":
            document.removeObject(broken.Name)
        step(document, lambda drive=drive: setattr(obj, "Drive", drive)) if drive else document.undo()
        document.recompute()
        drives = [each for each in document.Objects if each.Name.startswith(("Linkage_Hub", "Linkage_Handle"))]
        assert [each in obj.Parts and obj.Drive in each.Name for each in drives] == [True] * (obj.Drive != "None")
    assert obj.Drive == "Hub" and not unsettled(document)
