"""The parts of a system of higher pairs as the user gives them: frozen data, in mm and degrees.

Outlines are parametric. Each coordinate is a number, or a formula in the task's parameters and defined names, and each
parameter has a `Range`. `system` evaluates the formulas.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Tuple, TypeVar, Union

from .. import validation
from ..errors import TaskError

Value = Union[float, str]
Row = Tuple[Value, ...]
MOTIONS = ("turn", "slide", "fixed")
MOST_EDGES = 600  # of one part, since the contacts of a pair grow with the product of their edges
Self = TypeVar("Self", bound="Record")


class Record:
    """A base for frozen dataclasses that are read from and written as dictionaries, leaving out the defaults."""

    @classmethod
    def of(cls: type[Self], value: Any, where: str) -> Self:
        """Make one from a dictionary, or pass one through. `where` goes before the message of any TaskError."""
        if isinstance(value, cls):
            return value
        own = dataclasses.fields(cls)  # type: ignore[arg-type]
        needed = [field.name for field in own if field.default is dataclasses.MISSING]
        given = validation.record(value, where, [field.name for field in own], needed)
        try:
            return cls(**given)
        except TaskError as error:
            raise TaskError(f"{where}: {error}") from None

    def to_dict(self) -> dict[str, Any]:
        """Return it as it is written in the task format."""
        own = dataclasses.fields(self)  # type: ignore[arg-type]
        return {spec.name: _plain(getattr(self, spec.name)) for spec in own if getattr(self, spec.name) != spec.default}

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Range(Record):
    """A parameter's tolerance interval, from `nominal` − `lower` to `nominal` + `upper`.

    If `locked`, it is never revised.
    """

    nominal: float
    lower: float = 0.0
    upper: float = 0.0
    locked: bool = False

    def __post_init__(self) -> None:
        for name in ("nominal", "lower", "upper"):
            self._set(name, validation.number(getattr(self, name), name))
            if name != "nominal" and getattr(self, name) < 0:
                raise TaskError(f"{name} is {getattr(self, name):g}. Give each tolerance as a size, 0 or more.")
        self._set("locked", validation.flag(self.locked, "locked"))

    @classmethod
    def of(cls, value: Any, where: str) -> Range:
        """Make a range from a dictionary, a number, [nominal, tolerance], or [nominal, lower, upper]."""
        if not isinstance(value, (Range, Mapping)):
            row = validation.items(value, where, "[nominal, lower, upper]", 3) if hasattr(value, "__len__") else [value]
            value = dict(zip(("nominal", "lower", "upper"), row + row[1:] if len(row) == 2 else row))
        return super().of(value, where)


@dataclass(frozen=True)
class PartOutline(Record):
    """A closed loop in its part's frame: a `circle` [x, y, radius], or else `corners`.

    A corner [x, y] starts a straight edge to the next, and [x, y, via x, via y] an arc through that point. The last
    edge ends at the first corner. With `repeat`, the corners go round the origin so many times, counter-clockwise.
    Outlines meet only those on their own `level`, and one inside another of its part is a hole. `labels` name the
    edges in messages.
    """

    corners: tuple[Row, ...] | None = None
    circle: Row | None = None
    level: int = 0
    repeat: int = 1
    labels: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        if (self.corners is None) == (self.circle is None):
            raise TaskError("Give corners or a circle, and not both. An outline is made of lines and arcs only.")
        self._set("level", validation.whole(self.level, "level", -100, 100))
        self._set("repeat", validation.whole(self.repeat, "repeat", 1, 1 if self.circle else MOST_EDGES))
        if self.corners is None:
            self._set("circle", values(self.circle, "circle", (3,), "[x, y, radius]"))
        else:
            rows = validation.items(self.corners, "corners", "a list of corners", MOST_EDGES)
            what = "[x, y] for a line, or [x, y, via x, via y] for an arc"
            self._set("corners", tuple(values(row, f"edge {n}", (2, 4), what) for n, row in enumerate(rows, 1)))
            if len(rows) * self.repeat < (2 if any(len(row) == 4 for row in self.corners) else 3):
                advice = "Give at least three corners, or two with an arc."
                raise TaskError(f"Its edges do not close round anything. {advice}")
        if self.labels is not None:
            self._set("labels", tuple(map(str, validation.items(self.labels, "labels", "a list of names", MOST_EDGES))))

    @property
    def count(self) -> int:
        """The number of its edges. A circle has two."""
        return len(self.corners) * self.repeat if self.corners else 2


@dataclass(frozen=True)
class ContactPart(Record):
    """A part whose frame lies at `origin`. It can turn about that, slide along `direction`, or be fixed.

    Its position counts from where its outlines are drawn, and begins at `start`. `stops` are its least and greatest
    position. A `spring` of +1 or -1 pushes it that way; with none it stays where it was left.
    """

    outlines: tuple[PartOutline, ...]
    origin: Row = (0.0, 0.0)
    motion: str = "turn"
    direction: Value = 0.0
    start: float = 0.0
    stops: tuple[float, ...] | None = None
    spring: int = 0

    def __post_init__(self) -> None:
        outlines = validation.items(self.outlines, "outlines", "a list of outlines", 100)
        self._set("outlines", tuple(PartOutline.of(loop, f"outline {n}") for n, loop in enumerate(outlines, 1)))
        if not 0 < sum(outline.count for outline in self.outlines) <= MOST_EDGES:
            raise TaskError(f"Give it at least one outline, and {MOST_EDGES} edges at most.")
        self._set("origin", values(self.origin, "origin", (2,), "[x, y]"))
        self._set("motion", validation.choice(self.motion, MOTIONS, "motion"))
        self._set("direction", values([self.direction], "direction", (1,), "an angle")[0])
        self._set("start", validation.number(self.start, "start"))
        self._set("spring", validation.whole(self.spring, "spring", -1, 1))
        if self.stops is not None:
            self._set("stops", validation.row(self.stops, ("least", "greatest"), "stops"))
            if not self.stops[0] <= self.start <= self.stops[1]:
                raise TaskError(f"start is {self.start:g}, which is not between its stops. Change one or the other.")

    @property
    def unit(self) -> str:
        """The unit of its position, as it follows a number in a message."""
        return "°" if self.motion == "turn" else " mm"


@dataclass(frozen=True)
class DeviationLimit(Record):
    """A limit on the motion error of a `part`.

    It may fall short of its nominal position by `lower`, or pass it by `upper`. That holds over the whole work cycle,
    or only `at` some positions of the driver.
    """

    part: str
    lower: float
    upper: float
    at: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        for name in ("lower", "upper"):
            self._set(name, validation.number(getattr(self, name), name))
            if getattr(self, name) <= 0:
                raise TaskError(f"{name} is {getattr(self, name):g}. Give the deviation allowed that way, above 0.")
        if self.at is not None:
            places = validation.items(self.at, "at", "a list of the driver's positions", 200)
            self._set("at", validation.column(places, "at", len(places), "position") or None)


def values(row: Any, where: str, counts: tuple[int, ...], what: str) -> Row:
    """Return a row of coordinates, whose length must be one of `counts`. Formulas are checked later."""
    entries = validation.items(row, where, what, 16)
    if len(entries) not in counts:
        raise TaskError(f"{where} has {len(entries)} values. Give {what}.")
    return tuple(entry if isinstance(entry, str) else validation.number(entry, where) for entry in entries)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    return value.to_dict() if isinstance(value, Record) else value
