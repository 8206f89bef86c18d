"""Write a cutting sheet as DXF or as SVG, in millimetres, with arcs as true arcs.

Outlines and labels are on separate layers. A plate's holes come before its outline, which is the order for cutting.
"""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape

from ..numerics.edges import Edge
from .nesting import CAPITAL, CuttingSheet

CUT, LABELS = "CUT", "LABELS"


def dxf(sheet: CuttingSheet) -> str:
    """Return the sheet as the ASCII text of DXF release 12, which every cutter's software reads."""
    groups: list[tuple[int, str | float]] = [(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009")]
    groups += [(9, "$INSUNITS"), (70, 4), (9, "$MEASUREMENT"), (70, 1)]
    groups += [(9, "$EXTMIN"), *_point(0j), (9, "$EXTMAX"), *_point(sheet.size), (0, "ENDSEC")]
    groups += [(0, "SECTION"), (2, "TABLES"), (0, "TABLE"), (2, "LTYPE"), (70, 1)]
    groups += [(0, "LTYPE"), (2, "CONTINUOUS"), (70, 0), (3, "Solid"), (72, 65), (73, 0), (40, 0.0), (0, "ENDTAB")]
    groups += [(0, "TABLE"), (2, "LAYER"), (70, 2)]
    for layer, colour in ((CUT, 1), (LABELS, 5)):
        groups += [(0, "LAYER"), (2, layer), (70, 0), (62, colour), (6, "CONTINUOUS")]
    groups += [(0, "ENDTAB"), (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")]
    for plate, anchor in zip(sheet.plates, sheet.anchors):
        groups += [group for loop in reversed(plate.loops) for edge in loop for group in _entity(edge)]
        groups += [(0, "TEXT"), (8, LABELS), *_point(anchor), (40, sheet.lettering), (1, _literal(plate.label))]
    groups += [(0, "ENDSEC"), (0, "EOF")]
    return "".join(f"{code:3}\n{_number(value) if isinstance(value, float) else value}\n" for code, value in groups)


def svg(sheet: CuttingSheet) -> str:
    """Return the sheet as SVG, in which one user unit is one millimetre. Each loop is a closed path or a circle."""
    width, height = _number(sheet.size.real), _number(sheet.size.imag)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
        f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">',
        f'<g {_layer(CUT)} fill="none" stroke="#ff0000" stroke-width="0.1">',
    ]
    for plate in sheet.plates:
        lines += ["<g>", *(_element(loop, sheet.size.imag) for loop in reversed(plate.loops)), "</g>"]
    size = _number(sheet.lettering / CAPITAL)
    lines += ["</g>", f'<g {_layer(LABELS)} fill="#0000ff" font-family="sans-serif" font-size="{size}">']
    for plate, anchor in zip(sheet.plates, sheet.anchors):
        x, y = _down(anchor, sheet.size.imag)
        lines.append(f'<text x="{x}" y="{y}">{escape(plate.label)}</text>')
    return "\n".join([*lines, "</g>", "</svg>", ""])


def _number(value: float) -> str:
    return f"{round(value, 10) + 0.0:.10f}".rstrip("0").rstrip(".")


def _point(point: complex, code: int = 10) -> list[tuple[int, str | float]]:
    """Return the DXF groups, each a code and a value, for a point's x, y and z."""
    return [(code, float(point.real)), (code + 10, float(point.imag)), (code + 20, 0.0)]


def _entity(edge: Edge) -> list[tuple[int, str | float]]:
    """Return the DXF groups of an edge, as a LINE, a CIRCLE or an ARC."""
    if not edge.sweep:
        return [(0, "LINE"), (8, CUT), *_point(edge.start), *_point(edge.end, 11)]
    circle = [(8, CUT), *_point(edge.centre), (40, float(edge.radius))]
    if edge.is_circle:
        return [(0, "CIRCLE"), *circle]
    # Arcs in DXF always run counter-clockwise.
    ends = (edge.start, edge.end) if edge.sweep > 0 else (edge.end, edge.start)
    return [(0, "ARC"), *circle, *zip((50, 51), (math.degrees(cmath.phase(end - edge.centre)) % 360 for end in ends))]


def _literal(text: str) -> str:
    """Escape text so that a reader finds none of DXF's own codes in it: %%d, ^J, or those after a backslash."""
    text = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), text[:250]).replace("^", "^ ")
    return re.sub(r"[^ -~]|\\", lambda one: f"\\U+{ord(one[0]):04X}" if ord(one[0]) <= 0xFFFF else "?", text)


def _layer(name: str) -> str:
    return f'id="{name}" inkscape:groupmode="layer" inkscape:label="{name}"'


def _down(point: complex, height: float) -> tuple[str, str]:
    """Return a point's SVG coordinates, in which y runs down a page of this height."""
    return _number(point.real), _number(height - point.imag)


def _element(loop: Sequence[Edge], height: float) -> str:
    """Return the SVG element of a closed loop."""
    if loop[0].is_circle:
        x, y = _down(loop[0].centre, height)
        return f'<circle cx="{x}" cy="{y}" r="{_number(loop[0].radius)}"/>'
    steps = " ".join(step for edge in loop for step in _steps(edge, height))
    return f'<path d="M {" ".join(_down(loop[0].start, height))} {steps} Z"/>'


def _steps(edge: Edge, height: float) -> Iterator[str]:
    """Yield the SVG path commands that draw an edge from its start."""
    if not edge.sweep:
        yield "L " + " ".join(_down(edge.end, height))
        return
    # SVG finds an arc's centre from its ends, which is ill-conditioned near half a turn.
    count, radius = math.ceil(abs(edge.sweep) / 2), _number(edge.radius)
    for step in range(1, count + 1):
        end = edge.centre + (edge.start - edge.centre) * cmath.exp(1j * edge.sweep * step / count)
        yield f"A {radius} {radius} 0 0 {int(edge.sweep < 0)} " + " ".join(_down(end, height))
