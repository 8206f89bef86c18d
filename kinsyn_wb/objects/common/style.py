"""The colours of a mechanism, the same in previews, thumbnails and the document. Each is (r, g, b) from 0 to 1."""

from __future__ import annotations

from typing import TYPE_CHECKING, Tuple

if TYPE_CHECKING:
    from ...core.linkage.model import Linkage

Colour = Tuple[float, float, float]

TRACE_COLOUR: Colour = (0.90, 0.10, 0.25)
TARGET_COLOUR: Colour = (0.05, 0.65, 0.30)
PIN_COLOUR: Colour = (0.86, 0.87, 0.89)
GROUND_COLOUR: Colour = (0.42, 0.44, 0.48)
INPUT_COLOUR: Colour = (0.98, 0.58, 0.12)
BODY_COLOUR: Colour = (0.24, 0.58, 0.92)
ROD_COLOUR: Colour = (0.98, 0.84, 0.25)
# No link is red or leaf green, so that the trace and the target stand out against all of them.
_LINK_COLOURS: tuple[Colour, ...] = (
    BODY_COLOUR,
    ROD_COLOUR,
    (0.15, 0.76, 0.74),
    (0.66, 0.46, 0.88),
    (0.96, 0.64, 0.76),
    (0.66, 0.48, 0.32),
    (0.62, 0.84, 0.98),
    (0.72, 0.78, 0.42),
    (0.22, 0.32, 0.70),
    (0.96, 0.88, 0.72),
)


def link_colour(linkage: Linkage, link: str) -> Colour:
    """Return grey for the ground, orange for the input, and a colour of its own for each other link."""
    if link == "ground":
        return GROUND_COLOUR
    if link == linkage.input:
        return INPUT_COLOUR
    others = [name for name in linkage.links if name not in ("ground", linkage.input)]
    return nth_colour(others.index(link))


def nth_colour(number: int) -> Colour:
    """Return the colour of a driven link or part, counted from 0. When the list runs out it repeats, darker."""
    repeats, index = divmod(number, len(_LINK_COLOURS))
    red, green, blue = (channel * 0.8**repeats for channel in _LINK_COLOURS[index])
    return red, green, blue
