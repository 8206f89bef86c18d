"""The loads on a linkage and the speed at which it runs, as checked, frozen data.

Units are N, mm, kg and seconds, in the axes of the linkage's plane. `forces` works out what the loads cause.
"""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Mapping
from typing import Any, Callable, NamedTuple

from .. import validation
from ..errors import TaskError
from ..linkage.model import MOST_JOINTS, Linkage
from ..validation import show

STANDARD_GRAVITY = 9806.65  # mm/s²
STEEL = 7850.0  # kg/m³


class Spring(NamedTuple):
    """A spring between two joints, of `stiffness` N/mm. It pulls beyond its `free_length`, and pushes short of it."""

    first: str
    second: str
    stiffness: float
    free_length: float


class Mass(NamedTuple):
    """A link's `mass` in kg, its `centre` in the link's own frame, and its `inertia` about that centre in kg·mm²."""

    mass: float
    centre: tuple[float, ...] = (0.0, 0.0)
    inertia: float = 0.0


@dataclasses.dataclass(frozen=True)
class Loads:
    """The loads on a linkage whose input turns steadily at `speed` rpm, counter-clockwise if that is positive.

    `forces` gives [x, y] in N for joints, and `torques` N·mm, counter-clockwise, for links. `springs` lists
    [joint, joint, stiffness, free length]. `gravity` is [x, y] in mm/s², or True for the Earth's along -y. `masses`
    gives [mass, centre, inertia] for links. In a document, each other link weighs what its solid does at `density`
    kg/m³.
    """

    forces: Mapping[str, tuple[float, ...]] = dataclasses.field(default_factory=dict)
    torques: Mapping[str, float] = dataclasses.field(default_factory=dict)
    springs: tuple[Spring, ...] = ()
    gravity: tuple[float, ...] = (0.0, 0.0)
    speed: float = 60.0
    masses: Mapping[str, Mass] = dataclasses.field(default_factory=dict)
    density: float = STEEL

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        validation.record(kwargs, "loads", _CHECKS)
        return super().__new__(cls)

    def __post_init__(self) -> None:
        for name, check in _CHECKS.items():
            object.__setattr__(self, name, check(getattr(self, name), f"loads.{name}"))

    def __hash__(self) -> int:
        return hash((frozenset(self.forces.items()), frozenset(self.torques.items()), self.springs, self.speed))

    @classmethod
    def of(cls, value: Any) -> Loads:
        """Return Loads as they are, or read them from a dictionary. None gives no loads."""
        return value if isinstance(value, cls) else cls.from_dict({} if value is None else value)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Loads:
        """Read what `to_dict` writes."""
        if isinstance(data, Mapping):
            validation.check_format(data, "set of loads")
        given = validation.record(data, "loads", ["format", *_CHECKS])
        given.pop("format", None)
        return cls(**given)

    def to_dict(self) -> dict[str, Any]:
        """Return the loads as plain data for JSON."""
        data = {"format": validation.FIRST_FORMAT, **{name: getattr(self, name) for name in _CHECKS}}
        data["springs"] = [spring._asdict() for spring in self.springs]
        data["masses"] = {link: mass._asdict() for link, mass in self.masses.items()}
        return dict(json.loads(json.dumps(data)))

    def check(self, linkage: Linkage) -> None:
        """Refuse loads on joints or links that the linkage does not have."""
        for joint in self.forces:
            validation.choice(joint, linkage.joints, "The joint of a force")
        for spring in self.springs:
            for joint in spring[:2]:
                validation.choice(joint, linkage.joints, "The end of a spring")
        for what, links in (("torque", self.torques), ("mass", self.masses)):
            for link in links:
                validation.choice(link, linkage.links, f"The link of a {what}")


def _amount(value: Any, where: str) -> float:
    """Return a number of zero or more. It may be huge, since inertia goes with the fifth power of a solid's size."""
    return validation.not_negative(value, where, validation.LARGEST_COMPUTED)


def _vector(value: Any, where: str) -> tuple[float, ...]:
    return validation.row(value, ("x", "y"), where)


def _by_name(check: Callable[[Any, str], Any], kind: str) -> Callable[[Any, str], dict[str, Any]]:
    """Return a check for a dictionary whose keys name joints or links, and whose values pass `check`."""

    def checked(value: Any, where: str) -> dict[str, Any]:
        if not isinstance(value, Mapping) or not all(isinstance(name, str) for name in value):
            raise TaskError(f"{where} is {show(value)}. Give a dictionary whose keys are the names of {kind}.")
        return {name: check(entry, f"{where}, {name}") for name, entry in value.items()}

    return checked


def _entry(kind: Any, value: Any, where: str) -> Any:
    """Return a Spring or a Mass, not yet checked, from a dictionary of its fields or a list of them in order."""
    names = kind._fields
    if not isinstance(value, Mapping):
        value = dict(zip(names, validation.items(value, where, f"[{', '.join(names)}]", len(names))))
    return kind(**validation.record(value, where, names, [name for name in names if name not in kind._field_defaults]))


def _springs(value: Any, where: str) -> tuple[Spring, ...]:
    springs = []
    for index, given in enumerate(validation.items(value, where, "a list of springs", MOST_JOINTS), 1):
        here = f"{where}, row {index}"
        first, second, stiffness, length = _entry(Spring, given, here)
        if not (isinstance(first, str) and isinstance(second, str)) or first == second:
            raise TaskError(f"{here} joins {show(first)} and {show(second)}. Name two different joints.")
        stiffness, length = _amount(stiffness, f"{here}: stiffness"), _amount(length, f"{here}: free_length")
        springs.append(Spring(first, second, stiffness, length))
    return tuple(springs)


def _mass(value: Any, where: str) -> Mass:
    mass, centre, inertia = _entry(Mass, value, where)
    mass, centre = _amount(mass, f"{where}: mass"), _vector(centre, f"{where}: centre")
    return Mass(mass, centre, _amount(inertia, f"{where}: inertia"))


def _gravity(value: Any, where: str) -> tuple[float, ...]:
    if value is None or isinstance(value, bool):
        return (0.0, -STANDARD_GRAVITY if value else 0.0)
    return validation.row(value, ("x", "y"), f"{where}, in mm/s²,")


_CHECKS: dict[str, Callable[[Any, str], Any]] = {
    "forces": _by_name(_vector, "joints"),
    "torques": _by_name(validation.number, "links"),
    "springs": _springs,
    "gravity": _gravity,
    "speed": validation.number,
    "masses": _by_name(_mass, "links"),
    "density": _amount,
}
