"""Arguments that several topics share."""

from xlfuncs.functions.cells import ANGLE, ID, NUMBER, PLACES
from xlfuncs.functions.declaration import Argument, each, matrix, one, parsed, table
from xlfuncs.functions.point_list import PointList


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
