"""The commands. Their names are public, and each loads what it needs only when it is run."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, NamedTuple

import FreeCAD
import FreeCADGui

from . import example_index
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
        _animate,
        needs_document=True,
    )
    analyse = _add(
        "Analyse",
        translate("KinSyn", "Analyse"),
        translate(
            "KinSyn", "Chart the velocities, accelerations, input torque and joint forces of the selected linkage"
        ),
        _analyse,
        needs_document=True,
    )
    check = _add(
        "Check",
        translate("KinSyn", "Check"),
        translate("KinSyn", "Test whether the selected linkage works and can be built, and work out its errors"),
        _check,
        needs_document=True,
    )
    improve = _add(
        "Improve",
        translate("KinSyn", "Improve"),
        translate("KinSyn", "Raise the worst transmission angle of the selected linkage, within a bound on its error"),
        _improve,
        needs_document=True,
    )
    parts = _add(
        "Parts",
        translate("KinSyn", "Parts"),
        translate("KinSyn", "Size the plates and pins of the selected linkage for printing, laser cutting or screws"),
        _parts,
        needs_document=True,
    )
    body = _add(
        "LinkBody",
        translate("KinSyn", "Body on link"),
        translate("KinSyn", "Make the selected link the base of a Part Design body, to add features that move with it"),
        _link_body,
        needs_document=True,
    )
    export = _add(
        "Export",
        translate("KinSyn", "Export"),
        translate("KinSyn", "Save the selected linkage for cutting, printing or the Assembly workbench"),
        _export,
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
    made = []
    for title, members in groups().items():
        group = Group(title, [], [])
        made.append(group)
        for kind in members:
            run = {"sketch": _mark_sketch, "robust": _revise_ranges}.get(kind.task_type)
            group.commands.append(
                _add(kind.command, kind.title, kind.tooltip, run or partial(_synthesize, kind.task_type))
            )
            examples = (
                example_index.linkages() if kind.task_type == "sketch" else example_index.of_type(*kind.task_types)
            )
            group.examples.extend(map(_add_example, examples))
    # The atlas is no task. It joins the last group, in which the linkage is given and not sought.
    tooltip = translate("KinSyn", "Browse every chain and inversion, and count degrees of freedom")
    group.commands.append(_add("Atlas", translate("KinSyn", "Atlas of chains"), tooltip, _open_atlas))
    group.examples.extend(map(_add_example, example_index.present("chains")))
    return made


def _add_example(example: example_index.Example) -> str:
    tooltip = translate("KinSyn", "Open an example.") + " " + example.text
    run = partial(_open_atlas, example) if example.folder == "chains" else partial(_open_example, example.name)
    return _add("Example_" + example.name, example.title, tooltip, run, "Examples")


def _add(
    name: str, text: str, tooltip: str, run: Callable[[], object], icon: str = "", needs_document: bool = False
) -> str:
    FreeCADGui.addCommand("KinSyn_" + name, Command(text, tooltip, icon or name, run, needs_document))
    return "KinSyn_" + name


def _synthesize(task_type: str) -> None:
    from . import synthesis

    synthesis.start(task_type)


def _mark_sketch() -> None:
    from .tools import from_sketch

    from_sketch.start()


def _revise_ranges() -> None:
    from .tools import robust

    robust.start()


def _open_atlas(example: example_index.Example | None = None) -> None:
    from .tools import atlas

    atlas.start(example and example.task())


def _open_example(name: str) -> None:
    from .open_example import open_example

    open_example(name)


def _animate() -> None:
    from .tools import animate

    mechanism = _chosen_mechanism(FreeCAD.ActiveDocument)
    if mechanism is not None:
        animate.open_panel(mechanism)


def _analyse() -> None:
    from .tools.analyse.panel import AnalysePanel

    mechanism = _chosen_linkage()
    if mechanism is not None:
        AnalysePanel.start(mechanism, play=False)


def _check() -> None:
    from .tools.check.panel import open_panel

    mechanism = _chosen_linkage()
    if mechanism is not None:
        open_panel(mechanism)


def _improve() -> None:
    from . import synthesis

    mechanism = _chosen_linkage()
    if mechanism is not None:
        synthesis.improve(mechanism)


def _parts() -> None:
    from .tools.parts import open_panel

    mechanism = _chosen_linkage()
    if mechanism is not None:
        open_panel(mechanism)


def _link_body() -> None:
    from .tools.link_body import start

    start(FreeCAD.ActiveDocument)


def _export() -> None:
    from .tools.export.panel import open_panel

    mechanism = _chosen_mechanism(FreeCAD.ActiveDocument)
    if mechanism is not None:
        open_panel(mechanism)


def _chosen_linkage() -> Any:
    """The chosen mechanism, if it is a planar linkage."""
    from ..objects.common.properties import is_linkage

    mechanism = _chosen_mechanism(FreeCAD.ActiveDocument)
    if mechanism is None or is_linkage(mechanism):
        return mechanism
    tell(
        translate("KinSyn", "This command works on planar linkages only, and '{}' is not one.").format(mechanism.Label)
    )
    return None


def _chosen_mechanism(document: Any) -> Any:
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
