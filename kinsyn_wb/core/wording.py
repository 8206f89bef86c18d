"""How figures are written in the sentences and tables that the user reads."""

from __future__ import annotations


def amount(value: float, unit: str) -> str:
    """Return a figure to three significant digits with its unit: '0.25 mm' or '3.1°'. Rounding noise reads as 0."""
    number = f"{float(f'{value if abs(value) > 1e-9 else 0:.3g}'):g}"
    return f"{number}°" if unit == "°" else f"{number} {unit}".strip()


def degrees(angle: float) -> str:
    """Return an angle to a tenth of a degree, and never as '-0°'."""
    return f"{round(angle, 1) + 0.0:g}°"


def plural(noun: str, count: int) -> str:
    """Return the noun as it is written for `count` things."""
    return noun if count == 1 else f"{noun}s"
