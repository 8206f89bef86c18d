"""The manufacturing error at the tracer or the output, from tolerances on the dimensions and clearance in the pins.

An error is a complex number: x + iy in mm at the tracer, and real at the output. Each source is a dimension, which
lies within ± its tolerance, or a hole, in which the pin's centre lies within half the clearance of the middle. For
the statistics a source is normal, with its bound at three standard deviations.

The linear figures come from the linkage's equations r(q, shapes) = 0: a small change of the shapes moves the links by
dq = -J⁺ dr. Monte Carlo shares none of that, since it assembles and drives every sample.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import ComplexArray, NumberArray, RealArray
from ..errors import TaskError
from ..judge.goals.function import Output
from ..linkage.constraints import Pair, PairEquations
from ..linkage.dimensions import LinkShapes, dimensions, link_shapes, shifted
from ..linkage.model import GROUND, Linkage
from ..linkage.motion import Motion
from ..linkage.perturbed import PerturbedMotion
from ..linkage.positions import PlacedLinks, Positions
from ..numerics.linear import keep_memory
from ..progress import Progress
from ..validation import choice, not_negative, record

SIGMAS = 3  # standard deviations in a tolerance, as is usual in tolerance analysis
CHUNK = 60_000  # positions at a time, so that the arrays stay in the cache
DIRECTIONS = np.exp(1j * np.radians(np.arange(0, 180, 2)))  # searched for the worst case, every 2° of a half turn
FINITE_STEP = 1e-4  # mm or degrees. The equations are linear in lengths, and all but so in angles this small.
PLACEMENT_ROLES = ("x0", "y0", "ground", "start")  # dimensions that say where the linkage stands, not how it is made


class Probe:
    """Where errors are measured: at a joint, or at the output link's angle or place along its track."""

    def __init__(self, linkage: Linkage, at: str | None = None) -> None:
        if at is None and not (linkage.tracer or linkage.output):
            raise TaskError("The linkage has no tracer and no output. Name a joint at which to measure the errors.")
        at = choice(at, probes(linkage), "at") if at is not None else linkage.tracer or "output"
        self.output = None if at in linkage.joints else Output(linkage)
        self.name = at
        self.joint = at if self.output is None else self.output.slider.joint if self.output.slider else None
        self.unit = "mm" if self.joint else "°"

    def read(self, positions: Positions) -> NumberArray:
        """Return the joint's place as x + iy, or the output's value, at some positions."""
        return positions.joint(self.name) if self.output is None else self.output.at(positions)

    def between(self, one: NumberArray, other: NumberArray) -> NumberArray:
        """Return the first reading less the second; for angles, the short way round."""
        return one - other if self.output is None else self.output.between(one, other)


def probes(linkage: Linkage) -> list[str]:
    """Return the names at which a `Probe` can be put: the tracer, "output", and then the other moving joints."""
    moving = [joint for joint in linkage.joints if joint not in linkage.links[GROUND]]
    return list(dict.fromkeys(filter(None, [linkage.tracer, linkage.output and "output", *moving])))


class Sensitivity:
    """The first-order effect on a probe of small changes in the links' shapes, while the input is held at `angles`."""

    def __init__(self, motion: Motion, angles: RealArray, probe: Probe) -> None:
        self.motion, self.angles, self.probe = motion, angles, probe
        linkage = motion.linkage
        self.positions = motion.at(angles)
        self._frames = {link: self.positions.frame(link) for link in linkage.links}
        self._links = [linkage.input, *(link for step in motion.plan.steps for link in step.links)]
        self._pairs = [Pair(linkage.input, GROUND, linkage.input_pivot)]
        self._pairs += [pair for step in motion.plan.steps for pair in step.pairs]
        self._link = motion.plan.owners[probe.joint] if probe.joint else str(linkage.output)
        equations = self._equations(motion.shapes)
        self._residuals = equations.residuals
        # The probe's derivative by the x, y and angle of each link. Times -J⁺, it weighs the equations' residuals.
        gradient = np.zeros((len(angles), 3 * len(self._links)), complex)
        if self._link != GROUND:
            column = 3 * self._links.index(self._link)
            if probe.joint:
                gradient[:, column : column + 2] = 1, 1j
                gradient[:, column + 2] = 1j * (self.positions.joint(probe.joint) - self._frames[self._link][0])
            else:
                gradient[:, column + 2] = np.degrees(1)
        # Column 2 is the input's angle.
        inverse = np.linalg.pinv(np.nan_to_num(np.delete(equations.jacobian(), 2, axis=-1)))
        self._weights = -np.einsum("sc,scr->sr", np.delete(gradient, 2, axis=-1), inverse)

    def __call__(self, shapes: LinkShapes) -> ComplexArray:
        """Return the error at each angle if the links have these shapes."""
        error = ((self._equations(shapes).residuals - self._residuals) * self._weights).sum(axis=-1)
        joint, output = self.probe.joint, self.probe.output
        if joint:
            moved = shapes.joints[self._link][joint] - self.motion.shapes.joints[self._link][joint]
            error = error + self._frames[self._link][1] * moved
        return np.asarray((error / output.axis).real + 0j if output and joint else error)

    def _equations(self, shapes: LinkShapes) -> PairEquations:
        placed = PlacedLinks(self.motion.linkage, shapes, self.motion.plan.owners, self._frames)
        return PairEquations(placed, self._links, self._pairs, self.motion.size)


@dataclass(frozen=True)
class Tolerances:
    """± values by the name of a dimension, and the `clearance` on the diameter of the loose `holes` (link, joint)."""

    sizes: Mapping[str, float]
    clearance: float
    holes: tuple[tuple[str, str], ...]

    @classmethod
    def of(cls, linkage: Linkage, tolerance: Any, clearance: Any) -> Tolerances:
        """Read one tolerance in mm for every length, or a dictionary of them by dimension, and the pins' clearance."""
        kinds = {name: value.kind for name, value in dimensions(linkage).items() if value.role not in PLACEMENT_ROLES}
        if isinstance(tolerance, Mapping):
            given = record(tolerance, "tolerance", kinds)
            sizes = {name: not_negative(given.get(name, 0), f"The tolerance of {name}") for name in kinds}
        else:
            size = not_negative(tolerance, "tolerance")
            sizes = {name: 0.0 if kind == "angle" else size for name, kind in kinds.items()}
        blocks = [slider.link for slider in linkage.sliders]
        holes = []
        for joint in linkage.pins:
            # A pin is tight in one of its links, and loose in the others.
            holders = sorted(linkage.holders(joint), key=lambda link: (link != GROUND, link not in blocks))
            holes += [(link, joint) for link in holders[1:]]
        clearance = not_negative(clearance, "clearance")
        return cls(sizes, clearance, tuple(holes) if clearance else ())


class SecondMoments(NamedTuple):
    """The means of |e|² and of e² at each angle, for complex errors e. They give the variance in every direction."""

    mean_abs_square: RealArray
    mean_square: ComplexArray

    def rms(self, direction: ComplexArray | None = None) -> RealArray:
        """Return the root mean square along a unit `direction`, or else along the worst one."""
        anisotropy = np.abs(self.mean_square) if direction is None else (self.mean_square / direction**2).real
        return np.asarray(np.sqrt(np.maximum(self.mean_abs_square + anisotropy, 0) / 2))


class LinearErrors:
    """The first-order manufacturing error: its worst case, its root sum square in `moments`, and each source's part."""

    def __init__(self, sensitivity: Sensitivity, tolerances: Tolerances) -> None:
        linkage, shapes = sensitivity.motion.linkage, sensitivity.motion.shapes
        nominal, still = dimensions(linkage), np.zeros(len(sensitivity.angles), complex)
        # The error at a source's bound, for each of the two ways in which a pin can move. A dimension has only one.
        sources = {}
        for name, size in tolerances.sizes.items():
            if size:
                changed = link_shapes(linkage, {name: nominal[name].value + FINITE_STEP})
                sources[name] = sensitivity(changed) * size / FINITE_STEP, still
        for link, joint in tolerances.holes:
            name = f"Pin {joint}" if len(linkage.holders(joint)) == 2 else f"Pin {joint} in {link}"
            x, y = (shifted(linkage, shapes, {(link, joint): way * tolerances.clearance / 2}) for way in (1, 1j))
            sources[name] = sensitivity(x), sensitivity(y)
        self._names = list(sources)
        self._errors = np.reshape(list(sources.values()), (len(sources), 2, len(still)))
        self._by_source = SecondMoments((np.abs(self._errors) ** 2).sum(axis=1), (self._errors**2).sum(axis=1))
        self.moments = SecondMoments(*(part.sum(axis=0) for part in self._by_source))

    def worst_case(self, direction: ComplexArray | None = None) -> RealArray:
        """Return the error with every source at its most harmful bound, along a unit `direction` or the worst one."""
        directions = DIRECTIONS if direction is None else [direction]
        return np.asarray(np.max([self._by_source.rms(way).sum(axis=0) for way in directions], axis=0))

    def ranking(self) -> list[tuple[str, float]]:
        """Return each source with the largest error that it causes alone, the largest first."""
        effects = self._by_source.rms().max(axis=1, initial=0).tolist()
        return sorted(zip(self._names, effects), key=lambda source: -source[1])


class MonteCarloErrors(NamedTuple):
    """The `moments` of three times the sampled errors. Of the samples `made`, `failed` jam at some angle."""

    moments: SecondMoments
    made: int
    failed: int


def monte_carlo(
    motion: Motion, angles: RealArray, probe: Probe, tolerances: Tolerances, samples: int, progress: Progress
) -> MonteCarloErrors:
    """Make and drive random linkages. One that jams counts as failed, and adds to the angles that it does reach."""
    keep_memory()
    linkage, random = motion.linkage, np.random.default_rng(0)
    nominal, exact = dimensions(linkage), probe.read(motion.at(angles))
    mean_abs_square, mean_square, reached = np.zeros(len(angles)), np.zeros(len(angles), complex), np.zeros(len(angles))
    neighbours, count, failed = PerturbedMotion(motion, angles), 0, 0
    while count < samples and not progress.cancelled():
        sets = min(max(CHUNK // len(angles), 1), samples - count)
        changes = {
            name: nominal[name].value + size * (random.standard_normal(sets) / SIGMAS).clip(-1, 1)
            for name, size in tolerances.sizes.items()
        }
        offsets = random.standard_normal((len(tolerances.holes), sets, 2)).view(complex) / SIGMAS
        shifts = dict(zip(tolerances.holes, offsets / np.abs(offsets).clip(1) * tolerances.clearance / 2))
        with np.errstate(all="ignore"):
            errors = probe.between(neighbours.read(probe.read, changes, shifts), exact)
        lost = ~np.isfinite(errors)
        reached += sets
        if lost.any():
            errors[lost] = 0
            reached -= lost.sum(axis=0)
            failed += int(lost.any(axis=1).sum())
        x, y = errors.real, errors.imag
        xx, xy, yy = (np.einsum("sa,sa->a", *pair) for pair in ((x, x), (x, y), (y, y)))
        mean_abs_square += xx + yy
        mean_square += xx - yy + 2j * xy
        count += sets
        progress.report(count / samples, f"{count:,} of {samples:,} linkages")
    share = SIGMAS**2 / np.where(reached > 0, reached, np.nan)
    return MonteCarloErrors(SecondMoments(mean_abs_square * share, mean_square * share), count, failed)
