"""Synthesis of four-bars and slider-cranks for paths, poses, functions and quick returns."""
