"""Arguments that several topics share."""

from dataclasses import replace

from xlfuncs.functions.cells import ANGLE, ANGLE_UNIT, ID, LANGUAGE, NUMBER, PLACES
from xlfuncs.functions.declaration import Argument, each, matrix, one, parsed, table
from xlfuncs.functions.network_input import OBSERVATION_COLUMNS, POINT_COLUMNS
from xlfuncs.functions.point_list import PointList
from xlfuncs.functions.sheet_rows import as_rows


def point(suffix: str, what: str) -> tuple[Argument, Argument]:
    return each(f"y{suffix}", f"y (east) of {what}, in metres."), each(f"x{suffix}", f"x (north) of {what}, in metres.")


def single_point(suffix: str, what: str) -> tuple[Argument, Argument]:
    y, x = point(suffix, what)
    return y.single(), x.single()


def point_table(name: str, what: str, group: str = "") -> Argument:
    return table(name, f"Two columns, y and x in metres: {what}.", widths=(2,), group=group)


STATION = single_point("", "the station")
CONTROL = point_table("points", "the given points sighted for orientation")
QX = matrix("qx", "Cofactor matrix of the points, ordered x1, y1, x2, y2 …")
M0 = one("m0", "Error of unit weight. The result has the unit of m0·√qx.").optional(1)
PER = each("per", "Length in metres that the coefficients refer to: 0.1 for seconds per decimetre.").optional(1)
DIRECTIONS = table("directions", "A column beside points: the direction to each, in degrees.", ANGLE, group="points")
WEIGHTS = table("weights", "A column beside points: the weight of each. Equal by default.", group="points").optional()
POINT_LIST = parsed(
    "points", "The list of points: id, y, x and optionally h, my, mx, in metres.", PointList, ID, NUMBER
)
FALLBACK_MK = one("mk", "Error in metres of a coordinate for which the list of points has none.").optional()
DECIMALS = each("decimals", "Round to so many decimals, in such a way that the figures add up.", PLACES).optional()
IN_LANGUAGE = one("language", 'Language of the remarks: "en", "hr", "sr" or "sr-Cyrl".', LANGUAGE).optional("en")
RESULT_ROWS = one("rows", "How many rows the sheet has for the result. Too few give a message.").optional()
SETTINGS = parsed(
    "settings",
    "A column: errors of a direction (″), a distance (mm, ppm), centring (mm), 1 km of levelling (mm), a given "
    "point (m); 1 for a priori errors; confidence; gross limit (m); grid scale; refraction.",
    as_rows,
    NUMBER,
).optional()
UNIT = one("unit", 'How bare angles are typed: "deg", "dms" (packed), "gon" or "D-M-S".', ANGLE_UNIT).optional("deg")
NETWORK = (
    parsed(
        "network",
        "Its points: id, y, x, h, my, mx in metres, and the roles of position and height: given, new, datum, unused.",
        as_rows,
        *POINT_COLUMNS.values(),
    ).may_be_empty(),
    parsed(
        "observations",
        "Its observations: station, target, kind, value, sigma (″ or mm), off, backsight, i, l, set, correlations.",
        as_rows,
        *OBSERVATION_COLUMNS.values(),
    ),
    SETTINGS,
    UNIT,
)
OPTIONAL_NETWORK = (
    replace(
        NETWORK[0], help="To take the points' errors from an adjustment: its points, as for NETWORK_POINTS."
    ).optional(),
    NETWORK[1].optional(),
    *NETWORK[2:],
)
