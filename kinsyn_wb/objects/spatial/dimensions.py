"""The dimensions of a spatial mechanism as properties, and the mechanism that other values of them give.

A rod has the centres of its two ball joints and its length. An RSSR has for each shaft a hub, an axis and an arm, and
besides those the input arm's first angle and the rod's length. Lengths are mm, and angles degrees.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from typing import Any, Mapping, NamedTuple

import FreeCAD
import numpy as np
from FreeCAD import Rotation, Vector

from ...core import validation
from ...core.arrays import RealArray
from ...core.errors import AssemblyError
from ...core.spatial import model
from ...core.spatial.model import Mechanism, Platform, Rssr
from ...core.spatial.motion import PlatformMotion
from ..common import properties

_TEXTS = {
    "fixed": "The centre of the fixed ball",
    "arm": "The centre of the ball on the first body, in that body's frame",
    "moving": "The centre of the ball on the guided body, in that body's frame",
    "length": "Between the centres of the rod's balls, at the first position",
    "axis": "The shaft's direction. Turns are right-handed about it.",
    "start": "The input arm's angle about its shaft, at the first position",
}


class SpatialDimension(NamedTuple):
    """One dimension: the type of its property as `kind`, its `value` of one number or three, and its tooltip."""

    kind: str
    value: Any
    text: str


def dimensions(mechanism: Mechanism) -> dict[str, SpatialDimension]:
    """Return the mechanism's dimensions, by the names of their properties."""
    if isinstance(mechanism, Rssr):
        return _of_rssr(mechanism)
    return {
        prefix + name.title(): SpatialDimension("Length" if name == "length" else "VectorDistance", value, _TEXTS[name])
        for prefix, rod in rods_of(mechanism).items()
        for name, value in vars(rod).items()
    }


def changed(obj: FreeCAD.DocumentObject, mechanism: Mechanism) -> dict[str, Any]:
    """Return the values of the dimension properties that differ from those of `mechanism` by more than rounding."""
    found = {}
    for name, (kind, built, _) in dimensions(mechanism).items():
        if hasattr(obj, name):
            value = tuple(getattr(obj, name)) if kind.startswith("Vector") else getattr(obj, name).Value
            gap = (value - built + 180) % 360 - 180 if kind == "Angle" else np.subtract(value, built)
            if not np.abs(gap).max() <= 1e-9 * (1 + np.abs(built).max()):
                found[name] = value
    return found


def write(obj: FreeCAD.DocumentObject, mechanism: Mechanism) -> None:
    """Give `obj` the dimension properties of `mechanism`. A value that agrees stays as the user wrote it."""
    new = dimensions(mechanism)
    properties.provide_dimensions(obj, {name: (new[name].kind, new[name].text) for name in new}, properties.DIMENSIONS)
    for name in changed(obj, mechanism):
        setattr(obj, name, new[name].value)


def resized(mechanism: Mechanism, changes: Mapping[str, Any]) -> Mechanism:
    """Return the mechanism with some dimensions changed, in the same assembly. Raises TaskError if there is none."""
    values = {name: dimension.value for name, dimension in dimensions(mechanism).items()}
    for name, value in changes.items():
        values[name] = validation.row(value, model.XYZ, name) if np.ndim(value) else validation.number(value, name)
    if isinstance(mechanism, Rssr):
        return _resized_rssr(mechanism, values)
    *legs, last = (
        replace(rod, **{name: values[prefix + name.title()] for name in vars(rod)})
        for prefix, rod in rods_of(mechanism).items()
    )
    if not isinstance(mechanism, Platform):
        return last  # type: ignore[no-any-return]
    platform = Platform(tuple(legs), last, mechanism.pose)
    pose = PlatformMotion(platform).at(0.0).bodies["body"].rows()[0]
    if not np.isfinite(pose).all():
        raise AssemblyError("The body stands at a dead position of its strut. Change a length.")
    return replace(platform, pose=tuple(pose.tolist()))


def rods_of(mechanism: Mechanism) -> dict[str, Any]:
    """Return the mechanism's rods, by the prefix of their properties. Any but a platform is its own one rod."""
    if not isinstance(mechanism, Platform):
        return {"": mechanism}
    return {**{f"Leg{number}": leg for number, leg in enumerate(mechanism.legs, 1)}, "Strut": mechanism.strut}


def _frame(axis: Any) -> RealArray:
    """Return a shaft's x, y and z axes as columns: the global axes after the shortest turn that takes z to `axis`."""
    return np.reshape(Rotation(Vector(0, 0, 1), Vector(*axis)).toMatrix().A, (4, 4))[:3, :3]


def _across(axis: Any, vector: Any) -> complex:
    """Return the part of `vector` that is square to a shaft's axis, as x + iy in the shaft's frame."""
    return complex(*(vector @ _frame(axis))[:2])


def _of_rssr(rssr: Rssr) -> dict[str, SpatialDimension]:
    found = {}
    shafts = rssr.input_shaft, rssr.output_shaft
    for name, shaft, hub, arm in zip(("Input", "Output"), shafts, rssr.hubs.tolist(), rssr.bars[::2]):
        found[name + "Hub"] = SpatialDimension("VectorDistance", tuple(hub), "Where the arm meets its shaft")
        found[name + "Axis"] = SpatialDimension("Vector", shaft[3:], _TEXTS["axis"])
        found[name + "Arm"] = SpatialDimension("Length", arm, "From the shaft to the centre of its ball")
    start = math.degrees(cmath.phase(_across(rssr.input_shaft[3:], rssr.input_ball - rssr.hubs[0])))
    found["InputStart"] = SpatialDimension("Angle", start, _TEXTS["start"])
    return {**found, "Length": SpatialDimension("Length", rssr.length, _TEXTS["length"])}


def _resized_rssr(old: Rssr, values: Mapping[str, Any]) -> Rssr:
    """Return the RSSR with these dimensions, in the same assembly mode as `old`.

    The input's ball follows from its hub, arm and first angle. The output's ball is where its circle meets the sphere
    of the rod's length about that, by the law of cosines.
    """
    shafts, frames, hubs = [], [], []
    for name, shaft in (("Input", old.input_shaft), ("Output", old.output_shaft)):
        hub, axis = np.array(values[name + "Hub"]), model.shaft((0, 0, 0, *values[name + "Axis"]), name + "Axis")[3:]
        frame = _frame(axis)
        shafts.append((*(hub + frame[:, 2] * ((shaft[:3] - hub) @ frame[:, 2])), *axis))
        frames.append(frame[:, 0] + 1j * frame[:, 1])
        hubs.append(hub)
    ball = hubs[0] + (cmath.rect(values["InputArm"], -math.radians(values["InputStart"])) * frames[0]).real
    seen, arm = _across(shafts[1][3:], ball - hubs[1]), values["OutputArm"]
    cosine = (math.dist(ball, hubs[1]) ** 2 + arm**2 - values["Length"] ** 2) / max(2 * arm * abs(seen), 1e-300)
    if not abs(cosine) < 1:
        raise AssemblyError(f"The rod is too {'short' if cosine > 0 else 'long'} to join the two arms.")
    first, second = (_across(old.output_shaft[3:], point - old.hubs[1]) for point in (old.input_ball, old.output_ball))
    angle = cmath.phase(seen) + math.copysign(math.acos(cosine), (second * first.conjugate()).imag)
    return Rssr(shafts[0], shafts[1], tuple(ball), tuple(hubs[1] + (cmath.rect(arm, -angle) * frames[1]).real))
