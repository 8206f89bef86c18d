"""The base of the forms whose target is a list of points or poses, either picked in the document or held in a table.

The user gives it in one of four ways: Pick, Type, Paste or Load. A picked target stays tied to its geometry and is read
again after each recompute. A table belongs to no geometry, so the user chooses the plane in which it lies.
"""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

import FreeCAD

from ...core.errors import TaskError
from ...objects.common.references import Reference
from ...objects.readers.spreadsheet import is_spreadsheet
from ..qt import QtCore, QtWidgets, named, plain_label, translate
from ..widgets.basic import button
from ..widgets.number_table import NumberColumn, NumberTable
from .form import Form
from .layouts import stack

PLANES = {"XY": FreeCAD.Rotation(), "XZ": FreeCAD.Rotation(0, 0, 90), "YZ": FreeCAD.Rotation(90, 0, 90)}


class SourceHints(NamedTuple):
    """The `prompt` that says what to select, and the tooltips of the buttons Pick, Type, Paste and Load."""

    prompt: str
    pick: str
    type: str
    paste: str
    load: str


def weight_column(tooltip: str) -> NumberColumn:
    """Return the table's optional column of weights, which all start at 1."""
    title, switch = translate("KinSyn", "Weight"), translate("KinSyn", "Weights")
    return NumberColumn("weight", title, "number", tooltip, switch, lambda *_: 1)


class TargetForm(Form):
    """A form whose target is read from `references` into the document or, while there are none, from the table.

    A subclass supplies `_read_target`, `_target_in_words` and `_edit_in_table`.
    """

    def __init__(self, document: FreeCAD.Document, table: NumberTable, hints: SourceHints) -> None:
        super().__init__(document)
        self._target: Any = None
        self._problem = ""  # why the references give no target
        self._selection: Sequence[Reference] = ()
        self._own_plane, self._asked_plane = self.plane, None
        self._prompt = hints.prompt

        self._summary = named(plain_label(), "target")
        self._pick = button(translate("KinSyn", "Pick"), hints.pick, self._toggle_picking)
        self._pick.setCheckable(True)
        tip = translate("KinSyn", "Take all that the sketch holds, and not only what was clicked.")
        title = translate("KinSyn", "Use the whole sketch")
        self._whole = button(title, tip, lambda: self._use([(self.references[0][0], ())]))
        self._table = table
        self._table.changed.connect(self._table_edited)
        self._table.loaded.connect(self._loaded)
        self._table.refused.connect(self.refused)
        tip = translate("KinSyn", "The plane in which the target lies")
        self._planes = named(QtWidgets.QComboBox(), "plane", tip)
        self._planes.activated.connect(self._choose_plane)
        self._table.options.addWidget(self._planes)

        sources = QtWidgets.QHBoxLayout()
        sources.setSpacing(4)
        for source in (
            self._pick,
            button(translate("KinSyn", "Type"), hints.type, self._edit_in_table),
            button(translate("KinSyn", "Paste"), hints.paste, self._table.paste),
            button(translate("KinSyn", "Load…"), hints.load, self._table.load_file),
        ):
            source.setSizePolicy(QtWidgets.QSizePolicy.Policy.Expanding, QtWidgets.QSizePolicy.Policy.Fixed)
            sources.addWidget(source)
        stack(self, sources, self._table.source, self._summary, self._whole, self._table)
        self._table.hide()

    def begin(self, selection: Sequence[Reference]) -> None:
        self._selection = selection
        if selection and is_spreadsheet(selection[0][0]):
            # The panel is not yet listening for a refusal.
            self._selection = ()
            self._use_table()
            later = QtCore.QTimer(self)
            later.setSingleShot(True)
            later.timeout.connect(lambda: self._table.source.load_sheet(selection[0][0]))
            later.start(0)
            self._refresh()
            return
        if selection:
            self._read(selection)
        self._pick.setChecked(self._target is None)
        self._refresh()

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        self._selection = selection
        if self._pick.isChecked() and selection and list(selection) != self.references:
            self._use(selection)

    def stop_picking(self) -> None:
        self._pick.setChecked(False)
        self._selection = ()
        self._refresh()

    def _read_target(self, references: Sequence[Reference], plane: FreeCAD.Placement) -> Any:
        """Return the target that the references give, with its `plane`. Raise TaskError if they give none."""
        raise NotImplementedError

    def _target_in_words(self) -> str:
        """Return a line that tells the user what was picked."""
        raise NotImplementedError

    def _edit_in_table(self) -> None:
        """Show the target in the table, for the user to type in."""
        raise NotImplementedError

    def _loaded(self) -> None:
        self._use_table()
        self.notes = self._table.notes
        self._edited()

    def _table_edited(self) -> None:
        self._edited()

    def _read(self, references: Sequence[Reference], plane: FreeCAD.Placement | None = None) -> None:
        """Take the references as the target. If they give none, keep the reason in `_problem`."""
        self.references, self.notes, self._asked_plane = list(references), (), plane
        self._table.hide()
        try:
            self._target, self._problem = self._read_target(references, plane), ""
        except TaskError as error:
            self._target, self._problem = None, str(error)
        else:
            self.plane = self._target.plane

    def _use(self, references: Sequence[Reference]) -> None:
        """Take what the user has picked: a spreadsheet fills the table, and geometry becomes the target."""
        if is_spreadsheet(references[0][0]):
            self._table.source.load_sheet(references[0][0])
            return
        self._table.source.hide()
        self._read(references)
        self._edited()

    def _toggle_picking(self) -> None:
        self.picking.emit()
        self.selection_changed(self._selection)
        self._refresh()

    def _use_table(self) -> None:
        """Let go of the references, and show the table with the choice of its plane."""
        self.references, self._target, self._problem, self.notes = [], None, "", ()
        self._pick.setChecked(False)
        self._own_plane = self.plane
        self._planes.clear()
        self._planes.addItems(list(PLANES))
        here = self.plane.Base.Length < 1e-9  # the named planes pass through the origin, up to rounding
        name = next((name for name, turn in PLANES.items() if here and turn.isSame(self.plane.Rotation, 1e-12)), None)
        if name is None:
            name = translate("KinSyn", "As picked")
            self._planes.addItem(name)
        self._planes.setCurrentText(name)
        self._table.show()

    def _choose_plane(self) -> None:
        turn = PLANES.get(self._planes.currentText())
        self.plane = self._own_plane if turn is None else FreeCAD.Placement(FreeCAD.Vector(), turn)
        self._edited()

    def _edited(self) -> None:
        self._refresh()
        self.changed.emit()

    def _refresh(self) -> None:
        """Show the controls and the summary that suit where the target now comes from."""
        typing = not self._table.isHidden()
        owner, parts = self.references[0] if len(self.references) == 1 else (None, ())
        self.holds_camera = self._pick.isChecked() and any(names for _, names in self.references)
        part_of_sketch = owner is not None and bool(parts) and owner.isDerivedFrom("Sketcher::SketchObject")
        self._whole.setVisible(part_of_sketch)
        text = self._target_in_words() if self._target is not None else ""
        if not text and not typing and (self._pick.isChecked() or not self.references):
            text = self._prompt
        self._summary.setText(text)
        self._summary.setVisible(bool(text))


class PosesForm(TargetForm):
    """A form whose table always holds the poses, even picked ones, so that they outlive their geometry."""

    def document_changed(self, deleted: FreeCAD.DocumentObject | None = None) -> None:
        if deleted is not None:
            self._selection = ()
            if any(obj == deleted for obj, _ in self.references):
                self._use_table()
                self._edited()
                self.notes = [translate("KinSyn", "The target was deleted, so its poses are kept in the table.")]
        elif self.references:
            before, typing = (self._target, self._problem), not self._table.isHidden()
            self._read(self.references, self._asked_plane or self.plane)
            self._table.setVisible(typing)
            if before != (self._target, self._problem):
                self._edited()

    def _edit_in_table(self) -> None:
        if self._target is None:
            self._use_table()
        self._pick.setChecked(False)
        self._table.show()
        self._table.start_typing()
        self._edited()

    def _leave_document(self) -> None:
        """Stop following the picked geometry, because the user has edited the poses, and say so."""
        self._use_table()
        self.notes = [translate("KinSyn", "The poses are now the table's, and no longer follow the document.")]
