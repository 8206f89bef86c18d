"""Numerical methods and plane geometry that know nothing of mechanisms.

Most work on a whole batch of problems in each numpy call. `least_squares` is the one fitter, and `tracker` with
`continuation` finds all the roots of polynomial systems. Points in the plane are complex numbers x + iy.
"""
