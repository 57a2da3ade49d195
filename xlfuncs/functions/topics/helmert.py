"""Helmert transformation"""

import numpy as np

from xlfuncs.functions.declaration import Example, SheetFunction, each, one
from xlfuncs.functions.topics._arguments import point_table
from xlfuncs.survey import helmert
from xlfuncs.survey._values import Array, Values, require

_COMMON = (
    point_table("source", "the common points in the old system"),
    point_table("target", "the same points in the new system", group="source"),
)
_POINTS = each("points", "Two columns, y and x in metres: the points to transform.", width=2)
_PARAMETERS = one("parameters", "4 changes the scale as well; 3 keeps it.").optional(4)
_DOUBLED = ([[0, 0], [0, 100]], [[500, 500], [700, 500]])


def _parameters(source: Array, target: Array, parameters: int) -> tuple[Values | None, ...]:
    fit = helmert.fit(source, target, parameters)
    return *fit.apply(0, 0), fit.rotation, fit.scale, fit.m0


def _residuals(source: Array, target: Array, parameters: int) -> tuple[Values | None, ...]:
    fit = helmert.fit(source, target, parameters)
    vy, vx = target.T - np.array(fit.apply(*source.T))
    return (vy * np.nan,) * 3 if fit.m0 is None else (vy, vx, np.hypot(vy, vx))


def _error(source: Array, target: Array, points: Array, parameters: int) -> Values:
    fit = helmert.fit(source, target, parameters)
    require(fit.m0 is not None, "source", "the error needs a third common point")
    return (fit.m0 or 0) * fit.position_error(points[:, 0], points[:, 1], parameters)


FUNCTIONS = (
    SheetFunction(
        "HELMERT",
        "Points in metres, transformed by the least-squares fit of the common points.",
        lambda source, target, points, parameters: helmert.fit(source, target, parameters).apply(*points.T),
        (*_COMMON, _POINTS, _PARAMETERS),
        Example((*_DOUBLED, [[50, 50]]), [[600, 400]]),
        columns=("y", "x"),
    ),
    SheetFunction(
        "HELMERT_PARAMS",
        "Where the old origin lands, the degrees added to bearings, the scale, and a coordinate's error in metres.",
        _parameters,
        (*_COMMON, _PARAMETERS),
        Example(_DOUBLED, [[500, 500, 90, 2, ""]]),
        columns=("y0", "x0", "rotation", "scale", "m0"),
    ),
    SheetFunction(
        "HELMERT_RESIDUALS",
        "Given minus transformed coordinates of the common points, in metres; empty if the fit has no redundancy.",
        _residuals,
        (*_COMMON, _PARAMETERS),
        Example((*_DOUBLED, 3), [[-50, 0, 50], [50, 0, 50]]),
        columns=("vy", "vx", "v"),
        rows_of="source",
    ),
    SheetFunction(
        "HELMERT_ERR",
        "Position error in metres that the misfit of the common points puts into a transformed point.",
        _error,
        (*_COMMON, _POINTS, _PARAMETERS),
        Example((*_DOUBLED, [[0, 50]], 3), 70.71),
    ),
)
