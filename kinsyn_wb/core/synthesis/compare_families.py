"""The solver for `mechanism: any`, which compares the four-bar, slider-crank, six-bar and eight-bar on one task.

Each family tries the task under the same limits, the smallest first. Six-bars and eight-bars get a brief search, and
none once a smaller family meets the task. Every design keeps the task of its own family, so that it is refitted and
improved as one of that family.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable

from ..errors import TaskError
from ..judge.planar import Judge
from ..linkage.fourbar import SliderCrank
from ..progress import Progress
from ..results import Design, Result
from ..tasks import LinkageTask
from ..tasks.base import is_multiloop
from .blocking_limit import STOPPED
from .cam_geneva import cam_for
from .multiloop.search import search

# Each family, and how much of the whole comparison is done when it is.
FAMILIES = {"four-bar": 0.03, "slider-crank": 0.05, "six-bar": 0.2, "eight-bar": 1.0}
KEPT = 4  # designs of each family, few so that the joint list stays short
MET = 1e-5  # of the target's size: a micrometre in 100 mm, which is finer than typed numbers or any workshop
WORTHWHILE = 0.8  # more links are said to buy little unless they bring the error below this share of what it was

FourBarSolver = Callable[[Any, Progress], Result]


@dataclass
class _Trial:
    """The outcome for one family. `status` is "found", "none", "unsuited", "unneeded" or "stopped"."""

    family: str
    status: str
    result: Result | None = None
    note: str = ""

    @property
    def sound(self) -> list[Design]:
        return [design for design in self.result.designs if design.sound][:KEPT] if self.result else []


def compare(task: LinkageTask, progress: Progress, one_loop: FourBarSolver) -> Result:
    """Return the best few designs of each family, the most accurate first, with a row for each in the summary.

    `one_loop` is the solver of this kind of task for four-bars and slider-cranks.
    """
    size = Judge(task).goal.size
    trials: list[_Trial] = []
    cam = {"family": "cam", **cam_for(task)}

    def offer(designs: Sequence[Design] = ()) -> None:
        progress.offer(_ranked([*(design for trial in trials for design in trial.sound), *designs[:KEPT]], size))

    for family in FAMILIES:
        enough = next((trial for trial in trials if trial.sound and _meets(trial.sound[0], size)), None)
        if progress.cancelled():
            trials.append(_Trial(family, "stopped", note="Stopped before it was tried."))
        elif enough and is_multiloop(family):
            trials.append(_Trial(family, "unneeded", note=f"Not tried: a {enough.family} already meets the task."))
        else:
            trials.append(_try(task, family, _part_of(progress, family, offer), trials, one_loop))
            if trials[-1].sound:
                offer()
    progress.cancelled()
    designs = _ranked([design for trial in trials for design in trial.sound], size)
    for trial in trials:
        trial.note = trial.note or _gain(trial, trials, size)
    first = trials[0].result or Result(task, ())
    if first.summary or not designs:
        # An exact problem lists all of its solutions, and an unsound one shows what is in the way.
        designs += [design for design in first.designs if not any(design is kept for kept in designs)]
        designs.sort(key=lambda design: not design.sound)
    rows = [_row(trial, designs) for trial in trials]
    summary = {**first.summary, "families": rows, "cam": cam}
    return Result(task, tuple(designs), tuple(_notes(trials, progress.stopped)), summary)


def _try(task: Any, family: str, progress: Progress, before: Sequence[_Trial], one_loop: FourBarSolver) -> _Trial:
    """Solve the task with one family. `before` holds the outcomes for the smaller families."""
    if family == "slider-crank" and task.prescribes_output:
        return _Trial(family, "unsuited", note="Its output is a length, and this task's is an angle.")
    try:
        own = replace(task, mechanism=family)
        progress.report(0.0, "Starting")
        if is_multiloop(family):
            # The eight-bars grow from the six-bars that were just found.
            six_bars = next((each.result.designs for each in before if each.family == "six-bar" and each.result), None)
            result = Result(own, tuple(search(own, progress, False, six_bars)))
        else:
            result = one_loop(own, progress)
    except TaskError as error:
        return _Trial(family, "unsuited", note=str(error))
    if family == "four-bar":
        # Five poses give their slider-cranks along with their four-bars.
        result = replace(result, designs=tuple(each for each in result.designs if not SliderCrank.of(each.linkage)))
    if any(design.sound for design in result.designs):
        return _Trial(family, "found", result)
    if progress.cancelled():
        return _Trial(family, "stopped", result, "Stopped before one was found.")
    return _Trial(family, "none", result, " ".join(result.notes) or f"No sound {family} was found within the limits.")


def _part_of(whole: Progress, family: str, offer: Callable[[Sequence[Design]], None]) -> Progress:
    """Return the progress of one family's search, which fills that family's part of the whole comparison's."""
    start = max([0.0, *(done for done in FAMILIES.values() if done < FAMILIES[family])])
    span = FAMILIES[family] - start
    return Progress(lambda done, _: whole.report(start + span * done, f"Trying {family}s"), whole.cancelled, offer)


def _error(design: Design) -> float:
    """Return the figure by which families are compared: what their searches made least, rounded so cognates tie."""
    assert isinstance(design.task, LinkageTask)
    error = design.error.get("weighted_rms", design.error[design.task.error_measure])
    return float(f"{error:.7g}")


def _meets(design: Design, size: float) -> bool:
    """Return whether a sound design does the task well enough. If the task has tolerances, being sound says so."""
    return _error(design) < MET * size or (isinstance(design.task, LinkageTask) and bool(design.task.tolerances))


def _ranked(designs: Sequence[Design], size: float) -> list[Design]:
    """Sort designs by error. Those that meet the task keep their order, so that the fewest links come first."""
    return sorted(designs, key=lambda design: 0.0 if _meets(design, size) else _error(design))


def _gain(trial: _Trial, trials: Sequence[_Trial], size: float) -> str:
    """Return a sentence on what a family's further links gain over the best design that has fewer."""
    best = trial.sound[0]
    links = len(best.linkage.links)
    smaller = [tried for tried in trials if tried.sound and len(tried.sound[0].linkage.links) < links]
    if not smaller:
        if _meets(best, size):
            return "It meets the task."
        return "No smaller family does the task." if links > 4 else ""
    rival = min(smaller, key=lambda tried: _error(tried.sound[0]))
    other = rival.sound[0]
    more = "Two" if links - len(other.linkage.links) == 2 else "Four"
    if _meets(best, size):
        return f"{more} more links meet the task, which the {rival.family} does not."
    share = _error(best) / _error(other)
    if share > WORTHWHILE:
        gain = "little" if share < 1 else "nothing"
        return f"{more} more links buy {gain} over the {rival.family} in a brief search."
    return f"{more} more links bring the error down to {100 * share:.2g}% of the {rival.family}'s."


def _row(trial: _Trial, designs: Sequence[Design]) -> dict[str, Any]:
    """Return a family's row of `summary["families"]`, with the figures of its best design if it has one."""
    row: dict[str, Any] = {"family": trial.family, "status": trial.status, "note": trial.note}
    if trial.sound:
        best = trial.sound[0]
        row["design"] = next(index for index, design in enumerate(designs) if design is best)
        row.update(error=dict(best.error), transmission_angle=best.transmission_angle, size=best.size)
        row.update(links=len(best.linkage.links), joints=len(best.linkage.pins) + len(best.linkage.sliders))
    return row


def _notes(trials: Sequence[_Trial], stopped: bool) -> Iterator[str]:
    """Yield the result's notes: why a family found nothing or was not tried, and what the larger ones gain."""
    if stopped:
        yield STOPPED
    for trial in trials:
        if trial.status == "none" or (trial.status == "found" and is_multiloop(trial.family)):
            yield f"{trial.family.capitalize()}: {trial.note}"
    unneeded = [trial for trial in trials if trial.status == "unneeded"]
    if unneeded:
        families = " and ".join(f"{trial.family}s" for trial in unneeded)
        yield f"{families.capitalize()} were {unneeded[0].note.lower()}"
    if all(trial.status == "unsuited" for trial in trials):
        yield trials[0].note
