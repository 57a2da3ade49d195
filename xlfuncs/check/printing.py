"""A check as sections of a report."""

from xlfuncs.check import wording
from xlfuncs.check.outcome import Checked, Outcome
from xlfuncs.forms.common import HEAD
from xlfuncs.functions.cells import FAILED
from xlfuncs.language import Words
from xlfuncs.report.document import Check, Column, Grid, Row, Section
from xlfuncs.report.figures import fixed, localised

_MOST_ROWS = 2000  # A longer table is printed with only the rows that need attention.


def check_sections(outcome: Outcome, file_name: str, fingerprint: str, words: Words) -> list[Section]:
    return [_section(checked, file_name, fingerprint, words) for checked in outcome.checked]


def _section(checked: Checked, file_name: str, fingerprint: str, words: Words) -> Section:
    alarms = [note for note in checked.notes if note.alarming]
    failed = bool(checked.faults or checked.unjudged or alarms)
    notes = [Row([f"{file_name}: {checked.table.place}"]), Row([wording.columns_text(checked)])]
    notes += [Row([wording.note_text(note, words)], note.alarming) for note in checked.notes]
    found = Grid(words.label("found"), [Column("", text=True)], notes, numbered=False)
    status = " ".join(
        [f"{FAILED} " * failed + wording.tally([checked], words), *(wording.note_text(n, words) for n in alarms)]
    )
    wrong = len(checked.faults)
    verdict = f"{FAILED} {words.label('fails')}" if wrong else words.label("unchecked" if failed else "holds")
    return Section(
        words.label("title"),
        words,
        [found, _rows(checked, words)] if checked.verdicts else [found],
        words.label("method"),
        fingerprint,
        head=dict.fromkeys((entry.key for entry in HEAD.entries), ""),
        status=status,
        failed=failed,
        checks=[Check(f"{checked.table.place}: {words.label('failing_rows')}", str(wrong), "0", verdict, bool(wrong))],
    )


def _rows(checked: Checked, words: Words) -> Grid:
    verdicts = sorted(checked.verdicts.values())
    if len(verdicts) > _MOST_ROWS:
        verdicts = sorted([*checked.faults, *checked.unjudged])[:_MOST_ROWS] or verdicts[:1]
    rows = []
    for verdict in verdicts:
        *right, places = checked.right.get(verdict.row, (0,))
        written = [float(checked.columns[name].numbers[verdict.row]) for name in "ab"]
        figures = [
            ""
            if value != value
            else fixed(value, int(places), words.language)
            if round(value, int(places)) == value
            else localised(f"{value:.10g}", words.language)
            for value in written
        ]
        figures += [fixed(value, int(places), words.language) for value in right] or ["", ""]
        text = wording.verdict_text(verdict, words) + f": {wording.mending(verdict, words)}" * bool(verdict.other)
        cells = [
            str(checked.table.rows[verdict.row]),
            checked.name_of(verdict.row),
            *figures,
            wording.controls_text(verdict),
            text,
        ]
        rows.append(Row(cells, bool(verdict.wrong)))
    columns = [
        Column(words.label("row").capitalize()),
        Column(words.label("id"), text=True),
        *(Column(words.label(key), name) for key in ("written", "computed") for name in "ab"),
        Column(words.label("rozic"), text=True),
        Column(words.label("verdict"), text=True),
    ]
    return Grid(words.label("coefficients"), columns, rows)
