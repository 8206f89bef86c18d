"""The base classes of tasks, and the checks of the fields that several kinds share.

`Task` reads and writes the task format. `LinkageTask` lists what the judge, the solvers and the document ask of a
planar task, so that none of them has to test which kind it is.
"""

from __future__ import annotations

import builtins
import dataclasses
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from .. import validation
from ..errors import TaskError
from ..wording import plural

if TYPE_CHECKING:
    from ..design import BaseDesign
    from .limits import Limits

MOST_TARGETS = 20_000  # a bound on the time and memory that one task may take
OBJECTIVES = ("error", "transmission_angle", "size", "torque", "sensitivity")
MECHANISMS = ("four-bar", "slider-crank", "any")
FAMILIES = {"six-bar": 6, "eight-bar": 8}  # the multi-loop families, with their numbers of links
SIX_BARS = ("watt-1", "watt-2", "stephenson-1", "stephenson-2", "stephenson-3")
SomeTask = TypeVar("SomeTask", bound="Task")


@dataclasses.dataclass(frozen=True)
class Task:
    """The base of every task. A subclass checks its fields when it is made, and stores them as tuples."""

    type: ClassVar[str]  # its name in the task format
    design_class: ClassVar[builtins.type[BaseDesign] | None] = None  # None stands for `Design`, a planar linkage

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        # A misspelt keyword gets the same help as a misspelt field.
        validation.record(kwargs, f"A {cls.type} task", [field.name for field in dataclasses.fields(cls)])
        return super().__new__(cls)

    @property
    def lowest_format(self) -> int:
        """The lowest version of the task format that can hold this task. A newer type or field raises it."""
        return validation.FIRST_FORMAT

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on the task itself, which lead the notes of its result."""
        return ()

    def to_dict(self) -> dict[str, Any]:
        """Return the task in the task format, ready for JSON. Fields that are None are left out."""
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

    def _check_sizes(self, *names: str, zero: bool = False) -> None:
        """Store these fields as floats, if they are positive or may be `zero`. An optional one may be None."""
        for name in names:
            if getattr(self, name) is not None or self.__dataclass_fields__[name].default is not None:
                self._set(name, size := validation.number(getattr(self, name), name))
                if size < (0 if zero else 1e-6):
                    raise TaskError(f"{name} is {size:g}. Give {'0 or more' if zero else 'more than 0'}.")


@dataclasses.dataclass(frozen=True)
class LinkageTask(Task):
    """A task whose designs are planar linkages.

    A subclass has a field `limits`. Everything else that the rest of KinSyn asks of such a task is listed here with a
    default, which a field or a property of the subclass may replace. Its error is defined by its goal, in
    `judge/goals`.
    """

    # What a design does, to complete the sentence "No four-bar ... closely".
    purpose: ClassVar[str] = "meets the targets"
    # Whether the targets are for the output link. If so the linkage's place in the plane does not matter.
    prescribes_output: ClassVar[bool] = False
    # Whether its own solver finds only single-loop linkages, so that `solve` takes other mechanisms to other searches.
    searches_families: ClassVar[bool] = False
    # Whether its exact solutions are listed even if they meet the targets out of order, or in another assembly.
    has_precision_positions: ClassVar[bool] = False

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

    @property
    def cyclic(self) -> bool:
        """Whether the task describes a whole turn of the input, and not a range with two ends."""
        return False

    @property
    def runs_past_targets(self) -> bool:
        """Whether the input may be driven beyond the targets. A lid would swing through its box there."""
        return False

    @property
    def error_unit(self) -> str:
        """The unit of a design's "max" and "rms" errors: "mm" or "°"."""
        return "°" if self.prescribes_output and self.mechanism != "slider-crank" else "mm"

    @property
    def error_measure(self) -> str:
        """The error that its searches minimise: "rms" or "max"."""
        return "rms"

    @property
    def target_points(self) -> Sequence[Sequence[float]]:
        """The points [x, y] that the tracer has to pass, if the targets are points."""
        return ()

    @property
    def target_poses(self) -> Sequence[Sequence[float]]:
        """The poses [x, y, angle] that a body has to take, if the targets are poses."""
        return ()

    @property
    def refit_task(self) -> LinkageTask | None:
        """The path or motion task that is fitted to follow edited targets, or None if a design cannot follow them."""
        return None

    @property
    def mechanism(self) -> str:
        """The family or the inversion that is asked for."""
        return "four-bar"

    @property
    def objectives(self) -> Sequence[str] | None:
        """The names in OBJECTIVES that a Pareto search trades against the error."""
        return None

    @property
    def chain(self) -> Sequence[Sequence[float]] | None:
        """The three joints of a 3R chain that every design has to hold."""
        return None

    @property
    def tolerances(self) -> Sequence[Sequence[float] | None] | None:
        """A zone for each target, anywhere in which the target counts as met."""
        return None

    def without_tolerances(self) -> LinkageTask | None:
        """Return the task with its tolerances lifted, by which near misses are judged, or None if it has none."""
        return None


def checked_mechanism(value: Any, smaller: tuple[str, ...] = MECHANISMS) -> str:
    """Return the value if it is one of the `smaller` mechanisms, a multi-loop family, or an inversion's name."""
    if isinstance(value, str) and value.startswith("eight-bar-"):
        from ..structure.inversions import named

        if named(value) is None:
            shown = validation.show(value)
            raise TaskError(f"mechanism cannot be {shown}. The atlas names eight-bars as 'eight-bar-1a'.")
        return value
    return validation.choice(value, (*smaller, *FAMILIES, *SIX_BARS), "mechanism")


def is_multiloop(mechanism: str) -> bool:
    """Return whether a task's mechanism is a six-bar or an eight-bar."""
    return mechanism not in MECHANISMS


def target_rows(value: Any, where: str, noun: str, names: Sequence[str]) -> list[Any]:
    """Return the rows of a list of at least two targets, each a `noun` with the columns `names`, not yet checked."""
    rows = validation.items(value, where, f"a list of [{', '.join(names)}]", MOST_TARGETS)
    if len(rows) < 2:
        raise TaskError(f"{where} holds {len(rows)} {plural(noun, len(rows))}, which is too few. Give at least 2.")
    return rows


def checked_weights(weights: Any, count: int, per: str) -> tuple[float, ...] | None:
    """Return one weight per target, of which none is negative and at least two are positive; or None."""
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
    """Return the named objectives, each once, or None if there are none."""
    names = [] if value is None else validation.items(value, "objectives", "a list of names", 100)
    return tuple(dict.fromkeys(validation.choice(name, OBJECTIVES, "An objective") for name in names)) or None


def plain(value: Any) -> Any:
    """Return a field's value as JSON holds it."""
    if isinstance(value, tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, dict):
        return {name: plain(entry) for name, entry in value.items()}
    return value.to_dict() if hasattr(value, "to_dict") else value
