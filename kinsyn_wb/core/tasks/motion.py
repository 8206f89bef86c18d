"""The task of motion generation, or rigid-body guidance: a body has to take given poses, each a place and an angle."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from .. import validation
from ..errors import TaskError
from . import base
from .base import LinkageTask
from .chain_3r import checked_chain
from .limits import Limits, checked_pivots

SAME = 1e-9  # a difference under this is rounding: in radians, or as a share of the poses' spread


@dataclass(frozen=True, repr=False)
class MotionTask(LinkageTask):
    """Carry a body through `poses`, each [x, y, angle] of its own frame, in their order.

    `weights` scale each pose's squared error. `tolerances` gives each pose a zone [mm, degrees] that the body has
    to reach, or None for a pose to be met exactly. `moving_pivots` prescribes one or both pins on the body, the
    input's first, where they are at the first pose. `objectives` are as for a path.

    With five poses, `chain` gives the base, the elbow and the wrist of a 3R chain, where they are at the first pose.
    The designs are then the exact six-bars that hold that chain.
    """

    type: ClassVar[str] = "motion"
    purpose = "guides the body through the poses"
    searches_families = True
    has_precision_positions = True

    poses: Sequence[Sequence[float]]
    weights: Sequence[float] | None = None
    tolerances: Sequence[Sequence[float] | None] | None = None
    moving_pivots: Sequence[Sequence[float]] | None = None
    mechanism: str = "four-bar"
    limits: Limits = field(default_factory=Limits)
    objectives: Sequence[str] | None = None
    chain: Sequence[Sequence[float]] | None = None

    def __post_init__(self) -> None:
        self._set("objectives", base.checked_objectives(self.objectives))
        names = ("x", "y", "angle")
        self._set("poses", validation.rows(base.target_rows(self.poses, "poses", "pose", names), names, "poses"))
        self._set("weights", base.checked_weights(self.weights, len(self.poses), "pose"))
        self._set("mechanism", base.checked_mechanism(self.mechanism))
        self._set("limits", Limits.of(self.limits))
        if self.tolerances is not None:
            self._set("tolerances", _zones(self.tolerances, len(self.poses)))
        if self.moving_pivots is not None:
            self._set("moving_pivots", checked_pivots(self.moving_pivots, "moving_pivots"))
        for moving, fixed in zip(self.moving_pivots or (), self.limits.fixed_pivots or ()):
            if moving == fixed:
                raise TaskError("moving_pivots and limits.fixed_pivots leave a link of no length. Move one pivot.")
        _check_distinct(self.poses, self.weights)
        if self.chain is not None:
            self._take_chain()
        self.limits.check_mechanism(self.mechanism, self.crank)

    @property
    def target_poses(self) -> Sequence[Sequence[float]]:
        return self.poses

    @property
    def refit_task(self) -> MotionTask:
        return self

    def without_tolerances(self) -> MotionTask | None:
        return replace(self, tolerances=None) if self.tolerances else None

    def _take_chain(self) -> None:
        """Check the 3R chain, and that the other fields suit it. The default mechanism becomes "six-bar"."""
        self._set("chain", checked_chain(self.chain, self.poses))
        if self.mechanism == "four-bar":
            self._set("mechanism", "six-bar")
        if self.mechanism == "watt-2":
            raise TaskError(
                "No watt-2 holds a 3R chain, as none of its links is three pins from the ground. Choose six-bar."
            )
        if self.mechanism not in ("six-bar", *base.SIX_BARS):
            raise TaskError(f"A chain gives six-bars, so mechanism cannot be '{self.mechanism}'. Choose six-bar.")
        for name in ("moving_pivots", "objectives"):
            if getattr(self, name):
                raise TaskError(f"A chain and five poses decide every pin, which leaves {name} no say. Drop one.")

    def __repr__(self) -> str:
        return f"<MotionTask: {len(self.poses)} poses, {self.mechanism}>"


def pole(one: Sequence[float], other: Sequence[float]) -> complex | None:
    """Return the point x + iy about which a body turns from one pose to another, or None for a translation."""
    turn = cmath.rect(1, math.radians(other[2] - one[2]))
    if abs(turn - 1) < SAME:
        return None
    return (complex(*other[:2]) - turn * complex(*one[:2])) / (1 - turn)


def _check_distinct(poses: Sequence[Sequence[float]], weights: Sequence[float] | None) -> None:
    """Refuse poses that repeat, and poses that all turn about one pole, which a single hinge guides."""
    numbered = [(index, pose) for index, pose in enumerate(poses, 1) if not weights or weights[index - 1]]
    first = numbered[0][1]
    spread = max(math.dist(pose[:2], first[:2]) for _, pose in numbered)
    seen: dict[tuple[int, ...], int] = {}
    for index, (x, y, angle) in numbered:
        step = SAME * spread or 1.0
        # Poses are compared on a grid, whose angles are 1e-7° apart and wrap round at a whole turn.
        key = (round((x - first[0]) / step), round((y - first[1]) / step), round(angle * 1e7) % 3_600_000_000)
        if seen.setdefault(key, index) != index:
            rest = f" to solve for {len(poses) - 1} poses" if len(poses) > 2 else ""
            raise TaskError(f"Poses {seen[key]} and {index} are the same. Move one, or remove it{rest}.")
    hinge = pole(first, numbered[1][1])
    if hinge is None or (len(numbered) == 2 and spread):
        return
    arm = hinge - complex(*first[:2])
    places = (complex(x, y) + arm * cmath.rect(1, math.radians(angle - first[2])) for _, (x, y, angle) in numbered)
    if all(abs(place - hinge) <= 100 * SAME * spread for place in places):
        x, y = (round(part, 9) + 0 for part in (hinge.real, hinge.imag))
        raise TaskError(
            f"Poses {validation.listed(index for index, _ in numbered)} turn about one pole, at ({x:.6g}, {y:.6g}). "
            "A single hinge there guides the body; move a pose if you need a linkage."
        )


def _zones(value: Any, count: int) -> tuple[tuple[float, ...] | None, ...] | None:
    """Return a tolerance (mm, degrees) or None for each pose, or None if no pose has one."""
    rows = validation.items(value, "tolerances", "a list with [mm, degrees] or null for each pose", base.MOST_TARGETS)
    if len(rows) != count:
        raise TaskError(f"tolerances has {len(rows)} rows for {count} poses. Give [mm, degrees] or null for each.")
    zones = []
    for index, row in enumerate(rows, 1):
        zone = None if row is None else validation.row(row, ("mm", "degrees"), f"tolerances, row {index}")
        if zone and min(zone) < 0:
            raise TaskError(f"tolerances, row {index} is negative. Give 0 or more.")
        zones.append(zone if zone and max(zone) else None)
    return tuple(zones) if any(zones) else None
