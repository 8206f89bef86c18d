"""Exporting a mechanism: drawings to cut, solids, a parts list, and an assembly that needs no KinSyn.

`export` picks a writer from `_FORMATS` by the ending of the file's name. Each family of mechanism says which exports it
supports.
"""

from __future__ import annotations

import os
from typing import Any, Callable

import FreeCAD

from ...core import validation
from ...core.errors import TaskError
from ...core.files.drawings import dxf, svg
from ...core.files.writing import write_list, write_text
from ..common.base import ASSEMBLY, PARTS_LIST, PLATES, SOLIDS
from ..families import family_of
from .assembly import write_assembly
from .parts_sheet import fill_sheet, rows_of
from .plate_outlines import layout_of
from .sources import make_ready
from .step_stl import write_step, write_stl

# By file ending: what a family must be able to export, and the function that writes it.
_FORMATS: dict[str, tuple[str, Callable[[FreeCAD.DocumentObject, str], None]]] = {
    ".dxf": (PLATES, lambda obj, path: write_text(path, dxf(layout_of(obj)))),
    ".svg": (PLATES, lambda obj, path: write_text(path, svg(layout_of(obj)))),
    ".step": (SOLIDS, write_step),
    ".stp": (SOLIDS, write_step),
    ".stl": (SOLIDS, write_stl),
    ".csv": (PARTS_LIST, lambda obj, path: write_list(path, rows_of(obj))),
    ".fcstd": (ASSEMBLY, write_assembly),
}
_ENDINGS = ".dxf, .svg, .step, .stl, .csv or .FCStd"


def export(obj: Any, path: Any) -> None:
    """Write a linkage object to a file, in the form that its ending names.

    .dxf or .svg: the plates, laid out for cutting. .step: the solids, assembled. .stl: the parts, laid flat for
    printing. .csv: the parts list. .FCStd: a model for the Assembly workbench of FreeCAD 1.0 or later.
    With a FreeCAD spreadsheet in place of the path, the parts list replaces its cells.
    A failure raises TaskError or OSError, and leaves any earlier file as it was.
    """
    make_ready(obj)
    family, is_sheet = family_of(obj), getattr(path, "TypeId", None) == "Spreadsheet::Sheet"
    name = os.fsdecode(path) if isinstance(path, (str, os.PathLike)) else None
    needed, write = _FORMATS.get(".csv" if is_sheet else os.path.splitext(name or "")[1].lower(), ("", None))
    if family.export_refusal and needed not in family.exports:
        raise TaskError(f"'{obj.Label}' {family.export_refusal}")
    if is_sheet:
        fill_sheet(path, rows_of(obj))
    elif name is None or "\0" in name:
        raise TaskError(f"path is {validation.show(path)}. Give a file name that ends in {_ENDINGS}.")
    elif write is None:
        raise TaskError(f"{validation.show(os.path.basename(name))} names no format. End it in {_ENDINGS}.")
    else:
        write(obj, os.path.expanduser(name))
