"""Made release_1_signatures.json, when it was run as a macro in FreeCAD's window with the first release installed.

The record stands for what users' programs call. Do not make it again to get a test to pass; for a later release, add
another file.
"""

import json
import sys
from pathlib import Path

import FreeCADGui

import kinsyn_wb as ks

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "app"))

from public_interface import find, flags_of, parameters_of  # noqa: E402

METHODS = """Linkage.from_dict Design.from_dict Result.from_dict Loads.from_dict analysis.write_csv inversion.variants
    inversion.linkage robust_task.simulate robust_task.space robust_task.zones space.is_free"""
# The keywords that the manual gives to the functions that take any keywords.
KEYWORDS = {
    "linkage_from_sketch": ["ground", "sliders", "rigid", "input", "tracer", "output"],
    "read_parts": ["drive", "definitions", "checks", "timing", "samples", "widen"],
    "read_poses": ["columns", "decimal", "units", "sheet"],
}

signatures = {}
for name in (*(name for name in ks.__all__ if name != "TaskError"), "main", *METHODS.split()):
    named = {key: value for key, value in parameters_of(find(name)).items() if value["kind"] != "VAR_KEYWORD"}
    signatures[name] = {**named, **{key: {"kind": "VAR_KEYWORD"} for key in KEYWORDS.get(name, ())}}

FreeCADGui.activateWorkbench("KinSynWorkbench")
record = {
    "names": list(ks.__all__),
    "signatures": signatures,
    "command_line": {command: flags_of(command) for command in ("solve", "path")},
    "gui_commands": sorted(name for name in FreeCADGui.listCommands() if name.startswith("KinSyn_")),
}
(HERE / "release_1_signatures.json").write_text(json.dumps(record, indent=1) + "\n")
