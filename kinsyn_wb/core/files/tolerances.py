"""Read a table of the tolerances of named parameters.

A row has a name, and either one tolerance or a lower and an upper deviation. It may also have the nominal value, and
say whether the parameter is locked. Sizes are lengths or angles.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import product
from typing import Any

from ..errors import TaskError
from .cells import parse_number, quoted
from .columns import Column, names_any
from .options import UnclearTable
from .tables import Table

_NAME = Column("name", "text", ("parameter", "parameters", "param", "dimension", "constraint", "variable", "alias"))
_LIMITS = {"lower": ("minus", "low", "below"), "upper": ("plus", "high", "above")}


def _limit_column(limit: str) -> Column:
    """Return the column "lower" or "upper", which may also be headed "minus", "tol minus", "lower deviation"..."""
    words = product((limit, *_LIMITS[limit]), ("", "tol", "tolerance", "deviation"))
    return Column(limit, "size", tuple(form for one, other in words for form in (one + other, other + one)), False)


_SIZES = (
    Column("nominal", "size", ("value", "nominalvalue", "nom", "size"), required=False),
    Column("tolerance", "size", ("tol", "tolerances"), required=False),
    *map(_limit_column, _LIMITS),
)
_LOCKED = Column("locked", "text", ("lock", "fixed"), required=False)
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "x", "1", "locked", "wahr", "ja"), True),
    **dict.fromkeys(("false", "no", "n", "", "-", "0", "falsch", "nein"), False),
}


def tolerance_rows(table: Table) -> tuple[dict[str, dict[str, Any]], list[str]]:
    """Return each parameter's entry by its name, and notes for the user.

    An entry has `lower` and `upper`, both as distances from the nominal, and `nominal` and `locked` if the table has
    them.
    """
    columns = (_NAME, *_SIZES, _LOCKED)
    table.asked.columns = columns
    if table.rows and not table.options.columns and not names_any(table.rows, [_NAME]):
        table = replace(table, options=replace(table.options, columns=_unnamed(table)))
    selection = table.select(columns)
    values, texts = selection.values, selection.texts
    if {"tolerance", *_LIMITS} & set(values) not in ({"tolerance"}, set(_LIMITS)):
        raise _unclear("The table needs either a column tolerance, or the two columns lower and upper.")
    found: dict[str, dict[str, Any]] = {}
    for index, (row, name) in enumerate(zip(selection.row_numbers, texts["name"])):
        if not name or name in found:
            raise TaskError(f"Row {row} {f'repeats {quoted(name)}' if name else 'has no name'}. Name each row once.")
        lower, upper = (values.get(limit, values.get("tolerance", []))[index] for limit in _LIMITS)
        if "lower" in values and (upper < 0 or (lower > 0 and texts["lower"][index].startswith("+"))):
            raise TaskError(f"Row {row}: both limits of {quoted(name)} lie on one side. Move its nominal between them.")
        found[name] = {"lower": abs(lower), "upper": abs(upper)}
        if "nominal" in values:
            found[name]["nominal"] = values["nominal"][index]
            if "lower" in values and 0 < lower <= found[name]["nominal"] <= upper:
                raise TaskError(f"Row {row} seems to hold the limits of {quoted(name)}. Give how far each lies off.")
        if "locked" in texts:
            flag = texts["locked"][index]
            if flag.lower() not in _FLAGS:
                place = f"Row {row}, column {table.asked.places['locked'] + 1} (locked)"
                raise TaskError(f"{place} is {quoted(flag)}. Write yes or no.")
            found[name]["locked"] = _FLAGS[flag.lower()]
    return found, selection.notes


def _unnamed(table: Table) -> dict[str, int]:
    """Return the numbers of the columns of a table without a header, if its last row leaves no doubt."""
    last = [row for row in table.rows if not row.comment][-1:] or table.rows[-1:]
    numbers = [parse_number(cell) for cell in last[0].cells[1:]]
    names = {1: ("tolerance",), 3: ("nominal", "lower", "upper")}.get(len(numbers))
    if len(numbers) == 2 and last[0].cells[2].startswith(("±", "+/-")):
        names = ("nominal", "tolerance")
    elif len(numbers) == 2 and numbers[0] and numbers[0].value < 0 and last[0].cells[2].startswith("+"):
        names = ("lower", "upper")
    if names is None or parse_number(last[0].cells[0]):
        raise _unclear("The table has no header that tells its columns: name, nominal, and tolerance or lower, upper.")
    return {name: place for place, name in enumerate(("name", *names), 1)}


def _unclear(cause: str) -> UnclearTable:
    return UnclearTable(cause, "columns", {"name": 1, "lower": 2, "upper": 3})
