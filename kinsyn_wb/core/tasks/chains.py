"""The task of number and type synthesis: listing the kinematic chains that have so many links and freedoms."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from .. import validation
from ..errors import TaskError
from ..structure.assortments import loop_count
from ..structure.chains import ChainDesign
from .base import Task

MOST_LINKS = 13  # two more links give some 40 times as many chains
LEAST_MOBILITY, MOST_MOBILITY = -1, 3


@dataclass(frozen=True)
class ChainsTask(Task):
    """List every chain of so many `links`, joined by pins, that has this `mobility`.

    A `fractionated` chain falls in two when one link is taken out. Such chains are listed only if asked for.
    """

    type: ClassVar[str] = "chains"
    design_class = ChainDesign
    links: int
    mobility: int = 1
    fractionated: bool = False

    def __post_init__(self) -> None:
        self._set("links", validation.whole(self.links, "links", 1))
        self._set("mobility", validation.whole(self.mobility, "mobility", LEAST_MOBILITY, MOST_MOBILITY))
        self._set("fractionated", validation.flag(self.fractionated, "fractionated"))
        if self.links > MOST_LINKS and loop_count(self.links, self.mobility):
            most = MOST_LINKS - (MOST_LINKS + self.mobility + 1) % 2
            raise TaskError(
                f"links is {self.links}, which gives too many chains to list: two more links give some 40 times as "
                f"many. The limit is {most} links for a mobility of {self.mobility}."
            )
