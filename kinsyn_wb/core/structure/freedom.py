"""The mobility report of `mobility()`: counted from links and joints, or found from a real linkage's constraints.

Kutzbach's count is d (links - 1) - Σ (d - f), for joints that each allow f freedoms, where d is 3 in the plane and 6 in
space. With only full joints in the plane it is Gruebler's. The true mobility of a linkage comes from
linkage/mobility.py; this module adds the sentences that explain it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .. import validation
from ..errors import TaskError
from ..linkage.mobility import PlanarChain, mobility, pairs_of
from ..linkage.model import GROUND, Linkage
from ..wording import plural

# The freedoms that each kind of joint allows, in the plane and then in space. LETTERED ones have a usual letter.
PLANAR = {"revolute": 1, "prismatic": 1, "half": 2}
LETTERED = {"revolute": 1, "prismatic": 1, "helical": 1, "cylindrical": 2, "universal": 2, "spherical": 3, "planar": 3}
SPATIAL = {**LETTERED, "line": 4, "point": 5}
LETTERS = dict(zip("RPHCUSE", LETTERED))
SPINNING = (["spherical", "spherical"], ["planar", "spherical"])  # a link held by just these can spin idly
MOST = 10_000  # links or joints; it only keeps out absurd input


@dataclass(frozen=True, repr=False)
class MobilityReport:
    """A mechanism's mobility, with `notes` that explain it.

    `count` is the formula's value, and `freedom` the number of inputs that the mechanism takes. `idle` spins move
    nothing else, and are no part of `freedom`. `redundant` constraints repeat what others hold.
    """

    count: int
    freedom: int
    idle: int
    redundant: int
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join(self.notes)


def counted(links: Any, joints: Any, spatial: Any = None, idle: Any = None) -> MobilityReport:
    """Apply the formula to a number of `links`, the ground included, and the numbers of `joints` by their kind."""
    links = validation.whole(links, "links", 1, MOST)
    idle = validation.whole(0 if idle is None else idle, "idle", 0, MOST)
    joints = validation.record(joints, "joints", {**PLANAR, **SPATIAL})
    joints = {kind: validation.whole(count, f"joints.{kind}", 0, MOST) for kind, count in joints.items()}
    present = {kind for kind, count in joints.items() if count}
    spatial = not present <= set(PLANAR) if spatial is None else validation.flag(spatial, "spatial")
    space, allowed = (6, SPATIAL) if spatial else (3, PLANAR)
    for kind in sorted(present - set(allowed)):
        where = "in space. Count it as a line or a point contact" if spatial else "in the plane. Count in space"
        raise TaskError(f"There is no {kind} joint {where}.")
    taken: Counter[int] = Counter()  # the number of joints, by the freedoms that each removes
    for kind in present:
        taken[space - allowed[kind]] += joints[kind]
    count = space * (links - 1) - sum(removed * number for removed, number in taken.items())
    terms = "".join(f" − {removed} × {taken[removed]}" for removed in sorted(taken, reverse=True))
    author = "Kutzbach" if spatial or "half" in present else "Grübler"
    notes = [f"{author}'s count: {space} × ({links} − 1){terms} = {count}.".replace("-", "−")]
    if idle:
        notes.append(f"Less {idle} idle {plural('spin', idle)}, that leaves {count - idle}.".replace("-", "−"))
    notes.append(_conclusion(count - idle))
    if sum(joints.values()) < links - 1:
        notes.append("There are too few joints to hold all the links together.")
    if count - idle <= 0:
        notes.append("The count knows no dimensions. Parallel or meeting axes, or equal links, may let it move.")
    return MobilityReport(count, max(count - idle, 0), idle, max(idle - count, 0), tuple(notes))


def of_joints(joints: Any, spatial: Any = None, idle: Any = None) -> MobilityReport:
    """Apply the formula to rows of (link, link, kind), or to one loop in letters from the ground, such as "RSSR".

    Idle spins are found from the joints of each link, unless `idle` gives their number.
    """
    if isinstance(joints, str):
        names = [GROUND, *map(str, range(1, len(joints))), GROUND]
        joints = list(zip(names, names[1:], [validation.choice(code, LETTERS, "A joint") for code in joints.upper()]))
    held: dict[str, list[str]] = {}
    kinds: Counter[str] = Counter()
    for number, row in enumerate(validation.items(joints, "The mechanism", "a linkage, or its joints", MOST), 1):
        *ends, kind = validation.items(row, f"Joint {number}", "[link, link, kind]", 3) or [None]
        if len(ends) != 2 or str(ends[0]) == str(ends[1]):
            raise TaskError(f"Joint {number} does not join two links. Give [link, link, kind].")
        kind = validation.choice(LETTERS.get(str(kind), kind), {**PLANAR, **SPATIAL}, f"The kind of joint {number}")
        kinds[kind] += 1
        for link in ends:
            held.setdefault(str(link), []).append(kind)
    if not held:
        raise TaskError("There are no joints. Give at least one.")
    spins = sum(sorted(own) in SPINNING for link, own in held.items() if link != GROUND)
    return counted(len(held), kinds, spatial, spins if idle is None else idle)


def measured(chain: PlanarChain | Linkage) -> MobilityReport:
    """Report the true mobility of links with dimensions, and say why it differs from Gruebler's count if it does."""
    found = mobility(chain)
    redundant = found.freedom - found.gruebler
    notes = [
        counted(len(chain.links), {"revolute": len(pairs_of(chain))}).notes[0],
        f"True mobility, from the rank of the constraints: {found.freedom}.",
        _conclusion(found.freedom or min(found.gruebler, 0)),
    ]
    if found.freedom and redundant > 0:
        repeats = "one constraint repeats" if redundant == 1 else f"{redundant} constraints repeat"
        notes.append(f"The count is too low because {repeats} what the others already hold.")
        spare = [link for link in chain.links if _is_spare(chain, link, found.freedom)]
        if spare:
            notes.append(f"It moves just the same without {'one of ' if spare[1:] else ''}{validation.listed(spare)}.")
        if not found.locked:
            notes.append("As in a double parallelogram, an error in one length can lock it.")
    if redundant < 0:
        notes.append("The count is too high because the links are pulled straight, and have no room to move.")
    if found.freedom and found.locked:
        notes.append(f"Locked to the ground: {validation.listed(found.locked)}.")
    return MobilityReport(found.gruebler, found.freedom, 0, max(redundant, 0), tuple(notes))


def as_linkage(data: Mapping[str, Any]) -> Linkage:
    """Read a linkage's dictionary. If it names no input, the first link that can be one is taken."""
    links = data.get("links")
    if "input" in data or not isinstance(links, Mapping) or "crank" in links:
        return Linkage.from_dict(data)
    faults = []
    for link in (link for link in links if link != GROUND):
        try:
            return Linkage.from_dict({**data, "input": link})
        except TaskError as fault:
            faults.append(fault)
    raise faults[0] if faults else TaskError("The linkage has no moving link. Add one.")


def _is_spare(chain: PlanarChain | Linkage, link: str, freedom: int) -> bool:
    """Return whether a link is redundant: it has two pins, and the chain has the same mobility without it."""
    if link == GROUND or any(link in (slider.link, slider.guide) for slider in chain.sliders):
        return False
    rest = PlanarChain(chain.joints, {name: held for name, held in chain.links.items() if name != link}, chain.sliders)
    return len(pairs_of(chain)) - len(pairs_of(rest)) == 2 and mobility(rest).freedom == freedom


def _conclusion(freedom: int) -> str:
    if freedom > 0:
        return "A mechanism that " + ("one input drives." if freedom == 1 else f"needs {freedom} inputs.")
    if freedom == 0:
        return "A structure, exactly constrained."
    return f"A structure with {-freedom} redundant {plural('constraint', -freedom)}, which can be preloaded."
