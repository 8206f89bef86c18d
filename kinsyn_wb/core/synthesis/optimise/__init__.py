"""Changing the dimensions of an existing linkage: Improve, the Pareto front, and refitting to an edited target."""
