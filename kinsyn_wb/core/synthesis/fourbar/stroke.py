"""Many different four-bars for a stroke and a force ratio: propose, polish, thin out the alike, and judge."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Callable

import numpy as np

from ...judge.planar import Judge
from ...numerics.least_squares import Effort, Fits, refine, tighten
from ...progress import Watch
from ...results import Design, Result
from ...tasks import GenerateTask
from ..blocking_limit import STOPPED, blame, limits_in_force, without
from ..candidates import unit
from ..learned.fourier_descriptor import shape_of
from ..ranking import Taste
from .coupler_curve_atlas import CLOSED_SAMPLES, traced
from .learned_starts import propose
from .limit_constraints import MARGIN
from .loop_equations import ANY_LENGTH, Loops, mirror
from .region_constraints import CLEARANCES
from .stroke_fit import LOOP, Stroking, loop_stroke

APART = math.log(1.1)  # two designs differ if a bar or a tracer arm of one is this much longer than the other's
POLISHED = 1e-3  # the relative miss of the conditions that a polished candidate may have
HANDINESS = 3.0  # its weight in the order of the designs, beside the novelty of their curves
ROUNDS = 8
BATCH = (48, 250)  # the fewest and the most candidates that are polished together
CHOICE = 6  # proposals for each of those, where the limits turn many down

# Gives so many candidates, with a stroke near 1, their crank's pivot at the origin and their ground along x.
Source = Callable[[int, np.random.Generator], np.ndarray]


def generate(task: GenerateTask, watch: Watch) -> Result:
    """Up to `count` sound designs, in an order that puts unlike curves and handy linkages first."""
    designs = search(task, watch)
    notes = []
    if watch.stopped:
        notes = [STOPPED]
    elif not designs:
        watch.report(0.9, "Finding which limit is in the way")

        def succeeds(eased: GenerateTask) -> bool:
            return bool(search(GenerateTask(task.stroke, task.min_force_ratio, 1, eased.limits), watch, rounds=1))

        names = limits_in_force(task)
        reason = blame(task, succeeds) if names and succeeds(without(task, *names)) else "Try another force ratio."
        notes = [f"No four-bar within the limits was found with this stroke and force ratio. {reason}"]
    elif len(designs) < task.count:
        notes = [f"Only {len(designs)} of {task.count} clearly different designs were found. Wider limits allow more."]
    return Result(task, tuple(designs), tuple(notes))


def search(task: GenerateTask, watch: Watch, source: Source | None = None, rounds: int = ROUNDS) -> list[Design]:
    """The sound designs. `source` is the generator, unless a benchmark gives another."""
    source = source or partial(propose, "stroke", np.array([task.min_force_ratio]))
    problem, judge, random = Stroking(task).cleared(CLEARANCES[1]), Judge(task), np.random.default_rng(0)
    designs: list[Design] = []
    kept, crowded = np.zeros((0, 6)), False
    shown = list(shape_of(unit(np.linspace(0, 2 * math.pi, CLOSED_SAMPLES, endpoint=False))[None], True))  # a circle
    for _ in range(rounds + task.count // 100):
        before = len(designs)
        watch.report(before / task.count, "Generating four-bars")
        size = int(np.clip(2 * (task.count - before), *BATCH))
        with np.errstate(all="ignore"):
            x = _placed(task, problem, source(size * (CHOICE if crowded else 1), random), random)
            fits = Fits.measured(problem, x, np.zeros((len(x), 2)))
            x = _polished(problem, fits[np.argsort(fits.merit(1.0))[:size]], watch)
        for row in _varied(problem, x, shown):
            if len(designs) == task.count or watch.cancelled():
                break
            lengths = _lengths(row[None])
            if (np.abs(kept - lengths).max(axis=1) > APART).all():
                design = judge(*problem.proposal(row, np.zeros(2)))
                if design.sound:
                    designs.append(design)
                    kept = np.vstack([kept, lengths])
        if len(designs) == task.count or watch.cancelled() or (crowded and len(designs) - before < 2):
            break
        crowded = crowded or len(designs) - before < size / 2
    return designs


def _placed(task: GenerateTask, problem: Stroking, x: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """The proposals in either assembly. Where regions matter they are turned at random, and scattered over them."""
    loops = Loops(x)
    loops.max_log_length, loops.min_angle = ANY_LENGTH, problem.bounds.angle
    mirror(LOOP, x, random.random(len(x)) < 0.5)
    tracer = loops.beta / loops.alpha
    if problem.placed:
        loops.alpha *= unit(random.uniform(0, 2 * math.pi, (len(x), 1)))
        homes = [polygon for polygon in task.limits.pivot_regions or () if polygon][:1] or task.limits.keep_in
        for index, polygon in enumerate(homes or ()):
            rows = x[index :: len(homes or ())]
            corners = np.array(polygon)[random.integers(len(polygon), size=(len(rows), 4))] / task.stroke
            places = (corners * random.dirichlet(np.ones(4), len(rows))[..., None]).sum(axis=1)
            Loops(rows).pivot = places.view(complex)
    x = problem.pinned(x)
    Loops(x).beta = tracer * Loops(x).alpha
    return x


def _polished(problem: Stroking, fits: Fits, watch: Watch) -> np.ndarray:
    """Those that come to meet the conditions inside the limits, each standing at an end of its stroke."""
    fits = refine(problem, fits, Effort(20, 1.0, 1e-2, caution=1.0, enough=1e-15), watch.cancelled)
    fits = tighten(problem, fits[fits.merit(1.0) < POLISHED**2], MARGIN)
    x = problem.pinned(fits.x[fits.cost < POLISHED**2])
    if len(x):
        Loops(x).start += Loops(x).sweep * loop_stroke(x).angles[:, :1]
    return x


def _lengths(x: np.ndarray) -> np.ndarray:
    """The logarithms of the four bars and the tracer's two arms."""
    return np.log(Loops(x).lengths(LOOP) + 1e-9)


def _varied(problem: Stroking, x: np.ndarray, shown: list[np.ndarray]) -> Iterator[np.ndarray]:
    """The candidates, each time the one whose curve is least like those `shown`, with a bonus for a handy linkage.

    Half of all four-bars are double-cranks that draw nearly a circle, and those would otherwise fill the list.
    """
    if not len(x):
        return
    loops = Loops(x.copy())
    loops.beta /= loops.alpha
    shapes, lengths = shape_of(traced(LOOP, loops.x, True).curves, True), np.exp(_lengths(x))
    angles = np.degrees(problem.bounds.transmission(LOOP, x).min(axis=1))
    size = lengths.max(axis=1)
    handy = np.exp(-HANDINESS * Taste.awkward(size, size / lengths[:, :4].min(axis=1), angles))
    gaps = np.linalg.norm(shapes[:, None] - np.array(shown), axis=2).min(axis=1)
    for _ in x:
        best = int((gaps * handy).argmax())
        shown.append(shapes[best])
        gaps = np.minimum(gaps, np.linalg.norm(shapes - shapes[best], axis=1))
        gaps[best] = -1
        yield x[best]
