"""The file for the Assembly workbench, moved by FreeCAD's own solver in a process that has no KinSyn."""

import importlib.util
import json
import math
import zipfile

import FreeCAD
import mechanisms as m
import numpy as np
import pytest
from linkages import CRANK_ROCKER, ROCKER, TILTED, run_freecad

import kinsyn_wb as ks
from kinsyn_wb.core.formula import Formula
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.objects.export.assembly import drive_formula, start_angle

HAS_ASSEMBLY = int(FreeCAD.Version()[0]) >= 1

# The input is turned and held, as a second grounded part, and the solver brings the other links after it.
TURN = """
import importlib.util, json, FreeCAD
from FreeCAD import Placement, Rotation, Vector
assert importlib.util.find_spec("kinsyn_wb") is None
if importlib.util.find_spec("CommandCreateSimulation"):  # without a window, that module lacks one of its imports
    import builtins, PySide.QtCore
    builtins.QtCore = PySide.QtCore
found = {}
for name, (crank, steps) in CASES.items():
    document = FreeCAD.openDocument(name + ".FCStd")
    import JointObject
    assembly = document.Assembly
    assert assembly.solve() == 0 and all(obj.isValid() for obj in document.Objects)
    joints = [obj for obj in document.Objects if hasattr(obj, "JointType")]
    driver, = document.getObjectsByLabel(crank)
    hold = document.Joints.newObject("App::FeaturePython", "Hold")
    JointObject.GroundedJoint(hold, driver)
    def frame(joint, end):
        owner, path = getattr(joint, "Reference" + end)
        return (owner.getSubObject(path[0], 1) if path[0] else owner).Placement * getattr(joint, "Placement" + end)
    pivot = frame(next(joint for joint in joints if "(input)" in joint.Label), "1")
    gap = 0
    for _ in range(steps):
        turn = pivot * Placement(Vector(), Rotation(5, 0, 0)) * pivot.inverse()
        driver.Placement = turn * driver.Placement
        if hasattr(hold, "Placement"):  # FreeCAD 1.0 keeps a copy in the joint
            hold.Placement = driver.Placement
        assert assembly.solve() == 0
        for joint in joints:
            apart = (frame(joint, "1").inverse() * frame(joint, "2")).Base
            gap = max(gap, abs(apart.x), abs(apart.y), abs(apart.z) * (joint.JointType == "Revolute"))
    pins = {joint.Label.split(":")[0]: list(frame(joint, "2").Base) for joint in joints if joint.JointType != "Slider"}
    found[name] = gap, pins, sorted(joint.JointType for joint in joints)
with open("found.json", "w") as file:
    json.dump(found, file)
"""


def test_the_assembly_moves_without_kinsyn_as_the_linkage_does_or_says_why_it_is_off(document, tmp_path):
    cases = {"four": CRANK_ROCKER, "slider": m.offset_slider_crank(), "quick": m.quick_return(), "leg": m.jansen()}
    for name, linkage in cases.items():
        obj = ks.make_linkage(linkage, placement=TILTED)
        obj.InputAngle = 20
        if not HAS_ASSEMBLY:
            with pytest.raises(ks.TaskError, match="no Assembly workbench.*1.0"):
                ks.export(obj, tmp_path / "four.FCStd")
            assert not list(tmp_path.iterdir())
            return
        ks.export(obj, tmp_path / f"{name}.FCStd")
        assert b"kinsyn_wb" not in zipfile.ZipFile(tmp_path / f"{name}.FCStd").read("Document.xml")
    assert list(FreeCAD.listDocuments()) == [document.Name] and FreeCAD.ActiveDocument == document
    document.saveAs(str(tmp_path / "own.FCStd"))
    with pytest.raises(ks.TaskError, match="open in FreeCAD"):
        ks.export(obj, document.FileName)
    asked = {name: (linkage.input.capitalize() + " link", 20) for name, linkage in cases.items()}
    run_freecad(tmp_path, f"CASES = {asked!r}" + TURN, with_kinsyn=False)
    for name, (gap, pins, kinds) in json.loads((tmp_path / "found.json").read_text()).items():
        linkage = cases[name]
        hinges = sum(len(linkage.holders(pin)) - 1 for pin in linkage.pins)
        assert gap < 1e-6 and kinds == ["Revolute"] * hinges + ["Slider"] * len(linkage.sliders)
        ours = Motion(linkage).at(120)
        for pin in linkage.pins:
            place = TILTED.inverse().multVec(FreeCAD.Vector(*pins[pin]))
            assert abs(complex(place.x, place.y) - ours.joint(pin)) < 1e-6, (name, pin)


@pytest.mark.parametrize("linkage", [CRANK_ROCKER, ROCKER, m.offset_slider_crank()], ids=["crank", "rocker", "slider"])
def test_the_simulation_takes_the_assembly_through_one_cycle(document, tmp_path, linkage):
    if not importlib.util.find_spec("CommandCreateSimulation"):
        pytest.skip("Simulations came with FreeCAD 1.1.")
    obj = ks.make_linkage(linkage, placement=TILTED)
    obj.InputAngle = 10
    ks.export(obj, tmp_path / "made.FCStd")
    made = FreeCAD.openDocument(str(tmp_path / "made.FCStd"))
    (crank,), (coupler,) = (made.getObjectsByLabel(f"{link} link") for link in ("Crank", "Coupler"))
    first = {link: TILTED.inverse() * link.Placement for link in (crank, coupler)}
    assert made.Assembly.generateSimulation(made.Simulation) == 0
    turns = []
    for frame in range(1, made.Assembly.numberOfFrames()):
        made.Assembly.updateForFrame(frame)
        moves = [TILTED.inverse() * link.Placement * first[link].inverse() for link in (crank, coupler)]
        turns.append(moves[0].Rotation.getYawPitchRoll()[0])
        angle = 10 + np.degrees(np.unwrap(np.radians(turns)))[-1]
        start, now = (Motion(linkage).at(each).joint("C") for each in (10, angle))
        place = moves[1].multVec(FreeCAD.Vector(start.real, start.imag, 0))
        assert abs(complex(place.x, place.y) - now) < 1e-3, frame
    swept = np.degrees(np.ptp(np.unwrap(np.radians(turns))))
    assert swept == pytest.approx(180 if linkage is ROCKER else 360, rel=0.1)


def test_a_rocker_starts_clear_of_its_dead_position_and_is_driven_within_its_limits():
    motion = Motion(ROCKER)
    start = start_angle(motion, 1000)
    assert motion.upper - 5 < start < motion.upper and start_angle(motion, -10) == -10
    for angle in (start, -10):
        turn = np.degrees(Formula(drive_formula(motion, angle).replace("time", "x"))(np.linspace(0, 4, 200)))
        assert turn[0] == pytest.approx(0, abs=1e-5) and np.ptp(turn) > 0.9 * (motion.upper - motion.lower)
        assert motion.lower < angle + turn.min() and angle + turn.max() < motion.upper
    assert Formula(drive_formula(Motion(CRANK_ROCKER), 0).replace("time", "x"))(4.0) == pytest.approx(math.tau)
