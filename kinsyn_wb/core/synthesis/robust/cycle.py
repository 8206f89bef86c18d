"""The solver of a robust task: the cycle of robust parameter synthesis.

Each cycle tests the corners of the ranges that are likeliest to fail, adds a bounding plane for each failure, and
revises the ranges to lie behind all the planes. When no corner fails, fresh random values are tested as an independent
check. The ranges are accepted if none of those fails, and otherwise the cycle goes on.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...arrays import BoolArray, RealArray
from ...contact.designs import RobustDesign
from ...contact.failure_tests import BATCH, FailureMode, FailureTests
from ...contact.model import Range
from ...errors import TaskError
from ...progress import Progress
from ...results import Result
from ...tasks.robust import RobustTask
from ...validation import listed
from .candidates import candidate_corners
from .critical import FailureBoundary, first_failure
from .revision import FACTORS, RangeBox, revised

MOST_CYCLES = 25  # a few are usual, so after this many the task is given up
EXCLUDED = 20  # failures that get a plane in one cycle: more make each cycle slower, and the cycles fewer
EXCURSION = 3.0  # how far values are expected to get from the first nominal ones, in their tolerances
TIMING = 0.02  # of the driver's travel: how much earlier or later a spring may drop its part, unless the task says


class _StoppedError(Exception):
    """The user pressed Stop, deep inside a cycle."""


def solve_robust(task: RobustTask, progress: Progress) -> Result[RobustDesign]:
    """Return one revision of the ranges, or none if no ranges work. Raise TaskError if the nominal design jams."""
    run, unit = task.simulate(), task.parts[task.driver].unit
    if run.jam is not None:
        place = f"with {task.driver} at {run.jam:.4g}{unit}{run.cause}"
        raise TaskError(f"The nominal design already jams {place}. Give the parts more room there.")
    if not (task.system.lower + task.system.upper).any():
        raise TaskError("No parameter has a tolerance, so nothing can vary. Give lower and upper for at least one.")
    progress.report(0.0, "Building the contact spaces")
    cycle = _Cycle(task, progress)
    try:
        box = cycle.run()
    except _StoppedError:
        return Result(task, (), ("Stopped before the ranges were checked, so nothing is changed.",), cycle.summary)
    summary, samples = cycle.summary, f"{task.samples:,} random points and corners"
    notes = [f"{summary['failures_before']:,} of {samples} of the first ranges fail."]
    notes += [summary["failure"]["text"]] if "failure" in summary else []
    if box is None:
        summary["failures_after"] = summary["failures_before"]
        locked = [name for name, parameter in task.parameters.items() if parameter.locked]
        advice = f"Unlock {listed(locked)}, allow" if locked else "Allow"
        notes.append(f"No ranges that work were found, so nothing is changed. {advice} more deviation, or redesign.")
        return Result(task, (), tuple(notes), summary)
    rows = zip(task.parameters.items(), box.nominal, box.lower, box.upper)
    design = RobustDesign({name: Range(a, b, c, first.locked) for (name, first), a, b, c in rows}, task)
    notes.append(f"None of {samples} of the final ranges fails. That is evidence, and not a guarantee.")
    if design.outside:
        names = listed(design.outside)
        notes.append(f"The nominal value of {names} left its first interval. Check what else needs it.")
    return Result(task, (design,), tuple(notes), summary)


def failure_tests_for(task: RobustTask) -> FailureTests:
    """Return the tests that a task's parameter values have to pass."""
    run = task.simulate()
    timing = TIMING * run.travelled[-1] if task.timing is None else task.timing
    excursion = EXCURSION + FACTORS[-1] - 1 if task.widen else EXCURSION
    return FailureTests(task.system, task._pairs, run, task.checks or (), timing, excursion)


class _Cycle:
    """One run of the synthesis, with its progress and the counts for the result's `summary`."""

    def __init__(self, task: RobustTask, progress: Progress) -> None:
        self.task, self.progress, self.tests = task, progress, failure_tests_for(task)
        self.random, self.stage = np.random.default_rng(0), ""
        self.summary: dict[str, Any] = {"samples": task.samples, "cycles": 0, "candidates": 0}

    def run(self) -> RangeBox | None:
        """Return ranges that pass the random check, or None if none are found."""
        task, system, summary = self.task, self.task.system, self.summary
        box = RangeBox(system.nominal, system.lower, system.upper)
        self.stage = "Checking the first ranges"
        failing = self._failing(box.samples(self.random, task.samples))
        summary["failures_before"] = len(failing)
        boundary, corners = FailureBoundary(self.tests, self._margins), candidate_corners(self.tests)
        locked = np.array([parameter.locked for parameter in task.parameters.values()])
        checked = not len(failing)
        for number in range(1, MOST_CYCLES + 1):
            summary["cycles"], self.stage = number, f"Cycle {number}: trying candidates"
            # Where contacts pull a shared parameter opposite ways, the slopes of the margins settle which wins.
            tried = np.unique(np.vstack([corners, -np.sign(boundary.likely), np.sign(boundary.normals)]) + 0.0, axis=0)
            summary["candidates"] += len(tried)
            failing = np.vstack([self._failing(box.at(tried)), failing[:3]])
            if len(failing) and number == 1:
                summary["failure"] = self._described(failing[0])
            if not len(failing) and not (task.widen and number == 1):
                self.stage = f"Cycle {number}: checking at random"
                failing = failing if checked else self._failing(box.samples(self.random, task.samples))
                if not len(failing):
                    summary["failures_after"] = 0
                    return box
            self.stage = f"Cycle {number}: revising"
            if len(failing):
                boundary.exclude(failing[:EXCLUDED])
            revision = revised(system, locked, boundary.normals, boundary.offsets, task.widen)
            if revision is None:
                return None
            box, checked, failing = revision, False, failing[:0]
        return None

    def _margins(self, values: RealArray, wanted: BoolArray | None = None) -> RealArray:
        """Return the margins of the tests, reporting progress and heeding Stop between batches."""
        found = []
        for some in np.array_split(values, len(values) // BATCH + 1):
            done = self.progress.done  # the count of batches is not known, so each takes a share of what is left
            self.progress.report(done + (1 - done) * (0.02 + len(some) / 12_000), self.stage)
            if self.progress.cancelled():
                raise _StoppedError
            found.append(self.tests.margins(some, wanted))
        return np.concatenate(found)

    def _failing(self, values: RealArray) -> RealArray:
        """Return the rows of `values` that fail: the worst of each failure mode, then the second worst, and so on."""
        margins = self._margins(values) if len(values) else np.zeros((0, 1))
        rows = np.flatnonzero((margins < 0).any(axis=1))
        columns = first_failure(margins[rows])
        order = np.argsort(margins[rows, columns], kind="stable")
        ranks = [(columns[order[:place]] == columns[row]).sum() for place, row in enumerate(order)]
        return values[rows[order[np.argsort(ranks, kind="stable")]]]

    def _described(self, values: RealArray) -> dict[str, Any]:
        """Simulate one failing set of values in full, and return an account of its failure for the user."""
        task, tests = self.task, self.tests
        column = int(first_failure(tests.margins(values[None]))[0])
        mode, named = tests.modes[column], dict(zip(task.parameters, values.tolist()))
        run, nominal, position = task.simulate(named), task.simulate(), mode.position
        if run.jam is not None:
            mode, position, effect = FailureMode("jam", (task.driver,)), run.jam, f"it jams{run.cause}"
        elif mode.kind == "closed":
            effect = f"{mode.parts[1]} has no room left, so the contact space no longer matches the nominal one"
        elif mode.kind == "loose":
            effect = f"{mode.parts[1]} is no longer held"
        else:
            # A set that strays far from the contacts that the tests know reads as a jam there.
            step = tests.worst_step(values, column) if mode.kind == "deviation" else -1
            apart = {
                name: np.interp(nominal.travelled[step], run.travelled, run.positions[name]) - own[step]
                for name, own in nominal.positions.items()
            }
            part = mode.parts[1] if mode.kind == "deviation" else max(apart, key=lambda name: abs(apart[name]))
            mode, position = FailureMode("deviation", (task.driver, part)), nominal.positions[task.driver][step]
            effect = f"{part} is {apart[part]:+.3g}{task.parts[part].unit} from its nominal position, which is too far"
        first = mode.parts[0]
        text = f"In one case, with {first} at {position:.4g}{task.parts[first].unit}, {effect}."
        where = {"kind": mode.kind, "parts": list(mode.parts), "position": float(position)}
        return {**where, "values": named, "text": text}
