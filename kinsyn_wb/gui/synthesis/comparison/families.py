"""The families of mechanism that are compared: how each rates as a rule, and where its best design is found.

Linkages are among the search's designs. A cam answers a task of its own, so the result's summary describes it.
"""

from __future__ import annotations

from typing import Any, Mapping, NamedTuple, Sequence

import numpy as np

from ....core.results import Design
from ....core.tasks import as_task
from ....objects.contact.model import ContactModel
from ...qt import QtCore, QtGui, translate
from ...view3d.linkage_drawing import HOLE, LinkageDrawing, TargetMark
from ..mechanism_box import family_of
from ..thumbnails import Canvas, thumbnail

PICTURE = QtCore.QSize(180, 132)


class FamilyBest(NamedTuple):
    """The figures of a family's best mechanism, named as a Design's are so that the list's columns can read them."""

    source: Any  # the Design, or the cam's row of the summary
    kind: str
    error: Mapping[str, float]
    transmission_angle: float
    size: float
    parts: tuple[int, int]  # how many links, and how many joints


class ComparedFamily:
    """A column of the page. `name` is a task's `mechanism`, and `ratings` has a word for each of the `criteria`."""

    has_own_panel = False

    def __init__(self, name: str, *ratings: str) -> None:
        self.name, self.ratings = name, ratings

    def summary_row(self, summary: Mapping[str, Any]) -> Mapping[str, Any]:
        """Return what a result's summary says of this family, which is nothing while the search runs."""
        return next((row for row in summary.get("families", ()) if row["family"] == self.name), {})

    def best(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> FamilyBest | None:
        """Return the family's first sound design among the ranked `designs`, if it has one."""
        for design in designs:
            if design.sound and family_of(design.linkage) == self.name:
                parts = len(design.linkage.links), len(design.linkage.pins) + len(design.linkage.sliders)
                return FamilyBest(design, design.kind, design.error, design.transmission_angle, design.size, parts)
        return None

    def picture(self, best: FamilyBest, marks: Sequence[TargetMark], scale: float) -> QtGui.QPixmap:
        """Draw the family's best mechanism, at the screen's pixel ratio `scale`."""
        return thumbnail(LinkageDrawing(best.source), marks, scale, PICTURE)


class ComparedCam(ComparedFamily):
    """The column of a disc cam with a rocker, which the user goes on with in the cam's own panel."""

    has_own_panel = True

    def summary_row(self, summary: Mapping[str, Any]) -> Mapping[str, Any]:
        return summary.get("cam", {})

    def best(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> FamilyBest | None:
        row, kind = self.summary_row(summary), translate("KinSyn", "rocker cam")
        parts = 3, 3  # the contact counts as a joint
        if "task" not in row:
            return None
        return FamilyBest(row, kind, row["error"], row["transmission_angle"], row["size"], parts)

    def picture(self, best: FamilyBest, marks: Sequence[TargetMark], scale: float) -> QtGui.QPixmap:
        task: Any = as_task(best.source["task"])
        system = ContactModel(task.robust_task)
        frames = {name: system.members[name].frame(position) for name, position in system.positions(0).items()}
        islands = [(name, member, island) for name, member in system.members.items() for island in member.islands]
        plates = [
            (frames[name][0] + frames[name][1] * member.rim([loop]), HOLE if inner else member.colour)
            for name, member, island in sorted(islands, key=lambda entry: entry[2].level)
            for inner, loop in enumerate(island.loops)
        ]
        canvas = Canvas(np.concatenate([rim for rim, _ in plates]), PICTURE, scale)
        for rim, colour in plates:
            canvas.plate(rim, colour)
        return canvas.finished()


def criteria() -> list[str]:
    """Return the titles of the criteria by which the families are rated, whatever the task."""
    return [
        translate("KinSyn", "Intricacy of path"),
        translate("KinSyn", "Passing on force"),
        translate("KinSyn", "Cost to make"),
        translate("KinSyn", "Precision"),
    ]


def families() -> list[ComparedFamily]:
    """Return the page's columns, from left to right."""
    low, medium, high = translate("KinSyn", "Low"), translate("KinSyn", "Medium"), translate("KinSyn", "High")
    varies, very_high = translate("KinSyn", "Varies"), translate("KinSyn", "Very high")
    no_path, wears = translate("KinSyn", "Any law, no path"), translate("KinSyn", "Fair; it wears")
    return [
        ComparedFamily("four-bar", medium, translate("KinSyn", "Good"), low, medium),
        ComparedFamily("slider-crank", low, varies, low, high),
        ComparedFamily("six-bar", high, translate("KinSyn", "Excellent"), medium, high),
        ComparedFamily("eight-bar", very_high, varies, high, high),
        ComparedCam("cam", no_path, wears, high, very_high),
    ]
