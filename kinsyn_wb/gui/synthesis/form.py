"""The interface between the synthesis panel and the form of one kind of task.

The panel owns all that the tasks share: the limits, the search, the list of designs, the preview and OK. A form holds
the controls for the target, builds the Task from them, and says how its designs are shown. Only `task` and `set_task`
must be overridden. The other hooks have defaults that suit planar linkages. A task, design or preview is typed `Any`
here because each form has its own class of it.
"""

from __future__ import annotations

from typing import Any, ClassVar, Mapping, Sequence

import FreeCAD

from ...core.results import Design
from ...objects import factory
from ...objects.common.references import Reference
from ..qt import QtCore, QtGui, QtWidgets
from ..view3d.linkage_drawing import STEPS, LinkageDrawing, TargetMark
from ..view3d.preview import BasePreview, LinkagePreview
from .design_list import DesignColumn, standard_columns
from .limits.planar import BaseLimitsBox, PlanarLimitsBox
from .search_job import DesignSearch, LinkageSearch
from .thumbnails import thumbnail


class Form(QtWidgets.QWidget):
    """The controls in which the user gives the target of one kind of task.

    Emit `changed` when the target changes, and `refused` with the reason when some input was turned down and the target
    is as it was. A form that lets the user shape a design by hand emits `tried` with each design on the way, which is
    only previewed, and `proposed` with the last, which joins the list and is selected. Emit `filtered` when `admits`
    has other answers.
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
    has_limits: ClassVar[bool] = True  # whether the task has `limits`
    has_objectives: ClassVar[bool] = False  # whether the task has `objectives`
    has_list: ClassVar[bool] = True  # a task that has only one design needs no list
    is_quick: ClassVar[bool] = True  # a slow solver waits for a click on Search
    preview_type: ClassVar[type[BasePreview]] = LinkagePreview  # it has to understand what `marks` and `drawing` give
    search_type: ClassVar[type[DesignSearch]] = LinkageSearch  # DesignSearch for what is no planar linkage

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__()
        self.document = document
        self.plane = FreeCAD.Placement()  # takes the task's x and y into the document
        self.references: list[Reference] = []  # the picked geometry, which the new mechanism will keep following
        self.holds_camera = False  # true while the user is picking, when moving the camera would be a nuisance
        self.notes: Sequence[str] = ()  # sentences on the input, shown with the notes of the result
        # The panel lays out these widgets, if the subclass's constructor sets them.
        self.rare_settings: QtWidgets.QWidget | None = None  # shown together with the limits
        self.overview: QtWidgets.QWidget | None = None  # above the list of designs, such as a filter
        self.details: QtWidgets.QWidget | None = None  # below the list, such as a chart

    def task(self, **common: Any) -> Any:
        """Return the Task, or None while there is no input. Raise TaskError if the input is bad.

        `common` holds the fields that the panel's own controls set: `mechanism`, `objectives` and `limits`, as far as
        the form has them.
        """
        raise NotImplementedError

    def set_task(self, task: Any, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        """Show an example's or a saved linkage's task, without emitting `changed`."""
        raise NotImplementedError

    def read_subject(self, subject: FreeCAD.DocumentObject) -> tuple[Any, Any]:
        """Return the task and the design of the mechanism that is being edited."""
        return factory.task_of(subject), factory.design_of(subject)

    def marks(self) -> list[TargetMark]:
        """Return the lines and dots that draw the target in `plane`, as far as it is known."""
        return []

    def drawing(self, design: Any, steps: int = STEPS) -> Any:
        """Return the design in the shape that `preview_type` draws, at about `steps` positions."""
        return LinkageDrawing(design, steps)

    def thumbnail(self, design: Any, marks: Sequence[TargetMark], scale: float) -> QtGui.QPixmap | None:
        """Return the design's picture in the list. `scale` is the screen's pixel ratio."""
        return thumbnail(LinkageDrawing(design, 61), marks, scale)  # so small a picture needs few positions

    def limits_box(self) -> BaseLimitsBox:
        """Return new controls for the task's `limits`."""
        return PlanarLimitsBox()

    def attach(self, panel: Any, preview: Any) -> None:
        """Start whatever runs while the SynthesisPanel is showing, and give it to the panel's `timer` or `on_close`."""

    def task_changed(self, task: Any) -> None:
        """Prepare for the task that the panel is about to search for. It is None if there is no valid one."""

    def begin(self, selection: Sequence[Reference]) -> None:
        """Start a new task from what was selected when the command was given, which may be nothing."""

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        """React to the user's selecting something else in the panel's document."""

    def stop_picking(self) -> None:
        """Stop taking the selection, which is now for something else, such as a region."""

    def document_changed(self, deleted: FreeCAD.DocumentObject | None = None) -> None:
        """Keep up with the document: it was recomputed, or the object `deleted` is about to go."""

    def macro_fields(self, task: Any, target: str) -> Mapping[str, str]:
        """Return, by field of `task`, Python source with which a macro reads it from the picked geometry.

        `target` is the source that names that geometry. Return nothing unless `plane` is the geometry's own. The other
        fields are written out as numbers.
        """
        return {}

    def field_titles(self) -> Mapping[str, str]:
        """Return the title of each field's control, which replaces the field's name in messages."""
        return {}

    def columns(self) -> list[DesignColumn]:
        """Return the columns of figures in the list of designs."""
        return standard_columns()

    def show_result(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> None:
        """Take note of the designs that are about to be listed. `summary` is empty until there is a result."""

    def admits(self, design: Design) -> bool:
        """Return whether the list shows this design."""
        return True

    def is_approximate(self, design: Any) -> bool:
        """Return whether the design only comes close to a target that was to be met exactly."""
        return "Approximate." in design.remarks

    def describe(self, design: Any) -> str:
        """Return a line on the selected design, which is shown before its remarks."""
        return ""

    def show_design(self, design: Any, preview: Any) -> None:
        """Update `details` for the selected design, which may be None, and draw in `preview.extras` or `.links`."""
