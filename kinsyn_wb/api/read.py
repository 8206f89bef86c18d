"""The public functions `read_table` and `read_poses`, which turn files, text and document objects into a task's fields.

The reading itself is in `core/files` and `objects/readers`. Only the objects of a document need FreeCAD.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Dict, NamedTuple

from ..core import validation
from ..core.errors import TaskError
from ..core.files import tables
from ..core.files.options import TableOptions, UnclearTable
from ..core.files.poses import CONVENTIONS, as_quaternions, pose_rows
from ..core.files.tolerances import tolerance_rows

KINDS = ("points", "poses", "pairs", "slider-pairs", "tolerances")


class TableFields(Dict[str, Any]):
    """A task's fields, with `notes` on what was assumed or left unused."""

    notes: Sequence[str] = ()

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.notes])


class TablePoses(NamedTuple):
    """The poses in a table: `poses` are [x, y, z, qx, qy, qz, qw], and `orientations` their quaternions alone."""

    poses: list[tuple[float, ...]]
    orientations: list[tuple[float, ...]]
    notes: list[str]


def read_table(
    source: Any, kind: str = "points", *, columns: Any = None, decimal: Any = None, units: Any = None, sheet: Any = None
) -> TableFields:
    """Return the fields of a task from a file, text of several lines or a spreadsheet, for PathTask(**fields).

    `kind` is "points", "poses" in a plane, "pairs", "slider-pairs" or "tolerances". Where a table is unclear, TaskError
    names the option that settles it: `columns` such as {"x": 2, "y": "height"}, the `decimal` mark, or the `units` of
    bare numbers. `sheet` is a name or a number in a workbook.
    """
    kind = validation.choice(kind, KINDS, "kind")
    with _naming_options():
        return table_fields(_table(source, columns, decimal, units, sheet), kind)


def table_fields(table: tables.Table, kind: str) -> TableFields:
    """Return the fields of a task that a parsed table holds, when it is read as one of KINDS."""
    found = TableFields()
    if kind == "points":
        rows = table.points().as_loop()
        found.update({name: value for name, value in vars(rows).items() if value and name != "notes"})
        found.notes = list(rows.notes)
    elif kind == "tolerances":
        found["tolerances"], found.notes = tolerance_rows(table)
    else:
        selection = table.poses() if kind == "poses" else table.pairs(kind == "slider-pairs")
        values, found.notes = selection.values, selection.notes
        if "weight" in values:
            found["weights"] = values.pop("weight")
        if "tolerance" in values:
            zones = zip(values.pop("tolerance"), values.pop("angle_tolerance"))
            found["tolerances"] = [zone if any(zone) else None for zone in zones]
        found["poses" if kind == "poses" else "pairs"] = list(zip(*values.values()))
    return found


def read_poses(
    references: Any, plane: Any = None, *, spatial: bool = False, convention: str | None = None, **options: Any
) -> Any:
    """Return the `poses` of some objects, in the order given, or of a table.

    Copies of a part, or the lines of a sketch, give (x, y, angle) in a `plane`. With `spatial`, any objects give their
    placements as [x, y, z, qx, qy, qz, qw], and `orientations` has the quaternions alone.

    A table is always spatial. It is rows of numbers, or what `read_table` takes, with its `options`. It turns in the
    `convention` "euler" for Rz(psi) Rx(theta) Rz(phi), "yaw-pitch-roll" or "quaternion", unless a header names another.
    Without x, y and z the body stays at the origin. TaskError says why there are no such poses.
    """
    if convention is not None:
        convention = validation.choice(convention, CONVENTIONS, "convention")
    notes: list[str] = []
    options = validation.record(options, "read_poses", ("columns", "decimal", "units", "sheet"))
    if isinstance(references, (str, os.PathLike)) or _is_spreadsheet(references):
        with _naming_options():
            references, convention, notes = pose_rows(_table(references, **options), convention, None)
    elif convention is None:
        if _holds_numbers(references):
            raise TaskError(f"Rows of numbers need a convention: {', '.join(CONVENTIONS)}.")
        from ..objects.readers import poses
        from ..objects.spatial.targets import read_placements

        return (read_placements if spatial else poses.read_poses)(references, plane)
    rows = as_quaternions(references, convention)
    return TablePoses([(0.0, 0.0, 0.0, *row)[-7:] for row in rows], [row[-4:] for row in rows], notes)


def _table(source: Any, columns: Any = None, decimal: Any = None, units: Any = None, sheet: Any = None) -> tables.Table:
    """Parse a spreadsheet, text of several lines, or a file, and attach the user's options."""
    options = TableOptions.of(columns, decimal, units)
    if _is_spreadsheet(source):
        from ..objects.readers.spreadsheet import sheet_table

        table = sheet_table(source)
    elif isinstance(source, str) and ("\n" in source or "\r" in source):
        table = tables.parse_table(source)
    elif isinstance(source, (str, os.PathLike)):
        table = tables.read_table(source, sheet)
    else:
        shown = validation.show(source)
        raise TaskError(f"{shown} is not a table. Give a file, text of several lines, or a spreadsheet.")
    return replace(table, options=options)


def _is_spreadsheet(source: Any) -> bool:
    return getattr(source, "TypeId", None) == "Spreadsheet::Sheet"


@contextmanager
def _naming_options() -> Iterator[None]:
    """Add to the error for an unclear table the keyword argument that settles it."""
    try:
        yield
    except UnclearTable as error:
        raise TaskError(f"{error} Or pass an option such as {error.option}={error.example!r}.") from None


def _holds_numbers(value: Any) -> bool:
    """Return whether a value is rows of numbers, and not a list of document objects."""
    first = value[0] if isinstance(value, (list, tuple)) and value else None
    numbers = isinstance(first, Iterable) and any(isinstance(cell, (int, float)) for cell in first)
    return numbers or hasattr(value, "ndim")
