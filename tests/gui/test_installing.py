"""The two ways in that the README gives, each from a copy of the checkout and in a FreeCAD of its own."""

import json
import os
import shutil
from pathlib import Path

import FreeCAD
import pytest
from PySide import QtGui
from snapshots import POINTS, ROOT, clone, publish, run

# 0.20 installs in a worker, and later releases with AddonInstaller, which fetches an allow-list unless it gets one.
INSTALL = """
import FreeCAD
from Addon import Addon

addon = Addon("KinSyn", given["url"], Addon.Status.NOT_INSTALLED, "main")
if importlib.util.find_spec("addonmanager_installer"):
    from addonmanager_installer import AddonInstaller, InstallationMethod

    # From 1.1 it downloads a zip file from one of a few known hosts, unless git is asked for.
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Addons").SetString("force_git_in_repos", "KinSyn")
    assert AddonInstaller(addon, allow_list=[]).run(InstallationMethod.GIT)
else:
    import addonmanager_workers

    assert addonmanager_workers.have_git, "This FreeCAD's Addon Manager needs GitPython."
    addonmanager_workers.InstallWorkbenchWorker(addon).run()
found = {"name": addon.metadata and addon.display_name, "before": bool(importlib.util.find_spec("kinsyn_wb"))}
"""
USE = """
import FreeCADGui
import kinsyn_wb as ks

FreeCADGui.activateWorkbench("KinSynWorkbench")
linkage = ks.make_linkage(ks.solve(ks.PathTask(given["points"], closed=True)).designs[0])
linkage.Document.recompute()
found = {
    "home": ks.__file__,
    "commands": FreeCADGui.listCommands(),
    "solids": sum(len(part.Shape.Solids) for part in linkage.Parts),
    "error": float(linkage.MaxError),
}
"""
MACRO = """
import importlib.util, json, os, pathlib, traceback
from PySide import QtCore

def work():
    try:
        names = {{"given": {given!r}, "importlib": importlib}}
        exec({source!r}, names)
        pathlib.Path("found.json").write_text(json.dumps(names["found"]))
    except BaseException:
        os.write(2, traceback.format_exc().encode())
        os._exit(1)
    os._exit(0)

QtCore.QTimer.singleShot(0, work)
"""


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("published"))


def in_new_freecad(profile, source, **given):
    """What `source` leaves in `found`, in a window whose only settings and add-ons are those under `profile`."""
    (profile / "job.FCMacro").write_text(MACRO.format(source=source, given=given))
    folders = {f"XDG_{name}_HOME": profile / name.lower() for name in ("DATA", "CONFIG", "CACHE")}
    if "FREECAD_USER_HOME" in os.environ:
        folders["FREECAD_USER_HOME"] = profile / "data"
    for folder in folders.values():
        folder.mkdir(exist_ok=True)
    settings = shutil.copy(ROOT / "scripts" / "inside" / "user.cfg", profile)
    run(os.environ["FREECAD"], "-u", settings, profile / "job.FCMacro", cwd=profile, **folders)
    return json.loads((profile / "found.json").read_text())


def test_the_addon_manager_installs_a_workbench_that_finds_a_linkage(window, url, tmp_path):
    # A FreeCAD on this display would keep asking us for the clipboard, and wait, while we wait for it.
    for mode in (QtGui.QClipboard.Mode.Clipboard, QtGui.QClipboard.Mode.Selection):
        QtGui.QGuiApplication.clipboard().clear(mode)
    window.settle()
    assert in_new_freecad(tmp_path, INSTALL, url=url) == {"name": "KinSyn", "before": False}
    # The Addon Manager would copy any macro of the checkout over the user's own of that name.
    assert [path.name for path in tmp_path.rglob("*.FCMacro")] == ["job.FCMacro"]
    found = in_new_freecad(tmp_path, USE, points=POINTS)
    assert tmp_path.resolve() in Path(found["home"]).resolve().parents
    assert "KinSyn_Wizard" in found["commands"] and found["solids"] >= 4 and found["error"] < 2


def test_the_run_script_writes_a_model_and_a_picture_without_a_display(url, tmp_path):
    checkout = clone(url, tmp_path)
    printed = run("scripts/run", cwd=checkout, DISPLAY=None, WAYLAND_DISPLAY=None)
    assert "Wrote" in printed and (checkout / "output" / "figure-eight.png").stat().st_size > 2000
    document = FreeCAD.openDocument(str(checkout / "output" / "figure-eight.FCStd"))
    assert [obj.KinSynType for obj in document.Objects if hasattr(obj, "KinSynType")] == ["Linkage"]
