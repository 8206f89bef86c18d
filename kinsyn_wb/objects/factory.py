"""Putting a design into a document, and reading it back."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import FreeCAD

from ..core import validation
from ..core.contact.designs import RobustDesign
from ..core.errors import TaskError
from ..core.linkage.model import Linkage
from ..core.results import Design
from ..core.sketch.default_marks import guess
from ..core.sketch.diagnosis import examine
from ..core.sketch.marks import read_marks
from ..core.tasks import Task, as_task
from .common import carried_part, children, follow_target, properties
from .common.properties import is_linkage
from .compliant import mechanism as compliant
from .contact import generated
from .contact import mechanism as contact
from .contact.sketch_parts import described
from .linkage import LinkageObject, adopt
from .planar import build, sketch_marks
from .readers.path import Reference, as_references, global_placement
from .readers.sketch_bars import read_bars
from .spatial import mechanism as spatial
from .spatial.build import design_of as spatial_design_of

__all__ = [
    "create_synthesized_linkage",
    "design_of",
    "is_linkage",
    "linkage_from_sketch",
    "linkage_of",
    "make_linkage",
    "plane_of",
    "set_design",
    "target_of",
    "target_plane_of",
    "task_of",
]

# For each kind of requirements: the type of its task, and the fields that go by another name there.
_KINDS: dict[str, tuple[str, dict[str, str]]] = {
    "path_generation": ("path", {"precision_points": "points"}),
    "motion_generation": ("motion", {"body_positions": "poses"}),
    "function_generation": ("function", {"input_output_pairs": "pairs"}),
}


class _Ready(NamedTuple):
    """All that can fail, worked out before the document is touched."""

    design: str
    task: str
    kit: build.Kit
    references: list[Reference]
    plane: Any
    follow: bool
    memory: follow_target.Memory
    marks: str = ""

    def apply(self, obj: Any) -> None:
        with properties.writing(obj):
            obj.Task, obj.Memory, obj.FollowTarget = self.task, self.memory.text(), self.follow
            obj.Target = [(source, names or ("",)) for source, names in self.references]
            obj.Placement = follow_target.local(obj, self.plane)
            sketch_marks.remember(obj, self.marks)
            adopt(obj, self.design, self.kit)
            if self.marks or not self.references:
                carried_part.mount(obj, None, None)
        obj.Document.recompute()


_PROXIES = {
    _Ready: LinkageObject,
    spatial.Ready: spatial.SpatialObject,
    contact.Ready: contact.ContactObject,
    generated.Ready: generated.GeneratedObject,
    compliant.Ready: compliant.CompliantObject,
}


def make_linkage(
    design: Any, *, target: Any = None, placement: Any = None, document: Any = None, name: str = "Linkage"
) -> Any:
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
    ready = _ready(design, target, placement, document)
    if isinstance(ready, compliant.Ready) and name == "Linkage":
        name = "Compliant"
    own = isinstance(ready, generated.Ready) and name == "Linkage"
    return _add(ready, document, generated.NAMES[ready.task.type] if own else name)


def linkage_from_sketch(sketch: Any, *, name: str = "Linkage", update: Any = None, **marks: Any) -> Any:
    """Add the linkage whose bars are the lines of a sketch, and return it. It follows the sketch.

    The `marks` are `ground` (joints), `sliders` (pairs of a joint and a line, or a direction in degrees), `rigid`
    (lists of bars), `input` (a bar), `tracer` (a joint) and `output` (a bar or a slider's joint). Any that is left out
    is guessed. A joint is its letter or its (x, y) in the sketch; a bar is "AB" or a pair of joints. With `update`,
    that linkage is changed and none is added. Bad input raises TaskError and changes nothing.
    """
    figure = read_bars(sketch)
    chosen = guess(figure, read_marks(figure, marks))
    if update is not None:
        _check_replacement(update, sketch, properties.TYPE)
    ready = _prepare(examine(figure, chosen).linkage(), [], global_placement(sketch), update)
    ready = ready._replace(references=[(sketch, ())], follow=True, marks=sketch_marks.marks_text(figure, chosen))
    if update is None:
        return _add(ready, None, name)
    if update.Document != sketch.Document:
        raise TaskError("The sketch is in another document. Copy it into the linkage's document first.")
    _replace(update, ready)
    return update


def _add(ready: Any, document: Any, name: str, proxy: Any = None) -> Any:
    if not isinstance(name, str) or not name:
        raise TaskError(f"name is {validation.show(name)}. Give some text.")
    if ready.references:
        document = ready.references[0][0].Document
    document = document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    obj = document.addObject("App::GeometryPython", name)
    with properties.writing(obj):
        obj.Label = name
        obj.addExtension("App::GroupExtensionPython")
        proxy = proxy or _PROXIES[type(ready)]()
        proxy.equip(obj)
        obj.Proxy = proxy
        home = _part_around(ready.references[0][0]) if ready.references else None
        if home is not None:
            home.addObject(obj)
    try:
        ready.apply(obj)
    except TaskError:
        document.removeObject(obj.Name)
        raise
    return obj


def set_design(obj: Any, design: Any, *, target: Any = None, placement: Any = None) -> None:
    """Replace the design, task and target of a linkage object. With no target or placement it keeps its plane."""
    system = contact.is_design(design) or generated.is_design(design)
    kind = properties.CONTACT if system else properties.SPATIAL if spatial.is_design(design) else properties.TYPE
    kind = properties.COMPLIANT if compliant.is_design(design) else kind
    followed = described(target)[0].sketches if kind == properties.CONTACT and target is not None else target
    _check_replacement(obj, followed, kind)
    if placement is None and not as_references(followed):
        placement = plane_of(obj)
    _replace(obj, _ready(design, target, placement, obj.Document, obj))


def _check_replacement(obj: Any, target: Any, kind: str) -> None:
    if not properties.is_mechanism(obj):
        raise TaskError(f"{validation.show(getattr(obj, 'Label', obj))} is not a KinSyn linkage.")
    properties.check_format(obj)
    if properties.is_compliant(obj) != (kind == properties.COMPLIANT):
        raise TaskError(f"Of '{obj.Label}' and the new design, only one is compliant. Make a new mechanism.")
    if properties.is_contact(obj) != (kind == properties.CONTACT):
        raise TaskError(f"Of '{obj.Label}' and the new design, only one is a system of higher pairs. Make a new one.")
    if obj.KinSynType != kind:
        raise TaskError(f"Of '{obj.Label}' and the new design, one is planar and one is spatial. Make a new linkage.")
    for source, _ in as_references(target):
        family = [obj, *obj.Parts]
        if source in family or any(member in source.OutListRecursive for member in family):
            raise TaskError(f"'{source.Label}' depends on '{obj.Label}', so it cannot be its target. Choose another.")


def _replace(obj: Any, ready: Any) -> None:
    expressions = dict(obj.ExpressionEngine)
    replaced = ready.replaces(obj) if hasattr(ready, "replaces") else partial(properties.is_dimension, obj)
    with properties.writing(obj):
        for path, name in properties.driven(obj).items():
            if replaced(name) or name == "Placement" and ready.follow:
                obj.setExpression(path, None)
                FreeCAD.Console.PrintWarning(f"The new design of '{obj.Label}' replaces {path} = {expressions[path]}\n")
    ready.apply(obj)


def create_synthesized_linkage(kind: str, requirements: Mapping[str, Any]) -> Any:
    """Solve a task and add its best design to the active document.

    `requirements` holds the fields of the task, with "precision_points" for "path_generation", "body_positions" for
    "motion_generation", or "input_output_pairs" for "function_generation". With no sound design, TaskError says why.
    """
    from ..core.solve import solve

    task_type, renamed = _KINDS[validation.choice(kind, _KINDS, "The kind of synthesis")]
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


def linkage_of(obj: Any) -> Any:
    """The linkage that `obj` is, or is a part of; None if there is none."""
    return obj if properties.is_mechanism(obj) else next(iter(children.owners(obj)), None)


def task_of(obj: Any) -> Task | None:
    return contact.current_task(obj) if properties.is_contact(obj) else properties.task(obj)


def design_of(obj: Any) -> Any:
    """The last good design; None for a linkage that was made from no design."""
    if properties.is_compliant(obj):
        return compliant.design_of(obj)
    if properties.is_spatial(obj):
        return spatial_design_of(obj)
    if properties.is_contact(obj):
        task = contact.current_task(obj)
        return RobustDesign(task.parameters, task)
    design = properties.built(obj).design
    return None if design is None else dataclasses.replace(design, task=properties.task(obj))


def target_of(obj: Any) -> list[Reference]:
    """What the task was read from. A drawn linkage has no task, and so none."""
    return [] if sketch_marks.is_drawn(obj) else as_references(obj.Target)


def plane_of(obj: Any) -> Any:
    """The global placement of the linkage's plane."""
    return global_placement(obj)


def target_plane_of(obj: Any) -> Any:
    """The global placement in which the task's coordinates hold."""
    on_target = is_linkage(obj) and target_of(obj)
    return follow_target.target_plane(obj, follow_target.memory_of(obj)) if on_target else plane_of(obj)


def _ready(given: Any, target: Any, placement: Any, document: Any, replaced: Any = None) -> Any:
    if placement is not None and not isinstance(placement, FreeCAD.Placement):
        raise TaskError(f"placement is {validation.show(placement)}. Give a FreeCAD.Placement.")
    if generated.is_design(given):
        return generated.prepare(given, target, placement, replaced)
    system = contact.prepare(given, target, placement, replaced) if contact.is_design(given) else None
    references = system.references if system else as_references(target)
    if any(source.Document != (document or references[0][0].Document) for source, _ in references):
        raise TaskError("The target is in another document. Copy it into the linkage's document first.")
    if compliant.is_design(given):
        return compliant.prepare(given, references, placement)
    return system or (spatial.prepare if spatial.is_design(given) else _prepare)(given, references, placement, replaced)


def _prepare(given: Any, references: list[Reference], placement: Any, replaced: Any = None) -> _Ready:
    design = _as_design(given)
    task = design.task if isinstance(design, Design) else None
    task_text = follow_target.task_text(task)
    memory = follow_target.Memory(follow_target.checksum(task_text), fitted=True)
    follow = False
    if references:
        path = follow_target.read(task, references, placement)
        references = path.references
        placement = path.plane if placement is None else placement
        memory = memory.having_seen(path)
        # A linkage that is asked to lie elsewhere cannot also stay on its target.
        if isinstance(task, follow_target.FOLLOWED) and children.same_placement(path.plane, placement):
            follow = True
            if not follow_target.describes(task, path):
                # Remember another shape, so that the first recompute refits.
                memory = memory._replace(points=memory.points[:1])
    text = properties.design_text(design)
    kit = build.prepare(replaced, text, task_text)
    plane = FreeCAD.Placement() if placement is None else placement
    return _Ready(text, task_text, kit, references, plane, follow, memory)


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


def _part_around(obj: Any) -> Any:
    """The nearest App::Part that holds `obj`. A body cannot hold a linkage."""
    container = obj.getParentGeoFeatureGroup()
    if container is None or container.isDerivedFrom("App::Part"):
        return container
    return _part_around(container)
