"""Find which parts of a linkage meet as it moves.

A part is a few rounded convex outlines that ride on one link. A plate lies on its link's level. A post (a pin, a
slider's tongue or the tracer's pen) passes through levels. Whether two parts cross in plan does not depend on the
levels, so `InterferenceTest.meet` works that out once for a pair, and any number of stacks can then be tried.

The distance between two parts changes no faster than their corners move past each other. So a step of the input is
clear if the gaps at its ends add up to more than that move, and any other step is divided until it is clear or the
parts touch.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..linkage.model import GROUND
from ..linkage.motion import Motion
from ..linkage.positions import Positions
from ..numerics.convex import hull, separation
from .stack import Outline, Post, Stack, block_outlines

NEAR = 0.1  # in widths: a smaller gap than this is worth a warning
TOUCH = 1e-3  # in widths: parts this near count as meeting, which puts an end to the dividing
STEP = 2.0  # degrees of the input, before dividing; a longer step leaves more to divide
PIECES = 8  # into which a doubtful step is divided
MOST_DIVISIONS = 12  # of one step; it only ensures an end
DETOUR = 1.5  # the most by which a corner's path over a step exceeds the longest chord of that step and its neighbours


@dataclass(frozen=True)
class PartShape:
    """The outlines of a plate or a post, in the frame of the `link` that it rides on.

    It is never tested against the plates of the `links` that it joins. `name` is for messages.
    """

    name: str
    link: str
    links: tuple[str, ...]
    outlines: tuple[Outline, ...]


class Gap(NamedTuple):
    """Two parts at their nearest: `size` in mm, negative for an overlap, at an input `angle` and a `place`.

    `first` is the angle at which they first touch, or None if they never do.
    """

    one: PartShape
    other: PartShape
    size: float
    angle: float
    place: complex
    first: float | None


def plate_part(link: str, outlines: Iterable[Outline]) -> PartShape:
    """Return the shape of a link's plate. It counts as solid, though a wide one is built with a window."""
    convex = (Outline(tuple(hull(points, 1e-6 * radius)), radius) for points, radius in outlines)
    return PartShape("the frame" if link == GROUND else link, link, (link,), tuple(convex))


def post_part(post: Post) -> PartShape:
    name = f"pin {post.joint}" if post.kind == "pin" else f"the {post.kind}"
    return PartShape(name, post.link, post.links, (Outline((post.place,), post.radius),))


def tongue_part(motion: Motion, index: int, width: float) -> PartShape:
    """Return the shape of the tongue with which the block of slider number `index` reaches into its slot."""
    slider, (points, radius) = motion.linkage.sliders[index], block_outlines(motion, index, width)[1]
    outline = Outline(tuple(points), radius)
    return PartShape(f"the tongue of {slider.link}", slider.link, (slider.link, slider.guide), (outline,))


def plates_of(stack: Stack) -> list[tuple[PartShape, int]]:
    """Return each plate of a stack with its level, the frames first."""
    frames = [(plate_part(GROUND, frame.outlines), frame.level) for frame in stack.frames]
    return frames + [(plate_part(link, outlines), stack.levels[link]) for link, outlines in stack.plates.items()]


class InterferenceTest:
    """Tests parts for collisions while the input turns from the angle `first` to `last`, in degrees.

    `range` is that range, clipped to the input's limits. `width` is a link's width in mm, the scale for NEAR and TOUCH.
    """

    def __init__(self, motion: Motion, width: float, first: float, last: float) -> None:
        self.motion, self.width, self._touch = motion, width, TOUCH * width
        first, last = np.clip([first, last], motion.lower, motion.upper).tolist()
        first, last = _closing(motion, first, last), _closing(motion, last, first)
        self.range = first, last
        self._angles = np.linspace(first, last, max(math.ceil(abs(last - first) / STEP), PIECES) + 1)[None]
        self._way = 1 if last >= first else -1
        self._positions = motion.at(self._angles)
        self._rooms: dict[tuple[PartShape, PartShape], float] = {}

    def pairs(self, stack: Stack) -> list[tuple[PartShape, PartShape]]:
        """Return the pairs that could meet: each part, with each plate on a level that the part takes up.

        Two posts that meet also meet the plate at the end of one of them, so they are left out. The exception is a
        tongue and a pin in the plate that the tongue runs in.
        """
        linkage, plates = self.motion.linkage, plates_of(stack)
        pairs = [(other, one) for (one, here), (other, there) in itertools.combinations(plates, 2) if here == there]
        posts = [(post_part(post), post.low, post.high) for post in stack.posts]
        for index, slider in enumerate(linkage.sliders):
            tongue, slot = tongue_part(self.motion, index, self.width), stack.guide_level(linkage, index)
            low, high = sorted((stack.level_at(slider.link, slider.joint), slot))
            posts.append((tongue, low, high))
            pins = [post for post in stack.posts if post.kind == "pin" and slider.guide in post.links]
            pairs += [(tongue, post_part(pin)) for pin in pins if stack.level_at(slider.guide, pin.joint) == slot]
        for part, low, high in posts:
            pairs += [(part, plate) for plate, level in plates if low <= level <= high and plate.link not in part.links]
        return pairs

    def gaps(self, stack: Stack) -> list[Gap]:
        """Return the gap of every pair that shares a level, the least first."""
        return sorted((self.gap(*pair) for pair in self.pairs(stack)), key=lambda gap: gap.size)

    def contacts(self, stack: Stack) -> list[Gap]:
        """Return the gaps of the pairs that meet, the deepest overlap first."""
        return sorted((self.gap(*pair) for pair in self.pairs(stack) if self.meet(*pair)), key=lambda gap: gap.size)

    def gap(self, one: PartShape, other: PartShape) -> Gap:
        """Return how near two parts come in plan, whatever their levels."""
        return self._search(one, other, exact=True)

    def meet(self, one: PartShape, other: PartShape) -> bool:
        """Return whether two parts touch in plan, which is quicker to find than their gap."""
        return self.room(one, other) < self._touch

    def room(self, one: PartShape, other: PartShape) -> float:
        """Return the least gap in mm that was seen in settling whether two parts meet. The true gap may be less."""
        if (one, other) not in self._rooms:
            self._rooms[one, other] = self._search(one, other, exact=False).size
        return self._rooms[one, other]

    def _search(self, one: PartShape, other: PartShape, exact: bool) -> Gap:
        """Divide doubtful steps until it is known whether the parts touch. With `exact`, locate the least gap too."""
        angles, positions = self._angles, self._positions
        least, first = (math.inf, 0.0, 0j), math.inf  # `first` counts along the way that the input turns
        for _ in range(MOST_DIVISIONS):
            sizes, places, moves = _measure(one, other, positions)
            best = np.unravel_index(sizes.argmin(), sizes.shape)
            if sizes[best] < least[0]:
                least = float(sizes[best]), float(angles[best]), complex(places[best])
            ahead = self._way * angles
            first = min(first, float(np.where(sizes < self._touch, ahead, np.inf).min()))
            divide = (sizes[:, :-1] + sizes[:, 1:] < moves + self._touch) & (ahead[:, :-1] < first)
            # The steps beside the least gap are divided too, to find its true size.
            nearest = (angles == least[1]) & exact
            divide = (divide | nearest[:, :-1] | nearest[:, 1:]) & (moves > self._touch)
            if not divide.any() or (math.isfinite(first) and not exact):
                break
            angles = np.linspace(angles[:, :-1][divide], angles[:, 1:][divide], PIECES + 1, axis=1)
            positions = self.motion.at(angles)
        return Gap(one, other, *least, self._way * first + 0.0 if math.isfinite(first) else None)


def _closing(motion: Motion, end: float, other: float) -> float:
    """Return the angle `end`, or the nearest one towards `other` at which the linkage closes.

    Rounding can leave an Assur group open at the very limit of the input.
    """
    angles = end + (other - end) * np.append(0, np.logspace(-12, -4, 9))
    positions = motion.at(angles)
    closed = np.isfinite(sum(positions.joint(joint) for joint in motion.linkage.joints))
    return float(angles[np.argmax(closed)])


def _measure(one: PartShape, other: PartShape, positions: Positions) -> tuple[RealArray, ComplexArray, RealArray]:
    """Measure two parts at positions shaped (runs, steps + 1).

    Return their gap, the place of that gap, and a bound on how much the gap can change over each step.
    """
    (origin, rotation), (base, axis) = positions.frame(one.link), positions.frame(other.link)
    origin, rotation = (origin - base) / axis, rotation / axis
    sizes, places = np.full(positions.shape, np.inf), np.zeros(positions.shape, complex)
    chords = np.zeros_like(sizes[:, 1:])
    for points, radius in one.outlines:
        corners = origin + rotation * np.array(points)[:, None, None]
        chords = np.fmax(chords, np.abs(np.diff(corners)).max(axis=0))
        for fixed, fixed_radius in other.outlines:
            still = np.broadcast_to(np.array(fixed)[:, None, None], (len(fixed), *sizes.shape))
            distance, here, there = separation(corners, still)
            size = distance - radius - fixed_radius
            place = np.where(distance > 0, here + (there - here) * radius / (radius + fixed_radius), here)
            sizes, places = np.fmin(sizes, size), np.where(size < sizes, place, places)
    padded = np.pad(chords, ((0, 0), (1, 1)))
    return sizes, base + axis * places, DETOUR * np.maximum(chords, np.maximum(padded[:, :-2], padded[:, 2:]))
