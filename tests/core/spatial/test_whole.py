"""RSSRs and platforms, driven by the tests' own simulators."""

import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from spatial_cases import SEVEN_POSES, SUSPENSION, about, planted_rssr, platform_poses, rssr_outputs

import kinsyn_wb as ks
from kinsyn_wb.core.judge.spatial import judge_spatial
from kinsyn_wb.core.spatial.model import Dyad, Platform, Rssr
from kinsyn_wb.core.spatial.motion import motion_of

HOME = np.array([0, 0, 0, 0, 0, 0, 1.0])
SHAFTS = [[0, 0, 0, 0, 0, 1], [80, 0, 40, 0, 1, 0]]
FREE = {"min_transmission_angle": None, "max_link_ratio": None}


def balls_of(rssr):
    return np.array([rssr.input_ball, rssr.output_ball])


def rods_of(platform):
    return np.array([[*rod.fixed, *rod.moving] for rod in (*platform.legs, platform.strut)])


def suspension(rods=SUSPENSION):
    dyads = [Dyad(row[:3], row[3:], np.linalg.norm(row[:3] - row[3:])) for row in rods]
    return Platform(dyads[:5], dyads[5], HOME)


@pytest.mark.parametrize("seed", range(3))
def test_an_rssr_is_recovered_from_its_own_samples(seed):
    shafts, balls, pairs = planted_rssr(np.random.default_rng(seed))
    best = ks.solve(ks.RssrTask(shafts, pairs, limits=FREE)).designs[0]
    between = np.linspace(0, 120, 9)[1:] - 3
    wanted = rssr_outputs(shafts, balls, between)
    assert best.sound and rssr_outputs(shafts, balls_of(best.mechanism), between) == pytest.approx(wanted, abs=1e-6)


def test_a_formula_is_followed_by_a_crank_within_the_limits():
    limits = {"crank": True, "min_transmission_angle": 40, "link_length": [15, 150]}
    task = ks.RssrTask(SHAFTS, expression="log10(x)", range=[1, 2], input_sweep=60, output_sweep=30, limits=limits)
    result = ks.solve(task)
    best, inputs = result.designs[0], np.linspace(0, 60, 13)
    misses = rssr_outputs(SHAFTS, balls_of(best.mechanism), inputs) - 30 * np.log2(1 + inputs / 60)
    assert np.ptp(misses) / 2 == pytest.approx(best.error["max"], rel=0.2) and best.error["max"] < 0.3
    turn = np.arange(0, 361, 10)
    outputs, (first, second) = rssr_outputs(SHAFTS, balls_of(best.mechanism), turn), balls_of(best.mechanism)
    pins = np.array([about(SHAFTS[1], second, angle) for angle in outputs])
    rods = pins - [about(SHAFTS[0], first, angle) for angle in turn]
    ways = np.cross([0, 1, 0], pins - SHAFTS[1][:3])
    sines = np.abs((rods * ways).sum(axis=1)) / np.linalg.norm(rods, axis=1) / np.linalg.norm(ways, axis=1)
    assert 40 <= best.transmission_angle == pytest.approx(np.degrees(np.arcsin(sines.min())), abs=0.5)
    assert motion_of(best.mechanism).at(turn).points["output_ball"] == pytest.approx(pins, abs=1e-6)
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


def test_the_judge_names_an_rssr_that_jams_or_changes_its_assembly():
    crank = Rssr(*SHAFTS, (15, 0, 0), (80, 0, 90))
    inputs = np.array([0.0, 40, 80, 120])
    outputs = motion_of(crank).output(inputs)
    assert judge_spatial(crank, ks.RssrTask(SHAFTS, np.c_[inputs, outputs], limits=FREE)).sound
    outputs[2:] = motion_of(crank).output(inputs[2:], other_mode=True)
    assert judge_spatial(crank, ks.RssrTask(SHAFTS, np.c_[inputs, outputs], limits=FREE)).defects == ("circuit",)
    rocker = replace(crank, input_ball=(60, 0, 0))
    assert rssr_outputs(SHAFTS, balls_of(rocker), [180]) is None
    assert judge_spatial(rocker, ks.RssrTask(SHAFTS, [[0, 0], [90, 10], [180, 20]], limits=FREE)).defects == ("branch",)


def test_shafts_that_cannot_be_joined_are_refused():
    with pytest.raises(ks.TaskError, match="one line"):
        ks.RssrTask([[0, 0, 0, 0, 0, 1], [0, 0, 50, 0, 0, -2]], [[0, 0], [10, 5]])
    with pytest.raises(ks.TaskError, match="row 2 has no direction"):
        ks.RssrTask([SHAFTS[0], [1, 2, 3, 0, 0, 0]], [[0, 0], [10, 5]])


@pytest.mark.parametrize("count", [3, 5, 7, 10])
def test_a_platform_really_moves_through_its_poses(count):
    poses = platform_poses(SUSPENSION, HOME, np.linspace(0, -120, count))
    result = ks.solve(ks.PlatformTask(poses))
    for design in (result.designs[0], result.designs[-1])[: 1 + (count < 7)]:
        driven = platform_poses(rods_of(design.mechanism), np.array(design.mechanism.pose), design.inputs)
        turns = Rotation.from_quat(driven[:, 3:]) * Rotation.from_quat(poses[:, 3:]).inv()
        assert design.sound and design.transmission_angle >= 10
        assert driven[:, :3] == pytest.approx(poses[:, :3], abs=1e-4) and turns.magnitude().max() < 1e-6
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


def test_a_platform_moves_as_the_simulator_says_and_stops_at_its_dead_positions():
    motion, growths = motion_of(suspension()), np.linspace(0, -120, 5)
    assert motion.at(growths).points["origin"] == pytest.approx(
        platform_poses(SUSPENSION, HOME, growths)[:, :3], abs=1e-6
    )
    assert np.isfinite(motion.at([motion.lower, motion.upper]).points["origin"]).all()
    assert np.isnan(motion.at([motion.upper + 1]).points["origin"]).all()
    assert motion.transmission_angle([motion.lower, motion.upper]).max() < 12 < motion.transmission_angle([0])[0]


def test_the_judge_names_a_platform_out_of_order_or_jammed():
    poses = platform_poses(SUSPENSION, HOME, [0, -40, -80, -120])
    assert judge_spatial(suspension(), ks.PlatformTask(poses)).inputs == pytest.approx([0, -40, -80, -120], abs=1e-6)
    assert judge_spatial(suspension(), ks.PlatformTask(poses[[0, 2, 1, 3]])).defects == ("order",)
    # A strut across the motion is shortest half way, and cannot drive through there.
    across = np.vstack([SUSPENSION[:5], [*(poses[1:3, :3].mean(axis=0) + [300, 0, 0]), 0, 0, 0]])
    assert judge_spatial(suspension(across), ks.PlatformTask(poses)).defects == ("branch",)


def test_far_apart_poses_give_exact_platforms_that_are_named_unsound():
    result = ks.solve(ks.PlatformTask(SEVEN_POSES))
    assert "No five legs" in result.notes[0] and result.designs
    assert all({"circuit", "branch"} & set(each.defects) and each.error["max"] < 1e-9 for each in result.designs)
