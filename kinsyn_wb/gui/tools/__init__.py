"""The commands other than synthesis, each in a module or a folder of its own.

Animate, Analyse, Check, Improve, Parts, Export and Body on link work on a mechanism that is in the document. Linkage
from sketch, Robust tolerances and the atlas make one. A tool does not test what kind of mechanism it has been given,
but asks `objects.families` what the mechanism's family supports.
"""
