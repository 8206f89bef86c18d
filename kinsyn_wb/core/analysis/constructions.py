"""The classical graphical constructions that explain a design, as labelled points and lines in its plane."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from ..linkage.fourbar import FourBar, SliderCrank
from ..linkage.motion import Motion
from ..results import Design
from ..tasks import LinkageTask
from ..tasks.motion import pole

MOST_POSITIONS = 5  # a construction with more is unreadable, so it then shows the first, middle and last
FARTHEST = 20  # a pole further off than this many times the linkage's size is left out


@dataclass
class Construction:
    """Labelled `points`, the main `lines`, and `guides`, which are drawn thin. Points are x + iy in mm."""

    points: dict[str, complex] = field(default_factory=dict)
    lines: list[Sequence[complex]] = field(default_factory=list)
    guides: list[Sequence[complex]] = field(default_factory=list)


def overlay(design: Design) -> Construction:
    """Draw each moving pivot's positions, and their chords' perpendicular bisectors, which meet at its fixed pivot.

    A and D are the fixed pivots, and B and C the moving ones. For a task without poses the input link is held still,
    and the positions of C close in on B.
    """
    construction, positions = Construction(), dict(_positions(design))
    if not positions:
        return construction
    joints = FourBar.of(design.linkage)
    if _poses(design):
        tracks = {"B": {number: (b, a) for number, (a, b, _) in positions.items()}}
        if joints:
            tracks["C"] = {number: (c, joints.d) for number, (_, _, c) in positions.items()}
        construction.lines += [(b, c) for _, b, c in positions.values()]
    else:
        a, first, _ = next(iter(positions.values()))
        inverted = {number: (a + (c - a) * (first - a) / (b - a), first) for number, (a, b, c) in positions.items()}
        tracks = {"C": inverted}
    for name, track in tracks.items():
        construction.points.update({f"{name}{number}": place for number, (place, _) in track.items()})
        places, centres = zip(*track.values())
        for one, other in zip(places, places[1:]):
            middle, normal = (one + other) / 2, 1j * (other - one)
            # Drawn through the chord's middle and past the pivot, so a rough fit shows as lines that miss it.
            reach = normal * ((centres[0] - middle) / normal).real if normal else 0
            construction.guides += [(one, other), (middle - 0.15 * reach, middle + 1.15 * reach)]
    return construction


def poles(design: Design) -> Construction:
    """Draw the pole of each pair of poses, and the pole triangle of the first three."""
    construction = Construction()
    poses, rows = _poses(design), _rows(design)
    if not poses:
        return construction
    for one, other in combinations(rows, 2):
        place = pole(poses[one], poses[other])
        if place is not None and abs(place - complex(*poses[one][:2])) < FARTHEST * design.size:
            construction.points[_pair("P", one + 1, other + 1)] = place
    corners = [construction.points.get(_pair("P", one + 1, other + 1)) for one, other in combinations(rows[:3], 2)]
    known = [corner for corner in corners if corner is not None]
    if len(known) == 3:
        construction.lines.append((*known, known[0]))
    return construction


def relative_poles(design: Design) -> Construction:
    """Draw the poles of the output's moves as the input link sees them, from the first position.

    From each, a four-bar's coupler and its ground are seen under the same angle.
    """
    construction, positions = Construction(), list(_positions(design))
    joints = FourBar.of(design.linkage)
    for number, (a, b, c) in positions[1:]:
        first, (_, first_b, first_c) = positions[0]
        back = (first_b - a) / (b - a)
        turn = back * ((c - joints.d) / (first_c - joints.d) if joints else 1)
        place = (a + (c - a) * back - turn * first_c) / (1 - turn) if abs(turn - 1) > 1e-9 else complex("inf")
        if abs(place - a) < FARTHEST * design.size:
            construction.points[_pair("R", first, number)] = place
            construction.guides += [(first_b, place, first_c), (a, place, *([joints.d] if joints else []))]
    return construction


def _positions(design: Design) -> Iterator[tuple[int, tuple[complex, complex, complex]]]:
    """Yield the number of each of a few targets with the joints A, B and C there, if driving reaches them all."""
    if not {"circuit", "branch"} & set(design.defects):
        motion = Motion(design.linkage)
        for row in _rows(design):
            position = motion.at(design.input_angles[row]).linkage()
            joints = FourBar.of(position) or SliderCrank.of(position)
            if joints:
                yield row + 1, joints[:3]


def _poses(design: Design) -> Sequence[Sequence[float]]:
    return design.task.target_poses if isinstance(design.task, LinkageTask) else ()


def _rows(design: Design) -> list[int]:
    count = len(design.input_angles)
    return np.linspace(0, count - 1, count if count <= MOST_POSITIONS else 3).round().astype(int).tolist()


def _pair(letter: str, one: int, other: int) -> str:
    return f"{letter}{one},{other}" if other > 9 else f"{letter}{one}{other}"
