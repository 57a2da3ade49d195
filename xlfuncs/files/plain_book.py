"""A workbook of plain values, in which text stays text."""

import datetime
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

_LONGEST_TITLE = 28


def safe_titles(titles: Sequence[str]) -> list[str]:
    """As Excel allows them: short, distinct, and without its reserved signs."""
    safe: list[str] = []
    for number, title in enumerate(titles, 1):
        name = re.sub(r"[\[\]:*?/\\']", " ", title)[:_LONGEST_TITLE].strip() or "Sheet"
        safe.append(f"{name}{number}" if name.lower() in (*map(str.lower, safe), "history") else name)
    return safe


def plain_book(sheets: Mapping[str, Sequence[Sequence[Any]]], headed: bool = False) -> bytes:
    """With `headed`, each sheet's first row is bold and stays in view."""
    buffer = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "nan_inf_to_errors": True}
    workbook = xlsxwriter.Workbook(buffer, options)
    bold, dated, timed = map(
        workbook.add_format, ({"bold": True}, {"num_format": "yyyy-mm-dd"}, {"num_format": "[h]:mm:ss"})
    )
    for title, rows in sheets.items():
        sheet = workbook.add_worksheet(title)
        sheet.set_column(0, max(map(len, rows), default=1), 14)
        if headed:
            sheet.freeze_panes(1, 0)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                if isinstance(value, str):
                    if value:
                        sheet.write_string(number, column, value, bold if headed and not number else None)
                elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
                    sheet.write_datetime(number, column, value, dated if isinstance(value, datetime.date) else timed)
                elif value is not None and value == value:
                    sheet.write(number, column, value)
    workbook.close()
    return buffer.getvalue()
