"""A whole job from its field book"""

from collections.abc import Callable, Iterator
from typing import Any

from xlfuncs.functions.cells import ID, NUMBER
from xlfuncs.functions.declaration import Example, SheetFunction, parsed
from xlfuncs.functions.job import tables
from xlfuncs.functions.job.computing import Job
from xlfuncs.functions.job.set_ups import FIELD_BOOK_COLUMNS
from xlfuncs.functions.sheet_rows import as_rows, fitted, shared
from xlfuncs.functions.topics._arguments import IN_LANGUAGE, RESULT_ROWS, SETTINGS, UNIT
from xlfuncs.language import Words

JOB = (
    parsed(
        "field_book",
        "Station, i, set, target, direction, zenith, slope and level distance, l, code, bearing of the zero, off.",
        as_rows,
        *FIELD_BOOK_COLUMNS.values(),
    ),
    parsed("points", "The given points: id, y, x and optionally h, my, mx, in metres.", as_rows, ID, NUMBER).optional(),
    SETTINGS,
    UNIT,
    parsed(
        "limits",
        "A column: allowed 2c and index error, departure in sets, and residual of an orientation (″); "
        "difference of distances and transverse error (m).",
        as_rows,
        NUMBER,
    ).optional(),
    parsed("route", "A column: the traverse's backsight, its foresight, and 0 if it is open.", as_rows, ID).optional(),
    parsed("stations", "A column: the ids of the traverse's stations.", as_rows, ID).optional(),
)
_job = shared(Job)

_FIELD_BOOK = [["A", None, None, "B", 0, None, None, 100.01], [None, None, None, "1", 90, None, None, 50]]
_POLAR = (_FIELD_BOOK, [["A", 0, 0], ["B", 0, 100]])
_NO = [[None], [None]]


def _table(rows_of: Callable[[Job, Words], Iterator[tables.Row]], columns: tuple[str, ...]) -> Callable[..., Any]:
    def compute(*arguments: Any) -> Any:
        *inputs, language, rows = arguments
        return fitted(list(rows_of(_job(*inputs), Words(language, "job"))), rows, len(columns))

    return compute


def _traverse(*inputs: Any) -> Any:
    found = tables.traverse(_job(*inputs)) if inputs[-1] else {}
    return [found.get(row, (None,) * len(tables.TRAVERSE)) for row in range(len(inputs[-1] or "-"))]


def _listing(name: str, help: str, rows_of: Any, columns: tuple[str, ...], example: Example) -> SheetFunction:
    return SheetFunction(name, help, _table(rows_of, columns), (*JOB, IN_LANGUAGE, RESULT_ROWS), example, columns)


FUNCTIONS = (
    _listing(
        "JOB_SETS",
        "The mean of faces and sets for each sight to control, or read more than once. Degrees, seconds, metres.",
        tables.sets,
        tables.SETS,
        Example(_POLAR, [["A", "B", 1, 0, "", "", "", 100.01, "", "", ""]]),
    ),
    _listing(
        "JOB_CONTROL",
        "A job's control points, given, adjusted or from its traverse, with their errors. Metres and degrees.",
        tables.control,
        tables.CONTROL,
        Example(_POLAR, [[name, 0, x, "", 0, 0, "", "", "", "", 1, "given"] for name, x in (("A", 0), ("B", 100))]),
    ),
    _listing(
        "JOB_RESIDUALS",
        "The observations of a job's adjustments, with residuals in seconds or millimetres.",
        tables.residuals,
        tables.RESIDUALS,
        Example(
            ([["A", None, None, "1", None, None, None, 50], ["1", None, None, "A", None, None, None, 50.004]],),
            [
                [start, end, "distance", 3.41, v, 0.5, w, "OK"]
                for start, end, v, w in (("A", "1", 2, 1), ("1", "A", -2, -1))
            ],
        ),
    ),
    SheetFunction(
        "JOB_TRAVERSE",
        "Beside each typed station: the traverse form's columns, with angles and sides from the field book.",
        _traverse,
        JOB,
        Example(
            (*_POLAR, _NO, "deg", _NO, [["B"], [None], [0]], [["A"], ["1"]]),
            [[90, 50, "", 90, 50, "", 0, "", 0, 0, 0, 0], ["", "", "", "", "", "", "", "", 50, 0, 0.0034, 0.0022]],
        ),
        columns=tables.TRAVERSE,
    ),
    _listing(
        "JOB_ORIENTATIONS",
        "Each sight that orients a set-up: its own zero in degrees, residual in seconds and metres, distance's miss.",
        tables.orientations,
        tables.ORIENTATIONS,
        Example(_POLAR, [["A", "B", 0, "", "", -0.01, "OK"]]),
    ),
    _listing(
        "JOB_DETAIL",
        "A job's detail points in metres, with Stevanović's transverse error from the control's full covariance.",
        tables.detail,
        tables.DETAIL,
        Example(_POLAR, [["A", "1", "", 50, 0, "", 0.0019, 0.0039, "OK"]]),
    ),
    SheetFunction(
        "JOB_SUMMARY",
        "The values behind a job's controls.",
        lambda *inputs: tables.summary(_job(*inputs), Words("en", "job")),
        JOB,
        Example(_POLAR, [[*[""] * (len(tables.TESTS) + len(tables.CLOSURE) + 1), 0, 0]]),
        columns=(*tables.TESTS, *tables.CLOSURE, *tables.COUNTS),
    ),
)
