import math

import numpy as np
import pytest

from tests.support.numerics import azimuth, jacobian, scattered, wrapped
from xlfuncs.survey import coefficients


@pytest.mark.parametrize("seed", range(20))
def test_coefficients_are_the_derivatives(seed):
    new, given = scattered(np.random.default_rng(seed), 2)
    bearing, distance = azimuth(given, new), math.dist(given, new)
    turn = jacobian(lambda p: wrapped(azimuth(given, p) - bearing) * 3600, new)[::-1]
    assert coefficients.direction_coefficients(*new, *given) == pytest.approx(turn, abs=1e-3)
    assert coefficients.polar_coefficients(bearing, distance, per=0.1) == pytest.approx(turn / 10, abs=1e-4)
    stretch = jacobian(lambda p: math.dist(given, p), new)[::-1]
    assert coefficients.distance_coefficients(*new, *given) == pytest.approx(stretch, abs=1e-6)
    assert coefficients.direction_misses(bearing, distance, *turn) == pytest.approx([0] * 4, abs=2e-3)
    assert coefficients.distance_miss(*stretch) == pytest.approx(0, abs=2e-6)


def test_correct_coefficients_miss_the_shifted_controls_on_a_short_sight():
    assert np.abs(coefficients.shift_misses(20, 100)) == pytest.approx([15.99, 0.19, 0.16], abs=0.005)
    in_decimetres = coefficients.shift_misses(20, 100, -70.5467, 193.8255, per=0.1)
    assert np.abs(in_decimetres) == pytest.approx([15.99, 0.19, 0.16], abs=0.005)


@pytest.mark.parametrize(
    ("a", "b", "seen_by"),
    [
        (705.47, 1938.26, [True, False, True]),
        (705.47, -1938.26, [False, False, True]),
        (1938.26, -705.47, [True, False, True]),
    ],
)
def test_what_each_control_is_blind_to(a, b, seen_by):
    ratio, length, *turned = np.abs(coefficients.direction_misses(20, 100, a, b))
    assert [ratio > 0.02, length > 0.02, max(turned) > 0.02] == seen_by
