"""Polar detail survey"""

from typing import Any

import numpy as np

from xlfuncs.errors import InputError
from xlfuncs.functions.blocks import blamed_on, or_gaps, station_blocks
from xlfuncs.functions.cells import ANGLE, FLAG, ID
from xlfuncs.functions.declaration import Example, SheetFunction, one, table
from xlfuncs.functions.named_network import in_network
from xlfuncs.functions.point_list import PointList
from xlfuncs.functions.topics._arguments import FALLBACK_MK, OPTIONAL_NETWORK, POINT_LIST
from xlfuncs.survey import readings, transverse
from xlfuncs.survey._values import Array, require_not_negative, require_rows
from xlfuncs.survey.plane import full_circle, polar

_COLUMNS = ("orientation", "residual", "gap", "bearing", "y", "x", "error")


def _survey(
    stations: Any,
    targets: Any,
    given: Array | None,
    directions: Array,
    distances: Array | None,
    points: PointList,
    mk: float | None,
    m_dir: float,
    *network: Any,
) -> tuple[Array, ...]:
    require_not_negative(m_dir=m_dir)
    count, points = len(targets), in_network(points, *network)
    is_given, distances = or_gaps(given, count) == 1, or_gaps(distances, count)
    require_rows(~(distances <= 0), "distances", "must be above zero")
    require_rows(is_given | np.isfinite(distances), "distances", "a new point needs a distance")
    orientation, residual, gap, bearing, y, x, error = columns = np.full((len(_COLUMNS), count), np.nan)
    for station, block in station_blocks(stations, count):
        rows = np.array(block)
        sights, new = rows[is_given[rows]], rows[~is_given[rows]]
        with blamed_on("stations", rows):
            here_y, here_x = points.values(station, "y", "x")
            if not sights.size:
                raise InputError("given", f"station {station} has no sight marked as given, so it cannot be oriented")
        for row in sights:
            with blamed_on("targets", [row]):
                y[row], x[row] = points.values(targets[row], "y", "x")
        control = np.column_stack([y[sights], x[sights]])
        with blamed_on("targets", sights):
            steps = readings.orientation_steps(here_y, here_x, control, directions[sights])
        orientation[block.start] = readings.mean_direction(steps.single)
        residual[sights], gap[sights] = steps.residual, steps.distance - distances[sights]
        bearing[rows] = full_circle(directions[rows] + orientation[block.start])
        y[new], x[new] = polar(here_y, here_x, bearing[new], distances[new])
        covariance = points.covariance([station, *targets[sights]], mk)
        error[new] = transverse.transverse_error_cov(here_y, here_x, control, y[new], x[new], covariance, 1, m_dir)
    return tuple(columns)


FUNCTIONS = (
    SheetFunction(
        "POLAR_SURVEY",
        "Orients each station and computes its points with Stevanović's transverse error. Degrees, seconds, metres.",
        _survey,
        (
            table("stations", "The station's id, at least on its first row.", ID, gaps=True),
            table("targets", "The id of each sighted point.", ID, group="stations"),
            table(
                "given", "1 beside a given point, which orients the station.", FLAG, group="stations", gaps=True
            ).may_be_empty(),
            table("directions", "The directions, in degrees.", ANGLE, group="stations"),
            table(
                "distances", "Grid distances in metres; optional for given points.", group="stations", gaps=True
            ).may_be_empty(),
            POINT_LIST,
            FALLBACK_MK,
            one("m_dir", "Mean error of a direction, in seconds.").optional(0),
            *OPTIONAL_NETWORK,
        ),
        Example(
            (
                [["A"], [None]],
                [["B"], ["1"]],
                [[1], [None]],
                [[10], [190]],
                [[None], [300]],
                [["A", 0, 0], ["B", 0, 100]],
                0.03,
            ),
            [[350, "", "", 0, 0, 100, ""], ["", "", "", 180, 0, -300, 0.15]],
        ),
        columns=_COLUMNS,
        rows_of="stations",
    ),
)
