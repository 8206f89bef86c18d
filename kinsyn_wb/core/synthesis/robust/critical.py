"""From parameter values that fail to the boundary of the region of failure.

Bisection from the nominal values finds the critical point at which a failure begins. Kyung and Sacks then exclude that
one point. Here the boundary's tangent plane is found too, and all beyond it is excluded, which takes a few cycles where
single points take dozens.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...arrays import BoolArray, IntArray, RealArray
from ...contact.failure_tests import FailureTests

# The search for a critical point tries SECTIONS places at once in each of ROUNDS, and so finds it to 1/125 of its ray.
ROUNDS, SECTIONS = 3, 5
SMOOTH = 0.25  # a margin that jumps by less than this share of its nominal value has a usable slope
MOST_SUDDEN = 4  # failures with no slope that are located in one cycle; each takes a search for every parameter


class FailureBoundary:
    """The planes a·(u − u₀) ≤ b that all values u have to stay behind, with u₀ the original nominal values.

    `normals` has the rows a, and `offsets` the b. `likely` has the gradients of the margins that are small already at
    u₀. `margins` is `FailureTests.margins`, or a wrapper of it that reports progress.
    """

    def __init__(self, tests: FailureTests, margins: Callable[..., RealArray]) -> None:
        self.tests, self.margins, self.nominal = tests, margins, tests.system.nominal
        self.varied = np.flatnonzero(tests.scales > 0)
        self.normals, self.offsets = np.zeros((0, len(self.nominal))), np.zeros(0)
        self.at_nominal, slopes = (array[0] for array in self._linearised(self.nominal[None], None))
        # Margins that are nearly linear show their planes from the nominal values already.
        self.likely = slopes[np.isfinite(self.at_nominal) & (self.at_nominal < 6 * np.abs(slopes) @ tests.scales)]

    def exclude(self, failing: RealArray) -> None:
        """Add a plane through the critical point on the ray from the nominal values to each row of `failing`."""
        rays, broken = failing - self.nominal, self.margins(failing) < 0
        # A closed neck explains a jam, and takes no simulation to follow.
        necks = len(self.tests.necks)
        broken[broken[:, :necks].any(axis=1), necks:] = False
        low, failed = self._bisected(np.tile(self.nominal, (len(rays), 1)), rays, 0.0, 1.0, broken)
        columns = first_failure(failed)
        inside, slopes = self._linearised(self.nominal + low[:, None] * rays, broken.any(axis=0))
        sudden: list[int] = []
        for index, column in enumerate(columns):
            before, after, slope = inside[index, column], failed[index, column], slopes[index, column]
            if before - after < SMOOTH * self.at_nominal[column] and slope @ rays[index] < 0:
                self._add(-slope, before - slope @ (low[index] * rays[index]))
            elif column not in [columns[other] for other in sudden]:
                sudden.append(index)
        for index in sudden[:MOST_SUDDEN]:
            self._add_sudden(rays[index], low[index], columns[index])

    def _add(self, normal: RealArray, offset: float) -> None:
        size = np.abs(normal) @ self.tests.scales
        self.normals, self.offsets = np.vstack([self.normals, normal / size]), np.append(self.offsets, offset / size)

    def _add_sudden(self, ray: RealArray, share: float, column: int) -> None:
        """Add a plane for a failure that has no gradient, as when a latch does not drop.

        The normal comes from how far each parameter shifts the onset of the failure along the `ray`.
        """
        steps = np.diag(self.tests.scales)[self.varied] * np.where(ray[self.varied] > 0, -1, 1)[:, None]
        starts = self.nominal + np.vstack([0 * ray, steps])
        own = np.tile(np.arange(len(self.at_nominal)) == column, (len(starts), 1))
        onsets = self._bisected(starts, np.tile(ray, (len(starts), 1)), share - 0.4, share + 1.6, own)[0]
        normal = np.zeros(len(ray))
        normal[self.varied] = (onsets[0] - onsets[1:]) / steps.sum(axis=1)
        # If no parameter shows an effect, the ray itself is all that is known.
        normal = normal if normal @ ray > 0.2 else ray / np.where(self.tests.scales > 0, self.tests.scales, 1) ** 2
        self._add(normal, share * normal @ ray)

    def _bisected(
        self, starts: RealArray, rays: RealArray, low: float, high: float, modes: BoolArray
    ) -> tuple[RealArray, RealArray]:
        """Return the last fraction of each ray that works in its `modes` modes, and the margins just beyond that."""
        lows, width, rows = np.full(len(rays), low), high - low, np.arange(len(rays))
        for _ in range(ROUNDS):
            width /= SECTIONS
            shares = lows[:, None] + width * np.arange(1, SECTIONS + 1)
            values = (starts[:, None] + shares[..., None] * rays[:, None]).reshape(-1, rays.shape[1])
            margins = self.margins(values, modes.any(axis=0)).reshape(*shares.shape, -1)
            margins = np.where(modes[:, None], margins, np.inf)
            fails = (margins < 0).any(axis=2)
            first = np.where(fails.any(axis=1), fails.argmax(axis=1), SECTIONS - 1)
            lows = lows + width * first
        return lows, margins[rows, first]

    def _linearised(self, values: RealArray, wanted: BoolArray | None) -> tuple[RealArray, RealArray]:
        """Return the margins (sets, modes) and their gradients (sets, modes, parameters), by finite differences."""
        steps = 0.1 * self.tests.scales[self.varied] * np.where(values > self.nominal, -1, 1)[:, self.varied]
        tried = np.repeat(values[:, None], len(self.varied) + 1, axis=1)
        tried[:, np.arange(len(self.varied)) + 1, self.varied] += steps
        margins = self.margins(tried.reshape(-1, values.shape[1]), wanted).reshape(*tried.shape[:2], -1)
        slopes = np.zeros((len(values), margins.shape[2], values.shape[1]))
        with np.errstate(invalid="ignore"):
            slopes[..., self.varied] = ((margins[:, 1:] - margins[:, :1]) / steps[..., None]).swapaxes(1, 2)
        return margins[:, 0], np.where(np.isfinite(slopes), slopes, 0)


def first_failure(margins: RealArray) -> IntArray:
    """Return the column that explains each row's failure. One with a measure wins, since a closed neck also jams."""
    return np.asarray(np.where(np.isneginf(margins), -1e-300, margins).argmin(axis=1))
