"""Of our own forms only the typed points are imported: their tables of results would pass for field books."""

from xlfuncs.errors import FileError
from xlfuncs.files.raw.records import FieldData
from xlfuncs.files.raw.typed import read_typed
from xlfuncs.files.tables import UserSheet
from xlfuncs.files.tables.sheets import is_xlsx
from xlfuncs.files.xlsx.book import Book
from xlfuncs.files.xlsx.package import Package
from xlfuncs.forms import stamp
from xlfuncs.forms.common import POINT_LIST
from xlfuncs.forms.description import Input, Table
from xlfuncs.forms.reading import saved_pages

_HEADS = [entry.key for entry in POINT_LIST.entries if isinstance(entry, Input)]
_ADVICE = "export gives its computed points"


def as_form(content: bytes, name: str) -> Book | None:
    """None for any file but a workbook of ours."""
    if not is_xlsx(content):
        return None
    package = Package(content, name)
    return Book(package) if stamp.PAGE.encode() in package.parts[package.workbook_part()] else None


def read_own_points(form: Book) -> FieldData:
    name = form.package.name
    for saved in saved_pages(form):
        if any(isinstance(block, Table) and block.entries == POINT_LIST.entries for block in saved.page.blocks):
            rows = [["" if cell is None else cell for cell in row] for row in saved.typed(POINT_LIST.key)]
            above = [[""] * len(_HEADS)] * (saved.area(f"{POINT_LIST.key}.number").top - 2)
            data = read_typed([UserSheet(saved.title, [*above, _HEADS, *rows])], name, east_first=True, angles=None)
            if data.points:
                data.notes = [f"{name} is an xlfuncs form, so only its typed points are read; {_ADVICE}"]
                return data
    raise FileError(f"{name}: is an xlfuncs form already, and has no list of given points; {_ADVICE}")
