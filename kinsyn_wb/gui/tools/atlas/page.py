"""The base class of the atlas's three pages, and the small widgets that they share.

A page may propose a linkage. The panel previews the proposal of the open page, and OK makes it in the document.
"""

from __future__ import annotations

from typing import NamedTuple, Sequence

from ....core.linkage.motion import Motion
from ...qt import QtCore, QtGui, QtWidgets, named, translate
from ...view3d.preview import LinkagePreview
from ...widgets.basic import Message
from ..controls import keep_enter, lay_column


class AtlasLinkage(NamedTuple):
    """A linkage that a page proposes: its motion, the macro lines that make it, and further points to keep in view."""

    motion: Motion
    macro: Sequence[str]
    in_view: Sequence[complex] = ()


class AtlasPage(QtWidgets.QWidget):
    """One page of the atlas. It emits `changed` when its `proposal`, which is what OK would make, has changed."""

    changed = QtCore.Signal()

    def __init__(self, title: str, purpose: str) -> None:
        super().__init__()
        self.title, self.purpose = title, purpose
        self.proposal: AtlasLinkage | None = None
        self.message = Message("message")

    def lay_out(self, *items: QtCore.QObject) -> None:
        """Lay the page's widgets and layouts from the top down."""
        lay_column(self, *items, margin=0).setSpacing(4)

    def opened(self) -> None:
        """Bring the page up to date, since the user has just turned to it."""

    def decorate(self, preview: LinkagePreview) -> None:
        """Add the page's own drawing to the preview of its proposal."""

    def explain_no_proposal(self) -> None:
        """Say why OK has nothing to make, unless the message says so already."""

    def set_proposal(self, proposal: AtlasLinkage | None, text: str = "", problem: bool = False) -> None:
        """Replace the proposal, and show `text` as the page's message."""
        self.proposal = proposal
        self.message.say(text, problem)
        self.changed.emit()


class CountBox(QtWidgets.QSpinBox):
    """A box for a whole number, in which Enter does not mean OK."""

    def __init__(self, name: str, tooltip: str, least: int, most: int, start: int = 0) -> None:
        super().__init__()
        named(self, name, tooltip)
        self.setRange(least, most)
        self.setValue(start)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        super().keyPressEvent(event)
        keep_enter(event)


def travel_in_words(motion: Motion) -> str:
    """Return a sentence on how far the input swings, or on the worst transmission angle if it turns fully."""
    if not motion.turns_fully:
        return translate("KinSyn", "The input swings through {angle:.0f}°.").format(angle=motion.upper - motion.lower)
    text = translate("KinSyn", "It turns fully. Transmission angle: {angle:.0f}°.")
    return text.format(angle=motion.worst_transmission(0, motion.period)[0])
