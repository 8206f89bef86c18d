import functools
import itertools
import math

import mechanisms as m
import numpy as np
import pytest

from kinsyn_wb import Linkage, TaskError
from kinsyn_wb.core.errors import AssemblyError
from kinsyn_wb.core.linkage.assembly import resized
from kinsyn_wb.core.linkage.assur_groups import AssurGroup
from kinsyn_wb.core.linkage.assur_plan import plan
from kinsyn_wb.core.linkage.dimensions import dimensions
from kinsyn_wb.core.linkage.motion import Motion

ZOO = {
    "crank-rocker": m.four_bar(60, 20, 55, 45),
    "triple-rocker": m.four_bar(60, 45, 40, 42),
    "slider-crank": m.offset_slider_crank(),
    "jansen": m.jansen(),
    "triad": m.triad(),
    "rocking triad": m.triad(30),
    "sliding triad": m.sliding_triad(),
    "quick-return": m.quick_return(),
    "offset quick-return": m.quick_return(8),
    "scotch yoke": m.scotch_yoke(),
    "tangent drive": m.tangent_drive(),
}
each_linkage = pytest.mark.parametrize("name", ZOO)


@functools.lru_cache(maxsize=None)
def motion_of(name):
    """Following a triad over its travel is slow, so the tests share it."""
    return Motion(ZOO[name])


def inner_angles(motion, count=60):
    if motion.turns_fully:
        return np.linspace(-400, 400, count)
    return np.linspace(0.9 * motion.lower, 0.9 * motion.upper, count)


@each_linkage
def test_links_stay_rigid_and_blocks_stay_on_their_tracks(name):
    linkage, motion = ZOO[name], motion_of(name)
    positions = motion.at(motion.sweep(200))
    for held in linkage.links.values():
        for one, other in itertools.combinations(held, 2):
            length = abs(linkage.point(one) - linkage.point(other))
            assert abs(positions.joint(one) - positions.joint(other)) == pytest.approx(length, abs=1e-6)
    first = motion.at(0)
    for slider in linkage.sliders:
        (origin, turn), (origin0, turn0) = positions.frame(slider.guide), first.frame(slider.guide)
        on_guide = origin0 + (positions.joint(slider.joint) - origin) / turn * turn0
        across = ((on_guide - linkage.point(slider.joint)) * np.exp(-1j * np.radians(slider.direction))).imag
        assert np.abs(across).max() < 1e-6
        assert np.abs(positions.frame(slider.link)[1] / turn - first.frame(slider.link)[1] / turn0).max() < 1e-9
    assert all(abs(first.joint(name) - linkage.point(name)) < 1e-9 for name in linkage.joints)


@each_linkage
def test_rates_match_finite_differences(name):
    linkage, motion = ZOO[name], motion_of(name)
    angles, step = inner_angles(motion), 1e-3
    rates = motion.rates(angles)
    around = motion.at(angles + math.degrees(step) * np.arange(-2, 3)[:, None])
    first, second = np.array([1, -8, 0, 8, -1]) / (12 * step), np.array([-1, 16, -30, 16, -1]) / (12 * step**2)
    for joint in linkage.joints:
        assert rates.velocity(joint) == pytest.approx(first @ around.joint(joint), rel=1e-6, abs=1e-6)
        assert rates.acceleration(joint) == pytest.approx(second @ around.joint(joint), rel=1e-4, abs=2e-3)
    for link in linkage.links:
        turn = np.unwrap(np.angle(around.frame(link)[1]), axis=0)
        assert rates.angular_velocity(link) == pytest.approx(first @ turn, abs=1e-6)
        assert rates.angular_acceleration(link) == pytest.approx(second @ turn, rel=1e-4, abs=1e-4)


@each_linkage
def test_a_batch_moves_as_its_members_do_alone(name):
    linkage, random = ZOO[name], np.random.default_rng(1)
    changes = {name: each.value + random.uniform(-0.2, 0.2, 3) for name, each in dimensions(linkage).items()}
    batch = Motion(linkage, changes)
    angles = 0.8 * inner_angles(motion_of(name), 9)
    together = batch.at(angles).joint(linkage.tracer)
    for index in range(3):
        changed = resized(linkage, {name: values[index] for name, values in changes.items()})
        for key, dimension in dimensions(changed).items():
            assert (dimension.value - changes[key][index] + 180) % 360 == pytest.approx(180, abs=1e-8)
        alone = Motion(changed)
        assert together[index] == pytest.approx(alone.at(angles).joint(linkage.tracer), abs=1e-7)
        assert batch.upper[index] == pytest.approx(alone.upper, abs=1e-5)


@pytest.mark.parametrize("name", ["crank-rocker", "triple-rocker", "slider-crank"])
def test_four_link_motion_matches_trigonometry(name):
    motion = Motion(ZOO[name])
    angles = inner_angles(motion)
    tracer, transmission = m.drive(ZOO[name], angles)
    assert motion.at(angles).joint("P") == pytest.approx(tracer, abs=1e-9)
    assert motion.transmission_angle(angles) == pytest.approx(transmission, abs=1e-5)
    dense = m.drive(ZOO[name], np.linspace(angles[0], angles[-1], 40001))[1]
    assert motion.worst_transmission(angles[0], angles[-1])[0] == pytest.approx(dense.min(), abs=1e-5)


def test_scotch_yoke_is_harmonic_and_tangent_drive_is_a_tangent():
    angles = np.linspace(-80, 80, 17)
    assert Motion(m.scotch_yoke()).at(angles).joint("Y") == pytest.approx(40 + 20 * np.cos(np.radians(angles)))
    tangent = Motion(m.tangent_drive())
    assert tangent.at(angles).joint("C") == pytest.approx(30 + 30j * np.tan(np.radians(angles)))
    assert 89.9 < tangent.upper < 90


def test_a_rocker_stops_where_coupler_and_rocker_line_up():
    motion = Motion(m.four_bar(60, 45, 40, 42, start=60))
    limit = math.degrees(math.acos((60**2 + 45**2 - 82**2) / (2 * 60 * 45)))
    assert (motion.lower, motion.upper) == pytest.approx((-limit - 60, limit - 60))
    assert np.isfinite(motion.at([motion.lower, motion.upper]).joint("P")).all()
    assert np.isnan(motion.at([motion.lower - 1e-6, motion.upper + 1e-6, 360]).joint("P")).all()


def behind_a_parallelogram(ground, crank, coupler, rocker):
    """A four-bar whose input copies the real input through a parallelogram, so that it has to be scanned."""
    inner = m.four_bar(ground, crank, coupler, rocker)
    joints = {name: inner.point(name) for name in inner.joints}
    joints.update(O=-30 - 41j, M=-30 - 41j + 10, N=10)
    links = {"ground": "OAD", "crank": "OM", "tie": "MN", "copy": "ABN", "coupler": "BCP", "rocker": "DC"}
    return inner, m.build(joints, links, tracer="P")


@pytest.mark.parametrize("lengths", [(60, 20, 50, 29.99999), (60, 20, 50, 30), (60, 20, 55, 45), (60, 45, 40, 42)])
def test_scanning_finds_what_the_closed_form_does_even_a_lock_up_between_samples(lengths):
    direct, scanned = map(Motion, behind_a_parallelogram(*lengths))
    assert (scanned.lower, scanned.upper) == pytest.approx((direct.lower, direct.upper), abs=1e-4)
    assert not direct.turns_fully or scanned.period == direct.period
    angles = inner_angles(direct, 301)
    assert scanned.at(angles).joint("P") == pytest.approx(direct.at(angles).joint("P"), abs=1e-6)


def test_parallelogram_stays_parallel_through_its_change_points():
    motion = Motion(m.four_bar(60, 20, 60, 20))
    angles = np.concatenate([np.arange(-720, 721, 15.0), 120 + np.array([-1e-3, -1e-9, 1e-12, 1e-6, 0.2])])
    positions, rates = motion.at(angles), motion.rates(angles)
    assert np.abs(positions.joint("C") - positions.joint("B") - 60).max() < 1e-9
    assert np.abs(rates.angular_velocity("rocker") - 1).max() < 1e-7
    assert np.abs(rates.angular_acceleration("rocker")).max() < 1e-4
    assert motion.period == 360


@pytest.mark.parametrize("lengths", [(60, 20, 50, 30), (20, 20, 50, 50)], ids=["one change point", "kite"])
def test_one_change_point_a_turn_takes_two_turns_to_repeat_and_has_no_kink(lengths):
    motion = Motion(m.four_bar(*lengths))
    path = motion.at(np.arange(0, 720.5, 0.5)).joint("C")
    assert motion.period == 720
    assert abs(path[720] - path[0]) > 1 and abs(path[1440] - path[0]) < 1e-9
    assert np.abs(np.diff(path, 2)).max() < 0.01


def test_double_parallelogram_turns_although_a_link_is_redundant():
    joints = {"A": 0, "B": 20j, "C": 60 + 20j, "D": 60, "E": 30 + 35j, "F": 30 + 15j}
    links = {"ground": "ADF", "crank": "AB", "coupler": "BCE", "rocker": "DC", "third": "FE"}
    motion = Motion(m.build(joints, links))
    assert motion.turns_fully
    assert motion.at(200).joint("E") == pytest.approx(30 + 15j + 20j * np.exp(1j * math.radians(200)))
    locked = Motion(m.build({**joints, "F": 35 + 15j}, links))
    assert locked.upper - locked.lower < 0.01


def test_jansen_is_all_dyads_and_walks_with_a_flat_stride():
    leg = m.jansen()
    assert not any(isinstance(step, AssurGroup) for step in plan(leg).steps)
    foot = Motion(leg).at(np.arange(360)).joint("P")
    assert np.ptp(foot.real) == pytest.approx(67.9, abs=0.5)
    assert (foot.imag < foot.imag.min() + 1).mean() > 0.33


def test_a_triad_traces_what_the_same_chain_does_when_driven_from_its_other_end():
    linkage = m.triad()
    assert [len(step.links) for step in plan(linkage).steps] == [4]
    forwards = Motion(linkage).at(np.linspace(-60, 0, 7))
    backwards = Motion(Linkage(linkage.joints, linkage.links, input="upper"))
    upper = forwards.frame("upper")[1]
    assert backwards.at(np.degrees(np.angle(upper / upper[-1]))).joint("B") == pytest.approx(forwards.joint("B"))


def test_a_triad_stops_at_a_dead_position():
    motion = motion_of("rocking triad")
    assert not motion.turns_fully
    assert motion.transmission_angle([motion.lower, motion.upper]).max() < 0.1 < motion.transmission_angle(0)
    assert np.isnan(motion.at(motion.upper + 0.01).joint("C"))


def test_a_triad_passes_a_change_point():
    """Three parallel bars let the plate shake. Hung so, the plate translates with the crank's parallelogram."""
    joints = {"A": 0, "B": 10j, "C": 40 + 10j, "D": 70 + 30j, "E": 80 - 5j, "F": 70 + 20j, "G": 80 - 15j}
    links = {"ground": "AFG", "crank": "AB", "rod": "BC", "plate": "CDE", "upper": "FD", "lower": "GE"}
    motion = Motion(m.build(joints, links))
    angles = np.arange(-400, 400, 5.0)
    assert motion.turns_fully
    assert motion.at(angles).joint("D") == pytest.approx(70 + 20j + 10j * np.exp(1j * np.radians(angles)), abs=1e-6)


def test_dimensions_that_cannot_assemble_are_named_alone_and_nan_in_a_batch():
    linkage = ZOO["crank-rocker"]
    with pytest.raises(AssemblyError, match="coupler and rocker cannot be joined"):
        resized(linkage, {"CouplerLength": 500})
    with pytest.raises(AssemblyError, match="CrankLength"):
        resized(linkage, {"CrankLength": 0})
    batch = Motion(linkage, {"CouplerLength": [55, 500]})
    assert np.isfinite(batch.at([0, 90]).joint("P")).tolist() == [[True, True], [False, False]]


def test_dimension_names_are_those_that_documents_store():
    shared = ["PivotX", "PivotY", "GroundAngle", "StartAngle"]
    bars = ["CrankLength", "CouplerLength", "CouplerPX", "CouplerPY"]
    assert list(dimensions(ZOO["crank-rocker"])) == [*shared, "GroundLength", *bars, "RockerLength"]
    assert list(dimensions(ZOO["slider-crank"])) == [*shared, *bars, "SliderOffset"]


def test_a_five_bar_is_refused_with_its_loose_links():
    links = {"ground": "AE", "crank": "AB", "one": "BC", "two": "CD", "three": "DE"}
    with pytest.raises(TaskError, match="one, two and three"):
        Motion(m.build({"A": 0, "B": 1j, "C": 1 + 2j, "D": 2 + 1j, "E": 2}, links))


@each_linkage
def test_a_linkage_survives_its_dictionary(name):
    assert Linkage.from_dict(ZOO[name].to_dict()) == ZOO[name]


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"input": "coupler"}, "joined to the ground"),
        ({"tracer": "Q"}, "tracer"),
        ({"links": {"crank": ["A", "B"]}}, "ground"),
        ({"joints": {"A": [0, 0], "B": [0, 0], "C": [1, 1], "D": [2, 0], "P": [1, 2]}}, "no length"),
        ({"sliders": [{"link": "rocker"}]}, "guide"),
    ],
)
def test_a_bad_linkage_names_the_cause(change, cause):
    with pytest.raises(TaskError, match=cause):
        Linkage.from_dict({**ZOO["crank-rocker"].to_dict(), **change})


def test_six_bars_have_a_position_at_their_very_limits():
    random, rockers = np.random.default_rng(0), 0
    links = {"ground": "ADG", "crank": "AB", "coupler": "BCE", "rocker": "DC", "rod": "EF", "lever": "GF"}
    for places in random.normal(size=(150, 7, 2)) @ [1, 1j]:
        motion = Motion(m.build(dict(zip("ABCDEFG", places)), links))
        if not motion.turns_fully:
            rockers += 1
            assert np.isfinite(motion.at([motion.lower, motion.upper]).joint("F")).all()
    assert rockers > 100
