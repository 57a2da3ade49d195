"""Runs inside LibreOffice, in its own Python, which has no numpy and may be as old as 3.8.

It is copied into the user's profile. It shows the dialogs, and passes everything else as JSON lines
through pipes to the helper process.
"""

from __future__ import annotations

import json
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.beans import PropertyValue
from com.sun.star.lang import IllegalArgumentException
from com.sun.star.task import XJob

PYTHON = "python"  # The installer writes the path of our own interpreter here.
_ERROR_RESULTS = 4  # com.sun.star.sheet.FormulaResult.ERROR


class Helper:
    """Starts on first use, and ends when Calc's end of the pipe closes."""

    def __init__(self) -> None:
        self._process: Any = None
        self._turn = threading.Lock()

    def ask(self, **request: Any) -> Any:
        # What JSON cannot hold is Basic's mark for an omitted argument.
        line = json.dumps(request, default=lambda _: None).encode() + b"\n"
        with self._turn:
            for _ in range(2):
                if self._process is None:
                    self._process = subprocess.Popen(
                        [PYTHON, "-E", "-P", "-m", "xlfuncs.hosts.calc.helper"],
                        stdin=subprocess.PIPE,
                        stdout=subprocess.PIPE,
                        stderr=subprocess.DEVNULL,
                        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                    )
                try:
                    self._process.stdin.write(line)
                    self._process.stdin.flush()
                    return json.loads(self._process.stdout.readline())
                except (OSError, ValueError):
                    self._process.kill()
                    self._process.wait()
                    self._process = None
        raise OSError("the helper does not answer")


HELPER = Helper()


class Bridge(unohelper.Base, XJob):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        self._context = context

    def execute(self, arguments: Any) -> Any:
        name, value = arguments[0].Name, arguments[0].Value
        if name == "press":
            return self._press(value)
        if name == "opened":
            return _refresh(value)
        result = HELPER.ask(function=name, arguments=value)
        return tuple(map(tuple, result)) if isinstance(result, list) else result

    def _service(self, name: str) -> Any:
        return self._context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", self._context)

    def _press(self, key: str) -> None:
        button, desktop = HELPER.ask(describe=key), self._service("frame.Desktop")
        document = desktop.getCurrentComponent()
        answers = self._dialog(button["label"], button["questions"]) if button["questions"] else {}
        if answers is None:
            return
        with tempfile.TemporaryDirectory() as folder:
            subject = self._subject(button["takes"], document, Path(folder))
            if subject is None:
                return
            reply = HELPER.ask(press=key, answers=answers, **subject)
        if reply["recalculate"]:
            _refresh(document)
        if reply["open"].endswith(".xlsx"):
            desktop.loadComponentFromURL(uno.systemPathToFileUrl(reply["open"]), "_blank", 0, ())
        elif reply["open"]:
            self._service("system.SystemShellExecute").execute(uno.systemPathToFileUrl(reply["open"]), "", 0)
        if reply["message"]:
            window = desktop.getCurrentFrame().getContainerWindow()
            window.getToolkit().createMessageBox(window, "INFOBOX", 1, "xlfuncs", reply["message"]).execute()

    def _subject(self, takes: str, document: Any, folder: Path) -> dict[str, str] | None:
        """The file that a button works on; None if the user cancels."""
        if takes == "file":
            picker = self._service("ui.dialogs.FilePicker")
            if not picker.execute():
                return None
            return dict.fromkeys(("copy", "original"), uno.fileUrlToSystemPath(picker.getSelectedFiles()[0]))
        if not takes:
            return {}
        copy = str(folder / "workbook.xlsx")
        as_xlsx = PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML")
        document.storeToURL(uno.systemPathToFileUrl(copy), (as_xlsx,))
        original = uno.fileUrlToSystemPath(document.URL) if document.URL.startswith("file:") else ""
        return {"copy": copy, "original": original, "sheet": document.CurrentController.ActiveSheet.Name}

    def _dialog(self, title: str, questions: list[dict[str, Any]]) -> dict[str, str] | None:
        model = self._service("awt.UnoControlDialogModel")
        bottom = 8 + 18 * len(questions)
        model.Title, model.Width, model.Height = title, 200, bottom + 24

        def add(kind: str, name: str, x: int, y: int, width: int, **settings: Any) -> Any:
            control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
            control.PositionX, control.PositionY, control.Width, control.Height = x, y, width, 14
            for setting, value in settings.items():
                setattr(control, setting, value)
            model.insertByName(name, control)
            return control

        for row, question in enumerate(questions):
            key, y = question["key"], 8 + 18 * row
            add("FixedText", f"{key} label", 8, y + 3, 50, Label=question["label"])
            if question["choices"]:
                labels = tuple(label for _, label in question["choices"])
                add("ListBox", key, 62, y, 130, Dropdown=True, LineCount=25, StringItemList=labels).SelectedItems = (0,)
            else:
                add("Edit", key, 62, y, 130)
        add("Button", "ok", 88, bottom + 2, 50, Label="OK", PushButtonType=1, DefaultButton=True)
        add("Button", "cancel", 142, bottom + 2, 50, Label="Cancel", PushButtonType=2)
        dialog = self._service("awt.UnoControlDialog")
        dialog.setModel(model)
        dialog.createPeer(self._service("awt.Toolkit"), None)
        try:
            return {q["key"]: _answer(dialog.getControl(q["key"]), q) for q in questions} if dialog.execute() else None
        finally:
            dialog.dispose()


def _refresh(document: Any) -> None:
    """Recalculate, and mend the spellings in which Excel saves our functions."""
    was_modified = document.isModified()
    document.calculateAll()
    for sheet in document.Sheets:
        cells = list(sheet.queryFormulaCells(_ERROR_RESULTS).Cells)
        plain = HELPER.ask(mend=[cell.Formula for cell in cells])
        faulty = [(cell, formula) for cell, formula in zip(cells, plain) if formula != cell.Formula]  # noqa: B905
        if not faulty:
            continue
        protected = sheet.isProtected()
        try:
            sheet.unprotect("")
        except IllegalArgumentException:  # It has a password; its cells go on showing #NAME?.
            continue
        for cell, formula in faulty:
            _enter(sheet, cell, formula)
        if protected:
            sheet.protect("")
        document.calculateAll()
    if not document.isReadonly():
        document.setModified(was_modified)


def _enter(sheet: Any, cell: Any, formula: str) -> None:
    if not formula.startswith("{"):
        cell.Formula = formula
    elif cell.Formula != formula:  # Otherwise an earlier cell of its array has been mended.
        cursor = sheet.createCursorByRange(cell)
        cursor.collapseToCurrentArray()
        cursor.setArrayFormula(formula[1:-1])


def _answer(control: Any, question: dict[str, Any]) -> str:
    return str(question["choices"][control.getSelectedItemPos()][0] if question["choices"] else control.getText())


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Bridge, "xlfuncs.Bridge", ())
