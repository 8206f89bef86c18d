"""Drawing in FreeCAD's 3D view without changing the document: previews, handles to drag, and the camera."""
