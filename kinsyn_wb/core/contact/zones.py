"""Contact zones: the band that a contact curve sweeps as the parameters run through their tolerance intervals.

At a point of a curve, each parameter changes the clearance one way. So the worst case either way is a corner of the box
of ranges, and the parameters that do not change it are called free. The clearance at that corner, divided by its
gradient in the configuration space, is the width of the band there (Kyung and Sacks).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import IntArray, RealArray
from .configuration_space import ContactCurve, ContactSpace
from .contacts import HigherPair
from .system import System

FREE = 2e-3  # a parameter is free at a contact if it has less than this share of the whole effect there
CHUNK = 40  # sets of values whose shapes are made at once, which bounds the memory
POINTS = 40  # of a curve at which its zone is found, at most: more draw it better and take longer


@dataclass(frozen=True)
class Zone:
    """The contact zone round a `curve`. Its edges `tight` and `loose` lie in free and in blocked space, shaped (n, 2).

    `tight_values` and `loose_values` (n, parameters) are the values that move the curve to each of their points. Free
    parameters are nominal there.
    """

    curve: ContactCurve
    tight: RealArray
    loose: RealArray
    tight_values: RealArray
    loose_values: RealArray


class ClearanceDerivatives:
    """The derivatives of a pair's clearances near one set of `values`, by finite differences.

    `scales` has a typical change of each parameter, such as its tolerance.
    """

    def __init__(self, system: System, pair: HigherPair, values: RealArray, scales: RealArray) -> None:
        self.steps = 1e-4 * np.where(scales > 0, scales, 1)
        self.pair, self.scales = pair, scales
        self.shapes = system.shapes(values + np.vstack([0 * self.steps, np.diag(self.steps)]))

    def at(self, contacts: IntArray, first: RealArray, second: RealArray) -> tuple[RealArray, RealArray]:
        """Return the derivatives by the parameters (n, parameters) and the positions (n, 2), for n contacts."""
        some, step = self.pair.contacts(self.shapes, contacts), 1e-7
        with np.errstate(all="ignore"):
            own = some.clearances(first[:, None], second[:, None])[0]
            nominal = some.sets(np.zeros(2, int))
            moved = nominal.clearances(first[:, None] + [step, 0], second[:, None] + [0, step])[0]
        return np.nan_to_num((own[:, 1:] - own[:, :1]) / self.steps), np.nan_to_num((moved - own[:, :1]) / step)


def tightest(slopes: RealArray, scales: RealArray) -> RealArray:
    """Return the corner of the ranges that lessens each clearance most: ±1 for each parameter, or 0 if it is free."""
    effects = slopes * scales
    return np.asarray(-np.sign(effects) * (np.abs(effects) > FREE * np.abs(effects).sum(axis=1, keepdims=True)))


def contact_zones(system: System, space: ContactSpace) -> list[Zone]:
    """Return the zone of every curve of a space that was built for the system's nominal values."""
    pair, curves = space.contacts.pair, [curve for component in space.components for curve in component.curves]
    # A curve's last point is the next one's first.
    own = [curve.points[: max(len(curve.points) - 1, 1)] for curve in curves]
    points = [line[_spread(line)] / space.units for line in own]
    if not points:
        return []
    contacts = np.repeat([curve.contact for curve in curves], list(map(len, points)))
    places, levers = np.concatenate(points), np.array([body.lever for body in pair.bodies])
    derivatives = ClearanceDerivatives(system, pair, system.nominal, system.lower + system.upper)
    slopes, gradient = derivatives.at(contacts, *places.T)
    outward = gradient / levers**2 / ((gradient / levers) ** 2).sum(axis=1, keepdims=True).clip(1e-12)
    worst, edges, reaching = tightest(slopes, derivatives.scales), [], []
    for corners in (worst, -worst):
        values = system.nominal + np.where(corners > 0, system.upper, system.lower) * corners
        change = ((values - system.nominal) * slopes).sum(axis=1)
        distinct, owners = np.unique(values, axis=0, return_inverse=True)
        for low in range(0, len(distinct), CHUNK):
            rows = np.flatnonzero(owners.ravel() // CHUNK == low // CHUNK)
            some = pair.contacts(system.shapes(distinct[low : low + CHUNK]), contacts[rows])
            with np.errstate(all="ignore"):
                exact = some.clearances(*places[rows].T[..., None])[0][np.arange(len(rows)), owners.ravel()[rows] - low]
            change[rows] = np.where(np.isfinite(exact), exact, change[rows])
        edges.append((places - change[:, None] * outward) * space.units)
        reaching.append(values)
    cuts = np.cumsum(list(map(len, points)))[:-1]
    return [Zone(*parts) for parts in zip(curves, *(np.split(array, cuts) for array in (*edges, *reaching)))]


def _spread(points: RealArray) -> IntArray:
    """Return the indices of at most `POINTS` of a curve's points, spread evenly along it."""
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return np.unique(np.searchsorted(along, np.linspace(0, along[-1], POINTS)).clip(0, len(points) - 1))
