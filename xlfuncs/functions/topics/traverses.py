"""Traverses"""

from typing import Any

from xlfuncs.functions.cells import ANGLE, FLAG, ID
from xlfuncs.functions.declaration import Example, SheetFunction, each, one, table
from xlfuncs.functions.named_network import in_network
from xlfuncs.functions.named_traverse import NamedTraverse
from xlfuncs.functions.point_list import PointList
from xlfuncs.functions.topics._arguments import FALLBACK_MK, OPTIONAL_NETWORK, POINT_LIST, single_point
from xlfuncs.survey import traverses

_ANGLES = "The angles in degrees, clockwise from back to fore"
_ROWS = (
    table("stations", "The stations' ids, from the first given point on.", ID),
    table(
        "angles", f"{_ANGLES}; none at an end without orientation.", ANGLE, group="stations", gaps=True
    ).may_be_empty(),
    table("distances", "From each station to the next, in metres.", group="stations", gaps=True),
    POINT_LIST,
    one("backsight", "Id of the point sighted from the first station.", ID).optional(),
    one("foresight", "Id of the point sighted from the last station.", ID).optional(),
    one("closes", "1 if the last station is a given point; 0 for an open traverse.", FLAG).optional(1),
)
_CORNER = (
    [["A"], ["1"], ["B"]],
    [[180], [270], ["180 00 03"]],
    [[100], [100.02], [None]],
    [["S", 0, -500], ["A", 0, 0], ["B", 100, 100], ["E", 600, 100]],
    "S",
    "E",
)


def _closure(*arguments: Any) -> tuple[Any, ...]:
    named = NamedTraverse(*arguments)
    return named.traverse.start_bearing, named.angle_count, *named.traverse.closure(printed=True), *named.suspects()


def _tolerance(
    stations: Any,
    points: PointList,
    backsight: str | None,
    foresight: str | None,
    closes: float,
    mbeta: float,
    mk: float | None,
    t: float,
    *network: Any,
) -> Any:
    return NamedTraverse.tolerance(
        list(stations), in_network(points, *network), backsight, foresight if closes else None, mbeta, mk, t
    )


def _errors(stations: Any, angles: Any, distances: Any, points: PointList, *others: Any) -> Any:
    backsight, foresight, closes, mbeta, m_dist, mk, *network = others
    return NamedTraverse(
        stations, angles, distances, in_network(points, *network), backsight, foresight, closes
    ).errors(mbeta, m_dist, mk)


FUNCTIONS = (
    SheetFunction(
        "TRAVERSE",
        "Every point of a traverse after the first, in metres. Misclosures are spread but not judged.",
        traverses.traverse,
        (
            *single_point("1", "the first station"),
            one("start_bearing", "Bearing from the backsight to the first station, in degrees.", ANGLE),
            table("angles", f"{_ANGLES}.", ANGLE),
            table("distances", "The sides, in metres."),
            *(argument.optional() for argument in single_point("2", "the last station")),
            one("end_bearing", "Bearing from the last station to its foresight, in degrees.", ANGLE).optional(),
        ),
        Example((0, 0, 0, [[180], [270]], [[100], [50]]), [[0, 100], [50, 100]]),
        columns=("y", "x"),
    ),
    SheetFunction(
        "TRAVERSE_STEPS",
        "The columns of the traverse form, rounded to 0.1″ and millimetres so that they add up.",
        lambda *arguments: NamedTraverse(*arguments).traverse.steps(printed=True),
        _ROWS,
        Example(
            _CORNER,
            [
                [-1, 359.9997, 0, -0.01, 100, 0, 0, 0],
                [-1, 89.9994, 100.02, -0.01, 0.001, -0.001, -0.01, 100],
                [-1, 90, "", "", "", "", 100, 100],
            ],
        ),
        columns=traverses.Steps._fields,
        rows_of="stations",
    ),
    SheetFunction(
        "TRAVERSE_CLOSURE",
        "Misclosures in seconds and metres, and the angle and side that would best explain them.",
        _closure,
        _ROWS,
        Example(_CORNER, [[0, 3, -3, 200.02, -0.02, -0.001, 0.02, -0.015, -0.013, "A", "1 – B"]]),
        columns=("start_bearing", "n", *traverses.Closure._fields, "wrong_angle", "wrong_side"),
    ),
    SheetFunction(
        "TRAVERSE_TOL",
        "Džapo's tolerance in seconds, with the control's errors looked up by id; empty without both orientations.",
        _tolerance,
        (
            _ROWS[0],
            *_ROWS[3:4],
            *(argument.may_be_empty() for argument in _ROWS[4:]),
            one("mbeta", "Mean error of an angle, in seconds."),
            FALLBACK_MK,
            one("t", "Multiple of the mean error that is allowed.").optional(3),
            *OPTIONAL_NETWORK,
        ),
        Example((_CORNER[0], *_CORNER[3:], 1, 2, 0), 10.39),
    ),
    SheetFunction(
        "TRAVERSE_ERR",
        "Errors and ellipses of the stations in metres, from those of the angles, the sides and the given points.",
        _errors,
        (
            *_ROWS[:4],
            *(argument.may_be_empty() for argument in _ROWS[4:]),
            one("mbeta", "Mean error of an angle, in seconds."),
            one("m_dist", "Mean error of a side, in metres."),
            FALLBACK_MK,
            *OPTIONAL_NETWORK,
        ),
        Example(
            ([["A"], ["1"]], [[270], [None]], [[100], [None]], *_CORNER[3:5], None, 0, 5, 0.01, 0),
            [[0, 0, 0, 0, 0], [0.01, 0.0024, 0.01, 0.0024, 90]],
        ),
        columns=("my", "mx", "major", "minor", "bearing"),
        rows_of="stations",
    ),
    SheetFunction(
        "CLOSURE_TOL",
        "Allowed linear misclosure of a traverse in metres: a·√Σd + b·Σd + c.",
        traverses.closure_tolerance,
        (
            each("length", "The sum of the sides, in metres."),
            each("a", "Factor of the root of the length.").optional(0.0045),
            each("b", "Factor of the length.").optional(0.0003),
            each("c", "The constant part, in metres.").optional(0.05),
        ),
        Example((1600,), 0.71),
    ),
)
