"""Forms 13 and 14: triangles by the sine and the tangent rule."""

from xlfuncs.forms.common import ANGLE_UNIT, largest
from xlfuncs.forms.description import (
    ANGLE,
    FINE_ANGLE,
    METRES,
    REMARK,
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

_SIDES, _ANGLES = ("a", "b", "c"), {"alpha": "α", "beta": "β", "gamma": "γ"}
_GIVEN = ",".join(f"{{given.{name}}}" for name in (*_SIDES, *_ANGLES))


def _solution(key: str, which: int) -> Table:
    return Table(
        key,
        [
            *(Result(side, METRES, side) for side in _SIDES),
            *(Result(angle, FINE_ANGLE, symbol) for angle, symbol in _ANGLES.items()),
            Result("diameter", METRES, "a / sin α"),
            *([Result("half_difference", FINE_ANGLE), Result("misclosure", SECONDS, "f")] if which == 1 else []),
        ],
        {"a b c alpha beta gamma diameter half_difference misclosure": f"TRIANGLE({_GIVEN},{which})"},
    )


_PAGE = Page(
    "triangles",
    [
        ANGLE_UNIT,
        Fields("limits", [Input("limit", SECONDS, default=30)]),
        Table(
            "given",
            [
                *(Input(side, METRES, side, required=False) for side in _SIDES),
                *(Input(angle, ANGLE, symbol, required=False) for angle, symbol in _ANGLES.items()),
                Input("remark", REMARK, required=False),
            ],
        ),
        _solution("first", 1),
        _solution("second", 2),
        Controls([Control("angle_sum", largest("{first.misclosure}"), "{limits.limit}", SECONDS, optional=True)]),
    ],
    number="13, 14",
)

FORM = Form(
    [_PAGE],
    rows=6,
    example={
        "given": [
            (1414.214, None, None, "85 00 04", "67 30 41", "27 29 24"),
            (655.27, 1311.66, None, None, None, "85 00 00"),
            (420.5, 610.25, None, "35 20 10"),
            (300, 400, 500),
        ]
    },
)
