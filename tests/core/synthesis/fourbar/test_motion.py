import cmath
import json
import math

import mechanisms as m
import numpy as np
import pytest
from published import ELEVEN_POSES, FIVE_POSES, FOUR_POSES

import kinsyn_wb as ks
from kinsyn_wb.core.linkage.model import Slider
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.solve import refit
from kinsyn_wb.core.synthesis.fourbar.dyad_pairs import VERDICTS
from kinsyn_wb.core.synthesis.fourbar.pivot_curves import DyadFinder

LID = [[0, 0, 0], [30, 20, 15], [50, 50, 45], [55, 80, 80]]
AWKWARD = FIVE_POSES["five-poses-two-dyads"][0]


def solved(task):
    """Solve, and hold every sound design to what an independent simulation shows."""
    result = ks.solve(task)
    assert result.designs
    soundness = [design.sound for design in result.designs]
    assert soundness == sorted(soundness, reverse=True)
    for design in result.designs:
        if design.sound and "C" in design.linkage.joints:
            gaps, twists = m.pose_misses(design, task)
            assert not m.faults(design, task)
            assert (design.error["max"], design.error["angle_max"]) == pytest.approx(
                (gaps.max(), twists.max()), abs=1e-6
            )
    json.dumps(result.to_dict(), allow_nan=False)
    return result


def exact(design, size=100):
    return design.error["max"] < 1e-8 * size and design.error["angle_max"] < 1e-6


@pytest.mark.parametrize("name", FIVE_POSES)
def test_published_five_pose_problems_have_their_dyads(name):
    poses, real, pivots, within = FIVE_POSES[name]
    result = solved(ks.MotionTask(poses))
    designs = [design for design in result.designs if exact(design, 1)]
    found = np.unique(np.round([design.linkage.point("A") for design in designs], 6))
    assert result.summary["real"] == real and len(designs) == len(pivots) * (real - 1)
    assert len(found) == len(pivots) and np.abs(found[:, None] - np.array(pivots) @ [1, 1j]).min(axis=0).max() < within
    for slider in [slider for design in designs for slider in design.linkage.sliders]:
        assert slider.direction % 180 == pytest.approx(60, abs=1e-4)
    assert sum(bool(design.linkage.sliders) for design in designs) == 3 * (real > len(pivots))


@pytest.mark.parametrize("slider", [False, True])
@pytest.mark.parametrize("count", [2, 3, 4, 5, 8])
def test_poses_of_a_planted_linkage_are_met_exactly(count, slider):
    random = np.random.default_rng(count)
    for _ in range(8 if count == 5 else 2):
        linkage, angles = m.random_targets(random, count, slider)
        designs = solved(
            ks.MotionTask(m.poses(linkage, angles, 25), mechanism="slider-crank" if slider else "four-bar")
        ).designs
        assert designs[0].sound and exact(designs[0]) and (not slider or designs[0].linkage.sliders)
        assert count < 5 or any(design.sound and m.similar(design.linkage, linkage) for design in designs)


def test_a_swinging_block_is_found_among_the_dyads():
    links = {"ground": "AD", "crank": "AB", "coupler": "BP", "block": "D"}
    linkage = m.build({"A": 0, "B": 20j, "D": 60, "P": 30 + 40j}, links, (Slider("block", "coupler", "D", -10),), "P")
    origin, turn = Motion(linkage).at([0, 40, 90, 150, 200]).frame("coupler")
    poses = np.column_stack([m.rows(origin + turn * abs(30 + 20j)), np.angle(turn, deg=True)])
    blocks = [design for design in solved(ks.MotionTask(poses)).designs if "block" in design.linkage.links]
    assert any(design.sound and exact(design) and abs(design.linkage.point("D") - 60) < 1e-6 for design in blocks)


def test_a_pose_with_its_pole_at_infinity_is_met_by_every_design():
    designs = solved(ks.MotionTask(FOUR_POSES)).designs
    assert len(designs) >= 3 and all(design.sound and exact(design, 1) for design in designs)


def test_eleven_poses_get_sound_fits_and_the_least_squares_four_bar_with_its_defect():
    result = solved(ks.MotionTask(ELEVEN_POSES))
    assert result.designs[0].sound and result.designs[0].error["rms"] < 0.15
    closest = min(result.designs, key=lambda design: design.error["weighted_rms"])
    pivots = sorted(closest.linkage.joints[name] for name in "AD")
    assert np.array(pivots) == pytest.approx(np.array([[0.785, 0.383], [2.214, 1.617]]), abs=0.01)
    assert not closest.sound


@pytest.mark.parametrize("count", [2, 3, 4, 7])
@pytest.mark.parametrize("joints", ["A", "AD", "B", "BC"])
def test_prescribed_pivots_are_kept(count, joints):
    linkage, angles = m.random_targets(np.random.default_rng(count), count)
    places = [linkage.joints[name] for name in joints]
    fields = {"limits": {"fixed_pivots": places}} if "A" in joints else {"moving_pivots": places}
    best = solved(ks.MotionTask(m.poses(linkage, angles), **fields)).designs[0]
    assert best.sound and best.error["max"] < 1e-4
    assert np.array([best.linkage.joints[name] for name in joints]) == pytest.approx(np.array(places), abs=1e-4)


def test_an_unsound_exact_answer_is_shown_after_the_sound_approximate_ones():
    result = solved(ks.MotionTask(LID[:3], moving_pivots=[[0, 0], [-40, 10]]))
    assert result.designs[0].sound and "Approximate." in result.designs[0].remarks
    assert exact(result.designs[-1]) and result.designs[-1].defects and "No exact linkage is sound" in result.notes[0]


def test_five_poses_with_no_real_dyad_say_so_and_get_a_fit():
    random = np.random.default_rng(0)
    tasks = (ks.MotionTask(np.array([*LID, [40, 110, 100]]) + random.normal(0, 6, (5, 3))) for _ in range(200))
    result = solved(next(task for task in tasks if DyadFinder(task).poses.crossings() == []))
    assert result.summary["real"] == 0 and "no real solution" in result.notes[0] and result.designs[0].sound


def test_a_heavy_pose_is_met_more_closely():
    plain, heavy = (
        ks.MotionTask(ELEVEN_POSES, weights=[weight if row == 5 else 1 for row in range(11)]) for weight in (1, 500)
    )
    assert (
        m.pose_misses(solved(heavy).designs[0], heavy)[0][5]
        < 0.1 * m.pose_misses(solved(plain).designs[0], plain)[0][5]
    )


@pytest.mark.parametrize("zones", [[None, *[[0.3, 5]] * 3, None], [[0.01, 20], *[[0.3, 1]] * 3, None]])
def test_tolerance_zones_give_a_sound_design_where_no_exact_one_is(zones):
    task = ks.MotionTask(AWKWARD, tolerances=zones)
    best = solved(task).designs[0]
    assert best.sound
    assert (np.transpose(m.pose_misses(best, task)) <= np.array([zone or [0, 0] for zone in zones]) + 1e-4).all()


def test_within_the_zones_a_handy_design_comes_before_a_huge_one():
    poses = [(1, 0, 0), (12, 35, -10), (45, 62, -35), (95, 60, -70), (120, 45, -85), (135, 20, -105)]
    sizes = [design.size for design in solved(ks.MotionTask(poses, tolerances=[[3, 4]] * 6)).designs if design.sound]
    assert sizes[0] < 2 * min(sizes) < max(sizes)


def test_zones_that_nothing_reaches_are_a_named_defect():
    result = solved(ks.MotionTask(AWKWARD, tolerances=[[0.001, 0.01]] * 5))
    assert not any(design.sound for design in result.designs) and "No design reaches every zone." in result.notes
    assert "misses the tolerance of pose" in " ".join(result.designs[-1].remarks)


@pytest.mark.parametrize("count", [3, 4, 5])
def test_translations_round_a_circle_get_a_parallelogram(count):
    result = solved(ks.MotionTask([[50 * math.cos(k / 3), 50 * math.sin(k / 3), 10] for k in range(count)]))
    ground, crank, coupler, rocker = (m.lengths_of(result.designs[0].linkage)[0][k] for k in (3, 0, 1, 2))
    assert result.designs[0].sound and exact(result.designs[0]) and "translations" in result.notes[0]
    assert (crank, rocker, coupler) == pytest.approx((50, 50, ground))


def test_translations_off_a_circle_are_named_and_fitted():
    result = solved(ks.MotionTask([[10 * k, 2 * k * k, 0] for k in range(5)]))
    assert "Poses 1, 2, 3, 4 and 5" in result.notes[0] and result.designs[0].error["max"] < 1


def hinged(count):
    return [[3 + 50 * math.cos(k / 3), 4 + 50 * math.sin(k / 3), math.degrees(k / 3)] for k in range(count)]


def test_some_poses_about_one_pole_are_named():
    assert "Poses 1, 2 and 3 turn about one pole" in solved(ks.MotionTask([*hinged(3), [0, 80, 90]])).notes[0]


@pytest.mark.parametrize(
    "fields, cause",
    [
        ({"poses": LID[:1]}, "too few"),
        ({"poses": [*LID, [30, 20, 375]]}, "Poses 2 and 5 are the same"),
        ({"poses": hinged(4)}, r"Poses 1, 2, 3 and 4 turn about one pole, at \(3, 4\)"),
        ({"poses": [[1, 2, 0], [1, 2, 40]]}, "one pole"),
        ({"poses": [[0, 0], [1, 1]]}, r"\[x, y, angle\]"),
        ({"tolerances": [None]}, "1 rows for 4 poses"),
        ({"tolerances": [None, None, [1, -1], None]}, "row 3"),
        ({"moving_pivots": [[1, 1]], "limits": {"fixed_pivots": [[1, 1]]}}, "no length"),
    ],
)
def test_bad_poses_are_named(fields, cause):
    with pytest.raises(ks.TaskError, match=cause):
        ks.solve({"type": "motion", "poses": LID, **fields})


def circle_gap(points):
    """How far the last of four points is from the circle through the others."""
    a, b, c, d = points
    centre = a + (abs(b - a) ** 2 * (c - a) - abs(c - a) ** 2 * (b - a)) / (2j * ((b - a).conjugate() * (c - a)).imag)
    return abs(abs(d - centre) - abs(a - centre)) / abs(a - centre)


SYMMETRIC = [[-40, 0, 30], [-15, 12, 10], [15, 12, -10], [40, 0, -30]]


@pytest.mark.parametrize("poses", [LID, SYMMETRIC, FOUR_POSES], ids=["general", "line and circle", "translation"])
def test_the_curves_hold_circle_points_and_every_pole(poses):
    pivots, poses = DyadFinder(ks.MotionTask(poses)), np.array(poses)
    origins, turns = poses[:, :2] @ [1, 1j], np.exp(1j * np.radians(poses[:, 2] - poses[0, 2]))
    gaps = [circle_gap(origins + turns * (point - origins[0])) for point in np.concatenate(pivots.curves(moving=True))]
    assert np.percentile(gaps, 98) < 1e-8
    centres = np.concatenate(pivots.curves())
    for pole in pivots.poses.poles() * pivots.target.scale + pivots.target.centre:
        assert np.abs(centres - pole).min() < 0.03 * (
            pivots.target.scale + abs(pole - origins[0]) ** 2 / pivots.target.scale
        )


@pytest.mark.parametrize("poses, limits", [(LID, {}), (SYMMETRIC, {}), (FOUR_POSES, {"crank": True})])
def test_the_map_agrees_with_the_judge(poses, limits):
    pivots = DyadFinder(ks.MotionTask(poses, limits=limits))
    verdicts, seen = pivots.map.verdicts, set()
    for row, column in np.random.default_rng(0).integers(0, len(verdicts), (250, 2)):
        design = pivots.picked(row, column)
        verdict = VERDICTS[verdicts[row, column]]
        seen.add(verdict)
        assert verdict == ("none" if design is None else (*design.defects, "sound")[0])
        if verdict == "sound":
            assert pivots.map.transmission[row, column] == pytest.approx(design.transmission_angle, abs=1e-4)
            assert pivots.map.cell(design) == (row, column)
    assert len(seen) >= 4


@pytest.mark.parametrize("count", [2, 3, 4])
@pytest.mark.parametrize("joint", "ABCD")
def test_a_dragged_pivot_keeps_the_design_exact_and_leaves_the_other_side(count, joint):
    task = ks.MotionTask(LID[:count])
    pivots, design = DyadFinder(task), ks.solve(task).designs[0]
    assert joint in pivots.handles(design)
    goals = [design.linkage.point(joint) + cmath.rect(2, turn) for turn in (0, 1.6)]
    moves = [pivots.dragged(design, joint, goal) for goal in goals]
    for goal, moved in zip(goals, moves):
        assert exact(moved) and abs(moved.linkage.point(joint) - goal) <= (2.01 if count == 4 else 1e-9)
        for other in "DC" if joint in "AB" else "AB":
            assert moved.linkage.joints[other] == pytest.approx(design.linkage.joints[other])
    assert max(abs(moved.linkage.point(joint) - design.linkage.point(joint)) for moved in moves) > 1


@pytest.mark.parametrize("count", [3, 4, 5, 9])
def test_a_design_follows_an_edited_pose(count):
    linkage = m.four_bar(60, 20, 55, 45)
    poses = m.poses(linkage, np.linspace(0, 240, count))
    design = ks.solve(ks.MotionTask(poses)).designs[0]
    poses[1] += [0.05, -0.05, 0.05]
    followed = refit(ks.MotionTask(poses), design)
    assert followed.sound and followed.error["max"] < (1e-6 if count <= 5 else 0.1)
    assert max(abs(followed.linkage.point(name) - design.linkage.point(name)) for name in "ABCD") < 0.15 * design.size
