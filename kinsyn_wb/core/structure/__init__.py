"""Number and type synthesis: which chains of links exist, and the mechanisms that each one gives.

Here a chain has no dimensions: it is its `Pins`, the pairs of links that are pinned together. `enumeration` lists the
chains, `inversions` chooses a ground, `variants` chooses inputs and sliders, and `proportions` gives dimensions at
which the result moves. `freedom` explains a mechanism's mobility to the user.
"""
