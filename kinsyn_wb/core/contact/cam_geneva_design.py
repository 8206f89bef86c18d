"""The design that a cam task or a Geneva task returns: the figures of the parts that were generated for it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import validation
from ..design import DEFECTS, BaseDesign, text_table
from ..errors import TaskError


@dataclass(frozen=True, repr=False)
class GeneratedDesign(BaseDesign):
    """A generated cam or Geneva drive. Its outlines follow from its task, and are in `robust_task`.

    `figures` has its sizes and checks, by name. `error` is how far the simulated output is from the ideal motion.
    """

    kind: str
    figures: Mapping[str, float]
    error: Mapping[str, float]
    defects: tuple[str, ...]
    remarks: tuple[str, ...]
    task: Any = field(compare=False)

    @property
    def sound(self) -> bool:
        return not self.defects

    @property
    def robust_task(self) -> Any:
        """Its parts with their tolerances, as a RobustTask to simulate or to solve."""
        return self.task.robust_task

    def to_dict(self) -> dict[str, Any]:
        """Return the design as it is written in the result format."""
        lists = {"defects": list(self.defects), "remarks": list(self.remarks)}
        return {"kind": self.kind, "figures": dict(self.figures), "error": dict(self.error), **lists}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], task: Any = None) -> GeneratedDesign:
        """Read what `to_dict` writes. `task` is a GenevaTask or a CamTask."""
        names = ("kind", "figures", "error", "defects", "remarks")
        data = validation.record(data, "A design", names, names)
        if task is None or not isinstance(data["figures"], Mapping) or not isinstance(data["error"], Mapping):
            raise TaskError("A cam or a Geneva drive needs its task, and dictionaries for its figures and its error.")
        figures = {str(name): validation.number(value, f"figures.{name}") for name, value in data["figures"].items()}
        error = {str(name): validation.number(value, f"error.{name}") for name, value in data["error"].items()}
        validation.record(error, "error", {"max", *error}, ["max"])
        defects, remarks = (validation.items(data[name], name, "a list", 100) for name in ("defects", "remarks"))
        checked = tuple(validation.choice(defect, DEFECTS, "A defect") for defect in defects)
        return cls(str(data["kind"]), figures, error, checked, tuple(map(str, remarks)), task)

    def __repr__(self) -> str:
        rows = [(name, f"{value:.6g}") for name, value in self.figures.items()]
        return "\n".join([super().__repr__(), "", text_table(("figure", "value"), rows), *self.remarks])

    def _shown(self) -> list[str]:
        wanted = ("base_radius", "pressure_angle", "curvature_radius", "wheel_radius", "dwell", "play")
        return [name for name in wanted if name in self.figures]

    def _header(self) -> tuple[str, ...]:
        return ("type", *(name.replace("_", " ") for name in self._shown()), "max error", "defects")

    def _cells(self) -> tuple[str, ...]:
        figures = (f"{self.figures[name]:.4g}" for name in self._shown())
        return (self.kind, *figures, f"{self.error['max']:.3g}", ", ".join(self.defects) or "none")
