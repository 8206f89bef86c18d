"""The compliant mechanisms that are sized from a displacement alone: a stage, a lever, a gripper and a bistable switch.

Each is a `FlexureMechanism`. It gives its pseudo-rigid-body `springs` at any scale, with which `synthesis.compliant`
chooses the sizes, and then draws the `shape` for those sizes. The fractions in the drawings are proportions that keep
the parts apart and the thick bars stiff. The judge measures the result, so no figure depends on them being exact.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from ..arrays import RealArray
from ..linkage.model import GROUND
from .deflection import Deflection
from .pseudo_rigid_body import CANTILEVER, GAMMA, GUIDED, PIVOT, STUBBIEST, TIP_SLOPE, Flexure, cantilever_tip, leaf
from .shape import CompliantShape, Strip

if TYPE_CHECKING:
    from ..tasks.compliant import CompliantTask

SAMPLES = 41  # inputs at which the model's energy is found; the force is its slope between them
SHORT = 0.18  # a small-length pivot's share of its leg: a shorter one is more like a pin, and is strained more


class FlexureSizes(NamedTuple):
    """The free dimensions of a mechanism: the thinnest flexure's `thickness` in mm, and the `scale` of their lengths.

    `trim` is a factor near 1 on one more dimension, with which a gripper's jaws are made to close, or a switch's second
    stable position to lie at the displacement.
    """

    thickness: float
    scale: float
    trim: float = 1.0

    @property
    def bar(self) -> float:
        """The width of a rigid link, in mm."""
        return max(4.4 * self.thickness, 0.07 * self.scale)

    @property
    def foot(self) -> float:
        """The width of a bar with a screw hole in it, in mm."""
        return max(6 * self.thickness, 0.14 * self.scale)


class FlexureMechanism:
    """The base of the compliant mechanisms: one of them, for one task, with one of its kinds of `flexures`.

    Unless a subclass says otherwise, the scale is the length of a leg or an arm, in mm.
    """

    flexures: ClassVar[tuple[str, ...]]
    distinct = True  # whether this kind of flexure gives a mechanism of its own for the task

    def __init__(self, task: CompliantTask, flexure: str) -> None:
        self.task, self.flexure = task, flexure

    def others(self) -> Iterator[FlexureMechanism]:
        """Yield the same mechanism laid out in other ways, to try if its parts would touch."""
        return iter(())

    def scales(self) -> tuple[float, float]:
        """Return the least and the greatest scale that are worth trying."""
        return self.task.stroke, max(self.task.max_size, self.task.stroke)

    def inputs(self, trim: float) -> RealArray:
        """Return `SAMPLES` inputs evenly over the travel, in mm or radians."""
        return np.linspace(0, self.task.stroke, SAMPLES)

    def springs(self, scale: float, trim: float) -> list[Flexure]:
        """Return the pseudo-rigid-body model of each flexure. Its angles are NaN at inputs that are out of reach."""
        raise NotImplementedError

    def shape(self, sizes: FlexureSizes) -> CompliantShape:
        """Return the shape to cut, for these sizes."""
        raise NotImplementedError

    def trim_factor(self, sizes: FlexureSizes, deflection: Deflection) -> float:
        """Return the factor by which the trim has to change, given what the beam model measured."""
        return 1.0

    def path_errors(self, deflection: Deflection) -> RealArray:
        """Return the distance from the ideal path at each input, in mm. By default, from the handle's straight line."""
        moved = deflection.path(deflection.shape.handle) - deflection.shape.handle
        return np.abs(moved.imag if deflection.shape.drive == "x" else moved.real)

    def figures(self, deflection: Deflection) -> dict[str, float]:
        """Return the figures that only this mechanism has."""
        return {}

    def _leg_springs(self, length: float, first: RealArray, second: RealArray, count: int) -> list[Flexure]:
        """Return the model of `count` legs, whose link turns by `first` and `second` against their two ends."""
        if self.flexure == PIVOT:
            return [Flexure(PIVOT, SHORT * length, turn, count) for turn in (first, second)]
        return [leaf(length, first, second, count)]

    def _add_leg(self, shape: CompliantShape, name: str, start: complex, end: complex, sizes: FlexureSizes) -> None:
        """Add a leg from `start` to `end`: a leaf, or a bar between two small-length pivots."""
        if self.flexure == PIVOT:
            short = SHORT * (end - start)
            shape.flexures += [Strip(PIVOT, root, root + short, sizes.thickness) for root in (start, end - short)]
            shape.add_bars(name, sizes.bar, start + short, end - short)
        else:
            shape.flexures.append(Strip(GUIDED, start, end, sizes.thickness))

    def _arm(self, length: float) -> tuple[float, float]:
        """Return the lengths of the flexure and of the pseudo-rigid link, for an arm that bends at its foot."""
        return (SHORT * length, (1 - SHORT / 2) * length) if self.flexure == PIVOT else (length, GAMMA * length)

    def _add_arm(self, shape: CompliantShape, name: str, root: complex, sizes: FlexureSizes) -> complex:
        """Add an upright cantilever, or a bar on a pivot, with its foot. Return the centre of that foot."""
        top = root + 1j * self._arm(sizes.scale)[0]
        shape.flexures.append(Strip(self.flexure, root, top, sizes.thickness))
        if self.flexure == PIVOT:
            shape.add_bars(name, sizes.bar, top, root + 1j * sizes.scale)
        return shape.add_foot(root, 1j, sizes.foot)


class ParallelStage(FlexureMechanism):
    """A parallel-guiding mechanism: a platform on two parallel legs, which translates without turning."""

    flexures = (GUIDED, PIVOT)

    def springs(self, scale: float, trim: float) -> list[Flexure]:
        turn = np.arcsin(self.inputs(trim) / (scale * (1 - SHORT if self.flexure == PIVOT else GAMMA)))
        return self._leg_springs(scale, turn, turn, 2)

    def shape(self, sizes: FlexureSizes) -> CompliantShape:
        length, foot = sizes.scale, sizes.foot
        middle, half = 1j * (length + foot / 2), max(0.35 * length, 1.5 * foot)
        shape = CompliantShape(handle=middle, tip=middle, travel=(0.0, self.task.stroke))
        for name, x in (("left leg", -half), ("right leg", half)):
            self._add_leg(shape, name, x, x + 1j * length, sizes)
            shape.add_bars("platform", foot, x + 1j * length, x + middle, middle)
            shape.add_bars(GROUND, foot, shape.add_foot(x, 1j, foot), -0.5j * foot)
        shape.add_hole(middle, foot)
        return shape


class Lever(FlexureMechanism):
    """A sprung arm that is pushed sideways at its eye."""

    flexures = (CANTILEVER, PIVOT)

    def springs(self, scale: float, trim: float) -> list[Flexure]:
        length, radius = self._arm(scale)
        return [Flexure(self.flexure, length, np.arcsin(self.inputs(trim) / radius))]

    def shape(self, sizes: FlexureSizes) -> CompliantShape:
        top, foot = 1j * sizes.scale, sizes.foot
        eye = top + 0.5j * foot
        shape = CompliantShape(handle=eye, tip=eye, travel=(0.0, self.task.stroke))
        middle = self._add_arm(shape, "arm", 0j, sizes)
        shape.add_bars("arm", foot, top, eye, top + 1j * foot)
        shape.add_bars(GROUND, foot, middle, middle - 1.5 * foot, middle - 2 * foot)
        shape.add_hole(middle - 1.5 * foot, foot)
        shape.add_hole(eye, foot)
        return shape


class Gripper(FlexureMechanism):
    """Two jaws on sprung arms, drawn together by sloping struts as a shuttle is pulled towards the base.

    The trim sets the jaws' opening, so that they come to within the thinnest wall of each other at the end of the
    travel.
    """

    flexures = (CANTILEVER, PIVOT)
    _STRUT, _JAW, _SLOPE = 0.8, 1.0, math.radians(35)  # the first two are shares of the arm

    def springs(self, scale: float, trim: float) -> list[Flexure]:
        arm, jaw, strut, _ = self._moved(scale)
        struts = self._leg_springs(self._STRUT * scale, strut, strut - jaw, 2)
        return [Flexure(self.flexure, self._arm(scale)[0], arm, 2), *struts]

    def shape(self, sizes: FlexureSizes) -> CompliantShape:
        """Return the shape to cut. The right half is drawn, and `mirrored` mirrors it for the left."""
        length, bar, foot = sizes.scale, sizes.bar, sizes.foot
        half = (self._STRUT * length + foot / 2 + 2 * bar) * math.cos(self._SLOPE)
        knee, up = complex(half, length + 1.3 * bar), cmath.exp(1j * self._SLOPE)
        shuttle = 1j * (knee.imag - half * math.tan(self._SLOPE))
        tip = complex(self._closing(sizes) + (self.task.wall + bar) / 2, knee.imag + self._JAW * length)
        shape = CompliantShape(handle=shuttle, tip=tip, drive="y", sense=-1, travel=(0.0, self.task.stroke))
        for side, mirrored in (("right", complex), ("left", lambda point: -point.conjugate())):
            jaw = f"{side} jaw"
            inner, outer = mirrored(shuttle + up * (foot / 2 + 0.6 * bar)), mirrored(knee - 1.4 * up * bar)
            shape.add_bars(GROUND, foot, self._add_arm(shape, jaw, mirrored(half + 0j), sizes), -0.5j * foot)
            shape.add_bars(jaw, bar, *map(mirrored, (half + 1j * length, knee, tip - 0.3j * length, tip)))
            shape.add_bars(jaw, bar, mirrored(knee), outer)
            shape.add_bars("shuttle", bar, shuttle, inner)
            self._add_leg(shape, f"{side} strut", inner, outer, sizes)
        shape.add_bars("shuttle", foot, shuttle - 0.5j * foot, shuttle, shuttle + 0.5j * foot)
        shape.add_hole(shuttle, foot)
        return shape

    def trim_factor(self, sizes: FlexureSizes, deflection: Deflection) -> float:
        return self.figures(deflection)["jaw_travel"] / self._closing(sizes)

    def figures(self, deflection: Deflection) -> dict[str, float]:
        tip = deflection.shape.tip
        width = next(bar.width for bar in deflection.shape.bars if bar.end == tip)
        return {"opening": 2 * tip.real - width, "jaw_travel": float((tip - deflection.path(tip)[-1]).real)}

    def _closing(self, sizes: FlexureSizes) -> float:
        """Return how far one jaw's tip is expected to travel, in mm."""
        return sizes.trim * self._moved(sizes.scale)[3]

    def _moved(self, scale: float) -> tuple[RealArray, RealArray, RealArray, float]:
        """Return the rotations of the right arm's link, jaw and strut at each input, and its tip's whole travel."""
        turns, half = np.linspace(0, 0.6, 60), self._STRUT * scale * math.cos(self._SLOPE)
        knees = half + 1j * self._arm(scale)[1] * np.exp(1j * turns)
        slopes = np.arccos(knees.real * math.cos(self._SLOPE) / half)
        heights = knees.imag - knees.real * np.tan(slopes)
        arm = np.interp(self.inputs(1), heights[0] - heights, turns, right=np.nan)
        jaw = arm * (1 if self.flexure == PIVOT else TIP_SLOPE)
        closing = scale * (cantilever_tip(arm[-1]).imag + self._JAW * math.sin(jaw[-1]))
        return arm, jaw, np.interp(arm, turns, slopes) - self._SLOPE, float(closing)


class Switch(FlexureMechanism):
    """A bistable shuttle on four sloping legs, which push two sprung walls apart as they pass through the horizontal.

    With the legs' rise h, each wall's stiffness k and each pivot's K, it has a second stable position if k h² / 8K is
    above 4. The trim sets the rise, so that this position is at the displacement.
    """

    flexures = (PIVOT,)
    _SNAP, _SPRING = 10.5, 0.35  # k h² / 8K, well above 4; and the length of a wall's springs as a share of a leg

    def inputs(self, trim: float) -> RealArray:
        return np.linspace(0, 2.08 * self._rise(trim), SAMPLES)

    def springs(self, scale: float, trim: float) -> list[Flexure]:
        """Return the eight pivots of the legs, and the four fixed-guided springs of the walls."""
        rise, link, spring = self._rise(trim), (1 - SHORT) * scale, self._SPRING * scale
        # A steeper shuttle would strike the frame.
        slopes = np.arcsin((rise - self.inputs(trim)) / link) + (0 if rise < 0.25 * link else np.nan)
        spread = np.arcsin(link * (np.cos(slopes) - math.cos(slopes[0])) / (GAMMA * spring))
        walls = Flexure(GUIDED, spring, spread, 4, thickness=self._thickness_ratio(scale, trim))
        return [Flexure(PIVOT, SHORT * scale, slopes[0] - slopes, 8), walls]

    def shape(self, sizes: FlexureSizes) -> CompliantShape:
        """Return the shape to cut: four like quarters, each with a leg, half a wall, that wall's spring and a foot."""
        length, bar, foot = sizes.scale, sizes.bar, sizes.foot
        spring_thickness = self._spring_thickness(sizes)
        wall, half = max(3.6 * spring_thickness, foot), max(0.2 * length, 1.2 * bar)
        down = cmath.exp(-1j * math.asin(self._rise(sizes.trim) / ((1 - SHORT) * length)))
        inner, outer = (foot + bar) / 2, (wall + bar) / 2
        span, spring = (inner + length + outer) * down, self._SPRING * length
        middle, travel = -1j * span.imag, float(self.inputs(sizes.trim)[-1])
        shape = CompliantShape(handle=middle, tip=middle, drive="y", sense=-1, travel=(0.0, travel))
        for way in (1j, -1j):
            shape.add_bars("shuttle", foot, middle, middle + way * half, middle + way * (half + 0.7 * bar))
            for name, x, along in (("right", span.real, down), ("left", -span.real, -down.conjugate())):
                start, end, root = middle + way * half, x + way * half, x + way * (half + bar)
                shape.add_bars("shuttle", bar, start, start + inner * along)
                shape.add_bars(f"{name} wall", bar, end, end - outer * along)
                shape.add_bars(f"{name} wall", wall, complex(x), end, root)
                leg = f"{'upper' if way.imag > 0 else 'lower'} {name} leg"
                self._add_leg(shape, leg, start + inner * along, end - outer * along, sizes)
                shape.flexures.append(Strip(GUIDED, root, root + way * spring, spring_thickness))
                corner = shape.add_foot(root + way * spring, -way, wall)
                shape.add_bars(GROUND, foot, corner, 1j * corner.imag)
        shape.add_hole(middle, foot)
        return shape

    def trim_factor(self, sizes: FlexureSizes, deflection: Deflection) -> float:
        return float(self.task.stroke / deflection.stable[-1]) if deflection.stable[-1] else 1.0

    def _rise(self, trim: float) -> float:
        """Return h. The second stable position lies a little short of the mirror image, at about 1.98 h."""
        return float(trim * self.task.stroke / 1.98)

    def _spring_thickness(self, sizes: FlexureSizes) -> float:
        """Return the thickness of the walls' springs. It exceeds the model's, as the legs shorten under load too."""
        spring = self._SPRING * sizes.scale
        wanted = (spring / (sizes.thickness * self._thickness_ratio(sizes.scale, sizes.trim))) ** 3
        legs = sizes.scale * (2 * SHORT / sizes.thickness + (1 - 2 * SHORT) / sizes.bar)
        return float(spring / max(wanted - legs, STUBBIEST**3) ** (1 / 3))

    def _thickness_ratio(self, scale: float, trim: float) -> float:
        """Return the thickness of the walls' springs over that of the pivots, for the wanted k h² / 8K.

        A wall's two springs give k = 2 E b (t / L)³, and a pivot has K = E b t³ / 12 L.
        """
        return float(self._SPRING * scale * (self._SNAP / (3 * SHORT * scale * self._rise(trim) ** 2)) ** (1 / 3))
