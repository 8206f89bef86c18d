"""Chains and dyads with spherical joints, checked with scipy's rotations."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from spatial_cases import SEVEN_LENGTHS, SEVEN_POSES, chain_misses, planted_chain, values_of

import kinsyn_wb as ks
from kinsyn_wb.core.spatial.poses import Poses, matrices, quaternions, rotation_vectors, rotations


def dyad_poses(random, count, noise=0.0):
    """Poses that a planted dyad fits: those of a chain whose first body stands still."""
    orientations, poses, values = planted_chain(random, count, noise=noise)
    poses[:, :3] -= Rotation.from_quat(orientations).apply(values[3:6])
    return poses, values * (np.arange(10) // 3 != 1)


def test_rotations_agree_with_scipy():
    turns = Rotation.from_quat(np.vstack([np.random.default_rng(0).normal(size=(50, 4)), np.eye(4)]))
    assert matrices(3 * turns.as_quat()) == pytest.approx(turns.as_matrix(), abs=1e-14)
    assert rotations(turns.as_rotvec()) == pytest.approx(turns.as_matrix(), abs=1e-14)
    assert rotation_vectors(turns.as_matrix())[:50] == pytest.approx(turns.as_rotvec()[:50], abs=1e-13)
    assert np.abs((quaternions(turns.as_matrix()) * turns.as_quat()).sum(axis=1)) == pytest.approx(1)
    halfway = Poses.of([[0, 0, 0, 0, 0, 0, 1], [2, 0, 0, 0, 0, 1, 1]]).between(np.array([0.5]))
    assert halfway.carry([1, 0, 0])[0] == pytest.approx([1 + 0.5**0.5, 0.5**0.5, 0])


@pytest.mark.parametrize("scale", [1, 250])
def test_seven_poses_have_their_twenty_published_dyads(scale):
    poses = np.array(SEVEN_POSES) * [scale, scale, scale, 1, 1, 1, 1]
    result = ks.solve({"type": "spatial-dyad", "poses": poses.tolist()})
    assert result.summary == {"roots": 20, "real": 20, "complete": True}
    lengths = sorted(design["dyad"]["length"] / scale for design in result.to_dict()["designs"])
    assert lengths == pytest.approx(SEVEN_LENGTHS, abs=2e-6)
    assert max(np.abs(chain_misses(None, poses, values_of(each))).max() for each in result.designs) < 1e-9 * scale
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


@pytest.mark.parametrize("count", [7, 8, 30])
def test_a_planted_dyad_is_found(count):
    poses, values = dyad_poses(np.random.default_rng(count), count)
    designs = ks.solve(ks.SpatialDyadTask(poses)).designs
    assert min(np.abs(values_of(each) - values).max() for each in designs[: 20 if count == 7 else 1]) < 1e-7


def test_fewer_poses_give_different_exact_dyads_inside_their_boxes():
    limits = {"fixed_box": [[-3, -3, -3], [3, 3, 0]], "link_length": [2, 6]}
    result = ks.solve(ks.SpatialDyadTask(SEVEN_POSES[:4], limits=limits))
    values = np.array([values_of(each) for each in result.designs])
    assert len(values) >= 4 and "leave 3 of the 7" in result.notes[0]
    assert max(np.abs(chain_misses(None, SEVEN_POSES[:4], row)).max() for row in values) < 1e-8
    assert (np.abs(values[:, :2]) <= 3).all() and (values[:, 2] <= 0).all() and (np.abs(values[:, 9] - 4) <= 2).all()


@pytest.mark.parametrize("smooth", [False, True])
def test_planted_chains_are_recovered_and_noise_does_no_harm(smooth):
    for seed in range(3):
        orientations, poses, values = planted_chain(np.random.default_rng(seed), smooth=smooth)
        designs = ks.solve(ks.SpatialChainTask(orientations, poses)).designs
        assert values_of(designs[0]) == pytest.approx(values, abs=1e-6)
        assert len(designs) > 1 and all(np.all(np.diff(each.history) < 0) for each in designs)
        orientations, poses, values = planted_chain(np.random.default_rng(seed), smooth=smooth, noise=0.3)
        best = ks.solve(ks.SpatialChainTask(orientations, poses)).designs[0]
        misses = chain_misses(orientations, poses, values_of(best))
        assert best.misses == pytest.approx(misses, abs=1e-9)
        assert np.linalg.norm(misses) <= np.linalg.norm(chain_misses(orientations, poses, values))


def test_a_large_chain_is_read_back_although_its_s_passes_the_bound_on_inputs():
    orientations, poses, _ = planted_chain(np.random.default_rng(1), noise=0.3)
    poses[:, :3] *= 100
    result = ks.solve(ks.SpatialChainTask(orientations, poses))
    assert result.designs[0].history[0] > 1e12
    assert ks.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


@pytest.mark.parametrize("held", ["", "fixed", "arm", "moving", "length", "fixed moving", "fixed arm moving length"])
@pytest.mark.parametrize("method", ["polished", "alternation"])
def test_any_part_may_be_prescribed_and_s_never_rises(held, method):
    orientations, poses, values = planted_chain(np.random.default_rng(4), 25)
    known = {"fixed": values[:3], "arm": values[3:6], "moving": values[6:9], "length": values[9]}
    task = ks.SpatialChainTask(orientations, poses, method=method, **{name: known[name] for name in held.split()})
    best = ks.solve(task).designs[0]
    assert all(getattr(best.mechanism, name) == getattr(task, name) for name in held.split())
    assert values_of(best) == pytest.approx(values, abs=1e-3)
    if method == "alternation":
        misses = chain_misses(orientations, poses, values_of(best))
        assert best.history[-1] == pytest.approx(np.sum((misses * (misses + 2 * values[9])) ** 2), rel=1e-3, abs=1e-9)


def test_each_sphere_fit_lowers_s_as_computed_afresh():
    from kinsyn_wb.core.spatial.sphere_fit import POINTS, RodEquations

    random = np.random.default_rng(5)
    orientations, poses, _ = planted_chain(random, noise=2)
    rods, x = RodEquations.of(Poses.of(poses), matrices(orientations)), 60 * random.random((20, 10))

    def totals(x):
        return np.array(
            [np.sum(((chain_misses(orientations, poses, row) + row[9]) ** 2 - row[9] ** 2) ** 2) for row in x]
        )

    for point in [*POINTS.values()] * 4:
        before, x = totals(x), rods.swept(x, [point], True)
        assert (totals(x) < before).all()


def test_a_body_on_one_axis_gets_the_shortest_arm_and_a_note():
    axis = np.array([0, 0.6, 0.8])
    orientations, poses, values = planted_chain(np.random.default_rng(6), axis=axis)
    result = ks.solve(ks.SpatialChainTask(orientations, poses))
    slide = (values[3:6] @ axis) * np.r_[axis, -axis, 0, 0, 0, 0]
    assert values_of(result.designs[0]) == pytest.approx(values + slide, abs=1e-6)
    assert "one axis" in result.notes[0] and "(0, 0.6, 0.8)" in result.notes[0]


def test_a_body_that_only_slides_carries_its_ball_at_its_origin():
    ways = Rotation.from_quat(np.random.default_rng(7).normal(size=(9, 4))).apply([40, 0, 0])
    result = ks.solve(ks.SpatialDyadTask(np.c_[ways + [1, 2, 3], np.tile([0, 0, 0, 1], (9, 1))]))
    assert values_of(result.designs[0]) == pytest.approx([1, 2, 3, 0, 0, 0, 0, 0, 0, 40], abs=1e-6)
    assert "free to change in 3 ways" in result.notes[0]


def test_two_bodies_on_fixed_points_keep_arms_of_some_length():
    angles = np.linspace(0, 1.5, 12)[:, None]
    first, second = Rotation.from_rotvec(angles * [0, 0, 1]), Rotation.from_rotvec(np.sin(angles) * [0, 0.7, 0])
    poses = np.c_[np.tile([80, 0, 40], (12, 1)), second.as_quat()]
    with pytest.raises(ks.TaskError, match=r"only turns about the point \(80, 0, 40\)"):
        ks.SpatialChainTask(first.as_quat(), poses)
    chain = ks.solve(ks.SpatialChainTask(first.as_quat(), poses, fixed=[0, 0, 0])).designs[0].mechanism
    assert np.hypot(*chain.arm[:2]) > 1 and np.hypot(*chain.moving[::2]) > 1


SPINS = Rotation.from_quat(np.random.default_rng(8).normal(size=(7, 4)))
FLAT = Rotation.from_rotvec(np.arange(7)[:, None] * [0.2, 0, 0])


@pytest.mark.parametrize(
    ("poses", "words"),
    [
        (SEVEN_POSES[:1], "too few"),
        ([*SEVEN_POSES[:3], np.array(SEVEN_POSES[1]) * [1, 1, 1, -2, -2, -2, -2]], "Poses 2 and 4 are the same"),
        ([SEVEN_POSES[0], [1, 2, 3, 0, 0, 0, 0]], "row 2 has a zero quaternion"),
        ([SEVEN_POSES[0], [1, 2, 3, 0, 0, 1]], "row 2 has 6 values"),
        (np.c_[[5, 6, 7] - SPINS.apply([1, 2, 3]), SPINS.as_quat()], r"spherical.*\(5, 6, 7\).*ball joint"),
        (np.c_[SPINS.as_quat()[:, :3] * [0, 9, 9], FLAT.as_quat()], r"planar.*\(1, 0, 0\)"),
    ],
)
def test_bad_poses_are_refused_with_their_cause(poses, words):
    for kind in (ks.SpatialDyadTask, ks.PlatformTask):
        with pytest.raises(ks.TaskError, match=words):
            kind(poses)


def test_tables_of_unequal_length_are_refused():
    with pytest.raises(ks.TaskError, match="orientations has 6 rows and poses has 7"):
        ks.SpatialChainTask(SPINS.as_quat()[:6], SEVEN_POSES)
