"""The geometry of a spatial design as cylinders, balls and sockets, and the frames that move them.

It is plain numbers in mm, from which the solids, the 3D preview and the thumbnails are all made. A member is one rigid
body, and is described in its own frame. A rod's frame has its origin at the first ball and x along the rod, and the
strut's piston has its origin at the ball on the body. All proportions are multiples of the rods' radius, `r`.
"""

from __future__ import annotations

import math
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, Sequence, Union

import numpy as np

from ...core.arrays import RealArray
from ...core.errors import AssemblyError, TaskError
from ...core.spatial.designs import SpatialDesign
from ...core.spatial.model import Chain, Platform, Point, Rssr
from ...core.spatial.motion import PrescribedMotion, SpatialMotion, SpatialPosition, motion_of
from ...core.spatial.poses import Poses, frame_along, rotations, turned
from ..common import style
from .dimensions import rods_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

GROUND, BODY, TRACER = "ground", "body", "tracer"
# In radii of a rod: the radius of a ball, the outer radius of its socket, and the length of the socket's neck.
BALL, WALL, NECK = 1.9, 2.5, 4.6
_SWEEP_SAMPLES = 49  # inputs at which the rods' directions are taken, to orient the sockets; more are slower
_CURVE_STEPS, _MOST_CURVE_STEPS = 120, 2000  # straight pieces of the tracer's curve; more are smoother, and slower
_COVER = 40, 100  # the least and most degrees that a socket wraps from its back; beyond 90 it holds the ball in
_UNTRACED = ("fixed", "hub", "origin")  # words in the names of the points that are not offered for tracing
ORIGIN = (0.0, 0.0, 0.0)


class Cylinder(NamedTuple):
    """A round bar from `start` to `end`. With a `bore`, which is a radius too, it is a tube."""

    start: Point
    end: Point
    radius: float
    bore: float = 0.0


class Ball(NamedTuple):
    """A sphere. A cylinder must meet it along `pole`: with holes only elsewhere, it returns from STEP inside out."""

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
    """One rigid body, as the union of its `forms`."""

    label: str
    colour: style.Colour
    forms: tuple[Primitive, ...]


class SpatialModel:
    """The members of one spatial design, and their motion.

    `diameter` is that of the rods in mm, or 0 to choose one that suits. `tracer` is the traced point, in the body's
    frame; for an RSSR it is in the rod's frame, from the rod's middle. `working` is the first and last input that the
    task uses, and `loops` says that this is a whole turn.
    """

    def __init__(self, design: SpatialDesign, diameter: float = 0.0, tracer: Point = ORIGIN) -> None:
        self.design, self.mechanism, self.tracer = design, design.mechanism, tracer
        closed_loop = isinstance(self.mechanism, (Rssr, Platform))
        self.motion = motion = _own_motion(self.mechanism) if closed_loop else motion_of(self.mechanism, design.task)
        if not motion.upper - motion.lower > 1e-6:
            raise AssemblyError("The links lock each other, so the input cannot move. Change a dimension.")
        self.loops = bool(motion.cyclic and design.task.limits.crank)
        low, high = (self.reached(end(design.inputs)) for end in (min, max)) if design.inputs else (0, 0)
        self.working = (motion.lower, motion.upper) if low == high else (low, high)
        if self.loops:
            self.working = 0.0, math.copysign(360, design.inputs[-1])
        elif design.inputs and design.inputs[-1] < design.inputs[0]:
            self.working = self.working[::-1]
        rods = rods_of(self.mechanism).values()
        self._lengths = {name: rod.length for name, rod in zip(motion.rods, rods)}
        self.radius = _radius(list(self._lengths.values()), design.size, diameter)
        self._swept = self.stance(np.linspace(*self.working, _SWEEP_SAMPLES))
        self._spans = {name: self._span(self._swept, name) for name in motion.rods}

    def reached(self, value: float) -> float:
        """Return where the input comes to rest when it is moved towards `value`."""
        motion, value = self.motion, value if math.isfinite(value) else 0.0
        return float(value if motion.cyclic else min(max(value, motion.lower), motion.upper))

    def stance(self, inputs: ArrayLike) -> SpatialPosition:
        """Return the joints' points and the bodies' poses at some inputs.

        A dyad or a chain only interpolates between its task's positions, which would stretch the rod. So there the body
        is shifted along the rod until the rod has its length, plus the miss that the design has at those positions.
        """
        inputs = np.array(inputs, float, ndmin=1)
        stance = self.motion.at(inputs)
        points, bodies = dict(stance.points), dict(stance.bodies)
        if isinstance(self.motion, PrescribedMotion):
            span, misses = self._span(stance, "rod"), self.design.misses or (0.0,)
            wanted = self._lengths["rod"] + np.interp(inputs, np.arange(len(misses)) + 1, misses)
            shift = wanted[:, None] * _unit(span) - span
            bodies[BODY] = Poses(bodies[BODY].turns, bodies[BODY].origins + shift)
            points.update(moving=points["moving"] + shift, origin=bodies[BODY].origins)
        return SpatialPosition(points, bodies)

    def frames(self, inputs: ArrayLike) -> dict[str, Poses]:
        """Return each member's poses at some inputs, with NaN where the mechanism cannot go."""
        stance = self.stance(inputs)
        frames = dict(stance.bodies)
        for name, (start, _) in self.motion.rods.items():
            # A rod is free to spin, so it takes the shortest turn from its mean direction.
            mean, direction = _mean_direction(self._spans[name]), _unit(self._span(stance, name))
            across = np.cross(mean, direction)
            angle = np.arctan2(np.linalg.norm(across, axis=1), direction @ mean)
            turns = rotations(angle[:, None] * _unit(across)) @ frame_along(mean)[:, [2, 0, 1]]
            frames[name] = Poses(turns, stance.points[start])
        if "strut" in frames:
            frames["piston"] = Poses(frames["strut"].turns, stance.points["strut_moving"])
        count = len(turns)
        return {**frames, GROUND: Poses(np.tile(np.eye(3), (count, 1, 1)), np.zeros((count, 3)))}

    @property
    def points(self) -> list[str]:
        """The names of the points that can be traced: the tracer, and the ball joints that move."""
        return [TRACER, *(name for name in self._swept.points if not any(word in name for word in _UNTRACED))]

    def path(self, point: str, inputs: ArrayLike) -> RealArray:
        """Return a point's path, shaped (inputs, 3). Where the mechanism cannot go, it is interpolated or held."""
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
    def curve(self) -> RealArray:
        """The tracer's path over the working range, shaped (points, 3). A dyad's has each of its task's positions."""
        stretches = round(self.motion.upper - 1) if isinstance(self.motion, PrescribedMotion) else 1
        count = min(stretches * math.ceil(_CURVE_STEPS / stretches), _MOST_CURVE_STEPS)
        return self.path(TRACER, np.linspace(*self.working, count + 1))

    def extent(self) -> RealArray:
        """Return points that bound all that the mechanism sweeps, shaped (points, 3)."""
        ground = [form[0] for form in self.members[GROUND].forms]
        points = np.concatenate([*self._swept.points.values(), ground])
        return np.asarray(points[np.isfinite(points).all(axis=1)])

    @cached_property
    def members(self) -> dict[str, SpatialMember]:
        """The rigid bodies, by the name of the frame that carries each."""
        mechanism, r = self.mechanism, self.radius
        ground: list[Primitive] = []
        found: dict[str, tuple[str, style.Colour, Sequence[Primitive]]] = {}
        if isinstance(mechanism, Rssr):
            for index, name in enumerate(("input", "output")):
                forms, bearing = self._shaft(mechanism, index, name)
                found[name] = f"{name.title()} shaft", (style.INPUT_COLOUR, style.BODY_COLOUR)[index], forms
                ground += bearing
        else:
            held = [self._body_socket(BODY, end, -self._spans[rod]) for rod, (_, end) in self.motion.rods.items()]
            found[BODY] = "Body", style.BODY_COLOUR, self._body_forms(held)
            if isinstance(mechanism, Chain) and math.hypot(*mechanism.arm) > (BALL + NECK) * r:
                forms, elbow = self._body_socket("first", "arm", self._spans["rod"])
                forms = [Ball(ORIGIN, BALL * r, elbow), Cylinder(ORIGIN, elbow, r), *forms]
                found["first"] = "First body", style.INPUT_COLOUR, forms
                ground += self._foot(mechanism.fixed, turned(self._swept.bodies["first"].turns, np.array(elbow)))
            else:
                for rod, (start, _) in self.motion.rods.items():
                    ground += self._foot(np.nanmean(self._swept.points[start], axis=0), self._spans[rod])
        for name, length in self._lengths.items():
            end = (length, 0.0, 0.0)
            forms = [Ball(ORIGIN, BALL * r), Cylinder(ORIGIN, end, r), Ball(end, BALL * r)]
            found[name] = name.title().replace("Leg", "Leg "), style.ROD_COLOUR, forms
        if "strut" in found:
            found.update(self._strut_members())
        found = {GROUND: ("Ground", style.GROUND_COLOUR, ground), **found}
        return {name: SpatialMember(label, colour, tuple(forms)) for name, (label, colour, forms) in found.items()}

    def _span(self, stance: SpatialPosition, rod: str) -> RealArray:
        """Return the vectors from a rod's first ball to its second, shaped (inputs, 3)."""
        start, end = self.motion.rods[rod]
        return np.asarray(stance.points[end] - stance.points[start])

    def _socket(self, centre: Any, directions: RealArray) -> tuple[list[Primitive], Point]:
        """Return a socket with its neck, and the neck's end. It closes as far as the rod's `directions` allow."""
        r, back = self.radius, -_mean_direction(directions)
        nearest = math.degrees(math.acos(np.clip(np.nanmax(_unit(directions) @ back), -1, 1)))
        cover = float(np.clip(nearest - math.degrees(math.asin(1 / BALL)) - 3, *_COVER))
        root, elbow = (_point(centre + reach * r * back) for reach in ((BALL + WALL) / 2 - 0.1, NECK))
        return [Socket(_point(centre), BALL * r, _point(back), cover), Cylinder(root, elbow, 0.9 * r)], elbow

    def _foot(self, centre: Any, directions: RealArray) -> list[Primitive]:
        """Return a socket on the ground, with a disc to stand on."""
        forms, elbow = self._socket(centre, directions)
        back = _unit(np.subtract(elbow, centre)) * self.radius
        return [*forms, Cylinder(_point(elbow - 0.6 * back), _point(elbow + 0.6 * back), 3.6 * self.radius)]

    def _body_socket(self, body: str, joint: str, directions: RealArray) -> tuple[list[Primitive], Point]:
        """Return a socket in a moving body's frame, with a knuckle for its arm, and the knuckle's centre."""
        frames = self._swept.bodies[body]
        back = frames.turns.swapaxes(1, 2)
        centre = np.nanmean(turned(back, self._swept.points[joint] - frames.origins), axis=0)
        forms, elbow = self._socket(centre, turned(back, directions))
        return [*forms, Ball(elbow, 1.4 * self.radius, _point(centre - elbow))], elbow

    def _body_forms(self, sockets: Sequence[tuple[list[Primitive], Point]]) -> list[Primitive]:
        """Return a body's sockets, with arms to a hub. The hub is at the body's origin, unless a ball is."""
        r, forms = self.radius, [form for socket, _ in sockets for form in socket]
        crowded = any(math.hypot(*socket[0][0]) < (WALL + NECK) * r for socket, _ in sockets)
        hub = _point(np.mean([elbow for _, elbow in sockets], axis=0)) if crowded else ORIGIN
        arms = [Cylinder(elbow, hub, 1.1 * r) for _, elbow in sockets if math.dist(elbow, hub) > r]
        hubs = [Ball(hub, (2.2 + 0.2 * len(arms)) * r, _point(np.subtract(arm.start, hub))) for arm in arms[:1]]
        return [*forms, *arms, *hubs]

    def _shaft(self, rssr: Rssr, index: int, name: str) -> tuple[list[Primitive], list[Primitive]]:
        """Return a shaft with its arm, and its bearing. It runs towards its given point, or else away from the rod."""
        r, frame = self.radius, self._swept.bodies[name][0]
        directions = -self._spans["rod"] if index else self._spans["rod"]
        axis, hub = frame.turns[:, 2], rssr.hubs[index]
        along = float(((rssr.input_shaft, rssr.output_shaft)[index][:3] - hub) @ axis)
        sense = math.copysign(1, along if abs(along) > 6 * r else -np.nanmean(directions @ axis))
        end = sense * max(abs(along), 16 * r)
        forms, elbow = self._body_socket(name, f"{name}_ball", directions)
        forms += [Cylinder(elbow, ORIGIN, 1.1 * r), Cylinder((0, 0, -2 * r), (0, 0, 2 * r), 2.6 * r)]
        ends = (_point(hub + (end - sense * back * r) * axis) for back in (7, 1.5))
        return [*forms, Cylinder(ORIGIN, (0, 0, end), 1.5 * r)], [Cylinder(next(ends), next(ends), 3.4 * r, 1.5 * r)]

    def _strut_members(self) -> dict[str, tuple[str, style.Colour, Sequence[Primitive]]]:
        """Return the strut's barrel and piston, short enough to fit when the strut is at its shortest."""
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
    """Return a cached motion. Following a platform's curve is slow, and the list, preview and object all need it."""
    return motion_of(mechanism)


def _radius(lengths: Sequence[float], size: float, diameter: float) -> float:
    """Return the rods' radius in mm: half the given `diameter`, or if that is 0, one in proportion to the mechanism."""
    shortest, longest = min(lengths), max(*lengths, size)
    if not shortest > 1e-4 * longest:
        raise AssemblyError("A rod has no length, so its two balls are one. Give it a length.")
    if not 0 <= diameter <= shortest / 4:
        raise TaskError(
            f"RodDiameter is {diameter:g} mm, and the shortest rod has room for {shortest / 4:.3g} mm. Give less, or 0."
        )
    return (diameter or float(f"{min(0.03 * size, shortest / 12):.2g}")) / 2


def _unit(vectors: RealArray) -> RealArray:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def _mean_direction(vectors: RealArray) -> RealArray:
    """Return the mean direction of some vectors, or z if they cancel."""
    mean = np.nansum(_unit(vectors), axis=0)
    return _unit(mean) if np.linalg.norm(mean) > 1e-6 else np.array([0.0, 0.0, 1.0])


def _point(vector: Any) -> Point:
    return tuple(np.asarray(vector, float).tolist())
