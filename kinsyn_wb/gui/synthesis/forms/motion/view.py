"""What the motion form draws in the 3D view: poses, the part, pivot curves, handles, and why a design fails."""

from __future__ import annotations

import cmath
import math
from typing import Any, Mapping, Sequence

import numpy as np

from .....core.judge.goals.path_and_motion import MotionAim, body_of
from .....core.linkage.motion import Motion
from .....core.results import Design
from .....objects.common import style
from ....view3d.linkage_drawing import Mark
from ....view3d.scene import Layer

CENTRE_COLOUR, CIRCLE_COLOUR = (0.00, 0.78, 0.92), (0.78, 0.50, 1.00)
PART_COLOUR = (0.12, 0.40, 0.85)
FAULT_COLOUR = (1.00, 0.15, 0.05)
RING = 0.05  # of a design's size
_CIRCLE = np.exp(2j * np.pi * np.arange(33) / 32)
_ARROW = np.array([0.3j, 0, 1, 0.85 + 0.07j, 1, 0.85 - 0.07j])  # the x axis, and a stub of y


def arrow(poses: Sequence[Sequence[float]], pose: Sequence[float]) -> Any:
    """A frame at `pose`, of a size to suit `poses`."""
    size = max(math.dist(each[:2], poses[0][:2]) for each in poses) or 50.0
    return complex(*pose[:2]) + _ARROW * cmath.rect(0.25 * size, math.radians(pose[2]))


def pose_marks(poses: Sequence[Sequence[float]], zones: Sequence[Sequence[float]] | None = None) -> list[Mark]:
    """A numbered frame for each pose, or for a selection of many, and the zones that are given."""
    marks = []
    for index in sorted({*range(0, len(poses), 1 + len(poses) // 25), len(poses) - 1} - {-1}):
        frame = arrow(poses, poses[index])
        marks += [Mark(frame.tolist(), "thin"), Mark([complex(frame[1])], "dots", str(index + 1))]
        reach, turn = zones[index] if zones else (0, 0)
        if reach > 0:
            marks.append(Mark((frame[1] + reach * _CIRCLE).tolist(), "thin"))
        if turn > 0:
            fan = frame[1] + (frame[2] - frame[1]) * np.exp(1j * np.radians(min(turn, 180)) * np.linspace(-1, 1, 17))
            marks.append(Mark(fan.tolist(), "thin"))
    return marks


def draw_curves(layer: Layer, centres: Sequence[Any], circles: Sequence[Any]) -> None:
    for pieces, colour in ((centres, CENTRE_COLOUR), (circles, CIRCLE_COLOUR)):
        layer.polyline((), colour, 2, dashed=colour == CIRCLE_COLOUR).set(*pieces)


def draw_handles(layer: Layer, design: Design, handles: Mapping[str, complex]) -> None:
    """Each at its place in the first position, where thin lines leave the linkage while it moves."""
    if handles:
        layer.polyline(_chain(design, 0j, 1), style.GROUND_COLOUR, 1)
    for joint, point in handles.items():
        colour = CENTRE_COLOUR if joint in design.linkage.links["ground"] else CIRCLE_COLOUR
        layer.polyline(point + RING * design.size * _CIRCLE, colour, 4)
        layer.markers([point], colour, 7)


def draw_serial_chain(layer: Layer, places: np.ndarray, names: Sequence[str]) -> float:
    """A 3R chain at each pose (poses, 3), red where it cannot reach, with rings at the first. Gives their radius."""
    radius = RING * float(np.abs(np.diff(places[0])).max())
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
    """The linkage as it would have to stand at each pose that driving it does not reach. Returns their numbers."""
    task: Any = design.task
    if not {"circuit", "branch"} & set(design.defects) or len(task.poses) > 25:
        return []
    aim, motion = MotionAim(task), Motion(design.linkage)
    misses = np.abs(aim.gaps(motion, motion.at(np.array(design.input_angles)))).max(axis=0)
    missed = np.flatnonzero(~(misses <= 2 * design.error["weighted_rms"] * len(misses) ** 0.5 + 1e-6 * aim.size))
    for index in missed:
        turn = aim.turns[index]
        chain = _chain(design, aim.points[index] - turn * aim.points[0], turn)
        if len(design.linkage.links) == 4:  # the body alone does not say where a larger linkage's links are
            layer.polyline(chain, FAULT_COLOUR, 2, dashed=True)
            layer.markers(chain, FAULT_COLOUR, 7)
        layer.polyline(arrow(task.poses, task.poses[index]), FAULT_COLOUR, 4)
    return [int(index) + 1 for index in missed]


def _chain(design: Design, shift: complex, turn: complex) -> list[complex]:
    """From the input's pivot round the loop, with the body moved from its first position."""
    linkage = design.linkage
    carried = linkage.links[body_of(linkage)]
    pins = sorted(linkage.pins, key=lambda pin: (pin != linkage.input_pivot, pin not in carried))
    return [shift + turn * linkage.point(pin) if pin in carried else linkage.point(pin) for pin in pins]
