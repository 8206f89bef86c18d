"""Texts and charts with which several forms report on a design, in the user's units.

A linkage's output either turns or `slides`, so its values are in degrees or in mm.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Mapping

from ...core.arrays import RealArray
from ..qt import translate
from ..widgets.units import EXACT, length_text, length_unit, number_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CURSOR_INTERVAL = 50  # ms between moves of a chart's cursor, which follows the preview; less would repaint more


def output_unit(slides: bool) -> tuple[str, float]:
    """Return the unit in which an output is shown, and that unit's size in mm or degrees."""
    return length_unit() if slides else ("°", 1.0)


def output_text(value: float, slides: bool) -> str:
    """Return a move or an error of the output, given in mm or degrees, as text with its unit."""
    if slides:
        return f"{length_text(value)} {length_unit()[0]}"
    return number_text(0 if abs(value) < EXACT else value) + "°"


def output_axis(title: str, slides: bool) -> str:
    """Return the title of a chart's axis, followed by the output's unit."""
    return translate("KinSyn", "{title} ({unit})").format(title=title, unit=output_unit(slides)[0])


def length_with_unit(mm: float) -> str:
    """Return a length as text in the user's unit, with a space at which no line breaks."""
    return f"{length_text(mm)}\u00a0{length_unit()[0]}"


def plot_strips(axes: Axes, turns: RealArray, curves: Mapping[str, RealArray]) -> list[Axes]:
    """Plot `curves` one above another inside `axes`, each with its title and its own scale. Return their axes.

    `turns` holds the input's values, which all the curves share as their x.
    """
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
    strips, share = [], 1 / len(curves)
    for index, (title, values) in enumerate(curves.items()):
        strip = axes.inset_axes([0, 1 - share * (index + 0.9), 1, 0.8 * share], sharex=axes)
        strip.plot(turns, values, color=f"C{index}", linewidth=1.4)
        strip.set_ylabel(title, color=f"C{index}", rotation=0, ha="right", va="center")
        strip.yaxis.set_label_coords(-0.2, 0.5)
        # Only the two extremes get a tick, and one that is all but zero is labelled 0.
        ends = {end if abs(end) > 0.02 * abs(values).max() else 0.0 for end in (values.min(), values.max())}
        strip.set_yticks(sorted(float(f"{end:.3g}") for end in ends))
        strip.yaxis.set_major_formatter("{x:g}")
        strip.margins(y=0.12)
        strip.tick_params(bottom=False, labelbottom=False)
        strip.grid(False, axis="x")
        strip.spines["bottom"].set_visible(False)
        strips.append(strip)
    return strips
