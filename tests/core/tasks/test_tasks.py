import copy
import dataclasses
import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kinsyn_wb as ks
from kinsyn_wb.core.tasks import as_task

POINTS = [[0, 0], [10, 0], [10, 10]]


@pytest.mark.parametrize(
    "fields, cause",
    [
        ({"points": [[1, 2]]}, "too few"),
        ({"points": [[1, 2]] * 4}, "All 4 points are the same"),
        ({"points": [[0, 0], [1, math.nan]]}, "row 2: y is NaN"),
        ({"points": [[0, 0], [10**400, 0]]}, "row 2: x is too large"),
        ({"points": [[0, 0], ["1", 2]]}, "row 2: x is '1'"),
        ({"points": [[0, 0], [1]]}, "row 2 has 1 value"),
        ({"points": [[0, 0, 0], [1, 0, 0], [1, 1, 2]]}, "not planar"),
        ({"points": "0,0 1,1"}, "list of"),
        ({"points": [[0, 1]] * 20001}, "20,000"),
        ({"closed": "no"}, "true or false"),
        ({"close": True}, "Did you mean 'closed'"),
        ({"type": "paht"}, "Did you mean 'path'"),
        ({"format": 2, "novelty": 1}, "Update KinSyn"),
        ({"mechanism": "fourbar"}, "Did you mean 'four-bar'"),
        ({"weights": [1, 2]}, "2 values for 3 points"),
        ({"weights": [1, -1, 1]}, "row 2"),
        ({"weights": [0, 0, 1]}, "at least two"),
        ({"input_angles": [0, 350, 10]}, "turn back at row 3"),
        ({"input_angles": [0, 200, 400]}, "span 400"),
        ({"limits": {"min_transmision_angle": 4}}, "Did you mean 'min_transmission_angle'"),
        ({"limits": {"min_transmission_angle": 95}}, "min_transmission_angle"),
        ({"limits": {"max_link_ratio": 0.5}}, "max_link_ratio"),
        ({"limits": {"link_length": [60, 5]}}, "minimum, 60 mm, above"),
        ({"limits": {"link_length": [5, 60], "fixed_pivots": [[0, 0], [99, 0]]}}, "99 mm apart"),
        ({"limits": {"crank": True, "max_link_ratio": 1.5}}, "contradict"),
        ({"closed": True, "limits": {"link_length": [50, 60]}}, "link_length and limits.min_transmission_angle"),
        ({"mechanism": "slider-crank", "limits": {"fixed_pivots": [[0, 0], [9, 0]]}}, "slider-crank has one"),
    ],
)
def test_bad_input_names_its_cause(fields, cause):
    with pytest.raises(ks.TaskError, match=cause):
        ks.solve({"type": "path", "points": POINTS, **fields})


def test_limits_just_short_of_a_contradiction_are_accepted_and_can_be_met():
    circle = [[math.cos(k / 2), math.sin(k / 2)] for k in range(12)]
    assert ks.solve(ks.PathTask(circle, True, limits={"max_link_ratio": 1.75})).designs


def test_a_misspelt_keyword_is_a_task_error_too():
    with pytest.raises(ks.TaskError, match="Did you mean 'weights'"):
        ks.PathTask(POINTS, weight=[1, 1, 1])


def test_a_task_is_frozen_plain_data_whatever_it_was_made_from():
    task = ks.PathTask(np.c_[POINTS, [7, 7, 7]], np.True_, np.arange(3), limits={"link_length": np.array([1, 90])})
    assert task == as_task(json.loads(json.dumps(task.to_dict()))) == copy.deepcopy(task)
    assert hash(task) == hash(copy.copy(task)) and task.points[1] == (10, 0)
    with pytest.raises(dataclasses.FrozenInstanceError):
        task.closed = False


@pytest.mark.parametrize("limits, crank", [({}, True), ({"crank": None}, False), ({"crank": False}, False)])
def test_a_closed_path_asks_for_a_crank_unless_that_is_switched_off(limits, crank):
    assert as_task(ks.PathTask(POINTS, True, limits=limits).to_dict()).crank is crank


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=6,
)
LIMITS = [field.name for field in dataclasses.fields(ks.Limits)]


@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(st.sampled_from([*(field.name for field in dataclasses.fields(ks.PathTask)), "type", "format", *LIMITS]), JSON)
def test_any_value_in_any_field_gives_a_task_or_a_task_error(name, value):
    change = {"limits": {name: value}} if name in LIMITS else {name: value}
    try:
        task = as_task({"type": "path", "points": POINTS, **change})
    except ks.TaskError:
        return
    assert as_task(json.loads(json.dumps(task.to_dict(), allow_nan=False))) == task
