"""What a solver returns: designs with their measured errors and defects, ranked in a result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from . import validation
from .design import DEFECTS, BaseDesign, text_table
from .errors import TaskError
from .linkage.model import Linkage
from .tasks import LinkageTask, Task, as_task
from .tasks.base import MOST_TARGETS, OBJECTIVES
from .wording import plural

ROWS_PRINTED = 20


@dataclass(frozen=True, repr=False)
class Design(BaseDesign):
    """A planar linkage at its first target, and what simulating it showed.

    `input_angles` is the input's turn to each target, in degrees. `error` holds at least "max" and "rms", as the task's
    goal defines them. `defects` are some of "circuit", "branch", "order" and "limit", and `remarks` put each into a
    sentence. `transmission_angle` is the worst over the working range, `size` the longest bar or tracer arm in mm, and
    `kind` the type in a word, such as "crank-rocker". `scores` has the figure for each of the task's objectives.
    """

    linkage: Linkage
    input_angles: tuple[float, ...]
    error: Mapping[str, float]
    defects: tuple[str, ...]
    transmission_angle: float
    size: float
    kind: str
    remarks: tuple[str, ...] = ()
    task: Task | None = field(default=None, compare=False)
    scores: Mapping[str, float] = field(default_factory=dict)

    @property
    def sound(self) -> bool:
        """Whether driving the input takes it through its targets in order, within the limits."""
        return not self.defects

    @property
    def working_range(self) -> tuple[float, float]:
        """The first and last input angle that the task uses: a whole turn if it asks for a crank."""
        if isinstance(self.task, LinkageTask) and self.task.crank and self.sound:
            return 0.0, 360.0 if self.input_angles[-1] >= 0 else -360.0
        if isinstance(self.task, LinkageTask) and self.task.reach:
            return self.task.reach
        low, high = min(self.input_angles), max(self.input_angles)
        return (low, high) if self.input_angles[-1] >= 0 else (high, low)

    def to_dict(self) -> dict[str, Any]:
        """Return the design as it is written in the result format."""
        return {
            "linkage": self.linkage.to_dict(),
            "input_angles": list(self.input_angles),
            "error": dict(self.error),
            "defects": list(self.defects),
            "transmission_angle": self.transmission_angle,
            "size": self.size,
            "kind": self.kind,
            "remarks": list(self.remarks),
            **({"scores": dict(self.scores)} if self.scores else {}),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], task: Task | Mapping[str, Any] | None = None) -> Design:
        """Read what `to_dict` writes."""
        needed = ("linkage", "input_angles", "error", "defects")
        optional = ("transmission_angle", "size", "kind", "remarks", "scores")
        data = validation.record(data, "A design", (*needed, *optional), needed)
        angles = validation.items(data["input_angles"], "input_angles", "a list of angles", MOST_TARGETS)
        if not angles or not isinstance(data["error"], Mapping) or not {"max", "rms"} <= set(data["error"]):
            raise TaskError("A design needs its input_angles, and an error with 'max' and 'rms'.")
        defects = validation.items(data["defects"], "defects", "a list of defects", len(DEFECTS))
        scores = validation.record(data.get("scores", {}), "scores", OBJECTIVES)
        return cls(
            Linkage.from_dict(data["linkage"]),
            validation.column(angles, "input_angles", len(angles), "target"),
            {str(name): validation.figure(value, f"error.{name}") for name, value in data["error"].items()},
            tuple(validation.choice(defect, DEFECTS, "A defect") for defect in defects),
            validation.number(data.get("transmission_angle", 0), "transmission_angle"),
            validation.number(data.get("size", 0), "size"),
            str(data.get("kind", "linkage")),
            _sentences(data.get("remarks", ()), "remarks"),
            None if task is None else as_task(task),
            {name: validation.figure(value, f"scores.{name}") for name, value in scores.items()},
        )

    def __repr__(self) -> str:
        joints = [(name, f"{x:.6g}", f"{y:.6g}") for name, (x, y) in self.linkage.joints.items()]
        return "\n".join([super().__repr__(), "", text_table(("joint", "x", "y"), joints), *self.remarks])

    def _header(self) -> tuple[str, ...]:
        return tuple(self._columns())

    def _cells(self) -> tuple[str, ...]:
        return tuple(self._columns().values())

    def _columns(self) -> dict[str, str]:
        """Return the design's row in a result's table, by the heading of each column."""
        columns = {"type": self.kind, "rms error": f"{self.error['rms']:.3g}", "max error": f"{self.error['max']:.3g}"}
        if "angle_max" in self.error:
            columns["angle error"] = f"{self.error['angle_max']:.3g}"
        columns.update(transmission=f"{self.transmission_angle:.1f}", size=f"{self.size:.4g}")
        columns.update({name: f"{self.scores[name]:.4g}" for name in ("torque", "sensitivity") if name in self.scores})
        return {**columns, "defects": ", ".join(self.defects) or "none"}


if TYPE_CHECKING:
    import typing_extensions

    # The default makes a plain Result one of linkages.
    SomeDesign = typing_extensions.TypeVar("SomeDesign", bound=BaseDesign, default=Design)
else:
    SomeDesign = TypeVar("SomeDesign")


@dataclass(frozen=True, repr=False)
class Result(Generic[SomeDesign]):
    """A task's designs, the best first, with counts in `summary` and sentences for the user in `notes`."""

    task: Task
    designs: tuple[SomeDesign, ...]
    notes: tuple[str, ...] = ()
    summary: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """Return the result in the result format, ready for JSON."""
        return {
            "format": self.task.lowest_format,
            "task": self.task.to_dict(),
            "summary": dict(self.summary),
            "notes": list(self.notes),
            "designs": [design.to_dict() for design in self.designs],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Result[Any]:
        """Read the result format."""
        if isinstance(data, Mapping):
            validation.check_format(data, "result")
        known = ("format", "task", "summary", "notes", "designs")
        data = validation.record(data, "A result", known, ("task", "designs"))
        task, summary = as_task(data["task"]), data.get("summary", {})
        if not isinstance(summary, Mapping):
            raise TaskError(f"summary is {validation.show(summary)}. Give a dictionary.")
        designs = validation.items(data["designs"], "designs", "a list of designs", 100_000)
        notes = _sentences(data.get("notes", ()), "notes")
        kind = task.design_class or Design
        try:
            _summary_lines(kind, summary)
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            raise TaskError("summary is not as KinSyn writes it. Leave it out, or solve the task again.") from None
        return Result(task, tuple(kind.from_dict(design, task) for design in designs), notes, dict(summary))

    def __repr__(self) -> str:
        count, kind = len(self.designs), self.task.design_class or Design
        lines = [f"{count or 'No'} {plural(kind.noun, count)} for the {self.task.type} task"]
        if count:
            rows = [(str(index), *design._cells()) for index, design in enumerate(self.designs[:ROWS_PRINTED])]
            lines.append(text_table(("#", *self.designs[0]._header()), rows))
        if count > ROWS_PRINTED:
            lines.append(f"... and {count - ROWS_PRINTED} more")
        return "\n".join([*lines, *_summary_lines(kind, self.summary), *self.notes])


def _summary_lines(kind: type[BaseDesign], summary: Mapping[str, Any]) -> list[str]:
    """Return what a result prints of its summary: the comparison of families, and its kind of design's own lines."""
    cam = [summary["cam"]] if "cam" in summary else []
    families = ["", _families_table([*summary["families"], *cam]), ""] if summary.get("families") else []
    return [*families, *kind._overview(summary)]


def _families_table(families: Sequence[Mapping[str, Any]]) -> str:
    """Return the table that compares the best design of each family, for a task whose mechanism is "any"."""
    absent = {"none": "none found", "unsuited": "does not apply", "unneeded": "not needed"}
    rows = []
    for row in families:
        if "error" in row:
            errors = (f"{row['error'][name]:.3g}" for name in ("rms", "max"))
            figures = f"{row['transmission_angle']:.1f}", f"{row['size']:.4g}", str(row["links"]), str(row["joints"])
            rows.append((row["family"], f"#{row['design']}" if "design" in row else "found", *errors, *figures))
        else:
            rows.append((row["family"], absent.get(row["status"], row["status"]), *["-"] * 6))
    return text_table(("family", "best", "rms error", "max error", "transmission", "size", "links", "joints"), rows)


def _sentences(value: Any, where: str) -> tuple[str, ...]:
    return tuple(str(entry) for entry in validation.items(value, where, "a list of sentences", 1000))
