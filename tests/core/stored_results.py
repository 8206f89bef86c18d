"""The results that were stored in the first format, and a test of a planar motion against their stored numbers.

Nothing here calls KinSyn. A motion is a function from input angles to the places of the joints: for each name, an
array of x + iy with one entry for each angle.
"""

import json
from pathlib import Path

import numpy as np
import pytest

LINES = (Path(__file__).parents[1] / "saved" / "results.jsonl").read_text().splitlines()
STORED = {data["task"]["type"]: data for data in map(json.loads, LINES)}
PLANAR = [kind for kind, data in STORED.items() if "linkage" in data["designs"][0]]
# In mm or degrees. Errors that were stored as a design's worst were sampled at other angles than these tests use.
ROUNDING, SAMPLING = 1e-6, 1e-3


def turn_of(joints, linkage, link):
    """How far a link has turned from its stored position, in degrees."""
    first, second = linkage["links"][link][:2]
    stored = complex(*linkage["joints"][second]) - complex(*linkage["joints"][first])
    return np.degrees(np.unwrap(np.angle((joints[second] - joints[first]) / stored)))


def assert_closes(linkage, motion):
    """As the input turns from the stored position, the ground stays, links keep their shape and sliders their track."""
    angles = np.linspace(0, 40, 9)
    joints, start = motion(angles), {name: complex(*place) for name, place in linkage["joints"].items()}
    assert turn_of(joints, linkage, linkage["input"]) == pytest.approx(angles, abs=ROUNDING)
    for name, place in start.items():
        fixed = name in linkage["links"]["ground"]
        assert np.abs(joints[name][: None if fixed else 1] - place).max() < ROUNDING, name
    for first, *others in linkage["links"].values():
        for name in others:
            assert np.abs(joints[name] - joints[first]) == pytest.approx(abs(start[name] - start[first]), abs=ROUNDING)
    for slider in linkage["sliders"]:
        shift = (joints[slider["joint"]] - start[slider["joint"]]) / np.exp(1j * np.radians(slider["direction"]))
        assert slider["guide"] == "ground" and np.abs(shift.imag).max() < ROUNDING


def assert_does_its_task(task, design, motion):
    """At the stored input angles, the motion misses the stored targets by the stored errors and no more."""
    linkage, error, angles = design["linkage"], design["error"], np.array(design["input_angles"])
    joints, kind = motion(angles), task["type"]
    if kind in ("path", "nine-point", "motion"):
        targets = np.array(task["poses" if kind == "motion" else "points"])
        misses = np.abs(joints[linkage["tracer"]] - (targets[:, 0] + 1j * targets[:, 1]))
        found = [misses.max(), np.sqrt(np.mean(misses**2))]
        assert found == pytest.approx([error["max"], error["rms"]], abs=ROUNDING)
        if kind == "motion":
            assert turn_of(joints, linkage, "coupler") == pytest.approx(targets[:, 2] - targets[0, 2], abs=ROUNDING)
    elif kind == "function":
        assert task["expression"] == "log10(x)" and task["range"] == [1, 2]
        wanted = task["output_sweep"] * np.log2(1 + angles / task["input_sweep"])
        # The start is free, so the best start puts the errors evenly on both sides of zero.
        misses = turn_of(joints, linkage, linkage["output"]) - wanted
        assert np.ptp(misses) / 2 == pytest.approx(error["max"], abs=SAMPLING)
    elif kind == "quick-return":
        assert abs(joints["C"][1] - joints["C"][0]) == pytest.approx(task["stroke"], abs=ROUNDING)
        assert angles[1] / (360 - angles[1]) == pytest.approx(task["time_ratio"])
    elif kind == "generate":
        assert abs(joints["P"][1] - joints["P"][0]) == pytest.approx(task["stroke"], abs=SAMPLING)
    else:
        assert kind == "dwell"
        resting, whole = (motion(np.linspace(0, last, 181)) for last in (angles[1], 360))
        assert np.ptp(turn_of(resting, linkage, linkage["output"])) == pytest.approx(error["max"], abs=SAMPLING)
        assert np.ptp(turn_of(whole, linkage, linkage["output"])) == pytest.approx(task["swing"], rel=0.01)
