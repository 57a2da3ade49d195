"""The traverse along a typed list of stations, with its angles and sides taken from the field book."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from xlfuncs.errors import InputError
from xlfuncs.functions.job.control import Control
from xlfuncs.functions.job.networks import direction_error, distance_error
from xlfuncs.functions.job.set_ups import SetUp
from xlfuncs.functions.named_traverse import NamedTraverse
from xlfuncs.functions.sheet_rows import Rows, filled_rows
from xlfuncs.network.model import Settings
from xlfuncs.survey.readings import mean_direction


class Route(NamedTuple):
    rows: list[int]
    stations: list[str]
    backsight: str | None
    foresight: str | None
    closes: bool

    @classmethod
    def read(cls, ends: Rows | None, stations: Rows | None) -> "Route":
        listed = dict(filled_rows(stations, "stations", ["id"]))
        typed = {index: row[0] for index, row in filled_rows(ends, "route", ["value"])}
        if typed.get(2, "1") not in ("0", "1"):
            raise InputError("route", "must be 1 for a traverse that ends on a known point, else 0", 2)
        return cls(list(listed), [row[0] for row in listed.values()], typed.get(0), typed.get(1), typed.get(2) != "0")

    @property
    def new_points(self) -> list[str]:
        return self.stations[1 : -1 if self.closes else None]


class JobTraverse:
    """Adds its new points to `control`."""

    def __init__(self, route: Route, set_ups: Sequence[SetUp], control: Control, settings: Settings) -> None:
        self._at: dict[str, list[SetUp]] = defaultdict(list)
        for set_up in set_ups:
            self._at[set_up.station].append(set_up)
        names, accuracy = route.stations, settings.accuracy
        line = [route.backsight, *names, route.foresight]
        try:
            for row in (row for row, name in enumerate(route.new_points, 1) if name in control):
                raise InputError("stations", f"{names[row]} is a given point; end the traverse there", row)
            self.angles = np.array([self._angle(row, *line[row : row + 3]) for row in range(len(names))])
            sides = [self._side(row, *ends) * settings.scale for row, ends in enumerate(itertools.pairwise(names))]
            self.distances, points = np.append(np.round(sides, 3), math.nan), control.point_list()
            self.named = NamedTraverse(names, self.angles, self.distances, points, *route[2:])
        except InputError as error:
            place = None if error.row is None else route.rows[error.row]
            raise InputError(
                "stations", error.problem.replace("in the list of points", "given or determined"), place
            ) from None
        side = math.sqrt(1 / fmean(1 / length**2 for length in sides))
        mbeta = math.sqrt(2) * direction_error(accuracy, side)
        foresight = route.foresight if route.closes else None
        self.tolerance = NamedTraverse.tolerance(names, points, route.backsight, foresight, mbeta, None, 3)
        self.steps = self.named.traverse.steps(printed=True)
        errors = self.named.sources_of_error(mbeta, distance_error(accuracy, fmean(sides)))
        control.add_traverse(names, self.steps.y, self.steps.x, errors)

    def _angle(self, row: int, back: str | None, station: str | None, fore: str | None) -> float:
        """To the tenth of a second, as it is printed."""
        if back is None or fore is None:
            return math.nan
        circles = (sights for set_up in self._at[station or ""] for sights, _ in set_up.circles())
        seen = (
            {sight.target: sight.direction for sight in sights if sight.direction is not None} for sights in circles
        )
        angles = np.array([own[fore] - own[back] for own in seen if back in own and fore in own])
        if not angles.size:
            raise InputError("stations", f"the field book has no angle at {station} from {back} to {fore}", row)
        return round(mean_direction(angles) * 36000) / 36000

    def _side(self, row: int, *ends: str) -> float:
        sights = (
            sight
            for start, end in (ends, ends[::-1])
            for s in self._at[start]
            for sight in s.sights
            if sight.target == end
        )
        lengths = [sight.distance for sight in sights if sight.distance]
        if not lengths:
            raise InputError("stations", "the field book has no distance between {} and {}".format(*ends), row)
        return fmean(lengths)
