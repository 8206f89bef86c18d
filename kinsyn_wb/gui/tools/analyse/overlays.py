"""What Analyse draws over the moving linkage. Each drawing is built once, and then moved to each position."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np

from ....core.analysis.loads import Loads
from ....core.analysis.velocities import instant_centres, velocity_polygon
from ....core.linkage.model import GROUND, Linkage
from ....core.linkage.motion import Motion
from ....core.linkage.positions import Positions, Rates
from ....objects.common.style import TRACE_COLOUR, link_colour
from ...view3d.scene import Layer, ink

VELOCITY_COLOUR = (0.0, 0.78, 0.35)
CENTRE_COLOUR = (0.95, 0.35, 0.95)
LOAD_COLOUR = (1.0, 0.45, 0.1)
POLYGON_SCALE = 2  # of the arrows', since it has finer detail
_COILS = np.array([0, 0.15, *(np.linspace(0.18, 0.82, 12) + 1j * (-1) ** np.arange(12)), 0.85, 1])


def arrow(tail: complex, vector: complex, head: float) -> list[complex]:
    """One polyline for the shaft and both barbs."""
    tip = tail + vector
    barb = vector * min(head / (abs(vector) or 1), 0.5)
    return [tail, tip, tip - barb * (1 + 0.4j), tip, tip - barb * (1 - 0.4j)]


class Tag:
    """Text that can be moved, and that is not drawn while it has no place."""

    def __init__(self, layer: Layer, text: str, colour: Any = None) -> None:
        self._holder, self._words, self._shown = layer.layer(), Layer(), False
        self._words.label(0j, text, colour, size=13)

    def move(self, point: complex) -> None:
        shown = bool(np.isfinite(point))
        if shown:
            self._holder.move(complex(point))
        if shown != self._shown:
            self._shown = shown
            self._holder.clear()
            if shown:
                self._holder.layer(self._words)


class Scale:
    """One size for the drawings over the whole travel, so that arrows can be compared from one position to the next."""

    def __init__(self, motion: Motion, angles: np.ndarray, speed: float) -> None:
        rates, joints = motion.rates(angles[1:-1:4]), motion.linkage.joints
        places = np.array([rates.positions.joint(joint) for joint in joints])
        velocities = np.array([rates.velocity(joint) for joint in joints])
        # The fastest are left out, since near a dead position they have no bound.
        speeds = np.nan_to_num(np.abs(velocities).max(axis=0), nan=np.inf)
        usual = speeds <= 2 * np.median(speeds)
        self.size = motion.size
        self.factor = (-1 if speed < 0 else 1) * 0.6 * self.size / (speeds[usual].max() or 1)
        self.low, self.high = _corners(places[:, usual])
        low, high = _corners(POLYGON_SCALE * self.factor * velocities[:, usual])
        self.pole = complex(self.high.real + 0.3 * self.size - low.real, (self.low + self.high - low - high).imag / 2)
        self.polygon = [self.pole + low, self.pole + high + 0.1 * self.size]

    def drawn(self, velocity: complex) -> complex:
        """A velocity as a length; NaN if it would leave any view."""
        return complex(self.factor * velocity if abs(self.factor * velocity) < 20 * self.size else np.nan)


class Marks:
    """The joints' names, the joints of what is charted, and the forces and springs."""

    def __init__(self, layer: Layer, motion: Motion, loads: Loads, chosen: tuple[str, ...]) -> None:
        self._size, self._loads, self._chosen = motion.size, loads, chosen
        self._strongest = max([abs(complex(*force)) for force in loads.forces.values()], default=0) or 1
        self._lines = layer.polyline((), LOAD_COLOUR, 2.5)
        self._dots = layer.markers((), TRACE_COLOUR, 9)
        self._tags = {joint: Tag(layer, joint) for joint in motion.linkage.joints}

    def show(self, positions: Positions) -> None:
        for joint, tag in self._tags.items():
            tag.move(positions.joint(joint) + self._size * (0.04 + 0.06j))
        self._dots.set(positions.joint(joint) for joint in self._chosen)
        runs: list[Any] = [
            arrow(positions.joint(joint), complex(*force) * 0.45 * self._size / self._strongest, 0.08 * self._size)
            for joint, force in self._loads.forces.items()
        ]
        for spring in self._loads.springs:
            start, span = positions.joint(spring.first), positions.joint(spring.second) - positions.joint(spring.first)
            runs.append(start + span * (_COILS.real + 0.04j * _COILS.imag * self._size / (abs(span) or 1)))
        self._lines.set(*runs)


class Vectors:
    def __init__(self, layer: Layer, linkage: Linkage, scale: Scale) -> None:
        self._scale = scale
        self._joints = [joint for joint in linkage.joints if joint not in linkage.links[GROUND]]
        self.arrows = layer.polyline((), VELOCITY_COLOUR, 3)

    def show(self, rates: Rates) -> None:
        scale = self._scale
        self.arrows.set(
            *(
                arrow(rates.positions.joint(joint), scale.drawn(rates.velocity(joint)), 0.07 * scale.size)
                for joint in self._joints
            )
        )


class Centres:
    """All the centres of four links. More links have too many to read, so only those of the link `base` are drawn."""

    def __init__(self, layer: Layer, motion: Motion, scale: Scale, base: str) -> None:
        self._motion, self._scale, links = motion, scale, motion.linkage.links
        self._pairs = [pair for pair in combinations(links, 2) if len(links) <= 4 or base in pair]
        self._rays = layer.polyline((), CENTRE_COLOUR, 1, dashed=True)
        self.arrows = layer.polyline((), CENTRE_COLOUR, 2)
        self.dots = layer.markers((), CENTRE_COLOUR, 9)
        apart = [(one, other) for one, other in self._pairs if not set(links[one]) & set(links[other])]
        self._tags = {
            pair: Tag(layer, " / ".join(link for link in pair if link != base or len(links) <= 4)) for pair in apart
        }
        pins = motion.linkage.pins
        self._feet = {
            pair: [joint for link in pair if link != base or len(links) <= 4 for joint in links[link] if joint in pins]
            for pair in apart
        }

    def show(self, rates: Rates) -> None:
        scale, centres = self._scale, instant_centres(self._motion, rates)
        middle, reach = (scale.low + scale.high) / 2, abs(scale.high - scale.low) / 2 + 0.3 * scale.size
        dots, rays, arrows = [], [], []
        for pair in self._pairs:
            point, direction = centres[pair]
            dots.append(point)
            if pair not in self._tags:
                continue
            feet = [rates.positions.joint(joint) for joint in self._feet[pair]]
            if np.isfinite(direction):
                # Either way leads there. Keeping to one stops the arrow from flipping as the slider reverses.
                direction *= 1 if (direction * (0.01 - 1j)).real > 0 else -1
                rays += [[foot, foot + 10 * reach * direction] for foot in feet]
            else:
                rays += [[foot, point] for foot in feet]
                direction = (point - middle) / abs(point - middle) if abs(point - middle) > 2 * reach else np.nan
            if np.isfinite(direction):
                step = 0.2 * scale.size * direction
                point = np.mean(feet or [middle]) + 2 * step
                arrows.append(arrow(point - step, step, scale.size / 16))
            self._tags[pair].move(point + 0.02 * scale.size)
        self.dots.set(dots)
        self._rays.set(*rays)
        self.arrows.set(*arrows)


class VelocityPolygon:
    """Beside the linkage, with each link's image in the link's colour."""

    def __init__(self, layer: Layer, linkage: Linkage, scale: Scale) -> None:
        self._linkage, self._scale = linkage, scale
        self._rays = layer.polyline((), VELOCITY_COLOUR, 1.5)
        self._slides = layer.polyline((), ink(), 1.5, dashed=True)
        moving = [link for link in linkage.links if link != GROUND]
        self._figures = {link: layer.polyline((), link_colour(linkage, link), 3) for link in moving}
        self.dots = layer.markers((), ink(), 5)
        self._tags = {
            joint: Tag(layer, joint.lower()) for joint in linkage.joints if joint not in linkage.links[GROUND]
        }
        layer.label(scale.pole, "0")

    def show(self, rates: Rates) -> None:
        scale, polygon = self._scale, velocity_polygon(self._linkage, rates)
        images = {
            joint: scale.pole + POLYGON_SCALE * scale.drawn(velocity) for joint, velocity in polygon.images.items()
        }
        slides = [[scale.pole + POLYGON_SCALE * scale.drawn(end) for end in slide] for slide in polygon.slides]
        self._rays.set(*([scale.pole, images[joint]] for joint in self._tags))
        self._slides.set(*slides)
        self.dots.set(images.values())
        for link, figure in self._figures.items():
            corners = [images[joint] for joint in self._linkage.links[link]]
            corners += [slide[0] for slider, slide in zip(self._linkage.sliders, slides) if slider.guide == link]
            figure.set(*combinations(corners, 2))
        for joint, tag in self._tags.items():
            tag.move(images[joint])


def _corners(points: np.ndarray) -> tuple[complex, complex]:
    points = points[np.isfinite(points)]
    if not points.size:
        return 0j, 0j
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
