"""Results that were stored in the first format, which have to open whole in every later release."""

import json
from pathlib import Path

import pytest
from agreement import assert_kept

import kinsyn_wb as ks
from kinsyn_wb.core.tasks import TYPES

LINES = (Path(__file__).parents[1] / "saved" / "results.jsonl").read_text().splitlines()
STORED = {data["task"]["type"]: data for data in map(json.loads, LINES)}


@pytest.mark.parametrize("kind", TYPES)
def test_a_stored_result_opens_whole(kind):
    result = ks.Result.from_dict(STORED[kind])
    assert isinstance(result.task, TYPES[kind]) and len(result.designs) == 1 and kind in repr(result)
    assert_kept(STORED[kind], json.loads(json.dumps(result.to_dict())))
