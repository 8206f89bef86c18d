"""The visibility, colours and camera of an assembly that was saved without FreeCAD's window.

FreeCAD keeps these in GuiDocument.xml, inside the zip archive that is its file, and writes that only when it has a
window. A file without it opens with everything hidden, so this module writes it.
"""

from __future__ import annotations

import zipfile

import FreeCAD

from ..common.style import Colour


def add_view_data(path: str, document: FreeCAD.Document, colours: dict[str, Colour], facing: FreeCAD.Rotation) -> None:
    """Append GuiDocument.xml to the saved assembly at `path`.

    `colours` are by the names of the solids, and `facing` is the rotation of the linkage's plane.
    """
    views = []
    for obj in document.Objects:
        shown = obj.Visibility and obj.TypeId not in ("App::Origin", "App::Line", "App::Plane", "App::Point")
        properties = [_property("Visibility", "Bool", f'<Bool value="{str(shown).lower()}"/>')]
        if obj.Name in colours:
            properties.append(_property("ShapeMaterial", "Material", _matt(colours[obj.Name])))
        if hasattr(obj, "Proxy"):
            # Each of the workbench's classes has a view provider named after it. The value is JSON's null.
            kind = type(obj.Proxy)
            names = f'module="{kind.__module__}" class="ViewProvider{kind.__name__}"'
            properties.append(_property("Proxy", "PythonObject", f'<Python value="bnVsbA==" encoded="yes" {names}/>'))
        listed = f'<Properties Count="{len(properties)}">{"".join(properties)}</Properties>'
        views.append(f'<ViewProvider name="{obj.Name}">{listed}</ViewProvider>')
    data = f'<ViewProviderData Count="{len(views)}">{"".join(views)}</ViewProviderData>'
    camera = f'<Camera settings="{_camera(document.Assembly.Shape.BoundBox, facing)}"/>'
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        head = '<?xml version="1.0" encoding="utf-8"?>\n'
        archive.writestr("GuiDocument.xml", f'{head}<Document SchemaVersion="1">{data}{camera}</Document>')


def _property(name: str, kind: str, value: str) -> str:
    return f'<Property name="{name}" type="App::Property{kind}">{value}</Property>'


def _matt(colour: Colour) -> str:
    """Return the XML of a matt material of this colour."""
    packed = int.from_bytes(bytes([*(round(255 * channel) for channel in colour), 0]), "big")
    rest = f'ambientColor="{0x33333300}" specularColor="0" emissiveColor="0" shininess="0.2" transparency="0"'
    return f'<PropertyMaterial diffuseColor="{packed}" {rest}/>'


def _camera(box: FreeCAD.BoundBox, facing: FreeCAD.Rotation) -> str:
    """Return the Open Inventor text of a camera that has the orientation `facing` and shows all of `box`."""
    size = box.DiagonalLength
    position = " ".join(map(str, box.Center + facing.multVec(FreeCAD.Vector(0, 0, size))))
    turn = " ".join(map(str, (*facing.Axis, facing.Angle)))
    return f"OrthographicCamera {{ position {position} orientation {turn} focalDistance {size} height {size} }}"
