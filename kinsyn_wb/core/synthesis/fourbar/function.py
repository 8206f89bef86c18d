"""Function generation: four-bars and slider-cranks whose output is a given function of the input's angle.

Three precision points with fixed start angles have one exact solution, from Freudenstein's equation. Five with free
start angles have up to three, which are Burmester dyads of the inversion that holds the input link still. Fewer points
leave a family of exact solutions, from which the fitter picks sound members. More are fitted by least squares, and then
by minimax if the task asks for that.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...arrays import RealArray
from ...judge.goals.function import FunctionGoal, Output
from ...judge.planar import Judge
from ...linkage.motion import Motion
from ...numerics.least_squares import FitOptions, Fits, refine, tighten
from ...numerics.polylines import even_selection
from ...progress import Progress
from ...results import Design, Result
from ...tasks import FunctionTask
from ..blocking_limit import STOPPED, verdict
from ..candidates import unit
from ..ranking import ROUGH, Ranking, best_apart, shortlist
from .burmester import BodyPositions
from .coupler_curve_atlas import random_loops
from .function_fit import FunctionFit, Minimax
from .limit_constraints import MARGIN
from .loop_equations import Loops
from .multistart import DESIGNS

GRID = 30  # start angles tried for each link, 6° apart; the cost grows with the square of this
COARSE, FINE = 17, 121  # samples of a formula: few for a quick search, and many for the last fit
RANDOM_STARTS = 1500  # random loops that are screened beside Freudenstein's; more take longer
# With fewer pairs than unknowns there is a family of exact designs. It is also searched for these transmission angles,
# in degrees, since the fitter would otherwise stop at the first member that just keeps the task's limit.
GOOD_ANGLES = (50, 65)


def synthesize_function(task: FunctionTask, progress: Progress) -> Result:
    """Return every exact design where there are only a few, and otherwise the best sound ones."""
    ranking, count = function_ranking(task), len(task.shares)
    with np.errstate(all="ignore"):
        exact = _exact(task) if count == (5 if task.free_start else 3) else None
    summary = {} if exact is None else {"roots": 3 if task.free_start else 1, "real": len(exact)}
    designs = sorted(exact or (), key=lambda design: (len(design.defects), *ranking.order(design)))
    notes = []
    if designs and not designs[0].sound and not task.free_start:
        notes.append("The only exact linkage is not sound. Switch free_start on to let the links start at any angle.")
    elif not designs or not designs[0].sound:
        found = search(task, progress)
        if progress.stopped:
            return Result(task, (*found, *designs), (STOPPED,), summary)
        found, advice = verdict(task, found, ranking, progress, search)
        if exact is not None or (count < (5 if task.free_start else 3) and not any(map(_meets_targets, found))):
            none = "No sound exact linkage was found" if exact is None else "There is no real exact solution"
            sequel = ", so approximate ones are listed first." if found else "."
            notes.append(("No exact linkage is sound" if exact else none) + sequel)
            found = [replace(design, remarks=("Approximate.", *design.remarks)) for design in found]
        notes += advice
        if not task.free_start and (not found or ranking.error(found[0]) > 1e-6 * ranking.size) and count > 3:
            notes.append("With free_start on, up to five pairs can be met exactly, and more are met better.")
        designs = [*found, *designs]
    if not task.free_start and any(_points_backwards(design, task) for design in designs):
        notes.append("A link points opposite to its prescribed angle: read its angle from the other end.")
    return Result(task, tuple(designs), tuple(notes), summary)


def search(task: FunctionTask, progress: Progress, thorough: bool = True) -> list[Design]:
    """Return sound designs that are clearly different from each other, the best first.

    If the start angles are fixed and the fit is poor, it is tried again with links that point opposite to their
    prescribed angles. Those designs are kept if they halve the error.
    """
    ranking, designs = function_ranking(task), _fit_designs(task, progress, thorough, False)
    best = min(map(ranking.error, designs), default=math.inf)
    if not task.free_start and best > ROUGH * ranking.size and not progress.cancelled():
        designs += [other for other in _fit_designs(task, progress, thorough, True) if ranking.error(other) < best / 2]
    return shortlist(list(filter(_meets_targets, designs)) or designs, ranking, DESIGNS)


def _fit_designs(task: FunctionTask, progress: Progress, thorough: bool, opposite: bool) -> list[Design]:
    """Return the sound designs of one multi-start fit. With `opposite`, links start half a turn round."""
    whole = _sampled(task, FINE) if task.pairs is None and not task.precision_points else _at_targets(task)
    coarse = _sampled(task, COARSE)
    underdetermined = len(whole.shares) < len(whole.free)
    progress.report(0.5 if opposite else 0.1, "Fitting")
    with np.errstate(all="ignore"):
        fits = _distinct(coarse, _starts(coarse, opposite), 60 if thorough else 24, 0.15)
        if underdetermined:
            stricter = [fits[:16].x.copy() for _ in GOOD_ANGLES]
            for x, angle in zip(stricter, GOOD_ANGLES):
                Loops(x).min_angle = max(math.radians(angle), coarse.bounds.angle)
            fits = Fits.joined([fits, *(_measured(coarse, x) for x in stricter)])
        fits = refine(coarse, fits, FitOptions(steps=25, stiffness=0.1, tolerance=1e-3), progress.cancelled)
        fits = _measured(whole, _distinct(coarse, fits, 40 if underdetermined else 10, 0.1).x)
        fits = tighten(whole, refine(whole, fits, FitOptions(steps=60, stiffness=0.1), progress.cancelled), MARGIN)
        if task.method == "minimax" and not progress.cancelled():
            progress.report(0.8 if opposite else 0.4, "Levelling the error")
            inexact = _distinct(whole, fits[fits.cost > 1e-22], 5, 0.1)
            if len(inexact):
                fits = Fits.joined([fits, _measured(whole, Minimax(whole).levelled(inexact.x, progress.cancelled))])
    judge = Judge(task)
    designs = [judge(whole.proposal(x), ()) for x in fits.x[np.isfinite(fits.cost)]]
    return [design for design in designs if design.sound]


def _meets_targets(design: Design) -> bool:
    """Return whether a design meets every pair or precision point exactly, but for rounding."""
    assert isinstance(design.task, FunctionTask)
    goal, motion = FunctionGoal(design.task), Motion(design.linkage)
    return bool(np.abs(goal.residuals(motion, motion.at(design.input_angles))).max() < 1e-8 * goal.size)


def function_ranking(task: FunctionTask) -> Ranking:
    """Return the ranking of function generators, whose errors are measured against the output's whole move."""
    size = float(abs(task.output_sweep or np.ptp(task.targets[1])))
    return Ranking(size, math.inf, unit="°" if task.error_unit == "°" else " mm", measure=task.error_measure)


def _at_targets(task: FunctionTask) -> FunctionFit:
    """Return the fit to the task's own pairs or precision points."""
    return FunctionFit(task, task.shares, task.targets[1])


def _sampled(task: FunctionTask, count: int) -> FunctionFit:
    """Return the fit to `count` of the pairs, or to as many samples of the formula.

    The samples crowd towards the ends of the range, as the peaks of the error do.
    """
    if task.pairs is None:
        shares = (1 - np.cos(np.linspace(0, math.pi, count))) / 2
        return FunctionFit(task, shares, task.law(shares)[1])
    rows = even_selection(len(task.pairs), count)
    return FunctionFit(task, task.shares[rows], task.targets[1][rows])


def _exact(task: FunctionTask) -> list[Design] | None:
    """Return every real solution of a problem that has only a few, or None if it turns out to have a family."""
    problem = _at_targets(task)
    if task.free_start:
        # Seen from the input link, the output is a body in five poses, and the coupler one of its dyads.
        back, outputs = unit(-problem.sweep * (task.shares - task.shares[0])), problem.outputs - problem.outputs[0]
        poses = BodyPositions(back, back * unit(outputs)) if problem.has_rocker else BodyPositions(back * outputs, back)
        dyads = poses.crossings()
        if dyads is None:
            return None
        joints = [(dyad.fixed[0], poses.origins[0] + dyad.moving[0]) for dyad in dyads if dyad.kind == "pin"]
    else:
        pins, ends, _ = problem.freudenstein(np.array([problem.start]), np.zeros(1))
        joints = list(zip(pins, ends))
    judge, designs = Judge(task), []
    for b, c in joints:
        # The ground itself is a dyad of the inverted problem, which shows as links of no length.
        lengths = np.abs([b, c - b, c - 1 if problem.has_rocker else 1])
        if 1e-7 < lengths.min() and lengths.max() < 1e7:
            loop = problem.loop.model(0j, complex(b), complex(c), 1 + 0j)
            designs.append(judge(problem.placed(loop.linkage()), ()))
    return designs if designs or task.free_start else None


def _starts(problem: FunctionFit, opposite: bool) -> Fits:
    """Return the starts: Freudenstein's loop for each pair of start angles, and random loops that keep the limits."""
    bounds = problem.bounds
    x = random_loops(problem.loop, bounds.shape_only(), RANDOM_STARTS, abs(problem.sweep), problem.sweep < 0)
    if not problem.has_rocker:
        # A slider-crank's crank is an unknown too, so lengths of several sizes and both signs are tried.
        Loops(x).alpha = np.resize([0.5, -0.5, 1, -1, 2, -2, 4], len(x))
    starts, offsets = np.array([problem.start]), np.zeros(1)
    if problem.task.free_start:
        # The grid is shifted off the round angles, at which a symmetric task can make the equation singular.
        grid = (np.arange(GRID) + 0.37) / GRID
        zeros = math.pi * grid if problem.has_rocker else 3 * np.tan(math.pi * (grid - 0.5)) - problem.outputs.mean()
        starts, offsets = (part.ravel() for part in np.meshgrid(math.pi * grid, zeros))
    b, c, d = problem.freudenstein(starts, offsets)
    fitted = problem.loop.pack(0 * b, b, c, d, b)
    Loops(fitted).start -= problem.sweep * problem.shares[0]
    x = problem.with_task_fields(np.concatenate([fitted, x]))
    if opposite:
        halves = [(1, 0), (0, 1), (1, 1)] if problem.has_rocker else [(1, 0)]
        turns, x = np.repeat(halves, len(x), axis=0), np.tile(x, (len(halves), 1))
        x[:, [Loops.start.index, Loops.offset.index]] += math.pi * turns
    return _measured(problem, x)


def _measured(problem: FunctionFit, x: RealArray) -> Fits:
    return Fits.measured(problem, x, np.zeros((len(x), 0)))


def _distinct(problem: FunctionFit, fits: Fits, count: int, apart: float) -> Fits:
    """Return the best `count` candidates whose ratios or start angles differ by more than `apart`."""
    loops = Loops(fits.x)
    # `best_apart` measures against the spread of a row, which the leading 0 and 1 keep at about 1.
    traits = np.hstack([np.tile([0, 1], (len(fits), 1)), np.tanh(loops.ratios / 3), unit(loops.start) / 2])
    # Exact fits tie, and then the one that is held to the better transmission angle comes first.
    return fits[best_apart(traits, np.maximum(fits.merit(0.01), 1e-24) - 1e-25 * loops.min_angle.ravel(), count, apart)]


def _points_backwards(design: Design, task: FunctionTask) -> bool:
    """Return whether the input or the output points more than 90° away from its prescribed start angle."""
    output, (first_input, first_output) = Output(design.linkage), task.targets[:, 0]
    turned = [output.input_start - first_input]
    if output.slider is None:
        turned.append(output.start - first_output)
    return bool(np.cos(np.radians(turned)).min() < 0)
