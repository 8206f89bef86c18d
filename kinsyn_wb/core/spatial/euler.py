"""Conversion between Euler angles and quaternions, for reading and writing tables of poses.

Euler angles are three successive rotations about the body's own axes, in degrees. A quaternion is [x, y, z, w].
"""

from __future__ import annotations

import numpy as np

from ..arrays import RealArray

_GIMBAL_LOCK = 1e-9  # a complex number shorter than this has no phase but rounding


def quaternions_of(axes: str, angles: RealArray) -> RealArray:
    """Return the quaternions (n, 4) of Euler `angles` (n, 3) about `axes`, such as "ZYX"."""
    vector, scalar = np.zeros((len(angles), 3)), np.ones((len(angles), 1))
    for axis, half in zip(axes, np.radians(angles).T[:, :, None] / 2):
        turn = np.sin(half) * np.eye(3)["XYZ".index(axis)]
        dot = (vector * turn).sum(axis=1, keepdims=True)
        vector = scalar * turn + np.cos(half) * vector + np.cross(vector, turn)
        scalar = scalar * np.cos(half) - dot
    return np.hstack([vector, scalar])


def angles_of(axes: str, quaternions: RealArray) -> RealArray:
    """Return the Euler angles (n, 3) of `quaternions` (n, 4), about "ZXZ" or "ZYX". In gimbal lock the third is 0.

    The phases of `plus` and `minus` are half the sum and half the difference of the first and third angles.
    """
    x, y, z, w = quaternions.T
    plus, minus, offset = {
        "ZXZ": (w + 1j * z, x + 1j * y, 0),
        "ZYX": (w - y + 1j * (z + x), w + y + 1j * (z - x), np.pi / 2),
    }[axes]
    middle = 2 * np.arctan2(abs(minus), abs(plus)) - offset
    plus, minus = np.where(abs(plus) < _GIMBAL_LOCK, minus, plus), np.where(abs(minus) < _GIMBAL_LOCK, plus, minus)
    return np.degrees(np.column_stack([np.angle(plus * minus), middle, np.angle(plus * minus.conj())]))
