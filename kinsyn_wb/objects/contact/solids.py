"""Making the solids of a system of higher pairs from the flat outlines of its parts.

Outlines lie on numbered levels, which are stacked behind the system's plane with the highest in front. An island is one
connected patch of a part on one level, and is extruded into a plate. What remains is to join each part's islands into
one solid that collides with no other part.

Islands that lie over the part's axis are joined by a hub there. Any other stands on an island that the part has on the
next level, or else hangs on an arm, which runs in a gap just behind or in front of its level. A part that does not turn
has its hub in its roomiest island. Points are x + iy, and all lengths are mm.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np
import Part

from ..common.placements import vector
from ..common.shapes import united
from ..planar.outlines import prism, rounded
from .model import ContactMember, ContactModel, Island

SHAFTS, PART = "shafts", "part:"
_ARM, _SLOT = 0.4, 0.5  # in thicknesses of a level: the thickness of an arm, and the gap that it runs in


class Spot(NamedTuple):
    """A point inside an island, and its distance from the nearest edge."""

    centre: complex
    room: float


class RoundBar(NamedTuple):
    """A cylinder between two heights. With a `reach` it is drawn out by that vector into an arm with round ends."""

    centre: complex
    radius: float
    back: float
    front: float
    reach: complex = 0j


class PartStack(NamedTuple):
    """All that one part's solid needs besides its outlines.

    `backs` has the height of each island's back face. `posts` are the arms, the studs and the hub that join them, if
    they need joining. `shaft` is the radius of the bore, which only a part that is `bored` gets.
    """

    backs: tuple[float, ...]
    thickness: float
    posts: tuple[RoundBar, ...]
    hub: RoundBar
    shaft: float
    bored: bool
    feet: tuple[float, ...] = ()  # how far each island grows towards the front to meet the one that it stands on
    blind: tuple[Island, ...] = ()  # those that close the bore


def stacks(model: ContactModel, thickness: float) -> dict[str, PartStack]:
    """Return by part the heights of its islands and the bars that join them. A `thickness` of 0 chooses one to suit."""
    size = max(member.body.size for member in model.members.values())
    # The default is only for looks: a sixteenth of the largest part, rounded to one digit.
    thickness = thickness or float(f"{size / 16:.1g}")
    hubs = {name: _hub(member) for name, member in model.members.items()}
    loose = {
        name: [island for island in member.islands if not _covers(member, island.loops[:1], hubs[name])]
        for name, member in model.members.items()
    }
    standing = {name: _standing(member, loose[name]) for name, member in model.members.items()}
    loose = {name: [island for island in islands if island not in standing[name]] for name, islands in loose.items()}
    # Each part with loose islands on a level gets a slot of its own beside that level, for their arms.
    slots: dict[tuple[str, int], int] = {}
    used: Counter[int] = Counter()
    for name, islands in loose.items():
        for level in {island.level for island in islands}:
            slots[name, level] = used[level]
            used[level] += 1
    # Slots lie behind and in front of a level in turn.
    backs: dict[int, float] = {}
    front = 0.0
    for level in sorted({island.level for member in model.members.values() for island in member.islands}, reverse=True):
        arms_in_front = used[level] // 2 if backs else 0  # those of the first level stand out of the plane
        backs[level] = front - thickness * (1 + _SLOT * arms_in_front)
        front = backs[level] - thickness * (0.1 + _SLOT * ((used[level] + 1) // 2))

    found = {}
    for name, member in model.members.items():
        # The hub passes through the `held` islands. A `blind` one covers a hole in the island under it.
        # `bar` is the radius that arms and studs are sized from. It and its factors trade strength against room.
        hub, bar = hubs[name], min(0.035 * size, 0.12 * member.body.size)
        held = [island for island in member.islands if island not in loose[name]]
        on_holes = [top for top, under in standing[name].items() if under.level < top.level and under.loops[1:]]
        blind = [island for island in on_holes if not island.loops[1:]]
        held = [island for island in held if island not in blind and _covers(member, island.loops[:1], hub)]
        rooms = [float(np.abs(member.rim(island.loops[:1]) - hub).min()) for island in held]
        radius = min([2 * bar, *(0.9 * room for room in rooms)])
        # A hole that was drawn round the axis is the bore.
        holes = [[loop] for island in held for loop in island.loops[1:] if _covers(member, (loop,), hub)]
        gaps = [np.abs(member.rim(hole, 65) - hub) for hole in holes]
        if gaps:
            widest = max(gap.max() for gap in gaps)
            shaft, radius = min(gap.min() for gap in gaps), min(widest + bar, (widest + min(rooms)) / 2)
        else:
            shaft = min([radius / 2, *(0.6 * np.abs(member.rim(island.loops) - hub).min() for island in held)])
        # Each loose island gets an arm from the hub, and a stud from that arm to its roomiest point.
        posts, spans = [], [(backs[island.level], backs[island.level] + thickness) for island in held]
        for island in loose[name]:
            spot, back = roomiest(member, island), backs[island.level]
            depth, in_front = divmod(slots[name, island.level], 2)
            low = back + thickness * (1 + _SLOT * (depth + 1) - _ARM if in_front else -_SLOT * (depth + 1))
            spans.append((low, low + _ARM * thickness))
            stud = min(0.7 * spot.room, 1.2 * bar)
            posts.append(RoundBar(spot.centre, max(1.25 * stud, 0.8 * bar), *spans[-1], hub - spot.centre))
            posts.append(RoundBar(spot.centre, stud, min(low, back), max(spans[-1][1], back + thickness)))
        centre = RoundBar(hub, float(radius), min(low for low, _ in spans), max(high for _, high in spans))
        heights = tuple(backs[island.level] for island in member.islands)
        steps = [backs[standing[name].get(island, island).level] - backs[island.level] for island in member.islands]
        feet = tuple(float(step - np.sign(step) * thickness) for step in steps)
        joining = (*posts, centre) if len(spans) > 1 or posts else ()
        closing = tuple(island for island in blind if _covers(member, island.loops, hub))
        found[name] = PartStack(heights, thickness, joining, centre, float(shaft), member.body.turns, feet, closing)
    return found


def face_of(member: ContactMember, island: Island, stack: PartStack | None = None) -> Part.Face:
    """Return an island as a face on z = 0, in true lines and arcs. With its `stack` it has the bore for its shaft."""
    face = Part.makeFace([_wire(member, loop) for loop in island.loops], "Part::FaceMakerBullseye")
    if stack is not None and stack.bored and island not in stack.blind and _covers(member, island.loops, 0j):
        face = face.cut(Part.Face(Part.Wire(Part.makeCircle(stack.shaft))))
    return face.Faces[0]


def solid_of(member: ContactMember, stack: PartStack) -> Part.Shape:
    """Return the solid of a part, in its own frame."""
    plates = []
    for island, back, foot in zip(member.islands, stack.backs, stack.feet):
        plates.append(face_of(member, island, stack).extrude(vector(0j, stack.thickness + abs(foot))))
        plates[-1].translate(vector(0j, back + min(foot, 0)))
    posts = [_bar(post) for post in stack.posts]
    if stack.bored:
        bore = _bar(stack.hub._replace(radius=stack.shaft))
        posts = [post.cut(bore) for post in posts]
    whole = united([*plates, *posts])
    refined = whole.removeSplitter() if len(plates + posts) > 1 else whole
    return refined if refined is whole or refined.isValid() else whole


def supports(model: ContactModel, by_part: dict[str, PartStack]) -> list[RoundBar]:
    """Return a shaft through each turning part and a rail behind each sliding one, in the system's frame."""
    found = []
    for name, member in model.members.items():
        stack, origin = by_part[name], member.frame(0.0)[0]
        hub, thick = stack.hub, stack.thickness
        if member.body.turns:
            # The shaft is a little thinner than its bore, and stands out in front unless an island closes the bore.
            front = hub.front + (-0.1 if stack.blind else 0.3) * thick
            found.append(RoundBar(origin, 0.98 * stack.shaft, hub.back - thick, front))
        elif member.body.part.motion == "slide":
            along, places = complex(member.shape.slide[0]), model.run.positions[name]
            reach = ((member.shape.start[:, 0] - hub.centre) / along).real.max() + 2 * hub.radius
            first, last = (origin + hub.centre + along * place for place in (places.min(), places.max() + reach))
            back = hub.back - _ARM * thick
            found.append(RoundBar(complex(first), hub.radius / 2, back, hub.back, complex(last - first)))
    return found


def supports_shape(posts: list[RoundBar]) -> Part.Shape:
    return Part.Compound([_bar(post) for post in posts])


def _covers(member: ContactMember, loops: tuple[int, ...], point: complex) -> bool:
    """Return whether `point` lies in the material that these outlines bound."""
    return bool(member.holds(loops, np.array([point]))[0])


def _bar(post: RoundBar) -> Part.Shape:
    return prism(rounded([post.centre, post.centre + post.reach], post.radius), post.back, post.front)


def _standing(member: ContactMember, loose: list[Island]) -> dict[Island, Island]:
    """Map each island to one on the next level that it stands on: wholly, or with its middle if it is `loose`."""
    found: dict[Island, Island] = {}
    for island in member.islands:
        for under in (other for other in member.islands if abs(other.level - island.level) == 1 and other not in loose):
            probes = np.array([roomiest(member, island).centre]) if island in loose else member.rim(island.loops[:1], 5)
            if under not in found and member.holds(under.loops[:1], probes).all():
                found[island] = under
    return found


def _hub(member: ContactMember) -> complex:
    """Return the centre of a part's hub: its axis if it turns, and otherwise its roomiest point."""
    if member.body.turns:
        return 0j
    return max((roomiest(member, island) for island in member.islands), key=lambda spot: spot.room).centre


def roomiest(member: ContactMember, island: Island) -> Spot:
    """Return roughly the largest circle that fits in an island, by trying points along the edges' inward normals."""
    own = np.flatnonzero(np.isin(member.body.loops, island.loops))
    # For speed, about 600 points stand for the rim, and about 24 edges are tried.
    rim, own = member.rim(island.loops, max(3, 600 // len(own))), own[:: 1 + len(own) // 24]
    depths = np.abs(rim - rim[0]).max() / 2 ** np.arange(1, 7.5, 0.5)
    inwards = member.shape.middle[own] - member.shape.normal[own] * depths
    places = np.append(member.rim(island.loops[:1]).mean(), inwards)
    rooms = np.where(member.holds(island.loops, places), np.abs(places[:, None] - rim).min(axis=1), 0.0)
    # The first that is nearly the best is taken, which favours the island's middle.
    best = int(np.argmax(rooms > 0.97 * rooms.max()))
    return Spot(complex(places[best]), float(rooms[best]))


def _wire(member: ContactMember, loop: int) -> Part.Wire:
    """Return one outline as a wire of lines and arcs."""
    own, shape = member.body.loops == loop, member.shape
    starts, middles, ends = (points[own, 0].tolist() for points in (shape.start, shape.middle, shape.end))
    if member.body.part.outlines[loop].circle:
        return Part.Wire(Part.makeCircle(abs(ends[0] - starts[0]) / 2, vector((starts[0] + ends[0]) / 2)))
    edges = [
        Part.Arc(vector(start), vector(middle), vector(end)).toShape()
        if abs(middle - (start + end) / 2) > 1e-6
        else Part.makeLine(vector(start), vector(end))
        for start, middle, end in zip(starts, middles, ends)
    ]
    return Part.Wire(edges)
