"""Adding and deleting objects in the middle of a recompute.

FreeCAD puts a deletion off until the recompute ends. Release 0.20 never forgets the name, and at the end of every later
recompute deletes whatever has it: a new part, or one that Undo brought back. So before 1.0 no name is used twice, and
whatever Undo can bring back is put off here instead. The rest is left to FreeCAD, because its tree hears of the end
after us and reads each object, which only an undo step keeps in memory.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import FreeCAD

_REMEMBERS = FreeCAD.Version()[0] == "0"


@dataclass
class _Names:
    waiting: list[str] = field(default_factory=list)
    spent: set[str] = field(default_factory=set)
    new: set[str] = field(default_factory=set)  # added in the undo step that is open


_names: dict[Any, _Names] = defaultdict(_Names)


def add(document: Any, kind: str, name: str) -> Any:
    """A new object, with this name or one like it."""
    names = _names[document]
    while name in names.spent or (names.spent and document.getObject(name)):
        name += "_"
    obj = document.addObject(kind, name)
    names.new.add(obj.Name)
    return obj


def remove(obj: Any) -> None:
    """Delete it now, or at the end of the recompute."""
    document, names = obj.Document, _names[obj.Document]
    if _REMEMBERS and document.Recomputing:
        names.spent.add(obj.Name)
        if not FreeCAD.GuiUp or (document.HasPendingTransaction and obj.Name not in names.new):
            names.waiting.append(obj.Name)
            return
    document.removeObject(obj.Name)


class _Remover:
    def slotOpenTransaction(self, document: Any, _: str) -> None:
        _names[document].new.clear()

    def slotRecomputedDocument(self, document: Any) -> None:
        waiting, _names[document].waiting = _names[document].waiting, []
        for name in filter(document.getObject, waiting):
            document.removeObject(name)

    def slotDeletedDocument(self, document: Any) -> None:
        _names.pop(document, None)


FreeCAD.addDocumentObserver(_Remover())
