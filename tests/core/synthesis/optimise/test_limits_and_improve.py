import json
import math

import mechanisms as m
import numpy as np
import pytest
from matplotlib.path import Path
from published import PATHS

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.numerics.regions import Region

TURN = np.exp(2j * np.pi * np.arange(30) / 30)
EGG = m.rows(50 * TURN.real + 25j * TURN.imag * (1 + 0.3 * TURN.real))
FINE = np.linspace(0, 360, 1441)


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def inside(polygons, points):
    return np.any(
        [Path(polygon).contains_points(np.column_stack([points.real, points.imag])) for polygon in polygons], axis=0
    )


def swept(design):
    """Points all over the moving links, for the whole working range."""
    angles = np.linspace(*design.working_range, 361)
    (b, c, _), p = m.pins(design.linkage, angles), m.drive(design.linkage, angles)[0]
    a, d, u = design.linkage.point("A"), design.linkage.point("D"), np.linspace(0, 1, 41)[:, None]
    plate = [p + share * (b + u * (c - b) - p) for share in np.linspace(0, 1, 21)]
    return np.concatenate([a + u * (b - a), d + u * (c - d), *plate]).ravel()


def sound(task):
    designs = ks.solve(task).designs
    assert designs and all(design.sound and not m.faults(design, task) for design in designs)
    return designs


def test_a_union_of_polygons_has_no_inner_seams():
    polygons = [box(0, 0, 2, 1), box(2, 0, 3, 3), box(1, 0, 2.5, 2)]
    region = Region([np.array(polygon) @ [1, 1j] for polygon in polygons])
    points = np.random.default_rng(0).uniform(-1, 4, (2000, 2)) @ [1, 1j]
    assert (region.holds(points) == inside(polygons, points)).all()
    assert region.depth(np.array([2 + 1j, 4 + 1j]))[0] == pytest.approx([1, -1])
    assert np.abs(region.rough_depth(points) - region.depth(points)[0]).max() < 0.1


def test_links_stay_in_an_l_shaped_room_and_clear_of_a_post():
    room, post = [box(-80, -40, 60, 60), box(-20, 60, 200, 200)], [box(60, 100, 70, 110)]
    assert not inside(room, swept(sound(ks.PathTask(EGG, True))[0])).all()
    for design in sound(ks.PathTask(EGG, True, limits={"keep_in": room, "keep_out": post}))[:2]:
        assert inside(room, swept(design)).all() and not inside(post, swept(design)).any()
        assert design.error["rms"] < 3


@pytest.mark.parametrize(
    "obstacle", [box(-5, -19.9, 5, -19.8), box(28, 42, 28.1, 42.1)], ids=["thin", "under the plate"]
)
def test_the_judge_sees_a_small_obstacle(obstacle):
    linkage, angles = m.four_bar(60, 20, 55, 45), [0, 1, 2]
    limits = {"keep_out": [obstacle], "crank": obstacle[0][1] < 0}
    design = Judge(ks.PathTask(m.rows(m.drive(linkage, angles)[0]), limits=limits))(linkage, angles)
    assert design.defects == ("limit",) and "enters a keep-out region" in design.remarks[0]


def test_pivots_stay_in_their_regions():
    regions = [box(100, 100, 140, 140), box(-100, 80, -50, 200)]
    for design in sound(ks.PathTask(EGG, True, limits={"pivot_regions": regions})):
        assert all(inside([region], np.array([design.linkage.point(name)]))[0] for region, name in zip(regions, "AD"))


def peaks(design, rpm=60):
    """The tracer's top speed and acceleration, and its vertical speed for each radian, by differences."""
    path, step = m.drive(design.linkage, FINE)[0], math.radians(0.25)
    spin = rpm * math.pi / 30
    return (
        spin * np.abs(np.diff(path)).max() / step,
        spin**2 * np.abs(np.diff(path, 2)).max() / step**2,
        np.abs(np.diff(path.imag)).max() / step,
    )


@pytest.mark.parametrize(
    "limits, index, ceiling",
    [
        ({"max_speed": 150, "input_speed": 30}, 0, 300),
        ({"max_acceleration": 1950}, 1, 1950),
        ({"max_torque": 260, "load": [0, -10]}, 2, 26),
    ],
)
def test_ceilings_hold_where_the_free_design_breaks_them(limits, index, ceiling):
    assert peaks(sound(ks.PathTask(EGG, True))[0])[index] > ceiling
    assert all(peaks(design)[index] <= ceiling for design in sound(ks.PathTask(EGG, True, limits=limits)))


def test_regions_hold_for_poses_and_functions_too():
    floor = [box(-500, -500, 500, -5)]
    motion = ks.MotionTask([[0, 0, 0], [30, 20, 15], [50, 50, 45]], limits={"keep_out": floor})
    assert not any(inside(floor, swept(design)).any() for design in sound(motion)[:3])
    room = [box(-150, -150, 200, 150)]
    assert inside(
        room, swept(sound(ks.FunctionTask(None, "log10(x)", [1, 2], 60, 60, limits={"keep_in": room}))[0])
    ).all()


def test_a_region_that_nothing_fits_is_named():
    result = ks.solve(ks.PathTask(EGG[::3], True, limits={"keep_in": [box(-10, -10, 10, 10)]}))
    assert not result.designs and "The limit keep_in stands in the way" in result.notes[0]


@pytest.mark.parametrize(
    "fields, cause",
    [
        ({"limits": {"keep_in": [[[0, 0], [1, 1], [2, 2]]]}}, "keep_in, polygon 1 encloses nothing"),
        ({"limits": {"keep_out": box(0, 0, 1, 1)}}, "keep_out, polygon 1, corner 1"),
        ({"limits": {"max_torque": 5}}, "needs limits.load"),
        ({"limits": {"max_speed": -1}}, "max_speed"),
        ({"objectives": ["eror"]}, "Did you mean 'error'"),
    ],
)
def test_bad_demands_are_named(fields, cause):
    with pytest.raises(ks.TaskError, match=cause):
        ks.PathTask(EGG, **fields)


def test_the_figure_eights_front_is_undominated_and_starts_at_the_plain_best():
    allowed, plain = PATHS["figure-eight"]
    result = ks.solve({**plain, "objectives": ["error", "transmission_angle", "size"]})
    assert result.designs
    figures = []
    for design in result.designs:
        assert design.sound and not m.faults(design, result.task)
        rms = np.sqrt(np.mean(m.path_misses(design, result.task) ** 2))
        figures.append([rms, -m.drive(design.linkage, FINE)[1].min(), max(map(max, m.lengths_of(design.linkage)))])
        assert np.abs(figures[-1]) == pytest.approx(list(design.scores.values()), rel=1e-4)
    figures = np.array(figures)
    assert len(figures) >= 20 and 12 * figures[0, 0] ** 2 <= allowed
    assert not any((figures < row).all(axis=1).any() for row in figures)
    assert figures[:, 1].min() < -60 and figures[:, 2].min() < 0.5 * figures[0, 2]
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


def test_torque_and_sensitivity_scores_are_what_differences_give():
    designs = ks.solve({**PATHS["figure-eight"][1], "objectives": ["torque", "sensitivity"]}).designs
    for name in ("torque", "sensitivity"):
        assert min(design.scores[name] for design in designs) < 0.9 * designs[0].scores[name]
    linkage = designs[-1].linkage
    a, b, c, d, p = (linkage.point(name) for name in "ABCDP")
    (crank, coupler, rocker, ground), local = m.lengths_of(linkage)[0], (p - b) / (c - b) * abs(c - b)

    def path(lengths):
        start, side = np.angle((b - a) / (d - a), deg=True), np.sign(((c - b) / (d - b)).imag)
        return m.drive(m.four_bar(*lengths, start, side, local / lengths[2]), FINE)[0]

    lengths = np.array([ground, crank, coupler, rocker])
    shifts = [abs(path(lengths + 1e-6 * nudge) - path(lengths)) / 1e-6 for nudge in np.eye(4)]
    assert designs[-1].scores["sensitivity"] == pytest.approx(
        np.sqrt(2 + np.square(shifts).sum(axis=0)).max(), rel=1e-3
    )
    assert designs[-1].scores["torque"] == pytest.approx(peaks(designs[-1])[0] / (2 * math.pi), rel=1e-3)


@pytest.mark.parametrize(
    "task, bound",
    [
        (PATHS["figure-eight"][1], 0.02),
        (ks.MotionTask([[0, 0, 0], [30, 20, 15], [50, 50, 45], [55, 80, 80]]), 0.5),
        (ks.FunctionTask([[60, 90], [90, 105], [120, 125]]), 0.5),
    ],
)
def test_improving_raises_the_transmission_angle_inside_the_bound(task, bound):
    design = ks.solve(task).designs[0]
    (better,) = ks.improve(design, bound).designs
    task = design.task
    assert not m.faults(better, task) and better.transmission_angle > design.transmission_angle + 2
    misses = {
        "path": lambda: m.path_misses(better, task),
        "motion": lambda: m.pose_misses(better, task)[0],
        "function": lambda: m.pair_misses(better, task.pairs, False),
    }
    assert 0.5 * bound < misses[task.type]().max() <= bound


def test_a_linkage_with_no_task_keeps_its_own_curve():
    leg = m.jansen()
    (better,) = ks.improve(leg, 2).designs
    before, after = (Motion(each) for each in (leg, better.linkage))
    assert after.turns_fully and after.transmission_angle(FINE).min() > 2 + before.transmission_angle(FINE).min()
    assert (
        np.abs(before.at(np.arange(0, 360, 5)).joint("P")[:, None] - after.at(FINE).joint("P")).min(axis=1).max() < 2.01
    )


def test_what_cannot_be_improved_says_why():
    assert "No nearby linkage" in ks.improve(m.scotch_yoke()).notes[0]
    assert (
        "taken apart" in ks.improve(ks.solve(ks.FunctionTask([[250, 260], [300, 280], [340, 320]])).designs[0]).notes[0]
    )
    with pytest.raises(ks.TaskError, match="max_error"):
        ks.improve(m.jansen(), 0)
