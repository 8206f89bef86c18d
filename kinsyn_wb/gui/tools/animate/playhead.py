"""Where an animation stands within a travel, and how much of it has been passed. Knows neither Qt nor FreeCAD.

`progress` is 0 at the travel's first value and 1 at its last. A cyclic travel is passed at an even pace, and its
progress keeps counting the turns. A swing eases into both ends, where the other links would otherwise whip round.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ....objects.common.movable import Travel


class Playhead:
    def __init__(self, travel: Travel, value: float) -> None:
        self.travel = travel
        self.low, self.high = sorted((travel.first, travel.last))
        self.progress = self._progress_at(value)
        self.passed = (self.progress, self.progress)
        self._direction = 1

    @property
    def value(self) -> float:
        """The input, within the travel."""
        return float(self.values(self.progress % 1 if self.travel.cyclic else self.progress))

    def values(self, progress: Any) -> Any:
        share = progress if self.travel.cyclic else (1 - np.cos(np.pi * progress)) / 2
        return np.clip(self.travel.first + (self.travel.last - self.travel.first) * share, self.low, self.high)

    def advance(self, cycles: float) -> None:
        """Play on. A cycle is one turn, or one swing there and back."""
        if self.travel.cyclic:
            self._move_to(self.progress + cycles)
            return
        ahead = self.progress + self._direction * 2 * (cycles % 1)
        while not 0 <= ahead <= 1:
            end = 1.0 if ahead > 1 else 0.0
            self._move_to(end)
            ahead, self._direction = 2 * end - ahead, -self._direction
        self._move_to(ahead)

    def advance_one_way(self, share: float) -> None:
        """Go on, or back, by a share of the travel. At the end of a swing start it again, instead of returning."""
        self._move_to(self.progress + share if self.travel.cyclic else (self.progress + share) % 1)

    def seek(self, value: float) -> None:
        """Go to an input; on a cyclic travel by the shorter way, elsewhere no further than its ends."""
        progress = self._progress_at(value)
        if self.travel.cyclic:
            progress += round(self.progress - progress)
        self._move_to(progress)

    def restart_trace(self) -> None:
        """Count what has been passed from here."""
        self.passed = (self.progress, self.progress)

    def _move_to(self, progress: float) -> None:
        self.progress = progress
        self.passed = (min(self.passed[0], progress), max(self.passed[1], progress))

    def _progress_at(self, value: float) -> float:
        share = (value - self.travel.first) / ((self.travel.last - self.travel.first) or 1)
        if self.travel.cyclic:
            return share % 1
        return math.acos(1 - 2 * min(max(share, 0), 1)) / math.pi
