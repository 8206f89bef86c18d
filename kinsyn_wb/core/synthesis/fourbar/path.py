"""Path generation: four-bars and slider-cranks whose coupler point passes near the given points, in order.

Starts come from an atlas of coupler curves, or from a trained network. `multistart` refines them by least squares, and
the judge simulates what is left. The Roberts cognates of the best designs trace the same curve, so those that are sound
are offered too.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...judge.planar import EXACT, Judge
from ...linkage.fourbar import FourBar, grashof_class, other_drives
from ...linkage.motion import Motion
from ...progress import Progress
from ...results import Design, Result
from ...tasks import PathTask
from ..blocking_limit import STOPPED, verdict
from ..ranking import USELESS, shortlist
from .coupler_curve_atlas import find_starts
from .learned_starts import learned_starts
from .loop_equations import loops_for
from .multistart import DESIGNS, explore, path_ranking
from .path_fit import PathFit, scaled_task


def synthesize_path(task: PathTask, progress: Progress) -> Result:
    """Return the best sound designs for a path, or a note on why there is none."""
    designs = search(task, progress)
    if progress.stopped:
        return Result(task, tuple(designs), (STOPPED,))
    designs, notes = verdict(task, designs, path_ranking(task), progress, search)
    return Result(task, tuple(designs), (*notes, *_notes(task, designs)))


def search(task: PathTask, progress: Progress, thorough: bool = True) -> list[Design]:
    """Return sound designs that are clearly different from each other, the best first."""
    judge, ranking = Judge(task), path_ranking(task)
    problems = list(problems_for(task))
    designs = []
    for index, problem in enumerate(problems):
        progress.report(0.8 * index / len(problems), f"Fitting {problem.loop.name}s")
        learned = task.starts == "learned" and problem.loop.name == "four-bar" and task.input_angles is None
        fits = explore(problem, learned_starts if learned else find_starts, progress, thorough)
        progress.report(0.8 * (index + 0.7) / len(problems), f"Polishing {problem.loop.name}s")
        designs += [judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t)]
    progress.report(0.8, "Checking cognates")
    designs = shortlist((design for design in designs if design.sound), ranking, DESIGNS)
    designs += [cognate for design in designs[:3] for cognate in cognates(design, judge) if cognate.sound]
    designs = shortlist(designs, ranking, DESIGNS)
    worst = max(USELESS * ranking.size, 2 * ranking.error(designs[0])) if designs else math.inf
    return [design for design in designs if ranking.error(design) <= worst]


def problems_for(task: PathTask) -> Iterator[PathFit]:
    """Yield a fit for each type of loop. A closed path that needs no crank is also fitted as open, for a rocker."""
    target, bounds = scaled_task(task)
    for loop in loops_for(task.mechanism, len(bounds.pivots)):
        if task.closed:
            yield PathFit(loop, target, replace(bounds, crank=True))
        if not (task.closed and task.crank):
            yield PathFit(loop, replace(target, closed=False), bounds)


def cognates(design: Design, judge: Judge) -> Iterator[Design]:
    """Yield the other four-bars that trace a design's curve: it and its Roberts cognates, driven from either side.

    Each is judged. One that does not keep the task's timing, or the design's error, is left out.
    """
    four_bar = FourBar.of(design.linkage)
    if four_bar is None:
        return
    positions = Motion(design.linkage).at(design.input_angles)
    for other, copied in other_drives(four_bar):
        if judge.task.crank and grashof_class(*other.lengths()) not in ("crank-rocker", "double-crank"):
            continue
        turns = np.unwrap(np.angle(positions.frame(copied)[1]))
        loses_timing = judge.goal.timing(design.linkage) is not None and copied != "crank"
        if loses_timing or min(other.lengths()) < EXACT * design.size:
            continue
        cognate = judge(other.linkage(), design.input_angles if copied == "crank" else np.degrees(turns - turns[0]))
        if abs(cognate.error["rms"] - design.error["rms"]) <= EXACT * judge.goal.size:
            yield cognate


def _notes(task: PathTask, designs: list[Design]) -> Iterator[str]:
    """Yield a sentence for each thing about the list that could surprise the user."""
    if task.starts == "learned" and (task.mechanism == "slider-crank" or task.input_angles is not None):
        yield "The generator knows only four-bars on paths with no timing, so the starts came from the atlas."
    if any(_are_cognates(one, other) for one, other in zip(designs, designs[1:])):
        yield "Some designs have equal errors because they are cognates: different linkages that draw the same curve."
    if task.closed and not all(Motion(design.linkage).turns_fully for design in designs):
        yield "A rocker runs from the first point to the last and back, so it leaves the path open."


def _are_cognates(one: Design, other: Design) -> bool:
    """Return whether two designs have the same error, and the joints of one are those of a cognate of the other."""
    four_bar = FourBar.of(one.linkage)
    if four_bar is None or not math.isclose(one.error["rms"], other.error["rms"], rel_tol=1e-4):
        return False
    joints = np.array([other.linkage.point(name) for name in other.linkage.joints])
    return any(np.abs(joints[:, None] - twin).min(axis=0).max() < 1e-3 * other.size for twin in four_bar.cognates())
