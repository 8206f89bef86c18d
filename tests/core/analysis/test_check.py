"""The five checks, against geometry worked out by hand and by the tests' own simulator."""

import math
from dataclasses import replace

import mechanisms as m
import numpy as np
import pytest

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.numerics.convex import separation
from kinsyn_wb.core.parts import interference
from kinsyn_wb.core.parts.levels import on_levels
from kinsyn_wb.core.parts.sizes import PartSizes

GOOD = m.four_bar(60, 15, 55, 50)
ANGLES = np.arange(8) * 45.0
IN_TURN = {"ground": 0, "crank": 1, "rocker": 2, "coupler": 3}


def design_for(points, linkage=GOOD, angles=ANGLES, **fields):
    return Judge(ks.PathTask(m.rows(points), closed=True, **fields))(linkage, angles)


def statuses(report):
    assert all(bool(line.remedy) == (line.status != "pass") for line in report)
    return " ".join(line.status for line in report)


def test_a_good_design_passes_and_prints_as_a_table():
    report = ks.check(design_for(m.drive(GOOD, ANGLES)[0]))
    assert statuses(report) == "pass pass pass pass pass"
    assert len(repr(report).splitlines()) == 6


def test_a_transmission_angle_under_45_degrees_warns_at_the_knee():
    line = ks.check(m.four_bar(60, 25, 55, 50))["dead points"]
    # The crank, drawn at 60 degrees, points at the other pivot.
    assert (line.status, line.angle) == ("warn", pytest.approx(300))
    assert line.value == pytest.approx(math.degrees(math.acos((55**2 + 50**2 - 35**2) / (2 * 55 * 50))), abs=1e-3)
    assert complex(*line.place) == pytest.approx(m.meet(25, 55, 60, 50))


def test_a_missed_target_is_measured_and_located():
    points = m.drive(GOOD, ANGLES)[0]
    points[3] += 6j
    line = ks.check(design_for(points))["targets"]
    assert (line.status, line.value, line.angle) == ("fail", pytest.approx(6), 135)
    elsewhere = m.drive(m.four_bar(60, 15, 55, 50, side=-1), ANGLES)[0]
    points[3] = elsewhere[3]
    assert "taken apart to reach point 4" in ks.check(design_for(points))["targets"].text


def test_dead_points_fail_only_inside_the_range_that_is_needed():
    rocker = m.four_bar(60, 45, 40, 35)  # 45, 60 and 75 make a right angle, 30 degrees on
    assert ks.check(rocker)["dead points"].status == "warn"
    assert ks.check(rocker, input_range=(-20, -5))["dead points"].status == "pass"
    jammed = ks.check(rocker, input_range=(0, 50))
    assert statuses(jammed).startswith("fail pass fail")
    assert jammed["motion"].angle == pytest.approx(30)
    assert ks.check(m.four_bar(60, 20, 60, 20))["dead points"].status == "fail"


def test_loose_locked_and_cramped_linkages_fail():
    joints = {"A": 0, "B": 20j, "C": 40 + 30j, "D": 60}
    loose = m.build(joints, {"ground": "AD", "crank": "AB", "rod": "BC"})
    locked = m.build(joints, {"ground": "AD", "crank": "ABC", "strut": "CD"})
    assert [ks.check(each)["motion"].status for each in (loose, locked)] == ["fail", "fail"]
    line = ks.check(GOOD, width=40)["manufacture"]
    assert (line.status, line.value) == ("fail", pytest.approx(15 - 0.42 * 40))


@pytest.mark.parametrize("step", [2.0, 45.0])
@pytest.mark.parametrize("overlap", [0.002, -0.002])
def test_a_graze_between_samples_is_found_and_a_near_miss_is_not(monkeypatch, step, overlap):
    monkeypatch.setattr(interference, "STEP", step)
    # The crank's tip passes pin D for a fifth of a degree. Half a plate and a spacer's radius make 0.84.
    linkage = m.four_bar(60, 60 - 0.84 + overlap, 100, 100, start=60.77)
    layers = on_levels(Motion(linkage), PartSizes.of_width(1), 0, 360, IN_TURN)
    gaps = interference.InterferenceTest(Motion(linkage), 1, 0, 360).gaps(layers)
    gap = next(gap for gap in gaps if (gap.one.name, gap.other.name) == ("pin D", "crank"))
    assert layers.clear == (overlap < 0)
    assert (gap.first is not None) == (overlap > 0)
    assert gap.size == pytest.approx(-overlap, abs=1e-3)
    assert gap.angle == pytest.approx(360 - 60.77, abs=0.1)


def test_a_double_crank_meets_its_pivot_where_trigonometry_says():
    linkage = m.four_bar(20, 50, 55, 60)
    layers = on_levels(Motion(linkage), PartSizes.of_width(8), 0, 360, IN_TURN)
    (contact,) = interference.InterferenceTest(Motion(linkage), 8, 0, 360).contacts(layers)
    assert contact.first == pytest.approx(300 - math.degrees(math.asin(0.84 * 8 / 20)), abs=0.05)
    assert contact.place == pytest.approx(20)
    assert ks.check(linkage, levels=IN_TURN)["interference"].status == "fail"
    assert ks.check(linkage, levels=IN_TURN, input_range=(0, 200))["interference"].status == "pass"
    assert "take 3 levels" in ks.check(linkage)["interference"].text
    flat = ks.check(GOOD, levels={"crank": 1, "coupler": 1, "rocker": 2})["interference"]
    assert flat.status == "fail" and "coupler runs into crank" in flat.text


def test_separation_of_points_segments_and_polygons():
    square = [0, 2, 2 + 2j, 2j]
    cases = [([5j], [4 + 2j], 5), ([0, 1], [3, 4], 2), ([-1, 1], [-0.2j, 3j], -0.2), (square, [1 + 0.5j], -0.5)]
    for one, other, distance in [*cases, (square, [5 + 6j, 9 + 6j], 5), ([7], [0, 3], 4)]:
        assert separation(np.array(one, complex), np.array(other, complex))[0] == pytest.approx(distance)


@pytest.mark.parametrize(
    "subject, options, words",
    [
        ("four-bar", {}, "is not a linkage"),
        (GOOD, {"width": 0}, "width is 0"),
        (GOOD, {"input_range": (5, 5)}, "range is empty"),
        (GOOD, {"levels": {"crank": 1}}, "levels needs"),
        (replace(design_for(m.drive(GOOD, ANGLES)[0]), linkage=replace(GOOD, tracer=None)), {}, "no tracer"),
    ],
)
def test_bad_input_is_named(subject, options, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.check(subject, **options)


def test_a_design_that_has_to_pass_a_dead_position_fails_there():
    lengths, angles = (60, 45, 40, 42), [0, 10, 20, 30]
    points = [m.four_bar(*lengths, 60 + angle, side).point("P") for angle, side in zip(angles, [1, 1, -1, -1])]
    design = Judge(ks.PathTask(m.rows(points)))(m.four_bar(*lengths), angles)
    limit = math.degrees(math.acos((60**2 + 45**2 - 82**2) / (2 * 60 * 45))) - 60
    motion, _, dead, *_ = ks.check(design)
    assert (motion.status, dead.status, dead.value) == ("fail", "fail", 0)
    assert (motion.angle, dead.angle) == pytest.approx((limit, limit))
