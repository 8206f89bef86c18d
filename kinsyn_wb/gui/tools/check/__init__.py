"""Check: the report and the errors of a linkage. It shows them in the 3D view and leaves the document alone."""
