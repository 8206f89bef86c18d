"""Flat plates bounded by lines and arcs, and their arrangement on a sheet. Points are x + iy in mm, with y up."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..numerics.edges import Edge

CAPITAL = 0.73  # the height of a capital letter, as a share of the font's size


class Plate(NamedTuple):
    """Closed `loops` of edges, end to end: the outline first, and then the holes."""

    label: str
    loops: Sequence[Sequence[Edge]]

    def moved(self, turn: complex, shift: complex = 0j) -> Plate:
        return Plate(self.label, [[edge.moved(turn, shift) for edge in loop] for loop in self.loops])

    def box(self) -> tuple[complex, complex]:
        """The lower left corner, and the size, of the upright rectangle that just holds it."""
        points = [point for edge in self.loops[0] for point in edge.extremes()]
        low = complex(min(point.real for point in points), min(point.imag for point in points))
        return low, complex(max(point.real for point in points), max(point.imag for point in points)) - low


class CuttingSheet(NamedTuple):
    """Plates on a sheet from 0 to `size`. Each label starts at its anchor, with capitals `lettering` mm high."""

    plates: list[Plate]
    anchors: list[complex]
    size: complex
    lettering: float


def lay_out(plates: Sequence[Plate]) -> CuttingSheet:
    """Lay the plates in rows, each over its label. They are turned, but never mirrored."""
    lying = [_lying(plate._replace(label=one_line(plate.label))) for plate in plates]
    boxes = [plate.box() for plate in lying]
    lettering = math.sqrt(sum(size.real * size.imag for _, size in boxes)) / 45
    under = 2.2j * lettering
    cells = [
        complex(max(size.real, _width(plate.label) * lettering / CAPITAL), size.imag) + under
        for plate, (_, size) in zip(lying, boxes)
    ]
    corners, sheet = pack(cells, max(2.0, 1.5 * lettering))
    placed = [plate.moved(1, corner + under - low) for plate, corner, (low, _) in zip(lying, corners, boxes)]
    return CuttingSheet(placed, [corner + 0.4j * lettering for corner in corners], sheet, lettering)


def pack(sizes: Sequence[complex], gap: float) -> tuple[list[complex], complex]:
    """The lower left corners of rectangles set in rows, `gap` apart and from the edge, and the size of the sheet."""
    widest = max(size.real for size in sizes) + 2 * gap
    square = math.sqrt(sum((size.real + gap) * (size.imag + gap) for size in sizes))
    tries = [_rows(sizes, gap, max(widest, square * factor / 10)) for factor in range(8, 21)]
    # The perimeter favours a sheet that is both small and squat, as the beds of machines are.
    return min(tries, key=lambda tried: tried[1].real + 1.3 * tried[1].imag)


def one_line(text: str) -> str:
    """`text` without line breaks and other control characters, which would end a record or spoil XML."""
    unfit = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(" " if unicodedata.category(letter) in unfit else letter for letter in text)


def _rows(sizes: Sequence[complex], gap: float, width: float) -> tuple[list[complex], complex]:
    """First fit, tallest first."""
    corners, top = [0j] * len(sizes), gap
    free: list[complex] = []
    for index in sorted(range(len(sizes)), key=lambda each: -sizes[each].imag):
        size = sizes[index]
        row = next((row for row, at in enumerate(free) if at.real + size.real + gap <= width), len(free))
        if row == len(free):
            free.append(complex(gap, top))
            top += size.imag + gap
        corners[index] = free[row]
        free[row] += size.real + gap
    return corners, complex(max(at.real for at in free), top)


def _lying(plate: Plate) -> Plate:
    """The plate turned to be lowest: as it is, or with one of its longest straight sides level."""
    sides = sorted((edge.end - edge.start for edge in plate.loops[0] if not edge.sweep), key=abs)[-12:]
    turns = [1, *(abs(side) / side for side in sides if side)]
    return min((plate.moved(sign * turn) for turn in turns for sign in (1, -1)), key=_stance)


def _stance(plate: Plate) -> tuple[float, float, float]:
    """Its height, and then where its corners lie, so that a triangle stands on its base."""
    low, size = plate.box()
    corners = [edge.start - low for loop in plate.loops if not loop[0].is_circle for edge in loop] or [0j]
    middle = sum(corners) / len(corners)
    return round(size.imag, 6), round(middle.imag, 6), round(middle.real, 6)


def _width(text: str) -> float:
    """A generous guess, in units of the font's size, since the reader chooses the font."""
    return sum(0.66 if letter.isascii() and not letter.isupper() and letter not in "mw@%&" else 1.0 for letter in text)
