"""The public functions `mobility` and `equivalent_linkage`, which count a mechanism's degrees of freedom and replace
its half joints.

They take a mechanism in any of its forms. Only a document object or a sketch needs FreeCAD.
"""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..core.errors import TaskError
from ..core.linkage.mobility import PlanarChain
from ..core.linkage.model import Linkage
from ..core.results import Design
from ..core.structure import freedom
from ..core.structure.half_joints import replace_half_joints
from .check import model_of

if TYPE_CHECKING:
    import FreeCAD


def mobility(
    subject: Any, joints: Any = None, *, spatial: bool | None = None, idle: int | None = None
) -> freedom.MobilityReport:
    """Return the degrees of freedom, with an explanation.

    `subject` is a number of links, with `joints` counted by kind, as in `mobility(3, {"revolute": 2, "half": 1})`; one
    loop in letters, as "RSSR"; or rows of (link, link, kind). The count is `spatial` if a joint needs that, and `idle`
    freedoms, such as a rod's turning about its own axis, are set apart. A linkage, a design, a linkage object or a
    sketch of bars also gets its true mobility.
    """
    if isinstance(subject, numbers.Real):
        return freedom.counted(subject, joints, spatial, idle)
    if joints is not None:
        raise TaskError("joints goes with a number of links. Leave it out, or give that number first.")
    if isinstance(subject, (str, list, tuple)):
        return freedom.of_joints(subject, spatial, idle)
    if spatial or idle:
        raise TaskError("A linkage is planar, and its true mobility is measured. Leave out spatial and idle.")
    is_sketch = getattr(subject, "TypeId", "").startswith("Sketcher::")
    return freedom.measured(_sketched_chain(subject) if is_sketch else _linkage(subject))


def equivalent_linkage(mechanism: Any, half_joints: Any) -> Linkage:
    """Return the mechanism with each of its half joints replaced by a link through the centres of curvature.

    `mechanism` is a Linkage, or its dictionary, with the full joints alone. Each half joint is a dictionary of the two
    `links`, the `point` of contact, the `normal` in degrees from the first link into the second, and the `radii` of
    their outlines there: positive if convex, negative if hollow, 0 for a tip, and None for a flat face.
    """
    return replace_half_joints(_linkage(mechanism), half_joints)


def _linkage(subject: Any) -> Linkage:
    bare = isinstance(subject, Mapping) and "linkage" not in subject
    model = freedom.as_linkage(subject) if bare else model_of(subject)
    return model.linkage if isinstance(model, Design) else model


def _sketched_chain(sketch: FreeCAD.DocumentObject) -> PlanarChain:
    """Return the chain that a sketch of bars shows, with its ground and its joints guessed."""
    from ..core.sketch.default_marks import guess_marks
    from ..core.sketch.diagnosis import diagnose
    from ..core.sketch.marks import read_marks
    from ..objects.readers.sketch_bars import read_bars

    bars = read_bars(sketch)
    verdict = diagnose(bars, guess_marks(bars, read_marks(bars, {})))
    if verdict.mobility is None:
        raise verdict.fault or TaskError("The bars are no linkage.")
    return verdict.bodies.chain
