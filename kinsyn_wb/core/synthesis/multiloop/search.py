"""Multi-loop synthesis: breed candidates of every layout, and offer the best as they turn up.

The effort is a count of starts, not a time, so the designs do not depend on the machine's speed. Layouts of dyads
alone are cheap to fit and get the most; the others get more as they keep up.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import TaskError
from ...judge.planar import Judge
from ...numerics.least_squares import Effort, Fits, refine
from ...progress import Watch
from ...results import Design, Result
from ...tasks import LinkageTask
from ..blocking_limit import STOPPED, verdict
from ..fourbar.multistart import COMPACT, DESIGNS
from .evolution import Stock
from .fit import Multiloops
from .polish import eased, finished
from .shortlist import HANDY, Shelf
from .task_table import METHODS, sizing_for
from .topologies import Tables, tables_for

# By the number of links: the waves of a thorough search and of a quick one, and the effort of each in cheapest starts.
EFFORT = {6: (4, 1, 500), 8: (7, 1, 1100)}
SETTLED = 1e-11  # a mean square error below which candidates tie
CLOSE_ENOUGH = {6: 1e-8, 8: SETTLED}  # and one that ends a search after two waves: 0.01 mm in 100 for a six-bar
SEEDS = 4  # smaller designs that are grown
BUILDABLE = 3  # with fewer designs that stack, runners-up are finished too
ENOUGH_DWELLS = 8  # inside the tolerance: further waves would only flatten them


def synthesize(task: LinkageTask, watch: Watch) -> Result:
    """The best sound six-bars or eight-bars for a task, or the reason why there is none."""
    method, designs = METHODS[task.type], search(task, watch)
    if watch.stopped:
        return Result(task, tuple(designs), (STOPPED,))
    if designs and not designs[0].sound:
        notes = [f"No design keeps the tolerance, so the closest are listed. {designs[0].remarks[0]}"]
    elif method.none_found:
        notes = [] if designs else [method.none_found]
    else:
        designs, notes = verdict(task, designs, method.ranking(task), watch, search)
    if designs and _tables(task)[0].layouts[0].has_idle_links():
        notes.append(
            f"In a {designs[0].kind}, one loop moves the output and the other links only ride along, so a smaller "
            "linkage does as well. Choose six-bar to search the inversions in which every link counts."
        )
    return Result(task, tuple(designs), tuple(notes))


def search(
    task: LinkageTask, watch: Watch, thorough: bool = True, smaller: Sequence[Design] | None = None
) -> list[Design]:
    """The list of a `Shelf`. `smaller` are the best designs with two links fewer, if the caller has them already."""
    tables = _tables(task)
    most, few, effort = EFFORT[tables[0].links]
    watch.report(0.0, "Fitting smaller linkages")
    smaller = (_smaller(task, tables[0].links, watch) if smaller is None else smaller)[:SEEDS]
    waves, harvest = most if thorough else few, _Harvest(task, watch)
    with np.errstate(all="ignore"):
        stocks = [Stock(sizing_for(task, each), smaller, seed) for seed, each in enumerate(tables)]
        for wave in range(waves):
            for index, (stock, count) in enumerate(zip(stocks, _shares(stocks, effort))):
                if watch.cancelled():
                    break
                watch.report(0.05 + 0.85 * (wave + index / len(stocks)) / waves, f"Searching, wave {wave + 1}")
                stock.breed(count, watch.cancelled)
                if stock.merit < 0.6 * harvest.merit:
                    harvest.add(stock, stock.best[: 1 if harvest.shelf.designs else 3])
            if watch.cancelled() or (wave and min(stock.merit for stock in stocks) < CLOSE_ENOUGH[tables[0].links]):
                break
            if sum(len(_resting(stock)) for stock in stocks) >= ENOUGH_DWELLS:
                break
        if not (watch.stopped and harvest.shelf.designs):
            watch.report(0.9, "Polishing")
            harvest.finish(stocks, DESIGNS + 2 if thorough else DESIGNS // 2 + 1)
    return harvest.shelf.ranked()


class _Harvest:
    """Takes candidates from the stocks to the shelf."""

    def __init__(self, task: LinkageTask, watch: Watch) -> None:
        self.watch, self.judge, self.shelf, self.merit = watch, Judge(task), Shelf(task), math.inf

    def add(self, stock: Stock, fits: Fits, levelled: int = 0) -> None:
        found = finished(stock.problem, fits, self.judge, self.watch, levelled=levelled) if len(fits) else []
        self.shelf.designs += found
        if any(design.sound for design in found):
            self.merit = min(self.merit, stock.merit)
            self.watch.offer(self.shelf.ranked())

    def finish(self, stocks: list[Stock], count: int) -> None:
        """The best of all stocks, with handier relatives of some. Judging a group is slow, so those are few."""
        most = [3 if stock.problem.closure.grouped else None for stock in stocks]
        if any(len(_resting(stock)) for stock in stocks):
            for stock, limit in zip(stocks, most):
                self.add(stock, eased(stock.coarse, _resting(stock), self.watch)[: limit or count])
            leader = min(stocks, key=lambda stock: stock.merit)
            self.add(leader, leader.best[:1], 1)
            taken = [0] * len(stocks)
        else:
            owners = _owners([stock.merits[:limit] for stock, limit in zip(stocks, most)])
            taken = [owners[:count].count(index) for index in range(len(stocks))]
            for index, stock in enumerate(stocks):
                fits = stock.best[: taken[index]]
                if index == 0 or owners[:1] == [index]:
                    self.add(stock, Fits.joined([fits, _handier(stock, stock.best[:3])]), 3)
                else:
                    self.add(stock, fits, 1)
        if not any(design.sound for design in self.shelf.designs):
            return  # the runners-up would miss by more
        for index in _owners([stock.merits[done:] for stock, done in zip(stocks, taken)])[:count]:
            if self.watch.cancelled() or len(self.shelf.buildable()) >= min(BUILDABLE, count // 3):
                break
            self.add(stocks[index], stocks[index].best[[taken[index]]], 1)
            taken[index] += 1


def _owners(merits: list[np.ndarray]) -> list[int]:
    """The stock of each candidate, the best first."""
    return [
        index for _, index in sorted((max(merit, SETTLED), index) for index, own in enumerate(merits) for merit in own)
    ]


def _resting(stock: Stock) -> Fits:
    """The candidates that keep a dwell's tolerance; none for another task."""
    problem, best = stock.coarse, stock.best
    return best[problem.within_tolerance(best)] if len(best) else best


def _tables(task: LinkageTask) -> tuple[Tables, ...]:
    return tables_for("six-bar" if task.mechanism == "any" else task.mechanism, not task.prescribes_output)


def _smaller(task: Any, links: int, watch: Watch) -> list[Design]:
    """The best designs with two links fewer."""
    quiet = Watch(cancel=watch.cancelled)
    if links > 6:
        return search(replace(task, mechanism="six-bar"), quiet, False)
    four_bars = METHODS[task.type].four_bars
    try:
        return four_bars(replace(task, mechanism="four-bar"), quiet, False) if four_bars else []
    except TaskError:
        return []  # limits that no four-bar can meet


def _shares(stocks: list[Stock], effort: float) -> list[int]:
    """The starts of each stock in the next wave."""
    steps = [stock.problem.tables.steps for stock in stocks]
    costs = np.array([sum((0.5, 2.2, 4.0)[count - 1] for count in each) for each in steps])
    merits = np.array([stock.merit for stock in stocks]).clip(SETTLED, 1.0)
    weights = np.where([max(each) == 1 for each in steps], 2.5, 1.0) * np.sqrt(merits.min() / merits).clip(0.3)
    regions = 3 if stocks[0].problem.bounds.sweep else 1
    return [max(round(count), 12) for count in effort / regions * weights / weights.sum() / costs]


def _handier(stock: Stock, fits: Fits) -> Fits:
    """The candidates fitted again, smaller and with a better transmission angle."""
    found = [fits[:0]]
    for angle in HANDY:
        asked = Multiloops(fits.x.copy())
        asked.min_angle = np.maximum(asked.min_angle, math.radians(angle))
        asked.max_log_length = np.minimum(asked.max_log_length, np.maximum(asked.log_size - 0.2, math.log(COMPACT)))
        fits = refine(stock.coarse, Fits.measured(stock.coarse, asked.x, fits.t), Effort(30, 0.3, 1e-3))
        found.append(fits[np.flatnonzero(fits.excess < 1e-3)[:2]])
    return Fits.joined(found)
