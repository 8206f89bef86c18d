"""The parts list of a planar linkage: every plate to be made, and the hardware with like parts counted together.

The list describes the linkage as it was last built. The Parts panel shows it, and the exports take their shapes from
it.
"""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from typing import Tuple

import FreeCAD
import Part

from ..common import children
from ..common.placements import vector
from ..common.shapes import broadest_face, flat_side, placed_copy
from . import build
from .model import planar_model
from .pieces import Hole, Piece, PieceList, PlateForm, TurnedForm
from .solids import solid_of

Hardware = Tuple[TurnedForm, str, "FreeCAD.DocumentObject"]  # one piece: its form, its place and what shows it


@dataclass(frozen=True)
class PartsListItem:
    """One row of the parts list: `count` parts that are alike. Lengths are in mm.

    `kind` is "plate", "pin", "screw", "spacer", "cap", "nut", "hub", "handle" or "pen". `shape` is one such part in its
    own frame. `objects` are the document objects that show the parts; one object may hold several solids.

    A plate is a prism from z = -`thickness` to 0, with the x and y of its `link`'s frame. It has a `level` in the
    stack, `holes`, and the `distances` between the holes at its joints, each as (joint, joint, mm). `body` is the
    PartDesign body that the user built on it, if there is one.

    Every other kind is hardware, which is round about z. It has a `size` in words, a `length` (without the head, for a
    pin or a screw), and the names of the `places` where it goes.
    """

    name: str
    kind: str
    count: int
    shape: Part.Shape
    objects: tuple[FreeCAD.DocumentObject, ...]
    link: str = ""
    level: int | None = None
    thickness: float | None = None
    holes: tuple[Hole, ...] = ()
    distances: tuple[tuple[str, str, float], ...] = ()
    body: FreeCAD.DocumentObject | None = None
    size: str = ""
    length: float | None = None
    places: tuple[str, ...] = ()


def items(obj: FreeCAD.DocumentObject) -> list[PartsListItem]:
    """Return the rows of the list: the plates, named by their labels, and then the hardware, sorted by kind."""
    motion, stack, shown = planar_model(obj).motion, build.stack_of(obj), children.parts_of(obj)
    plates: list[PartsListItem] = []
    alike: dict[tuple[str, str, float], list[Hardware]] = {}
    for role, piece in PieceList(motion, stack).by_role.items():
        if piece.forms and isinstance(piece.forms[0], PlateForm):
            plates.append(_plate(piece, piece.forms[0], shown.get(role), set(motion.linkage.joints)))
        place = role.partition(":")[2] if role.startswith(("pin:", "fittings:")) else role.replace(":", " ")
        for form in piece.forms:
            if isinstance(form, TurnedForm):
                key = form.kind, _size(form, stack.sizes.screw), round(form.length, 9)
                alike.setdefault(key, []).append((form, place, shown.get(role)))
    return plates + [_hardware(*key, found) for key, found in sorted(alike.items())]


def _finished_shape(item: PartsListItem) -> Part.Shape:
    """Return the shape of an item in its own frame, with any features that the user has added to it."""
    return item.shape if item.body is None else placed_copy(item.body.Shape, FreeCAD.Placement())


def plate_faces(obj: FreeCAD.DocumentObject) -> list[tuple[str, Part.Face]]:
    """Return a label and the outline of each plate to be cut. The label tells if it needs a sheet of its own."""
    faces, plates = [], [item for item in items(obj) if item.kind == "plate"]
    for item in plates:
        alike = math.isclose(item.thickness or 0, plates[0].thickness or 0)
        label = item.name if alike else f"{item.name}, {item.thickness:.3g} mm thick"
        for solid in _finished_shape(item).Solids:
            faces += [(label, flat_side(item.name, solid))] * item.count
    return faces


def printed_solids(obj: FreeCAD.DocumentObject) -> list[Part.Shape]:
    """Return all the parts but the screws and nuts, which are bought. Each lies on its broadest face."""
    made = [item for item in items(obj) if item.kind not in ("screw", "nut")]
    return [_face_down(solid) for item in made for solid in _finished_shape(item).Solids * item.count]


def _face_down(solid: Part.Shape) -> Part.Shape:
    """Return a copy of `solid`, turned over if need be so that its broadest face is at the bottom."""
    # It is copied, since meshing would otherwise replace the facets that the 3D view shows.
    # Part.makeCompound crashes FreeCAD 1.0.0 when that is imported into a plain Python.
    copy, face = Part.Compound([solid.copy()]), broadest_face(solid)
    if face is not None and face.CenterOfMass.z > solid.CenterOfMass.z:
        copy.Placement = FreeCAD.Placement(vector(0j), FreeCAD.Rotation(vector(1), 180))
    return copy


def _plate(piece: Piece, form: PlateForm, part: FreeCAD.DocumentObject, joints: set[str]) -> PartsListItem:
    pairs = itertools.combinations([hole for hole in form.holes if hole.name in joints], 2)
    return PartsListItem(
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


def _hardware(kind: str, size: str, length: float, found: list[Hardware]) -> PartsListItem:
    """Return the row for like pieces of hardware."""
    forms, places, objects = zip(*found)
    shape, places = solid_of(forms[0]._replace(top=0.0)), tuple(dict.fromkeys(places))
    objects = tuple(part for part in dict.fromkeys(objects) if part is not None)
    return PartsListItem(kind.capitalize(), kind, len(found), shape, objects, size=size, length=length, places=places)


def _size(form: TurnedForm, screw: str) -> str:
    """Return the size of a piece of hardware in words: a thread such as "M4", or its diameters."""
    if form.kind in ("screw", "nut"):
        return screw
    if form.kind == "pin":
        return f"{2 * form.core:.4g} mm"
    if form.kind == "pen":
        return f"{2 * form.radius:.4g} mm"
    return f"{2 * form.radius:.4g} mm, bore {2 * form.core:.4g} mm"
