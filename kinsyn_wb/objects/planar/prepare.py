"""Preparing a planar design for a document: reading its target, and making its parts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Mapping

import FreeCAD

from ...core.errors import TaskError
from ...core.linkage.model import Linkage
from ...core.results import Design
from ..common import properties
from ..common.base import PreparedDesign
from ..common.placements import same_placement
from ..common.references import Reference
from ..common.rider import show_rider
from . import build, follow_target, moving_parts, sketch_marks
from .model import design_text


@dataclass
class PreparedLinkage(PreparedDesign):
    """`design` and `task` are the JSON for those properties. `marks` is that of a linkage drawn in a sketch."""

    design: str
    task: str
    prepared: build.PreparedPieces
    memory: follow_target.Memory
    marks: str = ""

    def apply(self, obj: FreeCAD.DocumentObject) -> None:
        with properties.writing(obj):
            obj.Task, obj.Memory = self.task, self.memory.text()
            self.write_target(obj)
            sketch_marks.remember(obj, self.marks)
            moving_parts.adopt(obj, self.design, self.prepared)
            if self.marks or not self.references:
                show_rider(obj, None)


def prepare_linkage(given: Any, references: list[Reference], placement: Any, replaced: Any = None) -> PreparedLinkage:
    design = _as_design(given)
    task = design.task if isinstance(design, Design) else None
    task_text = properties.task_text(task)
    memory = follow_target.Memory(follow_target.checksum(task_text), fitted=True)
    follow = False
    if references:
        path = follow_target.read(task, references, placement)
        references = path.references
        placement = path.plane if placement is None else placement
        memory = memory.having_seen(path)
        # A linkage that is asked to lie elsewhere cannot also stay on its target.
        if follow_target.can_follow(task) and same_placement(path.plane, placement):
            follow = True
            if not follow_target.describes(task, path):
                # Remember another shape, so that the first recompute refits.
                memory = memory._replace(points=memory.points[:1])
    text = design_text(design)
    prepared = build.prepare(replaced, text, task_text)
    plane = FreeCAD.Placement() if placement is None else placement
    return PreparedLinkage(references, plane, follow, text, task_text, prepared, memory)


def _as_design(given: Any) -> Design | Linkage:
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
