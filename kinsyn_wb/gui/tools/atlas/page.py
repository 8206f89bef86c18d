"""What the atlas's pages share."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from ....core.linkage.motion import Motion
from ...qt import QtCore, QtWidgets, translate
from ...view3d.preview import Preview
from ...widgets.basic import Message
from ..controls import keep_enter, lay_column, named


class AtlasLinkage(NamedTuple):
    """A linkage in motion, the lines of a macro that make it, and further points to keep in view."""

    motion: Motion
    macro: Sequence[str]
    room: Sequence[complex] = ()


class AtlasPage(QtWidgets.QWidget):
    """Emits `changed` when its `proposal`, which is what OK would make, has changed."""

    changed = QtCore.Signal()

    def __init__(self, title: str, purpose: str) -> None:
        super().__init__()
        self.title, self.purpose = title, purpose
        self.proposal: AtlasLinkage | None = None
        self.message = Message("message")
        self.column = lay_column(self, margin=0)
        self.column.setSpacing(4)

    def opened(self) -> None:
        """The user has turned to this page."""

    def decorate(self, preview: Preview) -> None:
        """Draw more on the offer in the 3D view."""

    def explain_no_proposal(self) -> None:
        """Say why OK has nothing to make, if the message does not already."""

    def set_proposal(self, proposal: AtlasLinkage | None, text: str = "", problem: bool = False) -> None:
        self.proposal = proposal
        self.message.say(text, problem)
        self.changed.emit()


class CountBox(QtWidgets.QSpinBox):
    def __init__(self, name: str, tooltip: str, least: int, most: int, start: int = 0) -> None:
        super().__init__()
        named(self, name, tooltip)
        self.setRange(least, most)
        self.setValue(start)

    def keyPressEvent(self, event: Any) -> None:
        super().keyPressEvent(event)
        keep_enter(event)


class TextBox(QtWidgets.QLineEdit):
    def __init__(self, name: str, tooltip: str, hint: str) -> None:
        super().__init__()
        named(self, name, tooltip)
        self.setPlaceholderText(hint)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)

    def keyPressEvent(self, event: Any) -> None:
        super().keyPressEvent(event)
        keep_enter(event)


def travel_in_words(motion: Motion) -> str:
    if not motion.turns_fully:
        return translate("KinSyn", "The input swings through {angle:.0f}°.").format(angle=motion.upper - motion.lower)
    text = translate("KinSyn", "It turns fully. Transmission angle: {angle:.0f}°.")
    return text.format(angle=motion.worst_transmission(0, motion.period)[0])
