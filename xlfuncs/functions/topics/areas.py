"""Areas"""

from xlfuncs.functions.declaration import Example, SheetFunction, matrix
from xlfuncs.functions.topics._arguments import point_table
from xlfuncs.survey import areas

_OUTLINE = point_table("points", "the corners in their order round the parcel")
_TRIANGLE = [[0, 0], [0, 30], [40, 0]]

FUNCTIONS = (
    SheetFunction(
        "AREA",
        "Area of a parcel in m². An outline that crosses itself is refused.",
        areas.area,
        (_OUTLINE,),
        Example((_TRIANGLE,), 600),
    ),
    SheetFunction(
        "AREA_STEPS",
        "For each corner: the terms of the two sums that each give twice the area, and the frontage in metres.",
        areas.corners,
        (_OUTLINE,),
        Example((_TRIANGLE,), [[-40, 30, 0, 0, 30], [40, 0, 1200, 0, 50], [0, -30, 0, 1200, 40]]),
        columns=areas.Corners._fields,
        rows_of="points",
    ),
    SheetFunction(
        "AREA_ERR",
        "Mean error of an area in m², from the errors of its corners.",
        areas.area_error,
        (_OUTLINE, matrix("qx", "Covariance of the corners in m², as POINT_COV gives it.")),
        Example((_TRIANGLE, [[0.01 * (row == column) for column in range(6)] for row in range(6)]), 3.54),
    ),
)
