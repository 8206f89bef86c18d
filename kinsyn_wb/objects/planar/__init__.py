"""The solids, the skeleton sketch and the parts list of a planar linkage in a document."""
