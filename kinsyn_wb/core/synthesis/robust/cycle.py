"""The synthesis cycle: try the likeliest corners, exclude what fails, and end with an independent random check."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...contact.designs import RobustDesign
from ...contact.failure_tests import Mode, Trials
from ...contact.model import Range
from ...errors import TaskError
from ...progress import Watch
from ...results import Result
from ...tasks.robust import RobustTask
from ...validation import listed
from .candidates import candidate_corners
from .critical import Boundary, first_failure
from .revision import FACTORS, Box, revised

MOST_CYCLES = 25
EXCLUDED = 20  # failures that are bisected in one cycle
WANDER = 3.0  # how far values are expected to get from the first nominal ones, in their tolerances
TIMING = 0.02


class _StoppedError(Exception):
    pass


def solve_robust(task: RobustTask, watch: Watch) -> Result[RobustDesign]:
    """One revision of the ranges, or none if no ranges work."""
    run, unit = task.simulate(), task.parts[task.driver].unit
    if run.jam is not None:
        raise TaskError(
            f"The nominal design already jams with {task.driver} at {run.jam:.4g}{unit}"
            f"{': ' * bool(run.blocked)}{run.blocked}. Give the parts more room there."
        )
    if not (task.system.lower + task.system.upper).any():
        raise TaskError("No parameter has a tolerance, so nothing can vary. Give lower and upper for at least one.")
    watch.report(0.0, "Building the contact spaces")
    cycle = _Cycle(task, watch)
    try:
        box = cycle.run()
    except _StoppedError:
        return Result(task, (), ("Stopped before the ranges were checked, so nothing is changed.",), cycle.summary)
    summary, samples = cycle.summary, f"{task.samples:,} random points and corners"
    notes = [f"{summary['failures_before']:,} of {samples} of the first ranges fail."]
    notes += [summary["failure"]["text"]] if "failure" in summary else []
    if box is None:
        summary["failures_after"] = summary["failures_before"]
        locked = [name for name, each in task.parameters.items() if each.locked]
        advice = f"Unlock {listed(locked)}, allow" if locked else "Allow"
        notes.append(f"No ranges that work were found, so nothing is changed. {advice} more deviation, or redesign.")
        return Result(task, (), tuple(notes), summary)
    rows = zip(task.parameters.items(), box.nominal, box.lower, box.upper)
    design = RobustDesign({name: Range(a, b, c, first.locked) for (name, first), a, b, c in rows}, task)
    notes.append(f"None of {samples} of the final ranges fails. That is evidence, and not a guarantee.")
    if design.outside:
        notes.append(
            f"The nominal value of {listed(design.outside)} left its first interval. Check what else needs it."
        )
    return Result(task, (design,), tuple(notes), summary)


def trials_for(task: RobustTask) -> Trials:
    """The tests that values have to pass."""
    run = task.simulate()
    timing = TIMING * run.travelled[-1] if task.timing is None else task.timing
    return Trials(task.system, task._pairs, run, task.checks or (), timing, WANDER + (FACTORS[-1] - 1) * task.widen)


class _Cycle:
    def __init__(self, task: RobustTask, watch: Watch) -> None:
        self.task, self.watch, self.trials = task, watch, trials_for(task)
        self.random, self.stage = np.random.default_rng(0), ""
        self.summary: dict[str, Any] = {"samples": task.samples, "cycles": 0, "candidates": 0}

    def run(self) -> Box | None:
        task, system, summary = self.task, self.task.system, self.summary
        box: Box | None = Box(system.nominal, system.lower, system.upper)
        assert box is not None
        self.stage = "Checking the first ranges"
        failing = self._failing(box.samples(self.random, task.samples))
        summary["failures_before"] = len(failing)
        boundary, corners = Boundary(self.trials, self._margins), candidate_corners(self.trials)
        locked = np.array([each.locked for each in task.parameters.values()])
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
            box, checked, failing = (
                revised(system, locked, boundary.normals, boundary.offsets, task.widen),
                False,
                failing[:0],
            )
            if box is None:
                return None
        return None

    def _margins(self, values: np.ndarray, wanted: np.ndarray | None = None) -> np.ndarray:
        found = []
        for some in np.array_split(values, len(values) // 700 + 1):
            self.watch.report(self.watch.done + (1 - self.watch.done) * (0.02 + len(some) / 12_000), self.stage)
            if self.watch.cancelled():
                raise _StoppedError
            found.append(self.trials.margins(some, wanted))
        return np.concatenate(found)

    def _failing(self, values: np.ndarray) -> np.ndarray:
        """Those that fail: first the worst of each way to fail, then the second worst, and so on."""
        margins = self._margins(values) if len(values) else np.zeros((0, 1))
        rows = np.flatnonzero((margins < 0).any(axis=1))
        columns = first_failure(margins[rows])
        order = np.argsort(margins[rows, columns], kind="stable")
        ranks = [(columns[order[:place]] == columns[row]).sum() for place, row in enumerate(order)]
        return values[rows[order[np.argsort(ranks, kind="stable")]]]

    def _described(self, values: np.ndarray) -> dict[str, Any]:
        """A failing set, for the user to look at."""
        task, trials = self.task, self.trials
        column = int(first_failure(trials.margins(values[None]))[0])
        mode, named = trials.modes[column], dict(zip(task.parameters, values.tolist()))
        run, nominal, position = task.simulate(named), task.simulate(), mode.position
        if run.jam is not None:
            mode, position, deed = (
                Mode("jam", (task.driver,)),
                run.jam,
                f"it jams{': ' * bool(run.blocked)}{run.blocked}",
            )
        elif mode.kind == "closed":
            deed = f"{mode.parts[1]} has no room left, so the contact space no longer matches the nominal one"
        elif mode.kind == "loose":
            deed = f"{mode.parts[1]} is no longer held"
        else:
            # A set that strays far from the contacts that the trials know reads as a jam there.
            step = trials.worst_step(values, column) if mode.kind == "deviation" else -1
            apart = {
                name: np.interp(nominal.travelled[step], run.travelled, run.positions[name]) - own[step]
                for name, own in nominal.positions.items()
            }
            part = mode.parts[1] if mode.kind == "deviation" else max(apart, key=lambda name: abs(apart[name]))
            mode, position = Mode("deviation", (task.driver, part)), nominal.positions[task.driver][step]
            deed = f"{part} is {apart[part]:+.3g}{task.parts[part].unit} from its nominal position, which is too far"
        first = mode.parts[0]
        text = f"In one case, with {first} at {position:.4g}{task.parts[first].unit}, {deed}."
        return {
            "kind": mode.kind,
            "parts": list(mode.parts),
            "position": float(position),
            "values": named,
            "text": text,
        }
