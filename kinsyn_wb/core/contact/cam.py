"""A disc cam's exact profile, its pressure angle and radius of curvature, and the least base circle that they allow.

The cam turns about the origin, and its follower stands above it. The profile comes from inversion: seen from the cam,
the follower goes round the other way, so a point R of it traces R e^(−iσθ). Here θ is the cam's angle, and σ is +1 for
counter-clockwise. A roller's centre traces the pitch curve, and the profile is one roller radius inside that. Points
are complex, in mm.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import ComplexArray, RealArray
from .programme import Programme

FOLLOWERS = ("roller", "flat", "rocker")
LARGEST = 300  # times the follower's travel: no larger base circle is tried


class CamContact(NamedTuple):
    """The `point` at which the follower touches the cam and the common `normal`, in the fixed frame.

    `pressure` is the pressure angle in degrees. `radius` is the profile's radius of curvature: infinite where it is
    concave, and below zero where it is undercut.
    """

    point: ComplexArray
    normal: ComplexArray
    pressure: RealArray
    radius: RealArray


@dataclass(frozen=True)
class Cam:
    """A disc cam with a translating "roller", a "flat" face, or a "rocker" that carries a roller on an `arm`.

    `base` and `roller` are the radii of the base circle and the roller, `offset` is the follower's eccentricity, and
    `sense` is σ. A rocker's lifts are in degrees.
    """

    programme: Programme
    follower: str
    base: float
    roller: float
    offset: float
    arm: float
    sense: int

    @property
    def lever(self) -> float:
        """How far the follower moves for a unit of lift, in mm."""
        return math.radians(self.arm) if self.follower == "rocker" else 1.0

    @property
    def anchor(self) -> complex:
        """A rocker's pivot, or else the follower's lowest position. A rocker's arm is horizontal in mid-swing."""
        if self.follower == "flat":
            return complex(self.offset, self.base)
        half, arm = math.radians(self.programme.stroke) / 2, self.arm if self.follower == "rocker" else 0
        lowest = self.offset - arm * (1 - math.cos(half)) / 2
        place = complex(lowest, math.sqrt(max((self.base + self.roller) ** 2 - lowest**2, 0)))
        return place - arm * complex(math.cos(half), -math.sin(half))

    def follower_point(self, heights: float | RealArray) -> tuple[ComplexArray | complex, ...]:
        """Return the roller's centre or the face's middle, and its first two derivatives by the displacement."""
        if self.follower != "rocker":
            return self.anchor + 1j * heights, 1j, 0
        arm, rate = self.arm * np.exp(1j * np.radians(heights - self.programme.stroke / 2)), 1j * math.radians(1)
        return self.anchor + arm, rate * arm, rate**2 * arm

    def touch(self, motion: RealArray) -> CamContact:
        """Return the contact for a `motion`: displacement, velocity and acceleration, shaped (3, ...)."""
        (height, speed, acceleration), rotation = motion, 1j * self.sense
        if self.follower == "flat":
            level, zero = self.base + height, 0 * height
            return CamContact(self.sense * speed + 1j * level, zero + 1j, zero, level + acceleration)
        centre, way, bend = self.follower_point(height)
        first = way * speed - rotation * centre
        second = bend * speed**2 + way * (acceleration - 2 * rotation * speed) - centre
        normal = rotation * first / np.abs(first)
        curvature = -self.sense * (first.conj() * second).imag / np.abs(first) ** 3
        radius = np.where(curvature > 0, 1 / np.maximum(curvature, 1e-300) - self.roller, np.inf)
        return CamContact(centre - self.roller * normal, normal, np.angle(normal / way, deg=True), radius)

    def profile(
        self, index: int, cam_angles: RealArray, lifts: RealArray | None = None
    ) -> tuple[ComplexArray, ComplexArray, RealArray]:
        """Return the points and unit tangents of segment `index` in the cam's frame, and its pressure angles."""
        touch, back = self.touch(self.programme.within(index, cam_angles, lifts)), np.exp(-1j * self.sense * cam_angles)
        return touch.point * back, -1j * self.sense * touch.normal * back, touch.pressure

    @cached_property
    def figures(self) -> dict[str, float]:
        """The worst pressure angle and radius of curvature, each with its cam angle, and the cam's sizes."""
        cam_angles, motion = self.programme.sampled()
        touch = self.touch(motion)
        steepest, sharpest = np.abs(touch.pressure).round(9).argmax(), touch.radius.round(9).argmin()
        found = {
            "base_radius": self.base,
            "outer_radius": np.abs(touch.point).max(),
            "stroke": self.programme.stroke,
            "pressure_angle": abs(touch.pressure[steepest]),
            "pressure_angle_at": math.degrees(cam_angles[steepest]),
            "curvature_radius": touch.radius[sharpest],
            "curvature_radius_at": math.degrees(cam_angles[sharpest]),
            **({"face_width": np.ptp(touch.point.real)} if self.follower == "flat" else {}),
        }
        return {name: float(value) for name, value in found.items()}

    def least_base(self, pressure: float, radius: float, floor: float) -> float | None:
        """Return the least base radius above `floor` that keeps both limits, rounded up to three digits, or None.

        `pressure` is the greatest pressure angle in degrees, and `radius` the least radius of curvature in mm.
        """
        motion = self.programme.sampled()[1]

        def passes(base: float) -> bool:
            with np.errstate(all="ignore"):
                touch = replace(self, base=base).touch(motion)
            return bool(np.abs(touch.pressure).max() <= pressure and touch.radius.min() >= radius * (1 - 1e-12))

        # A rocker's pressure angle grows again on a very large cam, so the first that passes is looked for from below.
        tries = np.geomspace(floor, floor + LARGEST * self.programme.stroke * self.lever, 60)
        first = next((index for index, base in enumerate(tries) if passes(base)), None)
        if first is None:
            return None
        low, high = tries[max(first - 1, 0)], tries[first]
        for _ in range(24):
            middle = (low + high) / 2
            low, high = (low, middle) if passes(middle) else (middle, high)
        digits = 2 - math.floor(math.log10(high))
        tidy = round(math.ceil(low * 10.0**digits - 1e-9) / 10.0**digits, digits)
        return float(tidy if passes(tidy) else high)
