"""The answers that a Motion gives: where links and joints are, and how fast they move, at some input angles.

PlacedLinks is the working state that the steps of the plan fill in. Positions and Rates present it to callers, in the
shape of the angles that they asked for.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Dict, Sequence, Tuple, Union

import numpy as np

from ..arrays import ComplexArray, NumberArray, RealArray
from .dimensions import Frames, LinkFrame, LinkShapes
from .model import Linkage

Angles = Union[float, Sequence[float], RealArray]  # of the input, in degrees from the first position
# By link: its origin's velocity, its angular velocity, its origin's acceleration and its angular acceleration.
LinkRates = Dict[str, Tuple[ComplexArray, RealArray, ComplexArray, RealArray]]


class PlacedLinks:
    """The links that have been placed so far. Arrays broadcast to (sets of dimensions, steps).

    A link is placed either by its entry in `frames`, or by the two of its joints that `spans` names. A dyad gives only
    its pin, and the frames of its links are worked out when something asks for them, because most callers want one
    joint's path and nothing else. `owners` gives the link from which each joint is found.
    """

    def __init__(self, linkage: Linkage, shapes: LinkShapes, owners: Mapping[str, str], frames: Frames) -> None:
        self.linkage = linkage
        self.shapes = shapes
        self.owners = owners
        self.frames = frames
        self.joints: dict[str, ComplexArray] = {}
        self.spans: dict[str, tuple[str, str]] = {}

    def joint(self, name: str) -> ComplexArray:
        """Return where a joint is, as x + iy."""
        if name not in self.joints:
            link = self.owners[name]
            shape = self.shapes.joints[link]
            if link in self.frames:
                origin, axis = self.frames[link]
                self.joints[name] = origin + axis * shape[name]
            else:
                first, second = self.spans[link]
                start, ratio = self.joint(first), (shape[name] - shape[first]) / (shape[second] - shape[first])
                self.joints[name] = start + (self.joint(second) - start) * ratio
        return self.joints[name]

    def frame(self, link: str) -> LinkFrame:
        """Return a link's origin, and the unit vector of its x axis."""
        if link not in self.frames:
            first, second = self.spans[link]
            shape = self.shapes.joints[link]
            axis = (self.joint(second) - self.joint(first)) * (1 / (shape[second] - shape[first]))
            self.place_link(link, first, axis)
        return self.frames[link]

    def place_link(self, link: str, joint: str, axis: ComplexArray) -> None:
        """Place a link by one joint that is already placed, and by its x axis."""
        local = self.shapes.joints[link][joint]
        on_origin = joint == self.linkage.links[link][0]
        self.frames[link] = (self.joint(joint) if on_origin else self.joint(joint) - axis * local, axis)

    def local_track(self, slider: int, link: str) -> LinkFrame:
        """Return a point on a slider's track and its direction, in the frame of one of the slider's two links."""
        pair, track = self.linkage.sliders[slider], self.shapes.tracks[slider]
        if link == pair.guide:
            return track.point, track.along
        return self.shapes.joints[link][pair.joint], track.own

    def track(self, slider: int, link: str) -> LinkFrame:
        """Return a point on a slider's track and its direction, where one of the slider's two links carries them."""
        origin, axis = self.frame(link)
        point, direction = self.local_track(slider, link)
        return origin + axis * point, axis * direction


class Positions:
    """A linkage at some input angles. Each answer has the shape of the angles, after an axis for a batch."""

    def __init__(self, placed: PlacedLinks, shape: tuple[int, ...]) -> None:
        self._placed = placed
        self.shape = shape

    def joint(self, name: str) -> ComplexArray:
        """Return where a joint is, as x + iy in mm, with NaN where the linkage cannot go."""
        return shaped(self._placed.joint(name), self.shape)

    def frame(self, link: str) -> LinkFrame:
        """Return a link's origin, and the unit vector of its x axis."""
        origin, axis = self._placed.frame(link)
        return shaped(origin, self.shape), shaped(axis, self.shape)

    def linkage(self) -> Linkage:
        """Return a Linkage whose first position is this one, which must be a single position."""
        model = self._placed.linkage
        joints = {name: complex(self.joint(name)) for name in model.joints}
        sliders = []
        for index, slider in enumerate(model.sliders):
            direction = complex(shaped(self._placed.track(index, slider.guide)[1], self.shape))
            sliders.append(replace(slider, direction=math.degrees(cmath.phase(direction))))
        places = {name: (place.real, place.imag) for name, place in joints.items()}
        return replace(model, joints=places, sliders=tuple(sliders))


@dataclass(frozen=True)
class Rates:
    """Velocities and accelerations while the input turns steadily at one radian a second.

    They are therefore also the first and second derivatives by the input angle. `owners` gives a link that holds each
    joint.
    """

    positions: Positions
    links: LinkRates
    owners: Mapping[str, str]

    def velocity(self, joint: str) -> ComplexArray:
        """Return a joint's velocity, in mm/s."""
        velocity, omega, _, _ = self.links[self.owners[joint]]
        return velocity + 1j * omega * self._arm(joint)

    def acceleration(self, joint: str) -> ComplexArray:
        """Return a joint's acceleration, in mm/s²."""
        _, omega, acceleration, alpha = self.links[self.owners[joint]]
        return acceleration + (1j * alpha - omega**2) * self._arm(joint)

    def angular_velocity(self, link: str) -> RealArray:
        """Return a link's angular velocity, in rad/s."""
        return self.links[link][1]

    def angular_acceleration(self, link: str) -> RealArray:
        """Return a link's angular acceleration, in rad/s²."""
        return self.links[link][3]

    def _arm(self, joint: str) -> ComplexArray:
        return self.positions.joint(joint) - self.positions.frame(self.owners[joint])[0]


def shaped(values: NumberArray, shape: tuple[int, ...]) -> NumberArray:
    """Give the caller's shape to values that broadcast to (sets of dimensions, steps)."""
    if not isinstance(values, np.ndarray):
        filled = np.empty(shape, type(values))
        filled.fill(values)
        return filled[()]
    size = math.prod(shape)
    if values.size != size:
        rows = shape[0] if values.size > 1 else 1
        values = np.broadcast_to(values, (rows, size // rows))
    return values.reshape(shape) if shape else values.reshape(shape)[()]
