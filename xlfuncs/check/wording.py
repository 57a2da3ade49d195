"""An outcome in words, for the screen, the marked copy and the report."""

from collections.abc import Iterator

from xlfuncs.check.outcome import Checked, Note, Outcome, Verdict, Wrong
from xlfuncs.functions.cells import FAILED
from xlfuncs.functions.verdicts import slips_text
from xlfuncs.language import Words
from xlfuncs.report.figures import fixed, localised

TOPIC = "check"
_MOST_LINES = 40


def note_text(note: Note, words: Words) -> str:
    return f"{FAILED} " * note.alarming + words.label(f"note.{note.key}").format(*note.values)


def columns_text(checked: Checked) -> str:
    return ", ".join(
        f"{role} = {column}" for role, column in sorted(checked.columns.items(), key=lambda item: item[1].index)
    )


def cause(verdict: Verdict, words: Words) -> str:
    return "; ".join(filter(None, (slips_text(verdict.slips, words), verdict.other and words.label(verdict.other))))


def verdict_text(verdict: Verdict, words: Words) -> str:
    if verdict.wrong:
        return f"{FAILED} {cause(verdict, words)}"
    return words.label("holds") if verdict.judged else f"? {words.label('unjudged')}: {verdict.reason}"


def mending(verdict: Verdict, words: Words) -> str:
    def one(wrong: Wrong) -> str:
        written = f"{wrong.name} = {localised(f'{wrong.written:.12g}', words.language)}"
        return written if wrong.right is None else f"{written} → {fixed(wrong.right, wrong.places, words.language)}"

    return "; ".join(map(one, verdict.wrong))


def controls_text(verdict: Verdict) -> str:
    return " ".join(f"({name}){'✓' if holds else FAILED}" for name, holds in verdict.controls)


def tally(checked: list[Checked], words: Words) -> str:
    counts = ((each.correct, len(each.faults), len(each.unjudged)) for each in checked)
    return words.label("tally").format(*map(sum, zip(*counts, strict=True)))


def summary(outcome: Outcome, words: Words) -> Iterator[str]:
    for checked in outcome.checked:
        yield f"{checked.table.place}: {columns_text(checked)}"
        yield from (f"  {note_text(note, words)}" for note in checked.notes if not note.alarming)
        for listed in (checked.faults, checked.unjudged):
            yield from _shortened(
                [_line(checked, verdict, words) for verdict in listed[: _MOST_LINES + 1]], len(listed)
            )
    yield from (f"{table.place}: {words.label('passed_over')}" for table in outcome.passed_over[:_MOST_LINES])
    for checked in outcome.checked:
        yield from (f"{note_text(note, words)} ({checked.table.place})" for note in checked.notes if note.alarming)
    yield tally(outcome.checked, words)


def _line(checked: Checked, verdict: Verdict, words: Words) -> str:
    name = checked.name_of(verdict.row)
    place = f"{words.label('row')} {checked.table.rows[verdict.row]}" + f" ({name:.40})" * bool(name)
    details = f": {mending(verdict, words)}" * bool(verdict.wrong) + f"   Rožić {controls_text(verdict)}" * bool(
        verdict.controls
    )
    return f"  {place}: {verdict_text(verdict, words)}{details}"


def _shortened(lines: list[str], count: int) -> list[str]:
    return lines if count <= _MOST_LINES + 1 else [*lines[:-1], f"  … + {count - _MOST_LINES}"]


def as_json(outcome: Outcome) -> dict[str, object]:
    words = Words("en", TOPIC)

    def place(checked: Checked, verdict: Verdict) -> dict[str, object]:
        return {
            "row": checked.table.rows[verdict.row],
            "sheet": checked.table.sheet,
            "id": checked.name_of(verdict.row),
        }

    def fault(checked: Checked, verdict: Verdict) -> dict[str, object]:
        cells = [
            {
                "cell": f"{wrong.column.letter}{checked.table.rows[verdict.row]}",
                "name": wrong.name,
                "written": wrong.written,
                "right": None if wrong.right is None else round(wrong.right, wrong.places),
            }
            for wrong in verdict.wrong
        ]
        slips = [slip.value for slip in verdict.slips] + [verdict.other] * bool(verdict.other)
        return place(checked, verdict) | {
            "slips": slips,
            "cause": cause(verdict, words),
            "cells": cells,
            "controls": dict(verdict.controls),
        }

    def table(checked: Checked) -> dict[str, object]:
        return {
            "sheet": checked.table.sheet,
            "first_row": checked.table.rows[0],
            "last_row": checked.table.rows[-1],
            "columns": {role: column.letter for role, column in checked.columns.items()},
            "kinds": checked.found,
            "notes": [note_text(note, words) for note in checked.notes if not note.alarming],
        }

    every = outcome.checked
    return {
        "faults": [fault(checked, verdict) for checked in every for verdict in checked.faults],
        "unjudged": [place(c, verdict) | {"reason": verdict.reason} for c in every for verdict in c.unjudged],
        "warnings": [
            note_text(note._replace(alarming=False), words) for c in every for note in c.notes if note.alarming
        ],
        "correct": sum(checked.correct for checked in every),
        "tables": list(map(table, every)),
    }
