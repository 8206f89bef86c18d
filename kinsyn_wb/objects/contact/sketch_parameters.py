"""Finding the parameters of a sketched system: the numbers that shape its sketches, and that the user can set.

They are named constraints, spreadsheet cells and the variables of a VarSet. A number that an expression sets is not a
parameter, but whatever that expression reads is.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import Any, Iterator, NamedTuple

import FreeCAD

from ..common import properties
from ..common.placements import containers
from .sketch_parts import SketchedSystem, is_plain_sketch

_DIMENSIONS = ("Distance", "DistanceX", "DistanceY", "Radius", "Diameter", "Angle")
_VARIABLES = tuple(f"App::Property{kind}" for kind in ("Float", "Length", "Distance", "Angle"))
_PLAIN = re.compile(r"=?\s*[-+]?[\d.]+(?:[eE][-+]?\d+)?\s*(mm|cm|dm|m|um|µm|in|\"|ft|thou|mil|deg|°|rad)?\s*")


class SketchParameter(NamedTuple):
    """One number that can be set in its `owner`: a sketch, a spreadsheet or a VarSet.

    `key` is a constraint's index, a cell's address or a property. `value` is in mm or degrees, and is `scale` times the
    number that the owner holds, which in a cell may have another `unit`.
    """

    owner: FreeCAD.DocumentObject
    key: Any
    name: str
    value: float
    scale: float = 1.0
    unit: str = ""

    def set(self, value: float, owner: FreeCAD.DocumentObject | None = None) -> None:
        """Set the value on its owner, or on a copy of that. Raises ValueError if a sketch cannot be solved with it."""
        owner, written = owner or self.owner, float(value / self.scale)
        if is_plain_sketch(owner):
            owner.setDatum(self.key, written)
        elif owner.isDerivedFrom("Spreadsheet::Sheet"):
            owner.set(self.key, f"={written:.14g} {self.unit}" if self.unit else f"{written:.14g}")
            properties.touch_readers(owner)
        else:
            setattr(owner, self.key, written)


def parameters_of(drawing: SketchedSystem) -> dict[str, SketchParameter]:
    """Return the parameters by name. Where two share a name, that of the part or the owner goes before it."""
    sources = dict.fromkeys(obj for root in placed(drawing) for obj in _sources(root))
    texts = [text for obj in sources for path, text in obj.ExpressionEngine if _affects_outlines(obj, path)]
    words = set(re.findall(r"\w+", " ".join(texts)))
    found: list[SketchParameter] = []
    sheets = [obj for obj in sources if obj.isDerivedFrom("Spreadsheet::Sheet")]
    cells = _cells(sheets, words)
    for source in sources:
        if is_plain_sketch(source):
            found += _constraints(source)
        elif source in sheets:
            found += filter(None, (_cell(source, address) for sheet, address in cells if sheet == source))
        elif source.TypeId == "App::VarSet":
            free = sorted(words & set(source.PropertiesList) - set(properties.driven(source).values()))
            names = [name for name in free if source.getTypeIdOfProperty(name) in _VARIABLES]
            found += [SketchParameter(source, name, name, float(getattr(source, name))) for name in names]
    owners = {sketch: name for name, part in reversed(list(drawing.parts.items())) for sketch in part.sketches}
    counts, named = Counter(_identifier(parameter.name) for parameter in found), {}
    for parameter in found:
        name = _identifier(parameter.name)
        if counts[name] > 1:
            name = _identifier(f"{owners.get(parameter.owner, parameter.owner.Name)}_{parameter.name}")
        while name in named:
            name += "_"
        named[name] = parameter
    return named


def placed(drawing: SketchedSystem) -> list[FreeCAD.DocumentObject]:
    """Return the sketches, and those bodies and Parts round them whose placements an expression sets."""
    around = dict.fromkeys(container for sketch in drawing.sketches for container in containers(sketch))
    return [*drawing.sketches, *(obj for obj in around if "Placement" in properties.driven(obj).values())]


def _sources(root: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return `root` and all that it depends on. A container's contents do not count, only what its expressions read."""
    direct = [obj for obj in root.OutList if root not in containers(obj)]
    return [root, *direct, *(source for obj in direct for source in obj.OutListRecursive)]


def _affects_outlines(obj: FreeCAD.DocumentObject, path: str) -> bool:
    """Return whether the expression at `path` can change an outline. One that sets a pad's length cannot."""
    return not (obj.isDerivedFrom("PartDesign::Feature") and path.lstrip(".").startswith("Length"))


def _constraints(sketch: FreeCAD.DocumentObject) -> Iterator[SketchParameter]:
    """Yield a sketch's named, driving dimensions that no expression sets."""
    paths = [path for path, _ in sketch.ExpressionEngine]
    for index, constraint in enumerate(sketch.Constraints):
        bound = (f"Constraints.{constraint.Name}", f"Constraints.<<{constraint.Name}>>", f"Constraints[{index}]")
        wanted = constraint.Name and constraint.Type in _DIMENSIONS and constraint.Driving and constraint.IsActive
        if wanted and not any(path.endswith(bound) for path in paths):
            scale = math.degrees(1) if constraint.Type == "Angle" else 1.0
            yield SketchParameter(sketch, index, constraint.Name, constraint.Value * scale, scale)


def _cells(sheets: list[FreeCAD.DocumentObject], words: set[str]) -> list[tuple[Any, str]]:
    """Return the cells that these words name, and those that their formulas read. Their words are added to `words`."""
    found: dict[tuple[Any, str], None] = {}
    waiting = sorted(words)
    for word in waiting:
        for sheet in sheets:
            address = sheet.getCellFromAlias(word) or (word if re.fullmatch(r"[A-Z]{1,2}[1-9]\d{0,3}", word) else "")
            if address and sheet.getContents(address):
                found[sheet, address] = None
                fresh = sorted(set(re.findall(r"\w+", sheet.getContents(address))) - words)
                words.update(fresh)
                waiting += fresh
    return sorted(found, key=lambda cell: (len(cell[1]), cell[1]))


def _cell(sheet: FreeCAD.DocumentObject, address: str) -> SketchParameter | None:
    """Return a cell as a parameter if it holds a plain number, with or without a unit, and otherwise None."""
    plain = _PLAIN.fullmatch(sheet.getContents(address))
    if plain is None or not hasattr(sheet, address) or isinstance(sheet.get(address), str):
        return None
    scale = FreeCAD.Units.Quantity(f"1 {plain[1]}").Value if plain[1] else 1.0
    name = sheet.getAlias(address) or address
    return SketchParameter(sheet, address, name, float(sheet.get(address)), scale, plain[1] or "")


def _identifier(name: str) -> str:
    return re.sub(r"^(?=\d)|[^A-Za-z0-9_]", "_", name)
