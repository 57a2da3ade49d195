"""Distance reduction"""

from xlfuncs.functions.cells import ANGLE, Kind
from xlfuncs.functions.declaration import Example, SheetFunction, each
from xlfuncs.functions.topics._arguments import DECIMALS
from xlfuncs.notation import NotationError, quoted
from xlfuncs.notation.numbers import read_id, read_number
from xlfuncs.survey import reductions
from xlfuncs.survey.reductions import PROJECTIONS, Projection

_SPELLINGS = PROJECTIONS | {"HTRS96": PROJECTIONS["HTRS96/TM"]} | {zone: PROJECTIONS[f"GK{zone}"] for zone in "567"}


def _projection(value: str | float) -> Projection:
    text = read_id(value).upper().replace(" ", "")
    if text in _SPELLINGS:
        return _SPELLINGS[text]
    if text[0].isdigit() and abs(read_number(text) - 1) < 0.01:
        return Projection(read_number(text))
    raise NotationError(f"must be {', '.join(PROJECTIONS)} or a central scale near 1, got {quoted(text)}")


_GRID = (
    each("y", "Mean easting of the line in metres, as on the grid."),
    each(
        "projection",
        '"GK5", "GK6", "GK7", "HTRS96/TM", "UTM", or the scale on the central meridian.',
        Kind(_projection),
    ),
)

FUNCTIONS = (
    SheetFunction(
        "HORIZONTAL_DISTANCE",
        "A slope distance reduced to the horizontal at its mean height, in metres.",
        reductions.horizontal_distance,
        (
            each("slope", "The slope distance, in metres."),
            each("zenith", "Zenith angle of the line, in degrees.", ANGLE).optional(),
            each("dh", "Or the height of the reflector above the instrument, in metres.").optional(),
        ),
        Example((50, None, 30), 40),
    ),
    SheetFunction(
        "GRID_SCALE",
        "Scale of a Gauss-Krüger or other transverse Mercator grid.",
        reductions.grid_scale,
        _GRID,
        Example((5413000, "GK5"), 0.999993),
        one_by_one=True,
    ),
    SheetFunction(
        "REDUCE_DISTANCE",
        "A horizontal distance's corrections to sea level and to the grid, and the grid distance, in metres.",
        reductions.reduce_distance,
        (
            each("distance", "The horizontal distance, in metres."),
            each("h", "Mean height of the line, in metres."),
            *_GRID,
            DECIMALS,
        ),
        Example((1000, 638, 500000, "UTM"), [[-0.1, -0.4, 999.5]]),
        columns=reductions.Reduction._fields,
        one_by_one=True,
    ),
)
