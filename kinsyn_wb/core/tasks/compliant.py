"""The task for a compliant mechanism: one piece that moves by bending its flexures.

It asks either for a standard layout, such as a stage or a gripper, or for a pin-jointed linkage with each pin replaced
by a flexure. Lengths are in mm, forces in N and stresses in MPa.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from .. import validation
from ..compliant.designs import CompliantDesign
from ..compliant.materials import Material, checked_material, material_of
from ..compliant.pseudo_rigid_body import KINDS
from ..compliant.rigid_body_replacement import ConvertedLinkage
from ..compliant.standard_mechanisms import FlexureMechanism, Gripper, Lever, ParallelStage, Switch
from ..errors import TaskError
from ..linkage.model import Linkage
from ..linkage.motion import Motion
from .base import Task

LAYOUTS: dict[str, type[FlexureMechanism]] = {
    "stage": ParallelStage,
    "lever": Lever,
    "gripper": Gripper,
    "switch": Switch,
    "linkage": ConvertedLinkage,
}


@dataclass(frozen=True)
class CompliantTask(Task):
    """A `mechanism` whose handle moves by `displacement`, or the one-piece form of a `linkage` over its `input_range`.

    `force` is the largest on the way, in N, and `stiffness` is that over the displacement. Give one, or neither for the
    softest that can be made. For a linkage they are N·mm and N·mm per degree at the input, and it is made as it stands
    at the input angle `rest`. `linkage` may also be a design or a linkage object, which bring their working range.
    """

    type: ClassVar[str] = "compliant"
    design_class = CompliantDesign

    displacement: float | None = None
    stiffness: float | None = None
    force: float | None = None
    mechanism: str | None = None
    bistable: bool = False
    linkage: Any = None
    input_range: Sequence[float] | None = None
    rest: float | None = None
    flexure: str = "any"
    material: Any = "petg"
    safety_factor: float = 1.5
    min_wall: float | None = None
    depth: float = 6.0
    max_size: float = 250.0

    def __post_init__(self) -> None:
        self._check_sizes("displacement", "stiffness", "force", "min_wall", "depth", "max_size", "safety_factor")
        if self.safety_factor < 1:
            raise TaskError(f"safety_factor is {self.safety_factor:g}, so the flexures would yield. Give 1 or more.")
        if self.stiffness is not None and self.force is not None:
            raise TaskError("The task has both a stiffness and a force, and each sets the other. Give one.")
        wall = self.wall
        if self.depth < wall:
            raise TaskError(f"depth is {self.depth:g} mm, which is below the thinnest wall. Give {wall:g} or more.")
        bistable = validation.flag(self.bistable, "bistable")
        usual = "linkage" if self.linkage is not None else "switch" if bistable else "stage"
        mechanism = validation.choice(usual if self.mechanism is None else self.mechanism, LAYOUTS, "mechanism")
        if bistable and mechanism not in ("switch", "linkage"):
            raise TaskError(f"A {mechanism} cannot be bistable. Ask for a switch, or give a linkage.")
        self._set("mechanism", mechanism)
        self._set("bistable", bistable or mechanism == "switch")
        kinds = LAYOUTS[mechanism].flexures
        if validation.choice(self.flexure, ("any", *KINDS), "flexure") not in ("any", *kinds):
            raise TaskError(f"A {mechanism} has no {self.flexure} form. For flexure choose: any, {', '.join(kinds)}.")
        if mechanism == "linkage":
            self._check_linkage()
        elif any(value is not None for value in (self.linkage, self.input_range, self.rest)):
            raise TaskError(f"A {mechanism} takes no linkage, input_range or rest. Give its displacement.")
        elif self.displacement is None:
            raise TaskError(f"A {mechanism} needs its displacement, in mm.")

    @cached_property
    def material_properties(self) -> Material:
        """The properties of the material. Reading them first also checks the field `material`."""
        self._set("material", checked_material(self.material))
        return material_of(self.material)

    @property
    def wall(self) -> float:
        """The thinnest that a flexure may be."""
        usual = self.material_properties.wall  # read even if it is not used, so that the material is checked
        return self.min_wall or usual

    @property
    def allowed_stress(self) -> float:
        return self.material_properties.strength / self.safety_factor

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.linkage)

    @property
    def rest_angle(self) -> float:
        """The input angle at which the part is made: by default mid-range, from where the flexures bend least."""
        first, last = self.input_range or (0.0, 0.0)
        if self.rest is not None:
            return self.rest
        return first if self.bistable or abs(last - first) >= 360 else (first + last) / 2

    @property
    def stroke(self) -> float:
        """The furthest that the input is asked to go from rest, in mm or degrees."""
        return self.displacement or max(abs(end - self.rest_angle) for end in self.input_range or ())

    def _check_linkage(self) -> None:
        """Take the linkage and its working range from whatever form was given, and check that it can be converted."""
        if self.linkage is None or self.displacement is not None:
            raise TaskError("To convert a linkage, give the linkage and its input_range, and no displacement.")
        given = self.linkage
        if hasattr(getattr(given, "Proxy", None), "rigid_model"):
            given = given.Proxy.rigid_model(given)
        working = getattr(given, "working_range", None) if self.input_range is None else self.input_range
        given = given.get("linkage", given) if isinstance(given, Mapping) else getattr(given, "linkage", given)
        if not isinstance(given, (Linkage, Mapping)):
            name = validation.show(getattr(given, "Label", given))
            raise TaskError(f"linkage is {name}. Give a planar Linkage, a design, or a linkage object.")
        self._set("linkage", given if isinstance(given, Linkage) else Linkage.from_dict(given))
        if self.linkage.sliders:
            raise TaskError("The linkage has a slider, and a flexure can only stand in for a pin. Give one with pins.")
        if len(self.linkage.links[self.linkage.input]) < 2:
            raise TaskError("The linkage's input has only its pivot, and so no length. Give it a second joint.")
        motion = self.motion
        if working is None:
            working = (0, 360) if motion.turns_fully else (motion.lower, motion.upper)
            self._set("rest", self.rest or 0.0)
        first, last = validation.row(working, ("first", "last"), "input_range")
        self._set("input_range", (first, last))
        if abs(last - first) < 0.01:
            raise TaskError("input_range has no length. Give two different angles.")
        if self.rest is not None:
            self._set("rest", validation.number(self.rest, "rest"))
            if not min(first, last) <= self.rest <= max(first, last):
                raise TaskError(f"rest is {self.rest:g}°. Give an angle from {first:g}° to {last:g}°.")
        if not motion.lower <= self.rest_angle <= motion.upper:
            raise TaskError(
                f"The input turns only from {motion.lower:.1f}° to {motion.upper:.1f}°. Keep input_range within that."
            )
