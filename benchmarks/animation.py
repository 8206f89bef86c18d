"""What one step of an animation costs without drawing, and what turning and resizing a linkage object cost.

A step is all that the Animate panel does for a frame: solve the position, move every part's node, extend the trace
and update the controls. A drag update is all that the motion panel does for a move of the mouse: solve, judge, and
build the preview. Both run in a real FreeCAD window with an empty profile, whose event loop is not entered.

    xvfb-run -a python3 benchmarks/animation.py        FREECAD names another FreeCAD
"""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path
from typing import Callable

BUDGET, DRAG_BUDGET = 5.0, 16.0  # ms
ROOT = Path(__file__).resolve().parents[1]


def timed(act: Callable[[int], object], count: int) -> list[float]:
    """Sorted times in ms."""
    times = []
    for index in range(count):
        began = time.perf_counter()
        act(index)
        times.append(1000 * (time.perf_counter() - began))
    return sorted(times)


def measure(name: str, linkage: object) -> tuple[str, bool]:
    """Runs inside FreeCAD. Gives a row of the table, and whether the step is within the budget."""
    import FreeCAD

    import kinsyn_wb as ks
    from kinsyn_wb.gui.tools import animate

    document = FreeCAD.newDocument()
    obj = ks.make_linkage(linkage)
    panel = animate.open_panel(obj, play=False)
    steps = timed(lambda _: panel.advance(1 / 720), 720)
    panel.close()
    turns = timed(lambda index: setattr(obj, "InputAngle", index), 360)
    length = obj.CrankLength.Value

    def resize(index: int) -> None:
        obj.CrankLength = length * (0.99 - 0.01 * index)
        document.recompute()

    figures = statistics.median(steps), steps[712], statistics.median(turns), statistics.median(timed(resize, 5))
    return f"{name:14}" + "".join(f"{figure:16.2f}" for figure in figures), steps[712] < BUDGET


def measure_drag(count: int) -> tuple[str, bool]:
    """Drags a pivot of the lid example, with its part riding, for its first `count` poses."""
    import FreeCADGui

    from kinsyn_wb.gui import launch, open_example

    document = open_example.open_example("lid").Document
    for number in range(1, count + 1):
        FreeCADGui.Selection.addSelection(document.getObject(f"Pose{number}"))
    panel = launch.start("motion")
    details = panel.input.details
    while panel.busy or not details.dragger.handles:
        FreeCADGui.updateGui()
        time.sleep(0.01)
    start = details.dragger.handles["A"]
    times = timed(lambda index: details.drag("A", start + (0.1 + 0.1j) * index), 200)
    panel.close()
    row = f"Drag update, {count} poses: median {statistics.median(times):.1f}, 95% {times[189]:.1f}"
    return f"{row}; it has to be under {DRAG_BUDGET:g}", times[189] < DRAG_BUDGET


def inside(report: Path) -> None:
    status = 2
    try:
        sys.path[:0] = [str(ROOT), str(ROOT / "tests" / "core")]
        import FreeCAD
        import mechanisms

        rows = [measure("four-bar", mechanisms.four_bar(60, 20, 55, 50)), measure("Jansen's leg", mechanisms.jansen())]
        rows += [measure_drag(count) for count in (2, 3, 4)]
        titles = ("step, median", "step, 99%", "set InputAngle", "set a length")
        head = f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}; times in ms; a step has to be under {BUDGET:g}\n{'':14}"
        report.write_text("\n".join([head + "".join(f"{title:>16}" for title in titles), *(row for row, _ in rows)]))
        status = 0 if all(quick for _, quick in rows) else 1
    except Exception:  # noqa: BLE001 - the window must not be left waiting
        report.write_text(traceback.format_exc())
    os._exit(status)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        report, macro, settings = (Path(folder, name) for name in ("report.txt", "job.FCMacro", "user.cfg"))
        settings.write_bytes((ROOT / "scripts" / "inside" / "user.cfg").read_bytes())
        macro.write_text(
            "import pathlib, runpy\nfrom PySide import QtCore\n"
            f"inside = runpy.run_path({str(Path(__file__).resolve())!r})['inside']\n"
            f"QtCore.QTimer.singleShot(0, lambda job=inside, to=pathlib.Path({str(report)!r}): job(to))\n"
        )
        profile = dict.fromkeys(("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"), folder)
        command = [os.environ.get("FREECAD", "freecad"), "-u", str(settings), str(macro)]
        done = subprocess.run(command, env={**os.environ, **profile}, capture_output=True, text=True, timeout=600)
        print(report.read_text() if report.exists() else done.stdout + done.stderr)
        return done.returncode if report.exists() else 2


if __name__ == "__main__":
    sys.exit(main())
