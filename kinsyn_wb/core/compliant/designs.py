"""The design that a compliant task returns: a sized shape, with the forces and stresses that the judge measured."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from .. import validation
from ..design import BaseDesign, text_table
from ..errors import TaskError
from ..numerics.edges import Edge
from .deflection import Deflection
from .outline import outline
from .pseudo_rigid_body import KINDS
from .shape import CompliantShape

CURVES = ("input", "force", "energy", "stress")
STEPS = 32  # of the beam model over the travel: more give smoother curves and a truer peak, and take longer
_SHOWN = ("thickness", "size", "force", "stress", "safety_factor")


@dataclass(frozen=True, repr=False)
class CompliantDesign(BaseDesign):
    """A compliant mechanism with one kind of `flexure`. All but its `shape` is measured on the beam model.

    `error` is how far it strays from its ideal path, in mm. `curves` has the force, strain energy and peak stress at
    each input, and `stable_positions` the inputs at which it stays when let go.
    """

    flexure: str
    shape: CompliantShape = field(hash=False)
    figures: Mapping[str, float]
    error: Mapping[str, float]
    curves: Mapping[str, tuple[float, ...]]
    stable_positions: tuple[float, ...]
    task: Any = field(compare=False)

    # One that misses its task is never offered.
    defects = remarks = ()

    @property
    def kind(self) -> str:
        return self.flexure

    @cached_property
    def outline(self) -> list[list[Edge]]:
        """The loops of lines and arcs to cut, the outer one first."""
        return outline(self.shape)

    @cached_property
    def bending(self) -> Deflection:
        """The beam model's deflection over the travel, which also gives the bent shape at any input."""
        return Deflection(self.shape, self.task.material_properties, self.task.depth, STEPS)

    def to_dict(self) -> dict[str, Any]:
        """Return the design as it is written in the result format."""
        return {
            "flexure": self.flexure,
            "shape": self.shape.to_dict(),
            "figures": dict(self.figures),
            "error": dict(self.error),
            "curves": {name: list(values) for name, values in self.curves.items()},
            "stable_positions": list(self.stable_positions),
            "defects": [],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], task: Any = None) -> CompliantDesign:
        """Read what `to_dict` writes. `task` is a CompliantTask."""
        names = ("flexure", "shape", "figures", "error", "curves", "stable_positions")
        data = validation.record(data, "A design", (*names, "defects"), names)
        if task is None or not isinstance(data["figures"], Mapping):
            raise TaskError("A compliant design needs its task, and a dictionary of figures.")
        validation.record(data["figures"], "figures", [*_SHOWN, *map(str, data["figures"])], _SHOWN)
        error = validation.record(data["error"], "error", ("max", "rms"), ("max", "rms"))
        curves = validation.record(data["curves"], "curves", CURVES, CURVES)
        return cls(
            validation.choice(data["flexure"], KINDS, "flexure"),
            CompliantShape.from_dict(data["shape"]),
            {str(name): validation.figure(value, f"figures.{name}") for name, value in data["figures"].items()},
            {name: validation.figure(value, f"error.{name}") for name, value in error.items()},
            {name: _numbers(values, name) for name, values in curves.items()},
            _numbers(data["stable_positions"], "stable_positions"),
            task,
        )

    def __repr__(self) -> str:
        figures = text_table(("figure", "value"), [(name, f"{value:.4g}") for name, value in self.figures.items()])
        return f"{super().__repr__()}\n\n{figures}"

    def _header(self) -> tuple[str, ...]:
        return ("type", "thickness", "size", "force", "stress", "safety", "max error", "stable at")

    def _cells(self) -> tuple[str, ...]:
        shown = [self.figures[name] for name in _SHOWN]
        stable = ", ".join(f"{value:.3g}" for value in self.stable_positions)
        return (self.kind, *(f"{value:.4g}" for value in shown), f"{self.error['max']:.3g}", stable)


def _numbers(values: Any, where: str) -> tuple[float, ...]:
    entries = validation.items(values, where, "a list of numbers", 10_000)
    return tuple(validation.figure(value, where) for value in entries)
