"""The data of a planar linkage: its joints, links and sliders, as they stand in one position.

That position is called the first position. It fixes the dimensions and the assembly modes, and input angles count from
it. A Linkage checks its own fields, but not its mobility; it is moved by Motion, in motion.py.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from .. import validation
from ..errors import TaskError

GROUND = "ground"
MOST_LINKS = 40  # this and the next bound the work that a file or a sketch can ask for
MOST_JOINTS = 200


@dataclass(frozen=True)
class Slider:
    """`link` slides on `guide` without turning, along a track through its `joint` at `direction` degrees."""

    link: str
    guide: str
    joint: str
    direction: float


@dataclass(frozen=True)
class Linkage:
    """Rigid links joined by pins and sliders, with one degree of freedom.

    `joints` are points in mm, and `links` lists the joints of each link. Links that list the same joint are pinned
    there. The link named "ground" is fixed, and `input` turns about a pin on it. `output` names the link whose
    motion is used, and `tracer` the joint whose path is.
    """

    joints: Mapping[str, tuple[float, float]]
    links: Mapping[str, tuple[str, ...]]
    sliders: tuple[Slider, ...] = ()
    input: str = "crank"
    output: str | None = None
    tracer: str | None = None

    def __post_init__(self) -> None:
        places = _named(self.joints, "joints", MOST_JOINTS)
        joints = {name: validation.row(place, ("x", "y"), f"Joint {name}") for name, place in places.items()}
        links = {
            name: tuple(validation.items(held, f"Link {name}", "a list of joint names", MOST_JOINTS))
            for name, held in _named(self.links, "links", MOST_LINKS).items()
        }
        object.__setattr__(self, "joints", joints)
        object.__setattr__(self, "links", links)
        sliders = validation.items(self.sliders, "sliders", "a list of sliders", MOST_LINKS)
        object.__setattr__(self, "sliders", tuple(self._slider(slider) for slider in sliders))
        self._check_links()
        self._check_roles()

    def __hash__(self) -> int:
        return hash((frozenset(self.joints.items()), frozenset(self.links.items()), self.sliders, self.input))

    def point(self, joint: str) -> complex:
        """Return where a joint stands, as x + iy."""
        return complex(*self.joints[joint])

    def holders(self, joint: str) -> list[str]:
        """Return the links that list a joint."""
        return [link for link, held in self.links.items() if joint in held]

    @property
    def pins(self) -> tuple[str, ...]:
        """The joints that join two links or more."""
        return tuple(joint for joint in self.joints if len(self.holders(joint)) > 1)

    @property
    def input_pivot(self) -> str:
        """The ground pin about which the input turns."""
        return next(joint for joint in self.links[self.input] if joint in self.links[GROUND])

    def to_dict(self) -> dict[str, Any]:
        """Return the linkage as it is written in the result format."""
        return {
            "joints": {name: list(place) for name, place in self.joints.items()},
            "links": {name: list(held) for name, held in self.links.items()},
            "sliders": [asdict(slider) for slider in self.sliders],
            "input": self.input,
            "output": self.output,
            "tracer": self.tracer,
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Linkage:
        """Read what `to_dict` writes."""
        known = ("joints", "links", "sliders", "input", "output", "tracer")
        return cls(**validation.record(data, "The linkage", known, required=("joints", "links")))

    def _slider(self, given: Any) -> Slider:
        """Check a slider, given as a Slider or as a dictionary."""
        names = ("link", "guide", "joint", "direction")
        data = asdict(given) if isinstance(given, Slider) else validation.record(given, "A slider", names, names)
        link = validation.choice(data["link"], self.links, "A slider's link")
        return Slider(
            link,
            validation.choice(data["guide"], (name for name in self.links if name != link), f"The guide of {link}"),
            validation.choice(data["joint"], map(str, self.links[link]), f"The sliding joint of {link}"),
            validation.number(data["direction"], f"The direction of {link}"),
        )

    def _check_links(self) -> None:
        """Raise TaskError unless there is a ground, each link has joints and a length, and each joint has a link."""
        if GROUND not in self.links:
            raise TaskError("The linkage has no link named 'ground'. Give the fixed link that name.")
        for link, held in self.links.items():
            for joint in held:
                validation.choice(joint, self.joints, f"A joint of {link}")
            if not held or len(set(held)) < len(held):
                raise TaskError(f"Link {link} must list at least one joint, and none twice.")
            if len(held) > 1 and link != GROUND and self.joints[held[0]] == self.joints[held[1]]:
                raise TaskError(f"Link {link} has no length: joints {held[0]} and {held[1]} coincide. Move one.")
        loose = set(self.joints).difference(*self.links.values())
        if loose:
            raise TaskError(f"No link holds joint {validation.listed(sorted(loose))}. Add it to a link, or remove it.")

    def _check_roles(self) -> None:
        """Raise TaskError unless the input, output and tracer exist, and the input turns on one fixed pivot."""
        moving = [link for link in self.links if link != GROUND]
        validation.choice(self.input, moving, "input")
        if self.output is not None:
            validation.choice(self.output, moving, "output")
        if self.tracer is not None:
            validation.choice(self.tracer, self.joints, "tracer")
        pivots = set(self.links[self.input]) & set(self.links[GROUND])
        if len(pivots) != 1 or any({slider.link, slider.guide} == {self.input, GROUND} for slider in self.sliders):
            raise TaskError(f"The input, {self.input}, must be joined to the ground by one pin and nothing else.")


def _named(value: Any, where: str, most: int) -> Mapping[str, Any]:
    """Check that the field `where` is a dictionary of at most `most` entries, whose keys are names."""
    if not isinstance(value, Mapping) or not all(isinstance(name, str) and name for name in value):
        raise TaskError(f"{where} is {validation.show(value)}. Give a dictionary whose keys are names.")
    if len(value) > most:
        raise TaskError(f"The linkage has {len(value)} {where}, and {most} is the most that KinSyn takes.")
    return value
