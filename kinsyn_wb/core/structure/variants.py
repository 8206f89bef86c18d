"""List the choices that an inversion leaves: which joints are driven, and which slide.

Whether a choice is valid follows from the loop equations at dimensions in general position. Round each loop the joints'
rates, each times its twist, add up to zero. A pin at p has the twist (1, p), and a slider (0, its normal). Joints are
indices of `pins`, and `group` holds the inversion's symmetries, under which two choices count as one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..linkage.mobility import gruebler
from .graphs import Numbering, Pins, neighbours

ZERO = 1e-9  # a singular value or a rate below this is only rounding


def input_choices(pins: Pins, group: Sequence[Numbering]) -> list[tuple[int, ...]]:
    """Return each distinct set of ground joints that, when driven, leaves nothing loose.

    Binary links come first, since they make the plainest cranks.
    """
    grounded, joined = [joint for joint, pin in enumerate(pins) if pin[0] == 0], neighbours(pins)
    sets = combinations(grounded, _mobility(pins)) if _mobility(pins) > 0 else ()
    choices = [driven for driven in _distinct(pins, group, sets) if is_valid_choice(pins, driven, ())]
    return sorted(choices, key=lambda driven: sum(len(joined[pins[joint][1]]) for joint in driven))


def slider_choices(pins: Pins, group: Sequence[Numbering], driven: Sequence[int], count: int) -> list[tuple[int, ...]]:
    """Return each distinct set of `count` joints that can be sliders, while the `driven` ones stay pins."""
    kept = [same for same in group if _image(pins, same, driven) == tuple(driven)]
    sets = combinations([joint for joint in range(len(pins)) if joint not in driven], count)
    return [sliding for sliding in _distinct(pins, kept, sets) if is_valid_choice(pins, driven, sliding)]


def is_valid_choice(pins: Pins, driven: Sequence[int], sliding: Sequence[int]) -> bool:
    """Return whether the chain keeps its mobility, every joint moves, and the driven joints govern the rest."""
    random = np.random.default_rng(0)
    matrix = loop_matrix(pins, sliding, random.normal(size=(len(pins), 2)) @ (1, 1j), random.uniform(0, 3, len(pins)))
    _, values, rows = np.linalg.svd(matrix)
    motions = rows[int((values > ZERO).sum()) :]
    if len(motions) != max(_mobility(pins), 0):
        return False
    if not len(motions):
        return True
    governed = not driven or np.linalg.matrix_rank(motions[:, list(driven)], ZERO) == len(motions)
    return bool(governed and np.abs(motions).max(axis=0).min() > ZERO)


def loop_matrix(pins: Pins, sliding: Sequence[int], places: ComplexArray, directions: RealArray) -> RealArray:
    """Return the matrix of the loop equations in the joints' rates, shaped (..., 3 × loops, joints).

    `places` and the tracks' `directions`, in radians, are shaped (..., joints).
    """
    turns = np.ones(len(pins))
    turns[list(sliding)] = 0
    arms = np.where(turns, places, 1j * np.exp(1j * directions))[..., None, :]
    signs = _loops(pins)
    return np.concatenate([signs * turns + 0 * arms.real, signs * arms.real, signs * arms.imag], axis=-2)


@lru_cache(maxsize=64)
def _loops(pins: Pins) -> RealArray:
    """Return an orthonormal basis of the loops, as weights on the joints, which favours no loop over another."""
    incidence = np.zeros((len(neighbours(pins)), len(pins)))
    for joint, pin in enumerate(pins):
        incidence[list(pin), joint] = 1, -1
    return np.asarray(np.linalg.svd(incidence)[2][len(incidence) - 1 :])


def _mobility(pins: Pins) -> int:
    return gruebler(len(neighbours(pins)), len(pins))


def _distinct(pins: Pins, group: Sequence[Numbering], sets: Iterable[tuple[int, ...]]) -> Iterator[tuple[int, ...]]:
    """Keep those sets of joints that no symmetry maps to a lesser set."""
    return (joints for joints in sets if all(_image(pins, same, joints) >= joints for same in group))


def _image(pins: Pins, numbers: Numbering, joints: Sequence[int]) -> tuple[int, ...]:
    """Return the joints to which a renumbering of the links takes these joints."""
    moved = (sorted(numbers[link] for link in pins[joint]) for joint in joints)
    return tuple(sorted(pins.index((one, other)) for one, other in moved))
