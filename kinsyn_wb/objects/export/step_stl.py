"""The solids as STEP, assembled, and as STL, laid flat for printing."""

from __future__ import annotations

import errno
import os
from typing import Any

from ...core.files.layout import pack
from ..common import children
from ..common.placements import container_placement
from ..common.scratch_document import scratch_document, scratch_file
from ..families import family_of
from .sources import Carried, add_copy

_SAG, _TURN = 0.01, 0.15  # mm and radians: how far a facet may stray from the surface
_LARGE = 300  # mm: a larger linkage gets coarser facets, in proportion
_GAP = 3.0  # mm between parts on the bed


def write_step(obj: Any, path: str) -> None:
    """Each part by its name, where it stands now."""
    import Import

    with scratch_file(path, ".step") as written, scratch_document(hidden=True) as document:
        whole = document.addObject("App::Part", "Linkage")
        whole.Label = obj.Label
        for part, shape in children.solids_of(obj).values():
            add_copy(whole, Carried(part, "", shape)).Placement = container_placement(obj).multiply(part.Placement)
        document.recompute()
        Import.export([whole], written)
        with open(written, "rb") as file:
            _expect(file.read().rstrip().endswith(b"END-ISO-10303-21;"))


def write_stl(obj: Any, path: str) -> None:
    """The parts that are made and not bought, side by side on z = 0. A planar linkage's lie on their broadest faces."""
    import Mesh
    import MeshPart

    size, made = family_of(obj).printed_solids(obj)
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


def _expect(whole: bool) -> None:
    """FreeCAD's writers say nothing of a full disk."""
    if not whole:
        raise OSError(errno.EIO, "FreeCAD wrote only a part of the file")
