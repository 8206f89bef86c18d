"""Check, which reports whether a planar linkage works and can be built, and how large its errors are.

The findings come from `api.check`. The panel shows them in the 3D view, and does not change the document.
"""
