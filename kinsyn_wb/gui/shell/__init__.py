"""What every panel needs from FreeCAD's window: its lifetime, the selection, dialogs and background work."""
