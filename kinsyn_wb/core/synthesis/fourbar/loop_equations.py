"""Four-link loops in the form that fitting needs: few unknowns, with derivatives.

The crank has length 1 and turns about the origin; φ is its angle and θ the coupler's. Any point of the coupler is then

    P = A + α exp(iφ) + β exp(iθ)

where A is the crank's pivot, α scales and turns the whole loop, and β places the point. Only the loop's ratios and
φ enter non-linearly. Ratios are columns (candidates, 1), and angles are radians shaped (candidates, targets).
"""

from __future__ import annotations

import math
from typing import Any, Hashable, Protocol

import numpy as np

from ...linkage.fourbar import FourBar, SliderCrank
from ...linkage.model import Linkage

# The columns of a candidate. The last three are constants: the assembly, and the longest bar and the least
# transmission angle that this candidate may have.
PIVOT, ALPHA, BETA = 0, 2, 4  # each a real and an imaginary part
START, SWEEP = 6, 7  # φ = START + SWEEP × t
RATIOS = slice(8, 11)
COUPLER = 8  # every loop's first ratio is the logarithm of its coupler
OFFSET = 11  # of a guided body's angle, or of a generated function's output
SIDE, LONGEST, LEAST_ANGLE = 12, 13, 14
COLUMNS = 15
ANY_LENGTH = 50.0  # as LONGEST, which is a logarithm


def vector(x: np.ndarray, column: int) -> np.ndarray:
    """Two columns as one complex column."""
    return x[:, column, None] + 1j * x[:, column + 1, None]


def exp(columns: np.ndarray) -> np.ndarray:
    """np.exp for columns of candidates, rounded the same way every time.

    Some versions of numpy take a column to reach past the end of its array. If the result happens to be allocated
    there, they change from their SIMD routine to one that rounds differently. A contiguous copy is never mistaken.
    """
    return np.asarray(np.exp(np.ascontiguousarray(columns)))


def unit(angles: np.ndarray) -> np.ndarray:
    """exp(i × angles), which numpy computes more slowly."""
    turns = np.empty(angles.shape, np.result_type(angles, np.complex64))
    angles = np.ascontiguousarray(angles)  # see `exp`
    turns.real, turns.imag = np.cos(angles), np.sin(angles)
    return turns


class Loop(Hashable, Protocol):
    """One kind of loop."""

    name: str
    ratios: int
    fold_peak: float  # the φ of one extreme of the fold; the other is half a turn on

    def coupler(self, x: np.ndarray, crank: np.ndarray) -> np.ndarray:
        """exp(iθ) for crank = exp(iφ); NaN where the loop cannot close."""

    def slopes(self, x: np.ndarray, crank: np.ndarray, coupler: np.ndarray) -> list[np.ndarray]:
        """The derivatives of θ by φ and by each ratio."""

    def fold(self, x: np.ndarray, angles: np.ndarray) -> np.ndarray:
        """The cosine of the transmission angle."""

    def bars(self, x: np.ndarray) -> np.ndarray:
        """The logarithms of the bars other than the crank."""

    def random(self, random: np.random.Generator, count: int, spread: float) -> np.ndarray:
        """Ratios for loops whose bars differ by a factor of `spread` at most."""

    def mirror(self, x: np.ndarray, rows: np.ndarray) -> None:
        """Reflect some loops in the real axis, in place. The caller negates φ and conjugates β."""

    def linkage(self, x: np.ndarray, pivot: complex, alpha: complex, beta: complex | None) -> Linkage:
        """One candidate, shaped (1, columns), at its start."""

    def joints(self, linkage: Linkage) -> FourBar | SliderCrank | None:
        """What `candidates` takes, or None for a linkage of another kind."""

    def candidates(self, a: Any, b: Any, c: Any, d: Any, p: Any) -> np.ndarray:
        """The reverse of `linkage`, for arrays of joints; `d` is a slider's direction. The sweep is left at 0."""

    def output(self, x: np.ndarray, pin: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The output's angle or place when its pin is at `pin`, and the pin's move that would add 1 to it."""


class FourBarLoop:
    """The ratios are the logarithms of the coupler, the rocker and the ground, which lies along the real axis."""

    name, ratios, fold_peak = "four-bar", 3, 0.0

    def coupler(self, x: np.ndarray, crank: np.ndarray) -> np.ndarray:
        coupler, rocker, ground = self._lengths(x)
        inverse = 1 / (1 + ground**2 - 2 * ground * crank.real)
        along = (0.5 + 0.5 * (coupler**2 - rocker**2) * inverse) / coupler
        turn = np.empty(along.shape, crank.dtype)
        turn.real, turn.imag = along, x[:, SIDE, None] * np.sqrt(inverse - along * along)
        return np.asarray((ground - crank) * turn)

    def slopes(self, x: np.ndarray, crank: np.ndarray, coupler: np.ndarray) -> list[np.ndarray]:
        length, rocker, ground = self._lengths(x)
        bar = length * coupler
        along_rocker = (crank + bar - ground).conj()
        product = along_rocker * bar
        inverse = -1 / product.imag
        tops = ((along_rocker * crank).imag, -product.real, rocker**2, ground * along_rocker.real)
        return [top * inverse for top in tops]

    def fold(self, x: np.ndarray, angles: np.ndarray) -> np.ndarray:
        coupler, rocker, ground = self._lengths(x)
        return np.asarray(
            (coupler**2 + rocker**2 - 1 - ground**2 + 2 * ground * np.cos(angles)) / (2 * coupler * rocker)
        )

    def bars(self, x: np.ndarray) -> np.ndarray:
        return x[:, RATIOS]

    def random(self, random: np.random.Generator, count: int, spread: float) -> np.ndarray:
        lengths = random.uniform(0, math.log(spread), (count, 4))
        return lengths[:, 1:] - lengths[:, :1]

    def mirror(self, x: np.ndarray, rows: np.ndarray) -> None:
        x[rows, SIDE] *= -1

    def linkage(self, x: np.ndarray, pivot: complex, alpha: complex, beta: complex | None) -> Linkage:
        b, c, p = _coupler_joints(self, x, pivot, alpha, beta)
        return FourBar(pivot, b, c, pivot + alpha * math.exp(x[0, RATIOS][2]), p).linkage()

    def joints(self, linkage: Linkage) -> FourBar | None:
        return FourBar.of(linkage)

    def candidates(self, a: Any, b: Any, c: Any, d: Any, p: Any) -> np.ndarray:
        x = _candidates(a, b, c, p, (d - a) / abs(d - a))
        x[:, RATIOS] = np.log(np.abs([c - b, c - d, d - a]) / abs(b - a)).T
        x[:, SIDE] = np.copysign(1, ((c - b) / (d - b)).imag)
        return x

    def output(self, x: np.ndarray, pin: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rocker = pin - self._lengths(x)[2]
        return np.angle(rocker), 1j * rocker

    def _lengths(self, x: np.ndarray) -> np.ndarray:
        return exp(x[:, RATIOS].T)[:, :, None]


class SliderLoop:
    """The ratios are the logarithm of the rod, and the offset of a track along the real axis. The block is ahead."""

    name, ratios, fold_peak = "slider-crank", 2, math.pi / 2

    def coupler(self, x: np.ndarray, crank: np.ndarray) -> np.ndarray:
        sine = (x[:, COUPLER + 1, None] - crank.imag) * np.exp(-x[:, COUPLER, None])
        return np.asarray(np.sqrt(1 - sine * sine) + 1j * sine)

    def slopes(self, x: np.ndarray, crank: np.ndarray, coupler: np.ndarray) -> list[np.ndarray]:
        inverse = np.exp(-x[:, COUPLER, None]) / coupler.real
        return [-crank.real * inverse, -coupler.imag / coupler.real, inverse]

    def fold(self, x: np.ndarray, angles: np.ndarray) -> np.ndarray:
        return np.asarray((x[:, COUPLER + 1, None] - np.sin(angles)) * np.exp(-x[:, COUPLER, None]))

    def bars(self, x: np.ndarray) -> np.ndarray:
        return x[:, COUPLER, None]

    def random(self, random: np.random.Generator, count: int, spread: float) -> np.ndarray:
        rod = random.triangular(-math.log(spread), math.log(spread) / 3, math.log(spread), count)
        return np.column_stack([rod, random.uniform(-1, 1, count) * (np.exp(rod) + 0.5), np.zeros(count)])

    def mirror(self, x: np.ndarray, rows: np.ndarray) -> None:
        x[rows, COUPLER + 1] *= -1

    def linkage(self, x: np.ndarray, pivot: complex, alpha: complex, beta: complex | None) -> Linkage:
        b, c, p = _coupler_joints(self, x, pivot, alpha, beta)
        return SliderCrank(pivot, b, c, alpha, p).linkage()

    def joints(self, linkage: Linkage) -> SliderCrank | None:
        return SliderCrank.of(linkage)

    def candidates(self, a: Any, b: Any, c: Any, d: Any, p: Any) -> np.ndarray:
        track = d * np.copysign(1, ((c - b) / d).real)
        x = _candidates(a, b, c, p, track)
        x[:, COUPLER], x[:, COUPLER + 1] = np.log(abs((c - b) / (b - a))), ((c - a) / track).imag / abs(b - a)
        return x

    def output(self, x: np.ndarray, pin: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return x[:, ALPHA, None] * pin.real, 1 / x[:, ALPHA, None]


LOOPS: dict[str, Loop] = {loop.name: loop for loop in (FourBarLoop(), SliderLoop())}


def loops_for(mechanism: str, pivots: int = 0) -> list[Loop]:
    """The loops that a task's `mechanism` asks for. A slider-crank cannot have two prescribed `pivots`."""
    return list(LOOPS.values())[: 1 if pivots == 2 else None] if mechanism == "any" else [LOOPS[mechanism]]


def candidate(loop: Loop, linkage: Linkage) -> np.ndarray | None:
    """One linkage as a candidate, or None if it is of another kind. With no tracer, β is 0."""
    joints = loop.joints(linkage)
    if joints is None:
        return None
    with np.errstate(all="ignore"):
        x = loop.candidates(*(np.array([joints.b if place is None else place], complex) for place in joints))[0]
    return x if np.isfinite(x).all() else None


def _coupler_joints(
    loop: Loop, x: np.ndarray, pivot: complex, alpha: complex, beta: complex | None
) -> tuple[complex, complex, complex | None]:
    crank = unit(x[:, START, None])
    coupler = complex(loop.coupler(x, crank)[0, 0])
    b = pivot + alpha * complex(crank[0, 0])
    return b, b + alpha * math.exp(x[0, COUPLER]) * coupler, None if beta is None else b + beta * coupler


def _candidates(a: Any, b: Any, c: Any, p: Any, axis: Any) -> np.ndarray:
    x = np.zeros((len(a), COLUMNS))
    x[:, :START] = np.column_stack([a, axis * abs(b - a), (p - b) / (c - b) * abs(c - b) * axis]).view(float)
    x[:, START], x[:, SIDE] = np.angle((b - a) / axis), 1
    return x
