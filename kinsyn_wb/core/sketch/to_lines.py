"""Turn a linkage back into the lines and marks of a sketch, from which the same linkage can be read again."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np

from ..linkage.dimensions import unit_vector
from ..linkage.model import GROUND, Linkage
from ..linkage.motion import Motion
from .joints_and_bars import SAME, SketchLine, distance_to


def lines_of(linkage: Linkage) -> tuple[list[SketchLine], dict[str, Any]]:
    """Return the lines that someone would draw for a linkage, and its marks, with coordinates in place of names.

    A link is a bar between its two furthest joints, with two more bars to each joint off that line. The ground and its
    tracks are construction lines. A track on a moving link has to lie along one of its bars.
    """
    lines: list[SketchLine] = []
    for link, held in linkage.links.items():
        places = [linkage.point(joint) for joint in held]
        if link == GROUND or len(places) < 2:
            continue
        first, second = max(combinations(places, 2), key=lambda ends: abs(ends[1] - ends[0]))
        spine = SketchLine(first, second, 0)
        lines.append(spine)
        for place in places:
            if distance_to(spine, place) > SAME * abs(second - first):
                lines += [SketchLine(first, place, 0), SketchLine(second, place, 0)]
    pivots = [linkage.point(joint) for joint in linkage.links[GROUND]]
    lines += [SketchLine(pivots[0], pivot, 0, True) for pivot in pivots[1:]]

    def bar(link: str) -> Any:
        ends = [linkage.joints[joint] for joint in linkage.links[link][:2]]
        return ends if len(ends) == 2 else ends[0]

    sliders = []
    for slider in linkage.sliders:
        track = bar(slider.guide)
        if slider.guide == GROUND:
            motion, start = Motion(linkage), linkage.point(slider.joint)
            along = unit_vector(slider.direction)
            slid = ((motion.at(motion.sweep(37)).joint(slider.joint) - start) / along).real
            spare = 0.1 * motion.size  # beyond each end of the stroke
            ends = [start + along * float(end) for end in (np.nanmin(slid) - spare, np.nanmax(slid) + spare)]
            lines.append(SketchLine(ends[0], ends[1], 0, True))
            track = [(end.real, end.imag) for end in ends]
        sliders.append((linkage.joints[slider.joint], track))
    marks = {
        "ground": [linkage.joints[joint] for joint in linkage.links[GROUND]],
        "sliders": sliders,
        "rigid": [],
        "input": bar(linkage.input),
        "tracer": linkage.tracer and linkage.joints[linkage.tracer],
        "output": linkage.output and bar(linkage.output),
    }
    return [line._replace(number=number) for number, line in enumerate(lines, 1)], marks
