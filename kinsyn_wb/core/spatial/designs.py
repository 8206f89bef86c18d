"""The design that a spatial task returns: the mechanism, with the errors and defects that the judge measured."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import validation
from ..design import DEFECTS, BaseDesign
from ..errors import TaskError
from .model import KINDS, Mechanism, Platform

LONGEST_LIST = 100_000  # entries of one list in a design that is read from a file
_LISTS = ("misses", "inputs", "history")


@dataclass(frozen=True, repr=False)
class SpatialDesign(BaseDesign):
    """A spatial mechanism, and how well it does its task.

    `misses` has the error at each target: that of the rod's length in mm for a dyad or a chain, of the output in
    degrees for an RSSR, and of the body's origin in mm for a platform. `error` holds at least their "max" and "rms".

    An RSSR or a platform also has its `inputs` at the targets, and its worst `transmission_angle` in degrees. A fitted
    chain has a `history`: the sum S of `sphere_fit` at the start and after each sweep of the alternation.
    """

    mechanism: Mechanism
    error: Mapping[str, float]
    misses: tuple[float, ...]
    size: float
    defects: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    inputs: tuple[float, ...] = ()
    transmission_angle: float | None = None
    history: tuple[float, ...] = ()
    task: Any = field(default=None, compare=False)

    @property
    def sound(self) -> bool:
        """Whether it keeps the limits and, if it is an RSSR or a platform, moves through its targets in order."""
        return not self.defects

    @property
    def kind(self) -> str:
        """The name of its type of mechanism, such as "RSSR"."""
        return self.mechanism.title

    def to_dict(self) -> dict[str, Any]:
        """Return the design as it is written in the result format."""
        return {
            self.mechanism.key: self.mechanism.to_dict(),
            "error": dict(self.error),
            "defects": list(self.defects),
            "size": self.size,
            "remarks": list(self.remarks),
            **{name: list(getattr(self, name)) for name in _LISTS if getattr(self, name)},
            **({} if self.transmission_angle is None else {"transmission_angle": self.transmission_angle}),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], task: Any = None) -> SpatialDesign:
        """Read what `to_dict` writes. `task` is a Task."""
        known = (*KINDS, "error", "defects", "size", "remarks", "transmission_angle", *_LISTS)
        data = validation.record(data, "A design", known, ("error", "defects"))
        keys = [key for key in KINDS if key in data]
        if len(keys) != 1 or not isinstance(data["error"], Mapping) or not {"max", "rms"} <= set(data["error"]):
            raise TaskError(f"A spatial design needs one of {', '.join(KINDS)}, and an error with 'max' and 'rms'.")
        names = (*_LISTS, "remarks", "defects")
        lists = {name: validation.items(data.get(name, ()), name, "a list", LONGEST_LIST) for name in names}
        series = {}
        for name in _LISTS:
            series[name] = tuple(validation.figure(item, f"{name}, row {n}") for n, item in enumerate(lists[name], 1))
        angle = data.get("transmission_angle")
        return cls(
            mechanism=KINDS[keys[0]].from_dict(data[keys[0]]),  # type: ignore[arg-type]
            error={str(name): validation.figure(value, f"error.{name}") for name, value in data["error"].items()},
            size=validation.number(data.get("size", 0), "size"),
            defects=tuple(validation.choice(defect, DEFECTS, "A defect") for defect in lists["defects"]),
            remarks=tuple(map(str, lists["remarks"])),
            transmission_angle=None if angle is None else validation.number(angle, "transmission_angle"),
            task=task,
            **series,
        )

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), "", repr(self.mechanism), *self.remarks])

    def _columns(self) -> dict[str, str]:
        """Return the design's row in a table of results, as text by heading."""
        row = {"type": self.kind, **{f"{name} error": f"{self.error[name]:.3g}" for name in ("rms", "max")}}
        if "angle_max" in self.error:
            row["angle error"] = f"{self.error['angle_max']:.3g}"
        if self.transmission_angle is not None:
            row["transmission"] = f"{self.transmission_angle:.1f}"
        elif not isinstance(self.mechanism, Platform):
            row["rod"] = f"{self.mechanism.length:.6g}"
        return {**row, "size": f"{self.size:.4g}", "defects": ", ".join(self.defects) or "none"}

    def _header(self) -> tuple[str, ...]:
        return tuple(self._columns())

    def _cells(self) -> tuple[str, ...]:
        return tuple(self._columns().values())
