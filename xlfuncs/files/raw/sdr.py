"""Sokkia's SDR33, and SDR2x with its narrower fields. A record is a type, a source, and fields of fixed width."""

import re

from xlfuncs.files.raw.records import FOOT, Broken, FieldData, Point, Reading, Station, Unused, require_sound
from xlfuncs.notation.angles import Unit

_START = re.compile(r"^[\x00-\x20]*00[A-Z]{2}SDR|^0[289](?:TP|KI|CO|F[12]|MC|NM)[ \w]", re.MULTILINE)
_NUMBER = re.compile(r"[+-]?(\d{1,12}\.?\d*|\.\d+)", re.ASCII)
_DEGREES = {"1": 1, "2": 0.9, "3": 360 / 6400, "4": 360 / 6400}
_METRES = {"1": 1, "2": FOOT, "3": 1200 / 3937}
_NOT_NEEDED = {
    "04": "collimation, which the instrument has applied",
    "05": "the weather, which the instrument has applied",
    "10": "the job's name",
    "12": "the head of a set",
    "13": "a remark",
}


def is_sdr(text: str) -> bool:
    return _START.search(text[:20_000]) is not None


def read_sdr(text: str, cut_off: bool, east_first: bool | None, angles: Unit | None) -> FieldData:
    """`east_first` and `angles` take the place of the header's. `cut_off` says that the last line has no line end."""
    reader, lines = _Reader(east_first, angles), text.split("\n")
    for number, line in enumerate(lines, 1):
        record = line.lstrip("\0\x02 ")
        try:
            if record.startswith("\x03") or record.strip() == "0000":
                reader.data.unused.append(Unused(number, "it is the end mark", False))
            elif record.strip():
                reader.add(number, record, cut_off and number == len(lines))
        except Broken as reason:
            reader.data.unused.append(Unused(number, str(reason)))
    reader.finish()
    return reader.data


class _Reader:
    def __init__(self, east_first: bool | None, angles: Unit | None) -> None:
        self.data = FieldData("Sokkia SDR", angles if angles is Unit.GON else Unit.DMS_TEXT)
        self._stated = east_first, angles
        self._east_first, self._degrees, self._metres = bool(east_first), 0.9 if angles is Unit.GON else 1.0, 1.0
        self._headed = self._leftwards = self._from_horizon = False
        self._widths = 16, 16
        self._station = Station(None)
        self._target_height: float | None = None
        self._corrected: set[int] = set()

    def add(self, line: int, record: str, cut_off: bool) -> None:
        kind = record[:2]
        self._record, self._cut_off = record, cut_off
        if kind == "00":
            self._header(record.rstrip())
        elif kind == "01":
            self._from_horizon = record[50:51] == "2"
        elif kind in ("02", "08"):
            self._point(line, is_station=kind == "02")
        elif kind == "03":
            self._target_height = None  # Unknown, should this record be broken.
            self._target_height = self._length(self._fields(0, 1)[0])
        elif kind == "06":
            if (scale := self._number(self._fields(0, 1)[0])) not in (None, 1):
                self.data.warnings.append(
                    f"line {line}: the scale factor {scale} is not applied; type it as the grid's scale"
                )
        elif kind == "07":
            self._backsight()
        elif kind == "09":
            self._observation(line)
        elif kind in _NOT_NEEDED:
            self.data.unused.append(Unused(line, f"it is {_NOT_NEEDED[kind]}", False))
        else:
            raise Broken(f"records of type {kind} are not read" if kind.isdecimal() else "it is not an SDR record")

    def finish(self) -> None:
        if not self._headed and None in self._stated:
            self.data.warnings.append(
                "the header is missing: taken as degrees, metres, north before east; see --angles and --order"
            )
        raw = {(r.station, r.target) for r in self.data.readings if r.line not in self._corrected}
        twice = {r.line for r in self.data.readings if r.line in self._corrected and (r.station, r.target) in raw}
        self.data.unused += [
            Unused(line, "it is the corrected mean of readings that are used themselves", False) for line in twice
        ]
        self.data.readings = [reading for reading in self.data.readings if reading.line not in twice]

    def _header(self, record: str) -> None:
        angle, length, _, _, order, sense = list(record[-6:].rjust(6))
        if len(record) < 40 or angle not in _DEGREES or length not in _METRES or order not in "12":
            raise Broken("the header's units cannot be read")
        self._headed, self._metres, self._leftwards = True, _METRES[length], sense == "2"
        self._widths = (4, 10) if record[4:8] == "SDR2" else (16, 16)
        if self._stated[0] is None:
            self._east_first = order == "2"
        if self._stated[1] is None:
            self._degrees, self.data.unit = _DEGREES[angle], Unit.GON if angle == "2" else Unit.DMS_TEXT

    def _fields(self, names: int, numbers: int) -> list[str]:
        """The ids, the numbers, and then the code."""
        fields, start = [], 4
        for width in [self._widths[0]] * names + [self._widths[1]] * numbers:
            fields.append(self._record[start : start + width].strip())
            start += width
        # A last number that fills less than its field is whole if a line end or its padding follows.
        if self._cut_off and len(self._record) < start and not (fields[-1] and self._record.endswith(" ")):
            raise Broken("the file ends inside this record")
        return [*fields, self._record[start : start + 16].strip()]

    def _number(self, field: str) -> float | None:
        if field and not _NUMBER.fullmatch(field):
            raise Broken(f"{field} is not a number")
        return float(field) if field else None

    def _length(self, field: str) -> float | None:
        value = self._number(field)
        return value and value * self._metres

    def _direction(self, field: str) -> float | None:
        value = self._number(field)
        return value and (360 - value * self._degrees if self._leftwards else value * self._degrees)

    def _point(self, line: int, is_station: bool) -> None:
        name, *figures, code = self._fields(1, 4 if is_station else 3)
        if is_station:
            self._station = Station(name or None)
            self._station.height = self._length(figures[3])
        first, second, h = map(self._length, figures[:3])
        if not name or (first is None) != (second is None) or (first is None and h is None and not is_station):
            raise Broken("its coordinates are incomplete" if name else "it names no point")
        if (first, h) != (None, None):
            y, x = (first, second) if self._east_first else (second, first)
            self.data.points.append(Point(line, name, y, x, h, code))

    def _at(self, name: str) -> Station:
        if name != self._station.name:
            self._station = Station(name or None)
        return self._station

    def _backsight(self) -> None:
        name, _, azimuth, direction, _ = self._fields(2, 2)
        bearing, reading, station = self._number(azimuth), self._direction(direction), self._at(name)
        if self.data.readings and self.data.readings[-1].station is station:  # The circle may have been turned.
            station = self._station = Station(station.name, station.height)
        if bearing is not None and reading is not None:
            station.zero = (bearing * self._degrees - reading) % 360

    def _observation(self, line: int) -> None:
        name, target, slope, vertical, horizontal, code = self._fields(2, 3)
        zenith = self._number(vertical)
        if zenith is not None:
            zenith = (90 - zenith * self._degrees) % 360 if self._from_horizon else zenith * self._degrees
        values = self._direction(horizontal), zenith, self._length(slope) or None
        if len(self._record.rstrip()) <= 4 + 2 * sum(self._widths):
            raise Broken("it has no horizontal angle")
        self.data.readings.append(
            require_sound(Reading(line, self._at(name), target, *values, None, self._target_height, code))
        )
        if self._record[2:4] == "MC":
            self._corrected.add(line)
