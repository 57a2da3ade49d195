"""What an import read, for the screen and as JSON."""

import itertools
from collections.abc import Iterator
from typing import Any

from xlfuncs.files.raw.records import FieldData, Unused

_MOST_LINES = 40


def needs_attention(data: FieldData) -> bool:
    return bool(data.warnings) or any(unused.broken for unused in data.unused)


def summary(data: FieldData) -> Iterator[str]:
    set_ups = len({reading.station for reading in data.readings})
    readings, points = _counted(len(data.readings), "reading"), _counted(len(data.points), "point")
    yield f"Read as {data.format}: {readings} from {_counted(set_ups, 'set-up')}, and {points}."
    yield from data.notes[:_MOST_LINES]
    for broken, word in ((False, "Not needed"), (True, "NOT USED")):
        groups: dict[tuple[str, str], list[Unused]] = {}
        for unused in (unused for unused in data.unused if unused.broken == broken):
            groups.setdefault((unused.sheet, unused.reason), []).append(unused)
        for (sheet, reason), group in itertools.islice(groups.items(), _MOST_LINES):
            yield f"{word}: {sheet + ', ' * bool(sheet)}line {_runs(sorted(unused.line for unused in group))}: {reason}"
        if len(groups) > _MOST_LINES:
            yield f"… and {len(groups) - _MOST_LINES} more; --json lists them all."
    yield from (f"CHECK: {warning}" for warning in data.warnings[:_MOST_LINES])


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _runs(lines: list[int]) -> str:
    """
    >>> _runs([2, 3, 4, 9])
    '2–4, 9'
    """
    runs = ([line for _, line in run] for _, run in itertools.groupby(enumerate(lines), lambda pair: pair[1] - pair[0]))
    text = ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return text if len(text) < 200 else f"{text[:200].rpartition(',')[0]} …"


def as_json(data: FieldData) -> dict[str, Any]:
    observations = [
        {
            "line": reading.line,
            "station": reading.station.name,
            "target": reading.target,
            "direction": reading.direction,
            "zenith": reading.zenith,
            "slope_distance": reading.slope,
            "horizontal_distance": reading.distance,
            "instrument_height": reading.station.height,
            "target_height": reading.target_height,
            "code": reading.code,
        }
        for reading in data.readings
    ]
    return {
        "format": data.format,
        "observations": observations,
        "points": [{"line": p.line, "id": p.name, "y": p.y, "x": p.x, "h": p.h, "code": p.code} for p in data.points],
        "unused": [unused._asdict() for unused in data.unused],
        "notes": data.notes,
        "warnings": data.warnings,
    }
