"""The solvers of the cam and Geneva tasks, and the cam's entry in a comparison of families.

Neither needs a search: the task generates its outlines (see `contact.cam_parts` and `contact.geneva`). The solver then
simulates those outlines through their contacts, and measures the output against the ideal motion. So the error that it
reports includes the clearances and the approximation by arcs.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, Callable

import numpy as np

from ..arrays import RealArray
from ..contact.cam_geneva_design import GeneratedDesign
from ..contact.geneva import wheel_motion
from ..contact.simulation import Run
from ..errors import TaskError
from ..judge.goals.base import max_and_rms
from ..numerics.polylines import even_selection
from ..progress import Progress
from ..results import Result
from ..tasks import CamTask, FunctionTask, GenevaTask, Task
from ..tasks.cam_geneva import WIDEST_SWING

KINDS = {"roller": "roller cam", "flat": "flat-face cam", "rocker": "rocker cam"}
UNDER_PIVOT = "The cam passes under the rocker's pivot, so hold that from the arm's side."
OFFSETS = (0, -10, 10, -20, 20, -30, 30)  # mm: the follower's offsets that are tried, to find the smallest cam
RUN_UP = 15.0  # degrees of the cam in which a rocker gets from rest to the speed at which a function begins
MOST_TARGETS = 121  # points of a function that the cam's spline goes through; the simulation stops at each
FINE = 0.002  # mm: the accuracy of a cam that is compared with linkages


def solve_geneva(task: GenevaTask, progress: Progress) -> Result[GeneratedDesign]:
    """Return the one Geneva drive, or no design and a note with the reason."""
    try:
        run = _whole_run(task, progress)
    except TaskError as refusal:
        return Result(task, (), (str(refusal),))
    sizes = {name: parameter.nominal for name, parameter in task.robust_task.parameters.items()}
    clearance = sizes["hollow1_radius"] - sizes["lock_radius"]
    rates = np.abs(wheel_motion(task.slots, np.linspace(0, 360, 36001))[1:]).max(axis=1)
    figures = {name: sizes[name] for name in ("wheel_radius", "crank", "lock_radius")}
    figures.update(pin=2 * sizes["pin_radius"], bore=sizes.get("wheel_bore", 0.0), clearance=round(clearance, 8))
    figures.update(index=360 / task.slots, dwell=180 + math.degrees(math.tau / task.slots))
    figures.update(speed_ratio=float(rates[0]), acceleration_ratio=float(rates[1]), play=_play(sizes))
    error = max_and_rms(np.abs(run.positions["wheel"] - wheel_motion(task.slots, run.positions["driver"])[0]))
    return Result(task, (GeneratedDesign(f"{task.slots}-slot Geneva", figures, error, (), (), task),))


def solve_cam(task: CamTask, progress: Progress) -> Result[GeneratedDesign]:
    """Return the one cam, with any limit that it breaks as a defect. If it cannot be cut, return only the reason."""
    try:
        run = _whole_run(task, progress)
    except TaskError as refusal:
        return Result(task, (), (str(refusal),))
    figures = {**task.cam.figures, "arcs": float(task.robust_task.parts["cam"].outlines[0].count)}
    figures["bore"] = task.shaft
    optional = {"roller_radius": task.cam.roller, "least_base_radius": task.least_base_radius}
    figures.update({name: value for name, value in optional.items() if value})
    heights = task.cam.programme(np.radians(np.abs(run.positions["cam"])))[0]
    remarks = []
    if figures["pressure_angle"] > task.max_pressure_angle + 1e-9:
        worst = f"{figures['pressure_angle']:.1f}° at {task.place(figures['pressure_angle_at'])}"
        remarks.append(f"The pressure angle is {worst}, above the limit of {task.max_pressure_angle:g}°.")
    if figures["curvature_radius"] < task.least_curvature_radius * (1 - 1e-9):
        worst = f"{figures['curvature_radius']:.3g} mm at {task.place(figures['curvature_radius_at'])}"
        remarks.append(f"The profile's radius is {worst}, below the limit of {task.least_curvature_radius:g} mm.")
    error = max_and_rms(np.abs(run.positions["follower"] - heights + heights[0]))
    defects = ("limit",) if remarks else ()
    remarks += [task.remedy] if defects else []
    remarks += [UNDER_PIVOT] if _sweeps_pivot(task) else []
    return Result(task, (GeneratedDesign(KINDS[task.follower], figures, error, defects, tuple(remarks), task),))


def cam_for(task: Task) -> dict[str, Any]:
    """Return the cam's row in a comparison of families. Only the kinds of task in `_CAM_ROWS` can have a cam."""
    unsuited = {"status": "unsuited", "note": "One cam leads its follower along a line or an arc only."}
    return _CAM_ROWS[task.type](task) if task.type in _CAM_ROWS else unsuited


def _rocker_cam_for(task: FunctionTask) -> dict[str, Any]:
    """Return the row of the smallest rocker cam that follows a function, simulated at its targets."""
    inputs, outputs = task.targets if task.pairs else task.law(np.linspace(0, 1, MOST_TARGETS))
    kept = even_selection(len(inputs), MOST_TARGETS)
    turns, swings = np.abs(inputs - inputs[0])[kept], (outputs - outputs[0])[kept]
    if np.ptp(swings) > 0.8 * WIDEST_SWING:
        return {"status": "unsuited", "note": f"A cam cannot swing a rocker through {np.ptp(swings):.0f}°."}
    if turns[-1] > 355 and (turns[-1] < 360 - 1e-9 or abs(swings[-1]) > 1e-9):
        return {"status": "unsuited", "note": "The law leaves no part of the turn for the follower to return in."}
    try:
        programme, start = _programme(turns, swings)
        steepest = min(90 - (task.limits.min_transmission_angle or 0), 60)
        clockwise = bool(inputs[-1] < inputs[0])
        plain = CamTask(programme, "rocker", clockwise=clockwise, max_pressure_angle=steepest, accuracy=FINE)
        tried = [trial for trial in (replace(plain, offset=offset) for offset in OFFSETS) if trial.least_base_radius]
        own = min(tried, key=lambda trial: (_sweeps_pivot(trial), trial.cam.figures["outer_radius"]), default=plain)
        stops = own.cam.sense * (start + turns)
        run = replace(own.robust_task, drive=[*stops[stops != 0], 360 * own.cam.sense]).simulate()
        _refuse_jam(run)
    except TaskError as refusal:
        return {"status": "none", "note": str(refusal)}
    reached, figures = np.interp(start + turns, run.travelled, run.positions["follower"]), own.cam.figures
    back = f"and returns in the other {360 - turns[-1]:.4g}°" if start else "in each whole turn"
    return {
        "status": "found",
        "note": f"A sprung rocker follows the law, {back}.",
        "task": own.to_dict(),
        "error": max_and_rms(np.abs(reached - reached[0] - swings)),
        "transmission_angle": 90 - figures["pressure_angle"],
        "size": max(2 * figures["outer_radius"], own.arm),
        "links": 3,
        "joints": 3,
    }


_CAM_ROWS: dict[str, Callable[..., dict[str, Any]]] = {"function": _rocker_cam_for}


def _programme(turns: RealArray, swings: RealArray) -> tuple[list[list[Any]], float]:
    """Return a cam programme through the targets, and the cam angle at the first of them.

    One segment passes the targets, with a run-up at each end, and another returns.
    """
    if turns[-1] >= 360 - 1e-9:
        return [["rise", 360, 0, np.column_stack([turns, swings])[1:-1].tolist()]], 0.0
    run_up = min(RUN_UP, (360 - turns[-1]) / 4)
    before, after = (np.diff(swings) / np.diff(turns))[[0, -1]] * run_up / 2
    angle, lift = float(turns[-1] + 2 * run_up), float(before + swings[-1] + after)
    way, there, back = (1, "rise", "return") if lift >= 0 else (-1, "return", "rise")
    points = np.column_stack([turns + run_up, way * (swings + before)]).tolist()
    if abs(lift) < 1e-6:
        return [[there, angle, 0, points], ["dwell", 360 - angle]], float(run_up)
    return [[there, angle, abs(lift), points], [back, 360 - angle, abs(lift), "3-4-5"]], float(run_up)


def _sweeps_pivot(task: CamTask) -> bool:
    """Return whether the cam passes under its rocker's pivot."""
    cam = task.cam
    return cam.follower == "rocker" and cam.figures["outer_radius"] > abs(cam.anchor) - cam.roller / 2


def _whole_run(task: GenevaTask | CamTask, progress: Progress) -> Run:
    """Generate the task's parts and simulate one cycle. Raise TaskError if they cannot be made, or jam."""
    progress.report(0.1, "Drawing the parts")
    parts = task.robust_task
    progress.report(0.4, "Driving them")
    _refuse_jam(parts.simulate())
    return parts.simulate()


def _refuse_jam(run: Run) -> None:
    if run.jam is not None:
        raise TaskError(f"It jams at {run.jam:.1f}°{run.cause}.")


def _play(sizes: dict[str, float]) -> float:
    """Return the wheel's backlash in mid-dwell, in degrees: from one tip of its hollow on the lock to the other."""
    rim, distance = sizes["wheel_radius"], sizes["distance"]
    radii = sizes["hollow1_radius"], sizes["lock_radius"]
    tip, lock = (math.acos((rim**2 + distance**2 - radius**2) / (2 * rim * distance)) for radius in radii)
    return 2 * math.degrees(tip - lock)
