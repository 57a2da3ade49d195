"""Triangles"""

from xlfuncs.errors import InputError
from xlfuncs.functions.cells import ANGLE
from xlfuncs.functions.declaration import Example, SheetFunction, each
from xlfuncs.survey._values import require
from xlfuncs.survey.triangles import Triangle, solve


def _triangle(*arguments: float | None) -> tuple[float | None, ...]:
    *elements, solution = arguments
    require(solution in (None, 1, 2), "solution", "must be 1 or 2", solution)
    found = solve(elements[:3], elements[3:]) if any(element is not None for element in elements) else []
    if solution is None and len(found) == 2:
        both = " or ".join(f"{n} (sides {t.a:.3f}, {t.b:.3f}, {t.c:.3f})" for n, t in enumerate(found, 1))
        raise InputError("solution", f"two triangles fit; choose {both}")
    index = int(solution or 1) - 1
    return found[index] if index < len(found) else (None,) * len(Triangle._fields)


FUNCTIONS = (
    SheetFunction(
        "TRIANGLE",
        "Solves a triangle from three elements, or from a side and three measured angles. Metres and degrees.",
        _triangle,
        (
            *(each(side, f"Side {side}, in metres.").optional() for side in "abc"),
            *(
                each(angle, f"The angle opposite {side}, in degrees.", ANGLE).optional()
                for side, angle in zip("abc", ("alpha", "beta", "gamma"), strict=True)
            ),
            each("solution", "1 or 2, where two triangles fit. 2 is empty if there is only one.").optional(),
        ),
        Example((3, 4, None, None, None, 90), [[3, 4, 5, 36.87, 53.13, 90, 5, -8.13, ""]]),
        columns=Triangle._fields,
        one_by_one=True,
    ),
)
