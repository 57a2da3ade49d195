"""The command that checks a user's coefficients."""

import re
from pathlib import Path

from xlfuncs.check import wording
from xlfuncs.check.files import check_file
from xlfuncs.check.options import CONVENTIONS, ROLES, UNITS, Options
from xlfuncs.cli.options import angle_option, chosen, json_bytes, language_option
from xlfuncs.errors import XlfuncsError
from xlfuncs.files.disk import write_files
from xlfuncs.language import Words


def check(
    source: Path,
    output: Path | None,
    json_file: Path | None,
    report: Path | None,
    points: Path | None,
    sheet: str | None,
    columns: str | None,
    unit: str | None,
    convention: str | None,
    angles: str | None,
    decimals: int | None,
    encoding: str | None,
    lang: str,
) -> int:
    if decimals is not None and not 0 <= decimals <= 9:
        raise XlfuncsError(f"--decimals must be from 0 to 9, got {decimals}")
    words = Words(language_option(lang), wording.TOPIC)
    options = Options(
        sheet,
        _columns(columns),
        chosen("--unit", unit, UNITS),
        chosen("--convention", convention, CONVENTIONS),
        angle_option(angles),
        decimals,
    )
    checked = check_file(source, options, points, encoding)
    outputs = {
        output: lambda: checked.marked(words),
        json_file: lambda: json_bytes(wording.as_json(checked.outcome)),
        report: lambda: checked.printed(words),
    }
    written = write_files(outputs)
    print(*wording.summary(checked.outcome, words), *(f"Wrote {path}." for path in written), sep="\n")
    return int(checked.outcome.needs_attention)


def _columns(text: str | None) -> dict[str, str]:
    columns = {}
    for pair in re.split("[,;]", text) if text else ():
        role, _, letter = (part.strip() for part in pair.partition("="))
        if role.lower() not in ROLES or not re.fullmatch("[A-Za-z]{1,3}", letter):
            raise XlfuncsError(f"--columns takes pairs like a=D,b=E with {', '.join(ROLES)}; got {pair}")
        columns[role.lower()] = letter.upper()
    return columns
