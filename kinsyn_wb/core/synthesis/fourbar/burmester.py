"""Burmester theory: the dyads that can guide a body through its poses.

The body's origin is at dᵢ and it has turned by Rᵢ from the first pose, both complex. A dyad joins the fixed point G to
the body's point that lies m from its origin at the first pose. It keeps its length if, for every later pose,

    |dᵢ + Rᵢ m - G|² = |d₀ + m - G|²

In homogeneous coordinates that is G̃ᵀ Qᵢ m̃ = 0, linear in each point, so either one follows from the other by a
linear solve. A slider is a dyad whose G is at infinity, and a swinging block one whose m is. Four poses leave a cubic
curve of each. Five leave the crossings of two conics in the null space of the seven products that Q multiplies.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...arrays import BoolArray, ComplexArray, IntArray, RealArray
from ...numerics.algebraic import Cubic, conic_crossings
from ...numerics.linear import solve_each, solve_positive

STRAIGHT = 1e-6  # a pivot that strays less than this from a line, over the poses' size, is a slider
FAR = 1e3  # a pivot further off than this many times the poses' size is tested for being at infinity
CURVE_SCALE = np.array([2.0, 2.0, 1.0])  # curves are traced evenly to about twice the poses' size


@dataclass(frozen=True)
class Dyads:
    """Dyads of one `kind`: "pin", "slider" or "block".

    A pin has G in `fixed` and m in `moving`. A slider has its track's direction in `fixed`, and a swinging block has
    the direction of its slot at the first pose in `moving`.
    """

    kind: str
    fixed: ComplexArray
    moving: ComplexArray

    def __len__(self) -> int:
        return len(self.fixed)

    def __getitem__(self, rows: slice | list[int] | IntArray | BoolArray) -> Dyads:
        return Dyads(self.kind, self.fixed[rows], self.moving[rows])

    def __add__(self, other: Dyads) -> Dyads:
        return Dyads(self.kind, np.append(self.fixed, other.fixed), np.append(self.moving, other.moving))


class BodyPositions:
    """The positions of a moving body, and the dyads that they allow.

    `origins` are the dᵢ, scaled to a spread of about 1, and `turns` the Rᵢ. `forms` holds the matrices Qᵢ, shaped
    (poses - 1, 3, 3).
    """

    def __init__(self, origins: ComplexArray, turns: ComplexArray) -> None:
        self.origins, self.turns = origins, turns
        turned, moved = turns[1:] - 1, origins[1:] - origins[0]
        levered = origins[1:].conj() * turns[1:] - origins[0].conjugate()
        grown = (np.abs(origins[1:]) ** 2 - abs(origins[0]) ** 2) / 2
        rows = [
            [-turned.real, turned.imag, -moved.real],
            [-turned.imag, -turned.real, -moved.imag],
            [levered.real, -levered.imag, grown],
        ]
        self.forms = np.array(rows).transpose(2, 0, 1)

    def into_plane(self, points: ComplexArray) -> ComplexArray:
        """Map points into the poses' plane from a frame that turns and mirrors with the poses.

        Samples that are taken in that frame move with the task, so a task that is turned gets the same designs.
        """
        axis, mirrored = self._frame()
        return axis * (points.conj() if mirrored else points)

    def upright(self) -> BodyPositions:
        """Return the poses as they are in the frame of `into_plane`."""
        axis, mirrored = self._frame()
        origins = self.origins / axis
        return BodyPositions(origins.conj(), self.turns.conj()) if mirrored else BodyPositions(origins, self.turns)

    def _frame(self) -> tuple[complex, bool]:
        """Return the direction of that frame's x axis, and whether the frame is mirrored."""
        moved, rising = self.origins - self.origins[0], np.sqrt(np.arange(len(self.origins)))
        # Rising weights keep evenly spaced or symmetric poses from leaving the choice to rounding.
        axis = np.exp(1j * np.angle(moved[(np.abs(moved) * (1 + 1e-6 * rising)).argmax()]))
        return axis, bool(rising @ (moved / axis + self.turns).imag < 0)

    def places(self, moving: ComplexArray) -> ComplexArray:
        """Return where the body's points m are at each pose, shaped (points, poses)."""
        return self.origins + moving[:, None] * self.turns

    def misfit(self, dyads: Dyads) -> RealArray:
        """Return how far each dyad would have to stretch, or leave its track, to reach all the poses."""
        if dyads.kind == "block":
            gaps = ((dyads.fixed[:, None] - self.origins) / self.turns / dyads.moving[:, None]).imag
        elif dyads.kind == "slider":
            gaps = (self.places(dyads.moving) / dyads.fixed[:, None]).imag
        else:
            gaps = np.abs(self.places(dyads.moving) - dyads.fixed[:, None])
        return np.ptp(gaps, axis=1)

    def from_fixed(self, fixed: ComplexArray, near: complex | ComplexArray = 0j) -> Dyads:
        """Return the best dyad for each fixed pivot. Where many moving pivots serve, take the one closest to `near`."""
        return Dyads("pin", fixed, _partner(np.einsum("pa,iab->pib", _homogeneous(fixed), self.forms), near))

    def from_moving(self, moving: ComplexArray, near: complex | ComplexArray = 0j) -> Dyads:
        """Return the best dyad for each moving pivot. Where many fixed pivots serve, take the one closest to `near`."""
        return Dyads("pin", _partner(np.einsum("pb,iab->pia", _homogeneous(moving), self.forms), near), moving)

    def from_tracks(self, tracks: ComplexArray, near: complex | ComplexArray = 0j) -> Dyads:
        """Return a slider for each direction, at the point of the body that runs straightest along it."""
        normals = _homogeneous(1j * tracks) * [1, 1, 0]
        return Dyads("slider", tracks, _partner(np.einsum("pa,iab->pib", normals, self.forms), near))

    def sliding(self, moving: ComplexArray) -> Dyads:
        """Return a slider for each point of the body, on the track that fits its places best."""
        places = self.places(moving)
        spread = np.square(places - places.mean(axis=1, keepdims=True)).sum(axis=1)
        return Dyads("slider", np.exp(0.5j * np.angle(spread)), moving)

    def straightest(self) -> Dyads:
        """Return the slider at Ball's point, which lies on a line in four poses, or most nearly so in more."""
        # A slider has w = 0 in G̃, which leaves the products conj(G) m and G.
        products = np.linalg.svd(self._products()[:, :4])[2][-1]
        return self.sliding(np.array([complex(*products[:2]) / (complex(*products[2:]).conjugate() or 1e-300)]))

    def crossings(self) -> list[Dyads] | None:
        """Return every real Burmester dyad of five poses, one to an entry, or None if there is a family of them.

        For more poses, return the dyads that are nearest to exact, in the sense of least squares.
        """
        products = self._products()
        products /= np.linalg.norm(products, axis=1, keepdims=True) + 1e-300
        _, singular, basis = np.linalg.svd(products, full_matrices=len(products) < 7)
        if singular[3] < 1e-11:
            return None
        space = basis[-3:].T
        mixed, fixed, moving = (space[row] + 1j * space[row + 1] for row in (0, 2, 4))
        conic = np.outer(space[6], mixed) - np.outer(fixed.conj(), moving)
        points = conic_crossings((conic + conic.T).real, (conic + conic.T).imag)
        if points is None:
            return None
        dyads = (self._dyad(*(point @ part for part in (mixed, fixed, moving, space[6]))) for point in points)
        found = [dyad for dyad in dyads if dyad is not None]
        return [self._polished(dyad) if dyad.kind == "pin" and len(products) > 4 else dyad for dyad in found]

    def curve(self, moving: bool = False) -> Cubic | None:
        """Return the centre-point curve of four poses, or with `moving` their circle-point curve.

        Its coordinates are those of `to_curve_frame`. Return None if every point of the plane serves.
        """
        first, second, third = (self.forms.transpose(0, 2, 1) if moving else self.forms) * CURVE_SCALE[:, None]
        array = np.einsum("ai,bci->abc", first, np.cross(second[:, None], third))
        scale = np.prod(np.linalg.norm(self.forms, axis=(1, 2)))
        return Cubic(array) if np.abs(array).max() > 1e-12 * scale else None

    def poles(self) -> ComplexArray:
        """Return the finite poles of all pairs of poses, which lie on the centre-point curve."""
        pairs = combinations(zip(self.origins, self.turns), 2)
        return np.array([(d * q - e * r) / (q - r) for (d, r), (e, q) in pairs if abs(q - r) > 1e-9], complex)

    def _polished(self, dyad: Dyads) -> Dyads:
        """Improve a dyad by Gauss-Newton steps on its changes of length, for as long as they help."""
        best, least = dyad, np.inf
        for _ in range(20):
            bars = self.places(dyad.moving)[0] - dyad.fixed
            lengths = np.abs(bars)
            if not lengths.std() < least:
                break
            best, least = dyad, lengths.std()
            slopes = np.column_stack([-bars / lengths, bars / lengths / self.turns]).view(float)
            fixed, moving = solve_each(slopes - slopes.mean(axis=0), lengths - lengths.mean()).view(complex)
            dyad = Dyads("pin", dyad.fixed - fixed, dyad.moving - moving)
        return best

    def _products(self) -> RealArray:
        """Return the coefficients of the seven products in each pose's equation, shaped (poses - 1, 7).

        With w for a homogeneous coordinate, the products are the two parts of each of conj(G) m, G w and w m, and w w.
        """
        return self.forms.reshape(-1, 9)[:, [0, 1, 2, 5, 6, 7, 8]]

    def _dyad(self, mixed: complex, fixed: complex, moving: complex, weight: float) -> Dyads | None:
        """Return the dyad that has these products. One with a pivot at infinity is a slider or a swinging block."""
        if max(abs(fixed), abs(moving), abs(weight)) < 1e-7 * abs(mixed):
            return None  # both pivots are at infinity
        if abs(fixed) > FAR * abs(weight) and abs(fixed) > abs(moving):
            dyad = self.sliding(np.array([mixed / fixed.conjugate()]))
            straightest = self.straightest()
            if abs(straightest.moving - dyad.moving)[0] < 1e-3 and self.misfit(straightest) < self.misfit(dyad):
                dyad = straightest
            if self.misfit(dyad)[0] < STRAIGHT:
                return dyad
        elif abs(moving) > FAR * abs(weight):
            dyad = Dyads("block", np.array([(mixed / moving).conjugate()]), np.array([1j * moving / abs(moving)]))
            if self.misfit(dyad)[0] < STRAIGHT:
                return dyad
        return Dyads("pin", np.array([fixed / weight]), np.array([moving / weight])) if weight else None


def to_curve_frame(points: ComplexArray) -> RealArray:
    """Return points in the scaled homogeneous coordinates that `BodyPositions.curve` uses, shaped (points, 3)."""
    return _homogeneous(points) / CURVE_SCALE


def from_curve_frame(points: RealArray) -> ComplexArray:
    """Reverse `to_curve_frame`. A point at infinity comes back very far away."""
    x, y, weight = (points * CURVE_SCALE).T
    return (x + 1j * y) / np.where(np.abs(weight) < 1e-12, 1e-12, weight)


def _homogeneous(points: ComplexArray) -> RealArray:
    return np.column_stack([points.real, points.imag, np.ones(len(points))])


def _partner(rows: RealArray, near: complex | ComplexArray) -> ComplexArray:
    """Return the other pivot of each dyad: the least-squares solution of rows × (x, y, 1) = 0 closest to `near`.

    `rows` is shaped (dyads, poses - 1, 3).
    """
    slopes = rows[..., :2]
    normal = slopes.swapaxes(1, 2) @ slopes
    normal += 1e-11 * (np.trace(normal, axis1=1, axis2=2)[:, None, None] + 1e-20) * np.eye(2)
    point = np.zeros(len(rows), complex) + near
    # The small ridge settles what the rows leave open. Repeating the step takes its bias out of the rest.
    for _ in range(3):
        gaps = np.einsum("pib,pb->pi", rows, _homogeneous(point))
        point = point - solve_positive(normal, np.einsum("pib,pi->pb", slopes, gaps)) @ [1, 1j]
    return point
