"""Choosing the pivots of a four-bar by hand, where two, three or four poses leave a choice.

With two or three poses a pivot may lie anywhere, and with three its partner follows from it. With four, the fixed
pivots lie on Burmester's centre-point curve and the moving ones on the circle-point curve. This module traces those
curves, makes the map of all pairs of dyads along them, and rebuilds a design when the user drags one of its pivots.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import ComplexArray, IntArray, RealArray
from ...judge.planar import Judge
from ...linkage.fourbar import FourBar, SliderCrank
from ...numerics.algebraic import Cubic
from ...numerics.polylines import segment_shares
from ...results import Design
from ...tasks import MotionTask
from .burmester import BodyPositions, Dyads, from_curve_frame, to_curve_frame
from .dyad_pairs import DyadPairs, join_dyads
from .loop_equations import LOOPS
from .motion_fit import MotionFit
from .path_fit import scaled_task

HORIZON = 40.0  # pivots further off than this many times the poses' size are of no use
MAP_SIZE = 160  # dyads along each side of the map; the time to draw it grows with the square of this


@dataclass(frozen=True)
class PivotMap:
    """All four-bars that two dyads along the curves form, with the input's dyad by row and the output's by column.

    `verdicts` holds indices into `dyad_pairs.VERDICTS`, and `transmission` the least transmission angles in degrees.
    `fixed` and `moving` are each dyad's pivots in mm, at the first pose.
    """

    fixed: ComplexArray
    moving: ComplexArray
    verdicts: IntArray
    transmission: RealArray

    def cell(self, design: Design) -> tuple[int, int] | None:
        """Return the row and the column that are nearest to a design, or None if it is no four-bar."""
        bar = FourBar.of(design.linkage)
        if bar is None or not len(self.fixed):
            return None
        row, column = (abs(self.fixed - g) + abs(self.moving - m) for g, m in ((bar.a, bar.b), (bar.d, bar.c)))
        return int(row.argmin()), int(column.argmin())


class DyadFinder:
    """The dyads of one motion task, and the designs that they form.

    Single points and curves are in mm, as x + iy. `Dyads` are in the frame of the normalised `target`.
    """

    def __init__(self, task: MotionTask) -> None:
        self.task, self.judge = task, Judge(task)
        self.target, self.bounds = scaled_task(task)
        self.problem = MotionFit(LOOPS["four-bar"], self.target, self.bounds, task)
        self.poses = BodyPositions(self.target.points, self.problem.turns)
        self._curves: dict[bool, tuple[Cubic | None, list[ComplexArray]]] = {}

    def curves(self, moving: bool = False) -> list[ComplexArray]:
        """Return the pieces of the centre-point curve, or of the circle-point curve at the first pose, as polylines.

        Only four poses have such curves.
        """
        return [self._to_mm(piece, moving) for piece in self._curve(moving)[1]]

    def along_curves(self, count: int) -> Dyads:
        """Return up to `count` exact dyads for four poses, in order along the centre-point curve."""
        dyads = self.poses.from_fixed(np.concatenate([np.empty(0, complex), *self._curve(False)[1]]))
        dyads = dyads[(self.poses.misfit(dyads) < 1e-10) & (np.abs(dyads.moving) < HORIZON)]
        # Space them by how far both pivots move, with far ones counting less.
        steps = sum(np.abs(np.diff(part / np.hypot(2, np.abs(part)))) for part in (dyads.fixed, dyads.moving))
        along = np.cumsum(np.append(0, np.minimum(steps, 0.05)))[: len(dyads)]
        return dyads[np.unique(np.searchsorted(along, np.linspace(0, along[-1], count)))] if len(dyads) else dyads

    @cached_property
    def map(self) -> PivotMap:
        """The map of all pairs of dyads. Only four poses have one."""
        dyads = self._map_dyads
        with np.errstate(all="ignore"):
            sieved = DyadPairs.of(self.problem, self.poses, dyads, dyads).sieve(self.problem)
        verdicts, transmission = (part.reshape(len(dyads), len(dyads)) for part in sieved)
        return PivotMap(self._to_mm(dyads.fixed, False), self._to_mm(dyads.moving, True), verdicts, transmission)

    def picked(self, row: int, column: int) -> Design | None:
        """Return the design at a cell of the map, or None if a link would have no length."""
        return self.judged(self._map_dyads[[row]], self._map_dyads[[column]])

    def handles(self, design: Design) -> tuple[str, ...]:
        """Return the joints that can be dragged while the design stays exact and keeps its prescribed pivots."""
        if len(self.task.poses) > 4 or design.error["weighted_rms"] > 1e-7 * self.target.scale:
            return ()
        dyads = ("AB", "DC") if FourBar.of(design.linkage) else ("AB",) if SliderCrank.of(design.linkage) else ()
        taken = [*"AD"[: len(self.bounds.pivots)], *"BC"[: len(self.problem.arms)]]
        if len(self.task.poses) > 2:
            taken = [joint for dyad in dyads if set(dyad) & set(taken) for joint in dyad]
        return tuple(joint for dyad in dyads for joint in dyad if joint not in taken and not set(dyad) <= set(taken))

    def dragged(self, design: Design, joint: str, point: complex) -> Design | None:
        """Return the design with `joint` as near to `point` as the poses allow, or None if no dyad works there."""
        at = {name: self._from_mm(design.linkage.point(name), name in "BC") for name in design.linkage.joints}
        dyads = [Dyads("pin", np.array([at["A"]]), np.array([at["B"]]))]
        if design.linkage.sliders:
            dyads.append(self.poses.sliding(np.array([at["C"]])))
        else:
            dyads.append(Dyads("pin", np.array([at["D"]]), np.array([at["C"]])))
        link, moving = int(joint in "CD"), joint in "BC"
        place = np.array([self._on_curve(self._from_mm(point, moving), moving)])
        near = dyads[link].fixed if moving else dyads[link].moving
        if len(self.task.poses) == 2 and link < len(self.bounds.pivots if moving else self.problem.arms):
            # The partner is prescribed, so the dragged pivot keeps to the line that suits it.
            moving, place, near = not moving, near, place
        dyads[link] = self.poses.from_moving(place, near) if moving else self.poses.from_fixed(place, near)
        usable = self.poses.misfit(dyads[link])[0] < 1e-9 and abs(dyads[link].fixed - dyads[link].moving)[0] < 1e4
        return self.judged(*dyads) if usable else None

    def judged(self, driver: Dyads, follower: Dyads) -> Design | None:
        """Join two single dyads and judge the linkage. Return None if a link would have no length."""
        proposal = join_dyads(self.target, self.poses, driver, follower)
        return None if proposal is None else self.judge(*proposal)

    @cached_property
    def _map_dyads(self) -> Dyads:
        return self.along_curves(MAP_SIZE)

    def _curve(self, moving: bool) -> tuple[Cubic | None, list[ComplexArray]]:
        """Return a curve's cubic, and its pieces within the HORIZON in the normalised frame. It is traced only once."""
        if moving not in self._curves:
            cubic = self.poses.curve(moving) if len(self.task.poses) == 4 else None
            upright = self.poses.upright()
            traced, hints = upright.curve(moving) if cubic else None, upright.poles()
            hints = upright.from_fixed(hints).moving if moving else hints
            pieces = []
            for loop in traced.loops(to_curve_frame(hints[np.isfinite(hints)])) if traced else ():
                points = self.poses.into_plane(from_curve_frame(loop))
                beyond = np.abs(points) > HORIZON
                # A piece ends where the curve crosses the horizon, or passes through infinity.
                cuts = np.flatnonzero(np.diff(beyond) | (loop[1:, 2] * loop[:-1, 2] < 0)) + 1
                pieces += [piece for piece in np.split(points, cuts) if len(piece) > 1 and abs(piece[0]) <= HORIZON]
            self._curves[moving] = cubic, pieces
        return self._curves[moving]

    def _on_curve(self, point: complex, moving: bool) -> complex:
        """Return the nearest point of the curve, or the point itself if there is no curve."""
        cubic, pieces = self._curve(moving)
        if cubic is None or not pieces:
            return point
        starts, ends = (np.concatenate([piece[part] for piece in pieces]) for part in (np.s_[:-1], np.s_[1:]))
        feet = starts + segment_shares(np.array(point), starts, ends) * (ends - starts)
        return complex(from_curve_frame(cubic.nearest(to_curve_frame(feet[[np.abs(feet - point).argmin()]])[0])[0]))

    def _to_mm(self, points: ComplexArray, moving: bool) -> ComplexArray:
        return self.target.centre + self.target.scale * (points + self.poses.origins[0] if moving else points)

    def _from_mm(self, point: complex, moving: bool) -> complex:
        return complex((point - self.target.centre) / self.target.scale - (self.poses.origins[0] if moving else 0))
