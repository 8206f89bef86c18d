"""Compliant mechanisms in a document."""

import ezdxf
import FreeCAD
import Mesh
import Part
import pytest

import kinsyn_wb as ks
from kinsyn_wb.objects import repair

LINKS = {"ground": ("A", "D"), "crank": ("A", "B"), "coupler": ("B", "C"), "rocker": ("D", "C")}


def test_a_switch_is_one_filleted_solid_in_every_format(document, tmp_path):
    obj = ks.make_linkage(ks.CompliantTask(8, bistable=True, material="nylon", depth=5))
    (part,) = obj.Parts
    solid, wall = part.Shape, obj.FlexureThickness.Value
    assert solid.isValid() and len(solid.Solids) == 1 and solid.BoundBox.ZLength == pytest.approx(5)
    radii = [face.Surface.Radius for face in solid.Faces if isinstance(face.Surface, Part.Cylinder)]
    assert sum(abs(radius - wall) < 1e-6 for radius in radii) == 4 * 8
    assert obj.StablePositions == pytest.approx([0, 8], abs=0.05)
    for ending in ("step", "stl", "dxf", "svg"):
        ks.export(obj, tmp_path / f"switch.{ending}")
    assert Part.read(str(tmp_path / "switch.step")).Volume == pytest.approx(solid.Volume, rel=1e-5)
    mesh = Mesh.Mesh(str(tmp_path / "switch.stl"))
    assert mesh.isSolid() and mesh.Volume == pytest.approx(solid.Volume, rel=1e-3)
    assert len(ezdxf.readfile(tmp_path / "switch.dxf").modelspace().query("CIRCLE")) == 5
    assert (tmp_path / "switch.svg").read_text().count("<circle") == 5
    with pytest.raises(ks.TaskError, match="one piece"):
        ks.export(obj, tmp_path / "switch.csv")


def test_properties_size_it_anew_and_it_outlasts_a_refusal_and_a_save(document, tmp_path):
    obj = ks.make_linkage(ks.solve(ks.CompliantTask(6, 0.5)).designs[1])
    obj.setExpression("Displacement", "Depth + 2 mm")
    document.recompute()
    assert obj.PeakForce == pytest.approx(4, rel=0.011) and obj.Kind == "pivot stage"
    obj.Force, obj.Strength = 3, 60
    document.recompute()
    assert (obj.Stiffness, obj.Material) == (0, "own") and 30 < obj.PeakStress <= 40
    volume = obj.Parts[0].Shape.Volume
    obj.MaxSize = 40
    document.recompute()
    assert "Invalid" in obj.State and "max_size" in obj.Status and obj.Parts[0].Shape.Volume == volume
    obj.MaxSize = 250
    document.recompute()
    document.saveCopy(str(tmp_path / "stage.FCStd"))
    other = FreeCAD.openDocument(str(tmp_path / "stage.FCStd"))
    try:
        again = other.getObject(obj.Name)
        again.Proxy = None
        assert repair.repair(other) == [again]
        again.Material = "titanium"
        other.recompute()
        assert again.isValid() and again.Modulus == 114_000 and again.Parts[0].Shape.Volume != volume
    finally:
        FreeCAD.closeDocument(other.Name)


def test_it_follows_the_linkage_that_it_was_made_from(document):
    plane = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(10, 20, 30))
    joints = {"A": (0, 0), "B": (5, 60), "C": (80, 70), "D": (90, 0)}
    rigid = ks.make_linkage(ks.Linkage(joints, LINKS), placement=plane)
    obj = ks.make_linkage(ks.CompliantTask(linkage=rigid, input_range=(-6, 6)), target=rigid)
    volume = obj.Parts[0].Shape.Volume
    assert obj.Parts[0].Placement.Base == plane.Base and not rigid.Visibility
    rigid.CouplerLength = 90
    document.recompute()
    assert obj.isValid() and obj.Parts[0].Shape.isValid() and obj.Parts[0].Shape.Volume != volume
    ks.set_design(obj, ks.CompliantTask(5, mechanism="lever"))
    assert obj.Displacement == 5 and not hasattr(obj, "FirstAngle") and not obj.Target
    with pytest.raises(ks.TaskError, match="only one is compliant"):
        ks.set_design(rigid, ks.CompliantTask(5))
    document.removeObject(obj.Name)
    assert not [each for each in document.Objects if each.Name.startswith("Compliant")]
