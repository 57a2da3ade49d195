"""A job's control points, stage by stage, with the covariance between any of them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlfuncs.errors import InputError
from xlfuncs.functions.cells import ID, NUMBER, read_block
from xlfuncs.functions.job.networks import Known, Stage, adjusted_stage, network_of
from xlfuncs.functions.job.set_ups import SetUp
from xlfuncs.functions.point_list import PointList
from xlfuncs.network.model import PLANE, NetworkError, Role, Settings
from xlfuncs.survey._values import Array


@dataclass(frozen=True)
class _Derived:
    """Points that follow from others by the derivatives `by_sources`, with a covariance of their `own` on top."""

    rows: Mapping[str, int]
    own: Array
    by_sources: Array
    sources: list[str]


class Control:
    def __init__(self, given: Mapping[str, Known], set_ups: Sequence[SetUp], settings: Settings) -> None:
        self.places = dict(given)
        self.origins = dict.fromkeys(given, "given")
        self.stages: list[Stage] = []
        self.lost: dict[str, Any] = {}
        """By point: a `Lost`, or the text of why its whole network failed."""
        self._set_ups, self._settings = set_ups, settings
        self._derived: _Derived | None = None

    def __contains__(self, name: str) -> bool:
        return name in self.places

    def point_list(self) -> PointList:
        rows = [[name, place.y, place.x] for name, place in self.places.items()] or [[None] * 3]
        return PointList(read_block(rows, (ID, NUMBER))).with_joint(self)

    def adjust(self, wanted: Collection[str]) -> None:
        """The `wanted` points, from the set-ups that see or occupy one of them."""
        involved = [
            s for s in self._set_ups if s.station in wanted or any(sight.target in wanted for sight in s.sights)
        ]
        network = network_of(involved, {*wanted, *self.places}, self.places, None, self._settings)
        if self.places and not (network.roles[:, PLANE] == Role.FIXED).any():
            return  # It would be adjusted as a free network, in a frame of its own.
        try:
            stage = adjusted_stage(network)
        except NetworkError as error:
            self.lost |= dict.fromkeys(wanted, str(error))
            return
        self.stages.append(stage)
        adjusted = stage.points.adjusted
        self.lost |= {network.names[point]: why for (point, _), why in adjusted.lost.items()}
        for point in np.flatnonzero(adjusted.roles[:, PLANE] >= Role.NEW).tolist():
            (x, y, _), (mx, my, _) = adjusted.coordinates[point].tolist(), adjusted.errors[point].tolist()
            self.places[network.names[point]], self.origins[network.names[point]] = Known(y, x, my, mx), "network"

    def add_traverse(self, names: list[str], y: Array, x: Array, errors: tuple[Array, Array, list[str]]) -> None:
        rows = {name: row for row, name in enumerate(names) if name not in self.places}
        self._derived = _Derived(rows, *errors)
        own, by_sources, sources = errors
        variances = own.diagonal() + (by_sources @ self._of_adjusted(sources) * by_sources).sum(axis=1)
        for name, row in rows.items():
            mx, my = np.sqrt(np.maximum(variances[2 * row : 2 * row + 2], 0)).tolist()
            self.places[name], self.origins[name] = Known(float(y[row]), float(x[row]), my, mx), "traverse"

    def covariance(self, names: list[str]) -> Array:
        """Of x1, y1, x2, y2 … in m²."""
        derived = self._derived
        if derived is None or derived.rows.keys().isdisjoint(names):
            return self._of_adjusted(names)
        follows = np.repeat([name in derived.rows for name in names], 2)
        rows = [2 * derived.rows[name] + axis for name in names if name in derived.rows for axis in (0, 1)]
        others = [name for name in names if name not in derived.rows]
        mixing = np.zeros((len(follows), 2 * (len(derived.sources) + len(others))))
        mixing[follows, : 2 * len(derived.sources)] = derived.by_sources[rows]
        mixing[~follows, 2 * len(derived.sources) :] = np.eye(2 * len(others))
        matrix = mixing @ self._of_adjusted([*derived.sources, *others]) @ mixing.T
        matrix[np.ix_(follows, follows)] += derived.own[np.ix_(rows, rows)]
        return np.asarray(matrix)

    def _of_adjusted(self, names: list[str]) -> Array:
        """Each point belongs to the first stage that has it. Stages count as independent of each other."""
        for name in (name for name in names if name not in self.places):
            raise InputError("points", f"point {name} is not known")
        variances = [error**2 for name in names for error in (self.places[name].mx, self.places[name].my)]
        matrix, free = np.kron(np.equal.outer(np.array(names), np.array(names)), np.eye(2)) * variances, set(names)
        for stage in self.stages:
            own = [name in free and name in stage.points for name in names]
            if members := [name for name, is_own in zip(names, own, strict=True) if is_own]:
                matrix[np.ix_(np.repeat(own, 2), np.repeat(own, 2))] = stage.points.covariance(members)
                free -= set(members)
        return np.asarray(matrix)
