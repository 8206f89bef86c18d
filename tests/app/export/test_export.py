"""Exported files, read back by other programs' readers and compared with the linkage's own numbers."""

import csv
import itertools
import resource
from xml.etree import ElementTree

import ezdxf
import FreeCAD
import mechanisms as m
import Mesh
import numpy as np
import Part
import pytest
from linkages import CRANK_ROCKER, TILTED, add_body, part
from scipy.spatial import cKDTree

import kinsyn_wb as ks
from kinsyn_wb.objects.common.partdesign_body import make_body


def plates_in(path):
    """The label and the entities of each plate, which the file holds in turn."""
    entities = []
    for entity in ezdxf.readfile(path).modelspace():
        if entity.dxf.layer == "LABELS":
            yield entity.dxf.text, entities
            entities = []
        else:
            entities.append(entity)


def holes(entities):
    return [entity.dxf.center for entity in entities if entity.dxftype() == "CIRCLE"]


def ends(entity):
    return (entity.start_point, entity.end_point) if entity.dxftype() == "ARC" else (entity.dxf.start, entity.dxf.end)


def apart(boxes):
    return all((a[1] < b[0]).any() or (b[1] < a[0]).any() for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("linkage", [CRANK_ROCKER, m.quick_return(), m.jansen()], ids=["four-bar", "slot", "leg"])
def test_the_drawings_hold_every_plate_closed_and_apart_with_its_holes_right(document, tmp_path, linkage):
    obj = ks.make_linkage(linkage, placement=TILTED)
    obj.InputAngle = 77
    ks.export(obj, tmp_path / "plates.DXF")
    plates = list(plates_in(tmp_path / "plates.DXF"))
    for link, joints in linkage.links.items():
        centres = holes(dict(plates)[part(obj, f"link:{link}").Label])
        found = np.array([p.distance(q) for p, q in itertools.combinations(centres, 2)])
        for one, other in itertools.combinations(joints, 2):
            assert np.abs(found - abs(linkage.point(one) - linkage.point(other))).min() < 1e-6, (link, one, other)
    boxes = []
    for _, entities in plates:
        corners = np.array([end.xyz for entity in entities if entity.dxftype() != "CIRCLE" for end in ends(entity)])
        assert not len(corners) or cKDTree(corners).query(corners, 2)[0].max() < 1e-6
        points = np.array(
            [p.xyz[:2] for e in entities for p in (e.flattening(0.01) if hasattr(e, "flattening") else ends(e))]
        )
        boxes.append((points.min(0), points.max(0)))
    assert apart(boxes)
    ks.export(obj, tmp_path / "plates.svg")
    circles = ElementTree.parse(tmp_path / "plates.svg").iterfind(".//{*}circle")
    across = [centre.x for _, entities in plates for centre in holes(entities)]
    assert [float(circle.get("cx")) for circle in circles] == pytest.approx(across, abs=1e-9)


def test_step_holds_the_solids_in_place_and_stl_lays_them_flat(document, tmp_path):
    obj = ks.make_linkage(m.offset_slider_crank(), placement=TILTED)
    obj.InputAngle = 50
    ks.export(obj, tmp_path / "all.step")
    ks.export(obj, tmp_path / "bed.stl")
    shown = [solid for each in obj.Parts for solid in each.Shape.Solids]
    read = Part.read(str(tmp_path / "all.step")).Solids
    assert len(read) == len(shown) and "'Crank'" in (tmp_path / "all.step").read_text()
    assert cKDTree([s.CenterOfMass for s in read]).query([s.CenterOfMass for s in shown])[0].max() < 1e-4
    meshes = Mesh.Mesh(str(tmp_path / "bed.stl")).getSeparateComponents()
    assert sorted(mesh.Volume for mesh in meshes) == pytest.approx(sorted(s.Volume for s in shown), rel=0.02)
    boxes = [mesh.BoundBox for mesh in meshes]
    assert all(mesh.isSolid() for mesh in meshes) and all(abs(box.ZMin) < 1e-5 for box in boxes)
    assert apart([(np.array([box.XMin, box.YMin]), np.array([box.XMax, box.YMax])) for box in boxes])
    assert list(FreeCAD.listDocuments()) == [document.Name]


def test_a_hole_that_the_user_made_in_a_body_is_exported(document, tmp_path):
    obj = ks.make_linkage(CRANK_ROCKER, placement=TILTED)
    document.removeObject(add_body(document).Name)
    body = make_body(part(obj, "link:rocker"))
    drill = body.newObject("PartDesign::SubtractiveCylinder", "Drill")
    drill.Radius, drill.Height, drill.Placement.Base = 0.5, 100, FreeCAD.Vector(20, 0, -50)
    ks.export(obj, tmp_path / "plates.dxf")
    centres = holes(dict(plates_in(tmp_path / "plates.dxf"))["Rocker"])
    assert sorted(p.distance(q) for p, q in itertools.combinations(centres, 2)) == pytest.approx([20, 30, 50])
    ks.export(obj, tmp_path / "all.step")
    wanted = body.Shape.Solids[0].CenterOfMass
    assert min(s.CenterOfMass.distanceToPoint(wanted) for s in Part.read(str(tmp_path / "all.step")).Solids) < 1e-5


def test_the_parts_list_gives_lengths_levels_and_hardware_and_labels_stay_text(document, tmp_path):
    obj = ks.make_linkage(m.four_bar(180, 60, 165, 150))
    obj.Preset = next(name for name in obj.getEnumerationsOfProperty("Preset") if "M4" in name)
    labels = {"crank": "=1+1", "coupler": "<a> & b", "rocker": "3 mm"}
    for link, label in labels.items():
        part(obj, f"link:{link}").Label = label
    ks.export(obj, tmp_path / "list.csv")
    with open(tmp_path / "list.csv", newline="") as file:
        rows = list(csv.DictReader(file, quoting=csv.QUOTE_NONNUMERIC))
    named = {row["Part"]: row for row in rows}
    assert [named[name]["Length (mm)"] for name in ("Ground", "'=1+1", "<a> & b", "3 mm")] == [180, 60, 165, 150]
    assert named["Ground"]["Level"] < named["'=1+1"]["Level"] != named["<a> & b"]["Level"]
    assert sum(row["Count"] for row in rows if (row["Kind"], row["Size"]) == ("screw", "M4")) == 4
    add_body(document)
    sheet = document.addObject("Spreadsheet::Sheet", "List")
    ks.export(obj, sheet)
    cells = {sheet.get(f"A{row}"): sheet.get(f"E{row}") for row in range(2, 6)}
    assert [cells[label] for label in labels.values()] == [60, 165, 150] and sheet.isValid()


def test_a_failed_export_names_the_cause_and_keeps_the_earlier_file(document, tmp_path):

    obj = ks.make_linkage(CRANK_ROCKER)
    paths = [tmp_path / f"old.{ending}" for ending in ("csv", "dxf", "step", "stl", "svg")]
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    for path in paths:
        path.write_text("earlier")
        with pytest.raises(OSError, match="missing"):
            ks.export(obj, tmp_path / "missing" / path.name)
        # As on a disk that fills up half way.
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, limits[1]))
        try:
            with pytest.raises(OSError):
                ks.export(obj, path)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    for subject, path, cause in ((obj, "plates.pdf", "names no format"), (obj, 3, "file name"), (3, "a.dxf", "not a")):
        with pytest.raises(ks.TaskError, match=cause):
            ks.export(subject, path)
    obj.CouplerLength = 500
    with pytest.raises(ks.TaskError, match="has an error.*CouplerLength"):
        ks.export(obj, paths[0])
    assert sorted(tmp_path.iterdir()) == paths and {path.read_text() for path in paths} == {"earlier"}
