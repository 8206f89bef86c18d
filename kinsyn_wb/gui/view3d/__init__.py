"""Drawing in FreeCAD's 3D view: previews, draggers, and the camera."""
