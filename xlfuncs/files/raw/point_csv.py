"""Writes a list of points as CSV."""

import csv
import io
from collections.abc import Sequence

from xlfuncs.files.raw.records import Point


def csv_bytes(points: Sequence[Point], separator: str, decimal: str, east_first: bool) -> bytes:
    """UTF-8 with its mark, which Excel needs. An apostrophe keeps a text like =1+1 from being run as a formula."""

    def text(typed: str) -> str:
        return f"'{typed}" if typed.startswith(tuple("'=+-@")) else typed

    def figure(value: float | None) -> str:
        return "" if value is None else f"{round(value, 3) + 0.0:.3f}".replace(".", decimal)

    stream, step = io.StringIO(), 1 if east_first else -1
    writer = csv.writer(stream, delimiter=separator)
    writer.writerow(["id", *["y (east)", "x (north)"][::step], "h", "code"])
    writer.writerows([text(p.name), *[figure(p.y), figure(p.x)][::step], figure(p.h), text(p.code)] for p in points)
    return stream.getvalue().encode("utf-8-sig")
