"""A cam's motion programme: the rises, dwells and returns of its follower in one turn.

`checked_programme` validates the user's segments. `Programme` evaluates the displacement diagram: the follower's
displacement s, and its velocity and acceleration per radian of the cam. A lift is in mm, or in degrees for a rocker.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import pi, tau
from typing import Any, Callable, NamedTuple

import numpy as np

from .. import validation
from ..arrays import RealArray
from ..errors import TaskError
from ..optional_scipy import needing_scipy

MOTIONS = ("rise", "dwell", "return")
# Bounds on the user's input. The profile has to fit in one part's limited number of edges.
MOST_SEGMENTS, MOST_POINTS = 72, 400
SLACK = 1e-6  # of a turn or of the stroke: what typed decimals may leave over

# The standard cam laws. For the fraction u of a segment, each gives the fraction of the lift and its two derivatives.
LAWS: dict[str, Callable[[RealArray], tuple[RealArray, ...]]] = {
    "cycloidal": lambda u: (u - np.sin(tau * u) / tau, 1 - np.cos(tau * u), tau * np.sin(tau * u)),
    "harmonic": lambda u: ((1 - np.cos(pi * u)) / 2, pi / 2 * np.sin(pi * u), pi**2 / 2 * np.cos(pi * u)),
    "3-4-5": lambda u: (u**3 * (10 - 15 * u + 6 * u**2), 30 * (u * (1 - u)) ** 2, 60 * u * (1 - u) * (1 - 2 * u)),
}


class Segment(NamedTuple):
    """One rise, dwell or return, over `angle` degrees of the cam. `lift` is never negative, and `sign` is its sign.

    `law` is a name in `LAWS`, or a list of the [angle, lift] of points on the way.
    """

    motion: str
    angle: float
    lift: float = 0.0
    law: Any = "cycloidal"

    @property
    def sign(self) -> int:
        return {"rise": 1, "dwell": 0, "return": -1}[self.motion]


def checked_programme(value: Any) -> tuple[tuple[Any, ...], ...]:
    """Return the user's segments in normal form. Raise TaskError unless they fill a turn and end where they began.

    A return with no lift goes back to the level of the start.
    """
    what = 'a list of segments such as ["rise", 120, 20, "cycloidal"]'
    rows = validation.items(value, "programme", what, MOST_SEGMENTS)
    segments: list[Segment] = []
    level = 0.0
    for number, row in enumerate(rows, 1):
        segments.append(_segment(row, f"Segment {number}", level))
        level += segments[-1].sign * segments[-1].lift
    moving = [number for number, segment in enumerate(segments, 1) if segment.sign]
    if not moving:
        raise TaskError("The programme never moves the follower. Give it a rise and a return.")
    total, last = sum(segment.angle for segment in segments), segments[-1]
    if abs(total - 360) > 360 * SLACK:
        mended = last.angle + 360 - total
        advice = f"Make segment {len(segments)} last {mended:g}°, or change another" if mended > 0 else "Shorten some"
        raise TaskError(f"The segments take {total:g}° in all, and a turn has 360°. {advice}.")
    if abs(level) > SLACK * max(segment.lift for segment in segments):
        raise TaskError(
            f"After segment {moving[-1]} the follower is {abs(level):g} {'above' if level > 0 else 'below'} its start. "
            "Make the returns add up to the rises."
        )
    return tuple(tuple(segment) if segment.sign else tuple(segment[:2]) for segment in segments)


def _segment(row: Any, where: str, level: float) -> Segment:
    """Return one checked segment. `level` is the follower's displacement at its start."""
    given = validation.items(row, where, "[motion, angle, lift, law]", 16)
    if not 2 <= len(given) <= 4:
        raise TaskError(f"{where} has {len(given)} values. Give [motion, angle, lift, law], or a dwell and its angle.")
    motion, angle, lift, law = [*given, None, None][:4]
    motion = validation.choice(motion, MOTIONS, f"{where}: its motion")
    angle = validation.number(angle, f"{where}: its angle")
    if not 0.1 <= angle <= 360:
        raise TaskError(f"{where} lasts {angle:g}°. Give it from 0.1° to 360°.")
    if lift is None and motion != "dwell" and (motion == "rise" or level <= 0):
        raise TaskError(f"{where} is a {motion}, and needs its lift.")
    usual = level if motion == "return" else 0
    lift = usual if lift is None else validation.number(lift, f"{where}: its lift")
    if motion == "dwell":
        if lift:
            raise TaskError(f"{where} is a dwell with a lift of {lift:g}. Make it a rise, or leave the lift out.")
        return Segment(motion, angle)
    named = law is None or isinstance(law, str)
    law = validation.choice(law or "cycloidal", LAWS, f"{where}: its law") if named else _points(law, where, angle)
    if lift < 0 or (lift < 1e-6 and (named or not any(point[1] for point in law))):
        raise TaskError(f"{where} is a {motion} of {lift:g}. Give its lift as a size above 0, or make it a dwell.")
    return Segment(motion, angle, lift, law)


def _points(law: Any, where: str, angle: float) -> tuple[tuple[float, ...], ...]:
    """Return the checked [angle, lift] points of a segment's law."""
    rows = validation.items(law, f"{where}: its law", "a law's name, or a list of [angle, lift]", MOST_POINTS)
    points = tuple(validation.row(row, ("angle", "lift"), f"{where}, point {n}") for n, row in enumerate(rows, 1))
    for index in np.flatnonzero(np.diff([0, *(point[0] for point in points), angle]) < 1e-6)[:1]:
        raise TaskError(
            f"{where}, point {min(index + 1, len(points))} is out of order. Give rising angles between 0 and "
            f"{angle:g}°, and leave out those two ends."
        )
    return points


class Programme:
    """The follower's displacement above its lowest, as a function of the cam's angle in radians.

    `bounds` are the ends of the segments in radians, `lifts` their signed lifts, and `stroke` the whole travel.
    """

    def __init__(self, rows: Sequence[Sequence[Any]]) -> None:
        self.segments = [Segment(*row) for row in rows]
        self.bounds = np.cumsum([0, *(segment.angle for segment in self.segments)])
        self.bounds *= tau / self.bounds[-1]
        self.lifts = np.array([segment.sign * segment.lift for segment in self.segments])
        self._splines = {n: self._spline(n) for n, row in enumerate(self.segments) if not isinstance(row.law, str)}
        self._floor = 0.0
        heights = self.sampled()[1][0]
        self._floor, self.stroke = float(heights.min()), float(np.ptp(heights))

    def within(self, index: int, cam_angles: RealArray, lifts: RealArray | None = None) -> RealArray:
        """Return displacement, velocity and acceleration, on a new first axis, at cam angles in one segment.

        Other signed `lifts` may be given, to find the effect of their tolerances.
        """
        lifts = self.lifts if lifts is None else lifts
        start, span = self.bounds[index], self.bounds[index + 1] - self.bounds[index]
        spline, shares = self._splines.get(index), (np.asarray(cam_angles) - start) / span
        shape = LAWS["cycloidal" if spline else self.segments[index].law](shares)
        lift = lifts[index] - (self.lifts[index] if spline else 0)
        found = np.array([lift * curve / span**order for order, curve in enumerate(shape)])
        if spline:
            found += [spline(cam_angles - start, order) for order in range(3)]
        found[0] += lifts[:index].sum() - self._floor
        return found

    def __call__(self, cam_angles: RealArray) -> RealArray:
        """Return displacement, velocity and acceleration, shaped (3, angles), at any cam angles from 0 to 2π."""
        owners, found = np.searchsorted(self.bounds[1:-1], cam_angles), np.empty((3, len(cam_angles)))
        for index in np.unique(owners):
            found[:, owners == index] = self.within(index, cam_angles[owners == index])
        return found

    def sampled(self, count: int = 721) -> tuple[RealArray, RealArray]:
        """Return `count` cam angles in each segment, and the motion at them.

        Both ends of every segment are included, since the acceleration may jump there.
        """
        cam_angles = np.linspace(self.bounds[:-1], self.bounds[1:], count, axis=1)
        return cam_angles.ravel(), np.hstack([self.within(index, row) for index, row in enumerate(cam_angles)])

    def _spline(self, index: int) -> Any:
        """Return the cubic spline through a segment's points, from rest to rest, or periodic for a whole turn."""
        with needing_scipy("A cam law through points"):
            from scipy.interpolate import CubicSpline

        segment, whole = self.segments[index], len(self.segments) == 1
        angles, lifts = np.array([(0, 0), *segment.law, (segment.angle, segment.lift)]).T
        return CubicSpline(np.radians(angles), segment.sign * lifts, bc_type="periodic" if whole else "clamped")
