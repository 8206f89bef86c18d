"""The mathematics of KinSyn: tasks, their solvers, and the models that judge and analyse the answers.

It needs only numpy, and scipy for a few features. It imports neither FreeCAD nor Qt. `solve.solve` is the way in.
"""
