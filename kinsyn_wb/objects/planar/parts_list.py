"""Everything that has to be made or bought for a linkage, as it was last built."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from typing import Any

import FreeCAD
import Part

from ..common import children
from ..common.placements import vector
from ..common.shapes import broadest_face, flat_side, placed_copy
from . import build
from .model import planar_model
from .pieces import Hole, Piece, Pieces, PlateForm, TurnedForm
from .solids import solid_of


@dataclass(frozen=True)
class Item:
    """`count` parts that are alike. Lengths are mm.

    `kind` is "plate", "pin", "screw", "spacer", "cap", "nut", "hub", "handle" or "pen". `shape` is one of them in
    its own frame, unplaced. `objects` show them in the document, where one may hold several solids.

    A plate is a prism from z = -`thickness` to 0, with x and y those of its `link`'s frame. It has a `level`, `holes`,
    the `distances` between those at its joints as (joint, joint, mm), and the `body` that the user built on it, if any.

    Anything else is round about z. It has a `size` in words, a `length` (that of a pin or screw is without its
    head), and the `places` where it goes.
    """

    name: str
    kind: str
    count: int
    shape: Any
    objects: tuple[Any, ...]
    link: str = ""
    level: int | None = None
    thickness: float | None = None
    holes: tuple[Hole, ...] = ()
    distances: tuple[tuple[str, str, float], ...] = ()
    body: Any = None
    size: str = ""
    length: float | None = None
    places: tuple[str, ...] = ()


def items(obj: Any) -> list[Item]:
    """The plates, named by their labels, and then the hardware by kind."""
    motion, layers, shown = planar_model(obj).motion, build.layers_of(obj), children.parts_of(obj)
    plates: list[Item] = []
    alike: dict[tuple[str, str, float], list[tuple[TurnedForm, str, Any]]] = {}
    for role, piece in Pieces(motion, layers).by_role.items():
        if piece.forms and isinstance(piece.forms[0], PlateForm):
            plates.append(_plate(piece, piece.forms[0], shown.get(role), set(motion.linkage.joints)))
        place = role.partition(":")[2] if role.startswith(("pin:", "fittings:")) else role.replace(":", " ")
        for form in piece.forms:
            if isinstance(form, TurnedForm):
                key = form.kind, _size(form, layers.stock.screw), round(form.length, 9)
                alike.setdefault(key, []).append((form, place, shown.get(role)))
    return plates + [_hardware(*key, found) for key, found in sorted(alike.items())]


def finished(item: Item) -> Any:
    """The shape of an item in its own frame."""
    return item.shape if item.body is None else placed_copy(item.body.Shape, FreeCAD.Placement())


def plate_faces(obj: Any) -> list[tuple[str, Part.Face]]:
    """Return a label and the outline of each plate to be cut. The label tells if it needs a sheet of its own."""
    faces, plates = [], [item for item in items(obj) if item.kind == "plate"]
    for item in plates:
        alike = math.isclose(item.thickness or 0, plates[0].thickness or 0)
        label = item.name if alike else f"{item.name}, {item.thickness:.3g} mm thick"
        for solid in finished(item).Solids:
            faces += [(label, flat_side(item.name, solid))] * item.count
    return faces


def printed_solids(obj: Any) -> list[Part.Shape]:
    """Return all the parts but the screws and nuts, which are bought. Each lies on its broadest face."""
    made = [item for item in items(obj) if item.kind not in ("screw", "nut")]
    return [_face_down(solid) for item in made for solid in finished(item).Solids * item.count]


def _face_down(solid: Any) -> Any:
    # A copy, since meshing would otherwise replace the facets that the 3D view shows.
    # Part.makeCompound crashes FreeCAD 1.0.0 when that is imported into a plain Python.
    copy, face = Part.Compound([solid.copy()]), broadest_face(solid)
    if face is not None and face.CenterOfMass.z > solid.CenterOfMass.z:
        copy.Placement = FreeCAD.Placement(vector(0j), FreeCAD.Rotation(vector(1), 180))
    return copy


def _plate(piece: Piece, form: PlateForm, part: Any, joints: set[str]) -> Item:
    pairs = itertools.combinations([hole for hole in form.holes if hole.name in joints], 2)
    return Item(
        piece.label if part is None else part.Label,
        "plate",
        len(piece.forms),
        solid_of(form),
        () if part is None else (part,),
        piece.link,
        piece.level,
        form.thickness,
        form.holes,
        tuple((one.name, other.name, abs(one.centre - other.centre)) for one, other in pairs),
        None if part is None else children.body_on(part),
    )


def _hardware(kind: str, size: str, length: float, found: list[tuple[TurnedForm, str, Any]]) -> Item:
    forms, places, objects = zip(*found)
    return Item(
        kind.capitalize(),
        kind,
        len(found),
        solid_of(forms[0]._replace(top=0.0)),
        tuple(part for part in dict.fromkeys(objects) if part is not None),
        size=size,
        length=length,
        places=tuple(dict.fromkeys(places)),
    )


def _size(form: TurnedForm, screw: str) -> str:
    if form.kind in ("screw", "nut"):
        return screw
    if form.kind == "pin":
        return f"{2 * form.core:.4g} mm"
    if form.kind == "pen":
        return f"{2 * form.radius:.4g} mm"
    return f"{2 * form.radius:.4g} mm, bore {2 * form.core:.4g} mm"
