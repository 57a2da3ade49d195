import io
import re
import zipfile

import pytest

from tests.support.forms import made
from tests.support.needs import ROOT
from xlfuncs.forms.library import FORMS
from xlfuncs.functions import reference

STALE = "stale: python run.py regenerate"
NUMBER = re.compile(r"<v>(-?[\d.]+(?:e[-+]\d+)?)</v>")


def test_the_reference_page_is_current():
    assert (ROOT / "docs/functions.md").read_text(encoding="utf-8") == reference.markdown(), STALE


@pytest.mark.parametrize("name", FORMS)
def test_the_template_is_current(name):
    with zipfile.ZipFile(ROOT / "workbooks" / f"{name}.xlsx") as kept, zipfile.ZipFile(io.BytesIO(made(name))) as fresh:
        assert kept.namelist() == fresh.namelist(), STALE
        for part in kept.namelist():
            old, new = (NUMBER.split(archive.read(part).decode()) for archive in (kept, fresh))
            assert old[::2] == new[::2], STALE
            # The last digits depend on the processor.
            assert list(map(float, old[1::2])) == pytest.approx(list(map(float, new[1::2])), abs=1e-5), STALE


def test_links_in_the_manual_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
