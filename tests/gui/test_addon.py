"""The add-on as FreeCAD finds it: its manifest and its icons."""

from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

ROOT = Path(__file__).parents[2]


def test_freecad_reads_the_manifest_and_loads_the_workbench_that_it_names():
    manifest = FreeCAD.Metadata(str(ROOT / "package.xml"))
    (workbench,) = manifest.Content["workbench"]
    assert workbench.Classname in FreeCADGui.listWorkbenches()
    assert (ROOT / manifest.Icon).is_file()
    assert f'version = "{manifest.Version}"' in (ROOT / "pyproject.toml").read_text()


def test_the_manifest_declares_what_the_addon_manager_shows_and_offers_to_install():
    manifest = FreeCAD.Metadata(str(ROOT / "package.xml"))
    (workbench,) = manifest.Content["workbench"]
    assert [each["package"] for each in workbench.Depend] == ["numpy", "scipy", "matplotlib", "Pillow"]
    assert len(manifest.Urls) == 2 and manifest.Urls[1]["location"].endswith("README.md")
    if hasattr(manifest, "PythonMin"):  # FreeCAD 0.20 reads neither this nor what is optional
        assert [each["optional"] for each in workbench.Depend] == [False, False, True, True]
        assert f'requires-python = ">={manifest.PythonMin[:3]}"' in (ROOT / "pyproject.toml").read_text()


def test_every_icon_draws_a_picture_of_its_own():
    pictures = []
    for path in sorted((ROOT / "resources" / "icons").glob("*.svg")):
        picture = QtGui.QIcon(str(path)).pixmap(24, 24).toImage()
        assert sum(picture.pixelColor(x, y).alpha() > 128 for x in range(24) for y in range(24)) > 100, path.name
        assert picture not in pictures, path.name
        pictures.append(picture)
    assert pictures
