"""Putting a design into a document as a mechanism object, replacing that design, and reading it back.

These functions serve every family of mechanism. They find the family in `families.py`, let it prepare the design, and
touch the document only when that has succeeded.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import FreeCAD

from ..core import validation
from ..core.errors import TaskError
from ..core.sketch.default_marks import guess_marks
from ..core.sketch.diagnosis import diagnose
from ..core.sketch.marks import read_marks
from ..core.tasks import Task, as_task
from .common import children, properties
from .common.base import MechanismObject, PreparedDesign, Replaced
from .common.placements import common_part, global_placement
from .common.references import Reference
from .families import FAMILIES, family_for, family_of
from .linkage import LinkageObject
from .planar import sketch_marks
from .planar.prepare import prepare_linkage
from .readers.sketch_bars import read_bars

# For each kind of requirements: the type of its task, and the fields that go by another name there.
_REQUIREMENTS: dict[str, tuple[str, dict[str, str]]] = {
    "path_generation": ("path", {"precision_points": "points"}),
    "motion_generation": ("motion", {"body_positions": "poses"}),
    "function_generation": ("function", {"input_output_pairs": "pairs"}),
}


def make_linkage(
    design: Any,
    *,
    target: Any = None,
    placement: FreeCAD.Placement | None = None,
    document: FreeCAD.Document | None = None,
    name: str = "Linkage",
) -> FreeCAD.DocumentObject:
    """Add a parametric linkage to a document, and return it.

    `design` is a Design, a Linkage, or the dictionary of either. `target` is what it should follow: a sketch,
    copies of a part, or (object, subelement names) pairs. `placement` is its plane: by default the target's, or else
    XY. `document` is by default the target's, the active one, or a new one. Bad input raises TaskError and changes
    nothing.

    A spatial design follows placed objects or two shafts, and `placement` is the frame of its task.

    A robust task, its result or its design makes a system of higher pairs. Its `target` is what `read_parts` was given,
    and the design's nominal values are written to those sketches and their cells. The task, result or design of a
    Geneva drive or a cam makes one that is drawn anew when its properties change. So do those of a compliant mechanism,
    whose `target` is the linkage object that it converts.
    """
    if document is not None and document not in FreeCAD.listDocuments().values():
        raise TaskError(f"document is {validation.show(document)}. Give an open FreeCAD document.")
    family = family_for(design)
    prepared = _prepare(family, design, target, placement, document, None)
    return _add(family, prepared, document, prepared.default_name() if name == "Linkage" else name)


def linkage_from_sketch(
    sketch: FreeCAD.DocumentObject, *, name: str = "Linkage", update: Any = None, **marks: Any
) -> FreeCAD.DocumentObject:
    """Add the linkage whose bars are the lines of a sketch, and return it. It follows the sketch.

    The `marks` are `ground` (joints), `sliders` (pairs of a joint and a line, or a direction in degrees), `rigid`
    (lists of bars), `input` (a bar), `tracer` (a joint) and `output` (a bar or a slider's joint). Any that is left out
    is guessed. A joint is its letter or its (x, y) in the sketch; a bar is "AB" or a pair of joints. With `update`,
    that linkage is changed and none is added. Bad input raises TaskError and changes nothing.
    """
    bars = read_bars(sketch)
    chosen = guess_marks(bars, read_marks(bars, marks))
    family = LinkageObject()
    if update is not None:
        _check_replacement(update, family, sketch)
    prepared = prepare_linkage(diagnose(bars, chosen).linkage(), [], global_placement(sketch), update)
    prepared.references, prepared.follow = [(sketch, ())], True
    prepared.marks = sketch_marks.marks_text(bars, chosen)
    if update is None:
        return _add(family, prepared, None, name)
    if update.Document != sketch.Document:
        raise TaskError("The sketch is in another document. Copy it into the linkage's document first.")
    _replace(update, prepared)
    return update


def _prepare(
    family: MechanismObject, given: Any, target: Any, placement: Any, document: FreeCAD.Document, replaced: Replaced
) -> PreparedDesign:
    """Check the arguments that all families share, and let the family do the rest."""
    if placement is not None and not isinstance(placement, FreeCAD.Placement):
        raise TaskError(f"placement is {validation.show(placement)}. Give a FreeCAD.Placement.")
    references = family.references(target)
    if any(source.Document != (document or references[0][0].Document) for source, _ in references):
        raise TaskError("The target is in another document. Copy it into the linkage's document first.")
    return family.prepare(given, target, placement, replaced)


def _add(
    family: MechanismObject, prepared: PreparedDesign, document: FreeCAD.Document, name: str
) -> FreeCAD.DocumentObject:
    """Create an object of the family, in its target's document and Part, and apply the prepared design to it."""
    if not isinstance(name, str) or not name:
        raise TaskError(f"name is {validation.show(name)}. Give some text.")
    if prepared.references:
        document = prepared.references[0][0].Document
    document = document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    obj = document.addObject("App::GeometryPython", name)
    with properties.writing(obj):
        obj.Label = name
        obj.addExtension("App::GroupExtensionPython")
        family.equip(obj)
        obj.Proxy = type(family)()
        home = common_part([prepared.references[0][0]]) if prepared.references else None
        if home is not None:
            home.addObject(obj)
    try:
        prepared.apply(obj)
    except TaskError:
        document.removeObject(obj.Name)
        raise
    document.recompute()
    return obj


def set_design(
    obj: FreeCAD.DocumentObject, design: Any, *, target: Any = None, placement: FreeCAD.Placement | None = None
) -> None:
    """Replace the design, task and target of a linkage object. With no target or placement it keeps its plane."""
    family = family_for(design)
    _check_replacement(obj, family, target)
    if placement is None and not family.references(target):
        placement = plane_of(obj)
    _replace(obj, _prepare(family, design, target, placement, obj.Document, obj))


def _check_replacement(obj: FreeCAD.DocumentObject, family: MechanismObject, target: Any) -> None:
    """Raise TaskError unless `obj` can take a design of this family, and a target that does not depend on it."""
    if not properties.is_mechanism(obj):
        raise TaskError(f"{validation.show(getattr(obj, 'Label', obj))} is not a KinSyn linkage.")
    properties.check_format(obj)
    if obj.KinSynType != family.type_name:
        first = next(listed for listed in FAMILIES if listed.type_name in (obj.KinSynType, family.type_name))
        refusal = first.swap_refusal or f"only one is {first.description}. Make a new one."
        raise TaskError(f"Of '{obj.Label}' and the new design, {refusal}")
    for source, _ in family.references(target):
        own = [obj, *obj.Parts]
        if source in own or any(member in source.OutListRecursive for member in own):
            raise TaskError(f"'{source.Label}' depends on '{obj.Label}', so it cannot be its target. Choose another.")


def _replace(obj: FreeCAD.DocumentObject, prepared: PreparedDesign) -> None:
    """Apply a prepared design to an existing object. Expressions that would overrule it are removed, with a warning."""
    expressions = dict(obj.ExpressionEngine)
    replaced = prepared.replaced_properties(obj)
    with properties.writing(obj):
        for path, name in properties.driven(obj).items():
            if name in replaced or (name == "Placement" and prepared.follow):
                obj.setExpression(path, None)
                FreeCAD.Console.PrintWarning(f"The new design of '{obj.Label}' replaces {path} = {expressions[path]}\n")
    prepared.apply(obj)
    obj.Document.recompute()


def create_synthesized_linkage(kind: str, requirements: Mapping[str, Any]) -> Any:
    """Solve a task and add its best design to the active document.

    `requirements` holds the fields of the task, with "precision_points" for "path_generation", "body_positions" for
    "motion_generation", or "input_output_pairs" for "function_generation". With no sound design, TaskError says why.
    """
    from ..core.solve import solve

    task_type, renamed = _REQUIREMENTS[validation.choice(kind, _REQUIREMENTS, "The kind of synthesis")]
    if not isinstance(requirements, Mapping):
        raise TaskError(f"The requirements are {validation.show(requirements)}. Give a dictionary.")
    formula = task_type == "function" and "expression" in requirements
    for given, field in renamed.items():
        if (given in requirements) == (field in requirements) and (given in requirements or not formula):
            raise TaskError(f"The requirements need '{given}' (or '{field}', but not both).")
    data = {"type": task_type, **{renamed.get(name, name): value for name, value in requirements.items()}}
    result = solve(as_task(data))
    if not result.designs:
        raise TaskError(" ".join(["No linkage was found.", *result.notes]))
    best = result.designs[0]
    if not best.sound:
        refusal = f"No sound linkage was found. The best has these defects: {', '.join(best.defects)}."
        raise TaskError(" ".join([refusal, *best.remarks, *result.notes]))
    for note in result.notes:
        FreeCAD.Console.PrintMessage(note + "\n")
    return make_linkage(best)


def linkage_of(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return the mechanism that `obj` is, or is a part of; None if there is none."""
    return obj if properties.is_mechanism(obj) else next(iter(children.owners(obj)), None)


def task_of(obj: FreeCAD.DocumentObject) -> Task | None:
    """Return the task that the mechanism is measured against, if it has one."""
    return family_of(obj).task_of(obj)


def design_of(obj: FreeCAD.DocumentObject) -> Any:
    """Return the last good design; None for a linkage that was made from no design."""
    return family_of(obj).design_of(obj)


def target_of(obj: FreeCAD.DocumentObject) -> list[Reference]:
    """Return what the task was read from. A drawn linkage has no task, and so none."""
    return family_of(obj).target_of(obj)


def plane_of(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return the global placement of the mechanism's plane."""
    return global_placement(obj)


def target_plane_of(obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return the global placement in which the task's coordinates hold."""
    return family_of(obj).target_plane(obj)
