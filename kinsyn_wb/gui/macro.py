"""Change the document by running lines of a macro, and write those lines.

A panel's OK does not call the API directly. It writes Python source and has FreeCAD run it, so the lines that the
console echoes, and that the macro recorder saves, are known to work. Each `*_source` function returns such source, in
which `ks` is the package and `App` is FreeCAD.
"""

from __future__ import annotations

import dataclasses
import sys
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Iterator, Mapping, Sequence

import FreeCAD
import FreeCADGui

from ..public_names import HOMES
from .shell.busy import wait_cursor

if TYPE_CHECKING:
    from ..core.results import Result
    from ..objects.common.references import Reference


@contextmanager
def transaction(document: FreeCAD.Document, name: str) -> Iterator[None]:
    """Make the block one undo step called `name`. If the block fails, its changes are undone."""
    document.openTransaction(name)
    try:
        yield
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def run(
    document: FreeCAD.Document, name: str, lines: Sequence[str], solved: Result | None = None, solver: str = "solve"
) -> None:
    """Run `lines` on `document` as the undo step `name`.

    If the lines call `ks.<solver>`, `solved` is the result that the panel has already found for that call.
    """
    FreeCAD.setActiveDocument(document.Name)
    FreeCADGui.doCommand("import kinsyn_wb as ks")
    with wait_cursor(), transaction(document, name), _reusing_result(solved, solver):
        for line in lines:
            FreeCADGui.doCommand(line)


@contextmanager
def _reusing_result(solved: Result | None, solver: str) -> Iterator[None]:
    """Make `ks.<solver>` return `solved` during the block, so that OK does not freeze the window to solve again.

    The call cannot simply be left out, because FreeCAD 0.20 cannot echo a line without running it.
    """
    ks = sys.modules["__main__"].ks  # the console runs its lines in that module
    solve = getattr(ks, solver)

    def recall(given: object, **options: Any) -> Any:
        known = solved is not None and (solver != "solve" or given == solved.task)
        return solved if known else solve(given, **options)

    vars(ks)[solver] = recall
    try:
        yield
    finally:
        del vars(ks)[solver]


def make_linkage_source(design: Any, solved: Result | None, form: Any, subject: FreeCAD.DocumentObject | None) -> str:
    """Return the line that builds `design` on the target of a panel's `form`.

    If the panel is editing the mechanism `subject`, the line gives the design to that object instead.
    """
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


def design_source(design: Any, solved: Result | None, fields: Mapping[str, str]) -> str:
    """Return source for a design: its index in the result `solved`, or its data if no search would find it again."""
    if solved is not None:
        for index, listed in enumerate(solved.designs):
            if listed is design:
                return f"ks.solve({task_source(solved.task, fields)}).designs[{index}]"
    if type(design).__name__ not in HOMES:
        return f"dict({design.to_dict()!r}, task={task_source(design.task, fields)})"
    return f"ks.Design.from_dict({design.to_dict()!r}, {task_source(design.task, fields)})"


def task_source(task: Any, fields: Mapping[str, str]) -> str:
    """Return the call that makes `task`, leaving out the fields that have their defaults.

    `fields` maps a field's name to source that stands for its value, such as a call that reads it from a sketch.
    """
    arguments = []
    for field in dataclasses.fields(task):
        value = getattr(task, field.name)
        default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
        if value != default:
            literal = task_source(value, {}) if dataclasses.is_dataclass(value) else repr(value)
            source = fields.get(field.name) or literal
            arguments.append(source if default is dataclasses.MISSING else f"{field.name}={source}")
    name = type(task).__name__
    return f"{f'ks.{name}' if name in HOMES else 'dict'}({', '.join(arguments)})"


def object_source(obj: FreeCAD.DocumentObject) -> str:
    return f"App.ActiveDocument.getObject({obj.Name!r})"


def target_source(references: Sequence[Reference]) -> str:
    """Return source for a target: one whole object, or a list of objects with the names of their elements."""
    if len(references) == 1 and not references[0][1]:
        return object_source(references[0][0])
    return "[" + ", ".join(f"({object_source(obj)}, {tuple(names)!r})" for obj, names in references) + "]"


def placement_source(plane: FreeCAD.Placement) -> str:
    return f"App.Placement(App.Vector{tuple(plane.Base)!r}, App.Rotation{tuple(plane.Rotation.Q)!r})"
