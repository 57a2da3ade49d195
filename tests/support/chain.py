"""The whole chain, simulated: a noisy control network, a traverse on it, and a detail point from one station."""

import numpy as np

from tests.support.numerics import azimuth
from tests.support.simulation import angles_along, sides_along
from xlfuncs.functions import FUNCTIONS, call

CONTROL = {
    "A": (0, 0),
    "B": (2400, 100),
    "C": (900, 1500),
    "S": (600, 500),
    "E": (1700, 600),
    "K": (450, 700),
    "L": (1900, 800),
}
ROUTE = np.array(
    [CONTROL["K"], CONTROL["S"], (850, 450), (1150, 520), (1400, 480), CONTROL["E"], CONTROL["L"]], dtype=float
)
DETAIL = np.array((700.0, 250.0))
M_CONTROL, M_DIRECTION, M_ANGLE = 0.008, 2, 3


def once(random):
    """The misclosure, Džapo's tolerance, the old rule's, and the detail point's transverse miss over its error."""
    observations = [
        row
        for start, here in CONTROL.items()
        for end, there in CONTROL.items()
        if start != end and 700 < np.hypot(*np.subtract(here, there)) < 1700
        for row in (
            [
                start,
                end,
                "direction",
                azimuth(np.array(here), np.array(there)) + random.normal(0, M_DIRECTION) / 3600,
                M_DIRECTION,
            ],
            [
                start,
                end,
                "distance",
                np.hypot(*np.subtract(here, there)) + random.normal(0, M_CONTROL),
                1000 * M_CONTROL,
            ],
        )
    ]
    given = [[name, *np.add(CONTROL[name], random.normal(0, 0.02, 2)).tolist(), None, 0.02, 0.02] for name in "ABC"]
    network = [given, observations, [[None]] * 6 + [[1]], "deg"]
    points = [row[:3] for row in call(FUNCTIONS["NETWORK_POINTS"], network)]

    stations = [["S"], ["1"], ["2"], ["3"], ["E"]]
    angles = [[angle + random.normal(0, M_ANGLE) / 3600] for angle in angles_along(ROUTE)]
    sides = [[side] for side in sides_along(ROUTE[1:-1]).tolist()] + [[None]]
    f_beta = call(FUNCTIONS["TRAVERSE_CLOSURE"], [stations, angles, sides, points, "K", "L"])[0][2]
    tolerance = call(FUNCTIONS["TRAVERSE_TOL"], [stations, points, "K", "L", 1, M_ANGLE, None, 3, *network])

    ray = DETAIL - ROUTE[1]
    directions = [[azimuth(ROUTE[1], target) + random.normal(0, M_DIRECTION) / 3600] for target in (ROUTE[0], DETAIL)]
    survey = [
        [["S"], [None]],
        [["K"], ["d"]],
        [[1], [None]],
        directions,
        [[None], [np.hypot(*ray)]],
        points,
        None,
        M_DIRECTION,
    ]
    *_, y, x, error = call(FUNCTIONS["POLAR_SURVEY"], [*survey, *network])[1]
    across = ((y - DETAIL[0]) * ray[1] - (x - DETAIL[1]) * ray[0]) / np.hypot(*ray)
    return f_beta, tolerance, call(FUNCTIONS["FBETA_TOL_RULE"], [5, 20]), across / error


def simulated(count):
    random = np.random.default_rng(1)
    return np.array([once(random) for _ in range(count)]).T
