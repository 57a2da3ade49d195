"""Form 5: the orientation of a station's directions."""

from xlfuncs.forms.common import ANGLE_UNIT, LOOK_UP, MK, POINTS, largest, y_x
from xlfuncs.forms.description import (
    ANGLE,
    FINE_BEARING,
    ID,
    METRES,
    SECONDS,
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
from xlfuncs.forms.sketching import Lines

_SET_UP = "{station.y},{station.x},{control.y:x}"

_PAGE = Page(
    "orientation",
    [
        ANGLE_UNIT,
        Fields(
            "station",
            [
                Input("id", ID),
                *y_x(),
                MK,
                Input("m_dir", SECONDS, "m", default=3),
                Input("residual_limit", SECONDS, default=20),
            ],
            LOOK_UP,
        ),
        Table(
            "control",
            [
                Input("id", ID),
                Input("direction", ANGLE, "α"),
                Input("weight", number(0), "p", required=False),
                Result("bearing", FINE_BEARING, "ν"),
                Result("distance", METRES, "d"),
                Result("single", FINE_BEARING, "ν − α"),
                Result("residual", SECONDS, "v"),
                Result("offset", METRES, "v·d/ρ"),
            ],
            {
                **LOOK_UP,
                "bearing distance single residual offset": f"ORIENTATION_STEPS({_SET_UP},{{direction}},{{weight}})",
            },
            rows=8,
            gives="single",
        ),
        Fields(
            "result",
            [Result("orientation", FINE_BEARING, "O"), Result("error", SECONDS, "mO")],
            {
                "orientation": f"ORIENTATION({_SET_UP},{{control.direction}},{{control.weight}})",
                "error": f"ORIENTATION_ERR({_SET_UP},1,{{station.m_dir}},{{control.weight}},"
                "POINT_COV({control.id},{points},{station.mk},{station.id}))",
            },
        ),
        Table(
            "new",
            [Input("target", ID), Input("direction", ANGLE, "α"), Result("oriented", FINE_BEARING, "α + O")],
            {"oriented": 'IFERROR(MOD({direction}+{result.orientation},360),"")'},
            required=False,
        ),
        Controls(
            [
                Control(
                    "largest_residual",
                    largest("{control.residual}"),
                    "{station.residual_limit}",
                    SECONDS,
                    optional=True,
                )
            ]
        ),
    ],
    number="5",
    sketch=[Lines("station.id", "control.id")],
)

# The station and its two given points are the example of GeoEasy's manual.
FORM = Form(
    [_PAGE, POINTS],
    rows=8,
    example={
        "station": {"id": "12"},
        "control": [("231", "232 53 54"), ("11", "334 20 10")],
        "new": [("5004", "298 02 00"), ("5003", "271 50 42")],
        "points": [("12", 90661.58, 1475.28), ("231", 88568.24, 2281.76), ("11", 91515.44, 2815.22)],
    },
)
