"""Sizing flexures. The pseudo-rigid-body model proposes, and the beam model judges.

The model gives the smallest mechanism that has the wanted force within the stress limit and above the thinnest wall.
Fillets, plane strain and the give of the thick bars make the real one differ, so the model is scaled to agree with
what the judge measured, and proposes again.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..compliant.bending import Bending
from ..compliant.designs import CURVES, STEPS, CompliantDesign
from ..compliant.layouts import Layout, Sizes
from ..compliant.segments import STUBBIEST, WIDEST
from ..errors import TaskError
from ..progress import Watch
from ..results import Result
from ..tasks.compliant import LAYOUTS, CompliantTask

CLOSE = 0.01  # how near the force, and a layout's own aim, have to come
_MOST_ROUNDS = 8
_ROUGH_STEPS = 8


class Estimate(NamedTuple):
    """What the model says at one scale. `excess` has each limit's use: above 1, it is broken."""

    sizes: Sizes
    force: float
    stress: float
    excess: dict[str, float]

    @property
    def worst(self) -> float:
        return max(self.excess.values())


class Scaling(NamedTuple):
    """The judge's force and stress over the model's, and the layout's trim."""

    force: float = 1.15
    stress: float = 1.15
    trim: float = 1.0


class Unfit(Exception):
    """Why a layout cannot do its task, as a sentence. It is `hopeless` if a smaller motion would not help."""

    def __init__(self, reason: str, hopeless: bool = False) -> None:
        super().__init__(reason)
        self.hopeless = hopeless


class Crowded(Unfit):
    """Two of its parts would touch."""


def solve_compliant(task: CompliantTask, watch: Watch) -> Result[CompliantDesign]:
    """One design for each kind of flexure that can do the task: the smallest first, or the truest to a linkage."""
    designs, reasons, layouts = [], [], _layouts(task)
    for index, layout in enumerate(layouts):
        if watch.cancelled():
            break
        watch.report(0.6 * index / len(layouts), "Sizing the flexures")
        try:
            designs.append(_size_any(layout))
        except Unfit as reason:
            reasons.append(reason)
    designs.sort(key=lambda design: design.error["max"] if task.linkage else design.figures["size"])
    if watch.stopped:
        return Result(task, tuple(designs), ("Stopped before every kind of flexure was sized.",))
    if designs:
        return Result(task, tuple(designs))
    if not layouts:
        return Result(task, (), ("No bar of this linkage can become a leaf. Choose pivots for flexure.",))
    watch.report(0.6, "Finding the largest motion")
    return _refusal(task, reasons, watch)


def _layouts(task: CompliantTask) -> list[Layout]:
    kind = LAYOUTS[str(task.mechanism)]
    with np.errstate(invalid="ignore"):
        layouts = [kind(task, flexure) for flexure in kind.flexures if task.flexure in ("any", flexure)]
    return [layout for layout in layouts if getattr(layout, "distinct", True)]


def _designs(task: CompliantTask) -> Iterator[CompliantDesign]:
    for layout in _layouts(task):
        with suppress(Unfit):
            yield _size_any(layout)


def _wanted_force(task: CompliantTask) -> float | None:
    return task.stiffness * task.stroke if task.stiffness else task.force


def _estimate(layout: Layout, scale: float, scaling: Scaling) -> Estimate:
    task, wanted = layout.task, _wanted_force(layout.task)
    with np.errstate(invalid="ignore"):
        springs = layout.springs(scale, scaling.trim)
    turn = float(np.max([np.abs(spring.turn).max() for spring in springs]))
    if not turn <= WIDEST:
        return Estimate(Sizes(task.wall, scale), 0, 0, {"reach": 1e9 if math.isnan(turn) else 1e6 * turn})
    energy, inputs = sum(spring.energy() for spring in springs), layout.inputs(scaling.trim)
    slope = float(np.abs(np.gradient(energy, inputs[1] - inputs[0], edge_order=2)).max())
    per_cube = scaling.force * task.stuff.modulus * task.depth / 12 * slope
    thickness = (wanted / per_cube) ** (1 / 3) if wanted else task.wall
    stress = scaling.stress * task.stuff.modulus * thickness * max(spring.strain() for spring in springs)
    excess = {
        "stress": stress / ((1 - 2 * CLOSE) * task.allowed_stress),
        "wall": task.wall / thickness,
        "stubby": STUBBIEST * thickness * max(spring.thickness / spring.length for spring in springs),
        "deep": thickness / task.depth,
    }
    return Estimate(Sizes(thickness, scale, scaling.trim), per_cube * thickness**3, stress, excess)


def _propose(layout: Layout, scaling: Scaling) -> Estimate:
    """At the least scale that keeps every limit, or else at the one that comes nearest."""
    tried: list[Estimate] = []
    for scale in np.geomspace(*layout.scales(), 16):
        tried.append(_estimate(layout, float(scale), scaling))
        if tried[-1].worst <= 1:
            break
    index = min(range(len(tried)), key=lambda index: (round(tried[index].worst, 2), -index))
    best, step = tried[index], (layout.scales()[1] / layout.scales()[0]) ** (1 / 15)
    for _ in range(9):
        step = math.sqrt(step)
        for scale in [best.sizes.scale / step] + [best.sizes.scale * step] * (best.worst > 1):
            other = _estimate(layout, min(max(scale, layout.scales()[0]), layout.scales()[1]), scaling)
            if other.worst <= max(best.worst, 1):
                best = other
    return best


def _size_any(layout: Layout) -> CompliantDesign:
    try:
        return _size(layout)
    except Crowded:
        for other in layout.others():
            with suppress(Unfit):
                return _size(other)
        raise


def _size(layout: Layout) -> CompliantDesign:
    task, scaling, wanted = layout.task, Scaling(), _wanted_force(layout.task)
    for attempt in range(_MOST_ROUNDS):
        estimate = _propose(layout, scaling)
        # Until the judge has spoken, the model may be out by a good deal.
        if estimate.worst > (1 if attempt else 1.3):
            raise _broken(task, estimate)
        blank = layout.blank(estimate.sizes)
        size = max(blank.size.real, blank.size.imag)
        if not task.linkage and size > (1 if attempt else 1.3) * task.max_size:
            raise _broken(task, estimate)
        bending = Bending(blank, task.stuff, task.depth, STEPS if task.bistable else _ROUGH_STEPS)
        if not bending.complete:
            raise Unfit("A flexure would buckle, or the links would snap through, on the way.")
        if task.linkage and not attempt:
            _check_clear(bending, -task.wall)
        force, stress = float(np.abs(bending.force).max()), float(bending.stress.max())
        miss = layout.miss(estimate.sizes, bending)
        settled = max(abs(force / (wanted or force) - 1), 2 * abs(miss - 1)) < CLOSE
        if attempt and settled and stress <= (1 - CLOSE / 2) * task.allowed_stress:
            return _judged(layout, bending if task.bistable else Bending(blank, task.stuff, task.depth, STEPS))
        scaling = Scaling(
            scaling.force * force / estimate.force, scaling.stress * stress / estimate.stress, scaling.trim * miss
        )
    raise Unfit("No flexures were found that have this stiffness within the stress limit.")


def _check_clear(bending: Bending, least: float) -> None:
    gap, one, other = bending.closest()
    if gap < least:
        raise Crowded(f"In one plane, {one} and {other} would run into each other.")


def _judged(layout: Layout, bending: Bending) -> CompliantDesign:
    task, blank = layout.task, bending.blank
    _check_clear(bending, 0.2 * task.wall)
    if task.bistable and len(bending.stable) < 2:
        remedy = "Give a range in which one joint bends and straightens again." if task.linkage else ""
        raise Unfit(f"It has no second stable position. {remedy or 'Give a longer displacement, or less force.'}", True)
    force, stress, strays = float(np.abs(bending.force).max()), float(bending.stress.max()), layout.strays(bending)
    if not bending.complete or stress > task.allowed_stress:
        raise Unfit("A flexure would buckle or yield on the way.")
    figures = {
        "thickness": min(flexure.width for flexure in blank.flexures),
        "length": max(flexure.length for flexure in blank.flexures),
        "size": max(blank.size.real, blank.size.imag),
        "force": force,
        "stiffness": force / task.stroke,
        "energy": float(bending.energy.max()),
        "stress": stress,
        "safety_factor": task.stuff.strength / stress,
        **({"return_force": float(np.abs(_between_wells(bending).min()))} if task.bistable else {}),
        **layout.figures(bending),
    }
    columns = bending.inputs, bending.force, bending.energy, bending.stress
    design = CompliantDesign(
        layout.flexure,
        blank,
        {name: float(value) for name, value in figures.items()},
        {"max": float(strays.max()), "rms": float(np.sqrt(np.mean(strays**2)))},
        {name: tuple(column.tolist()) for name, column in zip(CURVES, columns)},
        tuple(bending.stable),
        task,
    )
    vars(design)["bending"] = bending
    try:
        design.outline  # noqa: B018 - a design that cannot be drawn is not offered
    except TaskError as error:
        raise Unfit(str(error)) from None
    return design


def _between_wells(bending: Bending) -> np.ndarray:
    """The force, counted away from rest."""
    return np.asarray(bending.force * np.sign(bending.inputs - bending.blank.rest))


def _broken(task: CompliantTask, estimate: Estimate) -> Unfit:
    """By the limit that is broken the most, or else by the one that makes the mechanism too large."""
    excess = {name: use for name, use in estimate.excess.items() if name != "wall" or _wanted_force(task)}
    limit = max(excess, key=lambda name: excess[name])
    limit = limit if excess[limit] > 0.95 else "reach"
    room = "in these links" if task.linkage else f"within a max_size of {task.max_size:g} mm"
    if limit == "reach":
        locks = task.linkage and estimate.worst == 1e9
        return Unfit("The linkage locks within this range." if locks else f"No flexure bends so far {room}.")
    if limit == "stress":
        return Unfit(f"No flexure {room} survives this motion: its stress would pass {task.allowed_stress:.4g} MPa.")
    if task.mechanism == "switch" and excess["stubby"] > 0.95 and estimate.excess["wall"] > 0.99:
        reason = f"So short a switch cannot snap with flexures of {task.wall:g} mm."
        return Unfit(f"{reason} Give a longer displacement, or a smaller min_wall.", True)
    # With a force to reach, a smaller motion needs thicker flexures.
    if limit == "wall":
        reason = f"So soft a flexure {room} would be thinner than the min_wall of {task.wall:g} mm."
        return Unfit(f"{reason} Ask for a stiffer one, or give less depth.", task.force is None)
    if _wanted_force(task):
        return Unfit("So stiff a flexure would be too thick to bend. Ask for a softer one, or give more depth.", True)
    return Unfit(f"There is no room {room} for flexures of {task.wall:g} mm. Give a smaller min_wall.", True)


def _refusal(task: CompliantTask, reasons: list[Unfit], watch: Watch) -> Result[CompliantDesign]:
    reason = next((each for each in reasons if not each.hopeless), reasons[0])
    crank = task.input_range is not None and abs(task.input_range[1] - task.input_range[0]) >= 360
    notes = ["A flexure cannot turn fully, so the input cannot be a crank." if crank else str(reason)]
    largest = None if reason.hopeless else _largest(task, watch)
    summary: dict[str, Any] = {}
    if largest is not None and largest.input_range is not None:
        first, last = summary["largest_range"] = list(largest.input_range)
        notes.append(f"The largest motion that is possible is an input_range of {first:g}° to {last:g}°.")
    elif largest is not None:
        summary["largest_displacement"] = largest.displacement
        notes.append(f"The largest displacement that is possible is {largest.displacement:g} mm.")
    elif not reason.hopeless and not watch.stopped:
        notes.append("The smaller motions that were tried fail too.")
    elif _wanted_force(task) and not watch.stopped:
        forces = [design.figures["force"] for design in _designs(replace(task, stiffness=None, force=None))]
        unit = "N·mm" if task.linkage else "N"
        notes += [f"With the thinnest wall it takes {min(forces):.3g} {unit}."] if forces else []
    return Result(task, (), tuple(notes), summary)


def _largest(task: CompliantTask, watch: Watch) -> CompliantTask | None:
    """The task with the largest motion, to about 4%, that has been sized and judged."""

    def hopeful(share: float) -> bool:
        estimates = [_propose(layout, Scaling()) for layout in _layouts(_shrunk(task, share))]
        return any(max(each.excess.get(name, 0) for name in ("stress", "reach")) < 1.15 for each in estimates)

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
        if watch.cancelled() or low < least:
            return None
        if works(low):
            break
        high = low
    else:
        return None
    while high > 1.04 * low and not watch.cancelled():
        middle = math.sqrt(low * high)
        low, high = (middle, high) if works(middle) else (low, middle)
    return _shrunk(task, low)


def _shrunk(task: CompliantTask, share: float) -> CompliantTask:
    """With a share of its motion, in the round figures that a user would type."""
    if task.input_range is None:
        return replace(task, displacement=float(f"{share * task.stroke:.3g}"))
    rest, (first, last) = task.rest_angle, task.input_range
    if abs(last - first) >= 360 and not task.bistable:
        first, last = rest - 180, rest + 180
    ends = [round(rest + share * (end - rest), 1 if share * task.stroke > 2 else 3) for end in (first, last)]
    return replace(task, input_range=ends, rest=task.rest and min(max(task.rest, min(ends)), max(ends)))
