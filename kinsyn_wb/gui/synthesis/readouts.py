"""X."""

from __future__ import annotations

from typing import Any, Mapping

from ..qt import translate
from ..widgets.units import EXACT, length_text, length_unit, number_text


def output_unit(slides: bool) -> tuple[str, float]:
    """The unit in which an output is shown, and its size in mm or degrees."""
    return length_unit() if slides else ("°", 1.0)


def output_text(value: float, slides: bool) -> str:
    """A move or an error of the output, with its unit."""
    if slides:
        return f"{length_text(value)} {length_unit()[0]}"
    return number_text(0 if abs(value) < EXACT else value) + "°"


def output_axis(title: str, slides: bool) -> str:
    return translate("KinSyn", "{title} ({unit})").format(title=title, unit=output_unit(slides)[0])


def length_words(mm: float) -> str:
    return f"{length_text(mm)}\u00a0{length_unit()[0]}"


def stacked(axes: Any, turns: Any, curves: Mapping[str, Any]) -> list[Any]:
    """Plot curves one above another on the turns of `axes`, each with its own scale. Gives their axes."""
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
    strips, share = [], 1 / len(curves)
    for index, (title, values) in enumerate(curves.items()):
        strip = axes.inset_axes([0, 1 - share * (index + 0.9), 1, 0.8 * share], sharex=axes)
        strip.plot(turns, values, color=f"C{index}", linewidth=1.4)
        strip.set_ylabel(title, color=f"C{index}", rotation=0, ha="right", va="center")
        strip.yaxis.set_label_coords(-0.2, 0.5)
        ends = {each * (abs(each) > 0.02 * abs(values).max()) for each in (values.min(), values.max())}
        strip.set_yticks(sorted(float(f"{each + 0:.3g}") for each in ends))
        strip.yaxis.set_major_formatter("{x:g}")
        strip.margins(y=0.12)
        strip.tick_params(bottom=False, labelbottom=False)
        strip.grid(False, axis="x")
        strip.spines["bottom"].set_visible(False)
        strips.append(strip)
    return strips
