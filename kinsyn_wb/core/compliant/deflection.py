"""The judge of a compliant shape: it drives the beam model over the whole travel, and measures what happens.

The input is moved in steps from rest towards each end of its travel. Each equilibrium starts from an extrapolation of
the last three, and a step that fails is halved.
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import ComplexArray, IntArray, RealArray
from ..numerics.convex import separation
from ..numerics.polylines import segment_distances, segment_shares
from .beams import BeamModel
from .materials import Material
from .shape import CompliantShape

_MOST_HALVINGS = 8  # of failed steps in one direction, after which the mechanism is taken to buckle or snap


class Deflection:
    """The force-deflection behaviour of a shape, in about `steps` steps.

    `force`, `energy` and `stress` are given at each of the rising `inputs`, in N (N·mm for a rotation), mJ and MPa. The
    force is the one that holds the handle there, positive in the sense of the input. If the mechanism buckles or snaps
    through on the way, the result is not `complete`, and the inputs stop short.
    """

    def __init__(self, shape: CompliantShape, material: Material, depth: float, steps: int) -> None:
        self.shape, self.model = shape, BeamModel(shape, material, depth)
        self.complete = True
        low, high = sorted(shape.travel)
        rows = [(shape.rest, np.zeros(3 * len(self.model.nodes)), 0.0, 0.0, 0.0)]
        for end in (low, high):
            count = math.ceil(steps * abs(end - shape.rest) / (high - low))
            if count:
                rows += self._follow(np.linspace(shape.rest, end, count + 1)[1:])
        rows.sort(key=lambda row: row[0])
        self.inputs, states, force, self.energy, self.stress = (np.array(column) for column in zip(*rows))
        self.force, self._states = shape.sense * force + 0.0, states.reshape(len(rows), -1, 3)

    @property
    def stable(self) -> list[float]:
        """The inputs at which it stays when let go: rest, and wherever the force rises through zero."""
        before, after = self.force[:-1], self.force[1:]
        rising = np.flatnonzero((before < 0) & (after > 0))
        found = self.inputs[rising] + np.diff(self.inputs)[rising] * before[rising] / (before - after)[rising]
        return sorted([self.shape.rest, *found.tolist()])

    def path(self, point: complex) -> ComplexArray:
        """Return where a point of the material is at each input."""
        points = np.array([point])
        bound = self.bind(points)
        return np.concatenate([self.carry(points, bound, value) for value in self.inputs])

    def bind(self, points: ComplexArray) -> tuple[IntArray, RealArray]:
        """Attach material points to elements. Return each one's two nodes and their weights, both (points, 2)."""
        starts, ends = self.model.nodes[self.model.ends].T
        widths = np.array([bar.width for bar in self.model.elements])
        shares = segment_shares(points[:, None], starts, ends)
        # A bar's rounded reach would take in the start of a flexure, so what lies beyond an end counts extra.
        beyond = np.abs(((points[:, None] - starts) / (ends - starts)).real - shares) * np.abs(ends - starts)
        nearest = (segment_distances(points[:, None], starts, ends) - widths / 2 + 2 * beyond).argmin(axis=1)
        share = shares[np.arange(len(points)), nearest]
        return self.model.ends[nearest], np.array([1 - share, share]).T

    def carry(self, points: ComplexArray, bound: tuple[IntArray, RealArray], value: float) -> ComplexArray:
        """Return where `points` are at the input `value`. `bound` is what `bind` returned for them."""
        place = float(np.interp(value, self.inputs, np.arange(len(self.inputs))))
        below, above = self._states[math.floor(place)], self._states[math.ceil(place)]
        nodes, weights = bound
        x, y, turn = ((below + place % 1 * (above - below))[nodes] * weights[:, :, None]).sum(axis=1).T
        spine = (self.model.nodes[nodes] * weights).sum(axis=1)
        return np.asarray(spine + x + 1j * y + (points - spine) * np.exp(1j * turn))

    def least_gap(self) -> tuple[float, str, str]:
        """Return the least gap in mm between two links or flexures, at eight sampled inputs, and their names."""
        shape, model = self.shape, self.model
        pieces = [(bar.name, bar.corners(), bar.start, bar.end) for bar in shape.bars]
        pieces += [(bar.name, corners, bar.start, bar.start) for bar, corners in shape.elbows()]
        # The root elements of a flexure touch its own links.
        inner = [bar for bar in model.elements[len(shape.bars) :] if abs(bar.length - bar.width) > 1e-9 * bar.width]
        pieces += [("", bar.corners(), bar.start, bar.end) for bar in inner]
        names, points = np.array([piece[0] for piece in pieces]), np.concatenate([piece[1] for piece in pieces])
        nodes = np.array([[model.node_at(end) for end in piece[2:]] for piece in pieces])[:, [0, 1, 1, 0]]
        bound = nodes.reshape(-1, 1), np.ones((len(points), 1))
        values = np.append(np.linspace(self.inputs[0], self.inputs[-1], 7), shape.rest)
        quads = np.array([self.carry(points, bound, value).reshape(-1, 4) for value in values])
        middles = quads.mean(axis=2)
        radii = np.abs(quads - middles[:, :, None]).max(axis=2) + max(bar.width for bar in shape.flexures)
        near = np.abs(middles[:, :, None] - middles[:, None]) < radii[:, :, None] + radii[:, None]
        step, one, other = np.nonzero(near & (names[:, None] < names))
        gaps = separation(quads[step, one].T, quads[step, other].T)[0]
        worst = gaps.argmin()
        return float(gaps[worst]), str(names[one[worst]]) or "a flexure", str(names[other[worst]])

    def _follow(self, inputs: RealArray) -> list[tuple[float, RealArray, float, float, float]]:
        """Step from rest through `inputs`, and return (input, state, force, energy, stress) for each step made."""
        shape, rows, halvings = self.shape, [], 0
        unit = shape.sense * (math.pi / 180 if shape.drive == "turn" else 1)
        passed = [(shape.rest, np.zeros(3 * len(self.model.nodes)))]
        # The first, tiny step only finds the direction in which all the nodes set out.
        waiting = [*inputs[::-1].tolist(), shape.rest + 1e-3 * (inputs[0] - shape.rest)]
        while waiting:
            guess = _extrapolated(passed[-3:], waiting[-1])
            guess[self.model.driven] = unit * (waiting[-1] - shape.rest)
            found = self.model.balance(guess)
            if found is not None:
                passed.append((waiting.pop(), found[0]))
                rows.append((passed[-1][0], *found))
            elif halvings < _MOST_HALVINGS:
                halvings += 1
                waiting.append((passed[-1][0] + waiting[-1]) / 2)
            else:
                self.complete = False
                break
        return rows[1:]


def _extrapolated(passed: list[tuple[float, RealArray]], value: float) -> RealArray:
    """Return the state at the input `value` on the polynomial through the (input, state) that were `passed`."""
    weights = [math.prod((value - other) / (own - other) for other, _ in passed if other != own) for own, _ in passed]
    return np.asarray(sum(weight * state for weight, (_, state) in zip(weights, passed)))
