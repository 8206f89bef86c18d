"""The document objects: mechanisms as FreeCAD holds them, with their properties and solids. All of it runs without a
window.

`factory.py` puts a design into a document, and `families.py` lists the families that can hold one. `linkage.py` with
`planar/` is the planar linkage; `spatial/`, `contact/` and `compliant/` are the other families. `common/` is what they
share, `readers/` reads targets from the user's geometry, and `export/` writes files.
"""
