"""Robust parameter synthesis for higher pairs, after Kyung and Sacks.

Nominal values and tolerances are revised until no values inside them fail. `cycle` is the solver. In each cycle
`candidates` picks the values to try, `critical` finds where their failures begin, and `revision` moves the ranges clear
of those.
"""
