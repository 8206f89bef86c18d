"""Preparing a planar design for a document: reading its target, and making its parts.

The work that can fail is done here, before the document is changed. `PreparedLinkage.apply` then writes the result.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Mapping

import FreeCAD

from ...core.errors import TaskError
from ...core.linkage.model import Linkage
from ...core.results import Design
from ..common import properties
from ..common.base import PreparedDesign, Replaced
from ..common.placements import same_placement
from ..common.references import Reference
from ..common.rider import show_rider
from . import build, follow_target, moving_parts, sketch_marks
from .model import design_text


@dataclass
class PreparedLinkage(PreparedDesign):
    """A planar design that is ready to be written to a linkage object.

    `design` and `task` are the JSON for the properties `Design` and `Task`. `marks` is the JSON for `Marks`, and is
    empty unless the linkage was drawn in a sketch.
    """

    design: str
    task: str
    prepared: build.PreparedPieces
    record: follow_target.TargetRecord
    marks: str = ""

    def apply(self, obj: FreeCAD.DocumentObject) -> None:
        with properties.writing(obj):
            obj.Task, obj.Memory = self.task, self.record.text()
            self.write_target(obj)
            sketch_marks.remember(obj, self.marks)
            moving_parts.adopt(obj, self.design, self.prepared)
            if self.marks or not self.references:
                show_rider(obj, None)


def prepare_linkage(
    given: Any, references: list[Reference], placement: FreeCAD.Placement | None, replaced: Replaced
) -> PreparedLinkage:
    """Prepare `given`, which is a design, a linkage or the dictionary of either.

    `references` are the target, and may be empty. `placement` is the global plane, by default the target's. `replaced`
    is the object whose design this will replace, if any; its part sizes and unchanged shapes are kept.
    """
    design = _as_design(given)
    task = design.task if isinstance(design, Design) else None
    task_text = properties.task_text(task)
    record = follow_target.TargetRecord(follow_target.checksum(task_text), fitted=True)
    follow = False
    if references:
        target = follow_target.read_references(task, references, placement)
        references = target.references
        placement = target.plane if placement is None else placement
        record = record.updated_from(target)
        # A linkage that is asked to lie elsewhere cannot also stay on its target.
        if follow_target.can_follow(task) and same_placement(target.plane, placement):
            follow = True
            if not follow_target.lies_on_target(task, target):
                # Remember another shape, so that the first recompute refits.
                record = record._replace(points=record.points[:1])
    text = design_text(design)
    prepared = build.prepare(replaced, text, task_text)
    return PreparedLinkage(references, placement or FreeCAD.Placement(), follow, text, task_text, prepared, record)


def _as_design(given: Any) -> Design | Linkage:
    """Return `given` as a design or a linkage. Raises TaskError, with a hint, for anything else."""
    if isinstance(given, (Design, Linkage)):
        return given
    if not isinstance(given, Mapping) or "designs" in given:
        hint = "one of a result's designs, such as result.designs[0]"
        if hasattr(given, "symmetries"):
            hint = "the linkage of an inversion, such as chain.inversions[0].linkage()"
        raise TaskError(f"The design is a {type(given).__name__}. Give {hint}, or a Linkage.")
    if "linkage" not in given:
        return Linkage.from_dict(given)
    if len(given) == 1:
        return Linkage.from_dict(given["linkage"])
    return Design.from_dict({name: value for name, value in given.items() if name != "task"}, given.get("task"))
