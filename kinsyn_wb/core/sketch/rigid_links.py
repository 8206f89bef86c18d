"""Group the bars of a marked sketch into rigid links, and name those links.

Bars are one link if the user says so, if they share two pins, or if they form a triangle. Bars between fixed pivots are
part of the ground. Each slider adds a link of its own, the block.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from ..linkage.mobility import PlanarChain
from ..linkage.model import GROUND, Slider
from .joints_and_bars import BarSketch
from .marks import Marks


class RigidLinks(NamedTuple):
    """The `chain` of links that a sketch makes. `owners` gives the link of each bar and of each slider's joint."""

    chain: PlanarChain
    owners: Mapping[str, str]

    def parts(self, *links: str) -> list[str]:
        """Return the bars, and the sliders' joints, that make up some links."""
        return [part for part, link in self.owners.items() if link in links]

    def cranks(self) -> list[str]:
        """Return the links that could be the input: those with exactly one pin on the ground."""
        links = self.chain.links
        return [link for link, held in links.items() if link != GROUND and len({*held} & {*links[GROUND]}) == 1]


class _BarGroup(NamedTuple):
    """Bars that are known to move as one, and all their joints."""

    bars: frozenset[str]
    joints: frozenset[str]


def rigid_links(sketch: BarSketch, marks: Marks) -> RigidLinks:
    """Group the bars into links, whatever the mobility that results.

    The input is named "crank". The other links of a four-link chain get their usual names, and any further ones are
    named by two joints, as "link BC".
    """
    frame = {bar for bar in sketch.bars if set(sketch.ends[bar]) <= set(marks.ground)}
    single_bars = [_BarGroup(frozenset([bar]), _pinned(sketch, marks, bar, bar in frame)) for bar in sketch.bars]
    found = _merged(single_bars, marks)
    fixed = set(marks.ground).union(*(body.joints for body in found if body.bars & frame))
    moving = [body for body in found if not body.bars & frame]
    moving.sort(key=lambda body: (marks.input not in body.bars, min(sketch.lines[bar].number for bar in body.bars)))

    sliding = [joint for joint, _ in marks.sliders]
    held = [joint for body in moving for joint in body.joints] + sliding
    driven = moving[0].joints if moving else frozenset()
    # A fixed joint that holds nothing would only be a hole in the frame.
    pivots = [joint for joint in sketch.joints if joint in fixed and (joint in held or joint == marks.tracer)]
    links = {GROUND: tuple(sorted(pivots, key=lambda joint: joint not in driven))}
    owners = dict.fromkeys(sketch.bars, GROUND)
    usual = len(moving) + len(sliding) == 3
    for body in moving:
        joints = [joint for joint in sketch.joints if joint in body.joints]
        joints.sort(key=lambda joint: (joint not in fixed, held.count(joint) == 1, joint not in driven))
        name = "crank" if marks.input in body.bars else "link " + "".join(joints[:2])
        role = "rocker" if body.joints & fixed else "coupler"
        if usual and name != "crank" and role not in links:
            name = role
        links[name] = tuple(joints)
        owners.update(dict.fromkeys(body.bars, name))

    sliders = []
    for index, (joint, track) in enumerate(marks.sliders):
        # Each further block at one joint gets one more "again" in its name.
        name = "slider" if len(sliding) == 1 else f"slider {joint}" + " again" * sliding[:index].count(joint)
        guide, direction = GROUND, track
        if isinstance(track, str):
            carriers = (link for link, joints in links.items() if set(sketch.ends[track]) <= set(joints))
            guide = owners.get(track) or next(carriers, GROUND)
            direction = math.degrees(cmath.phase(sketch.direction(track)))
        links[name] = (joint,)
        owners[joint] = name
        sliders.append(Slider(name, guide, joint, float(direction)))
    used = {joint for joints in links.values() for joint in joints}
    places = {joint: (place.real, place.imag) for joint, place in sketch.joints.items() if joint in used}
    return RigidLinks(PlanarChain(places, links, tuple(sliders)), owners)


def _pinned(sketch: BarSketch, marks: Marks, bar: str, fixed: bool) -> frozenset[str]:
    """Return a bar's ends, and those joints along it that do not slide on it or merely lie over it.

    A `fixed` bar is part of the ground, and holds only the joints that are marked as ground.
    """

    def is_pinned(joint: str) -> bool:
        if fixed:
            return joint in marks.ground
        tracks = [track for slid, track in marks.sliders if slid == joint and isinstance(track, str)]
        if any(sketch.parallel(bar, track) and (track == bar or sketch.lines[track].construction) for track in tracks):
            return False
        # A mechanism that is drawn folded flat has joints over bars that they have nothing to do with.
        return not any(other != bar and sketch.parallel(bar, other) for other in sketch.bars_at(joint))

    return frozenset([*sketch.ends[bar], *filter(is_pinned, sketch.inside[bar])])


def _merged(found: list[_BarGroup], marks: Marks) -> list[_BarGroup]:
    """Join the groups that the user marked as rigid, and then any that share two pins or form a triangle."""

    def join(members: list[_BarGroup]) -> None:
        found[:] = [body for body in found if body not in members]
        found.append(_BarGroup(*(frozenset().union(*sets) for sets in zip(*members))))

    for group in filter(None, marks.rigid):
        join([body for body in found if body.bars & set(group)])
    while members := _rigid_set(found):
        join(members)
    return found


def _rigid_set(found: list[_BarGroup]) -> list[_BarGroup]:
    """Return two groups that share two pins, or three that form a triangle, or none."""
    for first, second in combinations(found, 2):
        shared = first.joints & second.joints
        if len(shared) > 1:
            return [first, second]
        for third in found if shared else ():
            if third not in (first, second) and all((third.joints & one.joints) - shared for one in (first, second)):
                return [first, second, third]
    return []
