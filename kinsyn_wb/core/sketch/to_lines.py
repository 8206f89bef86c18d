"""The way back: the lines that someone would draw for a linkage."""

from __future__ import annotations

import cmath
import math
from itertools import combinations
from typing import Any

import numpy as np

from ..linkage.model import GROUND, Linkage
from ..linkage.motion import Motion
from .joints_and_bars import SAME, Line, distance_to


def lines_of(linkage: Linkage) -> tuple[list[Line], dict[str, Any]]:
    """A line for each bar and a helper for each track on the ground, with the marks, given by places.

    A track on a moving link has to lie along one of its bars.
    """
    lines: list[Line] = []
    for link, held in linkage.links.items():
        places = [linkage.point(joint) for joint in held]
        if link == GROUND or len(places) < 2:
            continue
        first, second = max(combinations(places, 2), key=lambda ends: abs(ends[1] - ends[0]))
        spine = Line(first, second, 0)
        lines.append(spine)
        for place in places:
            if distance_to(spine, place) > SAME * abs(second - first):
                lines += [Line(first, place, 0), Line(second, place, 0)]
    pivots = [linkage.point(joint) for joint in linkage.links[GROUND]]
    lines += [Line(pivots[0], pivot, 0, True) for pivot in pivots[1:]]

    def bar(link: str) -> Any:
        ends = [linkage.joints[joint] for joint in linkage.links[link][:2]]
        return ends if len(ends) == 2 else ends[0]

    sliders = []
    for slider in linkage.sliders:
        rail = bar(slider.guide)
        if slider.guide == GROUND:
            motion, start = Motion(linkage), linkage.point(slider.joint)
            along = cmath.rect(1, math.radians(slider.direction))
            slid = ((motion.at(motion.sweep(37)).joint(slider.joint) - start) / along).real
            ends = [start + along * (float(end(slid)) + way * 0.1 * motion.size) for end, way in _ENDS]
            lines.append(Line(ends[0], ends[1], 0, True))
            rail = [(end.real, end.imag) for end in ends]
        sliders.append((linkage.joints[slider.joint], rail))
    marks = {
        "ground": [linkage.joints[joint] for joint in linkage.links[GROUND]],
        "sliders": sliders,
        "rigid": [],
        "input": bar(linkage.input),
        "tracer": linkage.tracer and linkage.joints[linkage.tracer],
        "output": linkage.output and bar(linkage.output),
    }
    return [line._replace(number=number) for number, line in enumerate(lines, 1)], marks


_ENDS: Any = ((np.nanmin, -1), (np.nanmax, 1))
