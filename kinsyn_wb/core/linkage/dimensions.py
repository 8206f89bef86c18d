"""The named dimensions of a linkage, and the link shapes that they give.

Each link has a frame of its own: the origin is its first joint, and x points to its second. A link with one joint
takes x along its first track. Every further joint is two coordinates in that frame, so any values give a valid
shape. The names are stored in documents as properties, so the rule that makes them must never change.
"""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Dict, Mapping, NamedTuple, Tuple

import numpy as np

from .. import validation
from ..arrays import ComplexArray, RealArray
from .model import GROUND, Linkage

LinkFrame = Tuple[ComplexArray, ComplexArray]  # a link's origin, and the unit vector of its x axis
Frames = Dict[str, LinkFrame]  # by link
Changes = Mapping[str, RealArray]  # new values of dimensions, by name; arrays of them make a batch
Shifts = Dict[Tuple[str, str], ComplexArray]  # how far each hole is moved, by its link and joint


@dataclass(frozen=True)
class Dimension:
    """One number of a linkage's geometry, with the `text` that describes it to the user.

    `kind` is "length" (mm, positive), "distance" (mm, signed) or "angle" (degrees). `role` says what it measures: "x0",
    "y0", "ground" and "start" place the ground and the input; "length", "x" and "y" place `joint` on `link`; "offset",
    "along" and "own" are the offset of slider number `slider` and its direction on the guide and on the block.
    """

    name: str
    kind: str
    value: float
    text: str
    link: str
    joint: str | None = None
    role: str = ""
    slider: int | None = None


class Track(NamedTuple):
    """The line on which a slider runs.

    `point` is on the line and `along` is its unit direction, both in the guide's frame. `own` is the same direction in
    the frame of the sliding block.
    """

    point: ComplexArray
    along: ComplexArray
    own: ComplexArray


@dataclass(frozen=True)
class LinkShapes:
    """The geometry of a linkage, apart from any position.

    `joints` has the place of each joint of each link, in that link's frame, and `tracks` one line for each slider.
    `ground` is the ground's frame, and `start` the input's x axis at the first position. In a batch, values that vary
    are shaped (sets, 1).
    """

    joints: dict[str, dict[str, ComplexArray]]
    tracks: tuple[Track, ...]
    ground: LinkFrame
    start: ComplexArray


def link_frames(linkage: Linkage) -> Frames:
    """Return the frame of each link in the position in which the linkage is given."""
    frames = {}
    for link, held in linkage.links.items():
        origin = linkage.point(held[0])
        track = _framing_track(linkage, link)
        axis = linkage.point(held[1]) - origin if len(held) > 1 else 0j
        if track is not None:
            axis = unit_vector(linkage.sliders[track].direction)
        frames[link] = (origin, axis / abs(axis) if axis else 1 + 0j)
    return frames


def dimensions(linkage: Linkage) -> dict[str, Dimension]:
    """Return, by name, the numbers that fix a linkage once its assembly modes are known."""
    named: dict[str, Dimension] = {}
    for dimension in _measure(linkage):
        name, count = dimension.name, 1
        while name in named:
            count += 1
            name = f"{dimension.name}{count}"
        named[name] = dimension if count == 1 else replace(dimension, name=name)
    return named


def link_shapes(linkage: Linkage, changes: Changes | None = None) -> LinkShapes:
    """Return the shapes of a linkage's links, with some dimensions changed. Arrays of values give a batch."""
    frames = link_frames(linkage)
    joints = {
        link: {joint: (linkage.point(joint) - frames[link][0]) / frames[link][1] for joint in held}
        for link, held in linkage.links.items()
    }
    tracks = []
    for slider in linkage.sliders:
        origin, axis = frames[slider.guide]
        direction = unit_vector(slider.direction)
        offset = ((linkage.point(slider.joint) - origin) / direction).imag
        tracks.append(Track(1j * offset * direction / axis, direction / axis, direction / frames[slider.link][1]))
    shapes = LinkShapes(joints, tuple(tracks), frames[GROUND], frames[linkage.input][1])
    known = dimensions(linkage) if changes else {}
    for name, value in (changes or {}).items():
        dimension = known[validation.choice(name, known, "A dimension")]
        shapes = _changed(shapes, dimension, np.asarray(value, float).reshape(-1, 1) if np.ndim(value) else value)
    return shapes


def shifted(linkage: Linkage, shapes: LinkShapes, shifts: Shifts) -> LinkShapes:
    """Return the shapes with pins moved within their links, by play or by strain. The links' axes stay.

    Shifts are in each link's frame, and broadcast to (sets, steps). The ground takes none.
    """
    joints, tracks = dict(shapes.joints), list(shapes.tracks)
    origins = {link: shifts.get((link, held[0]), 0) for link, held in linkage.links.items()}
    for link in {link for link, _ in shifts}:
        places = joints[link].items()
        joints[link] = {joint: place + shifts.get((link, joint), 0) - origins[link] for joint, place in places}
    for index, (slider, (point, along, own)) in enumerate(zip(linkage.sliders, shapes.tracks)):
        # A track is laid through its block's joint, so it has to follow that joint sideways.
        aside = (shifts.get((slider.link, slider.joint), 0) / own).imag
        tracks[index] = Track(point + 1j * aside * along - origins[slider.guide], along, own)
    return replace(shapes, joints=joints, tracks=tuple(tracks))


def _measure(linkage: Linkage) -> Iterator[Dimension]:
    """Yield the dimensions of the ground and the input, then of each link, then of each slider. Names may repeat."""
    shapes = link_shapes(linkage)
    origin, axis = shapes.ground
    first = linkage.links[GROUND][0]
    yield Dimension("PivotX", "distance", origin.real, f"x of the fixed joint {first}", GROUND, first, "x0")
    yield Dimension("PivotY", "distance", origin.imag, f"y of the fixed joint {first}", GROUND, first, "y0")
    yield Dimension("GroundAngle", "angle", _degrees(axis), "Direction of the ground", GROUND, None, "ground")
    text = "Angle from the ground to the input, at the first position"
    yield Dimension("StartAngle", "angle", _degrees(shapes.start / axis), text, linkage.input, None, "start")
    for link, held in linkage.links.items():
        for index, joint in enumerate(held[1:]):
            place = shapes.joints[link][joint]
            if index == 0:
                text = f"Distance from {held[0]} to {joint}"
                yield Dimension(_name(link, "Length"), "length", place.real, text, link, joint, "length")
                continue
            text = f"Distance of {joint} from {held[0]}, along the line to {held[1]}"
            yield Dimension(_name(link, joint, "X"), "distance", place.real, text, link, joint, "x")
            text = f"Distance of {joint} to the left of the line from {held[0]} to {held[1]}"
            yield Dimension(_name(link, joint, "Y"), "distance", place.imag, text, link, joint, "y")
    for index, (slider, track) in enumerate(zip(linkage.sliders, shapes.tracks)):
        link, guide, joint = slider.link, slider.guide, slider.joint
        text = f"Distance of the track to the left of {linkage.links[guide][0]}"
        offset = (track.point / track.along).imag
        yield Dimension(_name(link, "Offset"), "distance", offset, text, guide, joint, "offset", index)
        if _framing_track(linkage, guide) != index:
            text = f"Direction of the track on {guide}"
            direction = _degrees(track.along)
            yield Dimension(_name(link, "Direction"), "angle", direction, text, guide, joint, "along", index)
        if _framing_track(linkage, link) != index:
            text = f"Direction of the track on {link}"
            yield Dimension(_name(link, "Tilt"), "angle", _degrees(track.own), text, link, joint, "own", index)


def _changed(shapes: LinkShapes, dimension: Dimension, value: RealArray) -> LinkShapes:
    """Return the shapes with one dimension set to `value`."""
    role = dimension.role
    origin, axis = shapes.ground
    if role == "x0":
        return replace(shapes, ground=(value + 1j * origin.imag, axis))
    if role == "y0":
        return replace(shapes, ground=(origin.real + 1j * value, axis))
    if role == "ground":
        return replace(shapes, ground=(origin, unit_vector(value)), start=shapes.start / axis * unit_vector(value))
    if role == "start":
        return replace(shapes, start=axis * unit_vector(value))
    if dimension.slider is None:
        held, joint = dict(shapes.joints[dimension.link]), str(dimension.joint)
        held[joint] = held[joint].real + 1j * value if role == "y" else value + 1j * held[joint].imag
        return replace(shapes, joints={**shapes.joints, dimension.link: held})
    tracks = list(shapes.tracks)
    point, along, own = tracks[dimension.slider]
    if role == "offset":
        point = 1j * value * along
    elif role == "along":
        point, along = point / along * unit_vector(value), unit_vector(value)
    else:
        own = unit_vector(value)
    tracks[dimension.slider] = Track(point, along, own)
    return replace(shapes, tracks=tuple(tracks))


def _framing_track(linkage: Linkage, link: str) -> int | None:
    """Return the index of the slider whose track gives a link of one joint its x axis, or else None."""
    if len(linkage.links[link]) > 1:
        return None
    return next((index for index, slider in enumerate(linkage.sliders) if link in (slider.link, slider.guide)), None)


def _name(*parts: str) -> str:
    """Join words into a valid property name, such as CouplerLength."""
    name = "".join(word[0].upper() + word[1:] for word in re.findall("[A-Za-z0-9]+", " ".join(parts)))
    return name if name[0].isalpha() else f"Link{name}"


def unit_vector(degrees: RealArray) -> ComplexArray:
    """Return the unit vector in a direction, or an array of them."""
    return np.exp(1j * np.radians(degrees)) if np.ndim(degrees) else cmath.rect(1, math.radians(degrees))


def _degrees(direction: complex) -> float:
    return math.degrees(cmath.phase(direction))
