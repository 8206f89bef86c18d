"""The work that scripts/run and scripts/test do inside FreeCAD; `in_freecad` in common.sh is the other half."""

from __future__ import annotations

import importlib.util
import os
import subprocess
import sys
import traceback
from pathlib import Path
from typing import Any, Callable

import FreeCAD

ROOT = Path(__file__).resolve().parents[2]
JOB = Path(os.environ["KINSYN_JOB"])
PYTHON = "python{}.{}".format(*sys.version_info)
TEST_TOOLS = Path(os.environ["KINSYN_CACHE"]) / f"test-tools-{PYTHON}"


def start() -> None:
    """Run the job that the shell script asked for; in a window, once its event loop runs."""
    name, *arguments = os.fsdecode(JOB.read_bytes()).split("\0")[:-1]
    if FreeCAD.GuiUp:
        from PySide import QtCore

        QtCore.QTimer.singleShot(0, lambda: run(JOBS[name], arguments))
    else:
        run(JOBS[name], arguments)


def run(job: Callable[[list[str]], int | None], arguments: list[str]) -> None:
    """Run a job with the terminal as its output, and end FreeCAD unless the job returns None."""
    streams = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = (open(fd, "w", buffering=1, encoding="utf-8", closefd=False) for fd in (1, 2))
    try:
        status = job(arguments)
    except BaseException:  # noqa: BLE001 - whatever went wrong, FreeCAD must not be left waiting
        traceback.print_exc()
        status = 1
    sys.stdout.flush()
    sys.stderr.flush()
    JOB.with_suffix(".status").write_text(str((status or 0) % 256))
    if status is not None:
        os._exit(status)  # an ordinary exit asks about unsaved documents
    sys.stdout, sys.stderr = streams


def use_own_python() -> None:
    """Make `sys.executable` the interpreter that FreeCAD embeds, able to import FreeCAD and this checkout."""
    import Part

    home = Path(FreeCAD.getHomePath())
    choices = [Path(sys.base_prefix, "bin", PYTHON), home / "bin" / "python", home / "bin" / "python.exe"]
    found = [path for path in choices if path.exists()]
    if not found:
        raise FileNotFoundError(f"FreeCAD's Python is at none of: {', '.join(map(str, choices))}")
    sys.executable = str(found[0])
    os.environ["PYTHONPATH"] = os.pathsep.join(map(str, [ROOT, Path(Part.__file__).parent, TEST_TOOLS]))


def need_test_tools() -> None:
    """Get pytest and its plug-ins for a FreeCAD that apt does not manage, leaving its own folders alone."""
    use_own_python()
    sys.path.append(str(TEST_TOOLS))
    packages = {"pytest": "pytest", "hypothesis": "hypothesis", "xdist": "pytest-xdist"}
    missing = [package for module, package in packages.items() if not importlib.util.find_spec(module)]
    if missing:
        print(f"Installing with pip, into {TEST_TOOLS}: {' '.join(missing)}", file=sys.stderr)
        subprocess.run(
            [sys.executable, "-m", "pip", "install", "-q", "--target", str(TEST_TOOLS), *missing], check=True
        )
        sys.path_importer_cache.pop(str(TEST_TOOLS), None)


def test_headless(arguments: list[str]) -> int:
    """Run pytest in a plain interpreter, where the core has to work with no FreeCAD loaded."""
    need_test_tools()
    return subprocess.run([sys.executable, "-m", "pytest", *arguments], check=False).returncode


def test_in_window(arguments: list[str]) -> int:
    """Run pytest in this window's own interpreter."""
    need_test_tools()
    import pytest

    return int(pytest.main(arguments))


def open_in_workbench(name: str) -> Any:
    """The linkage of an example, moving in a full-size window."""
    import FreeCADGui

    from kinsyn_wb.gui.open_example import open_example

    FreeCADGui.activateWorkbench("KinSynWorkbench")
    FreeCADGui.getMainWindow().showMaximized()
    FreeCADGui.updateGui()
    return open_example(name)


def show_example(arguments: list[str]) -> None:
    """Open an example, and leave the window to the user."""
    open_in_workbench(arguments[0])


def save_example(arguments: list[str]) -> int:
    """Print an example's designs, and save the best as a document and a picture."""
    import FreeCADGui

    from kinsyn_wb import solve
    from kinsyn_wb.objects.factory import task_of

    name, folder = arguments[0], Path(arguments[1])
    linkage = open_in_workbench(name)
    task = task_of(linkage)
    print(linkage.Kind if task is None else solve(task))
    FreeCADGui.updateGui()
    folder.mkdir(exist_ok=True)
    document, picture = folder / f"{name}.FCStd", folder / f"{name}.png"
    view = FreeCADGui.ActiveDocument.ActiveView
    view.saveImage(str(picture), *view.getSize(), "White")
    FreeCAD.ActiveDocument.saveAs(str(document))
    print(f"\nWrote {document}\nWrote {picture}")
    return 0


JOBS: dict[str, Callable[[list[str]], int | None]] = {
    "show-example": show_example,
    "save-example": save_example,
    "test-headless": test_headless,
    "test-in-window": test_in_window,
}
