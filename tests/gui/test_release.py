"""The commands of the first release keep their names, and its documents keep their view providers.

These tests use public names only. If one fails, mend KinSyn: the files in tests/saved are frozen.
"""

import json
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD
import FreeCADGui
import pytest

SAVED = Path(__file__).parents[1] / "saved"


def test_every_command_and_example_keeps_its_name(window):
    released = json.loads((SAVED / "release_1_signatures.json").read_text())["gui_commands"]
    window.activate_workbench("KinSynWorkbench")
    assert {"KinSyn_Wizard", "KinSyn_Example_jansen"} <= set(released)
    assert [name for name in released if name not in FreeCADGui.listCommands()] == []


@pytest.mark.parametrize("file", ["every-kind.FCStd", "more-kinds.FCStd"])
def test_a_saved_document_gets_the_view_providers_that_it_names(file, tmp_path):
    with zipfile.ZipFile(SAVED / file) as archive:
        views = ElementTree.fromstring(archive.read("GuiDocument.xml")).iter("ViewProvider")
    proxies = {view.get("name"): view.find(".//Python[@module]") for view in views}
    saved = {name: (each.get("module"), each.get("class")) for name, each in proxies.items() if each is not None}
    document = FreeCAD.openDocument(str(shutil.copy(SAVED / file, tmp_path)))
    classes = {name: type(document.getObject(name).ViewObject.Proxy) for name in saved}
    assert saved and {name: (each.__module__, each.__name__) for name, each in classes.items()} == saved
