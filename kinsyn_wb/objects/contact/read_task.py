"""Reading a robust task from sketches, and writing new nominal values back to them.

Only the Sketcher knows how a coordinate depends on a constraint. So each parameter is changed a little both ways in a
scratch document, and each coordinate is written as a linear formula with the slopes of those central differences. That
is exact to first order, which is what small tolerances need.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from typing import Any, Iterator, Mapping

import FreeCAD
import numpy as np

from ...core import validation
from ...core.arrays import RealArray
from ...core.contact.model import Range
from ...core.errors import TaskError
from ...core.tasks import RobustTask, as_task
from ..common import properties
from ..common.placements import containers, vector
from ..common.scratch_document import scratch_document
from . import build, sketch_outlines
from .sketch_parameters import SketchParameter, parameters_of, placed
from .sketch_parts import TOLERANCE, SketchedSystem, described, recall

Copies = Mapping["FreeCAD.DocumentObject", "FreeCAD.DocumentObject"]  # from an original to its scratch copy

TYPE_NAME = "Contact"
_STEP = 1e-3  # mm or degrees, for the differences: a smaller one shows the Sketcher's rounding, a larger curvature
_FLAT = 2e-6  # a smaller slope is only the rounding of the Sketcher's solver
_CUT = 123.4  # a direction wraps round at minus this many degrees, where no one draws, so that no step crosses it


class CoordinateReader:
    """Reads the coordinates of a system's parts, from its own sketches or from copies with other values."""

    def __init__(self, drawing: SketchedSystem) -> None:
        for source in (obj for sketch in drawing.sketches for obj in (*sketch.OutListRecursive, sketch)):
            if "Invalid" in source.State:
                raise TaskError(f"'{source.Label}' has an error, so the parts cannot be read. Mend that first.")
        self.drawing, self.parameters = drawing, parameters_of(drawing)
        self.nominal = {name: parameter.value for name, parameter in self.parameters.items()}
        self._loops = {sketch: sketch_outlines.loops_of(sketch) for sketch in drawing.sketches}
        self._into_plane = drawing.plane().inverse()

    def parts(self, copies: Copies) -> dict[str, dict[str, Any]]:
        """Return each part's origin, direction and outlines, as numbers in the task format.

        `copies` maps a sketch or a container to the copy that is read in its place.
        """
        found = {}
        for name, part in self.drawing.parts.items():
            first = copies.get(part.sketches[0], part.sketches[0])
            axis, along = part.axis, part.direction
            if isinstance(axis, str):
                axis = sketch_outlines.named_edge(first, "axis", axis).Location
            else:
                axis = vector(complex(*axis))
            if isinstance(along, str):
                line = sketch_outlines.named_edge(first, "direction", along)
                along = line.EndPoint - line.StartPoint
            else:
                along = vector(cmath.rect(1, math.radians(along)))
            frame = self._frame(part.sketches[0], copies)
            origin, along = frame.multVec(axis), frame.Rotation.multVec(along)
            outlines = [
                {**outline, "level": level}
                for sketch, level in zip(part.sketches, part.levels)
                for outline in self._outlines(sketch, copies, origin, len(set(part.sketches)) > 1)
            ]
            direction = (math.degrees(math.atan2(along.y, along.x)) + _CUT) % 360 - _CUT
            found[name] = {"origin": [origin.x, origin.y], "direction": [direction], "outlines": outlines}
        return found

    def slopes(self) -> dict[str, RealArray]:
        """Return by parameter the derivative of every coordinate, in the order of `_rows`."""
        if not self.parameters:
            return {}
        originals = list(dict.fromkeys([*placed(self.drawing), *(one.owner for one in self.parameters.values())]))
        with scratch_document(hidden=True) as document:
            try:
                copies = dict(zip(originals, document.copyObject(originals, True)))
            except (RuntimeError, OSError) as error:
                raise TaskError(f"FreeCAD cannot copy the sketches to try their parameters ({error}).") from error
            return {name: self._slope(parameter, copies) for name, parameter in self.parameters.items()}

    def _slope(self, parameter: SketchParameter, copies: Copies) -> RealArray:
        """Return one parameter's central differences, or one-sided ones if the sketches solve on one side only."""
        owner = copies[parameter.owner]
        found: list[tuple[float, list[float]]] = []
        for change in (_STEP, -_STEP, 0.0):
            try:
                parameter.set(parameter.value + change, owner)
            except ValueError:
                continue
            if change or len(found) < 2:
                owner.Document.recompute()
                if not any("Invalid" in copies[sketch].State for sketch in self._loops):
                    found.append((change, [value for row in _rows(self.parts(copies)) for value in row]))
        if len(found) < 2:
            raise TaskError(
                f"The sketches cannot be solved once {parameter.name} of '{parameter.owner.Label}' changes a little. "
                "Remove the constraints that conflict with it, or take its name away."
            )
        return np.asarray(np.subtract(found[0][1], found[1][1]) / (found[0][0] - found[1][0]))

    def _frame(self, sketch: FreeCAD.DocumentObject, copies: Copies) -> FreeCAD.Placement:
        """Return the placement of a sketch, or of its copy, in the system's plane."""
        frame = self._into_plane
        for obj in (*containers(sketch), sketch):
            frame = frame.multiply(copies.get(obj, obj).Placement)
        return frame

    def _outlines(
        self, sketch: FreeCAD.DocumentObject, copies: Copies, origin: FreeCAD.Vector, several: bool
    ) -> Iterator[dict[str, Any]]:
        """Yield a sketch's outlines, measured from the part's `origin`. With `several`, labels name the sketch."""
        frame, curves = self._frame(sketch, copies), sketch_outlines.edges_of(copies.get(sketch, sketch))

        def row(points: list[Any]) -> list[float]:
            return [value for point in points for value in tuple(frame.multVec(point) - origin)[:2]]

        for loop in self._loops[sketch]:
            labels = [f"{name} in '{sketch.Label}'" if several else name for name, _ in loop]
            if len(loop) == 1:
                yield {"circle": [*row([curves[loop[0][0]].Location]), curves[loop[0][0]].Radius], "labels": labels}
            else:
                corners = [row(sketch_outlines.points_of(curves[name], back)) for name, back in loop]
                yield {"corners": corners, "labels": labels}


def read_parts(
    parts: Any, driver: str | None = None, *, tolerance: Any = TOLERANCE, tolerances: Any = None, **others: Any
) -> RobustTask:
    """Return the robust task of parts that are drawn in sketches. Their named constraints and cells are its parameters.

    `parts` maps each name to a sketch, or to a dictionary of `sketch`, `level`, `motion`, `axis`, `direction`, `start`,
    `stops` and `spring`. The `driver` is by default the first. Every parameter gets `tolerance`, unless `tolerances`
    has a size, [lower, upper], or a dictionary with `locked` for it. `others` are further fields of the task. With a
    system object as `parts`, this is its present task. The document is not changed.
    """
    if properties.has_type(parts, TYPE_NAME):
        task = current_task(parts)
        nominal = {name: parameter.nominal for name, parameter in task.parameters.items()}
        ranges = ranges_for(nominal, None, tolerances, task.parameters)
        return _task({**task.to_dict(), "parameters": ranges, "driver": driver or task.driver, **others})
    drawing, moving = described(parts)
    nominal, drawn = read_drawing(drawing)
    written = {name: {**part, **moving[name]} for name, part in drawn.items()}
    ranges = ranges_for(nominal, tolerance, tolerances, {})
    return _task({**others, "parameters": ranges, "parts": written, "driver": driver or next(iter(written))})


def current_task(obj: FreeCAD.DocumentObject) -> RobustTask:
    """Return the task of a system object as it is now. If it follows sketches, its formulas are read anew."""
    properties.check_format(obj)
    task = obj.Proxy.wanted_task(obj) if hasattr(obj.Proxy, "wanted_task") else build.stored_task(obj)
    return linear(task, recall(obj)) if obj.FollowTarget else task


def read_drawing(drawing: SketchedSystem) -> tuple[dict[str, float], dict[str, dict[str, Any]]]:
    """Return each parameter's value, and each part's origin, direction and outlines as formulas."""
    if any("Touched" in obj.State for sketch in drawing.sketches for obj in (sketch, *sketch.OutListRecursive)):
        drawing.sketches[0].Document.recompute()
    reader = CoordinateReader(drawing)
    return reader.nominal, _written(reader, reader.slopes())


def followed(task: RobustTask, drawing: SketchedSystem) -> RobustTask:
    """Return the task with the sketches' present outlines as plain numbers. This is safe during a recompute."""
    return _redrawn(task, CoordinateReader(drawing), {})


def linear(task: RobustTask, drawing: SketchedSystem) -> RobustTask:
    """Return the task with the sketches' present outlines as linear formulas. This opens a scratch document."""
    reader = CoordinateReader(drawing)
    return _redrawn(task, reader, reader.slopes())


def _written(reader: CoordinateReader, slopes: Mapping[str, RealArray]) -> dict[str, dict[str, Any]]:
    """Return what the sketches say of each part, in the task format. A coordinate that has slopes is a formula."""
    parts, column = reader.parts({}), 0
    for row in _rows(parts):
        for index, value in enumerate(row):
            terms = [
                f"{slope[column]:+.7f} * ({name} {-reader.nominal[name]:+.15g})"
                for name, slope in slopes.items()
                if abs(slope[column]) > _FLAT
            ]
            row[index] = " ".join([repr(round(value, 11) + 0), *terms]) if terms else round(value, 11) + 0
            column += 1
    return {name: {**part, "direction": part["direction"][0]} for name, part in parts.items()}


def check_fit(task: RobustTask, drawing: SketchedSystem) -> None:
    """Raise TaskError unless the drawing has the task's parts and parameters."""
    parameters = CoordinateReader(drawing).parameters
    for what, asked, drawn in (("parts", task.parts, drawing.parts), ("parameters", task.parameters, parameters)):
        if set(asked) != set(drawn):
            odd = validation.listed(sorted(set(asked) ^ set(drawn)))
            raise TaskError(f"The task and the sketches differ in their {what}: {odd}. Read them again.")


def write_back(task: RobustTask, drawing: SketchedSystem) -> None:
    """Give the constraints and cells the task's nominal values: all of them, or none and a TaskError."""
    done: list[SketchParameter] = []
    for name, parameter in parameters_of(drawing).items():
        value = task.parameters[name].nominal
        if properties.differs(value, parameter.value):
            try:
                parameter.set(value)
            except ValueError:
                for earlier in reversed(done):
                    earlier.set(earlier.value)
                raise TaskError(
                    f"'{parameter.owner.Label}' cannot be solved with {parameter.name} at {value:.7g}, so nothing is "
                    f"changed. Lock {name}, and revise again."
                ) from None
            done.append(parameter)


def _redrawn(task: RobustTask, reader: CoordinateReader, slopes: Mapping[str, RealArray]) -> RobustTask:
    """Return the task with the sketches' outlines and nominal values. Its tolerances and motions are kept."""
    ranges = ranges_for(reader.nominal, TOLERANCE, None, task.parameters)
    drawn = _written(reader, slopes)
    parts = {name: {**part.to_dict(), **drawn.get(name, {})} for name, part in task.parts.items()}
    return replace(task, parameters=ranges, parts=parts)


def ranges_for(nominal: Mapping[str, float], usual: Any, given: Any, known: Mapping[str, Range]) -> dict[str, Range]:
    """Return each nominal value with the tolerance that is `given` for it, or else `known`, or else the `usual` one."""
    given, found = validation.record(given or {}, "tolerances", nominal, ()), {}
    for name, value in nominal.items():
        entry = given.get(name, vars(known[name]) if name in known else usual)
        if isinstance(entry, Mapping):
            entry = {**entry, "nominal": value}
        else:
            entry = [value, *(entry if isinstance(entry, (list, tuple)) else [entry])]
        found[name] = Range.of(entry, f"The tolerance of {name}")
    return found


def _rows(parts: Mapping[str, Any]) -> Iterator[list[Any]]:
    """Yield every list of coordinates in the parts, always in the same order. The lists can be changed in place."""
    for part in parts.values():
        yield from (part["origin"], part["direction"])
        for outline in part["outlines"]:
            yield from outline.get("corners") or [outline["circle"]]


def _task(data: Mapping[str, Any]) -> RobustTask:
    task = as_task({**data, "type": "robust"})
    assert isinstance(task, RobustTask)
    return task
