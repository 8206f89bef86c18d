"""A family of mechanism is one class and one line in the table."""

from dataclasses import dataclass

import FreeCAD
import Part
import pytest

import kinsyn_wb as ks
from kinsyn_wb.objects import factory, families
from kinsyn_wb.objects.common import children, properties
from kinsyn_wb.objects.common.base import MechanismObject, PreparedDesign
from kinsyn_wb.objects.repair import repair


@dataclass
class PreparedLever(PreparedDesign):
    length: float

    def default_name(self):
        return "Lever"

    def apply(self, obj):
        with properties.writing(obj):
            self.write_target(obj)
            obj.Length = self.length


class LeverObject(MechanismObject):
    type_name, description = "Lever", "a lever"
    tools = ("export",)

    def accepts(self, given):
        return isinstance(given, dict) and "lever" in given

    def prepare(self, given, target, plane, replaced):
        return PreparedLever([], plane or FreeCAD.Placement(), False, given["lever"])

    def equip(self, obj):
        properties.add_properties(obj, self.type_name)
        obj.addProperty("App::PropertyLength", "Length", properties.DIMENSIONS)

    def update(self, obj):
        children.provide(obj, {"link:lever": "Bar"}, ["link:lever"])
        children.reshape(obj.Parts[0], Part.makeBox(obj.Length.Value, 2, 1))
        children.settle(obj)

    def is_complete(self, obj):
        return bool(obj.Parts)

    def design_of(self, obj):
        return {"lever": obj.Length.Value}


@pytest.fixture
def lever():
    families.FAMILIES.insert(0, LeverObject())
    document = FreeCAD.newDocument()
    yield ks.make_linkage({"lever": 30}, document=document)
    FreeCAD.closeDocument(document.Name)
    del families.FAMILIES[0]


def test_a_family_from_outside_is_made_replaced_exported_and_repaired(lever, tmp_path):
    assert lever.Name == "Lever" and lever.Parts[0].Shape.Volume == pytest.approx(60)
    ks.set_design(lever, {"lever": 40})
    assert factory.design_of(lever) == {"lever": 40} and factory.linkage_of(lever.Parts[0]) == lever
    ks.export(lever, tmp_path / "lever.step")
    assert Part.read(str(tmp_path / "lever.step")).Volume == pytest.approx(80)
    lever.Proxy, lever.Length = None, 50
    assert repair(lever.Document) == [lever] and lever.Parts[0].Shape.Volume == pytest.approx(100)


def test_what_a_family_does_not_supply_is_refused_in_words(lever, tmp_path):
    assert families.supports(lever, "export") and not families.supports(lever, "check")
    with pytest.raises(ks.TaskError, match="is a lever, and this works on planar linkages only"):
        ks.check(lever)
    with pytest.raises(ks.TaskError, match="has no plates"):
        ks.export(lever, tmp_path / "lever.dxf")
    with pytest.raises(ks.TaskError, match="only one is a lever"):
        ks.set_design(lever, ks.GenevaTask(slots=4, distance=60))


def test_an_object_of_an_unknown_family_is_left_alone(lever):
    lever.Proxy, lever.KinSynType = None, "Later"
    assert factory.linkage_of(lever) is None and repair(lever.Document) == []
