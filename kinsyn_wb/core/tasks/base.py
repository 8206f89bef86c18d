"""What all tasks share: reading and writing the task format."""

from __future__ import annotations

import builtins
import dataclasses
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from .. import validation
from ..errors import TaskError

if TYPE_CHECKING:
    from .limits import Limits

MOST_TARGETS = 20_000
OBJECTIVES = ("error", "transmission_angle", "size", "torque", "sensitivity")
MECHANISMS = ("four-bar", "slider-crank", "any")
FAMILIES = {"six-bar": 6, "eight-bar": 8}
SIX_BARS = ("watt-1", "watt-2", "stephenson-1", "stephenson-2", "stephenson-3")
SomeTask = TypeVar("SomeTask", bound="Task")


@dataclasses.dataclass(frozen=True)
class Task:
    """The base of every task. A subclass checks its fields when it is made, and stores them as tuples."""

    type: ClassVar[str]

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        # A misspelt keyword gets the same help as a misspelt field.
        validation.record(kwargs, f"A {cls.type} task", [field.name for field in dataclasses.fields(cls)])
        return super().__new__(cls)

    @property
    def lowest_format(self) -> int:
        """The lowest version of the task format that can hold this task. A newer type or field raises it."""
        return validation.FIRST_FORMAT

    def to_dict(self) -> dict[str, Any]:
        """The task in the task format, ready for JSON."""
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        given = {name: plain(value) for name, value in values.items() if value is not None}
        return {"format": self.lowest_format, "type": self.type, **given}

    @classmethod
    def from_dict(cls: builtins.type[SomeTask], data: Mapping[str, Any]) -> SomeTask:
        """Read the task format."""
        own = dataclasses.fields(cls)
        required = [field.name for field in own if field.default is field.default_factory is dataclasses.MISSING]
        values = validation.record(data, f"A {cls.type} task", [*(f.name for f in own), "type", "format"], required)
        validation.check_format(values, "task")
        validation.choice(values.pop("type", cls.type), [cls.type], "type")
        values.pop("format", None)
        return cls(**values)

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)


@dataclasses.dataclass(frozen=True)
class LinkageTask(Task):
    """A task whose designs are planar linkages."""

    if TYPE_CHECKING:

        @property
        def limits(self) -> Limits: ...

    @property
    def crank(self) -> bool:
        """Whether the input has to turn fully."""
        return self.limits.crank is True

    @property
    def reach(self) -> tuple[float, float] | None:
        """The first and last input angle, from the first target, of a task that uses more than its targets span."""
        return None


def checked_mechanism(value: Any, smaller: tuple[str, ...] = MECHANISMS) -> str:
    """One of the `smaller` mechanisms, a multi-loop family, or the name of an inversion in the atlas."""
    if isinstance(value, str) and value.startswith("eight-bar-"):
        from ..structure.inversions import named

        if named(value) is None:
            raise TaskError(
                f"mechanism cannot be {validation.show(value)}. The atlas names eight-bars as 'eight-bar-1a'."
            )
        return value
    return validation.choice(value, (*smaller, *FAMILIES, *SIX_BARS), "mechanism")


def is_multiloop(mechanism: str) -> bool:
    """Whether a task's mechanism is a six-bar or an eight-bar."""
    return mechanism not in MECHANISMS


def checked_weights(weights: Any, count: int, per: str) -> tuple[float, ...] | None:
    """One weight per target, none negative and at least two positive."""
    if weights is None:
        return None
    values = validation.column(weights, "weights", count, per)
    for index, value in enumerate(values, 1):
        if value < 0:
            raise TaskError(f"weights, row {index} is {value:g}. A weight cannot be negative.")
    if sum(value > 0 for value in values) < 2:
        raise TaskError(f"weights leave fewer than two {per}s that count. Give at least two a weight above zero.")
    return values


def checked_objectives(value: Any) -> tuple[str, ...] | None:
    """Some of OBJECTIVES, each once."""
    names = [] if value is None else validation.items(value, "objectives", "a list of names", 100)
    return tuple(dict.fromkeys(validation.choice(name, OBJECTIVES, "An objective") for name in names)) or None


def plain(value: Any) -> Any:
    """A field's value as JSON holds it."""
    if isinstance(value, tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, dict):
        return {name: plain(entry) for name, entry in value.items()}
    return value.to_dict() if hasattr(value, "to_dict") else value
