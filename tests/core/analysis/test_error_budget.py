"""The three errors, against hand calculations and the tests' own simulator."""

import itertools
import math
from dataclasses import replace

import mechanisms as m
import numpy as np
import pytest

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.core.linkage.dimensions import dimensions
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.linkage.perturbed import PerturbedMotion

FOUR_BAR = m.four_bar(60, 20, 55, 50)
IN_LINE = replace(m.offset_slider_crank(20, 70, 0, start=0), output="slider")
SECTION = {"width": 10, "thickness": 3, "modulus": 70_000, "samples": 0}
EA, EI = 70_000 * 30, 70_000 * 3 * 10**3 / 12


@pytest.mark.parametrize(
    "linkage, at",
    [(FOUR_BAR, "P"), (FOUR_BAR, "output"), (IN_LINE, "output"), (m.quick_return(5), "F"), (m.scotch_yoke(), "Y")],
)
def test_the_linear_band_agrees_with_monte_carlo(linkage, at):
    errors = ks.error_budget(linkage, tolerance=0.02, clearance=0.05, samples=4000, at=at, input_range=(0, 300))
    assert (errors.samples, errors.failed) == (4000, 0)
    assert errors.curves["rss"] == pytest.approx(errors.curves["monte_carlo"], rel=0.05)
    assert errors.bands["rss"] == pytest.approx(errors.bands["monte_carlo"], rel=0.05, abs=1e-4)
    assert (errors.curves["worst_case"] >= errors.curves["rss"]).all()


def test_a_triad_s_neighbours_are_where_continuation_puts_them():
    linkage, angles = m.triad(), np.linspace(0, -127, 12)
    # The input's limit is at -127.2 degrees, so one of the last two jams before the end.
    changes = {"RodLength": dimensions(linkage)["RodLength"].value + np.array([0.001, -0.2, 0.2])}
    play = {("rod", "B"): np.array([[0.03j], [0.02], [0]]), ("lower", "G"): np.array([[0.04], [0.01j], [0]])}
    with np.errstate(all="ignore"):
        quick = PerturbedMotion(Motion(linkage), angles).read(lambda positions: positions.joint("C"), changes, play)
    assert np.isnan(quick[1:, -1]).sum() == 1
    np.testing.assert_allclose(quick, Motion(linkage, changes, play=play).at(angles).joint("C"), atol=1e-4)


def test_the_worst_case_is_the_worst_corner_of_the_tolerances():
    names = ["GroundLength", "CrankLength", "CouplerLength", "RockerLength"]
    errors = ks.error_budget(FOUR_BAR, tolerance=dict.fromkeys(names, 0.001), clearance=0, samples=0, at="C")
    nominal = m.pins(FOUR_BAR, errors.angles)[1]

    def moved(change):
        return abs(m.pins(m.four_bar(*np.add([60, 20, 55, 50], change)), errors.angles)[1] - nominal)

    corners = np.max([moved(signs) for signs in itertools.product((-0.001, 0.001), repeat=4)], axis=0)
    assert errors.curves["worst_case"] == pytest.approx(corners, rel=1e-3)
    alone = {name: moved(change).max() for name, change in zip(names, 0.001 * np.eye(4))}
    assert dict(errors.ranking) == pytest.approx(alone, rel=1e-3)
    assert [effect for _, effect in errors.ranking] == pytest.approx(sorted(alone.values())[::-1], rel=1e-3)


def test_each_pin_of_a_slider_crank_adds_half_its_clearance_along_the_rod():
    errors = ks.error_budget(IN_LINE, tolerance=0, clearance=0.2, samples=0, at="output")
    lean = np.arcsin(20 * np.sin(np.radians(errors.angles)) / 70)
    assert errors.curves["worst_case"] == pytest.approx(3 * 0.1 / np.cos(lean))


def test_samples_that_jam_are_counted():
    # Grashof's sum has 0.1 mm to spare, and four lengths with a deviation of 0.1 mm each give it one of 0.2.
    errors = ks.error_budget(m.four_bar(60, 20, 45, 35.1), tolerance=0.3, clearance=0, samples=2000)
    assert errors.failed / 2000 == pytest.approx((1 - math.erf(0.5 / 2**0.5)) / 2, abs=0.03)
    assert f"{errors.failed} of 2,000" in repr(errors)
    rounds = iter([False, False, True])
    assert 0 < ks.error_budget(FOUR_BAR, cancel=lambda: next(rounds)).samples < 1000


def test_a_loaded_slider_gives_way_as_castigliano_says():
    linkage = replace(m.offset_slider_crank(20, 70, 0, start=0, tracer=0.5), output="slider")
    errors = ks.error_budget(linkage, loads={"forces": {"C": [500, 0]}}, at="output", **SECTION)
    crank = np.radians(errors.angles)
    lean = np.arcsin(20 * np.sin(crank) / 70)
    per_newton = 70 / EA + 20 * np.cos(crank + lean) ** 2 / EA + 20**3 * np.sin(crank + lean) ** 2 / (3 * EI)
    assert errors.curves["elastic"] == pytest.approx(500 * per_newton / np.cos(lean) ** 2)


def test_a_torque_on_the_rocker_bends_it_and_the_crank():
    linkage = replace(m.four_bar(60, 20, 55, 50, tracer=0.3), output="rocker")
    errors = ks.error_budget(linkage, loads={"torques": {"rocker": 4000}}, at="output", **SECTION)
    pin, knee, rocker = m.pins(linkage, errors.angles)
    rod = (knee - pin) / 55
    give = 55 / EA + sum(
        (arm / rod).real ** 2 / abs(arm) / EA + (arm / rod).imag ** 2 * abs(arm) / (3 * EI) for arm in (pin, rocker)
    )
    assert errors.curves["elastic"] == pytest.approx(np.degrees(4000 * give / (rocker / rod).imag ** 2))


def test_the_structural_error_is_the_design_s_miss():
    angles = np.arange(6) * 60.0
    points = m.drive(FOUR_BAR, angles)[0] + [0, 0, 0.3j, 0, 0.1, 0]
    errors = ks.error_budget(Judge(ks.PathTask(m.rows(points), closed=True))(FOUR_BAR, angles), samples=0)
    assert errors.peaks["structural"] == (pytest.approx(0.3), "mm", 120)
    assert "elastic" not in errors.peaks


@pytest.mark.parametrize(
    "options, words",
    [
        ({"tolerance": -1}, "zero or more"),
        ({"tolerance": {"CrankLenght": 1}}, "CrankLength"),
        ({"samples": 2.5}, "whole number"),
        ({"at": "Q"}, "at cannot be"),
        ({"modulus": 0}, "modulus is 0"),
        ({"loads": {"forces": {"Q": [1, 0]}}}, "joint of a force"),
    ],
)
def test_bad_input_is_named(options, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.error_budget(FOUR_BAR, **options)
