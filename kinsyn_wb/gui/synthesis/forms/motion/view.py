"""Draws a motion task in the 3D view: its poses, the pivot curves, the handles, a 3R chain and any missed poses.

A pose is x and y in mm and an angle in degrees, and points are x + iy in the target's plane. Fixed pivots and the
centre-point curve share one colour, and moving pivots and the circle-point curve another.
"""

from __future__ import annotations

import cmath
import math
from typing import Any, Mapping, Sequence

import numpy as np

from .....core.arrays import ComplexArray
from .....core.judge.goals.path_and_motion import MotionGoal, body_of
from .....core.linkage.motion import Motion
from .....core.results import Design
from .....objects.common import style
from ....view3d.linkage_drawing import TargetMark
from ....view3d.scene import Layer

CENTRE_COLOUR, CIRCLE_COLOUR = (0.00, 0.78, 0.92), (0.78, 0.50, 1.00)
PART_COLOUR = (0.12, 0.40, 0.85)
FAULT_COLOUR = (1.00, 0.15, 0.05)
HANDLE_RADIUS = 0.05  # of the ring by which a pivot is dragged, as a share of a design's size
MOST_POSES = 25  # that are drawn one by one; more frames would hide each other
_CIRCLE = np.exp(2j * np.pi * np.arange(33) / 32)
_ARROW = np.array([0.3j, 0, 1, 0.85 + 0.07j, 1, 0.85 - 0.07j])  # the x axis, and a stub of y


def arrow(poses: Sequence[Sequence[float]], pose: Sequence[float]) -> ComplexArray:
    """Return a polyline that draws the body's frame at `pose`, at a size that suits the spread of `poses`."""
    size = max(math.dist(other[:2], poses[0][:2]) for other in poses) or 50.0  # mm, if all are at one place
    return complex(*pose[:2]) + _ARROW * cmath.rect(0.25 * size, math.radians(pose[2]))


def pose_marks(poses: Sequence[Sequence[float]], zones: Sequence[Sequence[float]] | None = None) -> list[TargetMark]:
    """Return a numbered frame for each pose, or for an even selection of many.

    `zones` holds each pose's tolerances in mm and degrees, which are drawn as a circle and an arc.
    """
    marks = []
    for index in sorted({*range(0, len(poses), 1 + len(poses) // MOST_POSES), len(poses) - 1} - {-1}):
        frame = arrow(poses, poses[index])
        marks += [TargetMark(frame.tolist(), "thin"), TargetMark([complex(frame[1])], "dots", str(index + 1))]
        reach, turn = zones[index] if zones else (0, 0)
        if reach > 0:
            marks.append(TargetMark((frame[1] + reach * _CIRCLE).tolist(), "thin"))
        if turn > 0:
            fan = frame[1] + (frame[2] - frame[1]) * np.exp(1j * np.radians(min(turn, 180)) * np.linspace(-1, 1, 17))
            marks.append(TargetMark(fan.tolist(), "thin"))
    return marks


def draw_curves(layer: Layer, centres: Sequence[ComplexArray], circles: Sequence[ComplexArray]) -> None:
    """Draw the pieces of the centre-point curve solid, and those of the circle-point curve dashed."""
    for pieces, colour in ((centres, CENTRE_COLOUR), (circles, CIRCLE_COLOUR)):
        layer.polyline((), colour, 2, dashed=colour == CIRCLE_COLOUR).set(*pieces)


def draw_handles(layer: Layer, design: Design, handles: Mapping[str, complex]) -> None:
    """Draw a ring at each joint that can be dragged, on a thin outline of the linkage at its first position."""
    if handles:
        layer.polyline(_loop_joints(design, 0j, 1), style.GROUND_COLOUR, 1)
    for joint, point in handles.items():
        colour = CENTRE_COLOUR if joint in design.linkage.links["ground"] else CIRCLE_COLOUR
        layer.polyline(point + HANDLE_RADIUS * design.size * _CIRCLE, colour, 4)
        layer.markers([point], colour, 7)


def draw_serial_chain(layer: Layer, places: ComplexArray, names: Sequence[str]) -> float:
    """Draw a 3R chain from its joints `places`, shaped (poses, 3), in red at the poses that it cannot reach.

    Its joints at the first pose get rings and `names`. Return the rings' radius.
    """
    radius = HANDLE_RADIUS * float(np.abs(np.diff(places[0])).max())
    for number, joints in enumerate(places):
        missed = not np.isfinite(joints).all()
        joints, colour = (joints[::2], FAULT_COLOUR) if missed else (joints, CIRCLE_COLOUR)
        layer.polyline(joints, colour, 1.5 if number else 3, dashed=missed)
        layer.markers(joints, colour, 5)
    for name, point, colour in zip(names, places[0], (CENTRE_COLOUR, CIRCLE_COLOUR, CIRCLE_COLOUR)):
        layer.polyline(point + radius * _CIRCLE, colour, 4)
        layer.label(point - 2.6j * radius, name, centred=True)
    return radius


def draw_faults(layer: Layer, design: Design) -> list[int]:
    """Draw in red each pose that a circuit or branch defect keeps the design from. Return their numbers from 1.

    A four-bar is also drawn as it would have to be assembled there.
    """
    task: Any = design.task
    if not {"circuit", "branch"} & set(design.defects) or len(task.poses) > MOST_POSES:
        return []
    goal, motion = MotionGoal(task), Motion(design.linkage)
    misses = np.abs(goal.residuals(motion, motion.at(np.array(design.input_angles)))).max(axis=0)
    # A pose that is reached is missed by no more than the root of the summed squared errors. Allow twice that.
    missed = np.flatnonzero(~(misses <= 2 * design.error["weighted_rms"] * len(misses) ** 0.5 + 1e-6 * goal.size))
    for index in missed:
        turn = goal.turns[index]
        chain = _loop_joints(design, goal.points[index] - turn * goal.points[0], turn)
        if len(design.linkage.links) == 4:  # the body alone does not say where a larger linkage's links are
            layer.polyline(chain, FAULT_COLOUR, 2, dashed=True)
            layer.markers(chain, FAULT_COLOUR, 7)
        layer.polyline(arrow(task.poses, task.poses[index]), FAULT_COLOUR, 4)
    return [int(index) + 1 for index in missed]


def _loop_joints(design: Design, shift: complex, turn: complex) -> list[complex]:
    """Return the pins round a four-bar's loop from the input's pivot, with the body's moved to shift + turn * pin."""
    linkage = design.linkage
    carried = linkage.links[body_of(linkage)]
    pins = sorted(linkage.pins, key=lambda pin: (pin != linkage.input_pivot, pin not in carried))
    return [shift + turn * linkage.point(pin) if pin in carried else linkage.point(pin) for pin in pins]
