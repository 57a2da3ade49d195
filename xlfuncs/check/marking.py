"""The marked copy: the user's sheets, with wrong cells marked and the verdicts beside them."""

from collections.abc import Sequence

from xlfuncs.check import wording
from xlfuncs.check.outcome import Checked, Outcome
from xlfuncs.files.plain_book import plain_book, safe_titles
from xlfuncs.files.tables import UserSheet
from xlfuncs.files.tables.sheets import is_xlsx
from xlfuncs.files.xlsx.book import Book
from xlfuncs.files.xlsx.marking import Marker
from xlfuncs.files.xlsx.package import Package
from xlfuncs.language import Words

_WRONG, _DOUBTFUL = "FFC7CE", "FFEB9C"
_WIDTHS = (36, 38, 26)


def marked_copy(content: bytes, name: str, sheets: Sequence[UserSheet], outcome: Outcome, words: Words) -> bytes:
    """An .xlsx keeps everything. Other formats keep their values."""
    titles = {sheet.name: sheet.name for sheet in sheets}
    if not is_xlsx(content):
        titles = dict(zip(titles, safe_titles(list(titles)), strict=True))
        content = plain_book({titles[sheet.name]: _typed(sheet, outcome) for sheet in sheets})
    book = Book(Package(content, name))
    marker = Marker(book)
    for sheet in sheets:
        taken: dict[int, int] = {}
        for checked in (checked for checked in outcome.checked if checked.table.sheet == sheet.name):
            rows = range(max(checked.table.head_row, 1), checked.table.rows[-1] + 1)
            left = max(taken.get(row, len(sheet.rows[0]) + 2) for row in rows)
            taken |= dict.fromkeys(rows, left + len(_WIDTHS) + 2)
            _mark(marker, titles[sheet.name], checked, left, words)
    return marker.finished()


def _typed(sheet: UserSheet, outcome: Outcome) -> list[list[object]]:
    """In a text file all is text; the figures that were used become numbers."""
    rows = [list(row) for row in sheet.rows]
    for checked in (checked for checked in outcome.checked if not sheet.name):
        for column in (c for role, c in checked.columns.items() if role not in ("id", "station", "bearing")):
            for number, value in zip(checked.table.rows, column.numbers.tolist(), strict=True):
                if value == value:
                    rows[number - 1][column.index] = value
    return rows


def _mark(marker: Marker, title: str, checked: Checked, left: int, words: Words) -> None:
    table = checked.table
    for column, (key, width) in enumerate(zip(("verdict", "mending", "rozic"), _WIDTHS, strict=True), left):
        marker.set_width(title, column, width)
        if table.head_row:
            marker.write(title, table.head_row, column, words.label(key), _DOUBTFUL)
    for index, verdict in checked.verdicts.items():
        row, colour = table.rows[index], _WRONG if verdict.wrong else None if verdict.judged else _DOUBTFUL
        marker.write(title, row, left, wording.verdict_text(verdict, words), colour)
        marker.write(title, row, left + 1, wording.mending(verdict, words))
        marker.write(title, row, left + 2, wording.controls_text(verdict))
        for wrong in verdict.wrong:
            marker.tint(title, row, wrong.column.index + 1, _WRONG)
    notes = sorted(checked.notes, key=lambda note: not note.alarming)
    lines = [(wording.note_text(note, words), note.alarming) for note in notes] + [
        (wording.columns_text(checked), False)
    ]
    for row, (text, alarming) in enumerate(lines, table.head_row or table.rows[0]):
        marker.write(title, row, left + len(_WIDTHS), text, _WRONG if alarming else None)
