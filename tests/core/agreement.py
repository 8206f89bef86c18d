"""Comparing what two runs of a solver gave, which may differ by rounding."""

import json

import pytest

# In mm or degrees. With AVX-512, numpy 1.24 rounds tiny arrays by where they lie in memory, and a fit carries that on:
# two runs of Improve differed by 4e-7 mm.
ROUNDING = 1e-5


def assert_same(first, second):
    """Two results, designs or linkages, or their JSON, are the same but for rounding."""
    first, second = _plain(first), _plain(second)
    assert_kept(first, second, ROUNDING)
    assert_kept(second, first, ROUNDING)


def assert_kept(stored, written, tolerance=1e-9):
    """`written` may have more keys than `stored`, but nothing less and nothing else."""
    if isinstance(stored, dict):
        for name, value in stored.items():
            assert_kept(value, written[name], tolerance)
    elif isinstance(stored, list):
        assert len(stored) == len(written)
        for both in zip(stored, written):
            assert_kept(*both, tolerance)
    else:
        assert written == (pytest.approx(stored, rel=1e-9, abs=tolerance) if isinstance(stored, float) else stored)


def _plain(thing):
    return json.loads(thing if isinstance(thing, str) else json.dumps(thing, default=lambda each: each.to_dict()))
