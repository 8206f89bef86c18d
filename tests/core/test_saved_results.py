"""Results that were stored in the first format, which have to open whole in every later release."""

import json

import numpy as np
import pytest
from agreement import assert_kept
from stored_results import LINES, PLANAR, STORED, assert_closes, assert_does_its_task

import kinsyn_wb as ks

CLASSES = {
    "path": "PathTask",
    "nine-point": "NinePointTask",
    "motion": "MotionTask",
    "function": "FunctionTask",
    "quick-return": "QuickReturnTask",
    "dwell": "DwellTask",
    "generate": "GenerateTask",
    "spatial-chain": "SpatialChainTask",
    "rssr": "RssrTask",
    "platform": "PlatformTask",
    "robust": "RobustTask",
    "geneva": "GenevaTask",
    "cam": "CamTask",
    "compliant": "CompliantTask",
    "spatial-dyad": "SpatialDyadTask",
    "chains": "ChainsTask",
}


def test_one_result_is_stored_for_each_type_of_the_first_release():
    assert list(STORED) == list(CLASSES) and len(LINES) == len(STORED) and len(PLANAR) == 7


@pytest.mark.parametrize("kind", STORED)
def test_a_stored_result_opens_whole(kind):
    result = ks.Result.from_dict(STORED[kind])
    assert isinstance(result.task, getattr(ks, CLASSES[kind])) and len(result.designs) == 1 and kind in repr(result)
    assert_kept(STORED[kind], json.loads(json.dumps(result.to_dict())))


@pytest.mark.parametrize("kind", STORED)
def test_a_stored_task_still_has_a_solver(kind):
    result = ks.solve(STORED[kind]["task"], cancel=lambda: True)
    assert_kept(STORED[kind]["task"], json.loads(json.dumps(result.task.to_dict())))


@pytest.mark.parametrize("kind", PLANAR)
def test_a_stored_planar_design_still_meets_its_targets(kind):
    task, (design,) = STORED[kind]["task"], STORED[kind]["designs"]
    opened, linkage = ks.Result.from_dict(STORED[kind]).designs[0], design["linkage"]

    def motion(angles):
        found = ks.analyse(opened, angles=angles)
        fixed = {name: np.full(len(angles), complex(*linkage["joints"][name])) for name in linkage["links"]["ground"]}
        moving = (name for name in linkage["joints"] if name not in fixed)
        return {**fixed, **{name: found[f"{name}.x"] + 1j * found[f"{name}.y"] for name in moving}}

    assert_closes(linkage, motion)
    assert_does_its_task(task, design, motion)
