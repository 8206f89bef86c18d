"""Path synthesis: accuracy, time and memory. Run with FreeCAD's Python. The tests' simulator gives the errors."""

from __future__ import annotations

import statistics

import numpy as np
from common import fresh_process, peer, report, run, timed

# isort: split
import mechanisms as m
from published import PATHS

import kinsyn_wb as ks


def published() -> None:
    """Published problems: sum of squared errors, and a first solve in a new Python, imports included"""
    for name, (allowed, task) in PATHS.items():
        result = ks.solve(task)
        squares = (m.path_misses(result.designs[0], result.task) ** 2).sum()
        cold, _ = fresh_process(f"import kinsyn_wb; kinsyn_wb.solve({task!r})")
        warm, _ = timed(ks.solve, task)
        met = squares <= allowed and cold < 1 and not m.faults(result.designs[0], result.task)
        report(f"{name:14} {squares:.4g} (goal {allowed:g})  first {cold:.2f} s, again {warm:.2f} s", met)


def planted() -> None:
    """200 random 30-point coupler curves of each kind; found is an rms error under 0.1% of the bounding box"""
    for closed, goal in ((True, 198), (False, 190)):
        for even in (True, False):
            random = np.random.default_rng([closed, even])
            errors, times, faulty = [], [], 0
            for _ in range(200):
                points = m.random_path(random, closed, even=even)[2]
                task = ks.PathTask(m.rows(points), closed)
                seconds, result = timed(ks.solve, task)
                size = max(np.ptp(points.real), np.ptp(points.imag))
                errors.append(np.sqrt(np.mean(m.path_misses(result.designs[0], task) ** 2)) / size)
                faulty += sum(bool(design.defects or m.faults(design, task)) for design in result.designs)
                times.append(seconds)
            found, exact = (int((np.array(errors) < bound).sum()) for bound in (1e-3, 1e-6))
            median = statistics.median(times)
            report(
                f"{'closed' if closed else 'open':6} {'even' if even else 'random':6} angles: found {found}, {exact} "
                f"to 1e-6; median {median:.2f} s, worst {max(times):.2f} s; {faulty} designs with a defect",
                found >= goal and median <= 0.3 and not faulty,
            )


def ellipse() -> None:
    """The ellipse with links of 5 to 60, beside fourbarhinge with 8 starts; medians of five runs"""
    from kinsyn_wb.core.synthesis.fourbar import coupler_curve_atlas

    points = PATHS["ellipse"][1]["points"]
    task = ks.PathTask(points, True, limits={"link_length": [5, 60], "max_link_ratio": None})
    result, runs, times = ks.solve(task), [], []
    for seed in range(5):
        runs.append(peer("fourbarhinge_path", points, [5, 60], 8, seed))
        coupler_curve_atlas._atlas.cache_clear()
        times.append(timed(ks.solve, task)[0])
    theirs = {
        "squares": min(run["squares"] for run in runs),
        "seconds": statistics.median(run["seconds"] for run in runs),
    }
    report(f"fourbarhinge  sum of squares {theirs['squares']:.3g} at best in {theirs['seconds']:.2f} s")
    squares, seconds = (m.path_misses(result.designs[0], task) ** 2).sum(), statistics.median(times)
    gain = theirs["seconds"] / seconds
    text = f"KinSyn        sum of squares {squares:.3g} in {seconds:.2f} s with a new atlas: {gain:.0f} times faster"
    report(text, squares <= theirs["squares"] and gain >= 20)


def pareto() -> None:
    """The figure-eight's Pareto front, in a new Python, imports included"""
    allowed, plain = PATHS["figure-eight"]
    for objectives in (["transmission_angle", "size"], ["transmission_angle", "size", "torque", "sensitivity"]):
        task = {**plain, "objectives": ["error", *objectives]}
        result, (seconds, _) = ks.solve(task), fresh_process(f"import kinsyn_wb; kinsyn_wb.solve({task!r})")
        scores = np.array([list(design.scores.values()) for design in result.designs])
        scores[:, 1] *= -1
        dominated = sum(((scores <= row).all(axis=1) & (scores < row).any(axis=1)).any() for row in scores)
        sound = sum(not m.faults(design, result.task) for design in result.designs)
        squares = (m.path_misses(result.designs[0], result.task) ** 2).sum()
        text = f"{1 + len(objectives)} objectives: {sound} sound designs, {dominated} dominated, best {squares:.4g}"
        report(f"{text}, in {seconds:.1f} s", sound >= 20 and not dominated and squares <= allowed and seconds < 5)


def large() -> None:
    """Noisy points in a new Python, imports included: time and peak memory"""
    for count in (500, 5000):
        for closed in (True, False):
            seconds, megabytes = fresh_process(
                "import numpy as np, mechanisms as m, kinsyn_wb as ks\nrandom = np.random.default_rng(1)\n"
                f"noise = random.normal(0, 0.1, ({count}, 2)) @ [1, 1j]\n"
                f"points = m.random_path(random, {closed}, {count})[2] + noise\n"
                f"assert ks.solve(ks.PathTask(m.rows(points), {closed})).designs[0].error['rms'] < 0.15"
            )
            report(
                f"{count:5} points, {'closed' if closed else 'open':6}: {seconds:.2f} s, {megabytes:.0f} MB",
                megabytes < 300,
            )


if __name__ == "__main__":
    run(published, large, pareto, ellipse, planted)
