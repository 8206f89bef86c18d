"""Analyse: charts of a linkage's motion and forces, tied to its animation."""
