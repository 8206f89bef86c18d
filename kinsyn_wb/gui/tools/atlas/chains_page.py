"""The atlas's Chains page, which lists every kinematic chain with a given number of links and mobility.

The list can be filtered by name, or by assortment, which is the count of binary, ternary and higher links. The user
picks a chain, and then an inversion, an input and any sliders. The page finds proportions with which that choice moves,
and proposes it as a linkage. Both searches run on a worker thread.
"""

from __future__ import annotations

import re
from functools import partial

from ....core.errors import TaskError
from ....core.linkage.motion import Motion
from ....core.progress import Progress
from ....core.results import Result
from ....core.structure.assortments import in_words
from ....core.structure.chains import ChainDesign, assortment_table
from ....core.structure.inversions import Inversion, inversion_names
from ....core.synthesis.chains import enumerate_chains
from ....core.tasks.chains import LEAST_MOBILITY, MOST_MOBILITY, ChainsTask
from ... import macro
from ...qt import QtCore, QtWidgets, named, plain_label, translate
from ...shell.search_bar import SearchBar
from ...shell.task_panel import TaskPanel
from ...shell.worker import Job
from ...widgets.basic import expander, reason_for, row
from ..controls import TextBox, choice_box, fill_box, lay_column, side_by_side, signals_blocked
from .gallery import ChainGallery
from .inversion_chooser import InversionChooser, TaskMenu
from .page import AtlasLinkage, AtlasPage, CountBox, travel_in_words

TABLE_ROWS = 7  # the most that show at once, which leaves room for the gallery
MOST_LINKS_WITH_NAME = 6  # Chains of up to this many links have names, such as Watt. Larger ones have numbers.


class ChainsPage(AtlasPage):
    """Holds the listed chains in `result`, the `gallery` that shows them, and the `choices` for the picked one."""

    def __init__(self, panel: TaskPanel, task_menu: TaskMenu) -> None:
        super().__init__(translate("KinSyn", "Chains"), translate("KinSyn", "Every chain, inversion and variant"))
        self.result: Result[ChainDesign] | None = None
        self._proportions_job: Job | None = None
        panel.on_close(self._stop_proportions_job)
        self._links = CountBox("links", translate("KinSyn", "The number of links, the ground included."), 1, 99, 6)
        tip = translate("KinSyn", "The degrees of freedom: 1 for one input, 0 for a structure.")
        self._mobility = CountBox("mobility", tip, LEAST_MOBILITY, MOST_MOBILITY, 1)
        tip = translate("KinSyn", "Also list chains that fall in two when one link is taken out.")
        self._fractionated = named(QtWidgets.QCheckBox(translate("KinSyn", "Fractionated chains too")), "apart", tip)
        self._assortments = choice_box("assortment", translate("KinSyn", "Show only the chains made of these links."))
        tip = translate("KinSyn", "Show only the chains with this name or number, such as Watt II or 7c.")
        self._name = TextBox("name", tip, translate("KinSyn", "Name or number"))
        self._table, self._rule, tables = _make_table(), named(plain_label(), "rule"), QtWidgets.QWidget()
        lay_column(tables, self._table, self._rule, margin=0)
        tip = translate("KinSyn", "Show or hide every assortment of links, and the rule that the chains keep.")
        self._table_toggle = named(expander(translate("KinSyn", "Table"), "", tables), "table", tip)
        self.search, self.gallery = SearchBar(panel, self._table_toggle), ChainGallery()
        self.choices = InversionChooser(task_menu)

        self._filters = QtWidgets.QWidget()
        self._filters.setLayout(side_by_side(self._assortments, self._name, stretch=(3, 2)))
        links = QtWidgets.QLabel(translate("KinSyn", "Links"))
        mobility = QtWidgets.QLabel(translate("KinSyn", "Mobility"))
        settings = row(links, self._links, None, mobility, self._mobility), self._fractionated
        self.lay_out(*settings, self.search, tables, self._filters, self.gallery.view, self.choices, self.message)

        for edited in (self._links.valueChanged, self._mobility.valueChanged, self._fractionated.toggled):
            edited.connect(lambda *_: self._enumerate(at_once=False))
        self.search.again.clicked.connect(lambda *_: self._enumerate())
        self.search.changed.connect(self._show_status)
        self.search.finished.connect(self._enumerated)
        self._assortments.currentIndexChanged.connect(self._filter)
        self._name.textChanged.connect(self._filter)
        self._table.cellClicked.connect(lambda line, _: self._assortments.setCurrentIndex(line + 1))
        self.gallery.picked.connect(self._show_chain)
        self.choices.changed.connect(self._find_proportions)

    @property
    def busy(self) -> bool:
        return self.search.busy or self._proportions_job is not None

    def open_on(self, task: ChainsTask | None) -> None:
        """List the chains of `task`, or for None those that the controls ask for."""
        if task is not None:
            self._links.setValue(task.links)
            self._mobility.setValue(task.mobility)
            self._fractionated.setChecked(task.fractionated)
        self._enumerate()

    def poll(self) -> None:
        """Collect what the worker threads have finished, and draw one more tile. Call this from a timer."""
        self.search.poll()
        self.gallery.draw_next()
        job = self._proportions_job
        if job is not None and job.done:
            self._proportions_job = None
            if job.error is None:
                self.set_proposal(job.answer, _travel_and_warning(job.answer.motion))
            else:
                self.set_proposal(None, reason_for(job.error), problem=True)

    def explain_no_proposal(self) -> None:
        if self.busy:
            self.message.say(translate("KinSyn", "The linkage is not ready yet. Wait a moment."))
        elif not self.message.text():
            self.message.say(translate("KinSyn", "There is no chain to make a linkage of."), problem=True)

    def _enumerate(self, at_once: bool = True) -> None:
        """Start to list the chains that the controls ask for. Without `at_once`, it waits for a pause in the typing."""
        self.search.drop()
        self._fractionated.setVisible(self._mobility.value() > 1)
        self._show_result(None)
        try:
            task = ChainsTask(self._links.value(), self._mobility.value(), self._fractionated.isChecked())
        except TaskError as error:
            self.message.say(str(error).replace("links is", translate("KinSyn", "Links is"), 1), problem=True)
        else:
            self.search.run(lambda progress, cancel: enumerate_chains(task, Progress(progress, cancel)), at_once)
        self._show_status()

    def _enumerated(self, job: Job) -> None:
        # A list that was stopped halfway is not shown, since chains get their numbers and names from the whole.
        self._show_result(None if job.stopped else job.answer)
        if job.error is not None:
            self.message.say(reason_for(job.error), problem=True)
        elif job.stopped:
            self.message.say(translate("KinSyn", "Stopped. Click Search to list these chains."))
        self._show_status()

    def _show_status(self) -> None:
        text = translate("KinSyn", "Chains: {chains}, inversions: {inversions}")
        title = text.format(**self.result.summary) if self.result else translate("KinSyn", "Chains")
        self.search.show_status(title, self.result is None)

    def _show_result(self, result: Result[ChainDesign] | None) -> None:
        """Fill the table of assortments, the filters and the gallery from a list of chains, or empty them for None."""
        self.result = result
        header, rows = assortment_table(result.summary if result else {})
        _fill_table(self._table, header, rows)
        self._rule.setText(" ".join(result.notes) if result else "")
        with signals_blocked(self._name):
            self._name.clear()
        titles = [f"{in_words(tuple(map(int, links)))} ({count})" for *links, count in rows]
        fill_box(self._assortments, enumerate([translate("KinSyn", "All assortments"), *titles]))
        self._assortments.view().setMinimumWidth(self._assortments.view().sizeHintForColumn(0) + 24)
        for widget in (self._table_toggle, self._table, self._rule, self._filters, self.gallery.view):
            widget.setVisible(bool(rows))
        self._filter()

    def _filter(self, *_: object) -> None:
        """Show in the gallery the chains that have the chosen assortment and the typed name."""
        chains = list(self.result.designs if self.result else ())
        if self.result and self._assortments.currentIndex() > 0:
            key = list(self.result.summary["assortments"])[self._assortments.currentIndex() - 1]
            wanted = tuple(map(int, key.split(",")))
            chains = [chain for chain in chains if chain.assortment == wanted]
        self.gallery.show_chains([chain for chain in chains if _has_name(chain, self._name_filter())])
        if self._name_filter() or not self.gallery.chains:
            self._show_chain()

    def _name_filter(self) -> str:
        return " ".join(self._name.text().lower().split())

    def _show_chain(self) -> None:
        self.choices.show_chain(self.gallery.chosen, self._name_filter())

    def _find_proportions(self) -> None:
        """Start to find proportions for the chosen variant, or say why it cannot be made into a linkage."""
        self._stop_proportions_job()
        inversion, sliders, result = self.choices.inversion, self.choices.sliders, self.result
        if result is None:
            self.set_proposal(None)
        elif not result.designs:
            self.set_proposal(None, " ".join(result.notes), problem=True)
        elif inversion is None:
            self.set_proposal(None, translate("KinSyn", "No chain matches. Choose another assortment or name."))
        elif sliders is None:
            self.set_proposal(None, translate("KinSyn", "So many sliders would lock a joint or leave links loose."))
        elif inversion.mobility != 1:
            self.set_proposal(None, translate("KinSyn", "Only a chain of mobility 1 can be made into a linkage."))
        else:
            chain = self.gallery.chosen
            assert chain is not None
            number = next(number for number, listed in enumerate(result.designs) if listed is chain)
            solved = f"ks.solve({macro.task_source(result.task, {})})"
            source = f"{solved}.designs[{number}].inversions[{chain.inversions.index(inversion)}]"
            self.set_proposal(None, translate("KinSyn", "Choosing proportions…"))
            work = partial(_proportioned, inversion, self.choices.input, sliders, source)
            self._proportions_job = Job(lambda progress, cancel: work(Progress(progress, cancel)))

    def _stop_proportions_job(self) -> None:
        if self._proportions_job is not None:
            self._proportions_job.stop()
        self._proportions_job = None


def _proportioned(inversion: Inversion, driven: str, sliders: str, source: str, progress: Progress) -> AtlasLinkage:
    """Return the inversion as a linkage that moves, found on the worker thread.

    Its macro holds the linkage in full, so that OK need not search again. `source`, the expression that gives the
    inversion, goes into a comment.
    """
    linkage = inversion.sized(driven, sliders, progress)
    comment = f"# {source}.linkage({driven!r}, {sliders!r})"
    lines = [comment, f"ks.make_linkage({linkage.to_dict()!r}, name={inversion.title!r})"]
    return AtlasLinkage(Motion(linkage), lines)


def _travel_and_warning(motion: Motion) -> str:
    """Return the input's travel in words, with a warning if a crank carries several rods."""
    linkage = motion.linkage
    rods = len(set(linkage.links[linkage.input]) & set(linkage.pins)) - 1
    warning = translate("KinSyn", "Flat plates will meet: a crank with several rods needs a crankshaft.")
    travel = travel_in_words(motion)
    return f"{travel} {warning}" if motion.turns_fully and rods > 1 else travel


def _has_name(chain: ChainDesign, wanted: str) -> bool:
    """Return whether a chain or one of its inversions has `wanted` in its name.

    A number has to match as a whole, so that 7 does not find chain 17.
    """
    if not wanted:
        return True
    number = re.search(r"(\d+)([a-z]?)$", wanted)
    if number and chain.links > MOST_LINKS_WITH_NAME and not chain.title.endswith(" " + number[1]):
        return False
    names = inversion_names(chain.pins, chain.title, chain.grounds)
    return any(wanted in title.lower() or wanted in name for name, title, _ in names)


def _make_table() -> QtWidgets.QTableWidget:
    tip = translate("KinSyn", "Every assortment of links that has this mobility. Click one to see its chains.")
    table = named(QtWidgets.QTableWidget(), "assortments", tip)
    table.setEditTriggers(QtWidgets.QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectionBehavior.SelectRows)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 4)
    table.horizontalHeader().setMinimumSectionSize(16)
    return table


def _fill_table(table: QtWidgets.QTableWidget, header: list[str], rows: list[list[str]]) -> None:
    """Show the assortments, with one column for each order of link and a last one for the number of chains."""
    table.setColumnCount(len(header))
    table.setRowCount(len(rows))
    for column, name in enumerate(header):
        last = column == len(header) - 1
        # The letters stand for binary, ternary, quaternary, pentagonal and hexagonal links, then 7 to 10 joints.
        item = QtWidgets.QTableWidgetItem(translate("KinSyn", "Chains") if last else "BTQPH789X"[column])
        item.setToolTip(name)
        table.setHorizontalHeaderItem(column, item)
        modes = QtWidgets.QHeaderView.ResizeMode
        table.horizontalHeader().setSectionResizeMode(column, modes.ResizeToContents if last else modes.Stretch)
        for line, cells in enumerate(rows):
            cell = QtWidgets.QTableWidgetItem(cells[column])
            cell.setTextAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
            table.setItem(line, column, cell)
    lines = min(len(rows), TABLE_ROWS) * table.verticalHeader().defaultSectionSize()
    table.setFixedHeight(table.horizontalHeader().sizeHint().height() + lines + 2 * table.frameWidth())
