"""The pivots that two, three or four poses leave free: their curves, the map of all pairs, and moving one by hand."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...judge.planar import Judge
from ...linkage.fourbar import FourBar, SliderCrank
from ...numerics.algebraic import Cubic
from ...numerics.polylines import segment_shares
from ...results import Design
from ...tasks import MotionTask
from .burmester import Dyads, Poses, lensed, unlensed
from .dyad_pairs import Pairs, joined
from .loop_equations import LOOPS
from .motion_fit import Guiding
from .path_fit import scaled_task

HORIZON = 40.0  # pivots further off than this many times the poses' size are of no use
MAP_SIZE = 160


@dataclass(frozen=True)
class PivotMap:
    """All four-bars of the dyads along the curves: the input's by row and the output's by column.

    `verdicts` index `pairing.VERDICTS`. `fixed` and `moving` are each dyad's pivots in mm, at the first pose.
    """

    fixed: np.ndarray
    moving: np.ndarray
    verdicts: np.ndarray
    transmission: np.ndarray

    def cell(self, design: Design) -> tuple[int, int] | None:
        """The row and column nearest to a four-bar."""
        bar = FourBar.of(design.linkage)
        if bar is None or not len(self.fixed):
            return None
        row, column = (abs(self.fixed - g) + abs(self.moving - m) for g, m in ((bar.a, bar.b), (bar.d, bar.c)))
        return int(row.argmin()), int(column.argmin())


class Pivots:
    """The dyads of a motion task. Methods that take or give points work in mm, as x + iy."""

    def __init__(self, task: MotionTask) -> None:
        self.task, self.judge = task, Judge(task)
        self.target, self.bounds = scaled_task(task)
        self.problem = Guiding(LOOPS["four-bar"], self.target, self.bounds, task)
        self.poses = Poses(self.target.points, self.problem.turns)
        self._curves: dict[bool, tuple[Cubic | None, list[np.ndarray]]] = {}

    def curves(self, moving: bool = False) -> list[np.ndarray]:
        """For four poses, the pieces of the centre-point curve, or of the circle-point curve at the first pose."""
        return [self._placed(piece, moving) for piece in self._curve(moving)[1]]

    def along_curves(self, count: int) -> Dyads:
        """Up to `count` exact dyads for four poses, in order along the centre-point curve."""
        dyads = self.poses.from_fixed(np.concatenate([np.empty(0, complex), *self._curve(False)[1]]))
        dyads = dyads[(self.poses.misfit(dyads) < 1e-10) & (np.abs(dyads.moving) < HORIZON)]
        # Space them by how far both pivots move, with far ones counting less.
        steps = sum(np.abs(np.diff(part / np.hypot(2, np.abs(part)))) for part in (dyads.fixed, dyads.moving))
        along = np.cumsum(np.append(0, np.minimum(steps, 0.05)))[: len(dyads)]
        return dyads[np.unique(np.searchsorted(along, np.linspace(0, along[-1], count)))] if len(dyads) else dyads

    @cached_property
    def map(self) -> PivotMap:
        """For four poses."""
        dyads = self._map_dyads
        with np.errstate(all="ignore"):
            sieved = Pairs.of(self.problem, self.poses, dyads, dyads).sieve(self.problem)
        verdicts, transmission = (part.reshape(len(dyads), len(dyads)) for part in sieved)
        return PivotMap(self._placed(dyads.fixed, False), self._placed(dyads.moving, True), verdicts, transmission)

    def picked(self, row: int, column: int) -> Design | None:
        """The design at a cell of the map; None where a link would have no length."""
        return self.judged(self._map_dyads[[row]], self._map_dyads[[column]])

    def handles(self, design: Design) -> tuple[str, ...]:
        """The joints of a design that can be dragged: those that leave it exact and keep its prescribed pivots."""
        if len(self.task.poses) > 4 or design.error["weighted_rms"] > 1e-7 * self.target.scale:
            return ()
        sides = ("AB", "DC") if FourBar.of(design.linkage) else ("AB",) if SliderCrank.of(design.linkage) else ()
        taken = [*"AD"[: len(self.bounds.pivots)], *"BC"[: len(self.problem.arms)]]
        if len(self.task.poses) > 2:
            taken = [joint for side in sides if set(side) & set(taken) for joint in side]
        return tuple(joint for side in sides for joint in side if joint not in taken and not set(side) <= set(taken))

    def dragged(self, design: Design, joint: str, point: complex) -> Design | None:
        """The design with a pivot as near to a point as the poses allow; None if nothing works there."""
        at = {name: self._normalised(design.linkage.point(name), name in "BC") for name in design.linkage.joints}
        sides = [Dyads("pin", np.array([at["A"]]), np.array([at["B"]]))]
        if design.linkage.sliders:
            sides.append(self.poses.sliding(np.array([at["C"]])))
        else:
            sides.append(Dyads("pin", np.array([at["D"]]), np.array([at["C"]])))
        side, moving = int(joint in "CD"), joint in "BC"
        place = np.array([self._on_curve(self._normalised(point, moving), moving)])
        before = sides[side]
        if len(self.task.poses) == 2 and side < len(self.bounds.pivots if moving else self.problem.arms):
            # The partner is prescribed, so the dragged pivot keeps to the line that suits it.
            sides[side] = (
                self.poses.from_fixed(before.fixed, place) if moving else self.poses.from_moving(before.moving, place)
            )
        else:
            sides[side] = (
                self.poses.from_moving(place, before.fixed) if moving else self.poses.from_fixed(place, before.moving)
            )
        usable = self.poses.misfit(sides[side])[0] < 1e-9 and abs(sides[side].fixed - sides[side].moving)[0] < 1e4
        return self.judged(*sides) if usable else None

    def judged(self, driver: Dyads, follower: Dyads) -> Design | None:
        """The design of two single dyads."""
        proposal = joined(self.target, self.poses, driver, follower)
        return None if proposal is None else self.judge(*proposal)

    @cached_property
    def _map_dyads(self) -> Dyads:
        return self.along_curves(MAP_SIZE)

    def _curve(self, moving: bool) -> tuple[Cubic | None, list[np.ndarray]]:
        if moving not in self._curves:
            cubic = self.poses.curve(moving) if len(self.task.poses) == 4 else None
            upright = self.poses.upright()
            traced, hints = upright.curve(moving) if cubic else None, upright.poles()
            hints = upright.from_fixed(hints).moving if moving else hints
            pieces = []
            for loop in traced.loops(lensed(hints[np.isfinite(hints)])) if traced else ():
                points = self.poses.into_plane(unlensed(loop))
                beyond = np.abs(points) > HORIZON
                for piece in np.split(points, np.flatnonzero(np.diff(beyond) | (loop[1:, 2] * loop[:-1, 2] < 0)) + 1):
                    pieces += [piece] * bool(len(piece) > 1 and abs(piece[0]) <= HORIZON)
            self._curves[moving] = cubic, pieces
        return self._curves[moving]

    def _on_curve(self, point: complex, moving: bool) -> complex:
        cubic, pieces = self._curve(moving)
        if cubic is None or not pieces:
            return point
        starts, ends = (np.concatenate([piece[part] for piece in pieces]) for part in (np.s_[:-1], np.s_[1:]))
        feet = starts + segment_shares(np.array(point), starts, ends) * (ends - starts)
        return complex(unlensed(cubic.nearest(lensed(feet[[np.abs(feet - point).argmin()]])[0])[0]))

    def _placed(self, points: np.ndarray, moving: bool) -> np.ndarray:
        return np.asarray(self.target.centre + self.target.scale * (points + moving * self.poses.origins[0]))

    def _normalised(self, point: complex, moving: bool) -> complex:
        return complex((point - self.target.centre) / self.target.scale - moving * self.poses.origins[0])
