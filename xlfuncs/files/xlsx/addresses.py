"""Cell addresses. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = re.compile(r"\$?([A-Za-z]{0,3})\$?(\d*)")


@cache
def column_name(column: int) -> str:
    before, letter = divmod(column - 1, 26)
    return (column_name(before) if before else "") + chr(ord("A") + letter)


@cache
def column_number(name: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(name.upper())))


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row}"


def sheet_prefix(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'!"


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Area":
        """From A1, $A$1:B2, A:B or 1:2."""
        corners = [_CORNER.fullmatch(corner) for corner in text.split(":")]
        first, last = corners[0], corners[-1]
        if first is None or last is None or not first[0]:
            raise ValueError(f"{text!r} is not a cell address")
        top, bottom = sorted((int(first[2] or 1), int(last[2] or LAST_ROW)))
        left, right = sorted((column_number(first[1]) or 1, column_number(last[1]) or LAST_COLUMN))
        return cls(top, left, bottom, right)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    def cells(self) -> Iterator[tuple[int, int]]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield row, column

    def text(self, absolute: bool = False) -> str:
        lock = "$" if absolute else ""
        corners = dict.fromkeys([(self.top, self.left), (self.bottom, self.right)])
        return ":".join(f"{lock}{column_name(column)}{lock}{row}" for row, column in corners)
