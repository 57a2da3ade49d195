"""The list of points, in which forms look coordinates up by id."""

import copy
import itertools
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from xlfuncs.errors import InputError
from xlfuncs.functions.cells import Block, message
from xlfuncs.survey._values import Array, require_not_negative
from xlfuncs.survey.cofactors import MAX_ORDER

COLUMNS = ("id", "y", "x", "h", "my", "mx")
_AGREES = 0.0005  # Metres: two rows of one point may differ by their rounding.


class Joint(Protocol):
    """Points that were computed together, so that their errors are correlated."""

    def __contains__(self, name: str) -> bool: ...

    def covariance(self, names: list[str]) -> Array: ...


class PointList:
    """A faulty row spoils only the point that it describes."""

    _joint: Joint | None = None

    def __init__(self, block: Block) -> None:
        height, width = block.values.shape
        if not 3 <= width <= len(COLUMNS):
            raise InputError("points", f"needs the columns id, y, x and optionally h, my, mx; got {width}")
        self._rows: list[list[Any]] = [row + [None] * (len(COLUMNS) - width) for row in block.values.tolist()]
        self._row_problems = {
            row: f"{COLUMNS[column]}: {fault.text.removeprefix('#')}" for (row, column), fault in block.faults.items()
        }
        self._points: dict[str, list[Any]] = {}
        self._problems: dict[str, str] = {}
        for index in range(height):
            self._add(index)
        for name in self._swapped():
            self._problems.setdefault(name, f"y and x of point {name} look swapped against the other points")

    def with_joint(self, joint: Joint) -> "PointList":
        other = copy.copy(self)
        other._joint = joint
        return other

    def values(self, name: str, *columns: str) -> tuple[float, ...]:
        point = self._point(name)
        found = tuple(point[COLUMNS.index(column)] for column in columns)
        if None in found:
            raise InputError("id", f"point {name} has no {columns[found.index(None)]} in the list of points")
        return found

    def height(self, name: str) -> float | None:
        """None for a point that is not listed or has no height."""
        return self._point(name)[3] if name in self._points else None

    def covariance(self, names: list[str], mk: float | None) -> NDArray[np.float64]:
        """In m², ordered x1, y1, x2, y2 … A point named twice is fully correlated with itself."""
        if 2 * len(names) > MAX_ORDER:
            raise InputError("ids", f"may name at most {MAX_ORDER // 2} points")
        require_not_negative(mk=mk or 0)
        variances, together = [], [self._joint is not None and name in self._joint for name in names]
        for name, is_joint in zip(names, together, strict=True):
            errors = [0 if is_joint else mk if error is None else error for error in self._point(name)[4:]]
            if None in errors:
                raise InputError("mk", f"is needed, because point {name} has no my and mx in the list of points")
            variances += [error**2 for error in reversed(errors)]
        same = np.equal.outer(np.array(names), np.array(names))
        matrix, rows = np.kron(same, np.eye(2)) * variances, np.repeat(together, 2)
        if self._joint is not None and any(together):
            matrix[np.ix_(rows, rows)] = self._joint.covariance(list(itertools.compress(names, together)))
        return np.asarray(matrix)

    def messages(self) -> list[str]:
        problems = (self._row_problems.get(index) or self._problems.get(row[0]) for index, row in enumerate(self._rows))
        return [message("points", problem) if problem else "" for problem in problems]

    def _point(self, name: str) -> list[Any]:
        if name in self._problems:
            raise InputError("points", self._problems[name])
        if name not in self._points:
            raise InputError("id", f"point {name} is not in the list of points")
        return self._points[name]

    def _add(self, index: int) -> None:
        name, y, x, _, my, mx = row = self._rows[index]
        problem = self._row_problems.get(index)
        if name is None:
            if any(value is not None for value in row):
                self._row_problems.setdefault(index, "the point has no id")
            return
        if problem is None and (y is None) != (x is None):
            problem = "needs both y and x"
        if problem is None and min(my or 0, mx or 0) < 0:
            problem = "its errors must not be negative"
        if problem is not None:
            self._problems[name] = self._row_problems[index] = f"point {name}, {problem}"
        known = self._points.setdefault(name, list(row))
        for column in range(1, len(COLUMNS)):
            if known[column] is None:
                known[column] = row[column]
            elif row[column] is not None and abs(row[column] - known[column]) > _AGREES:
                what = "coordinates" if column < 4 else "errors"
                self._problems.setdefault(name, f"point {name} stands twice with different {what}")

    def _swapped(self) -> list[str]:
        """Points far from the rest that would lie among them with y and x exchanged."""
        placed = {name: row[1:3] for name, row in self._points.items() if None not in row[1:3]}
        if len(placed) < 2:
            return []
        points = np.array(list(placed.values()))
        # Folded onto one side of the line y = x, a swapped point falls in among the others.
        folded = np.sort(points, axis=1)
        centre = np.median(folded, axis=0)
        offsets = np.hypot(*(folded - centre).T)
        near = offsets * 20 < centre[1] - centre[0]
        if near.sum() * 2 <= len(points) or centre[1] - centre[0] < 1000:
            return []
        y_larger = points[:, 0] > points[:, 1]
        lead = 2 * (near & y_larger).sum() - near.sum()
        suspect = near & ((y_larger != (lead > 0)) if lead else True)
        return [name for name, swapped in zip(placed, suspect, strict=True) if swapped]
