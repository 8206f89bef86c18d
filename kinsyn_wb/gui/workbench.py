"""The KinSyn entry in FreeCAD's list of workbenches, with its toolbar and its menu.

FreeCAD runs `register` at every start, so that does little. The commands are added only when the user first activates
the workbench.
"""

from __future__ import annotations

import os

import FreeCADGui

from .preferences import PreferencesPage
from .qt import RESOURCES, QtCore, QtWidgets, icon_path, translate

SEPARATOR = "Separator"


class KinSynWorkbench(FreeCADGui.Workbench):
    MenuText = "KinSyn"
    Icon = icon_path("KinSyn")

    def __init__(self) -> None:
        self.ToolTip = translate("KinSyn", "Design a linkage from the motion that you want")

    def Initialize(self) -> None:
        """Add the commands, and lay out the toolbar and the menu. FreeCAD calls this once, at the first activation."""
        from .commands import register as register_commands

        names = register_commands()
        examples = [name for group in names.groups for name in group.examples]
        tasks = [name for group in names.groups for name in (SEPARATOR, *group.commands)]
        tools = [SEPARATOR, *names.analysis, SEPARATOR, *names.manufacture]
        self.appendToolbar("KinSyn", [names.wizard, *examples[:1], *tasks, *tools])

        self.appendMenu("KinSyn", [names.wizard])
        for group in names.groups:
            if group.examples:
                self.appendMenu(["KinSyn", translate("KinSyn", "Examples"), group.title], group.examples)
        self.appendMenu("KinSyn", [SEPARATOR])
        for group in names.groups:
            self.appendMenu(["KinSyn", group.title], group.commands)
        self.appendMenu("KinSyn", [*tools, SEPARATOR, *names.maintenance])

    def Activated(self) -> None:
        """Write "Start" beside the wizard's icon, so that a new user can find the first step among the many icons."""
        for bar in FreeCADGui.getMainWindow().findChildren(QtWidgets.QToolBar, "KinSyn"):
            for button in bar.findChildren(QtWidgets.QToolButton):
                action = button.defaultAction()
                if action is not None and action.objectName() == "KinSyn_Wizard":
                    action.setIconText(translate("KinSyn", "Start"))
                    button.setToolButtonStyle(QtCore.Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    """Tell FreeCAD about the translations, the page of preferences and the workbench."""
    FreeCADGui.addLanguagePath(os.path.join(RESOURCES, "translations"))
    FreeCADGui.updateLocale()
    # FreeCAD looks for a page's icon by the name of its group.
    FreeCADGui.addIcon("preferences-kinsyn", icon_path("KinSyn"))
    FreeCADGui.addPreferencePage(PreferencesPage, "KinSyn")
    FreeCADGui.addWorkbench(KinSynWorkbench())
