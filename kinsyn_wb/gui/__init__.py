"""Everything that needs FreeCAD's window: commands, panels, view providers and previews.

FreeCAD imports this package at start-up, so this file imports nothing.
"""
