"""A document and a file to work in, so that neither the user's document nor an earlier file is touched."""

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
    """A file for FreeCAD to write, which then takes the place of `path`.

    FreeCAD's writers choose by the file's ending, leave backups beside it, and do not all report a folder that they
    cannot write to.
    """
    with replacing(path) as partial, tempfile.TemporaryDirectory() as folder:
        written = os.path.join(folder, "Linkage" + ending)
        yield written
        shutil.copyfile(written, partial)
