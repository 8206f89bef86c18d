"""Motion and function synthesis: exactness and time, beside two peers. Run with FreeCAD's Python."""

from __future__ import annotations

import statistics

import numpy as np
from common import fresh_process, peer, report, run, timed

# isort: split
import mechanisms as m
from constrained import WAYS, is_same, poses_of
from constrained import planted as planted_six_bar
from published import FIVE_POSES, FUNCTIONS

import kinsyn_wb as ks
from kinsyn_wb.core.synthesis.fourbar.pivot_curves import DyadFinder

TASKS = 500


def _spread(times: list[float]) -> str:
    return f"median {1000 * statistics.median(times):.1f} ms, worst {1000 * max(times):.1f} ms"


def _is_exact(design: ks.Design, task: ks.MotionTask | ks.FunctionTask) -> bool:
    """Sound, and exact to 1e-8 of the task's size, by the tests' own simulator."""
    if not design.sound or "C" not in design.linkage.joints or m.faults(design, task):
        return False
    if isinstance(task, ks.FunctionTask):
        return m.pair_misses(design, task.pairs, task.free_start).max() < 1e-8 * np.ptp(task.pairs, axis=0)[1]
    gaps, twists = m.pose_misses(design, task)
    return gaps.max() < 1e-8 * np.ptp(task.poses, axis=0)[:2].max() and np.radians(twists.max()) < 1e-8


def planted() -> None:
    """500 tasks of each kind, sampled from random sound four-bars; pairs have a free start from four on"""
    for kind in ("poses", "pairs"):
        for count in (3, 4, 5):
            random = np.random.default_rng([count, kind == "poses"])
            exact, among, times = 0, 0, []
            for _ in range(TASKS):
                linkage, angles = m.random_targets(random, count)
                if kind == "poses":
                    task = ks.MotionTask(m.poses(linkage, angles, random.uniform(0, 360)))
                else:
                    shift = random.uniform(0, 360, 2) * (count > 3)
                    task = ks.FunctionTask(m.pairs(linkage, angles) + shift, free_start=count > 3)
                seconds, result = timed(ks.solve, task)
                times.append(seconds)
                exact += bool(result.designs) and _is_exact(result.designs[0], task)
                among += any(design.sound and m.similar(design.linkage, linkage) for design in result.designs)
            found = f", the generating linkage among them in {among}" * (count == 5)
            met = exact >= (0.99 * TASKS if count == 4 else TASKS)
            met &= count < 5 or (among == TASKS and statistics.median(times) < 0.02)
            report(f"{count} {kind}: a sound, exact design in {exact}{found}; {_spread(times)}", met)


def published() -> None:
    """Published problems"""
    for name, (poses, real, _, _) in FIVE_POSES.items():
        runs = [timed(ks.solve, ks.MotionTask(poses)) for _ in range(9)]
        result, seconds = runs[0][1], statistics.median(seconds for seconds, _ in runs)
        fitted = "Approximate." in result.designs[0].remarks
        text = f"{name}: {result.summary['real']} real dyads, {len(result.designs)} designs in {1000 * seconds:.1f} ms"
        report(
            text + ", with a fit because no exact one is sound" * fitted,
            result.summary["real"] == real and seconds < 0.02,
        )
    for expression, (span, sweep, allowed) in FUNCTIONS.items():
        limits = {"min_transmission_angle": None, "max_link_ratio": 12}
        task = ks.FunctionTask(None, expression, span, sweep, sweep, limits=limits)
        error = ks.solve(task).designs[0].error["max"]
        seconds, _ = fresh_process(f"import kinsyn_wb; kinsyn_wb.solve({task.to_dict()!r})")
        text = f"{expression}: largest error {error:.5f}° (goal {allowed}) in {seconds:.2f} s, imports included"
        report(text, error <= allowed and seconds < 1)


def four_poses() -> None:
    """For 50 random tasks: both curves with the map of all pairs, and one update of a dragged pivot, judged"""
    random, maps, drags = np.random.default_rng(4), [], []
    for _ in range(50):
        task = ks.MotionTask(m.poses(*m.random_targets(random, 4)))
        pivots, design = DyadFinder(task), ks.solve(task).designs[0]
        maps.append(timed(lambda pivots=pivots: (pivots.curves(), pivots.curves(True), pivots.map))[0])
        for joint in "ABCD":
            drags.append(timed(pivots.dragged, design, joint, design.linkage.point(joint) + 5 + 3j)[0])
    report(f"map: {_spread(maps)}", max(maps) < 0.3)
    report(f"drag: {_spread(drags)}", max(drags) < 0.016)


def _meets_its_poses(design: ks.Design) -> bool:
    """By the tests' own simulator, which needs short steps where the transmission angle is poor."""
    tries = (poses_of(design.linkage, design.input_angles, 1e-7, step) for step in (2, 0.05))
    return any(poses is not None and np.allclose(poses, design.task.poses, atol=1e-5) for poses in tries)


def chains() -> None:
    """Five poses and the 3R chain of 28 random six-bars, four of each way to add the bars, with a 1° limit only"""
    limits, found, driven, sound, times = {"min_transmission_angle": 1, "max_link_ratio": None}, 0, 0, 0, []
    for way in WAYS:
        for seed in range(4):
            linkage, poses, chain = planted_six_bar(way, seed)
            seconds, result = timed(ks.solve, ks.MotionTask(poses, chain=chain, limits=limits))
            designs = [design for design in result.designs if design.sound]
            found += any(is_same(linkage, design.linkage) for design in designs)
            driven += sum(map(_meets_its_poses, designs))
            sound += len(designs)
            times.append(seconds)
    text = f"the planted six-bar found in {found}; {driven} of {sound} sound designs confirmed; {_spread(times)}"
    report(text, found == len(times) and driven == sound)


def peers() -> None:
    """Ten five-pose tasks from random sound four-bars; exact means within 1e-6 of the task's size"""
    random = np.random.default_rng(5)
    tasks = [ks.MotionTask(m.poses(*m.random_targets(random, 5))) for _ in range(10)]
    runs = [timed(ks.solve, task) for task in tasks]
    exact = sum(_is_exact(result.designs[0], result.task) for _, result in runs)
    report(f"KinSyn        exact in {exact}; {_spread([seconds for seconds, _ in runs])}")
    for name in ("pylinkage", "fourbarhinge"):
        answers = peer(f"{name}_poses", [task.poses for task in tasks])
        exact = sum(answer["error"] < 1e-6 for answer in answers)
        report(f"{name:13} exact in {exact}; {_spread([answer['seconds'] for answer in answers])}")


if __name__ == "__main__":
    run(published, four_poses, chains, peers, planted)
