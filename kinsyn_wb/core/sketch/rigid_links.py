"""From marked bars to rigid links: which bars move as one, and what they are called."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from ..linkage.mobility import PlanarChain
from ..linkage.model import GROUND, Slider
from .joints_and_bars import Figure
from .marks import Marks


class Bodies(NamedTuple):
    """A `chain`, and the link of each bar and of each slider's joint in `owners`."""

    chain: PlanarChain
    owners: Mapping[str, str]

    def parts(self, *links: str) -> list[str]:
        """The bars, and the sliders' joints, that make up some links."""
        return [part for part, link in self.owners.items() if link in links]

    def cranks(self) -> list[str]:
        """The links that could be the input: those with one pin on the ground."""
        links = self.chain.links
        return [link for link, held in links.items() if link != GROUND and len({*held} & {*links[GROUND]}) == 1]


class _Body(NamedTuple):
    bars: frozenset[str]
    joints: frozenset[str]


def bodies(figure: Figure, marks: Marks) -> Bodies:
    frame = {bar for bar in figure.bars if set(figure.ends[bar]) <= set(marks.ground)}
    found = _merged([_Body(frozenset([bar]), _pinned(figure, marks, bar, bar in frame)) for bar in figure.bars], marks)
    fixed = set(marks.ground).union(*(body.joints for body in found if body.bars & frame))
    moving = [body for body in found if not body.bars & frame]
    moving.sort(key=lambda body: (marks.input not in body.bars, min(figure.lines[bar].number for bar in body.bars)))

    sliding = [joint for joint, _ in marks.sliders]
    held = [joint for body in moving for joint in body.joints] + sliding
    driven = moving[0].joints if moving else frozenset()
    # A fixed joint that holds nothing would only be a hole in the frame.
    pivots = [joint for joint in figure.joints if joint in fixed and (joint in held or joint == marks.tracer)]
    links = {GROUND: tuple(sorted(pivots, key=lambda joint: joint not in driven))}
    owners = dict.fromkeys(figure.bars, GROUND)
    usual = len(moving) + len(sliding) == 3
    for body in moving:
        joints = [joint for joint in figure.joints if joint in body.joints]
        joints.sort(key=lambda joint: (joint not in fixed, held.count(joint) == 1, joint not in driven))
        name = "crank" if marks.input in body.bars else "link " + "".join(joints[:2])
        role = "rocker" if body.joints & fixed else "coupler"
        if usual and name != "crank" and role not in links:
            name = role
        links[name] = tuple(joints)
        owners.update(dict.fromkeys(body.bars, name))

    sliders = []
    for index, (joint, rail) in enumerate(marks.sliders):
        name = "slider" if len(sliding) == 1 else f"slider {joint}" + " again" * sliding[:index].count(joint)
        guide, direction = GROUND, rail
        if isinstance(rail, str):
            carriers = (link for link, joints in links.items() if set(figure.ends[rail]) <= set(joints))
            guide = owners.get(rail) or next(carriers, GROUND)
            direction = math.degrees(cmath.phase(figure.direction(rail)))
        links[name] = (joint,)
        owners[joint] = name
        sliders.append(Slider(name, guide, joint, float(direction)))
    used = {joint for joints in links.values() for joint in joints}
    places = {joint: (place.real, place.imag) for joint, place in figure.joints.items() if joint in used}
    return Bodies(PlanarChain(places, links, tuple(sliders)), owners)


def _pinned(figure: Figure, marks: Marks, bar: str, fixed: bool) -> frozenset[str]:
    """A bar's ends, and the joints along it that do not slide on it or merely lie over it."""

    def is_pinned(joint: str) -> bool:
        if fixed:
            return joint in marks.ground
        rails = [rail for slid, rail in marks.sliders if slid == joint and isinstance(rail, str)]
        if any(figure.parallel(bar, rail) and (rail == bar or figure.lines[rail].helper) for rail in rails):
            return False
        # A mechanism that is drawn folded flat has joints over bars that they have nothing to do with.
        return not any(other != bar and figure.parallel(bar, other) for other in figure.bars_at(joint))

    return frozenset([*figure.ends[bar], *filter(is_pinned, figure.inside[bar])])


def _merged(found: list[_Body], marks: Marks) -> list[_Body]:
    """Join the bodies that the user grouped, then any that share two pins or form a triangle."""

    def join(members: list[_Body]) -> None:
        found[:] = [body for body in found if body not in members]
        found.append(_Body(*(frozenset().union(*sets) for sets in zip(*members))))

    for group in filter(None, marks.rigid):
        join([body for body in found if body.bars & set(group)])
    while True:
        members = _braced(found)
        if not members:
            return found
        join(members)


def _braced(found: list[_Body]) -> list[_Body]:
    for first, second in combinations(found, 2):
        shared = first.joints & second.joints
        if len(shared) > 1:
            return [first, second]
        for third in found if shared else ():
            if third not in (first, second) and all((third.joints & one.joints) - shared for one in (first, second)):
                return [first, second, third]
    return []
