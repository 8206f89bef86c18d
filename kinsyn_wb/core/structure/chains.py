"""The design that a chains task returns: one kinematic chain of the atlas, with its inversions.

This module only presents a chain, as attributes, as a table and in the result format. enumeration.py finds the chains.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from .. import validation
from ..design import BaseDesign, text_table
from ..errors import TaskError
from ..linkage.mobility import gruebler
from . import graphs
from .assortments import Assortment, assortment_of, in_words, order_name
from .graphs import JOINT_NAMES, Numbering, Pins
from .inversions import Inversion, inversion_names, inversions_of

MOST_PINS = 8  # on one link: no listed chain has more, and one that had could take for ever to number


@dataclass(frozen=True, repr=False)
class ChainDesign(BaseDesign):
    """Links, numbered from 0, and the `pins` that join them in pairs. It has no ground and no dimensions."""

    noun: ClassVar[str] = "chain"
    title: str
    pins: Pins
    symmetries: tuple[Numbering, ...] = field(compare=False)

    @property
    def links(self) -> int:
        return len(self.symmetries[0])

    @property
    def mobility(self) -> int:
        return gruebler(self.links, len(self.pins))

    @property
    def assortment(self) -> Assortment:
        """The numbers of binary, ternary, quaternary, pentagonal and any higher links."""
        return assortment_of(self.pins)

    @property
    def fractionated(self) -> bool:
        """Whether the chain falls into pieces when one link is taken out."""
        return graphs.is_fractionated(self.pins)

    @property
    def grounds(self) -> tuple[int, ...]:
        """One link to fix for each distinct inversion."""
        return graphs.distinct_links(self.symmetries)

    @cached_property
    def inversions(self) -> tuple[Inversion, ...]:
        return tuple(inversions_of(self.pins, self.title).values())

    def to_dict(self) -> dict[str, Any]:
        """Return the chain as it is written in the result format."""
        names = inversion_names(self.pins, self.title, self.grounds)
        return {
            "title": self.title,
            "links": self.links,
            "mobility": self.mobility,
            "pins": [list(pin) for pin in self.pins],
            "assortment": list(self.assortment),
            "fractionated": self.fractionated,
            "inversions": [{"name": name, "ground": link} for name, _, link in names],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], task: Any = None) -> ChainDesign:
        """Read a chain from its title and its pins alone, since all else follows from them."""
        derived = ("links", "mobility", "assortment", "fractionated", "inversions")
        data = validation.record(data, "A chain", ("title", "pins", *derived), ("title", "pins"))
        rows = validation.items(data["pins"], "pins", "a list of pairs of links", len(JOINT_NAMES))
        ends = [validation.row(row, ("link", "link"), "A pin") for row in rows]
        numbers = [validation.whole(link, "A pin's link", 0, len(rows)) for pair in ends for link in pair]
        pins = tuple(zip(numbers[::2], numbers[1::2]))
        joined = graphs.neighbours(pins) if pins else [[]]
        closed = all(2 <= len(others) <= MOST_PINS and link not in others for link, others in enumerate(joined))
        if not closed or not graphs.is_connected(joined) or gruebler(len(joined), len(pins)) < -1:
            raise TaskError("pins is no closed chain of the atlas. Solve its task again.")
        pins, numberings = graphs.canonical(pins)
        return cls(str(data["title"]), pins, graphs.symmetries(numberings))

    def _header(self) -> tuple[str, ...]:
        return ("chain", "links", "inversions")

    def _cells(self) -> tuple[str, ...]:
        links = in_words(self.assortment) + ("; fractionated" if self.fractionated else "")
        return (self.title, links, str(len(self.grounds)))

    @classmethod
    def _overview(cls, summary: Mapping[str, Any]) -> list[str]:
        header, rows = assortment_table(summary)
        return ["", text_table(header, rows), f"Inversions: {summary.get('inversions')}"] if rows else []

    def __repr__(self) -> str:
        rows = [(inversion.title, inversion.name, " ".join(inversion.inputs)) for inversion in self.inversions]
        return "\n".join([super().__repr__(), "", text_table(("inversion", "name", "inputs"), rows)])


def assortment_table(summary: Mapping[str, Any]) -> tuple[list[str], list[list[str]]]:
    """Return the headings and rows of a table that gives each assortment and its number of chains."""
    counts = [(key.split(","), str(count)) for key, count in summary.get("assortments", {}).items()]
    width = max((len(links) for links, _ in counts), default=0)
    rows = [[*links, *["0"] * (width - len(links)), count] for links, count in counts]
    return [*map(order_name, range(2, width + 2)), "chains"], rows
