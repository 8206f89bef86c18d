"""Generated cams and Geneva drives, against closed forms and driven by the general simulator."""

import json
from dataclasses import replace

import numpy as np
import pytest

import kinsyn_wb as ks
from kinsyn_wb.core.synthesis.cam_geneva import cam_for

PLAIN = [["rise", 120, 20], ["dwell", 60], ["return", 100, None, "harmonic"], ["dwell", 80]]
MIXED = [["return", 60, 5, "3-4-5"], ["rise", 90, 12, "harmonic"], ["dwell", 30], ["rise", 60, 6], ["return", 120]]


def mixed_lift(degrees, second=12):
    u, v, w, x = (np.clip((degrees - at) / span, 0, 1) for at, span in ((0, 60), (60, 90), (180, 60), (240, 120)))
    w, x = (each - np.sin(2 * np.pi * each) / (2 * np.pi) for each in (w, x))
    return -5 * (10 * u**3 - 15 * u**4 + 6 * u**5) + second * np.sin(np.pi * v / 2) ** 2 + 6 * w - (1 + second) * x


@pytest.mark.parametrize("slots, distance", [(3, 5), (4, 60), (7, 800), (12, 45)])
def test_a_geneva_with_no_clearance_indexes_by_the_closed_form(slots, distance):
    task = ks.GenevaTask(slots, distance, clearance=0).robust_task
    run = task.simulate()
    crank = np.radians(run.positions["driver"])
    pin = -distance * np.sin(np.pi / slots) * np.exp(1j * crank) - distance
    inside = np.abs(crank - np.pi) < np.pi / 2 - np.pi / slots
    assert run.jam is None and len(task.parameters) >= 20
    assert run.positions["wheel"][inside] == pytest.approx(np.angle(-pin[inside], deg=True) - 180 / slots, abs=1e-6)
    assert run.positions["wheel"][-1] == pytest.approx(-360 / slots, abs=1e-6)


def test_a_genevas_figures_are_the_handbooks_and_its_play_is_what_the_lock_leaves():
    design = ks.solve({"type": "geneva", "slots": 4}).designs[0]
    assert [design.figures[name] for name in ("dwell", "speed_ratio", "acceleration_ratio")] == pytest.approx(
        [270, 2.414, 5.407], abs=1e-3
    )

    def rocked(share):
        task = design.robust_task
        wheel = replace(task.parts["wheel"], start=share * design.figures["play"] / 2)
        run = replace(task, parts={**task.parts, "wheel": wheel}, drive=[0.01]).simulate()
        return run.positions["wheel"][0] / wheel.start

    assert rocked(0.99) == pytest.approx(1) and rocked(1.05) == pytest.approx(1 / 1.05, abs=1e-3)


@pytest.mark.parametrize(
    "options",
    [{"offset": 6}, {"follower": "flat", "clockwise": True}, {"follower": "rocker", "clockwise": True, "arm": 57.3}],
)
def test_the_arcs_are_tangent_and_lead_the_follower_through_its_programme(options):
    result = ks.solve(ks.CamTask(MIXED, accuracy=0.005, **options))
    task = result.designs[0].robust_task
    turned, moved = (task.simulate().positions[name] for name in ("cam", "follower"))
    assert result.designs[0].sound and abs(turned[-1]) == pytest.approx(360)
    assert 1e-4 < np.abs(moved - mixed_lift(np.abs(turned))).max() < 0.005
    count, shape = task.parts["cam"].outlines[0].count, task.system.bodies[0].nominal
    chord, turn = (shape.end - shape.start)[:count, 0], shape.half_angle[:count, 0]
    assert (
        count < 80 and np.abs(np.angle(np.roll(chord / np.exp(1j * turn), -1) / chord / np.exp(1j * turn))).max() < 1e-9
    )
    other = task.simulate({"lift2": 12.2}).positions
    assert other["follower"] == pytest.approx(mixed_lift(np.abs(other["cam"]), 12.2), abs=0.007)
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


def test_a_harmonic_cam_for_a_flat_face_is_an_eccentric_circle():
    programme = [["rise", 180, 10, "harmonic"], ["return", 180, 10, "harmonic"]]
    design = ks.solve(ks.CamTask(programme, "flat", base_radius=15)).designs[0]
    assert [design.figures["curvature_radius"], design.figures["face_width"]] == pytest.approx([20, 10])
    run = design.robust_task.simulate({"base_radius": 15.1, "eccentric_x": 0.2}).positions
    turns = np.radians(run["cam"])
    assert run["follower"] == pytest.approx(5.1 - 5 * np.cos(turns) + 0.2 * np.sin(turns), abs=1e-6)


def test_the_least_base_circle_is_the_closed_forms():
    # For a harmonic rise, tan(pressure) peaks at (πh / 2β) / sqrt(r² + r h), where r is the prime circle's radius.
    programme = [["rise", 90, 20, "harmonic"], ["dwell", 90], ["return", 180, 20, "harmonic"]]
    prime = -10 + np.hypot(10, 20 / np.tan(np.radians(30)))
    figures = ks.solve(ks.CamTask(programme, roller_radius=5)).designs[0].figures
    assert 0 <= figures["base_radius"] - (prime - 5) < 0.1
    assert figures["pressure_angle_at"] == pytest.approx(np.degrees(np.arccos(10 / (prime + 10))) / 2, abs=0.2)
    # Under a flat face the radius is base + s + s'', which is least at the top of that rise: base + 20 - 40.
    flat = ks.CamTask(programme, "flat", min_curvature_radius=3)
    figures = ks.solve(flat).designs[0].figures
    assert [figures[name] for name in ("base_radius", "curvature_radius_at", "face_width")] == pytest.approx(
        [23, 90, 30]
    )
    sharp, undercut = (ks.solve(replace(flat, base_radius=base)) for base in (21, 19))
    assert sharp.designs[0].defects == ("limit",) and "1 mm at 90.0°, in segment 1" in sharp.designs[0].remarks[0]
    assert (
        not undercut.designs and "undercut at 90.0°, in segment 1" in undercut.notes[0] and "23 mm" in undercut.notes[0]
    )


def test_a_cams_tolerances_are_tightened_until_its_follower_keeps_its_deviation():
    task = ks.CamTask(PLAIN, tolerance=0.1, deviation=0.15, accuracy=0.05).robust_task
    result = ks.solve(replace(task, samples=100))
    assert result.summary["failures_before"] > 0 == result.summary["failures_after"] and result.designs[0].shrunk


@pytest.mark.parametrize(
    "programme, words",
    [
        ([["rise", 100, 5], ["return", 200]], "Make segment 2 last 260°"),
        ([["rise", 180, 5], ["return", 100, 3], ["dwell", 80]], "After segment 2 the follower is 2 above"),
        ([["rise", 180, 5], ["return", 180, 5, "harmonik"]], "Segment 2: its law .* mean 'harmonic'"),
        ([["rise", 180], ["return", 180]], "Segment 1 is a rise, and needs its lift"),
        ([["rise", 180, 5], ["dwell", 0], ["return", 180]], "Segment 2 lasts 0°"),
        ([["rise", 180, 5], ["dwell", 90, 2], ["return", 90]], "Segment 2 is a dwell with a lift"),
        ([["rise", 180, 5, [[90, 2], [80, 3]]], ["return", 180]], "Segment 1, point 2 is out of order"),
        ([["dwell", 360]], "never moves"),
    ],
)
def test_a_bad_programme_names_its_segment(programme, words):
    with pytest.raises(ks.TaskError, match=words):
        ks.CamTask(programme)


def test_a_cam_joins_the_comparison_where_the_task_is_a_law():
    pairs = np.array([[90, 0], [60, -20], [10, -30], [-50, -10]])
    row = cam_for(ks.FunctionTask(pairs.tolist()))
    run = ks.solve(row["task"]).designs[0].robust_task.simulate().positions
    swings = np.interp(row["task"]["programme"][0][3][0][0] + 90 - pairs[:, 0], -run["cam"], run["follower"])
    assert swings - swings[0] == pytest.approx(pairs[:, 1], abs=0.05) and row["error"]["max"] < 0.005
    assert row["transmission_angle"] >= 30
    assert (
        cam_for(ks.FunctionTask(expression="x", range=[0, 1], input_sweep=360, output_sweep=40))["status"] == "unsuited"
    )
