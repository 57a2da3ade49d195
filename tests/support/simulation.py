"""Field work simulated from known true points."""

import math

import numpy as np

from tests.support.numerics import ORIGIN, azimuth
from xlfuncs.notation.angles import write_angle


def winding(rng, count):
    """A line of stations that starts in any direction."""
    bearings = np.radians(rng.uniform(0, 360) + np.cumsum(rng.uniform(-35, 35, count)))
    return ORIGIN + np.cumsum(
        rng.uniform(120, 400, (count, 1)) * np.column_stack([np.sin(bearings), np.cos(bearings)]), axis=0
    )


def angles_along(points):
    return [(azimuth(b, c) - azimuth(b, a)) % 360 for a, b, c in zip(points, points[1:], points[2:], strict=False)]


def sides_along(points):
    return np.hypot(*np.diff(points, axis=0).T)


def traverse_filling(rng, count):
    points = winding(rng, count + 2).round(3)
    angles, sides = angles_along(points), [*sides_along(points[1:-1]).round(3).tolist(), None]
    return points[1:-1], {
        "route": {"backsight": "0", "foresight": str(count + 1)},
        "stations": [(str(n + 1), write_angle(angles[n] + rng.normal(0, 3) / 3600), sides[n]) for n in range(count)],
        "points": [(str(n), *points[n].tolist()) for n in (0, 1, count, count + 1)],
    }


def polar_filling(rng, count):
    control, new = winding(rng, count // 50 + 2).round(3), []
    sights = []
    for index, station in enumerate(control[:-1]):
        zero = rng.uniform(0, 360)
        sights.append(
            (
                f"P{index}",
                f"P{index + 1}",
                "x",
                write_angle((azimuth(station, control[index + 1]) - zero) % 360, decimals=1),
            )
        )
        for point in station + rng.uniform(-150, 150, (min(50, count - len(new)), 2)):
            new.append(point)
            direction = write_angle((azimuth(station, point) - zero) % 360, decimals=1)
            sights.append((None, str(len(new)), None, direction, round(math.dist(station, point), 3)))
    return np.array(new), {"sights": sights, "points": [(f"P{n}", *point.tolist()) for n, point in enumerate(control)]}
