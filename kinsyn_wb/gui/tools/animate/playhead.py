"""The position of an animation within the input's travel. This module needs neither Qt nor FreeCAD.

The position is held as `progress` p, which is 0 at the travel's first value and 1 at its last, and which changes
steadily with time. On a cyclic travel the input is proportional to p, and p goes on past 1 to count the turns. On a
swing the input has covered the share (1 − cos πp) / 2 of the travel. It thus slows down at both ends, where the other
links would otherwise whip round.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from ....core.arrays import RealArray
    from ....objects.common.movable import Travel


class Playhead:
    """Holds the present `progress`, and in `passed` the least and greatest progress since the trace began.

    `low` and `high` are the ends of the travel in rising order, in the travel's unit.
    """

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

    def values(self, progress: float | RealArray) -> RealArray:
        """Return the input at each progress, which may be a number or an array."""
        share = progress if self.travel.cyclic else (1 - np.cos(np.pi * progress)) / 2
        return np.clip(self.travel.first + (self.travel.last - self.travel.first) * share, self.low, self.high)

    def advance(self, cycles: float) -> None:
        """Move on by a number of cycles. A cycle is one turn, or one swing there and back."""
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
        """Add `share`, of either sign, to the progress. At its end a swing starts again, and does not come back."""
        self._move_to(self.progress + share if self.travel.cyclic else (self.progress + share) % 1)

    def seek(self, value: float) -> None:
        """Go to the input `value`. A cyclic travel takes the shorter way round, and a swing stops at its ends."""
        progress = self._progress_at(value)
        if self.travel.cyclic:
            progress += round(self.progress - progress)
        self._move_to(progress)

    def restart_trace(self) -> None:
        """Forget what has been passed, so that a trace begins again here."""
        self.passed = (self.progress, self.progress)

    def _move_to(self, progress: float) -> None:
        self.progress = progress
        self.passed = (min(self.passed[0], progress), max(self.passed[1], progress))

    def _progress_at(self, value: float) -> float:
        """Return the progress, from 0 to 1, at which the input has this value."""
        share = (value - self.travel.first) / ((self.travel.last - self.travel.first) or 1)
        if self.travel.cyclic:
            return share % 1
        return math.acos(1 - 2 * min(max(share, 0), 1)) / math.pi
