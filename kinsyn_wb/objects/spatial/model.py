"""A spatial design as bars, balls and sockets, and the frames that move them. Solids and pictures are made from this.

Each member is drawn in its own frame. A rod's has its origin at the first ball and x along the rod, and the strut's
piston has its origin at the ball on the body.
"""

from __future__ import annotations

import math
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Sequence, Union

import numpy as np

from ...core.errors import AssemblyError, TaskError
from ...core.spatial.designs import SpatialDesign
from ...core.spatial.model import Chain, Platform, Point, Rssr
from ...core.spatial.motion import PosedMotion, SpatialMotion, Stance, motion_of
from ...core.spatial.poses import Poses, frame_along, rotations, turned
from ..common import style

GROUND, BODY, TRACER = "ground", "body", "tracer"
BALL, WALL, NECK = (
    1.9,
    2.5,
    4.6,
)  # in radii of a rod: a ball, the outside of its socket, and how far back its arm starts
ORIGIN = (0.0, 0.0, 0.0)


class Cylinder(NamedTuple):
    start: Point
    end: Point
    radius: float
    bore: float = 0.0


class Ball(NamedTuple):
    """A bar has to meet it along its `pole`: with holes only elsewhere, a sphere comes back from STEP inside out."""

    centre: Point
    radius: float
    pole: Point = (1.0, 0.0, 0.0)


class Socket(NamedTuple):
    """A cup for a ball of `radius`. It reaches `cover` degrees round from the direction `back`."""

    centre: Point
    radius: float
    back: Point
    cover: float


Primitive = Union[Cylinder, Ball, Socket]


class SpatialMember(NamedTuple):
    label: str
    colour: style.Colour
    forms: tuple[Primitive, ...]


class SpatialModel:
    """`working` is the first and last input that the task uses. A `diameter` of 0 chooses the rods' to suit.

    The `tracer` is a point in the body's frame; for an RSSR, in the rod's and from its middle.
    """

    def __init__(self, design: SpatialDesign, diameter: float = 0.0, tracer: Point = ORIGIN) -> None:
        self.design, self.mechanism, self.tracer = design, design.mechanism, tracer
        whole = isinstance(self.mechanism, (Rssr, Platform))
        self.motion = motion = _own_motion(self.mechanism) if whole else motion_of(self.mechanism, design.task)
        if not motion.upper - motion.lower > 1e-6:
            raise AssemblyError("The links lock each other, so the input cannot move. Change a dimension.")
        self.loops = bool(motion.cyclic and design.task.limits.crank)
        low, high = (self.reached(end(design.inputs)) for end in (min, max)) if design.inputs else (0, 0)
        self.working = (motion.lower, motion.upper) if low == high else (low, high)
        if self.loops:
            self.working = 0.0, math.copysign(360, design.inputs[-1])
        elif design.inputs and design.inputs[-1] < design.inputs[0]:
            self.working = self.working[::-1]
        rods = (
            [*self.mechanism.legs, self.mechanism.strut] if isinstance(self.mechanism, Platform) else [self.mechanism]
        )
        self._lengths = {name: rod.length for name, rod in zip(motion.rods, rods)}
        self.radius = _radius(list(self._lengths.values()), design.size, diameter)
        self._swept = self.stance(np.linspace(*self.working, 49))
        self._spans = {name: self._span(self._swept, name) for name in motion.rods}

    def reached(self, value: float) -> float:
        """Where the input comes to rest when it is moved towards `value`."""
        motion, value = self.motion, value if math.isfinite(value) else 0.0
        return float(value if motion.cyclic else min(max(value, motion.lower), motion.upper))

    def stance(self, inputs: Any) -> Stance:
        """As the motion has it, but between a task's positions the body stays on its rod."""
        inputs = np.array(inputs, float, ndmin=1)
        stance = self.motion.at(inputs)
        points, bodies = dict(stance.points), dict(stance.bodies)
        if isinstance(self.motion, PosedMotion):
            span, misses = self._span(stance, "rod"), self.design.misses or (0.0,)
            wanted = self._lengths["rod"] + np.interp(inputs, np.arange(len(misses)) + 1, misses)
            shift = wanted[:, None] * _unit(span) - span
            bodies[BODY] = Poses(bodies[BODY].turns, bodies[BODY].origins + shift)
            points.update(moving=points["moving"] + shift, origin=bodies[BODY].origins)
        return Stance(points, bodies)

    def frames(self, inputs: Any) -> dict[str, Poses]:
        """Of each member, with NaN where the mechanism cannot go."""
        stance = self.stance(inputs)
        frames = dict(stance.bodies)
        for name, (start, _) in self.motion.rods.items():
            # A rod is free to spin, so it takes the shortest turn from its mean direction.
            mean, way = _mean_way(self._spans[name]), _unit(self._span(stance, name))
            across = np.cross(mean, way)
            angle = np.arctan2(np.linalg.norm(across, axis=1), way @ mean)
            turns = rotations(angle[:, None] * _unit(across)) @ frame_along(mean)[:, [2, 0, 1]]
            frames[name] = Poses(turns, stance.points[start])
        if "strut" in frames:
            frames["piston"] = Poses(frames["strut"].turns, stance.points["strut_moving"])
        count = len(turns)
        return {**frames, GROUND: Poses(np.tile(np.eye(3), (count, 1, 1)), np.zeros((count, 3)))}

    @property
    def points(self) -> list[str]:
        """What can be traced."""
        return [TRACER, *(name for name in self._swept.points if not any(map(name.count, ("fixed", "hub", "origin"))))]

    def path(self, point: str, inputs: Any) -> np.ndarray:
        """Shaped (inputs, 3). Where the mechanism cannot go, the point waits at the nearest place that it has."""
        if point != TRACER:
            path = self.stance(inputs).points[point]
        elif isinstance(self.mechanism, Rssr):
            path = self.frames(inputs)["rod"].carry(np.add(self.tracer, (self.mechanism.length / 2, 0, 0)))
        else:
            path = self.stance(inputs).bodies[BODY].carry(self.tracer)
        known = np.flatnonzero(np.isfinite(path).all(axis=1))
        if not len(known):
            return np.zeros_like(path)
        return np.column_stack([np.interp(np.arange(len(path)), known, axis) for axis in path[known].T])

    @cached_property
    def curve(self) -> np.ndarray:
        """The tracer's path over the working range. With a few positions, it has each of them."""
        stretches = round(self.motion.upper - 1) if isinstance(self.motion, PosedMotion) else 1
        count = min(stretches * math.ceil(120 / stretches), 2000)
        return self.path(TRACER, np.linspace(*self.working, count + 1))

    def extent(self) -> np.ndarray:
        """Points that bound all that the mechanism sweeps."""
        ground = [form[0] for form in self.members[GROUND].forms]
        points = np.concatenate([*self._swept.points.values(), ground])
        return np.asarray(points[np.isfinite(points).all(axis=1)])

    @cached_property
    def members(self) -> dict[str, SpatialMember]:
        """By the name of the frame that carries each."""
        mechanism, r = self.mechanism, self.radius
        ground: list[Primitive] = []
        found: dict[str, tuple[str, style.Colour, Sequence[Primitive]]] = {}
        if isinstance(mechanism, Rssr):
            for index, name in enumerate(("input", "output")):
                forms, bearing = self._shaft(mechanism, index, name)
                found[name] = f"{name.title()} shaft", (style.INPUT_COLOUR, style.BODY_COLOUR)[index], forms
                ground += bearing
        else:
            held = [self._held(BODY, end, -self._spans[rod]) for rod, (_, end) in self.motion.rods.items()]
            found[BODY] = "Body", style.BODY_COLOUR, self._spider(held)
            if isinstance(mechanism, Chain) and math.hypot(*mechanism.arm) > (BALL + NECK) * r:
                forms, elbow = self._held("first", "arm", self._spans["rod"])
                found["first"] = (
                    "First body",
                    style.INPUT_COLOUR,
                    [Ball(ORIGIN, BALL * r, elbow), Cylinder(ORIGIN, elbow, r), *forms],
                )
                ground += self._foot(mechanism.fixed, turned(self._swept.bodies["first"].turns, np.array(elbow)))
            else:
                for rod, (start, _) in self.motion.rods.items():
                    ground += self._foot(np.nanmean(self._swept.points[start], axis=0), self._spans[rod])
        for name, length in self._lengths.items():
            end = (length, 0.0, 0.0)
            forms = [Ball(ORIGIN, BALL * r), Cylinder(ORIGIN, end, r), Ball(end, BALL * r)]
            found[name] = name.title().replace("Leg", "Leg "), style.ROD_COLOUR, forms
        if "strut" in found:
            found.update(self._telescope())
        found = {GROUND: ("Ground", style.GROUND_COLOUR, ground), **found}
        return {name: SpatialMember(label, colour, tuple(forms)) for name, (label, colour, forms) in found.items()}

    def _span(self, stance: Stance, rod: str) -> np.ndarray:
        start, end = self.motion.rods[rod]
        return np.asarray(stance.points[end] - stance.points[start])

    def _socket(self, centre: Any, ways: np.ndarray) -> tuple[list[Primitive], Point]:
        """A socket whose rod leaves in these directions, as closed as they allow, and the end of its neck."""
        r, back = self.radius, -_mean_way(ways)
        nearest = math.degrees(math.acos(np.clip(np.nanmax(_unit(ways) @ back), -1, 1)))
        cover = float(np.clip(nearest - math.degrees(math.asin(1 / BALL)) - 3, 40, 100))
        root, elbow = (_point(centre + reach * r * back) for reach in ((BALL + WALL) / 2 - 0.1, NECK))
        return [Socket(_point(centre), BALL * r, _point(back), cover), Cylinder(root, elbow, 0.9 * r)], elbow

    def _foot(self, centre: Any, ways: np.ndarray) -> list[Primitive]:
        forms, elbow = self._socket(centre, ways)
        back = _unit(np.subtract(elbow, centre)) * self.radius
        return [*forms, Cylinder(_point(elbow - 0.6 * back), _point(elbow + 0.6 * back), 3.6 * self.radius)]

    def _held(self, body: str, joint: str, ways: np.ndarray) -> tuple[list[Primitive], Point]:
        """A socket on a moving body, with a knuckle for its arm."""
        frames = self._swept.bodies[body]
        back = frames.turns.swapaxes(1, 2)
        centre = np.nanmean(turned(back, self._swept.points[joint] - frames.origins), axis=0)
        forms, elbow = self._socket(centre, turned(back, ways))
        return [*forms, Ball(elbow, 1.4 * self.radius, _point(centre - elbow))], elbow

    def _spider(self, held: Sequence[tuple[list[Primitive], Point]]) -> list[Primitive]:
        """Arms from the sockets to a hub. That is at the body's origin, unless a ball is."""
        r, forms = self.radius, [form for each, _ in held for form in each]
        crowded = any(math.hypot(*each[0][0]) < (WALL + NECK) * r for each, _ in held)
        hub = _point(np.mean([elbow for _, elbow in held], axis=0)) if crowded else ORIGIN
        arms = [Cylinder(elbow, hub, 1.1 * r) for _, elbow in held if math.dist(elbow, hub) > r]
        hubs = [Ball(hub, (2.2 + 0.2 * len(arms)) * r, _point(np.subtract(arm.start, hub))) for arm in arms[:1]]
        return [*forms, *arms, *hubs]

    def _shaft(self, rssr: Rssr, index: int, name: str) -> tuple[list[Primitive], list[Primitive]]:
        """A shaft with its arm, and its bearing. It runs towards its given point, or else away from the rod."""
        r, frame, ways = self.radius, self._swept.bodies[name][0], self._spans["rod"] * (-1) ** index
        axis, hub = frame.turns[:, 2], rssr.hubs[index]
        along = float(((rssr.input_shaft, rssr.output_shaft)[index][:3] - hub) @ axis)
        side = math.copysign(1, along if abs(along) > 6 * r else -np.nanmean(ways @ axis))
        end = side * max(abs(along), 16 * r)
        forms, elbow = self._held(name, f"{name}_ball", ways)
        forms += [Cylinder(elbow, ORIGIN, 1.1 * r), Cylinder((0, 0, -2 * r), (0, 0, 2 * r), 2.6 * r)]
        ends = (_point(hub + (end - side * back * r) * axis) for back in (7, 1.5))
        return [*forms, Cylinder(ORIGIN, (0, 0, end), 1.5 * r)], [Cylinder(next(ends), next(ends), 3.4 * r, 1.5 * r)]

    def _telescope(self) -> dict[str, tuple[str, style.Colour, Sequence[Primitive]]]:
        """The barrel and the piston, each as long as the shortest strut of the working range leaves room for."""
        r, shortest = self.radius, float(np.nanmin(np.linalg.norm(self._spans["strut"], axis=1)))
        longest = float(np.nanmax(np.linalg.norm(self._spans["strut"], axis=1)))
        root = min(NECK * r, 0.2 * shortest)
        mouth = min(max(0.6 * longest, 2 * root), shortest - root)
        barrel: list[Primitive] = [
            Ball(ORIGIN, BALL * r),
            Cylinder(ORIGIN, (0.9 * root, 0, 0), r),
            Cylinder((0.8 * root, 0, 0), (root, 0, 0), 1.8 * r),
            Cylinder((root, 0, 0), (mouth, 0, 0), 1.8 * r, r),
        ]
        piston: list[Primitive] = [Ball(ORIGIN, BALL * r), Cylinder(ORIGIN, (root - shortest, 0, 0), r)]
        return {"strut": ("Strut", style.INPUT_COLOUR, barrel), "piston": ("Piston", style.PIN_COLOUR, piston)}


@lru_cache(maxsize=64)
def _own_motion(mechanism: Rssr | Platform) -> SpatialMotion:
    """Following a platform's curve takes a moment, and the list, the preview and the object all need it."""
    return motion_of(mechanism)


def _radius(lengths: Sequence[float], size: float, diameter: float) -> float:
    shortest, longest = min(lengths), max(*lengths, size)
    if not shortest > 1e-4 * longest:
        raise AssemblyError("A rod has no length, so its two balls are one. Give it a length.")
    if not 0 <= diameter <= shortest / 4:
        raise TaskError(
            f"RodDiameter is {diameter:g} mm, and the shortest rod has room for {shortest / 4:.3g} mm. Give less, or 0."
        )
    return (diameter or float(f"{min(0.03 * size, shortest / 12):.2g}")) / 2


def _unit(vectors: np.ndarray) -> np.ndarray:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def _mean_way(vectors: np.ndarray) -> np.ndarray:
    mean = np.nansum(_unit(vectors), axis=0)
    return _unit(mean) if np.linalg.norm(mean) > 1e-6 else np.array([0.0, 0.0, 1.0])


def _point(vector: Any) -> Point:
    return tuple(np.asarray(vector, float).tolist())
