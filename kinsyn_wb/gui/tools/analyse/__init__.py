"""Analyse, which charts a planar linkage's motion and forces while the linkage moves in the 3D view.

The numbers come from `core.analysis`. Here, `plots` makes the charts, `overlays` draws on the linkage, and
`loads_editor` edits the loads.
"""
