"""Inversions, which are chains with one link chosen as the ground: their names, and which one a linkage is.

Chains are numbered in the order of the enumeration, and a chain's inversions are lettered in the order of its links.
Six-bars have their usual names, such as Watt I. Saved tasks hold these names, so neither order may change.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_lowercase
from typing import Any

from .. import validation
from ..errors import TaskError
from ..linkage.fourbar import linkage_kind
from ..linkage.mobility import gruebler
from ..linkage.model import GROUND, Linkage
from ..progress import Progress
from .enumeration import isomers
from .graphs import JOINT_NAMES, Numbering, Pins, canonical, distinct_links, neighbours, symmetries
from .proportions import proportioned
from .variants import input_choices, is_valid_choice, slider_choices

WORDS = dict(enumerate("two three four five six seven eight nine ten eleven twelve thirteen".split(), 2))
NAMED_SIZES = (4, 6, 8, 10)
# The keys are: whether the ternary links are joined, the number of the ground's pins, and that of all its neighbours'.
SIX_BARS = {
    (True, 2, 5): ("watt-1", "Watt I"),
    (True, 3, 7): ("watt-2", "Watt II"),
    (False, 2, 6): ("stephenson-1", "Stephenson I"),
    (False, 2, 5): ("stephenson-2", "Stephenson II"),
    (False, 3, 6): ("stephenson-3", "Stephenson III"),
}


@dataclass(frozen=True, repr=False)
class Inversion:
    """A chain with a ground, which is link 0. Its `pins` are pairs of link numbers.

    `name` is used in tasks, as "watt-1", and `title` is for people, as "Watt I". `symmetries` are the renumberings of
    the links that change nothing.
    """

    name: str
    title: str
    pins: Pins
    symmetries: tuple[Numbering, ...]

    @property
    def joints(self) -> dict[str, tuple[int, int]]:
        """The pins by their letters."""
        return dict(zip(JOINT_NAMES, self.pins))

    @property
    def mobility(self) -> int:
        return gruebler(len(self.symmetries[0]), len(self.pins))

    @property
    def inputs(self) -> tuple[str, ...]:
        """Each distinct choice of the ground pins that are driven, by their letters: one for each degree of freedom."""
        return tuple(map(_letters, input_choices(self.pins, self.symmetries)))

    def variants(self, sliders: int = 1, input: str | None = None) -> tuple[str, ...]:
        """Return each distinct choice of so many joints as sliders, by their letters. The `input`'s stay pins."""
        count = validation.whole(sliders, "sliders", 0, len(self.pins))
        driven = () if input is None else self._driven(input)
        return tuple(map(_letters, slider_choices(self.pins, self.symmetries, driven, count)))

    def linkage(self, input: str | None = None, sliders: str = "") -> Linkage:
        """Return a Linkage of this inversion, with dimensions at which it moves and with these `sliders`.

        It is driven at the ground pin `input`, by a crank that turns fully if one is found.
        """
        return self.sized(input, sliders, Progress())

    def sized(self, input: str | None, sliders: str, progress: Progress) -> Linkage:
        """Do what `linkage` does, for a caller that shows progress and may cancel."""
        if self.mobility != 1:
            raise TaskError(f"{self.title} has a mobility of {self.mobility}. A linkage needs a mobility of 1.")
        (driven,), sliding = self._driven(self.inputs[0] if input is None else input), self._read(sliders, "sliders")
        if driven in sliding:
            raise TaskError(f"The input turns about {JOINT_NAMES[driven]}, so that joint cannot be a slider.")
        if not is_valid_choice(self.pins, (driven,), sliding):
            raise TaskError(f"Sliders at {_letters(sliding)} lock a joint or leave links loose. Keep more pins.")
        return proportioned(self.pins, self.links(self.pins[driven][1]), driven, sliding, progress)

    def links(self, driver: int) -> dict[str, tuple[str, ...]]:
        """Return the `links` field of a Linkage that is driven by link number `driver`, in the order of their numbers.

        The joints are lettered in the order of `pins`. Each link lists its pivot on the ground first, and the ground
        lists the driver's first.
        """
        if (0, driver) not in self.pins:
            raise ValueError(f"Link {driver} of {self.title} is not pinned to the ground.")
        joints = sorted(zip(self.pins, JOINT_NAMES), key=lambda joint: joint[0] != (0, driver))
        names = [GROUND, *(f"link{number}" for number in range(3, len(self.symmetries[0]) + 1))]
        names.insert(driver, "crank")
        return {name: tuple(joint for pin, joint in joints if link in pin) for link, name in enumerate(names)}

    def _read(self, letters: Any, where: str) -> tuple[int, ...]:
        """Check the letters of some joints, and return their indices in `pins`."""
        given = letters if isinstance(letters, str) else validation.items(letters, where, "joints, such as 'CF'", 99)
        chosen = {validation.choice(letter, self.joints, f"A joint of {where}") for letter in given}
        return tuple(sorted(map(JOINT_NAMES.index, chosen)))

    def _driven(self, letters: Any) -> tuple[int, ...]:
        """Return the indices of the input's joints, or raise TaskError if they do not drive the mechanism."""
        driven = self._read(letters, "input")
        on_ground = all(self.pins[joint][0] == 0 for joint in driven)
        if not on_ground or len(driven) != max(self.mobility, 0) or not is_valid_choice(self.pins, driven, ()):
            choices = f"Choose from: {', '.join(self.inputs)}." if self.inputs else "No choice of ground pins does."
            raise TaskError(f"The input {validation.show(letters)} does not drive {self.title}. {choices}")
        return driven

    def __repr__(self) -> str:
        return f"<{self.title}: {self.name!r}>"


def chain_title(pins: Pins, number: int, mobility: int) -> str:
    """Return a chain's familiar name, or else one made of its size, its `number` and any mobility other than 1."""
    links = len(neighbours(pins))
    if (links, mobility) == (6, 1):
        return "Watt" if _ternaries_joined(pins) else "Stephenson"
    size = f"{WORDS[links]}-bar".capitalize() if mobility == 1 else f"M{mobility} {WORDS[links]}-bar"
    return size if len(pins) == links else f"{size} {number or '?'}"


def inversion_names(pins: Pins, title: str, grounds: Sequence[int]) -> list[tuple[str, str, int]]:
    """Return the name, the title and the ground of each inversion of a chain with this title."""
    if title in ("Watt", "Stephenson") and any(pins == isomer.pins for isomer in isomers(6, 1)):
        joined, watt = neighbours(pins), _ternaries_joined(pins)
        around = {link: sum(len(joined[other]) for other in joined[link]) for link in grounds}
        return sorted((*SIX_BARS[watt, len(joined[link]), around[link]], link) for link in grounds)
    titles = [title + letter for letter in ascii_lowercase] if len(grounds) > 1 else [title]
    return [(own.lower().replace(" ", "-"), own, link) for own, link in zip(titles, grounds)]


def inversions_of(pins: Pins, title: str) -> dict[int, Inversion]:
    """Return the distinct inversions of a chain, by the link that is grounded. The pins must be canonical."""
    found = {}
    for name, own, ground in inversion_names(pins, title, distinct_links(symmetries(canonical(pins)[1]))):
        grounded, numberings = canonical(pins, ground)
        found[ground] = Inversion(name, own, grounded, symmetries(numberings))
    return found


@lru_cache(maxsize=None)
def inversions(links: int) -> tuple[Inversion, ...]:
    """Return every inversion of every chain with so many links and one degree of freedom."""
    titles = {pins: chain_title(pins, number, 1) for number, (pins, _) in enumerate(isomers(links, 1), 1)}
    return tuple(inversion for pins, title in titles.items() for inversion in inversions_of(pins, title).values())


def named(name: str) -> Inversion | None:
    """Return the inversion of up to ten links that has this name, or None."""
    size = next((links for links in NAMED_SIZES if re.match(f"{WORDS[links]}-bar", name)), 6)
    return next((inversion for inversion in inversions(size) if inversion.name == name), None)


def identify(linkage: Linkage) -> Inversion | None:
    """Return the inversion that a linkage of up to ten links is.

    Return None if it is not in the atlas, as when it has a slider, or a pin that joins three links.
    """
    numbers = {link: number for number, link in enumerate(linkage.links)}
    holders = [linkage.holders(joint) for joint in linkage.pins]
    if linkage.sliders or len(numbers) not in NAMED_SIZES or any(len(held) > 2 for held in holders):
        return None
    if 2 * len(holders) != 3 * len(numbers) - 4 or len(set().union(*holders)) < len(numbers):
        return None
    return _with_pins(tuple((numbers[one], numbers[other]) for one, other in holders), numbers[GROUND], len(numbers))


def kind_of(linkage: Linkage, turns_fully: bool) -> str:
    """Return a linkage's type in a word. A six-bar or an eight-bar goes by the title of its inversion."""
    inversion = identify(linkage) if len(linkage.links) in (6, 8) else None
    return linkage_kind(linkage, turns_fully) if inversion is None else inversion.title


@lru_cache(maxsize=256)
def _with_pins(pins: Pins, ground: int, links: int) -> Inversion | None:
    grounded = canonical(pins, ground)[0]
    return next((inversion for inversion in inversions(links) if inversion.pins == grounded), None)


def _letters(joints: Iterable[int]) -> str:
    return "".join(JOINT_NAMES[joint] for joint in joints)


def _ternaries_joined(pins: Pins) -> bool:
    joined = neighbours(pins)
    return any(len(joined[one]) == len(joined[other]) == 3 for one, other in pins)
