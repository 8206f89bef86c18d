"""The judge: it simulates a proposed mechanism, and measures its errors and defects against the task."""
