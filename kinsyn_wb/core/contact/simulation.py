"""Kinematic simulation: drive a system through its work cycle, for one set of parameter values.

`motion_step` makes each step. This module chooses their lengths. A step is halved if a part moves suddenly or its play
shrinks fast, so that no step jumps over an obstacle. Where even the shortest step fails, the system jams, and the run
names the features that block it.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import RealArray
from ..errors import TaskError
from .contacts import Contacts, HigherPair
from .motion_step import MotionStepper
from .system import System

# A turning driver's longest step. A sliding driver moves as far as the rim of a wheel that turns by this, if the
# wheel's diameter is the system's size.
STEP = math.radians(2)
HALVINGS = 9  # of a step before a jam is declared, which locates it to 2° / 2⁹ = 0.004°
LEDGE = 2e-3  # in sizes: a part that would have to jump further than this blocks the way
MOST_SEPARATION = 3  # in the driver's longest steps: how far parts that overlap at the start may be moved apart
ROUNDING_OVERLAP = 1e-3  # in sizes: an overlap at the start that is taken for rounding


@dataclass(frozen=True, repr=False)
class Run:
    """The result of a simulation: each part's `positions` at every step, in degrees or mm, with the driver first.

    `jam` is the driver's position at which it could go no further, or None, and `blocked` says what stopped it.
    """

    positions: Mapping[str, RealArray]
    jam: float | None = None
    blocked: str = ""

    @property
    def travelled(self) -> RealArray:
        """How far the driver has moved at each step, whichever way."""
        driver = next(iter(self.positions.values()))
        return np.asarray(np.append(0, np.cumsum(np.abs(np.diff(driver)))))

    @property
    def cause(self) -> str:
        """What blocks the driver, after a colon, to end a sentence on the jam. Empty if that is not known."""
        return f": {self.blocked}" if self.blocked else ""

    def __repr__(self) -> str:
        ranges = ", ".join(f"{name} {path.min():.6g} to {path.max():.6g}" for name, path in self.positions.items())
        return f"<Run: {ranges}{'' if self.jam is None else f'; jams at {self.jam:.6g}'}>"


def step_of(system: System) -> float:
    """Return the driver's longest step, in radians or mm."""
    return STEP if system.bodies[0].turns else STEP * system.size / 2


def simulate(
    system: System, pairs: list[HigherPair], values: RealArray, goals: Sequence[float], strict: bool = False
) -> Run:
    """Take the driver to each of its `goals`, in degrees or mm, for one row of parameter `values`.

    With `strict`, raise TaskError if parts overlap at the start, or if a spring finds nothing to rest on. Otherwise
    overlapping parts are moved apart if they can be, and a part that falls without end stops the run as a jam does.
    """
    shapes, longest = system.shapes(values), step_of(system)
    contacts = [pair.contacts(shapes) for pair in pairs]
    stride = longest * system.levers[0]
    with np.errstate(all="ignore"):
        overlap = ROUNDING_OVERLAP * system.size if strict else MOST_SEPARATION * stride
        stepper = MotionStepper(system, contacts, overlap)
        for of_pair in contacts if strict else ():
            _refuse_overlap(of_pair, system, stepper.reach)
        stepper.begin()
        stepper.reach = 4 * stride
        path = [stepper.positions[:, 0].copy()]
        if np.isnan(path[0]).any():
            return _jammed(system, [system.start], contacts, system.start)
        control = _StepControl(stepper, longest)
        for goal in np.divide(goals, system.units[0]):
            while abs(goal - path[-1][0]) > 1e-12 * longest:
                if np.isinf(path[-1]).any():
                    return _endless_fall(system, path, strict)
                left = goal - path[-1][0]
                length = abs(left) / math.ceil(abs(left) / control.step - 1e-9)
                stepper.drive(goal if length == abs(left) else path[-1][0] + math.copysign(length, left))
                if control.accepts(length):
                    path.append(stepper.positions[:, 0].copy())
                elif length < longest / 2**HALVINGS:
                    beyond = np.append(path[-1][0] + math.copysign(longest / 20, left), path[-1][1:])
                    return _jammed(system, path, contacts, beyond)
                else:
                    stepper.restore(path[-1][:, None])
    return _endless_fall(system, path, strict) if np.isinf(path[-1]).any() else Run(_by_name(system, path))


def eased_starts(system: System, pairs: list[HigherPair]) -> dict[str, float]:
    """Return new start positions, in degrees or mm, for the parts that the nominal values make overlap at the start."""
    contacts = [pair.contacts([body.nominal for body in system.bodies]) for pair in pairs]
    with np.errstate(all="ignore"):
        if not any(_overlaps(of_pair, system, ROUNDING_OVERLAP * system.size) for of_pair in contacts):
            return {}
        stepper = MotionStepper(system, contacts, MOST_SEPARATION * (step_of(system) * system.levers[0]))
        stepper.begin()
    moved = np.flatnonzero(np.abs(stepper.positions[:, 0] - system.start) > 0)
    return {system.bodies[index].name: float(stepper.positions[index, 0] * system.units[index]) for index in moved}


class _StepControl:
    """Chooses the driver's steps, so that none jumps over a ledge or a closed place in a channel of free space."""

    def __init__(self, stepper: MotionStepper, longest: float) -> None:
        self.stepper, self.longest, self.step = stepper, longest, longest / 4
        self.speeds, self.plays = np.zeros(len(stepper.positions)), self._plays()

    def accepts(self, length: float) -> bool:
        """Return whether the step of this `length` that was just taken stands, and set the length of the next.

        It stands if no part jammed or moved much faster than before, and no pair lost most of its play.
        """
        system, short = self.stepper.system, self.longest / 64
        pushes, plays = self.stepper.pushes[:, 0] * system.levers, self._plays()
        # A part may move three times as fast as the driver's rim, plus one and a half times its own last speed.
        smooth = pushes <= np.minimum(length * (3 * system.levers[0] + 1.5 * self.speeds), self.stepper.reach / 2)
        smooth |= (length < self.longest / 2**HALVINGS) & (pushes < LEDGE * system.size)
        jammed = np.isnan(self.stepper.positions).any()
        if jammed or not smooth.all() or (length > short and (plays < 0.3 * self.plays).any()):
            self.step = length / 2
            return False
        # The next step may use up 60% of the play that is left, at the rate at which that is closing.
        closing = (self.plays - plays) / length
        ahead = (0.6 * plays / closing)[closing > 0].min(initial=self.longest)
        self.step = min(2 * self.step, max(ahead, short))
        self.speeds, self.plays = pushes / length, plays
        return True

    def _plays(self) -> RealArray:
        """Return the play of each pair's second part, in mm."""
        stepper, system = self.stepper, self.stepper.system
        intervals = [stepper.free_interval(number, body) for number, (_, body) in enumerate(system.pairs)]
        rooms = [np.ptp(ends) * system.levers[body] for ends, (_, body) in zip(intervals, system.pairs)]
        return np.asarray(np.clip(rooms, 1e-6 * system.size, stepper.reach))


def _by_name(system: System, path: list[RealArray]) -> dict[str, RealArray]:
    return {body.name: column for body, column in zip(system.bodies, (np.array(path) * system.units).T)}


def _jammed(system: System, path: list[RealArray], contacts: list[Contacts], beyond: RealArray) -> Run:
    """Return a run that jams, and name the features that press on each other at the positions just `beyond` its end."""
    found = []
    for of_pair in contacts:
        clearance, outside = of_pair.clearances(*beyond[list(of_pair.pair.members), None])
        misfit = np.nan_to_num(np.abs(clearance) + outside.clip(0), nan=np.inf)[:, 0] + 1e-3 * clearance[:, 0].clip(0)
        misfit = np.nan_to_num(misfit, nan=np.inf)
        if len(misfit) and misfit.min() < 5 * LEDGE * system.size:
            (one, other), names = of_pair.pair.features(int(misfit.argmin())), of_pair.pair.names
            found.append(f"{one} of {names[0]} presses on {other} of {names[1]}")
    return Run(_by_name(system, path), float(path[-1][0] * system.units[0]), ", and ".join(found))


def _overlaps(contacts: Contacts, system: System, reach: float) -> bool:
    """Return whether a pair overlaps at the start, and cannot be freed by a move of `reach` mm."""
    first, second = system.start[list(contacts.pair.members), None]
    near = reach / contacts.pair.bodies[1].lever
    return contacts.overlap(first, second)[0] and not len(contacts.intervals(first, second, 1, [-1e30, 1e30], near).low)


def _refuse_overlap(contacts: Contacts, system: System, reach: float) -> None:
    """Raise TaskError, naming the edges that cross, if a pair overlaps at the start by more than `reach` mm."""
    if _overlaps(contacts, system, reach):
        start = system.start[list(contacts.pair.members)]
        edges, (one, other) = contacts.crossing_edges(*start), contacts.pair.names
        where = f"{edges[0]} of {one} crosses {edges[1]} of {other}" if edges else "one lies inside the other"
        raise TaskError(f"Parts {one} and {other} overlap at the start: {where}. Move one, or change its start.")


def _endless_fall(system: System, path: list[RealArray], strict: bool) -> Run:
    """Return a run that ends because a spring finds nothing to rest on, with that part where it last was."""
    driver, fallen = system.bodies[0], np.isinf(path[-1])
    cause = f"spring of {system.bodies[int(fallen.argmax())].name} finds nothing to rest on"
    place = float(path[-1][0] * system.units[0])
    if strict:
        raise TaskError(
            f"The {cause} with {driver.name} at {place:.4g}{driver.part.unit}. Give it stops, or reverse the spring."
        )
    last = np.where(fallen, [system.start, *path][-2], path[-1])
    return Run(_by_name(system, [*path[:-1], last]), place, f"the {cause}")
