"""The steps of a job. Each is computed when it is first asked for, and only from the steps before it."""

import contextlib
import math
from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING, Any

from xlfuncs.errors import InputError
from xlfuncs.functions.cells import ID, NUMBER, read_block
from xlfuncs.functions.job.control import Control
from xlfuncs.functions.job.detail import Survey
from xlfuncs.functions.job.networks import Known, adjusted_stage, network_of
from xlfuncs.functions.job.set_ups import SetUp, read_set_ups
from xlfuncs.functions.job.traverse import JobTraverse, Route
from xlfuncs.functions.network_input import read_settings
from xlfuncs.functions.point_list import COLUMNS, PointList
from xlfuncs.functions.sheet_rows import Rows, filled_rows
from xlfuncs.network.model import HEIGHT, Network, NetworkError, Role
from xlfuncs.notation.angles import Unit

if TYPE_CHECKING:
    from xlfuncs.network.results import Adjusted

LIMITS = {"two_c_limit": 60.0, "set_limit": 15.0, "residual_limit": 45.0, "gap_limit": 0.1, "transverse_limit": 0.1}
"""In the order of their cells, with their defaults in seconds and metres."""


class Job:
    def __init__(
        self,
        field_book: Rows,
        points: Rows | None,
        settings: Rows | None,
        unit: Unit,
        limits: Rows | None = None,
        route: Rows | None = None,
        stations: Rows | None = None,
    ) -> None:
        self.settings = read_settings(settings)
        typed = {index: row[0] for index, row in filled_rows(limits, "limits", ["value"])}
        self.limits: dict[str, float] = {
            name: typed.get(n, default) for n, (name, default) in enumerate(LIMITS.items())
        }
        for name in (name for name, limit in self.limits.items() if limit <= 0):
            raise InputError("limits", f"{name} must be above zero")
        self.set_ups: list[SetUp] = read_set_ups(field_book, unit, self.settings.refraction)
        self.route = Route.read(route, stations)
        self.given, self.given_heights = _given_points(points, self.settings.fixed_error)

    @cached_property
    def members(self) -> dict[str, None]:
        """The control: stations, and targets that are given or sighted from several set-ups. The rest is detail."""
        seen = Counter(target for set_up in self.set_ups for target in {sight.target for sight in set_up.sights})
        ends = {*self.given, *self.route.stations, self.route.backsight, self.route.foresight}
        members = dict.fromkeys(set_up.station for set_up in self.set_ups)
        targets = (sight.target for set_up in self.set_ups for sight in set_up.sights)
        return members | dict.fromkeys(name for name in targets if seen[name] > 1 or name in ends)

    @cached_property
    def _plane(self) -> tuple[Control, JobTraverse | None]:
        """The network without the traverse; the traverse between its points; then what hangs on the traverse."""
        control, traverse = Control(self.given, self.set_ups, self.settings), None
        wanted = self.members.keys() - self.given.keys() - set(self.route.new_points)
        if wanted:
            control.adjust(wanted)
        if self.route.stations:
            if later := wanted - control.places.keys():
                control = Control(self.given, self.set_ups, self.settings)
                if wanted - later:
                    control.adjust(wanted - later)
            traverse = JobTraverse(self.route, self.set_ups, control, self.settings)
            if later:
                control.adjust(later)
        return control, traverse

    @property
    def control(self) -> Control:
        return self._plane[0]

    @property
    def traverse(self) -> JobTraverse | None:
        return self._plane[1]

    @cached_property
    def levelling(self) -> "Adjusted | None":
        """The control's trigonometric heights. They are relative only in a job that has no given points at all."""
        network = network_of(self.set_ups, self.members, None, self.given_heights, self.settings)
        roles = network.roles[:, HEIGHT]
        if (roles == Role.NEW).any() and ((roles == Role.FIXED).any() or not (self.given or self.given_heights)):
            with contextlib.suppress(NetworkError):  # Heights are optional.
                return adjusted_stage(network).tested
        return None

    @cached_property
    def heights(self) -> dict[str, tuple[float, float]]:
        """With their errors."""
        found, levelling = {}, self.levelling
        if levelling is not None:
            figures = zip(
                levelling.network.names,
                levelling.coordinates[:, 2].tolist(),
                levelling.errors[:, 2].tolist(),
                strict=True,
            )
            found = {name: (h, error) for name, h, error in figures if h == h}
        return found | {name: (h, math.nan) for name, h in self.given_heights.items()}

    @cached_property
    def survey(self) -> Survey:
        heights = {name: h for name, (h, _) in self.heights.items()}
        return Survey(self.set_ups, self.control, self.members, heights, self.settings)

    def whole_network(self) -> Network:
        """All sights in one adjustment, those of the traverse and the detail too."""
        names = {*self.members, *(sight.target for set_up in self.set_ups for sight in set_up.sights)}
        with_heights = not self.given or not self.given_heights.keys().isdisjoint(names)
        return network_of(self.set_ups, names, self.given, self.given_heights if with_heights else None, self.settings)


def _given_points(points: Rows | None, mk: float) -> tuple[dict[str, Known], dict[str, float]]:
    rows = dict(filled_rows(points, "points", COLUMNS))
    checked = PointList(read_block([list(row) for row in rows.values()], (ID, NUMBER))).messages() if rows else []
    for index, problem in zip(rows, checked, strict=True):
        if problem:
            raise InputError("points", problem.removeprefix("#points: "), index)
    listed: list[Any] = list(rows.values())
    places = {
        name: Known(y, x, *(mk if m is None else m for m in errors))
        for name, y, x, _, *errors in listed
        if y is not None
    }
    return places, {name: h for name, _, _, h, *_ in listed if h is not None}
