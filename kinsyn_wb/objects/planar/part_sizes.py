"""The properties that size a linkage's plates and pins.

A preset gives every size, and some presets scale with the linkage. A size follows the preset until the user sets it or
gives it an expression. The hidden property `OwnSizes` lists those that were set, and choosing a preset empties it.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import FreeCAD

from ...core.errors import TaskError
from ...core.linkage.model import Linkage
from ...core.parts.sizes import DRIVES, PRESETS, PartSizes, preset_sizes
from ..common import properties
from ..common.properties import EDITABLE, HIDDEN
from .model import planar_model

GROUP = "Plates and pins"
_PRESET_TOOLTIP = "How the parts are made. Choosing one resets the sizes."
# By property: the field of `PartSizes`, and the tooltip.
SIZES = {
    "PlateWidth": ("width", "The width of a link"),
    "PlateThickness": ("thickness", "The thickness of every plate"),
    "LevelGap": ("gap", "The space between two levels, which spacers, heads and nuts take up"),
    "PinDiameter": ("pin_diameter", "The diameter of every pin or screw"),
    "HoleClearance": ("clearance", "How much wider a hole is than its pin"),
    "TracerHole": ("tracer_hole", "The diameter of the hole at the tracer; 0 for none"),
}


def add_properties(obj: FreeCAD.DocumentObject) -> None:
    properties.add(obj, "Preset", "Enumeration", GROUP, EDITABLE, _PRESET_TOOLTIP)
    properties.add(obj, "Drive", "Enumeration", GROUP, EDITABLE, "What the input is turned by")
    obj.Preset, obj.Drive = list(PRESETS), [drive.capitalize() for drive in DRIVES]
    obj.Drive = PartSizes.drive.capitalize()
    for name, (_, text) in SIZES.items():
        obj.addProperty("App::PropertyLength", name, GROUP, f"{text}. It follows the preset until you set it.")
    properties.add(obj, "OwnSizes", "StringList", GROUP, HIDDEN, "The sizes that no longer follow the preset")


def note_edit(obj: FreeCAD.DocumentObject, name: str) -> None:
    """Record that the user has set the property `name`, which is the preset or a size."""
    properties.put(obj, "OwnSizes", [] if name == "Preset" else sorted({*obj.OwnSizes, name}))


def set_by_user(obj: FreeCAD.DocumentObject) -> set[str]:
    """Return the names of the sizes that the user has set, by value or by an expression."""
    return {*obj.OwnSizes, *properties.driven(obj).values()} & set(SIZES)


def requested_sizes(obj: FreeCAD.DocumentObject | None, linkage: Linkage) -> PartSizes:
    """Return the sizes that `obj` asks for, or the defaults if it is None. Raises TaskError if they do not fit."""
    if obj is None:
        return preset_sizes(linkage).fitted(linkage)
    preset = preset_sizes(linkage, obj.Preset)
    given = {SIZES[name][0]: getattr(obj, name).Value for name in set_by_user(obj)}
    if given.get("pin_diameter", preset.pin_diameter) != preset.pin_diameter:
        given["screw"] = ""
    sizes = replace(preset, **{"drive": obj.Drive.lower(), "tracer_hole": 0.0, **given}).fitted(linkage)
    if "tracer_hole" not in given and preset.tracer_hole:
        # The tracer's hole is as wide as the other holes, if there is room for it.
        with suppress(TaskError):
            return replace(sizes, tracer_hole=2 * sizes.hole).fitted(linkage)
    return sizes


def values(obj: FreeCAD.DocumentObject) -> dict[str, float]:
    """Return each size in mm, by property, as it is asked for, whether or not the sizes fit together."""
    linkage = planar_model(obj).linkage
    try:
        sizes = requested_sizes(obj, linkage)
    except TaskError:
        sizes = preset_sizes(linkage, obj.Preset)
    given = {name: getattr(obj, name).Value for name in set_by_user(obj)}
    return {name: given.get(name, getattr(sizes, field)) for name, (field, _) in SIZES.items()}


def write(obj: FreeCAD.DocumentObject, sizes: PartSizes) -> None:
    """Show `sizes` in the properties that still follow the preset."""
    for name in set(SIZES) - set_by_user(obj):
        properties.put(obj, name, float(getattr(sizes, SIZES[name][0])))


def keep_edits(obj: FreeCAD.DocumentObject, built: PartSizes) -> None:
    """Record as the user's any sizes that differ from those `built`. They were set while `obj` had no proxy."""
    for name, (field, _) in SIZES.items():
        if abs(getattr(obj, name).Value - getattr(built, field)) > 1e-9 * built.width:
            note_edit(obj, name)
