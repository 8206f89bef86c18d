"""The solids as STEP, assembled, and as STL, laid flat for printing."""

from __future__ import annotations

import errno
import os
from typing import Any

import FreeCAD
import Part

from ...core.files.layout import pack
from ..common import children, properties
from ..common.scratch_document import scratch_document, scratch_file
from ..contact.build import stored_task
from ..contact.solids import SHAFTS
from ..planar.outlines import vector
from ..planar.parts_list import items
from ..readers.path import container_placement
from ..spatial.build import design_of
from .plate_outlines import broadest_face
from .sources import Carried, add_copy, finished, solids_of

_SAG, _TURN = 0.01, 0.15  # mm and radians: how far a facet may stray from the surface
_LARGE = 300  # mm: a larger linkage gets coarser facets, in proportion
_GAP = 3.0  # mm between parts on the bed
_BOUGHT = ("screw", "nut")


def write_step(obj: Any, path: str) -> None:
    """Each part by its name, where it stands now."""
    import Import

    with scratch_file(path, ".step") as written, scratch_document(hidden=True) as document:
        whole = document.addObject("App::Part", "Linkage")
        whole.Label = obj.Label
        for part, shape in solids_of(obj).values():
            add_copy(whole, Carried(part, "", shape)).Placement = container_placement(obj).multiply(part.Placement)
        document.recompute()
        Import.export([whole], written)
        with open(written, "rb") as file:
            _expect(file.read().rstrip().endswith(b"END-ISO-10303-21;"))


def write_stl(obj: Any, path: str) -> None:
    """The parts that are made and not bought, side by side on z = 0. A planar linkage's lie on their broadest faces."""
    import Mesh
    import MeshPart

    if properties.is_spatial(obj):
        size = design_of(obj).size
        made = [
            solid for role, (_, shape) in solids_of(obj).items() if role != children.RIDER for solid in shape.Solids
        ]
    elif properties.is_compliant(obj):
        # A flexure's stiffness goes with the cube of its thickness, so its facets are fine whatever the size.
        size, made = 0.0, [solid for _, shape in solids_of(obj).values() for solid in shape.Solids]
    elif properties.is_contact(obj):
        size = stored_task(obj).system.size
        made = [solid for role, (_, shape) in solids_of(obj).items() if role != SHAFTS for solid in shape.Solids]
    else:
        size, kept = properties.built(obj).motion.size, [item for item in items(obj) if item.kind not in _BOUGHT]
        made = [_face_down(solid) for item in kept for solid in finished(item).Solids * item.count]
    sag = _SAG * max(1, size / _LARGE)
    meshes = [MeshPart.meshFromShape(Shape=solid, LinearDeflection=sag, AngularDeflection=_TURN) for solid in made]
    boxes = [mesh.BoundBox for mesh in meshes]
    corners, _ = pack([complex(box.XLength, box.YLength) for box in boxes], _GAP)
    bed = Mesh.Mesh()
    for mesh, box, corner in zip(meshes, boxes, corners):
        mesh.translate(corner.real - box.XMin, corner.imag - box.YMin, -box.ZMin)
        bed.addMesh(mesh)
    with scratch_file(path, ".stl") as written:
        bed.write(written)
        _expect(os.path.getsize(written) == 84 + 50 * bed.CountFacets)


def _face_down(solid: Any) -> Any:
    # A copy, since meshing would otherwise replace the facets that the 3D view shows.
    # Part.makeCompound crashes FreeCAD 1.0.0 when that is imported into a plain Python.
    copy, face = Part.Compound([solid.copy()]), broadest_face(solid)
    if face is not None and face.CenterOfMass.z > solid.CenterOfMass.z:
        copy.Placement = FreeCAD.Placement(vector(0j), FreeCAD.Rotation(vector(1), 180))
    return copy


def _expect(whole: bool) -> None:
    """FreeCAD's writers say nothing of a full disk."""
    if not whole:
        raise OSError(errno.EIO, "FreeCAD wrote only a part of the file")
