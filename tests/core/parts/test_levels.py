"""Layering, against a search through every assignment of levels; and the sizes of the parts."""

import math
import re
from dataclasses import replace

import mechanisms as m
import numpy as np
import pytest
from stackings import HOPELESS, NEEDS_BOW, Trial, examples, random_loop, six_bar

import kinsyn_wb as ks
from kinsyn_wb.core.analysis.working_range import WorkingRange
from kinsyn_wb.core.parts.levels import stack_parts
from kinsyn_wb.core.parts.sizes import PRESETS, PartSizes, preset_sizes

CRANK_ROCKER = m.four_bar(60, 20, 55, 50)


def stacked(linkage, sizes=None):
    """The layering, once the exhaustive search has agreed with it."""
    working, sizes = WorkingRange(linkage), sizes or preset_sizes(linkage).fitted(linkage)
    layers = stack_parts(working.motion, sizes, *working.reached)
    trial = Trial(working.motion, sizes, *working.reached)
    # The search only samples, so a graze may go either way.
    assert (None if layers.conflicts else layers.count) in trial.fewest([0, 0.03 * sizes.width])
    assert (trial.least_gap(layers) > 0) == layers.clear
    return layers


@pytest.mark.parametrize("name", examples())
def test_the_examples_take_the_fewest_levels(name):
    assert stacked(examples()[name]).clear


def test_random_four_bars_and_slider_cranks_take_the_fewest_levels_and_can_all_be_built():
    random = np.random.default_rng(1)
    found = [stacked(random_loop(random, index)) for index in range(30)]
    assert all(layers.clear for layers in found)
    assert {3, 4} <= {layers.count for layers in found}


def test_a_crank_rocker_has_its_frame_at_the_back_and_its_pen_and_handle_in_front():
    layers = stacked(CRANK_ROCKER, replace(preset_sizes(CRANK_ROCKER), drive="handle"))
    assert layers.levels == {"ground": 0, "crank": 1, "coupler": 2, "rocker": 1}
    assert layers.frames[0].free and not layers.notes
    spans = {post.joint + post.kind: (post.low, post.high) for post in layers.posts}
    assert spans == {"Apin": (0, 1), "Bpin": (1, 2), "Cpin": (1, 2), "Dpin": (0, 1), "Bhandle": (3, 3), "Ppen": (3, 3)}


def test_a_double_crank_turns_on_either_side_of_its_frame():
    layers = stacked(m.four_bar(20, 50, 55, 60))
    assert layers.levels["crank"] < layers.levels["ground"] < layers.levels["rocker"]
    assert "Pin D can hold it from the front" in layers.notes[0]


def test_a_double_crank_whose_pins_graze_the_frame_gets_a_stub_pivot():
    linkage, sizes = m.four_bar(40, 46, 50, 48), PartSizes.of_width(10)
    layers = stacked(linkage, sizes)
    assert layers.clear and layers.stubs == ("D",)
    assert [layers.levels[link] for link in ("ground", "crank", "coupler", "rocker")] == [0, 1, 2, 3]
    assert [(post.low, post.high) for post in layers.posts if post.kind == "pillar"] == [(0, 4)] * 2
    line = ks.check(linkage, width=10)["interference"]
    assert line.status == "pass" and "No plain stacking exists" in line.text and "holds pivot D" in line.text


def test_a_link_is_bowed_where_no_stub_helps():
    layers = stacked(NEEDS_BOW)
    assert layers.clear and layers.bowed == ("crank",) and layers.conflicts[0][:2] == ("pin D", "crank")
    (one, knee), (other, same) = (arm.points for arm in layers.plates["crank"])
    assert knee == same and abs(one - other) == pytest.approx(abs(-12 + 51j))


def test_a_track_that_runs_over_a_pivot_goes_on_a_second_frame():
    layers = stacked(m.offset_slider_crank(30, 36, 0))
    assert layers.clear and layers.frames[1].sliders == (0,)
    assert ("the tongue of slider", "pin A") in [conflict[:2] for conflict in layers.conflicts]


def test_a_hopeless_linkage_is_told_what_meets_and_when():
    linkage = HOPELESS
    layers = stacked(linkage)
    (conflict,) = layers.conflicts
    assert not layers.clear and conflict[:2] == ("pin F", "coupler")
    positions = WorkingRange(linkage).motion.at(conflict.angle)
    corners = [complex(positions.joint(joint)) for joint in "BCPB"]
    edge = np.concatenate([np.linspace(*pair, 500) for pair in zip(corners, corners[1:])])
    touching = layers.sizes.width / 2 + layers.sizes.collar
    assert np.abs(edge - linkage.point("F")).min() == pytest.approx(touching, abs=0.05)
    assert ks.check(linkage)["interference"].status == "fail"


def test_a_meeting_in_the_last_degree_before_a_limit_counts():
    assert stacked(six_bar(0, 27 + 18j, 39 - 56j, 21, 44 + 13j, -4 + 46j, -43 - 1j)).count == 5


def test_a_walker_with_too_many_links_to_try_all_orders_is_still_stacked():
    joints, links = {"A": 0, "B": 15j}, {"ground": ["A"], "crank": "AB"}
    for leg in range(7):
        pivot = 70 * np.exp(2j * math.pi * leg / 7)
        joints[f"D{leg}"], joints[f"C{leg}"] = pivot, m.meet(15j, 70, pivot, 35)
        links.update({f"rod{leg}": ["B", f"C{leg}"], f"leg{leg}": [f"D{leg}", f"C{leg}"]})
        links["ground"].append(f"D{leg}")
    linkage = m.build(joints, links)
    motion = WorkingRange(linkage).motion
    layers = stack_parts(motion, preset_sizes(linkage), 0, 360)
    # The crank and seven rods on one pin need a level each.
    assert layers.clear and layers.count <= 10
    assert Trial(motion, layers.sizes, 0, 360, steps=90).least_gap(layers) > 0


def test_default_sizes_scale_and_presets_keep_their_screws():
    small, large = (preset_sizes(m.four_bar(*(scale * size for size in (60, 20, 55, 50)))) for scale in (1, 100))
    assert (large.width, large.pin, large.gap) == pytest.approx((100 * small.width, 100 * small.pin, 100 * small.gap))
    sizes = {preset: preset_sizes(CRANK_ROCKER, preset).fitted(CRANK_ROCKER) for preset in PRESETS}
    assert [each.pin_diameter for each in sizes.values() if each.screw] == [3, 4, 5, 6, 8]
    assert all(each.pin < each.hole < each.collar <= each.width / 2 for each in sizes.values())
    cramped = m.four_bar(600, 2, 550, 500, tracer=0.001)
    assert preset_sizes(cramped).fitted(cramped).tracer_hole == 0


@pytest.mark.parametrize(
    "name, size, width, words",
    [
        ("pin_diameter", 12, 10, "too wide for a link of 10 mm"),
        ("pin_diameter", 25, 40, "holes A and B of crank, 20 mm apart, overlap"),
        ("tracer_hole", 12, 10, "tracer hole of 12 mm is too wide"),
        ("tracer_hole", 90, 100, "largest tracer hole"),
    ],
)
def test_a_hole_that_is_too_large_is_refused_with_the_largest_that_fits(name, size, width, words):
    sizes = PartSizes(width, 3, 1, 4, 0.2)
    with pytest.raises(ks.TaskError, match=words) as refusal:
        replace(sizes, **{name: size}).fitted(CRANK_ROCKER)
    largest = float(re.search(r"fits is ([\d.]+) mm", str(refusal.value))[1])
    replace(sizes, **{name: largest}).fitted(CRANK_ROCKER)
    with pytest.raises(ks.TaskError):
        replace(sizes, **{name: 1.02 * largest}).fitted(CRANK_ROCKER)


@pytest.mark.parametrize("change", [{"width": 0}, {"gap": -1}, {"thickness": math.nan}, {"drive": "motor"}])
def test_senseless_sizes_are_named(change):
    with pytest.raises(ks.TaskError, match=next(iter(change))):
        replace(PartSizes.of_width(10), **change)
