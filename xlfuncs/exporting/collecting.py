"""All the points of a workbook, and the lines between them."""

from xlfuncs.files.raw.records import Point
from xlfuncs.files.xlsx.book import Book
from xlfuncs.forms.common import POINT_LIST
from xlfuncs.forms.reading import saved_pages
from xlfuncs.functions.cells import ID, NUMBER, read_cell
from xlfuncs.report.document import Mark, Sketch
from xlfuncs.report.geometry import collected


def geometry_of(book: Book) -> Sketch:
    """Of a computed workbook. A point takes its place from the first form that has it; the list of points is last."""
    whole, pages = Sketch(), saved_pages(book)
    for saved in (saved for saved in pages if saved.page.sketch and saved.status):
        sketch = collected(saved)
        for name, mark in sketch.marks.items():
            whole.marks.setdefault(name, mark if sketch.ellipse_unit else mark._replace(ellipse=None))
        whole.sides += sketch.sides
    if listing := pages[0].page_with(POINT_LIST.key):
        for typed_name, *cells in listing.typed(POINT_LIST.key):
            name, (y, x, h) = read_cell(typed_name, ID), (read_cell(cell, NUMBER) for cell in cells[:3])
            if type(name) is str and type(y) is float and type(x) is float:
                mark = whole.marks.setdefault(name, Mark(name, (y, x), True))
                if mark.height is None and type(h) is float:
                    whole.marks[name] = mark._replace(height=h)
    return whole


def points_of(sketch: Sketch) -> list[Point]:
    return [Point(0, mark.name, *mark.place, mark.height, mark.code or "") for mark in sketch.marks.values()]
