"""The speed of the report and of Monte Carlo, and the linear band against it. Run with FreeCAD's Python."""

from __future__ import annotations

import numpy as np
from common import report, run, timed

# isort: split
import mechanisms as m

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge

FOUR_BAR = m.four_bar(60, 20, 55, 50)
OTHERS = {"quick-return": m.quick_return(), "Jansen's leg": m.jansen(), "triad": m.sliding_triad()}


def median(work, count: int = 5) -> float:
    return float(np.median([timed(work)[0] for _ in range(count)]))


def reports() -> None:
    """The five checks; median of 5, imports left out"""
    angles = np.arange(100) * 3.6
    task = ks.PathTask(m.rows(m.drive(FOUR_BAR, angles)[0] + 0.1), closed=True)
    for name, subject in {"four-bar with 100 targets": Judge(task)(FOUR_BAR, angles), **OTHERS}.items():
        seconds = median(lambda subject=subject: ks.check(subject))
        report(f"{name:26} {1000 * seconds:6.1f} ms", name in OTHERS or seconds < 0.1)


def monte_carlo() -> None:
    """All the errors, with 10,000 linkages at 361 angles, with tolerances and clearance"""
    for name, linkage in {"four-bar": FOUR_BAR, "slider-crank": m.offset_slider_crank(), **OTHERS}.items():
        seconds = median(lambda linkage=linkage: ks.error_budget(linkage), 1 if name in OTHERS else 5)
        report(f"{name:26} {seconds:6.2f} s", name in OTHERS or seconds < 1)


def band() -> None:
    """The root sum square against Monte Carlo: the largest difference at any angle, for ±0.02 mm and 10,000 samples"""
    random = np.random.default_rng(1)
    cases = {"20 random four-bars and slider-cranks": [m.random_linkage(random, 360, n % 2) for n in range(20)]}
    for name, linkages in {**cases, **{name: [linkage] for name, linkage in OTHERS.items()}}.items():
        worst = 0.0
        for linkage in linkages:
            errors = ks.error_budget(linkage, tolerance=0.02, clearance=0.02)
            for part in (errors.curves, errors.bands):
                worst = max(worst, np.abs(part["rss"] / part["monte_carlo"] - 1).max())
        report(f"{name:38} {worst:6.1%}", worst < 0.05)


if __name__ == "__main__":
    run(reports, monte_carlo, band)
