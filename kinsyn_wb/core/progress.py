"""How a solver reports its progress, shows its best designs so far, and learns that the user wants it to stop."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Callable

from .design import BaseDesign


@dataclass
class Progress:
    """The caller's three callbacks, each of which may be None.

    `stopped` stays true once `cancel` has returned true, and `done`, the share of the work that is finished, never
    falls.
    """

    progress: Callable[[float, str], object] | None = None
    cancel: Callable[[], object] | None = None
    found: Callable[[Any], object] | None = None
    stopped: bool = False
    done: float = 0.0

    def report(self, fraction: float, text: str) -> None:
        """Report how much is done, from 0 to 1, and what is going on."""
        self.done = max(self.done, fraction)
        if self.progress is not None:
            self.progress(self.done, text)

    def offer(self, designs: Sequence[BaseDesign]) -> None:
        """Show the ranked designs so far, while a long search goes on."""
        if self.found is not None:
            self.found(tuple(designs))

    def cancelled(self) -> bool:
        """Return whether the solver should stop now, and give back the designs that it has."""
        self.stopped = self.stopped or (self.cancel is not None and bool(self.cancel()))
        return self.stopped
