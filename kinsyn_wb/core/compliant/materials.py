"""The materials that a flexure may be made of, and the check of a user's own. Moduli and strengths are in MPa."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from .. import validation
from ..errors import TaskError

OWN = ("modulus", "strength", "poisson")  # the keys of a user's own material
PRINTED, CUT = 0.8, 0.3  # mm: two lines of a 0.4 mm nozzle, and a web that wire erosion leaves safely


class Material(NamedTuple):
    """Young's `modulus`, the `strength` and Poisson's ratio, with their `source`.

    `wall` is the thinnest that the material's usual process makes, in mm.
    """

    modulus: float
    strength: float
    poisson: float
    wall: float = PRINTED
    source: str = "Your own values."


_PETG_SOURCE = (
    "The low ends of the modulus and tensile strength that additive.tools gives for PETG printed flat. Poisson's "
    "ratio is a typical figure from memory."
)
_STEEL_SOURCE = (
    "The yield strength of 50CrV4 in Wikipedia's article Spring steel. The modulus and Poisson's ratio are "
    "typical figures from memory."
)
MATERIALS = {
    "pla": Material(3640, 35.9, 0.36, PRINTED, "FreeCAD's material card PLA-Generic."),
    "petg": Material(2000, 44, 0.38, PRINTED, _PETG_SOURCE),
    "polypropylene": Material(1470, 32.8, 0.44, PRINTED, "FreeCAD's material card PP-Generic."),
    "nylon": Material(2930, 70.5, 0.39, PRINTED, "FreeCAD's material card PA6-Generic."),
    "spring-steel": Material(210_000, 1200, 0.3, CUT, _STEEL_SOURCE),
    "titanium": Material(114_000, 910, 0.33, CUT, "FreeCAD's material card Ti-6Al-4V."),
}


def checked_material(value: Any) -> str | dict[str, float]:
    """Return a user's value as a name in `MATERIALS` or as a dictionary of their own values, or raise TaskError."""
    if not isinstance(value, Mapping):
        name = value.lower().replace(" ", "-") if isinstance(value, str) else value
        return validation.choice(name, MATERIALS, "material")
    given = {"poisson": 0.35, **validation.record(value, "material", OWN, OWN[:2])}
    own = {name: validation.number(given[name], f"material.{name}") for name in OWN}
    if not 0 < own["strength"] < own["modulus"]:
        raise TaskError(
            f"The material's strength is {own['strength']:g} and its modulus {own['modulus']:g}. Give both in MPa, "
            "with the strength above 0 and below the modulus."
        )
    if not 0 <= own["poisson"] <= 0.5:
        raise TaskError(f"The material's Poisson's ratio is {own['poisson']:g}. Give 0 to 0.5.")
    return own


def material_of(value: Any) -> Material:
    """Return the material for what `checked_material` returned."""
    return MATERIALS[value] if isinstance(value, str) else Material(**value)
