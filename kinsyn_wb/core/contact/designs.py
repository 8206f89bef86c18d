"""The design that a robust task returns: revised nominal values and tolerances, at which no failure was found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar

from .. import validation
from ..design import BaseDesign, text_table
from ..errors import TaskError
from .model import Range
from .simulation import eased_starts

if TYPE_CHECKING:
    from ..tasks.robust import RobustTask


@dataclass(frozen=True, repr=False)
class RobustDesign(BaseDesign):
    """The revised range of every parameter. `task` has the original ones, with which the properties compare."""

    noun: ClassVar[str] = "revision"

    parameters: Mapping[str, Range]
    task: RobustTask = field(compare=False)

    @property
    def moved(self) -> list[str]:
        """The parameters whose nominal value has changed."""
        return [name for name, new, old in self._new_and_old() if new.nominal != old.nominal]

    @property
    def shrunk(self) -> list[str]:
        """The parameters whose tolerances are tighter."""
        return [name for name, new, old in self._new_and_old() if new.lower < old.lower or new.upper < old.upper]

    @property
    def widened(self) -> list[str]:
        """The parameters whose tolerances are wider."""
        return [name for name, new, old in self._new_and_old() if new.lower > old.lower or new.upper > old.upper]

    @property
    def outside(self) -> list[str]:
        """The parameters whose nominal value has left its original interval, which other demands may not allow."""
        moves = [(name, new.nominal - old.nominal, old) for name, new, old in self._new_and_old()]
        return [name for name, move, old in moves if not -old.lower * (1 + 1e-9) <= move <= old.upper * (1 + 1e-9)]

    def revised(self) -> RobustTask:
        """Return the task with these ranges.

        A part that they would make overlap another at the start begins clear of it.
        """
        task = replace(self.task, parameters=self.parameters)
        starts = eased_starts(task.system, task._pairs)
        moved = {name: replace(task.parts[name], start=start) for name, start in starts.items()}
        return replace(task, parts={**task.parts, **moved}) if moved else task

    def to_dict(self) -> dict[str, Any]:
        """Return the design as it is written in the result format."""
        ranges = {name: {"lower": 0.0, "upper": 0.0, **revised.to_dict()} for name, revised in self.parameters.items()}
        return {"parameters": ranges, **{name: getattr(self, name) for name in _LISTS}, "defects": []}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], task: Any = None) -> RobustDesign:
        """Read what `to_dict` writes. `task` is a RobustTask."""
        data = validation.record(data, "A design", ("parameters", *_LISTS, "defects"), ("parameters",))
        if task is None:
            raise TaskError("A revision of ranges can only be read with its task.")
        given = validation.record(data["parameters"], "parameters", task.parameters, task.parameters)
        return cls({name: Range.of(given[name], f"Parameter {name}") for name in task.parameters}, task)

    def __repr__(self) -> str:
        rows = [
            (name, _in_words(old), _in_words(new), "left its first interval" if name in self.outside else "")
            for name, new, old in self._new_and_old()
            if new != old
        ]
        return text_table(("parameter", "before", "after", ""), rows) if rows else "No range is changed."

    def _new_and_old(self) -> list[tuple[str, Range, Range]]:
        return [(name, new, self.task.parameters[name]) for name, new in self.parameters.items()]

    def _header(self) -> tuple[str, ...]:
        return _LISTS

    def _cells(self) -> tuple[str, ...]:
        return tuple(validation.listed(getattr(self, name)) or "none" for name in _LISTS)


_LISTS = ("moved", "shrunk", "widened", "outside")


def _in_words(span: Range) -> str:
    both = f"±{span.upper:.4g}" if span.lower == span.upper else f"-{span.lower:.4g} +{span.upper:.4g}"
    return f"{span.nominal:.7g} {both}"
