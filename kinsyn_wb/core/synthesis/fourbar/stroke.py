"""The solver of the `generate` task: many different crank-driven four-bars for a stroke and a force ratio.

A trained network proposes a batch of four-bars. `stroke_fit` polishes them until they meet both conditions inside the
limits. Those whose lengths are like an earlier design's are dropped, and the judge checks the rest. That repeats until
there are enough designs, or a batch adds hardly any.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import Callable

import numpy as np

from ...arrays import RealArray
from ...judge.planar import Judge
from ...numerics.least_squares import FitOptions, Fits, refine, tighten
from ...progress import Progress
from ...results import Design, Result
from ...tasks import GenerateTask
from ..blocking_limit import STOPPED, blame, limits_in_force, without
from ..candidates import unit
from ..learned.fourier_descriptor import shape_of
from ..ranking import awkwardness_of
from .coupler_curve_atlas import CLOSED_SAMPLES, trace_curves
from .learned_starts import propose
from .limit_constraints import MARGIN
from .loop_equations import ANY_LENGTH, Loops, mirror
from .region_constraints import CLEARANCES
from .stroke_fit import LOOP, StrokeFit, loop_stroke

APART = math.log(1.1)  # two designs differ if a bar or a tracer arm of one is this much longer than the other's
POLISHED = 1e-3  # the relative miss of the conditions that a polished candidate may have
AWKWARDNESS_WEIGHT = 3.0  # in the order of the designs; higher favours compact linkages, and lower novel curves
ROUNDS = 8  # batches before the search gives up; more may fill a list under tight limits, but fail more slowly
BATCH = (48, 250)  # the fewest and the most candidates that are polished together
CHOICE = 6  # proposals for each of those, where the limits turn many down

# Returns a given number of candidates with a stroke near 1, the crank's pivot at the origin and the ground along x.
Source = Callable[[int, np.random.Generator], RealArray]


def generate(task: GenerateTask, progress: Progress) -> Result:
    """Return up to `count` sound designs, in an order that puts unlike curves and compact linkages first."""
    designs = search(task, progress)
    notes = []
    if progress.stopped:
        notes = [STOPPED]
    elif not designs:
        progress.report(0.9, "Finding which limit is in the way")

        def succeeds(eased: GenerateTask) -> bool:
            return bool(search(GenerateTask(task.stroke, task.min_force_ratio, 1, eased.limits), progress, rounds=1))

        names = limits_in_force(task)
        reason = blame(task, succeeds) if names and succeeds(without(task, *names)) else "Try another force ratio."
        notes = [f"No four-bar within the limits was found with this stroke and force ratio. {reason}"]
    elif len(designs) < task.count:
        notes = [f"Only {len(designs)} of {task.count} clearly different designs were found. Wider limits allow more."]
    return Result(task, tuple(designs), tuple(notes))


def search(task: GenerateTask, progress: Progress, source: Source | None = None, rounds: int = ROUNDS) -> list[Design]:
    """Return the sound designs. They come from the trained network, unless a benchmark gives another `source`."""
    source = source or partial(propose, "stroke", np.array([task.min_force_ratio]))
    problem, judge, random = StrokeFit(task).with_clearance(CLEARANCES[1]), Judge(task), np.random.default_rng(0)
    designs: list[Design] = []
    kept, crowded = np.zeros((0, 6)), False
    shown = list(shape_of(unit(np.linspace(0, 2 * math.pi, CLOSED_SAMPLES, endpoint=False))[None], True))  # a circle
    for _ in range(rounds + task.count // 100):
        before = len(designs)
        progress.report(before / task.count, "Generating four-bars")
        size = int(np.clip(2 * (task.count - before), *BATCH))
        with np.errstate(all="ignore"):
            x = _place_proposals(task, problem, source(size * (CHOICE if crowded else 1), random), random)
            fits = Fits.measured(problem, x, np.zeros((len(x), 2)))
            x = _polish(problem, fits[np.argsort(fits.merit(1.0))[:size]], progress)
        for row in _most_novel_first(problem, x, shown):
            if len(designs) == task.count or progress.cancelled():
                break
            lengths = np.log(Loops(row[None]).lengths(LOOP) + 1e-9)
            if (np.abs(kept - lengths).max(axis=1) > APART).all():
                design = judge(*problem.proposal(row, np.zeros(2)))
                if design.sound:
                    designs.append(design)
                    kept = np.vstack([kept, lengths])
        if len(designs) == task.count or progress.cancelled() or (crowded and len(designs) - before < 2):
            break
        crowded = crowded or len(designs) - before < size / 2
    return designs


def _place_proposals(task: GenerateTask, problem: StrokeFit, x: RealArray, random: np.random.Generator) -> RealArray:
    """Give each proposal a random assembly mode. Where regions matter, also turn it at random and move it into them."""
    loops = Loops(x)
    loops.max_log_length, loops.min_angle = ANY_LENGTH, problem.bounds.angle
    mirror(LOOP, x, random.random(len(x)) < 0.5)
    tracer = loops.beta / loops.alpha
    if problem.in_regions:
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


def _polish(problem: StrokeFit, fits: Fits, progress: Progress) -> RealArray:
    """Return the candidates that come to meet the conditions inside the limits, each at an end of its stroke."""
    fits = refine(problem, fits, FitOptions(steps=20, tolerance=1e-2, caution=1.0, enough=1e-15), progress.cancelled)
    fits = tighten(problem, fits[fits.merit(1.0) < POLISHED**2], MARGIN)
    x = problem.pinned(fits.x[fits.cost < POLISHED**2])
    if len(x):
        Loops(x).start += Loops(x).sweep * loop_stroke(x).angles[:, :1]
    return x


def _most_novel_first(problem: StrokeFit, x: RealArray, shown: list[RealArray]) -> Iterator[RealArray]:
    """Yield the candidates, each time the one whose curve is least like those `shown`, and add its curve to them.

    Awkward linkages are put back. Half of all four-bars are double-cranks that draw nearly a circle, and without this
    order those would fill the list.
    """
    if not len(x):
        return
    loops = Loops(x.copy())
    loops.beta /= loops.alpha
    shapes, lengths = shape_of(trace_curves(LOOP, loops.x, True).curves, True), Loops(x).lengths(LOOP)
    angles = np.degrees(problem.bounds.transmission(LOOP, x).min(axis=1))
    size = lengths.max(axis=1)
    compactness = np.exp(-AWKWARDNESS_WEIGHT * awkwardness_of(size, size / lengths[:, :4].min(axis=1), angles))
    gaps = np.linalg.norm(shapes[:, None] - np.array(shown), axis=2).min(axis=1)
    for _ in x:
        best = int((gaps * compactness).argmax())
        shown.append(shapes[best])
        gaps = np.minimum(gaps, np.linalg.norm(shapes - shapes[best], axis=1))
        gaps[best] = -1
        yield x[best]
