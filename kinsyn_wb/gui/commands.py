"""The commands. Their names are public, and each loads what it needs only when it is run."""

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


class Group(NamedTuple):
    """The names of the commands for some related tasks, and of their examples."""

    title: str
    commands: list[str]
    examples: list[str]


class Names(NamedTuple):
    """Command names, in the order of the work, as the toolbar and the menu show them."""

    wizard: str
    groups: list[Group]
    study: list[str]
    making: list[str]
    upkeep: list[str]


class Command:
    def __init__(self, text: str, tooltip: str, icon: str, run: Callable[[], object], needs_document: bool) -> None:
        # ForEdit keeps a command alive while a sketch is being edited.
        self._resources = {"MenuText": text, "ToolTip": tooltip, "Pixmap": icon_path(icon), "CmdType": "ForEdit"}
        self._run = run
        self._needs_document = needs_document

    def GetResources(self) -> dict[str, str]:
        return self._resources

    def IsActive(self) -> bool:
        return not self._needs_document or FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        if requirements.met():
            self._run()


def register() -> Names:
    wizard = _add(
        "Wizard",
        translate("KinSyn", "Synthesis wizard"),
        translate("KinSyn", "Start here: choose from pictures what the mechanism should do"),
        interactive_synthesis_wizard,
    )
    animate = _add(
        "Animate",
        translate("KinSyn", "Animate"),
        translate("KinSyn", "Turn the input of the selected linkage and watch it draw its curve"),
        partial(_on_mechanism, launch.animate),
        needs_document=True,
    )
    analyse = _add(
        "Analyse",
        translate("KinSyn", "Analyse"),
        translate(
            "KinSyn", "Chart the velocities, accelerations, input torque and joint forces of the selected linkage"
        ),
        partial(_on_linkage, launch.analyse),
        needs_document=True,
    )
    check = _add(
        "Check",
        translate("KinSyn", "Check"),
        translate("KinSyn", "Test whether the selected linkage works and can be built, and work out its errors"),
        partial(_on_linkage, launch.check),
        needs_document=True,
    )
    improve = _add(
        "Improve",
        translate("KinSyn", "Improve"),
        translate("KinSyn", "Raise the worst transmission angle of the selected linkage, within a bound on its error"),
        partial(_on_linkage, launch.improve),
        needs_document=True,
    )
    parts = _add(
        "Parts",
        translate("KinSyn", "Parts"),
        translate("KinSyn", "Size the plates and pins of the selected linkage for printing, laser cutting or screws"),
        partial(_on_linkage, launch.size_parts),
        needs_document=True,
    )
    body = _add(
        "LinkBody",
        translate("KinSyn", "Body on link"),
        translate("KinSyn", "Make the selected link the base of a Part Design body, to add features that move with it"),
        launch.link_body,
        needs_document=True,
    )
    export = _add(
        "Export",
        translate("KinSyn", "Export"),
        translate("KinSyn", "Save the selected linkage for cutting, printing or the Assembly workbench"),
        partial(_on_mechanism, launch.export),
        needs_document=True,
    )
    repair = _add(
        "Repair",
        translate("KinSyn", "Repair linkages"),
        translate("KinSyn", "Bring back to life the linkages of a file that was saved without KinSyn"),
        _repair,
        needs_document=True,
    )
    return Names(wizard, _add_groups(), [animate, analyse, check, improve], [parts, body, export], [repair])


def _add_groups() -> list[Group]:
    """Add a command for each kind of task and for each example, and return their names by menu."""
    made = [
        Group(
            title,
            [_add(kind.command, kind.title, kind.tooltip, partial(launch.start_kind, kind)) for kind in kinds],
            [_add_example(example, _open_example) for kind in kinds for example in kind.examples()],
        )
        for title, kinds in groups().items()
    ]
    # The atlas is not a task. It joins the last group, in which the linkage is given and not sought.
    tooltip = translate("KinSyn", "Browse every chain and inversion, and count degrees of freedom")
    made[-1].commands.append(_add("Atlas", translate("KinSyn", "Atlas of chains"), tooltip, launch.atlas))
    made[-1].examples.extend(_add_example(example, launch.atlas) for example in example_index.installed("chains"))
    return made


def _add_example(example: example_index.Example, show: Callable[[example_index.Example], object]) -> str:
    tooltip = translate("KinSyn", "Open an example.") + " " + example.text
    return _add("Example_" + example.name, example.title, tooltip, partial(show, example), "Examples")


def _add(
    name: str, text: str, tooltip: str, run: Callable[[], object], icon: str = "", needs_document: bool = False
) -> str:
    FreeCADGui.addCommand("KinSyn_" + name, Command(text, tooltip, icon or name, run, needs_document))
    return "KinSyn_" + name


def _open_example(example: example_index.Example) -> None:
    from .open_example import open_example

    open_example(example.name)


def _on_mechanism(open_panel: Callable[[FreeCAD.DocumentObject], object]) -> None:
    """Open a panel on the mechanism that the user means, if there is one."""
    mechanism = _chosen_mechanism(FreeCAD.ActiveDocument)
    if mechanism is not None:
        open_panel(mechanism)


def _on_linkage(open_panel: Callable[[FreeCAD.DocumentObject], object]) -> None:
    """Open a panel on the mechanism that the user means, if that is a planar linkage. Otherwise say why not."""
    from ..objects.common.properties import is_linkage

    mechanism = _chosen_mechanism(FreeCAD.ActiveDocument)
    if is_linkage(mechanism):
        open_panel(mechanism)
    elif mechanism is not None:
        text = translate("KinSyn", "This command works on planar linkages only, and '{}' is not one.")
        tell(text.format(mechanism.Label))


def _chosen_mechanism(document: FreeCAD.Document) -> FreeCAD.DocumentObject | None:
    """The mechanism that is selected, or that owns or follows what is; else the document's only one."""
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
    from ..objects.repair import repair
    from .macro import transaction

    document = FreeCAD.ActiveDocument
    with transaction(document, translate("KinSyn", "Repair linkages")):
        mended = repair(document)
    if mended:
        tell(translate("KinSyn", "Objects repaired: {count}.").format(count=len(mended)), warning=False)
    else:
        tell(translate("KinSyn", "Nothing in this document needs repair."), warning=False)
