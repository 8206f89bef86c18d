"""The nine-point problem: counts, completeness, and time beside PHCpack. Run with FreeCAD's Python.

The two `phcpack` parts need Debian's package of that name, and several minutes.
"""

from __future__ import annotations

import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from common import fresh_process, report, run, timed

# isort: split
import mechanisms as m
from published import FIVE_POINTS, NINE_POINTS

import kinsyn_wb as ks
from kinsyn_wb.core.numerics.continuation import all_roots
from kinsyn_wb.core.numerics.tracker import TrackerOptions
from kinsyn_wb.core.synthesis.precision_points import nine_point_homotopy
from kinsyn_wb.core.synthesis.precision_points.solve import starts

FIRST = np.array(NINE_POINTS["problem-1"][1]) @ [1, 1j]
GOAL = 2 * np.array([FIRST[1:] - FIRST[0], (FIRST[1:] - FIRST[0]).conj()]) / np.abs(FIRST[:, None] - FIRST).max()


def _solve(points: np.ndarray) -> tuple[float, ks.Result]:
    return timed(ks.solve, ks.NinePointTask(m.rows(points)))


def _exact(result: ks.Result) -> list[ks.Design]:
    return [design for design in result.designs if "Approximate." not in design.remarks]


def published() -> None:
    """Published problems; the error is the worst of any exact linkage, over the points' size"""
    tasks = {name: (real, ks.NinePointTask(points)) for name, (real, points) in NINE_POINTS.items()}
    tasks["five points"] = (15, ks.PathTask(FIVE_POINTS, limits={"fixed_pivots": [[0, 0], [1, 0]]}))
    for name, (real, task) in tasks.items():
        seconds, result = timed(ks.solve, task)
        worst = (
            max(m.nearest_assembly_misses(each, task).max() for each in _exact(result))
            / np.ptp(task.points, axis=0).max()
        )
        found = result.summary["real"]
        met = worst < 1e-8 and (found >= real if "ellipse" in name else found == real)
        report(f"{name:18} {result.summary['roots']} roots, {found} real; error {worst:.0e}; {seconds:.2f} s", met)
    seconds, megabytes = fresh_process(f"import kinsyn_wb as ks; ks.solve(ks.NinePointTask({m.rows(FIRST.tolist())}))")
    report(f"problem-1 in a new Python, imports included: {seconds:.2f} s, {megabytes:.0f} MB", megabytes < 300)


def stages() -> None:
    """Where the time of problem 1 goes, and the longest wait between two looks at Stop"""
    _solve(FIRST)
    marks, looks = {}, []
    began = time.perf_counter()
    ks.solve(
        ks.NinePointTask(m.rows(FIRST)),
        lambda _, text: marks.setdefault(text, time.perf_counter() - began),
        lambda: looks.append(time.perf_counter()),
    )
    for text, seconds in zip(marks, np.diff(list(marks.values()))):
        report(f"{text}: {seconds:.2f} s")
    report(f"longest wait {np.diff([began, *looks]).max():.3f} s", np.diff([began, *looks]).max() < 0.2)


def planted() -> None:
    """50 sets of nine points from random sound four-bars, over 40 to 300 degrees of the input"""
    random, found, complete, times = np.random.default_rng(9), 0, 0, []
    for _ in range(50):
        linkage, angles = m.random_targets(random, 9)
        seconds, result = _solve(m.drive(linkage, angles)[0])
        found += any(design.sound and m.similar(design.linkage, linkage) for design in _exact(result))
        complete += result.summary["complete"]
        times.append(seconds)
    median = statistics.median(times)
    text = f"found {found}; all 1442 roots in {complete}; median {median:.2f} s, worst {max(times):.2f} s"
    report(text, found == 50 and complete >= 48)


def invariance() -> None:
    """Problem 1 moved, turned, scaled and reordered: the largest shift of a pivot, over the points' size"""
    pivots = np.array([design.linkage.point("A") for design in _exact(_solve(FIRST)[1])])
    shuffle = np.random.default_rng(0).permutation(9)
    for name, factor, shift, order in (
        ("moved and turned", 0.6 + 0.8j, 40 - 70j, np.s_[:]),
        ("times 1000", 1000, 0, np.s_[:]),
        ("times 0.001", 0.001, 0, np.s_[:]),
        ("reordered", 1, 0, shuffle),
    ):
        designs = _exact(_solve(FIRST[order] * factor + shift)[1])
        others = (np.array([design.linkage.point("A") for design in designs]) - shift) / factor
        gap = np.abs(pivots[:, None] - others).min(axis=1).max() / np.ptp(FIRST.imag)
        report(f"{name}: {len(others)} linkages, {gap:.0e}", len(others) == len(pivots) and gap < 1e-6)


def special() -> None:
    """Special layouts, against the time of problem 1"""
    usual, steps = statistics.median(_solve(FIRST)[0] for _ in range(3)), np.arange(9)
    circles = np.r_[
        np.exp(1j * np.array([0, 0.5, 1.1])), 3 + 1.5 * np.exp(1j * np.array([2, 2.6, 3.5, 4.1])), 0.3 - 2j, -1 - 1j
    ]
    layouts = {
        "three on a circle, four on another": circles,
        "five on a line, four on another": np.r_[0, 1, 2.2, 3, 4.5, 1j + (1 + 0.4j) * np.array([4, 2.5, 1.2, 0.1])],
        "a square grid": steps % 3 + 1j * (steps // 3),
        "nine on a line": steps * (1 + 0.3j),
        "nine on a line, rounded": (steps * (1 + 0.314159j)).round(3),
        "nine on a circle": np.exp(0.5j * steps),
        "nine on a circle, rounded": np.exp(0.5j * steps).round(5),
    }
    for name, points in layouts.items():
        seconds, result = _solve(points)
        report(f"{name}: {result.summary['roots']} roots in {seconds / usual:.1f} times as long", seconds < 10 * usual)


def _number(value: complex) -> str:
    return f"({value.real:.16e}{value.imag:+.16e}*i)"


def _phc_input(start: np.ndarray, goal: np.ndarray, roots: np.ndarray) -> str:
    """The 24 equations in the parameter t, and the start roots, as `phc -p` reads them."""
    names = ["x", "y", "xx", "yy", "a", "b", "aa", "bb", *(f"{kind}{j}" for kind in "gh" for j in range(8)), "t"]
    lines = ["24 25", "+".join(f"0*{name}" for name in names) + "+"]
    for j in range(8):
        d, dd = (f"({_number(start[twin, j])}+{_number(goal[twin, j] - start[twin, j])}*t)" for twin in (0, 1))
        for p, q in ("ax", "by"):
            lines.append(f"({p}{p}-{dd})*{q}*g{j}+({p}-{d})*{q}{q}*h{j}+({p}{p}-{q}{q})*{d}+({p}-{q})*{dd}-{d}*{dd};")
        lines.append(f"g{j}*h{j}+g{j}+h{j};")
    values = np.concatenate([roots[:4], roots[:4] - roots[4:8], roots[8:], -roots[8:] / (1 + roots[8:]), 0 * roots[:1]])
    lines += ["", "THE SOLUTIONS :", f"{roots.shape[1]} 25", "=" * 59]
    for number, root in enumerate(values.T, 1):
        lines += [f"solution {number} :", "t : 0.0 0.0", "m : 1", "the solution for t :"]
        lines += [f" {name} : {value.real:.16E} {value.imag:.16E}" for name, value in zip(names, root)]
        lines.append("== err : 0.0 = rco : 1.0 = res : 0.0 ==")
    return "\n".join(lines) + "\n"


def phcpack() -> None:
    """Problem 1 beside PHCpack, which tracks all 1442 paths from random complex points, as is usual, and judges none"""
    start, roots = starts("nine")
    general = np.random.default_rng(0).normal(size=(2, 8, 2)) @ [0.7, 0.7j]
    _beside_phcpack(general, all_roots([(nine_point_homotopy.NinePoints(start, general), roots)], TrackerOptions()).x)


def phcpack_helped() -> None:
    """The same, with PHCpack given the very start that KinSyn arranges for these points, whose paths are shorter"""
    start, roots = starts("nine")
    roots, start = nine_point_homotopy.rearranged(roots, start, *nine_point_homotopy.likenesses(start, GOAL)[0][1:])
    _beside_phcpack(start, roots)


def _beside_phcpack(start: np.ndarray, roots: np.ndarray) -> None:
    ours = [_solve(FIRST)[0] for _ in range(4)][1:]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text(_phc_input(start, GOAL, roots))
        answers = "\n".join(["in", "1", "0", "out", "t", "y", "1.0 0.0", *"0" * 6, ""])
        began = time.perf_counter()
        subprocess.run(["phc", "-p"], input=answers, text=True, cwd=folder, stdout=subprocess.DEVNULL, check=True)
        theirs = time.perf_counter() - began
        tracked = Path(folder, "out").read_text().rpartition("SOLUTIONS")[2].count("\nt :  1.000000")
    seconds = statistics.median(ours + [_solve(FIRST)[0] for _ in range(3)])
    text = f"PHCpack {theirs:.0f} s for {tracked} paths; KinSyn {seconds:.2f} s: {theirs / seconds:.0f} times faster"
    report(text, theirs >= 150 * seconds)


if __name__ == "__main__":
    run(published, stages, invariance, special, planted, phcpack, phcpack_helped)
