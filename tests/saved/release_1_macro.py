"""A macro as a user would write it for the first release of KinSyn, with every public name and argument in use.

This file is frozen. It stands for the programs that users have written, so do not change it to get a test to pass: if
it no longer runs, neither do theirs. For the names of a later release, add another file.

It asserts only what the manual of that release promises. Each subject gets a new document and an empty folder.
"""

import contextlib
import csv
import io
import json
import math
import tempfile
import zipfile
from pathlib import Path

import FreeCAD as App
import numpy as np
import Part
import Sketcher
from FreeCAD import Placement, Rotation, Vector

import kinsyn_wb as ks
from kinsyn_wb.cli import main

HERE = Path(__file__).resolve().parent
STORED = {data["task"]["type"]: data for data in map(json.loads, (HERE / "results.jsonl").read_text().splitlines())}

JOINTS = {"A": [0, 0], "B": [0, 20], "C": [50, 45], "D": [60, 0], "P": [20, 60]}
LINKS = {"ground": ["A", "D"], "crank": ["A", "B"], "coupler": ["B", "C", "P"], "rocker": ["D", "C"]}
FOUR_BAR = {"joints": JOINTS, "links": LINKS, "sliders": [], "input": "crank", "output": "rocker", "tracer": "P"}
SLIDER_CRANK = {
    "joints": {"A": [0, 0], "B": [0, 30], "C": [40, 0]},
    "links": {"ground": ["A"], "crank": ["A", "B"], "coupler": ["B", "C"], "slider": ["C"]},
    "sliders": [{"link": "slider", "guide": "ground", "joint": "C", "direction": 0}],
    "input": "crank",
    "output": "slider",
    "tracer": None,
}
ARCH = [[0, 0], [20, 12], [45, 15], [70, 4]]
STEP = [[0, 0], [40, 0], [80, 0], [70, 20], [35, 30], [5, 18]]
LID = [[0, 0, 0], [-15, 45, 15], [-60, 85, 45]]
SCOOP = [[0, 0, 0], [20, 35, 10], [25, 75, 10], [10, 110, -15], [-20, 130, -60]]
CHAIN = [[-69, 47], [-25, 71], [-13, 6]]
PAIRS = [[30, 60], [60, 75], [90, 95]]
SHAFTS = [[0, 0, 0, 0, 0, 1], [80, 0, 50, 0, 1, 0]]
PROGRAMME = [["rise", 120, 20, "cycloidal"], ["dwell", 60], ["return", 100, 20, "harmonic"], ["dwell", 80]]
ROOM = [[-900, -900], [900, -900], [900, 900], [-900, 900]]
FLOOR = [[-500, -500], [500, -500], [500, -300], [-500, -300]]
TILTED = Placement(Vector(10, -20, 30), Rotation(Vector(1, 2, 3), 50))

SUBJECTS = []


def subject(function):
    SUBJECTS.append(function)
    return function


def close(found, wanted, within=1e-6):
    found, wanted = np.array(found, float), np.array(wanted, float)
    return (not wanted.ndim or found.shape == wanted.shape) and found.size and np.abs(found - wanted).max() <= within


def holds(found, wanted):
    """Whether `found` has all that `wanted` has. An attribute serves for a key, and a tuple for a list."""
    if isinstance(wanted, dict):
        read = found.__getitem__ if hasattr(found, "keys") else lambda name: getattr(found, name)
        return all(holds(read(name), value) for name, value in wanted.items())
    if isinstance(wanted, list):
        return len(found) == len(wanted) and all(map(holds, found, wanted))
    if wanted is None or isinstance(wanted, (str, bool)):
        return found == wanted
    return close(float(found), wanted)


@contextlib.contextmanager
def raises(kind, words=""):
    try:
        yield
    except kind as error:
        assert words in str(error), error
    else:
        raise AssertionError(f"No {kind.__name__} was raised.")


def same_task(kind, by_name, in_order, **fields):
    """The task that was made by keywords, once it is known to be frozen and to have these fields in every form."""
    written = json.loads(json.dumps(by_name.to_dict()))
    assert by_name == in_order == ks.Result.from_dict({"task": {"type": kind, **fields}, "designs": []}).task
    assert holds(by_name, fields) and holds(written, {"format": 1, "type": kind, **fields})
    with raises(AttributeError):
        setattr(by_name, next(iter(fields)), None)
    return by_name


def stored(kind):
    return ks.Result.from_dict(STORED[kind]).designs[0]


def first_found(task):
    """The result of a long search that is stopped at its first sound designs."""
    sound = []
    return ks.solve(task, None, lambda: bool(sound), lambda designs: sound.extend(d for d in designs if d.sound))


def traced(design, angles=None):
    found = ks.analyse(design, angles=design.input_angles if angles is None else angles)
    return np.column_stack([found["P.x"], found["P.y"]])


def part(obj, role):
    return next(each for each in obj.Parts if each.KinSynPart == role)


def roles(obj):
    return {each.KinSynPart for each in obj.Parts}


def class_of(obj):
    return f"{type(obj.Proxy).__module__}.{type(obj.Proxy).__name__}"


def movement(obj, role, name, value):
    """The displacement of a part, as the property of that name goes to a value. The property is then put back."""
    before, was = part(obj, role).Placement, float(getattr(obj, name))
    setattr(obj, name, value)
    moved = part(obj, role).Placement * before.inverse()
    setattr(obj, name, was)
    return moved


def turn(placement):
    return placement.Rotation.toEuler()[0]


def change(obj, **values):
    for name, value in values.items():
        setattr(obj, name, value)
    obj.Document.recompute()
    assert obj.isValid(), obj.Status


def add_sketch(document, name, geometry, placement=None):
    sketch = document.addObject("Sketcher::SketchObject", name)
    sketch.Placement = placement or Placement()
    sketch.addGeometry(geometry)
    document.recompute()
    return sketch


def lines(*ends):
    return [Part.LineSegment(Vector(*start), Vector(*end)) for start, end in ends]


def add_copies(document, placements):
    copies = [document.addObject("Part::Feature", "Copy") for _ in placements]
    for copy, placement in zip(copies, placements):
        copy.Shape, copy.Placement = Part.makeBox(40, 10, 5, Vector(-20, -5, 0)), placement
    document.recompute()
    return copies


def as_placement(pose):
    return Placement(Vector(*pose[:3]), Rotation(*pose[3:]))


def write_workbook(path, **sheets):
    links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    names = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    entries = relations = ""
    with zipfile.ZipFile(path, "w") as archive:
        for name, rows in sheets.items():
            cells = "".join(
                f'<row r="{n}"><c r="A{n}"><v>{x}</v></c><c r="B{n}"><v>{y}</v></c></row>'
                for n, (x, y) in enumerate(rows, 1)
            )
            archive.writestr(f"xl/{name}.xml", f"<worksheet {names}><sheetData>{cells}</sheetData></worksheet>")
            entries += f'<sheet name="{name}" r:id="{name}"/>'
            relations += f'<Relationship Id="{name}" Type="{links}/worksheet" Target="{name}.xml"/>'
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{relations}</Relationships>")
        archive.writestr(
            "xl/workbook.xml", f'<workbook {names} xmlns:r="{links}"><sheets>{entries}</sheets></workbook>'
        )
    return path


# Linkages, designs and results


@subject
def linkages(document, folder):
    linkage = ks.Linkage(joints=JOINTS, links=LINKS, sliders=[], input="crank", output="rocker", tracer="P")
    assert linkage == ks.Linkage(JOINTS, LINKS, [], "crank", "rocker", "P") == ks.Linkage.from_dict(FOUR_BAR)
    assert holds(linkage, FOUR_BAR) and json.loads(json.dumps(linkage.to_dict())) == FOUR_BAR
    assert holds(ks.Linkage(JOINTS, LINKS), {"sliders": [], "input": "crank", "output": None, "tracer": None})
    sliding = ks.Linkage.from_dict(data=SLIDER_CRANK)
    assert holds(sliding, SLIDER_CRANK) and json.loads(json.dumps(sliding.to_dict())) == SLIDER_CRANK


@subject
def designs_and_results(document, folder):
    data = STORED["path"]
    result = ks.Result.from_dict(data)
    task, (design,) = result.task, result.designs
    assert isinstance(task, ks.PathTask) and isinstance(design, ks.Design) and isinstance(design.linkage, ks.Linkage)
    assert holds(design, data["designs"][0]) and design.sound and design.task == task and not design.scores
    assert holds(result.to_dict(), data) and ks.Result.from_dict(data=data) == result and "slider-crank" in str(result)

    written = design.to_dict()
    assert ks.Design.from_dict(written) == design and ks.Design.from_dict(written).task is None
    assert ks.Design.from_dict(written, task).task == ks.Design.from_dict(data=written, task=data["task"]).task == task
    for defect in ("circuit", "branch", "order", "limit"):
        assert not ks.Design.from_dict({**written, "defects": [defect]}).sound

    linkage, error = design.linkage, {"max": 2.0, "rms": 1.0}
    own = ks.Design(linkage, (0, 30), error, ("order",), 45, 60, "slider-crank", ("Why.",), task, {"size": 60})
    assert own == ks.Design(
        linkage=linkage,
        input_angles=(0, 30),
        error=error,
        defects=("order",),
        transmission_angle=45,
        size=60,
        kind="slider-crank",
        remarks=("Why.",),
        task=task,
        scores={"size": 60},
    )
    assert holds(own, {"transmission_angle": 45, "size": 60, "remarks": ["Why."], "scores": {"size": 60}})
    made = ks.Result(task=task, designs=(own,), notes=("A note.",), summary={"real": 1})
    assert made == ks.Result(task, (own,), ("A note.",), {"real": 1}) == ks.Result.from_dict(made.to_dict())
    assert list(made.notes) == ["A note."] and made.summary["real"] == 1 and "A note." in str(made)
    assert not ks.Result(task, ()).notes and not ks.Result(task, ()).summary


@subject
def solving(document, folder):
    told, task = [], ks.PathTask(ARCH)
    result = ks.solve(task=task, progress=lambda *both: told.append(both), cancel=lambda: False, found=lambda _: None)
    assert isinstance(result, ks.Result) and result.task == task and result.designs[0].sound
    assert told and all(0 <= fraction <= 1 and isinstance(text, str) for fraction, text in told)
    again = ks.solve({"format": 1, "type": "path", "points": ARCH}, lambda fraction, text: None, None, None)
    assert close(again.designs[0].input_angles, result.designs[0].input_angles, 1e-3)
    assert ks.solve(ks.PathTask(STEP, mechanism="eight-bar"), cancel=lambda: True).notes


@subject
def bad_input(document, folder):
    assert issubclass(ks.TaskError, ValueError)
    with raises(ks.TaskError, "closed"):
        ks.solve({"type": "path", "points": ARCH, "closd": True})
    with raises(ks.TaskError, "link_length"):
        ks.Limits(link_length=[50, 10])
    with raises(ks.TaskError):
        ks.NinePointTask(ARCH)
    with raises(ks.TaskError):
        ks.make_linkage("a linkage")
    assert not document.Objects
    if not App.GuiUp:
        with raises(RuntimeError):
            ks.interactive_synthesis_wizard()


# Planar tasks


@subject
def limits(document, folder):
    by_name = ks.Limits(
        crank=True,
        min_transmission_angle=25,
        max_link_ratio=8,
        link_length=[10, 200],
        fixed_pivots=[[30, -40]],
        keep_in=[ROOM],
        keep_out=[FLOOR],
        pivot_regions=[None, ROOM],
        max_speed=900,
        max_acceleration=20000,
        max_torque=5000,
        input_speed=45,
        load=[0, -10],
    )
    in_order = ks.Limits(
        True, 25, 8, [10, 200], [[30, -40]], [ROOM], [FLOOR], [None, ROOM], 900, 20000, 5000, 45, [0, -10]
    )
    fields = {"crank": True, "min_transmission_angle": 25, "max_link_ratio": 8, "link_length": [10, 200]}
    fields.update(fixed_pivots=[[30, -40]], keep_in=[ROOM], keep_out=[FLOOR], pivot_regions=[None, ROOM])
    fields.update(max_speed=900, max_acceleration=20000, max_torque=5000, input_speed=45, load=[0, -10])
    task = same_task(
        "path", ks.PathTask(ARCH, limits=by_name), ks.PathTask(ARCH, limits=in_order), points=ARCH, limits=fields
    )

    design = ks.solve(task).designs[0]
    found = ks.analyse(design, ks.Loads(forces={"P": [0, -10]}, speed=45))
    assert design.sound and close(design.linkage.joints["A"], [30, -40]) and np.ptp(found.angles) > 359
    assert found["transmission_angle"].min() > 24.9 and found["P.speed"].max() < 901
    assert found["P.acceleration"].max() < 20020 and np.abs(found["input_torque"]).max() < 5005

    usual = {"min_transmission_angle": 30, "max_link_ratio": 10, "link_length": None, "input_speed": 60}
    assert ks.Limits(crank="auto") == ks.Limits()
    assert holds(ks.Limits(), usual) and ks.PathTask(ARCH).limits == ks.Limits()
    assert ks.Limits(crank=None, min_transmission_angle=None, max_link_ratio=None).max_link_ratio is None
    assert ks.Limits(max_torque=100, load=5).load == 5


@subject
def paths(document, folder):
    timing, weights, limits = [0, 60, 120, 180, 240, 300], [1, 1, 2, 1, 1, 0.5], {"min_transmission_angle": 20}
    fields = {"points": STEP, "closed": True, "input_angles": timing, "weights": weights, "limits": limits}
    by_name = ks.PathTask(
        points=STEP,
        closed=True,
        input_angles=timing,
        weights=weights,
        mechanism="slider-crank",
        limits=limits,
        objectives=None,
        starts="learned",
    )
    in_order = ks.PathTask(STEP, True, timing, weights, "slider-crank", limits, None, "learned")
    task = same_task("path", by_name, in_order, mechanism="slider-crank", starts="learned", **fields)
    design = ks.solve(task).designs[0]
    misses = np.linalg.norm(traced(design) - STEP, axis=1)
    assert design.sound and design.kind == "slider-crank" and close(np.abs(design.input_angles), timing)
    assert holds(design.error, {"max": misses.max(), "rms": np.sqrt(np.mean(misses**2))})
    assert design.error["weighted_rms"] > 0 and design.error["stray"] >= 0

    for starts in ("atlas", "learned"):
        design = ks.solve(ks.PathTask([[x, y, 7] for x, y in ARCH], starts=starts)).designs[0]
        assert design.sound and design.transmission_angle > 29.99 and close(traced(design), ARCH, 0.1)

    curve = [[10 * n, n * n] for n in range(8)]
    ordered = ks.PathTask([curve[n] for n in (0, 5, 2, 7, 1, 4, 6, 3)]).in_curve_order()
    assert close(ordered.points, curve) or close(ordered.points, curve[::-1])


@subject
def five_and_nine_points(document, folder):
    points = STORED["nine-point"]["task"]["points"]
    limits = {"min_transmission_angle": 20}
    by_name = ks.NinePointTask(points=points, limits=limits)
    task = same_task("nine-point", by_name, ks.NinePointTask(points, limits), points=points, limits=limits)
    stopped = ks.solve(task, cancel=lambda: True).summary
    assert 0 <= stopped["real"] <= stopped["roots"] <= 1442 and not stopped["complete"]

    timed = ks.solve(ks.PathTask(points[:5], input_angles=stored("nine-point").input_angles[:5]))
    assert holds(timed.summary, {"roots": 12, "complete": True}) and timed.summary["real"] > 0
    assert close(traced(timed.designs[0]), points[:5], 1e-4)


@subject
def motions(document, folder):
    zones, pins, limits = [None, [1, 2], [2, 3]], [[-20, 40]], {"min_transmission_angle": 15}
    by_name = ks.MotionTask(
        poses=LID,
        weights=[1, 2, 1],
        tolerances=zones,
        moving_pivots=pins,
        mechanism="four-bar",
        limits=limits,
        objectives=None,
        chain=None,
    )
    in_order = ks.MotionTask(LID, [1, 2, 1], zones, pins, "four-bar", limits, None, None)
    task = same_task(
        "motion", by_name, in_order, poses=LID, weights=[1, 2, 1], tolerances=zones, moving_pivots=pins, limits=limits
    )
    design = ks.solve(task).designs[0]
    assert design.sound and close(design.linkage.joints["B"], pins[0]) and design.error["max"] < 2.001
    assert design.error["angle_rms"] <= design.error["angle_max"] < 3.001 and design.error["weighted_rms"] >= 0

    loose = ks.solve(ks.MotionTask(LID, tolerances=[[1, 2], None, None])).designs[0]
    assert abs(loose.error["angle_offset"]) < 2.001
    five = ks.solve(ks.MotionTask([[0, 0, 0], [5, 40, -3], [33, 72, -22], [72, 93, -47], [109, 78, -81]]))
    assert five.summary["real"] in (2, 4) and five.designs[0].error["max"] < 1e-4


@subject
def six_bars_from_a_chain(document, folder):
    by_name, in_order = (
        ks.MotionTask(SCOOP, chain=CHAIN),
        ks.MotionTask(SCOOP, None, None, None, "six-bar", None, None, CHAIN),
    )
    result = ks.solve(same_task("motion", by_name, in_order, poses=SCOOP, chain=CHAIN))
    design = result.designs[0]
    assert design.sound and result.summary["real"] > 0 and design.kind.startswith(("Watt", "Stephenson"))
    assert close([design.linkage.joints[name] for name in "ABC"], CHAIN) and "coupler" in design.linkage.links

    chain, limits = [[-80, 60], [-30, 80], [-20, 5]], {"min_transmission_angle": 12}
    result = ks.solve(ks.MotionTask(SCOOP, mechanism="watt-1", limits=limits, chain=chain))
    assert result.designs[0].defects and np.shape(result.summary["nearby_chain"]) == (3, 2)


@subject
def functions(document, folder):
    limits = {"max_link_ratio": 12}
    by_name = ks.FunctionTask(
        expression="log10(x)",
        range=[1, 2],
        input_sweep=60,
        output_sweep=50,
        start=[45, 70],
        precision_points=3,
        free_start=False,
        method="least-squares",
        mechanism="slider-crank",
        limits=limits,
    )
    in_order = ks.FunctionTask(
        None, "log10(x)", [1, 2], 60, 50, [45, 70], 3, False, "least-squares", "slider-crank", limits
    )
    fields = {"expression": "log10(x)", "range": [1, 2], "input_sweep": 60, "output_sweep": 50, "start": [45, 70]}
    fields.update(precision_points=3, free_start=False, method="least-squares", mechanism="slider-crank", limits=limits)
    assert ks.solve(same_task("function", by_name, in_order, **fields)).task == by_name

    result = ks.solve(same_task("function", ks.FunctionTask(pairs=PAIRS), ks.FunctionTask(PAIRS), pairs=PAIRS))
    design = result.designs[0]
    found = ks.analyse(design, angles=design.input_angles)
    assert result.summary["real"] == 1 and design.linkage.tracer is None and design.error["max"] < 1e-6
    assert close(np.column_stack([found["crank.angle"], found["rocker.angle"]]), PAIRS)

    whole = ks.FunctionTask(expression="log10(x)", range=[1, 2], input_sweep=60, output_sweep=60, method="minimax")
    error = ks.solve(whole).designs[0].error
    assert whole.free_start and error["rms"] <= error["max"] < 0.1

    plain = "sin cos tan asin acos atan sinh cosh tanh asinh atanh radians degrees exp log ln log10 log2 sqrt cbrt abs"
    formulas = [f"{name}(x)" for name in plain.split()] + [f"x + {name}(x)" for name in ("sign", "floor", "ceil")]
    formulas += [f"x + {name}(x, 2)" for name in ("min", "max", "pow", "hypot", "atan2")]
    for formula in [*formulas, "acosh(1 + x)", "-x^2 + 2x * (pi - e) / tau + x**3"]:
        ks.FunctionTask(expression=formula, range=[0.2, 0.8], input_sweep=-60, output_sweep=40)


@subject
def quick_returns(document, folder):
    limits = {"min_transmission_angle": 35}
    by_name = ks.QuickReturnTask(time_ratio=1.25, swing=40, limits=limits)
    task = same_task(
        "quick-return", by_name, ks.QuickReturnTask(1.25, 40, None, limits), time_ratio=1.25, swing=40, limits=limits
    )
    design = ks.solve(task).designs[0]
    assert design.kind == "crank-rocker" and close(design.input_angles, [0, 200], 1e-3)
    assert close(np.ptp(ks.analyse(design)["rocker.angle"]), 40, 0.01)
    assert close([design.error["max"], design.error["time_ratio"]], 0, 1e-4)

    task = same_task("quick-return", ks.QuickReturnTask(stroke=150), ks.QuickReturnTask(1, None, 150), stroke=150)
    assert close(np.ptp(ks.analyse(ks.solve(task).designs[0])["slider.slide"]), 150, 0.01)


@subject
def dwells(document, folder):
    fields = {"dwell": 60, "tolerance": 2, "swing": 30, "mechanism": "watt-2", "limits": {"max_link_ratio": 12}}
    by_name = ks.DwellTask(dwell=60, tolerance=2, swing=30, mechanism="watt-2", limits=fields["limits"])
    task = same_task("dwell", by_name, ks.DwellTask(60, 2, 30, "watt-2", fields["limits"]), **fields)
    design = first_found(task).designs[0]
    assert design.sound and design.kind == "Watt II" and close(np.abs(design.input_angles), [0, 60])
    assert design.error["rms"] <= design.error["max"] <= 2 and design.error["from_end"] <= 2
    assert design.error["swing"] <= 0.3 and ks.DwellTask(60, 2, 30).mechanism == "six-bar"


@subject
def generated_four_bars(document, folder):
    fields = {"stroke": 120, "min_force_ratio": 0.9, "count": 3, "limits": {"max_link_ratio": 9}}
    by_name = ks.GenerateTask(stroke=120, min_force_ratio=0.9, count=3, limits=fields["limits"])
    result = ks.solve(same_task("generate", by_name, ks.GenerateTask(120, 0.9, 3, fields["limits"]), **fields))
    assert len(result.designs) == 3
    for design in result.designs:
        assert design.sound and close(math.dist(*traced(design)), 120, 1.2)
        assert design.error["rms"] <= design.error["max"] <= 1.2 and design.error["force_ratio"] >= 0


@subject
def larger_mechanisms(document, folder):
    six_bars = ("six-bar", "watt-1", "watt-2", "stephenson-1", "stephenson-2", "stephenson-3")
    for name in ("four-bar", "slider-crank", *six_bars, "eight-bar", "eight-bar-7e", "any"):
        tasks = (
            ks.PathTask(STEP, mechanism=name),
            ks.MotionTask(LID, mechanism=name),
            ks.FunctionTask(PAIRS, mechanism=name),
        )
        assert [task.mechanism for task in tasks] == [name] * 3
    design = first_found(ks.PathTask(STEP, closed=True, mechanism="stephenson-3")).designs[0]
    assert design.sound and design.kind == "Stephenson III" and len(design.linkage.links) == 6


@subject
def comparing_families(document, folder):
    result = ks.solve(ks.FunctionTask(PAIRS, mechanism="any"))
    rows = {row["family"]: row for row in result.summary["families"]}
    wanted = {"four-bar": "found", "slider-crank": "unsuited", "six-bar": "unneeded", "eight-bar": "unneeded"}
    assert list(rows)[:4] == list(wanted) and all(rows[name]["status"] == wanted[name] for name in wanted)
    row, cam = rows["four-bar"], result.summary["cam"]
    best = result.designs[row["design"]]
    assert holds(row, {"error": dict(best.error), "transmission_angle": best.transmission_angle, "size": best.size})
    assert holds(row, {"links": 4, "joints": 4}) and isinstance(row["note"], str) and best.task.mechanism == "four-bar"
    assert cam["status"] == "found" and isinstance(ks.solve(cam["task"], cancel=lambda: True).task, ks.CamTask)


@subject
def pareto_fronts(document, folder):
    names = ["error", "transmission_angle", "size", "torque", "sensitivity"]
    path = ks.PathTask(ARCH, False, None, None, "four-bar", None, names)
    same_task("path", ks.PathTask(ARCH, objectives=names), path, points=ARCH, objectives=names)
    motion = ks.MotionTask(LID, None, None, None, "four-bar", None, names)
    same_task("motion", ks.MotionTask(LID, objectives=names), motion, poses=LID, objectives=names)
    done = [0]
    result = ks.solve(motion, progress=lambda fraction, text: done.append(fraction), cancel=lambda: done[-1] > 0.4)
    design = result.designs[0]
    assert holds(design.scores, {"transmission_angle": design.transmission_angle, "size": design.size})
    assert design.scores["error"] >= 0 and design.scores["torque"] > 0 and design.scores["sensitivity"] > 0


@subject
def improving(document, folder):
    design, told = stored("path"), []
    result = ks.improve(subject=design, max_error=1.0, progress=lambda *both: told.append(both), cancel=lambda: False)
    (better,) = result.designs
    assert told and better.transmission_angle > design.transmission_angle and better.error["max"] < 1.001
    assert holds(
        result.summary, {"before": design.transmission_angle, "after": better.transmission_angle, "max_error": 1}
    )
    linkage = ks.Linkage.from_dict(FOUR_BAR)
    for given in (linkage, ks.make_linkage(linkage)):
        assert ks.improve(given, 2.0, lambda fraction, text: None, lambda: True).summary["max_error"] == 2


# Structure


@subject
def chains(document, folder):
    by_name = ks.ChainsTask(links=7, mobility=2, fractionated=True)
    task = same_task("chains", by_name, ks.ChainsTask(7, 2, True), links=7, mobility=2, fractionated=True)
    found = ks.solve(task).designs
    assert [chain.fractionated for chain in found] == [False, False, False, True] and found[2].title == "M2 seven-bar 3"
    seventh = ks.solve({"type": "chains", "links": 8}).designs[6]
    assert holds(seventh.inversions[2], {"name": "eight-bar-7c", "title": "Eight-bar 7c"})
    assert holds(seventh.pins, [[0, 1], [0, 3], [0, 4], [1, 2], [1, 6], [2, 4], [2, 5], [3, 5], [3, 7], [6, 7]])

    result = ks.solve(ks.ChainsTask(6))
    watt, stephenson = result.designs
    assert holds(result.summary, {"chains": 2, "inversions": 5, "assortments": {"4,2,0,0": 2}})
    assert holds(watt, {"title": "Watt", "links": 6, "mobility": 1, "assortment": [4, 2, 0, 0], "fractionated": False})
    assert holds(watt.pins, STORED["chains"]["designs"][0]["pins"]) and holds(
        watt.to_dict(), STORED["chains"]["designs"][0]
    )
    assert [each.name for each in stephenson.inversions] == ["stephenson-1", "stephenson-2", "stephenson-3"]

    watt_2 = watt.inversions[1]
    assert holds(watt_2, {"name": "watt-2", "title": "Watt II", "inputs": ["B", "A"]})
    assert sorted(watt_2.joints) == list("ABCDEFG") and 0 in watt_2.joints["B"]
    assert list(watt_2.variants(1, "B")) == list(watt_2.variants(sliders=1, input="B")) == list("ACDEFG")
    assert set(watt_2.variants()) <= set("ABCDEFG") and not watt_2.linkage().sliders
    for linkage in (watt_2.linkage("B", "C"), watt_2.linkage(input="B", sliders="C")):
        assert isinstance(linkage, ks.Linkage) and len(linkage.links) == 6 and len(linkage.sliders) == 1


@subject
def mobility(document, folder):
    report = ks.mobility(subject=4, joints={"revolute": 3, "half": 1}, spatial=False, idle=1)
    assert holds(report, {"count": 2, "freedom": 1, "idle": 1, "redundant": 0}) and report.notes[0] in str(report)
    assert ks.mobility(3, {"revolute": 2, "half": 1}).count == 1 and ks.mobility("RRRR", spatial=True).count == -2
    assert holds(ks.mobility("RSSR"), {"count": 2, "freedom": 1, "idle": 1})
    assert ks.mobility([("ground", "arm", "R"), ("arm", "hand", "P")]).freedom == 2
    freedoms = {"revolute": 1, "prismatic": 1, "helical": 1, "cylindrical": 2, "universal": 2, "spherical": 3}
    freedoms.update(planar=3, line=4, point=5, R=1, P=1, H=1, C=2, U=2, S=3, E=3)
    assert {kind: ks.mobility([("ground", "arm", kind)], spatial=True).count for kind in freedoms} == freedoms

    linkage = ks.Linkage.from_dict(FOUR_BAR)
    bars = add_sketch(document, "Bars", lines(*((JOINTS[a], JOINTS[b]) for a, b in ("AB", "BC", "CD", "DA"))))
    bars.setConstruction(3, True)
    for given in (linkage, FOUR_BAR, stored("dwell"), ks.make_linkage(linkage), bars):
        assert holds(ks.mobility(given), {"count": 1, "freedom": 1, "redundant": 0})


@subject
def half_joints(document, folder):
    links = {"ground": ["A", "B"], "cam": ["A"], "follower": ["B"]}
    lever = {"joints": {"A": [0, 0], "B": [85, 45]}, "links": links, "input": "cam"}
    contact = {"links": ["cam", "follower"], "point": [15, 30], "normal": 90, "radii": [30, 12]}
    linkage = ks.equivalent_linkage(lever, [contact])
    assert close(sorted(linkage.joints[name] for name in linkage.links["contact1"]), [[15, 0], [15, 42]])
    flat = ks.equivalent_linkage(mechanism=lever, half_joints=[{**contact, "radii": [30, None]}])
    assert len(flat.sliders) == 1 and ks.mobility(flat).freedom == 1


# Analysis


@subject
def loads(document, folder):
    forces, torques, springs, masses = (
        {"P": [0, -10]},
        {"rocker": 200},
        [["A", "C", 0.5, 40]],
        {"coupler": [0.2, [25, 5], 80]},
    )
    loads = ks.Loads(
        forces=forces, torques=torques, springs=springs, gravity=True, speed=120, masses=masses, density=2700
    )
    fields = {"forces": forces, "torques": torques, "springs": springs, "gravity": [0, -9806.65], "speed": 120}
    fields.update(masses=masses, density=2700)
    assert holds(loads, fields) and loads == ks.Loads(forces, torques, springs, [0, -9806.65], 120, masses, 2700)
    assert loads == ks.Loads.from_dict(fields) == ks.Loads.from_dict(data=json.loads(json.dumps(loads.to_dict())))
    assert holds(ks.Loads(), {"speed": 60, "density": 7850}) and not ks.Loads().forces

    obj = ks.make_linkage(FOUR_BAR)
    ks.store_loads(obj, {"speed": 10})
    assert ks.analyse(obj).loads.speed == 10 and np.abs(ks.analyse(obj)["input_torque"]).max() > 0
    ks.store_loads(obj=obj, loads=loads)
    assert ks.Loads.from_dict(json.loads(obj.Loads)) == loads and json.loads(obj.Loads)["format"] == 1

    # As the release wrote them into a document.
    obj.Loads = (
        '{"format": 1, "forces": {"P": [0.0, -10.0]}, "torques": {"rocker": 200.0}, "springs": [{"first": "A", '
        '"second": "C", "stiffness": 0.5, "free_length": 40.0}], "gravity": [0.0, -9806.65], "speed": 120.0, '
        '"masses": {"coupler": {"mass": 0.2, "centre": [25.0, 5.0], "inertia": 80.0}}, "density": 2700.0}'
    )
    assert holds(ks.analyse(obj).loads, fields)


@subject
def series(document, folder):
    # The crank of 30 mm stands upright and turns at 1 rad/s, and the rod of 50 mm pushes against 8 N.
    linkage, loads = ks.Linkage.from_dict(SLIDER_CRANK), ks.Loads(forces={"C": [8, 0]}, speed=30 / math.pi)
    found = ks.analyse(linkage=linkage, loads=loads, angles=[0, 90], output="crank")
    wanted = {
        "transmission_angle": (math.degrees(math.acos(0.6)), "deg"),
        "input_torque": (240, "N*mm"),
        "B.x": (0, "mm"),
        "B.y": (30, "mm"),
        "B.vx": (-30, "mm/s"),
        "B.vy": (0, "mm/s"),
        "B.speed": (30, "mm/s"),
        "B.ax": (0, "mm/s^2"),
        "B.ay": (-30, "mm/s^2"),
        "B.acceleration": (30, "mm/s^2"),
        "crank.angle": (90, "deg"),
        "crank.angular_velocity": (1, "rad/s"),
        "coupler.angular_acceleration": (0.75, "rad/s^2"),
        "slider.slide": (0, "mm"),
        "slider.slide_velocity": (-30, "mm/s"),
        "slider.slide_acceleration": (22.5, "mm/s^2"),
        "slider.normal_force": (-6, "N"),
        "slider.moment": (0, "N*mm"),
        "B.fx.crank": (8, "N"),
        "B.fy.crank": (-6, "N"),
        "B.force": (10, "N"),
    }
    for name, (value, unit) in wanted.items():
        assert name in found and close(found[name][0], value, 1e-4) and found.units[name] == unit, name
    assert close(found.angles, [0, 90]) and close(found["slider.slide"], [0, -20]) and found.loads == loads
    assert close(found["mechanical_advantage"], 1) and not found.units["mechanical_advantage"]
    assert "input_torque" in str(found) and set(wanted) <= set(found.keys())

    whole = ks.analyse(linkage, {"speed": 0})
    assert close(np.ptp(whole.angles), 360) and whole.units["mechanical_advantage"] == "1/mm"

    found.write_csv(folder / "two.csv", ["input_torque", "B.speed"])
    found.write_csv(path=str(folder / "one.csv"), names=["B.speed"])
    found.write_csv(folder / "all.csv")
    two, one, every = (
        np.genfromtxt(folder / f"{name}.csv", delimiter=",", skip_header=1) for name in ("two", "one", "all")
    )
    assert close(two[0], [0, 240, 30]) and close(one, [[0, 30], [90, 30]]) and every.shape == (2, len(found) + 1)
    with raises(OSError):
        found.write_csv(folder / "missing" / "all.csv")

    # A yoke is one link on two sliders.
    yoke = {
        "joints": {"A": [0, 0], "B": [0, 30], "C": [60, 0]},
        "links": {"ground": ["A"], "crank": ["A", "B"], "block": ["B"], "yoke": ["C"]},
        "sliders": [
            {"link": "yoke", "guide": "ground", "joint": "C", "direction": 0},
            {"link": "yoke", "guide": "block", "joint": "C", "direction": 90},
        ],
        "output": "yoke",
    }
    found = ks.analyse(ks.Linkage.from_dict(yoke), angles=[0, 90])
    assert close(found["yoke.slide"], [0, -30]) and close(found["yoke#2.slide"], [0, 30])


@subject
def checks(document, folder):
    design, linkage = stored("nine-point"), ks.Linkage.from_dict(FOUR_BAR)
    report = ks.check(design)
    assert [line.name for line in report.lines] == ["motion", "targets", "dead points", "interference", "manufacture"]
    assert report.status in ("pass", "warn") and close(report.input_range, [0, design.input_angles[-1]])
    assert holds(report["targets"], {"status": "pass", "value": 0, "unit": "mm"}) and "dead points" in str(report)
    assert close(report["dead points"].value, design.transmission_angle, 0.01)

    # The crank lies along the ground after three quarters of a turn, and the transmission angle is 44.9° there.
    line = ks.check(ks.make_linkage(linkage))["dead points"]
    assert line.status == "warn" and close(line.value, 44.911, 0.01) and close(line.angle % 360, 270, 1)
    assert line.unit == "°" and len(line.place) == 2 and line.text and line.remedy

    report = ks.check(subject=linkage, input_range=(0, 90), width=12, levels={"crank": 1, "coupler": 2, "rocker": 1})
    assert report["interference"].status == "pass" and close(report.input_range, [0, 90])
    assert ks.check(linkage, levels={"ground": 0, "crank": 1, "coupler": 1, "rocker": 1}).status == "fail"


@subject
def error_budgets(document, folder):
    design, told = stored("nine-point"), []
    errors = ks.error_budget(
        subject=design,
        tolerance=0.05,
        clearance=0.02,
        samples=200,
        loads={"forces": {"P": [0, -200]}},
        modulus=70000,
        width=10,
        thickness=4,
        at="P",
        input_range=(0, 90),
        progress=lambda *both: told.append(both),
        cancel=lambda: False,
    )
    assert holds(errors, {"at": "P", "unit": "mm", "samples": 200, "failed": 0}) and told and str(errors)
    assert close(errors.angles, np.linspace(0, 90, 361)) and all(isinstance(note, str) for note in errors.notes)
    assert holds(errors.peaks["structural"], {"value": 0, "unit": "mm"})
    for name in ("worst_case", "rss", "monte_carlo", "elastic"):
        peak, curve = errors.peaks[name], errors.curves[name]
        assert peak.value > 0 and holds(
            peak, {"value": curve.max(), "unit": "mm", "angle": errors.angles[curve.argmax()]}
        )
    assert all(
        (errors.bands[name] <= errors.curves[name] * 1.001).all() for name in ("worst_case", "rss", "monte_carlo")
    )
    effects = [effect for _, effect in errors.ranking]
    assert effects == sorted(effects, reverse=True) and errors.peaks["rss"].value < errors.peaks["worst_case"].value

    # With the crank in line with the track, an error in its length goes straight to the slider.
    sliding = ks.make_linkage(SLIDER_CRANK)
    errors = ks.error_budget(sliding, tolerance={"CrankLength": 0.1}, clearance=0, samples=0, at="output")
    assert errors.ranking[0][0] == "CrankLength" and close(errors.curves["worst_case"][90], 0.1, 1e-3)
    assert ks.error_budget(ks.Linkage.from_dict(FOUR_BAR), samples=0, at="output").unit == "°"


# Spatial mechanisms


@subject
def spatial_dyads(document, folder):
    poses, known = STORED["spatial-dyad"]["task"]["poses"], STORED["spatial-dyad"]["designs"][0]["dyad"]
    fixed, moving, length, limits = (
        known["fixed"],
        known["moving"],
        known["length"],
        {"link_length": [50, 400], "min_transmission_angle": "auto"},
    )
    by_name = ks.SpatialDyadTask(poses=poses, fixed=fixed, moving=moving, length=length, limits=limits)
    same_task(
        "spatial-dyad",
        by_name,
        ks.SpatialDyadTask(poses, fixed, moving, length, limits),
        poses=poses,
        limits=limits,
        **known,
    )
    design = ks.solve(ks.SpatialDyadTask(poses, fixed=fixed)).designs[0]
    assert holds(design.mechanism, known) and holds(design.to_dict()["dyad"], known) and close(design.misses, [0] * 4)
    assert holds(design, {"error": {"max": 0, "rms": 0}, "defects": [], "remarks": [], "size": length}) and design.sound

    obj = ks.make_linkage({**design.to_dict(), "task": design.task.to_dict()})
    assert holds(obj, {"Fixed": fixed, "Moving": moving, "Length": length, "InputPosition": 1, "KinSynType": "Spatial"})
    assert close(movement(obj, "link:body", "InputPosition", 3).multVec(Vector(*poses[0][:3])), poses[2][:3])
    volume = part(obj, "link:rod").Shape.Volume
    change(obj, RodDiameter=1, Tracer=Vector(0, 0, 10))
    assert part(obj, "link:rod").Shape.Volume < volume
    assert class_of(obj) == "kinsyn_wb.objects.spatial.mechanism.SpatialObject"


@subject
def spatial_chains(document, folder):
    data, known = STORED["spatial-chain"]["task"], STORED["spatial-chain"]["designs"][0]["chain"]
    turns, poses = data["orientations"], data["poses"]
    fixed, arm, moving, length = (known[name] for name in ("fixed", "arm", "moving", "length"))
    box = [[-100, -100, -100], [100, 100, 100]]
    limits = {"fixed_box": box, "moving_box": box, "arm_box": box}
    by_name = ks.SpatialChainTask(
        orientations=turns,
        poses=poses,
        fixed=fixed,
        arm=arm,
        moving=moving,
        length=length,
        method="alternation",
        tolerance=0.001,
        limits=limits,
    )
    in_order = ks.SpatialChainTask(turns, poses, fixed, arm, moving, length, "alternation", 0.001, limits)
    fields = {"orientations": turns, "poses": poses, "method": "alternation", "tolerance": 0.001, "limits": limits}
    same_task("spatial-chain", by_name, in_order, **fields, **known)
    design = ks.solve(ks.SpatialChainTask(turns, poses, fixed=fixed, arm=arm, method="polished")).designs[0]
    assert close(design.mechanism.moving, moving, 0.01) and close(design.mechanism.length, length, 0.01)
    assert holds(design.mechanism, {"fixed": fixed, "arm": arm}) and design.history[-1] <= design.history[0]
    assert holds(
        ks.make_linkage(stored("spatial-chain")), {"Fixed": fixed, "Arm": arm, "Moving": moving, "Length": length}
    )


@subject
def platforms(document, folder):
    poses, strut, limits = (STORED["platform"]["task"][name] for name in ("poses", "strut", "limits"))
    by_name = ks.PlatformTask(poses=poses, strut=strut, limits=limits)
    task = same_task(
        "platform", by_name, ks.PlatformTask(poses, strut, limits), poses=poses, strut=strut, limits=limits
    )
    design = first_found(task).designs[0]
    platform = design.mechanism
    assert design.sound and design.transmission_angle >= 10 and close(design.inputs, [0, -40, -80, -120], 0.1)
    assert len(platform.legs) == 5 and close(platform.pose, poses[0], 0.1) and close(platform.strut.fixed, strut[0])

    copies = add_copies(document, [as_placement(pose) for pose in poses])
    obj = ks.make_linkage(design, target=copies)
    for name, rod in zip(("Leg1", "Leg2", "Leg3", "Leg4", "Leg5", "Strut"), (*platform.legs, platform.strut)):
        assert holds(
            obj, {f"{name}Fixed": list(rod.fixed), f"{name}Moving": list(rod.moving), f"{name}Length": rod.length}
        )
    assert obj.FollowTarget and [source for source, _ in obj.Target] == copies and json.loads(obj.Memory)
    moved = movement(obj, "link:body", "InputStroke", design.inputs[2])
    assert close(moved.multVec(Vector(*poses[0][:3])), poses[2][:3], 0.1)


@subject
def skew_shafts(document, folder):
    limits = {"link_length": [20, 110], "min_transmission_angle": 25, "max_link_ratio": 8, "crank": False}
    by_name = ks.RssrTask(
        shafts=SHAFTS,
        expression="x",
        range=[0, 1],
        input_sweep=90,
        output_sweep=60,
        method="least-squares",
        limits=limits,
    )
    in_order = ks.RssrTask(SHAFTS, None, "x", [0, 1], 90, 60, "least-squares", limits)
    fields = {"expression": "x", "range": [0, 1], "input_sweep": 90, "output_sweep": 60, "method": "least-squares"}
    same_task("rssr", by_name, in_order, shafts=SHAFTS, limits=limits, **fields)
    pairs = [[0, 0], [45, 30], [90, 60]]
    task = same_task("rssr", ks.RssrTask(SHAFTS, pairs=pairs), ks.RssrTask(SHAFTS, pairs), shafts=SHAFTS, pairs=pairs)
    design = first_found(task).designs[0]
    rssr = design.mechanism
    assert design.sound and design.transmission_angle > 29.99 and close(design.inputs, [0, 45, 90])
    assert holds(rssr, {"input_shaft": SHAFTS[0], "output_shaft": SHAFTS[1]}) and close(design.misses, [0] * 3, 0.1)

    obj = ks.make_linkage(stored("rssr"))
    ks.set_design(obj, design)
    (x, y, z), (u, v, w) = rssr.input_ball, rssr.output_ball
    assert holds(obj, {"InputHub": [0, 0, z], "InputAxis": [0, 0, 1], "InputArm": math.hypot(x, y)})
    assert holds(obj, {"OutputHub": [80, v, 50], "OutputAxis": [0, 1, 0], "OutputArm": math.hypot(u - 80, w - 50)})
    assert close(obj.Length.Value, math.dist(rssr.input_ball, rssr.output_ball))
    assert close(math.cos(math.radians(obj.InputStart.Value)), x / math.hypot(x, y))
    assert movement(obj, "link:output", "InputAngle", 90).Rotation.isSame(Rotation(Vector(0, 1, 0), 60), 1e-5)


# Cams, Geneva drives and tolerances


@subject
def cams(document, folder):
    by_name = ks.CamTask(
        programme=PROGRAMME,
        follower="roller",
        base_radius=40,
        roller_radius=7,
        offset=3,
        arm=55,
        clockwise=True,
        bore=9,
        max_pressure_angle=35,
        min_curvature_radius=2,
        accuracy=0.1,
        tolerance=0.03,
        deviation=0.5,
    )
    in_order = ks.CamTask(PROGRAMME, "roller", 40, 7, 3, 55, True, 9, 35, 2, 0.1, 0.03, 0.5)
    fields = {"base_radius": 40, "roller_radius": 7, "offset": 3, "arm": 55, "clockwise": True, "bore": 9}
    fields.update(max_pressure_angle=35, min_curvature_radius=2, accuracy=0.1, tolerance=0.03, deviation=0.5)
    task = same_task("cam", by_name, in_order, programme=PROGRAMME, **fields)
    design = ks.solve(task).designs[0]
    figures = design.figures
    assert holds(design, {"kind": "roller cam", "defects": [], "remarks": [], "sound": True}) and design.task == task
    assert holds(figures, {"base_radius": 40, "roller_radius": 7, "bore": 9, "stroke": 20}) and figures["arcs"] > 3
    assert close(figures["outer_radius"], 60, 0.1) and figures["least_base_radius"] < 40
    assert figures["pressure_angle"] < 35 and 0 < figures["pressure_angle_at"] < 280
    assert figures["curvature_radius"] > 2 and 0 <= figures["curvature_radius_at"] <= 360
    assert design.error["rms"] <= design.error["max"] < 0.11 and isinstance(design.robust_task, ks.RobustTask)
    common = {"base_radius", "eccentric_x", "eccentric_y", "lift1"}
    assert {*common, "roller_radius", "offset"} <= set(design.robust_task.parameters)

    programme = [["rise", 150, 10, "3-4-5"], ["return", 210, 10, [[105, 5]]]]
    assert holds(stored("cam").robust_task.parameters, {"lift1": {"nominal": 12}, "lift3": {"nominal": 8}})
    flat, rocker = (ks.solve(ks.CamTask(programme, name, accuracy=0.1)).designs[0] for name in ("flat", "rocker"))
    assert flat.figures["face_width"] > 0 and {*common, "face_left", "face_right"} <= set(flat.robust_task.parameters)
    assert {*common, "roller_radius", "arm", "pivot_x", "pivot_y"} <= set(rocker.robust_task.parameters)

    obj = ks.make_linkage(design)
    assert holds(obj, {"FollowerType": "roller", "BaseRadius": 40, "RollerRadius": 7, "Offset": 3, "ArmLength": 55})
    assert holds(obj, {"Clockwise": True, "Bore": 9, "MaxPressureAngle": 35, "MinCurvatureRadius": 2, "Accuracy": 0.1})
    assert holds(obj, {"Tolerance": 0.03, "Deviation": 0.5}) and obj.Programme[0] == "rise 120 20 cycloidal"
    assert obj.getGroupOfProperty("Programme") == "Generator"
    change(obj, Programme=["rise 180 8 harmonic", "return 180 8 90 4"], BaseRadius=0)
    assert close(movement(obj, "part:follower", "InputAngle", 180).Base, [0, 8, 0], 0.11)


@subject
def geneva_drives(document, folder):
    fields = {"slots": 3, "distance": 80, "pin": 9, "bore": 6, "clearance": 0.2, "tolerance": 0.01}
    by_name = ks.GenevaTask(slots=3, distance=80, pin=9, bore=6, clearance=0.2, tolerance=0.01)
    design = ks.solve(same_task("geneva", by_name, ks.GenevaTask(3, 80, 9, 6, 0.2, 0.01), **fields)).designs[0]
    figures, sine = design.figures, math.sin(math.pi / 3)
    assert holds(figures, {"index": 120, "dwell": 300, "crank": 80 * sine, "pin": 9, "bore": 6, "clearance": 0.2})
    assert close(figures["speed_ratio"], sine / (1 - sine), 0.01) and close(figures["acceleration_ratio"], 31.4, 0.1)
    assert figures["play"] > 0 and figures["lock_radius"] < figures["crank"] and close(figures["wheel_radius"], 40, 1)
    names = """distance wheel_y crank pin_y pin_radius lock_x lock_y lock_radius relief_radius wheel_radius slot_bottom
        hollow_distance driver_bore wheel_bore slot1_width slot3_width hollow1_radius hollow3_radius"""
    assert set(names.split()) <= set(design.robust_task.parameters) and len(design.robust_task.parameters) == 20

    obj = ks.make_linkage(by_name)
    assert holds(
        obj, {"Slots": 3, "CentreDistance": 80, "PinDiameter": 9, "Bore": 6, "Clearance": 0.2, "Tolerance": 0.01}
    )
    change(obj, Slots=4)
    assert close(abs(turn(movement(obj, "part:wheel", "InputAngle", 360))), 90, 1)
    assert class_of(obj) == "kinsyn_wb.objects.contact.generated.GeneratedObject"


@subject
def robust_tasks(document, folder):
    parameters = {"radius": [20, 0.05], "throw": [3, 0.02, 0.05], "width": 16}
    parameters["height"] = {"nominal": 30, "lower": 0.1, "upper": 0.2, "locked": True}
    face = {"corners": [["-half", 0], ["half", 0], ["half", "height", 0, "height + 4"], ["-half", "height"]]}
    face.update(level=0, labels=["face", "right", "top", "left"])
    follower = {"outlines": [face], "origin": [0, 23], "motion": "slide", "direction": 90}
    follower.update(start=0, stops=[-10, 10], spring=-1)
    parts = {
        "cam": {"outlines": [{"circle": [0, "throw", "radius"]}], "motion": "turn"},
        "follower": follower,
        "frame": {"outlines": [{"corners": [[5, 0]], "repeat": 4}], "origin": [30, 45], "motion": "fixed"},
    }
    definitions, checks = {"half": "width / 2"}, [{"part": "follower", "lower": 0.06, "upper": 0.06, "at": [90, 180]}]
    task = ks.RobustTask(
        parameters=parameters,
        parts=parts,
        driver="cam",
        drive=[180, 0],
        definitions=definitions,
        checks=checks,
        timing=5,
        samples=50,
        widen=False,
    )
    assert task == ks.RobustTask(parameters, parts, "cam", [180, 0], definitions, checks, 5, 50, False)
    fields = {"driver": "cam", "drive": [180, 0], "definitions": definitions, "checks": checks, "timing": 5}
    fields.update(samples=50, widen=False)
    assert holds(task, {"parts": parts, **fields}) and holds(task.to_dict(), {"type": "robust", **fields})
    assert holds(
        task.parameters, {"throw": {"nominal": 3, "lower": 0.02, "upper": 0.05}, "height": parameters["height"]}
    )

    for run, throw in ((task.simulate(), 3), (task.simulate({"throw": 2}), 2), (task.simulate(values={"throw": 1}), 1)):
        wanted = throw * np.cos(np.radians(run.positions["cam"])) - 3
        assert (
            close(run.positions["follower"][1:], wanted[1:], 0.01) and close(run.travelled[-1], 360) and run.jam is None
        )
    space = task.space("cam", "follower")
    assert space.is_free(0, 1) and not space.is_free(0, -1) and space.components[0].curves
    assert task.space("cam", "follower", {"radius": 18}).is_free(0, -1)
    assert not task.space(first="cam", second="follower", values={"radius": 22}).is_free(first=0, second=1)
    zone = task.zones("cam", "follower")[0]
    assert zone.tight.shape == zone.loose.shape and len(zone.tight_values) == len(zone.loose_values) == len(zone.tight)
    assert close(zone.tight, task.zones(first="cam", second="follower")[0].tight) and not close(zone.tight, zone.loose)

    result = ks.solve(task)
    (design,) = result.designs
    assert holds(result.summary, {"samples": 50, "failures_after": 0}) and result.summary["failures_before"] > 0
    assert "radius" in result.summary["failure"]["values"] and result.summary["failure"]["text"]
    assert design.shrunk and not design.widened and set(design.outside) <= set(design.moved) and str(design)
    assert holds(design.parameters["height"], parameters["height"]) and design.revised().parameters == design.parameters

    obj = ks.make_linkage(result)
    assert holds(obj, {"height": 30, "height_lower": 0.1, "height_upper": 0.2, "Thickness": 0, "ShowFailure": False})
    assert (
        close(movement(obj, "part:follower", "InputAngle", 180).Base, [0, -6, 0], 0.2) and obj.InputRange and obj.Status
    )
    change(obj, ShowFailure=True, Thickness=4)
    assert class_of(obj) == "kinsyn_wb.objects.contact.mechanism.ContactObject"

    block = {"outlines": [{"corners": [[0, 0], [10, 0], [10, 10], [0, 10]]}], "motion": "slide"}
    pushing = ks.RobustTask({"gap": [2, 0.1]}, {"ram": block, "box": {**block, "origin": ["10 + gap", 1]}}, "ram", [8])
    assert close(movement(ks.make_linkage(pushing), "part:box", "InputStroke", 8).Base, [6, 0, 0], 0.01)


@subject
def parts_from_sketches(document, folder):
    cam = add_sketch(document, "Cam", [Part.Circle(Vector(0, 3), Vector(0, 0, 1), 20)])
    cam.addConstraint(Sketcher.Constraint("PointOnObject", 0, 3, -2))
    cam.renameConstraint(cam.addConstraint(Sketcher.Constraint("DistanceY", -1, 1, 0, 3, 3.0)), "throw")
    cam.renameConstraint(cam.addConstraint(Sketcher.Constraint("Radius", 0, 20.0)), "radius")
    corners = [(-8, 23), (8, 23), (8, 50), (-8, 50)]
    foot = add_sketch(document, "Foot", lines(*zip(corners, corners[1:] + corners[:1])))
    follower = {"sketch": foot, "motion": "slide", "direction": "Edge2", "start": 0, "stops": [-10, 10], "spring": -1}
    parts = {"cam": {"sketch": [cam], "level": [0], "axis": [0, 0]}, "follower": follower}
    checks = [{"part": "follower", "lower": 1, "upper": 1}]

    task = ks.read_parts(
        parts=parts,
        driver="cam",
        tolerance=0.02,
        tolerances={"throw": [0, 0.1]},
        drive=[360],
        definitions={"spare": "2 * throw"},
        checks=checks,
        timing=5,
        samples=20,
        widen=False,
    )
    ranges = {
        "radius": {"nominal": 20, "lower": 0.02, "upper": 0.02},
        "throw": {"nominal": 3, "lower": 0, "upper": 0.1},
    }
    assert isinstance(task, ks.RobustTask) and holds(task, {"parameters": ranges, "drive": [360], "checks": checks})
    assert holds(
        task, {"driver": "cam", "definitions": {"spare": "2 * throw"}, "timing": 5, "samples": 20, "widen": False}
    )
    tolerances = {"throw": 0.3, "radius": {"lower": 0.1, "upper": 0.2, "locked": True}}
    other = ks.read_parts({"cam": cam, "follower": {**follower, "direction": 90}}, "cam", tolerances=tolerances)
    assert holds(other.parameters, {"throw": {"upper": 0.3}, "radius": tolerances["radius"]})

    centred = ks.read_parts({"cam": {"sketch": cam, "level": 0, "axis": "Edge1"}, "follower": follower})
    assert close(np.ptp(centred.simulate().positions["follower"][1:]), 0, 1e-3)

    system = ks.make_linkage(ks.solve(task).designs[0], target=parts)
    cam.setDatum("throw", App.Units.Quantity("2.5 mm"))
    document.recompute()
    assert system.FollowTarget and close(system.throw, 2.5)
    ks.set_design(system, ks.solve(ks.read_parts(system, widen=True, samples=20)))
    assert system.radius_upper > 0.02


# Compliant mechanisms


@subject
def compliant_mechanisms(document, folder):
    by_name = ks.CompliantTask(
        displacement=8,
        stiffness=0.4,
        mechanism="stage",
        bistable=False,
        flexure="fixed-guided",
        material="nylon",
        safety_factor=1.4,
        min_wall=0.6,
        depth=7,
        max_size=200,
    )
    in_order = ks.CompliantTask(
        8, 0.4, None, "stage", False, None, None, None, "fixed-guided", "nylon", 1.4, 0.6, 7, 200
    )
    fields = {"displacement": 8, "stiffness": 0.4, "flexure": "fixed-guided", "material": "nylon", "safety_factor": 1.4}
    fields.update(min_wall=0.6, depth=7, max_size=200)
    (design,) = ks.solve(same_task("compliant", by_name, in_order, **fields)).designs
    figures, curves, shape = design.figures, design.curves, design.to_dict()["shape"]
    assert design.flexure == "fixed-guided" and close(design.stable_positions, [0])
    assert close(figures["force"], 3.2, 0.04) and close(figures["stiffness"], 0.4, 0.005)
    assert 0.6 <= figures["thickness"] < figures["length"] < figures["size"] <= 200 and figures["safety_factor"] >= 1.4
    assert close(curves["input"][-1], 8) and all(
        close(max(curves[name]), figures[name]) for name in ("force", "energy", "stress")
    )
    assert 0 < design.error["rms"] < design.error["max"]
    assert [len(shape[name][0]) for name in ("bars", "flexures", "holes")] == [6, 6, 3]
    assert all(len(getattr(design.shape, name)) == len(shape[name]) for name in ("bars", "flexures", "holes"))

    obj = ks.make_linkage(design)
    assert holds(obj, {"Displacement": 8, "Stiffness": 0.4, "Force": 0, "Flexure": "fixed-guided", "SafetyFactor": 1.4})
    assert holds(obj, {"MinWall": 0.6, "Depth": 7, "MaxSize": 200, "Material": "nylon", "Modulus": 2930})
    assert holds(
        obj, {"Strength": 70.5, "Poisson": 0.39, "FlexureThickness": figures["thickness"], "StablePositions": [0]}
    )
    assert holds(obj, {"PeakForce": figures["force"], "PeakStress": figures["stress"], "KinSynType": "Compliant"})
    assert holds(obj, {"MaxError": design.error["max"], "RmsError": design.error["rms"]}) and roles(obj) == {
        "link:whole"
    }
    change(obj, Displacement=6, Modulus=2500)
    assert obj.Material == "own" and close(obj.PeakForce, 2.4, 0.03) and json.loads(obj.Task)["displacement"] == 6
    assert json.loads(obj.Design)["flexure"] == "fixed-guided"
    assert class_of(obj) == "kinsyn_wb.objects.compliant.mechanism.CompliantObject"

    for material in ("pla", "petg", "polypropylene", "nylon", "spring-steel", "titanium"):
        assert ks.CompliantTask(5, mechanism="lever", flexure="cantilever", material=material).material == material
    own = {"modulus": 2000, "strength": 40, "poisson": 0.35}
    assert holds(ks.CompliantTask(5, mechanism="gripper", flexure="any", material=own).to_dict()["material"], own)
    assert stored("compliant").figures["opening"] > stored("compliant").figures["jaw_travel"] > 0


@subject
def compliant_switches_and_linkages(document, folder):
    by_name = ks.CompliantTask(10, force=5, bistable=True, material="polypropylene")
    in_order = ks.CompliantTask(10, None, 5, "switch", True, material="polypropylene")
    task = same_task("compliant", by_name, in_order, displacement=10, force=5, bistable=True, material="polypropylene")
    switch = ks.solve(task).designs[0]
    assert close(switch.stable_positions, [0, 10], 0.2) and switch.figures["return_force"] > 0

    too_far = ks.solve(ks.CompliantTask(80, material="pla", flexure="fixed-guided", max_size=120))
    assert not too_far.designs and too_far.notes and 0 < too_far.summary["largest_displacement"] < 80

    bars = {name: place for name, place in JOINTS.items() if name != "P"}
    linkage = ks.Linkage(bars, {**LINKS, "coupler": ["B", "C"]})
    first, last = ks.solve(ks.CompliantTask(linkage=linkage, flexure="pivot")).summary["largest_range"]
    assert 0 < last - first < 360

    rigid = ks.make_linkage(linkage)
    task = ks.CompliantTask(linkage=rigid, input_range=[-6, 6], rest=1, flexure="pivot")
    assert task == ks.CompliantTask(None, None, None, "linkage", False, task.linkage, [-6, 6], 1, "pivot")
    assert holds(task, {"mechanism": "linkage", "input_range": [-6, 6], "rest": 1, "linkage": {"joints": bars}})
    obj = ks.make_linkage(ks.solve(task).designs[0], target=rigid)
    assert holds(obj, {"FirstAngle": -6, "LastAngle": 6, "FollowTarget": True}) and obj.Target[0][0] == rigid


# Objects in a document


@subject
def linkage_objects(document, folder):
    obj = ks.make_linkage(ks.Linkage.from_dict(FOUR_BAR))
    assert holds(
        obj, {"Name": "Linkage", "KinSynType": "Linkage", "KinSynFormat": 1, "Task": "", "Kind": "crank-rocker"}
    )
    assert holds(
        obj, {"PivotX": 0, "PivotY": 0, "GroundAngle": 0, "StartAngle": 90, "GroundLength": 60, "CrankLength": 20}
    )
    assert holds(obj, {"CouplerLength": math.hypot(50, 25), "RockerLength": math.hypot(10, 45), "InputAngle": 0})
    assert holds(
        obj, {"CouplerPX": 80 / math.sqrt(5), "CouplerPY": 60 / math.sqrt(5), "FollowTarget": False, "Target": []}
    )
    assert obj.Document == document and obj.InputRange and obj.Status and math.isnan(obj.MaxError.Value)
    assert holds(json.loads(obj.Design), {"linkage": FOUR_BAR}) and close(obj.TransmissionAngle.Value, 44.911, 0.01)
    assert {"stock", "input_range", "parts", "notes", "source"} <= set(json.loads(obj.Build))
    assert {*(f"link:{name}" for name in LINKS), "pin:B", "fittings:B", "hub", "tracer", "curve", "skeleton"} <= roles(
        obj
    )
    assert isinstance(part(obj, "link:crank").KinSynSeat, Placement)
    assert close(turn(movement(obj, "link:crank", "InputAngle", 400)), 40)
    assert class_of(obj) == "kinsyn_wb.objects.linkage.LinkageObject"

    obj.setExpression("CrankLength", "GroundLength / 4")
    change(obj, PivotX=5)
    assert close(json.loads(obj.Design)["linkage"]["joints"]["B"], [5, 15])
    assert close(part(obj, "skeleton").getDatum("CrankLength").Value, 15)
    obj.CouplerLength = 500
    document.recompute()
    assert not obj.isValid() and obj.CouplerLength.Value == 500 and part(obj, "link:coupler").Shape.Volume > 0


@subject
def kinds_of_linkage(document, folder):
    def four_bar(b, c, d):
        return {"joints": {"A": [0, 0], "B": b, "C": c, "D": d}, "links": {**LINKS, "coupler": ["B", "C"]}}

    swivel = {
        "joints": {"A": [0, 0], "B": [20, 0], "D": [60, 0]},
        "links": {"ground": ["A", "D"], "crank": ["A", "B"], "block": ["B"], "lever": ["D"]},
        "sliders": [{"link": "block", "guide": "lever", "joint": "B", "direction": 0}],
    }
    kinds = {
        "double-crank": four_bar([0, 50], [60, 45], [20, 0]),
        "rocker-crank": four_bar([10, 45], [60, 20], [60, 0]),
        "double-rocker": four_bar([20, 45], [40, 45], [60, 0]),
        "triple-rocker": four_bar([10, 40], [50, 35], [70, 0]),
        "change-point": four_bar([0, 20], [60, 20], [60, 0]),
        "slider-rocker": {**SLIDER_CRANK, "joints": {"A": [0, 0], "B": [40, 0], "C": [70, 0]}},
        "inverted slider-crank": swivel,
    }
    assert [ks.make_linkage(linkage).Kind for linkage in kinds.values()] == list(kinds)


@subject
def making_and_replacing(document, folder):
    other = App.newDocument("Other")
    App.setActiveDocument(document.Name)
    obj = ks.make_linkage(design=stored("quick-return"), target=None, placement=TILTED, document=other, name="Shaper")
    assert obj == other.Shaper and close(obj.Placement.Base, TILTED.Base) and "tongue:0" in roles(obj)
    assert close([obj.TimeRatio, abs(obj.SliderOffset.Value)], [1.25, 56.607], 1e-3)

    assert ks.set_design(obj, stored("generate")) is None
    assert close(obj.ForceRatio, 0.905, 0.002) and close(obj.Placement.Base, TILTED.Base)
    design = stored("function")
    ks.set_design(obj=obj, design=design, target=None, placement=Placement())
    assert close([obj.MaxAngleError.Value, obj.RmsAngleError.Value], [design.error["max"], design.error["rms"]], 1e-4)
    assert obj.Placement.isIdentity() and holds(json.loads(obj.Task), STORED["function"]["task"])
    App.closeDocument(other.Name)


@subject
def following_a_path(document, folder):
    design = stored("nine-point")
    points = traced(design, np.arange(0, 360, 30))
    sketch = add_sketch(document, "Path", [Part.Point(Vector(*point)) for point in points], TILTED)
    path = ks.read_path(sketch)
    assert close(path.points, points) and path.closed and close(path.plane.Base, TILTED.Base)
    edges = add_sketch(document, "Edges", lines(*zip(ARCH, ARCH[1:])))
    for path in (
        ks.read_path([(edges, ["Edge1", "Edge2"])], Placement()),
        ks.read_path(references=[(edges, ["Edge1", "Edge2"])], plane=None),
    ):
        assert not path.closed and close([path.points[0], path.points[-1]], [ARCH[0], ARCH[2]])

    written = {**design.to_dict(), "input_angles": list(range(0, 360, 30))}
    obj = ks.make_linkage(ks.Design.from_dict(written, ks.PathTask(points, closed=True)), target=sketch)
    assert obj.FollowTarget and obj.Target[0][0] == sketch and close(obj.Placement.Base, TILTED.Base)
    assert {"task", "fitted", "points", "closed", "plane"} <= set(json.loads(obj.Memory))
    crank = obj.CrankLength.Value
    sketch.Geometry = [Part.Point(Vector(*point)) for point in 1.1 * points]
    document.recompute()
    assert close(obj.CrankLength.Value, 1.1 * crank, 0.1) and obj.RmsError.Value <= obj.MaxError.Value < 0.1
    change(obj, CrankLength=crank)
    assert not obj.FollowTarget and obj.MaxError.Value > 0.5
    ks.set_design(obj, ks.Design.from_dict(written, ks.PathTask(points, closed=True)), target=sketch)
    assert obj.FollowTarget and obj.MaxError.Value < 0.1


@subject
def following_poses(document, folder):
    copies = add_copies(document, [Placement(Vector(x, y), Rotation(angle, 0, 0)) for x, y, angle in LID])
    read = ks.read_poses(copies)
    assert close(read.poses, LID) and close(read.plane.Rotation.Angle, 0)
    assert close(ks.read_poses(copies, read.plane).poses, LID)
    sketch = add_sketch(document, "Poses", lines(((0, 0), (10, 0)), ((5, 20), (5, 30))))
    assert close(ks.read_poses(references=sketch, plane=None).poses, [[0, 0, 0], [5, 20, 90]])
    spatial = ks.read_poses(copies, spatial=True)
    assert close(spatial.poses[1], [-15, 45, 0, *Rotation(15, 0, 0).Q]) and close(spatial.orientations[0], [0, 0, 0, 1])

    design = ks.solve(ks.MotionTask(read.poses)).designs[0]
    obj = ks.make_linkage(design, target=copies)
    moved = movement(obj, "rider", "InputAngle", design.input_angles[2])
    assert obj.FollowTarget and close([moved.Base.x, moved.Base.y, turn(moved)], LID[2], 1e-4)
    assert "copies" in json.loads(obj.Memory)


@subject
def linkages_from_sketches(document, folder):
    bars = add_sketch(document, "Bars", lines(*((JOINTS[a], JOINTS[b]) for a, b in ("AB", "BC", "CD", "CP"))), TILTED)
    obj = ks.linkage_from_sketch(
        sketch=bars,
        name="Drawn",
        update=None,
        ground=[(0, 0), "D"],
        sliders=[],
        rigid=[["BC", "CE"]],
        input="AB",
        tracer="E",
        output=((50, 45), (60, 0)),
    )
    assert holds(obj, {"Name": "Drawn", "Kind": "crank-rocker", "CrankLength": 20, "FollowTarget": True})
    assert {"marks", "joints", "lines"} <= set(json.loads(obj.Marks)) and "tracer" in roles(obj)

    rods = add_sketch(document, "Rods", lines(((0, 0), (0, 30)), ((0, 30), (40, 0))))
    assert obj == ks.linkage_from_sketch(rods, update=obj, ground=["A"], sliders=[("C", 0)], tracer=None, output="C")
    assert holds(obj, {"Kind": "slider-crank", "CrankLength": 30, "CouplerLength": 50, "SliderOffset": 0})


@subject
def synthesis_in_one_call(document, folder):
    path = ks.create_synthesized_linkage("path_generation", {"precision_points": ARCH, "limits": {"crank": True}})
    motion = ks.create_synthesized_linkage(kind="motion_generation", requirements={"body_positions": LID})
    function = ks.create_synthesized_linkage("function_generation", {"input_output_pairs": [[30, 60], [60, 75]]})
    assert path.MaxError.Value < 0.1 and motion.MaxError.Value < 1e-4 and function.MaxAngleError.Value < 1e-4
    assert [json.loads(obj.Task)["type"] for obj in (path, motion, function)] == ["path", "motion", "function"]


@subject
def sizes_and_bodies(document, folder):
    obj = ks.make_linkage(FOUR_BAR)
    assert holds(obj, {"Preset": "In proportion", "Drive": "Hub", "OwnSizes": []})
    presets = {"In proportion", "3D printing", "Laser-cut sheet", "M3", "M4", "M5", "M6", "M8"}
    assert presets <= set(obj.getEnumerationsOfProperty("Preset"))
    change(obj, Preset="M4", Drive="None")
    assert obj.PinDiameter.Value == 4 and not {"hub", "handle"} & roles(obj)
    change(
        obj,
        PlateWidth=9,
        PlateThickness="5 mm",
        LevelGap=1,
        PinDiameter=3,
        HoleClearance=0.2,
        TracerHole=0,
        Drive="Handle",
    )
    crank = part(obj, "link:crank")
    assert close(crank.Shape.Volume, 5 * (20 * 9 + math.pi * (4.5**2 - 2 * 1.6**2)), 0.01) and "handle" in roles(obj)
    assert {"PlateWidth", "PlateThickness", "LevelGap", "PinDiameter", "HoleClearance", "TracerHole"} <= set(
        obj.OwnSizes
    )

    body = ks.make_body(crank)
    assert body.TypeId == "PartDesign::Body" and body.BaseFeature == crank and ks.make_body(plate=crank) == body
    change(obj, InputAngle=30)
    assert close(turn(body.Placement), 120)

    # This slider comes so near to the crank's pivot that its parts need a second frame.
    tight = ks.make_linkage({**SLIDER_CRANK, "joints": {"A": [0, 0], "B": [30, 0], "C": [66, 0]}})
    assert {"frame", "pillar:1"} <= roles(tight)


@subject
def exports(document, folder):
    obj = ks.make_linkage(FOUR_BAR)
    for name in ("plates.dxf", "plates.svg", "parts.stl", "parts.step", "parts.stp"):
        ks.export(obj, str(folder / name))
    assert all(
        layer in (folder / name).read_text() for layer in ("CUT", "LABELS") for name in ("plates.dxf", "plates.svg")
    )
    assert (folder / "parts.stl").stat().st_size > 1000 and (folder / "parts.stp").read_text().startswith(
        "ISO-10303-21"
    )
    assert len(Part.read(str(folder / "parts.step")).Solids) >= 8

    ks.export(obj=obj, path=folder / "parts.csv")
    rows = list(csv.DictReader((folder / "parts.csv").read_text(encoding="utf-8-sig").splitlines()))
    for column in ("Part", "Kind", "Count", "Level", "Length", "Thickness", "Size", "Hole distances", "Where"):
        assert any(heading.startswith(column) for heading in rows[0]), column
    sheet = document.addObject("Spreadsheet::Sheet", "PartsList")
    ks.export(obj, sheet)
    assert sheet.get("A1") == "Part" and sheet.get("A2") == rows[0]["Part"]

    with raises(ks.TaskError) if App.Version()[0] == "0" else contextlib.nullcontext():
        ks.export(obj, folder / "assembly.FCStd")
        assert b"Assembly::AssemblyObject" in zipfile.ZipFile(folder / "assembly.FCStd").read("Document.xml")
    with raises(ks.TaskError):
        ks.export(obj, folder / "plates.unknown")
    with raises(OSError):
        ks.export(obj, folder / "missing" / "plates.dxf")

    flat = ("dxf", "svg", "step", "stl")
    for kind, endings in (("spatial-dyad", ("step", "stl")), ("robust", flat), ("compliant", flat)):
        obj = ks.make_linkage(stored(kind))
        for ending in endings:
            ks.export(obj, folder / f"{kind}.{ending}")
            assert (folder / f"{kind}.{ending}").stat().st_size > 100


# Tables and the command line


@subject
def tables(document, folder):
    table = ks.read_table("Foot\nx (cm); y (cm); angle; weight\n0; 0; 0; 1\n2,5; 1; 60; 2\n5; 1,5; 90; 1")
    assert holds(
        ks.PathTask(**table),
        {"points": [[0, 0], [25, 10], [50, 15]], "input_angles": [0, 60, 90], "weights": [1, 2, 1]},
    )
    assert table.notes and ks.read_table("0 0\n40 0\n20 30\n0 0", "points")["closed"]
    text = "n;width;height\n1;1,250;2\n2;2,500;4"
    table = ks.read_table(
        source=text, kind="points", columns={"x": 2, "y": "height"}, decimal=",", units=["cm", "rad"], sheet=None
    )
    assert close(table["points"], [[12.5, 20], [25, 40]])
    book = write_workbook(folder / "book.xlsx", Step=STEP, Arch=ARCH)
    assert all(close(ks.read_table(book, sheet=sheet)["points"], ARCH) for sheet in ("Arch", 2))

    headings = [
        "Position X,Position Y,input angle,w",
        "PosX,PosY,crank angle,weight",
        "x_mm,y_mm,timing,w",
        "X,Y,theta,W",
    ]
    for heading in headings:
        wanted = {"points": [[1, 2], [5, 6]], "input_angles": [3, 7], "weights": [4, 8]}
        assert holds(ks.read_table(heading + "\n1,2,3,4\n5,6,7,8"), wanted), heading
    inputs = ("input", "input angle", "crank", "crank angle", "phi", "theta2", "x", "input", "input")
    outputs = ("output", "output angle", "rocker", "psi", "theta4", "slider", "y", "position", "displacement")
    for first, second in zip(inputs, outputs):
        assert close(ks.read_table(f"{second},{first}\n60,30\n75,60", "pairs")["pairs"], PAIRS[:2]), second
    assert close(ks.read_table("input,output (in)\n30,1\n60,2", "slider-pairs")["pairs"], [[30, 25.4], [60, 50.8]])
    table = ks.read_table("x,y,angle,weight,tolerance,angle tolerance\n0,0,0,1,1,2\n-15,45,15,2,3,4", "poses")
    assert holds(ks.MotionTask(**table), {"poses": LID[:2], "weights": [1, 2], "tolerances": [[1, 2], [3, 4]]})
    for heading in ("name,nominal,lower,upper,locked", "parameter,value,minus,plus,lock", "dimension,value,-,+,lock"):
        table = ks.read_table(heading + "\ngap,40,0.1,0.2,yes", "tolerances")
        assert holds(table["tolerances"], {"gap": {"nominal": 40, "lower": 0.1, "upper": 0.2, "locked": True}}), heading
    for heading in ("tolerance", "tol", "±"):
        assert holds(
            ks.read_table(f"name,{heading}\ngap,0.1", "tolerances")["tolerances"]["gap"], {"lower": 0.1, "upper": 0.1}
        )

    sheet = document.addObject("Spreadsheet::Sheet", "Points")
    for row, (x, y) in enumerate(ARCH, 1):
        sheet.set(f"A{row}", str(x))
        sheet.set(f"B{row}", str(y))
    document.recompute()
    assert close(ks.read_table(sheet)["points"], ARCH)


@subject
def tables_of_spatial_poses(document, folder):
    about_z, about_x = Vector(0, 0, 1), Vector(1, 0, 0)
    euler = Rotation(about_z, 10) * Rotation(about_x, 20) * Rotation(about_z, 30)
    for convention, heading, angles, wanted in (
        ("yaw-pitch-roll", "yaw,pitch,roll", [10, 20, 30], Rotation(10, 20, 30)),
        ("euler", "psi,theta,phi", [10, 20, 30], euler),
        ("quaternion", "qx,qy,qz,qw", [0, 0, 2, 2], Rotation(about_z, 90)),
    ):
        (folder / "poses.csv").write_text(f"x,y,z,{heading}\n" + f"1,2,3,{','.join(map(str, angles))}\n" * 2)
        for read in (
            ks.read_poses([[1, 2, 3, *angles]] * 2, convention=convention),
            ks.read_poses(folder / "poses.csv"),
        ):
            assert close(read.poses[0], [1, 2, 3, *read.orientations[0]])
            assert Rotation(*read.orientations[0]).isSame(wanted, 1e-9), convention
    columns = {"x": 2, "y": 3, "z": 4, "yaw": 5, "pitch": 6, "roll": 7}
    text = "9;1,500;2;3;90;0;0\n4;2,500;2;3;0;0;0"
    read = ks.read_poses(text, convention="yaw-pitch-roll", columns=columns, decimal=",", units=["cm"], sheet=None)
    assert close(read.poses[0], [15, 20, 30, *Rotation(about_z, 90).Q])


def run(*arguments):
    """The exit status of a command, and what it printed."""
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
        status = main([str(each) for each in arguments])
    return status, output.getvalue()


@subject
def command_line(document, folder):
    task = folder / "task.json"
    task.write_text(json.dumps({"type": "quick-return", "time_ratio": 1.25, "swing": 40}))
    status, output = run("solve", task)
    assert status == 0 and "crank-rocker" in output
    task.write_text(json.dumps({"type": "function", "pairs": [[250, 260], [300, 280], [340, 320]]}))
    assert run("solve", task)[0] == 1 and run("solve", folder / "missing.json") == (2, "")
    with contextlib.redirect_stderr(io.StringIO()):
        missing = ["path", str(folder / "missing.csv")]
        assert main(missing) == main(arguments=missing) == 2

    curve = [[10 * n, n * n] for n in range(6)]
    task.write_text(json.dumps({"type": "path", "points": [curve[n] for n in (0, 4, 2, 5, 1, 3)]}))
    status, output = run("solve", task, "--order", "--json")
    result = ks.Result.from_dict(json.loads(output))
    assert status == 0 and result.designs[0].sound and json.loads(output)["task"]["points"] in (curve, curve[::-1])

    (folder / "points.csv").write_text(
        "n;a;height\n" + "".join(f"7;{x // 10},{x % 10}00;{y // 10},{y % 10}00\n" for x, y in ARCH)
    )
    options = "--columns", "x=2,y=height", "--decimal", "comma", "--units", "cm,rad"
    status, output = run("path", folder / "points.csv", *options, "--json")
    assert status == 0 and holds(json.loads(output)["task"], {"points": ARCH, "closed": False})
    book = write_workbook(folder / "book.xlsx", Step=STEP, Arch=ARCH)
    status, output = run("path", book, "--sheet", "Arch", "--decimal", "point", "--closed", "--order", "--json")
    assert status == 0 and json.loads(output)["task"]["closed"] and len(json.loads(output)["task"]["points"]) == 4


if __name__ == "__main__":
    for each in SUBJECTS:
        with tempfile.TemporaryDirectory() as place:
            made = App.newDocument("Release")
            each(made, Path(place))
            App.closeDocument(made.Name)
