"""Motion generation: four-bars and slider-cranks that guide a body through given poses, in order.

A linkage is two dyads, each of which can reach all of the poses (see `burmester`). Five poses have up to four dyads,
and every linkage that two of them form is returned. Fewer poses have families of dyads, which are sampled, paired and
screened for defects. With more poses, or if no exact linkage is sound, pairs of nearly exact dyads start the same
least-squares search as for a path.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations

import numpy as np

from ...numerics.least_squares import Fits
from ...progress import Progress
from ...results import Design, Result
from ...tasks import MotionTask
from ...tasks.motion import pole
from ...validation import listed
from ..blocking_limit import STOPPED, verdict
from ..candidates import unit
from ..ranking import awkwardness_of, best_apart, shortlist
from .burmester import BodyPositions, Dyads
from .coupler_curve_atlas import SizeClass, find_starts
from .dyad_pairs import VERDICTS, DyadPairs
from .loop_equations import Loops, LoopType, loops_for
from .motion_fit import MotionFit
from .multistart import DESIGNS, explore, path_ranking
from .pivot_curves import DyadFinder

DYADS, TRIES = 110, 400  # dyads kept for each side, and samples to find them; pairing costs the square of the first
CLOSE = 1e-10  # the most by which an exact dyad may stretch, over the size of the poses
MET = 1e-6  # the relative error of an exact design, which allows for a slider found in rounded data


def synthesize_motion(task: MotionTask, progress: Progress) -> Result:
    """Return the exact designs if there are any, and the closest sound ones if none of those is sound."""
    finder, ranking = DyadFinder(task), path_ranking(task)
    loops = loops_for(task.mechanism, len(finder.bounds.pivots))
    progress.report(0.0, "Finding dyads")
    with np.errstate(all="ignore"):
        dyads = finder.poses.crossings() if len(task.poses) == 5 else None
        exact = list(_all_linkages(finder, dyads or []))
        exact.sort(key=lambda design: (len(design.defects), ranking.awkwardness(design)))
    summary = {} if dyads is None else {"roots": 4, "real": len(dyads)}
    notes = list(_special_pose_notes(task))
    if exact and exact[0].sound:
        return Result(task, tuple(exact), tuple(notes), summary)
    designs = search(task, progress, finder=finder)
    met = bool(designs) and ranking.error(designs[0]) < MET * ranking.size
    if progress.stopped:
        notes.append(STOPPED)
    elif not met:
        if len(task.poses) < 5:
            with np.errstate(all="ignore"):
                exact = shortlist((design for loop in loops for design in _family(finder, loop, False)), ranking, 2)
        if len(task.poses) <= 5:
            notes.append(_why_inexact(dyads, exact))
        elif designs:
            with np.errstate(all="ignore"):
                nearest = shortlist(_all_linkages(finder, finder.poses.crossings() or []), ranking, 1)
            exact = [near for near in nearest if near.defects and ranking.error(near) < ranking.error(designs[0]) / 2]
            if exact:
                notes.append("The last design is much closer to the poses, but it is not sound.")
        if task.tolerances and designs:
            inside = designs[0].sound
            notes.append("The body reaches every tolerance zone." if inside else "No design reaches every zone.")
        else:
            designs, advice = verdict(task, designs, ranking, progress, search)
            notes += advice
        designs = [replace(design, remarks=("Approximate.", *design.remarks)) for design in designs]
    sound = [design for design in designs if design.sound]
    return Result(task, (*sound, *exact, *(design for design in designs if not design.sound)), tuple(notes), summary)


def search(
    task: MotionTask, progress: Progress, thorough: bool = True, finder: DyadFinder | None = None
) -> list[Design]:
    """Return sound designs that are clearly different from each other, and only exact ones if there are any.

    If none reaches every tolerance zone, return the best of those whose only defect is that.
    """
    finder, ranking = finder or DyadFinder(task), path_ranking(task)
    loops = loops_for(task.mechanism, len(finder.bounds.pivots))
    with np.errstate(all="ignore"):
        designs = [design for loop in loops for design in _family(finder, loop, True) if design.sound]
    designs = shortlist(designs, ranking, DESIGNS)
    found = []
    for zones in (False, True) if task.tolerances else (False,):
        if len(designs) >= 3:
            break
        for loop in loops:
            progress.report(0.5 if zones else 0.2, f"Fitting {loop.name}s")
            problem = MotionFit(loop, finder.target, finder.bounds, task, zones)
            fits = explore(problem, partial(_starts, finder), progress, thorough)
            found += [finder.judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t)]
        designs = shortlist([*designs, *(design for design in found if design.sound)], ranking, DESIGNS)
    exact = [design for design in designs if ranking.error(design) < 1e-8 * ranking.size]
    if not designs and task.tolerances:
        loose = DyadFinder(replace(task, tolerances=None)).judge
        return shortlist([near for near in found if loose(near.linkage, near.input_angles).sound], ranking, DESIGNS)
    if task.tolerances and not exact:
        # Inside the zones one error is as good as another.
        return sorted(designs, key=ranking.awkwardness)
    return exact or designs


def _all_linkages(finder: DyadFinder, dyads: list[Dyads]) -> Iterator[Design]:
    """Yield the design of each ordered pair of dyads whose first, the input, is a link with two pins."""
    for driver, follower in permutations(dyads, 2):
        if driver.kind == "pin" and (finder.task.mechanism != "slider-crank" or follower.kind == "slider"):
            design = finder.judged(driver, follower)
            if design is not None:
                yield design


def _input_and_output_dyads(finder: DyadFinder, loop: LoopType) -> tuple[Dyads, Dyads]:
    return _dyads(finder, 0, "pin"), _dyads(finder, 1, "pin" if loop.name == "four-bar" else "slider")


def _dyads(finder: DyadFinder, link: int, kind: str) -> Dyads:
    """Return up to DYADS dyads of one `kind` for the input (`link` 0) or the output (1), the most exact first.

    They keep that link's prescribed pivots. Where the poses allow no exact dyad, they are the nearest ones.
    """
    poses, random = finder.poses, np.random.default_rng(link)
    # Of many poses the dyads serve only as starts, for which a thinned set is enough.
    if len(poses.origins) > 40:
        rows = finder.target.thinned(40).rows
        poses = BodyPositions(poses.origins[rows], poses.turns[rows])
    # The samples lie in any direction, from 0.2 to 5 times the size of the poses away, evenly in the logarithm.
    samples = 0.2 * 25 ** random.random((2, TRIES)) * unit(random.uniform(0, 2 * math.pi, (2, TRIES)))
    here, there = poses.into_plane(samples)
    prescribed = finder.bounds.pivots, finder.problem.arms
    fixed, moving = (np.full(TRIES, pivots[link]) if link < len(pivots) else None for pivots in prescribed)
    if kind == "slider":
        dyads = poses.from_tracks(here / abs(here), there) if moving is None else poses.sliding(moving[:1])
        dyads = poses.straightest() + dyads if moving is None and len(poses.origins) > 3 else dyads
    elif fixed is not None:
        dyads = poses.from_fixed(fixed, there) if moving is None else Dyads(kind, fixed, moving)
    elif moving is not None:
        dyads = poses.from_moving(moving, there)
    else:
        dyads = poses.from_moving(here[::2], there[::2]) + poses.from_fixed(here[1::2], there[1::2])
        dyads = finder.along_curves(DYADS) + dyads
        for root in (len(poses.origins) > 4 and poses.crossings()) or ():
            dyads = root + dyads if root.kind == kind else dyads
    misfit = np.nan_to_num(poses.misfit(dyads), nan=np.inf)
    misfit[np.maximum(abs(dyads.fixed), abs(dyads.moving)) > 100] = np.inf
    _, distinct = np.unique(np.round(dyads.fixed + math.pi * dyads.moving, 6), return_index=True)
    distinct = np.sort(distinct)
    order = distinct[np.argsort(np.maximum(misfit[distinct], CLOSE), kind="stable")]
    return dyads[order[np.isfinite(misfit[order])][:DYADS]]


def _family(finder: DyadFinder, loop: LoopType, sound: bool) -> Iterator[Design]:
    """Yield the least awkward linkages of two exact dyads: the sound ones, or else those with the mildest defect."""
    inputs, outputs = (dyads[finder.poses.misfit(dyads) < CLOSE] for dyads in _input_and_output_dyads(finder, loop))
    if not len(inputs) or not len(outputs):
        return
    problem = MotionFit(loop, finder.target, finder.bounds, finder.task)
    pairs = DyadPairs.of(problem, finder.poses, inputs, outputs)
    verdicts, transmission = pairs.sieve(problem)
    wanted = VERDICTS.index("sound") if sound else min(verdicts.min(), VERDICTS.index("circuit"))
    rows = np.flatnonzero(verdicts == wanted)
    x = pairs.x[rows]
    bars = np.abs(Loops(x).alpha) * np.exp(np.pad(loop.log_bars(x), ((0, 0), (0, 1))))
    size = np.maximum(bars.max(axis=1), np.abs(Loops(x).beta)[:, 0])
    merits = awkwardness_of(size, size / bars.min(axis=1), transmission[rows])
    for row in rows[best_apart(problem.joints(x), merits, 2 * DESIGNS, 0.3)]:
        design = finder.judged(inputs[[row // len(outputs)]], outputs[[row % len(outputs)]])
        if design is not None:
            yield design


def _starts(finder: DyadFinder, problem: MotionFit, size_classes: list[SizeClass]) -> list[Fits]:
    """Return the starts of each size class: pairs of the best dyads, alternating with starts from the atlas.

    The atlas knows only the path of the body's origin, but its loops keep the limits, which the pairs may not.
    """
    pools = find_starts(problem, [replace(size_class, count=size_class.count // 3) for size_class in size_classes])
    with np.errstate(all="ignore"):
        inputs, outputs = _input_and_output_dyads(finder, problem.loop)
        if not len(inputs) or not len(outputs):
            return pools
        pairs = DyadPairs.of(problem, BodyPositions(problem.target.points, problem.turns), inputs[::2], outputs[::2])
        t = np.maximum.accumulate(pairs.t.clip(0, 1), axis=1)
        fits = Fits.measured(problem, pairs.x, t)
        rows = best_apart(problem.joints(fits.x), fits.merit(0.01), size_classes[0].count // 2, 0.15)
    for index, size_class in enumerate(size_classes):
        x = fits.x[rows]
        size_class.impose(x)
        paired = Fits.measured(problem, x, t[rows])
        paired = paired[np.argsort(paired.merit(0.01))[: size_class.count // 2]]
        places = np.concatenate([np.linspace(0, 1, len(part)) for part in (paired, pools[index])])
        pools[index] = Fits.joined([paired, pools[index]])[np.argsort(places, kind="stable")]
    return pools


def _why_inexact(dyads: list[Dyads] | None, exact: list[Design]) -> str:
    """Return the note that says why the list does not begin with an exact design."""
    if exact:
        return "No exact linkage is sound. Approximate ones are listed first, and exact ones after them."
    if dyads is None:
        return "No sound linkage that meets these poses exactly was found."
    if len(dyads) < 2:
        return "These five poses have no real solution: no linkage meets them exactly."
    return f"These five poses have {len(dyads)} real dyads, but they form no linkage of this type."


def _special_pose_notes(task: MotionTask) -> Iterator[str]:
    """Yield a note if three poses are translations of each other or share a pole, since few dyads are left then."""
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
    for trio in combinations(range(len(poses)), 3) if len(poses) <= 5 else ():
        one, other = (pole(poses[trio[0]], poses[index]) for index in trio[1:])
        if one is not None and other is not None and abs(one - other) < 1e-7 * size:
            yield (
                f"Poses {listed(index + 1 for index in trio)} turn about one pole. An exact linkage has a pivot there, "
                "so one of its links stands still between them."
            )
            return
