"""Every kind of object outlasts what people do to documents."""

import re
import shutil
import zipfile

import FreeCAD
import pytest
from every_kind import FOLLOWERS, KINDS, MORE, SAVED, alike, drive, edit, figure, open_all, open_alone, targets
from linkages import TILTED, Changes, run_freecad, step, unsettled

import kinsyn_wb as ks
from kinsyn_wb.core import solve as solvers
from kinsyn_wb.core.progress import Progress
from kinsyn_wb.core.synthesis import compliant
from kinsyn_wb.objects.common.movable import movable
from kinsyn_wb.objects.repair import repair


@pytest.fixture(autouse=True)
def no_traceback(capfd):
    yield
    said = "".join(capfd.readouterr())
    assert not re.search(r"Traceback|<class '|out of the allowed scope", said), said


def figures(document):
    return {name: figure(document.getObject(name)) for name in KINDS}


def changed(document, before):
    return [name for name, now in figures(document).items() if not alike(now, before[name])]


@pytest.mark.parametrize("path", [SAVED, MORE], ids=["every", "more"])
def test_a_saved_file_is_small_and_names_no_folder(path):
    with zipfile.ZipFile(path) as archive:
        text = b"".join(archive.read(name) for name in archive.namelist() if name.endswith(".xml")).decode()
    assert path.stat().st_size < 500_000 and not re.search(r'"(/\w|\w:[/\\])', text)


def test_the_saved_file_opens_whole_without_solving_and_works_in_inches(tmp_path, monkeypatch, request):
    with monkeypatch.context() as patch:
        patch.setattr(Progress, "__init__", None)  # every solver needs one
        document = open_all(tmp_path)
    # FreeCAD 1.0 asks to recompute every shape of an older file, its own lines among them.
    assert not unsettled(document) or "Axis1" in unsettled(document)
    for module, solver in ((solvers, "solve"), (solvers, "refit"), (compliant, "solve_compliant")):
        monkeypatch.setattr(module, solver, None)
    for name, (proxy, _, _) in KINDS.items():
        obj = document.getObject(name)
        assert f"{type(obj.Proxy).__module__}.{type(obj.Proxy).__name__}" == "kinsyn_wb.objects." + proxy
        assert obj.FollowTarget == (name in FOLLOWERS) and not any(part.Shape.isNull() for part in obj.Parts)
    before, schema = figures(document), FreeCAD.Units.getSchema()
    request.addfinalizer(lambda: FreeCAD.Units.setSchema(schema))
    FreeCAD.Units.setSchema(5)  # feet, inches and fractions
    for obj in document.Objects:
        obj.touch()
    document.recompute()
    assert not unsettled(document) and not changed(document, before)
    assert [name for name in KINDS if document.getObject(name).FollowTarget] == FOLLOWERS


def test_saved_sliders_six_bars_and_spatial_legs_open_whole(tmp_path):
    document = FreeCAD.openDocument(str(shutil.copy(MORE, tmp_path)))
    saved = [obj for obj in document.Objects if hasattr(obj, "KinSynFormat")]
    assert len(saved) == 5
    for obj in saved:
        before = figure(obj)
        obj.touch()
        document.recompute()
        assert not unsettled(document) and alike(figure(obj), before), obj.Name
        setattr(obj, next(name for name in ("InputAngle", "InputPosition", "InputStroke") if hasattr(obj, name)), 2)
        assert not alike(figure(obj), before), obj.Name


@pytest.mark.parametrize("kind", KINDS)
def test_editing_moving_and_deleting_are_undone_and_redone(kind):
    obj = open_alone(kind)
    document, seen, follows = obj.Document, [figure(obj)], obj.FollowTarget
    others = {each.Name for each in document.Objects if each not in (obj, *obj.Parts)}
    for change in (edit, drive):
        step(document, lambda change=change: change(obj))
        assert not alike(figure(obj), seen[-1]) and not unsettled(document)
        seen.append(figure(obj))
    step(document, lambda: document.removeObject(kind))
    assert {each.Name for each in document.Objects} == others
    for travel, place in ((document.undo, 2), (document.undo, 1), (document.undo, 0), (document.redo, 1)):
        travel()
        assert alike(figure(document.getObject(kind)), seen[place])
        document.recompute()
        obj = document.getObject(kind)
        assert alike(figure(obj), seen[place]) and not unsettled(document) and (place or obj.FollowTarget == follows)
    document.redo()
    document.redo()
    assert {each.Name for each in document.Objects} == others


@pytest.mark.parametrize("kind", KINDS)
def test_a_copy_is_a_mechanism_of_its_own(kind):
    obj = open_alone(kind)
    document, before, count = obj.Document, figure(obj), len(obj.Document.Objects)
    bare = step(document, lambda: document.copyObject(obj, False))
    assert alike(figure(bare), before) and not set(bare.Parts) & set(obj.Parts) and not unsettled(document)
    document.undo()
    assert len(document.Objects) == count
    for with_parts in (False, True):
        abroad = FreeCAD.newDocument("Other").copyObject(obj, with_parts)
        abroad.FollowTarget &= with_parts
        abroad.Document.recompute()
        kept = {role: place for role, place in before.items() if with_parts or role != "rider"}  # it shows the target
        assert alike(figure(abroad), kept) and not unsettled(abroad.Document)

    whole = step(document, lambda: document.copyObject(obj, True))
    assert alike(figure(whole), before) and whole.FollowTarget == obj.FollowTarget
    assert not {*whole.Parts, *targets(whole)} & {*obj.Parts, *targets(obj)} and set(whole.Group) == set(whole.Parts)
    step(document, lambda: drive(whole))
    assert alike(figure(obj), before) and not alike(figure(whole), before) and not unsettled(document)
    document.removeObject(whole.Name)
    assert alike(figure(obj), before) and set(obj.Group) == set(obj.Parts)


@pytest.mark.parametrize(
    ("kind", "held"), [*((kind, "all") for kind in KINDS), *((kind, "target") for kind in FOLLOWERS)]
)
def test_it_goes_with_the_part_that_holds_it_or_its_target(kind, held):
    obj = open_alone(kind)
    document, before, follows = obj.Document, figure(obj), obj.FollowTarget
    holder = document.addObject("App::Part", "Holder")
    holder.addObjects([each for each in document.Objects if each not in (holder, obj, *obj.Parts)])
    holder.addObjects([obj] * (held == "all"))
    document.recompute()
    holder.Placement = TILTED
    document.recompute()
    assert alike(figure(obj, TILTED), before) and not unsettled(document)
    obj.touch()
    document.recompute()
    assert alike(figure(obj, TILTED), before) and obj.FollowTarget == follows and not unsettled(document)


@pytest.mark.parametrize("kind", FOLLOWERS)
def test_a_deleted_target_leaves_the_shape_and_undo_brings_it_back(kind):
    obj = open_alone(kind)
    document, before = obj.Document, figure(obj)
    step(document, lambda: [document.removeObject(each.Name) for each in targets(obj)])
    assert alike(figure(obj), before) and not obj.Status.startswith("Follows")
    document.undo()
    document.recompute()
    assert alike(figure(obj), before) and obj.Status.startswith("Follows") and not unsettled(document)


def test_a_newer_format_is_refused_and_left_intact(tmp_path):
    document = open_all(tmp_path)
    document.recompute()
    before = figures(document)
    for obj in map(document.getObject, KINDS):
        obj.KinSynFormat, obj.Task = 2, "something new"
    document.save()
    document.restore()
    with Changes() as seen:
        for obj in map(document.getObject, KINDS):
            edit(obj)
        document.recompute()
    assert {change for change in seen if change[1] != "_GroupTouched"} == {(name, KINDS[name][1]) for name in KINDS}
    assert not changed(document, before)
    assert all("newer KinSyn" in document.getObject(name).getStatusString() for name in KINDS if name != "Converted")
    for obj in map(document.getObject, KINDS):
        for use in (movable, lambda obj: ks.export(obj, tmp_path / "newer.dxf")):
            with pytest.raises(ks.TaskError, match="newer KinSyn"):
                use(obj)
        obj.Proxy = None
    assert repair(document) == []


def test_repair_revives_a_file_saved_without_kinsyn_and_honours_edits_made_there(tmp_path):
    document = open_all(tmp_path)
    path, before = document.FileName, figures(document)
    FreeCAD.closeDocument(document.Name)
    edits = "".join(f"document.{name}.{held} = {value}\n" for name, (_, held, value) in KINDS.items())
    script = f"import FreeCAD\ndocument = FreeCAD.openDocument({path!r})\n{edits}document.recompute()\ndocument.save()"
    run_freecad(tmp_path, script, with_kinsyn=False)
    document = FreeCAD.openDocument(path)
    assert not changed(document, before)
    assert [obj.Name for obj in repair(document)] == list(KINDS) and repair(document) == []
    assert changed(document, before) == list(KINDS) and not unsettled(document)
    for name, (proxy, held, value) in KINDS.items():
        obj = document.getObject(name)
        assert proxy.endswith(type(obj.Proxy).__name__) and float(getattr(obj, held)) == value
    assert [name for name in KINDS if document.getObject(name).FollowTarget] == ["Guided", "Spatial", "Converted"]


WITHOUT_SCIPY = """
import sys
sys.modules["scipy"] = None
import FreeCAD, kinsyn_wb as ks
from kinsyn_wb.objects.common.movable import movable

document = FreeCAD.openDocument({path!r})
for name, (_, held, value) in {kinds!r}.items():
    obj = document.getObject(name)
    volume = obj.Parts[0].Shape.Volume
    setattr(obj, held, value)
    document.recompute()
    if obj.KinSynType == "Compliant":
        assert "pip install scipy" in obj.Status and obj.Parts[0].Shape.Volume == volume, obj.Status
    else:
        assert obj.isValid() and movable(obj).pose(10), obj.Status
assert ks.solve(ks.PathTask([(0, 0), (20, 12), (45, 15), (70, 4)])).designs
assert ks.read_poses({table!r}, spatial=True).poses
for task in (
    dict(type="cam", programme=[["rise", 120, 20, [[60, 9]]], ["return", 240]]),
    ks.CompliantTask(5),
    ks.read_parts(document.Contact, tolerances=dict(gap=dict(lower=2)), samples=50),
):
    try:
        said = " ".join(ks.solve(task).notes)
    except ks.TaskError as error:
        said = str(error)
    assert said.count("pip install scipy") == 1, (task, said)
"""


def test_without_scipy_what_needs_it_says_so_and_all_else_works(tmp_path):
    table = tmp_path / "poses.csv"
    table.write_text("x,y,z,yaw,pitch,roll\n0,0,0,0,0,0\n1,2,3,10,20,30\n")
    run_freecad(tmp_path, WITHOUT_SCIPY.format(path=str(SAVED), kinds=KINDS, table=str(table)))
