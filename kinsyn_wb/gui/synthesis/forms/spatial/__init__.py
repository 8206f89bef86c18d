"""The forms of the spatial tasks: guiding a body by rods, and linking two skew shafts."""
