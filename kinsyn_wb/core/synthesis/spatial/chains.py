"""Synthesis of an SS dyad for the poses of one body, or of an SSS chain for the poses of two.

The method depends on the count of positions against that of free dimensions. Fewer positions leave a family of exact
solutions, of which compact members are listed. Seven poses give a dyad up to twenty exact solutions. Otherwise the rod
is fitted by least squares (see `rods`). Where the data leave a point free to move, it goes where the links are
shortest, and a note says so.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import RealArray
from ...judge.spatial import judge_spatial
from ...numerics.least_squares import FitOptions, Fits, refine, tighten
from ...progress import Progress
from ...results import Result
from ...spatial.designs import SpatialDesign
from ...spatial.poses import in_words, matrices
from ...spatial.seven_poses import ROOTS, seven_pose_dyads
from ...spatial.sphere_fit import ARM, FIXED, LENGTH, MOVING, POINTS
from ...tasks.spatial import SpatialChainTask, SpatialDyadTask
from ...validation import listed
from ..blocking_limit import STOPPED
from ..fourbar.limit_constraints import MARGIN
from ..fourbar.multistart import DESIGNS
from .rods import COARSE, EXACT, FARTHEST, START, RodFit, distinct, polished, searched

MOST_SWEEPS = 2000  # of the plain alternation, which can converge too slowly to wait for
RANK_TOLERANCE = 1e-10  # a singular value of the Jacobian below this share of the largest marks a free direction
SHORTEST_ROD = 0.4  # in sizes: a family's rods are no shorter, unless the limits say otherwise
_FEWER_ROOTS = (
    "Only {} of the {} roots were found at a finite place. Special poses have fewer: a point that stays in a plane "
    "takes the place of a dyad, and some leave a whole family."
)


def solve_chain(task: SpatialChainTask, progress: Progress) -> Result[SpatialDesign]:
    """Return several distinct chains, the best first. The method "alternation" returns the one that it reaches."""
    turns = matrices(np.array(task.orientations))
    problem = RodFit(task, turns, fixed=task.fixed, arm=task.arm, moving=task.moving, length=task.length)
    with np.errstate(all="ignore"):
        return _alternated(problem, progress) if task.method == "alternation" else _fitted(problem, progress)


def solve_dyad(task: SpatialDyadTask, progress: Progress) -> Result[SpatialDesign]:
    """Return every real dyad for seven poses, some members of the family for fewer, and the best fits for more."""
    problem = RodFit(task, fixed=task.fixed, moving=task.moving, length=task.length)
    with np.errstate(all="ignore"):
        if len(task.poses) != 7 or problem.given:
            return _fitted(problem, progress)
        x, summary = exact_dyads(problem)
        designs = [judge_spatial(problem.mechanism(row), task) for row in x]
        designs.sort(key=lambda design: (not design.sound, design.size))
        notes = [] if summary["complete"] else [_FEWER_ROOTS.format(summary["roots"], ROOTS)]
        if not designs or not designs[0].sound:
            fitted = _fitted(problem, progress)
            cause = "None of the exact dyads keeps the limits" if designs else "These poses have no isolated real dyad"
            notes += [f"{cause}, so the best fits are listed first.", *fitted.notes]
            designs = [*fitted.designs, *designs]
    return Result(task, tuple(designs), tuple(notes), summary)


def exact_dyads(problem: RodFit) -> tuple[RealArray, dict[str, Any]]:
    """Return the real dyads of seven poses as candidates, whatever the limits, and a summary that counts the roots."""
    points, finite = seven_pose_dyads(problem.poses)
    x = np.insert(points, [3, 3, 3, 6], 0, axis=1)
    unbounded = problem.on(7)
    unbounded.held, unbounded.free = np.where(np.arange(START) // 3 == 1, 0, np.nan), np.r_[FIXED, MOVING, LENGTH]
    unbounded.low, unbounded.high = np.full(START, -1e12), np.full(START, 1e12)
    fits = refine(unbounded, unbounded.measured(unbounded.completed(x), 1e-15), FitOptions(4))
    x = fits.x[fits.cost < (1e-9 * (1 + np.abs(fits.x[:, :START]).max(axis=1, initial=0))) ** 2]
    return x, {"roots": finite, "real": len(x), "complete": finite == ROOTS}


def family(problem: RodFit, count: int, steps: int = 40) -> Fits:
    """Return members of a family of solutions: `count` compact random starts, each moved just enough to fit."""
    compact = problem.on(COARSE)
    if problem.task.limits.link_length is None:
        compact.low = np.where(np.arange(START) == LENGTH, SHORTEST_ROD, compact.low)
    x = compact.starts(np.random.default_rng(0), count, (0.4, 2.5))
    fits = tighten(compact, refine(compact, compact.measured(x, 1e-2), FitOptions(steps, 1.0, 1e-4)), MARGIN)
    return fits[fits.excess < MARGIN**2]


def sizes(x: RealArray) -> RealArray:
    """Return the sum of the squared lengths of each candidate's links."""
    return np.asarray(np.square(x[:, ARM.start : START]).sum(axis=1))


def _alternated(problem: RodFit[SpatialChainTask], progress: Progress) -> Result[SpatialDesign]:
    """Run the paper's alternating sphere fits alone, from one start, until the points stop moving."""
    task, x = problem.task, problem.completed(np.zeros((1, START)))
    totals, converged = [problem.rods.total(x)[0]], False
    while not converged and len(totals) <= MOST_SWEEPS and not progress.cancelled():
        before, x = x, problem.swept(x)
        totals.append(problem.rods.total(x)[0])
        progress.report(len(totals) / MOST_SWEEPS, "Alternating")
        # With the fixed point prescribed, the other points have to show the convergence.
        columns = np.r_[FIXED, LENGTH] if task.fixed is None else np.arange(START)
        converged = bool(problem.scale * np.abs(x - before)[0, columns].max() <= task.tolerance)
    design = replace(judge_spatial(problem.mechanism(x[0]), task), history=_history(problem, np.array(totals)))
    note = STOPPED if progress.stopped else f"The alternation had not converged after {MOST_SWEEPS:,} sweeps."
    summary = {"iterations": len(totals) - 1, "converged": converged}
    return Result(task, (design,), () if converged else (note,), summary)


def _fitted(problem: RodFit, progress: Progress) -> Result[SpatialDesign]:
    """Return compact exact solutions if there is a family of them, and otherwise the best least-squares fits."""
    task, spare = problem.task, len(problem.free) - len(problem.rods)
    if not len(problem.free):
        return Result(task, (judge_spatial(problem.mechanism(problem.held), task),))
    notes, totals = [], None
    fits = family(problem, 120) if spare > 0 else problem.measured(np.zeros((0, START + 1)))
    fits = fits[fits.cost < EXACT]
    if len(fits):
        fits = distinct(fits, DESIGNS, 0.4, sizes(fits.x))
        notes.append(
            f"{len(problem.rods)} positions leave {spare} of the {len(problem.free)} dimensions free, so these are "
            "compact members of a family. Add positions, prescribe a point, or set a box to choose among them."
        )
    else:
        fits, totals = searched(problem, progress)
    progress.report(0.9, "Looking for what is left free")
    x = _shortened(problem, fits, spare <= 0)
    if len(x):
        notes += _what_is_free(problem, x[0], spare <= 0)
    fits = problem.measured(x)
    # Exact fits come first, the smallest leading.
    merits = np.where(fits.cost < EXACT, EXACT * (1 - 1 / (2 + sizes(x))), fits.cost)
    designs = []
    for row in distinct(fits, DESIGNS, merits=merits).x:
        history = () if totals is None else _history(problem, totals[:, int(row[START])])
        designs.append(replace(judge_spatial(problem.mechanism(row), task), history=history))
    designs = [design for design in designs if design.sound]
    if designs and designs[0].size > 0.9 * FARTHEST * problem.scale:
        notes.append("The best fit wants a ball infinitely far away: a point stays nearly in a plane. Set link_length.")
    notes += [STOPPED] if progress.stopped else []
    notes += [] if designs else ["No rod was found within the limits. Widen them."]
    return Result(task, tuple(designs), tuple(notes))


def _history(problem: RodFit, totals: RealArray) -> tuple[float, ...]:
    """Return S after each sweep in mm⁴, without the sweeps that did not lower it."""
    return tuple((problem.scale**4 * totals[np.append(True, totals[1:] < np.minimum.accumulate(totals)[:-1])]).tolist())


def _axial_slides(problem: RodFit) -> RealArray:
    """Return, as rows, the moves of the points that change no rod at any position, as along a body's fixed axis."""
    free = problem.free[problem.free < LENGTH]
    maps = problem.on(400).rods.maps[:, :, free].reshape(-1, len(free))
    values, vectors = np.linalg.eigh(np.einsum("ni,nj->ij", maps, maps) / len(maps))
    slides = np.zeros((int((values < 1e-13).sum()), START))
    slides[:, free] = vectors.T[: len(slides)]
    return slides


def _free_directions(problem: RodFit, x: RealArray) -> RealArray:
    """Return, as rows, every direction in which candidate `x` can move with no first-order change of its errors."""
    slopes = problem.on(400).derivatives(x[None], x[:0])[1].view(float).reshape(len(problem.free), -1)
    _, values, vectors = np.linalg.svd(slopes.T, full_matrices=slopes.shape[1] < len(slopes))
    directions = np.zeros((len(vectors) - int((values > RANK_TOLERANCE * values[0]).sum()), START))
    directions[:, problem.free] = vectors[len(vectors) - len(directions) :]
    return directions


def _shortened(problem: RodFit, fits: Fits, shrink: bool) -> RealArray:
    """Return the candidates, each moved to the shortest links that fit as well, where the data leave it free."""
    x, slides = fits.x.copy(), _axial_slides(problem)
    if shrink and len(x) and len(_free_directions(problem, x[0])) > len(slides):
        for pull in (3e-2, 3e-3, 3e-4):
            pulled = problem.on(COARSE, pull)
            x = refine(pulled, pulled.measured(x), FitOptions(40, 1e3, 1e-9)).x
        tried = polished(problem, problem.measured(x))
        kept = tried.cost <= 1.000001 * fits.cost.min() + EXACT
        x = tried.x[kept] if kept.any() else fits.x.copy()
    if len(slides) and len(x):
        links, moved = slice(ARM.start, MOVING.stop), x.copy()
        moved[:, :START] -= np.linalg.lstsq(slides[:, links].T, x[:, links].T, rcond=None)[0].T @ slides
        x = np.where((problem.limits(moved).max(axis=1) <= MARGIN)[:, None], moved, x)
    return x


def _what_is_free(problem: RodFit, x: RealArray, determined: bool) -> Iterator[str]:
    """Yield a note that tells the user which dimensions the data do not determine, if there are any."""
    slides = _axial_slides(problem)
    directions = _free_directions(problem, x) if determined else slides
    if not len(directions):
        return
    parts = {**POINTS, "length": slice(LENGTH, START)}
    names = [name for name, part in parts.items() if np.abs(directions[:, part]).max() > 1e-4]
    if len(directions) == len(slides) == 1 and "fixed" in names:
        axis = slides[0, FIXED] / np.linalg.norm(slides[0, FIXED])
        body = "The first body turns" if names[1] == "arm" else "The body turns"
        way = in_words(axis * np.sign(axis[np.abs(axis).argmax()]))
        cause = f"{body} about one axis, so {listed(names)} can slide together along {way}."
    else:
        ways = "one way" if len(directions) == 1 else f"{len(directions)} ways"
        cause = f"The data leave {listed(names)} free to change in {ways} with no effect on the error."
    yield f"{cause} The most compact choice is shown."
