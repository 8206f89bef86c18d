"""Random sound six-bars of each kind, and classic shapes that a four-bar traces badly."""

import numpy as np

import kinsyn_wb as ks
from kinsyn_wb.core.judge.size_limits import Proportions
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.synthesis.multiloop.fit import Multiloops
from kinsyn_wb.core.synthesis.multiloop.starts import driven
from kinsyn_wb.core.synthesis.multiloop.task_table import fit_for
from kinsyn_wb.core.synthesis.multiloop.topologies import tables_for

KINDS = ("watt-1", "watt-2", "stephenson-1", "stephenson-2", "stephenson-3")


def rows(points):
    return np.column_stack([points.real, points.imag]).tolist()


def sound_linkage(kind, seed, traces=True):
    """Joints uniform in a square, drawn until the model finds a crank within the default limits.

    Few draws are sound, so the fitter's own kinematics sift them first.
    """
    random = np.random.default_rng(seed)
    choices = tables_for(kind, traces)
    tables = choices[random.integers(len(choices))]
    problem = fit_for(ks.PathTask([[0, 0], [1, 0]], closed=True), tables)
    while True:
        x = np.zeros((3000, problem.width))
        x[:, problem.places_at] = random.uniform(0, 100, (len(x), 2 * tables.joints))
        Multiloops(x).sweep, Multiloops(x).topology = 1, random.integers(len(tables.topologies), size=len(x))
        with np.errstate(all="ignore"):
            x = driven(problem, x, 1.0)[0]
        for row, joints in zip(x, problem.joints(x)):
            linkage = tables.topologies[int(Multiloops(row).topology.item())].linkage(joints)
            if Proportions.of(linkage).ratio <= 10:
                motion = Motion(linkage)
                if motion.turns_fully and motion.period == 360 and motion.worst_transmission(0, 360)[0] >= 30:
                    return linkage


def curve_of(linkage, count=40):
    return rows(Motion(linkage).at(np.arange(count) * 360 / count).joint(linkage.tracer))


def shapes(count=48):
    """Closed outlines with evenly spaced points, about 60 mm across."""
    turn = np.linspace(0, 2 * np.pi, 721)
    outlines = {
        "square": 60 * np.array([0, 1, 1 + 1j, 1j, 0]),
        "D": 30 * np.append(-1j * np.exp(0.5j * turn), -1j),
        "teardrop": 30 * (np.cos(turn) + 1j * np.sin(turn) * np.sin(turn / 2)),
    }
    spaced = {}
    for name, line in outlines.items():
        along = np.append(0, np.cumsum(np.abs(np.diff(line))))
        spaced[name] = rows(np.interp(along[-1] * np.arange(count) / count, along, line))
    return spaced


def waviness(points):
    """The share of a closed curve that is not its first harmonic, which is an ellipse."""
    power = np.abs(np.fft.fft(np.array(points) @ [1, 1j])) ** 2
    return power[2:-1].sum() / power[1:].sum()
