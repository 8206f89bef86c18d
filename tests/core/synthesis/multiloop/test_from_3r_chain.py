"""Exact six-bars on a 3R chain: planted ones are found, and what is said of the others holds when they are driven."""

from dataclasses import replace

import numpy as np
import pytest
from constrained import WAYS, drive, is_same, planted, poses_of

import kinsyn_wb as ks
from kinsyn_wb.core.structure.inversions import identify
from kinsyn_wb.core.synthesis.multiloop.soh_mccarthy import PosedLinkage, six_bars, ways

SCOOP = [[0, 0, 0], [20, 35, 10], [25, 75, 10], [10, 110, -15], [-20, 130, -60]]
CHAIN = [[-69, 47], [-25, 71], [-13, 6]]


def meets_its_poses(design):
    poses = poses_of(design.linkage, design.input_angles)
    return poses is not None and np.allclose(poses, design.task.poses, atol=1e-6)


def elbow_sides(linkage):
    pins = drive(linkage, [0, 20, 40, 60, 80])
    sides = np.sign(((pins["B"] - pins["A"]) / (pins["C"] - pins["A"])).imag)
    return sides * sides[0]


@pytest.mark.parametrize("way", WAYS)
def test_each_way_to_add_the_bars_finds_a_planted_six_bar_once(way):
    linkage, poses, chain = planted(way, 1)
    found = [each.linkage(1) for each in six_bars(PosedLinkage.of(chain, poses, elbow_sides(linkage)))]
    (same,) = (each for each in found if is_same(linkage, each))
    assert identify(same).name == way.split()[0] and len(found) <= 75 and len(ways()) == len(WAYS)


def test_a_six_bar_whose_elbow_passes_through_straight_is_found():
    cases = (planted("stephenson-1", seed) for seed in range(50))
    linkage, poses, chain = next(case for case in cases if elbow_sides(case[0]).min() < 0)
    limits = {"min_transmission_angle": None, "max_link_ratio": None}
    result = ks.solve(ks.MotionTask(poses, chain=chain, mechanism="stephenson-1", limits=limits))
    assert any(design.sound and is_same(linkage, design.linkage) for design in result.designs)
    assert {design.kind for design in result.designs} == {"Stephenson I"}


def test_all_solutions_are_exact_and_only_those_without_defects_can_be_driven():
    result = ks.solve(ks.MotionTask(SCOOP, chain=CHAIN))
    designs = result.designs
    assert result.task.mechanism == "six-bar" and len(designs) >= result.summary["real"] > 10
    assert designs[0].sound and meets_its_poses(designs[0])
    assert [design.sound for design in designs] == sorted((design.sound for design in designs), reverse=True)
    for design in designs:
        assert design.error["max"] < 1e-6 and [list(design.linkage.joints[name]) for name in "ABC"] == CHAIN
        assert not ({"circuit", "branch"} & set(design.defects) and meets_its_poses(design))
    assert ks.Result.from_dict(result.to_dict()).task == result.task


def test_a_chain_with_no_sound_six_bar_is_offered_one_that_has():
    task = ks.MotionTask(SCOOP, chain=[[-80, 60], [-30, 80], [-20, 5]], mechanism="watt-1")
    task = replace(task, limits={"min_transmission_angle": 12})
    result = ks.solve(task)
    assert not result.designs[0].sound and "with the base at" in result.notes[-1]
    best = ks.solve(replace(task, chain=result.summary["nearby_chain"])).designs[0]
    assert best.sound and best.kind == "Watt I" and meets_its_poses(best)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"poses": SCOOP[:4]}, "exactly five poses, and there are 4"),
        ({"chain": CHAIN[:2]}, "has 2 joints"),
        ({"chain": [[0, 0], [1, "x"], [2, 2]]}, "The elbow of the chain: y"),
        ({"chain": [[0, 0], [5, 5], [5, 5]]}, "elbow and the wrist .* same place"),
        ({"chain": [[0, -10], [40, -5], [0, 0]]}, "cannot reach poses 3, 4 and 5.* stretches"),
        ({"chain": [[20, 70], [20, 80], [0, 0]]}, "cannot reach poses 2, 3, 4 and 5.* folds"),
        ({"mechanism": "eight-bar"}, "gives six-bars"),
        ({"mechanism": "watt-2"}, "No watt-2"),
        ({"moving_pivots": [[1, 2]]}, "leaves moving_pivots no say"),
    ],
)
def test_bad_chains_are_refused_with_the_cause(changes, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.MotionTask(**{"poses": SCOOP, "chain": CHAIN, **changes})
