"""Configuration spaces, simulation and zones, against shapely and closed forms."""

import numpy as np
import pytest
from higher_pairs import NAMES, Drawn, disagreements, example, fields_of, first_overlap, moving_pairs

import kinsyn_wb as ks
from kinsyn_wb.core.contact.geneva import geneva_fields

BLOCK = {"corners": [[-30, 0], [30, 0], [30, 10], [-30, 10]]}


def eccentric(follower=BLOCK, **changes):
    parts = {
        "cam": {"outlines": [{"circle": [0, "throw", "radius"]}]},
        "follower": {"origin": [0, 25], "motion": "slide", "direction": 90, "spring": -1, "outlines": [follower]},
    }
    parts["follower"].update(changes)
    return ks.RobustTask({"radius": [20, 0.1], "throw": [5, 0.2, 0.3]}, parts, "cam")


@pytest.mark.parametrize("name", NAMES)
def test_free_space_and_the_motion_agree_with_shapely(name):
    task = example(name)
    assert [disagreements(task, pair, 50, 0.01) for pair in moving_pairs(task)] == [0] * len(moving_pairs(task))
    assert task.simulate().jam is None and first_overlap(task, task.simulate(), every=7) is None


def test_an_eccentric_cam_follows_its_closed_forms():
    flat = eccentric().simulate().positions
    assert flat["follower"] == pytest.approx(5 * np.cos(np.radians(flat["cam"])) - 5, abs=1e-9)
    roller = eccentric({"circle": [2, 6, 6]}).simulate().positions
    centres = 5j * np.exp(1j * np.radians(roller["cam"]))
    assert 31 + roller["follower"] == pytest.approx(centres.imag + np.sqrt(26**2 - (2 - centres.real) ** 2), abs=1e-9)
    # With no spring it stays at the top, and with a stop it leaves the cam.
    assert np.ptp(eccentric(spring=0).simulate().positions["follower"]) < 1e-9
    stopped = eccentric(stops=[-4, 9]).simulate().positions["follower"]
    assert stopped == pytest.approx(flat["follower"].clip(-4), abs=1e-9)


@pytest.mark.parametrize(("slots", "play"), [(3, 0.05), (4, 0.0), (4, 0.1), (7, 0.05), (12, 0.02)])
def test_a_geneva_follows_its_closed_form(slots, play):
    task = ks.RobustTask(**geneva_fields(slots, 80, None, play, 0.01))
    run, half = task.simulate(), 180 / slots
    crank, wheel = run.positions["driver"], run.positions["wheel"]
    pin = 80 + task.parameters["crank"].nominal * np.exp(1j * np.radians(crank))
    wanted = np.angle(pin, deg=True) - half + np.degrees(np.arcsin(play / np.abs(pin)))
    driving = np.abs(crank - 180) < 90 - half - 8
    assert run.jam is None and driving.sum() > 20 and wheel[driving] == pytest.approx(wanted[driving], abs=1e-6)
    assert np.ptp(wheel[crank < 80]) == 0 and wheel[-1] == pytest.approx(-2 * half, abs=0.5)


def test_a_genevas_channel_has_two_walls_that_wind_round_until_it_closes():
    task = example("geneva-robust")
    walls = [each for each in task.space("wheel", "driver").components if any(each.winding)]
    assert [wall.winding for wall in walls] == [(4, 1), (4, 1)]
    for one, other in zip(walls[0].curves, walls[0].curves[1:]):
        assert one.points[-1] == pytest.approx(other.points[0])
    tight = {"lock_radius": task.parameters["lock_radius"].nominal + 0.2}
    assert not any(any(each.winding) for each in task.space("driver", "wheel", tight).components)
    assert task.simulate(tight).jam is not None


def test_a_pin_that_is_too_wide_jams_at_the_mouth_of_its_slot():
    run = example("geneva-robust").simulate({"pin_radius": 4.3})
    assert 125 < run.jam < 140 and "the pin" in run.blocked and run.positions["driver"][-1] == run.jam


def test_a_detent_seats_the_cam_within_the_play_of_its_lever():
    positions = example("gear-selector").simulate().positions
    near = np.abs((positions["shift"] + 7.5) % 15 - 7.5) < 2
    assert (np.abs(positions["cam"] - positions["shift"])[near] > 1).any()
    assert positions["cam"][near] == pytest.approx(15 * np.round(positions["shift"][near] / 15), abs=0.01)


def test_a_fixed_part_stops_a_spring_and_jams_the_driver():
    fields = eccentric().to_dict()
    fields["parts"]["frame"] = {"motion": "fixed", "outlines": [{"corners": [[22, 0], [40, 0], [40, 19], [22, 19]]}]}
    with pytest.raises(ks.TaskError, match="already jams with cam at 2[0-9.]+°.* presses on"):
        ks.solve(fields)
    fields["parts"]["frame"]["origin"] = [5, 0]
    assert ks.RobustTask.from_dict(fields).simulate().positions["follower"].min() == pytest.approx(-6)


def test_a_zone_is_the_worst_case_and_its_values_reach_it():
    task = eccentric()
    zones = task.zones("cam", "follower")
    zone = max(
        (each for each in zones if each.curve.points[:, 1].max() < 1), key=lambda each: each.curve.points[:, 1].max()
    )
    for edge, values, way in ((zone.tight, zone.tight_values, 1), (zone.loose, zone.loose_values, -1)):
        cosines = np.cos(np.radians(edge[:, 0]))
        assert edge[:, 1] + 25 == pytest.approx(values[:, 0] + values[:, 1] * cosines, abs=2e-3)
        worst = 20 + 0.1 * way + np.where(way * cosines > 0, 5.3, 4.8) * cosines
        assert edge[:, 1] + 25 == pytest.approx(worst, abs=5e-3)
    assert not Drawn(task).overlap(("cam", "follower"), *zone.tight[1])


def changed(name, *path, to):
    fields = inner = fields_of(name)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = to
    return fields


OUTLINE = ("parts", "follower", "outlines", 0)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (changed("cam-lever", *OUTLINE, "corners", 3, to=[20, 5]), "follower crosses itself: edge 2 crosses edge 4"),
        (changed("cam-lever", *OUTLINE, "corners", 1, to=[-8, 0]), "follower: edge 1 has no length"),
        (changed("cam-lever", *OUTLINE, "corners", 1, to=[8, "hieght"]), "follower, outline 1, edge 2.*mean 'height'"),
        (changed("cam-lever", *OUTLINE, "corners", 1, to=[8, "__import__('os')"]), "unknown name"),
        (changed("cam-lever", *OUTLINE, "corners", to=[[0, 0], [1, 1]]), "follower: outline 1.*do not close"),
        (changed("cam-lever", *OUTLINE, to={"spline": []}), "follower: outline 1 has no field 'spline'"),
        (changed("cam-lever", *OUTLINE, "level", to=3), "Nothing that moves can touch part follower"),
        (changed("cam-lever", "parts", "follower", "start", to=-1), "cam and follower overlap at the start.*edge 1"),
        (changed("cam-lever", "parts", "lever", "spring", to=1), "spring of lever finds nothing to rest on"),
        (changed("cam-lever", "parameters", "arm", to=[40, -1]), "Parameter arm: lower is -1"),
        (changed("cam-lever", "checks", 0, "at", to=[400]), "driver never goes"),
        (changed("geneva-robust", "parameters", "pin_radius", to=[4.3, 0.02]), "already jams.*the pin.* of wheel"),
    ],
)
def test_a_bad_system_is_refused_with_the_part_and_the_edge(fields, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.solve(fields)
