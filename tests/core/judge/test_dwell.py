"""The judge's figures for a dwell, against a simulator of the tests' own."""

from dataclasses import replace

import numpy as np
import pytest
from constrained import drive, dwelling

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.core.judge.remeasure import measure
from kinsyn_wb.core.linkage.motion import Motion

TASK = ks.DwellTask(90, 0.5, 30)


def band_and_swing(design):
    pins = drive(design.linkage, np.sign(design.input_angles[-1]) * np.arange(0, 360, 2))
    turns = np.angle((pins["G"] - pins["C"]) / (pins["G"] - pins["C"])[0], deg=True)
    return np.ptp(turns[:46]), np.ptp(turns)


def test_the_band_and_the_swing_are_those_of_the_moving_linkage():
    design = Judge(TASK)(dwelling(), (0, 90))
    band, swing = band_and_swing(design)
    assert design.sound and design.input_angles == (0, -90) and design.working_range == (0, -360)
    assert (design.error["max"], design.error["swing"]) == pytest.approx((band, abs(swing - 30)), abs=0.005)
    assert "moves" in measure(replace(TASK, dwell=200), design.linkage, ()).remarks[0]
    assert "misses 35°" in measure(replace(TASK, swing=35), design.linkage, ()).remarks[0]
    midway = Motion(design.linkage).at(120.0).linkage()
    assert "short of the end" in measure(ks.DwellTask(1, 2, 30), midway, ()).remarks[0]
    with pytest.raises(ks.TaskError, match="not pinned to the ground"):
        measure(TASK, replace(design.linkage, output="link6"), ())


def test_improving_spends_the_tolerance_on_the_transmission_angle():
    design = Judge(TASK)(dwelling(), (0, 90))
    (better,) = ks.improve(design, max_error=5).designs
    band, swing = band_and_swing(better)
    assert better.transmission_angle > design.transmission_angle + 5 and band <= 0.5 and abs(swing - 30) < 0.31


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ((360, 0.5, 30), "dwell is 360°"),
        ((90, 0, 30), "never stands quite still"),
        ((90, 30, 30), "covers the whole swing"),
        ((90, 0.5, -30), "swing is -30°"),
        ((90, "tight", 30), "not a number"),
        ((90, 0.5, 30, "four-bar"), "a single loop"),
    ],
)
def test_bad_dwells_are_refused_with_the_cause(fields, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.DwellTask(*fields)
