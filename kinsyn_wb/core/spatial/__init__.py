"""Spatial mechanisms with spherical (S) and revolute (R) joints: the SS dyad, SSS chain, RSSR and 5-SS platform.

`model` holds their dimensions, `motion` and `legs` move them, and `sphere_fit` and `seven_poses` hold the design
equations that the solvers in `synthesis.spatial` use. A "ball" is the centre of a spherical joint, and a "rod" is a
link with a ball at each end.
"""
