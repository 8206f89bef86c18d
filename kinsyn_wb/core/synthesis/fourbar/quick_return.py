"""Crank-rockers and slider-cranks for a swing or stroke and a time ratio, with the best transmission angle.

At the ends of the stroke the crank a and the coupler b are in line, so the output's pin lies b + a and then b - a from
the input's pivot. The time ratio Q sets the angle between those two lines, 180° (Q - 1) / (Q + 1). That leaves one
free number, b / a, and for a rocker the side of the chord on which its pivot lies. All values of it are tried.
"""

from __future__ import annotations

import cmath
import math

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...judge.planar import Judge
from ...judge.size_limits import MOST_FITTED_RATIO
from ...progress import Progress
from ...results import Design, Result
from ...tasks import QuickReturnTask
from ..blocking_limit import blame, limits_in_force, without
from ..candidates import unit
from .function_fit import scale_onto_pivots, unit_bounds
from .limit_constraints import Bounds
from .loop_equations import ANY_LENGTH, LOOPS, Loops

SAMPLES = 501  # values of b / a in each of four ever narrower scans; fewer could miss a thin range inside the limits
SHORTER = 0.35  # each further design has a b / a that is at least this much less, as a logarithm, so that it differs


def synthesize_quick_return(task: QuickReturnTask, progress: Progress) -> Result:
    """Return the design with the best transmission angle, then more compact ones that give up a little of it."""
    designs = search(task)
    if designs:
        return Result(task, tuple(designs))
    freed = search(without(task, *limits_in_force(task)))
    if not freed:
        return Result(task, (), (f"No {task.mechanism} has this motion and this time ratio. Lower the time ratio.",))
    reason = blame(task, lambda eased: bool(search(eased)))
    best = f"With no limits, the best transmission angle is {freed[0].transmission_angle:.1f}°."
    return Result(task, (), (f"No {task.mechanism} within the limits has this motion. {reason} {best}",))


def search(task: QuickReturnTask) -> list[Design]:
    """Return the sound designs, with the best transmission angle first. Each side of the chord gives up to three."""
    bounds = unit_bounds(task.limits, True, task.stroke)
    judge, model, designs = Judge(task), LOOPS[task.mechanism].model, []
    with np.errstate(all="ignore"):
        for side in (1, -1) if task.swing and task.time_ratio > 1 else (1,):
            longest = math.log(MOST_FITTED_RATIO)
            for _ in range(3):
                best = _best_ratio(task, bounds, side, longest)
                if best is None:
                    break
                joints = [complex(place[0]) for place in _joints(task, np.array([best]), side)]
                linkage = scale_onto_pivots(model(0j, *joints).linkage(), task.limits, task.stroke)
                designs.append(judge(linkage, [0, 180 + math.degrees(_imbalance(task))]))
                longest = best - SHORTER
    designs = [design for design in designs if design.sound and design.error["max"] < 1e-7 * judge.goal.size]
    return sorted(designs, key=lambda design: -design.transmission_angle)


def _best_ratio(task: QuickReturnTask, bounds: Bounds, side: int, longest: float) -> float | None:
    """Return the logarithm of b / a, up to `longest`, that has the best transmission angle inside the limits."""
    loop, low, high = LOOPS[task.mechanism], 0.0, max(longest, 0.0)
    for _ in range(4):
        ratios = np.linspace(low, high, SAMPLES)
        b, c, d = _joints(task, ratios, side)
        x = loop.pack(0 * b, b, c, d, b)
        loops = Loops(x)
        loops.sweep, loops.max_log_length, loops.min_angle = math.pi, ANY_LENGTH, bounds.angle
        usable = bounds.excess(loop, x, tracer=False).max(axis=1) <= 0
        # Both ends have to belong to the same assembly.
        first, last = (loop.coupler(x, unit(loops.start + turn))[:, 0] for turn in (0, math.pi + _imbalance(task)))
        usable &= np.abs(last / first - cmath.rect(1, _imbalance(task))) < 1e-6
        if not usable.any():
            return None
        best = int(np.where(usable, bounds.transmission(loop, x).min(axis=1), -1).argmax())
        low, high = ratios[max(best - 1, 0)], ratios[min(best + 1, SAMPLES - 1)]
    return float(ratios[best])


def _joints(task: QuickReturnTask, ratios: RealArray, side: int) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """Return B, C and D at the start of the slow stroke, for each of the logarithms `ratios` of b / a.

    The ground, or a slider's stroke, has the length 1 and lies along x. For a slider, D is the track's direction.
    """
    coupler = np.exp(ratios)
    stretched, folded = coupler + 1, (coupler - 1) * cmath.rect(1, _imbalance(task))
    axis = stretched - folded
    if task.swing:
        axis = (stretched + folded) / 2 + side * 0.5j * axis / math.tan(math.radians(task.swing) / 2)
    return 1 / axis, stretched / axis, np.ones(len(ratios), complex)


def _imbalance(task: QuickReturnTask) -> float:
    """Return the angle in radians by which the crank's turn in the slow stroke exceeds half a turn."""
    return math.pi * (task.time_ratio - 1) / (task.time_ratio + 1)
