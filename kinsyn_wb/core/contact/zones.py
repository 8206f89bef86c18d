"""Contact zones: the band that a contact curve sweeps as the parameters run through their ranges.

At a point of a curve, each parameter moves the clearance one way. So the worst case either way is a corner of the
ranges, and the parameters that do not move it are free. The clearance at that corner, over its slope in the
configuration space, is the width of the band there (Kyung and Sacks).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .configuration_space import ContactSpace, Curve
from .contacts import Pair
from .system import System

FREE = 2e-3  # a parameter with less than this share of the whole effect on a contact
POINTS = 40  # of a curve, at most


@dataclass(frozen=True)
class Zone:
    """The band round a `curve`. Its edges `tight` and `loose` lie in free and in blocked space, shaped (n, 2).

    `tight_values` and `loose_values` (n, parameters) reach each of their points. Free parameters are nominal there.
    """

    curve: Curve
    tight: np.ndarray
    loose: np.ndarray
    tight_values: np.ndarray
    loose_values: np.ndarray


class Slopes:
    """How clearances answer the parameters, near one set of values. `scales` is a telling change of each."""

    def __init__(self, system: System, pair: Pair, values: np.ndarray, scales: np.ndarray) -> None:
        self.steps = 1e-4 * np.where(scales > 0, scales, 1)
        self.pair, self.scales = pair, scales
        self.shapes = system.shapes(values + np.vstack([0 * self.steps, np.diag(self.steps)]))

    def at(self, contacts: np.ndarray, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For a contact at each placement: the clearance's slopes by the parameters, and by the two positions."""
        some, step = self.pair.contacts(self.shapes, contacts), 1e-7
        with np.errstate(all="ignore"):
            own = some.clearances(first[:, None], second[:, None])[0]
            nominal = some.sets(np.zeros(2, int))
            moved = nominal.clearances(first[:, None] + [step, 0], second[:, None] + [0, step])[0]
        return np.nan_to_num((own[:, 1:] - own[:, :1]) / self.steps), np.nan_to_num((moved - own[:, :1]) / step)


def tightest(slopes: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """The corner that lessens each clearance most: -1 or +1 for each parameter, and 0 where it is free."""
    effects = slopes * scales
    return np.asarray(-np.sign(effects) * (np.abs(effects) > FREE * np.abs(effects).sum(axis=1, keepdims=True)))


def contact_zones(system: System, space: ContactSpace) -> list[Zone]:
    """For every curve of a space that was built for the system's nominal values."""
    pair, curves = space.contacts.pair, [curve for component in space.components for curve in component.curves]
    # A curve's last point is the next one's first.
    own = [curve.points[: max(len(curve.points) - 1, 1)] for curve in curves]
    points = [each[_spread(each)] / space.units for each in own]
    if not points:
        return []
    contacts = np.repeat([curve.contact for curve in curves], list(map(len, points)))
    places, levers = np.concatenate(points), np.array([body.lever for body in pair.bodies])
    finder = Slopes(system, pair, system.nominal, system.lower + system.upper)
    slopes, gradient = finder.at(contacts, *places.T)
    outward = gradient / levers**2 / ((gradient / levers) ** 2).sum(axis=1, keepdims=True).clip(1e-12)
    worst, edges, reaching = tightest(slopes, finder.scales), [], []
    for corners in (worst, -worst):
        values = system.nominal + np.where(corners > 0, system.upper, system.lower) * corners
        change = ((values - system.nominal) * slopes).sum(axis=1)
        distinct, owners = np.unique(values, axis=0, return_inverse=True)
        for low in range(0, len(distinct), 40):
            rows = np.flatnonzero(owners.ravel() // 40 == low // 40)
            some = pair.contacts(system.shapes(distinct[low : low + 40]), contacts[rows])
            with np.errstate(all="ignore"):
                exact = some.clearances(*places[rows].T[..., None])[0][np.arange(len(rows)), owners.ravel()[rows] - low]
            change[rows] = np.where(np.isfinite(exact), exact, change[rows])
        edges.append((places - change[:, None] * outward) * space.units)
        reaching.append(values)
    cuts = np.cumsum(list(map(len, points)))[:-1]
    return [Zone(*parts) for parts in zip(curves, *(np.split(each, cuts) for each in (*edges, *reaching)))]


def _spread(points: np.ndarray) -> np.ndarray:
    """The rows of some points, spread evenly along their curve."""
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return np.unique(np.searchsorted(along, np.linspace(0, along[-1], POINTS)).clip(0, len(points) - 1))
