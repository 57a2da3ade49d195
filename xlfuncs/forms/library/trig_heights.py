"""Form 28: trigonometric heights, one-way and reciprocal."""

from xlfuncs.forms.common import ANGLE_UNIT, POINTS, largest
from xlfuncs.forms.description import (
    ANGLE,
    ID,
    METRES,
    Control,
    Controls,
    Fields,
    Form,
    Input,
    Page,
    Result,
    Table,
    number,
)

_PAGE = Page(
    "trig_heights",
    [
        ANGLE_UNIT,
        Fields(
            "limits",
            [
                Input("k", number(2), "k", default=0.13),
                Input("both_ways_limit", METRES, default=0.1),
                Input("closure_limit", METRES, default=0.1),
            ],
        ),
        Table(
            "measured",
            [
                Input("start", ID),
                Input("end", ID),
                Input("distance", METRES, "d"),
                Input("zenith", ANGLE, "z"),
                Input("i", METRES, "i"),
                Input("signal", METRES, "l"),
                Input("zenith_back", ANGLE, "z", required=False),
                Input("i_back", METRES, "i", required=False),
                Input("signal_back", METRES, "l", required=False),
            ],
            {
                "ahead": "TRIG_HEIGHT({distance},{zenith},{i},{signal},{limits.k})",
                "back": "TRIG_HEIGHT({distance},{zenith_back},{i_back},{signal_back},{limits.k})",
            },
            gives="ahead",
        ),
        Table(
            "heights",
            [
                Result("start", ID),
                Result("end", ID),
                *(Result(key, METRES, "Δh") for key in ("ahead", "back")),
                Result("difference", METRES),
                Result("mean", METRES, "Δh"),
                *(Result(key, METRES, "H") for key in ("h_start", "h_end")),
                Result("misclosure", METRES),
            ],
            {
                "start end": '{measured.start:end}&""',
                "ahead back": "{measured.ahead:back}",
                "difference": 'IFERROR({ahead}+{back},"")',
                "mean": 'IFERROR(ROUND(IFERROR(({ahead}-{back})/2,{ahead}),3),"")',
                "h_start h_end misclosure": "CARRY_HEIGHTS({start},{end},{mean},{points})",
            },
        ),
        Controls(
            [
                Control(
                    "both_ways", largest("{heights.difference}"), "{limits.both_ways_limit}", METRES, optional=True
                ),
                Control("closure", largest("{heights.misclosure}"), "{limits.closure_limit}", METRES, optional=True),
            ]
        ),
    ],
    number="28",
)

FORM = Form(
    [_PAGE, POINTS],
    rows=8,
    example={
        "measured": [
            ("101", "16", 948.75, "88 12 49", 1.52, 1.8, "91 45 33", 1.48, 1.8),
            ("16", "19", 1421.27, "92 05 37", 1.48, 2.05),
        ],
        "points": [("101", 5413000, 5040000, 305.42), ("19", 5412800, 5041200, 282.43)],
    },
)
