"""Driving a system through its work cycle, for one set of parameter values."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import TaskError
from .contacts import Contacts, Pair
from .motion_step import Machine
from .system import System

STEP = math.radians(2)  # of a turning driver; a sliding one moves as far as that would move the rim of its size
HALVINGS = 9
LEDGE = 2e-3  # in sizes: a part that would have to jump further than this blocks the way
PARTED = 3  # in the driver's strides: how far parts that overlap at the start may be moved apart
EASED = 1e-3  # in sizes: an overlap at the start that is taken for rounding


@dataclass(frozen=True, repr=False)
class Run:
    """Each part's `positions` at every step, in degrees or mm; the driver's come first.

    `jam` is the driver's position at which it could go no further, or None, and `blocked` says by what.
    """

    positions: Mapping[str, np.ndarray]
    jam: float | None = None
    blocked: str = ""

    @property
    def travelled(self) -> np.ndarray:
        """How far the driver has moved at each step, whichever way."""
        driver = next(iter(self.positions.values()))
        return np.asarray(np.append(0, np.cumsum(np.abs(np.diff(driver)))))

    def __repr__(self) -> str:
        ranges = ", ".join(f"{name} {each.min():.6g} to {each.max():.6g}" for name, each in self.positions.items())
        return f"<Run: {ranges}{'' if self.jam is None else f'; jams at {self.jam:.6g}'}>"


def step_of(system: System) -> float:
    """The driver's longest step."""
    return STEP if system.bodies[0].turns else STEP * system.size / 2


def simulate(
    system: System, pairs: list[Pair], values: np.ndarray, goals: Sequence[float], strict: bool = False
) -> Run:
    """Take the driver to each of its `goals` in turn, in shorter steps wherever something sets off suddenly.

    With `strict`, parts that overlap at the start or fall for good raise TaskError. Otherwise the first are eased
    apart, if they can be, and the second end the run as a jam does.
    """
    shapes, longest = system.shapes(values), step_of(system)
    contacts = [pair.contacts(shapes) for pair in pairs]
    stride = longest * system.levers[0]
    with np.errstate(all="ignore"):
        machine = Machine(system, contacts, EASED * system.size if strict else PARTED * stride)
        for each in contacts if strict else ():
            _refuse_overlap(each, system, machine.reach)
        machine.begin()
        machine.reach = 4 * stride
        path = [machine.positions[:, 0].copy()]
        if np.isnan(path[0]).any():
            return _ended(system, [system.start], contacts, system.start)
        pace = _Pace(machine, longest)
        for goal in np.divide(goals, system.units[0]):
            while abs(goal - path[-1][0]) > 1e-12 * longest:
                if np.isinf(path[-1]).any():
                    return _run_away(system, path, strict)
                left = goal - path[-1][0]
                length = abs(left) / math.ceil(abs(left) / pace.step - 1e-9)
                machine.drive(goal if length == abs(left) else path[-1][0] + math.copysign(length, left))
                if pace.accepts(length):
                    path.append(machine.positions[:, 0].copy())
                elif length < longest / 2**HALVINGS:
                    beyond = path[-1] + math.copysign(longest / 20, left) * (np.arange(len(path[-1])) == 0)
                    return _ended(system, path, contacts, beyond)
                else:
                    machine.restore(path[-1][:, None])
    return _run_away(system, path, strict) if np.isinf(path[-1]).any() else Run(_by_name(system, path))


def eased_starts(system: System, pairs: list[Pair]) -> dict[str, float]:
    """Where parts have to start instead, if the nominal values make them overlap where they do."""
    contacts = [pair.contacts([body.nominal for body in system.bodies]) for pair in pairs]
    with np.errstate(all="ignore"):
        if not any(_overlaps(each, system, EASED * system.size) for each in contacts):
            return {}
        machine = Machine(system, contacts, PARTED * (step_of(system) * system.levers[0]))
        machine.begin()
    moved = np.flatnonzero(np.abs(machine.positions[:, 0] - system.start) > 0)
    return {system.bodies[index].name: float(machine.positions[index, 0] * system.units[index]) for index in moved}


class _Pace:
    """Chooses the driver's steps, so that none leaps a ledge or a place where a channel is closed."""

    def __init__(self, machine: Machine, longest: float) -> None:
        self.machine, self.longest, self.step = machine, longest, longest / 4
        self.speeds, self.plays = np.zeros(len(machine.positions)), self._plays()

    def accepts(self, length: float) -> bool:
        """Whether the step just taken stands. Sets the next one."""
        system, short = self.machine.system, self.longest / 64
        pushes, plays = self.machine.pushes[:, 0] * system.levers, self._plays()
        smooth = pushes <= np.minimum(length * (3 * system.levers[0] + 1.5 * self.speeds), self.machine.reach / 2)
        smooth |= (length < self.longest / 2**HALVINGS) & (pushes < LEDGE * system.size)
        jammed = np.isnan(self.machine.positions).any()
        if jammed or not smooth.all() or (length > short and (plays < 0.3 * self.plays).any()):
            self.step = length / 2
            return False
        closing = (self.plays - plays) / length
        ahead = (0.6 * plays / closing)[closing > 0].min(initial=self.longest)
        self.step = min(2 * self.step, max(ahead, short))
        self.speeds, self.plays = pushes / length, plays
        return True

    def _plays(self) -> np.ndarray:
        """Each pair's room for its second part, in mm."""
        machine, system = self.machine, self.machine.system
        rooms = [np.ptp(machine.room(n, body)) * system.levers[body] for n, (_, body) in enumerate(system.pairs)]
        return np.asarray(np.clip(rooms, 1e-6 * system.size, machine.reach))


def _by_name(system: System, path: list[np.ndarray]) -> dict[str, np.ndarray]:
    return {body.name: column for body, column in zip(system.bodies, (np.array(path) * system.units).T)}


def _ended(system: System, path: list[np.ndarray], contacts: list[Contacts], beyond: np.ndarray) -> Run:
    """A run that jams, with the features that press on each other there."""
    found = []
    for each in contacts:
        clearance, outside = each.clearances(*beyond[list(each.pair.members), None])
        misfit = np.nan_to_num(np.abs(clearance) + outside.clip(0), nan=np.inf)[:, 0] + 1e-3 * clearance[:, 0].clip(0)
        misfit = np.nan_to_num(misfit, nan=np.inf)
        if len(misfit) and misfit.min() < 5 * LEDGE * system.size:
            (one, other), names = each.pair.features(int(misfit.argmin())), each.pair.names
            found.append(f"{one} of {names[0]} presses on {other} of {names[1]}")
    return Run(_by_name(system, path), float(path[-1][0] * system.units[0]), ", and ".join(found))


def _overlaps(contacts: Contacts, system: System, reach: float) -> bool:
    """Whether a pair starts more than `reach` mm from being clear."""
    first, second = system.start[list(contacts.pair.members), None]
    near = reach / contacts.pair.bodies[1].lever
    return contacts.overlap(first, second)[0] and not len(contacts.gaps(first, second, 1, [-1e30, 1e30], near).low)


def _refuse_overlap(contacts: Contacts, system: System, reach: float) -> None:
    if _overlaps(contacts, system, reach):
        start = system.start[list(contacts.pair.members)]
        edges, (one, other) = contacts.crossing_edges(*start), contacts.pair.names
        where = f"{edges[0]} of {one} crosses {edges[1]} of {other}" if edges else "one lies inside the other"
        raise TaskError(f"Parts {one} and {other} overlap at the start: {where}. Move one, or change its start.")


def _run_away(system: System, path: list[np.ndarray], strict: bool) -> Run:
    """A run that ends because a sprung part has fallen for good. It is shown where it last was."""
    driver, fallen = system.bodies[0], np.isinf(path[-1])
    cause = f"spring of {system.bodies[int(fallen.argmax())].name} finds nothing to rest on"
    place = float(path[-1][0] * system.units[0])
    if strict:
        raise TaskError(
            f"The {cause} with {driver.name} at {place:.4g}{driver.part.unit}. Give it stops, or reverse the spring."
        )
    last = np.where(fallen, [system.start, *path][-2], path[-1])
    return Run(_by_name(system, [*path[:-1], last]), place, f"the {cause}")
