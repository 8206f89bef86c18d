"""Judging a linkage whose dimensions were set by hand.

The judge wants the input angle at which each target is met, which a solver would supply. Here it is found by
matching the points or poses, in their order, to the motion. Taking each one's nearest place instead would
mix up the two ways through a crossing, and report an order defect that is not there.
"""

from __future__ import annotations

from typing import Sequence

import numpy as np

from ..arrays import IntArray, RealArray
from ..errors import TaskError
from ..linkage.model import Linkage
from ..linkage.motion import Motion
from ..numerics.polylines import even_selection
from ..results import Design
from ..tasks import LinkageTask, Task
from .goals.path_and_motion import PointGoal
from .planar import Judge

_SAMPLES = 720  # input angles in a period that a target may be matched to: every half degree
# The other direction of the input, or the earlier angles, win only under this share of the error. Otherwise the answer
# would flip to and fro while a dimension is dragged.
_CLEARLY_BETTER = 0.5
_MOST_MATCHED = 400  # the points between these are placed by interpolation, and then polished like the rest


def measure(task: Task, linkage: Linkage, earlier: Sequence[float]) -> Design:
    """Return the design for `linkage` as it stands. `earlier` are the input angles that it had before the change."""
    if not isinstance(task, LinkageTask):
        raise TaskError(f"A linkage cannot be measured against a {task.type} task.")
    judge = Judge(task)
    if not isinstance(judge.goal, PointGoal) or linkage.tracer is None:
        # A function prescribes its own angles, and a quick return is measured over the whole turn.
        return judge(linkage, earlier or np.linspace(0, 180, len(judge.goal.weights)))
    motion = Motion(linkage)
    usual = -1 if earlier and earlier[-1] < 0 else 1
    (cost, angles), (other_cost, others) = (_match(motion, judge.goal, direction) for direction in (usual, -usual))
    design = judge(linkage, others if other_cost < _CLEARLY_BETTER * cost else angles)
    if task.has_precision_positions and len(earlier) == len(judge.goal.points):
        # Targets that were met out of order, or in another assembly, still are after a small change.
        before = judge(linkage, earlier)
        key = "weighted_rms" if "weighted_rms" in design.error else "rms"
        if before.defects and before.error[key] < _CLEARLY_BETTER * design.error[key]:
            return before
    return design


def _match(motion: Motion, goal: PointGoal, direction: int) -> tuple[float, RealArray]:
    """Return the least sum of squared misses and its input angles, when the input turns in one `direction`, ±1."""
    targets = np.arange(len(goal.points))

    def misses(turns: RealArray, rows: IntArray = targets) -> RealArray:
        return np.nan_to_num(goal.squared_misses(motion, motion.at(direction * turns), rows), nan=np.inf)

    if motion.turns_fully:
        turns = motion.period * np.linspace(-0.5, 1.5, 2 * _SAMPLES + 1)
    else:
        turns = np.sort(direction * motion.sweep(2 * _SAMPLES + 1))
    rows = even_selection(len(targets), _MOST_MATCHED)
    costs = misses(turns, rows[:, None])
    if motion.turns_fully:
        costs[0, _SAMPLES:] = np.inf  # start within half a period of the first position
    # Dynamic programming: the least cost of the targets so far, if this one is met at each angle.
    for row in range(1, len(rows)):
        costs[row] += np.minimum.accumulate(costs[row - 1])
    chosen = [int(costs[-1].argmin())]
    for before in costs[-2::-1]:
        chosen.append(int(before[: chosen[-1] + 1].argmin()))
    found = np.interp(targets, rows, turns[chosen[::-1]])

    # Close in on each target's best angle, between the samples. Twelve rounds narrow the reach half a million times.
    reach = 2 * np.diff(turns).max()
    for _ in range(12):
        tries = found + reach * np.array([0, -1, -0.5, 0.5, 1])[:, None]
        found = tries[misses(tries).argmin(axis=0), targets]
        reach /= 3
    found = np.maximum.accumulate(found)
    if motion.turns_fully:
        found = np.minimum(found, found[0] + motion.period * (1 - 1e-12))
    return float(misses(found).sum()), direction * found
