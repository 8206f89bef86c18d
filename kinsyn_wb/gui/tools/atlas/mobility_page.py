"""The atlas's Mobility page, which gives a mechanism's degrees of freedom in two ways.

The upper half counts them from the numbers of links and joints, by the Gruebler and Kutzbach formula for the plane or
for space. The lower half measures them from the geometry of the selected linkage or sketch, and so is also right where
special dimensions defeat the count.
"""

from __future__ import annotations

from ....api.mobility import mobility
from ....core.errors import TaskError
from ....core.structure.freedom import LETTERS, PLANAR, SPATIAL
from ....objects import factory
from ....objects.families import supports
from ...qt import QtWidgets, translate
from ...shell import selection
from ...shell.task_panel import TaskPanel
from ...widgets.basic import Message, heading, reason_for
from ..controls import TextBox, choice_box, side_by_side, signals_blocked
from .page import AtlasPage, CountBox

MOST_COUNT = 999  # of links or joints of one kind, which keeps the boxes three digits wide


def _joint_texts() -> dict[str, tuple[str, str]]:
    """Return the title and the tooltip of each kind of joint."""
    pin = translate("KinSyn", "R: turns. A pin on n links counts n − 1 times.")
    return {
        "revolute": (translate("KinSyn", "Pins"), pin),
        "prismatic": (translate("KinSyn", "Sliders"), translate("KinSyn", "P: slides along a line.")),
        "half": (translate("KinSyn", "Half joints"), translate("KinSyn", "Rolls and slides: a cam, gears, a slot.")),
        "helical": (translate("KinSyn", "Screws"), translate("KinSyn", "H: slides as it turns. One freedom.")),
        "cylindrical": (translate("KinSyn", "Cylindrical"), translate("KinSyn", "C: turns and slides. Two freedoms.")),
        "universal": (translate("KinSyn", "Universal"), translate("KinSyn", "U: turns about two axes.")),
        "spherical": (translate("KinSyn", "Spherical"), translate("KinSyn", "S: a ball in a socket. Three freedoms.")),
        "planar": (translate("KinSyn", "Planar"), translate("KinSyn", "E: a face on a face. Three freedoms.")),
        "line": (translate("KinSyn", "Line contact"), translate("KinSyn", "A roller on a face. Four freedoms.")),
        "point": (translate("KinSyn", "Point contact"), translate("KinSyn", "A ball on a face. Five freedoms.")),
    }


class MobilityPage(AtlasPage):
    """Shows the count in `message`, and the selection's mobility in `measured`. It proposes no linkage."""

    def __init__(self, panel: TaskPanel) -> None:
        super().__init__(translate("KinSyn", "Mobility"), translate("KinSyn", "Count or measure degrees of freedom"))
        self._document = panel.document
        # It waits 50 ms, so that a burst of changes to the selection is measured once.
        self.measure_timer = panel.timer(50, self._measure, single_shot=True)
        panel.on_close(selection.SelectionWatcher(self.measure_timer.start).stop)
        tip = translate("KinSyn", "A free link has three freedoms in the plane, six in space.")
        self._space = choice_box("space", tip)
        self._space.addItems([translate("KinSyn", "In the plane"), translate("KinSyn", "In space")])
        tip = translate("KinSyn", "The joints of one loop, from the ground round: R, P, H, C, U, S or E.")
        self._loop = TextBox("loop", tip, translate("KinSyn", "Or a loop, as RSSR"))
        self._loop.setMaxLength(MOST_COUNT)
        tip = translate("KinSyn", "The number of links, the ground included.")
        self._links = CountBox("count", tip, 1, MOST_COUNT, 4)
        tip = translate("KinSyn", "Links that spin and move nothing else: a rod between two balls, or a cam's roller.")
        self._idle = CountBox("idle", tip, 0, MOST_COUNT)
        self._boxes = {kind: CountBox(kind, tip, 0, MOST_COUNT) for kind, (_, tip) in _joint_texts().items()}
        self._boxes["revolute"].setValue(4)  # with the four links, the page opens on a four-bar
        self._labels = {kind: QtWidgets.QLabel(title) for kind, (title, _) in _joint_texts().items()}
        self.measured = Message("measured")

        grid = QtWidgets.QGridLayout()
        grid.setVerticalSpacing(2)
        pairs = [
            (QtWidgets.QLabel(translate("KinSyn", "Links")), self._links),
            (QtWidgets.QLabel(translate("KinSyn", "Idle spins")), self._idle),
            *((self._labels[kind], box) for kind, box in self._boxes.items()),
        ]
        for index, (label, box) in enumerate(pairs):
            # Half joints and screws never show together, so they share a place.
            line, column = divmod(index - 1 if index > 4 else index, 2)
            grid.addWidget(label, line, 2 * column)
            grid.addWidget(box, line, 2 * column + 1)
            box.valueChanged.connect(self._edited)
        top = side_by_side(self._space, self._loop, stretch=(1, 1))
        selected = heading(translate("KinSyn", "Of the selected linkage or sketch"))
        self.lay_out(heading(translate("KinSyn", "By counting")), top, grid, self.message, selected, self.measured)
        self._space.currentIndexChanged.connect(self._edited)
        self._loop.textEdited.connect(self._read_loop)
        self._count()

    def opened(self) -> None:
        self._measure()

    def _edited(self, *_: object) -> None:
        self._loop.clear()
        self._count()

    def _count(self) -> None:
        """Show the kinds of joint that exist in the plane or in space, and the mobility that their numbers give."""
        spatial = self._space.currentIndex() == 1
        for kind, box in self._boxes.items():
            for widget in (box, self._labels[kind]):
                widget.setVisible(kind in (SPATIAL if spatial else PLANAR))
        joints = {kind: self._boxes[kind].value() for kind in (SPATIAL if spatial else PLANAR)}
        self.message.say(str(mobility(self._links.value(), joints, spatial=spatial, idle=self._idle.value())))

    def _read_loop(self, text: str) -> None:
        """Fill in the numbers of links and joints from the letters of one loop, such as RSSR."""
        letters = "".join(text.upper().split())
        if len(letters) < 2:
            self._count()
            return
        try:
            idle = mobility(letters).idle
        except TaskError as error:
            self.message.say(str(error), problem=True)
            return
        kinds = [LETTERS[letter] for letter in letters]
        with signals_blocked(self._space, self._links, self._idle, *self._boxes.values()):
            if not set(kinds) <= set(PLANAR):
                self._space.setCurrentIndex(1)
            self._links.setValue(len(letters))
            self._idle.setValue(idle)
            for kind, box in self._boxes.items():
                box.setValue(kinds.count(kind))
        self._count()

    def _measure(self) -> None:
        """Show the true mobility of the first selected linkage or sketch, if the page is open."""
        if not self.isVisible():
            return
        picked = [factory.linkage_of(obj) or obj for obj, _ in selection.selected(self._document)]
        subjects = [obj for obj in picked if supports(obj, "mobility") or obj.isDerivedFrom("Sketcher::SketchObject")]
        if not subjects:
            text = translate("KinSyn", "Select a linkage, or a sketch of its bars, in the 3D view or the tree.")
            self.measured.say(text)
            return
        try:
            self.measured.say(" ".join([subjects[0].Label + ":", *mobility(subjects[0]).notes]))
        except TaskError as error:
            self.measured.say(f"{subjects[0].Label}: {reason_for(error)}", problem=True)
