"""What the worker's thread does for the synthesis panel."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple, Sequence

from ...core.errors import TaskError
from ...core.results import Design, Result
from ...core.structure.inversions import identify
from ...core.tasks.base import is_multiloop
from .mechanism_box import family_of


class Answer(NamedTuple):
    """The `designs` to list: the `present` one, if there is one, and then those of the `result`."""

    result: Result
    designs: Sequence[Design]
    present: Design | None


class Search:
    """Solves `task` when called. The `present` design is refitted if the task has changed, and left out if that fails.

    `so_far` is replaced, never changed, so the GUI thread may read it at any time.
    """

    def __init__(self, task: Any, present: Design | None) -> None:
        self._task, self._present = task, present
        self.so_far: Answer | None = None

    def __call__(self, progress: Any, cancel: Any) -> Answer:
        # Loading the solvers is slow enough to keep off the GUI thread.
        from ...core.solve import solve

        if self._present is not None and self._present.task != self._task:
            self._present = None if cancel() else _refitted(self._task, self._present)
            self._found(())
        return self._answer(solve(self._task, progress, cancel, self._found))

    def _found(self, designs: Sequence[Design]) -> None:
        self.so_far = self._answer(Result(self._task, tuple(designs)))

    def _answer(self, result: Result) -> Answer:
        present = self._present
        if present is None:
            return Answer(result, result.designs, None)
        others = (each for each in result.designs if not _within(1e-3, each, present))
        return Answer(result, [present, *others], present)


def _refitted(task: Any, present: Any) -> Design | None:
    from ...core.solve import refit

    if not isinstance(present, Design):
        return None
    wanted, links = getattr(task, "mechanism", "four-bar"), len(present.linkage.links)
    own = family_of(present.linkage)
    if getattr(task, "chain", None):
        return None  # the list holds every design that the chain allows
    if wanted != "any" and (links > 4 or is_multiloop(wanted)):
        # Refitting to another structure would be a whole search, and one that Stop does not end.
        if wanted not in (own, getattr(identify(present.linkage), "name", own)):
            return None
    try:
        refitted = refit(replace(task, mechanism=own) if wanted == "any" else task, present)
    except TaskError:
        return None
    # A refit that had to jump to another mechanism is not the present design any more.
    return refitted if _within(0.5, refitted, present) else None


def _within(share: float, one: Any, other: Any) -> bool:
    """Whether two designs have the same links, and joints no further apart than `share` of their size."""
    if not isinstance(one, Design):
        return bool(one == other)
    if one.linkage.links != other.linkage.links:
        return False
    return all(abs(one.linkage.point(j) - other.linkage.point(j)) < share * one.size for j in one.linkage.joints)
