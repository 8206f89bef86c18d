"""Four-bars and slider-cranks as special linkages: their usual names, their Grashof classes and their cognates.

The joints are lettered round the loop: A is the input's fixed pivot, B its moving pin, C the output's moving pin and D
its fixed pivot. P is the coupler point, which KinSyn calls the tracer.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from typing import NamedTuple

from .assur_plan import plan
from .constraints import Pair
from .dyads import RRP, RRR
from .model import GROUND, Linkage, Slider

EQUAL = 1e-9  # lengths that differ by less than this share of the longest count as equal


class FourBar(NamedTuple):
    """The input's pivot `a` and pin `b`, the output's pin `c` and pivot `d`, and the tracer `p`, as x + iy."""

    a: complex
    b: complex
    c: complex
    d: complex
    p: complex | None = None

    @classmethod
    def of(cls, linkage: Linkage) -> FourBar | None:
        """Recognise a four-bar, whatever its names, or return None. `p` is set if the tracer is on the coupler."""
        found = _one_loop(linkage, RRR)
        return None if found is None else cls(*found[0], linkage.point(str(found[1].joint)), found[2])

    def linkage(self) -> Linkage:
        """Return the Linkage with the joints A, B, C, D and P, and the links crank, coupler and rocker."""
        joints = {name.upper(): place for name, place in self._asdict().items()}
        return _named(joints, "rocker")

    def lengths(self) -> tuple[float, float, float, float]:
        """Return the lengths of the ground, the input, the coupler and the output."""
        return abs(self.d - self.a), abs(self.b - self.a), abs(self.c - self.b), abs(self.c - self.d)

    def reversed(self) -> FourBar:
        """Return the same four-bar with its input and output exchanged."""
        return FourBar(self.d, self.c, self.b, self.a, self.p)

    def cognates(self) -> tuple[FourBar, FourBar]:
        """Return the two other four-bars whose coupler points draw the same curve (Roberts' theorem).

        The first one's input, coupler and output turn as this one's coupler, input and output do. The second one's turn
        as this one's input, output and coupler do, so it keeps the timing.
        """
        a, b, c, d, p = self
        if p is None:
            raise ValueError("A four-bar with no tracer has no cognates.")
        ratio = (p - b) / (c - b)
        third = a + ratio * (d - a)
        left, right = a + p - b, d + p - c
        return FourBar(a, left, left + ratio * (b - a), third, p), FourBar(third, p + ratio * (d - c), right, d, p)


class SliderCrank(NamedTuple):
    """The input's pivot `a` and pin `b`, the block's pin `c`, the direction of its `track`, and the tracer `p`."""

    a: complex
    b: complex
    c: complex
    track: complex
    p: complex | None = None

    @classmethod
    def of(cls, linkage: Linkage) -> SliderCrank | None:
        """Recognise a slider-crank, whatever its names, or return None."""
        found = _one_loop(linkage, RRP)
        if found is None:
            return None
        return cls(*found[0], cmath.rect(1, math.radians(linkage.sliders[0].direction)), found[2])

    def linkage(self) -> Linkage:
        """Return the Linkage with the joints A, B, C and P, and the links crank, coupler and slider."""
        slider = Slider("slider", GROUND, "C", math.degrees(cmath.phase(self.track)))
        return _named({"A": self.a, "B": self.b, "C": self.c, "P": self.p}, "slider", slider)


def grashof_class(ground: float, crank: float, coupler: float, rocker: float) -> str:
    """Return a four-bar's class by Grashof's rule, such as "crank-rocker", with the input named first."""
    shortest, second, third, longest = sorted((ground, crank, coupler, rocker))
    slack = second + third - shortest - longest
    if abs(slack) <= EQUAL * longest:
        return "change-point"
    if slack < 0:
        return "triple-rocker"
    return {ground: "double-crank", crank: "crank-rocker", coupler: "double-rocker", rocker: "rocker-crank"}[shortest]


def linkage_kind(linkage: Linkage, turns_fully: bool) -> str:
    """Return a linkage's type in a word: a Grashof class, a kind of slider-crank, or its number of links."""
    four_bar = FourBar.of(linkage)
    if four_bar is not None:
        return grashof_class(*four_bar.lengths())
    if SliderCrank.of(linkage) is not None:
        return "slider-crank" if turns_fully else "slider-rocker"
    count = len(linkage.links)
    if count == 4 and len(linkage.sliders) == 1:
        return "inverted slider-crank"
    return {4: "four", 6: "six", 8: "eight", 10: "ten"}.get(count, str(count)) + "-bar"


def other_drives(four_bar: FourBar) -> list[tuple[FourBar, str]]:
    """Return the five other ways to drive a four-bar or its cognates, all with the same coupler curve.

    Each comes with the name of the original link that its input stays parallel to, but for a constant angle.
    """
    first, second = four_bar.cognates()
    return [
        (four_bar.reversed(), "rocker"),
        (first, "coupler"),
        (first.reversed(), "rocker"),
        (second, "crank"),
        (second.reversed(), "coupler"),
    ]


def _one_loop(linkage: Linkage, kind: type) -> tuple[tuple[complex, complex, complex], Pair, complex | None] | None:
    """Read a linkage that is one dyad of this kind between the input and the ground, or return None.

    The result holds the points a, b and c, the dyad's pair on the ground, and the coupler point if there is one.
    """
    steps = plan(linkage).steps
    if len(steps) != 1 or not isinstance(steps[0], kind):
        return None
    outer = {pair.other: pair for pair in steps[0].pairs[::2]}
    if set(outer) != {GROUND, linkage.input} or outer[linkage.input].joint is None:
        return None
    driven = outer[linkage.input]
    a, b, c = (linkage.point(str(name)) for name in (linkage.input_pivot, driven.joint, steps[0].pairs[1].joint))
    traced = linkage.tracer in linkage.links[driven.link]
    return (a, b, c), outer[GROUND], linkage.point(str(linkage.tracer)) if traced else None


def _named(joints: Mapping[str, complex | None], output: str, *sliders: Slider) -> Linkage:
    """Build a one-loop Linkage from lettered joints. The link `output` turns about D, or slides if there is no D."""
    ground, held = (("A", "D"), ("D", "C")) if "D" in joints else (("A",), ("C",))
    places = {name: (place.real, place.imag) for name, place in joints.items() if place is not None}
    tracer = "P" if "P" in places else None
    links = {GROUND: ground, "crank": ("A", "B"), "coupler": ("B", "C", "P") if tracer else ("B", "C"), output: held}
    return Linkage(places, links, sliders, "crank", output, tracer)
