"""The Parts panel, which sets how a linkage's plates and pins are made and lists them.

Its controls edit the linkage's own properties: the preset, the drive, and six sizes in mm. The solids in the 3D view
are rebuilt after each edit.
"""

from __future__ import annotations

from functools import partial

import FreeCAD

from ...core.errors import TaskError
from ...objects.common import properties
from ...objects.families import supports
from ...objects.planar import build, model, part_sizes, parts_list
from .. import macro
from ..qt import QtCore, QtWidgets, named, translate
from ..shell.task_panel import TaskPanel, make_room, tell
from ..widgets.basic import Message, button, embolden
from ..widgets.units import QuantityBox, length_text, length_unit
from .controls import choice_box, lay_column, number_box, set_title, signals_blocked

_REBUILD_DELAY = 120  # ms after an edit, so that a spin box that is held down does not rebuild at every step


def open_panel(obj: FreeCAD.DocumentObject) -> PartsPanel | None:
    """Show the panel for `obj` and return it. If it cannot open, tell the user why and return None."""
    if not supports(obj, "parts"):
        tell(translate("KinSyn", "Select a planar linkage to size its parts."))
        return None
    try:
        build.last_build(obj)
    except TaskError as error:
        tell(str(error))
        return None
    panel = PartsPanel(obj) if make_room() else None
    return panel if panel is not None and panel.show() else None


def _size_texts() -> dict[str, tuple[str, str]]:
    """Return the label and the tooltip of each size, by the name of its property."""
    clearance = translate("KinSyn", "How much wider a hole is than its pin")
    return {
        "PlateWidth": (translate("KinSyn", "Plate width"), translate("KinSyn", "The width of a link")),
        "PlateThickness": (translate("KinSyn", "Plate thickness"), translate("KinSyn", "That of every plate")),
        "LevelGap": (translate("KinSyn", "Level gap"), translate("KinSyn", "The room for spacers, heads and nuts")),
        "PinDiameter": (translate("KinSyn", "Pin diameter"), translate("KinSyn", "That of every pin or screw")),
        "HoleClearance": (translate("KinSyn", "Hole clearance"), clearance),
        "TracerHole": (translate("KinSyn", "Tracer hole"), translate("KinSyn", "Its diameter; 0 for none")),
    }


class PartsPanel(TaskPanel):
    """Tries each edit on the linkage itself, inside an open transaction.

    That transaction is always aborted. OK then makes the same edits again as a macro, so that they are one undo step
    and appear in the Python console.
    """

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__(obj.Document, obj)
        self._edits: dict[str, float | str] = {}
        self._trial_name = translate("KinSyn", "Try sizes of parts")
        self._rebuild_timer = self.timer(_REBUILD_DELAY, self._rebuild, single_shot=True)
        self._refresh_timer = self.timer(0, self._show, single_shot=True)
        # However else the panel ends, FreeCAD may be in the middle of deleting something.
        self.on_close(lambda: QtCore.QTimer.singleShot(0, self._abort_trial))
        self._build()
        self._show()

    def accept(self) -> bool:
        for box in self._boxes.values():
            box.interpretText()
        if self._edits and not self._rebuild():
            return False
        source = macro.object_source(self.subject)
        lines = [f"{source}.{name} = {value!r}" for name, value in self._edits.items()]
        self._abort_trial()
        if lines:
            macro.run(self.document, translate("KinSyn", "Size parts"), [*lines, "App.ActiveDocument.recompute()"])
        return super().accept()

    def reject(self) -> bool:
        self._abort_trial()
        return super().reject()

    def isAllowedAlterDocument(self) -> bool:
        return False

    def document_recomputed(self) -> None:
        self._refresh_timer.start()

    def document_undone(self) -> None:
        self._edits.clear()
        self._refresh_timer.start()

    def _build(self) -> None:
        set_title(self.form, translate("KinSyn", "Parts"), "Parts")
        self._choices = {
            "Preset": choice_box("Preset", translate("KinSyn", "How the parts are made. It resets the sizes.")),
            "Drive": choice_box("Drive", translate("KinSyn", "A hub on the input's pivot, or a handle at its end")),
        }
        words = {
            "In proportion": translate("KinSyn", "In proportion"),
            "3D printing": translate("KinSyn", "3D printing"),
            "Laser-cut sheet": translate("KinSyn", "Laser-cut sheet"),
            "None": translate("KinSyn", "None"),
            "Hub": translate("KinSyn", "Hub"),
            "Handle": translate("KinSyn", "Handle"),
        }
        for name, choice in self._choices.items():
            for value in self.subject.getEnumerationsOfProperty(name):
                choice.addItem(words.get(value) or translate("KinSyn", "{} screws").format(value), value)
            choice.currentIndexChanged.connect(partial(self._choose, name))
        tip = translate("KinSyn", "Let the sizes in bold, which you have set, follow the preset again")
        self._reset = named(button(translate("KinSyn", "Reset"), tip, partial(self._choose, "Preset")), "reset")
        grid = QtWidgets.QGridLayout()
        grid.setColumnStretch(1, 1)
        grid.addWidget(QtWidgets.QLabel(translate("KinSyn", "Preset")), 0, 0)
        grid.addWidget(self._choices["Preset"], 0, 1)
        grid.addWidget(self._reset, 0, 2)
        self._boxes: dict[str, QuantityBox] = {}
        self._labels: dict[str, QtWidgets.QLabel] = {}
        for line, (name, (text, tip)) in enumerate(_size_texts().items(), 1):
            box = self._boxes[name] = number_box(name, "length", tip, 0)
            box.setSingleStep(0.05 if name == "HoleClearance" else box.singleStep())
            box.valueChanged.connect(partial(self._edit, name))
            self._labels[name] = QtWidgets.QLabel(text)
            grid.addWidget(self._labels[name], line, 0)
            grid.addWidget(box, line, 1, 1, 2)
        grid.addWidget(QtWidgets.QLabel(translate("KinSyn", "Drive")), len(self._boxes) + 1, 0)
        grid.addWidget(self._choices["Drive"], len(self._boxes) + 1, 1, 1, 2)
        self._message = Message("message")
        self._list = named(QtWidgets.QTreeWidget(), "bill", translate("KinSyn", "What has to be made or bought"))
        self._list.setRootIsDecorated(False)
        self._list.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.NoSelection)
        headings = [translate("KinSyn", "Part"), translate("KinSyn", "Qty"), translate("KinSyn", "Level or size")]
        self._list.setHeaderLabels(headings)
        lay_column(self.form, grid, self._message, self._list, margin=2)

    def _choose(self, name: str, *_: object) -> None:
        """Apply a new preset or drive. A preset resets the sizes, so the earlier edits of sizes are dropped."""
        if name == "Preset":
            self._edits = {other: value for other, value in self._edits.items() if other == "Drive"}
        self._edit(name, self._choices[name].currentData())

    def _edit(self, name: str, value: float | str) -> None:
        """Set a property of the linkage in the trial transaction, and rebuild the parts shortly."""
        if not self._trial_is_open():
            self.document.openTransaction(self._trial_name)
        self._edits[name] = value
        setattr(self.subject, name, value)
        self._rebuild_timer.start()

    def _rebuild(self) -> bool:
        """Rebuild the parts if the sizes can work, and return whether the linkage is now as the panel says."""
        self._rebuild_timer.stop()
        if not self._size_problem():
            self.document.recompute()
        return self._show()

    def _size_problem(self) -> str:
        """Return why the present sizes cannot work together, or "" if they can."""
        try:
            part_sizes.requested_sizes(self.subject, model.planar_model(self.subject).linkage)
        except TaskError as error:
            return str(error)
        return ""

    def _show(self) -> bool:
        """Fill the controls and the parts list from the linkage. Return False if it has an error."""
        obj, own, driven = self.subject, part_sizes.set_by_user(self.subject), properties.driven(self.subject).values()
        with signals_blocked(*self._choices.values(), *self._boxes.values()):
            for name, choice in self._choices.items():
                choice.setCurrentIndex(choice.findData(getattr(obj, name)))
            for name, value in part_sizes.values(obj).items():
                box = self._boxes[name]
                # Writing the same value would wipe out what is being typed.
                if box.value() != value:
                    box.setValue(value)
                box.setEnabled(name not in driven)
                embolden(self._labels[name], name in own)
        self._reset.setEnabled(bool(own - set(driven)))
        problem = self._size_problem() or (obj.Status if "Invalid" in obj.State else "")
        stack = build.stack_of(obj)
        levels = translate("KinSyn", "The plates lie on {} levels.").format(stack.count)
        text = problem or " ".join([levels, *build.last_build(obj).notes])
        self._message.say(text, bool(problem) or not stack.clear)
        self._list.clear()
        for item in parts_list.items(obj):
            self._list.addTopLevelItem(QtWidgets.QTreeWidgetItem([item.name, str(item.count), _detail(item)]))
        for column in range(3):
            self._list.resizeColumnToContents(column)
        return not problem

    def _trial_is_open(self) -> bool:
        return bool(self.document.HasPendingTransaction) and self.document.UndoNames[:1] == [self._trial_name]

    def _abort_trial(self) -> None:
        """Undo the trial edits, if there are any and the document is still open."""
        if self.document in FreeCAD.listDocuments().values() and self._trial_is_open():
            self.document.abortTransaction()
            self.document.recompute()


def _detail(item: parts_list.PartsListItem) -> str:
    """Return the last column of the parts list: a plate's level, or the size and length of a piece of hardware."""
    if item.length is None:
        return translate("KinSyn", "level {}").format(item.level)
    unit = length_unit()[0]
    # Naming the unit once lets the longest line fit a narrow dock.
    size = item.size.replace(" mm", "") if unit == "mm" else item.size
    return f"{size} × {length_text(item.length)} {unit}"
