"""A traverse as the form lists it: a row to each station, with the given points looked up by id."""

from typing import Any

import numpy as np

from xlfuncs.errors import InputError
from xlfuncs.functions.blocks import or_gaps
from xlfuncs.functions.point_list import PointList
from xlfuncs.survey import tolerance
from xlfuncs.survey._values import Array, Values, require, require_not_negative, require_rows
from xlfuncs.survey.coefficients import direction_coefficients
from xlfuncs.survey.cofactors import error_ellipse
from xlfuncs.survey.plane import leg
from xlfuncs.survey.traverses import Traverse


class NamedTraverse:
    def __init__(
        self,
        stations: Any,
        angles: Array | None,
        distances: Array,
        points: PointList,
        backsight: str | None,
        foresight: str | None,
        closes: float,
    ) -> None:
        self._stations, self._points = list(stations), points
        count = len(self._stations)
        require(count >= 2, "stations", "needs at least two rows")
        require(closes or foresight is None, "foresight", "an open traverse has none")
        angles, last = or_gaps(angles, count), np.arange(count) == count - 1
        needs_angle = np.array([backsight is not None, *[True] * (count - 2), foresight is not None])
        require_rows(np.isfinite(angles) | ~needs_angle, "stations", "the angle is missing")
        require_rows(np.isnan(angles) | needs_angle, "stations", "an angle at the end needs a backsight or foresight")
        require_rows(np.isfinite(distances) | last, "stations", "the distance to the next station is missing")
        require_rows(np.isnan(distances) | ~last, "stations", "the last station has no distance; add the next station")
        for row, name in enumerate(self._stations[1:-1], 1):
            if self._stations.count(name) > 1:
                raise InputError("stations", f"point {name} stands twice", row)
        self.angle_count = int(needs_angle.sum())
        self._route = [backsight, self._stations[0], self._stations[-1] if closes else None, foresight]
        self._places: list[Any] = []
        for name, argument in zip(self._route, ("backsight", "stations", "stations", "foresight"), strict=True):
            try:
                self._places.append(name and points.values(name, "y", "x"))
            except InputError as error:
                raise InputError(argument, error.problem) from None
        back, start, end, fore = self._places
        bearings = [
            None if None in ends else float(leg(*ends[0], *ends[1], argument).bearing)  # type: ignore[call-arg]
            for ends, argument in (((back, start), "backsight"), ((end, fore), "foresight"))
        ]
        self.traverse = Traverse(start, bearings[0], angles, distances[:-1], end, bearings[1])

    def suspects(self) -> tuple[str | None, str | None]:
        station, side = self.traverse.suspects()
        names = self._stations
        return None if station is None else names[station], None if side is None else " – ".join(names[side : side + 2])

    def errors(self, mbeta: float, m_dist: float, mk: float | None) -> tuple[Values, ...]:
        """my, mx and the ellipse of each station."""
        q = self.covariance(mbeta, m_dist, mk)
        qxx, qyy = np.maximum(q.diagonal().reshape(-1, 2), 0).T
        bound = np.sqrt(qxx * qyy)
        return np.sqrt(qyy), np.sqrt(qxx), *error_ellipse(qxx, qyy, np.clip(q.diagonal(1)[::2], -bound, bound))

    def covariance(self, mbeta: float, m_dist: float, mk: float | None) -> Array:
        """Of x1, y1, x2, y2 … in m²."""
        measured, by_given, given = self.sources_of_error(mbeta, m_dist)
        return np.asarray(measured + by_given @ self._points.covariance(given, mk) @ by_given.T)

    def sources_of_error(self, mbeta: float, m_dist: float) -> tuple[Array, Array, list[str]]:
        """The covariance that the measurements cause, the derivatives by the given points, and those points."""
        require_not_negative(mbeta=mbeta, m_dist=m_dist)
        count, derivatives = len(self._stations), self.traverse.derivatives()
        by_angle, by_bearing, by_side, by_ends = np.split(derivatives, [count, count + 2, -4], axis=1)
        by_control = np.zeros((2 * count, 4, 2))
        by_control[:, 1:3] = by_ends.reshape(-1, 2, 2)
        for end, (first, second) in enumerate(((0, 1), (2, 3))):
            if self._route[first] and self._route[second]:
                coefficients = np.array(direction_coefficients(*self._places[second], *self._places[first]))
                turn = np.outer(by_bearing[:, end], coefficients)
                by_control[:, second] += turn
                by_control[:, first] -= turn
        used = [index for index, name in enumerate(self._route) if name]
        by_given = by_control[:, used].reshape(2 * count, -1)
        measured = mbeta**2 * by_angle @ by_angle.T + m_dist**2 * by_side @ by_side.T
        return measured, by_given, [name for name in self._route if name]

    @staticmethod
    def tolerance(
        stations: list[str],
        points: PointList,
        backsight: str | None,
        foresight: str | None,
        mbeta: float,
        mk: float | None,
        t: float,
    ) -> Values | None:
        if backsight is None or foresight is None:
            return None
        route = [backsight, stations[0], stations[-1], foresight]
        f = tolerance.misclosure_vector([points.values(name, "y", "x") for name in route], route)
        return tolerance.tolerance_cov(len(stations), mbeta, f, points.covariance(list(dict.fromkeys(route)), mk), 1, t)
