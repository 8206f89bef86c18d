"""Progress and cancelling, as a solver sees them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Callable


@dataclass
class Progress:
    """Wraps the caller's callbacks. Once cancelled it stays so, and progress never goes back."""

    progress: Callable[[float, str], object] | None = None
    cancel: Callable[[], object] | None = None
    found: Callable[[Any], object] | None = None
    stopped: bool = False
    done: float = 0.0

    def report(self, fraction: float, text: str) -> None:
        """Say how much is done, from 0 to 1, and what is going on."""
        self.done = max(self.done, fraction)
        if self.progress is not None:
            self.progress(self.done, text)

    def offer(self, designs: Sequence[Any]) -> None:
        """Show the ranked designs so far, while a long search goes on."""
        if self.found is not None:
            self.found(tuple(designs))

    def cancelled(self) -> bool:
        """Whether to stop now, and return what there is."""
        self.stopped = self.stopped or (self.cancel is not None and bool(self.cancel()))
        return self.stopped


Watch = Progress  # TEMPORARY
