"""Robust parameter synthesis for higher pairs, after Kyung and Sacks: revise nominal values and tolerances until none
fail.

`cycle` is the solver. In each cycle `candidates` picks the values to try, `critical` finds where their failures begin,
and `revision` moves the ranges clear of those.
"""
