"""Bearings, distances and polar points"""

from xlfuncs.functions.cells import ANGLE
from xlfuncs.functions.declaration import Example, SheetFunction, each
from xlfuncs.functions.topics._arguments import point
from xlfuncs.survey import plane

_ENDS = (*point("1", "the first point"), *point("2", "the second point"))

FUNCTIONS = (
    SheetFunction(
        "BEARING",
        "Bearing from the first point to the second in degrees, clockwise from north.",
        lambda *ends: plane.leg(*ends).bearing,
        _ENDS,
        Example((100, 200, 50, 200), 270),
    ),
    SheetFunction(
        "DISTANCE",
        "Distance between two points, in metres.",
        plane.distance,
        _ENDS,
        Example((0, 0, 30, 40), 50),
    ),
    SheetFunction(
        "LEG",
        "Coordinate differences, bearing and distance from the first point to the second; metres and degrees.",
        plane.leg,
        _ENDS,
        Example((0, 0, 30, 40), [[30, 40, 36.87, 50]]),
        columns=plane.Leg._fields,
    ),
    SheetFunction(
        "BEARING_CONTROL",
        "The 45° control: Δx + Δy and Δx − Δy in metres, and the bearing that they give, 45° more than BEARING.",
        plane.turned_bearing,
        _ENDS,
        Example((0, 0, 0, 10), [[10, 10, 45]]),
        columns=("plus", "minus", "turned"),
    ),
    SheetFunction(
        "POLAR",
        "The point at a bearing and distance from a given one, in metres.",
        plane.polar,
        (
            *point("", "the given point"),
            each("bearing", "Bearing to the new point, in degrees.", ANGLE),
            each("distance", "Horizontal distance to the new point, in metres."),
        ),
        Example((100, 200, 270, 50), [[50, 200]]),
        columns=("y", "x"),
    ),
)
