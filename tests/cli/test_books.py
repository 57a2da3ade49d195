import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.support.books import as_bytes, workbook_of
from tests.support.forms import made
from xlfuncs.files.xlsx import book, package
from xlfuncs.forms.library import FORMS

OLE = b"\xd0\xcf\x11\xe0" + bytes(600)


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def with_sheet(change):
    source = zipfile.ZipFile(io.BytesIO(as_bytes(workbook_of({"A1": "=1+1"}))))
    return zipped({n: change(source.read(n)) if "sheet1" in n else source.read(n) for n in source.namelist()})


def test_change_an_input_and_recompute(cli):
    path = Path("moj posao č.xlsx")
    assert cli("new", "traverse_tolerance", "--example", "-o", path)[0] == 0
    workbook = openpyxl.load_workbook(path)
    cell = next(cell for row in workbook.active for cell in row if cell.value == "55 28 47")
    cell.value = "55-29-17"
    workbook.save(path)
    before = path.read_bytes()
    status, printed = cli("compute", path)
    assert status == 1
    assert "failed control: FAILS (Misclosure, by Džapo (7) [″], -23.5" in printed
    assert "by the old rule" not in printed
    assert path.read_bytes() == before
    assert "FAILS" in openpyxl.load_workbook("moj posao č-computed.xlsx", data_only=True).active["B3"].value


def test_nothing_is_overwritten_unless_named(cli):
    Path("transverse_error.xlsx").write_text("mine", encoding="ascii")
    assert cli("new", "transverse_error")[0] == 0
    assert Path("transverse_error.xlsx").read_text(encoding="ascii") == "mine"
    assert cli("compute", "transverse_error-2.xlsx", "-o", "transverse_error-2.xlsx")[0] == 0
    assert len(list(Path().iterdir())) == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"", "is empty"),
        (b"a;b\n1;2\n", "not an .xlsx"),
        (OLE, "old .xls format"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "password"),
        (as_bytes(workbook_of({}))[:900], "damaged"),
        (zipped({"content.xml": "<a/>"}), "not an .xlsx"),
        (with_sheet(lambda xml: xml[:-30]), "damaged"),
        (with_sheet(lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "document type"),
        (with_sheet(lambda xml: xml.replace(b"<f>", b'<f t="array" ref="A1:XFD1048576">')), "limit of 2,000,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_gets_one_line_and_no_output(cli, content, cause):
    if content is not None:
        Path("in.xlsx").write_bytes(content)
    status, printed = cli("compute", "in.xlsx", "-o", "out.xlsx")
    assert (status, printed.count("\n")) == (2, 1)
    assert "in.xlsx" in printed and cause in printed
    assert {path.name for path in Path().iterdir()} <= {"in.xlsx"}


@pytest.mark.parametrize(("module", "limit", "value"), [(package, "MAX_UNPACKED", 100_000), (book, "MAX_CELLS", 100)])
def test_limits_of_size(cli, monkeypatch, module, limit, value):
    Path("in.xlsx").write_bytes(made("transverse_error"))
    monkeypatch.setattr(module, limit, value)
    status, printed = cli("compute", "in.xlsx")
    assert status == 2 and "more than the limit" in printed


@pytest.mark.parametrize("lock", ["~$out.xlsx", ".~lock.out.xlsx#", "windows"])
def test_an_open_output_is_left_alone(cli, monkeypatch, lock):
    def refuse(*_):
        raise PermissionError

    Path("out.xlsx").write_bytes(b"mine")
    if lock == "windows":
        monkeypatch.setattr(Path, "replace", refuse)
    else:
        Path(lock).touch()
    status, printed = cli("new", "transverse_error", "-o", "out.xlsx")
    assert status == 2 and "is open in" in printed
    assert Path("out.xlsx").read_bytes() == b"mine"
    assert not list(Path().glob("*.tmp"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("new nope", "the forms are"),
        ("new transverse_error --rows 0", "2 to"),
        ("new transverse_error --lang de", "en, hr"),
        ("new transverse_error -o no/where.xlsx", "folder"),
    ],
)
def test_bad_options(cli, arguments, cause):
    status, printed = cli(*arguments.split())
    assert status == 2 and cause in printed


def test_demo_prints_paper_against_computed(cli):
    status, printed = cli("demo")
    assert status == 0
    assert {path.stem for path in Path("xlfuncs-demo").glob("*.xlsx")} >= FORMS.keys()
    assert "5414250.87   5414250.874  agrees" in printed
