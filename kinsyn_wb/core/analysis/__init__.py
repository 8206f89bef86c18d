"""The analysis of a given planar linkage: its velocities, forces and errors, and the five checks."""
