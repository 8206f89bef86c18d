"""The learned generator, measured by the tests' own simulator."""

import json

import numpy as np
import pytest
from agreement import assert_same
from mechanisms import drive, four_bar, lengths_of, rows
from strokes import measured, raw_hits

import kinsyn_wb as ks
from kinsyn_wb.core.judge.remeasure import measure
from kinsyn_wb.core.synthesis.fourbar import learned_starts
from kinsyn_wb.core.synthesis.fourbar.loop_equations import Loops, linkage_of
from kinsyn_wb.core.synthesis.fourbar.stroke_fit import LOOP
from kinsyn_wb.core.synthesis.learned import network
from kinsyn_wb.core.synthesis.learned.fourier_descriptor import shape_of

BEAN = four_bar(60, 20, 55, 45, tracer=0.3 + 0.9j)


def evenly(curve, count, closed):
    along = np.append(0, np.abs(np.diff(curve)).cumsum())
    return np.interp(np.linspace(0, along[-1], count, endpoint=not closed), along, curve)


def test_most_raw_samples_meet_conditions_that_training_left_out():
    assert network.WEIGHTS.stat().st_size <= 2_000_000
    with np.load(network.WEIGHTS, allow_pickle=False) as stored:
        bands = stored["held_out"]
    assert len(bands) == 3
    for ratio in bands.mean(axis=1):
        x = learned_starts.propose("stroke", np.array([ratio]), 100, np.random.default_rng(5))
        assert raw_hits(x, ratio).mean() >= 0.8
        assert x[:, 8:11].std(axis=0).min() > 0.1  # a generator that had collapsed would hit as often


@pytest.mark.parametrize("closed", [True, False])
def test_raw_samples_for_a_shape_draw_nearly_that_shape(closed):
    curve = evenly(drive(BEAN, np.linspace(0, 360 if closed else 170, 400))[0], 32, closed)
    shape = shape_of(curve[None], closed)
    moved = np.roll((3 - 2j) * curve[::-1].conj() + 40, 7 * closed)
    assert shape_of(moved[None], closed) == pytest.approx(shape, abs=1e-9)

    misses = []
    for x in learned_starts.propose("closed" if closed else "open", shape[0], 30, np.random.default_rng(5))[:, None]:
        linkage = linkage_of(LOOP, x, 0j, Loops(x).alpha.item(), Loops(x).beta.item())
        drawn = drive(linkage, np.linspace(0, np.degrees(Loops(x).sweep.item()), 200))[0]
        own = shape_of(evenly(drawn, 32, closed)[None], closed) if np.isfinite(drawn).all() else np.inf
        misses.append(np.linalg.norm(own - shape))
    assert np.median(misses) < 0.05  # a random four-bar misses by 0.1 to 0.2


@pytest.mark.parametrize(("stroke", "ratio", "count"), [(37.5, 0.7, 100), (2000, 0.4, 10), (0.5, 1.05, 10)])
def test_designs_are_sound_and_different_and_meet_their_conditions(stroke, ratio, count):
    result = ks.solve({"type": "generate", "stroke": stroke, "min_force_ratio": ratio, "count": count})
    assert len(result.designs) == count and not result.notes
    for design in result.designs:
        length, force, angle = measured(design.linkage)
        assert design.sound and angle >= 30 and length == pytest.approx(stroke, rel=3e-3)
        ends = drive(design.linkage, design.input_angles)[0]
        assert design.input_angles[0] == 0 and abs(ends[1] - ends[0]) == pytest.approx(stroke, rel=3e-3)
        assert ratio <= force <= 1.01 * ratio and design.error["force_ratio"] == pytest.approx(force - ratio, abs=3e-3)
    lengths = np.log([np.hstack(lengths_of(design.linkage)) for design in result.designs])
    assert (np.abs(lengths[:, None] - lengths).max(axis=2) + np.eye(count)).min() > np.log(1.099)
    if count == 100:
        assert {design.kind for design in result.designs} == {"crank-rocker", "double-crank"}
        curves = [drive(design.linkage, np.arange(360))[0] for design in result.designs[:15]]
        areas = [abs((curve.conj() * np.roll(curve, 1)).imag.sum()) / 2 for curve in curves]
        assert np.median(areas) < 0.6 * np.pi * stroke**2 / 4  # the first page is not all circles
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))).designs == result.designs


def test_limits_are_kept_or_named():
    limits = {"fixed_pivots": [[10, 5], [80, 40]], "min_transmission_angle": 45}
    task = ks.GenerateTask(90, 0.75, 5, limits)
    designs = ks.solve(task).designs
    assert len(designs) == 5
    assert_same(designs, ks.solve(task).designs)
    for design in designs:
        assert [design.linkage.point(name) for name in "AD"] == pytest.approx([10 + 5j, 80 + 40j])
        assert measured(design.linkage)[2] >= 45
    stopped = ks.solve(task, cancel=lambda: True)
    assert not stopped.designs and "Stopped" in stopped.notes[0]
    slow = ks.solve(ks.GenerateTask(90, 0.75, 5, {"max_speed": 50}))
    assert not slow.designs and "max_speed stands in the way" in slow.notes[0]


@pytest.mark.parametrize(
    ("fields", "words"),
    [((50, 1.3), "trained for 0.4 to 1.05"), ((50, 0.1), "0.4 to 1.05"), ((0, 0.8), "stroke"), ((50, 0.8, 0), "count")],
)
def test_conditions_out_of_range_are_refused_with_the_range(fields, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.GenerateTask(*fields)


def test_any_linkage_is_judged_checked_and_improved_by_the_conditions():
    stroke, ratio, _ = measured(BEAN)
    design = measure(ks.GenerateTask(stroke, 0.98 * ratio), BEAN, ())
    assert design.sound and design.error["max"] < 1e-3 * stroke
    (better,) = ks.improve(design).designs
    length, force, angle = measured(better.linkage)
    assert angle > design.transmission_angle + 3 and force >= 0.98 * ratio and length == pytest.approx(stroke, rel=0.01)

    missed = measure(ks.GenerateTask(1.05 * stroke, 1.02 * ratio), BEAN, ())
    assert missed.defects == ("limit",)
    assert "The stroke misses" in str(ks.check(missed)) and "force ratio falls" in str(ks.check(missed))
    rocker = measure(design.task, four_bar(60, 40, 30, 45), ())
    assert "cannot turn fully" in " ".join(rocker.remarks) and np.isfinite(list(rocker.error.values())).all()


@pytest.mark.parametrize("closed", [True, False])
def test_learned_starts_find_a_coupler_curve_again(closed):
    points = drive(BEAN, np.linspace(0, 340 if closed else 170, 20))[0]
    best = ks.solve(ks.PathTask(rows(points), closed, starts="learned")).designs[0]
    assert np.abs(drive(best.linkage, best.input_angles)[0] - points).max() < 0.2
    with pytest.raises(ks.TaskError, match="atlas, learned"):
        ks.PathTask(rows(points), starts="gan")
