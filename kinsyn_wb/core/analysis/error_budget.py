"""The three kinds of error at the tracer or the output, side by side."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .. import validation
from ..errors import TaskError
from ..linkage.motion import Motion
from ..parts.sizes import Stock
from ..progress import Progress
from ..results import text_table
from ..wording import amount, degrees
from .elastic import elastic_error
from .loads import Loads
from .tolerances import Influence, Linear, Probe, Tolerances, monte_carlo
from .working_range import WorkingRange

ANGLES = 361
MOST_SAMPLES = 1_000_000
MARGIN = 0.05  # of the range: kept clear of a limit of the input, where every error is without bound
NEARLY_DEAD = 5.0  # degrees of transmission angle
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
    angles: np.ndarray
    peaks: Mapping[str, Peak]
    curves: Mapping[str, np.ndarray]
    bands: Mapping[str, np.ndarray]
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
    stock: Stock,
    modulus: float,
    watch: Progress,
) -> ErrorBudget:
    """Work out all three. Once `watch` is cancelled, Monte Carlo stops at the samples that it has."""
    count = validation.number(samples, "samples")
    if count != int(count) or not 0 <= count <= MOST_SAMPLES:
        raise TaskError(f"samples is {count:g}. Give a whole number from 0 to {MOST_SAMPLES:,}.")
    motion, notes = working.motion, []
    angles = np.linspace(*_clear_range(working), ANGLES)
    if (angles[0], angles[-1]) != (working.first, working.last):
        notes.append(f"The input is taken from {degrees(angles[0])} to {degrees(angles[-1])}, short of where it jams.")
    least, where = motion.worst_transmission(angles[0], angles[-1])
    if least < NEARLY_DEAD:
        notes.append(f"Near the dead point at {degrees(where)} only Monte Carlo can be trusted.")
    influence = Influence(motion, angles, probe)
    linear = Linear(influence, tolerances)
    measures = {"worst_case": linear.worst_case, "rss": linear.scatter.reach}
    elastic = np.abs(elastic_error(influence, loads, stock, modulus))
    sampled = monte_carlo(motion, angles, probe, tolerances, int(count), watch)
    if sampled.made:
        measures["monte_carlo"] = sampled.scatter.reach
    if sampled.failed:
        notes.append(
            f"{sampled.failed:,} of {sampled.made:,} linkages made to these tolerances jam or do not assemble."
        )
    curves = {name: measure(None) for name, measure in measures.items()}
    bands = dict(curves)
    if probe.output is None:
        across = normals(motion, angles, probe.name)
        bands = {name: measure(across) for name, measure in measures.items()}
    if not elastic.max() < 1e-12 * motion.size:
        curves["elastic"] = elastic
    structural = working.structural()
    peaks = {"structural": Peak(structural.largest, structural.unit, structural.angle)} if structural else {}
    for name, curve in curves.items():
        worst = np.nan_to_num(curve, nan=math.inf).argmax()
        peaks[name] = Peak(
            math.inf if np.isnan(curve[worst]) else float(curve[worst]), probe.unit, float(angles[worst])
        )
    ranking = tuple(linear.ranking())
    return ErrorBudget(
        probe.name, probe.unit, angles, peaks, curves, bands, ranking, sampled.made, sampled.failed, tuple(notes)
    )


def normals(motion: Motion, angles: np.ndarray, joint: str) -> np.ndarray:
    """Unit vectors across a joint's path. Where the joint stops, the path runs along its acceleration."""
    rates = motion.rates(angles)
    velocity = rates.velocity(joint)
    along = np.where(np.abs(velocity) > 1e-9 * motion.size, velocity, rates.acceleration(joint))
    return np.asarray(1j * np.exp(1j * np.angle(np.nan_to_num(along))))


def _clear_range(working: WorkingRange) -> tuple[float, float]:
    (first, last), motion = working.reached, working.motion
    if abs(last - first) < 1e-2:
        raise TaskError("The linkage cannot move in this range of the input. Check it first, to see where it jams.")
    margin = MARGIN * (last - first)
    at_limit = [min(end - motion.lower, motion.upper - end) < 1e-6 for end in (first, last)]
    return first + margin * at_limit[0], last - margin * at_limit[1]
