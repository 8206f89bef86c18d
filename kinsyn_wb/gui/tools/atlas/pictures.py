"""Small pictures of kinematic chains, with binary links as bars and higher links as plates.

A chain is given as its `pins`, each of which is the pair of the numbers of the two links that it joins. Link 0 is the
ground. A picture's `size` is in pixels, and `scale` is the screen's device pixel ratio.
"""

from __future__ import annotations

from typing import Mapping

import numpy as np

from ....core.arrays import ComplexArray
from ....core.structure.diagram import chain_diagram, upright_diagram
from ....core.structure.graphs import JOINT_NAMES, Pins, neighbours
from ....core.structure.proportions import blocks
from ....objects.common import style
from ...qt import QtCore, QtGui
from ...synthesis.thumbnails import Canvas
from ...view3d.linkage_drawing import HOLE, rounded_outline
from ...view3d.scene import Colour

# The colours of binary, ternary, quaternary and higher links.
COLOURS = ((0.62, 0.78, 0.95), (0.24, 0.58, 0.92), (0.15, 0.76, 0.74), (0.66, 0.46, 0.88))
_BLOCK = np.array([-1.5 - 1j, 1.5 - 1j, 1.5 + 1j, -1.5 + 1j])  # a slider's corners, in pin radii


def chain_picture(pins: Pins, size: QtCore.QSize, scale: float) -> QtGui.QPixmap:
    """Return a picture of a chain, with each link coloured by its number of joints."""
    places = chain_diagram(pins)
    radius = 0.032 * _span(places)
    canvas = Canvas(rounded_outline(places, 2 * radius), size, scale)
    _draw_links(canvas, pins, places, radius, {})
    for place in places:
        canvas.plate(rounded_outline([place], 1.05 * radius), HOLE)
    return canvas.finished()


def inversion_picture(pins: Pins, driven: str, sliders: str, size: QtCore.QSize, scale: float) -> QtGui.QPixmap:
    """Return a picture with a grey ground, orange inputs, a block for each slider, and the joints' letters.

    `driven` and `sliders` hold the letters of the joints that are driven and that slide.
    """
    places = upright_diagram(pins)
    radius = 0.052 * _span(places)
    canvas = Canvas(rounded_outline(places, 1.9 * radius), size, scale)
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
            canvas.plate(rounded_outline([place], radius), HOLE)
        canvas.label(place, JOINT_NAMES[joint])
    return canvas.finished()


def _draw_links(canvas: Canvas, pins: Pins, places: ComplexArray, radius: float, colours: Mapping[int, Colour]) -> None:
    """Draw each link round its pins' `places`, those with most joints first. `colours` overrides the usual ones."""
    orders = [len(others) for others in neighbours(pins)]
    for link in sorted(range(len(orders)), key=lambda link: -orders[link]):
        # Of two links on the same two pins, the lower has to be wider to be seen.
        wide = len(orders) == 2 and link == 0
        outline = rounded_outline(places[[link in pin for pin in pins]], radius * (1.9 if wide else 1))
        order = orders[link] + 1 if wide else orders[link]
        canvas.plate(outline, colours.get(link, COLOURS[min(order - 2, len(COLOURS) - 1)]))


def _span(places: ComplexArray) -> float:
    return float(max(np.ptp(places.real), np.ptp(places.imag)))
