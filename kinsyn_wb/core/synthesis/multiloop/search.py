"""The search for six-bars and eight-bars: evolve candidates of every topology, and offer the best as they turn up.

Topologies that split into Assur groups of the same sizes share one `Population`. In each wave the effort is divided
among the populations. Those of dyads alone are cheap to fit and get the most, and the others get more if their errors
keep up. The effort is a count of starts and not a time, so the designs do not depend on the machine's speed.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import RealArray
from ...errors import TaskError
from ...judge.planar import Judge
from ...numerics.least_squares import FitOptions, Fits, refine
from ...progress import Progress
from ...results import Design, Result
from ...tasks import LinkageTask
from ..blocking_limit import STOPPED, verdict
from ..fourbar.multistart import COMPACT, DESIGNS
from .evolution import Population
from .fit import Multiloops
from .polish import finish_designs, spend_tolerance
from .shortlist import GOOD_ANGLES, Shortlist
from .task_table import METHODS, fit_for
from .topologies import TopologyTables, tables_for

# By the number of links: the waves of a thorough search and of a quick one, and the effort of each in cheapest starts.
EFFORT = {6: (4, 1, 500), 8: (7, 1, 1100)}
SETTLED = 1e-11  # a mean square error below which candidates tie
CLOSE_ENOUGH = {6: 1e-8, 8: SETTLED}  # and one that ends a search after two waves: 0.01 mm in 100 for a six-bar
SEEDS = 4  # smaller designs to which a dyad is added; more would leave fewer starts for each
BUILDABLE = 3  # with fewer designs than this whose plates stack, runners-up are polished too
ENOUGH_INSIDE = 8  # candidates inside the task's tolerance that end a search, since more accuracy would gain nothing
STEP_COSTS = (0.5, 2.2, 4.0)  # the relative cost of a start, for each Assur group of one, two or three loops
DYADS_FAVOURED = 2.5  # the effort for topologies of dyads alone, over that for the others


def synthesize(task: LinkageTask, progress: Progress) -> Result:
    """Return the best sound six-bars or eight-bars for a task, or a note on why there is none."""
    method, designs = METHODS[task.type], search(task, progress)
    if progress.stopped:
        return Result(task, tuple(designs), (STOPPED,))
    if designs and not designs[0].sound:
        notes = [f"No design keeps the tolerance, so the closest are listed. {designs[0].remarks[0]}"]
    elif method.none_found:
        notes = [] if designs else [method.none_found]
    else:
        designs, notes = verdict(task, designs, method.ranking(task), progress, search)
    if designs and _tables(task)[0].topologies[0].has_idle_links():
        notes.append(
            f"In a {designs[0].kind}, one loop moves the output and the other links only ride along, so a smaller "
            "linkage does as well. Choose six-bar to search the inversions in which every link counts."
        )
    return Result(task, tuple(designs), tuple(notes))


def search(
    task: LinkageTask, progress: Progress, thorough: bool = True, smaller: Sequence[Design] | None = None
) -> list[Design]:
    """Return the designs that `Shortlist.ranked` chooses. A search that is not `thorough` has a single wave.

    `smaller` are the best designs with two links fewer. If the caller does not have them, they are searched for first.
    """
    tables = _tables(task)
    most, few, effort = EFFORT[tables[0].links]
    progress.report(0.0, "Fitting smaller linkages")
    smaller = (_smaller_designs(task, tables[0].links, progress) if smaller is None else smaller)[:SEEDS]
    waves, collector = most if thorough else few, _Collector(task, progress)
    with np.errstate(all="ignore"):
        populations = [Population(fit_for(task, table), smaller, seed) for seed, table in enumerate(tables)]
        for wave in range(waves):
            for index, (population, count) in enumerate(zip(populations, _start_counts(populations, effort))):
                if progress.cancelled():
                    break
                progress.report(0.05 + 0.85 * (wave + index / len(populations)) / waves, f"Searching, wave {wave + 1}")
                population.run_wave(count, progress.cancelled)
                # Polishing and judging take time, so a design is shown during the search only after a clear gain.
                if population.merit < 0.6 * collector.merit:
                    collector.add(population, population.best[: 1 if collector.shortlist.designs else 3])
            close_enough = wave > 0 and min(each.merit for each in populations) < CLOSE_ENOUGH[tables[0].links]
            inside = sum(len(_within_tolerance(population)) for population in populations)
            if progress.cancelled() or close_enough or inside >= ENOUGH_INSIDE:
                break
        if not (progress.stopped and collector.shortlist.designs):
            progress.report(0.9, "Polishing")
            collector.finish(populations, DESIGNS + 2 if thorough else DESIGNS // 2 + 1)
    return collector.shortlist.ranked()


class _Collector:
    """Polishes and judges candidates from the populations, and puts the designs on the shortlist.

    `merit` is that of the best population that has given a sound design so far.
    """

    def __init__(self, task: LinkageTask, progress: Progress) -> None:
        self.progress, self.judge, self.shortlist, self.merit = progress, Judge(task), Shortlist(task), math.inf

    def add(self, population: Population, fits: Fits, levelled: int = 0) -> None:
        """Finish some candidates, and offer the new list if one is sound. `levelled` is as for `finish_designs`."""
        found = finish_designs(population.problem, fits, self.judge, self.progress, 0.0, levelled) if fits else []
        self.shortlist.designs += found
        if any(design.sound for design in found):
            self.merit = min(self.merit, population.merit)
            self.progress.offer(self.shortlist.ranked())

    def finish(self, populations: list[Population], count: int) -> None:
        """Add the best `count` candidates of all populations, and more compact variants of some.

        Judging a linkage with a larger Assur group is slow, so only three are taken from such a population. Runners-up
        follow for as long as too few designs can be built.
        """
        most = [3 if population.problem.equations.grouped else None for population in populations]
        if any(len(_within_tolerance(population)) for population in populations):
            for population, limit in zip(populations, most):
                eased = spend_tolerance(population.coarse, _within_tolerance(population), self.progress)
                self.add(population, eased[: limit or count])
            leader = min(populations, key=lambda population: population.merit)
            self.add(leader, leader.best[:1], 1)
            taken = [0] * len(populations)
        else:
            owners = _owners([population.merits[:limit] for population, limit in zip(populations, most)])
            taken = [owners[:count].count(index) for index in range(len(populations))]
            for index, population in enumerate(populations):
                fits = population.best[: taken[index]]
                if index == 0 or owners[:1] == [index]:
                    self.add(population, Fits.joined([fits, _compact_variants(population, population.best[:3])]), 3)
                else:
                    self.add(population, fits, 1)
        if not any(design.sound for design in self.shortlist.designs):
            return  # the runners-up would miss by more
        for index in _owners([population.merits[done:] for population, done in zip(populations, taken)])[:count]:
            if self.progress.cancelled() or len(self.shortlist.buildable()) >= min(BUILDABLE, count // 3):
                break
            self.add(populations[index], populations[index].best[[taken[index]]], 1)
            taken[index] += 1


def _owners(merits: list[RealArray]) -> list[int]:
    """Sort the candidates of all populations by merit, and return the index of each one's population."""
    ranked = sorted((max(merit, SETTLED), index) for index, own in enumerate(merits) for merit in own)
    return [index for _, index in ranked]


def _within_tolerance(population: Population) -> Fits:
    """Return a population's candidates that keep the task's tolerance. Most kinds of task have none."""
    problem, best = population.coarse, population.best
    return best[problem.within_tolerance(best)] if len(best) else best


def _tables(task: LinkageTask) -> tuple[TopologyTables, ...]:
    return tables_for("six-bar" if task.mechanism == "any" else task.mechanism, not task.prescribes_output)


def _smaller_designs(task: Any, links: int, progress: Progress) -> list[Design]:
    """Return the best designs with two links fewer, from a quick search."""
    quiet = Progress(cancel=progress.cancelled)
    if links > 6:
        return search(replace(task, mechanism="six-bar"), quiet, False)
    four_bars = METHODS[task.type].four_bars
    try:
        return four_bars(replace(task, mechanism="four-bar"), quiet, False) if four_bars else []
    except TaskError:
        return []  # limits that no four-bar can meet


def _start_counts(populations: list[Population], effort: float) -> list[int]:
    """Return the number of starts that each population gets in the next wave."""
    steps = [population.problem.tables.steps for population in populations]
    costs = np.array([sum(STEP_COSTS[count - 1] for count in sizes) for sizes in steps])
    merits = np.array([population.merit for population in populations]).clip(SETTLED, 1.0)
    favour = np.where([max(sizes) == 1 for sizes in steps], DYADS_FAVOURED, 1.0)
    weights = favour * np.sqrt(merits.min() / merits).clip(0.3)
    # Regions make a start slower to fit, so there are fewer.
    regions = 3 if populations[0].problem.bounds.regions else 1
    return [max(round(count), 12) for count in effort / regions * weights / weights.sum() / costs]


def _compact_variants(population: Population, fits: Fits) -> Fits:
    """Fit the candidates again, smaller and for each of the GOOD_ANGLES, and return some that reach that."""
    found = [fits[:0]]
    for angle in GOOD_ANGLES:
        asked = Multiloops(fits.x.copy())
        asked.min_angle = np.maximum(asked.min_angle, math.radians(angle))
        asked.max_log_length = np.minimum(asked.max_log_length, np.maximum(asked.log_size - 0.2, math.log(COMPACT)))
        options = FitOptions(steps=30, stiffness=0.3, tolerance=1e-3)
        fits = refine(population.coarse, Fits.measured(population.coarse, asked.x, fits.t), options)
        found.append(fits[np.flatnonzero(fits.excess < 1e-3)[:2]])
    return Fits.joined(found)
