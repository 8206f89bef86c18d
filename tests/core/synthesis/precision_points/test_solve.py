import json

import mechanisms as m
import numpy as np
import pytest
from published import FIVE_POINTS, NINE_POINTS
from scipy.spatial import cKDTree

import kinsyn_wb as ks
from kinsyn_wb.core.solve import refit
from kinsyn_wb.core.synthesis.fourbar.burmester import BodyPositions
from kinsyn_wb.core.synthesis.precision_points.solve import starts


def exact_ones(result):
    """The exact designs, each checked against its points by trigonometry, in whichever assembly meets them."""
    designs = [design for design in result.designs if "Approximate." not in design.remarks]
    size = np.ptp(result.task.points, axis=0).max()
    for design in designs:
        assert m.nearest_assembly_misses(design, result.task).max() < 1e-8 * size
    for design in result.designs:
        if design.sound:
            assert not m.faults(design, result.task)
            assert m.path_misses(design, result.task).max() == pytest.approx(design.error["max"], abs=1e-8 * size)
        else:
            assert len(design.remarks) == len(design.defects)
    soundness = [design.sound for design in result.designs]
    assert soundness == sorted(soundness, reverse=True)
    json.dumps(result.to_dict(), allow_nan=False)
    return designs


def test_the_shipped_starts_are_1442_distinct_true_roots():
    """In the equations of Wampler, Morgan and Sommese, and told apart by the foci of their curves."""
    (d, d_), roots = starts("nine")
    x, y, x_, y_ = roots[:4]
    a, b, a_, b_ = roots[:4] - roots[4:8]
    g = roots[8:]
    g_, d, d_ = -g / (1 + g), d[:, None], d_[:, None]
    for p, p_, q, q_ in ((a, a_, x, x_), (b, b_, y, y_)):
        terms = np.array([(p_ - d_) * q * g, (p - d) * q_ * g_, (p_ - q_) * d, (p - q) * d_, -d * d_ + 0 * g])
        assert (np.abs(terms.sum(axis=0)) < 1e-10 * np.abs(terms).sum(axis=0)).all()
    sums = np.log(a * b * (b * x - a * y) / (x - y))
    assert roots.shape == (16, 1442) and not cKDTree(m.rows(sums)).query_pairs(1e-6)


def test_problem_1_has_its_21_triples_whatever_its_place_size_and_order():
    real, points = NINE_POINTS["problem-1"]
    result = ks.solve(ks.NinePointTask(points))
    assert result.summary == {"roots": 1442, "real": real, "complete": True}
    designs = exact_ones(result)
    assert len(designs) == 6 * real
    assert not any(design.sound for design in designs) and result.designs[0].remarks == ("Approximate.",)
    factor, shift = 600 + 800j, 5e3
    moved = (np.array(points) @ [1, 1j] * factor + shift)[[3, 8, 0, 5, 1, 7, 2, 6, 4]]
    others = [
        (each.linkage.point("A") - shift) / factor for each in exact_ones(ks.solve(ks.NinePointTask(m.rows(moved))))
    ]
    pivots = np.array([design.linkage.point("A") for design in designs])
    assert len(others) == len(pivots) and np.abs(pivots[:, None] - others).min(axis=1).max() < 1e-6


def test_the_oval_has_45_triples_and_none_that_can_be_driven():
    real, points = NINE_POINTS["problem-2-oval"]
    result = ks.solve({"type": "nine-point", "points": points})
    assert result.summary == {"roots": 1442, "real": real, "complete": True}
    designs = exact_ones(result)
    assert designs and all(set(design.defects) - {"limit"} for design in designs)


def test_a_planted_four_bar_is_found_sound_and_follows_a_moved_point():
    linkage = m.four_bar(60, 20, 55, 45)
    points = m.drive(linkage, [0, 30, 75, 110, 160, 200, 235, 280, 320])[0]
    (found,) = [
        design
        for design in exact_ones(ks.solve(ks.NinePointTask(m.rows(points))))
        if m.similar(design.linkage, linkage)
    ]
    points[4] += 0.01
    followed = refit(ks.NinePointTask(m.rows(points)), found)
    assert found.sound and followed.sound and followed.error["max"] < 1e-6 and followed.task.type == "nine-point"


def test_five_points_on_a_line_get_an_honest_account():
    points = np.r_[0, 1, 2.2, 3, 4.5, 1j + (1 + 0.4j) * np.array([4, 2.5, 1.2, 0.1])]
    result = ks.solve(ks.NinePointTask(m.rows(points)))
    assert not result.summary["complete"] and 1000 < result.summary["roots"] < 1442 and exact_ones(result)
    assert "may be incomplete" in result.notes[0] and "points 1, 2, 3, 4 and 5 lie on one line" in result.notes[0]


@pytest.mark.parametrize(
    "points, shape", [(np.arange(9) * (1 + 0.3j), "line"), (np.exp(0.5j * np.arange(9)), "circle")]
)
def test_nine_points_on_a_line_or_circle_are_explained_and_fitted(points, shape):
    result = ks.solve(ks.NinePointTask(m.rows(points)))
    assert f"one {shape}" in result.notes[0] and not result.summary["complete"]
    assert result.designs[0].sound and result.designs[0].error["max"] < 1e-3


def test_a_stopped_search_never_claims_to_be_complete():
    asked = []
    result = ks.solve(ks.NinePointTask(NINE_POINTS["problem-1"][1]), cancel=lambda: asked.append(1) or len(asked) > 25)
    assert "Stopped" in result.notes[0] and not result.summary["complete"] and 0 < result.summary["roots"] < 1442


@pytest.mark.parametrize(
    "points, cause",
    [([[k, k * k] for k in range(8)], "8 points"), ([[k % 7, (k % 7) ** 2] for k in range(9)], "Points 1 and 8")],
)
def test_a_wrong_count_or_a_repeated_point_is_named(points, cause):
    with pytest.raises(ks.TaskError, match=cause):
        ks.NinePointTask(points)


def test_five_points_with_both_pivots_have_their_published_roots():
    result = ks.solve(ks.PathTask(FIVE_POINTS, limits={"fixed_pivots": [[0, 0], [1, 0]]}))
    assert result.summary == {"roots": 33, "real": 15, "complete": False}
    assert [abs(each.linkage.point("A")) + abs(each.linkage.point("D") - 1) < 1e-9 for each in exact_ones(result)] == [
        True
    ] * 15


def test_five_general_points_with_both_pivots_have_36_roots():
    linkage, angles = m.random_targets(np.random.default_rng(1), 5)
    limits = {"fixed_pivots": [linkage.joints["A"], linkage.joints["D"]]}
    result = ks.solve(ks.PathTask(m.rows(m.drive(linkage, angles)[0]), limits=limits))
    assert result.summary["roots"] == 36 and result.summary["complete"]
    assert any(design.sound and m.similar(design.linkage, linkage) for design in exact_ones(result))


@pytest.mark.parametrize("seed", range(3))
def test_five_timed_points_have_the_solutions_that_two_burmester_problems_give(seed):
    linkage, angles = m.random_targets(np.random.default_rng(seed), 5)
    points = m.drive(linkage, angles)[0]
    result = ks.solve(ks.PathTask(m.rows(points), input_angles=angles))
    points, turns, count = (points - points[0]) / np.ptp(points.real), np.exp(1j * np.radians(angles)), 0
    # A body at the points that turns with the input has the input's dyads; each gives the coupler's poses.
    for dyad in BodyPositions(points, turns).crossings():
        arms = points - dyad.fixed + dyad.moving * turns
        count += len(BodyPositions(points, arms / arms[0]).crossings()) - 1
    assert result.summary == {"roots": 12, "real": count, "complete": True}
    assert any(design.sound and m.similar(design.linkage, linkage) for design in exact_ones(result))
