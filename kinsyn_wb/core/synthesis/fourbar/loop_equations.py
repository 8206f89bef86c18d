"""The loop equations of the four-bar and the slider-crank, with few unknowns and with derivatives, for fitting.

The loop is solved in a frame of its own, in which the crank has length 1 and turns about the origin. φ is the crank's
angle and θ the coupler's. With points as complex numbers, the coupler point (the tracer) is then

    P = A + α exp(iφ) + β exp(iθ)

where A is the crank's fixed pivot, α scales and turns the whole loop, and β places the point on the coupler. Only the
link ratios and φ enter non-linearly, so A, α and β can be found by a linear fit.

The joints are A and B on the crank, and C and D on the rocker. `x` is an array of candidates, whose columns `Loops`
names. Angles are in radians, and are shaped (candidates, targets).
"""

from __future__ import annotations

import math
from typing import Hashable, Protocol

import numpy as np

from ...arrays import BoolArray, ComplexArray, RealArray
from ...linkage.fourbar import FourBar, SliderCrank
from ...linkage.model import Linkage
from ..candidates import CandidateField, Candidates, ComplexField, exp, unit

ANY_LENGTH = 50.0  # a `max_log_length` so large that it limits nothing


class Loops(Candidates):
    """Candidate four-bars or slider-cranks. Lengths are in units of the target's size, and angles in radians."""

    pivot = ComplexField(0)  # A
    alpha = ComplexField(2)  # α
    beta = ComplexField(4)  # β
    placement = CandidateField(0, 6)  # A, α and β together
    start = CandidateField(6)  # φ at the first target
    sweep = CandidateField(7)  # the crank's turn from there to the end of the path; negative is clockwise
    ratios = CandidateField(8, 3)  # the loop's shape, in crank lengths, which the next three fields name in part
    log_coupler = CandidateField(8)
    track_offset = CandidateField(9)  # of a slider-crank; a four-bar has the logarithm of its rocker here
    log_ground = CandidateField(10)  # of a four-bar
    offset = CandidateField(11)  # added to a guided body's angle, or taken from a function generator's output
    # The fitter never varies the last three fields.
    mode = CandidateField(12)  # a four-bar's assembly mode: +1 if C lies to the left of the line from B to D
    max_log_length = CandidateField(13)  # the logarithm of the longest link that this candidate may have
    min_angle = CandidateField(14)  # the least transmission angle that this candidate may have
    WIDTH = 15

    def crank(self, t: RealArray) -> ComplexArray:
        """Return exp(iφ) at the fractions `t` of the sweep."""
        return unit(self.start + self.sweep * t)

    def tracer_arms(self) -> ComplexArray:
        """Return the vectors from B and from C to the tracer, as they lie when θ is 0, shaped (candidates, 2)."""
        beta = self.beta
        return np.concatenate([beta, beta - self.alpha * exp(self.log_coupler)], axis=1)

    def lengths(self, loop: LoopType) -> RealArray:
        """Return the lengths of the crank, the other bars and the tracer's two arms, one row for each candidate."""
        alpha = self.alpha
        return np.abs(np.hstack([alpha, alpha * exp(loop.log_bars(self.x)), self.tracer_arms()]))


class LoopType(Hashable, Protocol):
    """The equations of one type of four-link loop. `crank` is always exp(iφ), and `coupler` exp(iθ)."""

    name: str
    model: type[FourBar] | type[SliderCrank]  # holds one such linkage by the joints that `pack` takes
    ratio_count: int  # how many of `Loops.ratios` it uses
    extreme_angle: float  # a φ at which the transmission angle is extreme; the other extreme is half a turn on

    def coupler(self, x: RealArray, crank: ComplexArray) -> ComplexArray:
        """Close the loop and return exp(iθ), or NaN where it cannot close."""

    def slopes(self, x: RealArray, crank: ComplexArray, coupler: ComplexArray) -> list[RealArray]:
        """Return the derivatives of θ with respect to φ and then to each ratio."""

    def transmission_cosine(self, x: RealArray, angles: RealArray) -> RealArray:
        """Return the cosine of the transmission angle at the crank angles φ. Beyond ±1 the loop cannot close."""

    def log_bars(self, x: RealArray) -> RealArray:
        """Return the logarithms of the bars other than the crank, in crank lengths, shaped (candidates, bars)."""

    def random(self, random: np.random.Generator, count: int, spread: float) -> RealArray:
        """Return the ratios of `count` random loops whose bars differ by a factor of `spread` at most."""

    def mirror(self, x: RealArray, rows: BoolArray) -> None:
        """Reflect some loops in the real axis, in place. The caller negates φ and conjugates β."""

    def pack(self, a: ComplexArray, b: ComplexArray, c: ComplexArray, d: ComplexArray, p: ComplexArray) -> RealArray:
        """Return the candidates with these joints and tracers, and a sweep of 0. `d` is a slider's direction."""

    def output(self, x: RealArray, pin: ComplexArray) -> tuple[RealArray, np.ndarray]:
        """Return the rocker's angle or the slider's place when C is at `pin`, and C's move per unit of that output."""


class FourBarLoop:
    """The four-bar. Its ratios are the logarithms of the coupler, the rocker and the ground, which lies along x."""

    name, ratio_count, extreme_angle = "four-bar", 3, 0.0
    model: type[FourBar] | type[SliderCrank] = FourBar

    def coupler(self, x: RealArray, crank: ComplexArray) -> ComplexArray:
        coupler, rocker, ground = self._lengths(x)
        inverse = 1 / (1 + ground**2 - 2 * ground * crank.real)  # 1 / |BD|²
        along = (0.5 + 0.5 * (coupler**2 - rocker**2) * inverse) / coupler
        turn = np.empty(along.shape, crank.dtype)
        turn.real, turn.imag = along, Loops(x).mode * np.sqrt(inverse - along * along)
        return (ground - crank) * turn

    def slopes(self, x: RealArray, crank: ComplexArray, coupler: ComplexArray) -> list[RealArray]:
        length, rocker, ground = self._lengths(x)
        bar = length * coupler
        along_rocker = (crank + bar - ground).conj()
        product = along_rocker * bar
        inverse = -1 / product.imag
        numerators = ((along_rocker * crank).imag, -product.real, rocker**2, ground * along_rocker.real)
        return [numerator * inverse for numerator in numerators]

    def transmission_cosine(self, x: RealArray, angles: RealArray) -> RealArray:
        coupler, rocker, ground = self._lengths(x)
        return (coupler**2 + rocker**2 - 1 - ground**2 + 2 * ground * np.cos(angles)) / (2 * coupler * rocker)

    def log_bars(self, x: RealArray) -> RealArray:
        return Loops(x).ratios

    def random(self, random: np.random.Generator, count: int, spread: float) -> RealArray:
        lengths = random.uniform(0, math.log(spread), (count, 4))
        return lengths[:, 1:] - lengths[:, :1]

    def mirror(self, x: RealArray, rows: BoolArray) -> None:
        Loops(x).mode[rows] *= -1

    def pack(self, a: ComplexArray, b: ComplexArray, c: ComplexArray, d: ComplexArray, p: ComplexArray) -> RealArray:
        loops = _placed_loops(a, b, c, p, (d - a) / abs(d - a))
        loops.ratios = np.log(np.abs([c - b, c - d, d - a]) / abs(b - a)).T
        loops.mode = np.copysign(1, ((c - b) / (d - b)).imag)
        return loops.x

    def output(self, x: RealArray, pin: ComplexArray) -> tuple[RealArray, np.ndarray]:
        rocker = pin - self._lengths(x)[2]
        return np.angle(rocker), 1j * rocker

    def _lengths(self, x: RealArray) -> RealArray:
        return exp(Loops(x).ratios.T)[:, :, None]


class SliderLoop:
    """The slider-crank. Its ratios are the logarithm of the connecting rod and the offset of the track.

    The track runs along x, and the slider is always on the +x side of the crank pin.
    """

    name, ratio_count, extreme_angle = "slider-crank", 2, math.pi / 2
    model: type[FourBar] | type[SliderCrank] = SliderCrank

    def coupler(self, x: RealArray, crank: ComplexArray) -> ComplexArray:
        sine = (Loops(x).track_offset - crank.imag) * np.exp(-Loops(x).log_coupler)
        return np.sqrt(1 - sine * sine) + 1j * sine

    def slopes(self, x: RealArray, crank: ComplexArray, coupler: ComplexArray) -> list[RealArray]:
        inverse = np.exp(-Loops(x).log_coupler) / coupler.real
        return [-crank.real * inverse, -coupler.imag / coupler.real, inverse]

    def transmission_cosine(self, x: RealArray, angles: RealArray) -> RealArray:
        return (Loops(x).track_offset - np.sin(angles)) * np.exp(-Loops(x).log_coupler)

    def log_bars(self, x: RealArray) -> RealArray:
        return Loops(x).log_coupler

    def random(self, random: np.random.Generator, count: int, spread: float) -> RealArray:
        rod = random.triangular(-math.log(spread), math.log(spread) / 3, math.log(spread), count)
        return np.column_stack([rod, random.uniform(-1, 1, count) * (np.exp(rod) + 0.5), np.zeros(count)])

    def mirror(self, x: RealArray, rows: BoolArray) -> None:
        Loops(x).track_offset[rows] *= -1

    def pack(self, a: ComplexArray, b: ComplexArray, c: ComplexArray, d: ComplexArray, p: ComplexArray) -> RealArray:
        track = d * np.copysign(1, ((c - b) / d).real)
        loops = _placed_loops(a, b, c, p, track)
        loops.log_coupler, loops.track_offset = np.log(abs((c - b) / (b - a))), ((c - a) / track).imag / abs(b - a)
        return loops.x

    def output(self, x: RealArray, pin: ComplexArray) -> tuple[RealArray, np.ndarray]:
        crank = Loops(x).alpha.real
        return crank * pin.real, 1 / crank


LOOPS: dict[str, LoopType] = {loop.name: loop for loop in (FourBarLoop(), SliderLoop())}


def loops_for(mechanism: str, pivots: int = 0) -> list[LoopType]:
    """Return the types of loop that a task's `mechanism` asks for. A slider-crank cannot have two fixed `pivots`."""
    if mechanism != "any":
        return [LOOPS[mechanism]]
    return [LOOPS["four-bar"]] if pivots == 2 else list(LOOPS.values())


def candidate(loop: LoopType, linkage: Linkage) -> RealArray | None:
    """Return one linkage as a single row, or None if it is of another type or degenerate. With no tracer, β is 0."""
    joints = loop.model.of(linkage)
    if joints is None:
        return None
    with np.errstate(all="ignore"):
        x = loop.pack(*(np.array([joints.b if place is None else place], complex) for place in joints))[0]
    return x if np.isfinite(x).all() else None


def linkage_of(loop: LoopType, x: RealArray, pivot: complex, alpha: complex, beta: complex | None) -> Linkage:
    """Return one candidate, shaped (1, columns), as a linkage at its start angle. With no β it has no tracer."""
    crank = unit(Loops(x).start)
    coupler = complex(loop.coupler(x, crank)[0, 0])
    b = pivot + alpha * complex(crank[0, 0])
    c = b + alpha * math.exp(Loops(x).log_coupler.item()) * coupler
    d = pivot + alpha * math.exp(Loops(x).log_ground.item()) if loop.model is FourBar else alpha  # or the track
    return loop.model(pivot, b, c, d, None if beta is None else b + beta * coupler).linkage()


def mirror(loop: LoopType, x: RealArray, rows: BoolArray) -> None:
    """Reflect some candidates in the real axis, in place. Their α must be real."""
    loop.mirror(x, rows)
    x[np.ix_(rows, [Loops.start.index, Loops.sweep.index, Loops.beta.indices[1]])] *= -1


def _placed_loops(a: ComplexArray, b: ComplexArray, c: ComplexArray, p: ComplexArray, axis: ComplexArray) -> Loops:
    """Return candidates with A, α, β and the start angle set. `axis` is the direction of the loop's own x axis."""
    loops = Loops(np.zeros((len(a), Loops.WIDTH)))
    loops.pivot, loops.alpha, loops.beta = a, axis * abs(b - a), (p - b) / (c - b) * abs(c - b) * axis
    loops.start, loops.mode = np.angle((b - a) / axis), 1
    return loops
