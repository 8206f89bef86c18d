"""The dimensions of the four spatial mechanisms, as frozen data in mm that checks itself when it is made.

The names list the joints in order: S is a spherical joint, or ball, and R a revolute one.
"""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, ClassVar, Tuple, TypeVar, Union

import numpy as np

from .. import validation
from ..arrays import RealArray
from ..errors import TaskError

Point = Tuple[float, ...]
XYZ, POSE = ("x", "y", "z"), ("x", "y", "z", "qx", "qy", "qz", "qw")
SHAFT = (*XYZ, "dx", "dy", "dz")
Self = TypeVar("Self", bound="Geometry")


class Geometry:
    """The base of the four mechanisms. `key` names one in the result format, and `title` to the user."""

    key: ClassVar[str]
    title: ClassVar[str]

    def to_dict(self) -> dict[str, Any]:
        """Return the dimensions as they are written in the result format."""
        return {name: list(value) if isinstance(value, tuple) else value for name, value in vars(self).items()}

    @classmethod
    def from_dict(cls: type[Self], data: Any) -> Self:
        """Read what `to_dict` writes."""
        if isinstance(data, cls):
            return data
        names = [field.name for field in dataclasses.fields(cls)]  # type: ignore[arg-type]
        return cls(**validation.record(data, f"The {cls.key}", names, names))

    def _check(self, **kinds: Any) -> None:
        """Validate and normalise fields. Each is given the names of its columns, or a function that checks it."""
        for name, kind in kinds.items():
            value = getattr(self, name)
            checked = validation.row(value, kind, name) if isinstance(kind, tuple) else kind(value, name)
            object.__setattr__(self, name, checked)


def length(value: Any, where: str) -> float:
    """Return a user's value as a length, or raise TaskError if it is negative."""
    if validation.number(value, where) < 0:
        raise TaskError(f"{where} is {value:g} mm. A length cannot be negative.")
    return float(value)


def shaft(value: Any, where: str) -> Point:
    """Return a user's value as a point on an axis followed by its direction, or raise TaskError."""
    row = validation.row(value, SHAFT, where)
    if math.hypot(*row[3:]) < 1e-12:
        raise TaskError(f"{where} has no direction: dx, dy and dz are all zero.")
    return row


def pose(value: Any, where: str, names: tuple[str, ...] = POSE) -> Point:
    """Return a user's value as a row that ends with a quaternion of any length but zero, or raise TaskError."""
    row = validation.row(value, names, where)
    if math.hypot(*row[-4:]) < 1e-12:
        raise TaskError(f"{where} has a zero quaternion, which is no rotation. For no turn at all, give 0, 0, 0, 1.")
    return row


@dataclass(frozen=True)
class Dyad(Geometry):
    """An SS dyad: a rod of this `length` from a `fixed` ball to a `moving` one, given in the moving body's frame."""

    key: ClassVar[str] = "dyad"
    title: ClassVar[str] = "SS dyad"

    fixed: Point
    moving: Point
    length: float

    def __post_init__(self) -> None:
        self._check(fixed=XYZ, moving=XYZ, length=length)


@dataclass(frozen=True)
class Chain(Geometry):
    """An SSS chain, which couples two moving bodies.

    The first body turns about the ball `fixed`. A rod of this `length` joins its point `arm` to the point `moving` of
    the second body. Each of those two is given in its own body's frame.
    """

    key: ClassVar[str] = "chain"
    title: ClassVar[str] = "SSS chain"

    fixed: Point
    arm: Point
    moving: Point
    length: float

    def __post_init__(self) -> None:
        self._check(fixed=XYZ, arm=XYZ, moving=XYZ, length=length)


@dataclass(frozen=True)
class Rssr(Geometry):
    """A spatial four-bar: two shafts, each with an arm, and a rod between the balls at the ends of the arms.

    A shaft is [x, y, z, dx, dy, dz]. The balls are given where they stand at the first position.
    """

    key: ClassVar[str] = "rssr"
    title: ClassVar[str] = "RSSR"

    input_shaft: Point
    output_shaft: Point
    input_ball: Point
    output_ball: Point

    def __post_init__(self) -> None:
        self._check(input_shaft=shaft, output_shaft=shaft, input_ball=XYZ, output_ball=XYZ)

    @property
    def length(self) -> float:
        """The length of the rod."""
        return math.dist(self.input_ball, self.output_ball)

    @property
    def hubs(self) -> RealArray:
        """Where each arm meets its shaft, shaped (2, 3)."""
        points, axes = np.array([self.input_shaft, self.output_shaft]).reshape(2, 2, 3).swapaxes(0, 1)
        along = ((np.array([self.input_ball, self.output_ball]) - points) * axes).sum(axis=1) / (axes**2).sum(axis=1)
        return np.asarray(points + along[:, None] * axes)

    @property
    def bars(self) -> tuple[float, float, float]:
        """The lengths of the input's arm, the rod, and the output's arm."""
        first, second = self.hubs
        return math.dist(first, self.input_ball), self.length, math.dist(second, self.output_ball)


@dataclass(frozen=True)
class Platform(Geometry):
    """A 5-SS platform: a body on five `legs`, assembled at `pose`, with one degree of freedom.

    The `strut` is a linear actuator that drives it. Its length is the one that it has at that pose.
    """

    key: ClassVar[str] = "platform"
    title: ClassVar[str] = "5-SS platform"

    legs: tuple[Dyad, ...]
    strut: Dyad
    pose: Point

    def __post_init__(self) -> None:
        self._check(legs=_five_legs, strut=lambda value, _: Dyad.from_dict(value), pose=pose)

    def to_dict(self) -> dict[str, Any]:
        return {"legs": [leg.to_dict() for leg in self.legs], "strut": self.strut.to_dict(), "pose": list(self.pose)}


Mechanism = Union[Dyad, Chain, Rssr, Platform]
KINDS: dict[str, type[Geometry]] = {kind.key: kind for kind in (Dyad, Chain, Rssr, Platform)}


def _five_legs(value: Any, where: str) -> tuple[Dyad, ...]:
    legs = validation.items(value, where, "a list of five dyads", 5)
    if len(legs) != 5:
        raise TaskError(f"{where} holds {len(legs)} dyads. A platform needs five.")
    return tuple(map(Dyad.from_dict, legs))
