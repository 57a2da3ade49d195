"""Adds rows to a saved form. Everything typed stays, and so do the user's own sheets."""

from xlfuncs.errors import XlfuncsError
from xlfuncs.files.xlsx.book import Book
from xlfuncs.files.xlsx.growing import Growth, grow
from xlfuncs.forms.common import POINTS
from xlfuncs.forms.description import Input, Matrix, Table
from xlfuncs.forms.labels import axis_name
from xlfuncs.forms.library import FORMS
from xlfuncs.forms.printing import let_run_over_pages
from xlfuncs.forms.reading import SavedPage, form_name, saved_pages
from xlfuncs.forms.workbook import SPARE_POINTS


def lengthen(book: Book, rows: int | None = None) -> int:
    """Bring the form to `rows` rows, twice as many by default, and double each full side table. Gives the length."""
    pages = saved_pages(book)
    tables = [(saved, b) for saved in pages for b in saved.page.blocks if isinstance(b, Table) and b.grows]
    heights = [saved.area(f"{table.key}.number").height for saved, table in tables]
    present = max((height for height, (_, table) in zip(heights, tables, strict=True) if table.rows is None), default=0)
    form = FORMS.get(form_name(book))
    most = form.most_rows if form else 20_000
    wanted = min(2 * present, most) if rows is None else rows
    if not present <= wanted <= most:
        raise XlfuncsError(f"the form has {present} rows and can grow to {most:,}, not to {wanted}")
    for (saved, table), height in zip(tables, heights, strict=True):
        target = wanted if table.rows is None else min(height * (2 if _is_full(saved, table) else 1), most)
        if table.rows is not None and saved.page is POINTS and (form is None or form.points_keep_pace):
            target = max(target, wanted + SPARE_POINTS)
        if target > height:
            grow(book, Growth(saved.title, saved.area(f"{table.key}.number"), target - height))
    for saved in pages:
        for matrix in (block for block in saved.page.blocks if isinstance(block, Matrix) and block.points is None):
            _widen(saved, matrix, 2 * wanted)
        let_run_over_pages(saved)
    return wanted


def _is_full(saved: SavedPage, table: Table) -> bool:
    """A table of results alone grows with whatever fills it."""
    inputs = [entry for entry in table.entries if isinstance(entry, Input)]
    return not inputs or any(saved.column(f"{table.key}.{entry.key}")[-1] not in (None, "") for entry in inputs)


def _widen(saved: SavedPage, matrix: Matrix, order: int) -> None:
    area, sheet = saved.area(f"{matrix.key}.q"), saved.book.sheets[saved.title]
    if order > area.height:
        grow(saved.book, Growth(saved.title, area, order - area.height, order - area.width))
        for index in range(area.height, order):
            sheet.store(area.top + index, 1, axis_name(index))
            sheet.store(area.top - 1, area.left + index, axis_name(index))
