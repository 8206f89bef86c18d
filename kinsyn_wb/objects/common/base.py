"""What a family of mechanism supplies, and what all families share.

A family is a subclass of `MechanismObject` that is listed in `families.py`. Its instances hold no state, so one class
has two uses. As the proxy of a document object it answers FreeCAD's calls. As an entry in the table it answers the
questions of the factory, the exports and the window, even about an object that has lost its proxy.

A design enters a document in two steps, so that bad input changes nothing. `MechanismObject.prepare` does all that can
fail, and `PreparedDesign.apply` then writes the properties and the parts.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar, Optional

import FreeCAD
import Part

from ...core.errors import TaskError
from ...core.tasks import Task
from . import children, properties
from .failure import failure
from .movable import Movable
from .placements import global_placement, local_placement
from .references import Reference, as_references
from .style import Colour

PLATES, SOLIDS, PARTS_LIST, ASSEMBLY = "plates", "solids", "parts list", "assembly"  # what can be exported
Replaced = Optional["FreeCAD.DocumentObject"]  # the object whose design is being replaced, or None for a new one


class Stateless:
    """A proxy with nothing to save. Old and new releases of FreeCAD call these methods by different names."""

    def dumps(self) -> None:
        """Save nothing."""

    def loads(self, state: object) -> None:
        """Restore nothing."""

    __getstate__, __setstate__ = dumps, loads


@dataclass
class PreparedDesign:
    """A design that has been checked and given its shapes, without any change to a document.

    `references` are its target, `plane` is its global placement, and `follow` is the value for `FollowTarget`.
    """

    references: list[Reference]
    plane: FreeCAD.Placement
    follow: bool

    def apply(self, obj: FreeCAD.DocumentObject) -> None:
        """Write the design and its parts to `obj`. The caller recomputes the document."""
        raise NotImplementedError

    def default_name(self) -> str:
        """Return the name for a new object that the user has not named."""
        return "Linkage"

    def replaced_properties(self, obj: FreeCAD.DocumentObject) -> set[str]:
        """Return the properties of `obj` whose expressions would undo this design, and so have to be removed."""
        return {name for name in obj.PropertiesList if properties.is_dimension(obj, name)}

    def write_target(self, obj: FreeCAD.DocumentObject) -> None:
        """Set the properties `Target`, `FollowTarget` and `Placement`."""
        obj.Target = [(source, names or ("",)) for source, names in self.references]
        obj.FollowTarget, obj.Placement = self.follow, local_placement(obj, self.plane)


class MechanismObject(Stateless):
    """A family of mechanism. Each must supply the methods that raise NotImplementedError here.

    Any method that FreeCAD does not call itself may raise TaskError.
    """

    type_name: ClassVar[str] = ""  # the `KinSynType` of its objects, which saved files hold
    description: ClassVar[str] = ""  # what messages call one of them, such as "a spatial mechanism"
    is_flat: ClassVar[bool] = True  # whether it moves in its XY plane, and so is best seen square on
    tools: ClassVar[tuple[str, ...]] = ("animate", "export")  # the commands that work on it
    exports: ClassVar[tuple[str, ...]] = (SOLIDS,)
    # Follows the object's label when another export is asked for. A family that has every export leaves it empty.
    export_refusal: ClassVar[str] = "has no plates. Give a .step or .stl file."
    # Ends the refusal to swap designs between this family and another, if `description` does not word it well.
    swap_refusal: ClassVar[str] = ""

    def __init_subclass__(cls) -> None:
        if cls.type_name:
            properties.KNOWN_TYPES[cls.type_name] = cls.description

    # Putting a design into a document.

    def accepts(self, given: Any) -> bool:
        """Return whether `given`, the first argument of `make_linkage`, is meant as a design of this family."""
        raise NotImplementedError

    def references(self, target: Any) -> list[Reference]:
        """Return the objects that `target`, as `make_linkage` takes it, would make the mechanism depend on."""
        return as_references(target)

    def prepare(self, given: Any, target: Any, plane: FreeCAD.Placement | None, replaced: Replaced) -> PreparedDesign:
        """Check a design and make its shapes. `replaced` is the object that will take it, or None for a new one."""
        raise NotImplementedError

    def equip(self, obj: FreeCAD.DocumentObject) -> None:
        """Give a new object its properties."""
        raise NotImplementedError

    # Keeping it up to date.

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        """Bring the design and the parts up to date with the properties and the target."""
        raise NotImplementedError

    def react(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Do what cannot wait for a recompute, now that the user has set the property `name`."""

    def keep_edits(self, obj: FreeCAD.DocumentObject) -> None:
        """Honour dimensions and sizes that were set while `obj` had no proxy to notice it."""

    def is_complete(self, obj: FreeCAD.DocumentObject) -> bool:
        """Return whether `obj` has all of its parts."""
        return children.is_complete(obj)

    # Reading it back.

    def owns(self, obj: FreeCAD.DocumentObject) -> bool:
        """Return whether `obj` is of this family, judging by its properties alone."""
        return getattr(obj, "KinSynType", None) == self.type_name

    def task_of(self, obj: FreeCAD.DocumentObject) -> Task | None:
        """Return the task that the mechanism is measured against, if it has one."""
        return properties.task(obj)

    def synthesis_task(self, obj: FreeCAD.DocumentObject) -> Task | None:
        """Return the task that made the mechanism, which the synthesis panel edits."""
        return self.task_of(obj)

    def design_of(self, obj: FreeCAD.DocumentObject) -> Any:
        """Return the last good design, of the family's own class."""
        raise NotImplementedError

    def target_of(self, obj: FreeCAD.DocumentObject) -> list[Reference]:
        """Return the objects that the task was read from."""
        return as_references(obj.Target)

    def target_plane(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
        """Return the global placement in which the task's coordinates hold."""
        return global_placement(obj)

    # Showing it.

    def movable(self, obj: FreeCAD.DocumentObject) -> Movable:
        """Return its motion, for Animate."""
        raise NotImplementedError

    def icon(self, obj: FreeCAD.DocumentObject) -> str:
        """Return the name of its icon in resources/icons."""
        return "Linkage"

    def colours(self, obj: FreeCAD.DocumentObject) -> dict[str, Colour]:
        """Return the colours of its parts, by role. A part that is left out is bare metal."""
        return {}

    def editor(self, obj: FreeCAD.DocumentObject) -> str:
        """Return the panel that a double click opens: "synthesis", "from_sketch" or "robust"."""
        return "synthesis"

    # Exporting it.

    def plate_faces(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Part.Face]]:
        """Return a label and a face for each plate that is to be cut. Only a family that exports plates is asked."""
        raise NotImplementedError

    def printed_solids(self, obj: FreeCAD.DocumentObject) -> tuple[float, list[Part.Solid]]:
        """Return the mechanism's size in mm, and the solids to be printed. Size 0 asks for the finest facets."""
        return 0.0, children.solids_except(obj, children.RIDER)

    # What FreeCAD calls.

    def execute(self, obj: FreeCAD.DocumentObject) -> None:
        """Recompute `obj`. A TaskError becomes its `Status` and FreeCAD's error mark, and the last good parts stay."""
        try:
            properties.check_format(obj)
            with properties.writing(obj):
                self.update(obj)
        except TaskError as error:
            if not properties.is_newer(obj):
                with properties.writing(obj):
                    properties.write_figures(obj, str(error), {})
            raise failure(obj, str(error)) from None

    def onChanged(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Keep the format stamp and the visible results current, and pass the user's own edits on to `react`."""
        if "Restore" in obj.State or properties.is_newer(obj):
            return
        properties.hide_if_unknown(obj, name)
        try:
            properties.stamp_format(obj, name)
            if properties.user_is_writing(obj):
                self.react(obj, name)
        except TaskError:
            pass  # the next recompute marks the object with the reason

    def onDocumentRestored(self, obj: FreeCAD.DocumentObject) -> None:
        """Finish an object that was read from a file or pasted. Nothing is solved or rebuilt."""
        try:
            properties.check_format(obj)
        except TaskError as error:
            FreeCAD.Console.PrintWarning(f"{error}\n")
            return
        with properties.writing(obj):
            properties.restore_unit(obj)
            if obj.Document.Importing:
                children.disown_shared(obj)
        children.dress(obj)


def stop_following(obj: FreeCAD.DocumentObject, reason: str) -> None:
    """Switch `FollowTarget` off and say why, since the next refit would overwrite what the user has just set."""
    if obj.FollowTarget:
        obj.FollowTarget = False
        warning = f"{reason}, so '{obj.Label}' no longer follows its target. Switch FollowTarget on to fit it again.\n"
        FreeCAD.Console.PrintWarning(warning)


def yield_to_expressions(obj: FreeCAD.DocumentObject) -> None:
    """Stop following the target if an expression sets a dimension or the Placement."""
    for name in properties.driven(obj).values():
        if name == "Placement" or properties.is_dimension(obj, name):
            stop_following(obj, f"{name} has an expression")


class _MechanismObserver:
    """Watches all documents for the events that FreeCAD does not tell a proxy of, or tells it of too early."""

    def __init__(self) -> None:
        self._visible_before: list[tuple[FreeCAD.DocumentObject, bool]] = []

    def slotDeletedObject(self, obj: FreeCAD.DocumentObject) -> None:
        """Delete a mechanism's parts with it. FreeCAD 0.20 does not tell a proxy that its object is going."""
        if not obj.Document.Transacting and properties.is_mechanism(obj) and not properties.is_newer(obj):
            children.remove_all(obj)

    def slotBeforeChangeObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Note which parts are shown. FreeCAD 26.3 shows them all when it reads that their mechanism is visible."""
        if name == "Visibility" and obj.Document.Restoring and properties.is_mechanism(obj):
            self._visible_before = [(member, member.Visibility) for member in obj.Group]

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """Show or hide the parts. FreeCAD 26.3 shows all of a group after telling its proxy, and after copying it."""
        if name != "Visibility" or not properties.is_mechanism(obj):
            return
        members, self._visible_before = self._visible_before, []
        for member, visible in members:
            properties.put(member, "Visibility", visible)
        if isinstance(obj.Proxy, MechanismObject) and "Restore" not in obj.State and not properties.is_newer(obj):
            if properties.user_is_writing(obj) or "Importing" in obj.State:
                children.show(obj, obj.Visibility)

    def slotBeforeRecomputeDocument(self, document: FreeCAD.Document) -> None:
        """Have a mechanism's sketches recomputed when a spreadsheet that they read has changed."""
        for sheet in document.Objects:
            if sheet.TypeId == "Spreadsheet::Sheet" and "Touched" in sheet.State:
                if any(map(properties.is_mechanism, sheet.InListRecursive)):
                    properties.touch_readers(sheet)


FreeCAD.addDocumentObserver(_MechanismObserver())
