"""The wizard: a dialog that asks what the mechanism should do, with a picture card for each kind of task."""

from __future__ import annotations

import os

import FreeCADGui

from .qt import RESOURCES, QtCore, QtGui, QtWidgets, icon, named, plain_label, translate
from .task_table import TaskKind, all_kinds
from .widgets.basic import button, heading

PICTURE = QtCore.QSize(180, 105)  # pixels


def ask() -> tuple[TaskKind | None, bool]:
    """Show the wizard. Return the chosen kind of task, or None, and whether to compare the families on it."""
    dialog = Wizard(FreeCADGui.getMainWindow())
    (getattr(dialog, "exec", None) or dialog.exec_)()
    dialog.deleteLater()
    return dialog.answer, dialog.comparing.isChecked()


class Wizard(QtWidgets.QDialog):
    """The grid of cards, one for each entry of `task_table`. A click sets `answer` and closes the dialog.

    It is a dialog and not a task panel, so that the selection, and any sketch that is being edited, stay as they are.
    """

    def __init__(self, parent: QtWidgets.QWidget) -> None:
        super().__init__(parent)
        self.answer: TaskKind | None = None
        self.setObjectName("KinSynWizard")
        self.setWindowTitle(translate("KinSyn", "Synthesis wizard"))
        self.setWindowIcon(icon("Wizard"))
        question = heading(translate("KinSyn", "What should the mechanism do?"))
        font = question.font()
        font.setPointSizeF(1.3 * QtGui.QFontInfo(font).pointSizeF())
        question.setFont(font)

        cards, table = QtWidgets.QGridLayout(), all_kinds()
        cards.setHorizontalSpacing(14)
        across = (len(table) + 2) // 3  # three rows fit a small screen
        for index, kind in enumerate(table):
            row, column = divmod(index, across)
            uses = plain_label(kind.uses)
            uses.setAlignment(QtCore.Qt.AlignmentFlag.AlignHCenter | QtCore.Qt.AlignmentFlag.AlignTop)
            uses.setMinimumHeight(3 * uses.fontMetrics().lineSpacing())
            cards.addWidget(self._card(kind), 2 * row, column)
            cards.addWidget(uses, 2 * row + 1, column)
        buttons = QtWidgets.QDialogButtonBox(QtWidgets.QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)

        text = translate("KinSyn", "Help me choose the mechanism: compare linkages and cams on my path, poses or law")
        tip = translate("KinSyn", "Tick this first. The next page shows the families side by side.")
        self.comparing = named(QtWidgets.QCheckBox(text), "compare", tip)
        foot = QtWidgets.QHBoxLayout()
        foot.addWidget(self.comparing, 1)
        foot.addWidget(buttons)

        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(question)
        layout.addLayout(cards)
        layout.addLayout(foot)
        layout.setSizeConstraint(QtWidgets.QLayout.SizeConstraint.SetFixedSize)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        """Let Enter press the card that has the focus, which a tool button would not do by itself."""
        card = self.focusWidget()
        if event.key() in (QtCore.Qt.Key.Key_Return, QtCore.Qt.Key.Key_Enter) and hasattr(card, "click"):
            card.click()
        else:
            super().keyPressEvent(event)

    def _card(self, kind: TaskKind) -> QtWidgets.QToolButton:
        card = button(kind.caption, f"{kind.title}: {kind.tooltip}", lambda: self._choose(kind))
        card.setObjectName(kind.task_type)
        card.setIcon(QtGui.QIcon(os.path.join(RESOURCES, "pictures", kind.task_type + ".svg")))
        card.setIconSize(PICTURE)
        card.setMinimumWidth(4 * PICTURE.width() // 3)
        card.setToolButtonStyle(QtCore.Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        card.setFocusPolicy(QtCore.Qt.FocusPolicy.StrongFocus)
        return card

    def _choose(self, kind: TaskKind) -> None:
        self.answer = kind
        self.accept()
