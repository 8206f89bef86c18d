"""The outlines of a disc cam and its follower, written out as the fields of a robust task.

Outlines hold only lines and arcs, so the exact profile is approximated. A dwell is one arc, or two if it is long. Any
other segment is a row of biarcs: two tangent arcs between points of the exact profile, the knots, with its tangents
there. The corners' formulas are linear in the toleranced parameters, so the arcs of a cam that is not nominal are
tangent to first order.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..errors import TaskError
from .cam import Cam
from .model import MOST_EDGES
from .standard_outlines import bar, hole

PROBES = 17  # points of the exact profile at which each biarc is measured
MOST_ARCS = MOST_EDGES - 2  # the bore has the other two edges
WIDEST = math.radians(60)  # of the cam's turn in one biarc, so that its probes cannot miss a bulge


def cam_fields(cam: Cam, accuracy: float, bore: float, tolerance: float, deviation: float) -> dict[str, Any]:
    """Return the fields of the RobustTask for a cam with a shaft of diameter `bore`.

    The arcs lead the follower to within `accuracy` mm of its programme. Every parameter gets ± `tolerance` mm, and the
    follower is allowed a `deviation` from its nominal motion.
    """
    programme = cam.programme
    knots = [_knots(cam, index, accuracy) for index in range(len(programme.segments))]
    corners, labels = _corners(cam, knots), _labels(cam, knots)
    if len(corners) > MOST_ARCS:
        raise _too_fine(accuracy)
    step = 1e-5 * cam.base
    parameters = {"base_radius": [cam.base, tolerance], "eccentric_x": [0, tolerance], "eccentric_y": [0, tolerance]}
    slopes = {"base_radius": (_corners(replace(cam, base=cam.base + step), knots) - corners) / step}
    # The last segment that moves has to end where the first began, so it has no lift of its own.
    *free, closing = (index for index, segment in enumerate(programme.segments) if segment.sign)
    for index in free:
        lifts, segment = programme.lifts.copy(), programme.segments[index]
        lifts[[index, closing]] += segment.sign * step * np.array([1, -1])
        parameters[f"lift{index + 1}"] = [segment.lift, tolerance / cam.lever]
        slopes[f"lift{index + 1}"] = (_corners(cam, knots, lifts) - corners) / step
    moves = {f"{name}_change": slope for name, slope in slopes.items()}
    coordinates = [(0, "x"), (0, "y"), (1, "x"), (1, "y")]  # of an arc's start, then of its midpoint
    rows = [[_formula(corners, moves, (arc, at), axis) for at, axis in coordinates] for arc in range(len(corners))]
    outlines = [{"corners": rows, "labels": labels}, *hole(bore / 2)]
    own, follower = (_flat_follower if cam.follower == "flat" else _roller_follower)(cam)
    return {
        "parameters": {**parameters, **{name: [value, tolerance] for name, value in own.items()}},
        "definitions": {f"{name}_change": f"{name} - {float(parameters[name][0])!r}" for name in slopes},
        "parts": {"cam": {"outlines": outlines}, "follower": {**follower, "spring": -1}},
        "driver": "cam",
        "drive": [360 * cam.sense],
        "checks": [{"part": "follower", "lower": deviation, "upper": deviation}],
    }


def _too_fine(accuracy: float) -> TaskError:
    return TaskError(
        f"The profile needs more than {MOST_ARCS} arcs to be within {accuracy:g} mm. Give a larger accuracy, or fewer "
        "segments."
    )


def _knots(cam: Cam, index: int, accuracy: float) -> RealArray:
    """Return the cam angles at which a segment's biarcs meet.

    A biarc's error goes with the cube of its length. So the knots are spread to even the errors, and added until all
    fit.
    """
    first, last = cam.programme.bounds[index : index + 2]
    moves = cam.programme.segments[index].sign
    fewest = math.ceil((last - first) / (WIDEST if moves else 3 * WIDEST) - 1e-9)
    knots = np.linspace(first, last, fewest + 1)
    for attempt in range(60 if moves else 0):
        # The worst error may lie between the probes, so 5% is kept in hand.
        errors = _errors(cam, index, knots) / (0.95 * accuracy)
        if errors.max() <= 1:
            break
        needs = np.maximum(np.cbrt(errors), np.diff(knots) / WIDEST)
        # Each further attempt adds 4% more knots, so that the search ends.
        count = math.ceil(needs.sum() * (1 + 0.04 * attempt))
        count = min(max(count, fewest), 3 * len(knots))
        if len(knots) > MOST_ARCS or attempt == 59:
            raise _too_fine(accuracy)
        knots = np.interp(np.linspace(0, needs.sum(), count + 1), np.append(0, np.cumsum(needs)), knots)
    return np.asarray(knots)


def _biarcs(points: ComplexArray, tangents: ComplexArray) -> tuple[ComplexArray, ComplexArray, RealArray]:
    """Return the start, the end and half the central angle of each arc, shaped (biarcs, 2). Both have equal chords."""
    start, end, leaving, arriving = points[:-1], points[1:], tangents[:-1], tangents[1:]
    joint = _middle(start, end, (np.angle(arriving / (end - start)) + np.angle((end - start) / leaving)) / 2)
    bends = np.angle((joint - start) / leaving), np.angle(arriving / (end - joint))
    return np.column_stack([start, joint]), np.column_stack([joint, end]), np.column_stack(bends)


def _middle(start: ComplexArray, end: ComplexArray, bend: RealArray) -> ComplexArray:
    """Return the midpoint of the arc from `start` to `end` whose central angle is twice `bend`."""
    return (start + end) / 2 - 0.5j * (end - start) * np.tan(bend / 2)


def _errors(cam: Cam, index: int, knots: RealArray) -> RealArray:
    """Return the follower's worst error on each biarc: the distance from the exact profile, along its path."""
    start, end, bend = _biarcs(*cam.profile(index, knots)[:2])
    exact, _, pressure = cam.profile(index, np.linspace(knots[:-1], knots[1:], PROBES))
    chord = end - start
    away = exact[..., None] - _middle(start, end, bend)
    misses = np.abs(np.sin(bend) * np.abs(away) ** 2 + (away * (-1j * chord).conj()).real) / np.abs(chord)
    second = ((exact - end[:, 0]) * chord.sum(axis=1).conj()).real > 0
    return np.asarray((np.where(second, misses[..., 1], misses[..., 0]) / np.cos(np.radians(pressure))).max(axis=0))


def _corners(cam: Cam, knots: list[RealArray], lifts: RealArray | None = None) -> ComplexArray:
    """Return the start and the midpoint of each arc of the whole profile, shaped (arcs, 2)."""
    found = []
    for index, cam_angles in enumerate(knots):
        if cam.programme.segments[index].sign:
            start, end, bend = (array.ravel() for array in _biarcs(*cam.profile(index, cam_angles, lifts)[:2]))
            found.append(np.column_stack([start, _middle(start, end, bend)]))
        else:
            starts, middles = cam_angles[:-1], (cam_angles[:-1] + cam_angles[1:]) / 2
            found.append(cam.profile(index, np.column_stack([starts, middles]), lifts)[0])
    return np.vstack(found)


def _labels(cam: Cam, knots: list[RealArray]) -> list[str]:
    """Return the name of each arc for messages, which is that of its segment."""
    return [
        f"the {segment.motion} of segment {number}"
        for number, (segment, cam_angles) in enumerate(zip(cam.programme.segments, knots), 1)
        for _ in range((len(cam_angles) - 1) * (2 if segment.sign else 1))
    ]


def _formula(corners: ComplexArray, moves: dict[str, ComplexArray], place: tuple[int, int], axis: str) -> str:
    """Return one coordinate as a formula: its nominal value, plus the eccentricity, plus a term for each parameter."""
    part = np.real if axis == "x" else np.imag
    slopes = {name: round(float(part(slope[place])), 7) for name, slope in moves.items()}
    terms = "".join(f" {'-' if slope < 0 else '+'} {abs(slope)!r} * {name}" for name, slope in slopes.items() if slope)
    return f"{float(part(corners[place])):.14g} + eccentric_{axis}{terms}"


def _stem_length(cam: Cam) -> float:
    """Return a length of stem that lets a guide hold the follower clear of the cam."""
    return 2 * cam.programme.stroke + max(3 * cam.roller, 0.6 * cam.base)


def _flat_follower(cam: Cam) -> tuple[dict[str, float], dict[str, Any]]:
    """Return the parameters and the part of a flat-faced follower.

    The face reaches a little beyond where the cam touches. The height of each of its ends is a parameter, so that it
    can be out of square.
    """
    motion = cam.programme.sampled()[1]
    across = np.append(cam.touch(motion).point.real, cam.offset)
    half = 0.05 * cam.figures["outer_radius"] + 0.02 * np.ptp(across)
    left, right = float(across.min() - 1.5 * half), float(across.max() + 1.5 * half)
    back, top = 1.5 * half, 1.5 * half + _stem_length(cam)
    stem = [[cam.offset + way * half, height] for way, height in ((1, back), (1, top), (-1, top), (-1, back))]
    corners = [[left, "face_left"], [right, "face_right"], [right, back], *stem, [left, back]]
    outline = {"corners": corners, "labels": ["the face", *["the back"] * 7]}
    part = {"origin": [0, cam.base + float(motion[0, 0])], "motion": "slide", "direction": 90, "outlines": [outline]}
    return {"face_left": 0, "face_right": 0}, part


def _roller_follower(cam: Cam) -> tuple[dict[str, float], dict[str, Any]]:
    """Return the parameters and the part of a roller follower. Its stem or arm lies on the level above the cam."""
    centre, half = complex(cam.follower_point(cam.programme(np.zeros(1))[0, 0])[0]), 0.6 * cam.roller
    roller = {"circle": [0, 0, "roller_radius"], "labels": ["the roller"]}
    if cam.follower == "roller":
        top = _stem_length(cam)
        stem = {"corners": [[-half, 0, 0, -half], [half, 0], [half, top], [-half, top]], "level": 1}
        part = {"origin": ["offset", centre.imag], "motion": "slide", "direction": 90, "outlines": [roller, stem]}
        return {"roller_radius": cam.roller, "offset": cam.offset}, part
    way = (centre - cam.anchor) / cam.arm
    roller["circle"] = [f"{way.real!r} * arm", f"{way.imag!r} * arm", "roller_radius"]
    hub = 1.4 * half
    arm = bar(0j, hub, cam.arm * way, half)
    own = {"roller_radius": cam.roller, "arm": cam.arm, "pivot_x": cam.anchor.real, "pivot_y": cam.anchor.imag}
    outlines = [roller, {"corners": arm, "level": 1}, *hole(hub / 2, 1)]
    return own, {"origin": ["pivot_x", "pivot_y"], "outlines": outlines}
