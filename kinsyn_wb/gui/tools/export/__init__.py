"""Export, which writes a mechanism's plates, solids, parts list or assembly to a file."""
