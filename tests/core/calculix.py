"""A compliant design's outline, meshed and solved by CalculiX as a solid with large displacements.

It shares nothing with the beam model but the outline. Half the depth is one layer of quadratic wedges, and of a
symmetric mechanism only the right half is meshed. The screw holes are held, and the mean motion of the material at the
handle is prescribed.
"""

import os
import re
import subprocess

import numpy as np
from scipy.optimize import brentq
from scipy.spatial import Delaunay

from kinsyn_wb.core.compliant.outline import points_along
from kinsyn_wb.core.numerics.edges import Edge


def solve(design, folder, steps=2, fine=2):
    """The inputs from rest to the end of the travel, and the force and the peak von Mises stress at each."""
    shape, stuff = design.shape, design.task.material_properties
    points, triangles = mesh(design, fine)
    count, corners = len(points), np.unique(triangles[:, :3])
    levels = [range(count), range(count), corners]
    heights = np.array([0, 0.5, 0.25]) * design.task.depth
    nodes = {1 + level * count + n: (points[n], heights[level]) for level in range(3) for n in levels[level]}
    lines = ["*NODE,NSET=ALL", *(f"{n},{p.real:.9g},{p.imag:.9g},{z:.9g}" for n, (p, z) in nodes.items())]
    driver = 3 * count + 1
    lines += ["*NODE", f"{driver},0,0,0", "*ELEMENT,TYPE=C3D15,ELSET=ALL"]
    for number, row in enumerate(triangles + 1, 1):
        wedge = [number, *row[:3], *row[:3] + count, *row[3:], *row[3:] + count, *row[:3] + 2 * count]
        lines.append(",".join(map(str, wedge)))

    def round_about(centre, radius):
        return [n for n, (p, _) in nodes.items() if abs(p - centre) < 1.001 * radius]

    held = [n for centre, size in shape.holes if centre != shape.handle for n in round_about(centre, size / 2)]
    lines += ["*NSET,NSET=HELD", *map(str, held), "*NSET,NSET=MIDDLE", *map(str, range(1, count + 1))]
    eye = dict(shape.holes).get(shape.handle) or 2.5 * min(bar.width for bar in shape.bars)
    grip = [n for n in round_about(shape.handle, eye / 2) if n <= count]
    arms, reach = np.array([nodes[n][0] for n in grip]), shape.travel[1] - shape.rest
    if shape.drive == "turn":
        ways = 1j * (arms - arms.mean()) / (np.abs(arms - arms.mean()) ** 2).sum()
        end = np.sin(np.radians(reach))
    else:
        ways, end = np.full(len(grip), shape.sense * {"x": 1, "y": 1j}[shape.drive] / len(grip)), reach
    terms = [(n, axis, part) for n, way in zip(grip, ways) for axis, part in ((1, way.real), (2, way.imag)) if part]
    terms = [*sorted(terms, key=lambda term: -abs(term[2])), (driver, 1, -1)]
    lines += ["*EQUATION", str(len(terms)), *(f"{n},{axis},{part:.9g}" for n, axis, part in terms)]
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{float(stuff.modulus)},{stuff.poisson}"]
    lines += ["*SOLID SECTION,ELSET=ALL,MATERIAL=M", "*BOUNDARY", "HELD,1,3", "MIDDLE,3,3"]
    lines += [f"{n},1,1" for n, (p, _) in nodes.items() if _is_mirrored(design) and abs(p.real) < 1e-6]
    lines += ["*STEP,NLGEOM", "*STATIC", f"{1 / steps},1,1e-4,{1 / steps}", "*BOUNDARY", f"{driver},1,1,{end:.9g}"]
    lines += ["*NODE PRINT,NSET=HELD", "RF", "*EL FILE", "S", "*END STEP", ""]
    (folder / "job.inp").write_text("\n".join(lines))
    alone = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(["ccx", "job"], cwd=folder, env=alone, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and "*ERROR" not in done.stdout, done.stdout[-2000:]

    times, forces = [], []
    for block in (folder / "job.dat").read_text().split("and time")[1:]:
        rows = np.array(re.findall(r"^ +(\d+) +(\S+) +(\S+) +\S+$", block, re.M), float)
        pushes, places = -2 * (rows[:, 1] + 1j * rows[:, 2]), np.array([nodes[int(n)][0] for n in rows[:, 0]])
        pushes *= 1 + _is_mirrored(design)
        times.append(float(block.split()[0]))
        forces.append(
            (places.conj() * pushes).imag.sum() if shape.drive == "turn" else (pushes / ways.sum()).real.sum()
        )
    stresses = [_peak(block.split("\n -3")[0]) for block in (folder / "job.frd").read_text().split("-4  STRESS")[1:]]
    moved = np.array(times) * end
    return shape.rest + (np.degrees(np.arcsin(moved)) if shape.drive == "turn" else moved), *np.array(
        [forces, stresses]
    )


def misses(design, folder, steps):
    """The greatest differences from CalculiX in force and in stress, as shares of its greatest values."""
    inputs, *theirs = solve(design, folder, steps)
    ours = (np.interp(inputs, design.curves["input"], design.curves[name]) for name in ("force", "stress"))
    return [max((own - other) / np.abs(other).max(), key=abs) for own, other in zip(ours, theirs)]


def mesh(design, fine):
    """Points, and six-noded triangles. The rim is split until the Delaunay triangulation of its points follows it."""
    flexures = design.shape.flexures
    roots = np.array([end for each in flexures for end in (each.start, each.end)])
    widths = np.repeat([each.width for each in flexures], 2)
    thick, shares, pieces = min(bar.width for bar in design.shape.bars), np.linspace(0, 1, 101), []
    edges = [edge for loop in design.outline for edge in loop]
    for edge in _right_half(edges) if _is_mirrored(design) else edges:
        along = points_along(edge, shares)
        sizes = (widths + 1.5 * np.maximum(np.abs(along[:, None] - roots) - 1.3 * widths, 0)).min(axis=1)
        for each in flexures:  # long elements would lock as they bend
            if abs(along[50] - (each.start + each.end) / 2) < each.width:
                sizes = np.minimum(sizes, 4 * each.width)
        steps = np.maximum(np.abs(np.diff(along)) / np.minimum(sizes[1:], 4 * thick), abs(edge.sweep) / 250)
        passed = np.append(0, np.cumsum(fine * steps))
        cuts = np.interp(np.linspace(0, passed[-1], 1 + max(1, round(passed[-1]))), passed, shares)
        pieces += [(edge, first, last) for first, last in zip(cuts, cuts[1:])]
    # Points on either side of each root, where the stress peaks and the thick bar gives way.
    inwards = np.array([way * each.along * each.width for each in flexures for way in (1, -1)])
    inner = (roots[:, None] + inwards[:, None] * [1, 0.3, -0.9]).ravel()
    inner = inner[inner.real > 0] if _is_mirrored(design) else inner
    for _ in range(12):
        starts, ends = (np.array([points_along(piece[0], piece[end]) for piece in pieces]) for end in (1, 2))
        points = np.append(starts, inner)
        triangles = Delaunay(_xy(points)).simplices
        sides = {frozenset(pair) for row in triangles.tolist() for pair in zip(row, row[1:] + row[:1])}
        nexts = np.abs(ends[:, None] - starts).argmin(axis=1).tolist()
        rim = dict(zip(map(frozenset, enumerate(nexts)), pieces))
        lost = {piece for side, piece in rim.items() if side not in sides}
        if not lost:
            break
        pieces = [half for piece in pieces for half in (_halves(piece) if piece in lost else [piece])]
    assert not lost
    a, b, c = points[triangles].T
    inside = _is_inside((a + b + c) / 3, starts, ends)
    triangles = triangles[inside & (np.abs(((c - a) / (b - a)).imag) > 1e-7)]
    every, middles, rows = list(points), {}, []
    for row in triangles.tolist():
        for side in map(frozenset, zip(row, row[1:] + row[:1])):
            if side not in middles:
                middles[side] = len(every)
                # Only the fillets are curved. Elsewhere that would turn slivers inside out, for no gain.
                curved = side in rim and rim[side][0].sweep < 0 and np.isclose(rim[side][0].radius, widths).any()
                every.append(points_along(rim[side][0], sum(rim[side][1:]) / 2) if curved else points[[*side]].mean())
        rows.append([*row, *(middles[frozenset(side)] for side in zip(row, row[1:] + row[:1]))])
    return np.array(every), np.array(rows)


def _is_mirrored(design):
    return design.task.mechanism in ("gripper", "switch")


def _right_half(edges):
    """Cut along the y axis, and closed there."""
    kept, crossings = [], []
    for edge in edges:
        shares = np.linspace(0, 1, 8)
        right = points_along(edge, shares).real > 0
        cuts = [
            brentq(lambda share, edge=edge: points_along(edge, share).real, shares[at], shares[at + 1], xtol=1e-14)
            for at in np.flatnonzero(right[1:] != right[:-1])
        ]
        crossings += [complex(points_along(edge, cut)) for cut in cuts]
        for first, last in zip([0, *cuts], [*cuts, 1]):
            start, middle, end = points_along(edge, np.linspace(first, last, 3))
            if middle.real > 0:
                kept.append(Edge(start, end, edge.centre, edge.sweep * (last - first)))
    crossings.sort(key=lambda point: -point.imag)
    return kept + [Edge(*ends) for ends in zip(crossings[::2], crossings[1::2])]


def _is_inside(points, starts, ends):
    """Whether the rim winds round each point."""
    return np.abs(np.angle((ends - points[:, None]) / (starts - points[:, None])).sum(axis=1)) > np.pi


def _halves(piece):
    edge, first, last = piece
    return [(edge, first, (first + last) / 2), (edge, (first + last) / 2, last)]


def _xy(points):
    return np.column_stack([points.real, points.imag])


def _peak(block):
    rows = [line[13:] for line in block.splitlines() if line.startswith(" -1")]
    x, y, z, *shears = np.array([[row[at : at + 12] for at in range(0, 72, 12)] for row in rows], float).T
    return np.sqrt(((x - y) ** 2 + (y - z) ** 2 + (z - x) ** 2) / 2 + 3 * np.square(shears).sum(axis=0)).max()
