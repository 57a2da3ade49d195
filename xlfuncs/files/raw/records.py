"""What every reader of field data gives: metres and degrees, y east and x north."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xlfuncs.notation.angles import Unit

FOOT = 0.3048


@dataclass(eq=False)
class Station:
    """One set-up. It has no name if the file gives none."""

    name: str | None
    height: float | None = None
    zero: float | None = None
    """The bearing of the circle's zero, if the instrument was oriented."""
    place: tuple[float | None, ...] | None = None
    """y, x and h of a set-up without a name, if the file shows them."""


class Reading(NamedTuple):
    line: int
    station: Station
    target: str
    direction: float | None = None
    zenith: float | None = None
    slope: float | None = None
    distance: float | None = None
    target_height: float | None = None
    code: str = ""
    set: str = ""


class Point(NamedTuple):
    line: int
    name: str
    y: float | None
    x: float | None
    h: float | None = None
    code: str = ""
    my: float | None = None
    mx: float | None = None


class Unused(NamedTuple):
    line: int
    reason: str
    broken: bool = True
    """False for what is sound but not needed, such as a remark."""
    sheet: str = ""


@dataclass
class FieldData:
    format: str
    unit: Unit = Unit.DMS_TEXT
    """In which to show the angles."""
    readings: list[Reading] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """What was assumed, and may be wrong."""


class Broken(Exception):
    """Why a record cannot be used."""


def require_sound(reading: Reading) -> Reading:
    if reading.direction is not None and not abs(reading.direction) <= 360:
        raise Broken(f"the direction {reading.direction:.4f}° is outside the circle")
    if reading.zenith is not None and not 0 < reading.zenith < 360:
        raise Broken(f"the zenith angle {reading.zenith:.4f}° is outside the circle")
    if min(reading.slope or 0, reading.distance or 0) < 0:
        raise Broken("the distance is negative")
    if reading.slope and reading.zenith is None and not reading.distance:
        raise Broken("its slope distance has no zenith angle")
    if reading[3:7] == (None,) * 4 or not reading.target:
        raise Broken("it holds no measurement" if reading.target else "it names no target")
    if reading.target == reading.station.name:
        raise Broken(f"station {reading.target} sights itself")
    return reading
