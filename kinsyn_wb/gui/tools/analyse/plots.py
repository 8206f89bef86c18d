"""What can be charted, and how each chart is drawn and read out."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ....core.analysis.series import Sampler, Series
from ....core.analysis.velocities import usual_output
from ....core.linkage.model import GROUND, Linkage
from ...qt import translate
from ...widgets.chart import literal
from ...widgets.units import length_unit, number_text

ORDERS = ("position", "velocity", "acceleration")
POOR_ANGLE = 45  # degrees. The chart of the transmission angle is shaded red below this.
_TOGGLE_ANGLE = 2  # degrees. A transmission angle below this counts as a toggle position.
_CLEAR_ANGLE = 20  # degrees. Only samples with at least this transmission angle set the scale of a chart that soars.
_SOARING = 1.25  # A chart soars if its peak is this many times the greatest value that is clear of the toggles.
_ROUNDING = 1e-7  # Smaller values are rounding error, and are shown as 0.


class ChartedElement(NamedTuple):
    """What a chart is of: a "joint", "link" or "pin" by its name, or a "slider" by its number."""

    kind: str
    key: Any
    text: str


class ChartLine(NamedTuple):
    label: str
    unit: str
    values: np.ndarray


def quantities() -> dict[str, str]:
    return {
        "position": translate("KinSyn", "Position"),
        "velocity": translate("KinSyn", "Velocity"),
        "acceleration": translate("KinSyn", "Acceleration"),
        "transmission": translate("KinSyn", "Transmission angle"),
        "advantage": translate("KinSyn", "Mechanical advantage"),
        "torque": translate("KinSyn", "Input torque"),
        "force": translate("KinSyn", "Joint force"),
    }


def elements_for(quantity: str, linkage: Linkage) -> list[ChartedElement]:
    """What a quantity can be charted for, the most telling first. Some belong to the whole linkage, and have none."""
    moving = [joint for joint in linkage.joints if joint not in linkage.links[GROUND]]
    joints = [ChartedElement("joint", joint, translate("KinSyn", "Point {}").format(joint)) for joint in moving]
    links = [
        ChartedElement("link", link, translate("KinSyn", "Link {}").format(link))
        for link in linkage.links
        if link != GROUND
    ]
    sliders = [
        ChartedElement("slider", index, translate("KinSyn", "{} on {}").format(slider.link, slider.guide))
        for index, slider in enumerate(linkage.sliders)
    ]
    if quantity in ORDERS:
        slide = next((index for index, each in enumerate(linkage.sliders) if each.link == linkage.output), None)
        first = [linkage.tracer, slide, linkage.output]
        return sorted([*joints, *links, *sliders], key=lambda element: [*first, element.key].index(element.key))
    if quantity == "advantage":
        return sorted([*links, *joints], key=lambda element: element.key != usual_output(linkage))
    if quantity == "force":
        return [
            *(ChartedElement("pin", pin, translate("KinSyn", "Pin {}").format(pin)) for pin in linkage.pins),
            *sliders,
        ]
    return []


def lines_of(sampler: Sampler, quantity: str, element: ChartedElement | None) -> list[ChartLine]:
    """The lines of one chart, with lengths in the user's unit. Only a slider's couple has a unit of its own."""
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
    """Those that share the first one's axis."""
    return [line for line in lines if line.unit == lines[0].unit]


def reading(lines: list[ChartLine]) -> str:
    """The first value of each line, in words. A unit that they share comes once, at the end."""
    shared = len(on_first_axis(lines)) == len(lines)
    units = ["" if shared and line is not lines[-1] else line.unit for line in lines]
    return ",  ".join(f"{line.label} {_value_text(line.values[0], unit)}".strip() for line, unit in zip(lines, units))


def summary(sampler: Sampler, quantity: str, lines: list[ChartLine]) -> str:
    """The least and the greatest value on a chart and where they fall, unless they would mislead."""
    # Of a vector, only its size is of interest.
    lines = lines[2:] if quantity in ORDERS and len(lines) == 3 else on_first_axis(lines)
    values, angles = np.array([line.values for line in lines]), sampler.angles
    if quantity == "position" and len(lines) == 2:
        sides = (_value_text(np.nanmax(side) - np.nanmin(side), lines[0].unit) for side in values)
        return translate("KinSyn", "The path is {} wide and {} high").format(*sides)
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


def draw(axes: Any, sampler: Sampler, quantity: str, lines: list[ChartLine]) -> None:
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
        _scale_to(axes, _clear_of_toggles(sampler, values), 0.25)
    else:
        _scale_to(axes, values, 0.05)


def _clear_of_toggles(sampler: Sampler, values: np.ndarray) -> np.ndarray:
    transmission = sampler.transmission()[0].values
    if not (transmission < _TOGGLE_ANGLE).any():
        return values
    return values[:, transmission >= min(_CLEAR_ANGLE, np.nanmedian(transmission))]


def _soars(sampler: Sampler, quantity: str, values: np.ndarray) -> bool:
    """Whether the values near a dead position would flatten all the rest."""
    sizes = np.nan_to_num(np.abs(values))
    return quantity != "position" and bool(sizes.max() > _SOARING * _clear_of_toggles(sampler, sizes).max())


def _scale_to(axes: Any, values: np.ndarray, margin: float) -> None:
    values = values[np.isfinite(values)]
    if values.size:
        low, high = values.min(), values.max()
        # A steady value would otherwise show its rounding, magnified.
        room = margin * (high - low) if high - low > 1e-6 * abs(high) else 0.1 * abs(high) or 1
        axes.set_ylim(low - room, high + room)


def _scale_ratios(axes: Any, values: np.ndarray) -> None:
    """A logarithmic axis, which leaves off the peaks at the toggles."""
    from matplotlib import ticker

    if values.size:
        low, high = np.percentile(values, [1, 95]) * [0.5, 2]
        axes.set_yscale("log")
        axes.set_ylim(low, high)
        axes.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
        axes.yaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        axes.yaxis.set_minor_locator(ticker.NullLocator())


def _is_loaded(sampler: Sampler, joint: str) -> bool:
    return joint in sampler.loads.forces or any(joint in spring[:2] for spring in sampler.loads.springs)


def _chart_line(label: str, series: Series) -> ChartLine:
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
