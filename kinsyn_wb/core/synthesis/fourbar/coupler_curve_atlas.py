"""Starts for path fitting, from an atlas of coupler curves.

The atlas holds random loops that keep the task's limits, each with its coupler curve resampled by arc length, centred
and scaled to a norm of 1. As curves are complex vectors, the modulus of their inner product says how alike two are, at
any position, rotation and scale. One matrix product thus compares a target with all of them: in both directions,
mirrored or not, and from every start point of a closed curve.

A timed path needs no comparing, because its crank angles are known. Either way, a linear fit of A, α and β (see
`loop_equations`) lays each loop on the target, and those that fit best become the starts.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from ...arrays import BoolArray, ComplexArray, IntArray, RealArray
from ...linkage.input_range import TURN
from ...numerics.least_squares import Fits
from ...numerics.linear import solve_each, tall_product
from ...numerics.polylines import arc_shares, interpolate_rows
from ..candidates import Starts, exp, unit
from .limit_constraints import Bounds
from .loop_equations import Loops, LoopType, mirror
from .path_fit import PathFit, Target

# A larger atlas has closer matches, but takes longer to build and to search. An open curve has two more parameters, its
# start and its sweep, so more curves are needed. It also has less detail, so fewer samples are.
CLOSED_CURVES, CLOSED_SAMPLES = 4500, 32
OPEN_CURVES, OPEN_SAMPLES = 24000, 14
TIMED_LOOPS = 2000  # for a timed path; fewer, because each gets a linear fit
SHORTEST_SWEEP = math.radians(25)  # of a random open curve; shorter pieces are all nearly circular arcs
KEEP_PROPORTIONS = 1e3  # a `tracer_weight` so high that `place_on_target` leaves the tracer where it is on the coupler
BATCH = 4000  # random loops drawn at a time; a batch is large for numpy's sake, but its surplus is wasted
MATCHES_PER_START = 3  # matches that get a linear fit, which is a better test than likeness but a slower one


@dataclass(frozen=True)
class SizeClass:
    """A group of starts that are held to limits of their own, so that a search gives linkages of different sizes.

    `count` is the number of starts. `max_log_length` and `min_angle` are as in `Loops`.
    """

    count: int
    max_log_length: float
    min_angle: float

    def holds(self, x: RealArray) -> BoolArray:
        """Return which candidates belong to this class."""
        return Loops(x).max_log_length[:, 0] == self.max_log_length

    def impose(self, x: RealArray) -> None:
        """Give some candidates this class's limits, in place."""
        Loops(x).max_log_length, Loops(x).min_angle = self.max_log_length, self.min_angle


@dataclass(frozen=True)
class Atlas:
    """Loops `x` with α = 1, and their coupler `curves` of unit norm, sampled at the fractions `timing` of the sweep.

    `bars` holds the logarithms of each loop's shortest and longest bar over its curve's norm, shaped (loops, 2).
    """

    loop: LoopType
    x: RealArray
    curves: ComplexArray
    timing: RealArray
    bars: RealArray


def find_starts(problem: PathFit, size_classes: list[SizeClass], atlas: Atlas | None = None) -> list[Fits]:
    """Return the most promising candidates of each size class, the best first.

    An untimed path is matched against `atlas` if one is given, and otherwise against that of random loops.
    """
    with np.errstate(all="ignore"):
        timed = problem.target.timing is not None
        matches = _timed_starts(problem, size_classes) if timed else _matching_starts(problem, size_classes, atlas)
        starts = []
        for size_class, (x, t) in zip(size_classes, matches):
            size_class.impose(x)
            fits = Fits.measured(problem, x, t)
            starts.append(fits[np.argsort(fits.merit(0.01))[: size_class.count]])
    return starts


def place_on_target(problem: PathFit, x: RealArray, t: RealArray, tracer_weight: float = 1e-4) -> RealArray:
    """Return the candidates with the A, α and β that suit their ratios and timing best, by linear least squares.

    `tracer_weight` is the weight of keeping the tracer where it is on the coupler. A small one is enough to make the
    fit unique for targets of two or three points. Prescribed pivots enter as heavily weighted equations.
    """
    target, pivots = problem.target, problem.bounds.pivots
    crank = Loops(x).crank(t)
    coupler = problem.loop.coupler(x, crank)
    count = t.shape[1]
    rows = np.zeros((len(x), 3, count + 1 + len(pivots)), complex)
    rows[:, 0, :count], rows[:, 1, :count], rows[:, 2, :count] = problem.scales, crank, coupler
    rows[:, 1:, :count] *= problem.scales
    rows[:, 1, count], rows[:, 2, count] = -(Loops(x).beta / Loops(x).alpha)[:, 0], 1
    rows[:, :, count] *= math.sqrt(tracer_weight)
    rows[:, 0, count + 1 :] = 1e3
    if len(pivots) == 2:
        rows[:, 1, -1] = 1e3 * exp(Loops(x).log_ground[:, 0])
    goals = np.concatenate([target.points * problem.scales, [0], 1e3 * np.array(pivots)])
    x = x.copy()
    Loops(x).placement = np.ascontiguousarray(solve_each(rows.swapaxes(1, 2), goals)).view(float)
    return x


def laid_along(problem: PathFit, candidate: RealArray) -> Starts:
    """Return the x and t of one loop under every alignment with an untimed target, before `place_on_target`."""
    loops = Loops(candidate[None].copy())
    loops.pivot, loops.alpha, loops.beta = 0, 1, loops.beta[0, 0] / loops.alpha[0, 0]
    atlas = trace_curves(problem.loop, loops.x, problem.target.closed)
    alignments = Alignments(problem.target, atlas.curves.shape[1])
    ways = np.arange(len(alignments.direction))
    return alignments.candidates(atlas, 0 * ways, ways)


def _timed_starts(problem: PathFit, size_classes: list[SizeClass]) -> list[Starts]:
    """Return the x and t of random loops that are laid on a timed path, the same for each size class."""
    target, bounds = problem.target, problem.bounds
    x = random_loops(problem.loop, bounds.shape_only(), TIMED_LOOPS, abs(target.sweep), target.sweep < 0)
    t = np.tile(np.asarray(target.timing), (len(x), 1))
    x = place_on_target(problem, x, t)
    return [(x.copy(), t) for _ in size_classes]


def _matching_starts(problem: PathFit, size_classes: list[SizeClass], atlas: Atlas | None) -> list[Starts]:
    """Return for each size class the x and t of the loops whose curves are most like the target at such a size."""
    target, bounds = problem.target, problem.bounds
    atlas = atlas or _atlas(problem.loop, bounds.shape_only(), target.closed)
    alignments = Alignments(target, atlas.curves.shape[1])
    likeness = np.abs(tall_product(atlas.curves, alignments.curves))
    best = likeness.argmax(axis=1)
    mismatch = 1 - likeness[np.arange(len(best)), best] ** 2
    shortest, longest = atlas.bars.T + math.log(alignments.norm)
    least, most = bounds.lengths or (-math.inf, math.inf)
    matches = []
    for size_class in size_classes:
        misfit = np.maximum(longest - min(size_class.max_log_length, most), 0) + np.maximum(least - shortest, 0)
        # Likeness knows nothing of prescribed pivots and regions, so those call for more matches.
        count = MATCHES_PER_START * size_class.count * (1 + 2 * len(bounds.pivots) + (3 if bounds.regions else 0))
        # A bar that is e times too long or too short costs as much as leaving 5% of the target's shape unmatched.
        rows = np.argsort(mismatch + 0.05 * misfit**2)[:count]
        x, t = alignments.candidates(atlas, rows, best[rows])
        matches.append((place_on_target(problem, x, t), t))
    return matches


class Alignments:
    """The ways in which a target can lie along a curve: where it starts, which way it runs, and mirrored or not.

    `start`, `direction` (±1) and `mirrored` have an entry for each way. `curves`, shaped (samples, ways), holds the
    target resampled in that way, centred, scaled to unit norm and conjugated, ready for the inner product. `norm` is
    its norm before the scaling.
    """

    def __init__(self, target: Target, samples: int) -> None:
        self.target, closed = target, target.closed
        starts = np.arange(2 * samples) / (2 * samples) if closed else np.zeros(1)
        self.start, self.direction, self.mirrored = map(np.ravel, np.meshgrid(starts, [1, -1], [False, True]))
        if not closed:
            self.start = np.where(self.direction < 0, 1.0, 0.0)
        along = self.direction * (np.linspace(0, 1, samples, endpoint=not closed)[:, None] - self.start)
        line = target.outline[0]
        curves = np.interp(along % 1 if closed else along, arc_shares(line), line)
        curves = np.where(self.mirrored, curves, curves.conj())
        curves -= curves.mean(axis=0)
        norms = np.linalg.norm(curves, axis=0) + 1e-12
        self.curves, self.norm = (curves / norms).astype(np.complex64), float(norms[0])

    def candidates(self, atlas: Atlas, rows: IntArray, chosen: IntArray) -> Starts:
        """Return the x and t of some rows of the atlas, each under its `chosen` alignment."""
        first, t = self.times(atlas.timing[rows], chosen)
        loops = Loops(atlas.x[rows])
        loops.start += loops.sweep * first[:, None]
        loops.sweep *= self.direction[chosen, None]
        mirror(atlas.loop, loops.x, self.mirrored[chosen])
        return loops.x, t

    def times(self, timing: RealArray, chosen: IntArray) -> tuple[RealArray, RealArray]:
        """Return where each curve meets the target's first point, as a fraction of its sweep, and the t of all points.

        `timing` holds the fractions of the sweep at which the curves were sampled, shaped (curves, samples).
        """
        target, direction = self.target, self.direction[chosen]
        places = self.start[chosen, None] + direction[:, None] * target.outline[1]
        laps = np.floor(places) if target.closed else 0
        shares = laps + interpolate_rows(places - laps, np.linspace(0, 1, timing.shape[1]), timing)
        t = (direction[:, None] * (shares - shares[:, :1])).clip(0, 1)
        t[:, -1] = t[:, -1] if target.closed else 1
        return shares[:, 0], t


@lru_cache(maxsize=6)
def _atlas(loop: LoopType, bounds: Bounds, closed: bool) -> Atlas:
    x = draw_loops(loop, bounds, CLOSED_CURVES if closed else OPEN_CURVES, TURN if closed else None)
    return trace_curves(loop, x, closed)


def trace_curves(loop: LoopType, x: RealArray, closed: bool) -> Atlas:
    """Return the atlas of some loops with α = 1. Single precision is enough to compare shapes, and is faster."""
    samples = CLOSED_SAMPLES + 1 if closed else OPEN_SAMPLES
    fine = np.linspace(0, 1, 3 * samples // 2, dtype=np.float32)
    single = Loops(x.astype(np.float32))
    crank = single.crank(fine)
    points = np.nan_to_num(crank + single.beta * loop.coupler(single.x, crank))
    even, shares = np.linspace(0, 1, samples), arc_shares(points)
    timing = interpolate_rows(even, shares, np.broadcast_to(fine, points.shape)).astype(np.float32)
    crank = single.crank(timing[:, :-1] if closed else timing)  # a closed curve's last sample repeats its first
    curves = np.nan_to_num(crank + single.beta * loop.coupler(single.x, crank))
    curves -= curves.mean(axis=1, keepdims=True)
    norms = np.linalg.norm(curves, axis=1, keepdims=True) + 1e-12
    bars = loop.log_bars(x)
    extremes = np.column_stack([bars.min(axis=1).clip(None, 0), bars.max(axis=1).clip(0)])
    return Atlas(loop, x, curves / norms, timing, extremes - np.log(norms))


def random_loops(loop: LoopType, bounds: Bounds, count: int, sweep: float, backwards: bool) -> RealArray:
    """Return random loops of both assembly modes that keep the transmission angle over a sweep in one direction."""
    x = draw_loops(loop, bounds, count, sweep)
    odd = Loops(x[1::2])
    odd.start, odd.sweep = odd.start + odd.sweep, -odd.sweep
    mirror(loop, x, (Loops(x).sweep[:, 0] < 0) != backwards)
    return x


def draw_loops(loop: LoopType, bounds: Bounds, count: int, sweep: float | None, seed: int = 0) -> RealArray:
    """Return up to `count` random loops that keep the least transmission angle, or come nearest to it.

    Each has α = 1 and a random tracer, and with no `sweep` a random sweep too. A seed always gives the same loops.
    """
    random = np.random.default_rng(seed)
    batches: list[RealArray] = []
    lacks: list[RealArray] = []
    # Limits that few loops keep must not make this endless, so it gives up at twelve draws for each loop.
    while len(batches) * BATCH < 12 * count and sum((lack == 0).sum() for lack in lacks) < count:
        x = np.zeros((BATCH, Loops.WIDTH), order="F")
        loops = Loops(x)
        loops.ratios = loop.random(random, BATCH, min(max(math.exp(bounds.ratio), 1.5), 12))
        loops.alpha, loops.mode, loops.start = 1, 1, random.uniform(0, TURN, BATCH)
        # The power favours short sweeps a little.
        loops.sweep = sweep or SHORTEST_SWEEP + (TURN - SHORTEST_SWEEP) * random.random(BATCH) ** 1.3
        lack = np.maximum(bounds.angle - reduce(np.minimum, bounds.transmission(loop, x).T), 0)
        batches.append(x[np.isfinite(lack)])
        lacks.append(lack[np.isfinite(lack)])
    x = np.concatenate(batches)[np.argsort(np.concatenate(lacks), kind="stable")[:count]]
    # The tracer lies round the middle of the coupler, as far out as the ratio allows.
    bars = loop.log_bars(x)
    coupler, shortest = exp(Loops(x).log_coupler[:, 0]), np.exp(bars.min(axis=1).clip(None, 0))
    room = np.maximum(shortest * min(math.exp(bounds.ratio), 12) - coupler / 4, coupler / 4)
    Loops(x).beta = coupler / 2 + room * random.random(len(x)) * unit(random.uniform(0, TURN, len(x)))
    return x
