"""What Analyse draws over the moving linkage: loads, velocity arrows, instant centres and the velocity polygon.

Each class makes its nodes once, and its `show` then moves them to each new position. Points and vectors are complex
numbers in the linkage's plane, in mm. Arrow heads and the offsets of labels are shares of the linkage's size, so they
look the same at any scale.
"""

from __future__ import annotations

from itertools import combinations
from typing import Any, Sequence

import numpy as np

from ....core.analysis.loads import Loads
from ....core.analysis.velocities import instant_centres, velocity_polygon
from ....core.arrays import ComplexArray, RealArray
from ....core.linkage.model import GROUND, Linkage
from ....core.linkage.motion import Motion
from ....core.linkage.positions import Positions, Rates
from ....objects.common.style import TRACE_COLOUR, link_colour
from ...view3d.scene import Layer, ink

VELOCITY_COLOUR = (0.0, 0.78, 0.35)
CENTRE_COLOUR = (0.95, 0.35, 0.95)
LOAD_COLOUR = (1.0, 0.45, 0.1)
POLYGON_SCALE = 2  # The velocity polygon is drawn this many times larger than the arrows, since it has finer detail.
_LONGEST_ARROW = 0.6  # as a share of the linkage's size: long enough to read, but short enough to stay in view
# A spring's zigzag. The real part runs from 0 to 1 along the spring, and the imaginary part is ±1 across it.
_COILS = np.array([0, 0.15, *(np.linspace(0.18, 0.82, 12) + 1j * (-1) ** np.arange(12)), 0.85, 1])


def arrow(tail: complex, vector: complex, head: float) -> list[complex]:
    """Return an arrow's shaft and barbs as one polyline. The head is `head` long, but at most half the arrow."""
    tip = tail + vector
    barb = vector * min(head / (abs(vector) or 1), 0.5)
    return [tail, tip, tip - barb * (1 + 0.4j), tip, tip - barb * (1 - 0.4j)]


class MovingLabel:
    """A text that can be moved. It is not drawn while its place is not finite."""

    def __init__(self, layer: Layer, text: str, colour: Sequence[float] | None = None) -> None:
        self._holder, self._label, self._shown = layer.layer(), Layer(), False
        self._label.label(0j, text, colour, size=13)

    def move(self, point: complex) -> None:
        shown = bool(np.isfinite(point))
        if shown:
            self._holder.move(complex(point))
        if shown != self._shown:
            self._shown = shown
            self._holder.clear()
            if shown:
                self._holder.layer(self._label)


class VelocityScale:
    """The scale at which velocities are drawn, and the place of the velocity polygon.

    One scale serves all the input `angles`, so that arrows can be compared from one position to the next. `factor`
    turns a velocity into a length, and is negative if the input's `speed` is. `low` and `high` are the corners of the
    box that the joints sweep. `pole` is the polygon's origin, to the right of that box, and `polygon` holds the corners
    of the box that the polygon sweeps.
    """

    def __init__(self, motion: Motion, angles: RealArray, speed: float) -> None:
        # Every fourth angle is enough for a scale. The two ends are skipped, since they may be dead points.
        rates, joints = motion.rates(angles[1:-1:4]), motion.linkage.joints
        places = np.array([rates.positions.joint(joint) for joint in joints])
        velocities = np.array([rates.velocity(joint) for joint in joints])
        # Positions with over twice the median speed are left out, since near a dead point speeds have no bound.
        speeds = np.nan_to_num(np.abs(velocities).max(axis=0), nan=np.inf)
        usual = speeds <= 2 * np.median(speeds)
        self.size = motion.size
        self.factor = (-1 if speed < 0 else 1) * _LONGEST_ARROW * self.size / (speeds[usual].max() or 1)
        self.low, self.high = _bounding_box(places[:, usual])
        low, high = _bounding_box(POLYGON_SCALE * self.factor * velocities[:, usual])
        self.pole = complex(self.high.real + 0.3 * self.size - low.real, (self.low + self.high - low - high).imag / 2)
        self.polygon = [self.pole + low, self.pole + high + 0.1 * self.size]

    def to_length(self, velocity: complex) -> complex:
        """Return the vector that shows a velocity, or NaN if it would reach far beyond the view."""
        return complex(self.factor * velocity if abs(self.factor * velocity) < 20 * self.size else np.nan)

    def in_polygon(self, velocity: complex) -> complex:
        """Return the point of the velocity polygon that shows a velocity."""
        return self.pole + POLYGON_SCALE * self.to_length(velocity)


class JointsAndLoads:
    """Draws the joints' names, the forces and the springs, and a dot on each of the `chosen` joints."""

    def __init__(self, layer: Layer, motion: Motion, loads: Loads, chosen: tuple[str, ...]) -> None:
        self._size, self._loads, self._chosen = motion.size, loads, chosen
        self._strongest = max([abs(complex(*force)) for force in loads.forces.values()], default=0) or 1
        self._lines = layer.polyline((), LOAD_COLOUR, 2.5)
        self._dots = layer.markers((), TRACE_COLOUR, 9)
        self._labels = {joint: MovingLabel(layer, joint) for joint in motion.linkage.joints}

    def show(self, positions: Positions) -> None:
        for joint, label in self._labels.items():
            label.move(positions.joint(joint) + self._size * (0.04 + 0.06j))
        self._dots.set(positions.joint(joint) for joint in self._chosen)
        runs: list[Any] = [
            arrow(positions.joint(joint), complex(*force) * 0.45 * self._size / self._strongest, 0.08 * self._size)
            for joint, force in self._loads.forces.items()
        ]
        for spring in self._loads.springs:
            start, span = positions.joint(spring.first), positions.joint(spring.second) - positions.joint(spring.first)
            runs.append(start + span * (_COILS.real + 0.04j * _COILS.imag * self._size / (abs(span) or 1)))
        self._lines.set(*runs)


class VelocityArrows:
    """Draws the velocity of each moving joint as an arrow from that joint."""

    def __init__(self, layer: Layer, linkage: Linkage, scale: VelocityScale) -> None:
        self._scale = scale
        self._joints = [joint for joint in linkage.joints if joint not in linkage.links[GROUND]]
        self.arrows = layer.polyline((), VELOCITY_COLOUR, 3)

    def show(self, rates: Rates) -> None:
        scale = self._scale
        vectors = [(rates.positions.joint(joint), scale.to_length(rates.velocity(joint))) for joint in self._joints]
        self.arrows.set(*(arrow(tail, vector, 0.07 * scale.size) for tail, vector in vectors))


class InstantCentreMarks:
    """Draws the instant centres, which are the points at which two links have the same velocity.

    A four-bar shows all six. More links have too many to read, so only the centres of the link `base` are drawn. The
    centre of two links that share no joint is labelled, and dashed rays lead to it from their pins. If it is far away
    or at infinity, an arrow points towards it.
    """

    def __init__(self, layer: Layer, motion: Motion, scale: VelocityScale, base: str) -> None:
        self._motion, self._scale, links = motion, scale, motion.linkage.links
        self._pairs = [pair for pair in combinations(links, 2) if len(links) <= 4 or base in pair]
        self._rays = layer.polyline((), CENTRE_COLOUR, 1, dashed=True)
        self.arrows = layer.polyline((), CENTRE_COLOUR, 2)
        self.dots = layer.markers((), CENTRE_COLOUR, 9)
        unpinned = [(one, other) for one, other in self._pairs if not set(links[one]) & set(links[other])]
        # Where every pair holds `base`, naming it each time would only add clutter.
        labelled = {pair: [link for link in pair if link != base or len(links) <= 4] for pair in unpinned}
        self._labels = {pair: MovingLabel(layer, " / ".join(labelled[pair])) for pair in unpinned}
        pins = motion.linkage.pins
        self._ray_pins = {
            pair: [pin for link in labelled[pair] for pin in links[link] if pin in pins] for pair in unpinned
        }

    def show(self, rates: Rates) -> None:
        scale, centres = self._scale, instant_centres(self._motion, rates)
        middle, reach = (scale.low + scale.high) / 2, abs(scale.high - scale.low) / 2 + 0.3 * scale.size
        dots, rays, arrows = [], [], []
        for pair in self._pairs:
            point, direction = centres[pair]
            dots.append(point)
            if pair not in self._labels:
                continue
            starts = [rates.positions.joint(joint) for joint in self._ray_pins[pair]]
            if np.isfinite(direction):
                # Either way leads to a centre at infinity. Keeping to one stops the arrow from flipping.
                direction *= 1 if (direction * (0.01 - 1j)).real > 0 else -1
                rays += [[start, start + 10 * reach * direction] for start in starts]
            else:
                rays += [[start, point] for start in starts]
                direction = (point - middle) / abs(point - middle) if abs(point - middle) > 2 * reach else np.nan
            if np.isfinite(direction):
                step = 0.2 * scale.size * direction
                point = np.mean(starts or [middle]) + 2 * step
                arrows.append(arrow(point - step, step, scale.size / 16))
            self._labels[pair].move(point + 0.02 * scale.size)
        self.dots.set(dots)
        self._rays.set(*rays)
        self.arrows.set(*arrows)


class VelocityDiagram:
    """Draws the velocity polygon beside the linkage, with each link's velocity image in the link's colour.

    The image of joint B is labelled b, and lies at B's velocity from the pole. Sliding velocities are dashed.
    """

    def __init__(self, layer: Layer, linkage: Linkage, scale: VelocityScale) -> None:
        self._linkage, self._scale = linkage, scale
        self._rays = layer.polyline((), VELOCITY_COLOUR, 1.5)
        self._slides = layer.polyline((), ink(), 1.5, dashed=True)
        moving = [link for link in linkage.links if link != GROUND]
        self._images = {link: layer.polyline((), link_colour(linkage, link), 3) for link in moving}
        self.dots = layer.markers((), ink(), 5)
        joints = [joint for joint in linkage.joints if joint not in linkage.links[GROUND]]
        self._labels = {joint: MovingLabel(layer, joint.lower()) for joint in joints}
        layer.label(scale.pole, "0")

    def show(self, rates: Rates) -> None:
        scale, polygon = self._scale, velocity_polygon(self._linkage, rates)
        images = {joint: scale.in_polygon(velocity) for joint, velocity in polygon.images.items()}
        slides = [[scale.in_polygon(end) for end in slide] for slide in polygon.slides]
        self._rays.set(*([scale.pole, images[joint]] for joint in self._labels))
        self._slides.set(*slides)
        self.dots.set(images.values())
        for link, image in self._images.items():
            corners = [images[joint] for joint in self._linkage.links[link]]
            corners += [slide[0] for slider, slide in zip(self._linkage.sliders, slides) if slider.guide == link]
            image.set(*combinations(corners, 2))
        for joint, label in self._labels.items():
            label.move(images[joint])


def _bounding_box(points: ComplexArray) -> tuple[complex, complex]:
    """Return the lower left and the upper right corner of the box round the finite points."""
    points = points[np.isfinite(points)]
    if not points.size:
        return 0j, 0j
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
