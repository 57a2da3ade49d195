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
from xlfuncs.forms.description import Table
from xlfuncs.forms.reading import saved_pages

_HEADS = ["id", "y", "x", "h", "my", "mx", "remark"]
_ADVICE = "export gives its computed points"


def is_form(content: bytes, name: str) -> bool:
    package = Package(content, name) if is_xlsx(content) else None
    return package is not None and stamp.PAGE.encode() in package.parts[package.workbook_part()]


def read_own_points(content: bytes, name: str) -> FieldData:
    for saved in saved_pages(Book(Package(content, name))):
        if any(isinstance(block, Table) and block.entries == POINT_LIST.entries for block in saved.page.blocks):
            rows = [["" if cell is None else cell for cell in row] for row in saved.typed(POINT_LIST.key)]
            above = [[""] * len(_HEADS)] * (saved.area(f"{POINT_LIST.key}.number").top - 2)
            data = read_typed([UserSheet(saved.title, [*above, _HEADS, *rows])], name, east_first=True, angles=None)
            if data.points:
                data.notes = [f"{name} is an xlfuncs form, so only its typed points are read; {_ADVICE}"]
                return data
    raise FileError(f"{name}: is an xlfuncs form already, and has no list of given points; {_ADVICE}")
