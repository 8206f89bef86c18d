import json

import mechanisms as m
import numpy as np
import pytest
from published import FUNCTIONS

import kinsyn_wb as ks
from kinsyn_wb.core.judge.goals.function import structural_error

LAWS = {"log10(x)": np.log10, "sin(x)": np.sin, "x^2": np.square}
LOG = {"expression": "log10(x)", "range": [1, 2], "input_sweep": 60, "output_sweep": 60}


def solved(task):
    result = ks.solve(task)
    assert not any(m.faults(design, task) for design in result.designs if design.sound)
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False))) == result
    return result


def law(expression, span, sweep, shares):
    values = LAWS[expression](np.interp(np.r_[0, 1, shares], [0, 1], span))
    return np.column_stack([sweep * shares, sweep * (values[2:] - values[0]) / (values[1] - values[0])])


@pytest.mark.parametrize("expression", FUNCTIONS)
def test_freudensteins_generators_are_matched_with_a_level_error(expression):
    span, sweep, allowed = FUNCTIONS[expression]
    limits = {"min_transmission_angle": None, "max_link_ratio": 12}
    best = solved(ks.FunctionTask(None, expression, span, sweep, sweep, limits=limits)).designs[0]
    misses = m.pair_misses(best, law(expression, span, sweep, np.linspace(0, 1, 1441)), True)
    assert misses.max() <= allowed and best.error["max"] == pytest.approx(misses.max())
    x, errors = structural_error(best)
    assert (x[0], x[-1]) == tuple(span) and np.abs(errors) == pytest.approx(misses, abs=1e-9)
    # Chebyshev's alternation: five unknowns leave six peaks of equal height.
    assert np.count_nonzero(np.diff(np.sign(errors[np.abs(errors) > 0.99 * misses.max()]))) == 5


def test_each_method_wins_on_its_own_measure():
    minimax, squares = (
        solved(ks.FunctionTask(**LOG, method=name)).designs[0].error for name in ("minimax", "least-squares")
    )
    assert minimax["max"] < squares["max"] and squares["rms"] < minimax["rms"]


@pytest.mark.parametrize("count, start", [(3, [45, 90]), (3, None), (4, None), (5, None)])
def test_chebyshev_points_are_met_exactly_and_the_error_covers_the_whole_range(count, start):
    best = solved(ks.FunctionTask(**LOG, precision_points=count, start=start)).designs[0]
    shares = 0.5 - 0.5 * np.cos((2 * np.arange(1, count + 1) - 1) * np.pi / (2 * count))
    assert m.pair_misses(best, law("log10(x)", [1, 2], 60, shares) + (start or 0), not start).max() < 1e-7
    assert best.sound and 1e-3 < best.error["max"] < 0.1
    assert best.working_range == pytest.approx((-60 * shares[0], 60 * shares[-1]))


@pytest.mark.parametrize("slider", [False, True])
@pytest.mark.parametrize(
    "count, free", [(2, False), (3, False), (3, True), (4, True), (5, True), (9, False), (9, True)]
)
def test_pairs_of_a_planted_linkage_are_met_exactly(count, free, slider):
    random = np.random.default_rng(count)
    for _ in range(6 if (count, free) in ((3, False), (5, True)) else 1):
        linkage, angles = m.random_targets(random, count, slider)
        pairs = m.pairs(linkage, angles) + free * np.array([33, -71])
        designs = solved(
            ks.FunctionTask(pairs, free_start=free, mechanism="slider-crank" if slider else "four-bar")
        ).designs
        assert designs[0].sound and m.pair_misses(designs[0], pairs, free).max() < 1e-6
        assert count < 3 + 2 * free or any(m.similar(design.linkage, linkage) for design in designs)


def test_an_algebraic_answer_that_cannot_be_driven_has_its_defect_named():
    result = solved(ks.FunctionTask([[250, 260], [300, 280], [340, 320]]))
    (design,) = result.designs
    assert design.error["max"] < 1e-9 and "circuit" in design.defects and "free_start" in result.notes[0]
    assert m.pair_misses(design, result.task.pairs, False).max() > 1
    assert solved(ks.FunctionTask(result.task.pairs, free_start=True)).designs[0].sound


def test_equal_angles_get_a_parallelogram():
    best = solved(ks.FunctionTask([[40, 40], [70, 70], [120, 120]])).designs[0]
    assert best.sound and best.kind == "change-point" and best.error["max"] < 1e-6


def test_inputs_that_wrap_past_a_turn_are_read_as_rising():
    linkage = m.four_bar(60, 20, 55, 45, start=300)
    assert m.similar(solved(ks.FunctionTask(m.pairs(linkage, [0, 50, 100]) % 360)).designs[0].linkage, linkage)


def test_limits_set_the_size_and_place():
    assert abs(solved(ks.FunctionTask(**LOG)).designs[0].linkage.point("D")) == pytest.approx(100)
    assert solved(ks.FunctionTask(**LOG, limits={"link_length": [10, 30]})).designs
    assert solved(ks.FunctionTask(**LOG, limits={"fixed_pivots": [[5, 5], [5, 45]], "link_length": [20, 90]})).designs
    assert solved(
        ks.FunctionTask(**LOG, mechanism="slider-crank", limits={"fixed_pivots": [[5, 5]], "crank": True})
    ).designs


def test_many_noisy_pairs_are_fitted_to_their_noise():
    pairs = m.pairs(m.four_bar(60, 20, 55, 45), np.linspace(0, 200, 400))
    pairs[:, 1] += np.random.default_rng(0).uniform(-0.1, 0.1, 400)
    assert solved(ks.FunctionTask(pairs)).designs[0].error["max"] <= 0.1


@pytest.mark.parametrize(
    "fields, cause",
    [
        ({}, "pairs or an expression"),
        ({"pairs": [[0, 0], [10, 5], [10, 7]]}, "Pairs 2 and 3"),
        ({"pairs": [[0, 0], [30, 5], [10, 7]]}, "turns back at pair 3"),
        ({"pairs": [[0, 5], [30, 5]]}, "same output"),
        ({"pairs": [[0, 0], [30, 5]], "range": [0, 1]}, "range belongs"),
        ({"expression": "x"}, "needs the field 'range'"),
        ({**LOG, "range": [0, 1]}, "not finite at x = 0, because of the 'log10' at character 1"),
        ({**LOG, "expression": "3"}, "same value"),
        ({**LOG, "input_sweep": 0}, "input_sweep"),
        ({**LOG, "free_start": False}, "needs start"),
        ({**LOG, "precision_points": 2.5}, "whole number"),
        ({"type": "quick-return", "swing": 30, "stroke": 5}, "not both"),
        ({"type": "quick-return", "swing": 190}, "less than 180"),
        ({"type": "quick-return", "swing": 30, "time_ratio": 0.5}, "1 or more"),
    ],
)
def test_bad_input_names_its_cause(fields, cause):
    with pytest.raises(ks.TaskError, match=cause):
        ks.solve({"type": "function", **fields})


def measured_return(linkage):
    outputs = m.pairs(linkage, np.arange(0, 360, 0.005))[:, 1]
    share = np.mean(np.diff(outputs) > 0)
    return np.ptp(outputs), max(share, 1 - share) / min(share, 1 - share)


@pytest.mark.parametrize("ratio", [1, 1.1, 1.3])
@pytest.mark.parametrize("travel", [{"swing": 45}, {"stroke": 80}])
def test_a_quick_return_has_its_travel_and_time_ratio(ratio, travel):
    designs = solved(ks.QuickReturnTask(ratio, **travel)).designs
    assert designs
    for design in designs:
        assert measured_return(design.linkage) == pytest.approx((*travel.values(), ratio), abs=1e-3)
        assert design.error["time_ratio"] < 1e-6


def test_no_random_crank_rocker_beats_the_quick_return_designed_for_its_motion():
    random = np.random.default_rng(1)
    linkages = (m.random_linkage(random, 360) for _ in range(40))
    for linkage in [each for each in linkages if min(m.lengths_of(each)[0]) == m.lengths_of(each)[0][0]][:12]:
        swing, ratio = measured_return(linkage)
        best = ks.solve(ks.QuickReturnTask(ratio, swing)).designs[0]
        assert best.transmission_angle >= m.drive(linkage, np.arange(360))[1].min() - 0.05


def test_a_time_ratio_too_high_names_the_limit_and_the_best_angle():
    result = ks.solve(ks.QuickReturnTask(2, swing=60))
    assert not result.designs and "min_transmission_angle" in result.notes[0] and "19.5°" in result.notes[0]


@pytest.mark.parametrize("halves", [(0, 180), (180, 0), (180, 180)])
def test_a_fixed_start_that_only_suits_a_reversed_link_is_fitted(halves):
    pairs = m.pairs(m.four_bar(100, 20, 90, 70, 40), np.linspace(0, 120, 7)) + halves
    result = solved(ks.FunctionTask(pairs, free_start=False))
    assert m.pair_misses(result.designs[0], pairs, False).max() < 1e-6
    assert any("opposite" in note for note in result.notes)


def test_no_design_is_listed_that_is_useless_beside_the_best():
    task = ks.FunctionTask(expression="tan(x)", range=[0, 0.8], input_sweep=-90, output_sweep=150, start=[78, 175])
    assert max(design.error["max"] for design in solved(task).designs) < 0.15 * 150
