"""Each example has the property that it is known for, and is the same linkage when it is drawn and read again."""

import json
from pathlib import Path

import numpy as np
import pytest

from kinsyn_wb import Linkage
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.sketch.default_marks import guess_marks
from kinsyn_wb.core.sketch.diagnosis import diagnose
from kinsyn_wb.core.sketch.joints_and_bars import find_joints
from kinsyn_wb.core.sketch.to_lines import lines_of

FOLDER = Path(__file__).parents[3] / "resources" / "examples" / "linkages"
NAMES = [entry["name"] for entry in json.loads((FOLDER / "index.json").read_text(encoding="utf-8"))]


def motion_of(name):
    return Motion(Linkage.from_dict(json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))))


def path_of(name, angles=None):
    motion = motion_of(name)
    return motion.at(motion.sweep(1441) if angles is None else angles).joint(motion.linkage.tracer)


def test_the_index_lists_every_linkage():
    assert sorted([*NAMES, "index"]) == sorted(path.stem for path in FOLDER.glob("*.json"))


def test_jansens_foot_is_on_flat_ground_for_half_of_the_turn():
    foot = path_of("jansen")
    down = foot[foot.imag < foot.imag.min() + 0.03 * np.ptp(foot.real)]
    assert len(down) > 0.45 * len(foot) and np.ptp(down.real) > 0.85 * np.ptp(foot.real)
    assert np.ptp(foot.imag) > 0.3 * np.ptp(foot.real)


def test_klanns_foot_strides_in_half_a_turn_and_steps_high():
    assert path_of("klann", [0, 180]) == pytest.approx([0, 100], abs=0.3)
    assert path_of("klann").imag.max() > 40


def test_hoekens_line_is_straight_and_evenly_paced():
    line = path_of("hoeken", np.linspace(0, 180, 181))
    steps = np.abs(np.diff(line[30:151]))
    assert np.ptp(line.real) == pytest.approx(100) and np.ptp(line.imag) < 0.25
    assert steps.std() < 0.02 * steps.mean()


def test_chebyshevs_and_watts_lines_are_nearly_straight():
    level, upright = path_of("chebyshev"), path_of("watt")
    level, upright = level[level.real >= 0], upright[abs(upright.imag) <= 20]
    assert np.ptp(level.real) > 79 and np.ptp(level.imag) < 0.2
    assert np.ptp(upright.imag) > 39 and np.ptp(upright.real) < 0.1


def test_peaucelliers_line_is_exactly_where_inversion_puts_it():
    line = path_of("peaucellier")[1:-1]
    assert np.ptp(line.imag) > 160 and line.real == pytest.approx((100**2 - 50**2) / 60, abs=1e-7)


def test_the_slotted_lever_returns_in_half_the_time():
    steps = np.diff(path_of("slotted-lever").real)
    assert (steps < 0).sum() / (steps > 0).sum() == pytest.approx(2, abs=0.01)


def test_the_six_bar_has_no_dyad_and_turns_fully():
    motion = motion_of("stephenson-triad")
    assert [len(step.links) for step in motion.plan.steps] == [4]
    assert motion.turns_fully and motion.transmission_angle(np.arange(360)).min() > 45


@pytest.mark.parametrize("name", NAMES)
def test_ground_and_sliders_are_guessed_from_the_bare_lines(name):
    motion = motion_of(name)
    linkage = motion.linkage
    figure = find_joints(lines_of(linkage)[0], [linkage.point(linkage.tracer)])
    crank = figure.line([linkage.joints[joint] for joint in linkage.links["crank"]], "input")
    read = diagnose(figure, guess_marks(figure, {"input": crank})).linkage()
    assert len(read.links) == len(linkage.links)
    angles = motion.sweep(12)[1:-1]
    moved, wanted = Motion(read).at(angles), motion.at(angles)
    for joint in linkage.joints:
        assert moved.joint(figure.joint_at(linkage.point(joint))) == pytest.approx(wanted.joint(joint), abs=1e-6)
    if linkage.tracer == "P":
        assert read.point(read.tracer) == linkage.point("P")
