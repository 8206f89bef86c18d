"""Trying every family on one task."""

import json

import mechanisms as m
import numpy as np
import pytest

import kinsyn_wb as ks

TURNS = np.linspace(0, 2 * np.pi, 24, endpoint=False)
ROUNDED_SQUARE = m.rows(30 * np.exp(1j * TURNS) - 3.5 * np.exp(-3j * TURNS))
CRANK_ROCKER = m.four_bar(60, 20, 55, 45)


def statuses(result):
    return [row["status"] for row in result.summary["families"]]


def test_each_family_is_offered_as_it_comes_and_measured_in_its_row():
    task, offers = ks.PathTask(ROUNDED_SQUARE, closed=True, mechanism="any"), []

    def has_six_bar():
        return any(len(design.linkage.links) == 6 for offer in offers for design in offer)

    result = ks.solve(task, cancel=has_six_bar, found=offers.append)
    assert {design.task.mechanism for design in offers[0]} == {"four-bar"}
    assert statuses(result) == ["found", "found", "found", "stopped"] and "Stopped early" in result.notes[0]
    errors = [float(f"{design.error['rms']:.7g}") for design in result.designs]
    assert errors == sorted(errors) and result.task == task
    for row, links, joints in zip(result.summary["families"], (4, 4, 6), (4, 4, 7)):
        best = result.designs[row["design"]]
        assert (best.task.mechanism, row["links"], row["joints"]) == (row["family"], links, joints)
        assert (row["error"], row["size"], row["transmission_angle"]) == (
            best.error,
            best.size,
            best.transmission_angle,
        )
        if links == 4:
            assert m.path_misses(best, task).max() == pytest.approx(row["error"]["max"]) and not m.faults(best, task)
    assert "Six-bar: Two more links" in str(result)
    assert str(ks.Result.from_dict(json.loads(json.dumps(result.to_dict())))) == str(result)
    table = [line.split()[:2] for line in str(result).splitlines()]
    assert ["eight-bar", "stopped"] in table and ["six-bar", f"#{result.summary['families'][2]['design']}"] in table


def test_larger_families_are_not_tried_once_a_small_one_is_exact():
    result = ks.solve(ks.MotionTask(m.poses(CRANK_ROCKER, [0, 30, 65, 100, 140]).tolist(), mechanism="any"))
    assert statuses(result)[2:] == ["unneeded", "unneeded"] and result.summary["roots"] == 4
    assert result.notes[-1] == "Six-bars and eight-bars were not tried: a four-bar already meets the task."
    assert m.pose_misses(result.designs[0], result.task)[0].max() < 1e-6


def test_a_family_that_cannot_take_the_task_says_why():
    law = ks.solve(ks.FunctionTask(m.pairs(CRANK_ROCKER, [0, 40, 80]).tolist(), mechanism="any"))
    assert statuses(law) == ["found", "unsuited", "unneeded", "unneeded"]
    limits = {"fixed_pivots": [[0, 0], [60, 0]]}
    poses = ks.solve(ks.MotionTask(m.poses(CRANK_ROCKER, [0, 40, 80]).tolist(), mechanism="any", limits=limits))
    assert statuses(poses) == statuses(law) and "slider-crank has one" in poses.summary["families"][1]["note"]
