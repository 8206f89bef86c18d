import numpy as np
import pytest
from scipy.optimize import minimize

from kinsyn_wb.core.numerics.isotonic import rising
from kinsyn_wb.core.numerics.least_squares import FitOptions, Fits, refine, tighten
from kinsyn_wb.core.numerics.linear import solve_each


class Circle:
    """Fit a circle (x, y, radius) of at most `largest` to points in anticlockwise order."""

    free = np.arange(3)

    def __init__(self, points, largest):
        self.points, self.largest, self.sliding = points, largest, np.ones(len(points), bool)

    def residuals(self, x, t):
        return (x[:, :1] + 1j * x[:, 1:2] + x[:, 2:] * np.exp(6j * t) - self.points)[:, None]

    def derivatives(self, x, t):
        turn = np.exp(6j * t)[:, None]
        return self.residuals(x, t), np.array([1 + 0 * turn, 1j + 0 * turn, turn]), 6j * x[:, 2:, None] * turn

    def limits(self, x, copies=1):
        return x[:, 2:] - self.largest


@pytest.mark.parametrize("largest", [5, 1.8])
def test_the_fitter_agrees_with_slsqp_on_points_that_step_back(largest):
    random = np.random.default_rng(0)
    t = np.linspace(0.05, 0.95, 25)
    problem = Circle(2 * np.exp(6j * (t + 0.04 * random.normal(size=25))) + 0.05 * random.normal(size=25), largest)
    starts = Fits.measured(problem, np.array([[0.3, 0.2, 1.0], [-0.5, 0, 3]]), np.tile(t, (2, 1)))
    fits = tighten(problem, refine(problem, starts, FitOptions(60, 100, 1e-12)), 1e-7)
    reference = minimize(
        lambda v: np.sum(np.abs(problem.residuals(v[None, :3], v[None, 3:])) ** 2),
        np.r_[0, 0, 1, t],
        bounds=[(None, None)] * 2 + [(0, largest)] + [(0, 1)] * 25,
        constraints={"type": "ineq", "fun": lambda v: np.diff(v[3:])},
        options={"ftol": 1e-13, "maxiter": 500},
    )
    assert (np.diff(fits.t) >= 0).all() and (np.diff(fits.t) == 0).any()
    assert fits.cost == pytest.approx(reference.fun, rel=1e-4)
    assert (fits.x[:, 2] < largest + 1e-7).all()


def test_rising_is_the_isotonic_regression():
    random = np.random.default_rng(1)
    values, weights = random.normal(size=(4, 12)), random.uniform(0.1, 3, (4, 12))
    for row, weight, found in zip(values, weights, rising(values, weights)):
        # The max-min formula, which needs no pooling.
        mean = [
            [np.average(row[j : k + 1], weights=weight[j : k + 1]) if j <= k else 0 for k in range(12)]
            for j in range(12)
        ]
        assert found == pytest.approx([max(min(mean[j][i:]) for j in range(i + 1)) for i in range(12)])


def test_one_singular_system_spoils_only_its_own_answer():
    solved = solve_each(np.array([[[2.0, 0], [0, 4]], [[1, 1], [1, 1]]]), np.array([2.0, 2]))
    assert solved[0].tolist() == [1, 0.5] and np.isnan(solved[1]).all()


def test_many_systems_that_need_pivoting_agree_with_lapack():
    random = np.random.default_rng(2)
    matrices, sides = random.normal(size=(3, 20, 6, 6)), random.normal(size=(3, 20, 6))
    matrices[..., 0, 0] = 0
    expected = np.linalg.solve(matrices, sides[..., None])[..., 0]
    matrices[1, 4], expected[1, 4] = 0, np.nan
    assert solve_each(matrices, sides) == pytest.approx(expected, rel=1e-8, nan_ok=True)
