"""A colleague who has no xlfuncs opens and prints the examples."""

import re
import subprocess

import pytest

from tests.support.needs import ROOT, program
from tests.support.pdf import page_texts
from xlfuncs.forms.library import FORMS
from xlfuncs.hosts.calc.profile import desktop_environment


@pytest.mark.xdist_group("office")
def test_plain_calc_prints_the_stored_results(tmp_path):
    books = [ROOT / "workbooks" / f"{name}.xlsx" for name in FORMS]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, *books]
    subprocess.run(command, check=True, capture_output=True, env=desktop_environment())
    printed = {book.stem: " ".join(page_texts((tmp_path / f"{book.stem}.pdf").read_bytes())) for book in books}
    assert not {name: found for name, text in printed.items() if (found := re.findall(r"#[A-Z#]\S+|Err:|✗", text))}
    assert "All controls hold" in printed["traverse"]
