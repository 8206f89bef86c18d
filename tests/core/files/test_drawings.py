"""Layouts, read back by ezdxf and by an XML parser."""

import cmath
import csv
import itertools
import math
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest

from kinsyn_wb.core.files import drawings, writing
from kinsyn_wb.core.files.nesting import Plate, lay_out
from kinsyn_wb.core.numerics.edges import Edge

SVG = "{http://www.w3.org/2000/svg}"


def bar(label, length, turn=1, radius=5.0):
    side = 1j * radius
    outline = [
        Edge(-side, length - side),
        Edge(length - side, length + side, length, math.pi),
        Edge(length + side, side),
        Edge(side, -side, 0j, math.pi),
    ]
    holes = [[Edge(centre + 2, centre + 2, centre, math.tau)] for centre in (0j, length + 0j)]
    return Plate(label, [outline, *holes]).moved(turn, 7 - 3j)


def read_dxf(layout, folder):
    writing.write_text(folder / "plates.dxf", drawings.dxf(layout))
    return ezdxf.readfile(folder / "plates.dxf")


def test_plates_lie_apart_on_the_sheet_and_keep_their_hole_distances(tmp_path):
    random = np.random.default_rng(1)
    lengths = random.uniform(12, 150, 14)
    layout = lay_out([bar("Link", length, cmath.exp(1j * random.uniform(0, 7))) for length in lengths])
    drawing = read_dxf(layout, tmp_path)
    assert drawing.header["$INSUNITS"] == 4 and not drawing.audit().errors
    holes = [complex(*circle.dxf.center.vec2) for circle in drawing.modelspace().query("CIRCLE[layer=='CUT']")]
    pairs = list(zip(holes[::2], holes[1::2]))
    assert [abs(one - other) for one, other in pairs] == pytest.approx(lengths, abs=1e-9)
    boxes = [(min(p.real, q.real) - 5, max(p.real, q.real) + 5, p.imag - 5, p.imag + 5) for p, q in pairs]
    assert all(a[1] < b[0] or b[1] < a[0] or a[3] < b[2] or b[3] < a[2] for a, b in itertools.combinations(boxes, 2))
    assert all(0 < a[0] and a[1] < layout.size.real and 0 < a[2] and a[3] < layout.size.imag for a in boxes)
    for text in drawing.modelspace().query("TEXT"):
        x, y = text.dxf.insert.vec2
        assert not any(a[0] <= x + 1 <= a[1] and a[2] < y + text.dxf.height and y < a[3] for a in boxes)


@pytest.mark.parametrize("backwards", [False, True])
def test_arcs_bulge_outwards_whichever_way_the_outline_runs(tmp_path, backwards):
    plate = bar("Link", 40)
    if backwards:
        plate.loops[0][:] = [Edge(edge.end, edge.start, edge.centre, -edge.sweep) for edge in plate.loops[0][::-1]]
    layout = lay_out([plate])
    across = [point.x for arc in read_dxf(layout, tmp_path).modelspace().query("ARC") for point in arc.flattening(1e-3)]
    assert max(across) - min(across) == pytest.approx(50, abs=0.01)
    root = ElementTree.fromstring(drawings.svg(layout))
    assert root.get("width") == root.get("viewBox").split()[2] + "mm"
    words = root.find(f".//{SVG}path").get("d").split()
    corners = [complex(*map(float, words[at - 2 : at])) for at, word in enumerate(words) if at and word in "LAZ"]
    area = sum((p.conjugate() * q).imag for p, q in zip(corners, corners[1:])) / 2
    assert abs(area) == pytest.approx(400 + 50)
    assert {words[at + 5] for at, word in enumerate(words) if word == "A"} == {"1" if area > 0 else "0"}


def test_labels_stay_text(tmp_path):
    labels = ["=1+1", "<b> & </text>", "Kurbel ü 曲柄", "two\n0\nEOF\x01"]
    plain = [*labels[:3], "two 0 EOF "]
    layout = lay_out([bar(label, 30) for label in labels])
    texts = read_dxf(layout, tmp_path).modelspace().query("TEXT[layer=='LABELS']")
    assert [text.dxf.text.replace("\\U+", "\\u").encode().decode("unicode_escape") for text in texts] == plain
    assert [text.text for text in ElementTree.fromstring(drawings.svg(layout)).find(f"{SVG}g[@id='LABELS']")] == plain
    writing.write_list(tmp_path / "list.csv", [[label, -1.5] for label in labels])
    with open(tmp_path / "list.csv", encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file, quoting=csv.QUOTE_NONNUMERIC)) == [[text, -1.5] for text in ("'=1+1", *labels[1:])]
