"""The plates and pins of a planar linkage: their sizes, where they collide, and the levels on which they stack."""
