"""The field book's rows as set-ups with their reduced sights."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from xlfuncs.errors import InputError
from xlfuncs.functions.cells import AS_TYPED, FLAG, ID, NUMBER, TEXT
from xlfuncs.functions.sheet_rows import Rows, filled_rows
from xlfuncs.notation import NotationError
from xlfuncs.notation.angles import Unit, read_angle
from xlfuncs.survey.field_book import Pointing, Sight, reduce_set_up

FIELD_BOOK_COLUMNS = {
    "station": ID,
    "i": NUMBER,
    "set": ID,
    "target": ID,
    "direction": AS_TYPED,
    "zenith": AS_TYPED,
    "slope": NUMBER,
    "distance": NUMBER,
    "l": NUMBER,
    "code": TEXT,
    "zero": AS_TYPED,
    "off": FLAG,
}


@dataclass(eq=False)
class SetUp:
    station: str
    zero: float | None = None
    """The bearing of the first set's zero, if it was typed."""
    sights: list[Sight] = field(default_factory=list)
    codes: dict[str, str] = field(default_factory=dict)

    def circles(self) -> Iterator[tuple[list[Sight], float | None]]:
        """The sights that share a zero, with its bearing if that is known."""
        grouped: dict[int, list[Sight]] = {}
        for sight in self.sights:
            grouped.setdefault(sight.circle, []).append(sight)
        return ((sights, self.zero if number == 0 else None) for number, sights in grouped.items())


def read_set_ups(rows: Rows, unit: Unit, k: float | None) -> list[SetUp]:
    """A station's name starts a set-up, unless the row above has the same name written too."""
    set_ups: list[tuple[SetUp, list[Pointing]]] = []
    above, height, label, sets = None, None, None, dict[Any, int]()
    for index, row in filled_rows(rows, "field_book", list(FIELD_BOOK_COLUMNS)):
        station, i, its_set, target, direction, zenith, slope, distance, signal, code, zero, off = row
        if station is not None and station != above:
            set_ups.append((SetUp(station), []))
            height, label, sets = None, None, {}
        above, height, label = station, height if i is None else i, its_set or label
        try:
            if not set_ups:
                raise NotationError("the first row needs a station")
            set_up, pointings = set_ups[-1]
            if zero is not None:
                set_up.zero = _angle("zero", zero, unit)
            measured = (direction, zenith, slope, distance) != (None,) * 4
            if off or not (measured or target):
                continue
            _require_sound(set_up.station, target, measured, slope, distance)
            angles = _angle("direction", direction, unit), _angle("zenith", zenith, unit)
        except NotationError as error:
            raise InputError("field_book", str(error), index) from None
        lift = None if height is None or signal is None else height - signal
        pointings.append(Pointing(index, target, sets.setdefault(label, len(sets)), *angles, slope, distance, lift))
        if code:
            set_up.codes.setdefault(target, code)
    try:
        for set_up, pointings in (pair for pair in set_ups if pair[1]):
            set_up.sights = reduce_set_up(pointings, k)
    except InputError as error:
        raise InputError("field_book", f"{error.argument}: {error.problem}", error.row) from None
    return [set_up for set_up, _ in set_ups if set_up.sights]


def _require_sound(
    station: str, target: str | None, measured: bool, slope: float | None, distance: float | None
) -> None:
    if target is None or not measured:
        raise NotationError("the target is missing" if measured else f"nothing was measured to {target}")
    if target == station:
        raise NotationError(f"station {station} sights itself")
    if (slope is not None and slope <= 0) or (distance is not None and distance <= 0):
        raise NotationError("a distance must be above zero")


def _angle(column: str, typed: Any, unit: Unit) -> float | None:
    try:
        degrees = None if typed is None else read_angle(typed, unit)
    except NotationError as error:
        raise NotationError(f"{column}: {error}") from None
    if degrees is not None and not (0 < degrees < 360 if column == "zenith" else abs(degrees) <= 360):
        raise NotationError(f"{column}: {typed} is outside the circle; is the angle unit right?")
    return degrees
