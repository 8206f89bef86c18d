"""What a layering is made of, as plain numbers: each piece's form, the link that carries it, and its seat there.

A plate is drawn in its link's frame, with its front on z = 0, and whatever is round about its own axis. The seat adds
the place and the level. So a piece keeps its shape, and the user's features their places, when only those change.
The linkage's plane is z = 0, and all pieces lie behind it, so that the target and the coupler curve are never covered.
"""

from __future__ import annotations

import math
from typing import NamedTuple, Sequence, Union

from ...core.errors import TaskError
from ...core.linkage.model import GROUND
from ...core.linkage.motion import Motion
from ...core.numerics.convex import hull
from ...core.parts.stack import BOSS, Frame, Layering, Outline, Post, block_outlines, carrier, track_outlines
from .outlines import inset, sides, unit

TRACER, FRONT_FRAME = "tracer", "frame"
_ACROSS_FLATS = {"M3": 5.5, "M4": 7.0, "M5": 8.0, "M6": 10.0, "M8": 13.0}


class Hole(NamedTuple):
    name: str
    centre: complex
    radius: float


class PlateForm(NamedTuple):
    """The union of `outlines` less the `holes` and `openings`, from z = `top` back."""

    outlines: tuple[Outline, ...]
    holes: tuple[Hole, ...]
    openings: tuple[Outline, ...]
    thickness: float
    top: float = 0.0


class TurnedForm(NamedTuple):
    """A "pin", "screw", "spacer", "cap", "nut", "hub", "handle" or "pen" about the z axis, from `top` back.

    `core` is the radius of its shank or bore, and `radius` its largest. A pin or screw has a head in front of `top`,
    and a pen a shank behind its `length`; `extra` is how long that is.
    """

    kind: str
    core: float
    radius: float
    length: float
    top: float = 0.0
    extra: float = 0.0


PieceForm = Union[PlateForm, TurnedForm]


class Piece(NamedTuple):
    """One document object. Its origin is at `place` in the frame of `link`, and at `height`."""

    label: str
    link: str
    place: complex
    height: float
    forms: tuple[PieceForm, ...]
    level: int | None = None


class Pieces:
    """Lists the pieces of one linkage in `by_role`."""

    def __init__(self, motion: Motion, layers: Layering) -> None:
        self._motion, self._linkage, self._layers, self._stock = motion, motion.linkage, layers, layers.stock
        stock = layers.stock
        driven_in_front = any(post.kind in ("hub", "handle") and post.low >= 0 for post in layers.posts)
        self._margin = stock.gap + (2.2 if driven_in_front else 0.8) * stock.width
        # From back to front, what is threaded on the pin of each joint.
        self._threaded: dict[str, list[tuple[float, float]]] = {}
        self._in_slot: dict[str, float] = {}  # the radius left for a head or cap that lies in a slot
        self._pillars = {f"pillar {n}": post for n, post in enumerate(self._posts("pillar"), 1)}
        self.by_role: dict[str, Piece] = {}
        self._add_frames()
        for link in self._linkage.links:
            if link != GROUND:
                self._add_link(link)
        for index in range(len(self._linkage.sliders)):
            self._add_tongue(index)
        pinned = {post.joint: post for post in self._posts("pin")}
        for post in self._posts("hub", "handle"):
            self._add_drive(post)
            pinned.setdefault(post.joint, post)
        for joint, post in pinned.items():
            post = post._replace(radius=min(post.radius, self._in_slot.get(joint, math.inf)))
            self._add_pin(f"pin:{joint}", f"Pin {joint}", joint, post, self._threaded[joint])
        for name, post in self._pillars.items():
            frames = [self._faces(frame.level) for frame in layers.frames]
            self._add_pin(name.replace(" ", ":"), name.capitalize(), name, post, frames)
        if self._linkage.tracer is not None:
            self._add_pen(self._linkage.tracer, pinned)

    def _posts(self, *kinds: str) -> list[Post]:
        return [post for post in self._layers.posts if post.kind in kinds]

    def _faces(self, level: int) -> tuple[float, float]:
        """The heights of the back and the front of a level."""
        front = -self._margin - (self._layers.count - 1 - level) * self._stock.pitch
        return front - self._stock.thickness, front

    def _place(self, link: str, joint: str) -> complex:
        return complex(self._motion.shapes.joints[link][joint])

    def _holes(self, link: str, joints: Sequence[str], level: int) -> list[Hole]:
        for joint in joints:
            self._threaded.setdefault(joint, []).append(self._faces(level))
        driven = {post.joint: self._stock.hole for post in self._posts("hub", "handle")}
        radii = {joint: driven.get(joint, self._stock.hole_at(self._linkage, joint)) for joint in joints}
        holes = [Hole(joint, self._place(link, joint), radius) for joint, radius in radii.items()]
        return [hole for hole in holes if hole.radius]

    def _slots(self, sliders: Sequence[int]) -> tuple[Outline, ...]:
        return tuple(track_outlines(self._motion, index, self._stock.width)[2] for index in sliders)

    def _add_link(self, link: str) -> None:
        level, outlines = self._layers.levels[link], tuple(self._layers.plates[link])
        holes = self._holes(link, self._linkage.links[link], level)
        openings = self._slots([index for index, slider in enumerate(self._linkage.sliders) if slider.guide == link])
        if len(outlines) == 1 and not openings:
            openings = _window(outlines[0], holes, self._stock.width)
        plate = PlateForm(outlines, tuple(holes), openings, self._stock.thickness)
        label = link[:1].upper() + link[1:]
        self.by_role[f"link:{link}"] = Piece(label, link, 0j, self._faces(level)[1], (plate,), level)

    def _add_frames(self) -> None:
        names = ((f"link:{GROUND}", "Ground"), (FRONT_FRAME, "Front frame"))
        for (role, label), frame in zip(names, self._layers.frames):
            holes, outlines = self._holes(GROUND, frame.joints, frame.level), tuple(frame.outlines)
            holes += [Hole(name, post.place, self._stock.hole) for name, post in self._pillars.items()]
            if frame.free and role != FRONT_FRAME:
                corners = _corners(frame, (0.4 if self._pillars else 1.0) * self._stock.width)
                outlines = (Outline(corners, BOSS * self._stock.width),)
                if not self._pillars:
                    holes += [Hole(f"mount {n}", corner, self._stock.hole) for n, corner in enumerate(corners, 1)]
            plate = PlateForm(outlines, tuple(holes), self._slots(frame.sliders), self._stock.thickness)
            self.by_role[role] = Piece(label, GROUND, 0j, self._faces(frame.level)[1], (plate,), frame.level)

    def _add_tongue(self, index: int) -> None:
        """It is fixed to the face of the block, and reaches through the slot."""
        slider, stock = self._linkage.sliders[index], self._stock
        level = self._layers.guide_level(self._linkage, index)
        block, guide = self._faces(self._layers.level_at(slider.link, slider.joint)), self._faces(level)
        back, front = (guide[0], block[0]) if guide < block else (block[1], guide[1])
        outline = block_outlines(self._motion, index, stock.width)[1]
        if any(other.link == slider.guide for other in self._linkage.sliders):
            # The guide's own tongue may lie across the slot, so the end of the pin has to stay inside.
            sunk = min(stock.head, 0.9 * stock.thickness)
            back, front = (back + sunk, front) if guide < block else (back, front - sunk)
            self._in_slot[slider.joint] = outline.radius
        holes = self._holes(slider.link, [slider.joint], level)
        self._threaded[slider.joint][-1] = back, front
        most = 2 * 0.95 * outline.radius
        if holes and 2 * holes[0].radius > most:
            raise TaskError(
                f"A hole of {2 * holes[0].radius:g} mm is too wide for the tongue of {slider.link}, which runs in its "
                f"slot. The largest hole that fits is {math.floor(100 * most) / 100:g} mm."
            )
        # Where the gap is a whole number of sheets, so is the tongue.
        sheets = round((front - back) / stock.thickness)
        sheets = sheets if math.isclose(sheets * stock.thickness, front - back) else 1
        each = (front - back) / sheets
        forms = tuple(PlateForm((outline,), tuple(holes), (), each, -n * each) for n in range(sheets))
        self.by_role[f"tongue:{index}"] = Piece(f"Tongue of {slider.link}", slider.link, 0j, front, forms, level)

    def _add_drive(self, post: Post) -> None:
        stock, behind = self._stock, post.low < 0
        if post.kind == "handle":
            radius, length, core = stock.width / 2, 1.8 * stock.width, stock.hole
        else:
            radius, length, core = (1.1 * stock.width if behind else post.radius), 0.7 * stock.width, stock.pin
        if radius < 1.02 * core:
            return
        front = self._faces(-1)[1] if behind else self._faces(self._layers.count)[0] + length
        self._threaded[post.joint].append((front - length, front))
        form, link = TurnedForm(post.kind, core, radius, length), self._linkage.input
        self.by_role[post.kind] = Piece(post.kind.capitalize(), link, self._place(link, post.joint), front, (form,))

    def _add_pin(self, role: str, label: str, name: str, post: Post, threaded: list[tuple[float, float]]) -> None:
        """A pin goes in from the front, and a cap or nut holds it from behind with a little end play."""
        stock, (first, *rest) = self._stock, sorted(threaded)
        top = max(front for _, front in threaded)
        back, reached = first[0] - top, first[1]
        fittings = []
        for low, high in rest:
            if low - reached > 1e-6 * stock.width:
                fittings.append(TurnedForm("spacer", stock.hole, post.radius, low - reached, low - top))
            reached = max(reached, high)
        play = min(stock.clearance / 2, stock.head / 5)
        radius = min(post.radius, _ACROSS_FLATS.get(stock.screw, math.inf) / math.sqrt(3))
        is_nut = stock.screw and radius * math.sqrt(3) / 2 > 1.05 * stock.pin
        fittings.append(TurnedForm("nut" if is_nut else "cap", stock.pin, radius, stock.head - play, back - play))
        pin = TurnedForm("screw" if stock.screw else "pin", stock.pin, post.radius, stock.head - back, 0.0, stock.head)
        # Between joints that nearly touch there is room for nothing but the shank.
        if post.radius < 1.02 * stock.hole:
            fittings, pin = [], pin._replace(radius=stock.pin)
        self.by_role[role] = Piece(label, post.link, post.place, top, (pin,))
        if fittings:
            self.by_role[f"fittings:{name}"] = Piece(f"Fittings {name}", post.link, post.place, top, tuple(fittings))

    def _add_pen(self, joint: str, pinned: dict[str, Post]) -> None:
        """Its tip is on the plane. Where its way there is not clear, there is only that point."""
        stock, linkage, link = self._stock, self._linkage, carrier(self._linkage, joint)
        forms: tuple[PieceForm, ...] = ()
        for post in self._posts("pen"):
            # It stands in its hole, unless the head of a pin is in the way; then it stands on that.
            spans = {other: abs(linkage.point(other) - linkage.point(joint)) for other in linkage.links[link]}
            under = [other for other in pinned if spans.get(other, math.inf) < post.radius + pinned[other].radius]
            foot = max(front for other in (joint, *under) for _, front in self._threaded[other])
            shank = 0.0 if under else min(0.97 * stock.hole_at(linkage, joint), 0.9 * post.radius)
            forms = (TurnedForm("pen", shank, post.radius, -foot - bool(under) * stock.head, 0.0, stock.thickness),)
        self.by_role[TRACER] = Piece("Tracer", link, self._place(link, joint), 0.0, forms)


def _window(outline: Outline, holes: list[Hole], width: float) -> tuple[Outline, ...]:
    """An opening in a wide plate, which saves material and shows the links behind. It leaves bars of full width."""
    corners = hull(outline.points, 0.01 * width)
    if len(corners) < max(3, len(outline.points), len(holes)) or len(inset(corners, 1.05 * width)) < 3:
        return ()
    return (Outline(tuple(inset(corners, 0.85 * width)), 0.35 * width),)


def _corners(frame: Frame, margin: float) -> tuple[complex, ...]:
    """Those of the least rectangle that has `margin` all round the frame's pivots and rails."""
    points = hull([point for outline in frame.outlines for point in outline.points], 1e-6 * margin)
    boxes = []
    for along in [1 + 0j, *(unit(end - start) for start, end in sides(points) if end != start)]:
        xs, ys = [(point / along).real for point in points], [(point / along).imag for point in points]
        left, right, low, high = min(xs) - margin, max(xs) + margin, min(ys) - margin, max(ys) + margin
        corners = complex(left, low), complex(right, low), complex(right, high), complex(left, high)
        boxes.append((round((right - left) * (high - low) / margin**2, 6), tuple(along * each for each in corners)))
    return min(boxes, key=lambda box: box[0])[1]
