"""What the document objects ask of the layer above them, which they may not import.

`kinsyn_wb/__init__.py` fills this in, because it runs however KinSyn was loaded, even if the workbench never was.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable

if TYPE_CHECKING:
    import FreeCAD

# Gives a mechanism and its parts their view providers and colours. It is called only if FreeCAD has a window.
dress_views: Callable[[FreeCAD.DocumentObject], None] | None = None
