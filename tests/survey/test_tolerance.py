import numpy as np
import pytest

from tests.support.numerics import ORIGIN, RHO, azimuth, jacobian, random_cofactors, scattered, wrapped, xy
from xlfuncs.errors import InputError
from xlfuncs.forms.library import FORMS
from xlfuncs.survey import tolerance

seeds = pytest.mark.parametrize("seed", range(16))


def angles_along(points):
    return [(azimuth(b, c) - azimuth(b, a)) % 360 for a, b, c in zip(points, points[1:], points[2:], strict=False)]


def misclosure_with(route, angles):
    return wrapped(azimuth(*route[2:]) - azimuth(*route[:2]) - sum(angles) + 180 * len(angles)) * 3600


def test_the_papers_example():
    q, f = FORMS["traverse_tolerance"].example["cofactors"], [0.244, 0.828, 0.854, 0.273, -0.610, 1.101]
    assert tolerance.control_error(f, q, 1.5) ** 2 == pytest.approx(0.679, abs=5e-4)
    assert tolerance.tolerance_cov(8, 1.574**0.5, f, q, 1.5) == pytest.approx(10.9, abs=0.05)
    assert tolerance.tolerance_rule(8) == pytest.approx(56.6, abs=0.05)
    assert tolerance.angle_error(3, 300, 0.9, 1, 0.6, 0.5, 0.5, 0.29, 0.0012) ** 2 == pytest.approx(3.787, abs=5e-4)


def test_the_centring_term_is_that_of_a_stretched_traverse():
    def variance(angle):
        points = np.array([[0, 300], [0, 0], [300 * np.sin(angle), 300 * np.cos(angle)]])
        return (jacobian(lambda p: angles_along(p)[0] * 3600, points) ** 2).sum() * 0.002**2

    # mc² is the variance of a position, of which half lies across the sight.
    assert tolerance.angle_error(1, 300, 0, 0, 0, 0, 0, 0, 0.002) ** 2 == pytest.approx(variance(np.pi) / 2, 1e-5)


@seeds
def test_misclosure_is_required_minus_measured(seed):
    points = scattered(np.random.default_rng(seed), 5 + seed % 3)
    angles = angles_along(points)
    angles[1] += 20 / 3600
    assert tolerance.misclosure(azimuth(*points[:2]), angles, azimuth(*points[-2:])) == pytest.approx(-20, abs=1e-5)


@seeds
@pytest.mark.parametrize("route", ["ABCD", "ABCA", "ABAB", "ABBA"])
def test_f_is_the_derivative_in_the_order_of_the_ids(seed, route):
    rng = np.random.default_rng(seed)
    ids = [str(name) for name in rng.permutation(list("ABCDE"))]
    points, rows = scattered(rng, 5), [ids.index(name) for name in route]
    angles = [azimuth(*points[rows[2:]]) - azimuth(*points[rows[:2]]) + 180]
    derivative = xy(jacobian(lambda p: misclosure_with(p[rows], angles), points))
    f = tolerance.misclosure_vector(points[rows], list(route), ids)
    assert f.ravel() == pytest.approx(derivative, abs=2e-3)
    assert f.sum(axis=0) == pytest.approx([0, 0], abs=1e-9)
    first_seen = list(dict.fromkeys(rows))
    assert tolerance.misclosure_vector(points[rows], per=0.01) == pytest.approx(f[first_seen] / 100)


def test_three_sigma_holds_in_a_simulation():
    rng = np.random.default_rng(1)
    points = scattered(rng, 8)
    route, q = points[[0, 1, -2, -1]], random_cofactors(rng, 8)
    shifts = rng.multivariate_normal(np.zeros(8), q * 0.01**2, 4000).reshape(-1, 4, 2)[:, :, ::-1]
    angles = np.array(angles_along(points))
    scatter = np.std([misclosure_with(route + shift, angles + rng.normal(0, 2 / 3600, 6)) for shift in shifts])
    assert tolerance.tolerance_cov(6, 2, tolerance.misclosure_vector(route), q, 0.01) == pytest.approx(
        3 * scatter, 0.04
    )


@pytest.mark.parametrize("angle", [10, 90, 180, 250])
def test_equation_13_equals_propagation(angle):
    far = ORIGIN + 2000 * np.array([np.sin(np.radians(angle)), np.cos(np.radians(angle))])
    points = np.array([ORIGIN, np.add(ORIGIN, (0, 2000)), far])
    gradient = jacobian(lambda p: misclosure_with(p[[0, 1, 2, 0]], [angle + 10]), points)
    expected = 3 * np.sqrt(8 * 1.5**2 + 0.02**2 * (gradient**2).sum())
    assert tolerance.tolerance_equilateral(8, 1.5, 0.02 * 2**0.5 * RHO / 2000, angle) == pytest.approx(expected, 1e-5)


def test_the_series_follows_the_root_and_is_refused_where_it_diverges():
    assert tolerance.tolerance_series(8, 1.574**0.5, 0.679**0.5) == pytest.approx(3 * 13.271**0.5, abs=0.005)
    with pytest.raises(InputError, match="series"):
        tolerance.correction(4, 1, 2.1)


@pytest.mark.parametrize(("side", "constant"), [(100, 12), (199.9, 12), (200, 7), (300, 7), (300.1, 6)])
def test_class_boundaries(side, constant):
    assert tolerance.tolerance_proposed(4, side, 1) == 2 * constant + 1
