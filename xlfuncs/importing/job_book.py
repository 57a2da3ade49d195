"""Fills the job's form with field data."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from xlfuncs.errors import XlfuncsError
from xlfuncs.files.raw.records import FieldData, Point, Reading, Station, Unused
from xlfuncs.files.xlsx.book import Book
from xlfuncs.forms.library import coordinate_list
from xlfuncs.forms.library.job import FORM, MOST_RECORDS
from xlfuncs.forms.network_book import exact_angle
from xlfuncs.forms.workbook import filled_workbook
from xlfuncs.notation.angles import Unit

_SPARE = 20
_SAME_POINT = 0.05  # Metres. Further apart, both rows are kept, and the list of points names the clash.
_SAME_TARGET = 0.5
_TURNED = 1.0  # Degrees.


def job_workbook(data: FieldData, title: str, language: str) -> Book:
    """Points alone make a list of coordinates. What is left out is added to `data`."""
    points = [(p.name, p.y, p.x, p.h, p.my, p.mx, p.code) for p in _distinct_points(data)]
    form = FORM if data.readings else coordinate_list.FORM
    if max(len(data.readings), len(points)) + _SPARE > form.most_rows:
        limit = f"{MOST_RECORDS - _SPARE:,} readings, or {coordinate_list.FORM.most_rows - _SPARE:,} points alone"
        raise XlfuncsError(f"{title}: has more than the limit of {limit}; split the file")
    stations = list(dict.fromkeys(reading.station for reading in data.readings))
    if data.readings and not points and len(stations) == 1:
        stations[0].zero = stations[0].zero or 0
        points = [(stations[0].name or "", 0, 0, 0, None, None, "local")]
        data.warnings.append(f"no point is given, so {stations[0].name} is the origin and its circle's zero is north")
    spare: list[tuple[Any, ...]] = [()] * _SPARE
    readings = _with_distinct_ids(data)
    rows = list(_field_book(readings, data.unit))
    filling = {
        "head": {"job": title},
        "angles_in": {"unit": data.unit.value},
        "points": [*points, *spare],
        "field_book": [*rows, *spare],
        **{
            key: [()] * (count + _SPARE)
            for key, count in _result_rows(readings, {point[0] for point in points}).items()
        },
    }
    return filled_workbook(form, form.pages, filling, 2, language)


def _distinct_points(data: FieldData) -> list[Point]:
    """As on the instrument, a point's last record counts."""
    kept: dict[str, list[Point]] = {}
    for point in data.points:
        same = kept.setdefault(point.name, [])
        if not same or _apart(same[-1], point) > _SAME_POINT:
            same.append(point)
            continue
        data.unused.append(Unused(same[-1].line, f"line {point.line} gives point {point.name} again", False))
        same[-1] = Point._make(old if new in (None, "") else new for old, new in zip(same[-1], point, strict=True))
    return list(itertools.chain(*kept.values()))


def _apart(first: Point, second: Point) -> float:
    pairs = ((first.y, second.y), (first.x, second.x), (first.h, second.h))
    return max((abs(a - b) for a, b in pairs if a is not None and b is not None), default=0)


def _with_distinct_ids(data: FieldData) -> list[Reading]:
    """An id that comes again in one set-up at quite another distance is another point, and gets /2."""
    lengths: dict[tuple[Station, str], list[float]] = {}
    readings, renamed = [], []
    for reading in data.readings:
        number = 0
        if length := reading.slope or reading.distance:
            seen = lengths.setdefault((reading.station, reading.target), [])
            number = next((n for n, other in enumerate(seen) if abs(other - length) < _SAME_TARGET), len(seen))
            seen[number:] = seen[number:] or [length]
        readings.append(reading._replace(target=f"{reading.target}/{number + 1}") if number else reading)
        renamed += readings[-1:] * bool(number)
    if renamed:
        data.warnings.append(
            f"line {renamed[0].line}: an id comes again at another distance, so it is called {renamed[0].target}; "
            f"{len(renamed)} readings are renamed like this"
        )
    return readings


def _field_book(readings: Sequence[Reading], unit: Unit) -> Iterator[tuple[Any, ...]]:
    above = None
    for station, group in itertools.groupby(readings, lambda reading: reading.station):
        own = list(group)
        if above == (station.name, 1):
            yield ()  # Two rows that name the same station would read as one set-up.
        label, above = None, (station.name, len(own))
        for index, (reading, its_set) in enumerate(zip(own, _sets(own), strict=True)):
            head = (None, None) if index else (station.name, station.height)
            angles = (
                None if angle is None else exact_angle(angle % 360, unit, 3)
                for angle in (reading.direction, reading.zenith)
            )
            lengths = (value and round(value, 5) for value in (reading.slope, reading.distance, reading.target_height))
            zero = None if index or station.zero is None else exact_angle(station.zero, unit, 3)
            yield *head, its_set if its_set != label else None, reading.target, *angles, *lengths, reading.code, zero
            label = its_set


def _sets(readings: Sequence[Reading]) -> list[str]:
    """A set ends when its first target comes again in the same face, and the other targets follow once more."""
    if any(reading.set for reading in readings):
        return [reading.set for reading in readings]
    labels, number, firsts = [], 1, dict[str, Reading]()
    for index, reading in enumerate(readings):
        first = firsts.get(reading.target)
        if first is not None and len(firsts) > 1 and _starts_again(first, readings[index : index + 3], firsts):
            number, firsts = number + 1, {}
        firsts.setdefault(reading.target, reading)
        labels.append(str(number))
    return labels


def _starts_again(first: Reading, following: Sequence[Reading], firsts: dict[str, Reading]) -> bool:
    reading = following[0]
    if first is not next(iter(firsts.values())) or first.direction is None or reading.direction is None:
        return False
    turn = abs((reading.direction - first.direction + 180) % 360 - 180)
    same_face = (
        ((reading.zenith > 180) == (first.zenith > 180)) if reading.zenith and first.zenith else turn < 180 - _TURNED
    )
    others = [later for later in following[1:] if later.target != reading.target]
    # A closing of the horizon is followed at once by the next set's first reading.
    closing = (
        turn < _TURNED
        and len(following) > 1
        and following[1].target == reading.target
        and abs(((following[1].direction or 0) - reading.direction) % 360 - 180) > _TURNED
    )
    return same_face and not closing and bool(others) and others[0].target in firsts


def _result_rows(readings: Sequence[Reading], given: set[str]) -> dict[str, int]:
    """As many as each table of results can need, whatever stations are typed for the traverse."""
    sights = Counter((reading.station, reading.target) for reading in readings)
    seen = Counter(target for _, target in sights)
    control = {station.name for station, _ in sights} | {name for name in seen if seen[name] > 1 or name in given}
    to_control = sum(target in control for _, target in sights)
    return {
        "sets": sum(count > 1 or target in control for (_, target), count in sights.items()),
        "adjusted": len(control),
        "residuals": 3 * to_control + 4 * len(control & given),
        "orientations": to_control,
        "detail": len(sights) - to_control,
    }
