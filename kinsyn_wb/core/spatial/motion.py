"""Position analysis of each spatial mechanism, behind one interface that panels, objects and the judge all use.

`motion_of` returns a `SpatialMotion`, which knows the range of the input and where everything is at any input.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import RealArray
from ..errors import AssemblyError
from .legs import Legs, inverses_of, transmission_angles
from .model import Chain, Dyad, Mechanism, Platform, Rssr
from .poses import Poses, frame_along, matrices, rotations

# The input angles in one turn at which an RSSR is tested for closure. More would find a narrower gap, and take longer.
SCAN = 1440
REACH = 8.0  # the arc length, in sizes and radians, to which a platform is traced each way: over a full turn of it


@dataclass(frozen=True)
class SpatialPosition:
    """A mechanism at several inputs: each joint's position (inputs, 3) in mm, and each moving body's poses.

    Both are NaN at an input that the mechanism cannot reach.
    """

    points: dict[str, RealArray]
    bodies: dict[str, Poses]


class SpatialMotion:
    """The motion of a spatial mechanism along its one input.

    The input runs from `lower` to `upper`, in `unit`, and repeats if it is `cyclic`. `rods` gives each rod's two
    joints.
    """

    unit = ""
    cyclic = False
    lower: float
    upper: float
    rods: dict[str, tuple[str, str]]

    def at(self, inputs: float | Sequence[float] | RealArray) -> SpatialPosition:
        """Return the positions of the joints and bodies at one input or at a list of them."""
        raise NotImplementedError


class PrescribedMotion(SpatialMotion):
    """The motion that a task prescribes for a dyad or a chain, which alone cannot guide a body.

    The input is the number of the task's position, from 1. Between positions the bodies are interpolated, and the rod
    need not keep its length.
    """

    def __init__(self, mechanism: Dyad | Chain, task: Any) -> None:
        self.mechanism, self.poses = mechanism, Poses.of(task.poses)
        self.lower, self.upper = 1.0, float(len(self.poses))
        self.rods = {"rod": ("arm" if isinstance(mechanism, Chain) else "fixed", "moving")}
        self.first = None
        if isinstance(mechanism, Chain):
            self.first = Poses(matrices(np.array(task.orientations)), np.tile(mechanism.fixed, (len(self.poses), 1)))

    def at(self, inputs: float | Sequence[float] | RealArray) -> SpatialPosition:
        places = np.clip(np.array(inputs, float, ndmin=1), self.lower, self.upper) - 1
        bodies = {"body": self.poses.between(places)}
        points = {"moving": bodies["body"].carry(self.mechanism.moving), "origin": bodies["body"].origins}
        points["fixed"] = np.tile(self.mechanism.fixed, (len(places), 1))
        if self.first is not None and isinstance(self.mechanism, Chain):
            bodies["first"] = self.first.between(places)
            points["arm"] = bodies["first"].carry(self.mechanism.arm)
        return SpatialPosition(points, bodies)


class RssrMotion(SpatialMotion):
    """The motion of an RSSR, in closed form. The input is the first shaft's rotation from the first position.

    Rotations are in degrees, right-handed about a shaft's direction. The bodies "input" and "output" have their origins
    at their hubs, z along the shaft and x along the arm. The assembly `mode`, ±1, is that of the first position.
    """

    unit = "°"

    def __init__(self, mechanism: Rssr) -> None:
        self.mechanism, self.rods, self.hubs = mechanism, {"rod": ("input_ball", "output_ball")}, mechanism.hubs
        self.bars = mechanism.bars
        if min(self.bars) <= 1e-9 * max(self.bars):
            raise AssemblyError("A ball lies on its shaft or on the other ball, so nothing is driven. Move it.")
        self.frames = []
        shafts, balls = (mechanism.input_shaft, mechanism.output_shaft), (mechanism.input_ball, mechanism.output_ball)
        for shaft, ball, hub in zip(shafts, balls, self.hubs):
            along, arm = frame_along(shaft[3:])[:, 2], (ball - hub) / math.dist(ball, hub)
            self.frames.append(np.column_stack([arm, np.cross(along, arm), along]))
        self.mode = -math.copysign(1, self._projected(np.zeros(1))[0].imag[0])
        self.lower, self.upper = self._limit(-1), self._limit(1)
        self.cyclic = self.upper == 360

    def at(self, inputs: float | Sequence[float] | RealArray) -> SpatialPosition:
        angles = np.array(inputs, float, ndmin=1)
        bodies = {"input": self._body(0, angles), "output": self._body(1, self.output(angles))}
        balls = {f"{name}_ball": body.carry([arm, 0, 0]) for (name, body), arm in zip(bodies.items(), self.bars[::2])}
        hubs = {f"{name}_hub": body.origins for name, body in bodies.items()}
        return SpatialPosition({**balls, **hubs}, bodies)

    def output(self, angles: RealArray, other_mode: bool = False) -> RealArray:
        """Return the output's rotation from the first position in ±180°, or NaN outside the input's range.

        With `other_mode`, return that of the other assembly mode, wherever the loop closes.
        """
        across, cosine = self._projected(angles)
        reachable = other_mode | self.cyclic | (self.lower <= angles) & (angles <= self.upper)
        closes = reachable & (np.abs(cosine) <= 1 + 1e-9)
        turn = np.angle(across) + (-self.mode if other_mode else self.mode) * np.arccos(cosine.clip(-1, 1))
        return np.where(closes, (np.degrees(turn) + 180) % 360 - 180, np.nan)

    def transmission_angle(self, angles: RealArray) -> RealArray:
        """Return the angle in degrees between the rod and the plane through the output's shaft and ball.

        At 90° the rod pushes straight along the path of that ball.
        """
        across, cosine = self._projected(angles)
        return np.degrees(np.arcsin((np.abs(across) * np.sqrt((1 - cosine**2).clip(0)) / self.bars[1]).clip(0, 1)))

    def _body(self, index: int, angles: RealArray) -> Poses:
        turns = self.frames[index] @ rotations(np.radians(angles)[:, None] * [0, 0, 1])
        return Poses(turns, np.tile(self.hubs[index], (len(angles), 1)))

    def _projected(self, angles: RealArray) -> tuple[RealArray, RealArray]:
        """Return the input's ball on the output's xy plane as x + iy, and the cosine of its angle to the arm.

        The loop cannot close where that cosine is outside ±1.
        """
        ball = (self._body(0, angles).carry([self.bars[0], 0, 0]) - self.hubs[1]) @ self.frames[1]
        across, (_, rod, arm) = ball[:, 0] + 1j * ball[:, 1], self.bars
        return across, ((ball**2).sum(axis=1) + arm**2 - rod**2) / np.maximum(2 * arm * np.abs(across), 1e-300)

    def _limit(self, direction: int) -> float:
        """Return the input angle at which the loop stops closing in a `direction` ±1, or ±360 if it never does."""
        low, high = 0.0, 360.0 * direction
        # Seven finer scans, each inside one step of the last, locate the limit to about 1e-11°.
        for count in (SCAN, *[32] * 7):
            angles = np.linspace(low, high, count + 1)
            locked = np.flatnonzero(np.abs(self._projected(angles[1:])[1]) > 1 + 1e-12)
            if not len(locked):
                return high
            low, high = angles[locked[0]], angles[locked[0] + 1]
        return float(low)


class PlatformMotion(SpatialMotion):
    """The motion of a 5-SS platform. The input is the strut's extension from the first position, in mm.

    The curve of poses is traced once, each way until the extension reverses, which is a dead position. Any input is
    then interpolated on that curve, and assembled exactly by Newton's method.
    """

    unit = " mm"

    def __init__(self, mechanism: Platform) -> None:
        self.mechanism, rods = mechanism, (*mechanism.legs, mechanism.strut)
        self.rods = {f"leg{number}": (f"fixed{number}", f"moving{number}") for number in range(1, 6)}
        self.rods["strut"] = ("strut_fixed", "strut_moving")
        self.size = float(np.mean([leg.length for leg in mechanism.legs])) or 1.0
        self.legs = Legs.of(rods, self.size)
        with np.errstate(all="ignore"):
            start = self.legs.closed(Poses.of([mechanism.pose]).scaled(1 / self.size), rounds=30)
            if not np.isfinite(start.origins).all():
                raise AssemblyError("The legs and the strut cannot all be joined to the body here. Change a length.")
            poses = self.legs[:5].trace_curve(start[[0, 0]], np.array([-1, 1]), REACH)
            extension = self.legs.at(poses)[0][..., 5]
            # Each way ends where the strut stops growing, or stops shrinking.
            steps = np.diff(extension, axis=0)
            first = steps[np.abs(steps).astype(bool).argmax(axis=0), [0, 1]]
            kept = np.vstack([[True, False], (np.cumsum(steps * first < 0, axis=0) == 0) & (steps != 0)])
            # The last pose before the turn may already lie beyond it.
            for direction in np.flatnonzero((steps * first < 0).any(axis=0)):
                kept[np.flatnonzero(kept[1:, direction])[-1:] + 1, direction] = False
        order = np.argsort(extension[kept])
        self._curve, self._extensions = poses[kept][order], extension[kept][order]
        self.lower, self.upper = (float(self.size * value) for value in self._extensions[[0, -1]])

    def at(self, inputs: float | Sequence[float] | RealArray) -> SpatialPosition:
        body = self._poses(inputs).scaled(self.size)
        points = {"origin": body.origins}
        for (fixed, moving), rod in zip(self.rods.values(), (*self.mechanism.legs, self.mechanism.strut)):
            points[fixed], points[moving] = np.tile(rod.fixed, (len(body), 1)), body.carry(rod.moving)
        return SpatialPosition(points, {"body": body})

    def transmission_angle(self, inputs: float | Sequence[float] | RealArray) -> RealArray:
        """Return the least transmission angle of the five legs and the strut at each input, in degrees."""
        with np.errstate(all="ignore"):
            _, wrenches, arms = self.legs.at(self._poses(inputs))
            return np.asarray(transmission_angles(inverses_of(wrenches), arms).min(axis=-1))

    def _poses(self, inputs: float | Sequence[float] | RealArray) -> Poses:
        """Return the body's poses at the strut's extensions in mm, with lengths in sizes. They are NaN out of range."""
        extension = np.array(inputs, float, ndmin=1) / self.size
        inside = (extension >= self._extensions[0] - 1e-12) & (extension <= self._extensions[-1] + 1e-12)
        places = np.interp(extension, self._extensions, np.arange(len(self._extensions)))
        guess = self._curve[np.append(np.arange(len(self._extensions)), -1)].between(np.where(inside, places, np.nan))
        lengths = self.legs.lengths + extension[:, None] * [0, 0, 0, 0, 0, 1]  # only the strut changes
        with np.errstate(all="ignore"):
            return Legs(self.legs.fixed, self.legs.moving, lengths).closed(guess)


def motion_of(mechanism: Mechanism, task: Any = None) -> SpatialMotion:
    """Return a mechanism's motion. A dyad or a chain needs its task. Raise AssemblyError if it cannot be assembled."""
    if isinstance(mechanism, Rssr):
        return RssrMotion(mechanism)
    return PlatformMotion(mechanism) if isinstance(mechanism, Platform) else PrescribedMotion(mechanism, task)
