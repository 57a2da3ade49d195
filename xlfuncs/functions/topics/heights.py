"""Heights"""

from typing import Any

import numpy as np

from xlfuncs.errors import InputError
from xlfuncs.functions.blocks import blamed_on, or_gaps
from xlfuncs.functions.cells import ANGLE, ID
from xlfuncs.functions.declaration import Argument, Example, SheetFunction, each, one, table
from xlfuncs.functions.point_list import PointList
from xlfuncs.functions.topics._arguments import DECIMALS, POINT_LIST
from xlfuncs.survey import heights
from xlfuncs.survey._values import Array
from xlfuncs.survey.plane import REFRACTION


def _sight(name: str, what: str) -> Argument:
    return table(name, f"{what} in metres, a row to each staff position.", group="back", gaps=True)


def _levelling(back: Array, intermediate: Array | None, *others: Any) -> heights.Levelling:
    return heights.levelling(back, or_gaps(intermediate, len(back)), *others)


def _carried(starts: Any, ends: Any, dh: Array, points: PointList) -> Array:
    carried: dict[str, float] = {}
    rows = []
    for row, (start, end, rise) in enumerate(zip(starts, ends, dh.tolist(), strict=True)):
        with blamed_on("starts", [row]):
            if start == end:
                raise InputError("ends", "a line needs two different points")
            h = carried[start] if start in carried else points.values(start, "h")[0]
            known = carried.get(end, points.height(end))
        rows.append((h, h + rise, np.nan if known is None else known - h - rise))
        carried[end] = h + rise if known is None else known
    return np.array(rows)


FUNCTIONS = (
    SheetFunction(
        "TRIG_HEIGHT",
        "Height of the target above the station in metres, with curvature and refraction.",
        heights.trig_height,
        (
            each("distance", "Horizontal distance at the line's height, in metres."),
            each("zenith", "Zenith angle, in degrees.", ANGLE),
            each("i", "Height of the instrument, in metres.").optional(0),
            each("signal", "Height of the signal, in metres.").optional(0),
            each("k", "Coefficient of refraction.").optional(REFRACTION),
        ),
        Example((1000, 90), 0.068),
    ),
    SheetFunction(
        "CARRY_HEIGHTS",
        "Heights in metres along lines from a given or an earlier point; the misclosure where the end is known.",
        _carried,
        (
            table("starts", "The id at which each line starts.", ID),
            table("ends", "The id at which it ends.", ID, group="starts"),
            table("dh", "Its height difference, in metres.", group="starts"),
            POINT_LIST,
        ),
        Example(
            ([["A"], ["B"]], [["B"], ["A"]], [[2], [-2.01]], [["A", 0, 0, 100]]), [[100, 102, ""], [102, 99.99, 0.01]]
        ),
        columns=("h_start", "h_end", "misclosure"),
        rows_of="starts",
    ),
    SheetFunction(
        "LEVELLING",
        "A levelling book in metres. With h_end, the misclosure is shared equally among the set-ups.",
        _levelling,
        (
            _sight("back", "Back sights"),
            _sight("intermediate", "Intermediate sights").may_be_empty(),
            _sight("fore", "Fore sights"),
            one("h_start", "Height of the first point, in metres."),
            one("h_end", "Given height of the last point, in metres.").optional(),
            DECIMALS.single(),
        ),
        Example(([[1.5], [None]], None, [[None], [0.5]], 100, 101.004), [["", "", 100], [1, 0.004, 101.004]]),
        columns=heights.Levelling._fields,
        rows_of="back",
    ),
    SheetFunction(
        "LEVELLING_TOL",
        "Allowed misclosure of a levelling line in metres, by the rule c·√km.",
        heights.levelling_tolerance,
        (each("length", "Length of the line, in metres."), each("c", "Millimetres for one kilometre.").optional(32)),
        Example((4000,), 0.064),
    ),
)
