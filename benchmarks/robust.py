"""Higher pairs: configuration spaces against shapely, and the synthesis of each example."""

from __future__ import annotations

import statistics

import numpy as np
from common import fresh_process, report, run, timed

# isort: split
from higher_pairs import NAMES, disagreements, example, fields_of, first_overlap, moving_pairs

import kinsyn_wb as ks
from kinsyn_wb.core.synthesis.robust.cycle import failure_tests_for
from kinsyn_wb.core.synthesis.robust.revision import RangeBox

BAND = 0.01  # mm


def spaces() -> None:
    """Every pair at 317² random configurations and 317 next to its curves, outside a band of 0.01 mm"""
    for name in NAMES:
        wrong = [disagreements(example(name), pair, 317, BAND) for pair in moving_pairs(example(name))]
        report(f"{name:18} disagreements in each pair: {wrong}", not any(wrong))
    times = [
        timed(lambda: ks.RobustTask.from_dict(fields_of("geneva-robust")).space("driver", "wheel").components)[0]
        for _ in range(5)
    ]
    report(f"The Geneva's space and its curves, from the file: {statistics.median(times):.3f} s", max(times) < 0.2)


def synthesis() -> None:
    """Each example in a new Python, with imports"""
    for name in NAMES:
        seconds, megabytes = fresh_process(
            f"import kinsyn_wb as ks\nresult = ks.solve({fields_of(name)!r})\nassert not result.designs[0].shrunk"
        )
        met = seconds < (20 if name == "geneva-robust" else 60) and megabytes < 500
        report(f"{name:18} {len(example(name).parameters)} parameters, {seconds:.1f} s, {megabytes:.0f} MB", met)


def checked() -> None:
    """Failures among 2,000 fresh samples, before and after; and among 30 full runs, checked by shapely"""
    for name in NAMES:
        task, random = example(name), np.random.default_rng(2026)
        ranges, trials, counts = ks.solve(task).designs[0].parameters, failure_tests_for(task), []
        for parameters in (task.parameters, ranges):
            box = RangeBox(*np.array([(each.nominal, each.lower, each.upper) for each in parameters.values()]).T)
            samples = box.samples(random, 2000)
            counts.append(int((trials.margins(samples) < 0).any(axis=1).sum()))
        failed = 0
        for values in (dict(zip(ranges, row)) for row in samples[:30]):
            driven = task.simulate(values)
            failed += driven.jam is not None or first_overlap(task, driven, values) is not None
        report(
            f"{name:18} before {counts[0]}, after {counts[1]}; full runs {failed}", counts[0] > counts[1] == failed == 0
        )


if __name__ == "__main__":
    run(spaces, synthesis, checked)
