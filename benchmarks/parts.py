"""How long a rebuild takes, and whether OpenCASCADE finds the parts valid and apart. Run with FreeCAD's Python.

FREECAD_LIB names the folder of FreeCAD's modules, if that is not Debian's.
"""

from __future__ import annotations

import json
import os
import sys

import numpy as np
from common import HERE, report, run, timed

sys.path += [os.environ.get("FREECAD_LIB", "/usr/lib/freecad/lib"), str(HERE.parent / "tests" / "app")]

# isort: split
import FreeCAD
import mechanisms as m
from solid_checks import invalid, overlaps, stacked_angles

import kinsyn_wb as ks
from kinsyn_wb.core.files.taskfile import read_task
from kinsyn_wb.objects.planar import build

EXAMPLES = HERE.parent / "resources" / "examples"
PRESETS = ("In proportion", "3D printing", "Laser-cut sheet", "M3")
ANGLES = 72


def rebuild() -> None:
    """A recompute after a changed length; median and worst of 15, without a window"""
    cases = {"four-bar": m.four_bar(60, 20, 55, 50), "slider-crank": m.offset_slider_crank(), "Jansen": m.jansen()}
    for name, linkage in cases.items():
        obj, times = ks.make_linkage(linkage, document=FreeCAD.newDocument()), []
        for _ in range(15):
            obj.CrankLength = 0.995 * obj.CrankLength.Value
            times.append(timed(obj.Document.recompute)[0])
        met = obj.isValid() and (name != "four-bar" or np.median(times) < 0.3)
        report(f"{name:14} {1000 * np.median(times):5.0f} ms {1000 * max(times):5.0f} ms", met)


def verdict(name: str, design: object, preset: str = PRESETS[0], drive: str = "Hub") -> None:
    obj = ks.make_linkage(design, document=FreeCAD.newDocument())
    obj.Preset, obj.Drive = preset, drive
    obj.Document.recompute()
    layers = build.stack_of(obj)
    bad, met = invalid(obj), overlaps(obj, stacked_angles(obj, ANGLES))
    text = f"{name:24} {preset:16} {layers.count} levels, {len(bad)} invalid, {len(met)} common volumes"
    if not obj.isValid() or not layers.clear:
        text += f". {obj.Status}"
    report(f"{text} {bad or met[:1] or ''}", not (bad or met))
    FreeCAD.closeDocument(obj.Document.Name)


def examples() -> None:
    """Every example, at 72 input angles"""
    for path in sorted(EXAMPLES.rglob("*.json")):
        if path.stem != "index":
            classic = path.parent != EXAMPLES
            verdict(path.stem, json.loads(path.read_text()) if classic else ks.solve(read_task(path)).designs[0])


def random_designs() -> None:
    """50 random four-bars and slider-cranks with sound cranks, at 72 input angles, with the presets in turn"""
    random = np.random.default_rng(6)
    for index in range(50):
        linkage = m.random_linkage(random, 360, index % 3 == 2)
        verdict(f"design {index + 1}", linkage, PRESETS[index % 4], "Handle" if index % 5 == 4 else "Hub")


if __name__ == "__main__":
    run(rebuild, examples, random_designs)
