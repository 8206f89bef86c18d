"""Telling the user which limit stands in the way."""

from __future__ import annotations

import dataclasses
import math
from typing import Callable, TypeVar

from ..judge.motion_limits import broken_demands
from ..judge.size_limits import Proportions, broken_limits
from ..linkage.motion import Motion
from ..progress import Watch
from ..results import Design
from ..tasks import Limits, LinkageTask
from ..tasks.limits import CONDITIONS
from ..validation import listed
from .ranking import ROUGH, USELESS, Taste

STOPPED = "Stopped early, so better designs may exist."

SomeTask = TypeVar("SomeTask", bound=LinkageTask)


def verdict(
    task: SomeTask,
    designs: list[Design],
    taste: Taste,
    watch: Watch,
    search: Callable[[SomeTask, Watch, bool], list[Design]],
) -> tuple[list[Design], list[str]]:
    """The designs of a search that are worth offering, and notes on what holds them back.

    Designs that are useless because of the limits are withheld. `deed` says what a design does: "follows the path".
    """
    name = "linkage" if task.mechanism == "any" else task.mechanism
    best = taste.error(designs[0]) if designs else math.inf
    if best <= ROUGH * taste.size:
        return designs, []
    if best > USELESS * taste.size and limits_in_force(task):
        watch.report(0.9, "Finding which limit is in the way")

        def succeeds(eased: SomeTask) -> bool:
            found = search(eased, Watch(cancel=watch.cancelled), False)
            return bool(found) and taste.error(found[0]) < min(USELESS * taste.size, best / 2)

        if succeeds(without(task, *limits_in_force(task))):
            return [], [f"No {name} within the limits {task.purpose}. {blame(task, succeeds)}"]
    advice = "Check that the targets are in the right order."
    if not designs:
        return [], [
            f"No {name} was found that {task.purpose} within {listed(limits_in_force(task)) or 'reach'}. {advice}"
        ]
    if best <= USELESS * taste.size:
        limits = holding(task, designs[0])
        advice = f"Widening {listed(limits)} may help." if limits else "A smoother target would be met better."
    miss = f"{designs[0].error['max']:.3g}{taste.unit}"
    return designs, [f"No {name} {task.purpose} closely: the best misses by up to {miss}. {advice}"]


def limits_in_force(task: LinkageTask) -> list[str]:
    """The names of the limits that are switched on."""
    names = [field.name for field in dataclasses.fields(Limits) if field.name not in CONDITIONS]
    optional = task.crank and not without(task, "crank").crank
    return [name for name in names if (optional if name == "crank" else getattr(task.limits, name))]


def without(task: SomeTask, *names: str) -> SomeTask:
    """The task with some limits switched off."""
    return dataclasses.replace(task, limits=dataclasses.replace(task.limits, **dict.fromkeys(names)))  # type: ignore[call-arg]


def blame(task: SomeTask, succeeds: Callable[[SomeTask], bool]) -> str:
    """For a task that succeeds with no limits and fails with its own: a sentence that names the ones at fault."""
    names = limits_in_force(task)
    culprits = [name for name in names if len(names) == 1 or succeeds(without(task, name))]
    if len(culprits) == 1:
        return f"The limit {culprits[0]} stands in the way. Widen it, or switch it off."
    if culprits:
        return f"The limits {listed(culprits)} stand in the way together. Widen one of them, or switch it off."
    return f"The limits {listed(names)} stand in the way together. Widen several of them."


def holding(task: LinkageTask, design: Design) -> list[str]:
    """The limits that a sound design just meets, so that widening them would improve it."""
    lengths = Proportions.of(design.linkage)
    met = broken_limits(task, design.linkage, lengths, True, design.transmission_angle, slack=-1e-4)
    return [*met, *broken_demands(task.limits, Motion(design.linkage), *design.working_range, slack=-5e-3)]
