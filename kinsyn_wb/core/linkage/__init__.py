"""The one model of a planar linkage, and its motion.

`model` defines a Linkage, and `dimensions` names the numbers that size it. `assur_plan` splits it into Assur groups,
which `dyads` solves in closed form and `assur_groups` by Newton's method. `motion` puts these together, and is what
other packages use.

Points and vectors are complex numbers x + iy, in mm. A batch is one linkage with many sets of dimensions. Inside this
package, arrays broadcast to (sets, steps), with one step for each input angle. A value that is the same for all sets
and steps may be a plain number where an array is annotated.
"""
