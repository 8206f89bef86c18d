"""What users stored with the first release opens whole, and still moves as it did.

These tests use public names only, and read what is expected from the files themselves, without KinSyn. If one fails,
mend KinSyn: the files in tests/saved are frozen.
"""

import json
import math
import shutil
import struct
import sys
import zipfile
from functools import lru_cache
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD
import numpy as np
import Part
import pytest
from agreement import assert_kept
from FreeCAD import Placement, Rotation, Vector
from stored_results import PLANAR, ROUNDING, STORED, assert_closes, assert_does_its_task

import kinsyn_wb as ks

SAVED = Path(__file__).parents[1] / "saved"
FILES = {
    "every-kind.FCStd": "Planar Guided Drawn Spatial Contact DiscCam Geneva Compliant Converted".split(),
    "more-kinds.FCStd": "Path Dwell SpatialChain SpatialDyad Platform".split(),
}
FILE_OF = {name: file for file, names in FILES.items() for name in names}
# For a type of stored result, the saved object of the same structure.
SAVED_LIKE = {
    "path": "Path",
    "nine-point": "Planar",
    "motion": "Guided",
    "dwell": "Dwell",
    "spatial-chain": "SpatialChain",
    "spatial-dyad": "SpatialDyad",
    "rssr": "Spatial",
    "platform": "Platform",
    "cam": "DiscCam",
    "geneva": "Geneva",
    "compliant": "Compliant",
}
# These hold JSON. They may gain keys.
RECORDS = ("Task", "Design", "Marks", "Generated")
# A recompute may word or digest these anew.
REWRITTEN = ("Status", "Build", "Memory")


# Reading the files


@lru_cache(maxsize=None)
def saved_objects(file):
    """For each mechanism and each of its parts, by name: the type and the value of every property in the file."""
    with zipfile.ZipFile(SAVED / file) as archive:
        found = {}
        for obj in ElementTree.fromstring(archive.read("Document.xml")).find("ObjectData"):
            properties = {each.get("name"): each for each in obj.iterfind("Properties/Property")}
            if "KinSynFormat" in properties or "KinSynPart" in properties:
                found[obj.get("name")] = {
                    name: (each.get("type"), saved_value(each, archive)) for name, each in properties.items()
                }
    return found


def saved_value(element, archive):
    """A property's value in the form that `plain` gives, or None for the types that only FreeCAD itself uses."""
    held = element[0]
    if element.get("type") == "App::PropertyEnumeration":
        choices = [each.get("value") for each in element.iter("Enum")]
        return choices[int(held.get("value"))] if choices else None
    readers = {
        "String": lambda: held.get("value"),
        "Float": lambda: float(held.get("value")),
        "Integer": lambda: int(held.get("value")),
        "Bool": lambda: held.get("value") == "true",
        "StringList": lambda: [each.get("value") for each in held],
        "LinkList": lambda: [each.get("value") for each in held],
        "LinkSubList": lambda: [each.get("obj") for each in held],
        "FloatList": lambda: [value for (value,) in struct.iter_unpack("<d", archive.read(held.get("file"))[4:])],
        "PropertyVector": lambda: [float(held.get(f"value{axis}")) for axis in "XYZ"],
        "PropertyPlacement": lambda: plain(
            placement([float(held.get(key)) for key in ("Px", "Py", "Pz", "Q0", "Q1", "Q2", "Q3")])
        ),
        "Python": lambda: held.get("module") and f"{held.get('module')}.{held.get('class')}",
        "Part": lambda: plain(read_shape(archive.read(held.get("file")))),
    }
    return readers[held.tag]() if held.tag in readers else None


def read_shape(text):
    shape = Part.Shape()
    shape.importBrepFromString(text.decode(), False)
    return shape


def placement(pose):
    return Placement(Vector(*pose[:3]), Rotation(*pose[3:]))


def plain(value):
    """The value of a property as numbers, text and lists."""
    if isinstance(value, FreeCAD.Units.Quantity):
        return value.Value
    if isinstance(value, Placement):
        return list(value.toMatrix().A)
    if isinstance(value, Part.Shape):
        corners = [tuple(vertex.Point) for vertex in value.Vertexes]
        return [len(value.Solids), sum(solid.Volume for solid in value.Solids), *np.mean(corners, axis=0)]
    if isinstance(value, (list, Vector)):
        return [plain(each[0] if isinstance(each, tuple) else each) for each in value]
    if isinstance(value, (str, int, float)):
        return value
    return getattr(value, "Name", None) or f"{type(value).__module__}.{type(value).__name__}"


def saved_record(name, key):
    return json.loads(saved_objects(FILE_OF[name])[name][key][1] or "null")


def open_saved(file, folder):
    return FreeCAD.openDocument(str(shutil.copy(SAVED / file, folder)))


def recompute_all(document):
    for obj in document.Objects:
        obj.touch()
    document.recompute()
    assert [obj.Name for obj in document.Objects if {"Touched", "Invalid"} & set(obj.State)] == []


# Opening whole


def assert_as_saved(document, file, recomputed=False):
    assert [obj.Name for obj in document.Objects if "Invalid" in obj.State] == []
    assert {obj.Name for obj in document.Objects if hasattr(obj, "KinSynFormat")} == set(FILES[file])
    for name, properties in saved_objects(file).items():
        obj = document.getObject(name)
        for key, (kind, value) in properties.items():
            if name not in FILES[file] and not key.startswith("KinSyn") and key not in ("Label", "Placement", "Shape"):
                continue  # FreeCAD's own, which differ between its versions
            assert key in obj.PropertiesList and obj.getTypeIdOfProperty(key) == kind, f"{name}.{key}"
            if value is None or (recomputed and key in REWRITTEN):
                continue
            found = plain(getattr(obj, key))
            if recomputed and key in RECORDS and value:
                assert_kept(json.loads(value), json.loads(found), ROUNDING)
            else:
                assert found == pytest.approx(value, rel=1e-6, abs=ROUNDING, nan_ok=True), f"{name}.{key}"


@pytest.mark.parametrize("file", FILES)
def test_every_class_property_and_part_is_kept_on_opening_recomputing_and_saving(file, tmp_path):
    document = open_saved(file, tmp_path)
    assert_as_saved(document, file)
    recompute_all(document)
    assert_as_saved(document, file, recomputed=True)
    document.save()
    path = document.FileName
    FreeCAD.closeDocument(document.Name)
    assert_as_saved(FreeCAD.openDocument(path), file, recomputed=True)


def functions_run_by(work):
    seen = set()
    sys.setprofile(lambda frame, event, argument: seen.add(frame.f_code))
    try:
        work()
    finally:
        sys.setprofile(None)
    return seen


@pytest.mark.parametrize("file", FILES)
def test_opening_and_recomputing_call_no_solver(file, tmp_path):
    assert ks.solve.__code__ in functions_run_by(lambda: ks.solve(ks.ChainsTask(4)))
    assert ks.solve.__code__ not in functions_run_by(lambda: recompute_all(open_saved(file, tmp_path)))


# Moving


def displacements(obj, name, values):
    """By role, how each part has moved from its first place at each value of the input, seen in the object's frame."""

    def places():
        return {part.KinSynPart: obj.Placement.inverse() * part.Placement for part in obj.Parts}

    first, start, moved = places(), float(getattr(obj, name)), []
    for value in values:
        setattr(obj, name, float(value))
        moved.append({role: place * first[role].inverse() for role, place in places().items()})
    setattr(obj, name, start)
    return {role: [each[role] for each in moved] for role in first}


def carried(moves, point):
    return np.array([tuple(move.multVec(Vector(*point))) for move in moves])


def turns(moves):
    return np.degrees(np.unwrap(np.radians([move.Rotation.toEuler()[0] for move in moves])))


def assert_planar_moves(obj, task, design):
    linkage = design["linkage"]

    def motion(angles):
        """The joints as the plates carry them. All the plates on a pin have to agree, and so do the pin and the pen."""
        moves, joints = displacements(obj, "InputAngle", angles), {}
        for name, point in linkage["joints"].items():
            roles = [f"link:{link}" for link, held in linkage["links"].items() if name in held]
            roles += [f"pin:{name}"] if len(roles) > 1 else ["tracer"] if name == linkage["tracer"] else []
            first, *others = (carried(moves[role], point) for role in roles)
            assert all(np.abs(other - first).max() < ROUNDING for other in others), name
            joints[name] = first[:, 0] + 1j * first[:, 1]
        return joints

    assert_closes(linkage, motion)
    if task:
        assert_does_its_task(task, design, motion)
    else:
        # A quarter turn lays the crank of the drawn four-bar along -x. B is then 80 mm from D, with C above them.
        coupler, rocker = math.hypot(50, 25), math.hypot(10, 45)
        along = (80**2 + coupler**2 - rocker**2) / (2 * 80)
        assert motion([90])["C"][0] == pytest.approx(complex(along - 20, math.sqrt(coupler**2 - along**2)))


def assert_rssr_moves(obj, task, design):
    assert task["expression"] == "x"
    rssr, angles = design["rssr"], np.linspace(0, task["input_sweep"], 7)
    moves = displacements(obj, "InputAngle", angles)
    for side, wanted in (("input", angles), ("output", angles * task["output_sweep"] / task["input_sweep"])):
        shaft, ball = rssr[f"{side}_shaft"], rssr[f"{side}_ball"]
        exact = [Placement(Vector(), Rotation(Vector(*shaft[3:]), angle), Vector(*shaft[:3])) for angle in wanted]
        # The error counts twice, since the first position has one too.
        slack = 2 * math.radians(design["error"]["max"]) * math.dist(ball, shaft[:3]) if side == "output" else ROUNDING
        found = carried(moves[f"link:{side}"], ball)
        assert np.abs(found - carried(exact, ball)).max() < slack
        assert np.abs(found - carried(moves["link:rod"], ball)).max() < ROUNDING


def assert_body_moves(obj, task, design):
    """For a dyad, a chain or a platform: the body passes through its poses, and each rod stays in its sockets."""
    poses = [placement(pose) for pose in task["poses"]]
    if "platform" in design:
        moves = displacements(obj, "InputStroke", design["inputs"])
        rods = {f"link:leg{n}": leg for n, leg in enumerate(design["platform"]["legs"], 1)}
    else:
        moves = displacements(obj, "InputPosition", range(1, len(poses) + 1))
        rods = {"link:rod": design.get("dyad") or design["chain"]}
    slack = 2 * design["error"]["max"] + 1e-4
    for move, pose in zip(moves["link:body"], poses):
        assert plain(move * poses[0]) == pytest.approx(plain(pose), abs=slack)
    for role, rod in rods.items():
        ends = [carried([poses[0]], rod["moving"])[0], rod["fixed"]]
        wanted = [carried(poses, rod["moving"]), rod["fixed"]]
        if "arm" in rod:
            wanted[1] = carried([placement([*rod["fixed"], *turn]) for turn in task["orientations"]], rod["arm"])
            ends[1] = wanted[1][0]
            assert np.abs(carried(moves["link:first"], ends[1]) - wanted[1]).max() < slack
        assert all(np.abs(carried(moves[role], end) - path).max() < slack for end, path in zip(ends, wanted)), role


def assert_yoke_moves(obj):
    """An eccentric of 5 mm pushes a yoke that has half a millimetre of play on each side."""
    moves = displacements(obj, "InputAngle", [90, 180, 270])
    assert turns(moves["part:cam"]) == pytest.approx([90, 180, 270])
    assert carried(moves["part:yoke"], (0, 0))[:, 1] == pytest.approx([4.5, 0.5, -4.5], abs=0.01)


def assert_eccentric_moves(obj, design):
    """A flat follower on an eccentric circle has a harmonic motion."""
    angles, throw = np.arange(0, 361, 45), design["parameters"]["throw"]["nominal"]
    lifts = carried(displacements(obj, "InputAngle", angles)["part:follower"], (0, 0))[:, 1]
    assert lifts == pytest.approx(throw * (np.cos(np.radians(angles)) - 1), abs=0.01)


def assert_cam_moves(obj, task):
    """Each of the standard laws is at half its lift in the middle of its segment."""
    angles, lifts = [0], [0]
    for motion, angle, *rest in task["programme"]:
        lift = 0 if motion == "dwell" else rest[0] if motion == "rise" else -rest[0] if rest else -lifts[-1]
        angles += [angles[-1] + angle / 2, angles[-1] + angle]
        lifts += [lifts[-1] + lift / 2, lifts[-1] + lift]
    moves = displacements(obj, "InputAngle", angles)
    assert turns(moves["part:cam"]) == pytest.approx(angles)
    assert carried(moves["part:follower"], (0, 0))[:, 1] == pytest.approx(lifts, abs=2 * task["accuracy"] + 0.01)


def assert_geneva_moves(obj, task):
    """The driver starts in mid-dwell. While the pin is in a slot, the wheel follows the line from its axis to it."""
    half_step, angles = math.pi / task["slots"], np.arange(0, 361, 15)
    from_centres = np.radians(angles - 180).clip(half_step - math.pi / 2, math.pi / 2 - half_step)
    wanted = half_step - np.angle(1 - math.sin(half_step) * np.exp(1j * from_centres))
    # The clearances let the wheel lag by up to half a degree.
    assert -turns(displacements(obj, "InputAngle", angles)["part:wheel"]) == pytest.approx(np.degrees(wanted), abs=0.6)


def assert_compliant_is_cut_as_stored(obj, design):
    """It has no input to set. Its one solid has the stored holes, and material along every flexure."""
    (part,) = obj.Parts
    solid = part.Shape.transformed(obj.Placement.inverse().toMatrix())
    circles = [edge.Curve for edge in solid.Edges if isinstance(edge.Curve, Part.Circle)]
    for x, y, diameter in design["shape"]["holes"]:
        assert any(math.dist((x, y, diameter), (*tuple(each.Center)[:2], 2 * each.Radius)) < 1e-4 for each in circles)
    for _, x0, y0, x1, y1, _ in design["shape"]["flexures"]:
        assert solid.isInside(Vector((x0 + x1) / 2, (y0 + y1) / 2, solid.BoundBox.Center.z), 1e-6, False)


def assert_saved_moves(obj):
    name = obj.Name
    if name == "Contact":
        assert_yoke_moves(obj)
    elif name in ("DiscCam", "Geneva"):
        (assert_cam_moves if name == "DiscCam" else assert_geneva_moves)(obj, saved_record(name, "Generated"))
    else:
        assert_moves(obj, saved_record(name, "Task"), saved_record(name, "Design"))


def assert_moves(obj, task, design):
    if "linkage" in design:
        assert_planar_moves(obj, task, design)
    elif task["type"] == "rssr":
        assert_rssr_moves(obj, task, design)
    elif task["type"] == "robust":
        assert_eccentric_moves(obj, design)
    elif task["type"] == "cam":
        assert_cam_moves(obj, task)
    elif task["type"] == "geneva":
        assert_geneva_moves(obj, task)
    elif task["type"] == "compliant":
        assert_compliant_is_cut_as_stored(obj, design)
    else:
        assert_body_moves(obj, task, design)


@pytest.mark.parametrize("name", FILE_OF)
def test_a_saved_mechanism_moves_as_stored_before_and_after_a_recompute(name, tmp_path):
    obj = open_saved(FILE_OF[name], tmp_path).getObject(name)
    assert_saved_moves(obj)
    obj.touch()
    obj.Document.recompute()
    assert obj.isValid(), obj.Status
    assert_saved_moves(obj)


@pytest.mark.parametrize(("name", "key", "value"), [("Compliant", "Displacement", 4), ("Converted", "LastAngle", 5)])
def test_a_saved_compliant_mechanism_is_sized_anew_for_another_travel(name, key, value, tmp_path):
    obj = open_saved(FILE_OF[name], tmp_path).getObject(name)
    setattr(obj, key, value)
    obj.Document.recompute()
    design = json.loads(obj.Design)
    assert obj.isValid() and max(design["curves"]["input"]) == pytest.approx(value)
    assert_compliant_is_cut_as_stored(obj, design)


# Stored results


@pytest.mark.parametrize("kind", [kind for kind in STORED if kind != "chains"])
def test_a_stored_design_makes_an_object_that_moves_as_stored(kind, document):
    obj = ks.make_linkage(ks.Result.from_dict(STORED[kind]).designs[0])
    assert obj.isValid() and obj.KinSynFormat == 1 and not any(part.Shape.isNull() for part in obj.Parts)
    assert (obj.KinSynType == "Linkage") == (kind in PLANAR)
    assert_moves(obj, STORED[kind]["task"], STORED[kind]["designs"][0])

    # A macro finds on a new object all that it found on one of the release.
    if kind in SAVED_LIKE:
        name = SAVED_LIKE[kind]
        types = {key: held for key, (held, _) in saved_objects(FILE_OF[name])[name].items()}
        assert {key: obj.getTypeIdOfProperty(key) for key in types if key in obj.PropertiesList} == types


def test_a_stored_chain_makes_a_linkage_of_each_inversion(document):
    (chain,) = ks.Result.from_dict(STORED["chains"]).designs
    made = [ks.make_linkage(inversion.linkage()) for inversion in chain.inversions]
    assert [obj.Kind for obj in made] == ["Watt I", "Watt II"] and all(obj.isValid() for obj in made)
