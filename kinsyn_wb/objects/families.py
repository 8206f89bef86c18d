"""The one table of the families of mechanism. `common/base.py` says what a family supplies."""

from __future__ import annotations

from typing import Any

from .common import properties
from .common.base import MechanismObject
from .compliant.mechanism import CompliantObject
from .contact.generated import GeneratedObject
from .contact.mechanism import ContactObject
from .linkage import LinkageObject
from .spatial.mechanism import SpatialObject

# The first that fits is taken, so a special case comes before its general one. The planar linkage comes last, and
# accepts whatever is left: its messages say what is wrong with that.
FAMILIES = [CompliantObject(), GeneratedObject(), ContactObject(), SpatialObject(), LinkageObject()]


def family_of(obj: Any) -> MechanismObject:
    """Return the family of a document object, even of one that has lost its proxy."""
    return next((family for family in FAMILIES if family.owns(obj)), FAMILIES[-1])


def family_for(given: Any) -> MechanismObject:
    """Return the family that builds `given`, which is what the user gave `make_linkage`."""
    return next(family for family in FAMILIES if family.accepts(given))


def supports(obj: Any, tool: str) -> bool:
    """Return whether `obj` is a mechanism that a tool works on, such as "check" or "parts"."""
    return properties.is_mechanism(obj) and tool in family_of(obj).tools
