"""The command that prints workbooks."""

from collections.abc import Sequence
from pathlib import Path

from xlfuncs.files.disk import free_name, write_file
from xlfuncs.files.xlsx.book import Book
from xlfuncs.report.binding import bound
from xlfuncs.report.document import Section
from xlfuncs.report.sections import sections_of


def report(books: list[Path], output: Path | None) -> int:
    sections = [section for path in books for section in sections_of(Book.open(path))]
    return save_report(sections, output or free_name(books[0].with_suffix(".pdf")))


def save_report(sections: Sequence[Section], path: Path) -> int:
    write_file(path, bound(sections))
    for section in (section for section in sections if section.failed):
        print(f"{section.title}: {section.status}")
        for check in (check for check in section.checks if check.failed and check.value):
            print(f"  {check.label}: {check.value}, limit {check.limit}")
    first, *others = dict.fromkeys(section.fingerprint for section in sections)
    print(f"Wrote {path}." if others else f"Wrote {path}. Fingerprint of the inputs: {first}.")
    return int(any(section.failed for section in sections))
