"""A job's results as rows of cells, each with its verdict."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from xlfuncs.functions import network_output
from xlfuncs.functions.cells import FAILED
from xlfuncs.functions.job.computing import Job
from xlfuncs.language import Words
from xlfuncs.network.model import Kind
from xlfuncs.survey import traverses
from xlfuncs.survey.cofactors import error_ellipse
from xlfuncs.survey.plane import RHO

if TYPE_CHECKING:
    from xlfuncs.network.results import Adjusted

Row = tuple[Any, ...]

SETS = (
    "station",
    "target",
    "readings",
    "direction",
    "two_c",
    "index",
    "spread",
    "distance",
    "distance_spread",
    "dh",
    "verdict",
)
CONTROL = network_output.POINT_RESULTS
RESIDUALS = ("station", "target", "kind", *network_output.RESIDUAL_RESULTS)
TRAVERSE = ("angle", "distance", *traverses.Steps._fields, "my", "mx")
ORIENTATIONS = ("station", "target", "zero", "residual", "offset", "gap", "verdict")
DETAIL = ("station", "id", "code", "y", "x", "h", "transverse_error", "position", "verdict")
TESTS = ("dof", "m0", "m0_high", "height_m0", "height_m0_high", "blunders", "set_aside", "undetermined")
CLOSURE = ("n", *traverses.Closure._fields, "dzapo", "wrong_angle", "wrong_side")
COUNTS = ("failing_sets", "failing_orientations", "failing_points")
_POINTING = 0.003  # Metres. On a short sight, so small a miss is many seconds but no fault.


def _verdict(words: Words, **failures: bool | None) -> str:
    """None for a control that does not apply."""
    if failed := [words.label(f"failure.{key}") for key, fails in failures.items() if fails]:
        return f"{FAILED} {', '.join(failed)}"
    return words.label("holds") if False in failures.values() else ""


def _exceeds(value: float | None, limit: float) -> bool | None:
    return None if value is None or value != value else abs(value) > limit


def sets(job: Job, words: Words) -> Iterator[Row]:
    limits = job.limits
    for set_up in job.set_ups:
        listed = [sight for sight in set_up.sights if sight.readings > 1 or sight.target in job.members]
        for sight in listed:
            least = _POINTING * RHO / (sight.distance or math.inf)
            verdict = _verdict(
                words,
                two_c=_exceeds(sight.two_c, max(limits["two_c_limit"], least)),
                index=_exceeds(sight.index_error, max(limits["two_c_limit"], least)),
                spread=_exceeds(sight.spread, max(limits["set_limit"], least)),
                gap=_exceeds(sight.distance_spread, limits["gap_limit"]),
            )
            angles = (sight.direction, sight.two_c, sight.index_error, sight.spread)
            lengths = (sight.distance and sight.distance * job.settings.scale, sight.distance_spread, sight.dh)
            yield (
                set_up.station if sight is listed[0] else None,
                sight.target,
                sight.readings,
                *angles,
                *lengths,
                verdict,
            )


def control(job: Job, words: Words) -> Iterator[Row]:
    known, network_words = job.control, Words(words.language, "network")
    ellipses = {
        name: row
        for stage in reversed(known.stages)
        for name, row in zip(
            stage.points.adjusted.network.names, np.array(stage.points.adjusted.ellipses).T.tolist(), strict=True
        )
        if row[0] == row[0]
    }
    for name in job.members:
        h, mh = job.heights.get(name, (None, None))
        if name not in known:
            why = known.lost.get(name) or words.label("untied")
            yield (
                name,
                None,
                None,
                h,
                *[None] * 7,
                f"{FAILED} {why if isinstance(why, str) else why.text(network_words.label)}"[:250],
            )
            continue
        y, x, my, mx = known.places[name]
        origin, ellipse = known.origins[name], ellipses.get(name, [None] * 3)
        if origin == "traverse":
            (xx, xy), (_, yy) = known.covariance([name]).tolist()
            ellipse = list(error_ellipse(xx, yy, xy))
        yield name, y, x, h, my, mx, mh, *ellipse, float(origin == "given"), words.label(f"origin.{origin}")


def _adjustments(job: Job) -> list["Adjusted"]:
    return [stage.tested for stage in job.control.stages] + ([job.levelling] if job.levelling else [])


def residuals(job: Job, words: Words) -> Iterator[Row]:
    network_words = Words(words.language, "network")
    for adjusted in _adjustments(job):
        names, rows = adjusted.network.names, network_output.residual_rows(adjusted, network_words)
        for (kind, station, target), row in zip(
            adjusted.network.observations[["kind", "station", "target"]].tolist(), rows, strict=True
        ):
            name = Kind(kind).name.lower()
            yield names[station], names[target], network_words.label(f"kind.{name}", name), *row


def traverse(job: Job) -> dict[int, Row]:
    """By the row of the typed list."""
    if job.traverse is None:
        return {}
    errors = np.array([job.control.places[name][2:] for name in job.route.stations])
    columns = np.column_stack([job.traverse.angles, job.traverse.distances, *job.traverse.steps, errors])
    return dict(zip(job.route.rows, map(tuple, columns.tolist()), strict=True))


def orientations(job: Job, words: Words) -> Iterator[Row]:
    above, limits = None, job.limits
    for station, target, *figures in job.survey.oriented:
        _, residual, offset, gap = figures
        turned = _exceeds(residual, limits["residual_limit"]) and abs(offset) > limits["gap_limit"] / 5
        verdict = _verdict(words, residual=turned, gap=_exceeds(gap, limits["gap_limit"]))
        yield station if station != above else None, target, *(None if math.isinf(v) else v for v in figures), verdict
        above = station


def detail(job: Job, words: Words) -> Iterator[Row]:
    above, limit = None, job.limits["transverse_limit"]
    verdicts = {fails: _verdict(words, transverse=fails) for fails in (False, True)}
    for point in job.survey.details:
        verdict = verdicts[point.transverse > limit]
        if point.problem:
            verdict = f"{FAILED} " * (point.problem != "no_distance") + words.label(f"failure.{point.problem}")
        yield point.station if point.station != above else None, *point[1:-1], verdict
        above = point.station


def summary(job: Job, words: Words) -> Row:
    """`TESTS`, `CLOSURE` and `COUNTS`."""
    plane = [stage.tested for stage in job.control.stages]
    every = [
        dict(zip(network_output.SUMMARY, network_output.summary(a, Words("en", "network")), strict=True))
        for a in _adjustments(job)
    ]

    def worst(some: list[dict[str, Any]]) -> tuple[float | None, float | None]:
        tests = [(each["m0"], each["m0_high"]) for each in some if each["dof"]]
        return max(tests, key=lambda test: test[0] / test[1], default=(None, None))

    def total(key: str) -> int | None:
        counts = [each[key] for each in every if each[key] is not None]
        return sum(counts) if counts else None

    def failing(rows: Iterator[Row]) -> int | None:
        verdicts = [row[-1] for row in rows if row[-1]]
        return sum(verdict.startswith(FAILED) for verdict in verdicts) if verdicts else None

    undetermined = sum(name not in job.control for name in job.members) if job.members.keys() - job.given else None
    tests = (
        total("dof"),
        *worst(every[: len(plane)]),
        *worst(every[len(plane) :]),
        total("blunders"),
        total("set_aside"),
        undetermined,
    )
    closure: Row = (None,) * len(CLOSURE)
    if job.traverse is not None:
        named = job.traverse.named
        closure = (named.angle_count, *named.traverse.closure(printed=True), job.traverse.tolerance, *named.suspects())
    return *tests, *closure, *(failing(rows(job, words)) for rows in (sets, orientations, detail))
