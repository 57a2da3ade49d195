"""The generated files. `python run.py regenerate` writes them; a test fails while they are stale."""

from tests.support.forms import made
from tests.support.needs import ROOT
from xlfuncs.forms.library import FORMS
from xlfuncs.functions import reference

if __name__ == "__main__":
    for name in FORMS:
        (ROOT / "workbooks" / f"{name}.xlsx").write_bytes(made(name))
    (ROOT / "docs" / "functions.md").write_bytes(reference.markdown().encode())
