"""The sizes that all the parts of a linkage share: defaults, presets, and whether they fit."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from .. import validation
from ..errors import TaskError
from ..linkage.model import Linkage

DRIVES = ("none", "hub", "handle")
# Width, thickness, gap, pin diameter and clearance. The gap holds a low head and a thin nut that pass each other.
SCREWS = {
    "M3": (10, 3, 4.5, 3, 0.2),
    "M4": (12, 4, 6.5, 4, 0.3),
    "M5": (15, 5, 8, 5, 0.3),
    "M6": (18, 6, 9, 6, 0.4),
    "M8": (24, 8, 11.5, 8, 0.4),
}
PRESETS = ("In proportion", "3D printing", "Laser-cut sheet", *SCREWS)
FULLEST = 0.95  # the most of a width, or of the distance between two joints, that a hole may take
_ROUND_SIZES = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)  # the leading digits to which default sizes are rounded down


@dataclass(frozen=True)
class PartSizes:
    """The sizes of a linkage's plates and pins, in mm. Sizes that no linkage could have raise TaskError.

    `width` and `thickness` are a plate's, and `gap` lies between levels. `clearance` is a hole's diameter less its
    pin's. `drive` is one of DRIVES, and says what the input is turned by. `tracer_hole` is a diameter, or 0 for none.
    `screw` names the screw that serves as a pin, or is empty. Documents store these fields by name.
    """

    width: float
    thickness: float
    gap: float
    pin_diameter: float
    clearance: float
    drive: str = "hub"
    tracer_hole: float = 0.0
    screw: str = ""

    def __post_init__(self) -> None:
        for name in ("width", "thickness", "gap", "pin_diameter", "clearance", "tracer_hole"):
            words, optional = f"The {name.replace('_', ' ')}", name in ("clearance", "tracer_hole")
            size = validation.number(getattr(self, name), words)
            if size < 0 or not (size or optional):
                raise TaskError(f"{words} is {size:g} mm. Give {'zero or more' if optional else 'a size above zero'}.")
            object.__setattr__(self, name, size)
        validation.choice(self.drive, DRIVES, "The drive")
        if self.screw:
            validation.choice(self.screw, SCREWS, "The screw")
        room = FULLEST * self.width
        if 2 * self.hole > room:
            advice = self._largest_pin(room)
            raise TaskError(f"A hole of {2 * self.hole:g} mm is too wide for a link of {self.width:g} mm. {advice}")
        if self.tracer_hole > room:
            cause = f"The tracer hole of {self.tracer_hole:g} mm is too wide for a link of {self.width:g} mm."
            raise TaskError(f"{cause} The largest that fits is {_down(room):g} mm.")

    @classmethod
    def of_width(cls, width: float) -> PartSizes:
        """Return sizes that are all in proportion to the width of a plate."""
        return cls(width, 0.3 * width, 0.05 * width, 0.4 * width, 0.02 * width, tracer_hole=0.42 * width)

    @property
    def pin(self) -> float:
        """A pin's radius."""
        return self.pin_diameter / 2

    @property
    def hole(self) -> float:
        """A hole's radius."""
        return (self.pin_diameter + self.clearance) / 2

    @property
    def collar(self) -> float:
        """The radius of spacers, heads and nuts, where no other joint is in the way."""
        return min(max((2.1 if self.screw else 1.7) * self.pin, 1.2 * self.hole), self.width / 2)

    @property
    def head(self) -> float:
        """How far a head or a nut may stand out of its plate, so that two can pass each other in a gap."""
        return 0.45 * self.gap

    @property
    def pitch(self) -> float:
        """The distance from one level to the next."""
        return self.thickness + self.gap

    def hole_at(self, linkage: Linkage, joint: str) -> float:
        """Return the radius of the hole at a joint, or 0 for none, as at a tracer on the very spot of another hole."""
        if joint != linkage.tracer or joint in linkage.pins:
            return self.hole
        others = set(linkage.links[linkage.holders(joint)[0]]) - {joint}
        return 0.0 if any(linkage.point(other) == linkage.point(joint) for other in others) else self.tracer_hole / 2

    def fitted(self, linkage: Linkage) -> PartSizes:
        """Return these sizes if no two holes of a link overlap, or raise TaskError with the largest that fits."""
        for span, link, one, other in spans(linkage):
            radii, room = (self.hole_at(linkage, one), self.hole_at(linkage, other)), FULLEST * span
            if min(radii) and sum(radii) > room:
                advice = self._largest_pin(room)
                if linkage.tracer in {one, other} - set(linkage.pins):
                    most = 2 * (room - self.hole)
                    advice = f"The largest tracer hole that fits is {_down(most):g} mm."
                    advice = advice if most > 0 else "No tracer hole fits. Set its size to 0."
                raise TaskError(f"The holes {one} and {other} of {link}, {span:.4g} mm apart, overlap. {advice}")
        return self

    def _largest_pin(self, room: float) -> str:
        if room <= self.clearance:
            return f"No pin fits with this clearance. The largest hole that fits is {_down(room):g} mm."
        return f"The largest pin diameter that fits is {_down(room - self.clearance):g} mm."


def spans(linkage: Linkage) -> list[tuple[float, str, str, str]]:
    """Return (distance, link, joint, joint) for each two joints of a link that do not coincide, the nearest first."""
    pairs = [(link, *pair) for link, held in linkage.links.items() for pair in itertools.combinations(held, 2)]
    found = [(abs(linkage.point(one) - linkage.point(other)), link, one, other) for link, one, other in pairs]
    return sorted(span for span in found if span[0] > 0)


def preset_sizes(linkage: Linkage, preset: str = PRESETS[0]) -> PartSizes:
    """Return the sizes of one of the PRESETS for a linkage.

    Those in proportion always fit it; try the others with `PartSizes.fitted`. The width follows the mean distance
    between pins, and is a round number, so that a small edit leaves it alone.
    """
    validation.choice(preset, PRESETS, "The preset")
    apart, pins = spans(linkage), set(linkage.pins)
    bars = [span for span, _, one, other in apart if {one, other} <= pins]
    extent = max(abs(linkage.point(joint) - linkage.point(linkage.input_pivot)) for joint in linkage.joints) or 10.0
    usual = float(np.mean(bars or [extent]))
    # A plate is slender beside a usual bar and narrower than the shortest, but not too thin for the longest span.
    width = _round(max(min(0.18 * usual, 0.8 * min(bars or [usual])), 0.035 * (apart[-1][0] if apart else extent)))
    lone = {linkage.tracer} - pins
    if preset in SCREWS:
        sizes = PartSizes(*SCREWS[preset], screw=preset)
    elif preset == "3D printing":
        # Whole layers of 0.2 mm, and the play that a 0.4 mm nozzle needs.
        width = max(width, 6.0)
        thickness, gap = (round(max(share * width, least) / 0.2) / 5 for share, least in ((0.3, 2.4), (0.15, 1.8)))
        sizes = PartSizes(width, thickness, gap, max(_round(0.4 * width), 3.0), 0.4)
    elif preset == "Laser-cut sheet":
        # Spacers are cut from the same sheet, and the kerf widens the holes.
        width = max(width, 8.0)
        sheet = 3.0 if width < 25 else 6.0
        sizes = PartSizes(width, sheet, sheet, float(math.floor(0.4 * width)), 0.1)
    else:
        nearest = min((span for span, _, one, other in apart if not lone & {one, other}), default=width)
        pin = 0.4 * min(width, _round(1.5 * nearest))
        sizes = replace(PartSizes.of_width(width), pin_diameter=pin, clearance=0.05 * pin)
    beside = min((span for span, _, one, other in apart if lone & {one, other}), default=math.inf)
    return replace(sizes, tracer_hole=2 * sizes.hole if 2 * sizes.hole < 0.8 * beside else 0.0)


def _round(wanted: float) -> float:
    """Round a size down to one of the _ROUND_SIZES, times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(wanted))
    return decade * max(size for size in _ROUND_SIZES if size * decade <= wanted * (1 + 1e-9))


def _down(size: float) -> float:
    """Round down to three figures, and safely below, so that the size that a message offers is accepted."""
    step = 10.0 ** (math.floor(math.log10(size)) - 2)
    return math.floor(size * (1 - 1e-9) / step) * step
