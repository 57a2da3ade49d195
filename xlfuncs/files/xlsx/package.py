"""The zip container of a workbook, with its limits."""

import io
import posixpath
import re
import zipfile
import zlib
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers import expat

from xlfuncs.errors import FileError
from xlfuncs.files.disk import read_file

MAX_UNPACKED = 200_000_000
MAX_PARTS = 5_000

_OLE = b"\xd0\xcf\x11\xe0"
_DECLARED_ENCODING = re.compile(r"""(<\?xml[^>]*?encoding=["'])([\w.-]+)""")


class Package:
    """The parts of a workbook by name. `name` is what messages call the file."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        if content.startswith(_OLE):
            if "EncryptedPackage".encode("utf-16-le") in content:
                raise FileError(f"{name}: is protected by a password; save a copy without one")
            raise FileError(f"{name}: is in the old .xls format; save it as .xlsx")
        if not content.startswith(b"PK"):
            raise FileError(f"{name}: is not an .xlsx workbook")
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                self._entries = archive.infolist()
                if sum(entry.file_size for entry in self._entries) > MAX_UNPACKED or len(self._entries) > MAX_PARTS:
                    limit = f"{MAX_UNPACKED // 1_000_000} MB or {MAX_PARTS:,} parts"
                    raise FileError(f"{name}: unpacks to more than the limit of {limit}")
                self.parts = {entry.filename: archive.open(entry).read(entry.file_size + 1) for entry in self._entries}
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
            raise self.damaged("its archive cannot be unpacked") from None
        if "_rels/.rels" not in self.parts:
            raise FileError(f"{name}: is not an .xlsx workbook; save it as one")

    @classmethod
    def open(cls, path: Path) -> "Package":
        return cls(read_file(path, MAX_UNPACKED), str(path))

    def damaged(self, how: str) -> FileError:
        return FileError(f"{self.name}: is damaged: {how}")

    def text(self, part: str) -> str:
        """A part as well-formed XML that declares no encoding but UTF-8."""
        if part not in self.parts:
            raise self.damaged(f"{part} is missing")
        content = self.parts[part]
        declared = _DECLARED_ENCODING.match(content[:100].decode("latin-1"))
        wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        try:
            text = content.decode("utf-16" if wide else declared[2] if declared else "utf-8-sig")
            text = _DECLARED_ENCODING.sub(r"\1UTF-8", text[:100]) + text[100:]
            if "<!DOCTYPE" in text:
                raise ValueError("it has a document type")
            expat.ParserCreate().Parse(text, True)
        except (expat.ExpatError, ValueError, LookupError) as error:
            raise self.damaged(f"{part} is not valid XML: {error}") from None
        return text

    def tree(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.text(part))

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part that `part` refers to, by id. "" is the package itself."""
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        if listing not in self.parts:
            return {}
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", "")))).lstrip("/"),
            )
            for link in self.tree(listing)
        }

    def related_of_kind(self, part: str, kind: str) -> list[str]:
        return [name for its_kind, name in self.related(part).values() if its_kind == kind]

    def workbook_part(self) -> str:
        main = self.related_of_kind("", "officeDocument")
        if not (main and main[0].endswith(".xml") and self.tree(main[0]).tag.endswith("}workbook")):
            raise FileError(f"{self.name}: is not an .xlsx workbook; save it as one")
        return main[0]

    def worksheets(self) -> dict[str, str]:
        """The part that holds each worksheet, by the sheet's name."""
        main = self.workbook_part()
        related, parts = self.related(main), {}
        for entry in self.tree(main).iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in entry.items() if key.endswith("}id")), "")
            if link not in related:
                raise self.damaged(f"sheet {entry.get('name')} is missing")
            if related[link][0] == "worksheet":
                parts[entry.get("name", "")] = related[link][1]
        return parts

    def remove(self, part: str) -> None:
        """Take a part out, with the entries that list it."""
        listed = re.compile(rf'<(?:Override|Relationship)\b[^>]*["/]{re.escape(posixpath.basename(part))}"[^>]*/>')
        self.parts.pop(part, None)
        for listing in [name for name in self.parts if name.endswith((".rels", "[Content_Types].xml"))]:
            self.parts[listing] = listed.sub("", self.text(listing)).encode()

    def to_bytes(self, changed: dict[str, str], compress: bool = True) -> bytes:
        """The package with some of its parts replaced or added."""
        buffer = io.BytesIO()
        dates = {entry.filename: entry.date_time for entry in self._entries}
        with zipfile.ZipFile(buffer, "w") as archive:
            for name in self.parts | changed:
                archive.writestr(
                    zipfile.ZipInfo(name, dates.get(name, (1980, 1, 1, 0, 0, 0))),
                    changed[name].encode() if name in changed else self.parts[name],
                    zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED,
                    compresslevel=3,
                )
        return buffer.getvalue()
