"""Exact path synthesis: every four-bar through nine precision points, or through five with given pivots or timing.

This is a parameter homotopy. All the roots of one general problem of each kind ship in `starts.npz`, which
`scripts/make_starts.py` computes. They are tracked as that problem's points move to the user's, and each real root goes
before the judge. If no exact linkage is sound, approximate ones from the ordinary path search are listed first.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from pathlib import Path

import numpy as np

from ...arrays import ComplexArray
from ...judge.planar import Judge
from ...linkage.fourbar import FourBar
from ...numerics.continuation import Roots, all_roots
from ...numerics.tracker import Homotopy, Stop, TrackerOptions, track
from ...progress import Progress
from ...results import Design, Result
from ...tasks import LinkageTask, NinePointTask, PathTask
from ...tasks.path import repeats
from ...validation import listed
from ..blocking_limit import STOPPED
from ..fourbar.multistart import path_ranking
from ..fourbar.path import synthesize_path
from ..fourbar.path_fit import Target
from . import five_points, nine_point_homotopy

STARTS = Path(__file__).with_name("starts.npz")
ROUTES = 4  # homotopies that are tried at most; a further one is tracked only while roots are missing
ACCURATE = 1e-8  # of the points' size: what a listed linkage has to reach
REAL = 1e-6  # how far a real root's twins may be from conjugates
ON_CURVE = 1e-9  # the residual below which a point lies on a line or a circle: only exact data lose roots
SPREAD = 2.0  # the points' diameter during the tracking, which is the scale of the stored problems

_ENDS = {
    Stop.DIVERGED: "ran off to infinity",
    Stop.SINGULAR: "ended at singular roots",
    Stop.STALLED: "stalled",
    Stop.EXHAUSTED: "took too many steps",
    Stop.DUPLICATE: "landed on the root of another",
    Stop.CANCELLED: "were stopped",
}


def solve_nine_points(task: NinePointTask, progress: Progress) -> Result:
    """Return every four-bar through nine points. A real root gives three cognates, each driven from either side."""
    target = Target.of(task.path)
    points = _isotropic(target.points[1:] - target.points[0])
    curve, on_it = _fullest_circle(target.points)
    if len(on_it) > 6:
        # A coupler curve is a sextic through the circular points three times, which leaves six crossings.
        note = (
            f"Points {listed(on_it, 9)} lie on one {curve}, and a four-bar's curve meets a {curve} six times "
            "at most, unless it falls apart into circles. So there are no isolated solutions to look for."
        )
        return _finished(task, task.path, [], {"roots": 0, "real": 0, "complete": False}, [note], progress)
    start, known = starts("nine")

    def routes() -> Iterator[tuple[Homotopy, ComplexArray]]:
        for _, order, factors in nine_point_homotopy.likenesses(start, points)[:ROUTES]:
            x, moved = nine_point_homotopy.rearranged(known, start, order, factors)
            yield nine_point_homotopy.NinePoints(moved, points), x

    roots = _tracked(routes(), progress)
    real = _real(roots.x)
    with np.errstate(all="ignore"):
        members = np.array([real, *nine_point_homotopy.cognates(real, points[..., None])]).transpose(2, 1, 0)
    classes = [np.concatenate([triple, triple[[1, 0, 3, 2, 5, 4, 7, 6, *range(8, 16)]]], axis=1) for triple in members]
    return _judged(task, task.path, roots, classes, progress)


def solve_path(task: PathTask, progress: Progress) -> Result:
    """Solve a path task exactly if it has five points and either both fixed pivots or timing. Otherwise fit it."""
    pivots = task.limits.fixed_pivots or ()
    kind = {(2, False): "pivoted", (0, True): "timed"}.get((len(pivots), task.input_angles is not None))
    plain = len(task.points) == 5 and task.mechanism == "four-bar" and all(task.weights or [1])
    if kind is None or not plain or repeats(task.points):
        return synthesize_path(task, progress)
    target = Target.of(task)
    points = _isotropic(target.points[1:] - target.points[0])
    if task.input_angles is None:
        given = _isotropic((np.array(pivots) @ [1, 1j] - complex(*task.points[0])) / target.scale)
    else:
        given = np.exp(1j * np.radians(np.array(task.input_angles[1:]) - task.input_angles[0])) - 1
    goal, family = np.append(points, given), five_points.FAMILIES[kind]
    start, known = starts(kind)

    def routes() -> Iterator[tuple[Homotopy, ComplexArray]]:
        yield family(start, goal), known
        random = np.random.default_rng(0)
        for _ in range(ROUTES - 1):
            detour = random.normal(size=(len(goal), 2)) @ [0.7, 0.7j]
            halfway = track(family(start, detour), known, TrackerOptions(), lambda _: progress.cancelled())
            yield family(detour, goal), halfway.x

    roots = _tracked(routes(), progress)
    real = _real(five_points.with_links(roots.x, goal[:, None]) if kind == "pivoted" else roots.x)
    return _judged(task, task, roots, list(real.T[..., None]), progress)


@lru_cache(maxsize=None)
def starts(kind: str) -> tuple[ComplexArray, ComplexArray]:
    """Return the parameters of the stored general problem "nine", "pivoted" or "timed", and all its roots."""
    with np.load(STARTS) as data:
        return data[f"{kind}_parameters"], data[f"{kind}_roots"]


def _tracked(routes: Iterable[tuple[Homotopy, ComplexArray]], progress: Progress) -> Roots:
    """Track the routes in turn until every root is found, reporting progress and heeding Stop."""

    def report(done: float) -> bool:
        progress.report(0.8 * done, "Following every root")
        return progress.cancelled()

    with np.errstate(all="ignore"):
        return all_roots(routes, TrackerOptions(), report)


def _isotropic(points: ComplexArray) -> ComplexArray:
    """Return points in isotropic coordinates, shaped (twin, points), at the scale of the stored problems."""
    return SPREAD * np.array([points, points.conj()])


def _real(x: ComplexArray) -> ComplexArray:
    """Return the roots that are real linkages: their twins are conjugates. Rounding in that is removed."""
    bars = x[:8].reshape(2, 2, 2, x.shape[1])
    mean, factors = (bars[:, 0] + bars[:, 1].conj()) / 2, 1 + x[8:]
    gaps = np.maximum(np.abs(bars[:, 0] / mean - 1).max(axis=(0, 1)), np.abs(np.abs(factors) - 1).max(axis=0))
    real = np.concatenate([np.stack([mean, mean.conj()], axis=1).reshape(8, x.shape[1]), factors / np.abs(factors) - 1])
    return np.asarray(real[:, gaps < REAL])


def _judged(task: LinkageTask, path: PathTask, roots: Roots, classes: list[ComplexArray], progress: Progress) -> Result:
    """Judge the linkages of the real roots, and return the result with a note on how complete it is.

    `classes` has an array (unknowns, linkages) for each real root. Each linkage is driven from its first side.
    """
    judge, target = Judge(task), Target.of(path)
    designs: list[Design] = []
    real = extreme = 0
    for members in classes:
        progress.report(0.8 + 0.15 * real / len(classes), "Driving each real linkage")
        if progress.cancelled() and designs:
            break
        judged = _designs(members, target, judge)
        found = [design for design in judged if design.error["max"] <= ACCURATE * target.scale]
        designs, real, extreme = designs + found, real + bool(found), extreme + members.shape[1] - len(found)
    count = roots.x.shape[1]
    complete = roots.complete and not progress.stopped
    all_found = f"All {count} roots were found, and {real} are real."
    notes = [all_found if complete else _incomplete_note(roots, real, _why_special(target.points))]
    if extreme:
        notes.append(f"Left out, because rounding spoils the motion of such extreme proportions: {extreme} linkages.")
    return _finished(task, path, designs, {"roots": count, "real": real, "complete": complete}, notes, progress)


def _designs(members: ComplexArray, target: Target, judge: Judge) -> Iterator[Design]:
    """Yield the judged four-bar of each column of `members`, in mm, unless a link vanishes or lies at infinity."""
    origin, scale = target.centre + target.scale * target.points[0], target.scale / SPREAD
    points = _isotropic(target.points[1:] - target.points[0])
    moves, links = nine_point_homotopy.moves_of(members, points[..., None])
    with np.errstate(all="ignore"):
        angles = np.angle(1 + np.pad(moves[0, 0] / links[0, 0], ((1, 0), (0, 0))), deg=True)
    for member, turns in zip(members.T, angles.T):
        (b, c), (a, d) = origin + scale * member[:2], origin + scale * (member[:2] - member[4:6])
        four_bar = FourBar(*map(complex, (a, b, c, d, origin)))
        if 0 < min(four_bar.lengths()) and np.abs(four_bar).max() < 1e11:
            yield judge(four_bar.linkage(), turns)


def _finished(
    task: LinkageTask, path: PathTask, designs: list[Design], summary: dict, notes: list[str], progress: Progress
) -> Result:
    """Rank the designs, sound ones first and then by their defects. If none is sound, approximate ones lead."""
    ranking = path_ranking(path)
    severity = {"limit": 1, "order": 2, "branch": 4, "circuit": 8}
    designs.sort(key=lambda design: (sum(map(severity.__getitem__, design.defects)), ranking.awkwardness(design)))
    if not (designs and designs[0].sound) and not progress.cancelled():
        close = synthesize_path(path, progress)
        marked = [replace(design, task=task, remarks=("Approximate.",)) for design in close.designs]
        lead = "No exact linkage found is sound" if designs else "No exact linkage was found"
        if marked:
            notes.append(f"{lead}, so the closest sound ones are listed first, as approximate.")
        notes += [note for note in close.notes if note.startswith("No ")]
        designs = marked + designs
    return Result(task, tuple(designs), (STOPPED, *notes) if progress.stopped else tuple(notes), summary)


def _incomplete_note(roots: Roots, real: int, special: str) -> str:
    """Return a note on how many roots were found, and on what became of the other paths."""
    ends = listed(f"{count} {_ENDS[stop]}" for stop, count in sorted(roots.lost.items()))
    found = f"{roots.x.shape[1]} of the {roots.expected} roots that general points have were found, and {real} are real"
    lost = f"On the last try, {ends}. " if ends else ""
    return f"{found}. {lost}The set may be incomplete{special}."


def _why_special(points: ComplexArray) -> str:
    """Return the end of a sentence on why these points have fewer roots than general ones, if a cause is known."""
    x, y, (curve, on_it) = points.real, points.imag, _fullest_circle(points)
    conic = np.linalg.svd(np.column_stack([x * x, x * y, y * y, x, y, 1 + 0 * x]), compute_uv=False)
    if len(on_it) > (3 if curve == "line" else 4):
        return f", but fewer roots are to be expected: points {listed(on_it)} lie on one {curve}"
    if len(points) > 5 and conic[-1] < 1e-6 * conic[0]:
        return ", but fewer roots are to be expected: the points lie on a conic, which sliders can trace"
    return ""


def _fullest_circle(points: ComplexArray) -> tuple[str, list[int]]:
    """Return "line" or "circle", for the one that holds the most points, and the numbers of those points from 1."""
    rows = np.column_stack([np.abs(points) ** 2, points.real, points.imag, np.ones(len(points))])
    curves = np.linalg.svd(rows[list(combinations(range(len(points)), 3))])[2][:, -1]
    on = np.abs(curves @ rows.T) < ON_CURVE
    best = int(on.sum(axis=1).argmax())
    return "line" if abs(curves[best, 0]) < 1e-7 else "circle", (np.flatnonzero(on[best]) + 1).tolist()
