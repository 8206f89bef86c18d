"""The Export panel."""

from __future__ import annotations

import os
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

from ....core.errors import TaskError
from ....objects.common import properties
from ....objects.export import export
from ....objects.export.assembly import why_no_assembly
from ....objects.export.plate_outlines import layout_of
from ....objects.export.sources import check_built
from ... import macro
from ...qt import QtCore, QtWidgets, icon, plain_label, translate
from ...shell.save_dialog import ask_for_file
from ...shell.task_panel import TaskPanel, make_room, tell
from ...widgets.basic import Message, reason_for
from ...widgets.units import length_text, length_unit
from ..animate.player import not_saved
from ..animate.widgets import named, push_button
from .sheet import SheetView


def open_panel(obj: Any) -> None:
    if not properties.is_mechanism(obj):
        tell(translate("KinSyn", "Select a mechanism to export."))
    elif make_room():
        ExportPanel(obj).show()


class ExportPanel(TaskPanel):
    def __init__(self, obj: Any) -> None:
        super().__init__(obj.Document, obj)
        self.form.setWindowTitle(translate("KinSyn", "Export"))
        self.form.setWindowIcon(icon("Export"))
        self.message, self._summary, self._buttons = Message("message"), plain_label(), QtWidgets.QWidget()
        self._summary.setObjectName("summary")
        self._sheet = named(SheetView(), "sheet", translate("KinSyn", "The plates, as DXF and SVG will hold them"))
        self._refresh = self.timer(100, self._reload, single_shot=True)
        self._stale = False
        self._add_buttons()
        column = QtWidgets.QVBoxLayout(self.form)
        for widget in (self._summary, self._sheet, self._buttons, self.message):
            column.addWidget(widget)
        self._reload()

    def getStandardButtons(self) -> Any:
        return QtWidgets.QDialogButtonBox.StandardButton.Close

    def document_recomputed(self) -> None:
        self._refresh.start()

    document_undone = document_recomputed

    def save(self, path: str) -> None:
        QtWidgets.QApplication.setOverrideCursor(QtCore.Qt.CursorShape.WaitCursor)
        try:
            export(self.subject, path)
        except OSError as error:
            self.message.say(not_saved(path, error), problem=True)
        except (TaskError, RuntimeError) as error:
            self.message.say(reason_for(error), problem=True)
        else:
            self.message.say(translate("KinSyn", "Saved {}.").format(os.path.basename(path)))
            # As a comment, since FreeCAD 0.20 cannot echo a line without running it.
            FreeCADGui.doCommand(f"# ks.export({macro.object_source(self.subject)}, {path!a})")
        finally:
            QtWidgets.QApplication.restoreOverrideCursor()

    def _add_buttons(self) -> None:
        dxf = self._file_button("DXF", translate("KinSyn", "The plates in mm, for a laser, a waterjet or a router"))
        svg = self._file_button("SVG", translate("KinSyn", "The plates in mm, for a laser or a paper template"))
        stl = self._file_button("STL", translate("KinSyn", "The parts to be made, laid flat for a 3D printer"))
        step = self._file_button("STEP", translate("KinSyn", "The solids as they stand, for another CAD program"))
        csv = self._file_button("CSV", translate("KinSyn", "The parts list, with lengths, levels and hardware"))
        sheet = push_button("spreadsheet", translate("KinSyn", "Add the parts list to this document"), self._list)
        sheet.setText(translate("KinSyn", "Spreadsheet"))
        tip = translate("KinSyn", "A file for the Assembly workbench, which moves without KinSyn")
        assembly = self._file_button("FCStd", why_no_assembly() or tip)
        assembly.setText(translate("KinSyn", "FreeCAD assembly…"))
        assembly.setEnabled(not why_no_assembly())
        grid = QtWidgets.QGridLayout(self._buttons)
        grid.setContentsMargins(0, 0, 0, 0)
        rows = (
            (translate("KinSyn", "Plates"), dxf, svg),
            (translate("KinSyn", "Solids"), stl, step),
            (translate("KinSyn", "Parts list"), csv, sheet),
            (translate("KinSyn", "Joints"), assembly),
        )
        shown = {properties.SPATIAL: rows[1:2], properties.TYPE: rows}.get(self.subject.KinSynType, rows[:2])
        for row, (title, *buttons) in enumerate(shown):
            grid.addWidget(QtWidgets.QLabel(title), row, 0)
            for column, button in enumerate(buttons, 1):
                grid.addWidget(button, row, column, 1, 3 - len(buttons))
                grid.setColumnStretch(column, 1)
        if why_no_assembly() and shown is rows:
            grid.addWidget(named(plain_label(why_no_assembly()), "whyOff", ""), len(rows), 0, 1, 3)

    def _file_button(self, name: str, tip: str) -> Any:
        suffix = "." + (name.lower() if name.isupper() else name)
        ask = partial(ask_for_file, self, translate("KinSyn", "Export"), f"{name} (*{suffix})", suffix, self.save)
        button = push_button(name.lower(), tip, ask)
        button.setText(name + "…")
        return button

    def _list(self) -> None:
        lines = (
            "sheet = App.ActiveDocument.addObject('Spreadsheet::Sheet', 'PartsList')",
            f"sheet.Label = {translate('KinSyn', '{} parts list').format(self.subject.Label)!a}",
            f"ks.export({macro.object_source(self.subject)}, sheet)",
        )
        try:
            macro.run(self.document, translate("KinSyn", "Parts list"), lines)
        except (TaskError, RuntimeError) as error:
            self.message.say(reason_for(error), problem=True)
        else:
            added = FreeCAD.ActiveDocument.Objects[-1].Label
            self.message.say(translate("KinSyn", "Added '{}' to the model tree.").format(added))

    def _reload(self) -> None:
        layout, built, summary = None, False, self.subject.Label
        try:
            check_built(self.subject)
            built = True
            layout = None if properties.is_spatial(self.subject) else layout_of(self.subject)
        except (TaskError, RuntimeError) as error:
            self.message.say(reason_for(error), problem=True)
            self._stale = True
        else:
            summary += "\n" + _in_words(layout)
            if self._stale:
                self.message.say()
            self._stale = False
        self._summary.setText(summary)
        self._sheet.show_layout(layout)
        if properties.is_spatial(self.subject):
            self._sheet.hide()
        self._buttons.setEnabled(built)


def _in_words(layout: Any) -> str:
    if layout is None:
        return translate("KinSyn", "A spatial mechanism has no plates, and is exported as solids.")
    text = translate("KinSyn", "{count} plates on a sheet of {width} × {height} {unit}")
    if len(layout.plates) == 1:
        text = translate("KinSyn", "One plate on a sheet of {width} × {height} {unit}")
    sizes = {"width": length_text(layout.size.real), "height": length_text(layout.size.imag)}
    return text.format(count=len(layout.plates), unit=length_unit()[0], **sizes)
