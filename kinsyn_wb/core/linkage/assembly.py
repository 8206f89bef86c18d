"""Assemble a linkage at given input angles, by running its plan of Assur groups one step after another.

A dyad can close in two ways, its assembly modes, and a larger group in several. An Assembly notes the way in which each
step closes in the linkage as it is given, and keeps to it when the dimensions change. It can also list all the other
ways. It does not know the input's limits; its subclass Motion does.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..arrays import BoolArray, RealArray
from ..errors import AssemblyError
from ..validation import choice, listed, number
from .assur_groups import AssurGroup, StateTable
from .assur_plan import Step, plan
from .dimensions import Changes, Frames, LinkShapes, Shifts, dimensions, link_frames, link_shapes, shifted
from .input_range import TOUCH, ChangePoints
from .model import GROUND, Linkage
from .positions import Angles, PlacedLinks, Positions

GUESSES = 24  # random starts in the search for a group's other assemblies; more miss fewer, but take longer
RESIZE_STEPS = 12  # in which a group is led to new dimensions; fewer risk a jump to another assembly


@dataclass
class AssembledStep:
    """One step of the plan, with the assembly that it keeps.

    `initial` is a dyad's assembly mode, +1 or -1, or a group's state, at the first position. Motion fills in the
    `change_points` at which a dyad's mode reverses, and the `table` of a group's states over the input's range.
    """

    step: Step
    initial: RealArray
    change_points: ChangePoints = field(default_factory=lambda: ChangePoints(np.empty((1, 0)), 1.0))
    table: StateTable | None = None

    def assembly_at(self, angles: RealArray) -> RealArray:
        """Return a dyad's assembly mode, or a guess of a group's state, at input angles in radians."""
        if self.table is not None:
            return self.table.guess(angles)
        return self.initial * self.change_points.mode_signs(angles) if self.change_points.angles.size else self.initial


class Assembly:
    """A linkage put together at its first position, perhaps with changed dimensions.

    `changes` maps the names of dimensions to values. Arrays of equal length make a batch, which adds a first axis to
    every answer. The assembly modes are those that the link frames `near` show, or else the linkage's own. `play` moves
    the pins within the links of a batch; see `shifted`. `size` is the greatest distance in mm of a joint from its
    link's origin, and is the scale for tolerances.
    """

    def __init__(
        self, linkage: Linkage, changes: Changes | None = None, near: Frames | None = None, play: Shifts | None = None
    ) -> None:
        self.linkage = linkage
        self.plan = plan(linkage)
        nominal = link_shapes(linkage)
        self.shapes: LinkShapes = link_shapes(linkage, changes) if changes else nominal
        if play:
            self.shapes = shifted(linkage, self.shapes, play)
        self.batch: tuple[int, ...] = np.broadcast_shapes(*(np.shape(value) for value in (changes or {}).values()))
        self.size = max(abs(place) for shape in nominal.joints.values() for place in shape.values()) or 1.0
        model = PlacedLinks(linkage, nominal, self.plan.owners, dict(near or link_frames(linkage)))
        self._stages: list[AssembledStep] = []
        for step in self.plan.steps:
            initial = step.state(model) if isinstance(step, AssurGroup) else math.copysign(1, step.assembly_mode(model))
            self._stages.append(AssembledStep(step, initial))

    def first_position(self) -> Positions:
        """Return the first position of a single set of dimensions, or raise AssemblyError if it cannot close."""
        zero = np.zeros((1, 1))
        with np.errstate(all="ignore"):
            for index, stage in enumerate(self._stages):
                placed = self._place(zero, index + 1)
                if not np.all(self._closes(stage, placed)):
                    links = stage.step.links
                    joints = [pair.joint for pair in stage.step.pairs if pair.joint and pair.other not in links]
                    hung = f", hung from {listed(joints)}" if joints else ""
                    cause = f"The {listed(links)} cannot be joined at the first position{hung}."
                    raise AssemblyError(f"{cause} Change a length, or the start angle.")
            return Positions(self._place(zero), ())

    def alternatives(self, angles: Angles) -> Positions:
        """Return every assembly at each angle in degrees, along a new first axis, with NaN for those that fail.

        A group's assemblies are searched from random guesses, so they may repeat, and one may be missed. An angle that
        is NaN costs nothing.
        """
        row = np.radians(np.reshape(angles, (1, -1)))
        two_modes = [not isinstance(step, AssurGroup) and step.two_modes for step in self.plan.steps]
        tries = GUESSES if self.plan.has_group else 1
        # Each bit of a row's number reverses one dyad's assembly mode. Eight bits at most are used, to bound the batch.
        combinations = np.arange(2 ** min(sum(two_modes), 8) * tries)[:, None]
        random = np.random.default_rng(0) if tries > 1 else None
        choices, bit = [], 1
        for stage, flips in zip(self._stages, two_modes):
            if random and isinstance(stage.step, AssurGroup):
                scale = stage.step.scale(self.size / math.pi)
                scatter = random.uniform(-math.pi, math.pi, (len(combinations), 1, len(scale)))
                choices.append(stage.initial + scale * scatter)
            else:
                choices.append(stage.initial * np.where(combinations & bit, -1, 1) if flips else stage.initial)
                bit *= 2 if flips else 1
        with np.errstate(all="ignore"):
            asked = np.isfinite(row[0]) | (tries == 1)
            placed = self._place(np.broadcast_to(row[:, asked], (len(combinations), asked.sum())), choices=choices)
            if not asked.all():
                frames = np.full((len(self.linkage.links), 2, len(combinations), row.size), complex(math.nan, math.nan))
                for frame, link in zip(frames, self.linkage.links):
                    frame[0][:, asked], frame[1][:, asked] = placed.frame(link)
                placed = self._with_frames(dict(zip(self.linkage.links, frames)))
        return Positions(placed, (len(combinations), *np.shape(angles)))

    def _with_frames(self, frames: Frames) -> PlacedLinks:
        """Return this assembly's links, placed at these frames."""
        return PlacedLinks(self.linkage, self.shapes, self.plan.owners, frames)

    def _place(self, angles: RealArray, count: int | None = None, choices: Sequence[RealArray] = ()) -> PlacedLinks:
        """Place the input and the first `count` steps of the plan, at angles in radians shaped (sets or 1, steps).

        `choices` gives each step an assembly mode, or a guess of its state, in place of the one that it keeps.
        """
        placed = self._with_frames({GROUND: self.shapes.ground})
        axis = np.empty(angles.shape, complex)
        axis.real, axis.imag = np.cos(angles), np.sin(angles)
        placed.place_link(self.linkage.input, self.linkage.input_pivot, axis * self.shapes.start)
        for index, stage in enumerate(self._stages[:count]):
            chosen = choices[index] if choices else stage.assembly_at(angles)
            if isinstance(stage.step, AssurGroup):
                # A guess from the table is close, so it needs fewer Newton steps than any other.
                stage.step.place(placed, chosen, self.size, rounds=12 if stage.table and not choices else 40)
            else:
                stage.step.place(placed, chosen)
        return placed

    def _closes(self, stage: AssembledStep, placed: PlacedLinks) -> BoolArray:
        """Return where the links of a step that has been placed really meet."""
        step = stage.step
        if isinstance(step, AssurGroup):
            return np.isfinite(placed.frame(step.links[0])[0])
        closure = step.closure(placed, stage.initial)
        within_bounds = (closure <= 1 + TOUCH) & (closure >= step.lower_bound - TOUCH)
        return within_bounds & np.isfinite(sum(placed.frame(step.links[0])))


def resized(linkage: Linkage, changes: Mapping[str, float]) -> Linkage:
    """Return the linkage with some dimensions changed, in the same assembly, or raise AssemblyError."""
    present = dimensions(linkage)
    goals = {}
    for name, value in changes.items():
        dimension = present[choice(name, present, "A dimension")]
        goals[name] = number(value, name)
        if dimension.kind == "angle":
            goals[name] = dimension.value + (goals[name] - dimension.value + 180) % 360 - 180
        elif dimension.kind == "length" and value <= 0 and (value, dimension.link) != (0, GROUND):
            raise AssemblyError(f"{name} is {value:g} mm. Give a length above zero.")
    # A dyad keeps its assembly mode whatever the change, but a group has to be led there in small steps.
    steps = RESIZE_STEPS if plan(linkage).has_group else 1
    for share in np.arange(1, steps + 1) / steps:
        values = {name: float((1 - share) * present[name].value + share * goal) for name, goal in goals.items()}
        linkage = Assembly(linkage, values).first_position().linkage()
    return linkage
