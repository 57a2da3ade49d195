"""Orients each set-up on the control that it sights, and computes its detail points."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from xlfuncs.errors import InputError
from xlfuncs.functions.job.control import Control
from xlfuncs.functions.job.networks import direction_error
from xlfuncs.functions.job.set_ups import SetUp
from xlfuncs.network.model import Settings
from xlfuncs.survey import readings
from xlfuncs.survey._values import Array
from xlfuncs.survey.field_book import Sight
from xlfuncs.survey.plane import RHO, polar
from xlfuncs.survey.transverse import transverse_error_cov

_MOST_CONTROL = 200


class Oriented(NamedTuple):
    """A sight to a control point. NaN where there is nothing to compare."""

    station: str
    target: str
    zero: float
    residual: float
    offset: float
    gap: float


class Detail(NamedTuple):
    station: str
    name: str
    code: str | None
    y: float = math.nan
    x: float = math.nan
    h: float = math.nan
    transverse: float = math.nan
    position: float = math.nan
    problem: str = ""
    """The catalogue's key for why it has no coordinates."""


class Survey:
    def __init__(
        self,
        set_ups: Sequence[SetUp],
        control: Control,
        members: Collection[str],
        heights: Mapping[str, float],
        settings: Settings,
    ) -> None:
        self._control, self._heights, self._settings = control, heights, settings
        self.oriented: list[Oriented] = []
        self.details: list[Detail] = []
        for set_up in set_ups:
            for sights, zero in set_up.circles():
                known = [s for s in sights if s.target in control and s.direction is not None][:_MOST_CONTROL]
                new = [sight for sight in sights if sight.target not in members]
                self.details += self._points(set_up, new, *self._orient(set_up.station, known, zero))

    def _orient(self, station: str, known: list[Sight], typed: float | None) -> tuple[float | None, list[Sight], str]:
        """The zero's bearing and the sights that gave it; or why there is none."""
        if station not in self._control or not known:
            return typed, [], "no_station" if station not in self._control else "no_orientation" * (typed is None)
        places = [self._control.places[sight.target][:2] for sight in known]
        try:
            steps = readings.orientation_steps(
                *self._control.places[station][:2], places, np.array([s.direction for s in known])
            )
        except InputError as error:
            self.oriented.append(
                Oriented(station, known[error.row or 0].target, math.nan, math.inf, math.inf, math.nan)
            )
            return None, [], "bad_orientation"
        zero = readings.mean_direction(steps.single)
        gaps = steps.distance - self._settings.scale * np.array([sight.distance for sight in known], dtype=float)
        figures = zip(steps.single.tolist(), steps.residual.tolist(), steps.offset.tolist(), gaps.tolist(), strict=True)
        self.oriented += [Oriented(station, sight.target, *own) for sight, own in zip(known, figures, strict=True)]
        return zero, known, ""

    def _points(
        self, set_up: SetUp, sights: list[Sight], zero: float | None, known: list[Sight], problem: str
    ) -> Iterator[Detail]:
        station, whole = set_up.station, [s for s in sights if s.direction is not None and s.distance]
        found: dict[str, Any] = {}
        if whole and zero is not None and not problem:
            directions, lengths, rises = np.array([(s.direction, s.distance, s.dh) for s in whole], dtype=float).T
            y, x, *errors = self._placed(station, known, directions + zero, lengths * self._settings.scale)
            columns = np.column_stack([y, x, self._heights.get(station, math.nan) + rises, *errors])
            found = dict(zip((sight.target for sight in whole), columns.tolist(), strict=True))
        for name in (sight.target for sight in sights):
            code = set_up.codes.get(name)
            yield (
                Detail(station, name, code, *found[name])
                if name in found
                else Detail(station, name, code, problem=problem or "no_distance")
            )

    def _placed(self, station: str, known: list[Sight], bearings: Array, lengths: Array) -> tuple[Array, ...]:
        """y, x, Stevanović's transverse error, and the error of position."""
        accuracy, here = self._settings.accuracy, self._control.places[station]
        y, x = map(np.asarray, polar(here.y, here.x, bearings, lengths))
        covariance = self._control.covariance([station, *(sight.target for sight in known)])
        along = np.column_stack([x - here.x, y - here.y]) / lengths[:, None]
        lengthwise = (along @ covariance[:2, :2] * along).sum(axis=1)
        if known:
            places = [self._control.places[sight.target][:2] for sight in known]
            sideways = transverse_error_cov(here.y, here.x, places, y, x, covariance) ** 2
            sides = [math.dist(here[:2], place) for place in places]
            turn = (
                sum(direction_error(accuracy, side, s.sets) ** 2 for side, s in zip(sides, known, strict=True))
                / len(known) ** 2
            )
        else:
            sideways, turn = np.trace(covariance) - lengthwise, accuracy.direction**2
        sideways = sideways + (turn + accuracy.direction**2) * (lengths / RHO) ** 2 + 2 * accuracy.centring**2
        lengthwise += (accuracy.distance + accuracy.ppm * 1e-6 * lengths) ** 2 + 2 * accuracy.centring**2
        return y, x, np.sqrt(sideways), np.sqrt(sideways + lengthwise)
