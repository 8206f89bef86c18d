"""Six-bars and eight-bars from the search are ordinary linkages. Their joints are stored, to spare the search."""

import FreeCAD
import numpy as np
import Part
import pytest
from linkages import part, tip
from solid_checks import invalid, overlaps, stacked_angles

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.planar.model import is_linkage

POSES = [[0, 0, 0], [15, 10, 4], [32, 16, 12], [50, 15, 25], [64, 8, 33], [75, -6, 50], [78, -22, 55]]


def stored(places, links, **roles):
    joints = {name: (place.real, place.imag) for name, place in places.items()}
    return ks.Linkage(joints, {name: tuple(held) for name, held in links.items()}, **roles)


def built_and_reopened(document, folder, design):
    """Checks, stacks and exports the design, and returns its object from a saved file."""
    obj = ks.make_linkage(design)
    assert design.sound and ks.check(obj).status != "fail"
    assert not invalid(obj) and not overlaps(obj, stacked_angles(obj, 3))
    ks.export(obj, folder / "solids.step")
    assert len(Part.read(str(folder / "solids.step")).Solids) >= len(design.linkage.links) + len(design.linkage.pins)
    document.saveAs(str(folder / "saved.FCStd"))
    FreeCAD.closeDocument(document.Name)
    (obj,) = filter(is_linkage, FreeCAD.openDocument(str(folder / "saved.FCStd")).Objects)
    assert factory.task_of(obj) == design.task and obj.Kind == design.kind
    return obj


def test_a_six_bar_with_no_dyad_carries_its_body_through_the_poses(document, tmp_path):
    places = [21.779 - 31.537j, 111.091 + 54.652j, -11.194 + 2.723j, -51.213 + 54.381j, 70.933 + 84.457j]
    places += [92.523 + 79.088j, 42.695 + 27.485j, 0.074 - 0.077j]
    links = {"ground": "AB", "crank": "ACD", "link3": "EFG", "link4": "BE", "link5": "CFP", "link6": "DG"}
    task = ks.MotionTask(POSES, mechanism="stephenson-2", limits={"min_transmission_angle": 25})
    angles = [0, -21.218, -42.249, -64.689, -85.056, -110.792, -131.599]
    design = Judge(task)(stored(dict(zip("ABCDEFGP", places)), links, tracer="P"), angles)
    obj = built_and_reopened(document, tmp_path, design)
    for angle, (x, y, _) in zip(angles, POSES):
        obj.InputAngle = angle
        assert (tip(obj).x, tip(obj).y) == pytest.approx((x, y), abs=0.5)


def test_an_eight_bar_turns_its_output_plate_by_the_law(document, tmp_path):
    places = [95.9436 + 32.7348j, 0j, 211.7373 - 26.5893j, 100 + 0j, 222.4734 - 76.1313j, 395.4532 + 59.2887j]
    places += [-3.1417 - 35.4948j, 17.0532 + 43.889j, 285.6305 + 26.2483j, 128.8577 - 64.7553j]
    links = {"ground": "BDAC", "link3": "AEF", "link4": "GHI", "crank": "BG"}
    links.update(link5="CH", link6="DJ", link7="EI", link8="FJ")
    task = ks.FunctionTask(expression="sin(x)", range=(0, 2.6), input_sweep=140, output_sweep=50, mechanism="eight-bar")
    design = Judge(task)(stored(dict(zip("ABCDEFGHIJ", places)), links, output="link6"), ())
    obj = built_and_reopened(document, tmp_path, design)
    assert obj.MaxAngleError.Value < 0.01
    turns, inputs = [], np.linspace(0, 140, 8)
    for angle in inputs.tolist():
        obj.InputAngle = angle
        turns.append(part(obj, "link:link6").Placement.Rotation.toEuler()[0])
    assert np.subtract(turns, turns[0]) == pytest.approx(50 * np.sin(2.6 * inputs / 140), abs=0.02)
