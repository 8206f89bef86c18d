"""The tools with which a sketch is marked, and what a click on a joint or a line does with each.

There is one tool for each field of `Marks`. Most need one click. Rigid needs two, one on each bar, and Slider needs a
second click on the track unless the sketch leaves only one choice.
"""

from __future__ import annotations

from typing import Any, Sequence

from ....core.sketch.joints_and_bars import BarSketch
from ....core.sketch.marks import Marks
from ...qt import translate


def tool_titles() -> dict[str, str]:
    """Return the text of each tool's button, by the field that the tool sets."""
    return {
        "ground": translate("KinSyn", "Ground"),
        "sliders": translate("KinSyn", "Slider"),
        "rigid": translate("KinSyn", "Rigid"),
        "input": translate("KinSyn", "Input"),
        "tracer": translate("KinSyn", "Tracer"),
        "output": translate("KinSyn", "Output"),
    }


def tool_hints() -> dict[str, str]:
    """Return the sentence that says what to click first with each tool."""
    return {
        "ground": translate("KinSyn", "Click the fixed pivots, or the bar that stands still."),
        "sliders": translate("KinSyn", "Click a joint that slides along a line."),
        "rigid": translate("KinSyn", "Click two bars to make them one link. Triangles are rigid already."),
        "input": translate("KinSyn", "Click the bar that is driven. It has to turn about a fixed pivot."),
        "tracer": translate("KinSyn", "Click the joint whose path you want to see."),
        "output": translate("KinSyn", "Click the bar, or the slider's joint, that does the work."),
    }


class MarkTool:
    """Sets one `field` of the marks. A click on something that is already marked takes the mark away.

    The input is the exception: it can be moved to another bar, but not removed.
    """

    def __init__(self, field: str) -> None:
        self.field = field
        self.pending: str | None = None  # the first of two clicks

    def hint(self) -> str:
        """Return the sentence that says what to click next."""
        if self.pending is None:
            return tool_hints()[self.field]
        if self.field == "rigid":
            return translate("KinSyn", "Now click a bar to join to {name}.").format(name=self.pending)
        text = translate("KinSyn", "Now click a line that {name} slides along, or {name} again for a level track.")
        return text.format(name=self.pending)

    def accepts(self, sketch: BarSketch, name: str) -> bool:
        """Return whether the joint or line called `name` can be clicked next."""
        if self.field in ("rigid", "input"):
            return name in sketch.bars
        if self.field == "tracer" or self.field == "sliders" and self.pending is None:
            return name in sketch.pins
        if self.field == "sliders":
            return name in sketch.lines or name == self.pending
        return name in sketch.pins or name in (sketch.lines if self.field == "ground" else sketch.bars)

    def click(self, sketch: BarSketch, marks: Marks, name: str) -> Any:
        """Return the field's new value after a click on something that the tool accepts."""
        first, self.pending = self.pending, None
        if self.field == "ground":
            joints = set(sketch.ends.get(name, [name])) & set(sketch.pins)
            fixed = set(marks.ground) - joints if joints <= set(marks.ground) else {*marks.ground, *joints}
            return tuple(joint for joint in sketch.joints if joint in fixed)
        if self.field == "sliders":
            return self._click_slider(sketch, marks.sliders, first, name)
        if self.field == "rigid":
            return self._click_rigid(marks.rigid, first, name)
        return None if name == getattr(marks, self.field) and self.field != "input" else name

    def _click_slider(self, sketch: BarSketch, sliders: Any, first: str | None, name: str) -> Any:
        """Return the sliders after a click on `name`. `first` is the joint that was clicked before it, if any.

        A slider is a pair of a joint and its track. The track is the name of a line, or a direction in degrees.
        """
        if first is not None:
            return (*sliders, (first, 0.0 if name == first else name))
        if name in dict(sliders):
            return tuple(slider for slider in sliders if slider[0] != name)
        tracks: list[Any] = [line for line, joints in sketch.inside.items() if name in joints]
        tracks = tracks or [direction for joint, direction in sketch.on_axis.items() if joint == name]
        if len(tracks) == 1:
            return (*sliders, (name, tracks[0]))
        self.pending = name
        return sliders

    def _click_rigid(self, groups: Sequence[Sequence[str]], first: str | None, name: str) -> Sequence[Sequence[str]]:
        """Return the rigid groups after a click on the bar `name`. `first` is the bar that was clicked before it.

        The groups of the two bars are merged. If both are in one group already, `name` leaves it.
        """
        if first is None:
            self.pending = name
            return groups
        touched = [group for group in groups if {first, name} & set(group)]
        others = [group for group in groups if group not in touched]
        if len(touched) == 1 and {first, name} <= set(touched[0]):
            group = tuple(bar for bar in touched[0] if bar != name)
        else:
            group = tuple(dict.fromkeys([*(bar for group in touched for bar in group), first, name]))
        return (*others, group) if len(group) > 1 else tuple(others)
