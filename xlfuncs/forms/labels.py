"""How an entry is named on a sheet and in a report."""

from xlfuncs.forms.description import Entry
from xlfuncs.language import Words


def symbol_and_unit(entry: Entry) -> str:
    return f"{entry.symbol} [{entry.kind.unit}]".strip() if entry.kind.unit else entry.symbol


def line_label(words: Words, name: str, entry: Entry) -> str:
    label = words.label(name, "" if entry.symbol else None)
    return f"{label}  {symbol_and_unit(entry)}".strip()


def axis_name(index: int) -> str:
    """Of a matrix's row or column, counted from 0."""
    return f"{'xy'[index % 2]}{index // 2 + 1}"
