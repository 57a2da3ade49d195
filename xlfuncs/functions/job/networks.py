"""The networks that a job's sights make."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from xlfuncs.functions.job.set_ups import SetUp
from xlfuncs.functions.named_network import NamedNetwork
from xlfuncs.network.model import Accuracy, Kind, Network, Observation, Role, Settings, as_records
from xlfuncs.survey.field_book import Sight
from xlfuncs.survey.plane import EARTH_RADIUS, RHO

if TYPE_CHECKING:
    from xlfuncs.network.results import Adjusted

_HEIGHTS = 0.003  # Metres: the tape's error in the heights of instrument and target together.
_REFRACTION_ERROR = 0.2


class Known(NamedTuple):
    y: float
    x: float
    my: float
    mx: float


@dataclass(frozen=True)
class Stage:
    """One adjustment. Known points stay where they are, so the tests come from a second one that weighs them."""

    points: NamedNetwork
    tested: "Adjusted"


def direction_error(accuracy: Accuracy, length: float, sets: int = 1) -> float:
    return math.sqrt(accuracy.direction**2 / sets + 2 * (accuracy.centring * RHO / max(length, 0.1)) ** 2)


def distance_error(accuracy: Accuracy, length: float) -> float:
    return math.sqrt((accuracy.distance + accuracy.ppm * 1e-6 * length) ** 2 + 2 * accuracy.centring**2)


def network_of(
    set_ups: Sequence[SetUp],
    members: Collection[str],
    places: Mapping[str, Known] | None,
    heights: Mapping[str, float] | None,
    settings: Settings,
) -> Network:
    """Of the sights among `members`: in the plane if there are `places`, in height if there are `heights`."""
    numbers: dict[str, int] = {}
    observations: list[Observation] = []
    for group, (set_up, (sights, zero)) in enumerate(
        (s, c) for s in set_ups if s.station in members for c in s.circles()
    ):
        among = [sight for sight in sights if sight.target in members]
        typed_zero = None if any(sight.target in (places or ()) for sight in among) else zero
        for sight in among:
            for kind, value, sigma in _measured(sight, typed_zero, settings.accuracy):
                if (heights if kind is Kind.DH else places) is not None:
                    ends = [numbers.setdefault(name, len(numbers)) for name in (set_up.station, sight.target)]
                    observations.append(Observation(kind, ends[0], ends[1], value, sigma, sight.row, group))
    coordinates, errors = np.full((len(numbers), 3), np.nan), np.zeros((len(numbers), 2))
    roles, records = np.zeros((len(numbers), 2), dtype=np.intp), as_records(observations)
    for end in ("station", "target"):
        roles[records[end], (records["kind"] == Kind.DH).astype(int)] = Role.NEW
    for name, number in numbers.items():
        if places and name in places:
            y, x, my, mx = places[name]
            coordinates[number, :2], errors[number], roles[number, 0] = (x, y), (mx, my), Role.FIXED
        if heights and name in heights:
            coordinates[number, 2], roles[number, 1] = heights[name], Role.FIXED
    return Network(list(numbers), coordinates, roles, records, (), settings, errors)


def _measured(sight: Sight, zero: float | None, accuracy: Accuracy) -> Iterator[tuple[Kind, float, float]]:
    if sight.direction is not None:
        sigma = math.nan if sight.distance is None else direction_error(accuracy, sight.distance, sight.sets)
        yield Kind.DIRECTION if zero is None else Kind.AZIMUTH, (sight.direction + (zero or 0)) % 360, sigma
    if sight.distance:
        yield Kind.DISTANCE, sight.distance, distance_error(accuracy, sight.distance)
        if sight.dh is not None:
            bent = _REFRACTION_ERROR * sight.distance**2 / (2 * EARTH_RADIUS)
            yield Kind.DH, sight.dh, math.hypot(_HEIGHTS, accuracy.direction * sight.distance / RHO, bent)


def adjusted_stage(network: Network) -> Stage:
    from xlfuncs.network.adjustment import adjust  # scipy takes a while to load.

    fixed, errors = adjust(network), network.fixed_errors
    assert errors is not None
    if not (loose := np.flatnonzero((fixed.roles[:, 0] == Role.FIXED) & (errors.min(axis=1) > 0)).tolist()):
        return Stage(NamedNetwork(fixed), fixed)
    roles = network.roles.copy()
    roles[loose, 0] = Role.NEW
    observed = [
        Observation(Kind.X + axis, p, p, network.coordinates[p, axis], errors[p, axis], -1)
        for p in loose
        for axis in (0, 1)
    ]
    every = np.concatenate([network.observations, as_records(observed)])
    weighed = replace(network, coordinates=fixed.coordinates, roles=roles, observations=every, fixed_errors=0 * errors)
    return Stage(NamedNetwork(fixed), adjust(weighed))
