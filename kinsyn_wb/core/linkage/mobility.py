"""Find the true mobility of a chain of links, and which of its links are loose or locked.

Gruebler's count, 3 (links - 1) - 2 pairs, is too low where a pair repeats what others already hold, as in a double
parallelogram. The rank of the constraints is right, except in a singular position: two bars pulled straight between
fixed pins seem to move, and a flat parallelogram seems to move in two ways. So the chain is pushed along the null space
and pulled back onto its constraints by Gauss-Newton. Only what stays moved is motion.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, cast

import numpy as np

from ..arrays import RealArray
from .constraints import Pair, PairEquations
from .dimensions import LinkShapes, Track, unit_vector
from .model import GROUND, Linkage, Slider
from .positions import PlacedLinks

# Lengths here are shares of the chain's size, and angles are radians.
PUSH = 0.05  # long enough for a motion that exists only to first order to open the constraints
SMALL_PUSH = 0.002  # short enough for the moves to be nearly linear, so that their rank is the mobility
SINGULAR = 1e-7  # a smaller singular value of the Jacobian counts as zero
CLOSED = 1e-10  # the largest gap that counts as closed
MOVED = 1e-5  # a link that shifts by less has not moved
ROUNDS = 30  # of Gauss-Newton at most; it converges slowly near a singular position


class PlanarChain(NamedTuple):
    """Links as a Linkage holds them, but with any mobility and no input. A Linkage serves wherever this does."""

    joints: Mapping[str, tuple[float, float]]
    links: Mapping[str, tuple[str, ...]]
    sliders: tuple[Slider, ...] = ()


class Mobility(NamedTuple):
    """`freedom` is the true number of degrees of freedom, and `gruebler` the count that ignores the dimensions.

    `locked` links cannot move at all. `loose` ones still move while the input is held.
    """

    freedom: int
    gruebler: int
    loose: tuple[str, ...]
    locked: tuple[str, ...]


def pairs_of(chain: PlanarChain | Linkage) -> list[Pair]:
    """Return every pin and slider of a chain. A pin on n links is n - 1 pairs."""
    first: dict[str, str] = {}
    pins = [
        Pair(link, first[joint], joint)
        for link, held in chain.links.items()
        for joint in held
        if first.setdefault(joint, link) != link
    ]
    return pins + [Pair(slider.link, slider.guide, None, index) for index, slider in enumerate(chain.sliders)]


def gruebler(links: int, pairs: int) -> int:
    """Return Gruebler's count for so many links, the ground included, and so many pins and sliders."""
    return 3 * (links - 1) - 2 * pairs


def mobility(chain: PlanarChain | Linkage, driver: str | None = None) -> Mobility:
    """Return the mobility of a chain near where it stands. With no input link `driver`, none is called loose."""
    constraints = _Constraints(chain)
    count = gruebler(len(chain.links), len(constraints.pairs))
    start = np.zeros(3 * len(constraints.links))
    reached = constraints.push(start, PUSH)
    if not len(reached):
        return Mobility(0, count, (), tuple(constraints.links))
    moving = constraints.moving(reached)
    # Away from the drawn position, the chain is no longer at a dead point or a fork of its motion.
    state = reached[0]
    moves = constraints.push(state, SMALL_PUSH, spread=False) - state
    freedom = max(1, int(np.linalg.matrix_rank(moves, 0.3 * SMALL_PUSH))) if len(moves) else 1
    loose = constraints.moving(constraints.push(state, PUSH, held=driver) - state) if driver and freedom > 1 else ()
    return Mobility(freedom, count, loose, tuple(link for link in constraints.links if link not in moving))


class _Constraints:
    """A chain's constraints as a function of its state, with the chain scaled to a size of 1.

    The state holds x, y and the angle by which each moving link is displaced from where it is given.
    """

    def __init__(self, chain: PlanarChain | Linkage) -> None:
        self.chain, self.pairs = chain, pairs_of(chain)
        self.links = [link for link in chain.links if link != GROUND]
        places = {joint: complex(*chain.joints[joint]) for held in chain.links.values() for joint in held}
        corner = next(iter(places.values()), 0j)
        size = max((abs(place - corner) for place in places.values()), default=0) or 1.0
        places = {joint: (place - corner) / size for joint, place in places.items()}
        self.origins = {link: places[held[0]] if held else 0j for link, held in chain.links.items()}
        joints = {link: {one: places[one] - self.origins[link] for one in held} for link, held in chain.links.items()}
        tracks = []
        for slider in chain.sliders:
            along = unit_vector(slider.direction)
            tracks.append(Track(places[slider.joint] - self.origins[slider.guide], along, along))
        self.shapes = LinkShapes(joints, tuple(tracks), (self.origins[GROUND], 1 + 0j), 1 + 0j)

    def moving(self, shifts: RealArray) -> tuple[str, ...]:
        """Return the links that move in any of these changes of state, shaped (changes, 3 × links)."""
        most = np.abs(shifts).reshape(len(shifts), len(self.links), 3).max(axis=(0, 2), initial=0)
        return tuple(link for link, shift in zip(self.links, most) if shift > MOVED)

    def push(self, state: RealArray, step: float, held: str | None = None, spread: bool = True) -> RealArray:
        """Push the chain by `step` along each direction of the null space, and return the states that close again.

        The link `held` stays where it is. With `spread` the chain is also pushed in mixed directions, and no correction
        may take back any of a push.
        """
        free = np.repeat(np.array([link != held for link in self.links], bool), 3)
        if not free.any():
            return np.empty((0, len(state)))
        _, values, rows = np.linalg.svd(self._evaluate(state[None])[1][0][:, free])
        directions = rows[int((values > SINGULAR).sum()) :]
        if not len(directions):
            return np.empty((0, len(state)))
        if spread:
            mixed = np.random.default_rng(0).normal(size=(3, len(directions))) @ directions
            mixed /= np.linalg.norm(mixed, axis=1, keepdims=True)
            directions = np.concatenate([mixed, -mixed, directions])
        states = np.tile(state, (len(directions), 1))
        states[:, free] += step * directions
        # At a fork of the motion, corrections that may undo the push slide back into the fork.
        held_along = directions if spread else np.zeros_like(directions)
        for _ in range(ROUNDS):
            gaps, jacobian = self._evaluate(states)
            system = np.concatenate([jacobian[..., free], held_along[:, None]], axis=1)
            correction = (np.linalg.pinv(system, 0.1 * SINGULAR)[..., :-1] @ gaps[..., None])[..., 0]
            states[:, free] -= correction
            if np.abs(correction).max() < CLOSED:
                break
        closed = np.abs(self._evaluate(states)[0]).max(axis=1) < CLOSED
        return states[closed & (np.linalg.norm(states - state, axis=1) > 0.1 * step)]

    def _evaluate(self, states: RealArray) -> tuple[RealArray, RealArray]:
        """Return the gaps and their Jacobian, for each row of `states`."""
        if not self.pairs:
            return np.zeros((len(states), 1)), np.zeros((len(states), 1, states.shape[1]))
        frames = {GROUND: self.shapes.ground}
        for link, (x, y, angle) in zip(self.links, states.T.reshape(len(self.links), 3, -1)):
            frames[link] = (self.origins[link] + x + 1j * y, np.exp(1j * angle))
        # With every frame given, PlacedLinks reads only the sliders of its linkage.
        placed = PlacedLinks(cast(Linkage, self.chain), self.shapes, {}, frames)
        equations = PairEquations(placed, self.links, self.pairs, 1.0)
        return equations.residuals, equations.jacobian()
