"""The loads that a linkage object remembers, and the masses of its solids."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any

import FreeCAD

from ...core.analysis.loads import Loads, Mass
from ...core.linkage.model import GROUND
from ..common import children, properties
from .model import planar_model
from .moving_parts import carrying_links

PROPERTY = "Loads"
_PER_CUBIC_MM = 1e-9  # in one per m³
_OUTPUT = 8  # loads shape nothing, so writing them asks for no recompute


def stored_loads(obj: Any) -> Loads:
    """The loads as they were given, without the solids' masses."""
    properties.check_format(obj)
    text = getattr(obj, PROPERTY, "")
    return Loads.from_dict(properties.read_json(text, PROPERTY)) if text else Loads()


def store_loads(obj: Any, loads: Any) -> None:
    """Keep loads, or a dictionary of them, with the object. The caller opens the undo step."""
    loads = Loads.of(loads)
    loads.check(planar_model(obj).linkage)
    with properties.writing(obj):
        if not hasattr(obj, PROPERTY):
            obj.addProperty("App::PropertyString", PROPERTY, "Base", "The loads and the speed, as JSON", _OUTPUT)
            obj.setEditorMode(PROPERTY, properties.HIDDEN)
        properties.put(obj, PROPERTY, json.dumps(loads.to_dict()))


def loads_of(obj: Any, loads: Any = None) -> Loads:
    """The stored loads, or else those given, with its solid's mass for each link that they give none."""
    loads = stored_loads(obj) if loads is None else Loads.of(loads)
    return replace(loads, masses={**solid_masses(obj, loads.density), **loads.masses})


def solid_masses(obj: Any, density: float) -> dict[str, Mass]:
    """For each moving link at `density` kg/m³: its plate with the pins, pen and guided part that it carries."""
    carriers = carrying_links(obj)
    pieces: dict[str, list[tuple[float, complex, float]]] = {}
    for role, part in children.parts_of(obj).items():
        link = carriers.get(role)
        if not density or link is None or link == GROUND:
            continue
        shape = part.Shape.copy(False)
        shape.Placement = children.seated(part, FreeCAD.Placement())
        for solid in shape.Solids:
            centre = solid.CenterOfMass
            piece = (abs(solid.Volume), complex(centre.x, centre.y), abs(solid.MatrixOfInertia.A33))
            pieces.setdefault(link, []).append(piece)
    return {link: _combined(held, density * _PER_CUBIC_MM) for link, held in pieces.items()}


def _combined(pieces: list[tuple[float, complex, float]], density: float) -> Mass:
    """Volumes with their centres and polar moments as one mass, by the parallel axis theorem."""
    whole = sum(volume for volume, _, _ in pieces)
    centre = sum(volume * place for volume, place, _ in pieces) / (whole or 1)
    moment = sum(own + volume * abs(place - centre) ** 2 for volume, place, own in pieces)
    return Mass(density * whole, (centre.real, centre.imag), density * moment)
