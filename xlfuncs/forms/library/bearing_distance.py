"""Form 8: bearing and distance from coordinates."""

from xlfuncs.forms.common import ANGLE_UNIT, POINTS, largest
from xlfuncs.forms.description import (
    ANGLE,
    FINE_BEARING,
    ID,
    METRES,
    SECONDS,
    VERDICT,
    Control,
    Controls,
    Fields,
    Form,
    Input,
    Page,
    Result,
    Table,
)
from xlfuncs.forms.sketching import Lines

_ENDS = "{y1},{x1},{y2},{x2}"

_PAGE = Page(
    "bearing_distance",
    [
        ANGLE_UNIT,
        Fields("limits", [Input("limit", SECONDS, default=1)]),
        Table(
            "lines",
            [
                Input("start", ID),
                Input("end", ID),
                Input("by_hand", ANGLE, "ν", required=False),
                Result("dy", METRES, "Δy"),
                Result("dx", METRES, "Δx"),
                Result("bearing", FINE_BEARING, "ν"),
                Result("distance", METRES, "d"),
                Result("plus", METRES, "Δx + Δy"),
                Result("minus", METRES, "Δx − Δy"),
                Result("turned", FINE_BEARING, "ν + 45°"),
                Result("difference", SECONDS),
                Result("verdict", VERDICT),
            ],
            {
                "y1 x1": "POINT_YX({start},{points})",
                "y2 x2": "POINT_YX({end},{points})",
                "dy dx bearing distance": f"LEG({_ENDS})",
                "plus minus turned": f"BEARING_CONTROL({_ENDS})",
                "difference": 'IFERROR((MOD({turned}-45-IF({by_hand}="",{bearing},{by_hand})+180,360)-180)*3600,"")',
                "verdict": "VERDICT({difference},{limits.limit},{@holds},{@fails})",
            },
            gives="verdict",
        ),
        Controls([Control("turn", largest("{lines.difference}"), "{limits.limit}", SECONDS)]),
    ],
    number="8",
    sketch=[Lines("lines.start", "lines.end")],
)

# The first line is the example of GeoEasy's manual.
FORM = Form(
    [_PAGE, POINTS],
    example={
        "lines": [("231", "13", "293 08 21"), ("231", "11"), ("11", "12")],
        "points": [
            ("231", 88568.24, 2281.76),
            ("13", 84862.54, 3865.36),
            ("11", 91515.44, 2815.22),
            ("12", 90661.58, 1475.28),
        ],
    },
)
