import numpy as np
import pytest

from tests.support.numerics import ORIGIN, RHO, azimuth, jacobian, random_cofactors, scattered, wrapped, xy
from xlfuncs.errors import InputError
from xlfuncs.survey import transverse

TABLE_1 = {
    0: (0.76, 0.71, 1.00, 2.24, 3.61),
    45: (0.87, 0.89, 1.26, 2.48, 3.84),
    90: (1.09, 1.22, 1.73, 3.00, 4.36),
    135: (1.27, 1.49, 2.10, 3.44, 4.82),
    180: (1.33, 1.58, 2.24, 3.61, 5.00),
}
seeds = pytest.mark.parametrize("seed", range(20))


@pytest.mark.parametrize("angle", range(0, 360, 45))
def test_table_1(angle):
    factors = transverse.transverse_factor(np.array([0.3, 0.5, 1, 2, 3]), angle)
    assert factors == pytest.approx(TABLE_1[min(angle, 360 - angle)], abs=0.005)


def orientation_shift(true, assumed, weights=None):
    """In seconds, when the field work saw `true` and the office computes with `assumed`."""
    turns = [wrapped(azimuth(assumed[0], a) - azimuth(true[0], t)) for a, t in zip(assumed[1:], true[1:], strict=True)]
    return np.average(turns, weights=weights) * 3600


def sideways(control, new):
    """Derivatives of the polar point's transverse position by the control's coordinates."""
    ray = new - control[0]
    across = np.array([ray[1], -ray[0]]) / np.hypot(*ray)

    def offset(assumed):
        bearing = np.radians(azimuth(control[0], new) + orientation_shift(control, assumed) / 3600)
        return (assumed[0] - new + np.hypot(*ray) * np.array([np.sin(bearing), np.cos(bearing)])) @ across

    return jacobian(offset, control)


@seeds
def test_exact_errors_equal_numerical_propagation(seed):
    rng = np.random.default_rng(seed)
    n = seed % 4 + 1
    *control, new = scattered(rng, n + 2)
    control = np.array(control)
    gradient, q = xy(sideways(control, new)), random_cofactors(rng, 2 * n + 2)
    measuring = (np.hypot(*(new - control[0])) * 4 / RHO) ** 2 * (1 + 1 / n)
    set_up = (*control[0], control[1:], *new)
    assert transverse.transverse_error_at(*set_up, 0.03, 4) ** 2 == pytest.approx(
        0.03**2 * gradient @ gradient + measuring, 1e-4
    )
    assert transverse.transverse_error_cov(*set_up, q, 0.02, 4) ** 2 == pytest.approx(
        0.02**2 * gradient @ q @ gradient + measuring, 1e-4
    )


@seeds
def test_equations_36_and_11_are_exact_for_equal_sides(seed):
    rng = np.random.default_rng(seed)
    bearings = rng.uniform(0, 2 * np.pi, seed % 4 + 1)
    control = np.vstack([ORIGIN, ORIGIN + 800 * np.column_stack([np.sin(bearings), np.cos(bearings)])])
    new = ORIGIN + rng.uniform(-2000, 2000, 2)
    q, angle, qt, n, side = transverse.geometry(*ORIGIN, control[1:], *new)
    assert side == pytest.approx(800)
    expected = 0.03 * np.linalg.norm(sideways(control, new))
    assert transverse.transverse_error(q, angle, 0.03, n, qt) == pytest.approx(expected, 1e-4)
    turn = np.linalg.norm(jacobian(lambda assumed: orientation_shift(control, assumed), control))
    assert transverse.orientation_error_mean_side(*ORIGIN, control[1:], 0.03, 2) == pytest.approx(
        np.hypot(0.03 * turn, 2 / n**0.5), 1e-4
    )


@seeds
def test_orientation_error_with_weights_and_cofactors(seed):
    rng = np.random.default_rng(seed)
    control, weights, q = scattered(rng, 4), rng.uniform(1, 3, 3), random_cofactors(rng, 8)
    gradient = xy(jacobian(lambda assumed: orientation_shift(control, assumed, weights), control))
    expected = 0.03**2 * gradient @ q @ gradient + 2**2 * (weights**2).sum() / weights.sum() ** 2
    assert transverse.orientation_error(*control[0], control[1:], 0.03, 2, weights, q) ** 2 == pytest.approx(
        expected, 1e-4
    )


@seeds
def test_stakeout_angle_error_and_the_circle(seed):
    a, b, staked = scattered(np.random.default_rng(seed), 3, reach=400)
    angle, side, distance = azimuth(a, staked) - azimuth(a, b), np.hypot(*(b - a)), np.hypot(*(staked - a))
    gradient = jacobian(lambda p: wrapped(azimuth(p[0], staked) - azimuth(*p) - angle) * 3600, [a, b])
    assert transverse.stakeout_angle_error(side, distance, angle, 0.02) == pytest.approx(
        0.02 * np.linalg.norm(gradient), 1e-4
    )
    *centre, radius = transverse.accuracy_circle(*a, *b)
    better = np.linalg.norm(sideways(np.array([a, b]), staked)) < 1
    assert (np.hypot(*(staked - centre)) < radius) == better == transverse.in_accuracy_circle(distance / side, angle)


def test_the_station_terms_of_39_and_40():
    sums = [sum(transverse.transverse_terms(1, angle, 1)[:3]) for angle in (0, 90, 180)]
    assert sums == pytest.approx([0, 2, 4])


def test_the_library_names_the_argument():
    with pytest.raises(InputError, match="q: must not be negative, got -2"):
        transverse.transverse_error(np.array([1, -2.0]), 0, 1)
