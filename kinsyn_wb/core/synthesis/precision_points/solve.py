"""Exact path synthesis: every four-bar through nine points, or through five with their pivots or their timing.

The roots of one general problem of each kind ship in `starts.npz`, which `scripts/make_starts.py` computes. They are
tracked to the user's points, and each real root goes before the judge.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from pathlib import Path

import numpy as np

from ...judge.planar import Judge
from ...linkage.fourbar import FourBar
from ...numerics.continuation import Roots, all_roots
from ...numerics.tracker import Care, Homotopy, Stop, track
from ...progress import Watch
from ...results import Design, Result
from ...tasks import LinkageTask, NinePointTask, PathTask
from ...tasks.path import repeats
from ...validation import listed
from ..blocking_limit import STOPPED
from ..fourbar.multistart import taste_for
from ..fourbar.path import synthesize_path
from ..fourbar.path_fit import Target
from . import five_points, nine_point_homotopy

STARTS = Path(__file__).with_name("starts.npz")
ROUTES = 4
ACCURATE = 1e-8  # of the points' size: what a listed linkage has to reach
REAL = 1e-6  # how far a real root's twins may be from conjugates
ON_CURVE = 1e-9
SPREAD = 2.0  # the points' diameter while they are tracked to

_ENDS = {
    Stop.DIVERGED: "ran off to infinity",
    Stop.SINGULAR: "ended at singular roots",
    Stop.STALLED: "stalled",
    Stop.EXHAUSTED: "took too many steps",
    Stop.DUPLICATE: "landed on the root of another",
    Stop.CANCELLED: "were stopped",
}


def solve_nine_points(task: NinePointTask, watch: Watch) -> Result:
    """Each real root gives three cognates, and each of those can be driven from either side."""
    target = Target.of(task.path)
    points = _twinned(target.points[1:] - target.points[0])
    crowd = _crowd(target.points)
    if len(crowd[1]) > 6:
        # A coupler curve is a sextic through the circular points three times, which leaves six crossings.
        note = (
            f"Points {listed(crowd[1], 9)} lie on one {crowd[0]}, and a four-bar's curve meets a {crowd[0]} six times "
            "at most, unless it falls apart into circles. So there are no isolated solutions to look for."
        )
        return _finished(task, task.path, [], {"roots": 0, "real": 0, "complete": False}, [note], watch)
    start, known = starts("nine")

    def routes() -> Iterator[tuple[Homotopy, np.ndarray]]:
        for _, order, factors in nine_point_homotopy.likenesses(start, points)[:ROUTES]:
            x, moved = nine_point_homotopy.rearranged(known, start, order, factors)
            yield nine_point_homotopy.NinePoints(moved, points), x

    roots = _tracked(routes(), watch)
    real = _real(roots.x)
    with np.errstate(all="ignore"):
        members = np.array([real, *nine_point_homotopy.cognates(real, points[..., None])]).transpose(2, 1, 0)
    classes = [np.concatenate([triple, triple[[1, 0, 3, 2, 5, 4, 7, 6, *range(8, 16)]]], axis=1) for triple in members]
    return _judged(task, task.path, roots, classes, points, _why_special(target.points, crowd), watch)


def solve_path(task: PathTask, watch: Watch) -> Result:
    """Five points with both fixed pivots, or with timing, have only a few solutions. Any other path is searched."""
    pivots = task.limits.fixed_pivots or ()
    kind = {(2, False): "pivoted", (0, True): "timed"}.get((len(pivots), task.input_angles is not None))
    plain = len(task.points) == 5 and task.mechanism == "four-bar" and all(task.weights or [1])
    if kind is None or not plain or repeats(task.points):
        return synthesize_path(task, watch)
    target = Target.of(task)
    points = _twinned(target.points[1:] - target.points[0])
    if task.input_angles is None:
        given = _twinned((np.array(pivots) @ [1, 1j] - complex(*task.points[0])) / target.scale)
    else:
        given = np.exp(1j * np.radians(np.array(task.input_angles[1:]) - task.input_angles[0])) - 1
    goal, family = np.append(points, given), five_points.FAMILIES[kind]
    start, known = starts(kind)

    def routes() -> Iterator[tuple[Homotopy, np.ndarray]]:
        yield family(start, goal), known
        random = np.random.default_rng(0)
        for _ in range(ROUTES - 1):
            detour = random.normal(size=(len(goal), 2)) @ [0.7, 0.7j]
            yield family(detour, goal), track(family(start, detour), known, Care(), lambda _: watch.cancelled()).x

    roots = _tracked(routes(), watch)
    real = _real(five_points.with_links(roots.x, goal[:, None]) if kind == "pivoted" else roots.x)
    return _judged(
        task, task, roots, list(real.T[..., None]), points, _why_special(target.points, _crowd(target.points)), watch
    )


@lru_cache(maxsize=None)
def starts(kind: str) -> tuple[np.ndarray, np.ndarray]:
    """The parameters of a general problem, and all its roots."""
    with np.load(STARTS) as data:
        return data[f"{kind}_parameters"], data[f"{kind}_roots"]


def _tracked(routes: Iterable[tuple[Homotopy, np.ndarray]], watch: Watch) -> Roots:
    def report(done: float) -> bool:
        watch.report(0.8 * done, "Following every root")
        return watch.cancelled()

    with np.errstate(all="ignore"):
        return all_roots(routes, Care(), report)


def _twinned(points: np.ndarray) -> np.ndarray:
    return SPREAD * np.array([points, points.conj()])


def _real(x: np.ndarray) -> np.ndarray:
    """The roots whose twins are conjugates, made exactly so."""
    bars = x[:8].reshape(2, 2, 2, x.shape[1])
    mean, factors = (bars[:, 0] + bars[:, 1].conj()) / 2, 1 + x[8:]
    gaps = np.maximum(np.abs(bars[:, 0] / mean - 1).max(axis=(0, 1)), np.abs(np.abs(factors) - 1).max(axis=0))
    real = np.concatenate([np.stack([mean, mean.conj()], axis=1).reshape(8, x.shape[1]), factors / np.abs(factors) - 1])
    return np.asarray(real[:, gaps < REAL])


def _judged(
    task: LinkageTask,
    path: PathTask,
    roots: Roots,
    classes: list[np.ndarray],
    points: np.ndarray,
    special: str,
    watch: Watch,
) -> Result:
    """`classes` holds, for each real root, the linkages that it gives, driven from their first side."""
    judge, target = Judge(task), Target.of(path)
    designs: list[Design] = []
    real = extreme = 0
    for members in classes:
        watch.report(0.8 + 0.15 * real / len(classes), "Driving each real linkage")
        if watch.cancelled() and designs:
            break
        found = [
            design
            for design in _designs(members, points, target, judge)
            if design.error["max"] <= ACCURATE * target.scale
        ]
        designs, real, extreme = designs + found, real + bool(found), extreme + members.shape[1] - len(found)
    count = roots.x.shape[1]
    complete = roots.complete and not watch.stopped
    notes = [f"All {count} roots were found, and {real} are real." if complete else _account(roots, real, special)]
    if extreme:
        notes.append(f"Left out, because rounding spoils the motion of such extreme proportions: {extreme} linkages.")
    return _finished(task, path, designs, {"roots": count, "real": real, "complete": complete}, notes, watch)


def _designs(members: np.ndarray, points: np.ndarray, target: Target, judge: Judge) -> Iterator[Design]:
    origin, scale = target.centre + target.scale * target.points[0], target.scale / SPREAD
    moves, links = nine_point_homotopy.moves_of(members, points[..., None])
    with np.errstate(all="ignore"):
        angles = np.angle(1 + np.pad(moves[0, 0] / links[0, 0], ((1, 0), (0, 0))), deg=True)
    for member, turns in zip(members.T, angles.T):
        (b, c), (a, d) = origin + scale * member[:2], origin + scale * (member[:2] - member[4:6])
        four_bar = FourBar(*map(complex, (a, b, c, d, origin)))
        if 0 < min(four_bar.lengths()) and np.abs(four_bar).max() < 1e11:
            yield judge(four_bar.linkage(), turns)


def _finished(
    task: LinkageTask, path: PathTask, designs: list[Design], summary: dict, notes: list[str], watch: Watch
) -> Result:
    """Sound designs first, then those with the mildest defects. With no sound one, the closest sound ones lead."""
    taste = taste_for(path, Target.of(path))
    gravity = {"limit": 1, "order": 2, "branch": 4, "circuit": 8}
    designs.sort(key=lambda design: (sum(map(gravity.__getitem__, design.defects)), taste.awkwardness(design)))
    if not (designs and designs[0].sound) and not watch.cancelled():
        close = synthesize_path(path, watch)
        marked = [replace(design, task=task, remarks=("Approximate.",)) for design in close.designs]
        lead = "No exact linkage found is sound" if designs else "No exact linkage was found"
        notes += [f"{lead}, so the closest sound ones are listed first, as approximate."] * bool(marked)
        notes += [note for note in close.notes if note.startswith("No ")]
        designs = marked + designs
    return Result(task, tuple(designs), (*[STOPPED] * watch.stopped, *notes), summary)


def _account(roots: Roots, real: int, special: str) -> str:
    ends = listed(f"{count} {_ENDS[stop]}" for stop, count in sorted(roots.lost.items()))
    return (
        f"{roots.x.shape[1]} of the {roots.expected} roots that general points have were found, and {real} are real. "
        + f"On the last try, {ends}. " * bool(ends)
        + f"The set may be incomplete{special}."
    )


def _why_special(points: np.ndarray, crowd: tuple[str, list[int]]) -> str:
    x, y = points.real, points.imag
    conic = np.linalg.svd(np.column_stack([x * x, x * y, y * y, x, y, 1 + 0 * x]), compute_uv=False)
    if len(crowd[1]) > (3 if crowd[0] == "line" else 4):
        return f", but fewer roots are to be expected: points {listed(crowd[1])} lie on one {crowd[0]}"
    if len(points) > 5 and conic[-1] < 1e-6 * conic[0]:
        return ", but fewer roots are to be expected: the points lie on a conic, which sliders can trace"
    return ""


def _crowd(points: np.ndarray) -> tuple[str, list[int]]:
    """The line or circle that holds the most points, and their numbers."""
    rows = np.column_stack([np.abs(points) ** 2, points.real, points.imag, np.ones(len(points))])
    curves = np.linalg.svd(rows[list(combinations(range(len(points)), 3))])[2][:, -1]
    on = np.abs(curves @ rows.T) < ON_CURVE
    best = int(on.sum(axis=1).argmax())
    return "line" if abs(curves[best, 0]) < 1e-7 else "circle", (np.flatnonzero(on[best]) + 1).tolist()
