"""The search for designs, as the synthesis panel runs it on the worker's thread.

When a mechanism is being edited, its design is called the present one. It heads the list, and if the user has changed
the task it is refitted first, so that a small change of the target gives a small change of the mechanism.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Callable, NamedTuple, Sequence

from ...core.errors import TaskError
from ...core.results import Design, Result
from ...core.structure.inversions import identify
from ...core.tasks.base import is_multiloop
from .mechanism_box import family_of

# Distances between the joints of two designs, as shares of a design's size.
SAME_DESIGN = 1e-3  # closer than this, a design would only repeat the present one in the list
FARTHEST_REFIT = 0.5  # a refit that moves a joint further has jumped to another mechanism


class Findings(NamedTuple):
    """What a search has found. `designs` holds the `present` design, if there is one, and then those of `result`."""

    result: Result
    designs: Sequence[Design]
    present: Design | None


class DesignSearch:
    """Solves `task` when it is called. It assumes nothing about the family of mechanism, and so refits nothing.

    `so_far` holds the designs found up to now. It is replaced and never changed, so the GUI thread may read it at any
    time.
    """

    def __init__(self, task: Any, present: Design | None) -> None:
        self._task, self._present = task, present
        self.so_far: Findings | None = None

    def __call__(self, progress: Callable[[float, str], object], cancel: Callable[[], bool]) -> Findings:
        # Loading the solvers is slow enough to keep off the GUI thread.
        from ...core.solve import solve

        if self._present is not None and self._present.task != self._task:
            self._present = None if cancel() else self.refit(self._present)
            self._found(())
        return self._findings(solve(self._task, progress, cancel, self._found))

    @staticmethod
    def is_slow(task: Any) -> bool:
        """Return whether the search takes seconds, which is too long to run at each edit."""
        return False

    @staticmethod
    def geometry(design: Any) -> object:
        """Return the part of a design that stays equal when a running search offers that design again."""
        return design

    def refit(self, present: Design) -> Design | None:
        """Return the present design adjusted to the changed task, or None to leave it out of the list."""
        return None

    def repeats(self, design: Design, present: Design) -> bool:
        """Return whether `design` is the present one over again."""
        return design == present

    def _found(self, designs: Sequence[Design]) -> None:
        self.so_far = self._findings(Result(self._task, tuple(designs)))

    def _findings(self, result: Result) -> Findings:
        present = self._present
        if present is None:
            return Findings(result, result.designs, None)
        others = (design for design in result.designs if not self.repeats(design, present))
        return Findings(result, [present, *others], present)


class LinkageSearch(DesignSearch):
    """The search for planar linkages, which can be refitted and are compared by where their joints are."""

    @staticmethod
    def is_slow(task: Any) -> bool:
        return (task.mechanism == "any" or is_multiloop(task.mechanism)) and not task.chain

    @staticmethod
    def geometry(design: Design) -> object:
        return design.linkage  # its errors and remarks may change while the search goes on

    def refit(self, present: Design) -> Design | None:
        from ...core.solve import refit

        wanted, family = self._task.mechanism, family_of(present.linkage)
        if self._task.chain:
            return None  # the list holds every design that the 3R chain allows
        if wanted != "any" and (len(present.linkage.links) > 4 or is_multiloop(wanted)):
            # Refitting to another structure would be a whole search, and one that Stop does not end.
            if wanted not in (family, getattr(identify(present.linkage), "name", family)):
                return None
        try:
            refitted = refit(replace(self._task, mechanism=family) if wanted == "any" else self._task, present)
        except TaskError:
            return None
        return refitted if _joints_within(FARTHEST_REFIT, refitted, present) else None

    def repeats(self, design: Design, present: Design) -> bool:
        return _joints_within(SAME_DESIGN, design, present)


def _joints_within(share: float, one: Design, other: Design) -> bool:
    """Return whether two designs have the same links, and joints no further apart than `share` of the first's size."""
    if one.linkage.links != other.linkage.links:
        return False
    return all(abs(one.linkage.point(j) - other.linkage.point(j)) < share * one.size for j in one.linkage.joints)
