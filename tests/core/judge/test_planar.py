import mechanisms as m
import numpy as np
import pytest

from kinsyn_wb import PathTask
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.core.linkage.motion import Motion

CRANK_ROCKER, TRIPLE_ROCKER, DOUBLE_ROCKER = (60, 20, 55, 45), (60, 45, 40, 42), (60, 55, 20, 50)
OFF = {"min_transmission_angle": None}


def judged(lengths, angles, sides=None, claimed=None, **fields):
    """Judge a four-bar against points that it meets at these angles, in the assemblies `sides`."""
    sides = sides or [1] * len(angles)
    points = [m.four_bar(*lengths, 60 + angle, side).point("P") for angle, side in zip(angles, sides)]
    return Judge(PathTask(m.rows(points), **fields))(m.four_bar(*lengths), claimed or angles)


def test_a_sound_design_has_no_defects_and_its_angles_are_unwrapped():
    design = judged(CRANK_ROCKER, [0, -100, -200, -300], claimed=[0, 260, 160, 60], closed=True)
    assert design.sound and design.error["max"] < 1e-12 and design.kind == "crank-rocker"
    assert design.input_angles == pytest.approx([0, -100, -200, -300])
    assert design.working_range == (0, -360)


def test_a_rocker_gets_the_angles_inside_its_travel():
    design = judged(TRIPLE_ROCKER, [0, -50, -100], claimed=[0, 310, 260], limits=OFF)
    assert design.sound and design.input_angles == pytest.approx([0, -50, -100])


@pytest.mark.parametrize(
    "lengths, angles, sides, defects, words",
    [
        (CRANK_ROCKER, [0, 40, 80, 120], [1, 1, -1, 1], ("circuit",), "point 3"),
        (TRIPLE_ROCKER, [0, 10, 20, 30], [1, 1, -1, -1], ("branch",), "points 3 and 4"),
        (DOUBLE_ROCKER, [0, 5, 8], [1, 1, -1], ("branch",), "point 3"),
        (DOUBLE_ROCKER, [0, 5, -120], [1, 1, 1], ("circuit",), "point 3"),
        (DOUBLE_ROCKER, [0, 5, -120], [1, -1, -1], ("circuit", "branch"), "point 2"),
        (CRANK_ROCKER, [0, 80, 40, 120], None, ("order",), "1, 3, 2 and 4"),
        (TRIPLE_ROCKER, [0, 20, -20], None, ("order",), "order"),
    ],
)
def test_each_defect_is_named_and_an_exact_solution_still_shows_as_exact(lengths, angles, sides, defects, words):
    design = judged(lengths, angles, sides, limits=OFF)
    assert design.defects == defects and words in " ".join(design.remarks)
    assert design.error["max"] < 1e-9


@pytest.mark.parametrize(
    "lengths, limits, words",
    [
        (TRIPLE_ROCKER, {"crank": True}, "cannot turn fully"),
        (CRANK_ROCKER, {"crank": True, "min_transmission_angle": 50}, "45.8°"),
        (CRANK_ROCKER, {"max_link_ratio": 2.9}, "3 times"),
        (CRANK_ROCKER, {"link_length": [25, 100]}, "20 to 60"),
        (CRANK_ROCKER, {"fixed_pivots": [[0, 0], [60, 1]]}, "pivots"),
    ],
)
def test_each_limit_is_checked(lengths, limits, words):
    design = judged(lengths, [0, 10, 20], limits=limits)
    assert design.defects == ("limit",) and words in design.remarks[0]


def test_the_transmission_angle_counts_over_the_working_range_unless_a_crank_is_asked_for():
    assert judged(CRANK_ROCKER, [0, 10, 20], limits={"min_transmission_angle": 50}).sound


def test_a_claimed_timing_does_not_replace_the_prescribed_one():
    design = judged(CRANK_ROCKER, [0, 40, 80], input_angles=[10, 30, 50])
    assert design.input_angles == (0, 20, 40) and design.error["max"] > 1


def test_an_angle_beyond_a_limit_is_a_jam_with_a_finite_error():
    design = Judge(PathTask([[0, 0], [1, 1]], limits=OFF))(m.four_bar(*TRIPLE_ROCKER), [0, 120])
    assert design.defects == ("branch",) and np.isfinite(design.error["max"])


def test_a_wide_swing_between_close_points_shows_as_stray():
    assert judged(CRANK_ROCKER, [0, 10, 20, 350]).error["stray"] > 10
    assert judged(CRANK_ROCKER, list(range(0, 351, 10))).error["stray"] == 0


@pytest.mark.parametrize("linkage", [m.jansen(), m.quick_return(), m.triad()])
def test_any_linkage_can_be_judged(linkage):
    angles = np.array([0, 20, 40, 60.0])
    points = Motion(linkage).at(angles).joint(linkage.tracer)
    limits = {**OFF, "max_link_ratio": None}
    assert Judge(PathTask(m.rows(points), limits=limits))(linkage, angles).sound
    swapped = Judge(PathTask(m.rows(points[[0, 2, 1, 3]]), limits=limits))(linkage, angles[[0, 2, 1, 3]])
    assert swapped.defects == ("order",)
