"""Explaining a search that failed or fitted badly, by finding the limit that stands in the way.

If the search succeeds with all limits switched off, it is repeated with each one switched off in turn, and the note
names those that make the difference. For a fit that is only rough, the note names the limits that the best design
presses against.
"""

from __future__ import annotations

import dataclasses
import math
from typing import Callable, TypeVar

from ..judge.motion_limits import broken_motion_limits
from ..judge.size_limits import Proportions, broken_limits
from ..linkage.motion import Motion
from ..progress import Progress
from ..results import Design
from ..tasks import Limits, LinkageTask
from ..tasks.limits import CONDITIONS
from ..validation import listed
from .ranking import ROUGH, USELESS, Ranking

STOPPED = "Stopped early, so better designs may exist."

SomeTask = TypeVar("SomeTask", bound=LinkageTask)


def verdict(
    task: SomeTask, designs: list[Design], ranking: Ranking, progress: Progress, search: Callable[..., list[Design]]
) -> tuple[list[Design], list[str]]:
    """Return those of a search's designs that are worth offering, and notes on what holds them back.

    Designs that are useless because of the limits are withheld. `search(task, progress, thorough)` is the search that
    found them, and is run again with fewer limits.
    """
    name = "linkage" if task.mechanism == "any" else task.mechanism
    best = ranking.error(designs[0]) if designs else math.inf
    if best <= ROUGH * ranking.size:
        return designs, []
    if best > USELESS * ranking.size and limits_in_force(task):
        progress.report(0.9, "Finding which limit is in the way")

        def succeeds(eased: SomeTask) -> bool:
            found = search(eased, Progress(cancel=progress.cancelled), False)
            return bool(found) and ranking.error(found[0]) < min(USELESS * ranking.size, best / 2)

        if succeeds(without(task, *limits_in_force(task))):
            return [], [f"No {name} within the limits {task.purpose}. {blame(task, succeeds)}"]
    advice = "Check that the targets are in the right order."
    if not designs:
        limits_named = listed(limits_in_force(task)) or "reach"
        return [], [f"No {name} was found that {task.purpose} within {limits_named}. {advice}"]
    if best <= USELESS * ranking.size:
        limits = active_limits(task, designs[0])
        advice = f"Widening {listed(limits)} may help." if limits else "A smoother target would be met better."
    miss = f"{designs[0].error['max']:.3g}{ranking.unit}"
    return designs, [f"No {name} {task.purpose} closely: the best misses by up to {miss}. {advice}"]


def limits_in_force(task: LinkageTask) -> list[str]:
    """Return the names of the limits that are switched on. `crank` counts only if the task could do without it."""
    names = [field.name for field in dataclasses.fields(Limits) if field.name not in CONDITIONS]
    optional = task.crank and not without(task, "crank").crank
    return [name for name in names if (optional if name == "crank" else getattr(task.limits, name))]


def without(task: SomeTask, *names: str) -> SomeTask:
    """Return the task with the named limits switched off."""
    return dataclasses.replace(task, limits=dataclasses.replace(task.limits, **dict.fromkeys(names)))  # type: ignore[call-arg]


def blame(task: SomeTask, succeeds: Callable[[SomeTask], bool]) -> str:
    """Return a sentence that names the limits at fault, for a task that `succeeds` with none and fails with its own."""
    names = limits_in_force(task)
    culprits = [name for name in names if len(names) == 1 or succeeds(without(task, name))]
    if len(culprits) == 1:
        return f"The limit {culprits[0]} stands in the way. Widen it, or switch it off."
    if culprits:
        return f"The limits {listed(culprits)} stand in the way together. Widen one of them, or switch it off."
    return f"The limits {listed(names)} stand in the way together. Widen several of them."


def active_limits(task: LinkageTask, design: Design) -> list[str]:
    """Return the names of the limits that a sound design only just meets, so that widening them may improve it."""
    lengths = Proportions.of(design.linkage)
    met = broken_limits(task, design.linkage, lengths, True, design.transmission_angle, slack=-1e-4)
    return [*met, *broken_motion_limits(task.limits, Motion(design.linkage), *design.working_range, slack=-5e-3)]
