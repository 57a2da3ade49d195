"""What the add-in's VBA calls. Each handler gives the text to show the user, or nothing."""

import functools
import tempfile
import webbrowser
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from xlfuncs.hosts.buttons import BUTTONS, Reply, Request, explained, press
from xlfuncs.hosts.excel.mending import mend

_answers: dict[str, dict[str, str]] = defaultdict(dict)


def _handler(function: Callable[..., str]) -> Callable[..., str]:
    @functools.wraps(function)
    def guarded(*arguments: Any) -> str:
        try:
            return function(*arguments)
        except Exception as error:
            return f"xlfuncs could not finish: {explained(error)}."

    return guarded


@_handler
def opened(workbook: Any) -> str:
    refused = mend(workbook)
    return (
        f"Unprotect {', '.join(refused)} and press Recalculate, so that xlfuncs can compute there." if refused else ""
    )


@_handler
def answered(tag: str, answer: str | int) -> str:
    """`answer` is the typed text, or the index of the chosen item."""
    button, key = tag.split()
    question = next(question for question in BUTTONS[button].questions if question.key == key)
    _answers[button][key] = question.choices[int(answer)][0] if question.choices else str(answer)
    return ""


@_handler
def pressed(excel: Any, key: str) -> str:
    request, workbook = Request(_answers[key]), excel.ActiveWorkbook
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if BUTTONS[key].takes == "file":
            picked = excel.GetOpenFilename()
            if not picked:
                return ""
            request = request._replace(copy=Path(picked), original=Path(picked))
        elif BUTTONS[key].takes and workbook is not None:
            copy = Path(folder, workbook.Name if workbook.Path else f"{workbook.Name}.xlsx")
            workbook.SaveCopyAs(str(copy))
            # A workbook on OneDrive has a web address instead of a path.
            on_disk = workbook.Path and "://" not in workbook.Path
            request = Request(
                request.answers, copy, Path(workbook.FullName) if on_disk else None, workbook.ActiveSheet.Name
            )
        return _carry_out(excel, press(key, request))


def _carry_out(excel: Any, reply: Reply) -> str:
    if reply.open and reply.open.suffix == ".xlsx":
        excel.Workbooks.Open(str(reply.open))
    elif reply.open:
        webbrowser.open(reply.open.as_uri())
    if reply.recalculate and excel.ActiveWorkbook is not None:
        complaint = opened(excel.ActiveWorkbook)
        excel.CalculateFull()
        return complaint or reply.message
    return reply.message
