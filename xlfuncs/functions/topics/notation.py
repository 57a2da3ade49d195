"""Angles, numbers and verdicts"""

import math

from xlfuncs.errors import InputError
from xlfuncs.functions.cells import ANGLE, ANGLE_UNIT, AS_TYPED, FAILED, FLAG, PLACES, TEXT
from xlfuncs.functions.declaration import Example, SheetFunction, each, one, table
from xlfuncs.notation import NotationError
from xlfuncs.notation.angles import Unit, read_angle, write_angle
from xlfuncs.survey._values import Array, require, require_not_negative
from xlfuncs.survey.rounding import rounded

_ANGLE = each("angle", "Decimal degrees, or text such as 72 29 18,5.", ANGLE)
_DECIMALS = each("decimals", "Decimals of a second, 0 to 6.").optional(0)
_UNITS = '"deg", "dms" (packed DDD.MMSS), "gon", "rad" or "D-M-S"'


def _to_degrees(value: str | float, unit: Unit) -> float:
    try:
        return read_angle(value, unit)
    except NotationError as error:
        raise InputError("value", str(error)) from None


def _to_text(angle: float, unit: Unit, decimals: float, wrap: float = 0) -> str:
    require(decimals in range(7), "decimals", "must be a whole number from 0 to 6", decimals)
    return write_angle(angle, unit, int(decimals), bool(wrap))


def _total(values: Array, decimals: int | None) -> float:
    if decimals is None:
        return math.fsum(values)
    return round(math.fsum(rounded(values, decimals)), decimals)


def _verdict(value: float, limit: float, holds: str, fails: str) -> str:
    require_not_negative(limit=limit)
    # A value exactly on its limit holds, though binary arithmetic may leave it a hair above.
    return holds if abs(value) <= limit * (1 + 1e-9) + 1e-9 else f"{FAILED} {fails}"


FUNCTIONS = (
    SheetFunction(
        "TO_DEG",
        "An angle in decimal degrees, from a number or from text as people type it.",
        _to_degrees,
        (
            each("value", "A number, or text such as 72°29'18.5\", 72-29-18,5 or 80,5432 gon.", AS_TYPED),
            each("unit", f"Unit of a bare number: {_UNITS} (refuses bare decimals).", ANGLE_UNIT).optional("deg"),
        ),
        Example((269.504, "dms"), 269.844444),
        one_by_one=True,
    ),
    SheetFunction(
        "TO_DMS",
        "An angle as text in degrees, minutes and seconds.",
        lambda angle, decimals: _to_text(angle, Unit.DMS_TEXT, decimals),
        (_ANGLE, _DECIMALS),
        Example((7.034722,), "7°02'05\""),
        one_by_one=True,
    ),
    SheetFunction(
        "ANGLE_TEXT",
        "An angle as text in any unit, for display. TO_DEG with the same unit reads it back.",
        _to_text,
        (
            _ANGLE,
            each("unit", f"{_UNITS}.", ANGLE_UNIT).optional("D-M-S"),
            each("decimals", "Decimals of a second, 0 to 6. Degrees and gon get four more.").optional(0),
            each("wrap", "1 for a direction, which stays below the full circle.", FLAG).optional(0),
        ),
        Example((45, "gon"), "50.0000"),
        one_by_one=True,
    ),
    SheetFunction(
        "TO_NUM",
        "A number, from text with a decimal comma or point, whatever the computer's regional settings.",
        lambda value: value,
        (each("value", "A number, or text such as 5 413 000,25."),),
        Example(("5 413 000,25",), 5413000.25),
    ),
    SheetFunction(
        "TOTAL",
        "A sum that counts numbers typed as text, and passes on a message instead of skipping it.",
        _total,
        (
            table("values", "The numbers to add."),
            one(
                "decimals", "Round each to so many decimals first, as a checker adds printed figures.", PLACES
            ).optional(),
        ),
        Example(([["1,25"], [2.004]], 2), 3.25),
    ),
    SheetFunction(
        "VERDICT",
        f"Says whether a value keeps within its limit. A failure opens with {FAILED}, which compute reports.",
        _verdict,
        (
            each("value", "The misclosure or error. Its sign is ignored."),
            each("limit", "The largest value allowed, in the same unit."),
            each("holds", "Text for a control that holds.", TEXT).optional("OK"),
            each("fails", "Text for a control that fails.", TEXT).optional("FAILS"),
        ),
        Example((-25, 20), f"{FAILED} FAILS"),
        one_by_one=True,
    ),
)
