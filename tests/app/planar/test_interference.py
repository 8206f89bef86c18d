"""The interference test, against OpenCASCADE's common volumes of the solids that are built."""

import mechanisms as m
import pytest
from linkages import CRANK_ROCKER
from solid_checks import overlaps
from stackings import HOPELESS, NEEDS_BOW

import kinsyn_wb as ks
from kinsyn_wb.objects.planar.build import stack_of


@pytest.mark.parametrize(
    "linkage, width, collides",
    [(CRANK_ROCKER, 8, False), (m.four_bar(20, 50, 55, 60), 8, False), (HOPELESS, 10, True)],
)
def test_the_solids_overlap_where_the_check_says_and_only_then(document, linkage, width, collides):
    obj = ks.make_linkage(linkage)
    obj.PlateWidth = width
    document.recompute()
    line = ks.check(obj)["interference"]
    assert (line.status == "fail") == collides == bool(overlaps(obj, [line.angle]))
    assert not collides or " meets " in obj.Status and "°" in obj.Status


@pytest.mark.parametrize(
    "linkage, words", [(NEEDS_BOW, "is bowed"), (m.offset_slider_crank(30, 36, 0), "second frame")]
)
def test_a_bow_or_a_second_frame_keeps_the_solids_apart(document, linkage, words):
    obj = ks.make_linkage(linkage)
    line = ks.check(obj)["interference"]
    assert line.status == "pass" and words in line.text
    assert not overlaps(obj, [line.angle, stack_of(obj).conflicts[0].angle + 3])
