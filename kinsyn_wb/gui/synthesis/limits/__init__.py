"""The controls for the limits of a task."""
