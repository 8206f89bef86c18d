"""Chains drawn as bars and plates."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

import numpy as np

from ....core.structure.graphs import JOINT_NAMES, Pins, neighbours
from ....core.structure.layout import layout, standing
from ....core.structure.proportions import blocks
from ....objects.common import style
from ...synthesis.thumbnails import Canvas
from ...view3d.linkage_drawing import HOLE, rounded

# For binary, ternary, quaternary and higher links.
COLOURS = ((0.62, 0.78, 0.95), (0.24, 0.58, 0.92), (0.15, 0.76, 0.74), (0.66, 0.46, 0.88))
_BLOCK = np.array([-1.5 - 1j, 1.5 - 1j, 1.5 + 1j, -1.5 + 1j])


def chain_picture(pins: Pins, size: Any, scale: float) -> Any:
    places = layout(pins)
    radius = 0.032 * _span(places)
    canvas = Canvas(rounded(places, 2 * radius), size, scale)
    _draw_links(canvas, pins, places, radius, {})
    for place in places:
        canvas.plate(rounded([place], 1.05 * radius), HOLE)
    return canvas.finished()


def inversion_picture(pins: Pins, driven: str, sliders: str, size: Any, scale: float) -> Any:
    """With a grey ground, orange inputs, a block for each slider, and the joints' letters."""
    places = standing(pins)
    radius = 0.052 * _span(places)
    canvas = Canvas(rounded(places, 1.9 * radius), size, scale)
    cranks = [pins[JOINT_NAMES.index(joint)][1] for joint in driven]
    colours = {0: style.GROUND_COLOUR, **dict.fromkeys(cranks, style.INPUT_COLOUR)}
    _draw_links(canvas, pins, places, 0.5 * radius, colours)
    sliding = [JOINT_NAMES.index(joint) for joint in sliders]
    # A joint is the pair of its links' numbers, so their sum less the block's number is the guide's.
    guides = {joint: sum(pins[joint]) - block for joint, block in zip(sliding, blocks(pins, sliding, *cranks[:1]))}
    for joint, place in enumerate(places):
        if joint in guides:
            along = places[[guides[joint] in pin for pin in pins]].mean() - place
            canvas.plate(place + radius * _BLOCK * np.exp(1j * np.angle(along)), (0.98, 0.84, 0.25))
        else:
            canvas.plate(rounded([place], radius), HOLE)
        canvas.label(place, JOINT_NAMES[joint])
    return canvas.finished()


def _draw_links(canvas: Canvas, pins: Pins, places: Any, radius: float, colours: Mapping[int, Sequence[float]]) -> None:
    orders = [len(others) for others in neighbours(pins)]
    for link in sorted(range(len(orders)), key=lambda link: -orders[link]):
        # Of two links on the same two pins, the lower has to be wider to be seen.
        wide = len(orders) == 2 and link == 0
        outline = rounded(places[[link in pin for pin in pins]], radius * (1.9 if wide else 1))
        order = orders[link] + 1 if wide else orders[link]
        canvas.plate(outline, colours.get(link, COLOURS[min(order - 2, len(COLOURS) - 1)]))


def _span(places: Any) -> float:
    return float(max(np.ptp(places.real), np.ptp(places.imag)))
