"""The plates, pins and other hardware of a stacked linkage, described as plain numbers.

A `Piece` becomes one document object. It has forms, which `solids.py` turns into solids, a link that carries it, and a
seat, which is its placement in that link's frame. A plate is described in its link's frame with its front face in the
XY plane, and a round part about its own axis. The seat adds the position and the height of the level. So a change of
position or level alone keeps the shape, and keeps the user's features where they were on it.

The linkage's plane is z = 0. All pieces lie behind it, at negative z, so that they never cover the target or the
coupler curve. Lengths are in mm, and points are complex numbers x + iy.
"""

from __future__ import annotations

import math
from typing import NamedTuple, Sequence, Union

from ...core.errors import TaskError
from ...core.linkage.model import GROUND
from ...core.linkage.motion import Motion
from ...core.numerics.convex import hull
from ...core.parts.sizes import FULLEST
from ...core.parts.stack import BOSS, FramePlate, Outline, Post, Stack, block_outlines, carrier, track_outlines
from .outlines import inset, sides, unit

TRACER, FRONT_FRAME = "tracer", "frame"
_ACROSS_FLATS = {"M3": 5.5, "M4": 7.0, "M5": 8.0, "M6": 10.0, "M8": 13.0}  # of hexagon nuts, in mm
# Proportions, in link widths. Larger ones are easier to grip, and make the mechanism deeper.
_HANDLE_LENGTH, _HUB_LENGTH, _REAR_HUB_RADIUS = 1.8, 0.7, 1.1
# The room between the stack and the plane, in link widths. A handle in front has to fit into it.
_FRONT_ROOM, _FRONT_ROOM_WITH_DRIVE = 0.8, 2.2
_THINNEST_WALL = 1.02  # the least outer radius of a ring, in radii of its bore; a thinner ring is left out


class Hole(NamedTuple):
    """A round hole in a plate, named after the joint, pillar or mounting point that it serves."""

    name: str
    centre: complex
    radius: float


class PlateForm(NamedTuple):
    """A flat plate: the union of `outlines`, less the `holes` and `openings`. Its front face is at z = `top`."""

    outlines: tuple[Outline, ...]
    holes: tuple[Hole, ...]
    openings: tuple[Outline, ...]
    thickness: float
    top: float = 0.0


class TurnedForm(NamedTuple):
    """A round part about the z axis, which reaches back by `length` from z = `top`.

    `kind` is "pin", "screw", "spacer", "cap", "nut", "hub", "handle" or "pen". `core` is the radius of its shank or
    bore, and `radius` is its largest radius. `extra` is the height of a pin's or screw's head, which stands in front of
    `top`, or the length of a pen's shank, which continues behind `length`.
    """

    kind: str
    core: float
    radius: float
    length: float
    top: float = 0.0
    extra: float = 0.0


PieceForm = Union[PlateForm, TurnedForm]


class Piece(NamedTuple):
    """What one document object shows. Its origin is at `place` in the frame of `link`, and at z = `height`."""

    label: str
    link: str
    place: complex
    height: float
    forms: tuple[PieceForm, ...]
    level: int | None = None


class PieceList:
    """Works out every piece of a linkage from its stack, and holds them in `by_role`.

    The plates come first, since each pin is made long enough for all the plates that its joint passes through.
    """

    def __init__(self, motion: Motion, stack: Stack) -> None:
        self._motion, self._linkage, self._stack, self._sizes = motion, motion.linkage, stack, stack.sizes
        driven_in_front = any(post.kind in ("hub", "handle") and post.low >= 0 for post in stack.posts)
        front_room = _FRONT_ROOM_WITH_DRIVE if driven_in_front else _FRONT_ROOM
        self._margin = self._sizes.gap + front_room * self._sizes.width
        # By joint, the (back, front) heights of each part that its pin passes through.
        self._pin_spans: dict[str, list[tuple[float, float]]] = {}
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
            self._add_pin(f"pin:{joint}", f"Pin {joint}", joint, post, self._pin_spans[joint])
        for name, post in self._pillars.items():
            frames = [self._faces(frame.level) for frame in stack.frames]
            self._add_pin(name.replace(" ", ":"), name.capitalize(), name, post, frames)
        if self._linkage.tracer is not None:
            self._add_pen(self._linkage.tracer, pinned)

    def _posts(self, *kinds: str) -> list[Post]:
        return [post for post in self._stack.posts if post.kind in kinds]

    def _faces(self, level: int) -> tuple[float, float]:
        """Return the heights z of the back face and the front face of a level."""
        front = -self._margin - (self._stack.count - 1 - level) * self._sizes.pitch
        return front - self._sizes.thickness, front

    def _place(self, link: str, joint: str) -> complex:
        """Return the position of a joint in the frame of a link."""
        return complex(self._motion.shapes.joints[link][joint])

    def _holes(self, link: str, joints: Sequence[str], level: int) -> list[Hole]:
        """Return the holes of a plate at `joints`, and record that their pins pass through its `level`."""
        for joint in joints:
            self._pin_spans.setdefault(joint, []).append(self._faces(level))
        driven = {post.joint: self._sizes.hole for post in self._posts("hub", "handle")}
        radii = {joint: driven.get(joint, self._sizes.hole_at(self._linkage, joint)) for joint in joints}
        holes = [Hole(joint, self._place(link, joint), radius) for joint, radius in radii.items()]
        return [hole for hole in holes if hole.radius]

    def _slots(self, sliders: Sequence[int]) -> tuple[Outline, ...]:
        return tuple(track_outlines(self._motion, index, self._sizes.width)[2] for index in sliders)

    def _add_link(self, link: str) -> None:
        level, outlines = self._stack.levels[link], tuple(self._stack.plates[link])
        holes = self._holes(link, self._linkage.links[link], level)
        openings = self._slots([index for index, slider in enumerate(self._linkage.sliders) if slider.guide == link])
        if len(outlines) == 1 and not openings:
            openings = _window(outlines[0], holes, self._sizes.width)
        plate = PlateForm(outlines, tuple(holes), openings, self._sizes.thickness)
        label = link[:1].upper() + link[1:]
        self.by_role[f"link:{link}"] = Piece(label, link, 0j, self._faces(level)[1], (plate,), level)

    def _add_frames(self) -> None:
        """Add the ground plate, and the front frame if the stack has one.

        A ground plate with nothing in its way becomes a rounded rectangle, with mounting holes unless it has pillars.
        """
        names = ((f"link:{GROUND}", "Ground"), (FRONT_FRAME, "Front frame"))
        for (role, label), frame in zip(names, self._stack.frames):
            holes, outlines = self._holes(GROUND, frame.joints, frame.level), tuple(frame.outlines)
            holes += [Hole(name, post.place, self._sizes.hole) for name, post in self._pillars.items()]
            if frame.free and role != FRONT_FRAME:
                corners = _base_corners(frame, (0.4 if self._pillars else 1.0) * self._sizes.width)
                outlines = (Outline(corners, BOSS * self._sizes.width),)
                if not self._pillars:
                    holes += [Hole(f"mount {n}", corner, self._sizes.hole) for n, corner in enumerate(corners, 1)]
            plate = PlateForm(outlines, tuple(holes), self._slots(frame.sliders), self._sizes.thickness)
            self.by_role[role] = Piece(label, GROUND, 0j, self._faces(frame.level)[1], (plate,), frame.level)

    def _add_tongue(self, index: int) -> None:
        """Add a slider's tongue, the part that is fixed to the face of its block and runs in the slot of its guide."""
        slider, sizes = self._linkage.sliders[index], self._sizes
        level = self._stack.guide_level(self._linkage, index)
        block, guide = self._faces(self._stack.level_at(slider.link, slider.joint)), self._faces(level)
        back, front = (guide[0], block[0]) if guide < block else (block[1], guide[1])
        outline = block_outlines(self._motion, index, sizes.width)[1]
        if any(other.link == slider.guide for other in self._linkage.sliders):
            # The guide's own tongue may lie across the slot, so the end of the pin has to stay inside.
            sunk = min(sizes.head, 0.9 * sizes.thickness)
            back, front = (back + sunk, front) if guide < block else (back, front - sunk)
            self._in_slot[slider.joint] = outline.radius
        holes = self._holes(slider.link, [slider.joint], level)
        self._pin_spans[slider.joint][-1] = back, front
        widest_hole = 2 * FULLEST * outline.radius
        if holes and 2 * holes[0].radius > widest_hole:
            raise TaskError(
                f"A hole of {2 * holes[0].radius:g} mm is too wide for the tongue of {slider.link}, which runs in its "
                f"slot. The largest hole that fits is {math.floor(100 * widest_hole) / 100:g} mm."
            )
        # A tongue whose height is a whole number of plate thicknesses is made of that many sheets.
        sheets = round((front - back) / sizes.thickness)
        sheets = sheets if math.isclose(sheets * sizes.thickness, front - back) else 1
        thickness = (front - back) / sheets
        forms = tuple(PlateForm((outline,), tuple(holes), (), thickness, -n * thickness) for n in range(sheets))
        self.by_role[f"tongue:{index}"] = Piece(f"Tongue of {slider.link}", slider.link, 0j, front, forms, level)

    def _add_drive(self, post: Post) -> None:
        """Add the hub or the handle by which the input is turned, unless its bore would leave it no wall."""
        sizes, behind = self._sizes, post.low < 0
        if post.kind == "handle":
            radius, length, core = sizes.width / 2, _HANDLE_LENGTH * sizes.width, sizes.hole
        else:
            radius = _REAR_HUB_RADIUS * sizes.width if behind else post.radius
            length, core = _HUB_LENGTH * sizes.width, sizes.pin
        if radius < _THINNEST_WALL * core:
            return
        front = self._faces(-1)[1] if behind else self._faces(self._stack.count)[0] + length
        self._pin_spans[post.joint].append((front - length, front))
        form, link = TurnedForm(post.kind, core, radius, length), self._linkage.input
        self.by_role[post.kind] = Piece(post.kind.capitalize(), link, self._place(link, post.joint), front, (form,))

    def _add_pin(self, role: str, label: str, name: str, post: Post, spans: list[tuple[float, float]]) -> None:
        """Add a pin and its fittings. `spans` has the (back, front) heights of all that the pin passes through.

        The pin goes in from the front. Spacers fill the gaps between plates, and a cap or a nut holds the pin from
        behind, with a little end play.
        """
        sizes, (first, *rest) = self._sizes, sorted(spans)
        top = max(front for _, front in spans)
        back, filled_to = first[0] - top, first[1]
        fittings = []
        for low, high in rest:
            if low - filled_to > 1e-6 * sizes.width:
                fittings.append(TurnedForm("spacer", sizes.hole, post.radius, low - filled_to, low - top))
            filled_to = max(filled_to, high)
        play = min(sizes.clearance / 2, sizes.head / 5)
        radius = min(post.radius, _ACROSS_FLATS.get(sizes.screw, math.inf) / math.sqrt(3))
        is_nut = sizes.screw and radius * math.sqrt(3) / 2 > 1.05 * sizes.pin
        fittings.append(TurnedForm("nut" if is_nut else "cap", sizes.pin, radius, sizes.head - play, back - play))
        pin = TurnedForm("screw" if sizes.screw else "pin", sizes.pin, post.radius, sizes.head - back, 0.0, sizes.head)
        # Between joints that nearly touch there is room for nothing but the shank.
        if post.radius < _THINNEST_WALL * sizes.hole:
            fittings, pin = [], pin._replace(radius=sizes.pin)
        self.by_role[role] = Piece(label, post.link, post.place, top, (pin,))
        if fittings:
            self.by_role[f"fittings:{name}"] = Piece(f"Fittings {name}", post.link, post.place, top, tuple(fittings))

    def _add_pen(self, joint: str, pinned: dict[str, Post]) -> None:
        """Add the pen at the tracer, with its tip on the plane. If other parts are in its way, it is only a point."""
        sizes, linkage, link = self._sizes, self._linkage, carrier(self._linkage, joint)
        forms: tuple[PieceForm, ...] = ()
        for post in self._posts("pen"):
            # The pen stands in the tracer's hole. If the head of a pin is in the way, it stands on that head.
            distances = {other: abs(linkage.point(other) - linkage.point(joint)) for other in linkage.links[link]}
            under = [other for other in pinned if distances.get(other, math.inf) < post.radius + pinned[other].radius]
            foot = max(front for other in (joint, *under) for _, front in self._pin_spans[other])
            length = -foot - sizes.head if under else -foot
            shank = 0.0 if under else min(0.97 * sizes.hole_at(linkage, joint), 0.9 * post.radius)
            forms = (TurnedForm("pen", shank, post.radius, length, 0.0, sizes.thickness),)
        self.by_role[TRACER] = Piece("Tracer", link, self._place(link, joint), 0.0, forms)


def _window(outline: Outline, holes: list[Hole], width: float) -> tuple[Outline, ...]:
    """Return an opening for a wide plate, or none.

    It saves material and shows the links behind. Its proportions leave bars of a link's full width all round.
    """
    corners = hull(outline.points, 0.01 * width)
    if len(corners) < max(3, len(outline.points), len(holes)) or len(inset(corners, 1.05 * width)) < 3:
        return ()
    return (Outline(tuple(inset(corners, 0.85 * width)), 0.35 * width),)


def _base_corners(frame: FramePlate, margin: float) -> tuple[complex, ...]:
    """Return the corners of the rectangle of least area that leaves `margin` all round the frame's pivots and rails."""
    points = hull([point for outline in frame.outlines for point in outline.points], 1e-6 * margin)
    boxes = []
    for along in [1 + 0j, *(unit(end - start) for start, end in sides(points) if end != start)]:
        xs, ys = [(point / along).real for point in points], [(point / along).imag for point in points]
        left, right, low, high = min(xs) - margin, max(xs) + margin, min(ys) - margin, max(ys) + margin
        corners = complex(left, low), complex(right, low), complex(right, high), complex(left, high)
        boxes.append((round((right - left) * (high - low) / margin**2, 6), tuple(along * point for point in corners)))
    return min(boxes, key=lambda box: box[0])[1]
