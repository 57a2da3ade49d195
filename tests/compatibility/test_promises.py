"""`format_1` holds workbooks as that format saved them. They are never regenerated."""

from pathlib import Path

import pytest

from tests.support import surface
from tests.support.books import stored

SAVED = sorted(Path(__file__).parent.glob("format_*/*.xlsx"))


def test_every_public_name_still_works():
    assert surface.broken_promises() == []


def test_every_public_name_is_promised():
    assert surface.surface() <= set(surface.PROMISED.read_text(encoding="utf-8").splitlines()), "run.py regenerate"


def test_a_renamed_argument_is_noticed(monkeypatch):
    renamed = {line.replace("BEARING takes y1", "BEARING takes east") for line in surface.surface()}
    monkeypatch.setattr(surface, "surface", lambda: renamed)
    assert surface.broken_promises() == ["BEARING takes y1 x1 y2 x2"]


def values(path):
    sheets = stored(path.read_bytes())
    cells = (cell for sheet in sheets for row in sheet.rows for cell in row if cell.value is not None)
    return {f"{cell.parent.title}!{cell.coordinate}": cell.value for cell in cells}


@pytest.mark.parametrize("book", SAVED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_saved_workbook_computes_prints_and_grows(book, cli, tmp_path):
    assert cli("compute", book, "-o", "computed.xlsx")[0] == 0
    assert values(tmp_path / "computed.xlsx") == pytest.approx(values(book), abs=1e-5)
    assert cli("report", book, "-o", "report.pdf")[0] == 0
    assert cli("lengthen", book, "-o", "longer.xlsx")[0] == 0
