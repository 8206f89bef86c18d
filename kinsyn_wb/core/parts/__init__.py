"""The plates and pins of a planar linkage: their sizes, where they collide, and the levels on which they stack.

Each link is a flat plate, and the plates lie on parallel levels, counted from the back. A post is anything round that
passes through levels, such as a pin. `sizes` holds the sizes, `stack` the outlines and the result, `interference` finds
which parts would meet, and `levels` chooses the levels.
"""
