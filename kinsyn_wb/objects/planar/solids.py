"""The OpenCASCADE shapes of a planar linkage: a solid for each form of `pieces.py`, and the coupler curve.

Plates are extruded from their outlines, and round hardware is revolved about the z axis. Lengths are in mm.
"""

from __future__ import annotations

import cmath
import math
from contextlib import suppress
from typing import Sequence

import numpy as np
import Part

from ...core.linkage.motion import Motion
from ...core.numerics.convex import cross
from ..common.placements import vector
from .outlines import polygon, prism, rounded, unit
from .pieces import PieceForm, PlateForm, TurnedForm

_FLUTES = 8  # finger hollows round a hub that is large enough to serve as a knob
_OPEN_CURVE_SAMPLES = 361  # as many as a full turn gets, at one for each degree


def shape_of(forms: Sequence[PieceForm]) -> Part.Shape:
    """Return the shape of a piece: one solid, a compound of several, or a point at the origin if it has no forms."""
    solids = [solid_of(form) for form in forms]
    # The point is put in a compound, since a lone vertex does not take a Placement as other shapes do.
    return solids[0] if len(solids) == 1 else Part.Compound(solids or [Part.Vertex(0, 0, 0)])


def solid_of(form: PieceForm) -> Part.Shape:
    return _plate(form) if isinstance(form, PlateForm) else _turned(form)


def _plate(plate: PlateForm) -> Part.Shape:
    """Return the solid of a plate, with its holes and openings cut."""
    back, front = plate.top - plate.thickness, plate.top
    outlines = [rounded(*outline) for outline in plate.outlines]
    # Joints on one spot share the widest of their holes.
    radii = {hole.centre: hole.radius for hole in sorted(plate.holes, key=lambda hole: hole.radius)}
    cuts = [rounded([centre], radius) for centre, radius in radii.items()]
    cuts += [rounded(*opening) for opening in plate.openings]
    if len(outlines) == 1:
        # Extruding a face with holes is many times quicker than cutting, and is right unless two openings meet.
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


def _turned(form: TurnedForm) -> Part.Shape:
    """Return the solid of a piece of hardware. The proportions of bevels, tips and sockets are only for looks."""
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


def _revolved(profile: list[tuple[float, float]]) -> Part.Shape:
    """Return the solid made by revolving a polygon of (radius, height) corners about the z axis."""
    corners = [vector(complex(radius), height) for radius, height in (*profile, profile[0])]
    return Part.Face(Part.makePolygon(corners)).revolve(vector(0j), vector(0j, 1), 360)


def _hexagon(radius: float) -> Part.Wire:
    return polygon([cmath.rect(radius, math.pi * corner / 3) for corner in range(6)])


def _fluted(radius: float) -> Part.Wire:
    """Return the outline of a knob: lobes that reach `radius`, with a hollow for a finger between each two."""
    step = math.pi / (2 * _FLUTES)
    rim = [vector(cmath.rect(radius * (0.93, 1, 0.93, 0.86)[n % 4], n * step)) for n in range(4 * _FLUTES)]
    return Part.Wire([Part.Arc(rim[n - 2], rim[n - 1], rim[n]).toShape() for n in range(0, len(rim), 2)])


def coupler_curve(motion: Motion, joint: str) -> Part.Shape:
    """Return the path of `joint` over the whole travel as a wire of one edge, or a vertex if the joint stays still."""
    closed = bool(motion.turns_fully)
    path = motion.at(motion.sweep(round(motion.period) + 1 if closed else _OPEN_CURVE_SAMPLES)).joint(joint)
    path = path[np.isfinite(path)].tolist() or [motion.linkage.point(joint)]
    tolerance = max(1e-6 * motion.size, 1e-6)
    start = max(path, key=lambda point: abs(point - path[0]))
    end = max(path, key=lambda point: abs(point - start))
    if abs(end - start) < 10 * tolerance:
        return Part.Vertex(vector(path[0]))
    if all(abs(cross(unit(end - start), point - start)) < tolerance for point in path):
        # A spline that runs back over itself in a line would be drawn as nothing.
        return Part.Wire(Part.makeLine(vector(start), vector(end)))
    kept = [0]
    for index, point in enumerate(path):
        if abs(point - path[kept[-1]]) > tolerance:
            kept.append(index)
    while closed and abs(path[kept[-1]] - path[0]) <= tolerance:
        kept.pop()
    # Keeping the sweep's own spacing as the parameter takes the spline cleanly through cusps.
    spline = Part.BSplineCurve()
    spline.interpolate(
        Points=[vector(path[index]) for index in kept],
        Parameters=[float(index) for index in ([*kept, len(path) - 1] if closed else kept)],
        PeriodicFlag=closed,
        Tolerance=tolerance / 10,
    )
    return Part.Wire(spline.toShape())


def _refined(solid: Part.Shape) -> Part.Shape:
    """Return `solid` without the seams that fusing left on its faces, unless removing them makes it invalid."""
    try:
        refined = solid.copy().removeSplitter()
    except Part.OCCError:
        return solid
    return refined if refined.isValid() else solid
