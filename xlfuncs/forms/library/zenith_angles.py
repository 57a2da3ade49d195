"""Form 1V: zenith angles in both faces."""

from xlfuncs.forms.common import ANGLE_UNIT, largest
from xlfuncs.forms.description import (
    ANGLE,
    FINE_ANGLE,
    ID,
    SECONDS,
    Control,
    Controls,
    Fields,
    Form,
    Input,
    Page,
    Result,
    Table,
)

_INDEX = "{readings.index}"

_PAGE = Page(
    "zenith_angles",
    [
        ANGLE_UNIT,
        Fields("limits", [Input("index_limit", SECONDS, default=60), Input("range_limit", SECONDS, default=15)]),
        Table(
            "readings",
            [
                Input("station", ID, required=False),
                Input("target", ID),
                Input("face1", ANGLE),
                Input("face2", ANGLE),
                Result("index", SECONDS),
                Result("zenith", FINE_ANGLE, "z"),
                Result("vertical", FINE_ANGLE, "90° − z"),
            ],
            {"index zenith vertical": "ZENITH_ANGLE({face1},{face2})"},
            gives="index",
            groups="station",
        ),
        Controls(
            [
                Control("largest_index", largest(_INDEX), "{limits.index_limit}", SECONDS),
                Control(
                    "index_range",
                    f'IF(COUNT({_INDEX})<2,"",MAX({_INDEX})-MIN({_INDEX}))',
                    "{limits.range_limit}",
                    SECONDS,
                    optional=True,
                ),
            ]
        ),
    ],
    number="1V",
)

FORM = Form(
    [_PAGE],
    example={
        "readings": [
            ("101", "16", "88 12 40", "271 47 02"),
            (None, "19", "91 03 15", "268 56 31"),
            (None, "25", "85 47 58", "274 11 46"),
        ]
    },
)
