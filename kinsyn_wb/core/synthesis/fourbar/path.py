"""Path synthesis: screen the atlas, refine the best starts together, and judge what is left."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...judge.planar import EXACT, Judge
from ...linkage.fourbar import FourBar, grashof_class, other_drives
from ...linkage.motion import Motion
from ...progress import Watch
from ...results import Design, Result
from ...tasks import PathTask
from ..blocking_limit import STOPPED, verdict
from ..ranking import USELESS, shortlist
from .coupler_curve_atlas import find_starts
from .learned_starts import learned_starts
from .loop_equations import loops_for
from .multistart import DESIGNS, explore, path_ranking
from .path_fit import Tracing, scaled_task


def synthesize_path(task: PathTask, watch: Watch) -> Result:
    """The best sound designs for a path, or the reason why there is none."""
    designs = search(task, watch)
    if watch.stopped:
        return Result(task, tuple(designs), (STOPPED,))
    designs, notes = verdict(
        task,
        designs,
        path_ranking(task),
        watch,
        search,
    )
    return Result(task, tuple(designs), (*notes, *_notes(task, designs)))


def search(task: PathTask, watch: Watch, thorough: bool = True) -> list[Design]:
    """Sound designs that are clearly different, the best first."""
    judge, taste = Judge(task), path_ranking(task)
    problems = list(problems_for(task))
    designs = []
    for index, problem in enumerate(problems):
        watch.report(0.8 * index / len(problems), f"Fitting {problem.loop.name}s")
        learned = task.starts == "learned" and problem.loop.name == "four-bar" and task.input_angles is None
        fits = explore(problem, learned_starts if learned else find_starts, watch, thorough)
        watch.report(0.8 * (index + 0.7) / len(problems), f"Polishing {problem.loop.name}s")
        designs += [judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t)]
    watch.report(0.8, "Checking cognates")
    designs = shortlist((design for design in designs if design.sound), taste, DESIGNS)
    designs += [cognate for design in designs[:3] for cognate in cognates(design, judge) if cognate.sound]
    designs = shortlist(designs, taste, DESIGNS)
    return [
        design for design in designs if taste.error(design) <= max(USELESS * taste.size, 2 * taste.error(designs[0]))
    ]


def problems_for(task: PathTask) -> Iterator[Tracing]:
    """One problem for each loop. A closed path with no crank asked for may also be traced by a rocker."""
    target, bounds = scaled_task(task)
    for loop in loops_for(task.mechanism, len(bounds.pivots)):
        if task.closed:
            yield Tracing(loop, target, replace(bounds, crank=True))
        if not (task.closed and task.crank):
            yield Tracing(loop, replace(target, closed=False), bounds)


def cognates(design: Design, judge: Judge) -> Iterator[Design]:
    """The other four-bars that draw a design's curve, each driven from either side."""
    four_bar = FourBar.of(design.linkage)
    if four_bar is None:
        return
    positions = Motion(design.linkage).at(design.input_angles)
    for other, copied in other_drives(four_bar):
        if judge.task.crank and grashof_class(*other.lengths()) not in ("crank-rocker", "double-crank"):
            continue
        turns = np.unwrap(np.angle(positions.frame(copied)[1]))
        if min(other.lengths()) < EXACT * design.size or (
            judge.goal.timing(design.linkage) is not None and copied != "crank"
        ):
            continue
        cognate = judge(other.linkage(), design.input_angles if copied == "crank" else np.degrees(turns - turns[0]))
        if abs(cognate.error["rms"] - design.error["rms"]) <= EXACT * judge.goal.size:
            yield cognate


def _notes(task: PathTask, designs: list[Design]) -> Iterator[str]:
    if task.starts == "learned" and (task.mechanism == "slider-crank" or task.input_angles is not None):
        yield "The generator knows only four-bars on paths with no timing, so the starts came from the atlas."
    if any(_are_cognates(one, other) for one, other in zip(designs, designs[1:])):
        yield "Some designs have equal errors because they are cognates: different linkages that draw the same curve."
    if task.closed and not all(Motion(design.linkage).turns_fully for design in designs):
        yield "A rocker runs from the first point to the last and back, so it leaves the path open."


def _are_cognates(one: Design, other: Design) -> bool:
    four_bar = FourBar.of(one.linkage)
    if four_bar is None or not math.isclose(one.error["rms"], other.error["rms"], rel_tol=1e-4):
        return False
    joints = np.array([other.linkage.point(name) for name in other.linkage.joints])
    return any(np.abs(joints[:, None] - twin).min(axis=0).max() < 1e-3 * other.size for twin in four_bar.cognates())
