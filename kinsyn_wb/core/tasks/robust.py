"""The task of making a system of higher pairs work everywhere inside its tolerances.

The parts are planar outlines that drive each other by contact, as a Geneva drive or a ratchet does. Their coordinates
are formulas in parameters, and each parameter has a nominal value and a range. The solver revises those ranges.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from .. import validation
from ..contact import model
from ..contact.configuration_space import ContactSpace
from ..contact.contacts import HigherPair, pairs_of
from ..contact.designs import RobustDesign
from ..contact.failure_tests import limits_of
from ..contact.model import ContactPart, DeviationLimit, Range
from ..contact.simulation import Run, simulate, step_of
from ..contact.system import System
from ..contact.zones import Zone, contact_zones
from ..errors import TaskError
from ..validation import show
from .base import Task

# Bounds on the time and memory that one task may take.
MOST_PARAMETERS, MOST_DEFINITIONS, MOST_PARTS, MOST_STEPS, MOST_SAMPLES = 200, 5000, 12, 5000, 100_000


@dataclass(frozen=True, repr=False)
class RobustTask(Task):
    """Revise the ranges of `parameters` until `parts` work for all values in them.

    The part `driver` goes to each position in `drive` in turn; a turning one makes one turn unless told otherwise.
    `definitions` name formulas for others to use. `checks` limit how far parts may leave their nominal motion; one
    that falls or snaps may do so early or late by `timing`, which is 2% of the driver's travel unless given. The final
    ranges are tried at so many random `samples`. With `widen`, tolerances also grow as far as the function allows.
    """

    type: ClassVar[str] = "robust"
    design_class = RobustDesign

    parameters: Mapping[str, Any]
    parts: Mapping[str, Any]
    driver: str
    drive: Sequence[float] | None = None
    definitions: Mapping[str, Any] | None = None
    checks: Sequence[Any] | None = None
    timing: float | None = None
    samples: int = 2000
    widen: bool = False

    def __post_init__(self) -> None:
        parameters = _named(self.parameters, "parameters", MOST_PARAMETERS, True)
        self._set("parameters", {name: Range.of(value, f"Parameter {name}") for name, value in parameters.items()})
        definitions = {} if self.definitions is None else self.definitions
        definitions = _named(definitions, "definitions", MOST_DEFINITIONS, True)
        for name in set(definitions) & set(parameters):
            raise TaskError(f"{name} is both a parameter and a definition. Rename one.")
        definitions = {name: model.values([value], name, (1,), "a formula")[0] for name, value in definitions.items()}
        self._set("definitions", definitions or None)
        parts = _named(self.parts, "parts", MOST_PARTS, False)
        self._set("parts", {name: ContactPart.of(value, f"Part {name}") for name, value in parts.items()})
        moving = [name for name, part in self.parts.items() if part.motion != "fixed"]
        if len(moving) < 2:
            raise TaskError("parts needs at least two that move: a driver, and something for it to drive.")
        validation.choice(self.driver, moving, "driver")
        self._check_drive()
        checks = validation.items(() if self.checks is None else self.checks, "checks", "a list of checks", 100)
        self._set("checks", tuple(DeviationLimit.of(row, f"Check {n}") for n, row in enumerate(checks, 1)) or None)
        for check in self.checks or ():
            validation.choice(check.part, (name for name in moving if name != self.driver), "A check's part")
            for place in set(check.at or ()) - {*self.goals, self.parts[self.driver].start}:
                raise TaskError(f"A check of {check.part} is at {place:g}, where the driver never goes. Change one.")
        if self.timing is not None:
            self._set("timing", abs(validation.number(self.timing, "timing")))
        self._set("samples", validation.whole(self.samples, "samples", 10, MOST_SAMPLES))
        self._set("widen", validation.flag(self.widen, "widen"))
        travel = np.abs(np.diff([self.parts[self.driver].start, *self.goals])).sum()
        most = MOST_STEPS * step_of(self.system) * self.system.units[0]
        if not 0 < travel <= most:
            raise TaskError(f"drive moves the driver by {travel:g} in all. Give more than 0, and {most:.0f} at most.")

    def __repr__(self) -> str:
        return f"<RobustTask: {', '.join(self.parts)}; {len(self.parameters)} parameters>"

    def __hash__(self) -> int:
        return hash((tuple(self.parameters.items()), tuple(self.parts.items()), self.driver))

    def simulate(self, values: Mapping[str, float] | None = None) -> Run:
        """Drive the system, with the nominal values or with some of them changed."""
        return simulate(self.system, self._pairs, self.system.row(values), self.goals) if values else self._run

    def space(self, first: str, second: str, values: Mapping[str, float] | None = None) -> ContactSpace:
        """Return the configuration space of two moving parts, with the one nearer the driver on its first axis."""
        pairs = [pair for pair in self._pairs if all(body.part.motion != "fixed" for body in pair.bodies)]
        pair = next((pair for pair in pairs if set(pair.names) == {first, second}), None)
        if pair is None:
            known = "; ".join(" and ".join(pair.names) for pair in pairs)
            raise TaskError(f"{first} and {second} are not two moving parts that can touch. These are: {known}.")
        slides = not all(body.turns for body in pair.bodies)
        path = np.array(list(self._run.positions.values())) if slides else np.zeros((len(self.parts), 1))
        return ContactSpace(pair.contacts(self.system.shapes(self.system.row(values))), limits_of(pair, path))

    def zones(self, first: str, second: str) -> list[Zone]:
        """Return the band that the tolerances give each contact curve of two parts."""
        return contact_zones(self.system, self.space(first, second))

    @cached_property
    def system(self) -> System:
        """The parts with their formulas parsed."""
        return System(self.parameters, self.definitions or {}, self.parts, self.driver)

    @property
    def goals(self) -> list[float]:
        """The positions that the driver goes to in turn, with a halt wherever a check is."""
        found = [self.parts[self.driver].start]
        halts = sorted({at for check in self.checks or () for at in check.at or ()})
        for goal in self.drive or [found[0] + 360]:
            between = [at for at in halts if min(found[-1], goal) < at < max(found[-1], goal)]
            found += [*sorted(between, reverse=goal < found[-1]), goal]
        return found[1:]

    @cached_property
    def _pairs(self) -> list[HigherPair]:
        return pairs_of(self.system)

    @cached_property
    def _run(self) -> Run:
        return simulate(self.system, self._pairs, self.system.nominal[None], self.goals, strict=True)

    def _check_drive(self) -> None:
        if self.drive is not None:
            goals = validation.items(self.drive, "drive", "a list of the driver's positions", 200)
            self._set("drive", validation.column(goals, "drive", len(goals), "position") or None)
        if self.drive is None and self.parts[self.driver].motion == "slide":
            raise TaskError(f"The driver {self.driver} slides, so the task needs drive: the positions that it goes to.")


def _named(value: Any, where: str, most: int, in_formulas: bool) -> Mapping[str, Any]:
    """Return a dictionary whose keys are names. Names that are used `in_formulas` have to be identifiers."""
    if not isinstance(value, Mapping) or not all(isinstance(name, str) and name for name in value):
        raise TaskError(f"{where} is {show(value)}. Give a dictionary whose keys are names.")
    if len(value) > most:
        raise TaskError(f"The task has {len(value):,} {where}, and {most:,} is the most that KinSyn takes.")
    for name in value:
        if in_formulas and not re.fullmatch("[A-Za-z_][A-Za-z0-9_]*", name):
            raise TaskError(f"{show(name)} cannot stand in a formula. Use letters, digits and _ in its name.")
    return value
