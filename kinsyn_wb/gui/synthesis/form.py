"""What the synthesis panel asks of an input form. One form serves one kind of task."""

from __future__ import annotations

from typing import Any, ClassVar, Mapping, Sequence

import FreeCAD

from ...core.results import Design
from ...objects import factory
from ...objects.readers.path import Reference
from ..qt import QtCore, QtWidgets
from ..view3d.linkage_drawing import STEPS, Drawing, Mark
from ..view3d.preview import BasePreview, Preview
from .design_list import Column, standard_columns
from .limits.planar import BaseLimitsBox, LimitsBox
from .search_job import DesignSearch, LinkageSearch
from .thumbnails import thumbnail


class Form(QtWidgets.QWidget):
    """The widgets that say what the target is.

    Emit `changed` when the target does, and `refused` with the reason when some input was turned down and the
    target is as it was. A form that lets the user shape a design by hand emits `tried` with each one on the way, which
    is only previewed, and `proposed` with the last, which joins the list and is selected. Emit `filtered` when
    `admits` has other answers.
    """

    changed = QtCore.Signal()
    refused = QtCore.Signal(str)
    tried = QtCore.Signal(object)
    proposed = QtCore.Signal(object)
    filtered = QtCore.Signal()
    picking = QtCore.Signal()  # the form starts to take the selection

    task_type: ClassVar[str]
    icon: ClassVar[str]
    mechanisms: ClassVar[Sequence[str]] = ()  # the choices for the task's `mechanism`, if it has one
    limited: ClassVar[bool] = True  # whether the task has `limits`
    objectives: ClassVar[bool] = False  # whether the task has `objectives`
    listed: ClassVar[bool] = True  # a task that has only one design needs no list
    quick: ClassVar[bool] = True  # a slow solver waits for a click on Search
    preview_type: ClassVar[type[BasePreview]] = Preview  # it has to understand what `marks` and `drawing` give
    search_type: ClassVar[type[DesignSearch]] = LinkageSearch  # DesignSearch for what is no planar linkage

    def __init__(self, document: Any) -> None:
        super().__init__()
        self.document = document
        self.plane = FreeCAD.Placement()
        self.references: list[Reference] = []  # what the linkage is to follow, if the target is in the document
        self.holds_view = False  # true while the user is picking, when moving the camera would be a nuisance
        self.notes: Sequence[str] = ()  # shown with the result's

    def task(self, **common: Any) -> Any:
        """The Task, with the fields that the frame sets; None while there is no input; TaskError if it is bad."""
        raise NotImplementedError

    def set_task(self, task: Any, references: Sequence[Reference] = (), plane: Any = None) -> None:
        """Show an example's or a saved linkage's task, without emitting `changed`."""
        raise NotImplementedError

    def opened(self, subject: Any) -> tuple[Any, Any]:
        """The task and the design of the mechanism that is being edited."""
        return factory.task_of(subject), factory.design_of(subject)

    def marks(self) -> list[Mark]:
        """How the target is drawn in `plane`, as far as it is known."""
        raise NotImplementedError

    def drawing(self, design: Any, steps: int = STEPS) -> Any:
        """The design as the preview takes it, at about so many positions."""
        return Drawing(design, steps)

    def thumbnail(self, design: Any, marks: Sequence[Mark], scale: float) -> Any:
        """The design's picture in the list."""
        return thumbnail(Drawing(design, 61), marks, scale)

    def limits_box(self) -> BaseLimitsBox:
        """New controls for the task's `limits`."""
        return LimitsBox()

    def rare_settings(self) -> Any:
        """A widget for settings that are seldom needed, to unfold with the limits, or None."""
        return None

    def attach(self, panel: Any, preview: Any) -> None:
        """The panel is showing. Give whatever is started here to its `timer` or `on_close`."""

    def task_changed(self, task: Any) -> None:
        """The panel is about to search for this task, or has none."""

    def begin(self, selection: Sequence[Reference]) -> None:
        """Start a new task from what was selected when the command was given, which may be nothing."""

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        """The user has selected something else in the panel's document."""

    def stop_picking(self) -> None:
        """The selection is now for something else, such as a region."""

    def document_changed(self, deleted: Any = None) -> None:
        """The document was recomputed, or the object `deleted` is about to go."""

    def macro_fields(self, task: Any, target: str) -> Mapping[str, str]:
        """Source for the fields of `task` that a macro can read from the source `target`.

        Give none unless `plane` is the target's own. The other fields are written out as numbers.
        """
        return {}

    def words(self) -> Mapping[str, str]:
        """What the controls call the task's fields, for messages that name a field."""
        return {}

    def columns(self) -> list[Column]:
        """The figures in the list of designs."""
        return standard_columns()

    def overview(self) -> Any:
        """A widget to go above the list, such as a filter, or None."""
        return None

    def show_result(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> None:
        """These designs are about to be listed. `summary` is their result's, and empty until there is one."""

    def admits(self, design: Design) -> bool:
        """Whether the list shows this design."""
        return True

    def is_approximate(self, design: Any) -> bool:
        """Return whether the design only comes close to a target that was to be met exactly."""
        return "Approximate." in design.remarks

    def details(self) -> Any:
        """A widget to go below the list, such as a chart, or None."""
        return None

    def describe(self, design: Design) -> str:
        """A line on the selected design, shown before its remarks."""
        return ""

    def show_design(self, design: Design | None, preview: Preview) -> None:
        """Another design is selected, or none: update `details`, and draw in `preview.extras` or `preview.links`."""
