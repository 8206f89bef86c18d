"""The charts of the Analyse panel: what can be charted, how it is drawn with matplotlib, and how it reads in words.

A chart shows one quantity of one element against the input angle, and takes its values from a `SeriesSampler`. Near a
dead point, where the transmission angle is zero, rates and forces grow without bound. The chart's scale then leaves
those samples out, so that the rest stays readable. Such a chart is said to soar.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ....core.analysis.series import Series, SeriesSampler
from ....core.analysis.velocities import usual_output
from ....core.arrays import RealArray
from ....core.linkage.model import GROUND, Linkage
from ...qt import translate
from ...widgets.chart import literal
from ...widgets.units import length_unit, number_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ORDERS = ("position", "velocity", "acceleration")
POOR_ANGLE = 45  # degrees. The chart of the transmission angle is shaded red below this.
_DEAD_ANGLE = 2  # degrees. A transmission angle below this counts as a dead point.
_CLEAR_ANGLE = 20  # degrees. Only samples with at least this transmission angle set the scale of a chart that soars.
_SOARING = 1.25  # A chart soars if its peak is this many times the greatest value that is clear of dead points.
_ROUNDING = 1e-7  # Smaller values are rounding error, and are shown as 0.


class PlotElement(NamedTuple):
    """What a chart is of. `kind` is "joint", "link" or "pin" with a name as `key`, or "slider" with its index."""

    kind: str
    key: Any
    text: str


class ChartLine(NamedTuple):
    """One curve of a chart, with a value in `unit` for each of the sampler's input angles."""

    label: str
    unit: str
    values: RealArray


def quantities() -> dict[str, str]:
    """Return the title of each quantity that can be charted, by its key."""
    return {
        "position": translate("KinSyn", "Position"),
        "velocity": translate("KinSyn", "Velocity"),
        "acceleration": translate("KinSyn", "Acceleration"),
        "transmission": translate("KinSyn", "Transmission angle"),
        "advantage": translate("KinSyn", "Mechanical advantage"),
        "torque": translate("KinSyn", "Input torque"),
        "force": translate("KinSyn", "Joint force"),
    }


def elements_for(quantity: str, linkage: Linkage) -> list[PlotElement]:
    """Return the elements for which a quantity can be charted, with the tracer or the output first.

    The transmission angle and the input torque belong to the whole linkage, and have none.
    """
    moving = [joint for joint in linkage.joints if joint not in linkage.links[GROUND]]
    joints = [PlotElement("joint", joint, translate("KinSyn", "Point {}").format(joint)) for joint in moving]
    text = translate("KinSyn", "Link {}")
    links = [PlotElement("link", link, text.format(link)) for link in linkage.links if link != GROUND]
    sliders = [
        PlotElement("slider", index, translate("KinSyn", "{} on {}").format(slider.link, slider.guide))
        for index, slider in enumerate(linkage.sliders)
    ]
    if quantity in ORDERS:
        slide = next((index for index, slider in enumerate(linkage.sliders) if slider.link == linkage.output), None)
        first = [linkage.tracer, slide, linkage.output]
        # Those in `first` come in its order, and the rest follow as they are.
        return sorted([*joints, *links, *sliders], key=lambda element: [*first, element.key].index(element.key))
    if quantity == "advantage":
        return sorted([*links, *joints], key=lambda element: element.key != usual_output(linkage))
    if quantity == "force":
        pins = [PlotElement("pin", pin, translate("KinSyn", "Pin {}").format(pin)) for pin in linkage.pins]
        return [*pins, *sliders]
    return []


def lines_of(sampler: SeriesSampler, quantity: str, element: PlotElement | None) -> list[ChartLine]:
    """Return the lines of one chart, with lengths in the user's unit. They share a unit, but for a slider's couple."""
    if element is None:
        return [_chart_line("", *(sampler.torque() if quantity == "torque" else sampler.transmission()))]
    if quantity == "advantage":
        return [_chart_line("", *sampler.advantage(element.key))]
    if element.kind == "pin":
        labels = [translate("KinSyn", "on {}").format(link) for link in sampler.linkage.holders(element.key)]
        found = sampler.pin(element.key)
        if len(found) == 2 and not _is_loaded(sampler, element.key):
            return [_chart_line("", found[0])]  # the other is equal and opposite
    elif quantity == "force":
        labels = [translate("KinSyn", "normal"), translate("KinSyn", "couple")]
        found = sampler.slider_load(element.key)
    else:
        labels = ["x", "y", translate("KinSyn", "size")] if element.kind == "joint" else [""]
        method: Any = {"joint": sampler.joint, "link": sampler.link, "slider": sampler.slide}[element.kind]
        found = method(element.key, ORDERS.index(quantity))
    return list(map(_chart_line, labels, found))


def on_first_axis(lines: list[ChartLine]) -> list[ChartLine]:
    """Return the lines that have the first one's unit. Only these are drawn."""
    return [line for line in lines if line.unit == lines[0].unit]


def reading(lines: list[ChartLine]) -> str:
    """Return the first value of each line as text. A unit that all of them share is written once, at the end."""
    shared = len(on_first_axis(lines)) == len(lines)
    units = ["" if shared and line is not lines[-1] else line.unit for line in lines]
    return ",  ".join(f"{line.label} {_value_text(line.values[0], unit)}".strip() for line, unit in zip(lines, units))


def summary(sampler: SeriesSampler, quantity: str, lines: list[ChartLine]) -> str:
    """Return a sentence with a chart's least and greatest value, and the input angles at which they occur.

    Where extremes would mislead, it gives the size of a point's path, or says that the values soar or are all zero.
    """
    # Of a vector, only its size is of interest.
    lines = lines[2:] if quantity in ORDERS and len(lines) == 3 else on_first_axis(lines)
    values, angles = np.array([line.values for line in lines]), sampler.angles
    if quantity == "position" and len(lines) == 2:
        spans = (_value_text(np.nanmax(axis) - np.nanmin(axis), lines[0].unit) for axis in values)
        return translate("KinSyn", "The path is {} wide and {} high").format(*spans)
    if np.isnan(values).all():
        return ""
    if quantity in ("torque", "force") and not np.nanmax(np.abs(values)):
        return translate("KinSyn", "Nothing loads it. Add a force, a spring or gravity under Loads.")
    if quantity not in ("transmission", "advantage") and _soars(sampler, quantity, values):
        at = angles[np.nanargmax(np.abs(values)) % len(angles)]
        return translate("KinSyn", "Soars at the dead position near {}°").format(round(at))
    least, most = (
        (_value_text(values.flat[at], lines[0].unit), round(angles[at % len(angles)]))
        for at in (np.nanargmin(values), np.nanargmax(values))
    )
    if quantity == "advantage":
        return translate("KinSyn", "Min {} at {}°").format(*least)
    # With the unit once, it fits one line.
    return translate("KinSyn", "Min {} at {}°, max {} at {}°").format(least[0].split()[0], least[1], *most)


def draw(axes: Axes, sampler: SeriesSampler, quantity: str, lines: list[ChartLine]) -> None:
    """Draw the lines on matplotlib's `axes`, with a scale that suits the quantity."""
    from matplotlib import ticker

    lines, angles = on_first_axis(lines), sampler.angles
    for line in lines:
        finite = np.where(np.isfinite(line.values), line.values, np.nan)
        axes.plot(angles, finite, linewidth=1.6, label=literal(line.label))
    if lines[0].label:
        place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 0, "borderpad": 0.1}
        axes.legend(ncol=3, handlelength=1.2, columnspacing=1.2, **place)
    axes.set_xlim(angles.min(), angles.max())
    axes.xaxis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 1.5, 1.8, 3, 4.5, 6, 9, 10]))
    axes.yaxis.set_major_locator(ticker.MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.set_xlabel(translate("KinSyn", "Input angle (°)"))
    names = {"": translate("KinSyn", "torque ratio"), "°": translate("KinSyn", "degrees")}
    axes.set_ylabel(names.get(lines[0].unit, lines[0].unit))
    values = np.array([line.values for line in lines])
    if quantity == "transmission":
        axes.axhspan(0, POOR_ANGLE, color="#c8203c", alpha=0.1, linewidth=0)
        axes.set_ylim(0, 92)
        axes.set_yticks(range(0, 91, 15))
    elif quantity == "advantage":
        _scale_ratios(axes, values[np.isfinite(values)])
    elif _soars(sampler, quantity, values):
        _scale_to(axes, _clear_of_dead_points(sampler, values), 0.25)
    else:
        _scale_to(axes, values, 0.05)


def _clear_of_dead_points(sampler: SeriesSampler, values: RealArray) -> RealArray:
    """Return the columns of `values`, shaped (lines, angles), that are well away from any dead point."""
    transmission = sampler.transmission()[0].values
    if not (transmission < _DEAD_ANGLE).any():
        return values
    return values[:, transmission >= min(_CLEAR_ANGLE, np.nanmedian(transmission))]


def _soars(sampler: SeriesSampler, quantity: str, values: RealArray) -> bool:
    """Return whether the values near a dead point are so large that they would flatten all the rest."""
    sizes = np.nan_to_num(np.abs(values))
    return quantity != "position" and bool(sizes.max() > _SOARING * _clear_of_dead_points(sampler, sizes).max())


def _scale_to(axes: Axes, values: RealArray, margin: float) -> None:
    """Set the vertical axis to the finite values, with the share `margin` of their range above and below."""
    values = values[np.isfinite(values)]
    if values.size:
        low, high = values.min(), values.max()
        # A steady value would otherwise show its rounding, magnified.
        room = margin * (high - low) if high - low > 1e-6 * abs(high) else 0.1 * abs(high) or 1
        axes.set_ylim(low - room, high + room)


def _scale_ratios(axes: Axes, values: RealArray) -> None:
    """Give a mechanical advantage a logarithmic axis, which leaves off its peaks at the toggle positions."""
    from matplotlib import ticker

    if values.size:
        low, high = np.percentile(values, [1, 95]) * [0.5, 2]
        axes.set_yscale("log")
        axes.set_ylim(low, high)
        axes.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
        axes.yaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        axes.yaxis.set_minor_locator(ticker.NullLocator())


def _is_loaded(sampler: SeriesSampler, joint: str) -> bool:
    """Return whether a force or a spring acts at the joint."""
    return joint in sampler.loads.forces or any(joint in spring[:2] for spring in sampler.loads.springs)


def _chart_line(label: str, series: Series) -> ChartLine:
    """Return a series as a line, with lengths in the user's unit and the unit written for display."""
    unit, values = series.unit, np.where(np.abs(series.values) < _ROUNDING, 0, series.values)
    if unit.startswith("mm"):
        name, factor = length_unit()
        unit, values = name + unit[2:], values / factor
    return ChartLine(label, {"deg": "°", "1/mm": "N/N·mm"}.get(unit, unit.replace("^2", "²").replace("*", "·")), values)


def _value_text(value: float, unit: str) -> str:
    if not np.isfinite(value):
        return "∞"
    number = number_text(value, 4) if abs(value) < 1e6 else f"{value:.3g}"
    return (number + ("" if unit == "°" else " ") + unit).strip()
