"""Motion synthesis: exact dyads where the poses allow them, and a fit where they do not.

Five poses have up to four dyads, and every linkage that they form is returned. Fewer poses have families, which are
sampled, paired and sieved. Otherwise the pairs of nearly exact dyads start the same search as for a path.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

import numpy as np

from ...numerics.least_squares import Fits
from ...progress import Watch
from ...results import Design, Result
from ...tasks import MotionTask
from ...tasks.motion import pole
from ...validation import listed
from ..blocking_limit import STOPPED, verdict
from ..candidates import unit
from ..ranking import Taste, best_apart, shortlist
from .burmester import Dyads, Poses
from .coupler_curve_atlas import Wish, find_starts
from .dyad_pairs import VERDICTS, Pairs
from .loop_equations import Loops, LoopType, loops_for
from .motion_fit import Guiding
from .multistart import DESIGNS, explore, path_ranking
from .pivot_curves import Pivots

DYADS, TRIES = 110, 400  # kept for pairing, and sampled to find them
CLOSE = 1e-10  # the misfit of an exact dyad
MET = 1e-6  # the error of an exact design, which allows for a slider found in rounded data


def synthesize_motion(task: MotionTask, watch: Watch) -> Result:
    """Exact designs if there are any, and the closest sound ones if none of those is sound."""
    pivots = Pivots(task)
    taste = path_ranking(task)
    watch.report(0.0, "Finding dyads")
    with np.errstate(all="ignore"):
        dyads = pivots.poses.crossings() if len(task.poses) == 5 else None
        exact = sorted(
            _all_linkages(pivots, dyads or []), key=lambda each: (len(each.defects), taste.awkwardness(each))
        )
    summary = {} if dyads is None else {"roots": 4, "real": len(dyads)}
    notes = list(_special(task))
    if exact and exact[0].sound:
        return Result(task, tuple(exact), tuple(notes), summary)
    designs = search(task, watch, pivots=pivots)
    met = bool(designs) and taste.error(designs[0]) < MET * taste.size
    if watch.stopped:
        notes.append(STOPPED)
    elif not met:
        if len(task.poses) < 5:
            with np.errstate(all="ignore"):
                exact = shortlist(_families(pivots, sound=False), taste, 2)
        if len(task.poses) <= 5:
            notes.append(_why_inexact(dyads, exact))
        elif designs:
            with np.errstate(all="ignore"):
                nearest = shortlist(_all_linkages(pivots, pivots.poses.crossings() or []), taste, 1)
            exact = [each for each in nearest if each.defects and taste.error(each) < taste.error(designs[0]) / 2]
            notes += ["The last design is much closer to the poses, but it is not sound."] * len(exact)
        if task.tolerances and designs:
            inside = designs[0].sound
            notes.append("The body reaches every tolerance zone." if inside else "No design reaches every zone.")
        else:
            designs, advice = verdict(task, designs, taste, watch, search)
            notes += advice
        designs = [replace(each, remarks=("Approximate.", *each.remarks)) for each in designs]
    sound = [design for design in designs if design.sound]
    return Result(task, (*sound, *exact, *(each for each in designs if not each.sound)), tuple(notes), summary)


def search(task: MotionTask, watch: Watch, thorough: bool = True, pivots: Pivots | None = None) -> list[Design]:
    """Sound designs that are clearly different, exact if possible. Failing that, those that only miss their zones."""
    pivots = pivots or Pivots(task)
    taste = path_ranking(task)
    loops = loops_for(task.mechanism, len(pivots.bounds.pivots))
    with np.errstate(all="ignore"):
        designs = [design for design in _families(pivots) if design.sound]
    designs = shortlist(designs, taste, DESIGNS)
    found = []
    for zones in (False, True)[: 1 + bool(task.tolerances)]:
        if len(designs) >= 3:
            break
        for loop in loops:
            watch.report(0.2 + 0.3 * zones, f"Fitting {loop.name}s")
            problem = Guiding(loop, pivots.target, pivots.bounds, task, zones)
            fits = explore(problem, partial(_starts, pivots), watch, thorough)
            found += [pivots.judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t)]
        designs = shortlist([*designs, *(design for design in found if design.sound)], taste, DESIGNS)
    exact = [design for design in designs if taste.error(design) < 1e-8 * taste.size]
    if not designs and task.tolerances:
        loose = Pivots(replace(task, tolerances=None)).judge
        return shortlist([each for each in found if loose(each.linkage, each.input_angles).sound], taste, DESIGNS)
    if task.tolerances and not exact:
        # Inside the zones one error is as good as another.
        return sorted(designs, key=taste.awkwardness)
    return exact or designs


def _all_linkages(pivots: Pivots, dyads: list[Dyads]) -> Iterator[Design]:
    """Each dyad of pins as the input, with each other dyad."""
    for driver in dyads:
        for follower in dyads:
            wanted = pivots.task.mechanism != "slider-crank" or follower.kind == "slider"
            if driver.kind == "pin" and follower is not driver and wanted:
                design = pivots.judged(driver, follower)
                if design is not None:
                    yield design


def _sides(pivots: Pivots, loop: LoopType) -> tuple[Dyads, Dyads]:
    return _dyads(pivots, 0, "pin"), _dyads(pivots, 1, "pin" if loop.name == "four-bar" else "slider")


def _dyads(pivots: Pivots, side: int, kind: str) -> Dyads:
    """Dyads for the input (0) or the output (1) that keep its prescribed pivots: exact ones, or else the nearest."""
    poses, random = pivots.poses, np.random.default_rng(side)
    if len(poses.origins) > 40:
        rows = pivots.target.thinned(40).rows
        poses = Poses(poses.origins[rows], poses.turns[rows])
    samples = 0.2 * 25 ** random.random((2, TRIES)) * unit(random.uniform(0, 2 * math.pi, (2, TRIES)))
    here, there = poses.into_plane(samples)
    fixed, moving = (
        np.full(TRIES, each[side]) if side < len(each) else None for each in (pivots.bounds.pivots, pivots.problem.arms)
    )
    if kind == "slider":
        dyads = poses.from_tracks(here / abs(here), there) if moving is None else poses.sliding(moving[:1])
        dyads = poses.straightest() + dyads if moving is None and len(poses.origins) > 3 else dyads
    elif fixed is not None:
        dyads = poses.from_fixed(fixed, there) if moving is None else Dyads(kind, fixed, moving)
    elif moving is not None:
        dyads = poses.from_moving(moving, there)
    else:
        dyads = poses.from_moving(here[::2], there[::2]) + poses.from_fixed(here[1::2], there[1::2])
        dyads = pivots.along_curves(DYADS) + dyads
        for root in (len(poses.origins) > 4 and poses.crossings()) or ():
            dyads = root + dyads if root.kind == kind else dyads
    misfit = np.nan_to_num(poses.misfit(dyads), nan=np.inf)
    misfit[np.maximum(abs(dyads.fixed), abs(dyads.moving)) > 100] = np.inf
    _, distinct = np.unique(np.round(dyads.fixed + math.pi * dyads.moving, 6), return_index=True)
    distinct = np.sort(distinct)
    order = distinct[np.argsort(np.maximum(misfit[distinct], CLOSE), kind="stable")]
    return dyads[order[np.isfinite(misfit[order])][:DYADS]]


def _families(pivots: Pivots, sound: bool = True) -> Iterator[Design]:
    """The handiest pairs of exact dyads: the sound ones, or else those with the mildest defect."""
    for loop in loops_for(pivots.task.mechanism, len(pivots.bounds.pivots)):
        yield from _family(pivots, loop, sound)


def _family(pivots: Pivots, loop: LoopType, sound: bool) -> Iterator[Design]:
    inputs, outputs = (dyads[pivots.poses.misfit(dyads) < CLOSE] for dyads in _sides(pivots, loop))
    if not len(inputs) or not len(outputs):
        return
    problem = Guiding(loop, pivots.target, pivots.bounds, pivots.task)
    pairs = Pairs.of(problem, pivots.poses, inputs, outputs)
    verdicts, transmission = pairs.sieve(problem)
    rows = np.flatnonzero(verdicts == (0 if sound else min(verdicts.min(), VERDICTS.index("circuit"))))
    x = pairs.x[rows]
    bars = np.abs(Loops(x).alpha) * np.exp(np.pad(loop.log_bars(x), ((0, 0), (0, 1))))
    size = np.maximum(bars.max(axis=1), np.abs(Loops(x).beta)[:, 0])
    merits = Taste.awkward(size, size / bars.min(axis=1), transmission[rows])
    for row in rows[best_apart(problem.joints(x), merits, 2 * DESIGNS, 0.3)]:
        design = pivots.judged(inputs[[row // len(outputs)]], outputs[[row % len(outputs)]])
        if design is not None:
            yield design


def _starts(pivots: Pivots, problem: Guiding, wishes: list[Wish]) -> list[Fits]:
    """Pairs of the best dyads, in turn with the atlas's curves for the origin's path, which always keep the limits."""
    pools = find_starts(problem, [replace(wish, count=wish.count // 3) for wish in wishes])
    with np.errstate(all="ignore"):
        inputs, outputs = _sides(pivots, problem.loop)
        if not len(inputs) or not len(outputs):
            return pools
        pairs = Pairs.of(problem, Poses(problem.target.points, problem.turns), inputs[::2], outputs[::2])
        t = np.maximum.accumulate(pairs.t.clip(0, 1), axis=1)
        fits = Fits.measured(problem, pairs.x, t)
        rows = best_apart(problem.joints(fits.x), fits.merit(0.01), wishes[0].count // 2, 0.15)
    for index, wish in enumerate(wishes):
        x = fits.x[rows]
        wish.impose(x)
        paired = Fits.measured(problem, x, t[rows])
        paired = paired[np.argsort(paired.merit(0.01))[: wish.count // 2]]
        places = np.concatenate([np.linspace(0, 1, len(part)) for part in (paired, pools[index])])
        pools[index] = Fits.joined([paired, pools[index]])[np.argsort(places, kind="stable")]
    return pools


def _why_inexact(dyads: list[Dyads] | None, exact: list[Design]) -> str:
    if exact:
        return "No exact linkage is sound. Approximate ones are listed first, and exact ones after them."
    if dyads is None:
        return "No sound linkage that meets these poses exactly was found."
    if len(dyads) < 2:
        return "These five poses have no real solution: no linkage meets them exactly."
    return f"These five poses have {len(dyads)} real dyads, but they form no linkage of this type."


def _special(task: MotionTask) -> Iterator[str]:
    """Name the poses that leave few dyads, or odd ones."""
    poses = task.poses
    if len(poses) > 12:
        return
    for first in range(len(poses) - 2):
        same = [index + 1 for index in range(first, len(poses)) if pole(poses[first], poses[index]) is None]
        if len(same) > 2:
            yield (
                f"Poses {listed(same)} differ by translations only. A linkage meets those exactly only with two equal, "
                "parallel links, and only if the poses lie on one circle."
            )
            return
    size = max(math.dist(pose[:2], poses[0][:2]) for pose in poses)
    for trio in islice(combinations(range(len(poses)), 3), 10 * (len(poses) <= 5)):
        one, other = (pole(poses[trio[0]], poses[index]) for index in trio[1:])
        if one is not None and other is not None and abs(one - other) < 1e-7 * size:
            yield (
                f"Poses {listed(index + 1 for index in trio)} turn about one pole. An exact linkage has a pivot there, "
                "so one of its links stands still between them."
            )
            return
