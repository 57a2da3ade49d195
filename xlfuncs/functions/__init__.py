"""The sheet functions: their declarations, and the rules by which cells reach them."""

from xlfuncs.functions.calling import call
from xlfuncs.functions.declaration import SheetFunction
from xlfuncs.functions.topics import (
    city_network,
    coefficients,
    notation,
    plane,
    points,
    tolerance,
    transverse,
    two_point,
)

TOPICS = (notation, points, plane, transverse, coefficients, tolerance, city_network, two_point)

FUNCTIONS: dict[str, SheetFunction] = {function.name: function for topic in TOPICS for function in topic.FUNCTIONS}

__all__ = ["FUNCTIONS", "TOPICS", "SheetFunction", "call"]
