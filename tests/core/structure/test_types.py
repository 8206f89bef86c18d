"""Inputs, slider variants, drawings, mobility, and half joints."""

import cmath
import math
from itertools import combinations

import mechanisms as m
import numpy as np
import pytest

import kinsyn_wb as ks
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.core.structure.diagram import chain_diagram
from kinsyn_wb.core.structure.inversions import identify, inversions, kind_of, named


def test_the_inputs_and_slider_variants_are_the_known_ones():
    assert [len(each.inputs) for each in inversions(6)] == [2, 2, 1, 2, 2]
    assert sum(len(each.inputs) for each in inversions(8)) == 153
    four_bar = named("four-bar")
    assert [len(four_bar.variants(count, "A")) for count in range(4)] == [1, 3, 3, 0]
    assert len(four_bar.variants(1)) == 2
    # Two of the three ground pins of this chain lie on one four-bar loop, which takes only one input.
    assert ks.solve(ks.ChainsTask(7, 2)).designs[0].inversions[0].inputs == ("BC", "AC")
    for arguments, words in ((("C",), "Choose from: A"), (("A", "A"), "cannot be a slider"), (("A", "BCD"), "lock")):
        with pytest.raises(ks.TaskError, match=words):
            four_bar.linkage(*arguments)
    with pytest.raises(ks.TaskError, match="mobility of 2"):
        ks.solve(ks.ChainsTask(5, 2)).designs[0].inversions[0].linkage()


@pytest.mark.parametrize("inversion", [*inversions(6), named("eight-bar-2b")], ids=lambda each: each.name)
def test_an_inversion_becomes_a_linkage_of_its_kind_that_turns_fully(inversion):
    linkage = inversion.linkage(inversion.inputs[-1])
    assert identify(linkage) == inversion and kind_of(linkage, True) == inversion.title
    assert linkage.input_pivot == inversion.inputs[-1]
    positions = Motion(linkage).at(np.linspace(0, 360, 25))
    for held in linkage.links.values():
        for one, other in combinations(held, 2):
            length = abs(linkage.point(one) - linkage.point(other))
            assert np.abs(positions.joint(one) - positions.joint(other)) == pytest.approx(length)


def test_each_four_bar_variant_moves():
    four_bar = named("four-bar")
    for sliders in four_bar.variants(1, "A") + four_bar.variants(2, "A"):
        linkage = four_bar.linkage("A", sliders)
        motion = Motion(linkage)
        assert len(linkage.sliders) == len(sliders) and ks.mobility(linkage).freedom == 1
        # The tangent mechanism's slider runs off to infinity after half a turn.
        assert motion.turns_fully if sliders != "BC" else motion.upper - motion.lower > 90


def test_the_eight_bars_are_drawn_with_hardly_a_crossing():
    def left(a, b, c):
        return ((c - a) / (b - a)).imag > 0

    crossings, chains = 0, ks.solve(ks.ChainsTask(8)).designs
    assert len(chains) == 16
    for chain in chains:
        places = chain_diagram(chain.pins)
        sides = [(a, b) for a, b in combinations(range(10), 2) if set(chain.pins[a]) & set(chain.pins[b])]
        for one, other in combinations(sides, 2):
            if len({*one, *other}) == 4 and not set.intersection(*(set(chain.pins[at]) for at in one + other)):
                a, b, c, d = places[[*one, *other]]
                crossings += left(a, b, c) != left(a, b, d) and left(c, d, a) != left(c, d, b)
        assert min(abs(a - b) for a, b in combinations(places, 2)) > 0.3
    assert crossings <= 3


def test_mobility_is_counted_with_idle_spins_set_apart():
    legs = [
        row
        for leg in range(6)
        for row in (("ground", f"tube{leg}", "S"), (f"tube{leg}", f"rod{leg}", "P"), (f"rod{leg}", "top", "U"))
    ]
    for report, figures in (
        (ks.mobility(4, {"revolute": 3, "prismatic": 1}), (1, 1, 0)),
        (ks.mobility(4, {"revolute": 3, "half": 1}, idle=1), (2, 1, 1)),
        (ks.mobility("RSSR"), (2, 1, 1)),
        (ks.mobility("RCCC"), (1, 1, 0)),
        (ks.mobility("RRRR", spatial=True), (-2, 0, 0)),
        (ks.mobility(legs), (6, 6, 0)),
    ):
        assert (report.count, report.freedom, report.idle) == figures
    for arguments, options, words in (
        ((4, {"spherical": 4}), {"spatial": False}, "in the plane"),
        ((4, {"revolut": 4}), {}, "Did you mean 'revolute'"),
        (("RXR",), {}, "cannot be 'X'"),
        (([("a", "a", "R")],), {}, "two links"),
        ((4,), {}, "joints is None"),
        ((None,), {}, "not a linkage"),
    ):
        with pytest.raises(ks.TaskError, match=words):
            ks.mobility(*arguments, **options)


def test_a_double_parallelogram_is_explained_and_a_skewed_one_is_a_structure():
    joints = {"A": (0, 0), "B": (1, 3), "C": (8, 0), "D": (9, 3), "E": (4, -1), "F": (5, 2)}
    links = {"ground": [*"ACE"], "left": [*"AB"], "right": [*"CD"], "middle": [*"EF"], "top": [*"BDF"]}
    report = ks.mobility({"joints": joints, "links": links})
    assert (report.count, report.freedom, report.redundant) == (0, 1, 1)
    assert "without one of left, right and middle" in str(report) and "structure" not in str(report)
    assert "structure" in str(ks.mobility({"joints": {**joints, "F": (5.5, 2)}, "links": links}))
    assert ks.mobility(m.jansen()).redundant == 0


def cam(follower_radius, normal=90, cam_radius=30):
    return {"links": ["cam", "follower"], "point": [15, 30], "normal": normal, "radii": [cam_radius, follower_radius]}


LEVER = {
    "joints": {"A": (0, 0), "B": (85, 45)},
    "links": {"ground": ["A", "B"], "cam": ["A"], "follower": ["B"]},
    "output": "follower",
}


@pytest.mark.parametrize("radius", [12, 0, -90, None])
def test_the_equivalent_linkage_keeps_a_round_cam_touching_its_follower(radius):
    motion = Motion(ks.equivalent_linkage(LEVER, [cam(radius)]))
    for angle in (-25, 10, 25):
        swing = motion.at(angle).frame("follower")[1] / motion.at(0).frame("follower")[1]
        # The cam's centre, as the follower sees it.
        centre = (cmath.rect(15, math.radians(angle)) - (85 + 45j)) / swing + 85 + 45j
        if radius is None:
            assert centre.imag == pytest.approx(0, abs=1e-9)
        else:
            assert abs(centre - complex(15, 30 + radius)) == pytest.approx(abs(30 + radius))


def test_a_roller_drops_out_and_impossible_contacts_are_named():
    links = {**LEVER["links"], "follower": ["B", "R"], "roller": ["R"]}
    rolling = {**LEVER, "joints": {**LEVER["joints"], "R": (15, 42)}, "links": links}
    linkage = ks.equivalent_linkage(rolling, [{**cam(12), "links": ["cam", "roller"]}])
    assert kind_of(linkage, True) == "crank-rocker" and "roller" not in linkage.links
    for contact, words in (
        (cam(None, cam_radius=None), "two flat faces"),
        (cam(-30), "as a pin"),
        (cam(-10), "cut into each other"),
        ({**cam(5), "links": ["cam", "cam"]}, "two different links"),
        (cam(float("nan")), "NaN"),
    ):
        with pytest.raises(ks.TaskError, match=words):
            ks.equivalent_linkage(LEVER, [contact])
