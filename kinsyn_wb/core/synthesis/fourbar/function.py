"""Function synthesis: Freudenstein's equation, Burmester's dyads after inversion, and fits.

Three pairs with a fixed start have one exact answer, and five with a free start up to three. Fewer have families,
from which the fitter picks sound members. More are fitted by least squares, and then by minimax if the task asks.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...judge.goals.function import FunctionGoal, Output
from ...judge.planar import Judge
from ...linkage.fourbar import FourBar, SliderCrank
from ...linkage.motion import Motion
from ...numerics.least_squares import Effort, Fits, refine, tighten
from ...progress import Watch
from ...results import Design, Result
from ...tasks import FunctionTask
from ..blocking_limit import STOPPED, verdict
from ..candidates import unit
from ..ranking import ROUGH, Taste, best_apart, shortlist
from .burmester import Poses
from .coupler_curve_atlas import random_loops
from .function_fit import Generating, Minimax
from .limit_constraints import MARGIN
from .loop_equations import Loops
from .multistart import DESIGNS

GRID = 30  # start angles tried for each link
COARSE, FINE = 17, 121  # samples of a formula for the search, and for the last fit
WISHES = (50, 65)  # transmission angles that a family is also searched for


def synthesize_function(task: FunctionTask, watch: Watch) -> Result:
    """Every exact design where there are only a few, and otherwise the best sound ones."""
    taste, count = function_ranking(task), len(task.shares)
    with np.errstate(all="ignore"):
        exact = _exact(task) if count == (5 if task.free_start else 3) else None
    summary = {} if exact is None else {"roots": 3 if task.free_start else 1, "real": len(exact)}
    designs = sorted(exact or (), key=lambda design: (len(design.defects), *taste.order(design)))
    notes = []
    if designs and not designs[0].sound and not task.free_start:
        notes.append("The only exact linkage is not sound. Switch free_start on to let the links start at any angle.")
    elif not designs or not designs[0].sound:
        found = search(task, watch)
        if watch.stopped:
            return Result(task, (*found, *designs), (STOPPED,), summary)
        found, advice = verdict(task, found, taste, watch, search)
        if exact is not None or (count < (5 if task.free_start else 3) and not any(map(_meets_targets, found))):
            none = "No sound exact linkage was found" if exact is None else "There is no real exact solution"
            sequel = ", so approximate ones are listed first." if found else "."
            notes.append(("No exact linkage is sound" if exact else none) + sequel)
            found = [replace(design, remarks=("Approximate.", *design.remarks)) for design in found]
        notes += advice
        if not task.free_start and (not found or taste.error(found[0]) > 1e-6 * taste.size) and count > 3:
            notes.append("With free_start on, up to five pairs can be met exactly, and more are met better.")
        designs = [*found, *designs]
    if not task.free_start and any(_points_backwards(design, task) for design in designs):
        notes.append("A link points opposite to its prescribed angle: read its angle from the other end.")
    return Result(task, tuple(designs), tuple(notes), summary)


def search(task: FunctionTask, watch: Watch, thorough: bool = True) -> list[Design]:
    """Sound designs that are clearly different, the best first.

    With a fixed start, links may point opposite to their angles where that mends a rough fit.
    """
    taste, designs = function_ranking(task), _fitted(task, watch, thorough, False)
    best = min(map(taste.error, designs), default=math.inf)
    if not task.free_start and best > ROUGH * taste.size and not watch.cancelled():
        designs += [each for each in _fitted(task, watch, thorough, True) if taste.error(each) < best / 2]
    return shortlist(list(filter(_meets_targets, designs)) or designs, taste, DESIGNS)


def _fitted(task: FunctionTask, watch: Watch, thorough: bool, opposite: bool) -> list[Design]:
    whole = _sampled(task, FINE) if task.pairs is None and not task.precision_points else _at_targets(task)
    coarse = _sampled(task, COARSE)
    spare = len(whole.shares) < len(whole.free)
    watch.report(0.1 + 0.4 * opposite, "Fitting")
    with np.errstate(all="ignore"):
        fits = _distinct(coarse, _starts(coarse, opposite), 60 if thorough else 24, 0.15)
        if spare:
            keen = [fits[:16].x.copy() for _ in WISHES]
            for x, angle in zip(keen, WISHES):
                Loops(x).min_angle = max(math.radians(angle), coarse.bounds.angle)
            fits = Fits.joined([fits, *(_measured(coarse, x) for x in keen)])
        fits = refine(coarse, fits, Effort(25, 0.1, 1e-3), watch.cancelled)
        fits = _measured(whole, _distinct(coarse, fits, 40 if spare else 10, 0.1).x)
        fits = tighten(whole, refine(whole, fits, Effort(60, 0.1), watch.cancelled), MARGIN)
        if task.method == "minimax" and not watch.cancelled():
            watch.report(0.4 + 0.4 * opposite, "Levelling the error")
            fits = Fits.joined([fits, _levelled(whole, _distinct(whole, fits[fits.cost > 1e-22], 5, 0.1), watch)])
    judge = Judge(task)
    designs = [judge(whole.proposal(x), ()) for x in fits.x[np.isfinite(fits.cost)]]
    return [design for design in designs if design.sound]


def _meets_targets(design: Design) -> bool:
    assert isinstance(design.task, FunctionTask)
    goal, motion = FunctionGoal(design.task), Motion(design.linkage)
    return bool(np.abs(goal.residuals(motion, motion.at(design.input_angles))).max() < 1e-8 * goal.size)


def function_ranking(task: FunctionTask) -> Taste:
    """How designs for a law compare."""
    size = float(abs(task.output_sweep or np.ptp(task.targets[1])))
    return Taste(size, math.inf, unit="°" if task.error_unit == "°" else " mm", measure=task.error_measure)


def _at_targets(task: FunctionTask) -> Generating:
    return Generating(task, task.shares, task.targets[1])


def _sampled(task: FunctionTask, count: int) -> Generating:
    """A formula at points that crowd to the ends, where its error peaks do; or as many of the pairs."""
    if task.pairs is None:
        shares = (1 - np.cos(np.linspace(0, math.pi, count))) / 2
        return Generating(task, shares, task.law(shares)[1])
    rows = np.unique(np.linspace(0, len(task.pairs) - 1, count).round().astype(int))
    return Generating(task, task.shares[rows], task.targets[1][rows])


def _exact(task: FunctionTask) -> list[Design] | None:
    """Every real solution of a problem that has only a few; None if it turns out to have a family."""
    problem = _at_targets(task)
    if task.free_start:
        # Seen from the input link, the output is a body in five poses, and the coupler one of its dyads.
        back, outputs = unit(-problem.sweep * (task.shares - task.shares[0])), problem.outputs - problem.outputs[0]
        poses = Poses(back, back * unit(outputs)) if problem.turns else Poses(back * outputs, back)
        dyads = poses.crossings()
        if dyads is None:
            return None
        joints = [(each.fixed[0], poses.origins[0] + each.moving[0]) for each in dyads if each.kind == "pin"]
    else:
        pins, ends, _ = problem.freudenstein(np.array([problem.start]), np.zeros(1))
        joints = list(zip(pins, ends))
    judge, designs = Judge(task), []
    for b, c in joints:
        # The ground itself is a dyad of the inverted problem, which shows as links of no length.
        lengths = np.abs([b, c - b, c - 1 if problem.turns else 1])
        if 1e-7 < lengths.min() and lengths.max() < 1e7:
            loop = (FourBar if problem.turns else SliderCrank)(0j, complex(b), complex(c), 1 + 0j)
            designs.append(judge(problem.placed(loop.linkage()), ()))
    return designs if designs or task.free_start else None


def _starts(problem: Generating, opposite: bool) -> Fits:
    """Freudenstein's best loop for each pair of start angles, and random loops, which always keep the limits."""
    bounds = problem.bounds
    x = random_loops(problem.loop, bounds.shape_only(), 1500, abs(problem.sweep), problem.sweep < 0)
    if not problem.turns:
        Loops(x).alpha = np.resize([0.5, -0.5, 1, -1, 2, -2, 4], len(x))
    starts, offsets = np.array([problem.start]), np.zeros(1)
    if problem.task.free_start:
        grid = (np.arange(GRID) + 0.37) / GRID
        zeros = math.pi * grid if problem.turns else 3 * np.tan(math.pi * (grid - 0.5)) - problem.outputs.mean()
        starts, offsets = (part.ravel() for part in np.meshgrid(math.pi * grid, zeros))
    b, c, d = problem.freudenstein(starts, offsets)
    fitted = problem.loop.candidates(0 * b, b, c, d, b)
    Loops(fitted).start -= problem.sweep * problem.shares[0]
    x = problem.completed(np.concatenate([fitted, x]))
    if opposite:
        halves = [(1, 0), (0, 1), (1, 1)] if problem.turns else [(1, 0)]
        turns, x = np.repeat(halves, len(x), axis=0), np.tile(x, (len(halves), 1))
        x[:, [Loops.start.index, Loops.offset.index]] += math.pi * turns
    return _measured(problem, x)


def _measured(problem: Generating, x: np.ndarray) -> Fits:
    return Fits.measured(problem, x, np.zeros((len(x), 0)))


def _distinct(problem: Generating, fits: Fits, count: int, apart: float) -> Fits:
    loops = Loops(fits.x)
    traits = np.column_stack(
        [np.zeros(len(fits)), np.ones(len(fits)), np.tanh(loops.ratios / 3), unit(loops.start) / 2]
    )
    return fits[best_apart(traits, np.maximum(fits.merit(0.01), 1e-24) - 1e-25 * loops.min_angle.ravel(), count, apart)]


def _levelled(problem: Generating, fits: Fits, watch: Watch) -> Fits:
    if not len(fits):
        return fits
    return _measured(problem, Minimax(problem).levelled(fits.x, watch.cancelled))


def _points_backwards(design: Design, task: FunctionTask) -> bool:
    output, (first_input, first_output) = Output(design.linkage), task.targets[:, 0]
    turned = [output.input_start - first_input] + [output.start - first_output] * (output.slider is None)
    return bool(np.cos(np.radians(turned)).min() < 0)
