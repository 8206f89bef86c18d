"""The properties that size a linkage's parts. Each follows the preset, and so the mechanism, until the user sets it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...core.errors import TaskError
from ...core.linkage.model import Linkage
from ...core.parts.sizes import DRIVES, PRESETS, Stock, stock
from ..common import properties
from .model import planar_model

GROUP = "Plates and pins"
# By property: the field of Stock, and what it means.
SIZES = {
    "PlateWidth": ("width", "The width of a link"),
    "PlateThickness": ("thickness", "The thickness of every plate"),
    "LevelGap": ("gap", "The space between two levels, which spacers, heads and nuts take up"),
    "PinDiameter": ("pin_diameter", "The diameter of every pin or screw"),
    "HoleClearance": ("clearance", "How much wider a hole is than its pin"),
    "TracerHole": ("tracer_hole", "The diameter of the hole at the tracer; 0 for none"),
}


def add_properties(obj: Any) -> None:
    obj.addProperty(
        "App::PropertyEnumeration", "Preset", GROUP, "How the parts are made. Choosing one resets the sizes."
    )
    obj.addProperty("App::PropertyEnumeration", "Drive", GROUP, "What the input is turned by")
    obj.Preset, obj.Drive = list(PRESETS), [drive.capitalize() for drive in DRIVES]
    obj.Drive = Stock.drive.capitalize()
    for name, (_, text) in SIZES.items():
        obj.addProperty("App::PropertyLength", name, GROUP, f"{text}. It follows the preset until you set it.")
    obj.addProperty("App::PropertyStringList", "OwnSizes", GROUP, "The sizes that no longer follow the preset")
    obj.setEditorMode("OwnSizes", properties.HIDDEN)


def note_edit(obj: Any, name: str) -> None:
    """The user has set the preset or a size."""
    properties.put(obj, "OwnSizes", [] if name == "Preset" else sorted({*obj.OwnSizes, name}))


def own(obj: Any) -> set[str]:
    return {*obj.OwnSizes, *properties.driven(obj).values()} & set(SIZES)


def wanted(obj: Any, linkage: Linkage) -> Stock:
    """The sizes that `obj` asks for, or with None the defaults. TaskError if they do not fit `linkage`."""
    if obj is None:
        return stock(linkage).fitted(linkage)
    preset = stock(linkage, obj.Preset)
    given = {SIZES[name][0]: getattr(obj, name).Value for name in own(obj)}
    if given.get("pin_diameter", preset.pin_diameter) != preset.pin_diameter:
        given["screw"] = ""
    sizes = replace(preset, **{"drive": obj.Drive.lower(), "tracer_hole": 0.0, **given}).fitted(linkage)
    if "tracer_hole" not in given and preset.tracer_hole:
        # It is like the other holes, if there is room for that.
        with suppress(TaskError):
            return replace(sizes, tracer_hole=2 * sizes.hole).fitted(linkage)
    return sizes


def values(obj: Any) -> dict[str, float]:
    """Each size as it is asked for, whether or not they fit together."""
    linkage = planar_model(obj).linkage
    try:
        sizes = wanted(obj, linkage)
    except TaskError:
        sizes = stock(linkage, obj.Preset)
    given = {name: getattr(obj, name).Value for name in own(obj)}
    return {name: given.get(name, getattr(sizes, field)) for name, (field, _) in SIZES.items()}


def write(obj: Any, sizes: Stock) -> None:
    for name in set(SIZES) - own(obj):
        properties.put(obj, name, float(getattr(sizes, SIZES[name][0])))


def keep_edits(obj: Any, built: Stock) -> None:
    """Honour sizes that were set while `obj` had no proxy to notice it."""
    for name, (field, _) in SIZES.items():
        if abs(getattr(obj, name).Value - getattr(built, field)) > 1e-9 * built.width:
            note_edit(obj, name)
