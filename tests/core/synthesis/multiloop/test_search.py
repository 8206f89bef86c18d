"""Six-bars and eight-bars: the fitter's own kinematics against the model's, and searches for planted linkages."""

from dataclasses import replace

import numpy as np
import pytest
from six_bars import KINDS, curve_of, rows, shapes, sound_linkage

import kinsyn_wb as ks
from kinsyn_wb.core.judge.goals.function import Output
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.solve import refit
from kinsyn_wb.core.structure.inversions import identify, inversions
from kinsyn_wb.core.synthesis.multiloop import search, starts
from kinsyn_wb.core.synthesis.multiloop.shortlist import GOOD_ANGLES, Shortlist
from kinsyn_wb.core.synthesis.multiloop.task_table import fit_for
from kinsyn_wb.core.synthesis.multiloop.topologies import tables_for
from kinsyn_wb.core.synthesis.optimise import improve
from kinsyn_wb.core.synthesis.optimise.multiloop_fit import MultiloopDimensionFit
from kinsyn_wb.core.synthesis.ranking import distance

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
POSES = [[0, 0, 0], [20, 15, 10], [40, 22, 30], [60, 20, 55], [72, 8, 80], [75, -10, 100]]
LAW = {"expression": "sin(x)", "range": [0, 3], "input_sweep": 120, "output_sweep": 50}
D_SHAPE = shapes(32)["D"]


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    """The benchmark runs the full ones."""
    monkeypatch.setattr(search, "EFFORT", {6: (1, 1, 120), 8: (1, 1, 120)})
    # Most tests read the first design only, so runners-up and handier relatives are not polished.
    monkeypatch.setattr(search, "DESIGNS", 0)
    monkeypatch.setattr(search, "GOOD_ANGLES", ())


def some_candidates(task, tables):
    problem, random = fit_for(task, tables).thinned(16), np.random.default_rng(0)
    x, t = starts.starts_from(problem, starts.random_linkages(problem, random, 1500), random, 3)
    return problem.finer(), x[:2], t[:2]


@pytest.mark.parametrize("tables", [*tables_for("six-bar", True), *tables_for("eight-bar", True)])
def test_the_loop_equations_agree_with_the_model(tables):
    problem, x, t = some_candidates(ks.PathTask(D_SHAPE, closed=True), tables)
    linkage, _ = problem.proposal(x[0], t[0])
    motion, shares, scale = Motion(linkage), np.linspace(0, 1, 13), problem.target.scale
    angles = np.degrees(problem.span(x)[0] * shares)
    tracer = problem.target.centre + scale * problem.places(x, shares)[-1, 0]
    assert tracer == pytest.approx(motion.at(angles).joint("P"), abs=1e-7)
    assert scale * problem.velocity(x, shares)[0] == pytest.approx(motion.rates(angles).velocity("P"), abs=1e-6)
    assert np.degrees(problem._transmission(x, 1)[0].min()) == pytest.approx(
        motion.worst_transmission(0, 360)[0], abs=0.1
    )


@pytest.mark.parametrize("group", [0, 1])
@pytest.mark.parametrize(
    "task", [ks.PathTask(D_SHAPE[:20]), ks.MotionTask(POSES), ks.FunctionTask(**LAW), ks.DwellTask(90, 0.5, 30)]
)
def test_derivatives_match_differences(task, group):
    problem, x, t = some_candidates(task, tables_for("six-bar", task.type in ("path", "motion"))[group])
    by_x = problem.derivatives(x, t)[1]
    for slope, column in zip(by_x, problem.free):
        step = 1e-6 * (np.arange(x.shape[1]) == column)
        change = (problem.residuals(x + step, t) - problem.residuals(x - step, t)) / 2e-6
        assert slope == pytest.approx(change, abs=1e-4 * (1 + np.abs(change).max()))


def test_every_inversion_of_the_atlas_can_be_sized():
    for inversion in (*inversions(6), *inversions(8)):
        for traces in (True, False):
            topologies = [topology for tables in tables_for(inversion.name, traces) for topology in tables.topologies]
            assert topologies and {identify(topology.model) for topology in topologies} == {inversion}


@pytest.mark.parametrize("kind", KINDS)
def test_a_named_inversion_traces_a_curve_of_its_own_kind(kind):
    points = np.array(curve_of(sound_linkage(kind, 5), 24))
    best = ks.solve(ks.PathTask(points, closed=True, mechanism=kind)).designs[0]
    traced = Motion(best.linkage).at(best.input_angles).joint(best.linkage.tracer)
    assert best.sound and identify(best.linkage).name == kind
    assert np.abs(traced - points @ [1, 1j]).max() < 0.01 * np.ptp(points, axis=0).max()


def test_more_links_trace_a_d_better_and_designs_come_early():
    offers = []
    four, six, eight = (
        ks.solve(ks.PathTask(D_SHAPE, closed=True, mechanism=name), found=offers.append).designs
        for name in ("four-bar", "six-bar", "eight-bar")
    )
    assert eight[0].error["rms"] < six[0].error["rms"] < four[0].error["rms"] / 2
    assert [len(designs[0].linkage.links) for designs in (six, eight)] == [6, 8]
    assert len(offers) > 2 and all(design.sound for offer in offers for design in offer)

    wider = ks.PathTask(np.array(D_SHAPE) * [1.03, 1] + 2, closed=True, mechanism="six-bar")
    followed = refit(wider, six[0])
    assert followed.sound and followed.linkage.links == six[0].linkage.links
    assert distance(followed.linkage, six[0].linkage) < 0.3 * six[0].size
    assert followed.error["rms"] < four[0].error["rms"]


def test_stopping_keeps_what_was_found():
    offers = []
    task = ks.PathTask(D_SHAPE, closed=True, mechanism="six-bar")
    result = ks.solve(task, cancel=lambda: bool(offers), found=offers.append)
    assert result.designs == offers[0] and "Stopped" in result.notes[0]


def test_six_poses_are_met_exactly_on_prescribed_pivots():
    planted = sound_linkage("watt-1", 2)
    positions, body = Motion(planted).at(np.linspace(0, 200, 6)), planted.holders("P")[0]
    turns = np.degrees(np.angle(positions.frame(body)[1]))
    pivot = planted.joints[planted.input_pivot]
    task = ks.MotionTask(
        np.c_[rows(positions.joint("P")), turns], mechanism="six-bar", limits={"fixed_pivots": [pivot]}
    )
    best = ks.solve(task).designs[0]
    assert best.sound and best.linkage.joints[best.linkage.input_pivot] == pytest.approx(pivot)
    assert best.error["max"] < 0.01 and best.error["angle_max"] < 0.05


def test_a_law_with_a_fixed_start_is_read_from_the_ground_line():
    pairs = np.array([[10, 50], [40, 55], [70, 70], [100, 72], [130, 80]])
    best = ks.solve(ks.FunctionTask(pairs, mechanism="six-bar")).designs[0]
    linkage, positions = best.linkage, Motion(best.linkage).at(best.input_angles)
    first, second = (linkage.point(joint) for joint in linkage.links["ground"][:2])
    for link, pivot, wanted in ((linkage.input, first, pairs[:, 0]), (linkage.output, second, pairs[:, 1])):
        angles = np.angle((positions.joint(linkage.links[link][1]) - pivot) / (second - first), deg=True)
        assert (angles - wanted + 90) % 180 - 90 == pytest.approx(0, abs=0.3)


def test_a_formula_is_followed_far_better_than_by_a_four_bar():
    four, six = (ks.solve(ks.FunctionTask(**LAW, mechanism=name)).designs[0] for name in ("four-bar", "six-bar"))
    assert six.sound and six.error["max"] < four.error["max"] / 3


def test_a_quarter_turn_of_dwell():
    designs = ks.solve(ks.DwellTask(90, 0.5, 30)).designs
    best = designs[0]
    assert best.transmission_angle > 50 and min(design.error["max"] for design in designs) < 0.05
    output, motion = Output(best.linkage), Motion(best.linkage)
    angles = output.between(output.at(motion.at(np.sign(best.input_angles[-1]) * np.arange(0, 360, 0.5))), output.start)
    assert motion.turns_fully and np.ptp(angles[:181]) < 0.5 and np.ptp(angles) == pytest.approx(30, abs=0.3)


def test_a_design_that_cannot_be_stacked_is_listed_only_if_far_better_and_says_so():
    clear, clashing = (improve.own_design(sound_linkage("stephenson-3", seed)) for seed in (0, 5))
    assert [ks.check(each.linkage).lines[3].status == "fail" for each in (clear, clashing)] == [False, True]

    def listed(*designs):
        shortlist = Shortlist(clear.task)
        shortlist.designs += designs
        return [(each.error["rms"], "cannot be stacked" in "".join(each.remarks)) for each in shortlist.ranked()]

    clear, close, far = (
        replace(one, error={"rms": rms}) for one, rms in ((clear, 1), (clashing, 0.9), (clashing, 0.2))
    )
    assert listed(close, clear) == [(1, False)]
    assert listed(clear, far) == [(0.2, True), (1, False)]
    assert listed(close) == [(0.9, True)]


@pytest.mark.parametrize("traces", [True, False])
def test_a_linkage_with_a_triad_is_improved_where_it_stands(traces, monkeypatch):
    monkeypatch.setattr(improve, "ROUNDS", 1)
    linkage = sound_linkage("stephenson-2", 5)
    if not traces:
        links = {link: tuple(joint for joint in held if joint != "P") for link, held in linkage.links.items()}
        linkage = replace(linkage, joints={pin: linkage.joints[pin] for pin in linkage.pins}, links=links, tracer=None)
    before = improve.own_design(linkage)
    assert MultiloopDimensionFit.of(before, Judge(before.task), 1.0)
    after = ks.improve(before, max_error=1.0).designs[0]
    assert Motion(after.linkage).worst_transmission(0, 360)[0] > before.transmission_angle + 3
    assert after.sound and after.error["max"] <= 1.0 and after.linkage.links == linkage.links
    assert traces or after.linkage.point(linkage.input_pivot) == pytest.approx(linkage.point(linkage.input_pivot))


def test_regions_and_lengths_are_kept():
    limits = {"keep_out": [[[-200, 45], [200, 45], [200, 200], [-200, 200]]], "link_length": [8, 120]}
    task = ks.PathTask(D_SHAPE, closed=True, mechanism="stephenson-1", limits=limits)
    best = ks.solve(task).designs[0]
    positions = Motion(best.linkage).at(np.arange(360))
    assert max(positions.joint(joint).imag.max() for joint in best.linkage.joints) < 45
    assert Judge(task)(best.linkage, best.input_angles).sound


def test_an_inversion_with_idle_links_says_so_and_offers_a_handy_design(monkeypatch):
    monkeypatch.setattr(search, "GOOD_ANGLES", GOOD_ANGLES)
    result = ks.solve(ks.FunctionTask([[0, 0], [30, 20], [60, 45]], free_start=True, mechanism="watt-1"))
    assert max(design.transmission_angle for design in result.designs) >= GOOD_ANGLES[0]
    assert result.designs[0].kind == "Watt I" and "only ride along" in result.notes[-1]


def test_an_unknown_inversion_is_refused():
    with pytest.raises(ks.TaskError, match="eight-bar-1a"):
        ks.PathTask(D_SHAPE, mechanism="eight-bar-17z")
    with pytest.raises(ks.TaskError, match="Did you mean 'watt-1'"):
        ks.PathTask(D_SHAPE, mechanism="watt1")
