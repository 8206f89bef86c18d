"""Turning drawn lines into a linkage: their joints, the marks that give them roles, and guesses for the marks."""
