"""The workbench's commands, which its toolbar and its menu show.

There is one for each entry of `task_table`, one for each example, and one for each tool that works on a finished
mechanism. Their names, such as "KinSyn_Animate", are public. A command imports its panel only when it is run, so that
listing the commands loads no numpy.
"""

from __future__ import annotations

from functools import partial
from typing import Callable, NamedTuple

import FreeCAD
import FreeCADGui

from . import example_index, launch
from .interactive import interactive_synthesis_wizard
from .qt import icon_path, translate
from .shell import requirements
from .shell.task_panel import tell
from .task_table import groups

Action = Callable[[], object]  # what a command does


class CommandGroup(NamedTuple):
    """One submenu: the names of the commands for some related kinds of task, and for their examples."""

    title: str
    commands: list[str]
    examples: list[str]


class CommandNames(NamedTuple):
    """The names of all the commands, in the order in which a designer would use them."""

    wizard: str
    groups: list[CommandGroup]
    analysis: list[str]  # the tools that study a mechanism
    manufacture: list[str]  # the tools that turn it into parts
    maintenance: list[str]  # in the menu only


class Command:
    """A command as FreeCAD asks for it. It calls `run`, once it has made sure that numpy is installed."""

    def __init__(self, text: str, tooltip: str, icon: str, run: Action, needs_document: bool) -> None:
        # ForEdit keeps a command alive while a sketch is being edited.
        self._resources = {"MenuText": text, "ToolTip": tooltip, "Pixmap": icon_path(icon), "CmdType": "ForEdit"}
        self._run = run
        self._needs_document = needs_document

    def GetResources(self) -> dict[str, str]:
        return self._resources

    def IsActive(self) -> bool:
        return not self._needs_document or FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        if requirements.check_numpy():
            self._run()


def register() -> CommandNames:
    """Add every command to FreeCAD, and return their names for the toolbar and the menu."""
    tip = translate("KinSyn", "Start here: choose from pictures what the mechanism should do")
    wizard = _add("Wizard", translate("KinSyn", "Synthesis wizard"), tip, interactive_synthesis_wizard)
    tip = translate("KinSyn", "Turn the input of the selected linkage and watch it draw its curve")
    animate = _add_tool("Animate", translate("KinSyn", "Animate"), tip, launch.animate)
    tip = translate(
        "KinSyn", "Chart the velocities, accelerations, input torque and joint forces of the selected linkage"
    )
    analyse = _add_tool("Analyse", translate("KinSyn", "Analyse"), tip, launch.analyse)
    tip = translate("KinSyn", "Test whether the selected linkage works and can be built, and work out its errors")
    check = _add_tool("Check", translate("KinSyn", "Check"), tip, launch.check)
    tip = translate("KinSyn", "Raise the worst transmission angle of the selected linkage, within a bound on its error")
    improve = _add_tool("Improve", translate("KinSyn", "Improve"), tip, launch.improve)
    tip = translate("KinSyn", "Size the plates and pins of the selected linkage for printing, laser cutting or screws")
    parts = _add_tool("Parts", translate("KinSyn", "Parts"), tip, launch.size_parts)
    tip = translate(
        "KinSyn", "Make the selected link the base of a Part Design body, to add features that move with it"
    )
    body = _add("LinkBody", translate("KinSyn", "Body on link"), tip, launch.link_body, needs_document=True)
    tip = translate("KinSyn", "Save the selected linkage for cutting, printing or the Assembly workbench")
    export = _add_tool("Export", translate("KinSyn", "Export"), tip, launch.export)
    tip = translate("KinSyn", "Bring back to life the linkages of a file that was saved without KinSyn")
    repair = _add("Repair", translate("KinSyn", "Repair linkages"), tip, _repair, needs_document=True)
    return CommandNames(wizard, _add_groups(), [animate, analyse, check, improve], [parts, body, export], [repair])


def _add_tool(name: str, text: str, tooltip: str, open_panel: Callable[[FreeCAD.DocumentObject], object]) -> str:
    """Add a command that opens a panel on the chosen mechanism, provided that its family supports the tool.

    The families know a tool by the command's `name` in lower case.
    """

    def run() -> None:
        from ..objects.families import supports

        mechanism = _chosen_mechanism(FreeCAD.ActiveDocument)
        if supports(mechanism, name.lower()):
            open_panel(mechanism)
        elif mechanism is not None:
            refusal = translate("KinSyn", "This command works on planar linkages only, and '{}' is not one.")
            tell(refusal.format(mechanism.Label))

    return _add(name, text, tooltip, run, needs_document=True)


def _add_groups() -> list[CommandGroup]:
    """Add a command for each kind of task and for each example, and return their names by menu."""
    menus = []
    for title, kinds in groups().items():
        commands = [_add(kind.command, kind.title, kind.tooltip, partial(launch.start_kind, kind)) for kind in kinds]
        examples = [_add_example(example, _open_example) for kind in kinds for example in kind.examples()]
        menus.append(CommandGroup(title, commands, examples))
    # The atlas is not a task. It joins the last group, in which the linkage is given and not sought.
    tooltip = translate("KinSyn", "Browse every chain and inversion, and count degrees of freedom")
    menus[-1].commands.append(_add("Atlas", translate("KinSyn", "Atlas of chains"), tooltip, launch.atlas))
    menus[-1].examples.extend(_add_example(example, launch.atlas) for example in example_index.installed("chains"))
    return menus


def _add_example(example: example_index.Example, show: Callable[[example_index.Example], object]) -> str:
    tooltip = translate("KinSyn", "Open an example.") + " " + example.text
    return _add("Example_" + example.name, example.title, tooltip, partial(show, example), "Examples")


def _add(name: str, text: str, tooltip: str, run: Action, icon: str = "", needs_document: bool = False) -> str:
    """Add a command to FreeCAD, and return its full name. The name of its `icon` defaults to `name`."""
    FreeCADGui.addCommand("KinSyn_" + name, Command(text, tooltip, icon or name, run, needs_document))
    return "KinSyn_" + name


def _open_example(example: example_index.Example) -> None:
    from .open_example import open_example

    open_example(example.name)


def _chosen_mechanism(document: FreeCAD.Document) -> FreeCAD.DocumentObject | None:
    """Return the mechanism that the user means, or None after telling them why that is unclear.

    It is the selected one, or one that owns or follows a selected object, or else the only one in the document.
    """
    from ..objects.common.movable import can_move

    for obj in FreeCADGui.Selection.getSelection(document.Name):
        for candidate in (obj, *obj.InList, *obj.OutList):
            if can_move(candidate):
                return candidate
    mechanisms = [obj for obj in document.Objects if can_move(obj)]
    if len(mechanisms) == 1:
        return mechanisms[0]
    if mechanisms:
        tell(translate("KinSyn", "This document has several linkages. Select one first."))
    else:
        tell(translate("KinSyn", "This document has no linkage. Make one with the Synthesis wizard."))
    return None


def _repair() -> None:
    """Restore the mechanisms of a file that was saved without KinSyn, as one undo step."""
    from ..objects.repair import repair
    from .macro import transaction

    document = FreeCAD.ActiveDocument
    with transaction(document, translate("KinSyn", "Repair linkages")):
        repaired = repair(document)
    if repaired:
        tell(translate("KinSyn", "Objects repaired: {count}.").format(count=len(repaired)), warning=False)
    else:
        tell(translate("KinSyn", "Nothing in this document needs repair."), warning=False)
