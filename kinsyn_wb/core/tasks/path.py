"""The tasks of path generation: the tracer, a point on the coupler, has to pass given points.

`PathTask` asks for a close fit to any number of points. `NinePointTask` asks for every exact four-bar through nine
precision points, which is the most that a four-bar can meet.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, ClassVar

from .. import validation
from ..errors import TaskError
from ..numerics.tours import curve_order, out_of_order
from .base import MOST_TARGETS, LinkageTask, checked_mechanism, checked_objectives, checked_weights, target_rows
from .limits import Limits


@dataclass(frozen=True, repr=False)
class PathTask(LinkageTask):
    """Trace `points`, [x, y] in mm, in their order, and return to the first if `closed`.

    `input_angles` gives the input's angle at each point in degrees, from a free start. `weights` scale each point's
    squared error. `limits` is a Limits or a dictionary of its fields. With `objectives`, the designs are the Pareto
    front of those and the error. `starts` is where a four-bar's search takes its first guesses: "atlas" or "learned".
    """

    type: ClassVar[str] = "path"
    purpose = "follows the path"
    searches_families = True

    points: Sequence[Sequence[float]]
    closed: bool = False
    input_angles: Sequence[float] | None = None
    weights: Sequence[float] | None = None
    mechanism: str = "four-bar"
    limits: Limits = field(default_factory=Limits)
    objectives: Sequence[str] | None = None
    starts: str | None = None

    def __post_init__(self) -> None:
        self._set("objectives", checked_objectives(self.objectives))
        self._set("points", checked_points(self.points))
        self._set("closed", validation.flag(self.closed, "closed"))
        self._set("weights", checked_weights(self.weights, len(self.points), "point"))
        self._set("mechanism", checked_mechanism(self.mechanism))
        self._set("limits", Limits.of(self.limits))
        if self.input_angles is not None:
            self._set("input_angles", _timing(self.input_angles, len(self.points)))
        if self.weights and len({point for point, weight in zip(self.points, self.weights) if weight}) < 2:
            raise TaskError("All the points with a weight above zero are the same point. Give weight to another.")
        self.limits.check_mechanism(self.mechanism, self.crank)
        if self.starts is not None:
            validation.choice(self.starts, ("atlas", "learned"), "starts")

    def __repr__(self) -> str:
        shape, timed = "closed" if self.closed else "open", "" if self.input_angles is None else ", timed"
        return f"<PathTask: {len(self.points)} points, {shape}{timed}, {self.mechanism}>"

    @property
    def crank(self) -> bool:
        """Whether the input has to turn fully."""
        return self.closed if self.limits.crank == "auto" else bool(self.limits.crank)

    @property
    def cyclic(self) -> bool:
        return self.closed

    @property
    def runs_past_targets(self) -> bool:
        return not (self.limits.keep_in or self.limits.keep_out)  # the regions hold only between the targets

    @property
    def target_points(self) -> Sequence[Sequence[float]]:
        return self.points

    @property
    def refit_task(self) -> PathTask:
        return self

    def in_curve_order(self) -> PathTask:
        """Return the task with its points and weights sorted along their curve. A timed task keeps its order."""
        if self.input_angles is not None:
            return self
        order = curve_order(self.points, self.closed)
        weights = self.weights and [self.weights[index] for index in order]
        return replace(self, points=[self.points[index] for index in order], weights=weights)

    @property
    def notes(self) -> tuple[str, ...]:
        if self.input_angles is not None or not out_of_order(self.points, self.closed):
            return ()
        return ("The points do not seem to be in curve order, and were taken as given. Sort them with in_curve_order.",)


@dataclass(frozen=True, repr=False)
class NinePointTask(LinkageTask):
    """Find every four-bar whose tracer passes exactly through nine `points`, [x, y] in mm.

    Their order and the `limits` decide only which of those are sound.
    """

    type: ClassVar[str] = "nine-point"
    has_precision_positions = True

    points: Sequence[Sequence[float]]
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        count = len(validation.items(self.points, "points", "a list of nine [x, y]", MOST_TARGETS))
        if count != 9:
            raise TaskError(
                f"points holds {count} points, and this task takes exactly nine. A path task takes any number."
            )
        self._set("points", checked_points(self.points))
        self._set("limits", Limits.of(self.limits))
        if repeated := repeats(self.points):
            one, other = repeated[0]
            raise TaskError(f"Points {one} and {other} are the same. Move one, or use a path task for the other eight.")
        self.limits.check_mechanism("four-bar", self.crank)

    def __repr__(self) -> str:
        return "<NinePointTask>"

    @property
    def target_points(self) -> Sequence[Sequence[float]]:
        return self.points

    @property
    def refit_task(self) -> PathTask:
        return self.path  # next to an exact design its fit is exact again, as far as the limits allow

    @property
    def path(self) -> PathTask:
        """The task of coming close to the same points."""
        return PathTask(self.points, limits=self.limits)


def repeats(points: Sequence[Sequence[float]]) -> list[tuple[int, int]]:
    """Return the numbers, from 1, of each two points that are the same. It compares all pairs, so give it few."""
    pairs = combinations(enumerate(points, 1), 2)
    gaps = {(one, other): math.dist(here, there) for (one, here), (other, there) in pairs}
    return [pair for pair, gap in gaps.items() if gap <= 1e-9 * max(gaps.values())]


def checked_points(value: Any) -> tuple[tuple[float, ...], ...]:
    """Return at least two different points [x, y]. They may come with a third coordinate, if all have the same."""
    rows = target_rows(value, "points", "point", ("x", "y"))
    has_z = len(validation.items(rows[0], "points, row 1", "[x, y]", 16)) == 3
    points = validation.rows(rows, ("x", "y", "z") if has_z else ("x", "y"), "points")
    spread = max(max(values) - min(values) for values in zip(*points))
    if spread <= max(1e-13 * max(map(abs, points[0])), 1e-12):
        raise TaskError(f"All {len(points)} points are the same, so there is no path. Move at least one.")
    for index, point in enumerate(points, 1):
        if has_z and abs(point[2] - points[0][2]) > 1e-7 * spread:
            raise TaskError(
                f"points, row {index} has z = {point[2]:g} and row 1 has z = {points[0][2]:g}, so the path is not "
                "planar in x and y. Give [x, y] in the plane of the curve."
            )
    return tuple(point[:2] for point in points)


def _timing(value: Any, count: int) -> tuple[float, ...]:
    """Return one input angle per point. They must only rise or only fall, and span one turn at most."""
    angles = validation.column(value, "input_angles", count, "point")
    steps = [after - before for before, after in zip(angles, angles[1:])]
    direction = next((step for step in steps if step), 0)
    if not direction:
        raise TaskError("input_angles are all the same, so the input never turns. Give the angle at each point.")
    for index, step in enumerate(steps, 2):
        if step * direction < 0:
            raise TaskError(
                f"input_angles turn back at row {index}, from {angles[index - 2]:g}° to {angles[index - 1]:g}°. They "
                "must only rise or only fall: write 370 for 10 in the second turn."
            )
    if abs(angles[-1] - angles[0]) > 360 + 1e-9:
        raise TaskError(f"input_angles span {abs(angles[-1] - angles[0]):g}°. Give one turn, 360°, at most.")
    return angles
