"""The error budget: the three kinds of error at the tracer or the output, side by side.

The structural error is the exact, rigid linkage's miss of its task (`working_range`). The manufacturing error comes
from tolerances and pin clearance, as a worst case, a root sum square and by Monte Carlo (`tolerances`). The elastic
error comes from the links' strain under load (`elastic`).
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .. import validation
from ..arrays import ComplexArray, RealArray
from ..design import text_table
from ..errors import TaskError
from ..linkage.motion import Motion
from ..parts.sizes import PartSizes
from ..progress import Progress
from ..wording import amount, degrees
from .elastic import elastic_error
from .loads import Loads
from .tolerances import LinearErrors, Probe, Sensitivity, Tolerances, monte_carlo
from .working_range import WorkingRange

ANGLES = 361  # input angles in the range: a degree apart for a crank
MOST_SAMPLES = 1_000_000  # a bound on the time that Monte Carlo may take
MARGIN = 0.05  # of the range: kept clear of a limit of the input, where every error is without bound
NEARLY_DEAD = 5.0  # degrees of transmission angle, under which first-order figures are no longer to be trusted
SOURCES_PRINTED = 8
TITLES = {
    "structural": "structural",
    "worst_case": "manufacturing, worst case",
    "rss": "manufacturing, root sum square",
    "monte_carlo": "manufacturing, Monte Carlo",
    "elastic": "elastic",
}


class Peak(NamedTuple):
    """The largest `value` of an error, in `unit`, and the input `angle` at which it falls."""

    value: float
    unit: str
    angle: float


@dataclass(frozen=True, repr=False, eq=False)
class ErrorBudget:
    """The errors `at` a joint or the output, in `unit`.

    `peaks` has the largest of each error that applies, by the names in TITLES. `curves` has all but the structural one
    at each of the input `angles`. `bands` has the part of each manufacturing error that lies across a joint's path.
    `ranking` lists each dimension and pin with the largest error that it causes alone. Of the Monte Carlo `samples`,
    `failed` do not assemble over the whole range.
    """

    at: str
    unit: str
    angles: RealArray
    peaks: Mapping[str, Peak]
    curves: Mapping[str, RealArray]
    bands: Mapping[str, RealArray]
    ranking: tuple[tuple[str, float], ...]
    samples: int
    failed: int
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        rows = [(TITLES[name], amount(*peak[:2]), degrees(peak.angle)) for name, peak in self.peaks.items()]
        lines = [text_table((f"error at {self.at}", "largest", "input"), rows)]
        if self.ranking:
            sources = [(name, amount(effect, self.unit)) for name, effect in self.ranking[:SOURCES_PRINTED]]
            lines += ["", text_table(("source", "effect"), sources)]
        return "\n".join([*lines, *self.notes])


def budget(
    working: WorkingRange,
    probe: Probe,
    tolerances: Tolerances,
    samples: Any,
    loads: Loads,
    part_sizes: PartSizes,
    modulus: float,
    progress: Progress,
) -> ErrorBudget:
    """Work out all three errors. Once `progress` is cancelled, Monte Carlo stops at the samples that it has."""
    count = validation.whole(samples, "samples", 0, MOST_SAMPLES)
    motion, notes = working.motion, []
    angles = np.linspace(*_clear_range(working), ANGLES)
    if (angles[0], angles[-1]) != (working.first, working.last):
        notes.append(f"The input is taken from {degrees(angles[0])} to {degrees(angles[-1])}, short of where it jams.")
    least, where = motion.worst_transmission(angles[0], angles[-1])
    if least < NEARLY_DEAD:
        notes.append(f"Near the dead point at {degrees(where)} only Monte Carlo can be trusted.")
    sensitivity = Sensitivity(motion, angles, probe)
    linear = LinearErrors(sensitivity, tolerances)
    measures = {"worst_case": linear.worst_case, "rss": linear.moments.rms}
    elastic = np.abs(elastic_error(sensitivity, loads, part_sizes, modulus))
    sampled, made, failed = monte_carlo(motion, angles, probe, tolerances, count, progress)
    if made:
        measures["monte_carlo"] = sampled.rms
    if failed:
        notes.append(f"{failed:,} of {made:,} linkages made to these tolerances jam or do not assemble.")
    curves = {name: measure(None) for name, measure in measures.items()}
    bands = dict(curves)
    if probe.output is None:
        across = normals(motion, angles, probe.name)
        bands = {name: measure(across) for name, measure in measures.items()}
    if not elastic.max() < 1e-12 * motion.size:
        curves["elastic"] = elastic
    peaks = {}
    structural = working.structural_curve()
    if structural:
        peaks["structural"] = Peak(structural.largest, structural.unit, structural.angle)
    for name, curve in curves.items():
        worst = np.nan_to_num(curve, nan=math.inf).argmax()
        largest = math.inf if np.isnan(curve[worst]) else float(curve[worst])
        peaks[name] = Peak(largest, probe.unit, float(angles[worst]))
    ranking = tuple(linear.ranking())
    return ErrorBudget(probe.name, probe.unit, angles, peaks, curves, bands, ranking, made, failed, tuple(notes))


def normals(motion: Motion, angles: RealArray, joint: str) -> ComplexArray:
    """Return unit vectors across a joint's path. Where the joint stops, the path runs along its acceleration."""
    rates = motion.rates(angles)
    velocity = rates.velocity(joint)
    along = np.where(np.abs(velocity) > 1e-9 * motion.size, velocity, rates.acceleration(joint))
    return np.asarray(1j * np.exp(1j * np.angle(np.nan_to_num(along))))


def _clear_range(working: WorkingRange) -> tuple[float, float]:
    """Return the part of the working range that is reached, with a margin taken off any end at which it jams."""
    (first, last), motion = working.reached, working.motion
    if abs(last - first) < 1e-2:
        raise TaskError("The linkage cannot move in this range of the input. Check it first, to see where it jams.")
    margin = MARGIN * (last - first)
    first_jams, last_jams = (min(end - motion.lower, motion.upper - end) < 1e-6 for end in (first, last))
    return first + margin if first_jams else first, last - margin if last_jams else last
