"""The shapes of a linkage's pieces, and of its coupler curve."""

from __future__ import annotations

import cmath
import math
from contextlib import suppress
from typing import Any, Sequence

import numpy as np
import Part

from ...core.linkage.motion import Motion
from ...core.numerics.convex import cross
from ..common.placements import vector
from .outlines import polygon, prism, rounded, unit
from .pieces import PieceForm, PlateForm, TurnedForm

_FLUTES = 8


def shape_of(forms: Sequence[PieceForm]) -> Any:
    """One solid, a compound of several, or with no forms the origin."""
    solids = [solid_of(form) for form in forms]
    # In a compound, since a lone vertex does not take a Placement as other shapes do.
    return solids[0] if len(solids) == 1 else Part.Compound(solids or [Part.Vertex(0, 0, 0)])


def solid_of(form: PieceForm) -> Any:
    return _plate(form) if isinstance(form, PlateForm) else _turned(form)


def _plate(plate: PlateForm) -> Any:
    back, front = plate.top - plate.thickness, plate.top
    outlines = [rounded(*outline) for outline in plate.outlines]
    # Joints on one spot share the widest of their holes.
    radii = {hole.centre: hole.radius for hole in sorted(plate.holes, key=lambda hole: hole.radius)}
    cuts = [rounded([centre], radius) for centre, radius in radii.items()]
    cuts += [rounded(*opening) for opening in plate.openings]
    if len(outlines) == 1:
        # Many times quicker than cutting, and right unless an opening runs into another.
        with suppress(Part.OCCError):
            solid = prism(outlines[0], back, front, cuts)
            if solid.isValid():
                return solid
    solid, *added = (prism(outline, back, front) for outline in outlines)
    if added:
        solid = _refined(solid.fuse(added))
    if cuts:
        solid = solid.cut([prism(cut, back - plate.thickness, front + plate.thickness) for cut in cuts])
    return solid.Solids[0] if len(solid.Solids) == 1 else solid


def _turned(form: TurnedForm) -> Any:
    kind, core, radius, length, front, extra = form
    back = front - length
    if kind == "nut":
        return prism(_hexagon(radius), back, front, [rounded([0j], core)])
    if kind == "hub" and radius > 2 * core:
        return prism(_fluted(radius), back, front, [rounded([0j], core)])
    if kind == "pen":
        shoulder = min(front - 2 * radius, back + length / 2) if length > 3 * radius else back + length / 4
        shank = [(0.0, back - extra), (core, back - extra), (core, back)] if core else [(0.0, back)]
        return _revolved([*shank, (radius, back), (radius, max(shoulder, front - 2.5 * radius)), (0.0, front)])
    if kind == "handle":
        bevel = 0.3 * (radius - core)
        waist = [(radius - bevel, back + 0.35 * length), (radius, back + 0.7 * length), (radius, front - bevel)]
        return _revolved([(core, back), (radius, back), *waist, (radius - bevel, front), (core, front)])
    if kind not in ("pin", "screw"):
        return _revolved([(core, back), (radius, back), (radius, front), (core, front)])
    if radius <= core:
        return _revolved([(0.0, back), (core, back), (core, front), (0.0, front)])
    radius = min(radius, 1.85 * core) if kind == "screw" else radius
    bevel, crown = 0.35 * min(extra, radius - core), front + extra
    head = [(radius, front), (radius, crown - bevel), (radius - bevel, crown), (0.0, crown)]
    solid = _revolved([(0.0, back), (core, back), (core, front), *head])
    if kind == "screw":
        return solid.cut(prism(_hexagon(0.5 * radius), crown - 0.7 * extra, crown + extra)).Solids[0]
    return solid


def _revolved(profile: list[tuple[float, float]]) -> Any:
    """The solid of revolution of (radius, height) corners about the z axis."""
    corners = [vector(complex(radius), height) for radius, height in (*profile, profile[0])]
    return Part.Face(Part.makePolygon(corners)).revolve(vector(0j), vector(0j, 1), 360)


def _hexagon(radius: float) -> Any:
    return polygon([cmath.rect(radius, math.pi * corner / 3) for corner in range(6)])


def _fluted(radius: float) -> Any:
    """The outline of a knob: lobes that reach `radius`, with a hollow for a finger between each two."""
    step = math.pi / (2 * _FLUTES)
    rim = [vector(cmath.rect(radius * (0.93, 1, 0.93, 0.86)[n % 4], n * step)) for n in range(4 * _FLUTES)]
    return Part.Wire([Part.Arc(rim[n - 2], rim[n - 1], rim[n]).toShape() for n in range(0, len(rim), 2)])


def coupler_curve(motion: Motion, joint: str) -> Any:
    """The path of a joint over the whole travel, as one edge; a vertex if the joint stays put."""
    closed = bool(motion.turns_fully)
    path = motion.at(motion.sweep(round(motion.period) + 1 if closed else 361)).joint(joint)
    path = path[np.isfinite(path)].tolist() or [motion.linkage.point(joint)]
    least = max(1e-6 * motion.size, 1e-6)
    start = max(path, key=lambda point: abs(point - path[0]))
    end = max(path, key=lambda point: abs(point - start))
    if abs(end - start) < 10 * least:
        return Part.Vertex(vector(path[0]))
    if all(abs(cross(unit(end - start), point - start)) < least for point in path):
        # A spline that runs back over itself in a line would be drawn as nothing.
        return Part.Wire(Part.makeLine(vector(start), vector(end)))
    kept = [0]
    for index, point in enumerate(path):
        if abs(point - path[kept[-1]]) > least:
            kept.append(index)
    while closed and abs(path[kept[-1]] - path[0]) <= least:
        kept.pop()
    # Keeping the sweep's own spacing as the parameter takes the spline cleanly through cusps.
    spline = Part.BSplineCurve()
    spline.interpolate(
        Points=[vector(path[index]) for index in kept],
        Parameters=[float(index) for index in kept + [len(path) - 1] * closed],
        PeriodicFlag=closed,
        Tolerance=least / 10,
    )
    return Part.Wire(spline.toShape())


def _refined(solid: Any) -> Any:
    """`solid` without the seams of its making, unless removing them spoils it."""
    try:
        refined = solid.copy().removeSplitter()
    except Part.OCCError:
        return solid
    return refined if refined.isValid() else solid
