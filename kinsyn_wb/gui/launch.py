"""Open the panel for a type of task, or for a mechanism in the document.

The commands, the wizard and a double click in the tree all come through here. The panels cannot import the table of
tasks, which stands above them, so what they need from it is passed to them here.

Each function imports its panel when it is called, because listing the commands must not load numpy. One that returns
a panel returns None if the panel could not be opened, and the user has then been told why.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import FreeCAD
import FreeCADGui

from ..core.errors import TaskError
from . import task_table
from .qt import translate
from .shell.task_panel import make_room, tell

if TYPE_CHECKING:
    from .example_index import Example
    from .synthesis.panel import SynthesisPanel
    from .tools.improve import ImprovePanel


def start_kind(kind: task_table.TaskKind, comparing: bool = False) -> None:
    """Open the panel of a kind of task. With `comparing`, a synthesis panel compares the families of mechanism."""
    if kind.start_tool is not None:
        kind.start_tool()
    elif comparing:
        compare(kind.task_type)
    else:
        start(kind.task_type)


def start(task_type: str, mechanism: str = "") -> SynthesisPanel | None:
    """Open the synthesis panel for a new task, with the selection as its target and any `mechanism` chosen."""
    from ..objects.common.properties import is_mechanism
    from .shell import selection

    document = FreeCAD.ActiveDocument
    picked = selection.selected(document) if document is not None else []
    picked = [(obj, names) for obj, names in picked if not is_mechanism(obj)]
    if not make_room():
        return None
    # The preview needs a 3D view, so with no document a scratch one is made. Cancel closes it again.
    panel = _synthesis_panel(task_type, document or FreeCAD.newDocument(), scratch=document is None)
    return panel if panel.start(picked, mechanism) else None


def size_to_task(task_type: str, mechanism: str) -> SynthesisPanel | None:
    """Open the synthesis panel with `mechanism` chosen, which names a family or an inversion in the atlas."""
    from ..core.tasks.base import checked_mechanism

    return start(task_type, checked_mechanism(mechanism))


def compare(task_type: str) -> SynthesisPanel | None:
    """Open the synthesis panel for a new task, and compare the families on it if its form offers a choice of them."""
    load_form = task_table.kind_of(task_type).form
    if load_form is None or "any" not in load_form().mechanisms:
        return start(task_type)
    panel = start(task_type, "any")
    if panel is not None:
        panel.comparison.open()
    return panel


def reopen(obj: FreeCAD.DocumentObject) -> None:
    """Open the panel that edits the mechanism `obj`, as a double click does. Its family says which panel that is."""
    from ..objects.common.properties import check_format
    from ..objects.families import family_of

    try:
        check_format(obj)
    except TaskError as error:
        FreeCAD.Console.PrintWarning(f"{error}\n")
    else:
        editors = {"synthesis": edit, "from_sketch": edit_marks, "robust": edit_tolerances}
        editors[family_of(obj).editor(obj)](obj)


def edit(obj: FreeCAD.DocumentObject) -> SynthesisPanel | None:
    """Reopen the synthesis panel on the task for which the mechanism `obj` was made."""
    from ..objects.families import family_of

    try:
        task = family_of(obj).synthesis_task(obj)
    except TaskError as error:
        tell(f"{obj.Label}: {error}")
        return None
    if task is None or not any(task.type in kind.task_types for kind in task_table.kinds().values()):
        text = translate(
            "KinSyn", "'{label}' was not made from a target. Change its dimensions in the property editor."
        )
        tell(text.format(label=obj.Label))
        return None
    if not make_room():
        return None
    FreeCADGui.setActiveDocument(obj.Document.Name)
    panel = _synthesis_panel(task.type, obj.Document, obj)
    return panel if panel.start() else None


def improve(linkage: FreeCAD.DocumentObject) -> ImprovePanel | None:
    """Open the Improve panel, which raises the worst transmission angle of a linkage."""
    from .tools.improve import ImprovePanel

    try:
        panel = ImprovePanel(linkage) if make_room() else None
    except TaskError as error:
        tell(f"{linkage.Label}: {error}")
        return None
    return panel if panel is not None and panel.start() else None


def animate(mechanism: FreeCAD.DocumentObject) -> None:
    from .tools.animate import open_panel

    open_panel(mechanism)


def analyse(linkage: FreeCAD.DocumentObject) -> None:
    from .tools.analyse.panel import AnalysePanel

    AnalysePanel.start(linkage, play=False)


def check(linkage: FreeCAD.DocumentObject) -> None:
    from .tools.check.panel import open_panel

    open_panel(linkage)


def size_parts(linkage: FreeCAD.DocumentObject) -> None:
    from .tools.parts import open_panel

    open_panel(linkage)


def export(mechanism: FreeCAD.DocumentObject) -> None:
    from .tools.export.panel import open_panel

    open_panel(mechanism)


def link_body() -> None:
    """Make the selected link the base of a Part Design body."""
    from .tools import link_body

    link_body.start(FreeCAD.ActiveDocument)


def edit_marks(linkage: FreeCAD.DocumentObject) -> None:
    """Reopen Linkage from sketch on a linkage that was drawn."""
    from .tools import from_sketch

    from_sketch.edit(linkage)


def edit_tolerances(system: FreeCAD.DocumentObject) -> None:
    """Open Robust tolerances on a system of higher pairs, such as a cam, a Geneva drive or a latch."""
    from .tools import robust

    robust.edit(system)


def atlas(example: Example | None = None) -> None:
    """Open the atlas of chains, on the task of an `example` if one is given."""
    from .tools import atlas

    task_menu = [(kind.task_type, kind.command, kind.caption) for kind in task_table.kinds().values()]
    atlas.start(example.task() if example else None, task_menu, size_to_task)


def _synthesis_panel(
    task_type: str, document: FreeCAD.Document, subject: FreeCAD.DocumentObject | None = None, scratch: bool = False
) -> SynthesisPanel:
    """Build the synthesis panel for a type of task, without showing it."""
    from .synthesis.panel import SynthesisPanel

    kind = task_table.kind_of(task_type)
    if kind.form is None:
        raise KeyError(task_type)
    return SynthesisPanel(
        kind.form(),
        document,
        subject,
        scratch,
        title=kind.title,
        examples=kind.examples(),
        panel_for=lambda other_type: _synthesis_panel(other_type, document, scratch=scratch),
        open_tolerances=edit_tolerances,
    )
