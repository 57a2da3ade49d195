"""Reading a report back."""

import io

import pypdf

from xlfuncs.report.binding import bound
from xlfuncs.report.sections import sections_of


def reader(content):
    return pypdf.PdfReader(io.BytesIO(content))


def page_texts(content):
    return [page.extract_text() for page in reader(content).pages]


def printed(*sheets):
    """The text of each page of the report of some filled forms."""
    return page_texts(bound([section for sheet in sheets for section in sections_of(sheet.result.book)]))
