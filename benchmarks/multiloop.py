"""Six-bars and eight-bars: accuracy and time. Errors come from driving each design with the Linkage model."""

from __future__ import annotations

import statistics
import time

import numpy as np
from common import fresh_process, report, run, timed

# isort: split
from six_bars import KINDS, curve_of, shapes, sound_linkage, waviness

import kinsyn_wb as ks
from kinsyn_wb.core.judge.goals.function import Output
from kinsyn_wb.core.linkage.motion import Motion


def _rms(design: ks.Design, points: list) -> float:
    """Over the longer side of the points' bounding box."""
    traced = Motion(design.linkage).at(design.input_angles).joint(design.linkage.tracer)
    return float(np.sqrt(np.mean(np.abs(traced - np.array(points) @ [1, 1j]) ** 2)) / np.ptp(points, axis=0).max())


def _solved(task: ks.PathTask) -> tuple[float, float, float]:
    """The best design's error, the seconds to the end, and those to the first design."""
    began, offers = time.perf_counter(), []
    seconds, result = timed(ks.solve, task, None, None, lambda _: offers.append(time.perf_counter() - began))
    return _rms(result.designs[0], task.points) if result.designs else np.inf, seconds, min(offers, default=seconds)


def planted() -> None:
    """50 curves of 40 points from random sound six-bars, ten of each kind, each the least elliptic of six"""
    curves = [
        max((curve_of(sound_linkage(kind, [index, number, draw])) for draw in range(6)), key=waviness)
        for index, kind in enumerate(KINDS)
        for number in range(10)
    ]
    four = np.array([_solved(ks.PathTask(curve, True))[0] for curve in curves])
    errors, times, firsts = np.array([_solved(ks.PathTask(curve, True, mechanism="six-bar")) for curve in curves]).T
    report(
        f"{(errors < 0.005).sum()} under 0.5%, {(errors < 0.0005).sum()} under 0.05% (four-bars: "
        f"{(four < 0.005).sum()} and {(four < 0.0005).sum()}); worst {errors.max():.3%}; "
        f"median {statistics.median(times):.1f} s, worst {times.max():.1f} s; first design within {firsts.max():.1f} s",
        ((errors < 0.005) & (times < 10)).sum() >= 45,
    )


def outlines() -> None:
    """48 points on each outline, under the default limits: rms error and time for four, six and eight links"""
    for name, points in shapes().items():
        runs = [_solved(ks.PathTask(points, True, mechanism=each)) for each in ("four-bar", "six-bar", "eight-bar")]
        (four, _, _), (six, _, _), (eight, seconds, _) = runs
        figures = "  ".join(f"{error:.4%} in {seconds:.1f} s" for error, seconds, _ in runs)
        report(f"{name:9} {figures}", six <= four / 2 and eight < six and seconds < 60)


def dwell() -> None:
    """90° of dwell within 0.5° on a swing of 30°, read at every tenth of a degree; then memory, with imports"""
    seconds, result = timed(ks.solve, ks.DwellTask(90, 0.5, 30))
    for design in (result.designs[0], max(result.designs, key=lambda each: each.transmission_angle)):
        output, way = Output(design.linkage), np.sign(design.input_angles[-1])
        angles = output.between(output.at(Motion(design.linkage).at(way * np.arange(3600) / 10)), output.start)
        band, swing = np.ptp(angles[:901]), np.ptp(angles)
        report(
            f"{design.kind}: band {band:.4f}°, swing {swing:.3f}°, transmission {design.transmission_angle:.0f}°, "
            f"in {seconds:.1f} s",
            band <= 0.5 and abs(swing - 30) < 0.3,
        )
    task = {"type": "path", "points": shapes()["square"], "closed": True, "mechanism": "six-bar"}
    report(f"A six-bar search takes {fresh_process(f'import kinsyn_wb; kinsyn_wb.solve({task!r})')[1]:.0f} MB")


if __name__ == "__main__":
    run(planted, outlines, dwell)
