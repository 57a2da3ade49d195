"""The area of a parcel from the coordinates of its corners."""

from xlfuncs.forms.common import LOOK_UP, MK, POINTS, largest, y_x
from xlfuncs.forms.description import ID, METRES, Control, Controls, Fields, Form, Input, Page, Result, Table, number
from xlfuncs.forms.sketching import Route

_SQUARE_METRES = number(2, "m²")
_TERM = number(4, "m²")

_PAGE = Page(
    "area",
    [
        Fields(
            "parcel",
            [
                Input("name", ID, required=False),
                MK,
                Input("frontage_limit", METRES, default=0.1),
                Input("registered", _SQUARE_METRES, required=False),
            ],
            {"on_record": "TO_NUM({registered})"},
        ),
        Table(
            "corners",
            [
                Input("id", ID),
                *y_x(),
                Result("dy", METRES, "y₊ − y₋"),
                Result("dx", METRES, "x₊ − x₋"),
                Result("x_dy", _TERM, "x·Δy"),
                Result("y_dx", _TERM, "−y·Δx"),
                Result("frontage", METRES),
                Input("measured", METRES, required=False),
                Result("difference", METRES),
            ],
            {
                **LOOK_UP,
                "dy dx first second length": "AREA_STEPS({y:x})",
                "x_dy y_dx": 'IFERROR(ROUND({first:second},4),"")',
                "frontage": 'IFERROR(ROUND({length},3),"")',
                "taped": "TO_NUM({measured})",
                "difference": 'IFERROR({frontage}-{taped},"")',
            },
            totals=["dy", "dx", "x_dy", "y_dx", "frontage"],
            gives="y",
        ),
        Fields(
            "result",
            [Result("area", _SQUARE_METRES, "P"), Result("error", _SQUARE_METRES, "mP"), Result("perimeter", METRES)],
            {
                "area": "AREA({corners.y:x})",
                "error": "AREA_ERR({corners.y:x},POINT_COV({corners.id},{points},{parcel.mk}))",
                "perimeter": 'IF(ISNUMBER({area}),SUM({corners.frontage}),"")',
            },
        ),
        Controls(
            [
                Control(
                    "double", 'IF(ISNUMBER({result.area}),SUM({corners.x_dy})-SUM({corners.y_dx}),"")', "0.01", _TERM
                ),
                Control("frontages", largest("{corners.difference}"), "{parcel.frontage_limit}", METRES, optional=True),
                Control(
                    "record",
                    'IFERROR({result.area}-{parcel.on_record},"")',
                    'IFERROR(3*{result.error}+0.5,"")',
                    _SQUARE_METRES,
                    optional=True,
                ),
            ]
        ),
    ],
    sketch=[Route("corners.id", closed=True)],
)

FORM = Form(
    [_PAGE, POINTS],
    most_rows=1000,
    example={
        "parcel": {"name": "1482/3", "registered": 2903},
        "corners": [("1", 52.36), ("2", 38.19), ("3", 31.55), ("4",), ("5", 41.77)],
        "points": [
            ("1", 5413010.25, 5040020.4),
            ("2", 5413018.62, 5040072.1),
            ("3", 5413056.4, 5040077.55),
            ("4", 5413068.93, 5040048.62),
            ("5", 5413050.17, 5040008.06),
        ],
    },
)
