"""The solver of a compliant task: size the flexures. The pseudo-rigid-body model proposes, and the beam model judges.

The first model gives the smallest mechanism that has the wanted force, within the stress limit and above the thinnest
wall. Fillets, plane strain and the give of the thick bars make the real one differ. So the model is corrected to agree
with what the judge measured, and proposes again until the two agree.

If no kind of flexure can do the task, the result says why, and finds by bisection the largest motion that is possible.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import RealArray
from ..compliant.deflection import Deflection
from ..compliant.designs import CURVES, STEPS, CompliantDesign
from ..compliant.pseudo_rigid_body import STUBBIEST, WIDEST
from ..compliant.standard_mechanisms import FlexureMechanism, FlexureSizes
from ..errors import TaskError
from ..judge.goals.base import max_and_rms
from ..progress import Progress
from ..results import Result
from ..tasks.compliant import LAYOUTS, CompliantTask

CLOSE = 0.01  # the relative error that is accepted in the force; half of it is accepted in the trim
_MOST_ROUNDS = 8  # of proposing and judging, after which the two models are taken not to agree
_ROUGH_STEPS = 8  # of the beam model while sizing: few will do where force and stress peak at an end of the travel
_FIRST_LEEWAY = 1.3  # the factor by which a first proposal may break a limit, since the model is not yet corrected
_UNREACHABLE = 1e9  # the excess of a mechanism that cannot reach the end of its travel at all


class Estimate(NamedTuple):
    """What the pseudo-rigid-body model predicts at one scale.

    `excess` has each quantity over its limit, so above 1 is broken: the "stress", the thinnest "wall", a flexure too
    "stubby" to bend or thicker than the sheet is "deep", or a "reach" beyond the model's greatest angle.
    """

    sizes: FlexureSizes
    force: float
    stress: float
    excess: dict[str, float]

    @property
    def worst(self) -> float:
        return max(self.excess.values())


class Correction(NamedTuple):
    """The corrections of the model: the judge's force and stress over the model's, and the mechanism's trim.

    The defaults are a first guess, as fillets and plane strain make a real flexure stiffer.
    """

    force: float = 1.15
    stress: float = 1.15
    trim: float = 1.0


class SizingError(Exception):
    """A mechanism cannot do its task, for the reason in the message.

    It is `hopeless` if a smaller motion would not help.
    """

    def __init__(self, reason: str, hopeless: bool = False) -> None:
        super().__init__(reason)
        self.hopeless = hopeless


class InterferenceError(SizingError):
    """Two parts of a mechanism would touch, so another way to lay it out may help."""


def solve_compliant(task: CompliantTask, progress: Progress) -> Result[CompliantDesign]:
    """Return a design for each kind of flexure that works: the smallest first, or for a linkage the most accurate."""
    designs, reasons, mechanisms = [], [], _mechanisms(task)
    for index, mechanism in enumerate(mechanisms):
        if progress.cancelled():
            break
        progress.report(0.6 * index / len(mechanisms), "Sizing the flexures")
        try:
            designs.append(_size_any(mechanism))
        except SizingError as reason:
            reasons.append(reason)
    designs.sort(key=lambda design: design.error["max"] if task.linkage else design.figures["size"])
    if progress.stopped:
        return Result(task, tuple(designs), ("Stopped before every kind of flexure was sized.",))
    if designs:
        return Result(task, tuple(designs))
    if not mechanisms:
        return Result(task, (), ("No bar of this linkage can become a leaf. Choose pivots for flexure.",))
    progress.report(0.6, "Finding the largest motion")
    return _refusal(task, reasons, progress)


def _mechanisms(task: CompliantTask) -> list[FlexureMechanism]:
    """Return the task's mechanism with each kind of flexure that the task allows."""
    kind = LAYOUTS[str(task.mechanism)]
    with np.errstate(invalid="ignore"):
        mechanisms = [kind(task, flexure) for flexure in kind.flexures if task.flexure in ("any", flexure)]
    return [mechanism for mechanism in mechanisms if mechanism.distinct]


def _designs(task: CompliantTask) -> Iterator[CompliantDesign]:
    """Yield the task's designs one by one, and pass over the kinds of flexure that fail."""
    for mechanism in _mechanisms(task):
        with suppress(SizingError):
            yield _size_any(mechanism)


def _wanted_force(task: CompliantTask) -> float | None:
    return task.stiffness * task.stroke if task.stiffness else task.force


def _estimate(mechanism: FlexureMechanism, scale: float, correction: Correction) -> Estimate:
    """Return the model's prediction at one scale, with the thickness that gives the wanted force.

    The force is the slope of the strain energy, and goes with the cube of the thickness.
    """
    task, wanted = mechanism.task, _wanted_force(mechanism.task)
    with np.errstate(invalid="ignore"):
        springs = mechanism.springs(scale, correction.trim)
    turn = float(np.max([np.abs(spring.turn).max() for spring in springs]))
    if not turn <= WIDEST:
        excess = {"reach": _UNREACHABLE if math.isnan(turn) else 1e6 * turn}
        return Estimate(FlexureSizes(task.wall, scale), 0, 0, excess)
    energy, inputs = sum(spring.energy() for spring in springs), mechanism.inputs(correction.trim)
    slope = float(np.abs(np.gradient(energy, inputs[1] - inputs[0], edge_order=2)).max())
    modulus = task.material_properties.modulus
    per_cube = correction.force * modulus * task.depth / 12 * slope
    thickness = (wanted / per_cube) ** (1 / 3) if wanted else task.wall
    stress = correction.stress * modulus * thickness * max(spring.strain() for spring in springs)
    excess = {
        "stress": stress / ((1 - 2 * CLOSE) * task.allowed_stress),
        "wall": task.wall / thickness,
        "stubby": STUBBIEST * thickness * max(spring.thickness / spring.length for spring in springs),
        "deep": thickness / task.depth,
    }
    return Estimate(FlexureSizes(thickness, scale, correction.trim), per_cube * thickness**3, stress, excess)


def _propose(mechanism: FlexureMechanism, correction: Correction) -> Estimate:
    """Return the estimate at the least scale that keeps every limit, or else at the one that comes nearest."""
    tried: list[Estimate] = []
    for scale in np.geomspace(*mechanism.scales(), 16):
        tried.append(_estimate(mechanism, float(scale), correction))
        if tried[-1].worst <= 1:
            break
    index = min(range(len(tried)), key=lambda index: (round(tried[index].worst, 2), -index))
    best, step = tried[index], (mechanism.scales()[1] / mechanism.scales()[0]) ** (1 / 15)
    for _ in range(9):
        step = math.sqrt(step)
        smaller, larger = best.sizes.scale / step, best.sizes.scale * step
        for scale in (smaller, larger) if best.worst > 1 else (smaller,):
            other = _estimate(mechanism, min(max(scale, mechanism.scales()[0]), mechanism.scales()[1]), correction)
            if other.worst <= max(best.worst, 1):
                best = other
    return best


def _size_any(mechanism: FlexureMechanism) -> CompliantDesign:
    """Size a mechanism, and if its parts would touch, try its other layouts. Raise SizingError if all fail."""
    try:
        return _size(mechanism)
    except InterferenceError:
        for other in mechanism.others():
            with suppress(SizingError):
                return _size(other)
        raise


def _size(mechanism: FlexureMechanism) -> CompliantDesign:
    """Propose, judge and correct until the force and the trim are right. Raise SizingError if they cannot be."""
    task, correction, wanted = mechanism.task, Correction(), _wanted_force(mechanism.task)
    for attempt in range(_MOST_ROUNDS):
        estimate = _propose(mechanism, correction)
        leeway = 1 if attempt else _FIRST_LEEWAY
        if estimate.worst > leeway:
            raise _limit_error(task, estimate)
        shape = mechanism.shape(estimate.sizes)
        size = max(shape.size.real, shape.size.imag)
        if not task.linkage and size > leeway * task.max_size:
            raise _limit_error(task, estimate)
        deflection = Deflection(shape, task.material_properties, task.depth, STEPS if task.bistable else _ROUGH_STEPS)
        if not deflection.complete:
            raise SizingError("A flexure would buckle, or the links would snap through, on the way.")
        if task.linkage and not attempt:
            _check_clear(deflection, -task.wall)
        force, stress = float(np.abs(deflection.force).max()), float(deflection.stress.max())
        trim_factor = mechanism.trim_factor(estimate.sizes, deflection)
        settled = max(abs(force / (wanted or force) - 1), 2 * abs(trim_factor - 1)) < CLOSE
        if attempt and settled and stress <= (1 - CLOSE / 2) * task.allowed_stress:
            fine = deflection if task.bistable else Deflection(shape, task.material_properties, task.depth, STEPS)
            return _judged(mechanism, fine)
        factors = correction.force * force / estimate.force, correction.stress * stress / estimate.stress
        correction = Correction(*factors, correction.trim * trim_factor)
    raise SizingError("No flexures were found that have this stiffness within the stress limit.")


def _check_clear(deflection: Deflection, least: float) -> None:
    """Raise InterferenceError if two parts come closer than `least` mm."""
    gap, one, other = deflection.least_gap()
    if gap < least:
        raise InterferenceError(f"In one plane, {one} and {other} would run into each other.")


def _judged(mechanism: FlexureMechanism, deflection: Deflection) -> CompliantDesign:
    """Return the measured design. Raise SizingError if it touches itself, yields or cannot be drawn."""
    task, shape = mechanism.task, deflection.shape
    _check_clear(deflection, 0.2 * task.wall)
    if task.bistable and len(deflection.stable) < 2:
        other_range = "a range in which one joint bends and straightens again"
        remedy = other_range if task.linkage else "a longer displacement, or less force"
        raise SizingError(f"It has no second stable position. Give {remedy}.", True)
    force, stress = float(np.abs(deflection.force).max()), float(deflection.stress.max())
    if not deflection.complete or stress > task.allowed_stress:
        raise SizingError("A flexure would buckle or yield on the way.")
    figures = {
        "thickness": min(flexure.width for flexure in shape.flexures),
        "length": max(flexure.length for flexure in shape.flexures),
        "size": max(shape.size.real, shape.size.imag),
        "force": force,
        "stiffness": force / task.stroke,
        "energy": float(deflection.energy.max()),
        "stress": stress,
        "safety_factor": task.material_properties.strength / stress,
        **({"return_force": float(np.abs(_force_from_rest(deflection).min()))} if task.bistable else {}),
        **mechanism.figures(deflection),
    }
    columns = deflection.inputs, deflection.force, deflection.energy, deflection.stress
    design = CompliantDesign(
        mechanism.flexure,
        shape,
        {name: float(value) for name, value in figures.items()},
        max_and_rms(mechanism.path_errors(deflection)),
        {name: tuple(column.tolist()) for name, column in zip(CURVES, columns)},
        tuple(deflection.stable),
        task,
    )
    vars(design)["bending"] = deflection
    try:
        design.outline  # noqa: B018 - a design that cannot be drawn is not offered
    except TaskError as error:
        raise SizingError(str(error)) from None
    return design


def _force_from_rest(deflection: Deflection) -> RealArray:
    """Return the force at each input, positive away from rest. Its least value is what snaps a bistable design back."""
    return np.asarray(deflection.force * np.sign(deflection.inputs - deflection.shape.rest))


def _limit_error(task: CompliantTask, estimate: Estimate) -> SizingError:
    """Return the error for the limit that is most broken, or else for the one that makes the mechanism too large."""
    excess = {name: use for name, use in estimate.excess.items() if name != "wall" or _wanted_force(task)}
    limit = max(excess, key=lambda name: excess[name])
    # If no limit is within 5% of broken, the mechanism is simply too large for its room.
    limit = limit if excess[limit] > 0.95 else "reach"
    room = "in these links" if task.linkage else f"within a max_size of {task.max_size:g} mm"
    if limit == "reach":
        locks = task.linkage and estimate.worst == _UNREACHABLE
        return SizingError("The linkage locks within this range." if locks else f"No flexure bends so far {room}.")
    if limit == "stress":
        allowed = f"{task.allowed_stress:.4g} MPa"
        return SizingError(f"No flexure {room} survives this motion: its stress would pass {allowed}.")
    if task.mechanism == "switch" and excess["stubby"] > 0.95 and estimate.excess["wall"] > 0.99:
        reason = f"So short a switch cannot snap with flexures of {task.wall:g} mm."
        return SizingError(f"{reason} Give a longer displacement, or a smaller min_wall.", True)
    # With a force to reach, a smaller motion needs thicker flexures.
    if limit == "wall":
        reason = f"So soft a flexure {room} would be thinner than the min_wall of {task.wall:g} mm."
        return SizingError(f"{reason} Ask for a stiffer one, or give less depth.", task.force is None)
    if _wanted_force(task):
        reason = "So stiff a flexure would be too thick to bend."
        return SizingError(f"{reason} Ask for a softer one, or give more depth.", True)
    return SizingError(f"There is no room {room} for flexures of {task.wall:g} mm. Give a smaller min_wall.", True)


def _refusal(task: CompliantTask, reasons: list[SizingError], progress: Progress) -> Result[CompliantDesign]:
    """Return a result with no designs, and notes on why and on what would be possible."""
    reason = next((error for error in reasons if not error.hopeless), reasons[0])
    crank = task.input_range is not None and abs(task.input_range[1] - task.input_range[0]) >= 360
    notes = ["A flexure cannot turn fully, so the input cannot be a crank." if crank else str(reason)]
    largest = None if reason.hopeless else _largest(task, progress)
    summary: dict[str, Any] = {}
    if largest is not None and largest.input_range is not None:
        first, last = summary["largest_range"] = list(largest.input_range)
        notes.append(f"The largest motion that is possible is an input_range of {first:g}° to {last:g}°.")
    elif largest is not None:
        summary["largest_displacement"] = largest.displacement
        notes.append(f"The largest displacement that is possible is {largest.displacement:g} mm.")
    elif not reason.hopeless and not progress.stopped:
        notes.append("The smaller motions that were tried fail too.")
    elif _wanted_force(task) and not progress.stopped:
        forces = [design.figures["force"] for design in _designs(replace(task, stiffness=None, force=None))]
        unit = "N·mm" if task.linkage else "N"
        notes += [f"With the thinnest wall it takes {min(forces):.3g} {unit}."] if forces else []
    return Result(task, (), tuple(notes), summary)


def _largest(task: CompliantTask, progress: Progress) -> CompliantTask | None:
    """Return the task with the largest motion, to about 4%, that has been sized and judged, or None."""

    def hopeful(share: float) -> bool:
        estimates = [_propose(mechanism, Correction()) for mechanism in _mechanisms(_shrunk(task, share))]
        return any(max(guess.excess.get(name, 0) for name in ("stress", "reach")) < 1.15 for guess in estimates)

    def works(share: float) -> bool:
        return any(_designs(_shrunk(task, share)))

    # The model alone is quick, and tells where to begin.
    low, high = min(0.05 / task.stroke, 0.5), 1.0
    least = low
    while high > 1.15 * low:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if hopeful(middle) else (low, middle)
    for fall in (0.8, 0.6, 0.25):
        low = fall * high
        if progress.cancelled() or low < least:
            return None
        if works(low):
            break
        high = low
    else:
        return None
    while high > 1.04 * low and not progress.cancelled():
        middle = math.sqrt(low * high)
        low, high = (middle, high) if works(middle) else (low, middle)
    return _shrunk(task, low)


def _shrunk(task: CompliantTask, share: float) -> CompliantTask:
    """Return the task with a share of its motion, in the round figures that a user would type."""
    if task.input_range is None:
        return replace(task, displacement=float(f"{share * task.stroke:.3g}"))
    rest, (first, last) = task.rest_angle, task.input_range
    if abs(last - first) >= 360 and not task.bistable:
        first, last = rest - 180, rest + 180
    ends = [round(rest + share * (end - rest), 1 if share * task.stroke > 2 else 3) for end in (first, last)]
    return replace(task, input_range=ends, rest=task.rest and min(max(task.rest, min(ends)), max(ends)))
