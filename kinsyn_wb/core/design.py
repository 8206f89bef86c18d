"""The base class of every design, which lets a result list, print and save designs of any family."""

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
        """Return the design as it is written in the result format."""

    @classmethod
    @abstractmethod
    def from_dict(cls, data: Mapping[str, Any], task: Any = None) -> BaseDesign:
        """Read what `to_dict` writes."""

    @abstractmethod
    def _header(self) -> tuple[str, ...]:
        """Return the headings of the columns in a result's table."""

    @abstractmethod
    def _cells(self) -> tuple[str, ...]:
        """Return this design's row in that table."""

    @classmethod
    def _overview(cls, summary: Mapping[str, Any]) -> list[str]:
        """Return the lines that a result prints about its summary, under the table."""
        return []

    def __repr__(self) -> str:
        return text_table(self._header(), [self._cells()])


def text_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Return a header and rows as aligned columns for the console."""
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows))
