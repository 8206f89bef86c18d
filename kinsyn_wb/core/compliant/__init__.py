"""Compliant mechanisms: single pieces, cut from a sheet, that move by bending their thin parts, the flexures.

There are two models. The pseudo-rigid-body model (`pseudo_rigid_body`) is quick, and proposes sizes for the mechanisms
of `standard_mechanisms` and `rigid_body_replacement`. Each of those draws a `shape`. A finite-element model of beams
(`beams`, `deflection`) judges that shape, and `outline` turns it into lines and arcs to cut.
"""
