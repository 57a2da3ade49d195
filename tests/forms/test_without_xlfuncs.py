"""A colleague who has no xlfuncs opens and prints the examples."""

import re

import pytest

from tests.support.calc import convert
from tests.support.needs import ROOT
from tests.support.pdf import page_texts
from xlfuncs.forms.library import FORMS


@pytest.mark.xdist_group("office")
def test_plain_calc_prints_the_stored_results(tmp_path):
    books = [ROOT / "workbooks" / f"{name}.xlsx" for name in FORMS]
    convert(books, "pdf", tmp_path)
    printed = {book.stem: " ".join(page_texts((tmp_path / f"{book.stem}.pdf").read_bytes())) for book in books}
    assert not {name: found for name, text in printed.items() if (found := re.findall(r"#[A-Z#]\S+|Err:|✗", text))}
    assert "All controls hold" in printed["traverse"]
