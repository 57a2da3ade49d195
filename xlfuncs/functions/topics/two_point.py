"""Resection from two points (Deželak)"""

from typing import Any

from xlfuncs.functions.cells import ANGLE
from xlfuncs.functions.declaration import Example, SheetFunction, each
from xlfuncs.survey.two_point import PositionError, Sighting, Solution

_SIGHTING = (
    each("a", "Three cells: y, x, h of the left given point A, in metres.", width=3),
    each("b", "Three cells: y, x, h of the right given point B, in metres.", width=3),
    each("phi", "Horizontal angle clockwise from A to B, in degrees.", ANGLE),
    each("va", "Vertical angle to A in degrees, positive above the horizon. Not a zenith angle.", ANGLE),
    each("vb", "Vertical angle to B in degrees, positive above the horizon. Not a zenith angle.", ANGLE),
)
_INSTRUMENT = each("i", "Height of the instrument, in metres.").optional(0)
_SIGNALS = (
    each("la", "Height of the signal on A, in metres.").optional(0),
    each("lb", "Height of the signal on B, in metres.").optional(0),
)
_CHOICE = (
    each("solution", "1 or 2, where two points fit. Left empty, the message lists both.").optional(),
    each(
        "refraction", "Coefficient of refraction, such as 0.13. Given, it brings in the Earth's curvature."
    ).optional(),
)
_STATION = (*_SIGHTING, _INSTRUMENT, *_SIGNALS, *_CHOICE)
_ERRORS = (
    *_SIGHTING,
    *(each(f"m_{angle}", f"Mean error of {angle}, in seconds.") for angle in ("phi", "va", "vb")),
    *_SIGNALS,
    *_CHOICE,
)
_PAPER = ([[5413000, 5040000, 300]], [[5414000, 5041000, 150]], 85, 8, 3)


def _station(*arguments: Any) -> tuple[float, float, float]:
    *measured, solution, refraction = arguments
    found = Sighting(*measured, refraction).solve(solution)  # type: ignore[call-arg]
    return found.y, found.x, found.h


def _steps(*arguments: Any) -> tuple[float | None, ...]:
    *measured, solution, refraction = arguments
    sighting = Sighting(*measured, refraction)  # type: ignore[call-arg]
    if solution == 2 and len(sighting.solutions()) == 1:
        return (None,) * len(Solution._fields)
    return sighting.solve(solution)


def _shares(a: Any, b: Any, phi: float, va: float, vb: float, *others: Any) -> PositionError:
    m_phi, m_va, m_vb, la, lb, solution, refraction = others
    sighting = Sighting(a, b, phi, va, vb, 0, la, lb, refraction)
    return sighting.position_error(sighting.solve(solution), m_phi, m_va, m_vb)


FUNCTIONS = (
    SheetFunction(
        "RESECTION_2PT",
        "A station in metres, from one horizontal and two vertical angles to two given points: Deželak (1) to (11).",
        _station,
        _STATION,
        Example(_PAPER, [[5414250.87, 5040394.66, 115.66]]),
        columns=("y", "x", "h"),
        one_by_one=True,
    ),
    SheetFunction(
        "RESECTION_2PT_STEPS",
        "Deželak's hand computation in degrees and metres; empty for solution 2 if there is one only.",
        _steps,
        _STATION,
        Example(
            _PAPER,
            [[21.0, 46.5, 67.5, 27.5, 1311.7, 655.3, 72.5, 157.5, *[5414250.87, 5040394.66, 115.66] * 2]],
        ),
        columns=Solution._fields,
        one_by_one=True,
    ),
    SheetFunction(
        "RESECTION_2PT_ERR",
        "Mean position error in metres of the station from RESECTION_2PT: Deželak (16).",
        lambda *arguments: _shares(*arguments).total,
        _ERRORS,
        Example((*_PAPER, 6, 10, 10), 0.72),
        one_by_one=True,
    ),
    SheetFunction(
        "RESECTION_2PT_SHARES",
        "The position error in metres and each angle's share. The squares of the shares sum to its square.",
        _shares,
        _ERRORS,
        Example((*_PAPER, 6, 10, 10), [[0.72, 0.03, 0.65, 0.32]]),
        columns=PositionError._fields,
        one_by_one=True,
    ),
)
