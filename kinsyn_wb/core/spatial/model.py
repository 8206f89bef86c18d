"""The geometry of the four spatial mechanisms, as plain frozen data in mm."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, ClassVar, Tuple, TypeVar, Union

import numpy as np

from .. import validation
from ..errors import TaskError

Point = Tuple[float, ...]
XYZ, POSE = ("x", "y", "z"), ("x", "y", "z", "qx", "qy", "qz", "qw")
SHAFT = (*XYZ, "dx", "dy", "dz")
Self = TypeVar("Self", bound="Geometry")


class Geometry:
    """`key` names it in the result format."""

    key: ClassVar[str]
    title: ClassVar[str]

    def to_dict(self) -> dict[str, Any]:
        """As it is written in the result format."""
        return {name: _plain(value) for name, value in vars(self).items()}

    @classmethod
    def from_dict(cls: type[Self], data: Any) -> Self:
        """Read what `to_dict` writes."""
        if isinstance(data, cls):
            return data
        names = [field.name for field in dataclasses.fields(cls)]  # type: ignore[arg-type]
        return cls(**validation.record(data, f"The {cls.key}", names, names))

    def _check(self, **kinds: Any) -> None:
        for name, kind in kinds.items():
            value = getattr(self, name)
            object.__setattr__(
                self, name, validation.row(value, kind, name) if isinstance(kind, tuple) else kind(value, name)
            )


def length(value: Any, where: str) -> float:
    """A number that is not negative."""
    if validation.number(value, where) < 0:
        raise TaskError(f"{where} is {value:g} mm. A length cannot be negative.")
    return float(value)


def shaft(value: Any, where: str) -> Point:
    """A point on an axis, and its direction."""
    row = validation.row(value, SHAFT, where)
    if math.hypot(*row[3:]) < 1e-12:
        raise TaskError(f"{where} has no direction: dx, dy and dz are all zero.")
    return row


def pose(value: Any, where: str, names: tuple[str, ...] = POSE) -> Point:
    """A row that ends with a quaternion, of any length but zero."""
    row = validation.row(value, names, where)
    if math.hypot(*row[-4:]) < 1e-12:
        raise TaskError(f"{where} has a zero quaternion, which is no rotation. For no turn at all, give 0, 0, 0, 1.")
    return row


@dataclass(frozen=True)
class Dyad(Geometry):
    """A rod of this `length` between a `fixed` ball and a `moving` one, which is given in the body's frame."""

    key: ClassVar[str] = "dyad"
    title: ClassVar[str] = "SS dyad"

    fixed: Point
    moving: Point
    length: float

    def __post_init__(self) -> None:
        self._check(fixed=XYZ, moving=XYZ, length=length)


@dataclass(frozen=True)
class Chain(Geometry):
    """A first body turns about `fixed`. A rod joins its point `arm`, in its frame, to a second body's `moving`."""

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
    """Two shafts, each [x, y, z, dx, dy, dz], and the balls on their arms where they stand at the first position."""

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
        """The rod's."""
        return math.dist(self.input_ball, self.output_ball)

    @property
    def hubs(self) -> np.ndarray:
        """Where each arm meets its shaft, shaped (2, 3)."""
        points, axes = np.array([self.input_shaft, self.output_shaft]).reshape(2, 2, 3).swapaxes(0, 1)
        along = ((np.array([self.input_ball, self.output_ball]) - points) * axes).sum(axis=1) / (axes**2).sum(axis=1)
        return np.asarray(points + along[:, None] * axes)

    @property
    def bars(self) -> tuple[float, float, float]:
        """The input's arm, the rod, and the output's arm."""
        first, second = self.hubs
        return math.dist(first, self.input_ball), self.length, math.dist(second, self.output_ball)


@dataclass(frozen=True)
class Platform(Geometry):
    """A body on five `legs`, standing at `pose`. The `strut` drives it by growing from its length there."""

    key: ClassVar[str] = "platform"
    title: ClassVar[str] = "5-SS platform"

    legs: tuple[Dyad, ...]
    strut: Dyad
    pose: Point

    def __post_init__(self) -> None:
        self._check(legs=_five_legs, strut=lambda value, _: Dyad.from_dict(value), pose=pose)


Mechanism = Union[Dyad, Chain, Rssr, Platform]
KINDS: dict[str, type[Geometry]] = {kind.key: kind for kind in (Dyad, Chain, Rssr, Platform)}


def _five_legs(value: Any, where: str) -> tuple[Dyad, ...]:
    legs = validation.items(value, where, "a list of five dyads", 5)
    if len(legs) != 5:
        raise TaskError(f"{where} holds {len(legs)} dyads. A platform needs five.")
    return tuple(map(Dyad.from_dict, legs))


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    return value.to_dict() if isinstance(value, Geometry) else value
