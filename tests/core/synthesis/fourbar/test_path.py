import json
import math

import mechanisms as m
import numpy as np
import pytest
from agreement import assert_same
from published import PATHS

import kinsyn_wb as ks
from kinsyn_wb.core.linkage.fourbar import FourBar
from kinsyn_wb.core.solve import refit

TURN = np.exp(2j * np.pi * np.arange(90) / 90)
EGG = 50 * TURN.real + 25j * TURN.imag * (1 + 0.3 * TURN.real)


def path(points, *args, **fields):
    return ks.PathTask(m.rows(points), *args, **fields)


def solved(task):
    """Solve, and hold every design to what an independent simulation shows."""
    result = ks.solve(task)
    assert result.designs
    for design in result.designs:
        misses = m.path_misses(design, result.task)
        assert not design.defects and not m.faults(design, result.task)
        assert design.error["max"] == pytest.approx(misses.max(), abs=1e-8 * design.size)
        assert design.error["rms"] == pytest.approx(math.sqrt(np.mean(misses**2)), abs=1e-8 * design.size)
    return result


def joints(design):
    return np.array([design.linkage.point(name) for name in design.linkage.joints])


@pytest.mark.parametrize("name", PATHS)
def test_published_paths_are_traced_as_well_as_published(name):
    allowed, task = PATHS[name]
    result = solved(task)
    assert (m.path_misses(result.designs[0], result.task) ** 2).sum() <= allowed


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("case", ["plain", "uneven", "timed", "one pivot", "two pivots", "slider", "any"])
def test_a_planted_linkage_is_recovered(case, closed):
    random = np.random.default_rng(len(case))
    linkage, angles, points = m.random_path(random, closed, even=case != "uneven", slider=case in ("slider", "any"))
    fields = {
        "timed": {"input_angles": angles + 17},
        "one pivot": {"limits": {"fixed_pivots": [linkage.joints["A"]]}},
        "two pivots": {"limits": {"fixed_pivots": list(linkage.joints.values())[::3]}},
        "slider": {"mechanism": "slider-crank"},
        "any": {"mechanism": "any"},
    }
    designs = solved(path(points, closed, **fields.get(case, {}))).designs
    assert designs[0].error["rms"] < 1e-5 * np.ptp(points.real)
    if case == "timed":
        assert all(design.input_angles == pytest.approx(angles) for design in designs)


def test_a_drawn_curve_gets_several_different_designs_in_order_of_error():
    designs = solved(path(EGG, True)).designs
    errors = [float(f"{design.error['rms']:.6g}") for design in designs]
    assert len(designs) >= 4 and errors == sorted(errors)
    for index, design in enumerate(designs):
        assert all(np.abs(joints(design) - joints(other)).max() > 0.2 * design.size for other in designs[:index])
    curve = m.drive(designs[0].linkage, np.arange(0, 360, 0.5))[0]
    assert np.abs(curve[:, None] - EGG).min(axis=1).max() < 3


def test_a_sound_cognate_is_offered_beside_its_twin():
    linkage = m.four_bar(60, 20, 55, 45)
    result = solved(path(m.drive(linkage, np.arange(0, 360, 12))[0], True))
    for twin in (FourBar.of(linkage), FourBar.of(linkage).cognates()[1]):
        assert any(np.abs(joints(design) - twin).max() < 1e-6 for design in result.designs[:2])
    assert "cognates" in result.notes[0]


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("count", [2, 3, 5])
def test_a_few_points_are_met_exactly_by_a_linkage_of_their_size(count, closed):
    best = solved(path(EGG[: 14 * count : 14], closed)).designs[0]
    assert best.error["max"] < 1e-7 and best.size < 300


def test_five_thousand_noisy_points_are_fitted_to_their_noise():
    random = np.random.default_rng(3)
    points = m.drive(m.four_bar(60, 20, 55, 45), np.linspace(0, 360, 5000, endpoint=False))[0]
    best = solved(path(points + 0.1 * (random.normal(size=(5000, 2)) @ [1, 1j]), True)).designs[0]
    assert best.error["rms"] < 0.1 * math.sqrt(2)
    assert np.abs(m.drive(best.linkage, best.input_angles)[0] - points).mean() < 0.05


def test_weights_pull_the_curve_to_a_point_and_a_zero_weight_ignores_one():
    points = m.drive(m.four_bar(60, 20, 55, 45), np.arange(0, 360, 6))[0]
    points[17] += 8
    misses = {}
    for weight in (0, 1, 1000):
        task = path(points, True, weights=[weight if index == 17 else 1 for index in range(60)])
        misses[weight] = m.path_misses(solved(task).designs[0], task)
    assert np.delete(misses[0], 17).max() < 1e-6
    assert misses[1000][17] < 0.1 * misses[1][17]


def test_a_repeated_point_and_a_repeated_start_do_no_harm():
    points = m.drive(m.four_bar(60, 20, 55, 45), [0, 30, 30, *range(60, 361, 30)])[0]
    assert solved(path(points, True)).designs[0].error["max"] < 1e-5


@pytest.mark.parametrize(
    "limits",
    [
        {"min_transmission_angle": 60},
        {"max_link_ratio": 3},
        {"link_length": [40, 120]},
        {"crank": None, "min_transmission_angle": None, "max_link_ratio": None},
    ],
)
def test_designs_keep_tight_limits_and_limits_switch_off(limits):
    assert solved(path(EGG, True, limits=limits)).designs[0].error["rms"] < 10


def test_an_open_path_may_use_a_rocker_unless_a_crank_is_asked_for():
    points = m.drive(m.four_bar(60, 30, 35, 45), np.linspace(-160, 40, 20))[0]
    best = solved(path(points)).designs[0]
    assert best.kind == "triple-rocker" and best.error["max"] < 1e-6
    assert {design.kind for design in solved(path(points, limits={"crank": True})).designs} <= {
        "crank-rocker",
        "double-crank",
    }


@pytest.mark.parametrize(
    "limits, name", [({"link_length": [1, 2]}, "link_length"), ({"fixed_pivots": [[900, 0], [901, 0]]}, "fixed_pivots")]
)
def test_with_no_design_the_limit_in_the_way_is_named(limits, name):
    result = ks.solve(path(EGG, True, limits=limits))
    assert not result.designs and name in result.notes[0] and "min_transmission_angle" not in result.notes[0]


def test_shuffled_points_get_a_hint_about_their_order():
    assert "order" in " ".join(ks.solve(path(np.random.default_rng(0).permutation(EGG), True)).notes)


@pytest.mark.parametrize("factor, shift", [(1000j, 5e4), (-1e-3, 1j)])
def test_moving_turning_and_scaling_a_path_does_the_same_to_its_best_design(factor, shift):
    bent = EGG + 6 * TURN**2 * 1j
    one, other = (ks.solve(path(points, True)).designs[0] for points in (bent, bent * factor + shift))
    assert (joints(other) - shift) / factor == pytest.approx(joints(one), abs=1e-3 * one.size)


def test_the_same_task_gives_the_same_result_and_it_survives_json():
    task = path(EGG, True)
    result = ks.solve(task)
    written = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert_same(written, ks.solve(task.to_dict()))
    assert ks.Result.from_dict(written) == result
    assert result.designs[0].kind in str(result) and len(str(result).splitlines()) < 15


def test_progress_rises_to_one_and_cancel_returns_only_sound_designs():
    seen = []
    ks.solve(path(EGG, True), progress=lambda fraction, text: seen.append(fraction))
    assert seen == sorted(seen) and seen[0] < 0.5 and seen[-1] == 1
    offered = []
    for calls in (0, 5, 30):
        answers = iter([False] * calls)
        result = ks.solve(path(EGG, True), cancel=lambda answers=answers: next(answers, True))
        assert "Stopped" in result.notes[0]
        offered += result.designs
    assert offered and not any(m.faults(design, result.task) for design in offered)


@pytest.mark.parametrize("closed", [True, False])
def test_every_design_follows_a_small_edit_by_a_small_change(closed):
    points = EGG if closed else EGG[:50]
    edited = path(points + 1.5 * np.exp(-(((np.arange(len(points)) - 20) / 10) ** 2)), closed)
    for design in solved(path(points, closed)).designs:
        assert np.abs(joints(refit(design.task, design)) - joints(design)).max() < 0.02 * design.size
        followed = refit(edited, design)
        assert not m.faults(followed, edited)
        assert np.abs(joints(followed) - joints(design)).max() < 0.2 * design.size
        assert followed.error["rms"] < 2 * design.error["rms"] + 0.2


def test_following_carries_the_linkage_along_with_a_moved_target():
    design = ks.solve(path(EGG, True)).designs[0]
    followed = refit(path(EGG * (1.2 + 0.5j) + 80, True), design)
    assert joints(followed) == pytest.approx(joints(design) * (1.2 + 0.5j) + 80, abs=0.01 * design.size)


def test_an_exact_design_stays_exact_when_a_point_is_dragged():
    points = EGG[:70:14].copy()
    design = ks.solve(path(points)).designs[0]
    points[2] += 6
    assert refit(path(points), design).error["max"] < 1e-6
