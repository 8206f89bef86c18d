"""A linkage as flat shapes and the poses that move them. The 3D preview and the thumbnails both draw from this."""

from __future__ import annotations

import cmath
import math
from functools import cached_property
from typing import Any, NamedTuple, Sequence

import numpy as np

from ...core.linkage.assur_plan import plan
from ...core.linkage.circuits import circuits
from ...core.linkage.model import GROUND, Linkage
from ...core.linkage.motion import Motion
from ...core.results import Design
from ...objects.common import style

STEPS = 241
HOLE = (0.97, 0.97, 0.97)
OTHER_CIRCUIT = (0.0, 0.72, 0.95)
# A ground pivot, in half widths of a bar.
_STAND = np.array([0.8j, -1.7 - 2.8j, 1.7 - 2.8j])
_BASE = np.array([-2.4 - 3.5j, 2.4 - 3.5j, 2.4 - 2.8j, -2.4 - 2.8j])


class Plate(NamedTuple):
    """A convex outline that moves with `link`, drawn where it stands at the first position."""

    link: str
    outline: Any
    colour: Sequence[float]


class Mark(NamedTuple):
    """A part of the target: a `line` or a `thin` one through the points, or `dots` on them, with any `label`.

    The points of a `room` are only kept in view. Points are complex on a plane, and (x, y, z) in space.
    """

    points: Sequence[Any]
    kind: str = "line"
    label: str = ""


class Drawing:
    """A design over its working range, at STEPS input `angles`. Points are complex, in mm.

    `trace` is the tracer's path over that range, and `curve` over all of the input's travel. `loops` says that the
    range is a whole turn, after which the motion carries on instead of going back.
    """

    def __init__(self, design: Design, steps: int = STEPS) -> None:
        linkage = self.linkage = design.linkage
        motion = Motion(linkage)
        first, last = np.clip(design.working_range, motion.lower, motion.upper)
        self._cut_off = bool({"circuit", "branch"} & set(design.defects))
        if self._cut_off:
            # Its targets' angles mean little, and only all of its travel shows that it never gets there.
            first, last = (0.0, 360.0) if motion.turns_fully else (motion.lower, motion.upper)
        self.loops = bool(motion.turns_fully and abs(last - first) >= 360)
        if self.loops:
            last = first + math.copysign(motion.period, last - first)
        self.angles = np.linspace(first, last, steps)
        moving, start = motion.at(self.angles), motion.at(0.0)
        self.joints = {name: moving.joint(name) for name in linkage.joints}
        self.poses = {}
        for link in linkage.links:
            (origin, turn), (origin_then, turn_then) = moving.frame(link), start.frame(link)
            self.poses[link] = origin - turn / turn_then * origin_then, turn / turn_then
        nothing = np.zeros(0, complex)
        self.trace = self.joints[linkage.tracer] if linkage.tracer else nothing
        self.curve = motion.at(motion.sweep(2 * steps)).joint(linkage.tracer) if linkage.tracer else nothing
        self.radius = _radius(linkage)
        self.plates = self._plates()

    @cached_property
    def unreached(self) -> tuple[list[Any], list[Any]]:
        """What explains a circuit or branch defect: the curve beyond the dead positions, and on other circuits."""
        # Following every circuit of a group would hold up the window for seconds.
        shown = self._cut_off and self.linkage.tracer and not plan(self.linkage).has_group
        return curves_of(self.linkage, len(self.angles))[1:] if shown else ([], [])

    def extent(self) -> Any:
        """Points that bound all that the mechanism sweeps."""
        fixed = [plate.outline for plate in self.plates if plate.link == GROUND]
        points = np.concatenate([*self.joints.values(), *fixed])
        return points[np.isfinite(points)]

    def _plates(self) -> list[Plate]:
        linkage, radius = self.linkage, self.radius
        plates = []
        for slider in linkage.sliders:
            along = cmath.rect(1, math.radians(slider.direction))
            origin, turn = self.poses[slider.guide]
            start = linkage.point(slider.joint)
            slid = (((self.joints[slider.joint] - origin) / turn - start) / along).real
            ends = start + along * np.array([np.nanmin(slid) - 3 * radius, np.nanmax(slid) + 3 * radius])
            plates.append(Plate(slider.guide, rounded(ends, radius / 2), style.link_colour(linkage, slider.guide)))
            if slider.guide != GROUND:
                # An arm ties the track to the rest of its link, as in a Scotch yoke.
                root = linkage.point(linkage.links[slider.guide][0])
                nearest = start + along * np.clip(((root - start) / along).real, np.nanmin(slid), np.nanmax(slid))
                plates.append(plates[-1]._replace(outline=rounded([root, nearest], radius / 2)))
        for joint in linkage.links[GROUND]:
            # A link that hangs down from its pivot would hide a stand beneath it.
            held = [other for link in linkage.holders(joint) if link != GROUND for other in linkage.links[link]]
            drop = linkage.point(joint).imag - np.nanmean([self.joints[other].imag for other in held or [joint]])
            scale = -radius if drop > 2 * radius else radius
            for outline in (_STAND, _BASE):
                plates.append(Plate(GROUND, linkage.point(joint) + scale * outline, style.link_colour(linkage, GROUND)))
        for slider in linkage.sliders:
            corners = np.array([-2.2 - 1.7j, 2.2 - 1.7j, 2.2 + 1.7j, -2.2 + 1.7j])
            block = linkage.point(slider.joint) + corners * cmath.rect(radius, math.radians(slider.direction))
            plates.append(Plate(slider.link, block, style.link_colour(linkage, slider.link)))
        # Wide plates go underneath, so that they hide no bar.
        for link in sorted(linkage.links, key=lambda link: -len(linkage.links[link])):
            if link != GROUND and len(linkage.links[link]) > 1:
                outline = rounded([linkage.point(joint) for joint in linkage.links[link]], radius)
                plates.append(Plate(link, outline, style.link_colour(linkage, link)))
        for pin in linkage.pins:
            plates.append(Plate(linkage.holders(pin)[0], rounded([linkage.point(pin)], 0.45 * radius), HOLE))
        return plates


def curves_of(linkage: Linkage, steps: int) -> tuple[Any, list[Any], list[Any]]:
    """The tracer's whole curve: the branch that the input drives, the rest of its circuit, and the other circuits."""
    own, *others = ([branch.curve(str(linkage.tracer), steps) for branch in circuit] for circuit in circuits(linkage))
    return own[0], own[1:], [curve for circuit in others for curve in circuit]


def hatching(ring: Any, lines: int = 16) -> list[Any]:
    """Slanting strokes, each a pair of points, that fill a closed polyline of any shape."""
    slant = cmath.rect(1, math.pi / 4)
    starts, ends = ring[:-1] / slant, ring[1:] / slant
    strokes = []
    for level in np.linspace(starts.imag.min(), starts.imag.max(), lines + 2)[1:-1]:
        cut = (starts.imag < level) != (ends.imag < level)
        start, side = starts[cut], (ends - starts)[cut]
        crossings = np.sort(start.real + (level - start.imag) * side.real / side.imag)
        strokes += list((crossings.reshape(-1, 2) + 1j * level) * slant)
    return strokes


def darker(colour: Sequence[float]) -> tuple[float, ...]:
    """The colour of a plate's rim."""
    return tuple(0.25 if colour == HOLE else 0.55 * part for part in colour[:3])


def _radius(linkage: Linkage) -> float:
    """Half a bar's width: slim beside the longest bar, and never so wide that the shortest is a blob."""
    bars = [
        max(abs(linkage.point(a) - linkage.point(b)) for a in joints for b in joints)
        for link, joints in linkage.links.items()
        if len(joints) > 1 and link != GROUND
    ]
    longest = max(bars, default=1.0)
    return max(min(0.025 * longest, 0.22 * min(bars, default=longest)), 0.012 * longest)


def rounded(centres: Any, radius: float) -> Any:
    """The convex outline of discs about `centres`."""
    centres = np.asarray(centres)
    sides = (centres[:, None] - centres).ravel()
    # Each straight side is met from just before and just after its normal, which gives both of its ends.
    normals = np.angle(1j * sides[sides != 0])
    angles = np.concatenate([np.linspace(-math.pi, math.pi, 32, endpoint=False), normals - 1e-6, normals + 1e-6])
    outward = np.exp(1j * np.sort(angles))
    return centres[(centres / outward[:, None]).real.argmax(axis=1)] + radius * outward
