"""Read poses in space from a table, and convert their rotations to and from quaternions.

A row holds a place x, y, z, or none, and then a rotation in one of three conventions: yaw, pitch and roll, Euler's
angles, or a quaternion. Angles are degrees.
"""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

import numpy as np

from .. import validation
from ..errors import TaskError
from ..spatial import euler, model
from ..tasks.base import MOST_TARGETS
from .columns import Column, names_any
from .tables import Table


class Convention(NamedTuple):
    """One way to write a rotation, with its `columns` and the `formula` that is shown to the user.

    `axes` names the body's own axes about which it turns, one after another, and is empty for a quaternion.
    """

    axes: str
    columns: tuple[Column, ...]
    formula: str

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)


PLACE = tuple(Column(name, "length", ("p" + name,)) for name in model.XYZ)
_YAW_PITCH_ROLL = tuple(Column(name, "angle") for name in ("yaw", "pitch", "roll"))
_EULER = (
    Column("psi", "angle", ("\u03c8", "precession")),
    Column("theta", "angle", ("\u03b8", "nutation")),
    Column("phi", "angle", ("\u03c6", "\u03d5", "spin")),
)
_QUATERNION = tuple(Column("q" + axis, "number", ("quat" + axis,)) for axis in "xyzw")
CONVENTIONS = {
    "yaw-pitch-roll": Convention("ZYX", _YAW_PITCH_ROLL, "Rz(yaw) Ry(pitch) Rx(roll)"),
    "euler": Convention("ZXZ", _EULER, "Rz(ψ) Rx(θ) Rz(φ)"),
    "quaternion": Convention("", _QUATERNION, "qx, qy, qz, qw"),
}


class PoseRows(NamedTuple):
    """The `rows` of a table, in mm and degrees and in its `convention`, with `notes` on what was assumed or unused."""

    rows: list[tuple[float, ...]]
    convention: str
    notes: list[str]


def pose_rows(table: Table, assumed: str | None, placed: bool | None = True) -> PoseRows:
    """Read the poses of a table. Its header names the convention, and `assumed` serves where it has none.

    Rows start with x, y and z if they are `placed`. With None the table decides that.
    """
    named = [name for name, known in CONVENTIONS.items() if names_any(table.rows, known.columns)]
    if table.options.columns:
        named = [name for name, known in CONVENTIONS.items() if set(known.names) & set(table.options.columns)]
        placed = "x" in table.options.columns if placed is None else placed
    name = assumed if assumed in named or not named else named[0]
    if name is None:
        advice = "Head them psi, theta, phi or yaw, pitch, roll or qx, qy, qz, qw, or give the convention"
        raise TaskError(f"The table has no header that names its rotations. {advice}: {', '.join(CONVENTIONS)}.")
    turning = CONVENTIONS[name].columns
    if placed is None:
        width = max((len(row.cells) for row in table.rows if not row.comment), default=0)
        placed = names_any(table.rows, PLACE) if named else width >= len(turning) + 3
    selection = table.select((*PLACE, *turning) if placed else turning)
    guessed = [] if named else [f"The table has no header, so its rotations were read as {CONVENTIONS[name].formula}."]
    return PoseRows(list(zip(*selection.values.values())), name, [*guessed, *selection.notes])


def as_quaternions(rows: Any, convention: str, where: str = "The table") -> list[tuple[float, ...]]:
    """Return the rows with a quaternion in the place of the rotation that ends each. x, y and z may come first."""
    axes, names = CONVENTIONS[convention].axes, CONVENTIONS[convention].names
    rows = validation.items(rows, where, "a list of rows", MOST_TARGETS)
    if not rows:
        return []
    if not hasattr(rows[0], "__len__") or len(rows[0]) > len(names):
        names = (*model.XYZ, *names)
    if not axes:
        return [model.pose(row, f"{where}, row {index}", names) for index, row in enumerate(rows, 1)]
    table = np.array([validation.row(row, names, f"{where}, row {index}") for index, row in enumerate(rows, 1)])
    turns = euler.quaternions_of(axes, table[:, -3:])
    return list(map(tuple, np.column_stack([table[:, :-3], turns]).tolist()))


def from_quaternions(rows: Sequence[Sequence[float]], convention: str) -> list[tuple[float, ...]]:
    """Return the rows with a rotation in the convention in the place of the quaternion that ends each."""
    table, axes = np.array(rows, float), CONVENTIONS[convention].axes
    if axes and len(table):
        table = np.column_stack([table[:, :-4], euler.angles_of(axes, table[:, -4:])])
    return list(map(tuple, table.tolist()))
