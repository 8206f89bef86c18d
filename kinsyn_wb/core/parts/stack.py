"""The outlines of a linkage's parts, and the `Stack` that says on which levels they lie.

The solids are built from these outlines, and interference is tested on the same ones. Outlines are in mm, in the frame
of their link, and their proportions are multiples of a plate's `width`. A slider is a block whose tongue runs in the
slot of a rail; a strap is a plain bar that joins such pieces into one plate.
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Sequence

import numpy as np

from ..linkage.model import GROUND, Linkage
from ..linkage.motion import Motion
from .sizes import PartSizes

BOSS = 0.65  # the radius of the frame round a fixed pivot, in widths


class Outline(NamedTuple):
    """All that lies within `radius` of the convex hull of `points`, which are in a link's frame."""

    points: Sequence[complex]
    radius: float


class FramePlate(NamedTuple):
    """A plate of the ground: the union of its `outlines` on one `level`, in the ground's coordinates.

    It has a hole at each of its `joints` and a slot for each of its `sliders`, by index. If it is `free`, nothing else
    of the linkage is on its level or behind it but a hub, so it may be made as large as is wanted.
    """

    level: int
    outlines: tuple[Outline, ...]
    joints: tuple[str, ...]
    sliders: tuple[int, ...]
    free: bool


class Post(NamedTuple):
    """Something round that takes up the levels from `low` to `high`, at `place` in the frame of `link`.

    All of it, with its spacers, head and nut, must stay within `radius`. By `kind`:

    - "pin" joins the `links` at `joint`. Spacers fill it between their plates. Its ends stand out by `PartSizes.head`.
    - "pillar" joins the two frames, outside the swept area. It has no joint.
    - "pen" stands on the tracer and comes out in front. It is listed only if its way is clear.
    - "hub" and "handle" carry on from the input's pivot and from its farthest joint, out of the back or the front.

    The last three start on the level next to that joint's outermost plate, and end on level -1 or `Stack.count`.
    There, outside the stack, they may be of any length; a handle's radius may be half a width, and a hub's, if it is
    at the back, anything.
    """

    kind: str
    joint: str
    link: str
    place: complex
    radius: float
    low: int
    high: int
    links: tuple[str, ...]


class Conflict(NamedTuple):
    """Two parts, by name, that first meet at the input `angle`, in degrees."""

    one: str
    other: str
    angle: float


@dataclass(frozen=True)
class Stack:
    """The levels of a linkage's parts, for the `sizes` and the `input_range` that they were worked out for.

    `levels` count from 0 at the back, one `PartSizes.pitch` apart. `frames` are the plates of the ground, whose level
    is that of the first. A second one is in front of all the links, and holds the `stubs`. `plates` has the outlines of
    each moving link, in its own coordinates, with its blocks and rails; those of the `bowed` links are arms that meet
    at a knee, and not the hull of their joints. A slider's tongue reaches from its link's level to its guide's, which
    `guide_level` gives.

    `conflicts` is empty if the parts stack with no stub pivots or bowed links, and otherwise says what meets in the
    best such stack. `clear` is False if stubs and bows do not help either; the levels are then those of that best
    stack. `notes` say so in sentences.
    """

    sizes: PartSizes
    input_range: tuple[float, float]
    levels: Mapping[str, int]
    frames: tuple[FramePlate, ...]
    plates: Mapping[str, tuple[Outline, ...]]
    posts: tuple[Post, ...]
    bowed: tuple[str, ...] = ()
    conflicts: tuple[Conflict, ...] = ()
    clear: bool = True
    notes: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        """The number of levels."""
        return max(*self.levels.values(), self.frames[-1].level) + 1

    @property
    def stubs(self) -> tuple[str, ...]:
        """The ground pivots that are held from the front."""
        return self.frames[1].joints if self.frames[1:] else ()

    def level_at(self, link: str, joint: str) -> int:
        """Return the level of the plate in which a link has its hole for a joint."""
        return self.frames[-1].level if link == GROUND and joint in self.stubs else self.levels[link]

    def guide_level(self, linkage: Linkage, index: int) -> int:
        """Return the level of the slot of slider number `index`."""
        return self.frames[-1].level if index in self.frames[-1].sliders else self.levels[linkage.sliders[index].guide]


def slider_ends(motion: Motion, index: int) -> tuple[complex, complex]:
    """Return the two ends of the stroke of slider number `index`, in its guide's coordinates."""
    slider, track = motion.linkage.sliders[index], motion.shapes.tracks[index]
    positions = motion.at(np.append(motion.sweep(), 0))
    origin, rotation = positions.frame(slider.guide)
    along = (((positions.joint(slider.joint) - origin) / rotation - track.point) / track.along).real
    # A slider between two tracks that turn parallel runs away for ever.
    far = 10 * motion.size
    ends = np.clip([np.nanmin(along), np.nanmax(along)], along[-1] - far, along[-1] + far)
    return complex(track.point + ends[0] * track.along), complex(track.point + ends[1] * track.along)


def track_outlines(motion: Motion, index: int, width: float) -> tuple[Outline, Outline, Outline]:
    """Return a slider's rail, the strap from it to the guide's nearest joint, and its slot.

    The numbers here and in `block_outlines` are shares of the links' width. The slot is a little longer and wider than
    the tongue's sweep, so that the tongue runs free.
    """
    guide, along = motion.linkage.sliders[index].guide, complex(motion.shapes.tracks[index].along)
    first, last = slider_ends(motion, index)
    ends = first - 0.65 * width * along, last + 0.65 * width * along
    straps = itertools.product(map(complex, motion.shapes.joints[guide].values()), ends)
    strap = min(straps, key=lambda pair: abs(pair[0] - pair[1]))
    return Outline(ends, 0.7 * width), Outline(strap, 0.5 * width), Outline(ends, 0.36 * width)


def block_outlines(motion: Motion, index: int, width: float) -> tuple[Outline, Outline]:
    """Return a slider's block, and its tongue, which reaches into the slot."""
    slider = motion.linkage.sliders[index]
    centre = complex(motion.shapes.joints[slider.link][slider.joint])
    along = width * complex(motion.shapes.tracks[index].own)
    block = [centre + along * complex(x, y) for x in (-0.85, 0.85) for y in (-0.45, 0.45)]
    return Outline(block, 0.15 * width), Outline([centre - 0.6 * along, centre + 0.6 * along], 0.34 * width)


def carrier(linkage: Linkage, joint: str) -> str:
    """Return the link that a joint's pin or pen moves with."""
    holders = linkage.holders(joint)
    return GROUND if GROUND in holders else holders[0]


def plate_outlines(motion: Motion, link: str, width: float) -> tuple[Outline, ...]:
    """Return the outlines of a moving link: first the hull of its joints, then its blocks, rails and straps."""
    outlines = [Outline(tuple(map(complex, motion.shapes.joints[link].values())), width / 2)]
    for index, slider in enumerate(motion.linkage.sliders):
        if link == slider.guide:
            outlines += track_outlines(motion, index, width)[:2]
        if link == slider.link:
            outlines.append(block_outlines(motion, index, width)[0])
    return tuple(outlines)


def frame_outlines(
    motion: Motion, width: float, joints: Sequence[str], sliders: Sequence[int], pillars: Sequence[complex] = ()
) -> tuple[Outline, ...]:
    """Return the outlines of a frame plate.

    It has a boss at each joint and pillar, a rail for each slider, and the shortest straps that join them all.
    """
    groups = [[complex(motion.shapes.joints[GROUND][joint])] for joint in joints] + [[place] for place in pillars]
    outlines = [Outline(tuple(group), BOSS * width) for group in groups]
    for index in sliders:
        outlines.append(track_outlines(motion, index, width)[0])
        groups.append(list(outlines[-1].points))
    for index, slider in enumerate(motion.linkage.sliders):
        if slider.link == GROUND and slider.joint in joints:
            outlines.append(block_outlines(motion, index, width)[0])
    joined = groups.pop(0)
    while groups:
        straps = [(start, end, group) for group in groups for end in group for start in joined]
        start, end, group = min(straps, key=lambda strap: abs(strap[0] - strap[1]))
        outlines.append(Outline((start, end), width / 2))
        groups.remove(group)
        joined = joined + group
    return tuple(outlines)


def post_radius(linkage: Linkage, sizes: PartSizes, joint: str) -> float:
    """Return the radius of a joint's spacers and heads, which keep clear of those at its links' other joints."""
    others = {other for link in linkage.holders(joint) for other in linkage.links[link]}
    spans = [abs(linkage.point(other) - linkage.point(joint)) for other in others if sizes.hole_at(linkage, other)]
    radius = sizes.collar if joint in linkage.pins else min(max(sizes.collar, 0.6 * sizes.tracer_hole), sizes.width / 2)
    return min([radius, *(max(0.49 * span, sizes.hole) for span in spans if span)])
