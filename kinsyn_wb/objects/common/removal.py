"""Adding and deleting objects safely in the middle of a recompute.

FreeCAD puts a deletion off until the recompute ends. Release 0.20 never forgets the name, and at the end of every later
recompute deletes whatever has it: a new part, or one that Undo brought back. So before 1.0 no name is used twice, and
this module itself puts off the deletion of whatever Undo can bring back.

Other deletions are left to FreeCAD. Its tree hears of the end of the recompute after this module does, and then reads
each object, which only an undo step would have kept in memory.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import FreeCAD

_DELETES_BY_NAME = FreeCAD.Version()[0] == "0"


@dataclass
class _Names:
    """One document's object names: those `waiting` to be deleted, and the `spent` ones, never to be used again."""

    waiting: list[str] = field(default_factory=list)
    spent: set[str] = field(default_factory=set)
    new: set[str] = field(default_factory=set)  # added in the undo step that is open


_names: dict[Any, _Names] = defaultdict(_Names)


def add(document: FreeCAD.Document, kind: str, name: str) -> FreeCAD.DocumentObject:
    """Add and return an object of the type `kind`, with this name or one like it."""
    names = _names[document]
    while name in names.spent or (names.spent and document.getObject(name)):
        name += "_"
    obj = document.addObject(kind, name)
    names.new.add(obj.Name)
    return obj


def remove(obj: FreeCAD.DocumentObject) -> None:
    """Delete `obj` now, or at the end of the recompute."""
    document, names = obj.Document, _names[obj.Document]
    if _DELETES_BY_NAME and document.Recomputing:
        names.spent.add(obj.Name)
        if not FreeCAD.GuiUp or (document.HasPendingTransaction and obj.Name not in names.new):
            names.waiting.append(obj.Name)
            return
    document.removeObject(obj.Name)


class _Remover:
    """Deletes the waiting objects when a recompute has ended."""

    def slotOpenTransaction(self, document: FreeCAD.Document, _: str) -> None:
        _names[document].new.clear()

    def slotRecomputedDocument(self, document: FreeCAD.Document) -> None:
        waiting, _names[document].waiting = _names[document].waiting, []
        for name in filter(document.getObject, waiting):
            document.removeObject(name)

    def slotDeletedDocument(self, document: FreeCAD.Document) -> None:
        _names.pop(document, None)


FreeCAD.addDocumentObserver(_Remover())
