"""What every kind of design offers, so that a result can list, print and save it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

DEFECTS = ("circuit", "branch", "order", "limit")


class BaseDesign(ABC):
    """One answer to a task: a linkage, a chain, or whatever else a solver finds."""

    noun: ClassVar[str] = "design"

    @property
    def sound(self) -> bool:
        """Whether it does its task."""
        return True

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The design as it is written in the result format."""

    @classmethod
    @abstractmethod
    def from_dict(cls, data: Mapping[str, Any], task: Any = None) -> BaseDesign:
        """Read what `to_dict` writes."""

    @abstractmethod
    def _header(self) -> tuple[str, ...]:
        """The headings of its row in a result's table."""

    @abstractmethod
    def _cells(self) -> tuple[str, ...]:
        """That row."""

    @classmethod
    def _overview(cls, summary: Mapping[str, Any]) -> list[str]:
        """What a result prints of its summary, under the table."""
        return []

    def __repr__(self) -> str:
        return text_table(self._header(), [self._cells()])


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Columns, aligned for the console."""
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows))
