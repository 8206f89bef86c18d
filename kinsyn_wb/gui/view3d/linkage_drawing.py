"""A planar linkage as flat coloured shapes, and the poses that move them through its working range.

The 3D preview and the thumbnails both draw from this, so it holds only numbers and no scene graph. Points are complex
numbers, in mm.
"""

from __future__ import annotations

import cmath
import math
from functools import cached_property
from typing import Any, NamedTuple, Sequence

import numpy as np

from ...core.arrays import ComplexArray
from ...core.linkage.assur_plan import plan
from ...core.linkage.circuits import circuits
from ...core.linkage.model import GROUND, Linkage
from ...core.linkage.motion import Motion
from ...core.results import Design
from ...objects.common import style

STEPS = 241  # positions over the working range: one for each 1.5° of a whole turn
HOLE = (0.97, 0.97, 0.97)  # the colour of a pin's hole
OTHER_CIRCUIT = (0.0, 0.72, 0.95)  # the colour of a coupler curve that needs the linkage reassembled
# The symbol of a ground pivot is a triangle on a base. Their corners are in half widths of a bar.
_STAND = np.array([0.8j, -1.7 - 2.8j, 1.7 - 2.8j])
_BASE = np.array([-2.4 - 3.5j, 2.4 - 3.5j, 2.4 - 2.8j, -2.4 - 2.8j])
# The extreme points in these 16 directions frame a view as well as thousands of points would.
_COMPASS = np.exp(2j * np.pi * np.arange(16) / 16)


class LinkOutline(NamedTuple):
    """A convex outline that moves with `link`. Its points are where it stands at the linkage's first position."""

    link: str
    outline: ComplexArray
    colour: Sequence[float]


class TargetMark(NamedTuple):
    """One piece of a task's target, as a preview draws it, with an optional `label` at its first point.

    `kind` is "line" or "thin" for a line through the points, "dots" for a dot on each, or "room" for points that are
    not drawn but only kept in view. Points are complex on a plane, and (x, y, z) in space.
    """

    points: Sequence[Any]
    kind: str = "line"
    label: str = ""


class LinkageDrawing:
    """A design's shapes, and its motion at `steps` input `angles` (degrees) over its working range.

    - `joints` gives each joint's positions, shaped (steps,).
    - `poses` gives each link's (shift, rotation), each shaped (steps,). A point p of the link at the first position
      moves to shift + rotation * p.
    - `trace` is the tracer's path over the working range, and `curve` its path over all of the input's travel.
    - `loops` says that the range is a whole turn, after which the motion carries on instead of going back.
    - `plates` are the shapes, from bottom to top, and `radius` is half the width of a bar.
    """

    def __init__(self, design: Design, steps: int = STEPS) -> None:
        linkage = self.linkage = design.linkage
        motion = Motion(linkage)
        first, last = np.clip(design.working_range, motion.lower, motion.upper)
        self._has_defect = bool({"circuit", "branch"} & set(design.defects))
        if self._has_defect:
            # The input angles of its targets mean little. Only its whole travel shows that it never reaches them.
            first, last = (0.0, 360.0) if motion.turns_fully else (motion.lower, motion.upper)
        self.loops = bool(motion.turns_fully and abs(last - first) >= 360)
        if self.loops:
            last = first + math.copysign(motion.period, last - first)
        self.angles = np.linspace(first, last, steps)
        moving, start = motion.at(self.angles), motion.at(0.0)
        self.joints = {name: moving.joint(name) for name in linkage.joints}
        self.poses = {}
        for link in linkage.links:
            (origin, turn), (first_origin, first_turn) = moving.frame(link), start.frame(link)
            self.poses[link] = origin - turn / first_turn * first_origin, turn / first_turn
        nothing = np.zeros(0, complex)
        self.trace = self.joints[linkage.tracer] if linkage.tracer else nothing
        self.curve = motion.at(motion.sweep(2 * steps)).joint(linkage.tracer) if linkage.tracer else nothing
        self.radius = _radius(linkage)
        self.plates = self._plates()

    @cached_property
    def unreached(self) -> tuple[list[ComplexArray], list[ComplexArray]]:
        """The curves that explain a circuit or branch defect: those beyond the dead positions, and on other circuits.

        Both lists are empty for a design without such a defect.
        """
        # Following every circuit of an Assur group larger than a dyad would hold up the window for seconds.
        shown = self._has_defect and self.linkage.tracer and not plan(self.linkage).has_group
        return coupler_curves(self.linkage, len(self.angles))[1:] if shown else ([], [])

    def extent(self) -> ComplexArray:
        """Return points that bound all that the mechanism sweeps."""
        fixed = [plate.outline for plate in self.plates if plate.link == GROUND]
        points = np.concatenate([*self.joints.values(), *fixed])
        return points[np.isfinite(points)]

    def _plates(self) -> list[LinkOutline]:
        """Return the shapes from bottom to top: sliders' tracks, ground pivots, sliders' blocks, links, pin holes."""
        linkage, radius = self.linkage, self.radius
        plates = []
        for slider in linkage.sliders:
            along = cmath.rect(1, math.radians(slider.direction))
            origin, turn = self.poses[slider.guide]
            start = linkage.point(slider.joint)
            offsets = (((self.joints[slider.joint] - origin) / turn - start) / along).real
            ends = start + along * np.array([np.nanmin(offsets) - 3 * radius, np.nanmax(offsets) + 3 * radius])
            colour = style.link_colour(linkage, slider.guide)
            plates.append(LinkOutline(slider.guide, rounded_outline(ends, radius / 2), colour))
            if slider.guide != GROUND:
                # An arm ties the track to the rest of its link, as in a Scotch yoke.
                root = linkage.point(linkage.links[slider.guide][0])
                nearest = start + along * np.clip(((root - start) / along).real, np.nanmin(offsets), np.nanmax(offsets))
                plates.append(LinkOutline(slider.guide, rounded_outline([root, nearest], radius / 2), colour))
        for joint in linkage.links[GROUND]:
            # A link that hangs down from its pivot would hide a stand beneath it.
            held = [other for link in linkage.holders(joint) if link != GROUND for other in linkage.links[link]]
            drop = linkage.point(joint).imag - np.nanmean([self.joints[other].imag for other in held or [joint]])
            scale = -radius if drop > 2 * radius else radius
            pivot, colour = linkage.point(joint), style.link_colour(linkage, GROUND)
            plates += [LinkOutline(GROUND, pivot + scale * outline, colour) for outline in (_STAND, _BASE)]
        for slider in linkage.sliders:
            corners = np.array([-2.2 - 1.7j, 2.2 - 1.7j, 2.2 + 1.7j, -2.2 + 1.7j])
            block = linkage.point(slider.joint) + corners * cmath.rect(radius, math.radians(slider.direction))
            plates.append(LinkOutline(slider.link, block, style.link_colour(linkage, slider.link)))
        # Wide plates go underneath, so that they hide no bar.
        for link in sorted(linkage.links, key=lambda link: -len(linkage.links[link])):
            if link != GROUND and len(linkage.links[link]) > 1:
                outline = rounded_outline([linkage.point(joint) for joint in linkage.links[link]], radius)
                plates.append(LinkOutline(link, outline, style.link_colour(linkage, link)))
        for pin in linkage.pins:
            hole = rounded_outline([linkage.point(pin)], 0.45 * radius)
            plates.append(LinkOutline(linkage.holders(pin)[0], hole, HOLE))
        return plates


def coupler_curves(linkage: Linkage, steps: int) -> tuple[ComplexArray, list[ComplexArray], list[ComplexArray]]:
    """Return the tracer's whole coupler curve, with `steps` points on each branch.

    The three parts are the branch that the input drives, a list of the other branches of its circuit, and a list of the
    branches of the other circuits.
    """
    own, *others = ([branch.curve(str(linkage.tracer), steps) for branch in circuit] for circuit in circuits(linkage))
    return own[0], own[1:], [curve for circuit in others for curve in circuit]


def hatching(ring: ComplexArray, lines: int = 16) -> list[ComplexArray]:
    """Return segments at 45°, each a pair of points, that hatch a closed polyline of any shape."""
    slant = cmath.rect(1, math.pi / 4)
    starts, ends = ring[:-1] / slant, ring[1:] / slant
    segments = []
    for level in np.linspace(starts.imag.min(), starts.imag.max(), lines + 2)[1:-1]:
        cut = (starts.imag < level) != (ends.imag < level)
        start, edge = starts[cut], (ends - starts)[cut]
        crossings = np.sort(start.real + (level - start.imag) * edge.real / edge.imag)
        segments += list((crossings.reshape(-1, 2) + 1j * level) * slant)
    return segments


def darker(colour: Sequence[float]) -> tuple[float, ...]:
    """Return the colour for the rim of a shape of this colour."""
    return tuple(0.25 if colour == HOLE else 0.55 * part for part in colour[:3])


def _radius(linkage: Linkage) -> float:
    """Return half a bar's width, in mm: slim beside the longest bar, and not so wide that the shortest is a blob."""
    bars = [
        max(abs(linkage.point(a) - linkage.point(b)) for a in joints for b in joints)
        for link, joints in linkage.links.items()
        if len(joints) > 1 and link != GROUND
    ]
    longest = max(bars, default=1.0)
    return max(min(0.025 * longest, 0.22 * min(bars, default=longest)), 0.012 * longest)


def rounded_outline(centres: ComplexArray | Sequence[complex], radius: float) -> ComplexArray:
    """Return the convex hull of discs of this `radius` about the complex `centres`, as a polygon."""
    centres = np.asarray(centres)
    sides = (centres[:, None] - centres).ravel()
    # Each straight side is met from just before and just after its normal, which gives both of its ends.
    normals = np.angle(1j * sides[sides != 0])
    angles = np.concatenate([np.linspace(-math.pi, math.pi, 32, endpoint=False), normals - 1e-6, normals + 1e-6])
    outward = np.exp(1j * np.sort(angles))
    return extreme_points(centres, outward) + radius * outward


def extreme_points(points: ComplexArray, directions: ComplexArray = _COMPASS) -> ComplexArray:
    """Return the one of `points` that lies farthest along each of the unit vectors `directions`."""
    return points[(points / directions[:, None]).real.argmax(axis=1)]
