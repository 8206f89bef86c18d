"""The speed of layering, and its answers against a search through every assignment of levels."""

from __future__ import annotations

import numpy as np
from common import report, run, timed

# isort: split
import mechanisms as m
from stackings import Trial, examples, random_loop

from kinsyn_wb.core.analysis.working_range import WorkingRange
from kinsyn_wb.core.parts.levels import stack_parts
from kinsyn_wb.core.parts.sizes import preset_sizes


def speed() -> None:
    """Layering over the whole travel; median of 5"""
    four_bars = {
        "crank-rocker": m.four_bar(60, 20, 55, 50),
        "double-crank": m.four_bar(20, 50, 55, 60),
        "with a second frame": m.offset_slider_crank(30, 36, 0),
    }
    for name, linkage in {**four_bars, **examples()}.items():
        working = WorkingRange(linkage)
        runs = [timed(stack_parts, working.motion, preset_sizes(linkage), *working.reached) for _ in range(5)]
        seconds = float(np.median([seconds for seconds, _ in runs]))
        limit = 0.05 if len(linkage.links) == 4 else 1
        report(f"{name:26} {runs[0][1].count} levels {1000 * seconds:6.1f} ms", seconds < limit)


def agreement() -> None:
    """600 random four-bars and slider-cranks, against the exhaustive search"""
    random, agreed, stubs, clear, times = np.random.default_rng(2), 0, 0, 0, []
    for index in range(600):
        working = WorkingRange(random_loop(random, index))
        sizes = preset_sizes(working.linkage)
        seconds, layers = timed(stack_parts, working.motion, sizes, *working.reached)
        trial = Trial(working.motion, sizes, *working.reached, steps=720)
        agreed += (None if layers.conflicts else layers.count) in trial.fewest([0, 0.01 * sizes.width])
        stubs += bool(layers.conflicts)
        clear += layers.clear and trial.least_gap(layers) > 0
        times.append(1000 * seconds)
    report(f"same number of levels, or none: {agreed}; no plain stacking: {stubs}", agreed == len(times))
    report(f"built without a meeting: {clear}", clear == len(times))
    report(f"median {np.median(times):.1f} ms, slowest {max(times):.1f} ms", np.median(times) < 50)


if __name__ == "__main__":
    run(speed, agreement)
