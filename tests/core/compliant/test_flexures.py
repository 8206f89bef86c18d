"""Compliant mechanisms, against the exact elastica, beam theory and CalculiX."""

import json
from dataclasses import replace
from pathlib import Path

import calculix
import numpy as np
import pytest
from elastica import tip_miss, tip_of
from shapely.geometry import Polygon

import kinsyn_wb as ks
from kinsyn_wb.core.compliant.deflection import Deflection
from kinsyn_wb.core.compliant.materials import Material
from kinsyn_wb.core.compliant.outline import polygons
from kinsyn_wb.core.compliant.shape import CompliantShape, Strip

EXAMPLES = Path(__file__).parents[3] / "resources" / "examples"
LINKS = {"ground": ("A", "D"), "crank": ("A", "B"), "coupler": ("B", "C", "P"), "rocker": ("D", "C")}
CRANK = ks.Linkage({"A": (0, 0), "B": (8, 45), "C": (90, 85), "D": (110, 0), "P": (40, 100)}, LINKS, tracer="P")


def test_a_cantilevers_tip_keeps_to_the_elastica_over_the_stated_range():
    assert 0.002 < tip_miss() < 0.005


def test_the_judge_bends_a_thin_cantilever_as_the_elastica_does():
    tip, load = tip_of(np.radians(60))
    blank = CompliantShape(
        [Strip("ground", -1j, 0j, 5), Strip("end", 100j, 100.01j, 5)], [Strip("cantilever", 0j, 100j, 0.1)]
    )
    blank.handle, blank.travel = 100j, (0, 100 * tip.imag)
    bending = Deflection(blank, Material(1000, 50, 0), 12, 10)
    assert bending.path(100j)[-1].imag == pytest.approx(100 * tip.real, rel=0.002)
    assert bending.force[-1] == pytest.approx(load * 1000 * 0.1**3 / 100**2, rel=0.01)


@pytest.mark.parametrize(("name", "steps"), [("flexure-stage", 2), ("flexure-gripper", 2), ("bistable-switch", 5)])
def test_an_example_agrees_with_calculix(name, steps, tmp_path):
    design = ks.solve(json.loads((EXAMPLES / f"{name}.json").read_text())).designs[0]
    force, stress = calculix.misses(design, tmp_path, steps)
    assert abs(force) < 0.1 and abs(stress) < 0.2


@pytest.mark.parametrize(
    "task",
    [
        ks.CompliantTask(3, 8, material="titanium"),
        ks.CompliantTask(15, force=2, mechanism="lever", material={"modulus": 2400, "strength": 60}),
        ks.CompliantTask(2, mechanism="gripper", material="PLA", min_wall=0.5),
        ks.CompliantTask(6, force=30, bistable=True, material="spring steel", depth=3),
        ks.CompliantTask(linkage=CRANK, input_range=(4, -12), stiffness=3, min_wall=0.4),
    ],
    ids=lambda task: task.mechanism,
)
def test_every_design_keeps_its_task_and_is_one_piece(task):
    result = ks.solve(task)
    assert len(result.designs) == (1 if task.bistable else 2)
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result
    for design in result.designs:
        inputs, force, energy, stress = (np.array(design.curves[name]) for name in design.curves)
        assert stress.max() <= task.material_properties.strength / 1.5 and design.figures["thickness"] >= task.wall
        if task.force or task.stiffness:
            assert abs(force).max() == pytest.approx(task.force or task.stiffness * task.stroke, rel=0.011)
        work = np.cumsum((force[1:] + force[:-1]) / 2 * np.diff(np.radians(inputs) if task.linkage else inputs))
        assert work == pytest.approx(energy[1:] - energy[0], abs=0.02 * energy.max())
        assert design.stable_positions == pytest.approx([0, 6] if task.bistable else [task.rest_angle], abs=0.04)
        rings, bending = polygons(design.shape, design.outline), design.bending
        for value in design.shape.travel:
            outer, *holes = (
                bending.carry(ring, bending.bind(ring), value).view(float).reshape(-1, 2) for ring in rings
            )
            assert Polygon(outer, holes).is_valid
        assert not task.linkage or design.error["max"] < 1


def test_a_parallelogram_keeps_to_its_rigid_path():
    joints = {"A": (0, 0), "B": (0, 50), "C": (70, 50), "D": (70, 0)}
    linkage = ks.Linkage(joints, {**LINKS, "coupler": ("B", "C")})
    designs = ks.solve(ks.CompliantTask(linkage=linkage, input_range=(-10, 10))).designs
    assert [design.error["max"] < 1 for design in designs] == [True, True]


def test_a_stage_has_the_stiffness_of_two_guided_beams():
    task = ks.CompliantTask(2, material={"modulus": 2e5, "strength": 300, "poisson": 0}, flexure="fixed-guided")
    figures = ks.solve(task).designs[0].figures
    assert figures["stiffness"] == pytest.approx(2 * 2e5 * 6 * (0.8 / figures["length"]) ** 3, rel=0.04)


def test_a_linkage_can_be_made_bistable():
    joints = {"A": (0, 0), "B": (187.9, 68.4), "C": (400, 150), "D": (400, -100)}
    linkage = ks.Linkage(joints, {**LINKS, "coupler": ("B", "C")})
    task = ks.CompliantTask(linkage=linkage, input_range=(0, 4), bistable=True, material="nylon", flexure="pivot")
    assert "no second stable position" in ks.solve(task).notes[0]
    toggle = ks.Linkage({**joints, "B": (196, 40), "C": (392, 0), "D": (392, -55)}, linkage.links)
    (design,) = ks.solve(replace(task, linkage=toggle, input_range=(0, -29), min_wall=0.5)).designs
    # The rocker of the rigid linkage is upright again at -23°. Long pivots shorten as they bend, and shift that.
    assert design.stable_positions == pytest.approx([-23, 0], abs=4)


def test_too_large_a_motion_is_refused_with_the_largest_that_works():
    task = ks.CompliantTask(80, material="pla", flexure="fixed-guided", max_size=120)
    result = ks.solve(task)
    largest = result.summary["largest_displacement"]
    assert not result.designs and f"{largest:g} mm" in result.notes[1]
    assert [len(ks.solve(replace(task, displacement=share * largest)).designs) for share in (1, 1.1)] == [1, 0]

    task = ks.CompliantTask(linkage=CRANK, flexure="pivot")
    result = ks.solve(task)
    assert not result.designs and "cannot turn fully" in result.notes[0]
    ends = np.array(result.summary["largest_range"])
    assert [len(ks.solve(replace(task, input_range=share * ends)).designs) for share in (1, 1.1)] == [1, 0]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "needs its displacement"),
        ({"displacement": 5, "stiffness": 1, "force": 1}, "Give one"),
        ({"displacement": 5, "material": "nilon"}, "Did you mean 'nylon'"),
        ({"displacement": 5, "material": {"modulus": 2, "strength": 40}}, "both in MPa"),
        ({"displacement": 5, "safety_factor": 0.5}, "would yield"),
        ({"displacement": 5, "mechanism": "gripper", "bistable": True}, "cannot be bistable"),
        ({"displacement": 5, "flexure": "cantilever"}, "no cantilever form"),
        ({"linkage": 3}, "Give a planar Linkage"),
        ({"linkage": CRANK, "input_range": (0, 5), "rest": 9}, "from 0° to 5°"),
    ],
)
def test_bad_input_names_its_cause(fields, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.CompliantTask(**fields)


@pytest.mark.parametrize(
    "points",
    [
        [(2, -193), (14, -248), (-184, -263), (-167, -107), (-174, -191)],  # the tracer lies on the rocker's line
        [(82, 154), (108, 119), (30, 1), (164, 34), (146, 3)],  # the crank lies along the ground
    ],
)
def test_crowded_links_are_led_round_each_other(points):
    linkage = ks.Linkage(dict(zip("ABCDP", points)), LINKS, tracer="P")
    design = ks.solve(ks.CompliantTask(linkage=linkage, input_range=(0, 10), material="polypropylene")).designs[0]
    outer, *holes = (np.column_stack([ring.real, ring.imag]) for ring in polygons(design.shape, design.outline))
    assert Polygon(outer, holes).is_valid and len(holes) == len(design.shape.holes) + 1 and design.error["max"] < 1
