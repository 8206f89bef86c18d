"""From failing values to the boundary of failure.

Bisection from the nominal values finds the critical point at which a failure begins. The paper then excludes that one
point. Here the boundary's tangent plane is found too, and all beyond it is excluded, which takes a few cycles where
single points take dozens.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...contact.failure_tests import Trials

ROUNDS, SECTIONS = 3, 5  # of a bisection, and the places that each round tries at once
SMOOTH = 0.25  # a margin that jumps by less than this share of its nominal value has a usable slope
MOST_SUDDEN = 4  # failures with no slope that are looked into in one cycle


class Boundary:
    """Planes a·(u − u₀) ≤ b that the ranges have to stay behind, with u₀ the first nominal values."""

    def __init__(self, trials: Trials, margins: Callable[..., np.ndarray]) -> None:
        self.trials, self.margins, self.nominal = trials, margins, trials.system.nominal
        self.varied = np.flatnonzero(trials.scales > 0)
        self.normals, self.offsets = np.zeros((0, len(self.nominal))), np.zeros(0)
        self.at_nominal, slopes = (each[0] for each in self._linearised(self.nominal[None], None))
        # Margins that are nearly linear show their planes from the nominal values already.
        self.likely = slopes[np.isfinite(self.at_nominal) & (self.at_nominal < 6 * np.abs(slopes) @ trials.scales)]

    def exclude(self, failing: np.ndarray) -> None:
        """Add a plane through the critical point on the way to each of these values."""
        rays, broken = failing - self.nominal, self.margins(failing) < 0
        # A closed neck explains a jam, and takes no simulation to follow.
        necks = len(self.trials.necks)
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

    def _add(self, normal: np.ndarray, offset: float) -> None:
        size = np.abs(normal) @ self.trials.scales
        self.normals, self.offsets = np.vstack([self.normals, normal / size]), np.append(self.offsets, offset / size)

    def _add_sudden(self, ray: np.ndarray, share: float, column: int) -> None:
        """For a failure that sets in at once, as when a latch does not drop: see how each parameter shifts it."""
        steps = np.diag(self.trials.scales)[self.varied] * np.where(ray[self.varied] > 0, -1, 1)[:, None]
        starts = self.nominal + np.vstack([0 * ray, steps])
        own = np.tile(np.arange(len(self.at_nominal)) == column, (len(starts), 1))
        onsets = self._bisected(starts, np.tile(ray, (len(starts), 1)), share - 0.4, share + 1.6, own)[0]
        normal = np.zeros(len(ray))
        normal[self.varied] = (onsets[0] - onsets[1:]) / steps.sum(axis=1)
        # If no parameter shows an effect, the ray itself is all that is known.
        normal = normal if normal @ ray > 0.2 else ray / np.where(self.trials.scales > 0, self.trials.scales, 1) ** 2
        self._add(normal, share * normal @ ray)

    def _bisected(
        self, starts: np.ndarray, rays: np.ndarray, low: float, high: float, watched: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The last share of each ray that works, and the margins just beyond, for the modes that it has `watched`."""
        lows, width, rows = np.full(len(rays), low), high - low, np.arange(len(rays))
        for _ in range(ROUNDS):
            width /= SECTIONS
            shares = lows[:, None] + width * np.arange(1, SECTIONS + 1)
            values = (starts[:, None] + shares[..., None] * rays[:, None]).reshape(-1, rays.shape[1])
            margins = self.margins(values, watched.any(axis=0)).reshape(*shares.shape, -1)
            margins = np.where(watched[:, None], margins, np.inf)
            fails = (margins < 0).any(axis=2)
            first = np.where(fails.any(axis=1), fails.argmax(axis=1), SECTIONS - 1)
            lows = lows + width * first
        return lows, margins[rows, first]

    def _linearised(self, values: np.ndarray, wanted: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        """Margins (values, modes) and their slopes (values, modes, parameters), by steps towards the nominal."""
        steps = 0.1 * self.trials.scales[self.varied] * np.where(values > self.nominal, -1, 1)[:, self.varied]
        tried = np.repeat(values[:, None], len(self.varied) + 1, axis=1)
        tried[:, np.arange(len(self.varied)) + 1, self.varied] += steps
        margins = self.margins(tried.reshape(-1, values.shape[1]), wanted).reshape(*tried.shape[:2], -1)
        slopes = np.zeros((len(values), margins.shape[2], values.shape[1]))
        with np.errstate(invalid="ignore"):
            slopes[..., self.varied] = ((margins[:, 1:] - margins[:, :1]) / steps[..., None]).swapaxes(1, 2)
        return margins[:, 0], np.where(np.isfinite(slopes), slopes, 0)


def first_failure(margins: np.ndarray) -> np.ndarray:
    """For each row the column that fails: one with a measure if there is one, since a closed neck also jams."""
    return np.asarray(np.where(np.isneginf(margins), -1e-300, margins).argmin(axis=1))
