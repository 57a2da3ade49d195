"""What the forms for intersection, resection and arc section have in common."""

from xlfuncs.forms.common import ANGLE_UNIT, LOOK_UP, MK, y_x
from xlfuncs.forms.description import ANGLE, ID, METRES, Control, Controls, Fields, Input, Page, Result, Table, number

COVARIANCE = "POINT_COV({given_points.id},{points},{limits.mk})"


def section_page(key: str, given: Table, accuracy: Input, point: str, errors: str) -> Page:
    """`point` and `errors` are the formulas for y, x and for my, mx, M and the cut."""
    limits = [Input("position_limit", METRES, default=0.1), Input("cut_limit", number(0, "°"), default=60)]
    results = [
        Result("my", METRES, "my"),
        Result("mx", METRES, "mx"),
        Result("position", METRES, "M"),
        Result("cut", ANGLE),
    ]
    controls = [
        Control("weak_cut", 'IFERROR(ABS({new_point.cut}-90),"")', "{limits.cut_limit}", number(1, "°")),
        Control("position", "{new_point.position}", "{limits.position_limit}", METRES),
    ]
    return Page(
        key,
        [
            ANGLE_UNIT,
            given,
            Fields("limits", [accuracy, MK, *limits]),
            Fields("new_point", [Input("new_id", ID), *y_x(), *results], {"y x": point, "my mx position cut": errors}),
            Controls(controls),
        ],
    )


def two_points(observed: Input) -> tuple[Table, str]:
    """The table of A and B, and its cells as the arguments of a function."""
    entries = [Input("id", ID), *y_x(), observed]
    table = Table("given_points", entries, LOOK_UP, rows=2, grows=False, row_labels=("side_a", "side_b"))
    return table, ",".join(f"{{given_points.{key}.{row}}}" for row in (1, 2) for key in ("y", "x", observed.key))
