"""Gives each link a level, so that no two parts meet. `Layering`, in stacking.py, says what there is to build.

A plain stacking has straight links and one frame, on any level. If there is none, some pivots become stubs on a second
frame in front; failing that, links are bowed round the pins that pass them; and failing that, both.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Union

import numpy as np

from .. import validation
from ..linkage.model import GROUND
from ..linkage.motion import Motion
from .bowed_links import Bows
from .interference import NEAR, Part, Sweep, plate_part, plates_of, post_part, tongue_part
from .level_search import EXHAUSTIVE, Option, fewest_levels, members
from .sizes import Stock
from .stack import Conflict, Frame, Layering, Outline, Post, carrier, frame_outlines, plate_outlines, post_radius

Mount = Union[str, int]  # what a frame holds: a joint by its name, or a slider's track by its index

# What decides between stackings with the same number of levels, the worst fault first.
CLASH, BOW, GRAZE, FRAME_INSIDE, NO_DRIVE, NO_PEN, FRAME_SHARED, SPACER = 1e6, 1e4, 1e3, 300, 50, 20, 5, 1
MOST_SPLITS = 31  # ways to share the mounts between two frames: all of them, for up to six


def layering(motion: Motion, stock: Stock, first: float, last: float) -> Layering:
    """Stack a linkage for the input angles from `first` to `last`, which are clipped to its travel."""
    kit = _Kit(motion, stock, first, last)
    plain = _Search(kit, ())
    found = plain.best()
    if found:
        return kit.finished(found)
    fallback = plain.least_bad()
    conflicts = tuple(Conflict(gap.one.name, gap.other.name, gap.first or 0.0) for gap in kit.sweep.contacts(fallback))
    stubs = [_Search(kit, front) for front in itertools.islice(kit.splits(), MOST_SPLITS)]
    for searches, bowing in ((stubs, False), ([plain], True), (stubs, True)):
        # Bows and pillars are placed by sampling, so the real test has the last word.
        for found in sorted(filter(None, (search.best(bowing) for search in searches)), key=_effort):
            if not kit.sweep.contacts(found):
                return kit.finished(replace(found, conflicts=conflicts))
    return kit.finished(replace(fallback, conflicts=conflicts, clear=not conflicts))


def on_levels(motion: Motion, stock: Stock, first: float, last: float, levels: Mapping[str, int]) -> Layering:
    """Plain parts on given levels, which start at 0. `clear` says whether they keep apart."""
    kit = _Kit(motion, stock, first, last)
    layers = kit.stacked(levels, kit.plates, ())
    return kit.finished(replace(layers, clear=not any(kit.sweep.meet(*pair) for pair in kit.sweep.pairs(layers))))


def _effort(layers: Layering) -> tuple[int, int, int]:
    return layers.count, len(layers.bowed), sum(post.high - post.low for post in layers.posts)


class _Kit:
    """The parts of a linkage before they have levels, and what follows once they have."""

    def __init__(self, motion: Motion, stock: Stock, first: float, last: float) -> None:
        self.motion, self.linkage, self.stock = motion, motion.linkage, stock
        self.sweep, linkage = Sweep(motion, stock.width, first, last), motion.linkage
        self.plates = {link: plate_outlines(motion, link, stock.width) for link in linkage.links if link != GROUND}
        tracks = [index for index, slider in enumerate(linkage.sliders) if slider.guide == GROUND]
        self.mounts: list[Mount] = [*linkage.links[GROUND], *tracks]
        self.pins = [self._post("pin", joint) for joint in linkage.pins]
        pivot = linkage.input_pivot
        tip = max(linkage.links[linkage.input], key=lambda joint: abs(linkage.point(joint) - linkage.point(pivot)))
        # Each with whether it comes out in front, the one that is wanted most first.
        self.drives = [(self._post("hub", pivot), front) for front in (False, True) if stock.drive != "none"]
        if self.drives and tip != pivot:
            self.drives.insert(0 if stock.drive == "handle" else 2, (self._post("handle", tip), True))
        self.pen = self._post("pen", linkage.tracer) if linkage.tracer else None
        self._bows: dict[str, Bows] = {}

    def splits(self) -> Iterator[tuple[Mount, ...]]:
        """The sets of mounts that a second frame could hold. The input stays at the back, where it can be driven."""
        others = [mount for mount in self.mounts if mount != self.linkage.input_pivot]
        for size in range(len(others)):
            yield from itertools.combinations(others, size + 1)

    def bow(self, link: str, posts: list[Part]) -> tuple[Outline, ...] | None:
        """A link's arms, bent round some posts. The frame, blocks and guides are not bent."""
        if link == GROUND or len(self.plates[link]) > 1:
            return None
        if link not in self._bows:
            self._bows[link] = Bows(self.sweep, link)
        return self._bows[link].round(posts)

    def frame(self, level: int, mounts: Sequence[Mount], free: bool, pillars: Sequence[complex] = ()) -> Frame:
        joints = tuple(mount for mount in mounts if isinstance(mount, str))
        tracks = tuple(mount for mount in mounts if isinstance(mount, int))
        return Frame(
            level, frame_outlines(self.motion, self.stock.width, joints, tracks, pillars), joints, tracks, free
        )

    def stacked(
        self, levels: Mapping[str, int], plates: Mapping[str, tuple[Outline, ...]], front: Sequence[Mount]
    ) -> Layering:
        """The frames, pins and pillars for these levels, with the mounts in `front` on a second frame."""
        top, pillars = max(levels.values()) + 1, self._pillars(plates) if front else []
        free = all(level > levels[GROUND] for link, level in levels.items() if link != GROUND)
        frames = [self.frame(levels[GROUND], [mount for mount in self.mounts if mount not in front], free, pillars)]
        if front:
            frames.append(self.frame(top, front, False, pillars))
        levels = {link: levels[link] for link in self.linkage.links}
        bowed = tuple(link for link in plates if plates[link] != self.plates[link])
        layers = Layering(self.stock, self.sweep.range, levels, tuple(frames), plates, (), bowed)
        posts = [self._spanning(pin, layers) for pin in self.pins]
        posts += [Post("pillar", "", GROUND, place, self.stock.width / 2, 0, top, (GROUND,)) for place in pillars]
        return replace(layers, posts=tuple(posts))

    def finished(self, layers: Layering) -> Layering:
        """With the drive and the pen, where their way out is clear, and with the notes."""
        drive = next(filter(None, (self._way_out(post, front, layers) for post, front in self.drives)), None)
        pen = self._way_out(self.pen, True, layers) if self.pen else None
        if pen and drive and drive.high == layers.count:
            grip = post_part(drive._replace(radius=self.stock.width / 2))
            pen = None if self.sweep.meet(post_part(pen), grip) else pen
        notes = _remedies(layers, len(self.linkage.links) <= EXHAUSTIVE)
        if self.drives and (drive is None or drive.kind != self.stock.drive):
            instead = f", so the input has a {drive.kind}" if drive else ""
            notes.append(f"A {self.stock.drive} would be in the way of other parts{instead}.")
        if 0 < layers.levels[GROUND] < layers.count - 1:
            axles = [pin for pin in self.pins if pin.link == GROUND and not (drive and drive.joint == pin.joint)]
            ways = ((pin, front) for pin in axles for front in (False, True) if self._way_out(pin, front, layers))
            holds = [f" Pin {pin.joint} can hold it from the {'front' if front else 'back'}." for pin, front in ways]
            notes.append("The frame lies between the links." + "".join(holds[:1]))
        return replace(layers, posts=(*layers.posts, *filter(None, (drive, pen))), notes=tuple(notes))

    def _post(self, kind: str, joint: str) -> Post:
        link = self.linkage.input if kind in ("hub", "handle") else carrier(self.linkage, joint)
        place, radius = complex(self.motion.shapes.joints[link][joint]), post_radius(self.linkage, self.stock, joint)
        return Post(kind, joint, link, place, radius, 0, 0, tuple(self.linkage.holders(joint)))

    def _spanning(self, post: Post, layers: Layering) -> Post:
        own = [layers.level_at(link, post.joint) for link in post.links]
        return post._replace(low=min(own), high=max(own))

    def _way_out(self, post: Post, front: bool, layers: Layering) -> Post | None:
        """A post from a joint out of the front or the back of the stack; None if a plate would meet it."""
        own, part = self._spanning(post, layers), post_part(post)
        low, high = (own.high + 1, layers.count) if front else (-1, own.low - 1)
        if any(low <= level <= high and self.sweep.meet(part, plate) for plate, level in plates_of(layers)):
            return None
        return post._replace(low=low, high=high)

    def _pillars(self, plates: Mapping[str, tuple[Outline, ...]]) -> list[complex]:
        """Two, so that the frames cannot turn on them, beside the nearest line that all the parts stay behind."""
        width, positions = self.stock.width, self.motion.at(np.linspace(*self.sweep.range, 361))
        base, axis = map(complex, self.motion.shapes.ground)
        centre = np.mean([complex(place) for place in self.motion.shapes.joints[GROUND].values()])
        ways = np.exp(2j * np.pi * np.arange(24) / 24)
        reach = np.zeros(len(ways))
        for link, outlines in {**plates, GROUND: self.frame(0, self.mounts, False).outlines}.items():
            origin, turn = positions.frame(link)
            for points, radius in outlines:
                swept = ((origin + turn * np.array(points)[:, None] - base) / axis - centre).ravel()
                reach = np.fmax(reach, np.fmax.reduce((swept[:, None] / ways).real) + radius)
        # Of ways that are about as short, the one that points down makes a foot.
        best = (reach * (1 + 0.1 * (ways * axis).imag)).argmin()
        return [complex(centre + ways[best] * (reach[best] + width + side * 1j * width)) for side in (-1, 1)]


class _Search:
    """The levels, for one choice of the mounts that are in `front`. Plates are numbered, with the ground as 0."""

    def __init__(self, kit: _Kit, front: tuple[Mount, ...]) -> None:
        self._kit, self._front, self._links = kit, front, [GROUND, *kit.plates]
        self._sweep, self._count = kit.sweep, len(self._links)
        outlines = {GROUND: kit.frame(0, kit.mounts, False).outlines, **kit.plates}
        self._plates = [plate_part(link, outlines[link]) for link in self._links]
        posts: list[tuple[Part, Mount]] = [(post_part(pin), pin.joint) for pin in kit.pins]
        self._jammed = False  # by a tongue that runs into a pin in its own guide, whatever the levels
        for index, slider in enumerate(kit.linkage.sliders):
            tongue, pins = tongue_part(kit.motion, index, kit.stock.width), kit.pins
            pins = [pin for pin in pins if slider.guide != GROUND or (pin.joint in front) == (index in front)]
            self._jammed |= any(slider.guide in pin.links and kit.sweep.meet(tongue, post_part(pin)) for pin in pins)
            posts.append((tongue, index if slider.guide == GROUND else slider.joint))
        # A second frame is a plate that is never laid, so a stub passes all the levels in front of its link.
        self._posts = [(part, self._set(part.links, mount in front)) for part, mount in posts]
        wishes = [(*drive, NO_DRIVE) for drive in kit.drives[:1]] + [(kit.pen, True, NO_PEN)]
        self._wishes = [
            (post_part(post), self._set(post.links, post.joint in front), ahead, cost)
            for post, ahead, cost in wishes
            if post
        ]
        self._fault = lru_cache(None)(self._measure)
        self._mates = [0] * self._count
        for one, other in itertools.combinations(range(bool(front), self._count), 2):
            joined = any(own >> one & own >> other & 1 for _, own in self._posts)
            if not joined and self._fault(self._plates[other], one) < CLASH:
                self._mates[one] |= 1 << other
                self._mates[other] |= 1 << one

    def best(self, bowing: bool = False) -> Layering | None:
        """The stacking with the fewest levels in which no parts meet."""
        if self._jammed:
            return None
        options = lru_cache(None)(lambda laid: [each for each in self._options(laid, bowing) if each.cost < CLASH])
        found = fewest_levels(self._count, options, lru_cache(None)(self._sharing))
        return self._stacked(found[1], bowing) if found else None

    def least_bad(self) -> Layering:
        """A level for each link, in the order with the fewest meetings."""
        options = lru_cache(None)(lambda laid: [each._replace(mates=0) for each in self._options(laid, False)])
        found = fewest_levels(self._count, options, self._sharing)
        assert found  # any order will do
        return self._stacked(found[1], False)

    def _set(self, links: Sequence[str], in_front: bool) -> int:
        return sum(1 << (self._count if in_front and link == GROUND else self._links.index(link)) for link in links)

    def _measure(self, part: Part, plate: int) -> float:
        if self._sweep.meet(part, self._plates[plate]):
            return CLASH
        return GRAZE * (self._sweep.room(part, self._plates[plate]) < NEAR * self._sweep.width)

    def _passing(self, laid: int, plate: int) -> list[Part]:
        """The posts that pass a plate on the next level, and are not its own."""
        return [part for part, own in self._posts if own & laid and own & ~laid and not own >> plate & 1]

    def _options(self, laid: int, bowing: bool) -> Iterator[Option]:
        if self._front and not laid:
            yield Option(0, 0.0, 0)
            return
        wishes = [(part, cost) for part, own, ahead, cost in self._wishes if not own & (~laid if ahead else laid)]
        for plate in members(~laid & (1 << self._count) - 1):
            posts, link, mates = self._passing(laid, plate), self._links[plate], self._mates[plate]
            cost = sum(self._fault(post, plate) for post in posts)
            if bowing and cost >= CLASH and self._kit.bow(link, posts):
                cost, mates = BOW, 0
            cost += sum(price for part, price in wishes if link not in part.links and self._fault(part, plate) >= CLASH)
            yield Option(plate, cost + SPACER * len(posts) + FRAME_INSIDE * bool(laid and not plate), mates)

    def _sharing(self, level: int) -> float:
        pairs = list(itertools.combinations(members(level), 2))
        return sum(self._fault(self._plates[other], one) + FRAME_SHARED * (one == 0) for one, other in pairs)

    def _stacked(self, stack: tuple[int, ...], bowing: bool) -> Layering:
        levels, plates, laid = {}, dict(self._kit.plates), 0
        for level, together in enumerate(stack):
            for plate in members(together):
                link, posts = self._links[plate], self._passing(laid, plate)
                levels[link] = level
                if bowing and any(self._fault(post, plate) >= CLASH for post in posts):
                    plates[link] = self._kit.bow(link, posts) or plates[link]
            laid |= together
        return self._kit.stacked(levels, plates, self._front)


def _remedies(layers: Layering, exhaustive: bool) -> list[str]:
    """Sentences on why there is no plain stacking, and on what was done about it."""
    if not layers.conflicts:
        return []
    meetings = [f"{one} meets {other} at {round(angle, 1) + 0.0:g}°" for one, other, angle in layers.conflicts]
    notes = [f"No plain stacking {'exists' if exhaustive else 'was found'}: at best, {validation.listed(meetings, 4)}."]
    if layers.frames[1:]:
        held = [f"pivot {joint}" for joint in layers.stubs] + ["a track"] * bool(layers.frames[1].sliders)
        notes.append(f"A second frame in front holds {validation.listed(held)}.")
    if layers.bowed:
        notes.append(
            f"To let the pins pass, {validation.listed(layers.bowed)} {'are' if layers.bowed[1:] else 'is'} bowed."
        )
    if not layers.clear:
        notes.append("Stub pivots and bowed links do not help. Try narrower parts, or less of the travel.")
    return notes
