"""The observations as seen from above, filed by point. A place is the complex number x + iy."""

import cmath
import math
import statistics
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from xlfuncs.network.model import Kind, Observations
from xlfuncs.survey._values import Array


@dataclass(eq=False, slots=True)
class Bundle:
    """Directions from one station with one zero, each as a unit number."""

    station: int
    directions: dict[int, complex]


class Sights:
    def __init__(self, observations: Observations, coordinates: Array, scale: float) -> None:
        count = len(coordinates)
        self.bundles: list[list[Bundle]] = [[] for _ in range(count)]
        self.seen_in: list[list[Bundle]] = [[] for _ in range(count)]
        self.lengths: list[dict[int, float]] = [{} for _ in range(count)]
        self.bearings: dict[int, dict[int, complex]] = defaultdict(dict)
        """By point: the known bearing to it from each other point."""
        self.offsets: dict[int, dict[int, complex]] = defaultdict(dict)
        """By point: the vector to it from each other point."""
        self._file_directions(observations[observations["kind"] <= Kind.ANGLE])
        self._file_lengths(observations, coordinates[:, 2].tolist(), scale)
        for start, end, value in _rows(observations, Kind.AZIMUTH):
            self.bearings[end][start] = cmath.rect(1, math.radians(value))
            self.bearings[start][end] = -self.bearings[end][start]
        north = {(start, end): value for start, end, value in _rows(observations, Kind.DX)}
        for start, end, east in (row for row in _rows(observations, Kind.DY) if row[:2] in north):
            self.offsets[end][start] = complex(north[start, end], east)
            self.offsets[start][end] = -self.offsets[end][start]

    def neighbours(self, point: int) -> set[int]:
        found = {*self.lengths[point], *self.bearings.get(point, ()), *self.offsets.get(point, ())}
        found.update(bundle.station for bundle in self.seen_in[point])
        return found.union(*(bundle.directions for bundle in self.bundles[point]))

    def _file_directions(self, rows: Observations) -> None:
        sets: dict[int, Bundle] = {}
        units = np.exp(1j * np.radians(rows["value"])).tolist()
        for number, (station, target, back, group) in enumerate(rows[["station", "target", "back", "group"]].tolist()):
            key = group if back < 0 else -1 - number
            if key not in sets:
                sets[key] = Bundle(station, {} if back < 0 else {back: 1})
            sets[key].directions.setdefault(target, units[number])
        for bundle in sets.values():
            for other in [
                other for other in self.bundles[bundle.station] if other.directions.keys() & bundle.directions
            ]:
                shared = other.directions.keys() & bundle.directions
                turn = agreed_turn([bundle.directions[target] / other.directions[target] for target in shared])
                bundle.directions |= {target: unit * turn for target, unit in other.directions.items()}
                self.bundles[bundle.station].remove(other)
            self.bundles[bundle.station].append(bundle)
        for bundle in (bundle for own in self.bundles for bundle in own):
            for target in bundle.directions:
                self.seen_in[target].append(bundle)

    def _file_lengths(self, observations: Observations, heights: list[float], scale: float) -> None:
        measured: dict[tuple[int, int], list[float]] = defaultdict(list)
        for start, end, value in _rows(observations, Kind.DISTANCE):
            measured[min(start, end), max(start, end)].append(value)
        zeniths = {(start, end): math.radians(value) for start, end, value in _rows(observations, Kind.ZENITH)}
        rises = {(start, end): value for start, end, value in _rows(observations, Kind.DH)}
        for start, end, slope, raised in raised_rows(observations, Kind.SLOPE):
            zenith = zeniths.get((start, end), zeniths.get((end, start)))
            rise = rises.get((start, end), -rises.get((end, start), heights[start] - heights[end])) + raised
            if zenith is not None or abs(rise) < slope:
                level = math.sqrt(slope**2 - rise**2) if zenith is None else slope * math.sin(zenith)
                measured[min(start, end), max(start, end)].append(level)
        for start, end, zenith, raised in raised_rows(observations, Kind.ZENITH):
            level = (heights[end] - heights[start] + raised) * math.tan(math.radians(zenith))
            if abs(zenith - 90) > 3 and level > 0:
                measured.setdefault((min(start, end), max(start, end)), [level])
        for (start, end), values in measured.items():
            if (length := statistics.median_low(values) * scale) > 0:
                self.lengths[start][end] = self.lengths[end][start] = length


def agreed_turn(units: list[complex]) -> complex:
    """The one that lies nearest to the others."""
    some = units[:9]
    return some[0] if len(some) < 3 else min(some, key=lambda unit: sum([abs(unit - other) for other in some]))


def raised_rows(observations: Observations, kind: Kind) -> list[tuple[int, int, float, float]]:
    """Station, target, value, and the target's height less the instrument's."""
    rows = observations[observations["kind"] == kind]
    columns = (rows["station"], rows["target"], rows["value"], rows["target_height"] - rows["station_height"])
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _rows(observations: Observations, kind: Kind) -> list[tuple[int, int, float]]:
    return [row[:3] for row in raised_rows(observations, kind)]
