"""Open an example in a new document, as a user would have made it: a target, and a moving mechanism that follows it."""

from __future__ import annotations

from typing import Callable

import FreeCAD

from ..core import validation
from ..core.errors import TaskError
from ..core.sketch.to_lines import lines_of
from ..core.solve import solve
from ..core.tasks import Task
from ..objects import factory
from ..objects.families import family_of
from ..objects.readers.sketch_bars import draw_bars
from . import example_index, task_table
from .qt import translate
from .shell.busy import progress_bar
from .shell.task_panel import make_room, tell
from .tools import animate
from .view3d.framing import ISOMETRIC, view_of


def open_example(name: str) -> FreeCAD.DocumentObject | None:
    """Make a new document with the example solved and moving.

    Return its mechanism, or None after telling the user why it could not be made.
    """
    known = {example.name: example for example in example_index.examples() + example_index.installed("linkages")}
    example = known[validation.choice(name, known, "The example")]
    if not make_room():
        return None
    document = FreeCAD.newDocument(name.replace("-", "_"))
    document.Label = example.title
    try:
        with progress_bar(translate("KinSyn", "Working out the example…")) as progress:
            task = None if example.folder else example.task()
            mechanism = _synthesize(document, task, name, progress) if task else _draw_linkage(document, example)
            document.recompute()
    except TaskError as error:
        FreeCAD.closeDocument(document.Name)
        tell(str(error))
        return None
    if not family_of(mechanism).is_flat:
        view_of(document).getCameraNode().orientation.setValue(*ISOMETRIC.Q)
    show = task_table.kind_of(task.type).show_example if task else None
    if show is not None:
        show(mechanism, example)
    else:
        animate.open_panel(mechanism, play=True)
    return mechanism


def _synthesize(
    document: FreeCAD.Document, task: Task, name: str, progress: Callable[..., None]
) -> FreeCAD.DocumentObject:
    """Draw the target of the example `name`, solve its task, and build the first design."""
    kind, target = task_table.kind_of(task.type), None
    if kind.form is None:  # there is nothing to search for: the task itself describes the mechanism
        return factory.make_linkage(task, document=document, name="Mechanism")
    if kind.draw_target is not None and task.type == kind.task_type:
        target, task = kind.draw_target(document, task, name)
    result = solve(task, progress)
    if not result.designs:
        raise TaskError(" ".join(result.notes))
    return factory.make_linkage(result.designs[0], target=target, document=document)


def _draw_linkage(document: FreeCAD.Document, example: example_index.Example) -> FreeCAD.DocumentObject:
    """Build a classic linkage from a hidden sketch of its bars, which the user can then edit."""
    model = example.linkage()
    lines, marks = lines_of(model)
    sketch = document.addObject("Sketcher::SketchObject", "Bars")
    sketch.Label = translate("KinSyn", "Bars")
    draw_bars(sketch, lines, [model.point(str(model.tracer))])
    sketch.Visibility = False
    document.recompute()
    return factory.linkage_from_sketch(sketch, **marks)
