"""The solvers, which propose mechanisms for a task. The judge then simulates each proposal and measures its errors.

`fourbar` and `multiloop` search for planar linkages, and `optimise` changes one that exists. `ranking` chooses which
designs to offer, and `blocking_limit` explains a search that fails. `core/solve.py` says which solver a task gets.
"""
