"""Give each link a level, so that no two parts meet. The result is a `Stack`, from stack.py.

A plain stack has straight links and one frame plate, on any level. If there is none, some fixed pivots become stubs,
held from a second frame plate in front. Failing that, links are bowed round the pins that pass them; and failing that,
both are done. This module supplies the geometry and the costs, and level_search.py the search.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Mapping, Tuple, Union

import numpy as np

from .. import validation, wording
from ..linkage.model import GROUND
from ..linkage.motion import Motion
from .bowed_links import BowSearch
from .interference import NEAR, InterferenceTest, PartShape, plate_part, plates_of, post_part, tongue_part
from .level_search import EXHAUSTIVE, NextPlate, fewest_levels, members
from .sizes import PartSizes
from .stack import Conflict, FramePlate, Outline, Post, Stack, carrier, frame_outlines, plate_outlines, post_radius

Plates = Mapping[str, Tuple[Outline, ...]]  # the outlines of each moving link
Mount = Union[str, int]  # what a frame holds: a joint by its name, or a slider's track by its index

# The costs that decide between stacks with the same number of levels. Each is well above the next, so they act as a
# ranking: two parts meet; a link is bowed; two parts pass nearer than NEAR; the frame is not at the back; the hub or
# handle has no way out; nor has the pen; a link shares the frame's level; a post passes a plate, and needs a spacer.
CLASH, BOW, GRAZE, FRAME_INSIDE, NO_DRIVE, NO_PEN, FRAME_SHARED, SPACER = 1e6, 1e4, 1e3, 300, 50, 20, 5, 1
MOST_SPLITS = 31  # ways to share the mounts between two frames: all of them, for up to six


def stack_parts(motion: Motion, sizes: PartSizes, first: float, last: float) -> Stack:
    """Stack a linkage for the input angles from `first` to `last` in degrees, which are clipped to its limits."""
    parts = _PartSet(motion, sizes, first, last)
    plain = _LevelSearch(parts, ())
    found = plain.best()
    if found:
        return parts.finished(found)
    fallback = plain.least_bad()
    conflicts = tuple(Conflict(gap.one.name, gap.other.name, gap.first or 0.0) for gap in parts.test.contacts(fallback))
    stubs = [_LevelSearch(parts, front) for front in itertools.islice(parts.splits(), MOST_SPLITS)]
    for searches, bowing in ((stubs, False), ([plain], True), (stubs, True)):
        # Bows and pillars are placed by sampling, so the real test has the last word.
        for found in sorted(filter(None, (search.best(bowing) for search in searches)), key=_complexity):
            if not parts.test.contacts(found):
                return parts.finished(replace(found, conflicts=conflicts))
    return parts.finished(replace(fallback, conflicts=conflicts, clear=not conflicts))


def on_levels(motion: Motion, sizes: PartSizes, first: float, last: float, levels: Mapping[str, int]) -> Stack:
    """Stack plain parts on given levels, which start at 0. The result's `clear` says whether they keep apart."""
    parts = _PartSet(motion, sizes, first, last)
    stack = parts.stacked(levels, parts.plates, ())
    return parts.finished(replace(stack, clear=not any(parts.test.meet(*pair) for pair in parts.test.pairs(stack))))


def _complexity(stack: Stack) -> tuple[int, int, int]:
    """Rank stacks: by their number of levels, then of bowed links, and then by the length of their posts."""
    return stack.count, len(stack.bowed), sum(post.high - post.low for post in stack.posts)


class _PartSet:
    """The parts of a linkage before they have levels, and the methods that make a Stack of them once they have.

    `plates` has each moving link's outlines, and `mounts` all that the frame holds. `drives` lists the hubs and handles
    that could turn the input, and `pen` stands on the tracer.
    """

    def __init__(self, motion: Motion, sizes: PartSizes, first: float, last: float) -> None:
        self.motion, self.linkage, self.sizes = motion, motion.linkage, sizes
        self.test, linkage = InterferenceTest(motion, sizes.width, first, last), motion.linkage
        self.plates = {link: plate_outlines(motion, link, sizes.width) for link in linkage.links if link != GROUND}
        tracks = [index for index, slider in enumerate(linkage.sliders) if slider.guide == GROUND]
        self.mounts: list[Mount] = [*linkage.links[GROUND], *tracks]
        self.pins = [self._post("pin", joint) for joint in linkage.pins]
        pivot = linkage.input_pivot
        tip = max(linkage.links[linkage.input], key=lambda joint: abs(linkage.point(joint) - linkage.point(pivot)))
        # Each drive is paired with whether it comes out in front. The one that is wanted most is first.
        self.drives = [(self._post("hub", pivot), front) for front in (False, True) if sizes.drive != "none"]
        if self.drives and tip != pivot:
            self.drives.insert(0 if sizes.drive == "handle" else 2, (self._post("handle", tip), True))
        self.pen = self._post("pen", linkage.tracer) if linkage.tracer else None
        self._bows: dict[str, BowSearch] = {}

    def splits(self) -> Iterator[tuple[Mount, ...]]:
        """Yield the sets of mounts that a second frame could hold. The input stays at the back, to be driven there."""
        others = [mount for mount in self.mounts if mount != self.linkage.input_pivot]
        for size in range(len(others)):
            yield from itertools.combinations(others, size + 1)

    def bow(self, link: str, posts: list[PartShape]) -> tuple[Outline, ...] | None:
        """Return a link's arms, bent round some posts, or None. The frame, blocks and guides are never bent."""
        if link == GROUND or len(self.plates[link]) > 1:
            return None
        if link not in self._bows:
            self._bows[link] = BowSearch(self.test, link)
        return self._bows[link].around(posts)

    def frame(self, level: int, mounts: Sequence[Mount], free: bool, pillars: Sequence[complex] = ()) -> FramePlate:
        """Return a frame plate on this level that holds these mounts and pillars."""
        joints = tuple(mount for mount in mounts if isinstance(mount, str))
        tracks = tuple(mount for mount in mounts if isinstance(mount, int))
        outlines = frame_outlines(self.motion, self.sizes.width, joints, tracks, pillars)
        return FramePlate(level, outlines, joints, tracks, free)

    def stacked(self, levels: Mapping[str, int], plates: Plates, front: Sequence[Mount]) -> Stack:
        """Return the Stack for these levels, with its frames, pins and pillars, and the mounts in `front` as stubs."""
        top, pillars = max(levels.values()) + 1, self._pillars(plates) if front else []
        free = all(level > levels[GROUND] for link, level in levels.items() if link != GROUND)
        frames = [self.frame(levels[GROUND], [mount for mount in self.mounts if mount not in front], free, pillars)]
        if front:
            frames.append(self.frame(top, front, False, pillars))
        levels = {link: levels[link] for link in self.linkage.links}
        bowed = tuple(link for link in plates if plates[link] != self.plates[link])
        stack = Stack(self.sizes, self.test.range, levels, tuple(frames), plates, (), bowed)
        posts = [self._spanning(pin, stack) for pin in self.pins]
        posts += [Post("pillar", "", GROUND, place, self.sizes.width / 2, 0, top, (GROUND,)) for place in pillars]
        return replace(stack, posts=tuple(posts))

    def finished(self, stack: Stack) -> Stack:
        """Add to a stack its notes, and the drive and the pen wherever their way out is clear."""
        drive = next(filter(None, (self._way_out(post, front, stack) for post, front in self.drives)), None)
        pen = self._way_out(self.pen, True, stack) if self.pen else None
        if pen and drive and drive.high == stack.count:
            grip = post_part(drive._replace(radius=self.sizes.width / 2))
            pen = None if self.test.meet(post_part(pen), grip) else pen
        notes = _remedies(stack, len(self.linkage.links) <= EXHAUSTIVE)
        if self.drives and (drive is None or drive.kind != self.sizes.drive):
            instead = f", so the input has a {drive.kind}" if drive else ""
            notes.append(f"A {self.sizes.drive} would be in the way of other parts{instead}.")
        if 0 < stack.levels[GROUND] < stack.count - 1:
            axles = [pin for pin in self.pins if pin.link == GROUND and not (drive and drive.joint == pin.joint)]
            ways = ((pin, front) for pin in axles for front in (False, True) if self._way_out(pin, front, stack))
            holds = [f" Pin {pin.joint} can hold it from the {'front' if front else 'back'}." for pin, front in ways]
            notes.append("The frame lies between the links." + "".join(holds[:1]))
        return replace(stack, posts=(*stack.posts, *filter(None, (drive, pen))), notes=tuple(notes))

    def _post(self, kind: str, joint: str) -> Post:
        """Return a post of this kind at a joint. Its levels are still to be set."""
        link = self.linkage.input if kind in ("hub", "handle") else carrier(self.linkage, joint)
        place, radius = complex(self.motion.shapes.joints[link][joint]), post_radius(self.linkage, self.sizes, joint)
        return Post(kind, joint, link, place, radius, 0, 0, tuple(self.linkage.holders(joint)))

    def _spanning(self, post: Post, stack: Stack) -> Post:
        """Return the post, reaching from the lowest to the highest of the plates that it joins."""
        own = [stack.level_at(link, post.joint) for link in post.links]
        return post._replace(low=min(own), high=max(own))

    def _way_out(self, post: Post, front: bool, stack: Stack) -> Post | None:
        """Return a post from its joint out of the front or the back of the stack, or None if a plate would meet it."""
        own, part = self._spanning(post, stack), post_part(post)
        low, high = (own.high + 1, stack.count) if front else (-1, own.low - 1)
        if any(low <= level <= high and self.test.meet(part, plate) for plate, level in plates_of(stack)):
            return None
        return post._replace(low=low, high=high)

    def _pillars(self, plates: Plates) -> list[complex]:
        """Return the places, in the ground's frame, of the pillars that join the two frame plates.

        There are two, so that the plates cannot turn on them. They stand beside the nearest line that no part crosses.
        """
        width, positions = self.sizes.width, self.motion.at(np.linspace(*self.test.range, 361))
        base, axis = map(complex, self.motion.shapes.ground)
        centre = np.mean([complex(place) for place in self.motion.shapes.joints[GROUND].values()])
        directions = np.exp(2j * np.pi * np.arange(24) / 24)
        reach = np.zeros(len(directions))
        for link, outlines in {**plates, GROUND: self.frame(0, self.mounts, False).outlines}.items():
            origin, rotation = positions.frame(link)
            for points, radius in outlines:
                swept = ((origin + rotation * np.array(points)[:, None] - base) / axis - centre).ravel()
                reach = np.fmax(reach, np.fmax.reduce((swept[:, None] / directions).real) + radius)
        # Of directions that are about as short, the one that points down makes a foot.
        best = (reach * (1 + 0.1 * (directions * axis).imag)).argmin()
        return [complex(centre + directions[best] * (reach[best] + width + sign * 1j * width)) for sign in (-1, 1)]


class _LevelSearch:
    """Chooses the levels, for one choice of the mounts that are held from the `front`.

    Plates are numbered, with the ground as 0, and a set of them is the bits of an integer. `laid` is always the set on
    the levels so far. `_posts` and `_exits` pair each post with the set that it joins; an exit is the drive or the pen,
    which should come out of the stack. `_mates` has, for each plate, the set that may share its level.
    """

    def __init__(self, parts: _PartSet, front: tuple[Mount, ...]) -> None:
        self._parts, self._front, self._links = parts, front, [GROUND, *parts.plates]
        self._test, self._count = parts.test, len(self._links)
        outlines = {GROUND: parts.frame(0, parts.mounts, False).outlines, **parts.plates}
        self._plates = [plate_part(link, outlines[link]) for link in self._links]
        posts: list[tuple[PartShape, Mount]] = [(post_part(pin), pin.joint) for pin in parts.pins]
        self._jammed = False  # by a tongue that runs into a pin in its own guide, whatever the levels
        for index, slider in enumerate(parts.linkage.sliders):
            tongue, pins = tongue_part(parts.motion, index, parts.sizes.width), parts.pins
            pins = [pin for pin in pins if slider.guide != GROUND or (pin.joint in front) == (index in front)]
            self._jammed |= any(slider.guide in pin.links and parts.test.meet(tongue, post_part(pin)) for pin in pins)
            posts.append((tongue, index if slider.guide == GROUND else slider.joint))
        # A second frame is a plate that is never laid, so a stub passes all the levels in front of its link.
        self._posts = [(part, self._plate_bits(part.links, mount in front)) for part, mount in posts]
        exits = [(*drive, NO_DRIVE) for drive in parts.drives[:1]] + [(parts.pen, True, NO_PEN)]
        self._exits = [
            (post_part(post), self._plate_bits(post.links, post.joint in front), ahead, cost)
            for post, ahead, cost in exits
            if post
        ]
        self._cost = lru_cache(None)(self._measure)
        self._mates = [0] * self._count
        for one, other in itertools.combinations(range(1 if front else 0, self._count), 2):
            joined = any(own >> one & own >> other & 1 for _, own in self._posts)
            if not joined and self._cost(self._plates[other], one) < CLASH:
                self._mates[one] |= 1 << other
                self._mates[other] |= 1 << one

    def best(self, bowing: bool = False) -> Stack | None:
        """Return the stack with the fewest levels in which no parts meet, or None. `bowing` allows bowed links."""
        if self._jammed:
            return None
        options = lru_cache(None)(lambda laid: [plate for plate in self._options(laid, bowing) if plate.cost < CLASH])
        found = fewest_levels(self._count, options, lru_cache(None)(self._sharing_cost))
        return self._stacked(found[1], bowing) if found else None

    def least_bad(self) -> Stack:
        """Return a stack with a level for each link, in the order in which the fewest parts meet."""
        options = lru_cache(None)(lambda laid: [plate._replace(mates=0) for plate in self._options(laid, False)])
        found = fewest_levels(self._count, options, self._sharing_cost)
        assert found  # any order will do
        return self._stacked(found[1], False)

    def _plate_bits(self, links: Sequence[str], in_front: bool) -> int:
        """Return the set of these links' plates. If `in_front`, the ground's is the second frame, numbered last."""
        return sum(1 << (self._count if in_front and link == GROUND else self._links.index(link)) for link in links)

    def _measure(self, part: PartShape, plate: int) -> float:
        """Return what it costs for a part to be on a plate's level: CLASH, GRAZE or nothing."""
        if self._test.meet(part, self._plates[plate]):
            return CLASH
        return GRAZE if self._test.room(part, self._plates[plate]) < NEAR * self._test.width else 0.0

    def _passing(self, laid: int, plate: int) -> list[PartShape]:
        """Return the posts that would pass a plate on the next level, and are not its own."""
        return [part for part, own in self._posts if own & laid and own & ~laid and not own >> plate & 1]

    def _options(self, laid: int, bowing: bool) -> Iterator[NextPlate]:
        """Yield each plate that is still to be laid, with what it costs on the next level."""
        if self._front and not laid:
            yield NextPlate(0, 0.0, 0)
            return
        exits = [(part, cost) for part, own, ahead, cost in self._exits if not own & (~laid if ahead else laid)]
        for plate in members(~laid & (1 << self._count) - 1):
            posts, link, mates = self._passing(laid, plate), self._links[plate], self._mates[plate]
            cost = sum(self._cost(post, plate) for post in posts)
            if bowing and cost >= CLASH and self._parts.bow(link, posts):
                cost, mates = BOW, 0
            cost += sum(price for part, price in exits if link not in part.links and self._cost(part, plate) >= CLASH)
            yield NextPlate(plate, cost + SPACER * len(posts) + (FRAME_INSIDE if laid and plate == 0 else 0), mates)

    def _sharing_cost(self, level: int) -> float:
        """Return what it costs for a set of plates to share one level."""
        pairs = list(itertools.combinations(members(level), 2))
        return sum(self._cost(self._plates[other], one) + (0 if one else FRAME_SHARED) for one, other in pairs)

    def _stacked(self, plate_sets: tuple[int, ...], bowing: bool) -> Stack:
        """Make the Stack that has these sets of plates on its levels, bowing the links that need it."""
        levels, plates, laid = {}, dict(self._parts.plates), 0
        for level, together in enumerate(plate_sets):
            for plate in members(together):
                link, posts = self._links[plate], self._passing(laid, plate)
                levels[link] = level
                if bowing and any(self._cost(post, plate) >= CLASH for post in posts):
                    plates[link] = self._parts.bow(link, posts) or plates[link]
            laid |= together
        return self._parts.stacked(levels, plates, self._front)


def _remedies(stack: Stack, exhaustive: bool) -> list[str]:
    """Return sentences that say why there is no plain stack, and what was done about it."""
    if not stack.conflicts:
        return []
    meetings = [f"{one} meets {other} at {wording.degrees(angle)}" for one, other, angle in stack.conflicts]
    notes = [f"No plain stacking {'exists' if exhaustive else 'was found'}: at best, {validation.listed(meetings, 4)}."]
    if stack.frames[1:]:
        held = [f"pivot {joint}" for joint in stack.stubs] + (["a track"] if stack.frames[1].sliders else [])
        notes.append(f"A second frame in front holds {validation.listed(held)}.")
    if stack.bowed:
        verb = "are" if len(stack.bowed) > 1 else "is"
        notes.append(f"To let the pins pass, {validation.listed(stack.bowed)} {verb} bowed.")
    if not stack.clear:
        notes.append("Stub pivots and bowed links do not help. Try narrower parts, or less of the travel.")
    return notes
