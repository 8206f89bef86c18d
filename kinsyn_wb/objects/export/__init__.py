"""Taking a linkage out of its document: drawings, solids, a parts list, and an assembly that needs no KinSyn."""

from __future__ import annotations

import os
from typing import Any, Callable

from ...core import validation
from ...core.errors import TaskError
from ...core.files.drawings import dxf, svg
from ...core.files.writing import write_list, write_text
from ..common import properties
from .assembly import write_assembly
from .parts_sheet import fill_sheet, rows_of
from .plate_outlines import layout_of
from .sources import make_ready
from .step_stl import write_step, write_stl

_WRITERS: dict[str, Callable[[Any, str], None]] = {
    ".dxf": lambda obj, path: write_text(path, dxf(layout_of(obj))),
    ".svg": lambda obj, path: write_text(path, svg(layout_of(obj))),
    ".step": write_step,
    ".stp": write_step,
    ".stl": write_stl,
    ".csv": lambda obj, path: write_list(path, rows_of(obj)),
    ".fcstd": write_assembly,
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
    solid = isinstance(path, (str, os.PathLike)) and os.fsdecode(path).lower().endswith((".step", ".stp", ".stl"))
    if properties.is_spatial(obj) and not solid:
        raise TaskError(f"'{obj.Label}' is a spatial mechanism, which has no plates. Give a .step or .stl file.")
    drawing = isinstance(path, (str, os.PathLike)) and os.fsdecode(path).lower().endswith((".dxf", ".svg"))
    if properties.is_contact(obj) and not (solid or drawing):
        raise TaskError(f"'{obj.Label}' is a system of higher pairs. Give a .dxf, .svg, .step or .stl file.")
    if properties.is_compliant(obj) and not (solid or drawing):
        raise TaskError(f"'{obj.Label}' is all one piece. Give a .dxf, .svg, .step or .stl file.")
    if getattr(path, "TypeId", None) == "Spreadsheet::Sheet":
        fill_sheet(path, rows_of(obj))
        return
    if not isinstance(path, (str, os.PathLike)) or "\0" in os.fsdecode(path):
        raise TaskError(f"path is {validation.show(path)}. Give a file name that ends in {_ENDINGS}.")
    name = os.path.expanduser(os.fsdecode(path))
    write = _WRITERS.get(os.path.splitext(name)[1].lower())
    if write is None:
        raise TaskError(f"{validation.show(os.path.basename(name))} names no format. End it in {_ENDINGS}.")
    write(obj, name)
