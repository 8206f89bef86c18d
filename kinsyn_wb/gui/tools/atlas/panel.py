"""The atlas panel, with its pages Chains, Mobility and Half joint.

The 3D view previews the linkage that the open page proposes, and OK makes that linkage in the document.
"""

from __future__ import annotations

import FreeCAD

from ....core.tasks.chains import ChainsTask
from ... import macro
from ...qt import QtWidgets, named, translate
from ...shell.task_panel import TaskPanel
from ...synthesis.panel import FRAME_INTERVAL
from ...view3d.linkage_drawing import TargetMark
from ...view3d.preview import LinkagePreview
from ...widgets.basic import finish_layout, reason_for, room_below
from ..controls import lay_column, set_title
from ..from_sketch.view import moving_drawing
from .chains_page import ChainsPage
from .half_joint_page import HalfJointPage
from .inversion_chooser import SizeToTask, TaskMenu
from .mobility_page import MobilityPage
from .page import AtlasPage

# Near the ends of a rocker's travel a slider may run off to infinity, so the preview shows only this share of it.
_SLIDER_TRAVEL_SHOWN = 0.7


class AtlasPanel(TaskPanel):
    """Shows one page at a time, and previews that page's linkage.

    With no `document`, it makes one for the preview, and closes that again unless a linkage is made in it.
    `atlas.start` describes `task_menu` and `size_to_task`.
    """

    def __init__(self, document: FreeCAD.Document | None, task_menu: TaskMenu, size_to_task: SizeToTask) -> None:
        super().__init__(document or FreeCAD.newDocument())
        self._scratch, self._size_to_task = document is None, size_to_task
        set_title(self.form, translate("KinSyn", "Atlas of chains"), "Atlas", "KinSynAtlas")
        self.chains, self.mobility, self.half_joint = ChainsPage(self, task_menu), MobilityPage(self), HalfJointPage()
        self._pages: tuple[AtlasPage, ...] = (self.chains, self.mobility, self.half_joint)
        self.tabs = named(QtWidgets.QTabBar(), "pages")
        lay_column(self.form, self.tabs, *self._pages, margin=2)
        for page in self._pages:
            self.tabs.setTabToolTip(self.tabs.addTab(page.title), page.purpose)
            page.setVisible(page is self.chains)

    @property
    def page(self) -> AtlasPage:
        return self._pages[int(self.tabs.currentIndex())]

    def start(self, task: ChainsTask | None = None) -> bool:
        """Show the panel and start to list chains. Return False if it could not be shown."""
        if not self.show():
            return False
        self.preview = LinkagePreview(self.document)
        self.on_close(self.preview.remove)
        for page in self._pages:
            page.changed.connect(self._show_proposal)
        self.tabs.currentChanged.connect(self._turn_page)
        self.chains.choices.synthesis_requested.connect(self._open_synthesis)
        self.timer(FRAME_INTERVAL, self._tick).start()
        self.chains.open_on(task)
        return True

    def accept(self) -> bool:
        """Make the open page's linkage in one undo step. On the Mobility page, which makes nothing, just close."""
        page = self.page
        if page is self.mobility:
            return self.reject()
        if page.proposal is None:
            page.explain_no_proposal()
            return False
        try:
            macro.run(self.document, translate("KinSyn", "Linkage from the atlas"), page.proposal.macro)
        except Exception as error:  # noqa: BLE001 - the transaction is undone, and the panel stays to say why
            page.message.say(reason_for(error), problem=True)
            return False
        return super().accept()

    def reject(self) -> bool:
        self.close()
        self.drop_scratch(self._scratch)
        return True

    def document_recomputed(self) -> None:
        self.mobility.measure_timer.start()

    document_undone = document_recomputed

    def _open_synthesis(self, task_type: str, mechanism: str) -> None:
        """Close the atlas, and open the synthesis panel for a type of task with this mechanism chosen."""

        # The click that asked for this is still being handled by a widget that closing would delete.
        def hand_over() -> None:
            self.reject()
            self._size_to_task(task_type, mechanism)

        self.timer(0, hand_over, single_shot=True).start()

    def _turn_page(self, *_: object) -> None:
        # Unlike a tab widget's pages, a hidden one takes no room.
        for page in sorted(self._pages, key=lambda page: page is self.page):
            page.setVisible(page is self.page)
        self.page.opened()
        self._show_proposal()

    def _show_proposal(self) -> None:
        """Preview the open page's linkage in motion, or nothing if it proposes none."""
        proposal = self.page.proposal
        share = _SLIDER_TRAVEL_SHOWN if proposal and proposal.motion.linkage.sliders else 1.0
        self.preview.show_design(proposal and moving_drawing(proposal.motion, share))
        if proposal is not None:
            self.preview.show_target(FreeCAD.Placement(), [TargetMark(proposal.in_view, "room")])
            self.page.decorate(self.preview)
            self.preview.advance()
            self.preview.bring_into_view()

    def _tick(self) -> None:
        self.chains.poll()
        self.preview.advance()
        if self.page is self.chains:
            self.chains.gallery.adjust_height(room_below(self.form))
            finish_layout()
