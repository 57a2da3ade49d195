import math

import numpy as np
import pytest

from tests.support.numerics import RHO, azimuth, jacobian, scattered
from xlfuncs.errors import InputError
from xlfuncs.survey.two_point import Sighting

A, B = (5413000, 5040000, 300), (5414000, 5041000, 150)


def observed(station, a, b, i=0, la=0, lb=0, refraction=None):
    def rise(target, signal):
        side = math.dist(station[:2], target[:2])
        bend = 0 if refraction is None else (1 - refraction) * side**2 / (2 * 6378000)
        return math.degrees(math.atan2(target[2] + signal - station[2] - i - bend, side))

    return Sighting(
        a, b, (azimuth(station, b) - azimuth(station, a)) % 360, rise(a, la), rise(b, lb), i, la, lb, refraction
    )


def layout(seed):
    rng = np.random.default_rng(seed)
    return np.column_stack([scattered(rng, 3), rng.uniform(100, 400, 3)]).tolist()


def nearest(sighting, station):
    return min(sighting.solutions(), key=lambda s: math.dist((s.y, s.x), station[:2]))


def test_the_papers_example():
    sighting = Sighting(A, B, 85, 8, 3)
    s = sighting.solve()
    minutes = [21 * 60 + 0.3, 46 * 60 + 30.3, 67 * 60 + 30.6, 27 * 60 + 29.4]
    assert [60 * angle for angle in s[:4]] == pytest.approx(minutes, abs=0.06)
    assert [s.side_a, s.side_b, s.y, s.x, s.h] == pytest.approx(
        [1311.66, 655.27, 5414250.87, 5040394.66, 115.66], abs=0.005
    )
    assert sighting.position_error(s, 6, 10, 10).total == pytest.approx(0.72, abs=0.005)
    with pytest.raises(InputError, match="no point fits"):
        Sighting(A, (5413000, 5041000, 150), 85, 8, 3).solve()


@pytest.mark.parametrize("refraction", [None, 0.13])
def test_every_solution_fits_and_the_true_one_is_among_them(refraction):
    counts = []
    for seed in range(400):
        station, a, b = layout(seed)
        sighting = observed(station, a, b, 1.5, 2, 4, refraction)
        found = nearest(sighting, station)
        assert found[8:] == pytest.approx(station * 2, abs=1e-4, rel=0)
        for s in sighting.solutions():
            again = observed((s.y, s.x, s.h), a, b, 1.5, 2, 4, refraction)
            assert (again.phi, again.va, again.vb) == pytest.approx((sighting.phi, sighting.va, sighting.vb), abs=1e-6)
        counts.append(len(sighting.solutions()))
    assert 0.2 < counts.count(2) / len(counts) < 0.5


@pytest.mark.parametrize(
    "station",
    [(300, -400, 140), (300, -400, 150), (400, 0, 100), (-500, 0, 100), (1600, 0, 90), (300, 400, 100)],
    ids=["level to B", "level to A", "between", "before A", "beyond B", "other side"],
)
def test_level_sights_and_stations_in_line(station):
    assert nearest(observed(station, (0, 0, 150), (1000, 0, 140)), station)[8:11] == pytest.approx(station, abs=1e-5)


def test_equal_vertical_angles():
    station, b = (300, -400, 100), (1000, 0, 100 + math.hypot(700, 400) / 10)
    assert nearest(observed(station, (0, 0, 150), b), station)[8:11] == pytest.approx(station, abs=1e-5)


def test_two_solutions_are_never_chosen_silently():
    sighting = observed((200, -900, 145), (0, 0, 150), (1000, 0, 140))
    with pytest.raises(InputError, match=r"1 \(y 200.00, x -900.00, h 145.00\) or 2 \(y 933.33"):
        sighting.solve()
    first, second = sighting.solve(1), sighting.solve(2)
    assert (second.alpha - (180 - first.alpha + 2 * first.tau) + 1) % 360 == pytest.approx(1)


@pytest.mark.parametrize("seed", range(30))
def test_shares_equal_numerical_derivatives(seed):
    station, a, b = layout(seed)
    refraction = 0.13 if seed % 2 else None
    sighting = observed(station, a, b, refraction=refraction)
    angles = [sighting.phi, sighting.va, sighting.vb]
    moves = jacobian(lambda v: nearest(Sighting(a, b, *v, refraction=refraction), station)[8:10], angles, 1e-5)
    shares = np.hypot(*moves) * np.degrees(np.array([6, 10, 15]) / RHO)
    error = sighting.position_error(nearest(sighting, station), 6, 10, 15)
    assert error == pytest.approx([np.linalg.norm(shares), *shares], 2e-3)
