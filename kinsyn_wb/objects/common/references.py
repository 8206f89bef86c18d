"""References to objects and to their edges, vertices and faces, which is how a mechanism names its target.

A reference is (object, (subelement name, ...)), as a PropertyLinkSubList holds it. With no names it means the whole
object.
"""

from __future__ import annotations

from typing import Any, Sequence, Tuple

import FreeCAD
import Part

from ...core.errors import TaskError
from .placements import container_placement, global_placement

Reference = Tuple[Any, Tuple[str, ...]]
_THE_OBJECT, _THE_PLACEMENT = 1, 3  # what FreeCAD's getSubObject is to return


def as_references(target: Any) -> list[Reference]:
    """Return a list of references, given None, an object, an (object, names) pair, or a list of either."""
    if target is None:
        return []
    if _is_object(target) or _is_pair(target):
        target = [target]
    if not isinstance(target, (list, tuple)) or not all(_is_object(item) or _is_pair(item) for item in target):
        raise TaskError("A target is a document object, or a list of (object, subelement names).")
    references = []
    for item in target:
        obj, names = (item, ()) if _is_object(item) else item
        references.append((obj, tuple(name for name in ([names] if isinstance(names, str) else names) if name)))
    return references


def name_of(references: Sequence[Reference]) -> str:
    """Return what a message should call the references."""
    labels = {obj.Label for obj, _ in references}
    return f"'{labels.pop()}'" if len(labels) == 1 else "the selection"


def located(obj: FreeCAD.DocumentObject, name: str) -> tuple[FreeCAD.DocumentObject, FreeCAD.Placement]:
    """Return the object that a reference ends at, through any links, and the global placement at which it shows."""
    path = name[: name.rfind(".") + 1]
    inner = obj.getSubObject(path, _THE_OBJECT) if path else obj
    if inner is None:
        raise TaskError(f"'{obj.Label}' no longer has {path[:-1]}. Select it again.")
    if not path:
        return inner.getLinkedObject(True), global_placement(obj)
    return inner.getLinkedObject(True), container_placement(obj).multiply(obj.getSubObject(path, _THE_PLACEMENT))


def element(obj: FreeCAD.DocumentObject, name: str) -> Part.Shape:
    """Return the shape of the subelement `name`, such as "Edge3", or of the whole object if that is empty."""
    try:
        shape = Part.getShape(obj, name, needSubElement=True)
    except (RuntimeError, ValueError, IndexError, Part.OCCError):
        shape = Part.Shape()
    if shape.isNull() or not shape.Vertexes:
        if name:
            raise TaskError(f"'{obj.Label}' no longer has {name.lstrip('?')}. Select the path again.")
        raise TaskError(f"'{obj.Label}' has no curve or points. Select a sketch, some edges or some points.")
    return shape


def is_sketch(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether `obj` is a sketch, or a link to one."""
    return bool(obj.getLinkedObject(True).isDerivedFrom("Sketcher::SketchObject"))


def _is_object(item: Any) -> bool:
    return hasattr(item, "isDerivedFrom") and hasattr(item, "InList")


def _is_pair(item: Any) -> bool:
    if not (isinstance(item, (list, tuple)) and len(item) == 2 and _is_object(item[0])):
        return False
    return isinstance(item[1], (str, list, tuple)) and all(isinstance(name, str) for name in item[1])
