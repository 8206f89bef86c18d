"""The Export panel, with a button for each file format and a picture of the plates on their sheet.

The mechanism's family says which rows of buttons it has, in its `exports`. The files are written by `objects.export`,
which chooses the format by the file's suffix.
"""

from __future__ import annotations

import os
from functools import partial

import FreeCAD
import FreeCADGui

from ....core.errors import TaskError
from ....core.files.nesting import CuttingSheet
from ....objects.export import export
from ....objects.export.assembly import why_no_assembly
from ....objects.export.plate_outlines import layout_of
from ....objects.export.sources import check_built
from ....objects.families import family_of, supports
from ... import macro
from ...qt import QtWidgets, named, plain_label, translate
from ...shell.busy import wait_cursor
from ...shell.save_dialog import ask_for_file
from ...shell.task_panel import TaskPanel, make_room, tell
from ...widgets.basic import Message, reason_for
from ...widgets.units import length_text, length_unit
from ..controls import lay_column, not_saved, push_button, set_title
from .sheet import CuttingSheetView


def open_panel(obj: FreeCAD.DocumentObject) -> None:
    """Show the panel for `obj`, or tell the user why it cannot open."""
    if not supports(obj, "export"):
        tell(translate("KinSyn", "Select a mechanism to export."))
    elif make_room():
        ExportPanel(obj).show()


class ExportPanel(TaskPanel):
    """Writes a file at each click, and stays open. It follows changes to the mechanism."""

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__(obj.Document, obj)
        set_title(self.form, translate("KinSyn", "Export"), "Export")
        self.message, self._summary = Message("message"), named(plain_label(), "summary")
        self._buttons = QtWidgets.QWidget()
        tip = translate("KinSyn", "The plates, as DXF and SVG will hold them")
        self._sheet = named(CuttingSheetView(), "sheet", tip)
        # It waits 100 ms, so that a burst of recomputes lays the plates out once.
        self._refresh = self.timer(100, self._reload, single_shot=True)
        self._problem_shown = False
        self._family = family_of(obj)
        self._add_buttons()
        lay_column(self.form, self._summary, self._sheet, self._buttons, self.message)
        self._reload()

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return QtWidgets.QDialogButtonBox.StandardButton.Close

    def document_recomputed(self) -> None:
        self._refresh.start()

    document_undone = document_recomputed

    def save(self, path: str) -> None:
        """Write the file that the suffix of `path` asks for, and say in the panel how that went."""
        try:
            with wait_cursor():
                export(self.subject, path)
        except OSError as error:
            self.message.say(not_saved(path, error), problem=True)
        except (TaskError, RuntimeError) as error:
            self.message.say(reason_for(error), problem=True)
        else:
            self.message.say(translate("KinSyn", "Saved {}.").format(os.path.basename(path)))
            # As a comment, since FreeCAD 0.20 cannot echo a line without running it.
            FreeCADGui.doCommand(f"# ks.export({macro.object_source(self.subject)}, {path!a})")

    def _add_buttons(self) -> None:
        """Lay out one row of buttons for each kind of export that the mechanism's family supports."""
        dxf = self._file_button("DXF", translate("KinSyn", "The plates in mm, for a laser, a waterjet or a router"))
        svg = self._file_button("SVG", translate("KinSyn", "The plates in mm, for a laser or a paper template"))
        stl = self._file_button("STL", translate("KinSyn", "The parts to be made, laid flat for a 3D printer"))
        step = self._file_button("STEP", translate("KinSyn", "The solids as they stand, for another CAD program"))
        csv = self._file_button("CSV", translate("KinSyn", "The parts list, with lengths, levels and hardware"))
        tip = translate("KinSyn", "Add the parts list to this document")
        sheet = push_button("spreadsheet", tip, self._add_spreadsheet, text=translate("KinSyn", "Spreadsheet"))
        tip = translate("KinSyn", "A file for the Assembly workbench, which moves without KinSyn")
        assembly = self._file_button("FCStd", why_no_assembly() or tip)
        assembly.setText(translate("KinSyn", "FreeCAD assembly…"))
        assembly.setEnabled(not why_no_assembly())
        grid = QtWidgets.QGridLayout(self._buttons)
        grid.setContentsMargins(0, 0, 0, 0)
        rows = {
            "plates": (translate("KinSyn", "Plates"), dxf, svg),
            "solids": (translate("KinSyn", "Solids"), stl, step),
            "parts list": (translate("KinSyn", "Parts list"), csv, sheet),
            "assembly": (translate("KinSyn", "Joints"), assembly),
        }
        shown = [row for name, row in rows.items() if name in self._family.exports]
        for row, (title, *buttons) in enumerate(shown):
            grid.addWidget(QtWidgets.QLabel(title), row, 0)
            for column, button in enumerate(buttons, 1):
                grid.addWidget(button, row, column, 1, 3 - len(buttons))
                grid.setColumnStretch(column, 1)
        if why_no_assembly() and "assembly" in self._family.exports:
            grid.addWidget(named(plain_label(why_no_assembly()), "whyOff"), len(shown), 0, 1, 3)

    def _file_button(self, name: str, tip: str) -> QtWidgets.QPushButton:
        """Return the button that asks for a file name and saves in the format `name`, such as "DXF"."""
        suffix = "." + (name.lower() if name.isupper() else name)
        ask = partial(ask_for_file, self, translate("KinSyn", "Export"), f"{name} (*{suffix})", suffix, self.save)
        return push_button(name.lower(), tip, ask, text=name + "…")

    def _add_spreadsheet(self) -> None:
        """Add the parts list to the document as a spreadsheet, in one undo step."""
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
        """Lay the plates out again. The buttons are disabled while the mechanism's parts are not built."""
        layout, built, summary = None, False, self.subject.Label
        try:
            check_built(self.subject)
            built = True
            layout = layout_of(self.subject) if "plates" in self._family.exports else None
        except (TaskError, RuntimeError) as error:
            self.message.say(reason_for(error), problem=True)
            self._problem_shown = True
        else:
            if layout is not None:
                summary += "\n" + _describe_sheet(layout)
            elif not self._family.is_flat:
                summary += "\n" + translate("KinSyn", "A spatial mechanism has no plates, and is exported as solids.")
            if self._problem_shown:
                self.message.say()
            self._problem_shown = False
        self._summary.setText(summary)
        self._sheet.show_layout(layout)
        self._buttons.setEnabled(built)


def _describe_sheet(layout: CuttingSheet) -> str:
    text = translate("KinSyn", "{count} plates on a sheet of {width} × {height} {unit}")
    if len(layout.plates) == 1:
        text = translate("KinSyn", "One plate on a sheet of {width} × {height} {unit}")
    sizes = {"width": length_text(layout.size.real), "height": length_text(layout.size.imag)}
    return text.format(count=len(layout.plates), unit=length_unit()[0], **sizes)
