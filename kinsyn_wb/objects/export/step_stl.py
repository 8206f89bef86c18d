"""Exporting a mechanism's solids: assembled as STEP, or laid flat for 3D printing as STL."""

from __future__ import annotations

import os

import FreeCAD

from ...core.files.nesting import pack
from ..common import children
from ..common.placements import container_placement
from ..common.scratch_document import scratch_document, scratch_file
from ..families import family_of
from .sources import LinkSolid, add_copy, check_written

_SAG, _ANGLE = 0.01, 0.15  # mm and radians: how far a facet may stray from the surface
_LARGE = 300  # mm: a larger linkage gets coarser facets, in proportion
_GAP = 3.0  # mm between parts on the bed


def write_step(obj: FreeCAD.DocumentObject, path: str) -> None:
    """Write every solid part under its label, at its present position."""
    import Import

    with scratch_file(path, ".step") as written, scratch_document(hidden=True) as document:
        assembly = document.addObject("App::Part", "Linkage")
        assembly.Label = obj.Label
        for part, shape in children.solids_of(obj).values():
            add_copy(assembly, LinkSolid(part, "", shape)).Placement = container_placement(obj).multiply(part.Placement)
        document.recompute()
        Import.export([assembly], written)
        with open(written, "rb") as file:
            check_written(file.read().rstrip().endswith(b"END-ISO-10303-21;"))


def write_stl(obj: FreeCAD.DocumentObject, path: str) -> None:
    """Write the parts that are made and not bought, side by side on z = 0. The family says which way up each lies."""
    import Mesh
    import MeshPart

    size, made = family_of(obj).printed_solids(obj)
    sag = _SAG * max(1, size / _LARGE)
    meshes = [MeshPart.meshFromShape(Shape=solid, LinearDeflection=sag, AngularDeflection=_ANGLE) for solid in made]
    boxes = [mesh.BoundBox for mesh in meshes]
    corners, _ = pack([complex(box.XLength, box.YLength) for box in boxes], _GAP)
    bed = Mesh.Mesh()
    for mesh, box, corner in zip(meshes, boxes, corners):
        mesh.translate(corner.real - box.XMin, corner.imag - box.YMin, -box.ZMin)
        bed.addMesh(mesh)
    with scratch_file(path, ".stl") as written:
        bed.write(written)
        # A binary STL file has a header of 84 bytes, and 50 bytes for each facet.
        check_written(os.path.getsize(written) == 84 + 50 * bed.CountFacets)
