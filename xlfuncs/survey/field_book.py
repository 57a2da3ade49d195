"""Reduces the readings of one set-up to a sight for each target: both faces, repeated pointings, and sets."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from xlfuncs.errors import InputError
from xlfuncs.survey.plane import EARTH_RADIUS
from xlfuncs.survey.readings import adjust_sets

_GROSS = 1.0  # Degrees. Readings further apart are not of the same target.
_LEVEL_SIGHTS = 1.0  # Degrees from the vertical, within which a zenith angle gives no height.


class Pointing(NamedTuple):
    row: int
    target: str
    set: int
    direction: float | None
    zenith: float | None
    slope: float | None
    distance: float | None
    lift: float | None
    """The instrument's height less the target's; None if either is unknown."""


class Sight(NamedTuple):
    """Angles are degrees, their differences seconds. None for what was not measured, or only once."""

    row: int
    target: str
    circle: int
    """Directions on one circle share their zero: that of its first set."""
    readings: int
    sets: int
    direction: float | None
    distance: float | None
    """Horizontal, on the ground."""
    dh: float | None
    two_c: float | None = None
    index_error: float | None = None
    spread: float | None = None
    """The largest departure of a direction from its mean."""
    distance_spread: float | None = None


def reduce_set_up(pointings: Sequence[Pointing], k: float | None) -> list[Sight]:
    """`k` is the coefficient of refraction; None for a flat earth. Errors name the pointing's `row`."""
    in_set: dict[tuple[str, int], list[Pointing]] = defaultdict(list)
    for pointing in pointings:
        in_set[pointing.target, pointing.set].append(pointing)
    sights = [_of_one_set(repeats, k) for repeats in in_set.values()]
    if len({sight.circle for sight in sights}) == 1:
        return sights
    return sorted(sight for circle in _circles(sights) for sight in _over_sets(circle))


def _turn(degrees: float) -> float:
    return (degrees + 180) % 360 - 180


def _of_one_set(repeats: list[Pointing], k: float | None) -> Sight:
    first = repeats[0]
    if len(repeats) == 1:
        second_face = (first.zenith or 0) > 180
        direction = first.direction and first.direction % 360
        if second_face and direction is not None:
            direction = (direction + 180) % 360
        zenith = 360 - (first.zenith or 0) if second_face else first.zenith
        return Sight(first.row, first.target, first.set, 1, 1, direction, *_level_and_rise(first, zenith, k))
    direction, two_c, spread = _mean_direction([p for p in repeats if p.direction is not None])
    zeniths = [
        [p.zenith for p in repeats if p.zenith is not None and (p.zenith > 180) == face] for face in (False, True)
    ]
    index = (360 - fmean(zeniths[0]) - fmean(zeniths[1])) / 2 if all(zeniths) else None
    if abs(index or 0) > _GROSS:
        raise InputError("zenith", f"the two faces to {first.target} do not add up to the full circle", repeats[-1].row)
    corrected = [None if p.zenith is None else abs(_turn(p.zenith + (index or 0))) for p in repeats]
    usual = next((zenith for zenith in corrected if zenith is not None), None)
    lines = [_level_and_rise(p, usual if own is None else own, k) for p, own in zip(repeats, corrected, strict=True)]
    levels, rises = ([value for value in column if value is not None] for column in zip(*lines, strict=True))
    differences = (two_c, None if index is None else index * 3600, spread, _range(levels))
    return Sight(
        first.row, first.target, first.set, len(repeats), 1, direction, _mean(levels), _mean(rises), *differences
    )


def _mean_direction(repeats: list[Pointing]) -> tuple[float | None, float | None, float | None]:
    """With 2c, and the largest departure within a face. Without a zenith angle, the first reading is face I."""
    if not repeats:
        return None, None, None
    leading = next((pointing for pointing in repeats if pointing.zenith is not None), repeats[0])
    start = (leading.direction or 0) + 180 * ((leading.zenith or 0) > 180)
    faces: tuple[list[float], list[float]] = [], []
    for pointing in repeats:
        turn = _turn((pointing.direction or 0) - start)
        face = abs(turn) > 90
        faces[face].append(_turn(turn - 180 * face))
        if abs(faces[face][-1]) > _GROSS:
            problem = f"does not fit the earlier one to {pointing.target}; is it another set, or another point?"
            raise InputError("direction", problem, pointing.row)
    means = [fmean(face) for face in faces if face]
    departures = [abs(turn - fmean(face)) * 3600 for face in faces if len(face) > 1 for turn in face]
    return (
        (start + fmean(means)) % 360,
        (means[1] - means[0]) * 3600 if means[1:] else None,
        max(departures, default=None),
    )


def _level_and_rise(pointing: Pointing, zenith: float | None, k: float | None) -> tuple[float | None, float | None]:
    """As `reductions.horizontal_distance` and `heights.trig_height`, for single values."""
    if zenith is None:
        if pointing.slope is not None and pointing.distance is None:
            raise InputError("slope", "a slope distance needs a zenith angle", pointing.row)
        return pointing.distance, None
    sine, cosine = math.sin(math.radians(zenith)), math.cos(math.radians(zenith))
    bend, level = 0 if k is None else (1 - k) / (2 * EARTH_RADIUS), pointing.distance
    if pointing.slope is not None:
        level = pointing.slope * sine * (1 - bend * pointing.slope * cosine)
    if level is None or pointing.lift is None or not _LEVEL_SIGHTS < zenith < 180 - _LEVEL_SIGHTS:
        return level, None
    return level, level * cosine / sine + bend * (level / sine) ** 2 + pointing.lift


def _mean(values: Sequence[float]) -> float | None:
    return fmean(values) if values else None


def _range(values: Sequence[float]) -> float | None:
    return max(values) - min(values) if len(values) > 1 else None


def _circles(sights: list[Sight]) -> Iterator[list[Sight]]:
    """Sets that share a target can be turned onto one another."""
    groups: list[tuple[set[str], list[Sight]]] = []
    for number in dict.fromkeys(sight.circle for sight in sights):
        own = [sight for sight in sights if sight.circle == number]
        targets = {sight.target for sight in own if sight.direction is not None}
        for group in [group for group in groups if group[0] & targets]:
            groups.remove(group)
            targets, own = targets | group[0], group[1] + own
        groups.append((targets, own))
    return (sorted(own) for _, own in groups)


def _over_sets(sights: list[Sight]) -> Iterator[Sight]:
    read = [sight for sight in sights if sight.direction is not None]
    by_target: dict[str, list[Sight]] = defaultdict(list)
    for sight in sights:
        by_target[sight.target].append(sight)
    directions, residuals = dict[str, float](), dict[int, float]()
    if read:
        targets, sets = [sight.target for sight in read], [sight.circle for sight in read]
        try:
            adjusted = adjust_sets(targets, np.array([sight.direction for sight in read]), sets, range(len(read)))
        except InputError as error:
            raise InputError("direction", error.problem, read[error.row or 0].row) from None
        directions = {name: (value + (read[0].direction or 0)) % 360 for name, value in adjusted.directions.items()}
        residuals = {
            sight.row: abs(v) for sight, v in zip(read, adjusted.residuals.tolist(), strict=True) if adjusted.dof
        }
    for target, own in by_target.items():
        distances, rises, two_c, index, spreads, ranges = (
            [value for value in column if value is not None] for column in list(zip(*own, strict=True))[6:]
        )
        spreads += [residuals[sight.row] for sight in own if sight.row in residuals and len(own) > 1]
        ranges += [_range(distances)] * (len(distances) > 1)
        worst = (max(values, key=abs, default=None) for values in (two_c, index, spreads, ranges))
        counts = sum(sight.readings for sight in own), len(own)
        yield Sight(
            own[0].row,
            target,
            sights[0].circle,
            *counts,
            directions.get(target),
            _mean(distances),
            _mean(rises),
            *worst,
        )
