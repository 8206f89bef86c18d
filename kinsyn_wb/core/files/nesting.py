"""Arrange flat plates on one sheet for cutting, each above its label. Points are x + iy in mm, with y up.

Each plate is turned to lie as low as it can, and the rectangles round the plates are then packed in rows.
"""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..numerics.edges import Edge

CAPITAL = 0.73  # the height of a capital letter, as a share of the font's size


class Plate(NamedTuple):
    """A flat part with its `label`. Its `loops` are closed runs of edges: the outline first, and then the holes."""

    label: str
    loops: Sequence[Sequence[Edge]]

    def moved(self, rotation: complex, shift: complex = 0j) -> Plate:
        return Plate(self.label, [[edge.moved(rotation, shift) for edge in loop] for loop in self.loops])

    def box(self) -> tuple[complex, complex]:
        """Return the lower left corner, and the size, of the upright rectangle that just holds the plate."""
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
    lying = [_laid_flat(plate._replace(label=one_line(plate.label))) for plate in plates]
    boxes = [plate.box() for plate in lying]
    lettering = math.sqrt(sum(size.real * size.imag for _, size in boxes)) / 45  # in proportion to the sheet
    under = 2.2j * lettering
    label_widths = [_width(plate.label) * lettering / CAPITAL for plate in lying]
    cells = [complex(max(size.real, width), size.imag) + under for width, (_, size) in zip(label_widths, boxes)]
    corners, sheet = pack(cells, max(2.0, 1.5 * lettering))
    placed = [plate.moved(1, corner + under - low) for plate, corner, (low, _) in zip(lying, corners, boxes)]
    return CuttingSheet(placed, [corner + 0.4j * lettering for corner in corners], sheet, lettering)


def pack(sizes: Sequence[complex], gap: float) -> tuple[list[complex], complex]:
    """Set rectangles in rows, `gap` apart and from the edge. Return their lower left corners and the sheet's size."""
    widest = max(size.real for size in sizes) + 2 * gap
    square = math.sqrt(sum((size.real + gap) * (size.imag + gap) for size in sizes))
    tries = [_rows(sizes, gap, max(widest, square * factor / 10)) for factor in range(8, 21)]
    # The perimeter favours a sheet that is both small and squat, as the beds of machines are.
    return min(tries, key=lambda tried: tried[1].real + 1.3 * tried[1].imag)


def one_line(text: str) -> str:
    """Return `text` without line breaks and other control characters, which would end a record or spoil XML."""
    unfit = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(" " if unicodedata.category(letter) in unfit else letter for letter in text)


def _rows(sizes: Sequence[complex], gap: float, width: float) -> tuple[list[complex], complex]:
    """Pack the rectangles into rows of this width, the tallest first, each in the first row that has room."""
    corners, top = [0j] * len(sizes), gap
    free: list[complex] = []
    for index in sorted(range(len(sizes)), key=lambda index: -sizes[index].imag):
        size = sizes[index]
        row = next((row for row, at in enumerate(free) if at.real + size.real + gap <= width), len(free))
        if row == len(free):
            free.append(complex(gap, top))
            top += size.imag + gap
        corners[index] = free[row]
        free[row] += size.real + gap
    return corners, complex(max(at.real for at in free), top)


def _laid_flat(plate: Plate) -> Plate:
    """Return the plate turned to be lowest: as it is, or with one of its longest straight sides level."""
    sides = sorted((edge.end - edge.start for edge in plate.loops[0] if not edge.sweep), key=abs)[-12:]
    rotations = [1, *(abs(side) / side for side in sides if side)]
    return min((plate.moved(sign * rotation) for rotation in rotations for sign in (1, -1)), key=_height_rank)


def _height_rank(plate: Plate) -> tuple[float, float, float]:
    """Rank a turned plate by its height, and then by where its corners lie, so that a triangle stands on its base."""
    low, size = plate.box()
    corners = [edge.start - low for loop in plate.loops if not loop[0].is_circle for edge in loop] or [0j]
    middle = sum(corners) / len(corners)
    return round(size.imag, 6), round(middle.imag, 6), round(middle.real, 6)


def _width(text: str) -> float:
    """Guess a label's width in units of the font's size, generously, since the reader's program chooses the font."""
    return sum(0.66 if letter.isascii() and not letter.isupper() and letter not in "mw@%&" else 1.0 for letter in text)
