"""The loads that are stored with a linkage object, and the masses of its links as measured from their solids.

Analyse needs both for forces and torques. The loads are JSON in the hidden property `Loads`, which exists only once
some have been stored.
"""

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
_M3_PER_MM3 = 1e-9


def stored_loads(obj: FreeCAD.DocumentObject) -> Loads:
    """Return the loads as the user gave them, without the masses of the solids."""
    properties.check_format(obj)
    text = getattr(obj, PROPERTY, "")
    return Loads.from_dict(properties.read_json(text, PROPERTY)) if text else Loads()


def store_loads(obj: FreeCAD.DocumentObject, loads: Any) -> None:
    """Store `loads`, a `Loads` or its dictionary, with the object. The caller opens the undo step."""
    loads = Loads.of(loads)
    loads.check(planar_model(obj).linkage)
    with properties.writing(obj):
        if not hasattr(obj, PROPERTY):
            tooltip = "The loads and the speed, as JSON"
            properties.add(obj, PROPERTY, "String", "Base", properties.HIDDEN, tooltip, properties.OUTPUT)
        properties.put(obj, PROPERTY, json.dumps(loads.to_dict()))


def loads_of(obj: FreeCAD.DocumentObject, loads: Any = None) -> Loads:
    """Return `loads`, or by default the stored ones. A link for which they give no mass gets that of its solids."""
    loads = stored_loads(obj) if loads is None else Loads.of(loads)
    return replace(loads, masses={**solid_masses(obj, loads.density), **loads.masses})


def solid_masses(obj: FreeCAD.DocumentObject, density: float) -> dict[str, Mass]:
    """Return the mass of each moving link at `density` kg/m³, with its centre and inertia in the link's frame.

    A link's mass includes its plate, and the pins, pen and guided part that it carries.
    """
    carriers = carrying_links(obj)
    solids: dict[str, list[tuple[float, complex, float]]] = {}
    for role, part in children.parts_of(obj).items():
        link = carriers.get(role)
        if not density or link is None or link == GROUND:
            continue
        shape = part.Shape.copy(False)
        shape.Placement = children.seated(part, FreeCAD.Placement())
        for solid in shape.Solids:
            centre = solid.CenterOfMass
            measured = (abs(solid.Volume), complex(centre.x, centre.y), abs(solid.MatrixOfInertia.A33))
            solids.setdefault(link, []).append(measured)
    return {link: _combined(held, density * _M3_PER_MM3) for link, held in solids.items()}


def _combined(solids: list[tuple[float, complex, float]], density: float) -> Mass:
    """Combine solids into one mass by the parallel axis theorem. `density` is in kg/mm³.

    Each solid is its volume in mm³, its centre x + iy in mm, and its polar moment of volume about that centre in mm⁵.
    """
    total = sum(volume for volume, _, _ in solids)
    centre = sum(volume * place for volume, place, _ in solids) / (total or 1)
    moment = sum(own + volume * abs(place - centre) ** 2 for volume, place, own in solids)
    return Mass(density * total, (centre.real, centre.imag), density * moment)
