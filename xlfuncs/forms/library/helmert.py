"""The Helmert transformation, with or without scale."""

from xlfuncs.forms.common import ANGLE_UNIT, LOOK_UP, POINTS, largest, y_x
from xlfuncs.forms.description import (
    COUNT,
    FINE_ANGLE,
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
from xlfuncs.forms.sketching import Marks

_COMMON = "{common.old_y:old_x},{common.y:x}"
_OLD = [Input("id", ID), Input("old_y", METRES, "y"), Input("old_x", METRES, "x")]

_PAGE = Page(
    "helmert",
    [
        ANGLE_UNIT,
        Fields(
            "limits",
            [Input("parameters", COUNT, default=4, choices=(4, 3)), Input("residual_limit", METRES, default=0.05)],
        ),
        Table(
            "common",
            [*_OLD, *y_x(), Result("vy", METRES, "vy"), Result("vx", METRES, "vx"), Result("residual", METRES, "v")],
            {**LOOK_UP, "vy vx residual": f"HELMERT_RESIDUALS({_COMMON},{{limits.parameters}})"},
            rows=8,
            gives="y",
        ),
        Fields(
            "fit",
            [
                Result("y0", METRES, "y0"),
                Result("x0", METRES, "x0"),
                Result("rotation", FINE_ANGLE),
                Result("scale", number(8)),
                Result("m0", METRES, "m0"),
            ],
            {"y0 x0 rotation scale m0": f"HELMERT_PARAMS({_COMMON},{{limits.parameters}})"},
        ),
        Table(
            "new",
            [*_OLD, *y_x(), Result("position", METRES, "M")],
            {
                "y x": f"HELMERT({_COMMON},{{old_y:old_x}},{{limits.parameters}})",
                "position": f'IF({{fit.m0}}="","",HELMERT_ERR({_COMMON},{{old_y:old_x}},{{limits.parameters}}))',
            },
            required=False,
            gives="y",
        ),
        Controls(
            [
                Control(
                    "largest_residual", largest("{common.residual}"), "{limits.residual_limit}", METRES, optional=True
                )
            ]
        ),
    ],
    sketch=[Marks("common"), Marks("new", new=True)],
)

# The example is that of GeoEasy's manual.
FORM = Form(
    [_PAGE, POINTS],
    example={
        "common": [
            ("11", 91515.44, 2815.22),
            ("12", 90661.58, 1475.28),
            ("13", 84862.54, 3865.36),
            ("14", 91164.16, 4415.08),
            ("15", 86808.18, 347.66),
            ("16", 90050.24, 3525.12),
        ],
        "new": [("231", 88568.24, 2281.76), ("232", 88619.86, 3159.88)],
        "points": [
            ("11", 653199.72, 249226.07),
            ("12", 652345.85, 247886.15),
            ("13", 646546.83, 250276.24),
            ("14", 652848.44, 250825.94),
            ("15", 648492.46, 246758.54),
            ("16", 651734.51, 249935.97),
        ],
    },
)
