"""The loads that a linkage object stores, and the masses of its solids."""

import FreeCAD
import numpy as np
import pytest
from linkages import CRANK_ROCKER, TILTED, part, step, unsettled

import kinsyn_wb as ks
from kinsyn_wb.objects.planar.loads import loads_of, stored_loads
from kinsyn_wb.objects.planar.moving_parts import carrying_links


def test_loads_are_one_undo_step_and_survive_saving(document, tmp_path):
    obj = ks.make_linkage(CRANK_ROCKER)
    document.UndoMode = 1
    loads = ks.Loads(forces={"P": (0, -10)}, springs=[("C", "A", 0.5, 40)], speed=90, density=0)
    with pytest.raises(ks.TaskError, match="'Q'"):
        ks.store_loads(obj, {"forces": {"Q": (0, 1)}})
    assert not ks.analyse(obj).loads.forces and "Loads" not in obj.PropertiesList
    step(document, lambda: ks.store_loads(obj, loads))
    document.undo()
    assert stored_loads(obj) == ks.Loads()
    document.redo()
    document.recompute()
    document.saveCopy(str(tmp_path / "loaded.FCStd"))
    reopened = FreeCAD.openDocument(str(tmp_path / "loaded.FCStd"))
    try:
        twin = reopened.getObject(obj.Name)
        assert stored_loads(twin) == loads and "Hidden" in twin.getEditorMode("Loads") and not unsettled(reopened)
        assert ks.analyse(twin)["input_torque"] == pytest.approx(ks.analyse(CRANK_ROCKER, loads)["input_torque"])
    finally:
        FreeCAD.closeDocument(reopened.Name)


def test_the_solids_weigh_and_spin_as_their_shapes_do(document):
    obj = ks.make_linkage(CRANK_ROCKER, placement=TILTED)
    moving = [
        part(obj, role)
        for role, link in carrying_links(obj).items()
        if link not in (None, "ground") and role != "rider"
    ]

    def standing(angle):
        """Each solid's mass, centre, angle and polar moment, read where the document has it."""
        obj.InputAngle, normal, rows = angle, TILTED.Rotation.multVec(FreeCAD.Vector(0, 0, 1)), []
        for piece, solid in ((each, one) for each in moving for one in each.Shape.Solids):
            centre, axis = TILTED.inverse().multVec(solid.CenterOfMass), TILTED.inverse().multiply(piece.Placement)
            inertia = solid.MatrixOfInertia.multVec(normal).dot(normal)
            rows.append([2.7e-6 * solid.Volume, centre.x, centre.y, axis.Rotation.toEuler()[0], 2.7e-6 * inertia])
        return np.array(rows).T

    def energy(angle, half=0.01, spin=10 * np.pi):
        mass, _, y, _, inertia = standing(angle)
        _, vx, vy, turning, _ = (standing(angle + half) - standing(angle - half)) * spin / np.radians(2 * half)
        return np.sum(mass * 9806.65 * y + mass * (vx**2 + vy**2) / 2 + inertia * np.radians(turning) ** 2 / 2) / 1000

    found = ks.analyse(obj, {"density": 2700, "gravity": True, "speed": 300}, angles=[40])
    assert found["input_torque"][0] == pytest.approx((energy(40.1) - energy(39.9)) / np.radians(0.2), rel=1e-3)
    given = loads_of(obj, {"masses": {"rocker": [2]}}).masses
    assert given["rocker"].mass == 2 and given["coupler"].mass > 7.85e-6 * part(obj, "link:coupler").Shape.Volume
