"""A task has one result, wherever in memory its arrays happen to lie."""

import numpy as np
import pytest
from agreement import assert_same

import kinsyn_wb as ks
from kinsyn_wb.core.synthesis.multiloop import search


@pytest.mark.parametrize("fields", [{"objectives": ["size"]}, {"mechanism": "stephenson-3"}])
def test_exact_designs_do_not_depend_on_how_numpy_rounds_a_column(fields, monkeypatch):
    # All of these designs are exact, so the least difference in rounding changes which of them are bred.
    monkeypatch.setattr(search, "EFFORT", {6: (1, 1, 40)})
    monkeypatch.setattr(search, "DESIGNS", 1)
    task = ks.MotionTask([[0, 0, 0], [30, 20, 15], [50, 50, 45]], **fields)
    first = ks.solve(task)
    assert first.designs

    def unlucky(function):
        """As numpy 1.24 is on some processors when the result is allocated just behind a strided argument."""

        def rounded(values):
            strided = isinstance(values, np.ndarray) and not values.flags.forc and values.strides[0]
            return function(values) * (1 + 2**-52) if strided else function(values)

        return rounded

    for name in ("exp", "log", "sin", "cos"):
        monkeypatch.setattr(np, name, unlucky(getattr(np, name)))
    assert_same(ks.solve(task), first)
