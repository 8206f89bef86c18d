"""Changing the document by running macro lines, so that what the console echoes is known to work."""

from __future__ import annotations

import dataclasses
from contextlib import contextmanager
from typing import Any, Iterator, Mapping, Sequence

import FreeCAD
import FreeCADGui

import kinsyn_wb

from .shell.busy import wait_cursor


@contextmanager
def transaction(document: Any, name: str) -> Iterator[None]:
    """One undo step, or no change at all if something fails."""
    document.openTransaction(name)
    try:
        yield
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def run(document: Any, name: str, lines: Sequence[str], solved: Any = None, solver: str = "solve") -> None:
    """Run `lines` on `document` as the undo step `name`. `solved` is what their `ks.<solver>` would find."""
    FreeCAD.setActiveDocument(document.Name)
    with wait_cursor(), transaction(document, name), _recalling(solved, solver):
        for line in ("import kinsyn_wb as ks", *lines):
            FreeCADGui.doCommand(line)


@contextmanager
def _recalling(solved: Any, solver: str) -> Iterator[None]:
    """The panel has solved this task already, so OK need not freeze the window to solve it a second time.

    FreeCAD 0.20 cannot echo a line without running it.
    """
    solve = getattr(kinsyn_wb, solver)

    def recall(given: Any, **options: Any) -> Any:
        known = solved is not None and (solver != "solve" or given == solved.task)
        return solved if known else solve(given, **options)

    vars(kinsyn_wb)[solver] = recall
    try:
        yield
    finally:
        del vars(kinsyn_wb)[solver]


def making_source(design: Any, solved: Any, form: Any, subject: Any) -> str:
    """The line that makes a linkage of `design` on the target of a panel's `form`, or gives it to `subject`."""
    references, plane = form.references, form.plane
    target = target_source(references)
    fields = form.macro_fields(design.task, target)
    arguments = [design_source(design, solved, fields)]
    if references:
        arguments.append(f"target={target}")
    if not fields and (references or subject is not None or not plane.isIdentity()):
        arguments.append(f"placement={placement_source(plane)}")
    if subject is None:
        return f"ks.make_linkage({', '.join(arguments)})"
    return f"ks.set_design({object_source(subject)}, {', '.join(arguments)})"


def design_source(design: Any, solved: Any, fields: Mapping[str, str]) -> str:
    """A design by its place in the Result `solved`, or in full if no search would find it again."""
    for index, listed in enumerate(solved.designs if solved is not None else ()):
        if listed is design:
            return f"ks.solve({task_source(solved.task, fields)}).designs[{index}]"
    if type(design).__name__ not in kinsyn_wb.__all__:
        return f"dict({design.to_dict()!r}, task={task_source(design.task, fields)})"
    return f"ks.Design.from_dict({design.to_dict()!r}, {task_source(design.task, fields)})"


def task_source(task: Any, fields: Mapping[str, str]) -> str:
    """A call that makes `task`, without its defaults. `fields` holds source to stand for some fields' values."""
    arguments = []
    for field in dataclasses.fields(task):
        value = getattr(task, field.name)
        default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
        if value != default:
            source = fields.get(field.name) or (
                task_source(value, {}) if dataclasses.is_dataclass(value) else repr(value)
            )
            arguments.append(source if default is dataclasses.MISSING else f"{field.name}={source}")
    name = type(task).__name__
    return f"{f'ks.{name}' if name in kinsyn_wb.__all__ else 'dict'}({', '.join(arguments)})"


def object_source(obj: Any) -> str:
    return f"App.ActiveDocument.getObject({obj.Name!r})"


def target_source(references: Sequence[Any]) -> str:
    if len(references) == 1 and not references[0][1]:
        return object_source(references[0][0])
    return "[" + ", ".join(f"({object_source(obj)}, {tuple(names)!r})" for obj, names in references) + "]"


def placement_source(plane: Any) -> str:
    return f"App.Placement(App.Vector{tuple(plane.Base)!r}, App.Rotation{tuple(plane.Rotation.Q)!r})"
