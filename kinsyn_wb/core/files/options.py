"""What a user may say about a table that could be read in two ways, and the error that asks for it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import validation
from ..errors import TaskError
from .cells import UNITS


class UnclearTable(TaskError):
    """The `option` would settle it, with a value such as `example`. Each front end says how that is given."""

    def __init__(self, cause: str, option: str = "", example: Any = None) -> None:
        super().__init__(cause)
        self.option, self.example = option, example


@dataclass(frozen=True)
class Options:
    """`columns` has a number from 1, or a heading, for each name. `units` has that of bare numbers, by their kind."""

    columns: Mapping[str, int | str] = field(default_factory=dict)
    decimal: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, columns: Any = None, decimal: Any = None, units: Any = None) -> Options:
        """From a user's values. `units` is a length's, an angle's, or a list of both."""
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
