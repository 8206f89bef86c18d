"""Poses of a rigid body in space, conversions between the forms of a rotation, and tests for special motions.

A rotation is a matrix on an array's last two axes, and a quaternion is [x, y, z, w]. Spherical and planar motions are
detected because their design equations are degenerate, so that a task can refuse them or allow for them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import BoolArray, RealArray
from ..numerics.polylines import even_selection

# How near to spherical or planar a motion has to be to count as such, in radians and sizes. Typed data are no finer.
SPECIAL = 1e-6


@dataclass(frozen=True)
class Poses:
    """A body's frame at several positions: its rotation matrices `turns` (..., 3, 3) and its `origins` (..., 3)."""

    turns: RealArray
    origins: RealArray

    @classmethod
    def of(cls, rows: Sequence[Sequence[float]] | RealArray) -> Poses:
        """Make poses from rows [x, y, z, qx, qy, qz, qw]."""
        table = np.array(rows, float)
        return cls(matrices(table[..., 3:]), table[..., :3])

    @classmethod
    def joined(cls, parts: Sequence[Poses]) -> Poses:
        """Concatenate poses along their first axis."""
        return cls(np.concatenate([part.turns for part in parts]), np.concatenate([part.origins for part in parts]))

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, rows: Any) -> Poses:
        return Poses(self.turns[rows], self.origins[rows])

    def where(self, kept: BoolArray, others: Poses) -> Poses:
        """Return these poses where `kept` is true, and the `others` elsewhere."""
        turns = np.where(kept[..., None, None], self.turns, others.turns)
        return Poses(turns, np.where(kept[..., None], self.origins, others.origins))

    def scaled(self, factor: float) -> Poses:
        """Return the poses with their origins multiplied by `factor`, as for another unit of length."""
        return Poses(self.turns, factor * self.origins)

    def thinned(self, count: int) -> Poses:
        """Return at most `count` of the poses, evenly spread, with the first and the last."""
        return self[even_selection(len(self), count)]

    def rows(self) -> RealArray:
        """Return the poses as rows [x, y, z, qx, qy, qz, qw]."""
        return np.concatenate([self.origins, quaternions(self.turns)], axis=-1)

    def carry(self, point: Sequence[float] | RealArray) -> RealArray:
        """Return where a point, given in the body's frame, is at each pose."""
        return np.asarray(turned(self.turns, np.asarray(point, float)) + self.origins)

    def moved(self, twists: RealArray) -> Poses:
        """Return the poses displaced by `twists` (..., 6): a translation, then a rotation vector about the origin."""
        return Poses(rotations(twists[..., 3:]) @ self.turns, self.origins + twists[..., :3])

    def twists_to(self, other: Poses) -> RealArray:
        """Return the twists with which `moved` takes these poses to the `other` ones."""
        turn = rotation_vectors(other.turns @ self.turns.swapaxes(-1, -2))
        return np.concatenate([other.origins - self.origins, turn], axis=-1)

    def between(self, places: RealArray) -> Poses:
        """Interpolate at fractional indices, counted from 0, by the shortest rotation from each pose to the next."""
        before = np.clip(np.nan_to_num(places).astype(int), 0, len(self) - 2)
        return self[before].moved((places - before)[:, None] * self[before].twists_to(self[before + 1]))

    @cached_property
    def size(self) -> float:
        """The diagonal of the bounding box of the origins."""
        return float(np.linalg.norm(np.ptp(self.origins, axis=0)))

    def spherical_centre(self) -> RealArray | None:
        """Return the centre of a spherical motion in the body's frame, or None if every point of the body moves."""
        changes, shifts = self.turns - self.turns.mean(axis=0), self.origins - self.origins.mean(axis=0)
        point = np.linalg.lstsq(changes.reshape(-1, 3), -shifts.ravel(), rcond=SPECIAL)[0]
        return point if np.abs(changes @ point + shifts).max() <= SPECIAL * self.size else None

    def plane_normal(self) -> RealArray | None:
        """Return the unit normal of a planar motion, or None if the motion is not planar."""
        changes = (self.turns - self.turns[0]).swapaxes(1, 2).reshape(-1, 3)
        rows = np.concatenate([changes, (self.origins - self.origins[0]) / (self.size or 1)])
        normal = np.linalg.eigh(np.einsum("ni,nj->ij", rows, rows))[1][:, 0]
        return normal * np.sign(normal[np.abs(normal).argmax()]) if np.abs(rows @ normal).max() <= SPECIAL else None


def matrices(quaternion: RealArray) -> RealArray:
    """Return the rotation matrices of quaternions (..., 4), which need not be of unit length."""
    scaled = quaternion / np.abs(quaternion).max(axis=-1, keepdims=True)
    unit = scaled / np.linalg.norm(scaled, axis=-1, keepdims=True)
    cross = np.zeros((*unit.shape[:-1], 3, 3))
    cross[..., [2, 0, 1], [1, 2, 0]], cross[..., [1, 2, 0], [2, 0, 1]] = unit[..., :3], -unit[..., :3]
    return np.asarray(np.eye(3) + 2 * unit[..., 3, None, None] * cross + 2 * cross @ cross)


def quaternions(turns: RealArray) -> RealArray:
    """Return the unit quaternions of rotation matrices, with w ≥ 0."""
    trace = np.trace(turns, axis1=-2, axis2=-1)
    # This is 4 q qᵀ, whose longest row is the most accurate multiple of q.
    outer = np.empty((*turns.shape[:-2], 4, 4))
    outer[..., :3, :3] = turns + turns.swapaxes(-1, -2) + (1 - trace)[..., None, None] * np.eye(3)
    outer[..., 3, :3] = outer[..., :3, 3] = turns[..., [2, 0, 1], [1, 2, 0]] - turns[..., [1, 2, 0], [2, 0, 1]]
    outer[..., 3, 3] = 1 + trace
    longest = np.diagonal(outer, axis1=-2, axis2=-1).argmax(axis=-1)
    row = np.take_along_axis(outer, longest[..., None, None], axis=-2)[..., 0, :]
    return np.asarray(row / np.copysign(np.linalg.norm(row, axis=-1, keepdims=True), row[..., 3:]))


def rotations(vectors: RealArray) -> RealArray:
    """Return the matrices that rotate about each of the `vectors` (..., 3), by its length in radians."""
    half = np.linalg.norm(vectors, axis=-1, keepdims=True) / 2
    return matrices(np.concatenate([vectors * np.sinc(half / np.pi) / 2, np.cos(half)], axis=-1))


def rotation_vectors(turns: RealArray) -> RealArray:
    """Return the axis of each rotation matrix, times its angle in radians."""
    quaternion = quaternions(turns)
    half = np.arctan2(np.linalg.norm(quaternion[..., :3], axis=-1, keepdims=True), quaternion[..., 3:])
    return np.asarray(2 * quaternion[..., :3] / np.sinc(half / np.pi))


def turned(turns: RealArray, points: RealArray) -> RealArray:
    """Return each point multiplied by its rotation matrix. The leading axes broadcast."""
    return np.asarray((turns @ points[..., None])[..., 0])


def frame_along(axis: Sequence[float] | RealArray) -> RealArray:
    """Return a rotation matrix that takes z to the direction `axis`."""
    along = np.asarray(axis, float) / np.linalg.norm(axis)
    first = np.eye(3)[np.abs(along).argmin()]
    first = first - (first @ along) * along
    first /= np.linalg.norm(first)
    return np.column_stack([first, np.cross(along, first), along])


def in_words(vector: Sequence[float] | RealArray, size: float = 1.0) -> str:
    """Format a point or a direction for a message, with what is below a millionth of `size` rounded away."""
    return "(" + ", ".join(f"{round(value / size, 6) * size + 0:.4g}" for value in vector) + ")"
