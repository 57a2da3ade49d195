import math

import numpy as np
import pytest

from tests.support.numerics import azimuth, jacobian, random_cofactors, scattered, xy
from xlfuncs.errors import InputError
from xlfuncs.survey import city_network, cofactors

COMMON = np.array([1, 0, 1, 1, 0, 0])
seeds = pytest.mark.parametrize("seed", range(8))


def turned(points, degrees):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    y, x = (points - points[0]).T
    return np.column_stack([y * c + x * s, x * c - y * s]) + np.array([1000, 2000])


def fitted(local, state, parameters):
    """By singular values, independently of the complex arithmetic under test."""
    old, new = local - local[COMMON == 1].mean(axis=0), state - state.mean(axis=0)
    u, values, vt = np.linalg.svd(old[COMMON == 1].T @ new)
    scale = values.sum() / (old[COMMON == 1] ** 2).sum() if parameters == 4 else 1
    return state.mean(axis=0) + scale * old @ u @ vt


@seeds
@pytest.mark.parametrize("parameters", [3, 4])
def test_cofactors_equal_numerical_propagation(seed, parameters):
    rng = np.random.default_rng(seed)
    local, q, q_state, rotation = scattered(rng, 6), random_cofactors(rng, 12), random_cofactors(rng, 6), 47.0 * seed
    state = turned(local, rotation)[COMMON == 1]
    by_local = jacobian(lambda p: xy(fitted(p.reshape(-1, 2)[:, ::-1], state, parameters)), xy(local))
    by_state = jacobian(lambda p: xy(fitted(local, p.reshape(-1, 2)[:, ::-1], parameters)), xy(state))
    expected = by_local @ q @ by_local.T + by_state @ q_state @ by_state.T
    arguments = (parameters, q_state, rotation)
    assert city_network.transformed_cofactors(local, COMMON, q, *arguments) == pytest.approx(expected, abs=1e-4)
    errors = city_network.transformed_errors(local, COMMON, q, 2, *arguments)
    assert xy(errors) == pytest.approx(2 * np.sqrt(np.diag(expected)), 1e-4)
    values, vectors = np.linalg.eigh(expected[:2, :2])
    major, minor, bearing = (column[0] for column in city_network.transformed_ellipses(local, COMMON, q, 1, *arguments))
    assert [minor, major] == pytest.approx(np.sqrt(values), 1e-4)
    assert bearing == pytest.approx(azimuth((0, 0), vectors[::-1, 1]) % 180, abs=0.01)


@seeds
@pytest.mark.parametrize("parameters", [3, 4])
def test_the_transformation_is_the_least_squares_one(seed, parameters):
    rng = np.random.default_rng(seed)
    local = scattered(rng, 6)
    target = np.where(COMMON[:, None] == 1, turned(local, 20 * seed) + rng.normal(0, 0.05, (6, 2)), np.nan)
    assert city_network.transform(local, target, parameters) == pytest.approx(
        fitted(local, target[COMMON == 1], parameters), abs=1e-6
    )
    assert city_network.rotation(local, target) == pytest.approx(20 * seed, abs=0.02)


@seeds
def test_errors_of_lengths_and_angles_do_not_depend_on_the_datum(seed):
    rng = np.random.default_rng(seed)
    points, q = scattered(rng, 6), random_cofactors(rng, 12)
    length = xy(jacobian(lambda p: math.dist(p[1], p[4]), points))
    angle = xy(jacobian(lambda p: (azimuth(p[2], p[5]) - azimuth(p[2], p[0])) * 3600, points))
    for matrix in (
        q,
        city_network.transformed_cofactors(points, COMMON, q),
        city_network.transformed_cofactors(points, [1] * 6, q),
    ):
        assert cofactors.distance_error(points, matrix, 2, 5) ** 2 == pytest.approx(length @ q @ length, 1e-4)
        assert cofactors.angle_error(points, matrix, 3, 1, 6) ** 2 == pytest.approx(angle @ q @ angle, 1e-4)


def test_levelling_matrices_20_and_21():
    assert 2 * city_network.transformation_matrix([1, 2, 3], [1, 1, 0]) == pytest.approx(
        np.array([[1, -1, 0], [-1, 1, 0], [-1, -1, 2]])
    )
    assert city_network.customary_errors([1, 2, 3], np.eye(3)) == pytest.approx(np.full((3, 1), (2 / 3) ** 0.5))


def test_swapped_axes_are_named():
    local = scattered(np.random.default_rng(0), 4)
    with pytest.raises(InputError, match="mirror image"):
        city_network.transform(local, local[:, ::-1])


@pytest.mark.parametrize(
    ("matrix", "problem"),
    [
        ([[1, 0.5], [0.2, 1]], "symmetric"),
        ([[1, 2], [2, 1]], "negative variance"),
        ([[1, 0], [0, -1]], "row 2"),
        ([[1]], "2 × 2"),
    ],
)
def test_impossible_cofactors_are_refused(matrix, problem):
    with pytest.raises(InputError, match=problem):
        city_network.transformed_errors([1, 2], [1, 0], matrix)
