"""Drawings as FreeCAD's own importers leave them. That for SVG needs a window."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Vector

import kinsyn_wb as ks


def record(kind, **codes):
    return f"0\n{kind}\n8\n0\n" + "".join(f"{code[1:]}\n{value}\n" for code, value in codes.items())


def line(start, end):
    return record("LINE", c10=start[0], c20=start[1], c30=0, c11=end[0], c21=end[1], c31=0)


# A slot with one round end, its edges shuffled and some backwards, one end off by rounding.
EDGES = [((0, 20), (40, 20)), ((0, 0), (40.0001, 0)), ((0, 0), (0, 20))]
DXF = "0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n".format(
    "".join(
        [
            line(*EDGES[0]),
            line(*EDGES[1]),
            record("ARC", c10=40, c20=10, c30=0, c40=10, c50=270, c51=90),
            line(*EDGES[2]),
        ]
    )
)
SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100" '
    + 'xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd" sodipodi:docname="slot.svg" '
    + 'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" inkscape:version="1.2 (dc2aedaf03, 2022-05-15)">'
    + "".join(f'<path d="M {a[0]} {-a[1]} L {b[0]} {-b[1]}"/>' for a, b in EDGES)
    + '<path d="M 40 0 A 10 10 0 0 0 40 -20"/></svg>'
)


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::SyntaxWarning")
@pytest.mark.parametrize("kind", ["dxf", "svg"])
def test_an_imported_drawing_is_one_curve_whatever_the_order_of_its_edges(window, document, tmp_path, kind):
    path = tmp_path / f"slot.{kind}"
    path.write_text({"dxf": DXF, "svg": SVG}[kind])
    if kind == "dxf":
        import Import

        Import.readDXF(str(path), document.Name)
    else:
        import importSVG

        importSVG.insert(str(path), document.Name)
    pieces = [obj for obj in document.Objects if obj.isDerivedFrom("Part::Feature")]
    group = document.addObject("App::DocumentObjectGroup", "Layer")
    group.Group = pieces
    drawn = Part.Compound([piece.Shape for piece in pieces])
    for target in map(ks.read_path, (pieces, group)):
        points = np.array(target.points)
        length = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).sum()
        assert target.closed and length == pytest.approx(100 + 10 * math.pi, rel=2e-3)
        assert max(drawn.distToShape(Part.Vertex(target.plane.multVec(Vector(*p))))[0] for p in points[::7]) < 1e-3
