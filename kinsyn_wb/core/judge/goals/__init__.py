"""The goal of each kind of planar task, which defines the error of a linkage at each of the task's targets."""
