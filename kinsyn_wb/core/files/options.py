"""The options with which a user settles a table that could be read in two ways, and the error that asks for one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import validation
from ..errors import TaskError
from .cells import UNITS


class UnclearTable(TaskError):
    """A table can be read in two ways, and the `option` of this name, with a value like `example`, would settle it.

    Each front end adds how that option is given.
    """

    def __init__(self, cause: str, option: str = "", example: Any = None) -> None:
        super().__init__(cause)
        self.option, self.example = option, example


@dataclass(frozen=True)
class TableOptions:
    """What the user has said about a table.

    `columns` gives a number from 1, or a heading, for each wanted column. `decimal` is the decimal mark. `units` gives
    the unit of numbers that have none, under the keys "length" and "angle".
    """

    columns: Mapping[str, int | str] = field(default_factory=dict)
    decimal: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, columns: Any = None, decimal: Any = None, units: Any = None) -> TableOptions:
        """Check a user's values. `units` is a unit of length, one of angle, or a list of both."""
        if not isinstance(columns, (Mapping, type(None))):
            raise TaskError(f"columns is {validation.show(columns)}. Give a dictionary, such as {{'x': 2, 'y': 3}}.")
        places = {
            name: place if isinstance(place, str) else validation.whole(place, f"The column of {name}", 1)
            for name, place in (columns or {}).items()
        }
        if decimal is not None and (not isinstance(decimal, str) or decimal not in (".", ",")):
            raise TaskError(f"decimal is {validation.show(decimal)}. Give '.' or ','.")
        named = [] if units is None else [units] if isinstance(units, str) else units
        kinds = {}
        for unit in validation.items(named, "units", "a unit of length, one of angle, or both", 2):
            kind = next((kind for kind in ("length", "angle") if str(unit).lower() in UNITS[kind]), None)
            if kind is None or kind in kinds:
                raise TaskError(f"units cannot be {validation.show(units)}. Give mm, cm, m, in or ft, and deg or rad.")
            kinds[kind] = str(unit).lower()
        return cls(places, decimal, kinds)
