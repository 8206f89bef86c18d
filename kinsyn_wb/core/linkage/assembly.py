"""Putting a linkage together: in the assembly that it has, with other dimensions, or in its other assemblies."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import AssemblyError
from ..validation import choice, listed, number
from .assur_groups import Course, Group
from .assur_plan import Step, plan
from .dimensions import Batch, Frame, Shapes, Shifts, dimensions, link_frames, link_shapes, shifted
from .input_range import TOUCH, ChangePoints
from .model import GROUND, Linkage
from .positions import Placed, Positions

GUESSES = 24  # random starts, when looking for a group's other assemblies
RESIZE_STEPS = 12


@dataclass
class Stage:
    """A step of the plan, with the assembly that it keeps: a dyad's side, or a group's state at the first position."""

    step: Step
    start: Batch
    changes: ChangePoints = field(default_factory=lambda: ChangePoints(np.empty((1, 0)), 1.0))
    course: Course | None = None

    def choice(self, angles: np.ndarray) -> Batch:
        if self.course is not None:
            return self.course.guess(angles)
        return self.start * self.changes.sides(angles) if self.changes.angles.size else self.start


class Assembly:
    """A linkage put together at its first position, perhaps with changed dimensions.

    `changes` maps dimension names to values; arrays of equal length make a batch, which adds a first axis to every
    answer. The assembly is the one that the link frames `near` show, or else the linkage's own. `play` moves
    pins within the links of such a batch; see `shifted`.
    """

    def __init__(
        self,
        linkage: Linkage,
        changes: Mapping[str, Any] | None = None,
        near: Mapping[str, Frame] | None = None,
        play: Shifts | None = None,
    ) -> None:
        self.linkage = linkage
        self.plan = plan(linkage)
        standing = link_shapes(linkage)
        self.shapes: Shapes = link_shapes(linkage, changes) if changes else standing
        if play:
            self.shapes = shifted(linkage, self.shapes, play)
        self.batch: tuple[int, ...] = np.broadcast_shapes(*(np.shape(value) for value in (changes or {}).values()))
        self.size = max(abs(place) for shape in standing.joints.values() for place in shape.values()) or 1.0
        model = Placed(linkage, standing, self.plan.owners, dict(near or link_frames(linkage)))
        self._stages = [
            Stage(step, step.state(model) if isinstance(step, Group) else math.copysign(1, step.side(model)))
            for step in self.plan.steps
        ]

    def first_position(self) -> Positions:
        """Raises AssemblyError if some links cannot be joined. For a single set of dimensions."""
        zero = np.zeros((1, 1))
        with np.errstate(all="ignore"):
            for index, stage in enumerate(self._stages):
                placed = self._place(zero, index + 1)
                if not np.all(self._closes(stage, placed)):
                    joints = [
                        pair.joint for pair in stage.step.pairs if pair.joint and pair.other not in stage.step.links
                    ]
                    raise AssemblyError(
                        f"The {listed(stage.step.links)} cannot be joined at the first position"
                        + (f", hung from {listed(joints)}" if joints else "")
                        + ". Change a length, or the start angle."
                    )
            return Positions(self._place(zero), ())

    def alternatives(self, angles: Any) -> Positions:
        """Every way to assemble the linkage at each angle, along a new first axis, with NaN for those that fail.

        A group's assemblies are searched from random guesses, so they may repeat, and one may be missed. An
        angle that is NaN costs nothing.
        """
        row = np.radians(np.reshape(angles, (1, -1)))
        two_sided = [not isinstance(step, Group) and step.two_sided for step in self.plan.steps]
        tries = GUESSES if self.plan.has_group else 1
        codes = np.arange(2 ** min(sum(two_sided), 8) * tries)[:, None]
        random = np.random.default_rng(0) if tries > 1 else None
        choices, bit = [], 1
        for stage, flips in zip(self._stages, two_sided):
            if random and isinstance(stage.step, Group):
                scale = stage.step.scale(self.size / math.pi)
                choices.append(stage.start + scale * random.uniform(-math.pi, math.pi, (len(codes), 1, len(scale))))
            else:
                choices.append(stage.start * np.where(codes & bit, -1, 1) if flips else stage.start)
                bit <<= flips
        with np.errstate(all="ignore"):
            asked = np.isfinite(row[0]) | (tries == 1)
            placed = self._place(np.broadcast_to(row[:, asked], (len(codes), asked.sum())), choices=choices)
            if not asked.all():
                frames = np.full((len(self.linkage.links), 2, len(codes), row.size), complex(math.nan, math.nan))
                for frame, link in zip(frames, self.linkage.links):
                    frame[0][:, asked], frame[1][:, asked] = placed.frame(link)
                placed = Placed(self.linkage, self.shapes, self.plan.owners, dict(zip(placed.linkage.links, frames)))
        return Positions(placed, (len(codes), *np.shape(angles)))

    def _place(self, angles: np.ndarray, count: int | None = None, choices: list[Batch] | None = None) -> Placed:
        """Run the first `count` steps of the plan at angles in radians, shaped (sets or 1, steps)."""
        placed = Placed(self.linkage, self.shapes, self.plan.owners, {GROUND: self.shapes.ground})
        turn = np.empty(angles.shape, complex)
        turn.real, turn.imag = np.cos(angles), np.sin(angles)
        placed.hang(self.linkage.input, self.linkage.input_pivot, turn * self.shapes.start)
        for index, stage in enumerate(self._stages[:count]):
            chosen = choices[index] if choices else stage.choice(angles)
            if isinstance(stage.step, Group):
                stage.step.place(placed, chosen, self.size, rounds=12 if stage.course and not choices else 40)
            else:
                stage.step.place(placed, chosen)
        return placed

    def _closes(self, stage: Stage, placed: Placed) -> Batch:
        step = stage.step
        if isinstance(step, Group):
            return np.isfinite(placed.frame(step.links[0])[0])
        fold = step.fold(placed, stage.start)
        return (fold <= 1 + TOUCH) & (fold >= step.floor - TOUCH) & np.isfinite(sum(placed.frame(step.links[0])))


def resized(linkage: Linkage, changes: Mapping[str, float]) -> Linkage:
    """The linkage with some dimensions changed, in the same assembly. Raises AssemblyError with the reason."""
    present = dimensions(linkage)
    goals = {}
    for name, value in changes.items():
        dimension = present[choice(name, present, "A dimension")]
        goals[name] = number(value, name)
        if dimension.kind == "angle":
            goals[name] = dimension.value + (goals[name] - dimension.value + 180) % 360 - 180
        elif dimension.kind == "length" and value <= 0 and (value, dimension.link) != (0, GROUND):
            raise AssemblyError(f"{name} is {value:g} mm. Give a length above zero.")
    # A dyad keeps its side whatever the change, but a group has to be led there in small steps.
    steps = RESIZE_STEPS if plan(linkage).has_group else 1
    for share in np.arange(1, steps + 1) / steps:
        values = {name: float((1 - share) * present[name].value + share * goal) for name, goal in goals.items()}
        linkage = Assembly(linkage, values).first_position().linkage()
    return linkage
