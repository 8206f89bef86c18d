"""A temporary document and a temporary file to work in, so that a failure harms no document or file of the user's."""

from __future__ import annotations

import os
import shutil
import tempfile
from contextlib import contextmanager
from typing import Any, Iterator

import FreeCAD

from ...core.files.writing import replacing


@contextmanager
def scratch_document(hidden: bool) -> Iterator[Any]:
    """Yield a new document with no undo. Afterwards it is closed, and the user's document is active again."""
    active = FreeCAD.ActiveDocument
    document = FreeCAD.newDocument("KinSynScratch", hidden=hidden)
    try:
        document.UndoMode = 0
        yield document
    finally:
        FreeCAD.closeDocument(document.Name)
        if active is not None:
            FreeCAD.setActiveDocument(active.Name)
            if FreeCAD.GuiUp:
                FreeCAD.Gui.setActiveDocument(active.Name)


@contextmanager
def scratch_file(path: str, ending: str) -> Iterator[str]:
    """Yield the name of a file with this `ending` for FreeCAD to write. On success it takes the place of `path`.

    FreeCAD's writers choose the format by the file's ending, leave backups beside it, and do not all report a folder
    that they cannot write to.
    """
    with replacing(path) as partial, tempfile.TemporaryDirectory() as folder:
        written = os.path.join(folder, "Linkage" + ending)
        yield written
        shutil.copyfile(written, partial)
