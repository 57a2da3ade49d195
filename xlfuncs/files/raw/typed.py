"""Field books and lists of points that were typed into a spreadsheet or saved as CSV."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlfuncs.errors import FileError
from xlfuncs.files.raw.records import Broken, FieldData, Point, Reading, Station, Unused, require_sound
from xlfuncs.files.raw.typed_units import angle_unit, east_comes_first
from xlfuncs.files.tables import Column, Table, UserSheet, Vocabulary, find_tables
from xlfuncs.files.tables.heads import POINT_WORDS, SUM_ROW, plain, role_of
from xlfuncs.notation import NotationError
from xlfuncs.notation.angles import Unit

_ANGLES: Vocabulary = {
    "other": r"\b(mean|sredin\w*|reduc\w*|redukov\w*|2 c|razlika|difference)\b",
    "zenith": r"zenit|^(v|vz|va|za|zd|vert\w*)\b",
    "distance": r"^(hd|horiz\w* ?(du|dist|length)\w*|level dist\w*|hor (du|dist)\w*|d hor\w*)|^horizontaln\w*du",
    "direction": r"prav[ac]|direction|^(hz|ha|hor|hcr|kut|ugao|angle|α|β)\b|^horizont|citanj|reading",
}
_HEADS: Vocabulary = {
    **_ANGLES,
    "slope": r"^(kos|slope|sd\b|d ?kos)",
    "length": r"^(dulj|duz|dist|length|udalj)|^[sd]$",
    "i": r"^(i|hi|ih|vi|h i)$|instr",
    "l": r"^(l|r|hr|ht|th|rh|vs|h r|h t)$|signal|prizm|prism|refle|(target|vizure) ?h(eigh)?t|visina ?(viz|cilj)",
    "set": r"^(set|girus|serij|round)",
    "code": r"^(code|kod|sifra|opis|desc|remark|napom|primj?ed)",
    "my": r"^(my|sy|σ ?y)$",
    "mx": r"^(mx|sx|σ ?x)$",
    **POINT_WORDS,
    "north": r"^n$",
    "h": r"^([hz]|kota|visina|nadm\w*|height|elev\w*)\b",
    "face": r"^(face|polozaj|kl|kd|fl|fr)\b|^(i|ii|1|2) (face|pol)|^ii$",
}
_GUARDED = re.compile(r"'(?=['=+\-@])")


def read_typed(sheets: Sequence[UserSheet], name: str, east_first: bool | None, angles: Unit | None) -> FieldData:
    data = FieldData("table")
    for table in (table for sheet in sheets for table in find_tables(sheet, _HEADS, ["direction", "zenith", "face"])):
        named = _with_roles(table)
        if named.having("direction", "zenith", "slope", "length", "distance") and named.having("station", "id"):
            _FieldBook(named, name, angles, data).read()
        elif columns := _point_columns(named, east_first, data):
            _read_points(named, columns, data)
        else:
            data.unused += [
                Unused(row, "its table is neither a field book nor a list of points", True, table.sheet)
                for row in table.rows
            ]
        data.unused += [Unused(row, "it is a title or a remark", False, table.sheet) for row in table.notes]
    return data


def _with_roles(table: Table) -> Table:
    """Under a head such as "Direction", I and II are faces, whatever they would mean alone."""

    def role(column: Column) -> str:
        upper = role_of(column.head.text, _ANGLES) if len(column.head.parts) > 1 else ""
        own = {"face": "direction", "north": "x" if table.having("y") else ""}.get(column.head.role, column.head.role)
        if column.head.name == "i" and any(
            other.head.name == "ii" and 0 < other.index - column.index < 4 for other in table.columns
        ):
            own = "direction"
        return upper if upper and own in ("", "i", "direction", "other") else own

    return replace(
        table, columns=[replace(column, head=replace(column.head, role=role(column))) for column in table.columns]
    )


def _length(column: Column | None, row: int) -> float | None:
    if column is None or not column.filled[row] or column.ids[row] == "-":
        return None
    if math.isnan(value := float(column.numbers[row])):
        raise Broken(f"column {column}: {column.problem(row)}")
    return value / {"mm": 1000, "cm": 100, "km": 0.001}.get(column.head.unit, 1)


def _name(column: Column | None, row: int) -> str:
    """Without the apostrophe that keeps an id like =1+1 from being read as a formula."""
    if column is not None and column.filled[row] and type(column.cells[row]) not in (str, float, int):
        raise Broken(f"column {column}: {column.problem(row)}")
    name = "" if column is None else column.ids[row]
    return name[1:] if _GUARDED.match(name) else name


def _point_columns(table: Table, east_first: bool | None, data: FieldData) -> dict[str, Column] | None:
    columns = {
        role: table.having(role)[0]
        for role in ("station", "id", "y", "x", "h", "my", "mx", "code")
        if table.having(role)
    }
    headed = {"y", "x"} <= columns.keys()
    if not headed:
        figures = [column for column in table.columns[1:] if column.is_numeric]
        if len(figures) not in (2, 3) or any(column.head.role not in ("", "h") for column in figures):
            return None
        texts = [column for column in table.columns[1:] if column.index > figures[-1].index]
        columns = dict(zip(("y", "x", "h"), figures, strict=False)) | dict(zip(("code",), texts, strict=False))
    first, second = sorted((columns["y"], columns["x"]), key=lambda column: column.index)
    by_size = east_comes_first(first.numbers, second.numbers)
    chosen = east_first if east_first is not None else columns["y"] is first if headed else by_size is not False
    columns["y"], columns["x"] = (first, second) if chosen else (second, first)
    taken = f"{table.place}: column {columns['y']} is taken as east and {columns['x']} as north"
    if east_first is None and (by_size == (not chosen) or (by_size is None and not headed)):
        data.warnings.append(f"{taken}, which may be wrong; state --order en or --order ne")
    else:
        data.notes.append(taken)
    columns.setdefault("id", columns.get("station", table.columns[0]))
    return None if columns["id"] in (first, second) else columns


def _read_points(table: Table, columns: dict[str, Column], data: FieldData) -> None:
    for row, line in enumerate(table.rows):
        try:
            name, code = _name(columns["id"], row), _name(columns.get("code"), row)
            y, x, h, my, mx = (_length(columns.get(role), row) for role in ("y", "x", "h", "my", "mx"))
            if not name or (y is None) != (x is None) or (y is None and h is None):
                raise Broken("its coordinates are incomplete" if name else "it names no point")
            if SUM_ROW.search(plain(name)) and _sums_the_rows_above(columns["y"], row):
                data.unused.append(Unused(line, "it is a sum", False, table.sheet))
            else:
                data.points.append(Point(line, name, y, x, h, code, my, mx))
        except Broken as reason:
            data.unused.append(Unused(line, str(reason), True, table.sheet))


def _sums_the_rows_above(column: Column, row: int) -> bool:
    return row > 1 and math.isclose(np.nansum(column.numbers[:row]), column.numbers[row], rel_tol=1e-4)


class _FieldBook:
    def __init__(self, table: Table, name: str, angles: Unit | None, data: FieldData) -> None:
        self._table, self._data = table, data
        self._directions, self._zeniths = (
            [c for c in table.having(role) if c.filled.any()] for role in ("direction", "zenith")
        )
        if max(len(self._directions), len(self._zeniths)) > 2:
            raise FileError(f"{name}: {table.place}: has more than two columns of one angle; put further sets in rows")
        self._columns = {
            role: table.having(role)[0]
            for role in ("station", "id", "i", "l", "set", "code", "slope", "distance")
            if table.having(role)
        }
        if len(table.having("id")) > 1 and "station" not in self._columns:
            self._columns["station"], self._columns["id"] = table.having("id")[:2]
        for column in table.having("length")[:1]:
            kind = "slope" if self._zeniths and "slope" not in self._columns else "distance"
            self._columns.setdefault(kind, column)
            if kind == "slope":
                data.warnings.append(f"column {column} is taken as slope distances; if they are level, head it HD")
        try:
            self._unit, why = (angles, "") if angles else angle_unit(self._directions, self._zeniths)
        except NotationError as error:
            raise FileError(f"{name}: {table.place}: {error}; state --angles deg, dms (packed) or gon") from None
        data.notes += [f"{table.place}: {why}"] * bool(why)
        used = {*self._columns.values(), *self._directions, *self._zeniths}
        data.notes += [f"{table.place}: column {column} is not used" for column in table.columns if column not in used]
        data.unit = Unit.GON if self._unit is Unit.GON else data.unit

    def read(self) -> None:
        station, above, label, columns = Station(None), "", "", self._columns
        for row, line in enumerate(self._table.rows):
            try:
                name = _name(columns.get("station"), row)
                if name and name != above:
                    station, label = Station(name), ""
                above, label = name, _name(columns.get("set"), row) or label
                height = _length(columns.get("i"), row)
                if None not in (height, station.height) and height != station.height:
                    station = Station(station.name)
                station.height = station.height if height is None else height
                self._data.readings += self._readings(row, line, station, label, heads_station=bool(name))
            except Broken as reason:
                self._data.unused.append(Unused(line, str(reason), True, self._table.sheet))

    def _readings(self, row: int, line: int, station: Station, label: str, heads_station: bool) -> list[Reading]:
        """One for each face on the row."""
        target, code = _name(self._columns.get("id"), row), _name(self._columns.get("code"), row)
        slope, distance, height = (_length(self._columns.get(role), row) for role in ("slope", "distance", "l"))
        directions, zeniths = (
            [*(self._angle(c, row) for c in columns), None, None] for columns in (self._directions, self._zeniths)
        )
        faces = [
            (directions[face], zeniths[face]) for face in (0, 1) if (directions[face], zeniths[face]) != (None, None)
        ]
        if heads_station and not (faces or target or slope or distance):
            return []
        lengths = [(slope or None, distance or None), (None, None)]
        return [
            require_sound(Reading(line, station, target, *angles, *own, height, code, label))
            for angles, own in zip(faces or [(None, None)], lengths, strict=False)
        ]

    def _angle(self, column: Column, row: int) -> float | None:
        try:
            return column.angle(row, self._unit) if column.filled[row] and column.ids[row] != "-" else None
        except NotationError as error:
            raise Broken(f"column {column}: {error}") from None
