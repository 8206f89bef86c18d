"""The learned generator, beside random sampling and the atlas. Run with FreeCAD's Python.

Times are the processor's, so that a busy machine gives each source the same. The tests' simulator measures the hits.
"""

from __future__ import annotations

import math
import statistics
import time
from functools import lru_cache
from unittest import mock

import numpy as np
from common import fresh_process, report, run

# isort: split
import mechanisms as m
from strokes import measured, raw_hits

import kinsyn_wb as ks
from kinsyn_wb.core.progress import Progress
from kinsyn_wb.core.synthesis.fourbar import coupler_curve_atlas, learned_starts, path
from kinsyn_wb.core.synthesis.fourbar.limit_constraints import Bounds
from kinsyn_wb.core.synthesis.fourbar.loop_equations import Loops
from kinsyn_wb.core.synthesis.fourbar.stroke import search as search_strokes
from kinsyn_wb.core.synthesis.fourbar.stroke_fit import LOOP, loop_stroke
from kinsyn_wb.core.synthesis.learned import network
from kinsyn_wb.core.synthesis.learned.fourier_descriptor import shape_of

BOUNDS = Bounds.of(ks.Limits(), True, 0j, 1)
PATHS = 30  # of each kind


def spent(work, *args):
    began = time.process_time()
    answer = work(*args)
    return time.process_time() - began, answer


def scaled(x):
    """Loops scaled to a stroke of exactly 1, and their force ratios."""
    stroke, x = loop_stroke(x), x.copy()
    Loops(x).placement /= stroke.length[:, None]
    return x, stroke.force_ratio


@lru_cache(None)
def measured_atlas():
    return scaled(coupler_curve_atlas._atlas(LOOP, BOUNDS, True).x)


def sources(ratio):
    """Random loops keep the transmission angle. The atlas gives its nearest force ratios first."""
    x, ratios = measured_atlas()
    queue = [x[np.argsort(abs(ratios - ratio))]]

    def from_atlas(count, random):
        given, queue[0] = queue[0][:count].copy(), np.roll(queue[0], -count, axis=0)
        return given

    def at_random(count, random):
        return scaled(coupler_curve_atlas.draw_loops(LOOP, BOUNDS, count, 2 * math.pi, random.integers(1 << 30)))[0]

    return {"generator": None, "random": at_random, "atlas": from_atlas}


def variety(designs):
    """The mean distance between two designs: in the logarithms of their six lengths, and in their curves' shapes."""
    lengths = np.log([np.hstack(m.lengths_of(design.linkage)) for design in designs])
    curves = [m.drive(design.linkage, np.linspace(0, 360, 181))[0] for design in designs]
    alongs = [np.append(0, np.abs(np.diff(curve)).cumsum()) for curve in curves]
    even = [np.interp(np.arange(32) / 32 * along[-1], along, curve) for along, curve in zip(alongs, curves)]
    return [np.linalg.norm(each[:, None] - each, axis=2).mean() for each in (lengths, shape_of(np.array(even), True))]


def raw() -> None:
    """Before any polish, on force ratios left out of training: valid, and within 10% of both conditions"""
    random = np.random.default_rng(9)
    for low, high in np.load(network.WEIGHTS)["held_out"]:
        ratios = np.linspace(low, high, 7)[1:-1]
        samples = [learned_starts.propose("stroke", np.array([ratio]), 100, random) for ratio in ratios]
        hits = np.mean([raw_hits(x, ratio) for x, ratio in zip(samples, ratios)])
        miss = np.nanmedian(abs(loop_stroke(np.vstack(samples)).length - 1))
        chance = np.mean([raw_hits(sources(ratio)["random"](100, random), ratio) for ratio in ratios])
        text = f"{low:.2f} to {high:.2f}: {hits:.1%}, the network's own stroke {miss:.1%} off (median)"
        report(f"{text}; random loops scaled to the exact stroke {chance:.1%}", hits >= 0.8)


def hundred() -> None:
    """100 designs, polished and judged"""
    for ratio in (0.4, 0.53, 0.71, 0.89, 1.05):
        task = ks.GenerateTask(80, ratio)
        seconds, result = spent(ks.solve, task)
        strokes, ratios, _ = np.transpose([measured(design.linkage) for design in result.designs])
        miss = abs(strokes / 80 - 1).max()
        text = f"{ratio:.2f}: {len(strokes)} in {seconds:.2f} s, stroke within {miss:.3%}, force ratio"
        met = len(strokes) == 100 and seconds < 1 and miss < 0.01 and ratios.min() >= ratio
        report(f"{text} {ratios.min():.4f} to {ratios.max():.4f}", met)
    seconds, _ = fresh_process("import kinsyn_wb as ks; ks.solve(ks.GenerateTask(80, 0.8))")
    report(f"In a new Python, imports included, by the wall clock: {seconds:.2f} s")


def equal_time() -> None:
    """One second for each source, with the same polish and judge: distinct sound designs, and their variety"""
    measured_atlas.cache_clear()
    coupler_curve_atlas._atlas.cache_clear()
    report(f"Building and measuring the atlas, which is not counted below: {spent(measured_atlas)[0]:.2f} s")
    for ratio in (0.4, 0.53, 0.71, 0.89, 1.05):
        figures = []
        for name, source in sources(ratio).items():
            end = time.process_time() + 1
            watch = Progress(cancel=lambda end=end: time.process_time() > end)
            designs = search_strokes(ks.GenerateTask(80, ratio, 1000), watch, source)
            lengths, shapes = variety(designs) if designs else (0, 0)
            figures.append(f"{name} {len(designs):3} ({lengths:.2f}, {shapes:.3f})")
        report(f"{ratio:.2f}: {'   '.join(figures)}")


def paths() -> None:
    """Path synthesis with as many starts and steps from each source: best within 5% of all sources', or exact"""
    random = np.random.default_rng(3)

    def freehand(closed):
        turns = np.linspace(0, 2 * np.pi, 30, endpoint=False) * (1 if closed else random.uniform(0.3, 0.7))
        terms = random.normal(size=(4, 2)) @ [1, 1j] * [0.06, 0.3, 0.12, 0.03]
        return 40 * (np.exp(1j * turns) + np.exp(1j * turns[:, None] * [-2, -1, 2, 3]) @ terms)

    def unscreened(problem, size_classes):
        closed, count = problem.target.closed, sum(size_class.count for size_class in size_classes)
        x = coupler_curve_atlas.draw_loops(LOOP, problem.bounds, count, 2 * math.pi if closed else None)
        return coupler_curve_atlas.find_starts(problem, size_classes, coupler_curve_atlas.trace_curves(LOOP, x, closed))

    for kind, draw in (("coupler curves", lambda closed: m.random_path(random, closed)[2]), ("freehand", freehand)):
        for closed in (True, False):
            runs = {"generator": [], "random": [], "atlas": []}
            for _ in range(PATHS):
                points = draw(closed)
                for name, rows in runs.items():
                    task = ks.PathTask(m.rows(points), closed, starts="learned" if name == "generator" else None)
                    with mock.patch.object(
                        path, "find_starts", unscreened if name == "random" else coupler_curve_atlas.find_starts
                    ):
                        seconds, designs = spent(path.search, task, Progress())
                    error = designs[0].error["rms"] / abs(points[:, None] - points).max() if designs else math.inf
                    rows.append((error, len(designs), seconds))
            best = np.min([[row[0] for row in rows] for rows in runs.values()], axis=0)
            report(f"{PATHS} {kind}, {'closed' if closed else 'open'}:")
            for name, rows in runs.items():
                errors, counts, times = np.transpose(rows)
                text = f"  {name:9} best on {(errors <= np.maximum(1.05 * best, 1e-6)).sum():2}"
                report(f"{text}, {counts.mean():.1f} different designs, median {statistics.median(times):.3f} s")


if __name__ == "__main__":
    np.seterr(invalid="ignore")  # most random loops do not close
    run(raw, hundred, equal_time, paths)
