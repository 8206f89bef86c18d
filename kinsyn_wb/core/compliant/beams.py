"""A finite-element model of a compliant shape, as a frame of corotational beams.

Such beams may turn through any angle while their strains stay small. This is the judge's model, and it knows nothing of
the pseudo-rigid-body one. The thick bars bend, shear and stretch too. The ground is rigid, but for its give at the
roots of flexures. An element of length L has its ends turned by θ₁ and θ₂ against its chord, and the axial strain

    (chord − L) / L + (2θ₁² − θ₁θ₂ + 2θ₂²) / 30.

Units are mm, N and MPa.
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import RealArray
from ..linkage.model import GROUND
from ..optional_scipy import needing_scipy
from .materials import Material
from .pseudo_rigid_body import PIVOT
from .shape import DRIVES, CompliantShape, Strip, point_key

# A fillet and the bar behind it give way as this share of the fillet's length would, were it plain flexure.
ROOT_GIVE = 0.68
NOTCH = 1.2  # the peak von Mises stress at a fillet over the plain bending stress there, set from CalculiX runs
_BOWING = np.array([[4.0, -1], [-1, 4]]) / 30  # the second derivatives of the strain above, by θ₁ and θ₂
_MOST_ROUNDS = 14  # of Newton's method; if they do not converge, a shorter step is quicker than more of them


class BeamModel:
    """The `nodes` and `elements` of a shape that is `depth` mm deep. `ends` has each element's two nodes.

    A state is a flat array with each node's x and y displacement and its rotation in radians. The ground's entries are
    held at zero, and the entry `driven` is prescribed.
    """

    def __init__(self, shape: CompliantShape, material: Material, depth: float) -> None:
        with needing_scipy("A compliant mechanism"):
            from scipy.sparse import coo_matrix
            from scipy.sparse.csgraph import reverse_cuthill_mckee

        rows = [(bar, bar.width, 0.0, 1.0) for bar in shape.bars]
        rows += [row for flexure in shape.flexures for row in _divided(flexure, material.poisson, depth)]
        self.elements: list[Strip] = [row[0] for row in rows]
        thick, plate, self._notch = (np.array([row[column] for row in rows]) for column in (1, 2, 3))
        places = {point_key(point): point for bar in self.elements for point in (bar.start, bar.end)}
        numbers = {place: number for number, place in enumerate(places)}
        ends = np.array([(numbers[point_key(bar.start)], numbers[point_key(bar.end)]) for bar in self.elements])
        # Numbered so that the stiffness matrix is a narrow band.
        order = reverse_cuthill_mckee(coo_matrix((np.ones(len(ends)), ends.T), (len(places),) * 2).tocsr())
        self.nodes, self.ends = np.array(list(places.values()), complex)[order], np.argsort(order)[ends]
        self._chord = self.nodes[self.ends[:, 1]] - self.nodes[self.ends[:, 0]]
        self._length, self._area, self._section = np.abs(self._chord), depth * thick, depth * thick**2 / 6
        modulus = material.modulus / (1 - plate * material.poisson**2)
        # Timoshenko's shear parameter 12 EI / (κ G A L²), with κ = 5/6 for a rectangle.
        shear = 2.4 * (1 + material.poisson) * (thick / self._length) ** 2 * modulus / material.modulus
        rate = modulus * depth * thick**3 / (12 * self._length * (1 + shear))
        self._bending = (rate * np.array([[4 + shear, 2 - shear], [2 - shear, 4 + shear]])).T
        self._stretching = material.modulus * self._area / self._length

        self.driven = 3 * self.node_at(shape.handle) + DRIVES.index(shape.drive)
        ground = [point for bar in shape.bars if bar.name == GROUND for point in (bar.start, bar.end)]
        held = np.zeros((len(self.nodes), 3), bool)
        held[[self.node_at(point) for point in ground]] = True
        self._held = held.ravel()
        self._held[self.driven] = True
        self._entries = (3 * self.ends[:, :, None] + np.arange(3)).reshape(-1, 6)
        down, across = self._entries[:, :, None], self._entries[:, None, :]
        self._band = int((down - across).max())
        self._cells = ((self._band + down - across) * held.size + across).ravel()
        self._counted = ~(self._held[down] | self._held[across])

    def node_at(self, point: complex) -> int:
        """Return the index of the node nearest to a point."""
        return int(np.abs(self.nodes - point).argmin())

    def balance(self, guess: RealArray) -> tuple[RealArray, float, float, float] | None:
        """Find a stable equilibrium near `guess`, with the same driven entry, by Newton's method.

        Return the state, the driving force, the strain energy and the peak stress. Return None if it does not converge,
        or if the stiffness is not positive definite there, which means buckling.
        """
        with needing_scipy("A compliant mechanism"):
            from scipy.linalg import cholesky_banded, solve_banded

        state = guess.copy()
        try:
            for _ in range(_MOST_ROUNDS):
                forces, matrix, energy, stress = self._respond(state)
                left = np.where(self._held, 0, forces)
                step = solve_banded((self._band, self._band), matrix, left)
                if abs(step @ left) <= 1e-12 * energy + 1e-20:
                    cholesky_banded(matrix[: self._band + 1])
                    return state, float(forces[self.driven]), energy, stress
                state -= step
        except (np.linalg.LinAlgError, ValueError):
            pass
        return None

    def _respond(self, state: RealArray) -> tuple[RealArray, RealArray, float, float]:
        """Return the nodal forces, the tangent stiffness in banded form, the strain energy and the peak stress."""
        own = state[self._entries]
        chord = self._chord + own[:, 3] - own[:, 0] + 1j * (own[:, 4] - own[:, 1])
        length = np.abs(chord)
        turns = np.angle(np.exp(1j * own[:, 2::3]) * (self._chord / chord)[:, None])
        bowed = self._length[:, None] * (turns[:, :, None] * _BOWING).sum(axis=1)
        stretch = length - self._length + (bowed * turns).sum(axis=1) / 2
        pull, bent = self._stretching * stretch, (self._bending * turns[:, None, :]).sum(axis=2)
        moments = bent + pull[:, None] * bowed

        cos, sin, zero = chord.real / length, chord.imag / length, np.zeros(len(chord))
        along = np.array([-cos, -sin, zero, cos, sin, zero]).T
        swing = (np.array([sin, -cos, zero, -sin, cos, zero]) / length).T
        turning = np.eye(6)[2::3] - swing[:, None, :]
        stretching = along + (bowed[:, :, None] * turning).sum(axis=1)
        forces = pull[:, None] * along + (moments[:, :, None] * turning).sum(axis=1)
        bending = self._bending + (pull * self._length)[:, None, None] * _BOWING
        mixed = (moments.sum(axis=1) / length)[:, None, None] * along[:, :, None] * swing[:, None, :]
        tangent = turning.transpose(0, 2, 1) @ bending @ turning + mixed + mixed.transpose(0, 2, 1)
        tangent += (self._stretching[:, None] * stretching)[:, :, None] * stretching[:, None, :]
        tangent += ((pull * length)[:, None] * swing)[:, :, None] * swing[:, None, :]

        rows = 2 * self._band + 1
        matrix = np.bincount(self._cells, (tangent * self._counted).ravel(), rows * len(state)).reshape(rows, -1)
        matrix[self._band, self._held] = 1
        stress = self._notch * (np.abs(moments).max(axis=1) / self._section + np.abs(pull) / self._area)
        energy = (pull @ stretch + (bent * turns).sum()) / 2
        return np.bincount(self._entries.ravel(), forces.ravel()), matrix, float(energy), float(stress.max())


def _divided(flexure: Strip, poisson: float, depth: float) -> list[tuple[Strip, float, float, float]]:
    """Divide a flexure into rows (element, effective thickness, share of plane strain, stress factor).

    A bent strip curls across its depth (anticlastic curvature). The thick bars at its ends prevent that for some way
    along it, and there it is in plane strain, which is stiffer. So a short, deep flexure is in plane strain all along,
    and a long one only near its roots.
    """
    fillet, length = flexure.width, flexure.length
    cuts = np.array([0, *np.linspace(fillet, length - fillet, 4 if flexure.name == PIVOT else 9), length])
    reach = depth / math.sqrt(24 * (1 - poisson))
    held = np.exp((cuts - length) / reach) - np.exp(-cuts / reach)
    plate = reach * np.diff(held) / np.diff(cuts) / (1 + math.exp(-length / reach))
    points, rows = flexure.start + flexure.along * cuts, []
    for index, share in enumerate(plate):
        root = index in (0, len(plate) - 1)
        element = flexure._replace(start=complex(points[index]), end=complex(points[index + 1]))
        thickness, notch = (fillet / ROOT_GIVE ** (1 / 3), 0.0) if root else (fillet, NOTCH)
        rows.append((element, thickness, float(share), notch))
    return rows
